//! The front end for EBNF.

mod classes;
mod evidence;
mod expand;
mod lexer;
mod tree;
mod words;

use std::sync::Arc;

use lalrpop_util::lalrpop_mod;
use rustc_hash::FxHashSet;

use self::{
    expand::Expander,
    lexer::Lexed,
    tree::{Bracket, EbnfTree, Production, Token},
};
use super::{
    diagnostic::{Diagnostic, Fix, Span},
    lexer::{self as classroom, is_blank},
    names,
    notes::{Abort, Notes},
    problem::{EbnfProblem, GrammarProblem, TextProblem, TooLarge},
    reading::{Class, Reading, Spacing},
    tokens::{self, Spanned, Unexpected},
};
use crate::engine::{budget::DEEPEST, grammar::Grammar};

lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub, unused_imports)]
    syntax,
    "/notation/ebnf/syntax.rs"
);

/// A text that has been found to be EBNF.
pub(super) struct Ebnf {
    /// As long as the user's text, but without LaTeX.
    text: String,
    lexed: Lexed,
}

/// `Some` if `%ebnf` asks for EBNF, or if quoted terminals make it plain.
pub(super) fn recognise(text: &str, notes: &mut Notes) -> Result<Option<Ebnf>, Abort> {
    let directive_lines = text.lines().map(str::trim_start).filter(|line| line.starts_with('%'));
    let directives: Vec<&str> = directive_lines.filter_map(|line| line.split_whitespace().next()).collect();
    let has_directive = |name: &str| directives.contains(&name);
    let is_asked_for = has_directive("%ebnf");
    // These directives belong to classroom rules. keller writes them itself to say that brackets are terminals.
    let is_classroom =
        || ["%symbols", "%nonterminals", "%epsilon", "%token", "%left", "%right"].into_iter().any(has_directive);
    let may_be_plain = || (text.contains(['"', '\'', '“', '‘', '`']) || text.contains("::=")) && !is_classroom();
    if !is_asked_for && (!may_be_plain() || evidence::lacks_operators(text)) {
        return Ok(None);
    }
    let is_latex = is_asked_for && ["\\to", "\\rightarrow", "\\mid"].iter().any(|command| text.contains(command));
    let text = if is_latex { classroom::without_markup(text, notes)? } else { text.to_owned() };
    let lexed = lexer::lex(&text, notes)?;
    Ok((is_asked_for || evidence::is_plain(&lexed, &text)).then_some(Ebnf { text, lexed }))
}

#[derive(Default)]
struct EbnfDirectives {
    start: Option<String>,
    spacing: Option<Spacing>,
}

pub(super) fn read(Ebnf { text, mut lexed }: Ebnf, notes: &mut Notes) -> Result<Reading, Abort> {
    let directives = directives(&text, &lexed.directives, notes);
    for comment in &lexed.comments {
        notes.colour(comment.clone(), Class::Comment);
    }
    for title in &lexed.titles {
        notes.colour(title.clone(), Class::Comment);
        let problem = GrammarProblem::SkippedTitle(text[title.clone()].trim().into());
        notes.warn_with_fix(title.clone(), problem, Fix::commenting_from(title.start));
    }
    let heads: FxHashSet<String> = lexed.tokens.iter().filter_map(|own| own.token.head()).map(String::from).collect();
    words::join_long_names(&mut lexed);
    let spacing = directives.spacing.unwrap_or_else(|| words::guess_spacing(&lexed, &heads));
    if spacing == Spacing::Glued {
        words::split_glued_names(&mut lexed, &heads, notes);
        notes.allow_symbols(lexed.tokens.len(), 0..0)?;
    }
    words::take_marks_as_terminals(&mut lexed, &text);

    let mut tree = EbnfTree::default();
    let mut productions = Vec::new();
    let mut grammar = Grammar::default();
    for rule in lexed.rules() {
        notes.pass(rule.len())?;
        grammar.vars.intern(&names::of_nonterminal(rule[0].token.head().unwrap_or_default()));
        warn_of_prose(rule, &lexed.comments, notes);
        match parse(rule, &text, &mut tree, notes) {
            Ok(production) => productions.push(production),
            Err(error) => notes.report(error),
        }
    }
    if productions.is_empty() {
        return Err(Diagnostic::error(0..0, EbnfProblem::NoRules).into());
    }
    if let Some(start) = &directives.start {
        grammar.start = grammar.vars.intern(&names::of_nonterminal(start));
    }
    let mut expander = Expander::new(&text, &tree, grammar, notes);
    for production in &productions {
        expander.add(production)?;
    }
    let (grammar, spans) = expander.finish();
    Ok(Reading { model: Arc::new(grammar).into(), spans, spacing: Some(spacing) })
}

