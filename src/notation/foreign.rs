//! Tells the formats that keller refuses by name. Each is known by a mark that no model in keller's dialects has.

use super::{diagnostic::Diagnostic, problem::Foreign};

/// How JPEG, PNG and GIF start, when they are read as Windows-1252. HEIC starts with a length, and then `ftyp`.
const PICTURES: [&str; 4] = ["ÿØÿ", "‰PNG", "GIF87a", "GIF89a"];

/// The format of a file that is no text, by its first bytes.
pub(crate) fn binary(text: &str) -> Option<Foreign> {
    let head = &text[..text.floor_char_boundary(16)];
    if head.starts_with("%PDF-") {
        Some(Foreign::Pdf)
    } else if head.starts_with("PK\u{3}\u{4}") || head.starts_with("PK\u{5}\u{6}") {
        let is_document = text.contains("word/document") || text.contains("opendocument.text");
        Some(if is_document { Foreign::Word } else { Foreign::Zip })
    } else if head.starts_with("{\\rtf") || head.starts_with("ÐÏ\u{11}") {
        Some(Foreign::Word)
    } else if PICTURES.iter().any(|mark| head.starts_with(mark)) || (head.starts_with('\0') && head.contains("ftyp")) {
        Some(Foreign::Picture)
    } else {
        None
    }
}

/// The refusal of a text in another tool's language, at the line that gives it away.
pub(super) fn refusal(text: &str) -> Option<Diagnostic> {
    let may_be_abnf = !text.contains('→') && !unquoted(text).any(|part| part.contains('|') || part.contains("->"));
    let has_abnf_terminals = text.contains('"') || ["DIGIT", "ALPHA", "CRLF"].iter().any(|name| text.contains(name));
    let mut offset = 0;
    for whole in text.split_inclusive('\n') {
        let line = whole.trim();
        let abnf = || (may_be_abnf && is_abnf(line, has_abnf_terminals)).then_some(Foreign::Abnf);
        if let Some(format) = format_of(line).or_else(abnf) {
            let start = offset + whole.len() - whole.trim_start().len();
            return Some(Diagnostic::error(start..start + line.len(), format));
        }
        offset += whole.len();
    }
    None
}

fn format_of(line: &str) -> Option<Foreign> {
    let starts_with = |marks: &[&str]| marks.iter().any(|mark| line.starts_with(mark));
    let words: Vec<&str> = line.split_whitespace().take(3).collect();
    let has_no_arrow = || words.get(1).is_none_or(|second| !second.starts_with(['-', '→', '=', ':']));
    // A grammar of one of these languages has its marks as terminals, in quotes.
    let is_outside_quotes = |before: &str| !before.contains('\'') && before.matches('"').count().is_multiple_of(2);
    // Each format that is known by such a mark has one of these signs in it, and most lines have neither.
    let may_have_marks = line.contains('\\') || line.contains('=');
    let has_bare = |mark: &str| may_have_marks && line.find(mark).is_some_and(|at| is_outside_quotes(&line[..at]));
    let is_comment = starts_with(&["#", "//", "% "]);
    match words[..] {
        _ if is_comment => None,
        ["grammar;"] => Some(Foreign::Lalrpop),
        _ if starts_with(&["grammar(", "grammar<"]) && has_no_arrow() => Some(Foreign::Lalrpop),
        ["pub", _, ..] if has_no_arrow() && line.contains(':') && line.contains('=') => Some(Foreign::Lalrpop),
        ["grammar", name] | ["lexer" | "parser", "grammar", name] | ["grammar", name, ";"]
            if line.ends_with(';') && name.starts_with(char::is_alphabetic) =>
        {
            Some(Foreign::Antlr)
        }
        ["fragment", name, ..] if name.starts_with(char::is_uppercase) => Some(Foreign::Antlr),
        [name, ..] if is_antlr_token(name, line) => Some(Foreign::Antlr),
        _ if starts_with(&["%import ", "%ignore ", "%declare "]) || is_lark_rule(line) => Some(Foreign::Lark),
        ["digraph" | "digraph{", ..] | ["strict", "digraph", ..] if has_no_arrow() => Some(Foreign::Graphviz),
        ["graph" | "flowchart", "LR" | "TD" | "TB" | "RL" | "BT" | "LR;" | "TD;", ..] => Some(Foreign::Mermaid),
        ["stateDiagram" | "stateDiagram-v2" | "```mermaid"] | ["[*]", "-->", _] => Some(Foreign::Mermaid),
        _ if has_bare("\\begin{tikzpicture}") || starts_with(&["\\node[", "\\node [", "\\node (", "\\tikz"]) => {
            Some(Foreign::Tikz)
        }
        _ if has_bare("[label=") && has_bare("->") || has_bare("shape=doublecircle") => Some(Foreign::Graphviz),
        _ => None,
    }
}

