//! Reads the phrases of a set that stand for words and for numbers.

use super::{
    resolver::{Resolved, SetResolver, WrittenCount, error},
    tree::{PhraseKind, Raising, SetPhrase},
};
use crate::{
    engine::{
        set::{Condition, Factor, Quantity, Relation, Sum},
        symbols::{Id, Name, TermId},
    },
    notation::{Class, problem::SetProblem},
};

/// These bounds keep all arithmetic on a set far from overflow, and its automata small.
pub(super) const LARGEST_CONSTANT: usize = 1_000_000_000;
pub(super) const LARGEST_COEFFICIENT: usize = 10_000;
pub(super) const MOST_FACTORS: usize = 100;
const LONGEST_BASE: usize = 1000;

/// Appends factors. Plain letters join the plain letters before them.
pub(super) fn append(pattern: &mut Vec<Factor>, factors: impl IntoIterator<Item = Factor>) {
    let is_once = |exponent: &Sum| exponent.as_constant() == Some(1);
    for factor in factors {
        match (pattern.last_mut(), factor) {
            (Some(Factor::Power { base, exponent }), Factor::Power { base: more, exponent: other })
                if is_once(exponent) && is_once(&other) =>
            {
                base.extend(more);
            }
            (_, factor) => pattern.push(factor),
        }
    }
}

pub(super) fn reversed(pattern: &[Factor]) -> Vec<Factor> {
    let turned = |factor: &Factor| match factor.clone() {
        Factor::Power { base, exponent } => Factor::Power { base: base.into_iter().rev().collect(), exponent },
        Factor::Word { var, is_reversed } => Factor::Word { var, is_reversed: !is_reversed },
    };
    pattern.iter().rev().map(turned).collect()
}

/// The length of the word that a pattern spells, or how often a letter is in it.
pub(super) fn measure(pattern: &[Factor], letter: Option<TermId>) -> Sum {
    let mut total = Sum::default();
    for factor in pattern {
        total = match (factor, letter) {
            (Factor::Power { base, exponent }, _) => {
                let counted = base.iter().filter(|&&own| letter.is_none_or(|letter| own == letter));
                total.plus(counted.count() as i64, exponent)
            }
            (&Factor::Word { var, .. }, None) => total.plus(1, &Quantity::Length(var).into()),
            (&Factor::Word { var, .. }, Some(letter)) => total.plus(1, &Quantity::Count { letter, var }.into()),
        };
    }
    total
}

/// The problem of a sum whose numbers pass a limit.
pub(super) fn oversize(sum: &Sum) -> Option<SetProblem> {
    if sum.constant.unsigned_abs() > LARGEST_CONSTANT as u64 {
        Some(SetProblem::TooLarge { most: LARGEST_CONSTANT, unit: "for a number" })
    } else if sum.summands.iter().any(|summand| summand.coefficient.unsigned_abs() > LARGEST_COEFFICIENT as u64) {
        Some(SetProblem::TooLarge { most: LARGEST_COEFFICIENT, unit: "for a factor" })
    } else {
        None
    }
}

/// Words over some letters, as `{a,b}*` and `Σ^n` describe them.
pub(super) struct WordClass {
    pub(super) letters: Vec<TermId>,
    /// What their length is compared with. `None` allows each length.
    length: Option<(Relation, Sum)>,
}

impl WordClass {
    pub(super) fn length_condition(&self, pattern: &[Factor]) -> Option<Condition> {
        self.length.clone().map(|(relation, bound)| Condition::compare(measure(pattern, None), relation, bound))
    }
}

impl SetResolver<'_, '_> {
    fn plain(&mut self, letters: &[Name], phrase: &SetPhrase) -> Vec<Factor> {
        self.notes.colour(phrase.span.clone(), Class::Terminal);
        let base = letters.iter().map(|letter| self.alphabet.intern(letter)).collect();
        vec![Factor::Power { base, exponent: 1.into() }]
    }

