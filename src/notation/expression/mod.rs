//! The front end for regular expressions.

mod doubts;
mod finding;
pub(super) mod parser;

use std::sync::Arc;

use unicode_segmentation::UnicodeSegmentation;

pub(super) use self::finding::{ExpressionPlace, announced, bare};
use self::parser::Token;
use super::{
    definition::{self, DefinedModel, PartRole},
    diagnostic::{Diagnostic, Fix, Span},
    lexer::{self, Atom, AtomKind, AtomLine, Field, Source, span_of},
    notes::{Abort, Notes},
    problem::{ExpressionProblem, TextProblem},
    prose,
    reading::{Class, Reading},
    tokens::Spanned,
};
use crate::engine::{
    model::Model,
    regular::{Expr, Regex},
};

pub(super) fn read(
    source: &Source,
    mut lines: Vec<AtomLine>,
    place: &ExpressionPlace,
    notes: &mut Notes,
) -> Result<Reading, Abort> {
    let line = lines.remove(place.line);
    let label = &line[..place.atoms.start];
    let atoms = &line[place.atoms.clone()];
    notes.colour(span_of(label), Class::Syntax);
    let definition = definition::extract(source, &mut lines, DefinedModel::Automaton, |_| false, notes)?;
    let is_alphabet =
        |part: &&definition::Part| part.role == Some(PartRole::Alphabet) || part.name.as_deref() == Some("Σ");
    let members = definition.parts.iter().find(is_alphabet).into_iter().flat_map(|part| &part.members);
    // Some books count the empty word among the letters.
    let is_letter = |member: &&Field| !source.name(member).is_empty() && !lexer::is_epsilon_word(&source.name(member));
    let alphabet: Vec<Field> = members.filter(is_letter).cloned().collect();
    skip_other_lines(source, &lines, line[0].span().start, notes);

    let stand_in = doubts::stand_in_for_epsilon(source, atoms).filter(|_| !place.is_announced);
    if let Some(spelling) = stand_in {
        let places: Vec<Span> =
            atoms.iter().filter(|&&atom| source.text(atom) == spelling).map(|atom| atom.span()).collect();
        let fix = Fix::replacing(format!("replace {spelling} by ε"), places.clone(), "ε");
        notes.warn_with_fix(places[0].clone(), TextProblem::TakenAsEpsilon(spelling.into()), fix);
    }
    let without_dots = if place.is_announced { None } else { doubts::without_joining_dots(source, atoms, notes) };
    let mut tokenizer =
        Tokenizer { source, alphabet: &alphabet, stand_in, regex: Regex::default(), tokens: Vec::new(), notes };
    tokenizer.add_all(without_dots.as_deref().unwrap_or(atoms))?;
    let Tokenizer { mut regex, mut tokens, .. } = tokenizer;
    if tokens.is_empty() {
        return Err(Diagnostic::error(span_of(label), ExpressionProblem::Empty).into());
    }
    doubts::settle_plus(source, &mut tokens, place.is_announced, notes);
    doubts::warn_of_letters(source, &tokens, &regex, notes);
    let is_declared = |letter: &str| alphabet.is_empty() || alphabet.iter().any(|member| source.name(member) == letter);
    for letter in regex.alphabet.iter().take(300).filter(|letter| !is_declared(letter)) {
        notes.warn(
            span_of(atoms),
            TextProblem::OutsideAlphabet { symbol: letter.into(), alphabet: "declared alphabet" },
        );
    }
    parser::parse(&tokens, &mut regex)?;
    Ok(Reading { model: Model::Regex(Arc::new(regex)), spans: vec![span_of(atoms)], spacing: None })
}

/// Skips the lines above the expression and prose below it, and refuses any other line. `start` is the offset at which
/// the expression's line starts.
fn skip_other_lines(source: &Source, lines: &[AtomLine], start: usize, notes: &mut Notes) {
    for line in lines {
        let span = span_of(line);
        let comment = Fix::commenting_from(span.start);
        let is_prose = prose::count_words(source, line) > 1 && finding::in_line(source, line).is_none();
        if span.start < start || is_prose {
            notes.skip(span.clone());
            notes.warn_with_fix(span.clone(), ExpressionProblem::SkippedProse(source.slice(span).into()), comment);
        } else {
            notes.report(Diagnostic::error(span, ExpressionProblem::SecondLine).fixed_by(comment));
        }
    }
}

