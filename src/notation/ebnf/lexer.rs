//! Cuts EBNF into tokens. It takes any text, since its tokens also decide whether the text is EBNF at all.

use super::{
    classes::{self, Candidate},
    tree::{Bracket, Sign, Token},
};
use crate::{
    engine::grammar::ebnf::Operator,
    notation::{
        diagnostic::Span,
        lexer::{
            is_blank, is_prime,
            quotes::{self, Primes},
        },
        names,
        notes::{Abort, Notes},
        tokens::Spanned,
    },
};

/// The spellings of what stands between a rule's two sides, longer ones first.
const SIGNS: [(&str, Sign); 11] = [
    ("::=", Sign::Bnf),
    ("-->", Sign::Arrow),
    (":=", Sign::Equals),
    ("->", Sign::Arrow),
    ("=>", Sign::Arrow),
    ("→", Sign::Arrow),
    ("⟶", Sign::Arrow),
    ("⇒", Sign::Arrow),
    ("≔", Sign::Equals),
    ("=", Sign::Equals),
    (":", Sign::Colon),
];

/// A text as tokens, with what lies between them.
#[derive(Default)]
pub(super) struct Lexed {
    pub(super) tokens: Vec<Spanned<Token>>,
    pub(super) comments: Vec<Span>,
    /// The lines above the first rule that are no comments.
    pub(super) titles: Vec<Span>,
    /// The whole line of each directive.
    pub(super) directives: Vec<Span>,
    /// The sign of the first rule.
    pub(super) sign: Option<Sign>,
    /// Whether there is a comment `(* … *)`.
    pub(super) has_iso_comment: bool,
}

impl Lexed {
    /// The tokens of each rule, which start with its left side and its sign.
    pub(super) fn rules(&self) -> impl Iterator<Item = &[Spanned<Token>]> {
        self.tokens.chunk_by(|_, next| next.token.head().is_none())
    }
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    primes: Primes,
    /// Whether `[abc]` is a class rather than an option.
    is_w3c: bool,
    /// Whether rules have another sign than a colon, so that a line such as `Grammar:` is a title.
    has_other_signs: bool,
    /// Whether a `(*` can start a comment. Once a search for the end has failed, no later one can succeed.
    may_close_comment: bool,
    lexed: Lexed,
}

pub(super) fn lex(text: &str, notes: &Notes) -> Result<Lexed, Abort> {
    let has_postfix =
        ["]+", "]*", "]?", ")+", ")*", ")?", "[0-9", "[a-z", "[A-Z"].iter().any(|mark| text.contains(mark));
    let mut lexer = Lexer {
        text,
        at: 0,
        primes: Primes::from_text(text),
        is_w3c: has_postfix && text.contains("::="),
        has_other_signs: ["::=", " = ", "->", "→"].iter().any(|sign| text.contains(sign)),
        may_close_comment: true,
        lexed: Lexed::default(),
    };
    let mut starts_line = true;
    loop {
        let blanks = lexer.rest().len() - lexer.rest().trim_start_matches(is_blank).len();
        starts_line |= lexer.rest()[..blanks].contains('\n');
        lexer.at += blanks;
        if lexer.rest().is_empty() {
            return Ok(lexer.lexed);
        }
        let start = lexer.at;
        if let Some(length) = lexer.comment(starts_line) {
            let span = lexer.take(length);
            lexer.lexed.comments.push(span);
        } else {
            lexer.advance(starts_line);
            starts_line = false;
        }
        notes.allow_symbols(lexer.lexed.tokens.len(), start..start)?;
        notes.pass(lexer.at - start)?;
    }
}

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

/// At most a screenful of the current line, so that looking ahead on a very long one stays linear.
fn near(text: &str) -> &str {
    let near = &text[..text.floor_char_boundary(1000)];
    &near[..line_length(near)]
}

