//! For a text that fits no dialect, the kind of model that it looks most like.

use super::{
    lexer::{Atom, AtomLine, Source},
    problem::Resemblance,
};

/// `None` if the text may as well be a grammar, whose own errors then show the form of a rule.
pub(super) fn find(source: &Source, lines: &[AtomLine]) -> Option<Resemblance> {
    let lines = &lines[..lines.len().min(200)];
    let atoms = || lines.iter().flat_map(|line| line.iter().take(200));
    let mentions = |test: &dyn Fn(&str) -> bool| atoms().any(|&atom| test(&source.word(atom).to_lowercase()));
    let is_state = |word: &str| {
        let index = word.strip_prefix(['q', 'z']).unwrap_or_default();
        index.starts_with(|c: char| c.is_numeric() || c == '_')
    };
    // A comment above the first atom may name the kind of model. The lines have no comments, so look at the raw text.
    let heading = source.raw(0..atoms().next()?.span().start);
    let is_named_finite = heading.contains("DFA") || heading.contains("NFA");
    let is_about_states = |word: &str| {
        is_state(word)
            || word.starts_with("state")
            || word.contains("zustand")
            || matches!(word, "δ" | "dfa" | "nfa" | "automaton")
    };
    let is_about_stack = |word: &str| {
        word.contains("stack") || word.contains("keller") || matches!(word, "push" | "pop" | "pda" | "γ" | "pushdown")
    };
    let mentions_states = is_named_finite || mentions(&is_about_states);
    let mentions_stack = mentions(&is_about_stack);
    let is_ruled = |line: &&AtomLine| line.iter().filter(|atom| atom.is_bar() || atom.is_far).count() > 1;
    let has_columns = lines.iter().filter(is_ruled).count() > 1;
    let is_operator = |atom: &Atom| atom.is_one_of("*∪") && !atom.spaced;
    if has_columns && (mentions_states || lines[0][0].is_bar()) && !mentions_stack {
        Some(Resemblance::Table)
    } else if mentions_stack {
        Some(Resemblance::Pda)
    } else if mentions_states {
        Some(Resemblance::FiniteAutomaton)
    } else if lines.len() <= 3 && (atoms().any(is_operator) || mentions(&|word| word == "regex" || word == "regular")) {
        Some(Resemblance::Expression)
    } else {
        None
    }
}
