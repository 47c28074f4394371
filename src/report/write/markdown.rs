//! GitHub-flavoured Markdown.

use super::text;
use crate::{
    engine::budget::{Budget, Outcome},
    notation,
    report::{
        grid::{Grid, Shape},
        line::{Line, Role},
        look::Look,
        printable::Block,
    },
};

pub(super) fn write(blocks: &[Block<'_>], look: Look, budget: &Budget) -> Outcome<String> {
    let mut parts = Vec::new();
    for block in blocks {
        parts.push(match block {
            Block::Heading(line) => format!("## {}\n", escaped(line, look)),
            Block::Text(line) | Block::Comment(line) => escaped(line, look) + "\n",
            Block::Code(lines) | Block::Outline(lines, _) => {
                fenced(lines.iter().map(|line| look.apply(line.clone()).to_string() + "\n").collect())
            }
            Block::Table(grid) => table(grid, look, budget)?,
            Block::Tree(figure) => fenced(text::tree(figure).iter().map(|line| format!("{line}\n")).collect()),
            Block::Model(model) => fenced(notation::write::model(model, look.style())),
            Block::Graph(_) => continue,
        });
    }
    Ok(parts.join("\n"))
}

fn escaped(line: &Line, look: Look) -> String {
    let mut text = String::new();
    for fragment in look.apply(line.clone()).fragments {
        if fragment.role == Role::Break {
            text.push_str("<br>");
            continue;
        }
        for c in fragment.text.chars() {
            // At the start of a line, these would begin a list or a heading.
            let starts_block = text.bytes().all(|byte| byte.is_ascii_digit()) && "+-=.)".contains(c);
            let starts_link = fragment.role.is_users() && ":@!".contains(c);
            text.extend(("\\`*_[]<>|&#$~".contains(c) || starts_block || starts_link).then_some('\\'));
            text.push(c);
        }
    }
    text
}

/// The fence is longer than any run of backticks inside.
fn fenced(text: String) -> String {
    let fence = "`".repeat(text.split(|c| c != '`').map(str::len).fold(2, usize::max) + 1);
    format!("{fence}text\n{text}{fence}\n")
}

fn table(grid: &Grid<'_>, look: Look, budget: &Budget) -> Outcome<String> {
    let rule = "|---".repeat(grid.columns) + "|\n";
    // Markdown has no table without a header on top.
    let mut text = if grid.shape == Shape::Rising { "| ".repeat(grid.columns) + "|\n" + &rule } else { String::new() };
    grid.each_row(budget, |is_header, cells| {
        let bold = if is_header && grid.shape == Shape::Rising { "**" } else { "" };
        for cell in cells {
            let bold = if cell.is_empty() { "" } else { bold };
            text.extend(["| ", bold, &escaped(&cell, look), bold, " "]);
        }
        text.extend(["|\n", if is_header && grid.shape != Shape::Rising { &rule } else { "" }]);
    })?;
    Ok(text)
}
