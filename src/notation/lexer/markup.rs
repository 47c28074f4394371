//! Takes comments and the markup of slides, Markdown, HTML and LaTeX out of a text, and keeps every position.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};
use unicode_segmentation::UnicodeSegmentation;

use super::{
    ARROW_HEAD, FILLER,
    csv::{self, CsvText},
    latex,
    quotes::{self, Primes},
};
use crate::{
    engine::naming,
    notation::{
        notes::{Abort, Notes},
        problem::TextProblem,
        reading::Class,
    },
};

const HTML_ENTITIES: [(&str, &str); 10] = [
    ("&rarr;", "→"),
    ("&epsilon;", "ε"),
    ("&lambda;", "λ"),
    ("&delta;", "δ"),
    ("&Sigma;", "Σ"),
    ("&Gamma;", "Γ"),
    ("&empty;", "∅"),
    ("&nbsp;", " "),
    ("&gt;", ">"),
    ("&lt;", "<"),
];

const HTML_FONTS: [&str; 10] =
    ["<i>", "</i>", "<b>", "</b>", "<em>", "</em>", "<strong>", "</strong>", "<code>", "</code>"];

/// How many bytes to look ahead for the end of a tag or an argument. The bound keeps the time for a long line linear.
const NEAR: usize = 200;

fn near(text: &str) -> &str {
    &text[..text.floor_char_boundary(NEAR)]
}

/// The length of a bullet, `1.` or `(1)` at the start of a line, with the space after it.
fn list_marker(line: &str) -> usize {
    let number = line.strip_prefix('(').unwrap_or(line);
    let after = number.trim_start_matches(|c: char| c.is_ascii_digit());
    let rest = if after.len() < number.len() {
        after.strip_prefix(['.', ')'])
    } else {
        let dash = || line.strip_prefix(['-', '*', '+', '–', '·']).filter(|rest| rest.starts_with(char::is_whitespace));
        line.strip_prefix(['•', '◦', '▪', '‣', '●', '○', '■', '►', '\u{f0b7}', '\u{f0a7}']).or_else(dash)
    };
    rest.map_or(0, |rest| line.len() - rest.trim_start().len())
}

/// The plain letter for one from a formula editor's italics, and [`FILLER`] for an invisible character. Any other
/// character gives `None`.
fn plain(c: char) -> Option<char> {
    match u32::from(c) {
        code @ 0x1D400..=0x1D6A3 => {
            let letter = ((code - 0x1D400) % 52) as u8;
            Some(char::from(if letter < 26 { b'A' + letter } else { b'a' + letter - 26 }))
        }
        0x210E => Some('h'),
        0x1D6C6 | 0x1D6CC | 0x1D6DC | 0x1D700 | 0x1D706 | 0x1D716 | 0x1D73A | 0x1D740 | 0x1D750 => Some('ε'),
        0x1D6C5 | 0x1D6FF | 0x1D739 => Some('δ'),
        _ => is_dropped(c).then_some(FILLER),
    }
}

/// Whether `c` is an invisible character that counts only in quotes.
pub(super) fn is_dropped(c: char) -> bool {
    matches!(u32::from(c), 0x1A | 0xAD | 0x200B | 0x200E | 0x200F | 0x2060 | 0xFEFF)
}

/// The same text with each letter and its accents as one character, where Unicode has one. If the user's text has a
/// [`FILLER`] or an [`ARROW_HEAD`] of its own, that becomes a control character without a meaning to the lexer.
fn composed(line: &str) -> Cow<'_, str> {
    if line.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return line.into();
    }
    let guarded = line.replace([FILLER, ARROW_HEAD], "\u{1}");
    if guarded.is_ascii() || unicode_normalization::is_nfc(&guarded) && !guarded.contains(is_combining_mark) {
        return guarded.into();
    }
    let mut composed = String::with_capacity(line.len());
    for letter in guarded.graphemes(true) {
        let has_accent = letter.chars().nth(1).is_some();
        let characters = letter.chars().map(|c| if has_accent { plain(c).unwrap_or(c) } else { c });
        let normal: String = characters.nfc().collect();
        let kept = if normal.len() <= letter.len() { normal.as_str() } else { letter };
        composed.push_str(kept);
        composed.extend(std::iter::repeat_n(FILLER, letter.len() - kept.len()));
    }
    composed.into()
}

