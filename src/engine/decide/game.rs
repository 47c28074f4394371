//! The pumping lemma as a game about languages that are not context-free. keller plays the side that splits.

use std::{cmp::Reverse, ops::Range};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GameLanguage {
    Abc,
    Copy,
    Primes,
    Squares,
}

/// The pumping constant that keller claims.
pub(crate) const CONSTANT: usize = 5;
pub(crate) const LONGEST_WORD: usize = 200;
/// The search tries uvⁱwxⁱy for each i up to this one.
pub(crate) const MOST_TIMES: usize = 30;

impl GameLanguage {
    pub(crate) const ALL: [Self; 4] = [Self::Abc, Self::Copy, Self::Primes, Self::Squares];

    pub(crate) fn id(self) -> &'static str {
        match self {
            Self::Abc => "abc",
            Self::Copy => "ww",
            Self::Primes => "primes",
            Self::Squares => "squares",
        }
    }

    /// Lectures write these languages over letters or over digits. A word keeps to the alphabet of its first letter.
    pub(crate) fn alphabet(self, word: &[u8]) -> &'static [u8] {
        let letters: &[u8] = if word.first().is_some_and(u8::is_ascii_digit) { b"012" } else { b"abc" };
        match self {
            Self::Abc => letters,
            Self::Copy => &letters[..2],
            Self::Primes | Self::Squares => &letters[..1],
        }
    }

    pub(crate) fn contains(self, word: &[u8]) -> bool {
        let length = word.len();
        let alphabet = self.alphabet(word);
        if !word.iter().all(|letter| alphabet.contains(letter)) {
            return false;
        }
        match self {
            Self::Abc => {
                length.is_multiple_of(3)
                    && word.iter().enumerate().all(|(at, &letter)| letter == alphabet[3 * at / length])
            }
            Self::Copy => word[..length / 2] == word[length / 2..],
            Self::Primes => length > 1 && (2..=length.isqrt()).all(|divisor| !length.is_multiple_of(divisor)),
            Self::Squares => length.isqrt().pow(2) == length,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct GameSplit {
    /// The spans of u, v, w, x and y in the word.
    pub(crate) parts: [Range<usize>; 5],
    /// The i up to [`MOST_TIMES`] that take the word out of the language.
    pub(crate) winners: Vec<usize>,
}

impl GameSplit {
    fn new(target: GameLanguage, word: &[u8], parts: [Range<usize>; 5]) -> Self {
        let winners = (0..=MOST_TIMES).filter(|&times| !target.contains(&pumped(word, &parts, times))).collect();
        Self { parts, winners }
    }
}

/// The word uvⁱwxⁱy, where i is `times`.
pub(crate) fn pumped(word: &[u8], parts: &[Range<usize>; 5], times: usize) -> Vec<u8> {
    parts.iter().zip([1, times, 1, times, 1]).flat_map(|(part, times)| word[part.clone()].repeat(times)).collect()
}

/// All splits that the lemma allows: vwx has at most [`CONSTANT`] letters, and vx is not empty.
fn allowed_splits(target: GameLanguage, word: &[u8]) -> Vec<GameSplit> {
    let mut splits = Vec::new();
    for v_start in 0..word.len() {
        for x_end in v_start + 1..=word.len().min(v_start + CONSTANT) {
            for v_end in v_start..=x_end {
                for x_start in v_end..=x_end {
                    if v_end > v_start || x_start < x_end {
                        let parts = [0..v_start, v_start..v_end, v_end..x_start, x_start..x_end, x_end..word.len()];
                        splits.push(GameSplit::new(target, word, parts));
                    }
                }
            }
        }
    }
    splits
}

/// The split that keller plays.
#[derive(Clone, Debug)]
pub(crate) struct HardestSplit {
    pub(crate) split: GameSplit,
    /// The number of splits that the lemma allows.
    pub(crate) count: usize,
}

/// Of all splits that the lemma allows, one whose first winning i is largest, and then one with the fewest winning i.
/// `None` for the empty word.
pub(crate) fn hardest_split(target: GameLanguage, word: &[u8]) -> Option<HardestSplit> {
    let splits = allowed_splits(target, word);
    let count = splits.len();
    let split = splits.into_iter().min_by_key(|split| {
        let first_winner = split.winners.first().copied().unwrap_or(usize::MAX);
        let [_, v, _, x, _] = &split.parts;
        let shorter_pumped_part = v.len().min(x.len());
        (Reverse(first_winner), split.winners.len(), Reverse(shorter_pumped_part))
    })?;
    Some(HardestSplit { split, count })
}
