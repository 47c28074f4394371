//! A line of text that knows which of its parts are the user's symbols, so that each format can protect them.

use std::{fmt, ops::Range};

use compact_str::{CompactString, ToCompactString};
use serde::Serialize;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// Like `format!` with plain `{}` holes, but makes a [`Line`] and keeps the roles of what fills them.
macro_rules! say {
    ($pattern:expr $(, $part:expr)* $(,)?) => {
        $crate::report::line::Line::fill($pattern, &[$(&$part),*])
    };
}

/// What a piece of text is. Each format chooses its typeface and its escapes by the role.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Role {
    #[default]
    Prose,
    Faint,
    Strong,
    Good,
    Bad,
    /// Arrows, bars and keys.
    Syntax,
    /// Separates items that may each get a line of their own.
    Break,
    Var,
    Term,
    State,
    /// Other text of the user's, such as a file name.
    Verbatim,
}

impl Role {
    /// Whether the text is the user's own, which no course may respell.
    pub(crate) fn is_users(self) -> bool {
        matches!(self, Self::Var | Self::Term | Self::State | Self::Verbatim)
    }
}

/// What the current step has to do with a piece of text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Mark {
    #[default]
    None,
    Current,
    Source,
    Added,
    Removed,
    Dimmed,
    /// The terminal's cursor stands at the start of the text.
    Cursor,
    /// The text is not drawn yet. It takes its room already, so that nothing jumps when it appears.
    Hidden,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fragment {
    /// Most fragments are one short name, which this type holds without an allocation.
    pub(crate) text: CompactString,
    pub(crate) role: Role,
    pub(crate) mark: Mark,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Line {
    pub(crate) fragments: Vec<Fragment>,
}

/// What can fill a hole of [`say!`].
pub(crate) trait Say {
    fn say(&self, line: &mut Line);
}

impl Say for Line {
    fn say(&self, line: &mut Line) {
        for fragment in &self.fragments {
            match line.open_fragment(fragment.role, fragment.mark) {
                Some(last) => last.text.push_str(&fragment.text),
                None if fragment.text.is_empty() => {}
                None => line.fragments.push(fragment.clone()),
            }
        }
    }
}

impl Say for str {
    fn say(&self, line: &mut Line) {
        line.push(self, Role::Prose, Mark::None);
    }
}

impl Say for String {
    fn say(&self, line: &mut Line) {
        self.as_str().say(line);
    }
}

impl Say for usize {
    fn say(&self, line: &mut Line) {
        self.to_compact_string().as_str().say(line);
    }
}

impl<T: Say> Say for Option<T> {
    fn say(&self, line: &mut Line) {
        if let Some(part) = self {
            part.say(line);
        }
    }
}

impl<T: Say + ?Sized> Say for &T {
    fn say(&self, line: &mut Line) {
        (**self).say(line);
    }
}

impl From<&str> for Line {
    fn from(text: &str) -> Self {
        Self::styled(text, Role::Prose)
    }
}

impl fmt::Display for Line {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.fragments.iter().try_for_each(|fragment| out.write_str(&fragment.text))
    }
}

impl Serialize for Line {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl Line {
    pub(crate) fn styled(text: &str, role: Role) -> Self {
        let mut line = Self::default();
        line.push(text, role, Mark::None);
        line
    }

    pub(crate) fn verbatim(text: &str) -> Self {
        Self::styled(text, Role::Verbatim)
    }

    pub(crate) fn faint(text: &str) -> Self {
        Self::styled(text, Role::Faint)
    }

    /// Puts the parts into the `{}` holes of the pattern. [`say!`] calls this.
    pub(crate) fn fill(pattern: &str, parts: &[&dyn Say]) -> Self {
        debug_assert_eq!(pattern.matches("{}").count(), parts.len(), "{pattern}");
        let mut line = Self::default();
        let mut rest = pattern;
        for part in parts {
            // `split` would take longer to set up than this takes for a whole pattern.
            let Some(hole) = rest.as_bytes().windows(2).position(|pair| pair == b"{}") else { break };
            line.add(&rest[..hole]);
            part.say(&mut line);
            rest = &rest[hole + 2..];
        }
        line.add(rest);
        line
    }

