//! What people write after a rule without marking it as a comment.

use rustc_hash::FxHashSet;

use crate::notation::{
    diagnostic::Fix,
    lexer::{Atom, AtomLine, Source, has_arrow, span_of},
    notes::Notes,
    problem::GrammarProblem,
    prose,
    runs::is_capital_name,
};

/// In Grammophone's notation, `#` starts a comment after the full stop that ends each rule.
pub(super) fn drop_comments_after_closers(lines: &mut [AtomLine], notes: &mut Notes) {
    // In `S -> a ; # b ;` the last mark is the one that closes the rule.
    let comment = |line: &AtomLine| {
        let closer = line.windows(2).position(|pair| pair[0].is_one_of(".;") && pair[1].is('#') && pair[1].spaced)?;
        let last = line[line.len() - 1];
        let is_closed_later = last.kind == line[closer].kind && last.spaced;
        (!is_closed_later).then_some(closer + 1)
    };
    let is_closed = |line: &AtomLine| comment(line).is_some() || line.last().is_some_and(|last| last.is_one_of(".;"));
    let ends_rule =
        |index: usize| lines.get(index + 1).is_none_or(|next| next.get(1).is_some_and(|second| second.is_arrow()));
    if !(0..lines.len()).filter(|&index| ends_rule(index)).all(|index| is_closed(&lines[index])) {
        return;
    }
    for line in lines {
        if let Some(start) = comment(line) {
            notes.skip(span_of(&line[start..]));
            line.truncate(start);
        }
    }
}

/// Drops a remark that nobody could mean as symbols, and warns of one that somebody might.
pub(super) fn settle(source: &Source, lines: &mut [AtomLine], notes: &mut Notes) {
    let mut heads = lines.iter().filter(|line| line.get(1).is_some_and(|second| second.is_arrow())).map(|line| line[0]);
    // In a grammar of a programming language or of English, words are ordinary symbols.
    let has_no_words = heads.all(|head| is_capital_name(&source.text(head)) || !head.is_name());
    let names: FxHashSet<String> = lines.iter().take(2000).map(|line| source.text(line[0]).into_owned()).collect();
    for line in lines {
        let Some(sign) = line.iter().take(3).position(|atom| atom.is_arrow() || atom.is_bar()) else { continue };
        let is_inside = |at: usize| !line[at - 1].is_arrow() && !line[at - 1].is_bar();
        let is_remark =
            |at: usize| prose::is_remark(source, &line[at..]) && (has_no_words || line[at].is_far && !line[at].is(';'));
        // Even where words are symbols, `#` before words that are no nonterminals is likely to start a comment.
        let is_comment = |at: usize| {
            let is_prose =
                |word: &&Atom| prose::is_word(&source.word(**word)) && !names.contains(&*source.text(**word));
            line[at].is('#')
                && line[at].spaced
                && line[at..].iter().take(40).take_while(|atom| !atom.is_bar()).filter(is_prose).count() > 1
        };
        let starts_remark = |at: usize| is_remark(at) || is_comment(at) || has_no_words && is_aside(source, line, at);
        let Some(start) = (sign + 2..line.len()).find(|&at| is_inside(at) && starts_remark(at)) else { continue };
        let span = span_of(&line[start..]);
        let text = source.slice(span.clone()).into();
        let fix = Fix::commenting_from(span.start);
        let is_set_off = line[start].is_far
            || is_remark(start)
                && line[start].is('(')
                && prose::count_words(source, &line[sign..start]) == 0
                && is_glued(&line[sign + 1..start]);
        if has_no_words && is_remark(start) && is_set_off {
            notes.skip(span.clone());
            notes.warn_with_fix(span, GrammarProblem::SkippedRemark(text), fix);
            line.truncate(start);
        } else {
            notes.warn_with_fix(span, GrammarProblem::RemarkAsSymbols(text), fix);
        }
    }
}

/// Whether no alternative has a space in it.
fn is_glued(atoms: &[Atom]) -> bool {
    atoms.windows(2).all(|pair| !pair[1].spaced || pair[0].is_bar() || pair[1].is_bar())
}

/// Whether the line goes on at `at`, after a wide gap, with something else than the rule: `w = abba`, or some words.
fn is_aside(source: &Source, line: &[Atom], at: usize) -> bool {
    if !line[at].is_far || line[at].is_bar() {
        return false;
    }
    let rest = &line[at..line.len().min(at + 40)];
    let is_formula =
        matches!(rest, [name, equals, _, ..] if name.is_name() && equals.is_one_of("=∈≥") && !equals.is_far);
    let is_after_glued_text = line[at - 2].is_arrow() || line[at - 2].is_bar();
    let is_sentence = rest.windows(2).any(|pair| prose::count_words(source, pair) == 2);
    is_after_glued_text && (is_formula || is_sentence) && !has_arrow(rest)
}
