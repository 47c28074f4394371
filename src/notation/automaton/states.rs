//! The states of an automaton, by the fields that name them.

use rustc_hash::FxHashMap;

use crate::{
    engine::symbols::{Names, StateId},
    notation::{
        lexer::{AtomKind, Field, Source},
        notes::Notes,
        problem::AutomatonProblem,
        prose,
        reading::Class,
        runs::match_key,
    },
};

#[derive(Default)]
pub(super) struct States {
    pub(super) names: Names<StateId>,
    /// `q0`, `q₀` and `q_{0}` are one state, unless they are in quotes.
    by_key: FxHashMap<String, StateId>,
    /// The state of each field that has been seen, by the field's start. Many moves may share one field.
    by_place: FxHashMap<usize, StateId>,
}

impl States {
    pub(super) fn intern(&mut self, source: &Source, field: &Field, notes: &mut Notes) -> StateId {
        if !field.is_empty()
            && let Some(&state) = self.by_place.get(&field.span.start)
        {
            return state;
        }
        notes.colour(field.span.clone(), Class::State);
        let name = source.name(field);
        if name.is_empty() {
            notes.error(field.span.clone(), AutomatonProblem::NoState);
        } else if field.atoms.iter().skip(1).any(|atom| atom.spaced) {
            let is_in_words = prose::count_words(source, &field.atoms) > 1;
            let problem = if is_in_words { AutomatonProblem::MoveInWords } else { AutomatonProblem::SeveralStates };
            notes.error(field.span.clone(), problem);
        }
        let is_quoted = matches!(field.atoms[..], [atom] if atom.kind == AtomKind::Quoted && !source.is_typeset(atom));
        let state = match self.names.get(&name) {
            Some(state) => state,
            None if is_quoted => self.names.intern(&name),
            None => *self.by_key.entry(match_key(&name)).or_insert_with(|| self.names.intern(&name)),
        };
        self.by_place.insert(field.span.start, state);
        state
    }
}
