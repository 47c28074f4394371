//! A whole LaTeX document that needs only the packages of a base installation.

use std::fmt::Write;

use super::latex_signs::escaped;
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome, Stop},
        model::Model,
        symbols::Id,
    },
    report::{
        figure::Figure,
        grid::{Grid, GridRowKind, Shape},
        line::{Line, Mark, Role},
        look::Look,
        models,
        printable::Block,
        spell::{Speller, WHOLE},
    },
};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amssymb,array,graphicx,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\extrarowheight}{2pt}
% Shrinks what is wider or taller than the page.
\newsavebox{\fitbox}
\newcommand{\fit}[1]{\sbox{\fitbox}{#1}%
  \ifdim\wd\fitbox>\linewidth\sbox{\fitbox}{\resizebox{\linewidth}{!}{\usebox{\fitbox}}}\fi
  \ifdim\dimexpr\ht\fitbox+\dp\fitbox>.9\textheight
    \sbox{\fitbox}{\resizebox*{!}{.9\textheight}{\usebox{\fitbox}}}\fi
  \usebox{\fitbox}}
\begin{document}
";

/// TeX cannot measure more than about 16,000 pt, which is this many characters or rows.
const WIDEST: usize = 2000;
const TALLEST: usize = 1000;

pub(super) fn write(blocks: &[Block<'_>], look: Look, budget: &Budget) -> Outcome<String> {
    let writer = Writer { look: Look { ascii: false, ..look }, budget };
    let mut text = String::from(PREAMBLE);
    for block in blocks {
        text += &match block {
            Block::Heading(line) => format!("\\subsection*{{{}}}", writer.line(line)),
            Block::Text(line) | Block::Comment(line) => writer.line(line),
            Block::Code(lines) => {
                let row = |line| format!("\\mbox{{}}{}", writer.line(line).replace(' ', "~"));
                lines.iter().map(row).collect::<Vec<_>>().join("\\\\\n")
            }
            Block::Table(grid) => writer.table(grid)?,
            Block::Tree(figure) | Block::Outline(_, figure) => writer.tree(figure),
            Block::Model(model) => writer.model(model)?,
            Block::Graph(_) => continue,
        };
        text += "\n\n";
    }
    Ok(text + "\\end{document}\n")
}

struct Writer<'a> {
    look: Look,
    budget: &'a Budget,
}

impl Writer<'_> {
    fn line(&self, line: &Line) -> String {
        let mut text = String::new();
        for fragment in self.look.apply(line.clone()).fragments {
            text += &match (fragment.role, fragment.text.split_once('_')) {
                (Role::Break, _) => "\\newline\n".into(),
                (Role::Var, Some((base, index))) if base.chars().count() == 1 && !index.is_empty() => {
                    let index = index.strip_prefix('{').and_then(|index| index.strip_suffix('}')).unwrap_or(index);
                    format!("\\textit{{{}\\textsubscript{{{}}}}}", escaped(base), escaped(index))
                }
                (Role::Var | Role::State, _) => format!("\\textit{{{}}}", escaped(&fragment.text)),
                (Role::Term, _) => format!("\\textsf{{{}}}", escaped(&fragment.text)),
                _ => escaped(&fragment.text),
            };
        }
        text
    }

    fn table(&self, grid: &Grid<'_>) -> Outcome<String> {
        let mut rows = String::new();
        let mut widths = vec![0; grid.columns];
        grid.each_row(self.budget, |kind, cells| {
            for (width, cell) in widths.iter_mut().zip(&cells) {
                *width = cell.width().max(*width);
            }
            let is_header = kind == GridRowKind::Header;
            if is_header && grid.shape == Shape::Rising {
                rows.push_str("\\hline\n");
            }
            let cells: Vec<String> = cells.iter().map(|cell| self.line(cell)).collect();
            rows.push_str(&cells.join(" & "));
            rows.push_str(" \\\\\n");
            if is_header && grid.shape != Shape::Rising {
                rows.push_str("\\hline\n");
            }
        })?;
        let width: usize = widths.iter().map(|width| width + 3).sum();
        let (plain, paragraph) = ("l".repeat(grid.columns - 1), |share: f64| {
            format!(">{{\\raggedright\\arraybackslash}}p{{{share:.2}\\linewidth}}")
        });
        Ok(match grid.shape {
            Shape::List => long(&format!("r|{}{}", paragraph(0.55), paragraph(0.33).repeat(grid.columns - 2)), &rows),
            _ if grid.rows > 40 && width <= 100 => long(&format!("l|{plain}"), &rows),
            // Rows of prose wrap rather than shrink.
            _ if grid.columns <= 5 && width > 130 => {
                let column =
                    |&own: &usize| if own <= 12 { "l".into() } else { paragraph(0.85 * own as f64 / width as f64) };
                long(&widths.iter().map(column).collect::<String>(), &rows)
            }
            _ if grid.rows > TALLEST / 10 && width <= 200 => {
                format!("{{\\tiny\\setlength{{\\tabcolsep}}{{2pt}}\n{}}}", long(&format!("l|{plain}"), &rows))
            }
            _ if width > WIDEST || grid.rows > TALLEST => return Err(Stop::Limit(Limit::Page, WIDEST)),
            _ => format!("\\fit{{\\begin{{tabular}}{{l|{plain}}}\n{rows}\\end{{tabular}}}}"),
        })
    }

    fn model(&self, model: &Model) -> Outcome<String> {
        let Model::Grammar(grammar) = model else {
            return Ok(format!(
                "{}\n\n{}",
                self.line(&models::reading(model, WHOLE)),
                self.table(&models::table(model))?
            ));
        };
        let (speller, by_head) = (Speller::new(grammar).at_most(WHOLE), grammar.by_head());
        let mut rows = String::new();
        for var in grammar.nonterminals() {
            // A row cannot break across pages, so it gets a few alternatives only.
            for (index, rules) in by_head[var.index()].chunks(12).enumerate() {
                let bodies: Vec<String> = rules.iter().map(|&id| self.line(&speller.body(grammar.rule(id)))).collect();
                let head =
                    if index == 0 { format!("{} & $\\to$", self.line(&speller.var(var))) } else { " & $\\mid$".into() };
                let _ = writeln!(rows, "{head} & {} \\\\", bodies.join(" $\\mid$\n  "));
            }
        }
        Ok(if rows.is_empty() {
            "No rules.".into()
        } else {
            long(r"r@{\ }c@{\ }>{\raggedright\arraybackslash}p{.7\linewidth}", &rows)
        })
    }

    /// In the `picture` environment, so that no package for drawing is needed.
    fn tree(&self, figure: &Figure) -> String {
        if figure.width > WIDEST || figure.height() > TALLEST / 2 || figure.nodes.len() > 300 {
            return self.line(&figure.brackets()).replace(' ', "\n");
        }
        let height = 15 * (figure.height() + 1);
        let point = |node: usize| (6 * figure.nodes[node].centre + 6, height - 30 * figure.nodes[node].depth - 15);
        let mut text = format!("\\fit{{\\begin{{picture}}({},{height})\n", 6 * figure.width + 6);
        for (index, node) in figure.nodes.iter().enumerate() {
            let ((x, y), label) = (point(index), self.line(&node.label));
            let is_marked = node.label.fragments.iter().any(|fragment| fragment.mark != Mark::None);
            let _ = writeln!(
                text,
                "\\put({x},{y}){{\\makebox(0,0){{{}}}}}",
                if is_marked { format!("\\textbf{{{label}}}") } else { label }
            );
            if let Some((from, top)) = node.parent.map(point) {
                let (top, bottom) = (top - 7, y + 7);
                let _ =
                    writeln!(text, "\\qbezier({from},{top})({},{})({x},{bottom})", (from + x) / 2, (top + bottom) / 2);
            }
        }
        text + "\\end{picture}}"
    }
}

fn long(columns: &str, rows: &str) -> String {
    format!("\\begin{{longtable}}[l]{{{columns}}}\n{rows}\\end{{longtable}}")
}
