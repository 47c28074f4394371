//! Signs that mean one thing in keller's expressions and another in some books.

use super::parser::Token;
use crate::{
    engine::regular::{Expr, Regex},
    notation::{
        diagnostic::{Fix, Span},
        lexer::{Atom, AtomKind, EPSILON_DOUBLES, Source, span_of},
        notes::Notes,
        problem::ExpressionProblem,
        tokens::Spanned,
    },
};

/// Warns of each `+` that looks like a union. In a pasted expression, a `+` that can be nothing else is read as a
/// union.
pub(super) fn settle_plus(source: &Source, tokens: &mut [Spanned<Token>], is_announced: bool, notes: &mut Notes) {
    if tokens.iter().any(|own| own.token == Token::Bar) {
        return;
    }
    let starts_operand =
        |at: usize| tokens.get(at).is_some_and(|own| matches!(own.token, Token::Leaf(_) | Token::Open));
    // A raised plus is always a repetition.
    let is_plain_plus = |at: &usize| tokens[*at].token == Token::Plus && source.raw(tokens[*at].span.clone()) == "+";
    let pluses: Vec<usize> = (1..tokens.len()).filter(is_plain_plus).collect();
    let between: Vec<usize> = pluses.iter().copied().filter(|&at| starts_operand(at + 1)).collect();
    let Some(&first) = between.first() else { return };
    let has_sign_of_union = |&at: &usize| {
        let is_spaced = tokens[at - 1].span.end < tokens[at].span.start;
        let is_in_group = tokens[..at]
            .iter()
            .rev()
            .take(1000)
            .find(|own| matches!(own.token, Token::Open | Token::Close))
            .is_some_and(|bracket| bracket.token == Token::Open);
        is_spaced || is_in_group || matches!(tokens[at - 1].token, Token::Star | Token::Leaf(Expr::Epsilon))
    };
    let is_union = !is_announced && between.len() == pluses.len() && between.iter().take(100).any(has_sign_of_union);
    let fix = Fix::replacing("replace + by |", between.iter().map(|&at| tokens[at].span.clone()), "|");
    let problem = if is_union { ExpressionProblem::PlusAsUnion } else { ExpressionProblem::PlusAsRepetition };
    notes.warn_with_fix(tokens[first].span.clone(), problem, fix);
    if is_union {
        for at in between {
            tokens[at].token = Token::Bar;
        }
    }
}

/// In a pasted expression over a few usual letters, `e` and the doubles of ε are the empty word.
pub(super) fn stand_in_for_epsilon(source: &Source, atoms: &[Atom]) -> Option<&'static str> {
    let text = source.slice(span_of(atoms));
    let stand_in = EPSILON_DOUBLES.into_iter().chain(["e"]).find(|spelling| text.contains(spelling))?;
    let is_usual = |c: char| !c.is_alphabetic() || "abc".contains(c) || stand_in.contains(c);
    let is_alone = atoms.iter().all(|&atom| {
        atom.kind != AtomKind::Quoted && source.text(atom) == stand_in || !source.text(atom).contains(stand_in)
    });
    let occurs = atoms.iter().any(|&atom| source.text(atom) == stand_in);
    (is_alone && occurs && text.chars().all(is_usual)).then_some(stand_in)
}

/// In a pasted expression over a few usual letters, dots that all stand between two operands only join them.
pub(super) fn without_joining_dots(source: &Source, atoms: &[Atom], notes: &mut Notes) -> Option<Vec<Atom>> {
    let joins = |three: &&[Atom]| {
        let before = three[0];
        let after = three[2];
        three[1].is('.') && (before.is_name() || before.is_one_of(")*∗}")) && (after.is_name() || after.is('('))
    };
    let dots: Vec<Span> = atoms.windows(3).filter(joins).map(|three| three[1].span()).collect();
    let others: Vec<Atom> = atoms.iter().copied().filter(|atom| !atom.is('.')).collect();
    let has_usual_letters = source.slice(span_of(atoms)).chars().all(|c| !c.is_alphanumeric() || "abc01ελ".contains(c));
    let all_dots_join = others.len() + dots.len() == atoms.len();
    if !has_usual_letters || !all_dots_join {
        return None;
    }
    let first = dots.first()?.clone();
    notes.warn_with_fix(first, ExpressionProblem::DotAsConcatenation, Fix::replacing("take the dots out", dots, ""));
    Some(others)
}

/// A letter that people write for a sign of keller's expressions.
struct LookAlike {
    letter: &'static str,
    sign: &'static str,
    /// Whether the rest of the alphabet suggests that the sign is meant.
    is_likely: bool,
}

/// Warns of the letters that are likely to be meant as something else.
pub(super) fn warn_of_letters(source: &Source, tokens: &[Spanned<Token>], regex: &Regex, notes: &mut Notes) {
    let bare = |letter: &str| -> Vec<Span> {
        let Some(id) = regex.alphabet.get(letter) else { return Vec::new() };
        let own = tokens.iter().filter(|own| own.token == Token::Leaf(Expr::Letter(id)));
        own.map(|own| own.span.clone()).filter(|span| !source.raw(span.clone()).starts_with(['\'', '"'])).collect()
    };
    let has_small_alphabet = regex.alphabet.len() <= 4 && regex.alphabet.get("d").is_none();
    let has_letter_after_e = regex.alphabet.iter().any(|name| name.starts_with(|c: char| c > 'e' && c < 'x'));
    let look_alikes = [
        LookAlike { letter: "e", sign: "ε", is_likely: has_small_alphabet && !has_letter_after_e },
        LookAlike { letter: "E", sign: "ε", is_likely: has_small_alphabet && regex.alphabet.get("D").is_none() },
        LookAlike { letter: "∈", sign: "ε", is_likely: true },
        LookAlike { letter: "Є", sign: "ε", is_likely: true },
        LookAlike { letter: "ƛ", sign: "ε", is_likely: true },
        LookAlike { letter: "φ", sign: "∅", is_likely: true },
        LookAlike { letter: "ϕ", sign: "∅", is_likely: true },
        LookAlike { letter: "Φ", sign: "∅", is_likely: true },
        LookAlike { letter: "Ø", sign: "∅", is_likely: true },
        LookAlike { letter: "U", sign: "|", is_likely: has_small_alphabet },
    ];
    for LookAlike { letter, sign, .. } in look_alikes.into_iter().filter(|look_alike| look_alike.is_likely) {
        let spans = bare(letter);
        let Some(first) = spans.first().cloned() else { continue };
        let fix = Fix::replacing(format!("replace {letter} by {sign}"), spans, sign);
        notes.warn_with_fix(first, ExpressionProblem::SignAsLetter { letter: letter.into(), meaning: sign }, fix);
    }
    let dots = bare(".");
    if let Some(first) = dots.first().cloned() {
        let fix = Fix::replacing("take the dots out", dots, "");
        notes.warn_with_fix(first, ExpressionProblem::OperatorAsLetter(".".into()), fix);
    }
    for sign in ["[", "{", "^", "\\", ",", "²", "³", "ⁿ"] {
        if let Some(first) = bare(sign).into_iter().next() {
            notes.warn(first, ExpressionProblem::OperatorAsLetter(sign.into()));
        }
    }
    if let Some(first) = bare("Σ").into_iter().chain(bare("∑")).next() {
        notes.warn(first, ExpressionProblem::UndeclaredSigma);
    }
}
