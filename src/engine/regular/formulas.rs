//! Regular expressions that are simplified as they are built.
//!
//! Formulas are hash-consed, so equal ones have equal ids and a large one shares its parts. Sequences and choices are
//! flat lists, in which the rules look only at neighbours and members:
//!
//! | From | To |
//! |---|---|
//! | `∅r`, `εr`, `∅|r`, `r|r` | `∅`, `r`, `r`, `r` |
//! | `r|r*`, `ε|rr*`, `r*r*`, `(ε|r)r*` | `r*` |
//! | `rs|rt`, `rt|st` | `r(s|t)`, `(r|s)t`, if that has fewer letters |
//! | `(ε|r)*`, `(r*)*`, `(rr*)*` | `r*` |
//! | `(r*s*)*`, `r*(sr*)*`, `(r*s)*r*` | `(r|s)*` |
//!
//! There is no `+` and no `?`, since many courses write union as `+`.

use std::{collections::BTreeSet, iter};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Expr, ExprId, Regex};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    symbols::{Id, Names, TermId, ids},
};

ids! { FormulaId }

/// A longer sequence is not taken apart when it is joined to another, so that a long path takes linear time.
const LONGEST_FLATTENED: usize = 64;

/// A choice with more members is not searched for ways to simplify it.
const WIDEST_SIMPLIFIED: usize = 64;

/// The rules call each other, and this bounds how deeply.
const DEEPEST_SIMPLIFIED: usize = 6;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Formula {
    Letter(TermId),
    /// The empty one is ε.
    Sequence(Vec<FormulaId>),
    /// The empty one is ∅.
    Choice(Vec<FormulaId>),
    Star(FormulaId),
}

#[derive(Clone, Copy, Debug)]
struct Measures {
    /// How many letters and εs it has.
    leaves: usize,
    /// How many signs it takes to write at most, with brackets around it.
    signs: usize,
    /// How deeply its brackets nest at most.
    nesting: usize,
    is_nullable: bool,
}

#[derive(Debug)]
pub(crate) struct Formulas {
    known: IndexMap<Formula, Measures, FxBuildHasher>,
    /// The members of all sequences and choices together.
    members: usize,
    depth: usize,
}

impl Formulas {
    pub(super) const NOTHING: FormulaId = FormulaId(0);
    pub(super) const EPSILON: FormulaId = FormulaId(1);

    /// The letters get their ids first, so that a choice lists them in the order of the alphabet.
    pub(super) fn new(alphabet: &Names<TermId>) -> Self {
        let leaf = |is_nullable: bool| Measures { leaves: 1, signs: 1, nesting: 0, is_nullable };
        let constants = [(Formula::Choice(Vec::new()), leaf(false)), (Formula::Sequence(Vec::new()), leaf(true))];
        let mut letters: Vec<TermId> = alphabet.ids().collect();
        letters.sort_by_key(|&letter| alphabet.name(letter));
        let letters = letters.into_iter().map(|letter| (Formula::Letter(letter), leaf(false)));
        Self { known: constants.into_iter().chain(letters).collect(), members: 0, depth: 0 }
    }

    fn formula(&self, id: FormulaId) -> &Formula {
        self.known.get_index(id.index()).map(|(formula, _)| formula).expect("an id comes from this table")
    }

    pub(crate) fn leaves(&self, id: FormulaId) -> usize {
        self.known[id.index()].leaves
    }

    fn is_nullable(&self, id: FormulaId) -> bool {
        self.known[id.index()].is_nullable
    }

    /// Refuses a formula that the reader of expressions would refuse.
    fn intern(&mut self, formula: Formula, budget: &Budget) -> Outcome<FormulaId> {
        let parts: &[FormulaId] = match &formula {
            Formula::Letter(_) => &[],
            Formula::Sequence(parts) | Formula::Choice(parts) => parts,
            Formula::Star(inner) => std::slice::from_ref(inner),
        };
        budget.spend(16 + 4 * parts.len())?;
        if let Some(index) = self.known.get_index_of(&formula) {
            return Ok(FormulaId::new(index));
        }
        let all = || parts.iter().map(|part| self.known[part.index()]);
        let mut measures = Measures {
            leaves: all().map(|part| part.leaves).sum(),
            signs: all().map(|part| part.signs).sum(),
            nesting: all().map(|part| part.nesting).max().unwrap_or(0),
            is_nullable: false,
        };
        match formula {
            Formula::Letter(_) => {}
            Formula::Sequence(_) => measures.is_nullable = all().all(|part| part.is_nullable),
            Formula::Choice(_) => {
                measures.signs += "()".len() + parts.len() - 1;
                measures.nesting += 1;
                measures.is_nullable = all().any(|part| part.is_nullable);
            }
            Formula::Star(inner) => {
                // A choice has its brackets already, and a letter needs none.
                let brackets = usize::from(matches!(self.formula(inner), Formula::Sequence(_)));
                measures.signs += 1 + 2 * brackets;
                measures.nesting += brackets;
                measures.is_nullable = true;
            }
        }
        self.members += 4 + parts.len();
        budget.allow(Limit::Signs, measures.signs)?;
        budget.allow(Limit::Nesting, measures.nesting)?;
        budget.allow(Limit::Chart, self.members / 2)?;
        Ok(FormulaId::new(self.known.insert_full(formula, measures).0))
    }

