//! LaTeX for `pdflatex`, as a whole document or as a fragment to paste.
//!
//! A document needs only the packages of a base installation, and TikZ if it has a state diagram. A fragment must work
//! in a column or on a slide of any size, so it defines no macro, has no `longtable`, and lets TeX shrink what does not
//! fit.

mod rules;
mod signs;
mod tables;
mod tikz;
mod trees;
mod typesetter;

use std::sync::Arc;

use self::typesetter::{TALLEST, Typesetter, WIDEST};
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome, Stop},
        layout::geometry::Dimensions,
        model::Model,
    },
    report::{
        diagram::drawing::Drawing,
        look::Look,
        model_table, models,
        printable::Block,
        spell::{self, WHOLE},
        written::Written,
    },
};

pub(super) use self::typesetter::LatexScope;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,graphicx,longtable}
\setlength{\parskip}{1ex}
\renewcommand{\arraystretch}{1.15}
\raggedright
\raggedbottom
% Shrinks what is wider or taller than the page.
\newsavebox{\fitbox}
\newcommand{\fit}[1]{\sbox{\fitbox}{#1}%
  \ifdim\wd\fitbox>\linewidth\sbox{\fitbox}{\resizebox{\linewidth}{!}{\usebox{\fitbox}}}\fi
  \ifdim\dimexpr\ht\fitbox+\dp\fitbox>.9\textheight
    \sbox{\fitbox}{\resizebox*{!}{.9\textheight}{\usebox{\fitbox}}}\fi
  \usebox{\fitbox}}
";

pub(super) fn write(blocks: &[Block<'_>], scope: LatexScope, look: Look, budget: &Budget) -> Outcome<Written> {
    let setter = Typesetter::new(scope, look);
    let mut body = String::new();
    let mut previous: Option<&Block<'_>> = None;
    for (index, block) in blocks.iter().enumerate() {
        let part = match block {
            Block::Title(line) => setter.title(line),
            Block::Heading(line) => setter.heading(line),
            // Comments tell how a text was read, which has no place on a worksheet.
            Block::Comment(_) if scope == LatexScope::Fragment => continue,
            Block::Text(line) if matches!(blocks.get(index + 1), Some(Block::Model(_) | Block::Table(_))) => {
                setter.lead_in(line)
            }
            Block::Text(line) | Block::Comment(line) => setter.paragraph(line),
            Block::Code(lines) | Block::Definition(lines) => setter.code(lines),
            Block::Table(grid) => tables::table(&setter, grid, budget)?,
            Block::Tree(figure) | Block::Outline(_, figure) => trees::tree(&setter, figure),
            // The comments before a model have given its states and letters already.
            Block::Model(model) if matches!(previous, Some(Block::Comment(_))) => model_body(&setter, model, budget)?,
            Block::Model(model) => model_header(&setter, model) + &model_body(&setter, model, budget)?,
            Block::Diagram(drawing) => diagram(&setter, drawing)?,
            Block::Graph(_) => continue,
        };
        body += match previous {
            None => "",
            // A display that starts a paragraph stands below an empty line, unless that has no indent.
            Some(Block::Title(_) | Block::Heading(_) | Block::Text(_)) if rules::is_display(&part) => {
                "\n\n\\noindent\n"
            }
            Some(_) => "\n\n",
        };
        body += &part;
        previous = Some(block);
    }
    let has_diagram = blocks.iter().any(|block| matches!(block, Block::Diagram(_)));
    let text = match scope {
        LatexScope::Document => {
            let drawing_packages = if has_diagram { tikz::PACKAGES } else { "" };
            format!("{PREAMBLE}{drawing_packages}\\begin{{document}}\n{body}\n\n\\end{{document}}\n")
        }
        LatexScope::Fragment => {
            let has_tree = blocks.iter().any(|block| matches!(block, Block::Tree(_) | Block::Outline(..)));
            let forest = if has_tree { ", forest" } else { "" };
            let tikz = if has_diagram { tikz::NAMED_PACKAGES } else { "" };
            format!("% Packages: amsmath, amssymb, graphicx{forest}{tikz}\n{body}\n")
        }
    };
    Ok(Written { text, notes: setter.note_on_lacking_characters().into_iter().collect() })
}

/// What the moves of an automaton do not say. Other models need nothing before them.
fn model_header(setter: &Typesetter, model: &Model) -> String {
    match model {
        Model::Pda(_) | Model::Fa(_) => setter.paragraph(&models::reading(model, WHOLE)) + "\n\n",
        Model::Grammar(_) | Model::Regex(_) | Model::Set(_) => String::new(),
    }
}

fn model_body(setter: &Typesetter, model: &Model, budget: &Budget) -> Outcome<String> {
    let moves = || tables::table(setter, &model_table::table(model), budget);
    Ok(match model {
        Model::Grammar(grammar) => rules::grammar(setter, grammar),
        Model::Set(set) => setter.paragraph(&spell::language_set(set)),
        Model::Regex(regex) => setter.paragraph(&spell::expression(regex, regex.root())),
        Model::Fa(_) => moves()?,
        Model::Pda(pda) => {
            let stack = spell::stack(pda, pda.initial_stack.iter().copied(), WHOLE);
            let marker =
                pda.end_marker.map(|end| say!(", and each word ends in {}", spell::letter(pda.input.name(end))));
            format!("{}\n\n{}", setter.paragraph(&say!("The first stack is {}{}.", stack, marker)), moves()?)
        }
    })
}

fn diagram(setter: &Typesetter, drawing: &Arc<Drawing>) -> Outcome<String> {
    let Dimensions { width, height } = drawing.layout.size;
    if width as usize > WIDEST {
        return Err(Stop::Limit(Limit::Page, WIDEST));
    }
    if height as usize > TALLEST {
        return Err(Stop::Limit(Limit::Page, TALLEST));
    }
    Ok(setter.fitted(&tikz::picture(drawing, |line| setter.line(line)), height as usize))
}
