//! Finds text that was UTF-8 once, but has been read as Windows-1252 on its way, so that `→` has become `â†’`.

use encoding_rs::WINDOWS_1252;

use super::{
    diagnostic::{Diagnostic, Edit, Fix},
    problem::TextProblem,
};

/// Only these signs prove that a text is garbled, since other rows of accented letters may be meant.
const SIGNS: [char; 12] = ['→', 'ε', 'λ', 'δ', 'Σ', 'Γ', '∅', '∈', '∪', '₀', '₁', '⊥'];

/// What those signs start with when they are garbled.
const FIRST_LETTERS: [char; 4] = ['â', 'Î', 'Ï', 'Ã'];

/// What a run of characters outside ASCII was before it was garbled once.
fn earlier(run: &str) -> Option<String> {
    let (bytes, _, has_other_characters) = WINDOWS_1252.encode(run);
    String::from_utf8(bytes.into_owned()).ok().filter(|_| !has_other_characters)
}

/// A warning at the first garbled sign, whose fix restores all of them.
pub(super) fn find(text: &str) -> Option<Diagnostic> {
    if !FIRST_LETTERS.iter().any(|&letter| text.contains(letter)) {
        return None;
    }
    let mut edits: Vec<Edit> = Vec::new();
    let mut start = 0;
    for run in text.split(|c: char| c.is_ascii()) {
        // A file that has been copied to and fro is garbled several times over.
        if run.starts_with(FIRST_LETTERS)
            && let Some(original) = std::iter::successors(earlier(run), |once| earlier(once)).last()
        {
            edits.push(Edit { span: start..start + run.len(), text: original });
        }
        start += run.len() + 1;
    }
    let proof = edits.iter().find(|edit| edit.text.contains(SIGNS))?;
    let problem = TextProblem::Garbled { written: text[proof.span.clone()].into(), meant: proof.text.as_str().into() };
    Some(Diagnostic::warning(proof.span.clone(), problem).fixed_by(Fix::new("restore the signs", edits)))
}
