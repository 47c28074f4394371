//! Where the states of an automaton stand in a JFLAP file. This has no bearing on the language.

use rustc_hash::FxHashMap;

use super::symbols::Name;

/// In JFLAP's pixels. Both numbers are finite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Coordinates {
    pub(crate) x: f64,
    pub(crate) y: f64,
}

impl Eq for Coordinates {}

/// States go by their names, so that the positions outlast an edit or a construction that keeps some of them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Positions {
    pub(crate) states: FxHashMap<Name, Coordinates>,
    /// The control point of the arrow from one state to another, if that is bent.
    pub(crate) bends: FxHashMap<[Name; 2], Coordinates>,
}
