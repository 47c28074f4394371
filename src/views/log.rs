//! A construction, stage by stage and step by step.

use std::sync::Arc;

use serde::Serialize;

use super::{
    base::{
        declaration::{Declaration, Dependency, Slot, Takes},
        input::{Detail, ViewInput},
        picture::{PaneContext, Picture, stage_row},
        place::{Nav, Place},
        view::{BoxedView, KeyHint, View},
    },
    history, pair_table,
};
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome, optional},
        course::EmptyWord,
        grammar::sets::{self, Usefulness},
        model::Model,
        recognizer::Recognizer,
        symbols::Id,
        transform::{
            Builder, Conversion, History,
            kinds::{Construction, StageKind},
            reason::Subject,
        },
    },
    report::{
        cached_model::CachedModel,
        grid::{Grid, Shape},
        json::{Json, JsonList},
        line::{Line, Mark, Role},
        model_json::ModelJson,
        models,
        printable::{Block, Printable},
        reasons, titles,
        verdict::ASIDE,
    },
};

pub(super) fn declare(construction: Construction) -> Declaration {
    let needs_regular_model = matches!(construction, Construction::Nfa | Construction::Dfa | Construction::Minimize);
    let takes = if needs_regular_model { Takes::RegularModel } else { Takes::AnyModel };
    let label = titles::construction(construction).long;
    let declaration = Declaration::new(construction.id(), label, Slot::Log, takes, move |input, ()| {
        build(input, construction, Detail::Steps)
    });
    if construction.takes_two_models() { declaration.depends_on(Dependency::SecondModel) } else { declaration }
}

pub(crate) struct LogView {
    title: &'static str,
    conversion: Conversion,
    cached: Arc<CachedModel>,
    /// For each stage, the number of steps up to its end.
    ends: Vec<usize>,
    /// For each stage that ends in a grammar, what is useful in it.
    useful: Vec<Option<Usefulness>>,
    notes: Vec<Line>,
    /// Whether it is written with the results of its stages only.
    is_brief: bool,
}

pub(crate) fn build(input: ViewInput<'_>, construction: Construction, detail: Detail) -> Outcome<BoxedView> {
    let (cached, budget) = (input.cached, input.budget);
    let builder = match detail {
        Detail::Steps => Builder::recording,
        Detail::ResultOnly => Builder::quiet,
    };
    let conversion = builder(&cached.course, budget).apply(
        construction,
        cached.model(),
        input.second.map(|second| second.model()),
    )?;
    let drops = cached.course.variants.empty_word == EmptyWord::Drop
        && matches!(
            construction,
            Construction::RemoveEpsilon | Construction::Cnf | Construction::Gnf | Construction::Gnf2
        );
    let note = (drops && cached.recognizer.accepts(&[], budget)?).then(|| {
        say!("In the course {}, the result generates the language without ε.", Line::verbatim(&cached.course.name))
    });
    let emptiness = is_empty(&conversion.result, budget)?.then(|| {
        let cause = if construction == Construction::Intersect {
            "the two models have no word in common"
        } else {
            "it has no word at all"
        };
        say!("The result's language is empty: {}.", cause).toned(Role::Strong)
    });
    Ok(Box::new(LogView {
        notes: note.into_iter().chain(emptiness).collect(),
        ..LogView::new(titles::construction(construction).long, conversion, cached)
    }))
}

/// A PDA that is too large to decide in passing counts as not empty, so that nothing is said of it.
fn is_empty(model: &Model, budget: &Budget) -> Outcome<bool> {
    match model {
        Model::Grammar(grammar) => Ok(!sets::generating(grammar).contains(grammar.start)),
        Model::Fa(fa) => Ok(!fa.reachable().iter().any(|state| fa.finals.contains(state))),
        Model::Pda(_) | Model::Regex(_) => {
            Ok(optional(Recognizer::new(model.clone()).is_empty(&budget.part(ASIDE)))? == Some(true))
        }
    }
}

pub(super) fn stage_results(
    construction: Construction,
    ViewInput { cached, budget, .. }: ViewInput<'_>,
) -> Outcome<BoxedView> {
    let conversion = Builder::recording(&cached.course, budget).apply(construction, cached.model(), None)?;
    Ok(Box::new(LogView {
        is_brief: true,
        ..LogView::new(titles::construction(construction).long, conversion, cached)
    }))
}

impl LogView {
    pub(super) fn new(title: &'static str, conversion: Conversion, cached: &Arc<CachedModel>) -> Self {
        let ends = conversion.stages.iter().scan(0, |end, stage| {
            *end += stage.steps.len();
            Some(*end)
        });
        let useful =
            conversion.stages.iter().map(|stage| stage.result.as_grammar().map(|grammar| Usefulness::new(grammar)));
        Self {
            title,
            ends: ends.collect(),
            useful: useful.collect(),
            conversion,
            cached: cached.clone(),
            notes: Vec::new(),
            is_brief: false,
        }
    }

    /// The stage of a step, and how many of its steps are done.
    fn locate(&self, step: usize) -> (usize, usize) {
        let stage = self.ends.partition_point(|&end| end < step);
        (stage, step - stage.checked_sub(1).map_or(0, |before| self.ends[before]))
    }

