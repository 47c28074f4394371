//! The sentences about a parser's trace, which say why each action is taken and how the trace ends.

use super::{name, wording::Wording};
use crate::{
    engine::{
        budget::Outcome,
        parse::{
            Method, ParserAction, Row,
            lookahead::Ahead,
            trace::{Moment, Trace, TraceEnd},
        },
        symbols::{Id, Word},
    },
    report::{
        line::{Line, Role, counted},
        spell,
        verdict::Verdict,
    },
    views::base::input::ViewInput,
};

/// How many rule numbers of the parser's output the last sentence has.
const MOST_RULES_IN_OUTPUT: usize = 30;

/// A trace with all that is needed to speak of it.
pub(super) struct TraceNarrator {
    pub(super) wording: Wording,
    pub(super) trace: Trace,
    pub(super) word: Word,
    /// Whether the parser has a table with a conflict in any cell, even in one that the trace does not use.
    pub(super) has_conflicts: bool,
    /// Whether the user has chosen the first actions, rather than left them all to the parser.
    is_steered: bool,
}

impl TraceNarrator {
    /// `chosen` holds the user's choice for each of the first steps.
    pub(super) fn new(input: ViewInput<'_>, method: Method, chosen: &[usize]) -> Outcome<Self> {
        let wording = Wording::new(input, method)?;
        let trace = Trace::new(&wording.parser, input.word, chosen, input.budget)?;
        let has_conflicts = !method.searches() && wording.parser.has_conflicts(input.budget)?;
        Ok(Self { wording, trace, word: input.word.to_vec(), has_conflicts, is_steered: !chosen.is_empty() })
    }

    pub(super) fn method(&self) -> Method {
        self.wording.parser.method
    }

    /// Without this warning, a trace that accepts would suggest that the grammar suits the parser.
    pub(super) fn conflict_warning(&self) -> Option<Line> {
        let warning = format!("! The table has conflicts: the grammar is not {}.", name(self.method()));
        self.has_conflicts.then(|| Line::styled(&warning, Role::Bad))
    }

    /// How precedence has settled the cell that applies at a moment, if it has.
    pub(super) fn rulings(&self, at: Moment) -> Option<Line> {
        let rulings = self.wording.rulings(self.trace.row(at)?, self.trace.ahead(at)?);
        if rulings.is_empty() { None } else { Some(rulings) }
    }

    /// Says what an action does at a moment, and which cell of the table calls for it.
    pub(super) fn why(&self, at: Moment, action: ParserAction) -> Line {
        let wording = &self.wording;
        let next = self.word.get(at.position).map(|letter| spell::letter(letter));
        let source = match (self.trace.row(at), self.trace.ahead(at)) {
            (Some(row), Some(ahead)) if !self.method().searches() => Some(say!("{} ", self.cell(row, ahead))),
            _ => None,
        };
        let what = match action {
            ParserAction::Expand(rule) => say!("Expand by {}.", wording.rule(rule)),
            ParserAction::Reduce(rule) => say!("Reduce by {}.", wording.rule(rule)),
            ParserAction::Match => say!("Match {} on top of the stack with the input.", next),
            ParserAction::Shift => say!("Shift {}.", next),
            ParserAction::Accept => "All input is read and nothing is left to do, so accept.".into(),
        };
        say!("{}{}{}", source, what, self.rulings(at).map(|why| say!(" {}", why)))
    }

    /// Says what one cell of the table holds.
    fn cell(&self, row: Row, ahead: Ahead) -> Line {
        let wording = &self.wording;
        let entries = wording.entries(row, ahead);
        let listed = Line::list(entries.iter().map(|entry| Line::from(entry.as_str())), "and");
        let content = match row {
            Row::Var(_) if entries.len() == 1 => say!("rule {} for {}", listed, wording.row(row)),
            Row::Var(_) => say!("rules {} for {}", listed, wording.row(row)),
            Row::State(_) => say!("{} for state {}", listed, wording.row(row)),
        };
        let conflict = (entries.len() > 1).then_some(": a conflict");
        say!("The table has {} before {}{}.", content, wording.ahead(ahead), conflict)
    }

    /// Says how the trace ends. This may have to decide the word anew, so it is too slow for a picture.
    pub(super) fn ending(&self, input: ViewInput<'_>) -> Outcome<Line> {
        let has_tried_everything = self.method().searches() && !self.is_steered;
        let why = match self.trace.end {
            TraceEnd::Accepted => return Ok(self.acceptance()),
            TraceEnd::Exhausted | TraceEnd::Loops | TraceEnd::Stuck if has_tried_everything => {
                let verdict = Verdict::explained(false, input.cached, input.word, input.budget)?;
                say!("No choice leads to acceptance. {}", verdict.why)
            }
            TraceEnd::Exhausted => "After the choices made, no way leads to acceptance.".into(),
            TraceEnd::Loops => {
                say!("Before {}, the parser would go round for ever without reading.", self.stopping_place())
            }
            TraceEnd::Stuck => say!("The parser stops at {}: {}.", self.stopping_place(), self.expectation()),
        };
        let rulings = self.rulings(self.trace.last()).map(|why| say!(" {}", why));
        let note = self.missed_word_note(input)?;
        Ok(say!("{} {}{}{}", Line::styled("✗", Role::Bad), why, rulings, note))
    }

    fn acceptance(&self) -> Line {
        let guesses = self.trace.choices.iter().filter(|choice| choice.count > 1).count();
        let verdict = if guesses > 0 && self.has_conflicts {
            let guesses = counted(guesses, "right choice");
            say!("Accepted only with {} at conflicts, which no {} parser can make.", guesses, name(self.method()))
                .toned(Role::Strong)
        } else {
            Line::styled("✓ Accepted.", Role::Good)
        };
        let numbers = self.trace.rules().map(|rule| say!("{}", rule.index() + 1));
        let output = Line::join_some(numbers, " ", MOST_RULES_IN_OUTPUT);
        let order = if self.method().is_top_down() {
            "a leftmost derivation"
        } else {
            "a rightmost derivation, read backwards"
        };
        say!("{} {}", verdict, say!("The output {} is {}.", output, order).toned(Role::Good))
    }

    fn stopping_place(&self) -> Line {
        let position = self.trace.last().position;
        match self.word.get(position) {
            Some(letter) => say!("{} (symbol {})", spell::letter(letter), position + 1),
            None => "the end".into(),
        }
    }

    fn expectation(&self) -> Line {
        let expected = Line::list(self.trace.expected().map(|ahead| self.wording.ahead(ahead)), "or");
        if expected.is_empty() { "nothing could come here".into() } else { say!("it expects {}", expected) }
    }

    /// A note if the trace fails on a word of the language. Only the user's choices or precedence can cause that.
    fn missed_word_note(&self, input: ViewInput<'_>) -> Outcome<Option<Line>> {
        let cause = if self.is_steered {
            "the choices made do not lead to it"
        } else if !self.wording.parser.settled.is_empty() {
            "only the precedence rules it out"
        } else {
            return Ok(None);
        };
        let is_in_language = input.cached.recognizer.accepts(input.word, input.budget)?;
        Ok(is_in_language.then(|| say!(" The word is in the language: {}.", cause)))
    }
}