    pub(crate) fn push(&mut self, text: &str, role: Role, mark: Mark) {
        if text.is_empty() {
            return;
        }
        match self.open_fragment(role, mark) {
            Some(last) => last.text.push_str(text),
            None => self.fragments.push(Fragment { text: text.into(), role, mark }),
        }
    }

    /// The last fragment, if text of this kind goes on in it. Nonterminals stay apart, because LaTeX looks at each name.
    fn open_fragment(&mut self, role: Role, mark: Mark) -> Option<&mut Fragment> {
        self.fragments.last_mut().filter(|last| last.role == role && last.mark == mark && role != Role::Var)
    }

    pub(crate) fn add(&mut self, part: impl Say) {
        part.say(self);
    }

    pub(crate) fn join(parts: impl IntoIterator<Item = impl Say>, separator: impl Say) -> Self {
        let mut line = Self::default();
        for (index, part) in parts.into_iter().enumerate() {
            if index > 0 {
                line.add(&separator);
            }
            line.add(part);
        }
        line
    }

    /// At most `most` parts, and an ellipsis if there are more.
    pub(crate) fn join_some(parts: impl IntoIterator<Item = Self>, separator: &str, most: usize) -> Self {
        let mut parts = parts.into_iter().fuse();
        let mut line = Self::join(parts.by_ref().take(most), separator);
        if parts.next().is_some() {
            line.add(if most > 0 { separator } else { "" });
            line.add("…");
        }
        line
    }

    /// `a, b and c`, with `conjunction` in the place of "and". A long list is cut short.
    pub(crate) fn list(parts: impl IntoIterator<Item = Self>, conjunction: &str) -> Self {
        const MOST: usize = 12;
        let mut parts: Vec<Self> = parts.into_iter().take(MOST + 1).collect();
        if (2..=MOST).contains(&parts.len()) {
            let last = parts.pop();
            say!("{} {} {}", Self::join(parts, ", "), conjunction, last)
        } else {
            Self::join_some(parts, ", ", MOST)
        }
    }

    pub(crate) fn marked(mut self, mark: Mark) -> Self {
        for fragment in &mut self.fragments {
            fragment.mark = mark;
        }
        self
    }

    pub(crate) fn marked_if(self, condition: bool, mark: Mark) -> Self {
        if condition { self.marked(mark) } else { self }
    }

    /// Gives the prose another role. Symbols keep their roles.
    pub(crate) fn toned(mut self, role: Role) -> Self {
        for fragment in &mut self.fragments {
            if fragment.role == Role::Prose {
                fragment.role = role;
            }
        }
        self
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.fragments.is_empty()
    }

    pub(crate) fn has_marks(&self) -> bool {
        self.fragments.iter().any(|fragment| fragment.mark != Mark::None)
    }

    pub(crate) fn width(&self) -> usize {
        self.fragments.iter().map(|fragment| width(&fragment.text)).sum()
    }

    pub(crate) fn padded(mut self, width: usize) -> Self {
        self.add(" ".repeat(width.saturating_sub(self.width())));
        self
    }

    /// The part that lies in these columns. Half of a wide character becomes a space.
    pub(crate) fn window(&self, columns: Range<usize>) -> Self {
        let mut line = Self::default();
        let mut at = 0;
        for fragment in &self.fragments {
            let mut text = String::new();
            for grapheme in fragment.text.graphemes(true) {
                let start = at;
                let end = start + width(grapheme);
                at = end;
                if start >= columns.end {
                    break;
                }
                if start >= columns.start && end <= columns.end {
                    text.push_str(grapheme);
                } else if end > columns.start {
                    text.push(' ');
                }
            }
            line.push(&text, fragment.role, fragment.mark);
        }
        line
    }

