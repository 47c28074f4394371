//! A whole LaTeX document that needs only the packages of a base installation, and TikZ if it has a state diagram.

use std::{
    fmt::{self, Write},
    sync::Arc,
};

use super::{latex_signs::escaped, tikz};
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome, Stop},
        grammar::Grammar,
        layout::geometry::Dimensions,
        model::Model,
        symbols::Id,
    },
    report::{
        diagram::drawing::Drawing,
        figure::Figure,
        grid::{Grid, GridRowKind, Shape},
        line::{Line, Role},
        look::Look,
        model_table, models,
        printable::Block,
        spell::{self, Speller, WHOLE},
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
";

/// TeX cannot measure more than about 16,000 pt, which is this many characters or rows.
const WIDEST: usize = 2000;
const TALLEST: usize = 1000;

// The sizes by which a table's layout is chosen. Widths are in characters.
const COLUMN_MARGIN: usize = 3;
const PAGE_ROWS: usize = 40;
const PAGE_WIDTH: usize = 100;
/// A table of more rows than this is set in tiny type rather than shrunk, if its width allows that.
const MOST_SHRUNK_ROWS: usize = 100;
const TINY_PAGE_WIDTH: usize = 200;
/// A table of at most so many columns that is wider than [`PROSE_WIDTH`] is taken to hold prose.
const PROSE_COLUMNS: usize = 5;
const PROSE_WIDTH: usize = 130;
const WIDEST_UNWRAPPED_COLUMN: usize = 12;

// Shares of the width of a line.
const SENTENCE_SHARE: f64 = 0.55;
const DETAIL_SHARE: f64 = 0.33;
const PROSE_SHARE: f64 = 0.85;

/// A row cannot break across pages, so a row of a grammar gets only a few alternatives.
const ALTERNATIVES_PER_ROW: usize = 12;

/// A larger tree is written with brackets.
const MOST_DRAWN_NODES: usize = 300;
// The sizes of a drawn tree, in points.
const COLUMN_POINTS: usize = 6;
const ROW_POINTS: usize = 15;
/// A branch ends this far from the middle of a label.
const LABEL_CLEARANCE: usize = 7;

pub(super) fn write(blocks: &[Block<'_>], look: Look, budget: &Budget) -> Outcome<String> {
    let writer = Writer { look: Look { ascii: false, ..look }, budget };
    let mut text = String::from(PREAMBLE);
    if blocks.iter().any(|block| matches!(block, Block::Diagram(_))) {
        text += tikz::PACKAGES;
    }
    text += "\\begin{document}\n";
    for block in blocks {
        text += &match block {
            Block::Heading(line) => format!("\\subsection*{{{}}}", writer.line(line)),
            Block::Text(line) | Block::Comment(line) => writer.line(line),
            Block::Code(lines) | Block::Definition(lines) => writer.code(lines),
            Block::Table(grid) => writer.table(grid)?,
            Block::Tree(figure) | Block::Outline(_, figure) => writer.tree(figure),
            Block::Model(model) => writer.model(model)?,
            Block::Diagram(drawing) => writer.diagram(drawing)?,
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
            text += &match fragment.role {
                Role::Break => "\\newline\n".into(),
                Role::Var => nonterminal(&fragment.text),
                Role::State => format!("\\textit{{{}}}", escaped(&fragment.text)),
                Role::Term => format!("\\textsf{{{}}}", escaped(&fragment.text)),
                Role::Prose | Role::Faint | Role::Strong | Role::Good | Role::Bad | Role::Syntax | Role::Verbatim => {
                    escaped(&fragment.text)
                }
            };
        }
        text
    }

    fn code(&self, lines: &[Line]) -> String {
        let rows: Vec<String> =
            lines.iter().map(|line| format!("\\mbox{{}}{}", self.line(line).replace(' ', "~"))).collect();
        rows.join("\\\\\n")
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
        table_around(&rows, grid, &widths)
    }

    fn model(&self, model: &Model) -> Outcome<String> {
        if let Model::Grammar(grammar) = model {
            return Ok(self.grammar(grammar));
        }
        if let Model::Set(set) = model {
            return Ok(self.line(&spell::language_set(set)));
        }
        let reading = self.line(&models::reading(model, WHOLE));
        let table = self.table(&model_table::table(model))?;
        Ok(format!("{reading}\n\n{table}"))
    }

    fn grammar(&self, grammar: &Grammar) -> String {
        let speller = Speller::new(grammar).at_most(WHOLE);
        let by_head = grammar.by_head();
        let mut rows = String::new();
        for var in grammar.nonterminals() {
            for (index, rules) in by_head[var.index()].chunks(ALTERNATIVES_PER_ROW).enumerate() {
                let bodies: Vec<String> = rules.iter().map(|&id| self.line(&speller.body(grammar.rule(id)))).collect();
                let head =
                    if index == 0 { format!("{} & $\\to$", self.line(&speller.var(var))) } else { " & $\\mid$".into() };
                let _ = writeln!(rows, "{head} & {} \\\\", bodies.join(" $\\mid$\n  "));
            }
        }
        if rows.is_empty() {
            "No rules.".into()
        } else {
            long_table(r"r@{\ }c@{\ }>{\raggedright\arraybackslash}p{.7\linewidth}", &rows)
        }
    }

    fn diagram(&self, drawing: &Arc<Drawing>) -> Outcome<String> {
        let Dimensions { width, height } = drawing.layout.size;
        if width as usize > WIDEST {
            return Err(Stop::Limit(Limit::Page, WIDEST));
        }
        if height as usize > TALLEST {
            return Err(Stop::Limit(Limit::Page, TALLEST));
        }
        Ok(format!("\\fit{{{}}}", tikz::picture(drawing, |line| self.line(line))))
    }

    /// Draws in the `picture` environment, so that no package for drawing is needed.
    fn tree(&self, figure: &Figure) -> String {
        if figure.width > WIDEST || figure.height() > TALLEST / 2 || figure.nodes.len() > MOST_DRAWN_NODES {
            return self.line(&figure.brackets()).replace(' ', "\n");
        }
        let width = COLUMN_POINTS * (figure.width + 1);
        let height = ROW_POINTS * (figure.height() + 1);
        let point = |node: usize| {
            let spot = figure.position(node);
            PicturePoint { x: COLUMN_POINTS * (spot.column + 1), y: height - ROW_POINTS * (spot.row + 1) }
        };
        let mut text = format!("\\fit{{\\begin{{picture}}({width},{height})\n");
        for (index, node) in figure.nodes.iter().enumerate() {
            let mut label = self.line(&node.label);
            if node.label.has_marks() {
                label = format!("\\textbf{{{label}}}");
            }
            let own = point(index);
            let _ = writeln!(text, "\\put{own}{{\\makebox(0,0){{{label}}}}}");
            if let Some(parent) = node.parent {
                draw_branch(&mut text, point(parent), own);
            }
        }
        text + "\\end{picture}}"
    }
}

/// `A_1` and `A_{12}` get a subscript.
fn nonterminal(name: &str) -> String {
    if let Some((base, index)) = name.split_once('_')
        && base.chars().count() == 1
        && !index.is_empty()
    {
        let index = index.strip_prefix('{').and_then(|index| index.strip_suffix('}')).unwrap_or(index);
        return format!("\\textit{{{}\\textsubscript{{{}}}}}", escaped(base), escaped(index));
    }
    format!("\\textit{{{}}}", escaped(name))
}

/// Puts the finished `rows` of a grid into the environment that suits its size. `widths` are those of its columns.
fn table_around(rows: &str, grid: &Grid<'_>, widths: &[usize]) -> Outcome<String> {
    let width: usize = widths.iter().map(|width| width + COLUMN_MARGIN).sum();
    let plain_columns = format!("l|{}", "l".repeat(grid.columns - 1));
    if grid.shape == Shape::List {
        let details = wrapping_column(DETAIL_SHARE).repeat(grid.columns - 2);
        Ok(long_table(&format!("r|{}{details}", wrapping_column(SENTENCE_SHARE)), rows))
    } else if grid.rows > PAGE_ROWS && width <= PAGE_WIDTH {
        Ok(long_table(&plain_columns, rows))
    } else if grid.columns <= PROSE_COLUMNS && width > PROSE_WIDTH {
        // Rows of prose wrap rather than shrink.
        let columns: String = widths.iter().map(|&own| prose_column(own, width)).collect();
        Ok(long_table(&columns, rows))
    } else if grid.rows > MOST_SHRUNK_ROWS && width <= TINY_PAGE_WIDTH {
        Ok(format!("{{\\tiny\\setlength{{\\tabcolsep}}{{2pt}}\n{}}}", long_table(&plain_columns, rows)))
    } else if width > WIDEST || grid.rows > TALLEST {
        Err(Stop::Limit(Limit::Page, WIDEST))
    } else {
        Ok(format!("\\fit{{\\begin{{tabular}}{{{plain_columns}}}\n{rows}\\end{{tabular}}}}"))
    }
}

fn prose_column(own_width: usize, table_width: usize) -> String {
    if own_width <= WIDEST_UNWRAPPED_COLUMN {
        "l".into()
    } else {
        wrapping_column(PROSE_SHARE * own_width as f64 / table_width as f64)
    }
}

fn wrapping_column(share_of_line: f64) -> String {
    format!(">{{\\raggedright\\arraybackslash}}p{{{share_of_line:.2}\\linewidth}}")
}

/// A table that can break across pages.
fn long_table(columns: &str, rows: &str) -> String {
    format!("\\begin{{longtable}}[l]{{{columns}}}\n{rows}\\end{{longtable}}")
}

/// A place in a `picture`, in points from its lower left corner.
#[derive(Clone, Copy)]
struct PicturePoint {
    x: usize,
    y: usize,
}

impl fmt::Display for PicturePoint {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "({},{})", self.x, self.y)
    }
}

/// The branch is a straight curve, as the lines of a `picture` have only a few slopes.
fn draw_branch(text: &mut String, parent: PicturePoint, child: PicturePoint) {
    let top = PicturePoint { x: parent.x, y: parent.y - LABEL_CLEARANCE };
    let bottom = PicturePoint { x: child.x, y: child.y + LABEL_CLEARANCE };
    let middle = PicturePoint { x: (top.x + bottom.x) / 2, y: (top.y + bottom.y) / 2 };
    let _ = writeln!(text, "\\qbezier{top}{middle}{bottom}");
}
