//! CSV: the tables of a result, one after another, in which no symbol of the user's can act as a formula.

use crate::{
    engine::budget::{Budget, Outcome},
    report::{
        diagram::StateDiagram, figure::Figure, grid::Grid, line::Line, look::Look, model_table, printable::Block,
        written::TextSink,
    },
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Audience {
    Scripts,
    Spreadsheets,
}

/// Excel takes at most 255 UTF-16 units in one string of a formula, and 8,192 in the whole.
const STRING_CHARACTERS: usize = 120;
const FORMULA_BYTES: usize = 8000;

/// Each record has a writer of its own, so its buffer is kept small.
const RECORD_BUFFER: usize = 256;

/// Excel does not read a file as UTF-8 unless it starts with this mark.
const BYTE_ORDER_MARK: &str = "\u{feff}";

pub(super) fn write(
    blocks: &[Block<'_>],
    audience: Audience,
    look: Look,
    budget: &Budget,
    sink: &mut dyn TextSink,
) -> Outcome<()> {
    let grids = as_grids(blocks);
    if audience == Audience::Spreadsheets && !grids[0].is_continuation {
        sink.put(BYTE_ORDER_MARK);
    }
    let field = |cell: Line| match audience {
        Audience::Scripts => defused(look.apply(cell).to_string()),
        Audience::Spreadsheets => pinned(&look.apply(cell)),
    };
    let mut record = Vec::new();
    for (index, grid) in grids.iter().enumerate() {
        if index > 0 {
            sink.put("\n");
        }
        grid.each_row(budget, |_, cells| {
            record.clear();
            let mut writer = csv::WriterBuilder::new().buffer_capacity(RECORD_BUFFER).from_writer(&mut record);
            writer.write_record(cells.into_iter().map(field)).expect("a record can be written to memory");
            drop(writer);
            sink.put(&String::from_utf8_lossy(&record));
        })?;
    }
    Ok(())
}

/// The tables among the blocks, or else the models, trees and diagrams, or else the text; so there is always at least
/// one grid. Other blocks become tables only where there are none, so that most files hold just one.
fn as_grids<'a>(blocks: &'a [Block<'_>]) -> Vec<Grid<'a>> {
    let mut grids: Vec<Grid<'a>> = Vec::new();
    for block in blocks {
        if let Block::Table(grid) = block
            && !grid.is_illustration
        {
            grids.push(grid.clone());
        }
    }
    // A definition comes last, so that the file starts with the headings of its table.
    for block in blocks {
        if let Block::Definition(lines) = block {
            grids.push(Grid::new(lines.len(), 1, |row, _| lines[row].clone()));
        }
    }
    if grids.is_empty() {
        grids.extend(blocks.iter().filter_map(model_or_tree_grid));
    }
    if grids.is_empty() {
        let rows = blocks.iter().flat_map(text_lines).map(|line| vec![line.clone()]).collect();
        grids.push(Grid::from_rows(&["text"], rows));
    }
    grids
}

fn model_or_tree_grid<'a>(block: &'a Block<'_>) -> Option<Grid<'a>> {
    match block {
        Block::Model(model) => Some(model_table::table(model)),
        Block::Tree(figure) | Block::Outline(_, figure) => Some(nodes(figure)),
        Block::Diagram(drawing) => Some(edges(&drawing.diagram)),
        Block::Title(_)
        | Block::Heading(_)
        | Block::Text(_)
        | Block::Comment(_)
        | Block::Code(_)
        | Block::Definition(_)
        | Block::Table(_)
        | Block::Graph(_) => None,
    }
}

fn text_lines<'a>(block: &'a Block<'_>) -> &'a [Line] {
    match block {
        Block::Title(line) | Block::Heading(line) | Block::Text(line) | Block::Comment(line) => {
            std::slice::from_ref(line)
        }
        Block::Code(lines) | Block::Definition(lines) => lines,
        Block::Table(_)
        | Block::Tree(_)
        | Block::Outline(..)
        | Block::Graph(_)
        | Block::Diagram(_)
        | Block::Model(_) => &[],
    }
}

/// Puts an apostrophe before what could start a formula. Spreadsheets take a leading apostrophe to mean text.
fn defused(text: String) -> String {
    if text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) {
        format!("'{text}")
    } else {
        text
    }
}

/// Writes a cell as a formula that is just a string, which a spreadsheet shows as it is. Otherwise `001`, `1/2` and
/// `true` would become a number, a date and a truth value, even in quotes. keller's own numbers and words need no
/// formula.
fn pinned(cell: &Line) -> String {
    let text = cell.to_string();
    let is_own = !cell.fragments.iter().any(|fragment| fragment.role.is_users());
    if is_own && (text.starts_with(char::is_alphabetic) || text.bytes().all(|byte| byte.is_ascii_digit())) {
        return text;
    }
    let characters: Vec<char> = text.chars().collect();
    let quoted = |part: &[char]| format!("\"{}\"", String::from_iter(part).replace('"', "\"\""));
    let strings: Vec<String> = characters.chunks(STRING_CHARACTERS).map(quoted).collect();
    let formula = format!("={}", strings.join("&"));
    if formula.len() <= FORMULA_BYTES { formula } else { format!("'{text}") }
}

fn nodes(figure: &Figure) -> Grid<'_> {
    Grid::records(&["node", "parent", "label"], figure.nodes.len(), |row, column| match column {
        0 => say!("{}", row + 1),
        1 => say!("{}", figure.nodes[row].parent.map(|parent| parent + 1)),
        _ => figure.nodes[row].label.clone(),
    })
}

fn edges(diagram: &StateDiagram) -> Grid<'_> {
    Grid::records(&["from", "label", "to"], diagram.edges.len(), |row, column| {
        let edge = &diagram.edges[row];
        match column {
            0 => diagram.states[edge.from].lines[0].clone(),
            1 => edge.label.clone(),
            _ => diagram.states[edge.to].lines[0].clone(),
        }
    })
}
