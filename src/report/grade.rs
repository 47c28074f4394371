//! The mark for one answer against a reference, with its reasons.

use std::time::Duration;

use super::{
    line::{Line, Role, counted, grouped},
    proof::{self, ProofText},
    refusal,
    requirement::{Compliance, Flaw, Requirement},
    spell,
};
use crate::{
    engine::{
        budget::{Budget, Limit, Stop},
        decide::{
            compare::{Comparison, compare},
            proof::PowerDifference,
            reach::{Coverage, Reach},
        },
        model::Model,
        pda::Acceptance,
        recognizer::Recognizer,
    },
    notation::{diagnostic, loader::Loader},
};

/// How far an answer is compared if the rules name no length.
const DEFAULT_REACH: Reach = Reach::Effort { work: 2_000_000, longest: 60 };
const MOST_WARNINGS: usize = 4;

#[derive(Clone, Debug)]
pub(crate) struct GradingRules {
    pub(crate) requirements: Vec<Requirement>,
    /// Without a length, each answer gets the same effort, so the marks do not depend on the machine.
    pub(crate) max_length: Option<usize>,
    /// The most time that one file may take.
    pub(crate) time: Duration,
    pub(crate) accept: Option<Acceptance>,
}

impl Default for GradingRules {
    fn default() -> Self {
        Self { requirements: Vec::new(), max_length: None, time: Duration::from_secs(2), accept: None }
    }
}

/// Why an answer could not be compared with the reference.
pub(crate) enum GradeError {
    Unreadable {
        reason: String,
    },
    /// The text is no model. The fields describe its first error.
    NoModel {
        line: usize,
        message: String,
    },
    Stopped(Stop),
}

impl From<Stop> for GradeError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl GradeError {
    pub(crate) fn message(&self) -> Line {
        match self {
            Self::Unreadable { reason } => say!("cannot be read: {}", Line::verbatim(reason)),
            Self::NoModel { line, message } => located(*line, message),
            Self::Stopped(stop) => refusal::explain(*stop, None),
        }
    }
}

pub(crate) struct Grade {
    pub(crate) file: String,
    pub(crate) comparison: Result<Comparison, GradeError>,
    pub(crate) remarks: Remarks,
    rules: GradingRules,
}

/// What is noted of an answer beside its verdict. The remarks are kept even if a limit ends the comparison.
#[derive(Default)]
pub(crate) struct Remarks {
    /// For each requirement that the answer does not meet, why.
    pub(crate) flaws: Vec<Flaw>,
    /// For each requirement that could be neither proved nor refuted, how far it was checked.
    pub(crate) unproved: Vec<Line>,
    /// The first few doubts about how the text was read, with the most telling one first.
    pub(crate) warnings: Vec<Line>,
    /// For an answer that is proved right.
    pub(crate) proof: Option<ProofText>,
}

/// The text of an answer as a model, or why it is none.
pub(crate) type ReadAnswer = Result<Answer, GradeError>;

pub(crate) struct Answer {
    pub(crate) model: Model,
    warnings: Vec<Line>,
}

fn located(line: usize, message: &str) -> Line {
    say!("line {}: {}", line, Line::verbatim(message))
}

impl Answer {
    pub(crate) fn read(text: &str, reference: &Model, rules: &GradingRules, budget: &Budget) -> ReadAnswer {
        let loader = Loader { accept: rules.accept, ..Loader::default() }.against(reference);
        let loaded = loader.load(text, &budget.part(u64::MAX).within(rules.time))?.result.map_err(|errors| {
            let first = errors.first();
            GradeError::NoModel { line: first.location(text).line, message: first.message() }
        })?;
        let first = diagnostic::most_telling(&loaded.warnings);
        let others = loaded.warnings.iter().filter(|&warning| Some(warning) != first);
        let told = first.into_iter().chain(others).take(MOST_WARNINGS);
        let warnings = told.map(|warning| located(warning.location(text).line, &warning.message())).collect();
        Ok(Self { model: loaded.reading.model, warnings })
    }
}

fn judge(
    answer: Answer,
    reference: &Recognizer,
    rules: &GradingRules,
    remarks: &mut Remarks,
    budget: &Budget,
) -> Result<Comparison, GradeError> {
    remarks.warnings = answer.warnings;
    let answer = Recognizer::new(answer.model);
    let reach = rules.max_length.map_or(DEFAULT_REACH, Reach::Length);
    for requirement in &rules.requirements {
        match requirement.check(&answer.model, reach, budget)? {
            Compliance::Met => {}
            Compliance::Unproved(how_far) => remarks.unproved.push(how_far),
            // Several requirements may ask for a grammar.
            Compliance::Violated(flaw) if remarks.flaws.contains(&flaw) => {}
            Compliance::Violated(flaw) => remarks.flaws.push(flaw),
        }
    }
    let comparison = compare(reference, &answer, reach, budget)?;
    if let Comparison::Equal(proof) = &comparison {
        remarks.proof = Some(ProofText::new(proof, [reference, &answer], budget)?);
    }
    Ok(comparison)
}

