//! Whether quoted terminals make it plain that a text is EBNF.
//!
//! Brackets, `*` and `+` are common terminals in classroom rules, so their presence proves nothing. A text is EBNF if it
//! quotes terminals, has hardly any bare punctuation that could only be a terminal, and uses the rest as EBNF does.

use rustc_hash::FxHashSet;

use super::{
    lexer::Lexed,
    tree::{Bracket, Sign, Token},
};
use crate::notation::{lexer::is_epsilon_word, runs::is_capital_name, tokens::Spanned};

#[derive(Default)]
struct Evidence {
    literals: usize,
    has_quoted_punctuation: bool,
    /// Whether a terminal is quoted that classroom rules would leave bare.
    has_needless_quotes: bool,
    /// The number of bare marks that can only be terminals.
    strays: usize,
    /// Whether a single letter without a rule stands bare.
    has_bare_letter: bool,
    /// Whether there is something that nobody writes for terminals, such as `(a | b)` or `item*`.
    is_strong: bool,
    /// Whether a choice in brackets starts with two quoted terminals, as `("+" | "-")` does. It outweighs one stray.
    has_quoted_choice: bool,
    /// Whether there is an `[a]` or `{a}`. This is weak evidence, because some people mean such brackets as terminals.
    has_brackets: bool,
    /// Whether there are round brackets that would change nothing in EBNF.
    has_idle_group: bool,
}

/// Whether the text has only names, quotes, bars and `->` outside its comment lines. Then it need not be cut into tokens to
/// see that it is no EBNF.
pub(super) fn lacks_operators(text: &str) -> bool {
    let is_comment = |line: &str| line.starts_with('#') && !line.starts_with("#x");
    let is_harmless = |line: &[u8], at: usize| match line[at] {
        b'-' => line.get(at + 1) == Some(&b'>'),
        b'.' => line.get(at + 1) != Some(&b'.'),
        byte => byte.is_ascii_alphanumeric() || matches!(byte, b' ' | b'\t' | b'_' | b'>' | b'|' | b'"' | b'\'' | b'%'),
    };
    text.lines().filter(|line| !is_comment(line)).all(|line| (0..line.len()).all(|at| is_harmless(line.as_bytes(), at)))
}

pub(super) fn is_plain(lexed: &Lexed, text: &str) -> bool {
    let Some(sign) = lexed.sign else { return false };
    // An arrow inside a rule belongs to a move, or to a second rule on the line.
    let is_arrow = |own: &Spanned<Token>| {
        own.token == Token::Stray
            && (text[own.span.start..].starts_with("->") || text[own.span.start..].starts_with('→'))
    };
    if lexed.tokens.iter().any(is_arrow) {
        return false;
    }
    let heads: FxHashSet<&str> = lexed.tokens.iter().filter_map(|own| own.token.head()).collect();
    let mut evidence = Evidence { is_strong: lexed.has_iso_comment && sign != Sign::Arrow, ..Evidence::default() };
    let has_terminators = lexed.tokens.last().is_some_and(|last| last.token == Token::Terminator);
    let quotes_comma = lexed.tokens.iter().any(|own| matches!(&own.token, Token::Literal(text) if text == ","));
    let has_iso_commas = matches!(sign, Sign::Equals | Sign::Bnf) && (has_terminators || quotes_comma);
    for rule in lexed.rules() {
        evidence.weigh_terminals(rule, &heads, sign);
        evidence.weigh_operators(rule, sign, has_iso_commas);
        evidence.weigh_brackets(rule, sign);
    }
    let strays = evidence.strays.saturating_sub(usize::from(evidence.has_quoted_choice));
    if evidence.literals == 0 || strays * 20 > evidence.literals {
        return false;
    }
    let brackets_are_operators = match sign {
        Sign::Equals | Sign::Bnf | Sign::Colon => evidence.has_quoted_punctuation || !evidence.has_bare_letter,
        Sign::Arrow if evidence.has_idle_group => false,
        Sign::Arrow if heads.iter().all(|head| is_capital_name(head)) => {
            evidence.has_needless_quotes && !evidence.has_bare_letter
        }
        Sign::Arrow => evidence.has_quoted_punctuation,
    };
    evidence.is_strong || evidence.has_brackets && evidence.strays == 0 && brackets_are_operators
}

