//! The choices in how a model is written as text.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Style {
    pub(crate) epsilon: char,
    /// Spells ε, primes and subscripts in ASCII. The user's other symbols stay as they are.
    pub(crate) ascii: bool,
}
