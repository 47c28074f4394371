//! Lines, paragraphs and boxes, which all other parts of the LaTeX writer are made of.

use std::{cell::RefCell, collections::BTreeSet};

use unicode_segmentation::UnicodeSegmentation;

use super::signs::{self, escaped};
use crate::report::{
    line::{Line, Role},
    look::Look,
};

/// TeX cannot measure more than about 16,000 pt, which is this many characters or rows.
pub(super) const WIDEST: usize = 2000;
pub(super) const TALLEST: usize = 1000;

/// So many rows fit on any slide.
const ROWS_ON_SLIDE: usize = 10;

/// A run of characters without a space may break after this many, and then after every few.
pub(super) const LONGEST_UNBROKEN: usize = 16;
const BREAK_EVERY: usize = 8;
const LONGEST_SOURCE_LINE: usize = 10_000;

/// What LaTeX's own sections end with. After `\nopagebreak` alone, `center` and `flushleft` would still start a page.
const KEEP_WITH_NEXT: &str = r"\nopagebreak\csname @afterheading\endcsname";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::report::write) enum LatexScope {
    Document,
    Fragment,
}

pub(super) struct Typesetter {
    pub(super) scope: LatexScope,
    pub(super) look: Look,
    /// The characters that have been written as code points.
    lacking: RefCell<BTreeSet<String>>,
}

impl Typesetter {
    pub(super) fn new(scope: LatexScope, look: Look) -> Self {
        Self { scope, look: Look { ascii: false, ..look }, lacking: RefCell::default() }
    }

    /// A piece of a line, which the look has respelled already.
    pub(super) fn text(&self, text: &str, role: Role) -> String {
        if !text.is_ascii() {
            let lacking = text.graphemes(true).filter(|grapheme| signs::is_lacking(grapheme));
            self.lacking.borrow_mut().extend(lacking.map(str::to_owned));
        }
        match role {
            Role::Var => nonterminal(text),
            Role::State => format!("\\textit{{{}}}", escaped(text)),
            Role::Term => format!("\\textsf{{{}}}", escaped(text)),
            Role::Prose
            | Role::Faint
            | Role::Strong
            | Role::Good
            | Role::Bad
            | Role::Syntax
            | Role::Break
            | Role::Verbatim => escaped(text),
        }
    }

    pub(super) fn line(&self, line: &Line) -> String {
        let fragments = self.look.apply(line.clone()).fragments;
        fragments.iter().map(|fragment| self.text(&fragment.text, fragment.role)).collect()
    }

    /// As [`Self::line`], but TeX may break a long word or stack, as it would otherwise run off the page.
    pub(super) fn breakable(&self, line: &Line) -> String {
        let mut latex = String::new();
        let mut room = LONGEST_UNBROKEN;
        for fragment in self.look.apply(line.clone()).fragments {
            let mut start = 0;
            for (at, grapheme) in fragment.text.grapheme_indices(true) {
                // The name of a nonterminal stays whole unless it is long itself, since it may have a subscript.
                let is_within_name = fragment.role == Role::Var && (1..LONGEST_UNBROKEN).contains(&at);
                if grapheme == " " {
                    room = LONGEST_UNBROKEN + 1;
                } else if room == 0 && !is_within_name {
                    if at > start {
                        latex += &self.text(&fragment.text[start..at], fragment.role);
                    }
                    // TeX cannot read a line of any length.
                    latex += if latex.len() < LONGEST_SOURCE_LINE { "\\allowbreak " } else { "\\allowbreak\n" };
                    start = at;
                    room = BREAK_EVERY;
                }
                room = room.saturating_sub(signs::printed_width(grapheme));
            }
            latex += &self.text(&fragment.text[start..], fragment.role);
        }
        latex
    }

    pub(super) fn title(&self, line: &Line) -> String {
        match self.scope {
            LatexScope::Document => format!("\\section*{{{}}}", self.breakable(line)),
            // The look has escaped every line break, so nothing gets out of the comment.
            LatexScope::Fragment => format!("% {}", self.look.apply(line.clone())),
        }
    }