fn directives(text: &str, lines: &[Span], notes: &mut Notes) -> EbnfDirectives {
    let mut directives = EbnfDirectives::default();
    for span in lines {
        notes.colour(span.clone(), Class::Syntax);
        let line = text[span.clone()].split("//").next().unwrap_or_default();
        let words: Vec<&str> = line.split(is_blank).filter(|word| !word.is_empty()).collect();
        let is_name = |word: &str| names::identifier_length(word, &['-']) == word.trim_end_matches('\'').len();
        match words[..] {
            ["%ebnf" | "@terminals"] | ["%", ..] => {}
            ["%start", name]
                if is_name(name.trim_start_matches('<').trim_end_matches('>'))
                    && name.contains(char::is_alphabetic) =>
            {
                directives.start = Some(name.to_owned());
            }
            ["%symbols", "glued"] => directives.spacing = Some(Spacing::Glued),
            ["%symbols", "spaced"] => directives.spacing = Some(Spacing::Spaced),
            _ => notes.error(span.clone(), EbnfProblem::UnknownDirective(line.trim().into())),
        }
    }
    directives
}

/// Warns of a rule whose right side is only a comment, which is how some specifications define a name.
fn warn_of_prose(rule: &[Spanned<Token>], comments: &[Span], notes: &mut Notes) {
    let [head, sign, end] = rule else { return };
    let next_comment = comments.get(comments.partition_point(|comment| comment.start < sign.span.end));
    if end.token == Token::Terminator && next_comment.is_some_and(|comment| comment.end <= end.span.start) {
        notes.warn(head.span.clone(), EbnfProblem::OnlyComment(head.token.head().unwrap_or_default().into()));
    }
}

fn parse(
    rule: &[Spanned<Token>],
    text: &str,
    tree: &mut EbnfTree,
    notes: &mut Notes,
) -> Result<Production, Diagnostic> {
    check_brackets(rule, text)?;
    let nodes_before = tree.nodes.len();
    let parsed = syntax::ProductionParser::new().parse(tree, tokens::stream(rule));
    for mark in rule.iter().filter(|own| own.token.is_syntax()) {
        notes.colour(mark.span.clone(), Class::Syntax);
    }
    parsed.map_err(|error| {
        tree.nodes.truncate(nodes_before);
        let Unexpected { span, token } = Unexpected::new(error, rule);
        let written = &text[span.clone()];
        match token {
            None => Diagnostic::error(span, EbnfProblem::Unfinished),
            Some(Token::Stray) if written.starts_with(['"', '\'']) => {
                Diagnostic::error(span, TextProblem::UnclosedQuote(classroom::quotes::quote(written).into()))
            }
            Some(_) => quotable(span, text, EbnfProblem::Unexpected(written.into())),
        }
    })
}

/// An error about a mark that may have been meant as a terminal.
fn quotable(span: Span, text: &str, problem: EbnfProblem) -> Diagnostic {
    let fix = Fix::replacing("put it in quotes", [span.clone()], &classroom::quotes::quote(&text[span.clone()]));
    Diagnostic::error(span, problem).fixed_by(fix)
}

/// The parser would stop far from a bracket that is never closed, so those are looked for first.
fn check_brackets(rule: &[Spanned<Token>], text: &str) -> Result<(), Diagnostic> {
    let mut open: Vec<&Spanned<Token>> = Vec::new();
    for own in rule {
        let closed = match own.token {
            Token::Open(_) if open.len() == DEEPEST => {
                return Err(Diagnostic::error(own.span.clone(), TooLarge::Nesting(DEEPEST)));
            }
            Token::Open(_) => {
                open.push(own);
                continue;
            }
            Token::Close(bracket) => bracket,
            Token::CloseOnceOrMore => Bracket::Curly,
            _ => continue,
        };
        if open.pop_if(|last| last.token == Token::Open(closed)).is_none() {
            if open.is_empty() {
                return Err(quotable(own.span.clone(), text, EbnfProblem::Unopened(text[own.span.clone()].into())));
            }
            break;
        }
    }
    match open.last() {
        Some(last) => Err(quotable(last.span.clone(), text, EbnfProblem::Unclosed(text[last.span.clone()].into()))),
        None => Ok(()),
    }
}
