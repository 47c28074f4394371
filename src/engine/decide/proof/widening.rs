//! What the search of [`super::induction`] asks of a style of induction.

use std::ops::Range;

use super::{certificate::SententialForm, samples::Samples};
use crate::engine::{
    budget::{Budget, Outcome},
    grammar::Symbol,
};

/// Each word of `form` is to be a word of `within`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Goal {
    pub(super) form: SententialForm,
    pub(super) within: SententialForm,
}

/// A guess that a part of a goal's form is included in another form.
pub(super) struct Widening {
    pub(super) part: Range<usize>,
    pub(super) wider: SententialForm,
}

/// What the styles of induction differ in.
pub(super) trait Widener {
    fn widenings(&mut self, goal: &Goal, samples: &mut Samples, budget: &Budget) -> Outcome<Vec<Widening>>;

    /// The places of the nonterminals whose rules may be the cases of a lemma, the most promising first.
    fn places_to_unfold(&self, form: &[Symbol]) -> Vec<usize>;
}
