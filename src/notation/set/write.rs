//! Writes a set, or a part of one, as text that reads back as the same set.

use super::token::is_keyword;
use crate::{
    engine::{
        naming,
        set::{Clause, Condition, Factor, LanguageSet, Quantity, Relation, Sum, WordVarId},
        symbols::{Id, Names, TermId},
    },
    notation::{EPSILON_LETTERS, quote, style::Style, superscripts},
};

pub(crate) fn set(set: &LanguageSet, style: Style) -> String {
    if set.clauses.is_empty() {
        return "{}".into();
    }
    let writers = set.clauses.iter().map(|clause| ClauseWriter { alphabet: &set.alphabet, clause, style });
    let is_fixed = |factor: &Factor| factor.exponent().and_then(Sum::as_constant).is_some();
    let is_word = |clause: &Clause| clause.conditions.is_empty() && clause.pattern.iter().all(is_fixed);
    let mut words = Vec::new();
    let mut parts = Vec::new();
    for writer in writers {
        if is_word(writer.clause) {
            words.push(writer.pattern(&writer.clause.pattern));
        } else {
            parts.push(writer.braces());
        }
    }
    if !words.is_empty() {
        parts.push(format!("{{ {} }}", words.join(", ")));
    }
    parts.join(if style.ascii { " U " } else { " ∪ " })
}

#[derive(Clone, Copy)]
pub(crate) struct ClauseWriter<'a> {
    pub(crate) alphabet: &'a Names<TermId>,
    pub(crate) clause: &'a Clause,
    pub(crate) style: Style,
}