/// The line `|---|---|` below the headings of a table.
fn is_markdown_ruler(line: &str) -> bool {
    line.trim().chars().all(|c| "|-: ".contains(c)) && line.contains("|--")
}

/// The same text with [`FILLER`] in the place of each backslash that escapes a sign.
fn without_markdown_escapes(text: &str) -> String {
    let mut plain = String::new();
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        match chars.next_if(|next| c == '\\' && next.is_ascii_punctuation()) {
            Some(escaped) => plain.extend([FILLER, escaped]),
            None => plain.push(c),
        }
    }
    plain
}

/// Which characters of one line are markup. Nearly each of them is also a terminal in somebody's grammar.
#[derive(Clone, Copy)]
struct LineStyle {
    is_latex: bool,
    drops_dollars: bool,
    drops_backticks: bool,
    /// Markdown's `**` and `\*`.
    drops_stars: bool,
    /// HTML's `<i>` and its kin, which are nonterminals unless they are closed.
    drops_tags: bool,
    /// Whether `z ₀` is `z₀`. Text from a PDF has that, and its arrows are not typed as `->`.
    joins_indices: bool,
}

impl LineStyle {
    fn from_line(line: &str, in_environment: bool) -> Self {
        let has_arrow = |text: &str| ["->", "→", "::=", "=>"].iter().any(|arrow| text.contains(arrow));
        let is_table_row = line.starts_with('|') && line.ends_with('|') && line.len() > 2;
        let is_rule = !is_table_row && has_arrow(line);
        let may_be_model = is_rule || line.starts_with('|') && !is_table_row || line.starts_with("regex:");

        let may_have_commands = !line.contains(['\'', '"']) || !line.contains("->");
        let has_command = line.ends_with("\\\\")
            || line.match_indices('\\').any(|(at, _)| latex::command(&line[at..]).is_some_and(latex::is_known));
        let dollars = line.matches('$').count();
        let first_formula = line.split('$').nth(1).unwrap_or_default();
        let may_start_formula = |c: char| c.is_alphanumeric() || "(\\".contains(c) || is_table_row && "*→".contains(c);
        let has_formula = dollars > 1
            && first_formula.starts_with(may_start_formula)
            && !first_formula.ends_with([' ', ','])
            && first_formula.matches('(').count() == first_formula.matches(')').count();
        let is_latex = in_environment
            || line.starts_with('$')
            || ["\\(", "\\[", "\\)", "\\]"].iter().any(|mark| line.starts_with(mark))
            || may_have_commands && has_command
            || !may_be_model && (has_formula || line.contains("\\{") || line.contains("\\set{"));

        let is_in_pairs = |mark: &str| line.contains(mark) && line.matches(mark).count().is_multiple_of(2);
        let has_bare_arrow = line.split('`').step_by(2).any(has_arrow);
        Self {
            is_latex,
            drops_dollars: is_latex && (line.starts_with('$') || dollars > 1),
            drops_backticks: line.starts_with('`')
                || is_in_pairs("`") && (is_table_row || !has_bare_arrow && !line.starts_with('|')),
            drops_tags: HTML_FONTS.iter().any(|tag| tag.starts_with("</") && line.contains(tag)),
            joins_indices: !line.contains("->") && !line.starts_with('|'),
            drops_stars: line.starts_with("**") || !may_be_model && (is_in_pairs("**") || line.contains("\\*")),
        }
    }
}

struct Stripper<'a, 'b> {
    clean: String,
    primes: &'a Primes,
    notes: &'a mut Notes<'b>,
    /// Whether rules are written with `:`, where `/*` starts a comment rather than two terminals.
    block_comments: bool,
    in_block_comment: bool,
    /// Whether this line is a row of a table that has a ruler, and so has Markdown's escapes.
    is_in_markdown_table: bool,
    csv: Option<CsvText<'a>>,
    /// How many LaTeX environments are open.
    environments: usize,
    /// For each brace of this line that is open, what its closing brace becomes.
    braces: Vec<&'static str>,
}

/// The bytes before the body of a whole LaTeX document, and 0 for any other text.
fn preamble_length(text: &str) -> usize {
    let is_document = text.trim_start_matches('\u{feff}').trim_start().starts_with("\\documentclass");
    if is_document { text.find("\\begin{document}").unwrap_or(0) } else { 0 }
}

