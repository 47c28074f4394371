//! Reads the states in one cell of a table.

use lalrpop_util::lalrpop_mod;

use super::tree::{MarkedState, Marker, Token};
use crate::notation::{
    definition::{PartRole, Phrase},
    lexer::{Atom, AtomKind, Field, Source, is_empty_set_letter, span_of},
    tokens::{self, Spanned},
};

lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub)]
    syntax,
    "/notation/table/syntax.rs"
);

/// What people write in a cell that has no target, beside ∅ and its letters.
const NOTHING: [&str; 7] = ["phi", "none", "null", "nil", "_", "undefined", "undefiniert"];

/// Which cell of a row is read. A dash, a bracket or a word means something else in each.
#[derive(Clone, Copy, PartialEq, Eq)]
enum CellRole {
    /// The first cell, with the state of the row and its markers.
    Head,
    Targets,
}

/// The marker that an atom is wherever it stands.
pub(super) fn marker(atom: Atom) -> Option<Marker> {
    match atom.kind {
        AtomKind::Arrow | AtomKind::Mark('>' | '▶' | '►' | '▸') => Some(Marker::Start),
        AtomKind::Mark('*' | '∗' | '⋆' | '★' | '←' | '✓' | '+') => Some(Marker::Final),
        AtomKind::Mark('↔' | '⇄' | '±') => Some(Marker::Both),
        _ => None,
    }
}

/// The marker that a word such as `start` or `accepting` is.
pub(super) fn marker_of_word(word: &str) -> Option<Marker> {
    let mut phrase = Phrase::default();
    phrase.add(word);
    match phrase.role()? {
        PartRole::Start => Some(Marker::Start),
        PartRole::Final | PartRole::Accept => Some(Marker::Final),
        _ => None,
    }
}

/// Whether a word means something of its own in a cell, so that a state of this name needs quotes there.
pub(in crate::notation) fn is_keyword(word: &str) -> bool {
    NOTHING.contains(&word) || is_empty_set_letter(word) || marker_of_word(word).is_some()
}

/// The state of a row. It may be `∅` or `{}`, which a subset construction makes.
pub(super) fn head(source: &Source, atoms: &[Atom]) -> Option<MarkedState> {
    let length_of_empty_set = match atoms {
        [.., empty] if empty.is('∅') => 1,
        [.., open, close] if open.is('{') && close.is('}') => 2,
        _ => 0,
    };
    if length_of_empty_set > 0 {
        let (markers, empty) = atoms.split_at(atoms.len() - length_of_empty_set);
        let markers = markers.iter().map(|&atom| marker(atom)).collect::<Option<_>>()?;
        return Some(MarkedState { state: Field::new(empty), markers });
    }
    syntax::HeadParser::new().parse(tokens::stream(&tokens(source, atoms, CellRole::Head))).ok()
}

pub(super) fn targets(source: &Source, atoms: &[Atom]) -> Option<Vec<MarkedState>> {
    syntax::CellParser::new().parse(tokens::stream(&tokens(source, atoms, CellRole::Targets))).ok()
}

fn tokens(source: &Source, atoms: &[Atom], role: CellRole) -> Vec<Spanned<Token>> {
    let is_head = role == CellRole::Head;
    let mut tokens: Vec<Spanned<Token>> = Vec::new();
    let mut at = 0;
    while at < atoms.len() {
        let atom = atoms[at];
        let start = at;
        let has_state = tokens.iter().rev().take(4).any(|own| matches!(own.token, Token::State(_)));
        let word = source.word(atom);
        at += 1;
        let token = match &atoms[start..] {
            _ if let Some(marker) = marker(atom) => Token::Marker(marker),
            // A state in brackets stands for its double circle.
            [open, state, close, ..]
                if is_head && !has_state && open.is('(') && close.is(')') && at + 2 == atoms.len() =>
            {
                tokens.push(Spanned { token: Token::Marker(Marker::Final), span: open.span() });
                at += 2;
                Token::State(Field::new(&[*state]))
            }
            // `q2 (final)`, and `q0 (start, final)`.
            [open, rest @ ..]
                if open.is('(')
                    && let Some(length) = rest.iter().take(16).position(|close| close.is(')'))
                    && is_head =>
            {
                at += length + 1;
                let remark = &rest[..length];
                let is_negated = remark.iter().any(|&word| matches!(&*source.word(word), "non" | "not" | "nicht"));
                if !is_negated {
                    for marker in remark.iter().filter_map(|&word| marker_of_word(&source.word(word))) {
                        tokens.push(Spanned { token: Token::Marker(marker), span: span_of(&atoms[start..at]) });
                    }
                }
                continue;
            }
            [dash, _, ..] if is_head && dash.is_one_of("-–−") => Token::Marker(Marker::Start),
            [_, ..]
                if is_head
                    && atoms.len() > 1
                    && (has_state || atoms[at..].iter().take(8).any(|next| next.is_name()))
                    && let Some(marker) = marker_of_word(&word) =>
            {
                Token::Marker(marker)
            }
            _ if atom.is_one_of("∅-–—−/.×")
                || (is_empty_set_letter(&word) || NOTHING.contains(&&*word)) && !is_head =>
            {
                let most = if atom.is_name() { 1 } else { 3 };
                at = start + atoms[start..].iter().take(most).take_while(|same| same.kind == atom.kind).count();
                Token::Nothing
            }
            _ if atom.is('{') => Token::OpenSet,
            _ if atom.is('}') => Token::CloseSet,
            _ if atom.is_one_of(",;") => Token::Comma,
            _ if atom.is_name() || atom.kind == AtomKind::Quoted => {
                // Spaces part the members of a set as well as commas do.
                if !is_head && matches!(tokens.last(), Some(Spanned { token: Token::State(_), .. })) {
                    tokens.push(Spanned { token: Token::Comma, span: atom.span() });
                }
                Token::State(Field::new(&[atom]))
            }
            _ => Token::Other,
        };
        tokens.push(Spanned { token, span: span_of(&atoms[start..at]) });
    }
    tokens
}
