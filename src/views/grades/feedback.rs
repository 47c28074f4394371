//! What a tutor would write under one answer.
//!
//! The student may read this before the deadline, so it never shows the rules or moves of the reference.

use std::sync::Arc;

use crate::{
    engine::{
        budget::{Budget, Limit, Outcome, optional},
        decide::compare::Comparison,
        model::Model,
        symbols::Name,
    },
    report::{
        cached_model::CachedModel,
        description, doubts,
        grade::{Grade, GradeError},
        line::{Line, counted},
        look::Look,
        models,
        requirement::{Flaw, Requirement},
        spell::BRIEF,
        verdict::{self, ASIDE, Verdict},
    },
    views::{base::input::ViewInput, compare},
};

/// An answer that has been graded. It has no model if its text could not be read.
#[derive(Clone, Copy)]
pub(crate) struct GradedAnswer<'a> {
    pub(crate) grade: &'a Grade,
    pub(crate) model: Option<&'a Arc<CachedModel>>,
    pub(crate) reference: &'a CachedModel,
}

/// How a sentence speaks of a model and its words.
struct Phrases {
    subject: &'static str,
    /// This verb takes an s in the third person.
    verb: &'static str,
}

impl Phrases {
    fn about(model: &Model) -> Self {
        match model {
            Model::Grammar(_) => Self { subject: "Your grammar", verb: "generate" },
            Model::Pda(_) => Self { subject: "Your PDA", verb: "accept" },
            Model::Fa(_) => Self { subject: "Your automaton", verb: "accept" },
            Model::Regex(_) => Self { subject: "Your expression", verb: "describe" },
            Model::Set(_) => Self { subject: "Your set", verb: "contain" },
        }
    }
}

pub(crate) fn paragraphs(answer: GradedAnswer<'_>, budget: &Budget) -> Outcome<Vec<Line>> {
    let GradedAnswer { grade, model, reference } = answer;
    let budget = &budget.part(ASIDE);
    let Some(model) = model else { return Ok(Vec::from_iter(not_compared(grade))) };
    let on_language = about_language(grade, model, reference, budget)?;
    let on_form = about_form(&grade.remarks.flaws, model, budget)?;
    // What costs the points comes first.
    let mut paragraphs =
        if grade.has_right_language() { [on_form, on_language] } else { [on_language, on_form] }.concat();
    paragraphs.extend(grade.remarks.unproved.iter().map(|how_far| say!("It counts as unambiguous: {}.", how_far)));
    if !grade.passes() {
        paragraphs.extend(doubts::about(model.model()));
    }
    if !grade.passes() || !grade.remarks.warnings.is_empty() {
        let reading = models::reading_parts(model.model(), BRIEF);
        paragraphs.push(say!("Your text was read as {}: {}.", models::size(model.model()), Line::join(reading, "; ")));
    }
    paragraphs.extend(grade.remarks.warnings.iter().map(|warning| say!("A doubt about {}", warning)));
    Ok(paragraphs)
}

/// An error in a text shows how to write a rule, which is no help where the task asks for another kind of model.
pub(crate) fn how_to_write(wanted: Requirement) -> Option<Line> {
    let advice = match wanted {
        Requirement::Pda => {
            "The task asks for a PDA. Write start: p, stack: Z and each move, such as p, a, Z -> q, AZ, on a line each."
        }
        Requirement::Fa | Requirement::Minimal => {
            "The task asks for an automaton. Write start: p, final: q and each transition, such as p, a -> q, on a line each."
        }
        Requirement::Regex => "The task asks for an expression. Write a line such as regex: (a|b)*abb",
        Requirement::Form(_)
        | Requirement::Deterministic
        | Requirement::Grammar
        | Requirement::Unambiguous
        | Requirement::Ll1 => return None,
    };
    Some(advice.into())
}

fn about_form(flaws: &[Flaw], model: &CachedModel, budget: &Budget) -> Outcome<Vec<Line>> {
    let mut paragraphs = Vec::new();
    for flaw in flaws {
        paragraphs.push(if paragraphs.is_empty() {
            say!("Your answer does not have the form that the task asks for. It is {}.", flaw.why)
        } else {
            say!("It is also {}.", flaw.why)
        });
        paragraphs.extend(two_derivations(flaw, model, budget)?);
    }
    Ok(paragraphs)
}