impl Grade {
    /// Judges one answer, within the time that the rules allow.
    pub(crate) fn new(
        file: String,
        answer: ReadAnswer,
        reference: &Recognizer,
        rules: &GradingRules,
        budget: &Budget,
    ) -> Self {
        let mut remarks = Remarks::default();
        let budget = budget.part(u64::MAX).within(rules.time);
        let comparison = answer.and_then(|answer| judge(answer, reference, rules, &mut remarks, &budget));
        Self { file, comparison, remarks, rules: rules.clone() }
    }

    /// All flaws in one line.
    pub(crate) fn flaw(&self) -> Option<Line> {
        (!self.remarks.flaws.is_empty()).then(|| Line::join(self.remarks.flaws.iter().map(|flaw| &flaw.why), "; "))
    }

    /// The limit that has kept the answer from being checked as far as asked.
    pub(crate) fn cut_by(&self) -> Option<Limit> {
        match &self.comparison {
            Ok(Comparison::EqualUpTo(coverage)) => coverage.cut_by,
            Err(GradeError::Stopped(Stop::Limit(limit, _))) => Some(*limit),
            Ok(_) | Err(_) => None,
        }
    }

    /// Why the answer was not checked as far as asked, and what helps.
    pub(crate) fn shortfall(&self) -> Option<Line> {
        let limit = self.cut_by()?;
        let asked = match self.rules.max_length {
            Some(length) => say!(" to length {}", length),
            None => " in full".into(),
        };
        if limit == Limit::Milliseconds {
            Some(say!(
                "not checked{} within the time limit of {} ms, which depends on the machine and its load: raise --time-limit",
                asked,
                grouped(self.rules.time.as_millis() as usize)
            ))
        } else if let Ok(Comparison::EqualUpTo(Coverage { length, .. })) = &self.comparison {
            Some(say!(
                "not checked{}, which passes the limit on memory or work: --max-length {} is within it",
                asked,
                length
            ))
        } else {
            // The comparison's error names the limit already.
            None
        }
    }

    pub(crate) fn passes(&self) -> bool {
        self.remarks.flaws.is_empty() && self.has_right_language()
    }

    pub(crate) fn has_right_language(&self) -> bool {
        self.cut_by().is_none() && matches!(self.comparison, Ok(Comparison::Equal(_) | Comparison::EqualUpTo(_)))
    }

    /// The verdict, the length, the counterexample, and a note.
    pub(crate) fn cells(&self) -> [Line; 4] {
        let role = if self.passes() { Role::Good } else { Role::Bad };
        let notes = [self.comparison_note(), self.shortfall(), self.flaw(), self.remarks.warnings.first().cloned()];
        [
            Line::styled(self.verdict(), role),
            say!("{}", self.length()),
            self.counterexample().unwrap_or_default(),
            Line::join(notes.iter().flatten().chain(&self.remarks.unproved), "; "),
        ]
    }

    pub(crate) fn verdict(&self) -> &'static str {
        match &self.comparison {
            Ok(Comparison::Different { .. } | Comparison::DifferentPastLimit(_)) => "different",
            Ok(Comparison::Equal(_)) => "equal",
            Ok(Comparison::EqualUpTo(_)) => "equal-up-to",
            Err(_) => "error",
        }
    }

    /// The length of the counterexample, or the length up to which there is none.
    fn length(&self) -> Option<usize> {
        match &self.comparison {
            Ok(Comparison::Different { word, .. }) => Some(word.len()),
            Ok(Comparison::DifferentPastLimit(difference)) => Some(difference.length()),
            Ok(Comparison::EqualUpTo(coverage)) => Some(coverage.length),
            Ok(Comparison::Equal(_)) | Err(_) => None,
        }
    }

    pub(crate) fn counterexample(&self) -> Option<Line> {
        match &self.comparison {
            Ok(Comparison::Different { word, .. }) => Some(spell::counterexample(word)),
            Ok(Comparison::DifferentPastLimit(difference)) => Some(proof::powers(difference)),
            Ok(Comparison::Equal(_) | Comparison::EqualUpTo(_)) | Err(_) => None,
        }
    }

    fn comparison_note(&self) -> Option<Line> {
        match &self.comparison {
            Ok(
                Comparison::Different { in_first, .. }
                | Comparison::DifferentPastLimit(PowerDifference { in_first, .. }),
            ) => Some(Line::from(if *in_first { "lacks this word" } else { "has this word wrongly" })),
            Ok(Comparison::Equal(_) | Comparison::EqualUpTo(_)) => None,
            // The shortfall tells of the time limit.
            Err(_) if self.cut_by() == Some(Limit::Milliseconds) => None,
            Err(error) => Some(error.message()),
        }
    }
}

/// Warns the teacher if time has run out for some answers.
pub(crate) fn note_on_time(answers: usize) -> Option<Line> {
    (answers > 0).then(|| say!(
        "Time ran out for {}, so these marks depend on the machine and its load. Grade again with a higher --time-limit.",
        counted(answers, "file")
    ))
}
