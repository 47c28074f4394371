//! Tells words of a human language from rows of symbols, and finds the remarks that people put after a rule or a move.

use super::lexer::{Atom, AtomKind, Source, is_epsilon_word};

/// Words that join the parts of a definition.
const CONJUNCTIONS: [&str; 8] = ["and", "und", "with", "mit", "where", "wobei", "sowie", "then"];

/// Words that nobody means as a row of letters, and that stand in a model only as an explanation.
const EXPLANATIONS: [&str; 26] = [
    "any",
    "anything",
    "other",
    "otherwise",
    "top",
    "same",
    "stay",
    "keep",
    "push",
    "pop",
    "nop",
    "noop",
    "empty",
    "null",
    "nil",
    "none",
    "where",
    "with",
    "the",
    "oder",
    "und",
    "mit",
    "wobei",
    "sonst",
    "beliebig",
    "leer",
];

/// Whether a run of letters reads as a word. `abba` and `aSb` do not.
pub(super) fn is_word(text: &str) -> bool {
    let is_spelled = text.chars().all(char::is_alphabetic) && text.chars().skip(1).all(char::is_lowercase);
    let has = |letters: &str| text.chars().any(|c| letters.contains(c.to_ascii_lowercase()));
    let is_long = text.chars().nth(2).is_some();
    is_long
        && is_spelled
        && has("aeiouyäöü")
        && (has("efghiklmnoprstuvw") || !text.is_ascii())
        && !is_epsilon_word(text)
}

pub(super) fn is_conjunction(source: &Source, atom: Atom) -> bool {
    is_conjunction_word(&source.word(atom))
}

pub(super) fn is_conjunction_word(text: &str) -> bool {
    CONJUNCTIONS.contains(&text)
}

pub(super) fn is_explanation(text: &str) -> bool {
    EXPLANATIONS.iter().any(|word| word.eq_ignore_ascii_case(text))
}

pub(super) fn count_words(source: &Source, atoms: &[Atom]) -> usize {
    atoms.iter().filter(|&&atom| is_word(&source.word(atom))).count()
}

/// Whether several words follow each other with only spaces between them, as they do in a sentence but not in a move.
pub(super) fn has_sentence(source: &Source, atoms: &[Atom]) -> bool {
    let is_phrase = |three: &[Atom]| {
        three[1].spaced
            && three[2].spaced
            && three.iter().all(|atom| atom.kind == AtomKind::Word)
            && count_words(source, three) > 1
    };
    atoms.windows(3).any(is_phrase)
}

/// Whether these atoms start as a remark does: with a bracket, or with what starts a comment somewhere.
pub(super) fn opens_remark(atoms: &[Atom]) -> bool {
    match atoms {
        [first, second, ..] if first.is('-') => second.is('-') || second.spaced,
        [first, second, ..] if first.is('/') => second.is('*'),
        [first, second, ..] if first.is('<') => second.is('-'),
        [first, _, ..] => first.is_one_of("([#%;←–—"),
        _ => false,
    }
}

/// Whether the atoms are a remark beyond much doubt, although symbols could stand in their place.
pub(super) fn is_remark(source: &Source, atoms: &[Atom]) -> bool {
    let (Some(first), Some(last)) = (atoms.first(), atoms.last()) else { return false };
    if !first.spaced || !opens_remark(atoms) {
        return false;
    }
    let near = &atoms[..atoms.len().min(40)];
    let words = count_words(source, near);
    if first.is_one_of("([") {
        let is_whole = last.is_one_of(")].") && !atoms[1].spaced;
        let is_short_note = || first.is_far && (words > 0 || is_number(source, &atoms[1..]));
        is_whole && (words > 1 || is_short_note())
    } else {
        let is_comment_mark = first.is_one_of("#%←–—") || first.is('-') && atoms[1].is('-') && !atoms[1].spaced;
        words > 0 && (first.is_far || is_comment_mark)
    }
}

/// Whether the atoms are a number and a closing bracket.
fn is_number(source: &Source, atoms: &[Atom]) -> bool {
    matches!(atoms, [number, _] if source.word(*number).parse::<u32>().is_ok())
}

/// The number of atoms in a remark such as `(start)` at the start of `atoms`, or 0.
pub(super) fn annotation_length(atoms: &[Atom]) -> usize {
    let is_open = atoms.first().is_some_and(|open| open.is('(') && open.spaced);
    if !is_open {
        return 0;
    }
    atoms.iter().take(4).position(|atom| atom.is(')')).map_or(0, |close| close + 1)
}
