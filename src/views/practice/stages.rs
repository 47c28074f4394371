//! Type the grammar that the next stage of Chomsky normal form gives.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{
    Help,
    quiz::{self, Questions, QuizState},
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        decide::{
            compare::{Comparison, compare},
            renaming::{Mismatch, mismatch},
        },
        grammar::{Grammar, Rule},
        model::Model,
        recognizer::Recognizer,
        symbols::Name,
        transform::{Builder, Stage, kinds::Construction},
    },
    notation::{loader::Loader, write},
    report::{
        line::{Line, counted},
        look::Look,
        reasons,
        spell::{self, BRIEF, Speller},
        titles,
    },
    views::{
        base::{
            declaration::{Declaration, Slot, Takes},
            input::ViewInput,
            picture::{Body, PaneContext, Picture},
            view::BoxedView,
        },
        compare::LIVE,
    },
};

pub(in crate::views) fn declare() -> Declaration<QuizState> {
    let label = "Practice: type the grammar of the next stage";
    Declaration::new("practice-cnf", label, Slot::Log, Takes::AnyModel, build)
}

struct Stages {
    /// Those that change something, each with its source and its result.
    stages: Vec<(Stage, Arc<Grammar>, Arc<Grammar>)>,
    /// The nonterminals of the user's own grammar. Those that any stage has introduced may have any names.
    own: FxHashSet<Name>,
    /// The grammar before each stage as text, and then the last result.
    texts: Vec<String>,
    look: Look,
}

fn build(ViewInput { cached, budget, look, .. }: ViewInput<'_>, state: &QuizState) -> Outcome<BoxedView<QuizState>> {
    let grammar = cached.recognizer.grammar(budget)?;
    let built = Builder::recording(&cached.course, budget).apply(Construction::Cnf, &grammar.into(), None)?;
    let with_grammars = |stage: Stage| {
        let (source, result) = (stage.source.as_grammar()?.clone(), stage.result.as_grammar()?.clone());
        (source.rules != result.rules && stage.kind != Construction::ExpandEbnf.into())
            .then_some((stage, source, result))
    };
    let stages: Vec<_> = built.stages.into_iter().filter_map(with_grammars).collect();
    let texts = stages
        .iter()
        .map(|(stage, ..)| &stage.source)
        .chain([&built.result])
        .map(|model| write::model(model, look.style()))
        .collect();
    let own = grammar.vars.spell(&grammar.nonterminals()).into_iter().collect();
    quiz::build(Stages { stages, own, texts, look }, state, budget)
}

fn without_loops(grammar: &Grammar) -> Arc<Grammar> {
    Arc::new(Grammar {
        rules: grammar.rules.iter().filter(|rule| !rule.is_loop()).cloned().collect(),
        ..grammar.clone()
    })
}

impl Questions for Stages {
    const TITLE: &str = "Practice: normal form";

    fn count(&self) -> usize {
        self.stages.len()
    }

    fn question(&self, index: usize) -> Line {
        say!(
            "{}: which grammar does this stage give? New nonterminals may have any names.",
            titles::stage(self.stages[index].0.kind).long
        )
    }

    fn draft(&self, index: usize) -> Option<String> {
        Some(self.texts[index].clone())
    }

    fn mistake(&self, index: usize, answer: &str, budget: &Budget) -> Outcome<Option<Line>> {
        let (_, source, expected) = &self.stages[index];
        let given = match Loader::default().load(answer, budget)?.result.map(|loaded| loaded.reading.model) {
            Ok(Model::Grammar(given)) => given,
            Ok(_) => return Ok(Some("This is not a grammar.".into())),
            Err(errors) => {
                return Ok(Some(say!(
                    "Line {}: {}",
                    errors.first().location(answer).line,
                    self.look.message(Line::verbatim(&errors.first().message()))
                )));
            }
        };
        // A rule A → A derives nothing, so it may be left out for as long as the course keeps such rules.
        let (given, expected) = if expected.rules.iter().any(Rule::is_loop) {
            (without_loops(&given), &without_loops(expected))
        } else {
            (given, expected)
        };
        let mut fixed = source.vars.spell(&source.nonterminals());
        fixed.retain(|name| self.own.contains(name));
        let why = match mismatch(&given, expected, &fixed, budget)? {
            None => return Ok(None),
            Some(Mismatch::Extra(rule)) => {
                say!("{} should not be there after this stage.", Speller::new(&given).rule_at(rule))
            }
            Some(Mismatch::Missing(rule)) => match expected.rule(rule).head {
                head if fixed.contains(expected.vars.name(head)) => {
                    say!("A rule of {} is missing.", Speller::new(expected).var(head))
                }
                _ => "A rule of a new nonterminal is missing.".into(),
            },
            Some(Mismatch::Start) => {
                "The rules are right, but not the start symbol: that is the first left side.".into()
            }
            Some(Mismatch::Wiring) => {
                "Each rule has the right shape, but the new nonterminals are shared or connected in another way.".into()
            }
        };
        let effect = match compare(&Recognizer::new(given.into()), &Recognizer::new(expected.into()), LIVE, budget)? {
            Comparison::Different { word, in_first } => Some(say!(
                " Your grammar {} {}.",
                if in_first { "wrongly derives" } else { "loses" },
                spell::word(&word, BRIEF)
            )),
            _ => None,
        };
        Ok(Some(say!("{}{}", why, effect)))
    }

    fn hint(&self, index: usize) -> Line {
        let (stage, _, expected) = &self.stages[index];
        let first =
            stage.steps.iter().position(|step| !step.changed.is_empty()).map(|step| reasons::sentence(stage, step));
        let aside = expected
            .rules
            .iter()
            .find(|rule| rule.is_loop())
            .map(|rule| say!(", apart from those like {}", Speller::new(expected).rule(rule)));
        say!("{} The result has {}{}.", first, counted(without_loops(expected).rules.len(), "rule"), aside)
    }

    fn solution(&self, _: usize) -> Line {
        "it is shown above. Press → to go on from it.".into()
    }

    fn picture(&self, index: usize, help: Help, pane: PaneContext<'_>) -> Picture<'_> {
        let lines: Vec<&str> =
            self.texts[(index + usize::from(help == Help::Solution)).min(self.count())].lines().collect();
        Picture::new(Body::rows(lines.len(), pane.look, move |row| Line::verbatim(lines[row])))
    }

    fn conclusion(&self) -> Line {
        "This is the Chomsky normal form.".into()
    }
}
