//! Alternatives that may be meant as the empty word: `e`, `^`, `∈` and their kin.

use super::{
    declarations::Alphabet,
    tree::{Alternative, RawRule},
};
use crate::notation::{
    diagnostic::{Fix, Span},
    directives::Directives,
    lexer::{Atom, AtomKind, EPSILON_DOUBLES, EPSILON_STAND_INS, Source},
    notes::Notes,
    problem::{GrammarProblem, TextProblem},
};

/// Signs that some courses use for the empty word, beside those that automata have too.
const IN_GRAMMARS: [&str; 4] = ["#", "$", "φ", "Ø"];

fn only_atom(alternative: &Alternative) -> Option<Atom> {
    match alternative.atoms[..] {
        [atom] if atom.kind != AtomKind::Quoted => Some(atom),
        _ => None,
    }
}

fn is_spelled(source: &Source, alternative: &Alternative, spelling: &str) -> bool {
    only_atom(alternative).is_some_and(|atom| source.text(atom) == spelling)
}

/// Whether the rule has `spelling` as one of a list of terminals, as `Op -> + | - | ^` has `^` and
/// `Value -> true | false | null` has `null`.
fn lists_among_terminals(source: &Source, rule: &RawRule, spelling: &str) -> bool {
    if !rule.alternatives.iter().any(|own| is_spelled(source, own, spelling)) {
        return false;
    }
    let is_letter = spelling.chars().count() == 1;
    let siblings = || rule.alternatives.iter().filter(|own| !is_spelled(source, own, spelling)).filter_map(only_atom);
    let is_terminal = |atom: &Atom| {
        let text = source.text(*atom);
        !text.contains(char::is_uppercase) && (!is_letter || text.chars().count() == 1)
    };
    let enough = if is_letter { 3 } else { 2 };
    siblings().any(|atom| matches!(atom.kind, AtomKind::Mark(_))) || siblings().filter(is_terminal).count() >= enough
}

/// Finds the stand-ins for ε that are a whole alternative. Each becomes the empty word where nobody could mean a
/// terminal. That gets a warning, and so does a doubtful one that stays a terminal.
pub(super) fn settle(
    source: &Source,
    rules: &[RawRule],
    alphabet: &Alphabet,
    directives: &mut Directives,
    notes: &mut Notes,
) {
    let alternatives = || rules.iter().flat_map(|rule| &rule.alternatives);
    let atoms =
        || alternatives().flat_map(|alternative| &alternative.atoms).filter(|atom| atom.kind != AtomKind::Quoted);
    let mut spellings: Vec<&str> = Vec::new();
    let mut has_true_epsilon = alternatives().any(|alternative| alternative.atoms.is_empty());
    for text in alternatives().filter_map(only_atom).map(|atom| source.text(atom)) {
        has_true_epsilon |= directives.is_epsilon(&text);
        let mut known = EPSILON_DOUBLES.iter().chain(&EPSILON_STAND_INS).chain(&IN_GRAMMARS).copied();
        if let Some(spelling) = known.find(|spelling| *spelling == text)
            && !spellings.contains(&spelling)
            && !directives.is_epsilon(spelling)
        {
            spellings.push(spelling);
        }
    }
    for spelling in spellings {
        let is_it = |alternative: &Alternative| is_spelled(source, alternative, spelling);
        let is_head = rules.iter().any(|rule| source.text(rule.head[0]) == spelling);
        if is_head || spelling == "E" || directives.tokens.contains(spelling) {
            continue;
        }
        let places: Vec<Span> = alternatives().filter(|own| is_it(own)).map(|own| own.span.clone()).collect();
        let is_letter = spelling.chars().count() == 1;
        let has_it = |atom: &&Atom| {
            if is_letter && spelling != "e" {
                source.text(**atom).contains(spelling)
            } else {
                source.text(**atom) == spelling
            }
        };
        let is_always_alone = atoms().filter(has_it).count() == places.len();
        let is_in_list = rules.iter().any(|rule| lists_among_terminals(source, rule, spelling));
        let is_likely = is_always_alone && !has_true_epsilon && !is_in_list;
        let has_letter = |letter: &str| atoms().any(|&atom| source.text(atom).contains(letter));
        let is_doubtful = match spelling {
            "e" => !(has_letter("d") && has_letter("f")),
            "#" | "$" | "∅" => true,
            "-" | "&" | "∧" | "~" => {
                is_likely && rules.iter().all(|rule| rule.alternatives.len() > 1 || !is_it(&rule.alternatives[0]))
            }
            _ => is_likely,
        };
        let first = places[0].clone();
        let fix = Fix::replacing(format!("replace {spelling} by ε"), places, "ε");
        let is_outside_alphabet = alphabet.is_some() && !matches!(spelling, "∅" | "φ" | "Ø");
        if is_likely && (EPSILON_DOUBLES.contains(&spelling) || is_outside_alphabet) {
            directives.add_epsilon(spelling);
            notes.warn_with_fix(first, TextProblem::TakenAsEpsilon(spelling.into()), fix);
        } else if is_doubtful {
            notes.warn_with_fix(first, GrammarProblem::EpsilonAsTerminal(spelling.into()), fix);
        }
    }
}