/// The length of a number such as `[12a]`, `1.` or `(1)`, or of a bullet, with the blanks after it.
fn label_length(text: &str) -> usize {
    let word = near(text).split(is_blank).next().unwrap_or_default();
    let number = word.trim_start_matches(['[', '(']);
    let is_number = number.starts_with(|c: char| c.is_ascii_digit()) && word.ends_with([']', ')', '.']);
    if is_number || matches!(word, "-" | "*" | "•") {
        text.len() - text[word.len()..].trim_start_matches(is_blank).len()
    } else {
        0
    }
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take(&mut self, length: usize) -> Span {
        self.at += length;
        self.at - length..self.at
    }

    fn push(&mut self, token: Token, length: usize) {
        let span = self.take(length);
        self.lexed.tokens.push(Spanned { token, span });
    }

    fn previous(&self) -> Option<&Token> {
        self.lexed.tokens.last().map(|last| &last.token)
    }

    fn follows_operand(&self) -> bool {
        self.previous().is_some_and(Token::ends_operand)
    }

    /// The length of the comment that comes next, if there is one.
    fn comment(&mut self, starts_line: bool) -> Option<usize> {
        let rest = self.rest();
        let is_hash =
            rest.starts_with('#') && classes::code_point(rest).is_none() && (starts_line || rest.starts_with("# "));
        if rest.starts_with("//") || is_hash || starts_line && rest.starts_with("```") {
            return Some(line_length(rest));
        }
        // The W3C notes constraints such as `[ WFC: Legal Character ]` beside a rule.
        if let Some(inside) = rest.strip_prefix('[').map(|inside| near(inside).trim_start().to_lowercase())
            && (inside.starts_with("wfc:") || inside.starts_with("vc:"))
        {
            return near(rest).find(']').map(|end| end + 1);
        }
        let closing = if rest.starts_with("(*") {
            "*)"
        } else if rest.starts_with("/*") {
            "*/"
        } else {
            return None;
        };
        let end = if self.may_close_comment { rest[2..].find(closing) } else { None };
        self.may_close_comment = end.is_some();
        self.lexed.has_iso_comment |= end.is_some() && closing == "*)";
        end.map(|end| end + 4)
    }

    /// The length of the name at `at`: a word with hyphens and primes, or any words in angle brackets.
    fn name_length(&self, at: usize) -> usize {
        let rest = &self.text[at..];
        if let Some(inside) = rest.strip_prefix('<') {
            let is_part = |c: char| c.is_alphanumeric() || " _-".contains(c);
            return match near(inside).find(|c| !is_part(c)) {
                Some(end) if inside.starts_with(char::is_alphanumeric) && inside[end..].starts_with('>') => end + 2,
                _ => 0,
            };
        }
        let mut length = if rest.starts_with('-') { 0 } else { names::identifier_length(rest, &['-']) };
        let may_have_prime = self.primes.may_follow(&rest[..length]);
        while length > 0
            && let Some(prime) = rest[length..].chars().next()
            && is_prime(prime)
        {
            if prime == '\'' && !may_have_prime {
                break;
            }
            length += prime.len_utf8();
        }
        length
    }

    /// Takes a left side and its sign, if they come next. ISO allows a left side of several words.
    fn head(&mut self) -> bool {
        let start = self.at + label_length(self.rest());
        let mut end = start;
        for words in 1..=8 {
            let gap = self.text[end..].len() - self.text[end..].trim_start_matches(' ').len();
            let length = self.name_length(end + gap);
            if length == 0 {
                return false;
            }
            end += gap + length;
            let after = self.text[end..].trim_start_matches(is_blank);
            let Some(&(written, sign)) = SIGNS.iter().find(|(written, _)| after.starts_with(written)) else { continue };
            let is_title = sign == Sign::Colon && near(&after[1..]).trim().is_empty() && self.has_other_signs;
            let may_be_long = written == "="
                && !self.text[start..end].contains('<')
                && matches!(self.previous(), None | Some(Token::Terminator));
            if is_title || words > 1 && !may_be_long {
                return false;
            }
            self.at = start;
            self.push(Token::Head(self.text[start..end].to_owned()), end - start);
            self.at = self.text.len() - after.len();
            self.push(Token::Defines(sign), written.len());
            self.lexed.sign.get_or_insert(sign);
            return true;
        }
        false
    }

    fn advance(&mut self, starts_line: bool) {
        let rest = self.rest();
        if starts_line && (rest.starts_with('%') || rest.starts_with("@terminals")) {
            let span = self.take(line_length(rest));
            self.lexed.directives.push(span);
            return;
        }
        if (starts_line || self.previous() == Some(&Token::Terminator)) && self.head() {
            return;
        }
        if self.lexed.tokens.is_empty() {
            let span = self.take(line_length(rest));
            self.lexed.titles.push(span);
            return;
        }
        if let Some(length) = literal_length(rest) {
            let content = match &rest[..length] {
                "\"\"\"\"" => "\"".into(),
                quoted => names::composed(&quotes::unquote(quoted)),
            };
            self.push(Token::Literal(content), length);
        } else if let Some(code) = classes::code_point(rest) {
            self.push(Token::Literal(code.character.into()), code.length);
        } else if let Some(class) = Candidate::at_start_of(rest)
            && (class.is_certain || self.is_w3c && !class.is_name())
        {
            self.push(class.token(), class.inside.len() + 2);
        } else {
            match self.name_length(self.at) {
                0 => self.punctuation(),
                length => self.name(length),
            }
        }
    }

    /// Takes a name, or a number and its star where they are ISO's `3 *`.
    fn name(&mut self, length: usize) {
        let (name, after) = self.rest().split_at(length);
        let after_star = after.trim_start_matches(' ').strip_prefix('*');
        match (name.parse(), after_star) {
            (Ok(count), Some(rest))
                if self.lexed.sign == Some(Sign::Equals)
                    && (after.starts_with(' ') || rest.starts_with(['"', '\'', '['])) =>
            {
                self.push(Token::Times(count), self.rest().len() - rest.len());
            }
            _ => self.push(Token::Name(name.to_owned()), length),
        }
    }

    fn punctuation(&mut self) {
        let rest = self.rest();
        let c = rest.chars().next().unwrap_or_default();
        let after = &rest[c.len_utf8()..];
        let token = match c {
            '(' => Token::Open(Bracket::Round),
            ')' => Token::Close(Bracket::Round),
            '[' => Token::Open(Bracket::Square),
            ']' => Token::Close(Bracket::Square),
            '{' => Token::Open(Bracket::Curly),
            '}' if let Some(next) = after.strip_prefix('-')
                && next.trim_start().starts_with([',', ';', '|', ')', ']', '}', '.']) =>
            {
                return self.push(Token::CloseOnceOrMore, 2);
            }
            '}' => Token::Close(Bracket::Curly),
            '|' | '∣' => Token::Bar,
            '^' if after.starts_with(['*', '+']) => {
                self.at += 1;
                return;
            }
            '*' | '∗' => Token::Postfix(Operator::Star),
            '+' | '⁺' => Token::Postfix(Operator::Plus),
            '?' if !self.follows_operand()
                && let Some(end) = near(after).find('?') =>
            {
                return self.push(Token::Special, end + 2);
            }
            '?' => Token::Postfix(Operator::Optional),
            '-' | '−' if !after.starts_with('>') => Token::Minus,
            ',' => Token::Comma,
            '…' => Token::Ellipsis,
            '.' if after.starts_with('.') => {
                return self.push(Token::Ellipsis, rest.len() - rest.trim_start_matches('.').len());
            }
            '.' | ';' => Token::Terminator,
            _ => Token::Stray,
        };
        self.push(token, c.len_utf8());
    }
}

/// The length of the quoted terminal at the start of `text`. ISO and the W3C have no escapes, so `"\"` is a backslash.
fn literal_length(text: &str) -> Option<usize> {
    let opening = text.chars().next().filter(|&c| quotes::is_opening(c) || c == '`')?;
    let line = near(text);
    if opening == '`' {
        return line[1..].find('`').map(|end| end + 2);
    }
    if line.starts_with("\"\"\"\"") {
        return Some(4);
    }
    if line.starts_with("\"\"\"") || line.starts_with("'''") {
        return Some(3);
    }
    let after_backslash = line[opening.len_utf8()..].strip_prefix('\\').and_then(|rest| rest.strip_prefix(opening));
    match after_backslash {
        Some(rest) if !rest.starts_with(opening) => Some(line.len() - rest.len()),
        _ => quotes::end(line, 0),
    }
}
