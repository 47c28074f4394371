//! GitHub-flavoured Markdown.

use super::text;
use crate::{
    engine::budget::{Budget, Outcome},
    notation,
    report::{
        diagram::marked::MarkedDrawing,
        grid::{Grid, GridRowKind, Shape},
        line::{Line, Role},
        look::Look,
        printable::Block,
        written::TextSink,
    },
};

const SHORTEST_FENCE: usize = 3;

pub(super) fn write(blocks: &[Block<'_>], look: Look, budget: &Budget, sink: &mut dyn TextSink) -> Outcome<()> {
    let has_several_titles = blocks.iter().filter(|block| matches!(block, Block::Title(_))).count() > 1;
    for (index, block) in blocks.iter().filter(|block| !matches!(block, Block::Graph(_))).enumerate() {
        if index > 0 {
            sink.put("\n");
        }
        let text = match block {
            Block::Title(line) if has_several_titles => format!("# {}\n", escaped(line.clone(), look)),
            Block::Title(line) | Block::Heading(line) => format!("## {}\n", escaped(line.clone(), look)),
            Block::Text(line) | Block::Comment(line) => escaped(line.clone(), look) + "\n",
            Block::Code(lines) | Block::Definition(lines) | Block::Outline(lines, _) => {
                fenced(lines.iter().map(|line| look.apply(line.clone()).to_string() + "\n").collect())
            }
            Block::Table(grid) => {
                table(grid, look, budget, sink)?;
                continue;
            }
            Block::Tree(figure) => fenced(text::tree(figure).iter().map(|line| format!("{line}\n")).collect()),
            Block::Model(model) => fenced(notation::write::model(model, look.style())),
            Block::Diagram(drawing) => {
                let rows: Vec<Line> = MarkedDrawing::plain(drawing.clone()).rows().collect();
                fenced(rows.iter().map(|row| row.to_string().trim_end().to_owned() + "\n").collect())
            }
            Block::Graph(_) => continue,
        };
        sink.put(&text);
    }
    Ok(())
}

fn escaped(line: Line, look: Look) -> String {
    let mut text = String::new();
    for fragment in look.apply(line).fragments {
        if fragment.role == Role::Break {
            text.push_str("<br>");
            continue;
        }
        for c in fragment.text.chars() {
            let is_markup = "\\`*_[]<>|&#$~".contains(c);
            // At the start of a line, or after a number there, these signs would begin a list or a heading.
            let starts_block = text.bytes().all(|byte| byte.is_ascii_digit()) && "+-=.)".contains(c);
            let starts_link = fragment.role.is_users() && ":@!".contains(c);
            if is_markup || starts_block || starts_link {
                text.push('\\');
            }
            text.push(c);
        }
    }
    text
}

/// The fence is longer than any run of backticks inside.
fn fenced(text: String) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat((longest_run + 1).max(SHORTEST_FENCE));
    format!("{fence}text\n{text}{fence}\n")
}

fn table(grid: &Grid<'_>, look: Look, budget: &Budget, sink: &mut dyn TextSink) -> Outcome<()> {
    let rule = "|---".repeat(grid.columns) + "|\n";
    let is_rising = grid.shape == Shape::Rising;
    // Markdown has no table without a header on top. So a rising table gets an empty one, and its own is set in bold.
    if is_rising {
        sink.put(&("| ".repeat(grid.columns) + "|\n" + &rule));
    }
    grid.each_row(budget, |kind, cells| {
        let is_header = kind == GridRowKind::Header;
        let mut row = String::new();
        for cell in cells {
            let bold = if is_header && is_rising && !cell.is_empty() { "**" } else { "" };
            row.extend(["| ", bold, &escaped(cell, look), bold, " "]);
        }
        row.push_str("|\n");
        if is_header && !is_rising {
            row.push_str(&rule);
        }
        sink.put(&row);
    })
}