    pub(super) fn pattern(&mut self, phrase: &SetPhrase) -> Resolved<Vec<Factor>> {
        if let Some(class) = self.word_class(phrase)? {
            return Ok(self.any_word_of(class));
        }
        let pattern = match &phrase.kind {
            PhraseKind::Name(name) if self.roles.words.contains(name) => {
                self.notes.colour(phrase.span.clone(), Class::Nonterminal);
                vec![Factor::Word { var: self.word_var(name), is_reversed: false }]
            }
            PhraseKind::Name(name) if self.roles.exponents.contains(name) => {
                return Err(error(phrase, SetProblem::NumberAsLetter(name.into())));
            }
            PhraseKind::Name(name) | PhraseKind::Quoted(name) => self.plain(std::slice::from_ref(name), phrase),
            PhraseKind::Digits(digits) => {
                self.plain(&digits.chars().map(|digit| digit.to_string().into()).collect::<Vec<_>>(), phrase)
            }
            PhraseKind::Epsilon => Vec::new(),
            PhraseKind::Bracketed(inner) => self.pattern(inner)?,
            PhraseKind::Listed(words) if words.len() == 1 => self.pattern(&words[0])?,
            PhraseKind::Listed(_) => return Err(error(phrase, SetProblem::Expected("a list of single letters"))),
            PhraseKind::Row(parts) => {
                let mut pattern = Vec::new();
                for part in parts {
                    append(&mut pattern, self.pattern(part)?);
                }
                pattern
            }
            PhraseKind::Raised { base, by } => self.raised(base, by, phrase)?,
            _ => {
                return Err(error(
                    phrase,
                    SetProblem::Expected("a word such as a^n b^m; quote a sign that is a letter"),
                ));
            }
        };
        if pattern.len() > MOST_FACTORS {
            return Err(error(phrase, SetProblem::TooLarge { most: MOST_FACTORS, unit: "parts of a word" }));
        }
        Ok(pattern)
    }

    fn raised(&mut self, base: &SetPhrase, by: &Raising, phrase: &SetPhrase) -> Resolved<Vec<Factor>> {
        let exponent = match by {
            Raising::Reversal => return Ok(reversed(&self.pattern(base)?)),
            Raising::Exponent(exponent) => self.sum(exponent)?,
            &Raising::AnyNumber { least } => {
                let number = self.clause.numbers.intern(&self.roles.fresh("kjimnl"));
                Sum::from(Quantity::Number(number)).plus(least, &1.into())
            }
        };
        match exponent.as_constant() {
            Some(..0) => return Err(error(phrase, SetProblem::Expected("repeated a natural number of times"))),
            Some(0) => return Ok(Vec::new()),
            Some(_) | None => {}
        }
        let mut pattern = self.pattern(base)?;
        if pattern.iter().all(|factor| factor.exponent().and_then(Sum::as_constant).is_some()) {
            let base = fixed_word(&pattern).ok_or_else(|| {
                error(base, SetProblem::TooLarge { most: LONGEST_BASE, unit: "letters under an exponent" })
            })?;
            return Ok(if base.is_empty() { Vec::new() } else { vec![Factor::Power { base, exponent }] });
        }
        // Each copy is read anew, since a star within it may stand for another number each time.
        for _ in 1..exponent.as_constant().ok_or_else(|| error(phrase, SetProblem::VaryingBase))? {
            if pattern.len() > MOST_FACTORS {
                break;
            }
            append(&mut pattern, self.pattern(base)?);
        }
        Ok(pattern)
    }

    /// A new variable for a word of the class.
    fn any_word_of(&mut self, class: WordClass) -> Vec<Factor> {
        let name = self.roles.fresh("xyzuvw");
        let var = self.word_var(&name);
        let pattern = vec![Factor::Word { var, is_reversed: false }];
        self.clause.conditions.extend(class.length_condition(&pattern));
        self.clause.domains[var.index()] = class.letters;
        pattern
    }