    pub(super) fn heading(&self, line: &Line) -> String {
        let title = self.breakable(line);
        match self.scope {
            LatexScope::Document => format!("\\subsection*{{{title}}}"),
            // A section would upset the outline of the user's document, and beamer does not show it on the slide.
            LatexScope::Fragment => format!("\\medskip{{\\raggedright\\textbf{{{title}}}\\par}}{KEEP_WITH_NEXT}"),
        }
    }

    pub(super) fn paragraph(&self, line: &Line) -> String {
        self.ragged(&self.spaced(line))
    }

    /// A paragraph that stays on the page of the grammar or table after it.
    pub(super) fn lead_in(&self, line: &Line) -> String {
        match self.scope {
            LatexScope::Document => format!("{}\\par\\nopagebreak", self.spaced(line)),
            LatexScope::Fragment => format!("{{\\raggedright {}\\par}}{KEEP_WITH_NEXT}\\smallskip", self.spaced(line)),
        }
    }

    /// An indent stays, and so do the wide gaps that part the items of a line.
    fn spaced(&self, line: &Line) -> String {
        let latex = self.breakable(line);
        let indented = latex.strip_prefix("  ").map(|rest| format!("\\hspace*{{1em}}{rest}"));
        indented.unwrap_or(latex).replace("   ", "\\quad ")
    }

    pub(super) fn code(&self, lines: &[Line]) -> String {
        let row = |line: &Line| format!("\\mbox{{}}{}", self.breakable(line).replace("  ", "\\ \\ "));
        self.ragged(&lines.iter().map(row).collect::<Vec<_>>().join("\\\\\n"))
    }

    /// Text that is full of formulas cannot be justified in a narrow column. A whole document is ragged anyway.
    pub(super) fn ragged(&self, latex: &str) -> String {
        match self.scope {
            LatexScope::Document => latex.to_owned(),
            LatexScope::Fragment => format!("\\begin{{flushleft}}\n{latex}\n\\end{{flushleft}}"),
        }
    }

    /// Shrinks a box of about so many rows if it is wider or taller than the page.
    pub(super) fn fitted(&self, latex: &str, rows: usize) -> String {
        const TO_WIDTH: &str = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}";
        const TO_HEIGHT: &str = r"\resizebox*{!}{\ifdim\totalheight>.75\textheight.75\textheight\else\totalheight\fi}";
        if self.scope == LatexScope::Document {
            return format!("\\fit{{{latex}}}");
        }
        let mut fitted = format!("{TO_WIDTH}{{%\n{latex}}}");
        if rows > ROWS_ON_SLIDE {
            fitted = format!("{TO_HEIGHT}{{%\n{fitted}}}");
        }
        format!("\\begin{{center}}\n{fitted}\n\\end{{center}}")
    }

    pub(super) fn note_on_lacking_characters(&self) -> Option<Line> {
        let lacking = self.lacking.borrow();
        let characters = Line::list(lacking.iter().map(|grapheme| Line::verbatim(grapheme)), "and");
        (!lacking.is_empty())
            .then(|| say!("pdflatex has no font for {}, so code points stand in their place.", characters))
    }
}

/// A name such as `A_1` or `A_{pq}`.
pub(super) struct SubscriptedName<'a> {
    pub(super) base: &'a str,
    pub(super) subscript: &'a str,
}

impl<'a> SubscriptedName<'a> {
    pub(super) fn parse(name: &'a str) -> Option<Self> {
        let (base, index) = name.split_once('_')?;
        let subscript = index.strip_prefix('{').and_then(|index| index.strip_suffix('}')).unwrap_or(index);
        (base.chars().count() == 1 && !subscript.is_empty()).then_some(Self { base, subscript })
    }
}

fn nonterminal(name: &str) -> String {
    match SubscriptedName::parse(name) {
        Some(SubscriptedName { base, subscript }) => {
            format!("\\textit{{{}\\textsubscript{{{}}}}}", escaped(base), escaped(subscript))
        }
        None => format!("\\textit{{{}}}", escaped(name)),
    }
}
