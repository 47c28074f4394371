//! A table with a row for each move, whose headings say which part of the move a column has.

use super::{
    cells,
    grid::{self, CellAtoms, CellRuling},
    matrix,
};
use crate::notation::{
    automaton::RawAutomaton,
    diagnostic::Diagnostic,
    lexer::{Atom, AtomLine, Field, Source, span_of},
    moves::{
        self,
        tree::{Statement, StatementShape, Targets},
    },
    notes::{Abort, Notes},
    problem::AutomatonProblem,
    prose,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ListingColumn {
    From,
    Read,
    Pop,
    /// The next state, or in a PDA without a `Push` column the pair of it and the push.
    To,
    Push,
    /// `a, X → Y`.
    Label,
    Other,
}

pub(super) struct MoveListing {
    ruling: CellRuling,
    columns: Vec<ListingColumn>,
    pub(super) rows: usize,
}

fn column(source: &Source, heading: CellAtoms<'_>) -> ListingColumn {
    let words: Vec<String> = heading.iter().map(|&atom| source.word(atom).to_lowercase()).collect();
    let has = |stems: &[&str]| words.iter().any(|word| stems.iter().any(|stem| word.contains(stem)));
    let is = |wanted: &[&str]| words.first().is_some_and(|word| wanted.contains(&&word[..]));
    let is_new =
        has(&["next", "new", "neu", "folge", "ziel", "target", "destination", "result"]) || is(&["to", "nach", "goto"]);
    let is_of_stack = has(&["stack", "keller", "stapel"]);
    let is_of_state = has(&["state", "zustand"]);
    // `Next state for input 0` heads the column of one letter.
    if heading.iter().any(|&atom| source.word(atom).len() == 1)
        && has(&["input", "eingabe"])
        && (is_of_state || heading.len() == 2)
    {
        ListingColumn::Other
    } else if is_new && (is_of_state || !is_of_stack && !has(&["top"])) || is(&["move", "moves", "δ"]) {
        ListingColumn::To
    } else if has(&["push", "replace", "write", "schreib"])
        || (is_of_stack || has(&["top"])) && (is_new || has(&["action", "operation", "aktion", "after"]))
    {
        ListingColumn::Push
    } else if has(&["pop", "top", "oberst"]) || is_of_stack {
        ListingColumn::Pop
    } else if is_of_state || is(&["from", "von", "source", "current"]) && !has(&["input", "symbol"]) {
        ListingColumn::From
    } else if has(&["input", "read", "symbol", "eingabe", "zeichen", "letter", "lese"]) || is(&["on"]) {
        ListingColumn::Read
    } else if has(&["label"]) {
        ListingColumn::Label
    } else {
        ListingColumn::Other
    }
}

/// The word that a move reads, pops or pushes. An empty cell has no place of its own, so its word stands at `row_end`.
fn word_in_cell(source: &Source, cell: CellAtoms<'_>, row_end: usize) -> Result<Field, Diagnostic> {
    let is_in_words = cell.iter().any(|&atom| prose::is_explanation(&source.word(atom)))
        || cell.len() > 1 && prose::count_words(source, cell) > 0;
    if is_in_words {
        let problem = AutomatonProblem::StackInWords(source.slice(span_of(cell)).into());
        return Err(Diagnostic::error(span_of(cell), problem));
    }
    Ok(match cell {
        [] => Field::empty_at(row_end),
        [dash] if dash.is_one_of("–—") => Field::empty_at(dash.span().end),
        _ => Field::new(cell),
    })
}

impl MoveListing {
    pub(super) fn find(source: &Source, heading: &[Atom], below: &[AtomLine], ruling: CellRuling) -> Option<Self> {
        let mut columns: Vec<ListingColumn> =
            grid::split(source, heading, ruling).iter().take(16).map(|cell| column(source, cell)).collect();
        // A column "Move" before that of the state only numbers the moves.
        let from = columns.iter().position(|&column| column == ListingColumn::From)?;
        for column in columns[..from].iter_mut().filter(|column| **column == ListingColumn::To) {
            *column = ListingColumn::Other;
        }
        // Of two columns that are both headed "Stack", the second has what is pushed.
        for at in 0..columns.len() {
            if columns[..at].contains(&columns[at]) {
                columns[at] = if columns[at] == ListingColumn::Pop && !columns.contains(&ListingColumn::Push) {
                    ListingColumn::Push
                } else {
                    ListingColumn::Other
                };
            }
        }
        let has = |column: ListingColumn| columns.contains(&column);
        if !(has(ListingColumn::To) && (has(ListingColumn::Read) || has(ListingColumn::Label))) {
            return None;
        }
        // A sentence can have all these words too.
        let others = columns.iter().filter(|&&column| column == ListingColumn::Other).count();
        if ruling == CellRuling::Spaces && others > 1 || heading.last()?.is('.') {
            return None;
        }
        let is_row = |line: &&AtomLine| {
            let is_ruled = line.iter().any(|atom| atom.is_bar());
            if ruling == CellRuling::Bars {
                is_ruled
            } else {
                grid::split(source, line, ruling).len() + 1 >= columns.len()
            }
        };
        let rows = below.iter().take_while(is_row).count();
        (rows > 0).then_some(Self { ruling, columns, rows })
    }

    /// Reads the automaton from `lines`, which are the rows below the headings.
    pub(super) fn read(&self, source: &Source, lines: &[AtomLine], notes: &mut Notes) -> Result<RawAutomaton, Abort> {
        let mut statements = Vec::new();
        let mut marks = RawAutomaton::default();
        let mut from = None;
        for line in lines {
            notes.pass(line.len())?;
            match self.statement(source, line, &mut from, &mut marks, notes) {
                Ok(statement) => statements.push(statement),
                Err(error) => notes.report(error),
            }
        }
        let raw = moves::spell_out(source, &statements, self.columns.contains(&ListingColumn::Pop), notes)?;
        Ok(RawAutomaton { starts: marks.starts, finals: marks.finals, ..raw })
    }

    /// Reads one row. `from` is the state of the row above, which an empty cell repeats.
    fn statement(
        &self,
        source: &Source,
        line: &[Atom],
        from: &mut Option<Field>,
        marks: &mut RawAutomaton,
        notes: &mut Notes,
    ) -> Result<Statement, Diagnostic> {
        let cells = grid::split(source, line, self.ruling);
        let span = span_of(line);
        let is_needed = |column: &ListingColumn| *column != ListingColumn::Other;
        let needed = self.columns.iter().rposition(is_needed).map_or(0, |last| last + 1);
        if cells.len() < needed || cells.len() > self.columns.len() && needed == self.columns.len() {
            return Err(Diagnostic::error(span, AutomatonProblem::RowLength));
        }
        for (column, cell) in self.columns.iter().zip(&cells) {
            if !is_needed(column) && !cell.is_empty() {
                notes.skip(span_of(cell));
            }
        }
        let cell =
            |wanted: ListingColumn| self.columns.iter().position(|&column| column == wanted).map(|index| cells[index]);
        let mut state = |cell: CellAtoms<'_>| {
            let head = cells::head(source, cell)
                .ok_or_else(|| Diagnostic::error(span_of(cell), AutomatonProblem::SeveralStates))?;
            matrix::mark(&head, marks);
            Ok::<Field, Diagnostic>(head.state)
        };
        if let Some(own) = cell(ListingColumn::From).filter(|own| !own.is_empty()) {
            *from = Some(state(own)?);
        }
        let from = from.clone().ok_or_else(|| Diagnostic::error(span.clone(), AutomatonProblem::NoState))?;
        let word = |cell: CellAtoms<'_>| word_in_cell(source, cell, span.end);
        let to = cell(ListingColumn::To).unwrap_or_default();
        let targets = match cell(ListingColumn::Push) {
            Some(push) => Targets { tuples: vec![vec![vec![state(to)?], vec![word(push)?]]], is_set: false },
            None if matches!(to, [nothing] if nothing.is_one_of("∅-–—")) => Targets::default(),
            None if to.iter().any(|&atom| cells::marker(atom).is_some()) && cell(ListingColumn::Pop).is_none() => {
                Targets { tuples: vec![vec![vec![state(to)?]]], is_set: false }
            }
            None => Targets { is_set: true, ..moves::targets(source, to, notes)? },
        };
        let Some(read) = cell(ListingColumn::Read) else {
            let labels = moves::labels(source, cell(ListingColumn::Label).unwrap_or_default(), notes)?;
            return Ok(Statement { shape: StatementShape::Edge { from, labels, targets }, span });
        };
        let letters = if read.len() > 2 { read.split(|atom| atom.is_one_of(",/")).collect() } else { vec![read] };
        let mut tuple = vec![vec![from], letters.into_iter().map(word).collect::<Result<_, _>>()?];
        if let Some(pop) = cell(ListingColumn::Pop) {
            tuple.push(vec![word(pop)?]);
        }
        Ok(Statement { shape: StatementShape::Mapping { sources: vec![tuple], targets }, span })
    }
}
