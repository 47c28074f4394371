//! Makes a clause of what stands between one pair of braces.

use super::{
    resolver::{Resolved, SetResolver, error},
    roles::NameRoles,
    slips, substitution,
    terms::{measure, reversed},
    tree::{ChainLink, PhraseKind, Predicate, SetPhrase},
};
use crate::{
    engine::{
        set::{Clause, Condition, Factor, Quantity, Relation, Sum},
        symbols::{Id, Name, Names, TermId},
    },
    notation::{
        diagnostic::{Diagnostic, Span},
        notes::Notes,
        problem::SetProblem,
    },
};

/// The most comparisons in one clause. Lists on both sides of a sign multiply.
const MOST_COMPARISONS: usize = 500;

/// What the clauses of one text share.
pub(super) struct SetContext<'a, 'n> {
    pub(super) text: &'a str,
    /// The letters that Σ stands for. There are none if nothing declares it.
    pub(super) sigma: &'a [Name],
    pub(super) alphabet: &'a mut Names<TermId>,
    pub(super) notes: &'a mut Notes<'n>,
}

/// The conditions that must all hold, without the brackets and the `and` around them.
fn conjuncts(phrase: &SetPhrase) -> Vec<&SetPhrase> {
    match &phrase.unbracketed().kind {
        PhraseKind::All(parts) => parts.iter().flat_map(conjuncts).collect(),
        _ => vec![phrase.unbracketed()],
    }
}

/// `span` is that of the braces.
pub(super) fn clause(
    head: &SetPhrase,
    conditions: &[SetPhrase],
    span: &Span,
    context: SetContext<'_, '_>,
) -> Resolved<Clause> {
    // In `{ w ∈ {a,b}* | … }` the head is a condition too.
    let (word, own_condition) = match &head.kind {
        PhraseKind::Statement { subjects: first, predicate: Predicate::In(_) } | PhraseKind::Chain { first, .. } => {
            (&first[0], Some(head))
        }
        _ => (head, None),
    };
    let conditions: Vec<SetPhrase> = own_condition.into_iter().chain(conditions).flat_map(conjuncts).cloned().collect();
    let SetContext { text, sigma, alphabet, notes } = context;
    let roles = NameRoles::new(word, &conditions, sigma);
    slips::check(word, &conditions, &roles, sigma)?;
    let written = roles.all.clone();
    let mut resolver = SetResolver {
        text,
        sigma,
        alphabet,
        notes,
        roles,
        clause: Clause::default(),
        counts: Vec::new(),
        comparisons: 0,
    };
    resolver.clause.pattern = resolver.pattern(word)?;
    let mut others = Vec::new();
    for condition in &conditions {
        if !resolver.declare(condition)? {
            others.push(condition);
        }
    }
    for condition in others {
        match resolver.condition(condition)? {
            Condition::All(parts) => resolver.clause.conditions.extend(parts),
            one => resolver.clause.conditions.push(one),
        }
    }
    resolver.complete_domains(word)?;
    let located = |problem: SetProblem| match problem {
        // The variable for a star is none that the user knows.
        SetProblem::Undetermined(name) if !written.iter().any(|own| name == own.into()) => {
            Diagnostic::error(span.clone(), SetProblem::StarInAlternative)
        }
        problem => Diagnostic::error(span.clone(), problem),
    };
    let clause = substitution::normalised(resolver.clause).map_err(located)?;
    if let Some(number) = substitution::loose_number(&clause) {
        let name = clause.numbers.name(number);
        let mut phrases = conditions.iter().flat_map(|condition| condition.descendants(|_| true));
        let place = phrases.find(|phrase| phrase.as_name() == Some(name)).map_or(span, |phrase| &phrase.span);
        resolver.notes.warn(place.clone(), SetProblem::OnlyInConditions(name.into()));
    }
    Ok(clause)
}

/// Whether a link is `≥ 0`, which holds for every number.
fn says_nothing(link: &ChainLink) -> bool {
    link.relation == Relation::AtLeast && matches!(&link.terms[0].kind, PhraseKind::Digits(digits) if &**digits == "0")
}

fn parity(dividend: Sum, remainder: i64) -> Condition {
    Condition::compare(Quantity::Remainder { dividend, modulus: 2 }, Relation::Equal, remainder)
}

fn all(mut parts: Vec<Condition>) -> Condition {
    if parts.len() == 1 { parts.remove(0) } else { Condition::All(parts) }
}

