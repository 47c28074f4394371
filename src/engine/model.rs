//! Anything that describes a language.

use std::sync::Arc;

use super::{
    grammar::Grammar,
    pda::{Acceptance, Pda},
    positions::Positions,
    regular::{Fa, Regex},
    set::LanguageSet,
    symbols::Name,
};

#[derive(Clone, Debug)]
pub(crate) enum Model {
    Grammar(Arc<Grammar>),
    Pda(Arc<Pda>),
    Fa(Arc<Fa>),
    Regex(Arc<Regex>),
    Set(Arc<LanguageSet>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ModelKind {
    Grammar,
    Pda,
    Fa,
    Regex,
    Set,
}

impl Model {
    pub(crate) fn kind(&self) -> ModelKind {
        match self {
            Self::Grammar(_) => ModelKind::Grammar,
            Self::Pda(_) => ModelKind::Pda,
            Self::Fa(_) => ModelKind::Fa,
            Self::Regex(_) => ModelKind::Regex,
            Self::Set(_) => ModelKind::Set,
        }
    }

    /// Σ, in order of first appearance. An end marker is not part of it.
    pub(crate) fn alphabet(&self) -> Vec<Name> {
        match self {
            Self::Grammar(grammar) => grammar.terminals.spell(&grammar.alphabet()),
            Self::Pda(pda) => pda.input.spell(&pda.alphabet()),
            Self::Fa(fa) => fa.alphabet.iter().cloned().collect(),
            Self::Regex(regex) => regex.alphabet.iter().cloned().collect(),
            Self::Set(set) => set.alphabet.spell(&set.letters()),
        }
    }

    /// The same model with another acceptance mode, if it is a PDA. This converts nothing.
    pub(crate) fn accepting_by(self, mode: Option<Acceptance>) -> Self {
        match (self, mode) {
            (Self::Pda(pda), Some(accept)) => {
                Self::Pda(Arc::new(Pda { accept, final_stack: Vec::new(), ..Arc::unwrap_or_clone(pda) }))
            }
            (model, _) => model,
        }
    }

    pub(crate) fn positions(&self) -> Option<&Arc<Positions>> {
        match self {
            Self::Pda(pda) => Some(&pda.positions),
            Self::Fa(fa) => Some(&fa.positions),
            Self::Grammar(_) | Self::Regex(_) | Self::Set(_) => None,
        }
    }

    /// The same model with its states in other positions, if it is an automaton.
    pub(crate) fn placed_at(self, positions: Option<Arc<Positions>>) -> Self {
        match (self, positions) {
            (Self::Pda(pda), Some(positions)) => Self::Pda(Arc::new(Pda { positions, ..Arc::unwrap_or_clone(pda) })),
            (Self::Fa(fa), Some(positions)) => Self::Fa(Arc::new(Fa { positions, ..Arc::unwrap_or_clone(fa) })),
            (model, _) => model,
        }
    }

    pub(crate) fn as_grammar(&self) -> Option<&Arc<Grammar>> {
        if let Self::Grammar(grammar) = self { Some(grammar) } else { None }
    }

    pub(crate) fn as_set(&self) -> Option<&Arc<LanguageSet>> {
        if let Self::Set(set) = self { Some(set) } else { None }
    }

    /// Whether the model's form alone shows that its language is regular.
    pub(crate) fn is_regular(&self) -> bool {
        match self {
            Self::Grammar(grammar) => grammar.violation(super::grammar::Form::RightLinear).is_none(),
            Self::Pda(_) | Self::Set(_) => false,
            Self::Fa(_) | Self::Regex(_) => true,
        }
    }
}

macro_rules! into_model {
    ($($kind:ident),*) => {$(
        impl From<Arc<$kind>> for Model {
            fn from(model: Arc<$kind>) -> Self { Self::$kind(model) }
        }

        impl From<&Arc<$kind>> for Model {
            fn from(model: &Arc<$kind>) -> Self { Self::$kind(model.clone()) }
        }
    )*};
}

into_model!(Grammar, Pda, Fa, Regex);