impl ClauseWriter<'_> {
    fn sign(self, unicode: &'static str, ascii: &'static str) -> &'static str {
        if self.style.ascii { ascii } else { unicode }
    }

    pub(crate) fn braces(self) -> String {
        let mut head = self.pattern(&self.clause.pattern);
        let mut conditions = self.domains();
        if let [Factor::Word { is_reversed: false, .. }] = self.clause.pattern[..] {
            head = conditions.remove(0);
        }
        conditions.extend(self.joined(&self.clause.conditions, self.clause.conditions.len() + conditions.len() > 1));
        // After `1 ≤ n`, a comma could start a list too.
        let has_list = conditions.iter().any(|own| own.contains(", ") || own.starts_with(|c: char| c.is_ascii_digit()));
        let conditions = conditions.join(if has_list { " and " } else { ", " });
        if conditions.is_empty() { format!("{{ {head} }}") } else { format!("{{ {head} | {conditions} }}") }
    }

    /// `u, v ∈ {a,b}*` for each group of variables with the same letters.
    fn domains(self) -> Vec<String> {
        let mut vars: Vec<WordVarId> = self.clause.word_vars.ids().collect();
        vars.sort_by_key(|&own| {
            self.clause.pattern.iter().position(|factor| matches!(factor, Factor::Word { var, .. } if *var == own))
        });
        let domain = |var: &WordVarId| &self.clause.domains[var.index()];
        let declaration = |group: &[_]| {
            let names: Vec<String> = group.iter().map(|&var| self.variable(self.clause.word_vars.name(var))).collect();
            let letters: Vec<String> = domain(&group[0]).iter().map(|&letter| self.letter(letter)).collect();
            format!("{} {} {{{}}}*", names.join(", "), self.sign("∈", "in"), letters.join(","))
        };
        vars.chunk_by(|one, other| domain(one) == domain(other)).map(declaration).collect()
    }

    pub(crate) fn variable(self, name: &str) -> String {
        let mut chars = name.chars();
        let first = chars.next().unwrap_or_default();
        let index = chars.as_str().trim_end_matches('′');
        let primes = &chars.as_str()[index.len()..];
        let plain: String = index.trim_start_matches('_').chars().map(naming::typeable).collect();
        match plain.chars().count() {
            _ if !self.style.ascii && !index.starts_with('_') => name.into(),
            0 => format!("{first}{primes}"),
            1 => format!("{first}_{plain}{primes}"),
            _ => format!("{first}_({plain}){primes}"),
        }
    }

    fn letter(self, letter: TermId) -> String {
        let name = self.alphabet.name(letter);
        let mut chars = name.chars();
        let is_plain = |c: char| {
            let is_sign = EPSILON_LETTERS.contains(&c) || "ΣNRUZ".contains(c) || superscripts::lowered(c).is_some();
            c.is_ascii_digit() || "#[]".contains(c) || c.is_alphabetic() && u32::from(c) < 0x500 && !is_sign
        };
        let is_variable = self.clause.numbers.get(name).is_some() || self.clause.word_vars.get(name).is_some();
        // Beside a variable for a word, a bare x or w would be read as another one.
        let looks_like_variable =
            self.clause.word_vars.len() > 0 && "uvwxyz".contains(&**name) && self.is_doubtful(letter);
        // A condition may have a bare letter only if the set shows elsewhere that it is one.
        let is_shown = self.clause.word_vars.len() == 0
            || self.clause.domains.iter().flatten().any(|&own| own == letter)
            || self
                .clause
                .pattern
                .iter()
                .any(|factor| matches!(factor, Factor::Power { base, .. } if base.contains(&letter)));
        let is_bare = is_shown
            && chars.next().is_some_and(is_plain)
            && chars.next().is_none()
            && !is_variable
            && !looks_like_variable;
        if is_bare { name.to_string() } else { quote(name) }
    }

    fn is_doubtful(self, letter: TermId) -> bool {
        self.clause.domains.iter().all(|domain| !domain.contains(&letter))
    }

    pub(crate) fn pattern(self, pattern: &[Factor]) -> String {
        if pattern.is_empty() {
            return if self.style.ascii { "eps".into() } else { self.style.epsilon.into() };
        }
        let pieces: Vec<String> = pattern.iter().map(|factor| self.factor(factor)).collect();
        let is_plain = |piece: &String| !piece.contains(['^', '_']);
        if pieces.iter().all(is_plain) { glued(&pieces) } else { pieces.join(" ") }
    }

    pub(crate) fn factor(self, factor: &Factor) -> String {
        match factor {
            Factor::Word { var, is_reversed } => {
                let name = self.variable(self.clause.word_vars.name(*var));
                if *is_reversed { name + self.sign("ᴿ", "^R") } else { name }
            }
            Factor::Power { base, exponent } => {
                let letters = glued(&base.iter().map(|&letter| self.letter(letter)).collect::<Vec<_>>());
                match exponent.as_constant() {
                    Some(1) => letters,
                    _ if base.len() == 1 => letters + &self.exponent(exponent, base[0]),
                    _ => format!("({letters}){}", self.exponent(exponent, base[0])),
                }
            }
        }
    }

    fn exponent(self, exponent: &Sum, letter: TermId) -> String {
        let written = self.sum(exponent);
        let compact = written.replace(" + ", "+").replace(" - ", "-");
        // A lone r after an x or a w would be read as a reversal.
        let is_like_reversal =
            matches!(&*compact, "R" | "T") || compact == "r" && "uvwxyz".contains(&**self.alphabet.name(letter));
        let compact = if is_like_reversal { format!("1{compact}") } else { compact };
        match superscripts::raised(&compact) {
            Some(raised) if !self.style.ascii => raised,
            Some(_) | None if compact.len() == 1 => format!("^{compact}"),
            Some(_) | None => format!("^({compact})"),
        }
    }

    pub(crate) fn quantity(self, quantity: &Quantity) -> String {
        let word = |var| self.variable(self.clause.word_vars.name(var));
        match quantity {
            Quantity::Number(number) => self.variable(self.clause.numbers.name(*number)),
            Quantity::Length(var) => format!("|{}|", word(*var)),
            Quantity::Count { letter, var } => format!("#{}({})", self.letter(*letter), word(*var)),
            Quantity::Remainder { dividend, modulus } => format!("{} mod {modulus}", self.operand(dividend)),
        }
    }

    /// A sum before `mod` or `is even`.
    fn operand(self, sum: &Sum) -> String {
        match sum.as_quantity() {
            Some(Quantity::Remainder { .. }) | None => format!("({})", self.sum(sum)),
            Some(quantity) => self.quantity(quantity),
        }
    }

    pub(crate) fn sum(self, sum: &Sum) -> String {
        if let Some(quantity) = sum.as_quantity() {
            return self.quantity(quantity);
        }
        let mut text = String::new();
        let mut add = |number: i64, term: String| {
            text += match (text.is_empty(), number < 0) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            text += &term;
        };
        for summand in &sum.summands {
            let quantity = self.operand(&summand.quantity.clone().into());
            let gap = if matches!(summand.quantity, Quantity::Count { .. }) { " " } else { "" };
            let size = summand.coefficient.abs();
            add(summand.coefficient, if size == 1 { quantity } else { format!("{size}{gap}{quantity}") });
        }
        if sum.constant != 0 || sum.summands.is_empty() {
            add(sum.constant, sum.constant.abs().to_string());
        }
        text
    }

    fn relation(self, relation: Relation) -> &'static str {
        match relation {
            Relation::Less => "<",
            Relation::AtMost => self.sign("≤", "<="),
            Relation::Equal => "=",
            Relation::Unequal => self.sign("≠", "!="),
            Relation::AtLeast => self.sign("≥", ">="),
            Relation::Greater => ">",
        }
    }

    pub(crate) fn condition(self, condition: &Condition) -> String {
        match condition {
            Condition::Compare { left, relation, right } => match (left.as_quantity(), relation, right.as_constant()) {
                (Some(Quantity::Remainder { dividend, modulus: 2 }), Relation::Equal, Some(remainder @ (0 | 1))) => {
                    format!("{} is {}", self.sum(dividend), if remainder == 0 { "even" } else { "odd" })
                }
                (Some(Quantity::Remainder { .. }), _, _) => {
                    format!("{} {} {}", self.sum(left), self.relation(*relation), self.sum(right))
                }
                // Without brackets, a remainder on the right could be meant as a congruence.
                _ if right.as_quantity().is_some() => {
                    format!("{} {} {}", self.sum(left), self.relation(*relation), self.operand(right))
                }
                _ => format!("{} {} {}", self.sum(left), self.relation(*relation), self.sum(right)),
            },
            Condition::SameWord { left, right } => format!("{} = {}", self.pattern(left), self.pattern(right)),
            Condition::Not(inner) => match &**inner {
                Condition::SameWord { left, right } => {
                    format!("{} {} {}", self.pattern(left), self.relation(Relation::Unequal), self.pattern(right))
                }
                other => format!("not ({})", self.condition(other)),
            },
            Condition::All(parts) => self.joined(parts, true).join(" and "),
            Condition::Any(parts) => {
                let alternative = |part: &Condition| match part {
                    Condition::All(_) | Condition::Any(_) if self.condition(part).contains(" and ") => {
                        format!("({})", self.condition(part))
                    }
                    _ => self.condition(part),
                };
                parts.iter().map(alternative).collect::<Vec<_>>().join(" or ")
            }
        }
    }

    /// Conditions that all hold. Neighbours become one where they can, as in `n, m ≥ 0` and `n < m ≤ 2n`.
    fn joined(self, conditions: &[Condition], has_neighbours: bool) -> Vec<String> {
        let mut texts = Vec::new();
        for list in conditions.chunk_by(share_bound) {
            let subjects: Vec<String> =
                list[..list.len() - 1].iter().filter_map(subject).map(|sum| self.sum(sum) + ", ").collect();
            let last = &list[list.len() - 1];
            let text = self.condition(last);
            let is_loose = has_neighbours && matches!(last, Condition::Any(_));
            texts.push((subjects.concat() + &if is_loose { format!("({text})") } else { text }, list));
        }
        let mut joined: Vec<String> = Vec::new();
        let mut previous: &[Condition] = &[];
        for (text, list) in texts {
            match (previous, list, joined.last_mut()) {
                ([one], [next @ Condition::Compare { relation, right, .. }], Some(chain)) if form_chain(one, next) => {
                    *chain += &format!(" {} {}", self.relation(*relation), self.sum(right));
                }
                _ => joined.push(text),
            }
            previous = list;
        }
        joined
    }
}

