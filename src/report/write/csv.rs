//! CSV: the tables of a document, one after another, in which no cell is ever a formula.

use crate::{
    engine::budget::{Budget, Outcome},
    report::{document::Block, figure::Figure, grid::Grid, line::Line, look::Look, models},
};

pub(super) fn write(blocks: &[Block<'_>], look: Look, budget: &Budget) -> Outcome<String> {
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
        grids.push(Grid::of(&["text"], lines.map(|line| vec![line.clone()]).collect()));
    }
    let mut tables = Vec::new();
    for grid in grids {
        let mut writer = csv::Writer::from_writer(Vec::new());
        grid.each_row(budget, |_, cells| {
            writer.write_record(cells.into_iter().map(|cell| defused(cell, look))).expect("rows are equally long");
        })?;
        tables.push(String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned());
    }
    Ok(tables.join("\n"))
}

/// Spreadsheets take a leading apostrophe to mean text.
fn defused(cell: Line, look: Look) -> String {
    let text = look.apply(cell).to_string();
    if text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) {
        format!("'{text}")
    } else {
        text
    }
}

fn nodes(figure: &Figure) -> Grid<'_> {
    Grid::records(&["node", "parent", "label"], figure.nodes.len(), |row, column| match column {
        0 => say!("{}", row + 1),
        1 => say!("{}", figure.nodes[row].parent.map(|parent| parent + 1)),
        _ => figure.nodes[row].label.clone(),
    })
}
