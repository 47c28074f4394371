//! Sets in set-builder notation, in ASCII, Unicode or LaTeX: `{ a^n b^m | n > m }`.
//!
//! `signs` gives all three one spelling, and `outline` finds the braces. The signs of each pair go through `lexer` and
//! `commas` to the parser. `roles` tells variables from letters, `slips` refuses what is hardly meant,
//! `resolve` and `terms` make a clause, and `substitution`
//! brings that into the engine's form. `write` is the way back.

mod commas;
mod lexer;
mod outline;
mod resolve;
mod resolver;
mod roles;
mod signs;
mod slips;
mod substitution;
mod terms;
mod token;
mod tree;
pub(crate) mod write;

use std::sync::Arc;

use lalrpop_util::lalrpop_mod;

pub(super) use self::signs::SetSigns;
use self::{resolve::SetContext, signs::SetSign, tree::WrittenSet};
use super::{
    Class, Reading,
    diagnostic::{Diagnostic, Span},
    notes::{Abort, Notes},
    problem::SetProblem,
    tokens::{self, Unexpected},
};
use crate::engine::{budget::Budget, model::Model, set::LanguageSet, symbols::Name};

lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub)]
    syntax,
    "/notation/set/syntax.rs"
);

/// The most clauses of a set. Each word of a list is one.
const MOST_CLAUSES: usize = 1000;
const MOST_REREAD_SIGNS: usize = 50_000;

/// The signs of the text, if it is a set.
pub(super) fn recognise(text: &str) -> Option<SetSigns> {
    let signs = text.contains(['{', '\\']).then(|| signs::scan(text))?;
    outline::is_set(&signs).then_some(signs)
}

/// `default_sigma` is what Σ stands for unless the text says otherwise.
pub(super) fn read(text: &str, signs: SetSigns, default_sigma: &[Name], notes: &mut Notes) -> Result<Reading, Abort> {
    for comment in signs.comments {
        notes.colour(comment, Class::Comment);
    }
    if let Some(error) = signs.error {
        return Err(error.into());
    }
    let outline = outline::outline(text, &signs.all, notes)?;
    let sigma = match outline.sigma {
        Some(range) => declared_letters(text, &signs.all[range])?,
        None => default_sigma.to_vec(),
    };
    let mut set = LanguageSet::default();
    let mut spans = Vec::new();
    for braces in outline.sets {
        let span = outline::span_of(&braces);
        let WrittenSet { heads, conditions } = parse(text, &braces)?;
        // The conditions are read once for each word before the bar.
        if heads.len() * braces.len() > MOST_REREAD_SIGNS && !conditions.is_empty() {
            return Err(Diagnostic::error(
                span,
                SetProblem::TooLarge { most: MOST_REREAD_SIGNS, unit: "signs, once for each word before the bar," },
            )
            .into());
        }
        for head in &heads {
            notes.pass(braces.len())?;
            if set.clauses.len() == MOST_CLAUSES {
                return Err(resolver::error(
                    head,
                    SetProblem::TooLarge { most: MOST_CLAUSES, unit: "parts of a union" },
                )
                .into());
            }
            let context = SetContext { text, sigma: &sigma, alphabet: &mut set.alphabet, notes };
            set.clauses.push(resolve::clause(head, &conditions, &span, context)?);
            spans.push(span.clone());
        }
    }
    warn_of_empty_clauses(&set, &spans, notes);
    Ok(Reading { model: Model::Set(Arc::new(set)), spans, spacing: None })
}

fn parse(text: &str, signs: &[SetSign]) -> Result<WrittenSet, Diagnostic> {
    let tokens = commas::settle(lexer::tokens(text, signs)?);
    syntax::SetParser::new().parse(tokens::stream(&tokens)).map_err(|error| {
        let Unexpected { span, token } = Unexpected::new(error, &tokens);
        match token {
            Some(token::Token::CloseBrace) | None => Diagnostic::error(span, SetProblem::Unfinished),
            Some(token::Token::Dots) => Diagnostic::error(span, SetProblem::Dots),
            Some(_) if let Some(word) = word_around(text, &span) => {
                Diagnostic::error(word.clone(), SetProblem::Prose(text[word].into()))
            }
            Some(_) => {
                // A token that stands for no text, such as the end of an exponent, is shown by what follows it.
                let span = span.start..span.end.max(text.ceil_char_boundary(span.start + 1));
                Diagnostic::error(span.clone(), SetProblem::Unexpected(text[span].into()))
            }
        }
    })
}

/// The row of several letters that a span starts in, if there is one.
fn word_around(text: &str, span: &Span) -> Option<Span> {
    let start = text[..span.start].trim_end_matches(|c: char| c.is_ascii_alphabetic()).len();
    let end = text.len() - text[span.start..].trim_start_matches(|c: char| c.is_ascii_alphabetic()).len();
    (end > span.start && end > start + 1 && !text[..start].ends_with('\\')).then_some(start..end)
}

/// A part without any word has more often been misread than been meant.
fn warn_of_empty_clauses(set: &LanguageSet, spans: &[Span], notes: &mut Notes) {
    const WORK: u64 = 200_000;
    let budget = Budget::default().part(WORK);
    for (clause, span) in set.clauses.iter().zip(spans).filter(|(clause, _)| !clause.conditions.is_empty()) {
        match clause.lengths(&budget) {
            Ok(lengths) if lengths.is_empty() => notes.warn(span.clone(), SetProblem::NoWords),
            Ok(_) => {}
            Err(_) => return,
        }
    }
}

fn declared_letters(text: &str, signs: &[SetSign]) -> Result<Vec<Name>, Diagnostic> {
    let WrittenSet { heads, conditions } = parse(text, signs)?;
    let letters = terms::listed_letters(&heads.iter().collect::<Vec<_>>()).filter(|_| conditions.is_empty());
    letters.ok_or_else(|| Diagnostic::error(outline::span_of(signs), SetProblem::Expected("a list of single letters")))
}
