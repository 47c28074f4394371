//! A construction, stage by stage and step by step.

use std::sync::Arc;

use super::{
    base::{
        declaration::{Declaration, Dependency, Slot, Takes},
        input::{Detail, ViewInput},
        picture::{PaneContext, Picture, stage_row},
        place::{Nav, Place},
        run_marks::{RunMarks, WhichAutomaton},
        view::{BoxedView, KeyHint, View},
    },
    growth::{self, FinishedTable, Growth, GrowthAt},
    growth_pane, history,
    log_json::{self, LogJson, StageJson, StepJson},
    pair_table,
};
use crate::{
    engine::{
        budget::{Budget, Outcome, optional},
        course::{Course, EmptyWord},
        grammar::sets::{self, Usefulness},
        model::{Model, ModelKind},
        recognizer::Recognizer,
        symbols::Id,
        transform::{
            Builder, Conversion, History, Stage,
            kinds::{Construction, PdaKind, StageKind},
            reason::Subject,
        },
    },
    report::{
        cached_model::CachedModel,
        grid::{Grid, Shape},
        json::Json,
        line::{Line, Mark, Role},
        model_json::ModelJson,
        models,
        printable::{Block, Printable},
        reasons,
        spell::WHOLE,
        titles,
        transition_table::TransitionMatrix,
        verdict::ASIDE,
    },
};

/// In a pane of this width, the sentence of a step takes two rows at most.
const WIDTH_FOR_SHORT_TEXT: usize = 70;

pub(super) fn declare(construction: Construction) -> Declaration {
    let needs_regular_model = matches!(construction, Construction::Nfa | Construction::Dfa | Construction::Minimize);
    let takes = if needs_regular_model { Takes::RegularModel } else { Takes::AnyModel };
    let label = titles::construction(construction).long;
    let mut declaration = Declaration::new(construction.id(), label, Slot::Log, takes, move |input, ()| {
        Ok(Box::new(LogView::converting(input, construction, Detail::Steps)?.drawn(input)?))
    });
    if construction.takes_two_models() {
        declaration = declaration.depends_on(Dependency::SecondModel);
    }
    let is_closure = matches!(construction, Construction::Star | Construction::Reverse | Construction::Complement);
    if is_closure || construction.takes_two_models() {
        declaration = declaration.changes_language();
    }
    if needs_regular_model || construction == Construction::Intersect {
        declaration = declaration.wide();
    }
    if construction == Construction::Nfa {
        declaration = declaration.shows_run();
    }
    declaration
}

pub(crate) struct LogView {
    title: &'static str,
    conversion: Conversion,
    cached: Arc<CachedModel>,
    /// For each stage, the number of steps up to its end.
    ends: Vec<usize>,
    /// For each stage that ends in a grammar, what is useful in it.
    useful: Vec<Option<Usefulness>>,
    /// For each stage that builds an automaton, how that grows. Empty unless the view is for a pane.
    growths: Vec<Option<Growth>>,
    /// For each stage that makes a DFA, its table.
    tables: Vec<Option<TransitionMatrix>>,
    notes: Vec<Line>,
    /// Whether the printed log has only the results of the stages, without their steps.
    is_brief: bool,
}

/// Where a step of the whole construction lies among its stages.
struct StageProgress {
    /// The index of the stage.
    index: usize,
    /// How many steps of that stage are done.
    done: usize,
}

pub(crate) fn build(input: ViewInput<'_>, construction: Construction, detail: Detail) -> Outcome<BoxedView> {
    Ok(Box::new(LogView::converting(input, construction, detail)?))
}

fn drops_empty_word(construction: Construction, course: &Course) -> bool {
    let removes_epsilon = matches!(
        construction,
        Construction::RemoveEpsilon | Construction::Cnf | Construction::Gnf | Construction::Gnf2
    );
    removes_epsilon && course.variants.empty_word == EmptyWord::Drop
}

/// A PDA that is too large to decide cheaply counts as not empty, so that the log makes no claim about it.
fn is_empty(model: &Model, budget: &Budget) -> Outcome<bool> {
    match model {
        Model::Grammar(grammar) => Ok(!sets::generating(grammar).contains(grammar.start)),
        Model::Fa(fa) => Ok(!fa.reachable().iter().any(|state| fa.finals.contains(state))),
        Model::Pda(_) | Model::Regex(_) => {
            let decided = optional(Recognizer::new(model.clone()).is_empty(&budget.part(ASIDE)))?;
            Ok(decided == Some(true))
        }
    }
}

