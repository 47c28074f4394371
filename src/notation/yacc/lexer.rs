//! Cuts a yacc file into tokens. C code is one token, whatever braces its strings and comments hold.

use crate::notation::{
    diagnostic::Diagnostic,
    lexer::quotes,
    names,
    notes::{Abort, Notes},
    problem::YaccProblem,
    reading::Class,
    tokens::Spanned,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    /// The first `%%`. Nothing after the second is read.
    Sections,
    /// `%token`, `%left` and all others that start a declaration.
    Directive,
    Prec,
    Empty,
    /// `%dprec`, `%merge` and a rule's `%expect`, which concern only a GLR parser.
    GlrOption,
    /// A name that a colon follows. Telling it from other names is what makes semicolons optional.
    Head,
    Colon,
    Name,
    /// `'+'` or `"number"`.
    Literal,
    /// Characters that yacc wants in quotes, but people write bare.
    Mark,
    Number,
    /// `<type>`.
    Tag,
    /// `[name]`.
    Reference,
    Code,
    Bar,
    Semicolon,
}

/// What the lexer has found at the start of the remaining text, with its length in bytes.
enum Found {
    Token(Token, usize),
    Comment(usize),
}

/// What may follow a left side. Only `:` is yacc, but a student who has seen other grammars writes the others too.
const COLONS: [&str; 4] = ["::=", ":", "->", "→"];

pub(super) fn tokens(text: &str, notes: &mut Notes) -> Result<Vec<Spanned<Token>>, Abort> {
    let mut tokens: Vec<Spanned<Token>> = Vec::new();
    let mut at = 0;
    let mut in_rules = false;
    loop {
        let rest = text[at..].trim_start_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{1a}'));
        let starts_line = at == 0 || text[at..text.len() - rest.len()].contains('\n');
        at = text.len() - rest.len();
        if rest.is_empty() {
            return Ok(tokens);
        }
        let previous = tokens.last().map(|last| last.token);
        let found = next(rest, previous, starts_line, in_rules)
            .map_err(|problem| Diagnostic::error(at..at + rest.ceil_char_boundary(1), problem))?;
        let length = match found {
            Found::Comment(length) => {
                notes.colour(at..at + length, Class::Comment);
                length
            }
            Found::Token(token, length) => {
                in_rules |= matches!(token, Token::Sections | Token::Head);
                tokens.push(Spanned { token, span: at..at + length });
                length
            }
        };
        notes.allow_symbols(tokens.len(), at..at)?;
        notes.pass(length)?;
        at += length;
    }
}

fn next(rest: &str, previous: Option<Token>, starts_line: bool, in_rules: bool) -> Result<Found, YaccProblem> {
    if let Some(length) = comment(rest)? {
        return Ok(Found::Comment(length));
    }
    if previous == Some(Token::Head)
        && let Some(colon) = COLONS.iter().find(|colon| rest.starts_with(**colon))
    {
        return Ok(Found::Token(Token::Colon, colon.len()));
    }
    if rest.starts_with("_(\"")
        && let Some(end) = quoted(&rest[2..])
        && rest[2 + end..].starts_with(')')
    {
        return Ok(Found::Token(Token::Literal, end + 3));
    }
    let token = |token: Token, length: usize| Ok(Found::Token(token, length));
    match rest.chars().next().unwrap_or_default() {
        '#' if starts_line => Ok(Found::Comment(line_length(rest))),
        '`' if starts_line && rest.starts_with("```") => Ok(Found::Comment(line_length(rest))),
        '%' => percent(rest, in_rules),
        '{' => token(Token::Code, code(rest)?),
        '|' => token(Token::Bar, 1),
        ';' => token(Token::Semicolon, 1),
        c if quotes::is_opening(c) => token(Token::Literal, quoted(rest).ok_or(YaccProblem::UnclosedQuote)?),
        '<' if let Some(length) = tag(rest)
            && (!in_rules || is_tag_of_a_rule(&rest[length..], previous)) =>
        {
            token(Token::Tag, length)
        }
        '[' if let Some(length) = reference(rest)
            && previous != Some(Token::Colon) =>
        {
            match previous {
                // The reference of a left side stands between it and its colon, and means nothing here.
                Some(Token::Head) => Ok(Found::Comment(length)),
                _ => token(Token::Reference, length),
            }
        }
        c if c.is_control() => Err(YaccProblem::Unexpected(c.escape_unicode().to_string().into())),
        c => match name_length(rest) {
            0 if is_operator(c) => token(Token::Mark, rest.len() - rest.trim_start_matches(is_operator).len()),
            0 => token(Token::Mark, c.len_utf8()),
            length if c.is_ascii_digit() => token(Token::Number, length),
            length if is_before_colon(&rest[length..]) => token(Token::Head, length),
            length => token(Token::Name, length),
        },
    }
}

