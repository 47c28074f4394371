//! Aligned plain text.

use crate::{
    engine::budget::{Budget, Limit, Outcome},
    notation,
    report::{
        diagram::marked::MarkedDrawing,
        figure::Figure,
        grid::{Grid, GridRowKind, Shape},
        line::{Line, Mark, Role},
        look::Look,
        printable::Block,
        ruling::{GridLines, Ruler},
        written::TextSink,
    },
};

/// The most characters that one drawn tree may take.
const LARGEST_DRAWING: usize = 2_000_000;
const COLUMN_GAP: &str = "  ";
/// This many characters of a padded table count as one entry against [`Limit::Output`].
const CHARACTERS_PER_ENTRY: usize = 32;
/// The numbers of a list are right-aligned in this many columns.
const NUMBER_WIDTH: usize = 3;

pub(super) fn write<'a>(blocks: Vec<Block<'a>>, look: Look, budget: &Budget, sink: &mut dyn TextSink) -> Outcome<()> {
    let plain = |block: Block<'a>| match block {
        Block::Table(grid) => Block::Table(grid.for_plain_text(look)),
        other => other,
    };
    let mut text = String::new();
    lay_out(&blocks.into_iter().map(plain).collect::<Vec<_>>(), look, usize::MAX, budget, &mut |line| {
        text.clear();
        text.extend(line.fragments.iter().map(|fragment| fragment.text.as_str()));
        text.truncate(text.trim_end_matches(' ').len());
        text.push('\n');
        sink.put(&text);
    })
}

