//! Settles what the lexer cannot know before it has seen all left sides: where names end, and what bare marks are.

use rustc_hash::FxHashSet;

use super::{
    lexer::Lexed,
    tree::{Sign, Token},
};
use crate::notation::{
    lexer::is_epsilon_word,
    notes::Notes,
    reading::Spacing,
    runs::{self, is_capital_name},
    tokens::Spanned,
};

/// In `%ebnf` rules with an arrow, terminals stand bare as they do in classroom rules.
pub(super) fn take_marks_as_terminals(lexed: &mut Lexed, text: &str) {
    if lexed.sign != Some(Sign::Arrow) {
        return;
    }
    let ends_rule =
        |tokens: &[Spanned<Token>], at: usize| tokens.get(at + 1).is_none_or(|next| next.token.head().is_some());
    let has_terminators = lexed.rules().all(|rule| rule[rule.len() - 1].token == Token::Terminator);
    for at in 0..lexed.tokens.len() {
        let mark = &text[lexed.tokens[at].span.clone()];
        let is_terminal = match lexed.tokens[at].token {
            Token::Comma => true,
            Token::Stray => !mark.contains(|c: char| c.is_control() || "'\"→".contains(c)),
            Token::Terminator => !(has_terminators && ends_rule(&lexed.tokens, at)),
            // `+` and `*` are operators only if they have an operand, and do not stand between two with spaces around them.
            Token::Postfix(_) => {
                let before = &lexed.tokens[at - 1];
                let is_infix = before.span.end < lexed.tokens[at].span.start
                    && !matches!(before.token, Token::Close(_))
                    && text[before.span.end..].starts_with(' ')
                    && lexed.tokens.get(at + 1).is_some_and(|next| next.token.starts_operand());
                !before.token.ends_operand() || is_infix
            }
            Token::Minus => !lexed.tokens[at - 1].token.ends_operand() || ends_rule(&lexed.tokens, at),
            _ => false,
        };
        if is_terminal {
            lexed.tokens[at].token = Token::Literal(mark.to_owned());
        }
    }
}

/// Where a left side has several words, as ISO allows, names that follow each other without a comma are one.
pub(super) fn join_long_names(lexed: &mut Lexed) {
    let has_several_words = |head: &str| head.contains(' ') && !head.starts_with('<');
    if !lexed.tokens.iter().filter_map(|own| own.token.head()).any(has_several_words) {
        return;
    }
    lexed.tokens.dedup_by(|later, earlier| {
        let (Token::Name(name), Token::Name(more)) = (&mut earlier.token, &later.token) else { return false };
        if name.starts_with('<') || more.starts_with('<') {
            return false;
        }
        name.extend([" ", more]);
        earlier.span.end = later.span.end;
        true
    });
}

/// As in classroom rules, `aSb` is three symbols if all left sides are capitals and the text does not space its symbols.
pub(super) fn guess_spacing(lexed: &Lexed, heads: &FxHashSet<String>) -> Spacing {
    let names = || lexed.tokens.iter().filter_map(|own| own.token.name());
    let has_quotes = lexed.tokens.iter().any(|own| matches!(own.token, Token::Literal(_)));
    let has_spaces = lexed.tokens.windows(2).any(|pair| {
        pair[0].token.ends_operand() && pair[1].token.starts_operand() && pair[0].span.end < pair[1].span.start
    });
    let has_head_inside = |name: &str| {
        !heads.contains(name)
            && (name.len() < 3 || name.contains(char::is_lowercase))
            && name.char_indices().any(|(at, _)| head_length(&name[at..], heads).is_some())
    };
    let is_glued =
        heads.iter().all(|head| is_capital_name(head)) && !has_quotes && (!has_spaces || names().any(has_head_inside));
    if is_glued { Spacing::Glued } else { Spacing::Spaced }
}

/// The length of the longest left side at the start of `text`.
fn head_length(text: &str, heads: &FxHashSet<String>) -> Option<usize> {
    (1..=text.len().min(16)).rev().find(|&end| text.get(..end).is_some_and(|name| heads.contains(name)))
}

pub(super) fn split_glued_names(lexed: &mut Lexed, heads: &FxHashSet<String>, notes: &mut Notes) {
    for Spanned { token, span } in std::mem::take(&mut lexed.tokens) {
        let Some(name) = token.name().filter(|name| !is_epsilon_word(name) && !name.starts_with('<')) else {
            lexed.tokens.push(Spanned { token, span });
            continue;
        };
        runs::warn_of_keywords(name, &span, notes);
        let mut at = 0;
        while at < name.len() && lexed.tokens.len() <= notes.limits.symbols {
            let end = head_length(&name[at..], heads).map_or(name.ceil_char_boundary(at + 1), |length| at + length);
            lexed.tokens.push(Spanned {
                token: Token::Name(name[at..end].to_owned()),
                span: span.start + at..span.start + end,
            });
            at = end;
        }
    }
}
