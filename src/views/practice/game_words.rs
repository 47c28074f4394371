//! The languages and words of the pumping game, as the user reads them.

use crate::{
    engine::decide::game::GameLanguage,
    report::line::{Line, Role},
};

/// A longer run of one letter is written as a power.
const LONGEST_SPELLED_RUN: usize = 6;

pub(super) struct GameTexts {
    pub(super) description: &'static str,
    /// How to find a word that wins.
    pub(super) hint: &'static str,
    pub(super) winning_word: &'static str,
}

pub(super) fn about(language: GameLanguage) -> GameTexts {
    match language {
        GameLanguage::Abc => GameTexts {
            description: "the words aⁿbⁿcⁿ",
            hint: "Make each block so long that p letters in a row cannot touch all three.",
            winning_word: "a^p b^p c^p",
        },
        GameLanguage::Copy => GameTexts {
            description: "the words ww over a and b",
            hint: "Keep matching letters of the two halves more than p apart, with blocks of both letters.",
            winning_word: "a^p b^p a^p b^p",
        },
        GameLanguage::Primes => GameTexts {
            description: "the words aⁿ with n prime",
            hint: "Any prime will do; think about which i makes the length a product.",
            winning_word: "a^5",
        },
        GameLanguage::Squares => GameTexts {
            description: "the words aⁿ with n a square",
            hint: "Choose a square whose distance to the next is more than p.",
            winning_word: "a^9",
        },
    }
}

/// Long runs of one letter become powers.
pub(super) fn spelled(word: &[u8]) -> Line {
    if word.is_empty() {
        return "ε".into();
    }
    let mut text = String::new();
    for run in word.chunk_by(u8::eq) {
        if run.len() > LONGEST_SPELLED_RUN {
            text.push_str(&format!("{}^{} ", char::from(run[0]), run.len()));
        } else {
            text.push_str(&String::from_utf8_lossy(run));
        }
    }
    Line::styled(text.trim_end(), Role::Term)
}

/// Why a word is not in the language.
pub(super) fn why_outside(language: GameLanguage, word: &[u8]) -> Line {
    let alphabet = language.alphabet(word);
    if word.iter().any(|letter| !alphabet.contains(letter)) {
        return "it has a letter that the language does not use".into();
    }
    let count = |letter: u8| match word.iter().filter(|&&own| own == letter).count() {
        0 => format!("no {}", char::from(letter)),
        1 => format!("one {}", char::from(letter)),
        count => format!("{count} {}'s", char::from(letter)),
    };
    match language {
        GameLanguage::Abc if !word.is_sorted() => "its letters are out of order".into(),
        GameLanguage::Abc => say!("it has {}, {} and {}", count(alphabet[0]), count(alphabet[1]), count(alphabet[2])),
        GameLanguage::Copy if word.len() % 2 == 1 => "its length is odd".into(),
        GameLanguage::Copy => "its halves differ".into(),
        GameLanguage::Primes => say!("its length {} is not prime", word.len()),
        GameLanguage::Squares => say!("its length {} is not a square", word.len()),
    }
}