/// Hands over the lines of some blocks, with paragraphs wrapped at `width`.
pub(crate) fn lay_out(
    blocks: &[Block<'_>],
    look: Look,
    width: usize,
    budget: &Budget,
    emit: &mut dyn FnMut(Line),
) -> Outcome<()> {
    let mut previous = None;
    for block in blocks.iter().filter(|block| !matches!(block, Block::Graph(_))) {
        if !is_attached(previous, block) {
            emit(Line::default());
        }
        previous = Some(block);
        match block {
            Block::Title(line) | Block::Heading(line) => {
                emit_all(look.apply(line.clone().toned(Role::Strong)).wrap(width), emit)
            }
            Block::Text(line) => emit_all(look.apply(line.clone()).wrap(width), emit),
            Block::Comment(line) => emit(look.apply(say!("# {}", line))),
            Block::Code(lines) | Block::Definition(lines) | Block::Outline(lines, _) => {
                emit_all(lines.iter().map(|line| look.apply(line.clone())), emit);
            }
            Block::Table(grid) if grid.shape == Shape::List => list(grid, look, budget, emit)?,
            Block::Table(grid) if grid.lines != GridLines::None => ruled_table(grid, look, budget, emit)?,
            Block::Table(grid) => table(grid, look, budget, emit)?,
            Block::Tree(figure) => emit_all(tree(figure), emit),
            Block::Model(model) => {
                let text = notation::write::model(model, look.style());
                emit_all(text.lines().map(Line::verbatim), emit);
            }
            Block::Diagram(drawing) => emit_all(MarkedDrawing::plain(drawing.clone()).rows(), emit),
            Block::Graph(_) => {}
        }
    }
    Ok(())
}

/// Whether `block` follows `previous` without a blank line.
fn is_attached(previous: Option<&Block<'_>>, block: &Block<'_>) -> bool {
    let Some(previous) = previous else { return true };
    match previous {
        Block::Title(_) | Block::Heading(_) | Block::Comment(_) => true,
        Block::Text(_) => matches!(block, Block::Text(_)),
        Block::Code(_)
        | Block::Definition(_)
        | Block::Table(_)
        | Block::Tree(_)
        | Block::Outline(..)
        | Block::Graph(_)
        | Block::Diagram(_)
        | Block::Model(_) => false,
    }
}

fn emit_all(lines: impl IntoIterator<Item = Line>, emit: &mut dyn FnMut(Line)) {
    for line in lines {
        emit(line);
    }
}

pub(super) fn tree(figure: &Figure) -> Vec<Line> {
    if figure.width.saturating_mul(figure.height()) > LARGEST_DRAWING {
        return vec![figure.brackets()];
    }
    (0..figure.height()).map(|row| figure.row(row, 0..figure.width, |_| Mark::None)).collect()
}

fn table(grid: &Grid<'_>, look: Look, budget: &Budget, emit: &mut dyn FnMut(Line)) -> Outcome<()> {
    let widths = column_widths(grid, look, budget)?;
    let row_width: usize = widths.iter().map(|width| width + COLUMN_GAP.len()).sum();
    budget.allow(Limit::Output, row_width.saturating_mul(grid.rows) / CHARACTERS_PER_ENTRY)?;
    let rule = look.apply(Line::join(widths.iter().map(|&width| Line::faint(&"─".repeat(width))), COLUMN_GAP));
    let spaces = " ".repeat(row_width);
    grid.each_row(budget, |kind, cells| {
        let mut line = Line::default();
        let mut owed_spaces = 0;
        for (column, (cell, &width)) in cells.into_iter().zip(&widths).enumerate() {
            let cell = look.apply(cell);
            // Most cells of a large table are empty, and their spaces are added in one go.
            owed_spaces += if column > 0 { COLUMN_GAP.len() } else { 0 };
            if !cell.is_empty() {
                line.add(&spaces[..std::mem::take(&mut owed_spaces)]);
                line.add(&cell);
            }
            owed_spaces += width.saturating_sub(cell.width());
        }
        line.add(&spaces[..owed_spaces]);
        if kind == GridRowKind::Record {
            emit(line);
        } else if grid.shape == Shape::Rising {
            emit(rule.clone());
            emit(line);
        } else {
            emit(line);
            emit(rule.clone());
        }
    })
}

fn ruled_table(grid: &Grid<'_>, look: Look, budget: &Budget, emit: &mut dyn FnMut(Line)) -> Outcome<()> {
    const MARGINS: usize = 2;
    let mut widths = column_widths(grid, look, budget)?;
    for width in &mut widths {
        *width += MARGINS;
    }
    let row_width: usize = widths.iter().map(|width| width + 1).sum();
    budget.allow(Limit::Output, row_width.saturating_mul(2 * grid.rows) / CHARACTERS_PER_ENTRY)?;
    let ruler = Ruler { widths: &widths };
    let mut above = Vec::new();
    let mut word_below = None;
    grid.each_row(budget, |kind, cells| {
        let with_margin = |cell: Line| if cell.is_empty() { cell } else { say!(" {}", look.apply(cell)) };
        let cells: Vec<Line> = cells.into_iter().map(with_margin).collect();
        match kind {
            GridRowKind::Header if grid.shape == Shape::Rising => word_below = Some(ruler.header(&cells)),
            GridRowKind::Header => emit(ruler.header(&cells)),
            GridRowKind::Record => {
                emit(look.apply(ruler.between(&above, &cells)));
                emit(look.apply(ruler.cells(&cells)));
                above = cells;
            }
        }
    })?;
    emit(look.apply(ruler.between(&above, &[])));
    emit_all(word_below, emit);
    Ok(())
}

fn column_widths(grid: &Grid<'_>, look: Look, budget: &Budget) -> Outcome<Vec<usize>> {
    let mut widths = vec![0; grid.columns];
    grid.each_row(budget, |_, cells| {
        for (width, cell) in widths.iter_mut().zip(cells) {
            *width = look.apply(cell).width().max(*width);
        }
    })?;
    Ok(widths)
}

/// Each record is a numbered sentence, with one item of its details a line below it.
fn list(grid: &Grid<'_>, look: Look, budget: &Budget, emit: &mut dyn FnMut(Line)) -> Outcome<()> {
    grid.each_row(budget, |kind, cells| {
        if kind == GridRowKind::Header {
            return;
        }
        let [number, sentence, details @ ..] = &cells[..] else { return };
        let padding = " ".repeat(NUMBER_WIDTH.saturating_sub(number.width()));
        emit(look.apply(say!("{}{}. {}", padding, number, sentence)));
        let items = details.iter().flat_map(|cell| cell.fragments.split(|fragment| fragment.role == Role::Break));
        for fragments in items.filter(|fragments| !fragments.is_empty()) {
            let mut item = Line::from("       ");
            item.fragments.extend_from_slice(fragments);
            emit(look.apply(item));
        }
    })
}
