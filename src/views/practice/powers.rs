//! Reads a word of the pumping game, which may have powers such as `a^3`, `a^p`, `aᵖ` or `(ab)^{2p+1}`.

use crate::{
    engine::decide::game::{CONSTANT, LONGEST_WORD},
    notation::superscripts,
};

/// Deeper brackets are not read as such, so that nothing recurses far.
const DEEPEST: usize = 8;

struct PowerReader {
    chars: Vec<char>,
    next: usize,
    /// Whether the word is over digits. Only a `^` then starts an exponent, and a space ends one.
    has_digit_letters: bool,
}

/// Spells out the powers. It stops one letter past [`LONGEST_WORD`], which shows that a word is too long. What is not
/// understood stays in the word, where it is a letter that no language has.
pub(super) fn expanded(typed: &str) -> Vec<u8> {
    let has_digit_letters = typed.trim_start_matches([' ', '(', '$']).starts_with(|c: char| c.is_ascii_digit());
    let mut chars = Vec::new();
    let mut is_raised = false;
    let mut open_braces = 0_usize;
    for c in typed.chars().filter(|&c| c != '$') {
        open_braces = open_braces.saturating_add_signed(isize::from(c == '{') - isize::from(c == '}'));
        if c.is_whitespace() && (open_braces > 0 || !has_digit_letters) {
            continue;
        }
        let lowered = superscripts::lowered(c);
        match (is_raised, lowered) {
            (false, Some(_)) => chars.extend(['^', '{']),
            (true, None) => chars.push('}'),
            (false, None) | (true, Some(_)) => {}
        }
        is_raised = lowered.is_some();
        chars.push(lowered.unwrap_or(c));
    }
    PowerReader { chars, next: 0, has_digit_letters }.word(0)
}

impl PowerReader {
    fn peek(&self) -> Option<char> {
        self.chars.get(self.next).copied()
    }

    /// Goes past the next character if it is one of these.
    fn take(&mut self, wanted: &str) -> Option<char> {
        let c = self.peek().filter(|&c| wanted.contains(c))?;
        self.next += 1;
        Some(c)
    }

    fn word(&mut self, depth: usize) -> Vec<u8> {
        let mut word = Vec::new();
        while let Some(c) = self.peek() {
            self.next += 1;
            let base = match c {
                _ if c.is_whitespace() => continue,
                ')' if depth > 0 => break,
                '(' if depth < DEEPEST => self.word(depth + 1),
                _ => vec![u8::try_from(c).unwrap_or(b'?')],
            };
            // `a3` is a power too.
            let has_exponent = self.take("^").is_some()
                || self.peek().is_some_and(|c| c.is_ascii_digit() && !self.has_digit_letters || c == '{');
            let times = if has_exponent { self.exponent() } else { 1 };
            let length = base.len().saturating_mul(times).min(LONGEST_WORD + 1 - word.len());
            word.extend(base.iter().cycle().take(length));
        }
        word
    }

    /// In brackets, all that they hold. Without any, as much as looks like a sum, since no letter is a sign of one.
    fn exponent(&mut self) -> usize {
        if self.peek().is_some_and(|c| "{(".contains(c)) { self.atom(0) } else { self.sum(0) }
    }

    fn sum(&mut self, depth: usize) -> usize {
        let mut sum = self.product(depth);
        while let Some(sign) = self.take("+-") {
            let term = self.product(depth);
            sum = if sign == '+' { sum.saturating_add(term) } else { sum.saturating_sub(term) };
        }
        sum
    }

    fn product(&mut self, depth: usize) -> usize {
        let mut product = self.power(depth);
        // Outside of brackets, an opening one starts the next part of the word.
        while self.take("*·").is_some()
            || self.peek().is_some_and(|c| c == 'p' || c == '(' && (1..DEEPEST).contains(&depth))
        {
            product = product.saturating_mul(self.power(depth));
        }
        product
    }

    fn power(&mut self, depth: usize) -> usize {
        let base = self.atom(depth);
        match self.take("^!") {
            Some('^') => base.saturating_pow(u32::try_from(self.atom(depth)).unwrap_or(u32::MAX)),
            Some(_) => (1..=base.min(LONGEST_WORD)).fold(1, usize::saturating_mul),
            None => base,
        }
    }

    fn atom(&mut self, depth: usize) -> usize {
        if self.take("p").is_some() {
            return CONSTANT;
        }
        if depth < DEEPEST && self.take("{(").is_some() {
            let value = self.sum(depth + 1);
            self.take("})");
            return value;
        }
        let mut digits = String::new();
        while let Some(digit) = self.take("0123456789") {
            digits.push(digit);
        }
        if digits.is_empty() { 1 } else { digits.parse().unwrap_or(usize::MAX) }
    }
}
