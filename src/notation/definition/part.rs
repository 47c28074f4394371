//! A definition as it is written. What a part is for often shows only in how the rules or moves use it.

use super::vocabulary::PartRole;
use crate::{
    engine::pda::Acceptance,
    notation::{diagnostic::Span, lexer::Field},
};

/// What the text around a model is about. A grammar's right sides can hold anything, so less is looked for in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::notation) enum DefinedModel {
    Grammar,
    Automaton,
}

/// How plainly a part is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::notation) enum PartWording {
    /// The part is written in keller's own way, such as `final: q1`.
    Setting,
    /// The wording leaves no doubt, as in `Final states: q1` or `F = {q1}`.
    Formal,
    /// Prose could have the wording by chance, as with `final q1`. The part counts only if the model has its members.
    Loose,
    /// The part is a remark on its member, such as `q1 is accepting`. It counts only if nothing else gives that part.
    Described,
}

#[derive(Clone, Debug)]
pub(in crate::notation) struct Part {
    /// The role is known only if the text gives it in words.
    pub(in crate::notation) role: Option<PartRole>,
    /// The `F` of `F = {q1}`, as [`super::name_key`] spells it.
    pub(in crate::notation) name: Option<String>,
    pub(in crate::notation) members: Vec<Field>,
    /// Whether the part's value is in braces, or is `∅`.
    pub(in crate::notation) is_set: bool,
    pub(in crate::notation) wording: PartWording,
    pub(in crate::notation) span: Span,
}

#[derive(Debug, Default)]
pub(in crate::notation) struct Definition {
    /// All parts but those of the tuple, in the order of the text.
    pub(in crate::notation) parts: Vec<Part>,
    /// The parts of the tuple that fits the subject best, the first of equals. A part that is only a name may refer to
    /// one of `parts`.
    pub(in crate::notation) tuple: Vec<Part>,
    /// The mode of acceptance, if the text gives it in words such as "by empty stack".
    pub(in crate::notation) acceptance: Option<Acceptance>,
    /// Whether the rules or moves stand in braces.
    pub(in crate::notation) has_body_in_braces: bool,
}

impl Definition {
    pub(in crate::notation) fn is_empty(&self) -> bool {
        self.parts.is_empty() && self.tuple.is_empty()
    }

    /// The part that gives a value to a name.
    pub(in crate::notation) fn named(&self, name: &str) -> Option<&Part> {
        self.parts.iter().find(|part| part.name.as_deref() == Some(name))
    }
}