pub(super) fn strip(text: &str, primes: &Primes, notes: &mut Notes) -> Result<String, Abort> {
    let mut stripper = Stripper {
        clean: String::with_capacity(text.len()),
        primes,
        notes,
        block_comments: text.trim_start().starts_with("/*") || !text.contains("->") && !text.contains('→'),
        in_block_comment: false,
        is_in_markdown_table: false,
        csv: CsvText::new(text),
        environments: 0,
        braces: Vec::new(),
    };
    let preamble = preamble_length(text);
    let mut sections = 0;
    let mut lines = text.split_inclusive('\n').peekable();
    while let Some(line) = lines.next() {
        let content = line.trim_end();
        let trimmed = line.trim().trim_start_matches('\u{feff}');
        sections += usize::from(trimmed == "%%");
        let is_fence = trimmed.starts_with("```") || trimmed.len() > 2 && trimmed.chars().all(|c| "-=~".contains(c));
        let is_latex_comment = trimmed.starts_with("% ") || trimmed == "%" || trimmed == "%%";
        let is_heading = lines.peek().is_some_and(|next| is_markdown_ruler(next));
        stripper.is_in_markdown_table = trimmed.starts_with('|') && (is_heading || stripper.is_in_markdown_table);
        let is_in_preamble = stripper.clean.len() + line.len() <= preamble;
        if trimmed.starts_with('#') || is_fence || is_latex_comment || is_in_preamble || sections > 1 {
            stripper.comment(content.len());
        } else {
            stripper.line(&composed(content))?;
        }
        stripper.clean.push_str(&line[content.len()..]);
        stripper.notes.pass(0)?;
    }
    Ok(stripper.clean)
}

impl Stripper<'_, '_> {
    /// Writes `text` in the place of `length` bytes, and pads it so that all later positions stay. Returns `length`.
    fn put(&mut self, text: &str, length: usize) -> usize {
        self.clean.push_str(text);
        self.clean.extend(std::iter::repeat_n(FILLER, length - text.len()));
        length
    }

    fn comment(&mut self, length: usize) -> usize {
        self.notes.colour(self.clean.len()..self.clean.len() + length, Class::Comment);
        self.put(if length > 0 { " " } else { "" }, length)
    }