impl SetResolver<'_, '_> {
    /// Takes a condition such as `u, v ∈ {a,b}*` as the domains of its variables. Returns whether it is one.
    fn declare(&mut self, condition: &SetPhrase) -> Resolved<bool> {
        let PhraseKind::Statement { subjects, predicate: Predicate::In(domain) } = &condition.kind else {
            return Ok(false);
        };
        if self.roles.is_numeric(subjects, domain) {
            return Ok(false);
        }
        let Some(class) = self.word_class(domain)? else { return Ok(false) };
        for subject in subjects {
            let pattern = self.pattern(subject)?;
            for factor in &pattern {
                if let Factor::Word { var, .. } = factor
                    && self.clause.domains[var.index()].is_empty()
                {
                    self.clause.domains[var.index()].clone_from(&class.letters);
                }
            }
            self.clause.conditions.extend(class.length_condition(&pattern));
            self.clause.conditions.extend(substitution::only_letters(&pattern, &class.letters, &self.clause.domains));
        }
        Ok(true)
    }

    /// A variable without a domain gets that of a word which it is a part of, or Σ, or the letters that are counted.
    fn complete_domains(&mut self, head: &SetPhrase) -> Resolved<()> {
        substitution::hand_on_domains(&mut self.clause);
        for var in self.clause.word_vars.ids() {
            let name = self.clause.word_vars.name(var).clone();
            let mut counted: Vec<TermId> =
                self.counts.iter().filter(|count| count.var == var).map(|count| count.letter).collect();
            counted.sort_unstable();
            counted.dedup();
            let domain = &mut self.clause.domains[var.index()];
            if domain.is_empty() && !self.sigma.is_empty() {
                *domain = self.sigma.iter().map(|letter| self.alphabet.intern(letter)).collect();
            } else if domain.is_empty() && counted.len() > 1 {
                let letters = self.alphabet.spell(&counted).join(",").into();
                self.notes.warn(head.span.clone(), SetProblem::GuessedDomain { var: (&name).into(), letters });
                *domain = counted;
            } else if domain.is_empty() {
                return Err(error(head, SetProblem::NoDomain(name.into())));
            }
            if let Some(count) = self.counts.iter().find(|count| count.var == var && !domain.contains(&count.letter)) {
                let letter = self.alphabet.name(count.letter);
                let is_word = letter.chars().count() > 1
                    && domain.iter().all(|&own| self.alphabet.name(own).chars().count() == 1);
                let problem = if is_word {
                    SetProblem::UnknownCount
                } else {
                    SetProblem::ForeignCount { letter: letter.into(), var: name.into() }
                };
                return Err(Diagnostic::error(count.span.clone(), problem));
            }
        }
        Ok(())
    }

    fn condition(&mut self, phrase: &SetPhrase) -> Resolved<Condition> {
        Ok(match &phrase.kind {
            PhraseKind::Bracketed(inner) => self.condition(inner)?,
            PhraseKind::Not(inner) => Condition::Not(Box::new(self.condition(inner)?)),
            PhraseKind::All(parts) => {
                Condition::All(parts.iter().map(|part| self.condition(part)).collect::<Resolved<_>>()?)
            }
            PhraseKind::Any(parts) => {
                self.warn_of_ranges(parts);
                Condition::Any(parts.iter().map(|part| self.condition(part)).collect::<Resolved<_>>()?)
            }
            PhraseKind::Chain { first, links } => {
                if links[..links.len() - 1].iter().any(|link| link.terms.len() > 1) {
                    self.notes.warn(phrase.span.clone(), SetProblem::BoundsForList);
                }
                let mut comparisons = Vec::new();
                let mut lefts = first;
                for link in links {
                    for left in lefts {
                        let each = link
                            .terms
                            .iter()
                            .map(|right| self.comparison(left, link, right))
                            .collect::<Resolved<Vec<_>>>()?;
                        // `n = 1, 2` lists the values that n may have.
                        if link.relation == Relation::Equal && each.len() > 1 {
                            comparisons.push(Condition::Any(each));
                        } else {
                            comparisons.extend(each);
                        }
                    }
                    lefts = &link.terms;
                }
                all(comparisons)
            }
            PhraseKind::Statement { subjects, predicate } => {
                let statement = |subject| self.statement(subject, subjects, predicate);
                all(subjects.iter().map(statement).collect::<Resolved<_>>()?)
            }
            _ => return Err(error(phrase, SetProblem::Expected("a condition such as n > m, or w = w^R"))),
        })
    }