    fn sequence(&mut self, factors: &[FormulaId], budget: &Budget) -> Outcome<FormulaId> {
        if let [only] = factors { Ok(*only) } else { self.intern(Formula::Sequence(factors.to_vec()), budget) }
    }

    /// The members are put in one order, so that equal choices get equal ids.
    fn choice(&mut self, members: &[FormulaId], budget: &Budget) -> Outcome<FormulaId> {
        let members = Vec::from_iter(BTreeSet::from_iter(members.iter().copied()));
        if let [only] = members[..] { Ok(only) } else { self.intern(Formula::Choice(members), budget) }
    }

    fn factors(&self, id: FormulaId) -> Vec<FormulaId> {
        match self.formula(id) {
            Formula::Sequence(factors) if factors.len() <= LONGEST_FLATTENED => factors.clone(),
            _ => vec![id],
        }
    }

    fn members(&self, id: FormulaId) -> Vec<FormulaId> {
        if let Formula::Choice(members) = self.formula(id) { members.clone() } else { vec![id] }
    }

    fn starred(&self, id: FormulaId) -> Option<FormulaId> {
        if let Formula::Star(inner) = self.formula(id) { Some(*inner) } else { None }
    }

    /// The choice among some distinct words.
    pub(super) fn words(&mut self, words: &[&[TermId]], budget: &Budget) -> Outcome<FormulaId> {
        let mut members = Vec::new();
        for word in words {
            let letters =
                word.iter().map(|&letter| self.intern(Formula::Letter(letter), budget)).collect::<Outcome<Vec<_>>>()?;
            members.push(self.sequence(&letters, budget)?);
        }
        self.choice(&members, budget)
    }

    /// Whether it is plain that `large` has all words of `small`.
    fn includes(&self, large: FormulaId, small: FormulaId) -> bool {
        if large == small || small == Self::EPSILON && self.is_nullable(large) {
            return true;
        }
        let Some(inner) = self.starred(large) else { return false };
        let rounds = self.members(inner);
        let is_round = |id: FormulaId| id == Self::EPSILON || id == large || id == inner || rounds.contains(&id);
        let is_choice_of_rounds =
            |id: FormulaId| self.members(self.starred(id).unwrap_or(id)).into_iter().all(is_round);
        rounds.len() <= WIDEST_SIMPLIFIED
            && (is_round(small) || self.factors(small).into_iter().all(is_choice_of_rounds))
    }

    /// The `r*` of a formula `rr*` or `r*r`.
    fn star_of_repetition(&self, id: FormulaId) -> Option<FormulaId> {
        let factors = self.factors(id);
        let repeats =
            |star: &FormulaId, rest: &[FormulaId]| self.starred(*star).is_some_and(|inner| self.factors(inner) == rest);
        let ends = [factors.split_last(), factors.split_first()];
        ends.into_iter().flatten().find(|(star, rest)| repeats(star, rest)).map(|(star, _)| *star)
    }

    pub(super) fn concat(&mut self, left: FormulaId, right: FormulaId, budget: &Budget) -> Outcome<FormulaId> {
        if left == Self::NOTHING || right == Self::NOTHING {
            return Ok(Self::NOTHING);
        }
        let mut factors = self.factors(left);
        for mut next in self.factors(right) {
            while let Some(&last) = factors.last()
                && let Some(both) = self.fused(last, next, budget)?
            {
                factors.pop();
                next = both;
            }
            factors.push(next);
        }
        self.sequence(&factors, budget)
    }

    /// One star for two neighbouring factors, if a rule gives one.
    fn fused(&mut self, left: FormulaId, right: FormulaId, budget: &Budget) -> Outcome<Option<FormulaId>> {
        if !self.is_nullable(left) || !self.is_nullable(right) {
            return Ok(None);
        }
        for (star, other) in [(left, right), (right, left)] {
            let Some(inner) = self.starred(star) else { continue };
            if self.includes(star, other) {
                return Ok(Some(star));
            }
            let mut rounds = self.starred(other).map(|round| self.factors(round)).unwrap_or_default();
            let far_end = if star == left { rounds.len().saturating_sub(1) } else { 0 };
            if rounds.get(far_end) == Some(&star) && self.depth < DEEPEST_SIMPLIFIED {
                rounds.remove(far_end);
                let rest = self.sequence(&rounds, budget)?;
                let either = self.union(inner, rest, budget)?;
                return self.star(either, budget).map(Some);
            }
        }
        Ok(None)
    }

    pub(super) fn union(&mut self, left: FormulaId, right: FormulaId, budget: &Budget) -> Outcome<FormulaId> {
        let mut members = self.members(left);
        let others = self.members(right);
        if members.len() + others.len() > WIDEST_SIMPLIFIED || self.depth >= DEEPEST_SIMPLIFIED {
            return self.choice(&[members, others].concat(), budget);
        }
        self.depth += 1;
        for other in others {
            self.add_member(&mut members, other, budget)?;
        }
        self.depth -= 1;
        if members.contains(&Self::EPSILON) {
            for member in &mut members {
                *member = self.star_of_repetition(*member).unwrap_or(*member);
            }
            if members.iter().any(|&member| member != Self::EPSILON && self.is_nullable(member)) {
                members.retain(|&member| member != Self::EPSILON);
            }
        }
        self.choice(&members, budget)
    }