fn subject(condition: &Condition) -> Option<&Sum> {
    if let Condition::Compare { left, .. } = condition { Some(left) } else { None }
}

/// Whether both conditions give a variable the same constant bound.
fn share_bound(one: &Condition, other: &Condition) -> bool {
    let bound = |condition: &Condition| match condition {
        Condition::Compare { left, relation, right } if matches!(left.as_quantity(), Some(Quantity::Number(_))) => {
            right.as_constant().map(|constant| (*relation, constant))
        }
        _ => None,
    };
    bound(one).is_some() && bound(one) == bound(other)
}

/// Whether the second comparison goes on in the same direction from where the first ends.
fn form_chain(one: &Condition, next: &Condition) -> bool {
    let (Condition::Compare { relation, right, .. }, Condition::Compare { left, relation: onward, .. }) = (one, next)
    else {
        return false;
    };
    let directions = [[Relation::Less, Relation::AtMost], [Relation::Greater, Relation::AtLeast]];
    right == left && directions.iter().any(|both| both.contains(relation) && both.contains(onward))
}

/// Pieces in a row. Spaces keep them apart where they would spell a keyword or touch a quote.
fn glued(pieces: &[String]) -> String {
    let text = pieces.concat();
    let is_letter = |c: char| c.is_alphabetic() && superscripts::lowered(c).is_none();
    let has_indexed_look =
        text.as_bytes().windows(2).any(|pair| b"uvwxyz".contains(&pair[0]) && pair[1].is_ascii_digit());
    if text.contains(['\'', '"']) || has_indexed_look || text.split(|c| !is_letter(c)).any(is_keyword) {
        pieces.join(" ")
    } else {
        text
    }
}