struct Tokenizer<'a, 'b> {
    source: &'a Source<'a>,
    /// The letters that Σ stands for. It is empty unless the text declares them.
    alphabet: &'a [Field],
    /// Another spelling of the empty word.
    stand_in: Option<&'static str>,
    regex: Regex,
    tokens: Vec<Spanned<Token>>,
    notes: &'a mut Notes<'b>,
}

impl Tokenizer<'_, '_> {
    fn add_all(&mut self, mut atoms: &[Atom]) -> Result<(), Abort> {
        loop {
            // LaTeX raises an operator: `^*` or `^{*}`.
            let (raised, length) = match *atoms {
                [] => return Ok(()),
                [hat, operator, ..] if hat.is('^') && operator.is_one_of("*∗+") => (Some(operator), 2),
                [hat, open, operator, close, ..]
                    if hat.is('^') && open.is('{') && operator.is_one_of("*∗+") && close.is('}') =>
                {
                    (Some(operator), 4)
                }
                _ => (None, 1),
            };
            match raised {
                Some(operator) => {
                    self.push(if operator.is('+') { Token::Plus } else { Token::Star }, span_of(&atoms[..length]))?
                }
                None => self.add(atoms[0])?,
            }
            atoms = &atoms[length..];
        }
    }

    fn add(&mut self, atom: Atom) -> Result<(), Abort> {
        let text = self.source.text(atom);

        let is_quoted = atom.kind == AtomKind::Quoted;
        if text.is_empty() || !is_quoted && (lexer::is_epsilon_word(&text) || self.stand_in == Some(&text)) {
            return self.push(Token::Leaf(Expr::Epsilon), atom.span());
        }
        // `\mathtt{ab}` is two letters.
        if is_quoted && self.source.is_typeset(atom) && !prose::is_word(&text) {
            for letter in text.graphemes(true) {
                self.letter(letter, atom.span())?;
            }
            return Ok(());
        }
        if is_quoted {
            return self.letter(&text, atom.span());
        }
        let offset = self.source.offsets(atom);
        for (at, part) in text.grapheme_indices(true) {
            let span = offset(at)..offset(at + part.len());
            match part {
                _ if atom.is_bar() || part == "∪" => self.push(Token::Bar, span)?,
                _ if lexer::is_epsilon_word(part) => self.push(Token::Leaf(Expr::Epsilon), span)?,
                "(" => self.push(Token::Open, span)?,
                ")" => self.push(Token::Close, span)?,
                "*" | "∗" => self.push(Token::Star, span)?,
                "+" | "⁺" => self.push(Token::Plus, span)?,
                "?" => self.push(Token::Question, span)?,
                "∅" => self.push(Token::Leaf(Expr::Nothing), span)?,
                "·" | "∘" => {}
                "Σ" | "∑" if !self.alphabet.is_empty() => self.any_letter(&span)?,
                _ => self.letter(part, span)?,
            }
        }
        Ok(())
    }

    fn any_letter(&mut self, span: &Span) -> Result<(), Abort> {
        for (index, member) in self.alphabet.iter().enumerate() {
            self.push(if index == 0 { Token::Open } else { Token::Bar }, span.clone())?;
            self.letter(&self.source.name(member), span.clone())?;
        }
        self.push(Token::Close, span.clone())
    }

    fn letter(&mut self, name: &str, span: Span) -> Result<(), Abort> {
        let letter = self.regex.alphabet.intern(name);
        self.push(Token::Leaf(Expr::Letter(letter)), span)
    }

    fn push(&mut self, token: Token, span: Span) -> Result<(), Abort> {
        self.notes.allow(self.tokens.len() + 1, "letters and operators", span.clone())?;
        self.notes.pass(span.len())?;
        let class = if matches!(token, Token::Leaf(Expr::Letter(_))) { Class::Terminal } else { Class::Syntax };
        self.notes.colour(span.clone(), class);
        self.tokens.push(Spanned { token, span });
        Ok(())
    }
}