/// A log that prints the result of each stage and leaves out the steps, as the solution of an exercise does.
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
        let mut ends = Vec::new();
        let mut useful = Vec::new();
        let mut steps_so_far = 0;
        for stage in &conversion.stages {
            steps_so_far += stage.steps.len();
            ends.push(steps_so_far);
            useful.push(stage.result.as_grammar().map(|grammar| Usefulness::new(grammar)));
        }
        let tables = conversion.stages.iter().map(growth::table_of).collect();
        Self {
            title,
            conversion,
            cached: cached.clone(),
            ends,
            useful,
            growths: Vec::new(),
            tables,
            notes: Vec::new(),
            is_brief: false,
        }
    }

    fn converting(input: ViewInput<'_>, construction: Construction, detail: Detail) -> Outcome<Self> {
        let ViewInput { cached, second, budget, .. } = input;
        let builder = match detail {
            Detail::Stages | Detail::Steps => Builder::recording(&cached.course, budget),
            Detail::ResultOnly => Builder::quiet(&cached.course, budget),
        };
        let conversion = builder.apply(construction, cached.model(), second.map(|second| second.model()))?;
        let mut notes = Vec::new();
        if drops_empty_word(construction, &cached.course) && cached.recognizer.accepts(&[], budget)? {
            let course = Line::verbatim(&cached.course.name);
            notes.push(say!("In the course {}, the result generates the language without ε.", course));
        }
        if is_empty(&conversion.result, budget)? {
            let cause = if construction == Construction::Intersect {
                "the two models have no word in common"
            } else {
                "it has no word at all"
            };
            notes.push(say!("The result's language is empty: {}.", cause).toned(Role::Strong));
        }
        Ok(Self { notes, ..Self::new(titles::construction(construction).long, conversion, cached) })
    }

    /// Lays out the automata for a pane. A command has no use for that.
    fn drawn(self, ViewInput { look, budget, .. }: ViewInput<'_>) -> Outcome<Self> {
        let growths =
            self.conversion.stages.iter().map(|stage| Growth::new(stage, look, budget)).collect::<Outcome<_>>()?;
        Ok(Self { growths, ..self })
    }

    /// The finished NFA of an expression is the automaton that the stepper runs.
    fn running<'a>(&self, pane: PaneContext<'a>) -> Option<&'a RunMarks> {
        let is_only_nfa = matches!(&self.conversion.stages[..], [only] if only.kind == Construction::Nfa.into());
        let is_finished_nfa =
            is_only_nfa && self.cached.model().kind() == ModelKind::Regex && pane.step == self.last_step();
        pane.run_of(WhichAutomaton::Runner(PdaKind::TopDown)).filter(|_| is_finished_nfa)
    }

    /// The number of steps in the stages before the one at `index`.
    fn steps_before(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |previous| self.ends[previous])
    }

    fn locate(&self, step: usize) -> StageProgress {
        let index = self.ends.partition_point(|&end| end < step);
        StageProgress { index, done: step - self.steps_before(index) }
    }

    /// The number of the rule or move in the user's text that a step of the stage at `index` works on.
    fn edited_rule(&self, index: usize, subject: &Subject) -> Option<usize> {
        let earlier = &self.conversion.stages[..index];
        let model = self.cached.model();
        // Ids keep their meaning for as long as stages only rewrite rules.
        let keeps_ids =
            |stage: &Stage| matches!(stage.history, History::Rules(_)) || stage.kind == StageKind::RegularDfa;
        match subject {
            Subject::Rule(rule) if earlier.iter().all(keeps_ids) => {
                model.as_grammar()?.rules.iter().position(|own| own == rule)
            }
            Subject::Move(id) if earlier.is_empty() => match model {
                Model::Pda(_) | Model::Fa(_) => Some(id.index()),
                Model::Grammar(_) | Model::Regex(_) => None,
            },
            Subject::Rule(_) | Subject::Move(_) | Subject::None => None,
        }
    }

    /// The steps of the stage at `index`. They are numbered through all stages.
    fn steps_table(&self, index: usize) -> Grid<'_> {
        let stage = &self.conversion.stages[index];
        let steps_before = self.steps_before(index);
        let table =
            Grid::records(&["step", "reason", "changes"], stage.steps.len(), move |step, column| match column {
                0 => say!("{}", steps_before + step + 1),
                1 => reasons::sentence(stage, step),
                _ => Line::join(history::changes(stage, step), Line::styled("; ", Role::Break)),
            });
        table.shaped(Shape::List)
    }
}

/// What a stage arrives at: its model, or the finished table if the stage marks pairs of states.
fn stage_result(stage: &Stage) -> Block<'_> {
    if let History::Pairs(pairs) = &stage.history
        && let Model::Fa(dfa) = &stage.result
    {
        Block::Table(pair_table::grid(stage, dfa, pairs, usize::MAX))
    } else {
        Block::Model(stage.result.clone())
    }
}

