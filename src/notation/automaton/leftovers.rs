//! The lines of an automaton that are neither moves nor parts of its definition.

use rustc_hash::FxHashSet;

use super::raw::RawAutomaton;
use crate::notation::{
    definition::name_key,
    diagnostic::{Diagnostic, Fix},
    lexer::{Atom, AtomLine, Source, span_of},
    notes::Notes,
    problem::AutomatonProblem,
    prose,
};

/// What the caller can tell about a line in which no move was found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::notation) enum Leftover {
    /// The line stands above the moves, or only speaks of them.
    Prose,
    /// The moves have begun, so a line without words is a move that is not finished.
    PerhapsMove,
}

/// Skips a line of prose with a warning. An unknown setting or an unfinished move is an error instead.
pub(in crate::notation) fn skip_line(source: &Source, line: &[Atom], leftover: Leftover, notes: &mut Notes) {
    let span = span_of(line);
    let is_filler = |&atom: &Atom| {
        atom.is_closer() || atom.is_bar() || atom.is_one_of(":{}-") || prose::is_conjunction(source, atom)
    };
    if line.iter().all(is_filler) {
        return notes.skip(span);
    }
    let comment = Fix::commenting_from(span.start);
    let is_setting = match line {
        [name, colon, value @ ..] if colon.is(':') && !value.is_empty() => {
            source.word(*name).starts_with(char::is_lowercase)
                && prose::is_word(&source.word(*name))
                && value.len() < 12
                && prose::count_words(source, value) < 2
        }
        _ => false,
    };
    let words = prose::count_words(source, line);
    let starts_as_move = line.get(1).is_some_and(|second| second.is(',')) && words < 3;
    let is_computation = line.iter().any(|atom| atom.is('⊢'));
    if is_setting {
        notes.report(Diagnostic::error(line[0].span(), AutomatonProblem::UnknownSetting).fixed_by(comment));
    } else if leftover == Leftover::Prose || is_computation || words > 0 && !starts_as_move {
        notes.skip(span.clone());
        notes.warn_with_fix(span.clone(), AutomatonProblem::SkippedProse(source.slice(span).into()), comment);
    } else {
        notes.report(Diagnostic::error(span, AutomatonProblem::NoArrow).fixed_by(comment));
    }
}

/// Prose may explain the moves. But a sentence that leads to a state which no move has describes a further move, and
/// skipping it would lose that move.
pub(in crate::notation) fn refuse_moves_in_prose(
    source: &Source,
    prose: &[AtomLine],
    raw: &RawAutomaton,
    notes: &mut Notes,
) {
    if prose.is_empty() {
        return;
    }
    let fields = raw.sources.iter().chain(raw.moves.iter().map(|step| &step.to));
    let states: FxHashSet<String> = fields.map(|state| name_key(&source.name(state))).collect();
    let leads_to_new_state = |pair: &[Atom]| {
        let name = name_key(&source.word(pair[1]));
        let is_numbered = name.strip_prefix(['q', 'z']).is_some_and(|index| index.parse::<u32>().is_ok());
        matches!(&*source.word(pair[0]), "to" | "nach" | "zu") && is_numbered && !states.contains(&name)
    };
    for line in prose.iter().filter(|line| line.windows(2).any(leads_to_new_state)) {
        let error = Diagnostic::error(span_of(line), AutomatonProblem::MoveInWords);
        notes.report(error.fixed_by(Fix::commenting_from(line[0].span().start)));
    }
}
