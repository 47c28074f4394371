//! LR items: rules with a dot, which shows how much of the body is on the stack.

use super::lookahead::AheadSet;
use crate::engine::{grammar::Symbol, symbols::RuleId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LrItem {
    /// `None` is the added rule S′ → S.
    pub(crate) rule: Option<RuleId>,
    pub(crate) dot: usize,
}

/// An item with its lookaheads, which are empty if the method has none.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct LookaheadItem {
    pub(crate) item: LrItem,
    pub(crate) aheads: AheadSet,
}

pub(crate) type Items = Vec<LookaheadItem>;

/// The symbols of an item from its dot on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ItemSuffix<'a> {
    /// `None` if the dot is at the end.
    pub(crate) next: Option<Symbol>,
    /// The symbols after `next`.
    pub(crate) rest: &'a [Symbol],
}