/// Why there is no verdict, or none as far as the sheet asks.
fn not_compared(grade: &Grade) -> Option<Line> {
    const ASK: &str = "Please ask your tutor to look at it.";
    match &grade.comparison {
        _ if grade.cut_by() == Some(Limit::Milliseconds) => {
            Some(say!("Your answer could not be checked in time. {}", ASK))
        }
        _ if grade.cut_by().is_some() => Some(say!("Your answer is past a limit of what can be checked. {}", ASK)),
        Err(error @ GradeError::NoModel { .. }) => {
            Some(say!("Your answer could not be read, because of {}", error.message()))
        }
        Err(error) => Some(say!("Your file {}.", error.message())),
        Ok(_) => None,
    }
}

fn about_language(
    grade: &Grade,
    model: &Arc<CachedModel>,
    reference: &CachedModel,
    budget: &Budget,
) -> Outcome<Vec<Line>> {
    let Phrases { subject, verb } = Phrases::about(model.model());
    let (None, Ok(comparison)) = (grade.cut_by(), &grade.comparison) else {
        return Ok(Vec::from_iter(not_compared(grade)));
    };
    let (word, is_lacking) = match comparison {
        Comparison::Equal(_) => {
            return Ok(vec![say!("{} {}s exactly the language of the task. This is proved.", subject, verb)]);
        }
        Comparison::EqualUpTo(coverage) => {
            return Ok(vec![say!(
                "{} is right on all words of up to {}. Longer words were not compared, and no proof was found.",
                subject,
                counted(coverage.length, "symbol")
            )]);
        }
        Comparison::Different { word, in_first } => (Some(word), *in_first),
        Comparison::DifferentPastLimit(difference) => (None, difference.in_first),
    };
    let spelled = grade.counterexample();
    let mut paragraphs = vec![if is_lacking {
        say!("{} does not {} {}, but that word is in the language.", subject, verb, spelled)
    } else {
        say!("{} {}s {}, but that word is not in the language.", subject, verb, spelled)
    }];
    if let Some(word) = word {
        paragraphs.extend(about_word(word, is_lacking, model, reference, budget)?);
    }
    if !matches!(model.model(), Model::Regex(_) | Model::Set(_))
        && let Some(own) = optional(model.description(&budget.part(ASIDE)))?.flatten()
    {
        paragraphs.push(say!("What it {}s is {}.", verb, description::bare(&own)));
    }
    Ok(paragraphs)
}

/// How the answer gets a wrong word or fails on a right one. A set as the reference says why it should be otherwise.
fn about_word(
    word: &[Name],
    is_lacking: bool,
    model: &Arc<CachedModel>,
    reference: &CachedModel,
    budget: &Budget,
) -> Outcome<Vec<Line>> {
    let mut paragraphs = Vec::new();
    let witness = || compare::witness(ViewInput::new(model, word, Look::default(), &budget.part(ASIDE)));
    if is_lacking {
        let why = Verdict::explained(false, model, word, budget)?.why;
        paragraphs.extend(why.map(|why| say!("Where the word fails: {}", why)));
        if matches!(model.model(), Model::Pda(_) | Model::Fa(_)) && verdict::foreign(model, word).is_none() {
            paragraphs.extend(witness()?.map(|run| say!("Its best run, which does not accept: {}", run)));
        }
    } else {
        let label = match model.model() {
            Model::Grammar(_) => "Its derivation",
            Model::Pda(_) | Model::Fa(_) => "Its run",
            Model::Regex(_) => "Its run in the NFA of your expression",
            Model::Set(_) => "In your answer",
        };
        paragraphs.extend(witness()?.map(|witness| say!("{}: {}", label, witness)));
    }
    if reference.model().as_set().is_some() {
        let why = Verdict::explained(is_lacking, reference, word, budget)?.why;
        paragraphs.extend(why.map(|why| say!("In the language of the task: {}", why)));
    }
    Ok(paragraphs)
}

/// Two leftmost derivations of an ambiguous word. There are none for other flaws, or past a limit.
fn two_derivations(flaw: &Flaw, model: &CachedModel, budget: &Budget) -> Outcome<Vec<Line>> {
    let budget = &budget.part(ASIDE);
    let (Some(word), Some(grammar)) = (&flaw.ambiguous_word, model.model().as_grammar()) else { return Ok(Vec::new()) };
    let Some(forest) = optional(model.recognizer.forest(word, budget))?.flatten() else { return Ok(Vec::new()) };
    let mut derivations = Vec::new();
    for (rank, label) in ["One leftmost derivation", "Another"].into_iter().enumerate() {
        let Some(chain) = compare::leftmost_chain(grammar, &forest, rank, budget)? else { return Ok(Vec::new()) };
        derivations.push(say!("{}: {}", label, chain));
    }
    Ok(derivations)
}
