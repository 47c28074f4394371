//! Makes tokens of the atoms of each rule, and parses them.

use lalrpop_util::lalrpop_mod;

use super::tree::{RawRule, Token};
use crate::notation::{
    diagnostic::{Diagnostic, Fix},
    lexer::{Atom, AtomKind, Source, span_of},
    notes::{Abort, Notes},
    problem::GrammarProblem,
    reading::Class,
    tokens::{self, Spanned, Unexpected},
};

lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub)]
    syntax,
    "/notation/rules/syntax.rs"
);

/// Returns the rules that parse, and reports an error for each of the others.
pub(super) fn parse(source: &Source, rules: &[Vec<Atom>], notes: &mut Notes) -> Result<Vec<RawRule>, Abort> {
    let is_weighted = is_weighted(source, rules);
    let mut parsed = Vec::new();
    let mut count = 0;
    for atoms in rules {
        let tokens = tokens(source, atoms, is_weighted);
        for Spanned { token, span } in tokens.iter().filter(|own| !matches!(own.token, Token::Piece(_))) {
            count += usize::from(matches!(token, Token::Arrow | Token::Bar));
            notes.allow(count, "rules", span.clone())?;
            notes.colour(span.clone(), if *token == Token::Weight { Class::Comment } else { Class::Syntax });
        }
        notes.pass(atoms.len())?;
        match syntax::RuleParser::new().parse(tokens::stream(&tokens)) {
            Ok(rule) => parsed.push(rule),
            Err(error) => notes.report(explain(&Unexpected::new(error, &tokens), &tokens)),
        }
    }
    Ok(parsed)
}

/// The number of atoms in a weight such as `[0.4]` at the start of `atoms`, if it ends its alternative.
fn weight_length(source: &Source, atoms: &[Atom]) -> Option<usize> {
    if !atoms.first()?.is('[') {
        return None;
    }
    let close = atoms.iter().take(8).position(|atom| atom.is(']'))?;
    let weight: f64 = source.slice(span_of(&atoms[1..close])).parse().ok()?;
    let is_last = atoms.get(close + 1).is_none_or(|next| next.kind == AtomKind::Bar);
    (is_last && (0.0..=1.0).contains(&weight)).then_some(close + 1)
}

/// Whether each rule ends in a weight, and one of them is a fraction. Otherwise `[0]` is three terminals.
fn is_weighted(source: &Source, rules: &[Vec<Atom>]) -> bool {
    let last_weight = |atoms: &[Atom]| {
        let open = atoms.iter().rposition(|atom| atom.is('['))?;
        weight_length(source, &atoms[open..]).filter(|length| open + length == atoms.len() && atoms[open].spaced)
    };
    // A whole number in brackets is three atoms, so a longer weight is a fraction.
    let ends_in_fraction = |atoms: &[Atom]| last_weight(atoms).is_some_and(|length| length > 3);
    rules.iter().all(|atoms| last_weight(atoms).is_some()) && rules.iter().any(|atoms| ends_in_fraction(atoms))
}

fn tokens(source: &Source, mut atoms: &[Atom], is_weighted: bool) -> Vec<Spanned<Token>> {
    let mut tokens = Vec::with_capacity(atoms.len());
    while let Some(&atom) = atoms.first() {
        let (token, length) = match atoms {
            _ if atom.kind == AtomKind::Arrow => (Token::Arrow, 1),
            _ if atom.kind == AtomKind::Bar => (Token::Bar, 1),
            [_, name, _, ..] if atom.is('%') && !name.spaced && source.text(*name) == "prec" => (Token::Prec, 2),
            _ if is_weighted && let Some(length) = weight_length(source, atoms) => (Token::Weight, length),
            _ => (Token::Piece(atom), 1),
        };
        tokens.push(Spanned { token, span: span_of(&atoms[..length]) });
        atoms = &atoms[length..];
    }
    tokens
}

fn explain(Unexpected { span, token }: &Unexpected<Token>, tokens: &[Spanned<Token>]) -> Diagnostic {
    let index = tokens.iter().position(|own| own.span == *span).unwrap_or(0);
    let has_arrow = tokens.iter().any(|own| own.token == Token::Arrow);
    let error = |problem: GrammarProblem| Diagnostic::error(span.clone(), problem);
    match token {
        Some(Token::Arrow) if index == 0 => error(GrammarProblem::NoHead),
        Some(Token::Arrow) => {
            let head = tokens[index - 1].span.start;
            error(GrammarProblem::SecondArrow).fixed_by(Fix::inserting("start a new line here", head, "\n"))
        }
        Some(Token::Bar) if index == 0 => error(GrammarProblem::NothingToContinue),
        Some(Token::Bar) => error(GrammarProblem::NoArrowBeforeBar),
        _ if has_arrow => error(GrammarProblem::MisplacedPrec),
        _ => error(GrammarProblem::NoArrow).fixed_by(Fix::commenting_from(span.start)),
    }
}