impl Printable for LogView {
    fn blocks(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        let stages = &self.conversion.stages;
        if stages.is_empty() {
            return Ok(vec![Block::Model(self.conversion.result.clone())]);
        }
        let mut blocks = Vec::new();
        for (index, stage) in stages.iter().enumerate() {
            let title = titles::stage(stage.kind).long;
            blocks.push(Block::Heading(say!("Stage {} of {}: {}", index + 1, stages.len(), title)));
            if !self.is_brief {
                blocks.push(Block::Table(self.steps_table(index)));
            }
            budget.pass(stage.steps.len())?;
            if let Some(table) = &self.tables[index] {
                blocks.push(Block::Table(
                    table.grid(0..table.fa().states.len(), WHOLE, FinishedTable(stage)).illustrating(),
                ));
            }
            blocks.push(stage_result(stage));
        }
        // What a pane has drawn is exported too.
        blocks.extend(self.growths.last().and_then(|growth| growth.as_ref()?.finished_drawing()).map(Block::Diagram));
        blocks.extend(self.notes.iter().cloned().map(Block::Text));
        Ok(blocks)
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        let mut stages = Vec::new();
        let mut bytes = 0;
        for stage in &self.conversion.stages {
            let steps = (0..stage.steps.len()).map(|index| StepJson {
                text: reasons::sentence(stage, index),
                changes: history::changes(stage, index).collect(),
            });
            let steps = log_json::steps(steps, &mut bytes, budget)?;
            stages.push(StageJson { name: stage.kind.id(), steps, result: ModelJson::new(&stage.result) });
        }
        let stages = (!stages.is_empty()).then_some(stages);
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
        let StageProgress { index, done } = self.locate(pane.step);
        let stage = &self.conversion.stages[index];
        let names: Vec<&str> = self.conversion.stages.iter().map(|stage| titles::stage(stage.kind).short).collect();
        let is_done = pane.step == self.last_step();
        let running = self.running(pane);
        let mut picture = history::picture(stage, done, self.useful[index].as_ref(), pane);
        let growth = self.growths.get(index).and_then(Option::as_ref);
        // The sentence may wrap onto further rows without moving the body. A drawing needs the rows more than a list.
        let rows_above =
            usize::from(names.len() > 1) + if growth.is_some() && pane.width >= WIDTH_FOR_SHORT_TEXT { 2 } else { 3 };
        if let Some(growth) = growth {
            let text_rows = rows_above + usize::from(is_done);
            let at = GrowthAt { growth, stage, matrix: self.tables[index].as_ref(), done };
            picture = growth_pane::picture(at, picture, text_rows, pane, running);
        }
        let latest_step = done.checked_sub(1);
        let why = match latest_step {
            Some(step) => reasons::sentence(stage, step),
            None => {
                say!("We start from {}. Press → for the first step.", models::size(&stage.source)).marked(Mark::Dimmed)
            }
        };
        picture.progress = format!("{}/{}", pane.step, self.last_step());
        if names.len() > 1 {
            picture.above.push(stage_row(&names, index, pane));
        }
        // The NFA of an expression opens finished, where → has nothing left to do.
        let keys = running.map(|_| Line::faint(" Home replays the construction, and pane 4 runs the word."));
        picture.above.push(say!("{}{}", why, keys));
        picture.rows_above = rows_above;
        picture.rule = latest_step.and_then(|step| self.edited_rule(index, &stage.steps[step].subject));
        if is_done {
            let done = say!("✓ Done: {}.", models::size(&self.conversion.result)).toned(Role::Good);
            picture.below.push(match running {
                Some(running) => pane.one_row(say!("{}  {}", done, running.caption)),
                None if self.tables[index].is_some() => say!("{} {}", done, Line::faint("a takes it into the editor.")),
                None => done,
            });
            picture.below.extend(self.notes.clone());
        }
        picture
    }

    fn keys(&self) -> Vec<KeyHint> {
        let mut keys = vec![KeyHint::new(Nav::Forward, "step"), KeyHint::new(Nav::Up, "stage")];
        if self.growths.iter().any(Option::is_some) {
            keys.push(KeyHint::new(Nav::Next, "diagram/text"));
        }
        keys
    }

    fn navigate(&self, place: &mut Place<()>, nav: Nav) -> bool {
        // The choice is between the diagram and the text, and so holds for all steps.
        let choice = place.choice;
        if matches!(nav, Nav::Next | Nav::Previous) {
            place.choice = growth_pane::next_choice(choice, &self.conversion.stages[self.locate(place.step).index]);
            return true;
        }
        let is_handled = place.walk_by_stage(nav, &self.ends);
        place.choice = choice;
        is_handled
    }
}