    fn line(&mut self, line: &str) -> Result<(), Abort> {
        // A quotation in Markdown or in a mail has `>` before each of its lines.
        let indent = line.len() - line.trim_start_matches(|c: char| c.is_whitespace() || c == '>').len();
        let mut at = self.put("", indent + list_marker(&line[indent..]));
        // Nearly all lines of a large grammar are like this, and no style changes them.
        let is_plain =
            |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b' ' | b'_' | b'-' | b'>' | b'|' | b'"');
        if !self.in_block_comment && self.csv.is_none() && line.bytes().all(is_plain) {
            self.clean.push_str(&line[at..]);
            return Ok(());
        }
        let style = LineStyle::from_line(&line[at..], self.environments > 0);
        let has_escapes = self.is_in_markdown_table && !style.is_latex;
        self.braces.clear();
        // After a quote that is never closed, looking for the end of each further one would be quadratic.
        let mut may_quote = true;
        while let Some(c) = line[at..].chars().next() {
            let rest = &line[at..];
            at += match c {
                _ if self.in_block_comment => self.block_comment(rest, 0),
                '/' if rest.starts_with("//") => self.comment(rest.len()),
                '/' if self.block_comments && rest.starts_with("/*") => self.block_comment(rest, 2),
                '%' if rest.starts_with("%empty") => self.put("ε", "%empty".len()),
                '%' if style.is_latex && at > indent => self.comment(rest.len()),
                '\\' if has_escapes && rest.starts_with("\\-\\>") => self.put("->", 4),
                '\\' if has_escapes && rest[1..].starts_with(|c: char| c.is_ascii_punctuation()) => {
                    self.put(&rest[1..2], 2)
                }
                '\\' => self.backslash(rest, style),
                '{' if style.is_latex
                    && let [_, b'*' | b'[' | b']' | b'-' | b'\'', b'}', ..] = rest.as_bytes()
                    && !line[..at].ends_with(['\\', '_', '^']) =>
                {
                    self.put(&rest[1..2], 3)
                }
                '\'' if at == 0 && self.csv.is_some() && csv::is_guarded_arrow(line) => self.put("", 1),
                '"' if let Some(cell) = self.csv.as_ref().and_then(|csv| csv.unquoted_cell(line, at)) => {
                    self.put(&cell, cell.len())
                }
                '{' if !self.braces.is_empty() => self.open_brace("{", 1, "}"),
                '}' if let Some(closing) = self.braces.pop() => self.put(closing, 1),
                '^' if rest.starts_with("^{\\prime}") => self.put("′", "^{\\prime}".len()),
                '^' if rest.starts_with("^\\prime") => self.put("", 1),
                '&' if let Some((entity, text)) = HTML_ENTITIES.iter().find(|(entity, _)| rest.starts_with(entity)) => {
                    self.put(text, entity.len())
                }
                '<' if style.drops_tags
                    && let Some(tag) = HTML_FONTS.iter().find(|tag| rest.starts_with(**tag)) =>
                {
                    self.put("", tag.len())
                }

                ' ' if rest[1..].starts_with(|c| ('₀'..='₉').contains(&c))
                    && style.joins_indices
                    && self.ends_in_letter() =>
                {
                    self.put("", 1)
                }
                '<' if let Some(length) = self.html_subscript(rest) => length,
                '<' if rest.starts_with("<br>") && at + 4 == line.len() && at > indent && line.contains('→') => {
                    self.put("", 4)
                }
                '&' | '~' if style.is_latex => self.put(" ", 1),
                '$' if style.drops_dollars => self.put("", 1),
                '`' if style.drops_backticks => self.code_span(rest),
                '*' if style.drops_stars && rest.starts_with("**") => self.put("", 2),
                _ if may_quote && self.primes.opens_quote(line, at) => {
                    let end = quotes::end(line, at);
                    may_quote = end.is_some();
                    let length = end.map_or(c.len_utf8(), |end| end - at);
                    if has_escapes {
                        self.put(&without_markdown_escapes(&rest[..length]), length)
                    } else {
                        self.put(&rest[..length], length)
                    }
                }
                _ => self.put(plain(c).unwrap_or(c).encode_utf8(&mut [0; 4]), c.len_utf8()),
            };
            self.notes.pass(0)?;
        }
        Ok(())
    }

    fn ends_in_letter(&self) -> bool {
        self.clean.chars().rev().take(16).find(|&c| c != FILLER).is_some_and(char::is_alphabetic)
    }

    /// A single character in backticks is a symbol, whatever else it could be.
    fn code_span(&mut self, rest: &str) -> usize {
        match rest.as_bytes() {
            [_, b'$', b'`', ..] => self.put("$", 3),
            _ => self.put("", 1),
        }
    }

    /// Takes `<sub>0</sub>`, and returns its length.
    fn html_subscript(&mut self, rest: &str) -> Option<usize> {
        let (index, _) = near(rest.strip_prefix("<sub>")?).split_once("</sub>")?;
        let subscript = match index.parse() {
            Ok(number) if index.len() < 4 => naming::subscript(number),
            _ if index.chars().all(char::is_alphanumeric) => format!("_{{{index}}}"),
            _ => return None,
        };
        Some(self.put(&subscript, index.len() + "<sub></sub>".len()))
    }

    /// Skips to the end of a block comment or of the line. `opening` is the length of the `/*`, if it is on this line.
    fn block_comment(&mut self, rest: &str, opening: usize) -> usize {
        let end = rest[opening..].find("*/").map(|end| opening + end + 2);
        self.in_block_comment = end.is_none();
        self.comment(end.unwrap_or(rest.len()))
    }

    fn open_brace(&mut self, opening: &str, length: usize, closing: &'static str) -> usize {
        self.braces.push(closing);
        self.put(opening, length)
    }

    /// Takes a backslash that no letter follows, as in `\\` or `\{`, and returns the length that was taken.
    fn escaped_mark(&mut self, rest: &str, style: LineStyle) -> usize {
        match rest[1..].chars().next() {
            Some('|') => self.put("|", 2),
            Some('*') if style.drops_stars => self.put("*", 2),
            _ if !style.is_latex => self.put("\\", 1),
            // `\\[2pt]` asks for more room below the line.
            Some('\\')
                if rest[2..].starts_with('[')
                    && let Some(end) = near(rest).find("pt]").or(near(rest).find("ex]")).filter(|&end| end < 8) =>
            {
                self.put("\n", end + 3)
            }
            Some('\\') => self.put("\n", 2),
            Some('[' | ']' | '(' | ')' | '!') => self.put("", 2),
            Some(',' | ';' | ':' | ' ') => self.put(" ", 2),
            Some('{' | '}' | '#' | '$' | '%' | '&' | '_') => self.put(&rest[1..2], 2),
            _ => self.put("\\", 1),
        }
    }

    fn backslash(&mut self, rest: &str, style: LineStyle) -> usize {
        let Some(name) = latex::command(rest) else { return self.escaped_mark(rest, style) };
        let length = 1 + name.len();
        let after = &rest[length..];
        // Programs that turn pictures into LaTeX write `\text {a}`.
        let gap = usize::from(after.starts_with(" {"));
        if after[gap..].starts_with('{')
            && let Some(length) = self.command_with_argument(name, &after[gap..], style)
        {
            return length + self.put("", gap);
        }
        match (name, latex::replacement(name)) {
            ("allowbreak", _) => self.put("", length + usize::from(after.starts_with(' '))),
            // keller starts a table that may have to shrink with a line of its own.
            ("resizebox", _) if after.trim_end().ends_with("{%") => self.put("", length + after.trim_end().len()),
            ("langle", _) => self.put("<", rest.len() - after.trim_start().len()),
            ("rangle", _) => {
                let spaces = self.clean.len() - self.clean.trim_end_matches(' ').len();
                self.clean.truncate(self.clean.len() - spaces);
                self.put("", spaces);
                self.put(">", length)
            }
            (_, Some(text)) if style.is_latex || !text.is_empty() => self.put(&text, length),
            _ if style.is_latex => {
                let here = self.clean.len()..self.clean.len() + length;
                self.notes.error_unless_skipped(here, TextProblem::UnknownCommand(name.into()));
                self.put("\\", length)
            }
            _ => self.put("\\", 1),
        }
    }

    /// Takes the command `name`, whose argument's brace starts `after`. Returns the length that was taken, or `None` if
    /// this is no known command with an argument.
    fn command_with_argument(&mut self, name: &str, after: &str, style: LineStyle) -> Option<usize> {
        let length = 1 + name.len();
        let end_of_group =
            |groups: usize| near(after).match_indices('}').nth(groups - 1).map(|(end, _)| length + end + 1);
        Some(match name {
            "begin" => {
                self.environments += 1;
                let has_columns = after.starts_with("{array}{") || after.starts_with("{tabular}{");
                let groups = if has_columns { 2 } else { 1 };
                // The columns of a long table follow an option, and those that wrap have groups of their own.
                let has_nested_groups = after.starts_with("{longtable}") || (has_columns && near(after).contains("p{"));
                let end = end_of_group(groups).filter(|_| !has_nested_groups);
                self.put(" ", end.unwrap_or(length + after.len()))
            }
            "end" => {
                self.environments = self.environments.saturating_sub(1);
                // A table that is shrunk to the page ends with the braces of the commands around it.
                let closing =
                    after.trim_end().strip_prefix("{tabular}").filter(|rest| rest.bytes().all(|byte| byte == b'}'));
                let groups = 1 + closing.map_or(0, str::len);
                self.put(" ", end_of_group(groups).unwrap_or(length + after.len()))
            }
            "fit" if after.starts_with("{\\begin") => self.put("", length + 1),
            "textsubscript" => {
                let end = end_of_group(1)?;
                let number = after[1..end - length - 1].parse().ok().filter(|&number| number < 1000)?;
                self.put(&naming::subscript(number), end)
            }
            "set" => self.open_brace("{", length + 1, "}"),
            _ if latex::FRAMES.contains(&name) && self.environments > 0 => self.open_brace("(", length + 1, ")"),
            "multicolumn" => self.put("", end_of_group(2)?),
            _ if latex::LAYOUT.contains(&name) && style.is_latex => self.put(" ", end_of_group(1)?),
            _ if latex::LABELLED_ARROWS.contains(&name) => self.open_brace(" --", length + 1, "\u{2}"),
            _ if latex::FONTS.contains(&name) => {
                // In a formula, `\text{if}` is one terminal, however the rest is spaced.
                let word = near(&after[1..]).split_once('}').map(|(word, _)| word);
                match word.filter(|word| word.len() > 1 && word.chars().all(char::is_lowercase)) {
                    Some(word) => self.put(&format!("\"{word}\""), length + word.len() + 2),
                    None => self.open_brace("", length + 1, ""),
                }
            }
            _ => return None,
        })
    }
}
