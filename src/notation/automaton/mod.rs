//! Makes a PDA or a finite automaton of what the front ends for moves and for tables have found.

mod compounds;
mod epsilon;
pub(super) mod header;
mod leftovers;
mod omissions;
mod raw;
mod states;
mod words;

use std::sync::Arc;

use self::{
    header::AutomatonHeader,
    states::States,
    words::{SymbolSplitter, Tape},
};
use super::{
    definition::Definition,
    diagnostic::{Diagnostic, Span},
    directives::Directives,
    lexer::{Field, Source},
    notes::{Abort, Notes},
    problem::{AutomatonProblem, TextProblem},
    reading::Reading,
};
use crate::engine::{
    model::Model,
    pda::{Acceptance, Move, Pda, TopSide},
    regular::{Fa, Transition},
    symbols::{Id, OrderedSet, StackId, StateId},
};

pub(super) use self::{
    compounds::compound_states,
    header::declares_stack,
    leftovers::{Leftover, refuse_moves_in_prose, skip_line},
    raw::{RawAutomaton, RawMove},
};

pub(super) fn assemble(
    source: &Source,
    raw: &RawAutomaton,
    definition: &Definition,
    mut directives: Directives,
    notes: &mut Notes,
) -> Result<Reading, Abort> {
    let header = AutomatonHeader::new(source, definition, raw, notes);
    epsilon::settle(source, raw, &header, &mut directives, notes);
    let mut splitter = SymbolSplitter::new(source, &directives, &header, raw);
    let mut pda = Pda::default();
    let mut states = States::default();

    let start = header.start.as_ref().or(raw.sources.first());
    let start = start.ok_or_else(|| Diagnostic::error(0..0, AutomatonProblem::NoStart))?;
    pda.start = states.intern(source, start, notes);
    // States are listed in the order in which their moves are written.
    for field in header.states.iter().chain(&raw.sources) {
        states.intern(source, field, notes);
    }
    for field in header.alphabet.iter().chain(&header.end_marker) {
        match splitter.whole(field, notes) {
            Some(name) => {
                pda.input.intern(&name);
            }
            // Some books count ε among the letters.
            None if header.is_alphabet_complete => {}
            None => notes.error(field.span.clone(), AutomatonProblem::EpsilonAsSymbol),
        }
    }
    let declared_letters = pda.input.len();
    pda.end_marker = header.end_marker.as_ref().and_then(|field| pda.input.get(&splitter.whole(field, notes)?));
    for name in raw.letters.iter().filter_map(|field| splitter.whole(field, notes)) {
        pda.input.intern(&name);
    }
    pda.top_side = directives.top_side;
    if let Some(field) = &header.stack {
        pda.initial_stack = stack_word(field, &mut splitter, &mut pda, notes)?;
    }

    let mut moves = OrderedSet::default();
    let mut spans = Vec::new();
    for step in &raw.moves {
        let from = states.intern(source, &step.from, notes);
        let read = splitter.word(&step.read, Tape::Input, &mut pda.input, notes)?;
        let pop = stack_word(&step.pop, &mut splitter, &mut pda, notes)?;
        let to = states.intern(source, &step.to, notes);
        let push = stack_word(&step.push, &mut splitter, &mut pda, notes)?;
        if moves.insert(Move::new(from, read, pop, to, push)) {
            spans.push(step.span.clone());
        }
    }
    pda.moves = moves.into_iter().collect();
    if let Some(field) = &header.final_stack {
        pda.final_stack = stack_word(field, &mut splitter, &mut pda, notes)?;
    }
    for field in header.finals.iter().flatten() {
        let known = states.names.len();
        pda.finals.insert(states.intern(source, field, notes));
        if states.names.len() > known {
            notes.warn(field.span.clone(), AutomatonProblem::UnknownFinal(source.name(field).into()));
        }
    }
    let sources: OrderedSet<StateId> = pda.moves.iter().map(|step| step.from).collect();
    for field in &raw.doubtful_targets {
        let target = states.intern(source, field, notes);
        if !sources.contains(&target) && !pda.finals.contains(&target) {
            notes.warn(field.span.clone(), AutomatonProblem::PushAsState(source.name(field).into()));
        }
    }
    pda.states = states.names;
    // An end marker belongs to a PDA, even to one that never uses its stack.
    let is_pda = raw.has_stack || pda.end_marker.is_some();
    let usual = if pda.finals.is_empty() && is_pda { Acceptance::EmptyStack } else { Acceptance::FinalState };
    pda.accept = header.acceptance.unwrap_or(usual);
    omissions::make_good(&mut pda, &spans, &header, raw, notes);
    if !header.alphabet.is_empty() {
        warn_of_undeclared_letters(&pda, &spans, declared_letters, notes);
    }
    warn_of_undeclared_stack_symbols(&pda, &spans, &splitter, &header, notes);
    let model = if is_pda { Model::Pda(Arc::new(pda)) } else { Model::Fa(Arc::new(without_stack(pda))) };
    Ok(Reading { model, spans, spacing: Some(splitter.spacing) })
}

/// The stack symbols of a field, from the top down.
fn stack_word(
    field: &Field,
    splitter: &mut SymbolSplitter<'_>,
    pda: &mut Pda,
    notes: &mut Notes,
) -> Result<Vec<StackId>, Abort> {
    let mut word = splitter.word(field, Tape::Stack, &mut pda.stack_symbols, notes)?;
    if pda.top_side == TopSide::Right {
        word.reverse();
    }
    Ok(word)
}

/// `declared` is the number of declared letters. They come first in `pda.input`, so any later letter is undeclared.
fn warn_of_undeclared_letters(pda: &Pda, spans: &[Span], declared: usize, notes: &mut Notes) {
    // keller's own `alphabet:` may list just the letters that no move reads.
    let mut read_letters = pda.moves.iter().flat_map(|step| &step.read);
    if read_letters.all(|letter| letter.index() >= declared || Some(*letter) == pda.end_marker) {
        return;
    }
    for (step, span) in pda.moves.iter().zip(spans) {
        for &letter in step.read.iter().filter(|letter| letter.index() >= declared) {
            let problem =
                TextProblem::OutsideAlphabet { symbol: pda.input.name(letter).into(), alphabet: "declared alphabet" };
            notes.warn(span.clone(), problem);
        }
    }
}

fn warn_of_undeclared_stack_symbols(
    pda: &Pda,
    spans: &[Span],
    splitter: &SymbolSplitter<'_>,
    header: &AutomatonHeader,
    notes: &mut Notes,
) {
    let names = header.stack_alphabet.iter().filter_map(|field| splitter.whole(field, notes));
    let mut declared: OrderedSet<_> = names.filter_map(|name| pda.stack_symbols.get(&name)).collect();
    if declared.is_empty() {
        return;
    }
    declared.extend(&pda.initial_stack);
    for (step, span) in pda.moves.iter().zip(spans) {
        for &symbol in step.pop.iter().chain(&step.push).filter(|symbol| !declared.contains(*symbol)) {
            let symbol = pda.stack_symbols.name(symbol).into();
            notes.warn(span.clone(), TextProblem::OutsideAlphabet { symbol, alphabet: "declared stack alphabet" });
        }
    }
}

pub(super) fn without_stack(pda: Pda) -> Fa {
    let transitions = pda.moves.into_iter().map(|Move { from, read, to, .. }| Transition { from, read, to }).collect();
    Fa {
        states: pda.states,
        alphabet: pda.input,
        start: pda.start,
        finals: pda.finals,
        transitions,
        positions: pda.positions,
    }
}