    /// `None` unless the phrase is a choice of letters, perhaps with an exponent or a star.
    pub(super) fn word_class(&mut self, phrase: &SetPhrase) -> Resolved<Option<WordClass>> {
        let PhraseKind::Raised { base, by } = &phrase.kind else {
            let one_letter = |letters| WordClass { letters, length: Some((Relation::Equal, 1.into())) };
            return Ok(self.choice_of_letters(phrase)?.map(one_letter));
        };
        let Some(letters) = self.choice_of_letters(base)? else { return Ok(None) };
        let length = match by {
            Raising::Exponent(exponent) => Some((Relation::Equal, self.sum(exponent)?)),
            Raising::AnyNumber { least: 0 } => None,
            &Raising::AnyNumber { least } => Some((Relation::AtLeast, least.into())),
            Raising::Reversal => Some((Relation::Equal, 1.into())),
        };
        Ok(Some(WordClass { letters, length }))
    }

    /// The letters of `{a, b}`, `(a|b)` or `Σ`.
    fn choice_of_letters(&mut self, phrase: &SetPhrase) -> Resolved<Option<Vec<TermId>>> {
        let inner = phrase.unbracketed();
        let is_bracketed = matches!(phrase.kind, PhraseKind::Bracketed(_));
        let names = match &inner.kind {
            PhraseKind::Sigma if self.sigma.is_empty() => return Err(error(inner, SetProblem::UndeclaredSigma)),
            PhraseKind::Sigma => Some(self.sigma.to_vec()),
            PhraseKind::Listed(_) => listed_letters(&inner.parts()),
            PhraseKind::All(_) if is_bracketed => listed_letters(&inner.parts()),
            PhraseKind::Terms(terms) if is_bracketed && terms.iter().all(|term| term.sign > 0) => {
                listed_letters(&inner.parts())
            }
            _ => None,
        };
        let Some(names) = names else { return Ok(None) };
        for letter in inner.parts() {
            self.notes.colour(letter.span.clone(), Class::Terminal);
        }
        Ok(Some(names.iter().map(|name| self.alphabet.intern(name)).collect()))
    }

    pub(super) fn sum(&mut self, phrase: &SetPhrase) -> Resolved<Sum> {
        let sum = match &phrase.kind {
            PhraseKind::Name(name) if self.roles.words.contains(name) => {
                return Err(error(phrase, SetProblem::NumberAndWord(name.into())));
            }
            PhraseKind::Name(name) if name.starts_with(char::is_alphabetic) => {
                self.notes.colour(phrase.span.clone(), Class::Nonterminal);
                Quantity::Number(self.clause.numbers.intern(name)).into()
            }
            PhraseKind::Digits(digits) => digits.parse().unwrap_or(i64::MAX).into(),
            PhraseKind::Bracketed(inner) => self.sum(inner)?,
            PhraseKind::Measure { letter, word } => self.measured(letter.as_ref(), word.as_deref(), phrase)?,
            PhraseKind::Row(factors) => self.product(factors, phrase)?,
            PhraseKind::Terms(terms) => {
                let mut total = Sum::default();
                for signed in terms {
                    total = total.plus(signed.sign, &self.sum(&signed.term)?);
                }
                total
            }
            PhraseKind::Remainder { dividend, modulus, .. } => {
                let dividend = self.sum(dividend)?;
                self.remainder(dividend, modulus)?
            }
            PhraseKind::Raised { .. } => return Err(error(phrase, SetProblem::NotLinear)),
            _ => return Err(error(phrase, SetProblem::Expected("a number such as 2n + 1 or |w|"))),
        };
        oversize(&sum).map_or(Ok(sum), |problem| Err(error(phrase, problem)))
    }

