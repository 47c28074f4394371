//! Finds the expression in a text, with or without `regex:` before it.

use std::ops::Range;

use crate::notation::{
    lexer::{Atom, AtomKind, AtomLine, Source, span_of},
    prose,
    runs::is_capital_name,
};

/// Where an expression stands.
pub(in crate::notation) struct ExpressionPlace {
    pub(super) line: usize,
    pub(super) atoms: Range<usize>,
    /// Whether `regex:` stands before it, so that the text was written for keller.
    pub(super) is_announced: bool,
}

impl ExpressionPlace {
    /// Whether no other line is a rule with `:` or `=`. A line that gives a set, such as `Σ = {a, b}`, is not a rule.
    pub(in crate::notation) fn is_alone_among(&self, lines: &[AtomLine]) -> bool {
        let is_rule = |line: &AtomLine| match line[..] {
            [head, sign, value, ..] => head.is_name() && sign.is_one_of(":=") && !value.is('{'),
            _ => false,
        };
        let is_continued = self.line > 0 && lines[self.line - 1].last().is_some_and(|last| last.is_bar());
        !is_continued
            && lines.iter().enumerate().all(|(index, line)| index == self.line || !is_rule(line) && !line[0].is_bar())
    }
}

/// What people call an expression in a formula such as `r = (a|b)*`.
const NAMES: [&str; 14] =
    ["r", "R", "L", "re", "RE", "α", "β", "γ", "regex", "Regex", "RegEx", "regexp", "Answer", "Solution"];

/// The expression after `regex:`.
pub(in crate::notation) fn announced(source: &Source, lines: &[AtomLine]) -> Option<ExpressionPlace> {
    let is_announced = |line: &AtomLine| match line[..] {
        [name, colon, ..] => colon.is(':') && source.text(name).eq_ignore_ascii_case("regex"),
        _ => false,
    };
    let line = lines.iter().position(is_announced)?;
    Some(ExpressionPlace { line, atoms: 2..lines[line].len(), is_announced: true })
}

/// The first line that is an expression, in a text that has no rule and no move.
pub(in crate::notation) fn bare(source: &Source, lines: &[AtomLine]) -> Option<ExpressionPlace> {
    lines
        .iter()
        .take(20)
        .enumerate()
        .find_map(|(line, atoms)| Some(ExpressionPlace { line, atoms: in_line(source, atoms)?, is_announced: false }))
}

/// The expression in a line, after a label such as `Regular expression:` and before a name such as `= R`.
pub(super) fn in_line(source: &Source, line: &[Atom]) -> Option<Range<usize>> {
    let mut end = line.len() - usize::from(line.len() > 1 && line[line.len() - 1].is('.'));
    if end > 2 && line[end - 2].is('=') && is_capital_name(&source.word(line[end - 1])) {
        end -= 2;
    }
    let start = line[..end].iter().rposition(|atom| atom.is_one_of(":=")).map_or(0, |sign| sign + 1);
    let label = &line[..start];
    let body = &line[start..end];
    // `S = a*b` is a rule, unless both its name and its right side are those of an expression.
    if let [name, _] = label {
        let name = source.text(*name);
        let has_star_after_group = body.windows(2).any(|pair| pair[0].is(')') && pair[1].is_one_of("*∗^"));
        let is_beyond_doubt =
            has_star_after_group || body.iter().any(|atom| atom.is('∪')) || body.last()?.is_one_of("*∗");
        if !NAMES.contains(&&*name) || !is_beyond_doubt || body.iter().any(|&atom| source.word(atom).contains(&*name)) {
            return None;
        }
    }
    if label.iter().any(|atom| atom.is_arrow() || atom.is_bar()) || !is_expression(source, body) {
        return None;
    }
    Some(start + usize::from(is_language_of(source, body))..end)
}

/// Whether the atoms are `L(…)`, the language of an expression.
fn is_language_of(source: &Source, atoms: &[Atom]) -> bool {
    let [name, open, inside @ .., close] = atoms else { return false };
    source.word(*name) == "L" && open.is('(') && close.is(')') && !source.slice(span_of(inside)).contains('L')
}

fn is_expression(source: &Source, atoms: &[Atom]) -> bool {
    let is_operator = |atom: &Atom| atom.is_bar() || atom.is_one_of("*∗+⁺∪?");
    let is_part =
        |atom: &Atom| matches!(atom.kind, AtomKind::Word | AtomKind::Quoted) || atom.is_one_of("()^{}·∘.∅[]-∈#∑");
    let is_sentence = atoms
        .windows(2)
        .any(|pair| pair[1].spaced && pair[1].is_name() && pair[0].is_name() && prose::count_words(source, pair) > 0);
    // `S aSb | ε` is a rule that lacks its arrow.
    let is_rule = match atoms {
        [head, next, ..] => {
            let head = source.word(*head);
            is_capital_name(&head) && head != "Σ" && next.spaced && !is_operator(next)
        }
        _ => false,
    };
    let is_word = match atoms {
        [only] => {
            let word = source.word(*only);
            word.len() > 1 && word.chars().all(|c| "abcdxyz01".contains(c))
        }
        _ => false,
    };
    let has_letter = atoms.iter().any(|atom| matches!(atom.kind, AtomKind::Word | AtomKind::Quoted) || atom.is('∅'));
    atoms.iter().all(|atom| is_operator(atom) || is_part(atom))
        && (atoms.iter().any(is_operator) || is_word)
        && has_letter
        && !atoms[0].is_bar()
        && !is_sentence
        && !is_rule
}
