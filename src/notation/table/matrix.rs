//! The usual table of a finite automaton: a row for each state, and a column for each letter.

use rustc_hash::FxHashSet;

use super::{
    cells,
    grid::{self, CellAtoms, CellRuling},
    tree::{MarkedState, Marker},
};
use crate::notation::{
    automaton::{RawAutomaton, RawMove},
    definition::name_key,
    lexer::{Atom, AtomKind, AtomLine, Field, Source, span_of},
    notes::{Abort, Notes},
    problem::AutomatonProblem,
    prose,
};

enum MatrixColumn {
    /// A column of targets, with the letters that share it.
    Letters(Vec<Field>),
    /// A column that says yes or no, such as "Accepting?".
    Flag(Marker),
    /// A column that has no bearing on the language, such as "Meaning".
    Remark(Field),
    /// The empty column between the two bars of a double rule.
    Empty,
}

/// Where a table's parts are.
pub(super) struct Matrix {
    ruling: CellRuling,
    /// The number of cells before the state, which hold only markers.
    marker_cells: usize,
    /// The columns after that of the state.
    columns: Vec<MatrixColumn>,
    /// For each of `columns`, where its heading starts on the screen.
    positions: Vec<usize>,
    pub(super) rows: usize,
}

/// A row of the table, as far as it has the shape of one.
struct MatrixRow<'a> {
    head: MarkedState,
    head_column: usize,
    cells: Vec<CellAtoms<'a>>,
}

/// How many rows are looked at to tell a table from other text.
const SAMPLE: usize = 100;

/// What people write for "yes" in a column such as "Accepting?", in lower case.
const YES: [&str; 14] = ["yes", "y", "ja", "j", "true", "t", "1", "x", "*", "✓", "✔", "✅", "accept", "final"];

fn row<'a>(source: &Source, line: &'a [Atom], ruling: CellRuling, marker_cells: usize) -> Option<MatrixRow<'a>> {
    let mut cells = grid::split(source, line, ruling);
    let head: Vec<Atom> = cells.get(..=marker_cells)?.concat();
    let is_ruled = line.iter().any(|atom| atom.is_bar());
    let is_sentence = !is_ruled
        && cells.len() > 1
        && (prose::count_words(source, line) > cells.len()
            || cells[1].first().is_some_and(|atom| atom.is_one_of(":=")));
    if is_sentence || ruling == CellRuling::Bars && !is_ruled || cells.len() < 2 && prose::count_words(source, line) > 0
    {
        return None;
    }
    let head_column = grid::column(source, &head[head.len().saturating_sub(1)..]);
    Some(MatrixRow { head: cells::head(source, &head)?, head_column, cells: cells.split_off(marker_cells + 1) })
}

/// What stands before the first atom of a line.
fn indentation<'a>(source: &'a Source, line: &[Atom]) -> &'a str {
    let start = line[0].span().start;
    source.raw(source.line_start(start)..start)
}

/// The letters of a heading such as `a`, `0, 1`, `Input a` or `δ(q, a)`.
fn letters(source: &Source, heading: CellAtoms<'_>) -> Option<Vec<Field>> {
    let is_letter = |atom: &Atom| {
        atom.kind == AtomKind::Quoted || source.text(*atom).chars().count() == 1 && !atom.is_one_of("=:,()-")
    };
    let is_list = heading.len() % 2 == 1 && heading.iter().skip(1).step_by(2).all(|atom| atom.is_one_of(",/"));
    if is_list {
        return Some(heading.iter().step_by(2).map(|atom| Field::new(&[*atom])).collect());
    }
    match heading {
        [.., comma, letter, close] if comma.is(',') && close.is(')') => Some(vec![Field::new(&[*letter])]),
        [_, .., equals, letter] | [_, equals, letter] if equals.is_one_of("=:") => Some(vec![Field::new(&[*letter])]),
        _ => {
            let candidates: Vec<&Atom> =
                heading.iter().filter(|atom| is_letter(atom) && source.text(**atom) != "δ").collect();
            let [letter] = candidates[..] else { return None };
            Some(vec![Field::new(&[*letter])])
        }
    }
}

/// Whether a heading is that of the states, as `δ`, `Q \ Σ` and `State` are.
fn is_corner(source: &Source, heading: CellAtoms<'_>) -> bool {
    let is_sign = |&atom: &Atom| matches!(&*source.word(atom), "δ" | "δ'" | "δ′" | "Δ" | "Q") && heading.len() < 4;
    heading.first().is_none_or(is_sign)
        || letters(source, heading).is_none()
        || heading.len() == 1
            && source.word(heading[0]).to_lowercase().starts_with(['s', 'z'])
            && prose::count_words(source, heading) == 1
}

