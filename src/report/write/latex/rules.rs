//! A grammar in `align*`, written as one would write it by hand.

use super::{
    signs,
    typesetter::{LatexScope, SubscriptedName, Typesetter},
};
use crate::{
    engine::{grammar::Grammar, naming, symbols::Id},
    report::{
        line::{Fragment, Line, Role},
        spell::{Speller, WHOLE},
    },
};

/// TeX holds all of an `align*` in memory, so a long grammar gets several.
const ROWS_PER_ALIGNMENT: usize = 200;
/// More rows than this may break across pages.
const MOST_UNBROKEN_ROWS: usize = 10;
/// What an arrow or a bar takes, in characters.
const SIGN_WIDTH: usize = 2;

/// The rules of one nonterminal.
struct Alternatives {
    head: Line,
    bodies: Vec<Line>,
}

pub(super) fn grammar(setter: &Typesetter, grammar: &Grammar) -> String {
    let speller = Speller::new(grammar).at_most(WHOLE);
    let by_head = grammar.by_head();
    let mut all = Vec::new();
    for var in grammar.nonterminals() {
        let bodies: Vec<Line> = by_head[var.index()].iter().map(|&id| speller.body(grammar.rule(id))).collect();
        if !bodies.is_empty() {
            all.push(Alternatives { head: speller.var(var), bodies });
        }
    }
    let Some(widest_head) = all.iter().map(|own| signs::line_width(&own.head)).max() else {
        return "No rules.".into();
    };
    // So many capitals fit into a line. For a fragment that is a line of a two-column article.
    let line_width: usize = match setter.scope {
        LatexScope::Document => 62,
        LatexScope::Fragment => 28,
    };
    let room = line_width.saturating_sub(widest_head + SIGN_WIDTH);
    let widest_symbol = all.iter().flat_map(|own| &own.bodies).map(widest_symbol).max().unwrap_or(0);
    if room < widest_symbol.max(line_width / 3) {
        return as_paragraphs(setter, &all);
    }
    let rows: Vec<String> = all.iter().flat_map(|own| rows(setter, own, room)).collect();
    let alignment = |rows: &[String]| format!("\\begin{{align*}}\n{}\n\\end{{align*}}", rows.join(" \\\\\n"));
    let alignments = rows.chunks(ROWS_PER_ALIGNMENT).map(alignment).collect::<Vec<_>>().join("\n");
    if rows.len() > MOST_UNBROKEN_ROWS { format!("{{\\allowdisplaybreaks\n{alignments}}}") } else { alignments }
}

/// Whether this LaTeX is a grammar that has been set in `align*`.
pub(super) fn is_display(latex: &str) -> bool {
    latex.starts_with("\\begin{align*}") || latex.starts_with("{\\allowdisplaybreaks")
}

/// Letters without spaces between them are symbols of their own, and count as one character.
fn widest_symbol(body: &Line) -> usize {
    let text = body.to_string();
    if text.contains(' ') { text.split(' ').map(signs::printed_width).max().unwrap_or(0) } else { 1 }
}

/// Names that are too long for `align*` in a narrow line leave the breaking to TeX.
fn as_paragraphs(setter: &Typesetter, all: &[Alternatives]) -> String {
    let rule = |own: &Alternatives| setter.breakable(&say!("{} → {}", own.head, Line::join(&own.bodies, " ∣ ")));
    let paragraphs: Vec<String> = all.iter().map(|own| format!("\\hangindent=2em {}", rule(own))).collect();
    setter.ragged(&paragraphs.join("\\par\n"))
}

/// `align*` breaks no line itself, so the alternatives are spread over rows of at most `room` characters.
fn rows(setter: &Typesetter, Alternatives { head, bodies }: &Alternatives, room: usize) -> Vec<String> {
    let mut rows = Vec::new();
    let mut row = format!("{} &\\to ", math(setter, head));
    let mut used = 0;
    for (index, body) in bodies.iter().enumerate() {
        let width = signs::line_width(body);
        if index > 0 && used + SIGN_WIDTH + width > room {
            rows.push(row);
            row = "  &\\mid ".into();
            used = 0;
        } else if index > 0 {
            row += " \\mid ";
            used += SIGN_WIDTH;
        }
        // Characters that are written as code points are wider than the terminal has them.
        let columns = room * body.width() / width.max(1);
        for (position, piece) in body.wrap(columns.max(1)).iter().enumerate() {
            if position > 0 {
                rows.push(row);
                row = "  &\\qquad ".into();
                used = 0;
            }
            row += &math(setter, piece);
            used += signs::line_width(piece);
        }
    }
    rows.push(row);
    rows
}

fn math(setter: &Typesetter, line: &Line) -> String {
    let fragments = setter.look.apply(line.clone()).fragments;
    fragments.iter().map(|fragment| math_fragment(setter, fragment)).collect()
}

fn math_fragment(setter: &Typesetter, Fragment { text, role, .. }: &Fragment) -> String {
    let plain = match role {
        Role::Var => math_nonterminal(text),
        Role::Term => is_alphanumeric(text).then(|| format!("\\mathsf{{{text}}}")),
        _ if text == " " => Some("\\;".into()),
        _ => text.parse().ok().and_then(signs::math_command).map(|command| format!("\\{command}")),
    };
    plain.unwrap_or_else(|| match role {
        Role::Var | Role::Term => setter.text(text, *role),
        _ => format!("\\text{{{}}}", setter.text(text, *role)),
    })
}

/// `S`, `S'`, `X_{1}` or `\mathit{Expr}`. `None` for a name that needs text mode.
fn math_nonterminal(name: &str) -> Option<String> {
    if let Some(SubscriptedName { base, subscript }) = SubscriptedName::parse(name) {
        return (is_alphanumeric(base) && is_alphanumeric(subscript)).then(|| format!("{base}_{{{subscript}}}"));
    }
    let base = name.trim_end_matches(|c| matches!(c, '₀'..='₉' | '′'));
    let ending: String = name[base.len()..].chars().map(naming::typeable).collect();
    let digits = ending.trim_end_matches('\'');
    if !is_alphanumeric(base) || digits.contains('\'') {
        return None;
    }
    let base = if base.len() == 1 { base.to_owned() } else { format!("\\mathit{{{base}}}") };
    let subscript = if digits.is_empty() { String::new() } else { format!("_{{{digits}}}") };
    Some(format!("{base}{subscript}{}", &ending[digits.len()..]))
}

fn is_alphanumeric(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric())
}
