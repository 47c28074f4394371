//! Typed ids, and the tables that give them names.

use std::{marker::PhantomData, sync::Arc};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::naming;

pub(crate) type Name = Arc<str>;

/// A word by the names of its terminals, so that it means the same to every model.
pub(crate) type Word = Vec<Name>;

/// A letter of a word as one model sees it: `None` is a symbol outside its alphabet.
pub(crate) type Letter = Option<TermId>;

pub(crate) type OrderedSet<T> = IndexSet<T, FxBuildHasher>;

pub(crate) trait Id: Copy {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

/// Declares index types that cannot be mixed up, each as small as a `u32`.
macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident),* $(,)?) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(u32);

        impl $crate::engine::symbols::Id for $name {
            // The limits keep every table far below 2³² entries.
            fn new(index: usize) -> Self { Self(index as u32) }
            fn index(self) -> usize { self.0 as usize }
        }
    )*};
}

pub(crate) use ids;

ids! {
    /// A nonterminal.
    VarId,
    /// A terminal, which is also an input symbol of an automaton.
    TermId,
    /// A rule, in the order of the user's text.
    RuleId,
    StateId,
    /// A stack symbol.
    StackId,
    /// A move of a PDA, or a transition of a finite automaton.
    MoveId,
    /// A set of items.
    LrState,
    /// A transition of an LR automaton on a nonterminal.
    GotoId,
}

/// Pairs each item of a slice with its typed id.
pub(crate) fn numbered<I: Id, T>(items: &[T]) -> impl DoubleEndedIterator<Item = (I, &T)> {
    items.iter().enumerate().map(|(index, item)| (I::new(index), item))
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Names<I> {
    names: OrderedSet<Name>,
    /// Kept up to date, since each sentence about a large model asks for it.
    has_long_name: bool,
    id: PhantomData<I>,
}

impl<I: Id> Names<I> {
    pub(crate) fn intern(&mut self, name: &str) -> I {
        self.get(name).unwrap_or_else(|| {
            self.has_long_name |= !naming::is_one_letter(name);
            I::new(self.names.insert_full(name.into()).0)
        })
    }

    /// See [`naming::is_one_letter`].
    pub(crate) fn are_single_letters(&self) -> bool {
        !self.has_long_name
    }

    pub(crate) fn get(&self, name: &str) -> Option<I> {
        self.names.get_index_of(name).map(I::new)
    }

    pub(crate) fn name(&self, id: I) -> &Name {
        &self.names[id.index()]
    }

    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    pub(crate) fn ids(&self) -> impl DoubleEndedIterator<Item = I> + Clone + use<I> {
        (0..self.len()).map(I::new)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Name> + Clone {
        self.names.iter()
    }

    pub(crate) fn spell(&self, ids: &[I]) -> Word {
        ids.iter().map(|&id| self.name(id).clone()).collect()
    }

    pub(crate) fn encode(&self, word: &[Name]) -> Vec<Option<I>> {
        // Most letters are one byte, and a long word has the same few again and again.
        let mut known = [None; 128];
        let id = |name: &Name| match *name.as_bytes() {
            [byte] => *known[usize::from(byte)].get_or_insert_with(|| self.get(name)),
            _ => self.get(name),
        };
        word.iter().map(id).collect()
    }

    /// Adds a name that is new to this table, with as many primes as that takes.
    pub(crate) fn fresh(&mut self, wish: &str) -> I {
        let mut name = wish.to_owned();
        while self.get(&name).is_some() || self.get(&naming::folded(&name)).is_some() {
            name = naming::primed(&name);
        }
        self.intern(&name)
    }
}
