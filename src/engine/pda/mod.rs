//! Pushdown automata.

mod chart;
pub(crate) mod determinism;
mod gss;
pub(crate) mod machine;
mod return_filter;
pub(crate) mod run;
mod run_grammar;
pub(crate) mod search;

use std::{collections::BTreeSet, sync::Arc};

use super::{
    positions::Positions,
    symbols::{Id, Letter, MoveId, Name, Names, StackId, StateId, TermId, Word, numbered},
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Acceptance {
    FinalState,
    #[default]
    EmptyStack,
    /// A final state and an empty stack at once.
    Both,
}

impl Acceptance {
    pub(crate) const ALL: [Self; 3] = [Self::FinalState, Self::EmptyStack, Self::Both];

    pub(crate) fn id(self) -> &'static str {
        match self {
            Self::FinalState => "final-state",
            Self::EmptyStack => "empty-stack",
            Self::Both => "both",
        }
    }

    /// Whether a configuration that has read all input accepts.
    pub(crate) fn holds(self, final_state: bool, empty_stack: bool) -> bool {
        match self {
            Self::FinalState => final_state,
            Self::EmptyStack => empty_stack,
            Self::Both => final_state && empty_stack,
        }
    }
}

/// The end of a word of stack symbols at which the top is written. In memory the top always comes first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum TopSide {
    #[default]
    Left,
    Right,
}

/// `read`, `pop` and `push` are words and may be empty. The top of the stack comes first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Move {
    pub(crate) from: StateId,
    pub(crate) read: Vec<TermId>,
    pub(crate) pop: Vec<StackId>,
    pub(crate) to: StateId,
    pub(crate) push: Vec<StackId>,
}

impl Move {
    pub(crate) fn new(
        from: StateId,
        read: impl Into<Vec<TermId>>,
        pop: impl Into<Vec<StackId>>,
        to: StateId,
        push: impl Into<Vec<StackId>>,
    ) -> Self {
        Self { from, read: read.into(), pop: pop.into(), to, push: push.into() }
    }

    pub(crate) fn can_read(&self, unread: &[Letter]) -> bool {
        self.read.len() <= unread.len() && self.read.iter().zip(unread).all(|(&want, &got)| got == Some(want))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Pda {
    pub(crate) states: Names<StateId>,
    pub(crate) input: Names<TermId>,
    pub(crate) stack_symbols: Names<StackId>,
    pub(crate) start: StateId,
    pub(crate) initial_stack: Vec<StackId>,
    pub(crate) finals: BTreeSet<StateId>,
    pub(crate) accept: Acceptance,
    /// What a PDA that accepts by its stack has left on it. Only [`Acceptance::EmptyStack`] can have any symbols here.
    /// Searches and constructions know no such thing, and work on [`Self::emptying_final_stack`].
    pub(crate) final_stack: Vec<StackId>,
    pub(crate) top_side: TopSide,
    /// A letter that is appended to each word.
    pub(crate) end_marker: Option<TermId>,
    /// An end marker that a construction has done away with. Earlier steps still name it, but it is no part of Σ.
    pub(crate) former_marker: Option<TermId>,
    pub(crate) moves: Vec<Move>,
    /// Only an automaton from a JFLAP file has any.
    pub(crate) positions: Arc<Positions>,
}

impl Pda {
    pub(crate) fn get(&self, id: MoveId) -> &Move {
        &self.moves[id.index()]
    }

    pub(crate) fn numbered_moves(&self) -> impl Iterator<Item = (MoveId, &Move)> {
        numbered(&self.moves)
    }

    /// For each state, the moves that leave it.
    pub(crate) fn leaving(&self) -> Vec<Vec<MoveId>> {
        let mut leaving = vec![Vec::new(); self.states.len()];
        for (id, step) in self.numbered_moves() {
            leaving[step.from.index()].push(id);
        }
        leaving
    }

    /// The states in which the PDA may accept.
    pub(crate) fn accepting_states(&self) -> impl Iterator<Item = StateId> {
        self.states.ids().filter(|state| self.accept == Acceptance::EmptyStack || self.finals.contains(state))
    }

    /// For a PDA with a final stack, one that accepts the same words by empty stack. It has a new symbol under its stack,
    /// and after the old moves a new one for each state, which pops the final stack with that symbol.
    pub(crate) fn emptying_final_stack(&self) -> Option<Self> {
        if self.final_stack.is_empty() {
            return None;
        }
        let mut new = Self { final_stack: Vec::new(), ..self.clone() };
        let bottom = new.stack_symbols.fresh("⊥");
        let end = new.states.fresh("e");
        new.initial_stack.push(bottom);
        let whole_stack = [&self.final_stack[..], &[bottom]].concat();
        new.moves.extend(self.states.ids().map(|state| Move::new(state, [], whole_stack.clone(), end, [])));
        Some(new)
    }

    /// Σ, which leaves out the end marker.
    pub(crate) fn alphabet(&self) -> Vec<TermId> {
        self.input.ids().filter(|&letter| ![self.end_marker, self.former_marker].contains(&Some(letter))).collect()
    }

    /// The word, and the end marker if there is one.
    pub(crate) fn spelled_tape(&self, word: &[Name]) -> Word {
        word.iter().cloned().chain(self.end_marker.map(|marker| self.input.name(marker).clone())).collect()
    }

    /// What the read head sees: the word, in which the end marker is a foreign symbol, and then the end marker.
    pub(crate) fn tape(&self, word: &[Name]) -> Vec<Letter> {
        let letters = word.iter().map(|name| self.input.get(name).filter(|&letter| Some(letter) != self.end_marker));
        letters.chain(self.end_marker.map(Some)).collect()
    }
}
