//! What is known while one clause is resolved. `resolve` reads its conditions, and `terms` its words and numbers.

use super::{roles::NameRoles, tree::SetPhrase};
use crate::{
    engine::{
        set::{Clause, WordVarId},
        symbols::{Name, Names, TermId},
    },
    notation::{
        diagnostic::{Diagnostic, Span},
        notes::Notes,
        problem::SetProblem,
    },
};

pub(super) type Resolved<T> = Result<T, Diagnostic>;

pub(super) fn error(phrase: &SetPhrase, problem: SetProblem) -> Diagnostic {
    Diagnostic::error(phrase.span.clone(), problem)
}

/// A place where a letter is counted in a variable.
pub(super) struct WrittenCount {
    pub(super) letter: TermId,
    pub(super) var: WordVarId,
    pub(super) span: Span,
}

pub(super) struct SetResolver<'a, 'n> {
    pub(super) text: &'a str,
    pub(super) sigma: &'a [Name],
    pub(super) alphabet: &'a mut Names<TermId>,
    pub(super) notes: &'a mut Notes<'n>,
    pub(super) roles: NameRoles,
    /// A domain is empty until something declares it.
    pub(super) clause: Clause,
    pub(super) counts: Vec<WrittenCount>,
    pub(super) comparisons: usize,
}

impl SetResolver<'_, '_> {
    pub(super) fn word_var(&mut self, name: &str) -> WordVarId {
        let var = self.clause.word_vars.intern(name);
        self.clause.domains.resize(self.clause.word_vars.len(), Vec::new());
        var
    }
}
