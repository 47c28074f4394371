//! The mark for one answer against a reference, with its reasons.

use std::time::Duration;

use super::{
    determinism,
    line::{Line, Role, grouped},
    models, refusal,
    spell::{self, Speller},
};
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome, Stop},
        decide::{
            compare::{Comparison, compare},
            reach::{Coverage, Reach},
        },
        grammar::Form,
        model::Model,
        pda::Acceptance,
        recognizer::Recognizer,
    },
    notation::{
        diagnostic::{self, Diagnostic},
        loader::Loader,
    },
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Requirement {
    Form(Form),
    Deterministic,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct GradingRules {
    pub(crate) requirement: Option<Requirement>,
    /// Without it, each answer gets the same effort, so the marks do not depend on the machine.
    pub(crate) max_length: Option<usize>,
    /// For each file.
    pub(crate) time: Duration,
    pub(crate) accept: Option<Acceptance>,
}

impl Default for GradingRules {
    fn default() -> Self {
        Self { requirement: None, max_length: None, time: Duration::from_secs(2), accept: None }
    }
}

pub(crate) struct Grade {
    pub(crate) file: String,
    /// The error says why there is none: the file is no model, or a limit has been reached.
    pub(crate) comparison: Result<Comparison, Line>,
    /// Why the answer lacks the required form.
    pub(crate) flaw: Option<Line>,
    pub(crate) warning: Option<Line>,
    /// The limit that has kept the answer from being checked as far as asked.
    pub(crate) cut_by: Option<Limit>,
    rules: GradingRules,
}

/// What is noted of an answer on the way to its comparison, and is kept although a limit ends that.
#[derive(Default)]
struct Remarks {
    flaw: Option<Line>,
    warning: Option<Line>,
}

fn flaw(model: &Model, requirement: Requirement, budget: &Budget) -> Outcome<Option<Line>> {
    Ok(match (requirement, model) {
        (Requirement::Form(form), Model::Grammar(grammar)) => {
            grammar.violation(form).map(|rule| say!("not {}: {}", form.id(), Speller::new(grammar).rule_at(rule)))
        }
        (Requirement::Form(_), Model::Pda(_) | Model::Fa(_) | Model::Regex(_)) => {
            Some(say!("not a grammar, but {}", models::size(model)))
        }
        (Requirement::Deterministic, _) => match determinism::decide(model, budget)? {
            Some(decided) => decided.witness().map(|witness| say!("not deterministic: {}", witness)),
            None => Some(say!("not an automaton, but {}", models::size(model))),
        },
    })
}

fn located(text: &str, note: &Diagnostic) -> Line {
    say!("line {}: {}", note.location(text).line, Line::verbatim(&note.message()))
}

/// The inner error is that of a text which is no model.
fn judge(
    text: &str,
    reference: &Recognizer,
    rules: GradingRules,
    remarks: &mut Remarks,
    budget: &Budget,
) -> Outcome<Result<Comparison, Line>> {
    let loader = Loader { accept: rules.accept, ..Loader::default() }.against(&reference.model);
    let loaded = match loader.load(text, budget)?.result {
        Ok(loaded) => loaded,
        Err(errors) => return Ok(Err(located(text, errors.first()))),
    };
    remarks.warning = diagnostic::most_telling(&loaded.warnings).map(|first| located(text, first));
    let answer = Recognizer::new(loaded.reading.model);
    if let Some(requirement) = rules.requirement {
        remarks.flaw = flaw(&answer.model, requirement, budget)?;
    }
    let reach = rules.max_length.map_or(Reach::Effort { work: 2_000_000, longest: 60 }, Reach::Length);
    Ok(Ok(compare(reference, &answer, reach, budget)?))
}

impl Grade {
    /// Judges the text of one file, within the time that the rules allow.
    pub(crate) fn new(file: String, text: &str, reference: &Recognizer, rules: GradingRules, budget: &Budget) -> Self {
        let mut remarks = Remarks::default();
        let outcome = judge(text, reference, rules, &mut remarks, &budget.part(u64::MAX).within(rules.time));
        let cut_by = match outcome {
            Ok(Ok(Comparison::EqualUpTo(coverage))) => coverage.cut_by,
            Err(Stop::Limit(limit, _)) => Some(limit),
            Ok(_) | Err(_) => None,
        };
        let comparison = outcome.unwrap_or_else(|stop| Err(refusal::explain(stop, None)));
        Self { file, comparison, flaw: remarks.flaw, warning: remarks.warning, cut_by, rules }
    }

    pub(crate) fn unreadable(file: String, reason: &str, rules: GradingRules) -> Self {
        let comparison = Err(say!("cannot be read: {}", Line::verbatim(reason)));
        Self { file, comparison, flaw: None, warning: None, cut_by: None, rules }
    }

    /// Why it was not checked as far as asked, and what helps.
    pub(crate) fn shortfall(&self) -> Option<Line> {
        let rules = self.rules;
        let asked = rules.max_length.map_or(" in full".into(), |length| say!(" to length {}", length));
        match (self.cut_by?, &self.comparison) {
            (Limit::Milliseconds, _) => Some(say!(
                "not checked{} within the time limit of {} ms, which depends on the machine and its load: raise --time-limit",
                asked,
                grouped(rules.time.as_millis() as usize)
            )),
            (_, Ok(Comparison::EqualUpTo(Coverage { length, .. }))) => Some(say!(
                "not checked{}, which passes the limit on memory or work: --max-length {} is within it",
                asked,
                length
            )),
            // The error names the limit already.
            _ => None,
        }
    }

    pub(crate) fn passes(&self) -> bool {
        self.flaw.is_none()
            && self.cut_by.is_none()
            && matches!(self.comparison, Ok(Comparison::Equal(_) | Comparison::EqualUpTo(_)))
    }

    /// The verdict, the length, the counterexample, and a note.
    pub(crate) fn cells(&self) -> [Line; 4] {
        let (verdict, length, word, note): (_, _, _, Option<Line>) = match &self.comparison {
            Ok(Comparison::Different { word, in_first }) => (
                "different",
                Some(word.len()),
                Some(spell::word(word, 200)),
                Some(if *in_first { "lacks this word" } else { "has this word wrongly" }.into()),
            ),
            Ok(Comparison::Equal(_)) => ("equal", None, None, None),
            Ok(Comparison::EqualUpTo(coverage)) => ("equal-up-to", Some(coverage.length), None, None),
            Err(_) if self.cut_by == Some(Limit::Milliseconds) => ("error", None, None, None),
            Err(why) => ("error", None, None, Some(why.clone())),
        };
        let notes = Line::join([&note, &self.shortfall(), &self.flaw, &self.warning].into_iter().flatten(), "; ");
        [
            Line::styled(verdict, if self.passes() { Role::Good } else { Role::Bad }),
            say!("{}", length),
            word.unwrap_or_default(),
            notes,
        ]
    }
}