    /// Cuts the line to `most` columns, and ends it with `ellipsis` if something is missing.
    pub(crate) fn clipped(self, most: usize, ellipsis: &str) -> Self {
        if self.width() <= most {
            return self;
        }
        say!("{}{}", self.window(0..most.saturating_sub(width(ellipsis))), Self::faint(ellipsis))
    }

    /// Breaks the line into lines of at most `most` columns, at spaces where possible.
    pub(crate) fn wrap(&self, most: usize) -> Vec<Self> {
        if self.width() <= most {
            return vec![self.clone()];
        }
        let graphemes: Vec<LineGrapheme<'_>> = self
            .fragments
            .iter()
            .flat_map(|fragment| fragment.text.graphemes(true).map(move |text| LineGrapheme { text, fragment }))
            .collect();
        let mut lines = Vec::new();
        let mut rest = &graphemes[..];
        while !rest.is_empty() {
            let (taken, after) = rest.split_at(first_line_length(rest, most));
            lines.push(Self::from_graphemes(taken));
            let spaces = after.iter().take_while(|grapheme| grapheme.text == " ").count();
            rest = &after[spaces..];
        }
        lines
    }

    /// As [`Self::wrap`], but into at most `most_lines` lines, of which the last is cut short if it has to be.
    pub(crate) fn wrap_within(&self, most: usize, most_lines: usize, ellipsis: &str) -> Vec<Self> {
        let mut lines = self.wrap(most);
        if lines.len() > most_lines {
            // The last line is filled up from the next one, and so ends in the ellipsis.
            let overfull = Self::join(lines.drain(most_lines - 1..).take(2), " ");
            lines.push(overfull.padded(most + 1).clipped(most, ellipsis));
        }
        lines
    }

    fn from_graphemes(graphemes: &[LineGrapheme<'_>]) -> Self {
        let mut line = Self::default();
        for piece in graphemes.chunk_by(|one, next| std::ptr::eq(one.fragment, next.fragment)) {
            let text: String = piece.iter().map(|grapheme| grapheme.text).collect();
            let fragment = piece[0].fragment;
            line.push(&text, fragment.role, fragment.mark);
        }
        line
    }
}

/// A grapheme of a line that is being wrapped, with the fragment that it comes from.
struct LineGrapheme<'a> {
    text: &'a str,
    fragment: &'a Fragment,
}

/// How many graphemes go into a line of `most` columns. The line gets at least one, so that wrapping comes to an end.
fn first_line_length(graphemes: &[LineGrapheme<'_>], most: usize) -> usize {
    let mut used = 0;
    let first_outside = graphemes.iter().position(|grapheme| {
        used += width(grapheme.text);
        used > most
    });
    let Some(first_outside) = first_outside else { return graphemes.len() };
    let is_space = |at: usize| graphemes[at].text == " ";
    let is_relation = |at: usize| graphemes.get(at).is_some_and(|grapheme| matches!(grapheme.text, "=" | "→"));
    // An equation or a rule stays in one piece if it can, so a space beside its sign is only the second choice.
    let loose_space = (1..=first_outside).rfind(|&at| is_space(at) && !is_relation(at - 1) && !is_relation(at + 1));
    let any_space = (1..=first_outside).rfind(|&at| is_space(at));
    loose_space.or(any_space).unwrap_or(first_outside).max(1)
}

/// The columns that a text takes on a terminal, which draws grapheme by grapheme.
pub(crate) fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.graphemes(true).map(UnicodeWidthStr::width).sum() }
}

/// `250,000`.
pub(crate) fn grouped(number: usize) -> String {
    let digits = number.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// `1 rule`, `2 rules`.
pub(crate) fn counted(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// The reason for a failure or a mistake, with its sign.
pub(crate) fn wrong(why: Line) -> Line {
    say!("{} {}", Line::styled("✗", Role::Bad), why)
}