impl Matrix {
    /// The table that `heading` starts, if the lines below it are its rows. Adds the atoms of the rows that it has read
    /// to `examined`.
    pub(super) fn find(
        source: &Source,
        heading: &[Atom],
        below: &[AtomLine],
        ruling: CellRuling,
        examined: &mut usize,
    ) -> Option<Self> {
        let first_cells: Vec<Vec<CellAtoms<'_>>> =
            below.iter().take(2).map(|line| grid::split(source, line, ruling)).collect();
        let is_marker_cell = |cell: &&CellAtoms<'_>| cell.iter().all(|&atom| cells::marker(atom).is_some());
        let marker_cells = first_cells.first()?.iter().take(2).take_while(is_marker_cell).count();
        let marker_cells = if ruling == CellRuling::Bars { marker_cells } else { 0 };
        let mut read_row = |line| {
            *examined += <[Atom]>::len(line);
            row(source, line, ruling, marker_cells)
        };
        let sample: Vec<MatrixRow<'_>> = below.iter().take(SAMPLE).map_while(|line| read_row(line)).collect();

        let mut headings = grid::split(source, heading, ruling);
        let first = sample.first()?;
        let is_indented = |line: &[Atom]| indentation(source, line).contains('\t');
        // The letters may have a title above them. Their row is the one that lacks a first cell.
        let is_title =
            matches!(below, [letters, row, ..] if is_indented(letters) && !is_indented(row)) && !is_indented(heading);
        // Without a heading for the states, a line such as `p, a, q` is a move.
        let is_move = ruling == CellRuling::Commas && !is_corner(source, headings.first()?);
        if is_title && prose::count_words(source, heading) > 0 || is_move {
            return None;
        }
        // Where an empty cell leaves no trace, the first row may be a short one.
        let telling_rows = if ruling == CellRuling::Bars { 1 } else { 3 };
        let widest = sample.iter().take(telling_rows).map(|row| row.cells.len()).max()?;
        let is_beside_states = !matches!(ruling, CellRuling::Bars | CellRuling::Commas)
            && grid::column(source, headings.first()?) > first.head_column + 1;
        let lacks_corner = (headings.len() == widest || is_beside_states) && !is_corner(source, headings.first()?);
        if !lacks_corner {
            // The heading of the states may have several words where spaces part the cells.
            let extra = if ruling == CellRuling::Spaces { headings.len().saturating_sub(widest + 1) } else { 0 };
            let continues_corner = |cell: &&CellAtoms<'_>| {
                prose::count_words(source, cell) > 0 || cell.iter().all(|atom| atom.is_one_of("\\/"))
            };
            let further_words = headings.iter().skip(1).take(extra).take_while(continues_corner).count();
            let corner = marker_cells + 1 + further_words;
            headings = headings.get(corner..)?.to_vec();
        }
        if headings.is_empty() || widest > headings.len() {
            return None;
        }
        // Reading the columns below would reject such headings too, but only after a pass over all rows.
        let may_head_column = |heading: &CellAtoms<'_>| {
            let is_flag = heading.iter().any(|&atom| cells::marker_of_word(&source.word(atom)).is_some());
            heading.is_empty()
                || is_flag
                || letters(source, heading).is_some()
                || prose::count_words(source, heading) > 0
        };
        if !headings.iter().all(may_head_column) || headings.iter().all(|heading| letters(source, heading).is_none()) {
            return None;
        }
        let positions = headings.iter().take(200).map(|heading| grid::column(source, heading)).collect();
        let mut matrix = Self { ruling, marker_cells, columns: Vec::new(), positions, rows: 0 };
        let placed: Vec<Vec<CellAtoms<'_>>> =
            sample.iter().map_while(|row| matrix.place(source, row, headings.len())).collect();
        let mut states: FxHashSet<String> = FxHashSet::default();
        for row in below.iter().map_while(|line| read_row(line)) {
            matrix.rows += 1;
            states.insert(name_key(&source.name(&row.head.state)));
        }

        *examined += placed.len() * headings.len();
        // Under the letters, a target is known if it has a row. Other targets and unreadable cells are unknown.
        let mut known = 0;
        let mut unknown = 0;
        for (index, heading) in headings.iter().enumerate() {
            let cells: Vec<Option<Vec<MarkedState>>> =
                placed.iter().map(|row| cells::targets(source, row[index])).collect();
            let targets = || cells.iter().flatten().flatten();
            let own_known = targets().filter(|target| states.contains(&name_key(&source.name(&target.state)))).count();
            let flag = heading.iter().find_map(|&atom| cells::marker_of_word(&source.word(atom)));
            let is_wordy = prose::count_words(source, heading) > 0;
            let column = if heading.is_empty() && placed.iter().all(|row| row[index].is_empty()) {
                MatrixColumn::Empty
            } else if let Some(marker) = flag {
                MatrixColumn::Flag(marker)
            } else if let Some(letters) = letters(source, heading)
                && (own_known > 0 || !is_wordy)
            {
                known += own_known;
                unknown += targets().count() - own_known + cells.iter().filter(|cell| cell.is_none()).count();
                MatrixColumn::Letters(letters)
            } else if is_wordy && own_known == 0 {
                MatrixColumn::Remark(Field::new(heading))
            } else {
                return None;
            };
            matrix.columns.push(column);
        }
        let is_marked = sample.iter().any(|row| !row.head.markers.is_empty());
        // A heading that has the names of states is the first row of a table without one.
        let is_row = heading
            .iter()
            .any(|&atom| source.word(atom).chars().count() > 1 && states.contains(&name_key(&source.text(atom))));
        let is_plausible =
            known > 0 && known >= unknown || is_marked && known + unknown > 0 && ruling == CellRuling::Bars;
        (is_plausible && !is_row && (matrix.rows > 1 || is_marked || ruling == CellRuling::Bars)).then_some(matrix)
    }

    /// Sorts the cells of a row into `count` columns. Returns `None` if there are too many, or if two fall into one
    /// column.
    fn place<'a>(&self, source: &Source, row: &MatrixRow<'a>, count: usize) -> Option<Vec<CellAtoms<'a>>> {
        if row.cells.len() > count {
            return None;
        }
        let mut placed: Vec<CellAtoms<'a>> = vec![&[]; count];
        if row.cells.len() == count || self.ruling.shows_empty_cells() {
            placed[..row.cells.len()].copy_from_slice(&row.cells);
            return Some(placed);
        }
        for &cell in row.cells.iter().take(200) {
            let column = grid::column(source, cell);
            let nearest = (0..self.positions.len()).min_by_key(|&index| self.positions[index].abs_diff(column))?;
            if !placed[nearest].is_empty() {
                return None;
            }
            placed[nearest] = cell;
        }
        Some(placed)
    }

    /// Reads the automaton from `lines`, which are the rows below the headings.
    pub(super) fn read(&self, source: &Source, lines: &[AtomLine], notes: &mut Notes) -> Result<RawAutomaton, Abort> {
        let mut raw = RawAutomaton::default();
        for column in &self.columns {
            match column {
                MatrixColumn::Letters(letters) => raw.letters.extend_from_slice(letters),
                MatrixColumn::Remark(heading) => {
                    notes.warn(heading.span.clone(), AutomatonProblem::SkippedColumn(source.name(heading).into()))
                }
                MatrixColumn::Flag(_) | MatrixColumn::Empty => {}
            }
        }
        // A marker such as `>` or `*` at the very start of a line has been blanked out as the markup of a quotation or
        // a list, so it is read from the user's own text.
        let bullet = |line: &AtomLine| indentation(source, line).trim();
        let has_bullets_throughout = lines.len() > 1
            && lines
                .iter()
                .all(|line| !bullet(line).is_empty() && bullet(line) == bullet(&lines[0]) && bullet(line) != "*");
        for (index, line) in lines.iter().enumerate() {
            // Short rows under many headings have more cells than the text has characters.
            notes.allow_symbols(index * self.columns.len(), span_of(line))?;
            notes.pass(line.len() + self.columns.len())?;
            let Some(mut row) = row(source, line, self.ruling, self.marker_cells) else { continue };
            if !has_bullets_throughout && !line[0].is_bar() {
                let markers = bullet(line).chars().filter_map(|c| match c {
                    '>' | '-' => Some(Marker::Start),
                    '*' | '+' => Some(Marker::Final),
                    _ => None,
                });
                row.head.markers.extend(markers);
            }
            raw.sources.push(row.head.state.clone());
            mark(&row.head, &mut raw);
            match self.place(source, &row, self.columns.len()) {
                Some(cells) => self.read_cells(source, &row.head.state, &cells, &mut raw, notes)?,
                None => notes.error(span_of(line), AutomatonProblem::RowLength),
            }
        }
        Ok(raw)
    }

    fn read_cells(
        &self,
        source: &Source,
        from: &Field,
        cells: &[CellAtoms<'_>],
        raw: &mut RawAutomaton,
        notes: &mut Notes,
    ) -> Result<(), Abort> {
        for (column, &cell) in self.columns.iter().zip(cells) {
            match column {
                MatrixColumn::Letters(letters) => {
                    let Some(targets) = cells::targets(source, cell) else {
                        notes.error(span_of(cell), AutomatonProblem::BadCell);
                        continue;
                    };
                    let count = letters.len().saturating_mul(targets.len());
                    notes.allow(raw.moves.len() + count, "moves", span_of(cell))?;
                    for target in &targets {
                        mark(target, raw);
                        let to_move = |letter: &Field| {
                            RawMove::transition(from.clone(), letter.clone(), target.state.clone(), span_of(cell))
                        };
                        raw.moves.extend(letters.iter().map(to_move));
                    }
                }
                MatrixColumn::Flag(marker) => {
                    let answer = cell.first().map(|&atom| source.text(atom).to_lowercase()).unwrap_or_default();
                    if YES.contains(&answer.as_str()) {
                        mark(&MarkedState { state: from.clone(), markers: vec![*marker] }, raw);
                    }
                }
                MatrixColumn::Remark(_) => notes.skip(span_of(cell)),
                MatrixColumn::Empty => {}
            }
        }
        Ok(())
    }
}

/// Takes in what the markers of a state say.
pub(super) fn mark(MarkedState { state, markers }: &MarkedState, raw: &mut RawAutomaton) {
    if markers.iter().any(|marker| matches!(marker, Marker::Start | Marker::Both)) {
        raw.starts.push(state.clone());
    }
    if markers.iter().any(|marker| matches!(marker, Marker::Final | Marker::Both)) {
        raw.finals.push(state.clone());
    }
}