impl Evidence {
    fn weigh_terminals(&mut self, rule: &[Spanned<Token>], heads: &FxHashSet<&str>, sign: Sign) {
        for Spanned { token, .. } in rule {
            match token {
                Token::Literal(text) => {
                    self.literals += 1;
                    self.has_quoted_punctuation |= text.contains(|c: char| c.is_ascii_punctuation());
                    self.has_needless_quotes |= text.len() == 1
                        && text.contains(|c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || "+-*/".contains(c))
                        && text != "e";
                }
                Token::Special if sign == Sign::Equals => self.is_strong = true,
                Token::Special => self.strays += 1,
                Token::Class(_) | Token::NegatedClass if sign != Sign::Arrow => {
                    self.literals += usize::from(sign == Sign::Bnf);
                    self.is_strong = true;
                }
                Token::Class(_) => self.is_strong |= !heads.iter().take(64).all(|head| is_capital_name(head)),
                Token::Name(name) => {
                    self.has_bare_letter |=
                        name.chars().count() == 1 && !heads.contains(&name[..]) && !is_epsilon_word(name);
                }
                _ => {}
            }
        }
    }

    fn weigh_operators(&mut self, rule: &[Spanned<Token>], sign: Sign, has_iso_commas: bool) {
        let head = rule[0].token.head();
        let is_head = |token: &Token| matches!(token, Token::Name(name) if Some(&name[..]) == head);
        for at in 2..rule.len() {
            let before = &rule[at - 1];
            let own = &rule[at];
            let next = rule.get(at + 1);
            let has_operand_after = next.is_some_and(|next| next.token.starts_operand());
            let touches_before = before.span.end == own.span.start && before.token.ends_operand();
            let touches_after = has_operand_after && next.is_some_and(|next| own.span.end == next.span.start);
            match own.token {
                // `R*` in a rule of R is how a grammar of regular expressions has its star.
                Token::Postfix(_) if touches_before && !touches_after => self.is_strong |= !is_head(&before.token),
                Token::Postfix(_) if has_operand_after && !matches!(before.token, Token::Close(_)) => self.strays += 1,
                Token::Postfix(_) if !before.token.ends_operand() => self.strays += 1,
                Token::Minus => {
                    let is_subtraction = is_head(&before.token) || next.is_some_and(|next| is_head(&next.token));
                    let is_infix = before.token.ends_operand() && has_operand_after;
                    let follows_literal = matches!(before.token, Token::Literal(_));
                    if is_infix && !is_subtraction && !follows_literal && matches!(sign, Sign::Equals | Sign::Bnf) {
                        self.is_strong = true;
                    } else {
                        self.strays += 1;
                    }
                }
                Token::Comma if has_iso_commas => self.is_strong = true,
                Token::Times(_) => self.is_strong |= has_iso_commas,
                Token::Ellipsis => self.is_strong |= sign != Sign::Arrow,
                Token::Terminator if next.is_none() => {}
                Token::Comma | Token::Terminator | Token::Stray => self.strays += 1,
                _ => {}
            }
        }
    }

    fn weigh_brackets(&mut self, rule: &[Spanned<Token>], sign: Sign) {
        /// A bracket that is open, by its place in the rule.
        struct Group {
            start: usize,
            has_bar: bool,
            has_literal: bool,
        }
        let mut open: Vec<Group> = Vec::new();
        for (at, Spanned { token, .. }) in rule.iter().enumerate() {
            match (token, open.last_mut()) {
                (Token::Open(_), _) => open.push(Group { start: at, has_bar: false, has_literal: false }),
                (Token::Bar, Some(group)) => {
                    let next = rule.get(at + 1).map(|next| &next.token);
                    let is_literal = |token: &Token| matches!(token, Token::Literal(_));
                    self.has_quoted_choice |=
                        at == group.start + 2 && is_literal(&rule[at - 1].token) && next.is_some_and(is_literal);
                    group.has_bar |= rule[at - 1].token.ends_operand() && next.is_some_and(Token::starts_operand);
                }
                (Token::Literal(_), Some(group)) => group.has_literal = true,
                (Token::Close(_) | Token::CloseOnceOrMore, None) => self.strays += 1,
                (Token::Close(_) | Token::CloseOnceOrMore, Some(_)) => {
                    let Some(group) = open.pop() else { continue };
                    let has_postfix = rule.get(at + 1).is_some_and(|next| matches!(next.token, Token::Postfix(_)));
                    self.is_strong |= group.has_bar && (group.has_literal || sign != Sign::Arrow);
                    match token {
                        _ if at == group.start + 1 => self.strays += 1,
                        Token::Close(Bracket::Round) if has_postfix => self.has_brackets = true,
                        Token::Close(Bracket::Round) => self.has_idle_group |= !group.has_bar,
                        // After a colon, braces are yacc's actions or terminals.
                        Token::Close(Bracket::Curly) if sign == Sign::Colon => {}
                        _ => {
                            let ends_in_number =
                                rule[at - 1].token.name().is_some_and(|name| name.parse::<u32>().is_ok());
                            self.has_brackets |= !ends_in_number;
                        }
                    }
                }
                _ => {}
            }
        }
        self.strays += open.len();
    }
}
