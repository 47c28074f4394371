//! CSV: the tables of a document, one after another, in which no symbol of the user's can act as a formula.

use crate::{
    engine::budget::{Budget, Outcome},
    report::{figure::Figure, grid::Grid, line::Line, look::Look, models, printable::Block},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Audience {
    Scripts,
    Spreadsheets,
}

/// Excel takes at most 255 UTF-16 units in one string of a formula, and 8,192 in the whole.
const STRING_CHARACTERS: usize = 120;
const FORMULA_BYTES: usize = 8000;

pub(super) fn write(blocks: &[Block<'_>], audience: Audience, look: Look, budget: &Budget) -> Outcome<String> {
    let mut grids: Vec<Grid<'_>> = blocks
        .iter()
        .filter_map(|block| if let Block::Table(grid) = block { Some(grid.clone()) } else { None })
        .collect();
    // Other blocks become tables only where there are none, so that most files hold just one.
    if grids.is_empty() {
        grids.extend(blocks.iter().filter_map(|block| match block {
            Block::Model(model) => Some(models::table(model)),
            Block::Tree(figure) | Block::Outline(_, figure) => Some(nodes(figure)),
            _ => None,
        }));
    }
    if grids.is_empty() {
        let lines = blocks.iter().flat_map(|block| match block {
            Block::Heading(line) | Block::Text(line) | Block::Comment(line) => std::slice::from_ref(line),
            Block::Code(lines) => lines,
            _ => &[],
        });
        grids.push(Grid::from_rows(&["text"], lines.map(|line| vec![line.clone()]).collect()));
    }
    // Without the mark, Excel does not read UTF-8.
    let needs_mark = audience == Audience::Spreadsheets && !grids[0].is_continuation;
    let field = |cell: Line| match audience {
        Audience::Scripts => defused(look.apply(cell).to_string()),
        Audience::Spreadsheets => pinned(&look.apply(cell)),
    };
    let mut tables = Vec::new();
    for grid in grids {
        let mut writer = csv::Writer::from_writer(Vec::new());
        grid.each_row(budget, |_, cells| {
            writer.write_record(cells.into_iter().map(field)).expect("rows are equally long");
        })?;
        tables.push(String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned());
    }
    Ok(String::from(if needs_mark { "\u{feff}" } else { "" }) + &tables.join("\n"))
}

/// Spreadsheets take a leading apostrophe to mean text.
fn defused(text: String) -> String {
    if text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) {
        format!("'{text}")
    } else {
        text
    }
}

/// Spreadsheets turn `001`, `1/2` and `true` into numbers, dates and truth values, even in quotes. A formula that is just
/// a string stays as it is. keller's own numbers and words need none.
fn pinned(cell: &Line) -> String {
    let text = cell.to_string();
    let is_own = !cell.fragments.iter().any(|fragment| fragment.role.is_users());
    if is_own && (text.starts_with(char::is_alphabetic) || text.bytes().all(|byte| byte.is_ascii_digit())) {
        return text;
    }
    let characters: Vec<char> = text.chars().collect();
    let quoted = |part: &[char]| format!("\"{}\"", String::from_iter(part).replace('"', "\"\""));
    let formula = format!("={}", characters.chunks(STRING_CHARACTERS).map(quoted).collect::<Vec<_>>().join("&"));
    if formula.len() <= FORMULA_BYTES { formula } else { format!("'{text}") }
}

fn nodes(figure: &Figure) -> Grid<'_> {
    Grid::records(&["node", "parent", "label"], figure.nodes.len(), |row, column| match column {
        0 => say!("{}", row + 1),
        1 => say!("{}", figure.nodes[row].parent.map(|parent| parent + 1)),
        _ => figure.nodes[row].label.clone(),
    })
}
