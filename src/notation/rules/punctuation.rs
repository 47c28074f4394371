//! Terminals that are likely to be meant as punctuation. Each stays a terminal, and gets a warning with a fix.

use rustc_hash::FxHashMap;

use super::tree::{Alternative, RawRule};
use crate::notation::{
    diagnostic::{Edit, Fix, Span},
    lexer::{Atom, AtomKind, Source, is_epsilon_word, span_of},
    notes::Notes,
    problem::GrammarProblem,
    reading::Spacing,
};

pub(super) fn warn(source: &Source, rules: &[RawRule], spacing: Spacing, notes: &mut Notes) {
    let mut marks = FxHashMap::<char, usize>::default();
    for atom in rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|alternative| &alternative.atoms) {
        if let AtomKind::Mark(mark) = atom.kind {
            *marks.entry(mark).or_default() += 1;
        }
    }
    let count = |mark: char| marks.get(&mark).copied().unwrap_or(0);
    for (mark, name) in [('.', "full stop"), (',', "comma"), (';', "semicolon")] {
        // A statement of a programming language ends in a semicolon.
        if count(mark) > 0 && (mark != ';' || spacing == Spacing::Glued) {
            warn_of_closers(rules, mark, name, count(mark), notes);
        }
    }
    for (mark, name) in [('/', "/"), (',', "comma"), ('\\', "\\")] {
        if count(mark) > 0 {
            warn_of_separators(source, rules, mark, name, notes);
        }
    }
    for rule in rules {
        warn_of_ellipsis(source, rule, notes);
    }
    // A backtick and a backslash have no partner. `\0` stands for none, as it is never a mark.
    let partners = [('{', '}'), ('}', '{'), ('(', ')'), (')', '('), ('[', ']'), (']', '['), ('`', '\0'), ('\\', '\0')];
    for (mark, _) in partners.into_iter().filter(|&(mark, partner)| count(mark) == 1 && count(partner) == 0) {
        let alternatives = rules.iter().flat_map(|rule| &rule.alternatives).filter(|own| own.atoms.len() > 1);
        let at_edge = alternatives.filter_map(|own| own.atoms.last()).find(|atom| atom.is(mark));
        if let Some(atom) = at_edge {
            let fix = Fix::replacing("take it out", [atom.span()], "");
            notes.warn_with_fix(atom.span(), GrammarProblem::LoneMark(mark), fix);
        }
    }
}

/// Warns of a mark that stands nowhere but at the end of a rule, where it touches the last symbol.
fn warn_of_closers(rules: &[RawRule], mark: char, name: &'static str, count: usize, notes: &mut Notes) {
    let closer = |rule: &RawRule| match rule.alternatives.last()?.atoms[..] {
        [.., before, last] if last.is(mark) && !last.spaced && !before.is(mark) => Some(last.span()),
        _ => None,
    };
    let closers: Vec<Span> = rules.iter().filter_map(closer).collect();
    if closers.len() == count {
        let first = closers[0].clone();
        notes.warn_with_fix(
            first,
            GrammarProblem::CloserAsTerminal { name, mark },
            Fix::replacing(format!("take out each {name}"), closers, ""),
        );
    }
}

/// The places of `mark` in an alternative if it parts that into pieces, none of them empty and none inside brackets.
fn separators(alternative: &Alternative, mark: char) -> Vec<Span> {
    let is_balanced = |piece: &[Atom]| {
        let count = |marks: &str| piece.iter().filter(|atom| atom.is_one_of(marks)).count();
        !piece.is_empty() && count("([{") == count(")]}")
    };
    let parts_it = alternative.atoms.split(|atom| atom.is(mark)).all(is_balanced);
    if !parts_it {
        return Vec::new();
    }
    alternative.atoms.iter().filter(|atom| atom.is(mark)).map(|atom| atom.span()).collect()
}

/// Warns of a mark that seems to stand between alternatives, as in `S -> aSb / ε`. The signs are a grammar that has no
/// choice at all, an ε beside the mark, or a rule that would never end.
fn warn_of_separators(source: &Source, rules: &[RawRule], mark: char, name: &'static str, notes: &mut Notes) {
    let mut alternatives = FxHashMap::<_, usize>::default();
    for rule in rules {
        *alternatives.entry(source.text(rule.head[0])).or_default() += rule.alternatives.len();
    }
    let has_no_choice = alternatives.values().all(|&count| count == 1);
    let mut places = Vec::new();
    for rule in rules {
        let head = source.text(rule.head[0]);
        for alternative in rule.alternatives.iter().filter(|own| own.atoms.iter().any(|atom| atom.is(mark))) {
            let mut pieces = alternative.atoms.split(|atom| atom.is(mark));
            let has_epsilon = pieces.any(
                |piece| matches!(piece, [only] if only.kind == AtomKind::Word && is_epsilon_word(&source.text(*only))),
            );
            // As it is read, such a rule would never end.
            let is_endless = alternatives[&head] == 1
                && head.len() < 4
                && alternative.atoms.iter().any(|&atom| source.word(atom).contains(&*head));
            if has_no_choice || has_epsilon || is_endless {
                places.extend(separators(alternative, mark));
            }
        }
    }
    if let Some(first) = places.first().cloned() {
        let has_space_before = source.raw(first.start.saturating_sub(1)..first.start) == " ";
        let has_space_after = source.raw(first.end..first.end + 1) == " ";
        let bar = if has_space_after && !has_space_before { " |" } else { "|" };
        let fix = Fix::replacing(format!("replace each {name} by |"), places, bar);
        notes.warn_with_fix(first, GrammarProblem::SeparatorAsTerminal { name, mark }, fix);
    }
}

/// Warns of dots that stand for further alternatives, as in `0 | 1 | … | 9`.
fn warn_of_ellipsis(source: &Source, rule: &RawRule, notes: &mut Notes) {
    for three in rule.alternatives.windows(3) {
        let dots = &three[1].atoms;
        let is_ellipsis = matches!(dots[..], [only] if only.is_one_of("…⋯"))
            || dots.len() > 1 && dots.iter().all(|atom| atom.is('.'));
        if !is_ellipsis {
            continue;
        }
        let fix = letters_between(source, &three[0], &three[2])
            .map(|text| Fix::new("write them all out", [Edit { span: span_of(dots), text }]));
        let range = source.slice(three[0].span.start..three[2].span.end).into();
        notes.warn_with_fix(span_of(dots), GrammarProblem::Ellipsis(range), fix);
    }
}

/// The alternatives that an ellipsis stands for, such as `1 | 2` between `0` and `3`. `None` unless there are some, and
/// they and both ends are single letters or digits.
fn letters_between(source: &Source, first: &Alternative, last: &Alternative) -> Option<String> {
    let letter = |alternative: &Alternative| match alternative.atoms[..] {
        [atom] => source.text(atom).parse::<char>().ok().filter(char::is_ascii_alphanumeric),
        _ => None,
    };
    let letters: Vec<char> = (letter(first)?..letter(last)?).skip(1).collect();
    if letters.is_empty() || !letters.iter().all(char::is_ascii_alphanumeric) {
        return None;
    }
    let spell = |letter: &char| {
        if letter.is_uppercase() || *letter == 'e' { format!("'{letter}'") } else { letter.to_string() }
    };
    Some(letters.iter().map(spell).collect::<Vec<_>>().join(" | "))
}
