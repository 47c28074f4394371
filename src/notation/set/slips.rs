//! Conditions that have a reading, but hardly the one that is meant, such as `a(w) = b(w)` and `w₁ = a`. They are
//! errors, because another language in silence would be worse.

use super::{
    resolver::{Resolved, error},
    roles::{NameRoles, bare_names},
    tree::{PhraseKind, Predicate, SetPhrase},
};
use crate::{engine::symbols::Name, notation::problem::SetProblem};

/// The letter or variable that a phrase is, with quotes or without.
fn letter(phrase: &SetPhrase) -> Option<&Name> {
    if let PhraseKind::Name(name) | PhraseKind::Quoted(name) = &phrase.kind { Some(name) } else { None }
}

fn is_about_numbers(subjects: &[SetPhrase], predicate: &Predicate, roles: &NameRoles) -> bool {
    match predicate {
        Predicate::In(domain) => roles.is_numeric(subjects, domain),
        Predicate::Parity(_) | Predicate::DivisibleBy(_) => true,
        Predicate::LengthParity(_) | Predicate::Palindrome { .. } => false,
    }
}

pub(super) fn check(head: &SetPhrase, conditions: &[SetPhrase], roles: &NameRoles, sigma: &[Name]) -> Resolved<()> {
    let phrases: Vec<&SetPhrase> = conditions.iter().flat_map(|condition| condition.descendants(|_| true)).collect();
    let is_domain = |phrase: &&&SetPhrase| matches!(phrase.kind, PhraseKind::Listed(_));
    let mut listed: Vec<&Name> =
        phrases.iter().filter(is_domain).flat_map(|domain| domain.parts()).filter_map(letter).collect();
    let has_list = phrases.iter().any(|phrase| is_domain(&phrase)) || !sigma.is_empty();
    listed.extend(sigma.iter().chain(head.descendants(|_| true).into_iter().filter_map(letter)));
    // Quotes say that a letter is meant, so only a bare one can be mistaken for a number.
    let mut bare = bare_names(head);
    bare.extend(phrases.iter().filter(is_domain).flat_map(|domain| bare_names(domain)));
    let is_letter =
        |name: &Name| bare.contains(&name) && !roles.words.contains(name) && !roles.exponents.contains(name);
    for phrase in phrases {
        match &phrase.kind {
            PhraseKind::Row(parts) => {
                let is_argument = |part: &SetPhrase| {
                    matches!(part.kind, PhraseKind::Bracketed(_))
                        && part.as_name().is_some_and(|name| roles.words.contains(name))
                };
                if parts[1..].iter().any(is_argument) {
                    return Err(error(phrase, SetProblem::UnknownCount));
                }
            }
            PhraseKind::Chain { .. } if roles.has_word(phrase) => {
                let is_foreign = |name: &&Name| has_list && !roles.words.contains(*name) && !listed.contains(name);
                let is_equation = phrase.parts().iter().all(|side| !matches!(side.kind, PhraseKind::Measure { .. }));
                if let Some(name) = bare_names(phrase).into_iter().find(is_foreign).filter(|_| is_equation) {
                    return Err(error(phrase, SetProblem::ForeignLetter(name.into())));
                }
            }
            PhraseKind::Statement { subjects, predicate } if is_about_numbers(subjects, predicate, roles) => {
                if let Some(name) = subjects.iter().flat_map(bare_names).find(|name| is_letter(name)) {
                    return Err(error(phrase, SetProblem::LetterAsNumber(name.into())));
                }
            }
            PhraseKind::Chain { .. } => {
                let is_part_of_word =
                    |name: &Name| roles.words.iter().any(|word| name.len() > word.len() && name.starts_with(&**word));
                let is_odd =
                    |name: &&Name| is_letter(name) || is_part_of_word(name) && !roles.exponents.contains(*name);
                if let Some(name) = bare_names(phrase).into_iter().find(is_odd) {
                    return Err(error(phrase, SetProblem::LetterAsNumber(name.into())));
                }
            }
            _ => {}
        }
    }
    Ok(())
}
