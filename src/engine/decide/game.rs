//! The pumping lemma as a game about languages that are not context-free. keller plays the side that splits.

use std::{cmp::Reverse, ops::Range};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GameLanguage {
    Abc,
    Copy,
    Primes,
    Squares,
}

/// The constant that keller claims.
pub(crate) const CONSTANT: usize = 5;
pub(crate) const LONGEST_WORD: usize = 200;
/// The search tries each i up to this one.
pub(crate) const MOST_TIMES: usize = 30;

impl GameLanguage {
    pub(crate) const ALL: [Self; 4] = [Self::Abc, Self::Copy, Self::Primes, Self::Squares];

    pub(crate) fn id(self) -> &'static str {
        ["abc", "ww", "primes", "squares"][self as usize]
    }

    pub(crate) fn contains(self, word: &[u8]) -> bool {
        let (length, is_unary) = (word.len(), word.iter().all(|&letter| letter == b'a'));
        match self {
            Self::Abc => {
                length.is_multiple_of(3)
                    && word.iter().enumerate().all(|(at, &letter)| letter == b"abc"[3 * at / length])
            }
            Self::Copy => word.iter().all(|letter| b"ab".contains(letter)) && word[..length / 2] == word[length / 2..],
            Self::Primes => {
                is_unary && length > 1 && (2..=length.isqrt()).all(|divisor| !length.is_multiple_of(divisor))
            }
            Self::Squares => is_unary && length.isqrt().pow(2) == length,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct GameSplit {
    /// u, v, w, x and y.
    pub(crate) parts: [Range<usize>; 5],
    /// The i up to [`MOST_TIMES`] that take the word out of the language.
    pub(crate) winners: Vec<usize>,
}

pub(crate) fn pumped(word: &[u8], parts: &[Range<usize>; 5], times: usize) -> Vec<u8> {
    parts.iter().zip([1, times, 1, times, 1]).flat_map(|(part, times)| word[part.clone()].repeat(times)).collect()
}

/// Of all splits that the lemma allows, one that withstands the small i longest, and then the most i. Also returns
/// their number. `None` for the empty word.
pub(crate) fn hardest_split(target: GameLanguage, word: &[u8]) -> Option<(GameSplit, usize)> {
    let mut splits = Vec::new();
    for (start, end) in
        (0..word.len()).flat_map(|start| (start + 1..=word.len().min(start + CONSTANT)).map(move |end| (start, end)))
    {
        for (left, right) in (start..=end)
            .flat_map(|left| (left..=end).map(move |right| (left, right)))
            .filter(|&(left, right)| left > start || right < end)
        {
            let parts = [0..start, start..left, left..right, right..end, end..word.len()];
            let winners = (0..=MOST_TIMES).filter(|&times| !target.contains(&pumped(word, &parts, times))).collect();
            splits.push(GameSplit { parts, winners });
        }
    }
    let count = splits.len();
    let spread = |split: &GameSplit| split.parts[1].len().min(split.parts[3].len());
    let hardest = splits.into_iter().min_by_key(|split| {
        (Reverse(split.winners.first().map_or(usize::MAX, |&first| first)), split.winners.len(), Reverse(spread(split)))
    })?;
    Some((hardest, count))
}