    /// Sheets write `i, j, k ≥ 1 and i = j or j = k`, and mean the range for both alternatives.
    fn warn_of_ranges(&mut self, alternatives: &[SetPhrase]) {
        let premises =
            alternatives.iter().map(|own| if let PhraseKind::Not(premise) = &own.kind { premise } else { own });
        let unbracketed = premises.filter(|alternative| matches!(alternative.kind, PhraseKind::All(_)));
        for part in unbracketed.flat_map(SetPhrase::parts) {
            if let PhraseKind::Chain { first, links } = &part.kind
                && first.len() > 1
                && !says_nothing(&links[0])
            {
                self.notes.warn(part.span.clone(), SetProblem::RangeInAlternative);
            }
        }
    }

    fn count_comparison(&mut self, phrase: &SetPhrase) -> Resolved<()> {
        self.comparisons += 1;
        if self.comparisons > MOST_COMPARISONS {
            return Err(error(phrase, SetProblem::TooLarge { most: MOST_COMPARISONS, unit: "comparisons" }));
        }
        Ok(())
    }

    fn comparison(&mut self, left: &SetPhrase, link: &ChainLink, right: &SetPhrase) -> Resolved<Condition> {
        self.count_comparison(left)?;
        let is_equation = matches!(link.relation, Relation::Equal | Relation::Unequal);
        if let Some(word) = [left, right].into_iter().find(|side| self.roles.has_word(side)) {
            if !is_equation {
                return Err(error(
                    word,
                    SetProblem::Expected("a number. The length of a word w is |w|, and an exponent needs a ^"),
                ));
            }
            let same = Condition::SameWord { left: self.pattern(left)?, right: self.pattern(right)? };
            return Ok(if link.relation == Relation::Equal { same } else { Condition::Not(Box::new(same)) });
        }
        let left_sum = self.sum(left)?;
        // `n = 1 mod 3` is meant as a congruence, but `m = n mod 3` says what m is.
        if let PhraseKind::Remainder { dividend, modulus, is_congruence } = &right.kind
            && is_equation
        {
            let dividend = self.sum(dividend)?;
            if link.is_congruence || *is_congruence || dividend.as_constant().is_some() {
                let left = self.remainder(left_sum, modulus)?;
                return Ok(Condition::compare(left, link.relation, self.remainder(dividend, modulus)?));
            }
            if !matches!(left.unbracketed().kind, PhraseKind::Remainder { .. }) {
                self.notes.warn(right.span.clone(), SetProblem::RemainderOrCongruence);
            }
        } else if link.is_congruence {
            return Err(error(right, SetProblem::Expected("followed by a modulus, as in n ≡ 1 (mod 3)")));
        }
        Ok(Condition::compare(left_sum, link.relation, self.sum(right)?))
    }

    /// What the predicate says of one of its subjects.
    fn statement(&mut self, subject: &SetPhrase, subjects: &[SetPhrase], predicate: &Predicate) -> Resolved<Condition> {
        self.count_comparison(subject)?;
        Ok(match predicate {
            &Predicate::Parity(remainder) => parity(self.sum(subject)?, remainder),
            Predicate::DivisibleBy(divisor) => {
                let dividend = self.sum(subject)?;
                Condition::compare(self.remainder(dividend, divisor)?, Relation::Equal, 0)
            }
            &Predicate::LengthParity(remainder) => parity(measure(&self.pattern(subject)?, None), remainder),
            Predicate::Palindrome { length_parity } => {
                let left = self.pattern(subject)?;
                let length = length_parity.map(|remainder| parity(measure(&left, None), remainder));
                all([Condition::SameWord { right: reversed(&left), left }].into_iter().chain(length).collect())
            }
            Predicate::In(domain) if self.roles.is_numeric(subjects, domain) => {
                let number = self.sum(subject)?;
                self.among_numbers(number, domain)?
            }
            Predicate::In(domain) => {
                let left = self.pattern(subject)?;
                let Some(class) = self.word_class(domain)? else {
                    return Ok(Condition::SameWord { left, right: self.pattern(domain)? });
                };
                let within =
                    class.letters.iter().fold(Sum::default(), |sum, &own| sum.plus(1, &measure(&left, Some(own))));
                let has_no_others = Condition::compare(measure(&left, None), Relation::Equal, within);
                all([has_no_others].into_iter().chain(class.length_condition(&left)).collect())
            }
        })
    }

    fn among_numbers(&mut self, number: Sum, domain: &SetPhrase) -> Resolved<Condition> {
        if let PhraseKind::Naturals(least) = domain.kind {
            return Ok(Condition::compare(number, Relation::AtLeast, least));
        }
        let mut alternatives = Vec::new();
        for member in domain.parts() {
            self.count_comparison(member)?;
            alternatives.push(Condition::compare(number.clone(), Relation::Equal, self.sum(member)?));
        }
        Ok(if alternatives.len() == 1 { alternatives.remove(0) } else { Condition::Any(alternatives) })
    }
}