    /// The rule or move of the user's own text that a step works on.
    fn edited_rule(&self, stage: usize, subject: &Subject) -> Option<usize> {
        let earlier = &self.conversion.stages[..stage];
        match (subject, self.cached.model()) {
            // Ids keep their meaning for as long as stages only rewrite rules.
            (Subject::Rule(rule), Model::Grammar(grammar))
                if earlier
                    .iter()
                    .all(|stage| matches!(stage.history, History::Rules(_)) || stage.kind == StageKind::RegularDfa) =>
            {
                grammar.rules.iter().position(|own| own == rule)
            }
            (Subject::Move(id), Model::Pda(_) | Model::Fa(_)) if earlier.is_empty() => Some(id.index()),
            _ => None,
        }
    }
}

#[derive(Serialize)]
struct LogJson {
    result: ModelJson,
    /// Only if the steps were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    stages: Option<Vec<StageJson>>,
}

#[derive(Serialize)]
struct StageJson {
    name: &'static str,
    steps: JsonList,
    result: ModelJson,
}

#[derive(Serialize)]
struct StepJson {
    text: Line,
    changes: Vec<Line>,
}

impl Printable for LogView {
    fn blocks(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        let mut blocks = Vec::new();
        for (number, stage) in (1_usize..).zip(&self.conversion.stages) {
            blocks.push(Block::Heading(say!(
                "Stage {} of {}: {}",
                number,
                self.ends.len(),
                titles::stage(stage.kind).long
            )));
            let steps =
                Grid::records(&["step", "reason", "changes"], stage.steps.len(), move |index, column| match column {
                    0 => say!("{}", self.ends[number - 1] - stage.steps.len() + index + 1),
                    1 => reasons::sentence(stage, index),
                    _ => Line::join(history::changes(stage, index), Line::styled("; ", Role::Break)),
                });
            blocks.extend((!self.is_brief).then(|| Block::Table(steps.shaped(Shape::List))));
            budget.pass(stage.steps.len())?;
            blocks.push(match (&stage.history, &stage.result) {
                (History::Pairs(pairs), Model::Fa(dfa)) => Block::Table(pair_table::grid(dfa, pairs, usize::MAX)),
                _ => Block::Model(stage.result.clone()),
            });
        }
        if blocks.is_empty() {
            return Ok(vec![Block::Model(self.conversion.result.clone())]);
        }
        blocks.extend(self.notes.iter().cloned().map(Block::Text));
        Ok(blocks)
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        let mut stages = Vec::new();
        let mut bytes = 0;
        for stage in &self.conversion.stages {
            let mut steps = JsonList::new();
            for index in 0..stage.steps.len() {
                let step = StepJson {
                    text: reasons::sentence(stage, index),
                    changes: history::changes(stage, index).collect(),
                };
                let size = steps.push(&step);
                bytes += size;
                budget.allow(Limit::Output, bytes / 12)?;
                budget.pass(size)?;
            }
            stages.push(StageJson { name: stage.kind.id(), steps, result: ModelJson::new(&stage.result) });
        }
        let stages = Some(stages).filter(|stages| !stages.is_empty());
        Ok(Json::new(&LogJson { result: ModelJson::new(&self.conversion.result), stages }))
    }

    fn result(&self) -> Option<Model> {
        Some(self.conversion.result.clone())
    }

    fn notes(&self) -> Vec<Line> {
        self.notes.clone()
    }
}

impl View for LogView {
    type State = ();

    fn title(&self) -> String {
        self.title.into()
    }

    fn last_step(&self) -> usize {
        self.ends.last().copied().unwrap_or(0)
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let (index, done) = self.locate(pane.step);
        let stage = &self.conversion.stages[index];
        let mut picture = history::picture(stage, done, self.useful[index].as_ref(), pane);
        let why = match done.checked_sub(1) {
            Some(step) => reasons::sentence(stage, step),
            None => {
                say!("We start from {}. Press → for the first step.", models::size(&stage.source)).marked(Mark::Dimmed)
            }
        };
        picture.progress = format!("{}/{}", pane.step, self.last_step());
        let names: Vec<&str> = self.conversion.stages.iter().map(|stage| titles::stage(stage.kind).short).collect();
        picture.above = (names.len() > 1).then(|| stage_row(&names, index, pane)).into_iter().chain([why]).collect();
        picture.rows_above = picture.above.len() + 2;
        picture.rule = done.checked_sub(1).and_then(|step| self.edited_rule(index, &stage.steps[step].subject));
        if pane.step == self.last_step() {
            picture.below.push(say!("✓ Done: {}.", models::size(&self.conversion.result)).toned(Role::Good));
            picture.below.extend(self.notes.clone());
        }
        picture
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![KeyHint::new(Nav::Forward, "step"), KeyHint::new(Nav::Up, "stage")]
    }

    fn navigate(&self, place: &mut Place<()>, nav: Nav) -> bool {
        place.walk_by_stage(nav, &self.ends)
    }
}