    pub(super) fn remainder(&mut self, dividend: Sum, modulus: &SetPhrase) -> Resolved<Sum> {
        let divisor = self.sum(modulus)?.as_constant().filter(|&divisor| divisor > 0);
        match divisor.ok_or_else(|| error(modulus, SetProblem::BadModulus))? {
            large if large > LARGEST_COEFFICIENT as i64 => {
                Err(error(modulus, SetProblem::TooLarge { most: LARGEST_COEFFICIENT, unit: "for a divisor" }))
            }
            modulus => Ok(match dividend.as_constant() {
                Some(constant) => constant.rem_euclid(modulus).into(),
                None => Quantity::Remainder { dividend, modulus }.into(),
            }),
        }
    }

    fn product(&mut self, factors: &[SetPhrase], phrase: &SetPhrase) -> Resolved<Sum> {
        let mut product = Sum::from(1);
        for (index, factor) in factors.iter().enumerate() {
            // Between numbers, a star is a sign of multiplication.
            let factor = match &factor.kind {
                PhraseKind::Raised { base, by: Raising::AnyNumber { least: 0 } } if index + 1 < factors.len() => base,
                PhraseKind::Digits(_) if index > 0 && !matches!(factors[index - 1].kind, PhraseKind::Raised { .. }) => {
                    self.check_juxtaposed(&factors[index - 1], factor)?;
                    factor
                }
                _ => factor,
            };
            let factor = self.sum(factor)?;
            product = match (product.as_constant(), factor.as_constant()) {
                (Some(constant), _) => Sum::default().plus(constant, &factor),
                (None, Some(constant)) => Sum::default().plus(constant, &product),
                (None, None) => return Err(error(phrase, SetProblem::NotLinear)),
            };
        }
        Ok(product)
    }

    /// `n2` may be meant as n², and `1 000` as one number, so a number after a factor needs a sign between them.
    fn check_juxtaposed(&self, before: &SetPhrase, number: &SetPhrase) -> Resolved<()> {
        let between = self.text.get(before.span.end..number.span.start).unwrap_or_default();
        if between.trim().is_empty() {
            Err(error(number, SetProblem::Expected("after a sign such as + or ·")))
        } else {
            Ok(())
        }
    }

    fn measured(&mut self, letter: Option<&Name>, word: Option<&SetPhrase>, phrase: &SetPhrase) -> Resolved<Sum> {
        let pattern = match word {
            Some(word) => self.pattern(word)?,
            None if self.roles.words.len() == 1 => {
                let name = self.roles.words[0].clone();
                vec![Factor::Word { var: self.word_var(&name), is_reversed: false }]
            }
            None => return Err(error(phrase, SetProblem::CountWithoutWord)),
        };
        let letter = letter.map(|letter| self.alphabet.intern(letter));
        if let (Some(letter), &[Factor::Word { var, .. }]) = (letter, &pattern[..]) {
            self.counts.push(WrittenCount { letter, var, span: phrase.span.clone() });
        }
        Ok(measure(&pattern, letter))
    }
}

/// `None` unless each phrase is one letter. A letter that is listed twice counts once.
pub(super) fn listed_letters(phrases: &[&SetPhrase]) -> Option<Vec<Name>> {
    let mut letters = Vec::new();
    for phrase in phrases {
        match &phrase.kind {
            PhraseKind::Digits(digits) if digits.len() > 1 => return None,
            PhraseKind::Name(letter) | PhraseKind::Quoted(letter) | PhraseKind::Digits(letter) => {
                if !letters.contains(letter) {
                    letters.push(letter.clone());
                }
            }
            _ => return None,
        }
    }
    Some(letters)
}

/// The word of a pattern whose exponents are constant. `None` if it is too long.
fn fixed_word(pattern: &[Factor]) -> Option<Vec<TermId>> {
    let mut word = Vec::new();
    for factor in pattern {
        let Factor::Power { base, exponent } = factor else { return None };
        let times = usize::try_from(exponent.constant).ok()?;
        if word.len() + base.len().saturating_mul(times) > LONGEST_BASE {
            return None;
        }
        word.extend(base.repeat(times));
    }
    Some(word)
}
