//! Aligned plain text.

use crate::{
    engine::budget::{Budget, Limit, Outcome},
    notation,
    report::{
        figure::Figure,
        grid::{Grid, Shape},
        line::{Line, Mark, Role},
        look::Look,
        printable::Block,
    },
};

/// The most characters that one drawn tree may take.
const LARGEST_DRAWING: usize = 2_000_000;

pub(super) fn write(blocks: &[Block<'_>], look: Look, budget: &Budget) -> Outcome<String> {
    let mut text = String::new();
    lay_out(blocks, look, usize::MAX, budget, &mut |line| text.extend([line.to_string().trim_end_matches(' '), "\n"]))?;
    Ok(text)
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
        let is_attached = matches!(
            (previous, block),
            (None | Some(&Block::Heading(_) | &Block::Comment(_)), _) | (Some(Block::Text(_)), Block::Text(_))
        );
        if !is_attached {
            emit(Line::default());
        }
        previous = Some(block);
        match block {
            Block::Heading(line) => {
                look.apply(line.clone().toned(Role::Strong)).wrap(width).into_iter().for_each(&mut *emit)
            }
            Block::Text(line) => look.apply(line.clone()).wrap(width).into_iter().for_each(&mut *emit),
            Block::Comment(line) => emit(look.apply(say!("# {}", line))),
            Block::Code(lines) | Block::Outline(lines, _) => {
                lines.iter().for_each(|line| emit(look.apply(line.clone())))
            }
            Block::Table(grid) if grid.shape == Shape::List => list(grid, look, budget, emit)?,
            Block::Table(grid) => table(grid, look, budget, emit)?,
            Block::Tree(figure) => tree(figure).into_iter().for_each(&mut *emit),
            Block::Model(model) => {
                notation::write::model(model, look.style()).lines().for_each(|line| emit(Line::verbatim(line)))
            }
            Block::Graph(_) => {}
        }
    }
    Ok(())
}

pub(super) fn tree(figure: &Figure) -> Vec<Line> {
    if figure.width.saturating_mul(figure.height()) > LARGEST_DRAWING {
        return vec![figure.brackets()];
    }
    (0..figure.height()).map(|row| figure.row(row, 0..figure.width, |_| Mark::None)).collect()
}

fn table(grid: &Grid<'_>, look: Look, budget: &Budget, emit: &mut dyn FnMut(Line)) -> Outcome<()> {
    let mut widths = vec![0; grid.columns];
    grid.each_row(budget, |_, cells| {
        widths.iter_mut().zip(cells).for_each(|(width, cell)| *width = look.apply(cell).width().max(*width));
    })?;
    budget.allow(Limit::Output, widths.iter().map(|width| width + 2).sum::<usize>().saturating_mul(grid.rows) / 32)?;
    let rule = look.apply(Line::join(widths.iter().map(|&width| Line::faint(&"─".repeat(width))), "  "));
    grid.each_row(budget, |is_header, cells| {
        let cells = cells.into_iter().zip(&widths).map(|(cell, &width)| look.apply(cell).padded(width));
        match (Line::join(cells, "  "), is_header, grid.shape) {
            (line, false, _) => emit(line),
            (line, true, Shape::Rising) => [rule.clone(), line].into_iter().for_each(&mut *emit),
            (line, true, _) => [line, rule.clone()].into_iter().for_each(&mut *emit),
        }
    })
}

fn list(grid: &Grid<'_>, look: Look, budget: &Budget, emit: &mut dyn FnMut(Line)) -> Outcome<()> {
    grid.each_row(budget, |is_header, cells| {
        if let (false, [number, sentence, details @ ..]) = (is_header, &cells[..]) {
            emit(look.apply(say!("{}{}. {}", " ".repeat(3_usize.saturating_sub(number.width())), number, sentence)));
            let items = details.iter().flat_map(|cell| cell.fragments.split(|fragment| fragment.role == Role::Break));
            items
                .filter(|fragments| !fragments.is_empty())
                .for_each(|fragments| emit(look.apply(say!("       {}", Line { fragments: fragments.to_vec() }))));
        }
    })
}
