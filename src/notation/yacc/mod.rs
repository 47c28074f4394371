//! The front end for yacc and bison files.

mod lexer;
mod resolve;
mod terminals;
mod tree;

use lalrpop_util::lalrpop_mod;

use self::lexer::Token;
use super::{
    diagnostic::Diagnostic,
    notes::{Abort, Notes},
    problem::YaccProblem,
    reading::Reading,
    runs::is_capital_name,
    tokens::{self, Unexpected},
};

lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub)]
    syntax,
    "/notation/yacc/syntax.rs"
);

/// Declarations that only a parser generator has. Classroom rules know `%token`, `%start` and those of precedence.
const GENERATOR_DIRECTIVES: [&str; 8] = ["%{", "%union", "%type", "%define", "%code", "%token <", "%token<", "%expect"];

/// Whether the text is for a parser generator. Rules with a colon and without any code are classroom rules.
pub(super) fn recognises(text: &str) -> bool {
    let lines = || text.lines().map(str::trim_start);
    let has_directive = lines().any(|line| GENERATOR_DIRECTIVES.iter().any(|directive| line.starts_with(directive)));
    let mut offset = 0;
    for line in text.split_inclusive('\n') {
        if let Some(after) = line.trim_start().strip_prefix("%%")
            && lexer::skip_blanks(after).is_empty()
        {
            let rules = &text[offset + line.len() - after.len()..];
            return has_directive || starts_with_rule(rules) && !is_classroom_grammar(text, rules);
        }
        offset += line.len();
    }
    let has_action = text.contains('{') && ["$$ =", "$$=", "); }", ");}"].iter().any(|code| text.contains(code));
    (has_directive || has_action) && lines().any(starts_with_rule) && !text.contains('→') && !has_arrow_rule(text)
}

fn starts_with_rule(text: &str) -> bool {
    let mut rest = lexer::skip_blanks(text);
    while let Some(comment) = rest.strip_prefix('#') {
        rest = lexer::skip_blanks(comment.split_once('\n').map_or("", |(_, below)| below));
    }
    let length = lexer::name_length(rest);
    let after = lexer::skip_blanks(&rest[length..]);
    let is_before_colon = after.starts_with([':', '[']) && !after.starts_with("::=");
    length > 0 && (is_before_colon || after.is_empty())
}

/// Whether a line starts as `S -> …` does. In C, `->` touches the names on both sides.
fn has_arrow_rule(text: &str) -> bool {
    text.lines().any(|line| line.split_whitespace().nth(1) == Some("->"))
}

/// Whether the text is a grammar such as `S : aSb | ;` that has nothing of yacc but the `%%`. Its symbols may be glued.
fn is_classroom_grammar(text: &str, rules: &str) -> bool {
    let mut heads = rules.lines().filter_map(|line| line.split_once(':')).map(|(head, _)| head.trim());
    !text.contains("%token") && !rules.contains(['{', '\'', '"']) && heads.all(is_capital_name)
}

pub(super) fn read(text: &str, notes: &mut Notes) -> Result<Reading, Abort> {
    let tokens = lexer::tokens(text, notes)?;
    let entries = syntax::FileParser::new().parse(tokens::stream(&tokens)).map_err(|error| {
        let Unexpected { span, token } = Unexpected::new(error, &tokens);
        match token {
            None => Diagnostic::error(span.end..span.end, YaccProblem::Unfinished),
            Some(Token::Name) => Diagnostic::error(span.clone(), YaccProblem::NoColon(text[span].into())),
            Some(_) => Diagnostic::error(span.clone(), YaccProblem::Unexpected(text[span].into())),
        }
    })?;
    resolve::resolve(text, entries, notes)
}
