//! Symbols of an automaton that may be meant as the empty word: `e`, `_`, `∈` and their kin.

use super::{header::AutomatonHeader, raw::RawAutomaton};
use crate::notation::{
    diagnostic::{Fix, Span},
    directives::Directives,
    lexer::{AtomKind, EPSILON_DOUBLES, EPSILON_STAND_INS, Field, Source},
    notes::Notes,
    problem::{AutomatonProblem, TextProblem},
};

/// Where one spelling occurs in the moves.
#[derive(Default)]
struct Occurrences {
    /// The places where the spelling is a whole field.
    alone: Vec<Span>,
    is_pushed_alone: bool,
    is_read_alone: bool,
    is_in_longer_word: bool,
}

/// Takes a spelling such as `e` for the empty word where nobody could mean a symbol. It warns of each spelling that it
/// takes so, and of each that stays in doubt.
pub(super) fn settle(
    source: &Source,
    raw: &RawAutomaton,
    header: &AutomatonHeader,
    directives: &mut Directives,
    notes: &mut Notes,
) {
    let fields = || raw.moves.iter().flat_map(|step| [&step.read, &step.pop, &step.push]);
    let bare = |field: &Field| match field.atoms[..] {
        [atom] if atom.kind != AtomKind::Quoted && atom.span().len() < 20 => Some(source.text(atom)),
        _ => None,
    };
    let has_true_epsilon = fields().filter_map(bare).any(|text| directives.is_epsilon(&text));
    let has_letter_d = raw.moves.iter().any(|step| bare(&step.read).is_some_and(|text| text == "d"));
    let mut spellings: Vec<&str> = Vec::new();
    for text in fields().filter_map(bare) {
        let known = EPSILON_DOUBLES.iter().chain(&EPSILON_STAND_INS).find(|spelling| **spelling == text);
        if let Some(&spelling) = known
            && !spellings.contains(&spelling)
            && !directives.is_epsilon(spelling)
        {
            spellings.push(spelling);
        }
    }
    for spelling in spellings {
        let mut found = Occurrences::default();
        for step in &raw.moves {
            let is_alone = |field: &Field| bare(field).is_some_and(|text| text == spelling);
            found.is_pushed_alone |= is_alone(&step.push);
            found.is_read_alone |= is_alone(&step.read);
            for field in [&step.read, &step.pop, &step.push] {
                if is_alone(field) {
                    found.alone.push(field.span.clone());
                } else if field.span.len() < 200 && !directives.is_epsilon(&source.name(field)) {
                    found.is_in_longer_word |= source.name(field).contains(spelling);
                }
            }
        }
        let is_declared =
            header.alphabet.iter().chain(&header.stack_alphabet).any(|member| source.name(member) == spelling);
        let is_double = EPSILON_DOUBLES.contains(&spelling);
        let is_outside_alphabet = header.is_alphabet_complete && found.is_read_alone;
        let is_evident = !has_true_epsilon && (is_outside_alphabet || found.is_pushed_alone && !header.is_kellers_own);
        // Without any other sign, only `e` and `_` are worth a doubt: the others are common operators.
        let is_doubtful = match spelling {
            "e" => !has_letter_d,
            "E" => !has_true_epsilon && found.is_pushed_alone && found.is_read_alone,
            _ => !has_true_epsilon && (found.is_pushed_alone || spelling == "_" || spelling.len() > 1),
        };
        if is_declared || directives.spacing.is_some() || found.is_in_longer_word && spelling != "e" {
            continue;
        }
        let first = found.alone[0].clone();
        let fix = Fix::replacing(format!("replace {spelling} by ε"), found.alone, "ε");
        if (is_double || is_evident && (spelling != "E" || found.is_read_alone)) && !found.is_in_longer_word {
            directives.add_epsilon(spelling);
            notes.warn_with_fix(first, TextProblem::TakenAsEpsilon(spelling.into()), fix);
        } else if is_doubtful {
            notes.warn_with_fix(first, AutomatonProblem::EpsilonAsLetter(spelling.into()), fix);
        }
    }
}