    /// What comes of factoring two members may well be factored with a third.
    fn add_member(&mut self, members: &mut Vec<FormulaId>, mut new: FormulaId, budget: &Budget) -> Outcome<()> {
        let mut next = 0;
        while let Some(&member) = members.get(next) {
            budget.spend(64)?;
            if self.includes(member, new) {
                return Ok(());
            }
            let both = if self.includes(new, member) { Some(new) } else { self.factored(member, new, budget)? };
            if let Some(both) = both {
                members.remove(next);
                new = both;
                next = 0;
            } else {
                next += 1;
            }
        }
        members.push(new);
        Ok(())
    }

    /// The union of two formulas with their common start and end taken out, if that saves letters.
    fn factored(&mut self, one: FormulaId, other: FormulaId, budget: &Budget) -> Outcome<Option<FormulaId>> {
        let [first, second] = [one, other].map(|id| self.factors(id));
        let start = first.iter().zip(&second).take_while(|(a, b)| a == b).count();
        let end = first[start..].iter().rev().zip(second[start..].iter().rev()).take_while(|(a, b)| a == b).count();
        if start + end == 0 {
            return Ok(None);
        }
        let first_middle = self.sequence(&first[start..first.len() - end], budget)?;
        let second_middle = self.sequence(&second[start..second.len() - end], budget)?;
        let middle = self.union(first_middle, second_middle, budget)?;
        let before = self.sequence(&first[..start], budget)?;
        let after = self.sequence(&first[first.len() - end..], budget)?;
        let front = self.concat(before, middle, budget)?;
        let whole = self.concat(front, after, budget)?;
        Ok((self.leaves(whole) < self.leaves(one) + self.leaves(other)).then_some(whole))
    }

    pub(super) fn star(&mut self, id: FormulaId, budget: &Budget) -> Outcome<FormulaId> {
        // Whatever the star repeats anyway is taken apart into the rounds that it is made of.
        let mut pending = vec![id];
        let mut rounds = Vec::new();
        while let Some(next) = pending.pop() {
            budget.spend(16)?;
            match self.formula(self.star_of_repetition(next).unwrap_or(next)) {
                Formula::Star(inner) => pending.push(*inner),
                Formula::Choice(parts) => pending.extend(parts),
                Formula::Sequence(parts) if self.is_nullable(next) => pending.extend(parts),
                Formula::Sequence(_) | Formula::Letter(_) => rounds.push(next),
            }
        }
        if rounds.is_empty() {
            return Ok(Self::EPSILON);
        }
        let inner = self.choice(&rounds, budget)?;
        self.intern(Formula::Star(inner), budget)
    }

    /// Writes a formula out, with each shared part anew. The result has only the letters of `alphabet` that it uses.
    pub(crate) fn to_regex(&self, id: FormulaId, alphabet: &Names<TermId>) -> Regex {
        let mut regex = Regex::default();
        let mut finished: Vec<ExprId> = Vec::new();
        let mut pending = vec![WritingTask::Write(id)];
        while let Some(task) = pending.pop() {
            let expr = match task {
                WritingTask::Write(id) => match self.formula(id) {
                    Formula::Letter(letter) => Expr::Letter(regex.alphabet.intern(alphabet.name(*letter))),
                    _ if id == Self::NOTHING => Expr::Nothing,
                    _ if id == Self::EPSILON => Expr::Epsilon,
                    formula => {
                        pending.extend(tasks(formula).into_iter().rev());
                        continue;
                    }
                },
                WritingTask::Star => Expr::Star(finished.pop().unwrap_or_default()),
                WritingTask::Join(join) => {
                    let right = finished.pop().unwrap_or_default();
                    join(finished.pop().unwrap_or_default(), right)
                }
            };
            finished.push(regex.push(expr));
        }
        regex
    }
}

/// An operator takes the expressions that were finished last.
enum WritingTask {
    Write(FormulaId),
    Star,
    Join(fn(ExprId, ExprId) -> Expr),
}

/// The parts and operators of a formula in postfix order.
fn tasks(formula: &Formula) -> Vec<WritingTask> {
    let joined = |parts: &[FormulaId], join: fn(ExprId, ExprId) -> Expr| {
        let rest = parts[1..].iter().flat_map(|&part| [WritingTask::Write(part), WritingTask::Join(join)]);
        iter::once(WritingTask::Write(parts[0])).chain(rest).collect()
    };
    match formula {
        Formula::Letter(_) => Vec::new(),
        Formula::Sequence(factors) => joined(factors, Expr::Concat),
        Formula::Choice(members) => joined(members, Expr::Union),
        Formula::Star(inner) => vec![WritingTask::Write(*inner), WritingTask::Star],
    }
}
