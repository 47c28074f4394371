//! Takes the definition around the rules or moves out of a text: tuples, `F = {…}`, and headers in words.
//!
//! A definition is made of *clauses* that may stand anywhere in prose, so it is searched for rather than parsed. What
//! is left of the lines goes on to the dialect's own syntax.

mod formulas;
mod headers;
mod part;
mod remarks;
mod scanner;
mod vocabulary;

use std::ops::Range;

use self::scanner::{AtomFate, ClauseScanner};
pub(super) use self::{
    part::{DefinedModel, Definition, Part, PartWording},
    scanner::name_key,
    vocabulary::{PartRole, Phrase},
};
use super::{
    lexer::{Atom, AtomLine, Source, span_of},
    notes::{Abort, Notes},
    reading::Class,
};

/// Takes the clauses of the definition out of `lines`. `is_content` says whether a piece of a line holds a rule or a
/// move. The other pieces between clauses are prose.
pub(super) fn extract(
    source: &Source,
    lines: &mut Vec<AtomLine>,
    subject: DefinedModel,
    is_content: impl Fn(&[Atom]) -> bool,
    notes: &mut Notes,
) -> Result<Definition, Abort> {
    let mut scanner = ClauseScanner::new(source, lines, subject);
    let mut start = 0;
    for line in lines.iter() {
        scan_line(&mut scanner, start..start + line.len(), notes)?;
        start += line.len();
    }
    let mut fates = &scanner.fates[..];
    for line in std::mem::take(lines) {
        let (own, later) = fates.split_at(line.len());
        fates = later;
        if own.iter().all(|&fate| fate == AtomFate::Unread) {
            lines.push(line);
            continue;
        }
        let mut atoms = &line[..];
        for run in own.chunk_by(|one, next| one == next) {
            let (piece, rest) = atoms.split_at(run.len());
            atoms = rest;
            match run[0] {
                AtomFate::Body => lines.push(piece.to_vec()),
                AtomFate::Unread if is_content(piece) => lines.push(piece.to_vec()),
                AtomFate::Unread => notes.skip(span_of(piece)),
                AtomFate::Taken => {}
            }
        }
    }
    // A formula such as `L = {…}` gives the language that the model is for, and is no part of the model.
    for part in &scanner.definition.parts {
        if part.name.as_ref().is_some_and(|name| name.starts_with('L')) {
            notes.skip(part.span.clone());
        }
    }
    for label in &scanner.labels {
        notes.colour(label.clone(), Class::Syntax);
    }
    Ok(scanner.definition)
}

/// Takes in the clause that starts at `at`, if one does, and returns its end. A header or a description counts only
/// where the punctuation lets a new clause start.
fn take_clause(scanner: &mut ClauseScanner<'_>, at: usize, starts_clause: bool) -> Option<usize> {
    let end = scanner.acceptance(at).or_else(|| scanner.formula(at, starts_clause));
    if end.is_some() || !starts_clause {
        return end;
    }
    scanner.header(at).or_else(|| scanner.description(at))
}

fn scan_line(scanner: &mut ClauseScanner<'_>, line: Range<usize>, notes: &mut Notes) -> Result<(), Abort> {
    let is_grammar = scanner.subject == DefinedModel::Grammar;
    let continues_rule = scanner.atoms[line.start].is_bar() || line.start > 0 && scanner.atoms[line.start - 1].is_bar();
    let is_bare_head =
        line.len() == 1 && scanner.atoms.get(line.end).is_some_and(|next| next.is_arrow() || next.is_one_of(":="));
    if is_grammar && (continues_rule || is_bare_head) {
        return Ok(());
    }
    scanner.enter_line(line.clone());
    if scanner.continue_header() {
        return Ok(());
    }
    // A whole automaton may stand on one line, with its final states after the last edge.
    let arrows: Vec<usize> = line.clone().filter(|&at| scanner.atoms[at].is_arrow()).collect();
    let last_of_many_arrows = arrows.last().copied().filter(|_| arrows.len() > 2);
    let mut at = line.start;
    let mut starts_clause = true;
    while at < line.end {
        notes.pass(8)?;
        if scanner.fates[at] != AtomFate::Unread {
            at += 1;
            starts_clause = true;
            continue;
        }
        if let Some(end) = take_clause(scanner, at, starts_clause) {
            scanner.take(at..end);
            continue;
        }
        let atom = scanner.atoms[at];
        if atom.is_arrow() && is_grammar {
            scanner.has_seen_rule = true;
            break;
        }
        scanner.is_after_move |= atom.is_arrow() || atom.is('=') && at > 0 && scanner.atoms[at - 1].is(')');
        if atom.is_one_of(";.") && last_of_many_arrows.is_some_and(|last| last < at) {
            scanner.leave_moves();
        }
        scanner.annotation(at);
        starts_clause = scanner.parts_clauses(at);
        at += 1;
    }
    Ok(())
}