fn is_operator(c: char) -> bool {
    "+-*/=<>!&^~?:.@$\\".contains(c)
}

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

pub(super) fn name_length(text: &str) -> usize {
    if text.starts_with('-') { 0 } else { names::identifier_length(text, &['.', '-']) }
}

fn percent(rest: &str, in_rules: bool) -> Result<Found, YaccProblem> {
    if rest.starts_with("%%") {
        return Ok(if in_rules { Found::Comment(rest.len()) } else { Found::Token(Token::Sections, 2) });
    }
    if rest.starts_with("%{") {
        return prologue(rest).map(Found::Comment);
    }
    if rest.starts_with("%?{") {
        return Ok(Found::Token(Token::Code, 2 + code(&rest[2..])?));
    }
    let length = 1 + name_length(&rest[1..]);
    let token = match &rest[1..length] {
        "" => Token::Mark,
        "prec" => Token::Prec,
        "empty" => Token::Empty,
        "dprec" | "merge" => Token::GlrOption,
        "expect" | "expect-rr" if in_rules => Token::GlrOption,
        _ => Token::Directive,
    };
    Ok(Found::Token(token, length))
}

/// The length of the comment at the start of `text`, if there is one.
fn comment(text: &str) -> Result<Option<usize>, YaccProblem> {
    if text.starts_with("//") {
        return Ok(Some(line_length(text)));
    }
    match text.strip_prefix("/*") {
        Some(inside) => inside.find("*/").map(|end| Some(end + 4)).ok_or(YaccProblem::UnclosedComment),
        None => Ok(None),
    }
}

/// `text` without the white space and the comments at its start.
pub(super) fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        match comment(text) {
            Ok(Some(length)) => text = &text[length..],
            Ok(None) => return text,
            Err(_) => return "",
        }
    }
}

fn is_before_colon(after_name: &str) -> bool {
    let rest = skip_blanks(after_name);
    let rest = reference(rest).map_or(rest, |length| skip_blanks(&rest[length..]));
    COLONS.iter().any(|colon| rest.starts_with(colon)) && !rest.starts_with(":=")
}

/// The length of the string or character at the start of `text`, if it ends on its line.
fn quoted(text: &str) -> Option<usize> {
    // Not looking further keeps a long line of stray apostrophes linear.
    let near = &text[..text.floor_char_boundary(4096)];
    let mut chars = near.char_indices();
    let (_, opening) = chars.next()?;
    while let Some((at, c)) = chars.next() {
        if c == '\\' {
            chars.next();
        } else if c == '\n' {
            return None;
        } else if quotes::closes(opening, c) {
            return Some(at + c.len_utf8());
        }
    }
    None
}

/// The length of the comment, string or character at the start of C code, or else that of its first character.
fn piece_of_code(text: &str) -> Result<usize, YaccProblem> {
    let literal = || if text.starts_with(['"', '\'']) { quoted(text) } else { None };
    Ok(comment(text)?.or_else(literal).unwrap_or(text.ceil_char_boundary(1)))
}

/// The length of the C code in braces at the start of `text`.
fn code(text: &str) -> Result<usize, YaccProblem> {
    let mut at = 0;
    let mut depth = 0_usize;
    while at < text.len() {
        match text.as_bytes()[at] {
            b'{' => depth += 1,
            b'}' if depth == 1 => return Ok(at + 1),
            b'}' => depth -= 1,
            _ => {}
        }
        at += piece_of_code(&text[at..])?;
    }
    Err(YaccProblem::UnclosedCode)
}

/// The length of the `%{ … %}` at the start of `text`.
fn prologue(text: &str) -> Result<usize, YaccProblem> {
    let mut at = 2;
    while at < text.len() {
        if text[at..].starts_with("%}") {
            return Ok(at + 2);
        }
        at += piece_of_code(&text[at..])?;
    }
    Err(YaccProblem::UnclosedPrologue)
}

/// The length of a type such as `<std::vector<int>>` at the start of `text`.
fn tag(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    for (at, c) in text.char_indices().take(500) {
        match c {
            '<' => depth += 1,
            '>' if text[..at].ends_with('-') => {}
            '>' if depth == 1 => return Some(at + 1),
            '>' => depth -= 1,
            '\n' | '\'' | '"' => return None,
            _ => {}
        }
    }
    None
}

/// Among the rules a tag stands only before an action or after a directive. Otherwise its brackets are operators.
fn is_tag_of_a_rule(after: &str, previous: Option<Token>) -> bool {
    matches!(previous, Some(Token::GlrOption | Token::Directive)) || skip_blanks(after).starts_with('{')
}

/// The length of the `[name]` at the start of `text`.
fn reference(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('[')?;
    let length = name_length(inside);
    (length > 0 && inside[length..].starts_with(']')).then_some(length + 2)
}