/// A lexer rule with a command, such as `WS : [ \t]+ -> skip ;`.
fn is_antlr_token(name: &str, line: &str) -> bool {
    if !line.contains(':') {
        return false;
    }
    let command = line.rsplit_once("->").filter(|(rule, _)| rule.contains(':')).map(|(_, command)| command.trim());
    name.starts_with(char::is_uppercase)
        && command.is_some_and(|command| command.starts_with("channel(") || matches!(command, "skip;" | "skip ;"))
}

/// A rule such as `?sum: …`, or a terminal such as `NUMBER: /[0-9]+/`.
fn is_lark_rule(line: &str) -> bool {
    let Some((head, body)) = line.split_once(':') else { return false };
    let is_name = |name: &str| !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let pattern = body.trim().strip_prefix('/').and_then(|rest| rest.strip_suffix('/'));
    let is_inlined_rule = head.trim_end().strip_prefix('?').is_some_and(is_name);
    let is_terminal = is_name(head.trim_end()) && pattern.is_some_and(|pattern| pattern.contains(['[', '\\']));
    is_inlined_rule || is_terminal
}

/// The parts of a text outside double quotes and ABNF's comments.
fn unquoted(text: &str) -> impl Iterator<Item = &str> {
    let outside_quotes = text.lines().filter(|line| !line.trim_start().starts_with(';')).map(|line| line.split('"'));
    outside_quotes.flat_map(|parts| parts.step_by(2))
}

/// A rule with ABNF's own marks:  `%x41`, a repetition such as `1*bit`, or `/` in a grammar with quoted terminals.
fn is_abnf(line: &str, has_abnf_terminals: bool) -> bool {
    let Some((head, body)) = line.split_once('=') else { return false };
    let head = head.trim_end();
    if head.is_empty() || !head.chars().all(|c| c.is_ascii_alphanumeric() || c == '-') {
        return false;
    }
    let is_repetition = |word: &str| {
        let Some((least, rest)) = word.trim_start_matches(['(', '[']).split_once('*') else { return false };
        let operand = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let is_name = operand.len() > 1 && operand.starts_with(|c: char| c.is_ascii_alphabetic());
        least.bytes().all(|byte| byte.is_ascii_digit()) && (is_name || operand.starts_with('('))
    };
    let is_code = |word: &str| word.starts_with("%x") || word.starts_with("%d");
    let has_mark = unquoted(body).flat_map(str::split_whitespace).any(|word| is_repetition(word) || is_code(word));
    // `*"a"` repeats, but `x*"a"` and `x * "a"` do not.
    let repeats_literal =
        body.split(' ').any(|word| word.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with("*\""));
    // In `quotient = quotient / factor` the slash is a terminal.
    let has_slash = unquoted(body).any(|part| part.replace("//", "").replace("/*", "").replace("*/", "").contains('/'));
    let is_recursive = body.split_whitespace().any(|word| word == head);
    let has_choice = has_slash && has_abnf_terminals && (!is_recursive || body.contains('"'));
    has_mark || repeats_literal || has_choice
}
