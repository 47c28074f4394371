//! A construction as it is printed: its result, the result of each stage, or all steps.

use std::sync::Arc;

use crate::{
    engine::{
        budget::{Budget, Outcome},
        model::Model,
        transform::{Conversion, History, Stage},
    },
    report::{
        diagram::{StateDiagram, drawing::Drawing},
        grid::{Grid, Shape},
        json::Json,
        line::{Line, Role},
        model_json::ModelJson,
        printable::{self, Block, Printable},
        reasons,
        spell::WHOLE,
        titles,
        transition_table::TransitionMatrix,
    },
    views::{
        base::input::Detail,
        growth::{self, FinishedTable},
        history,
        log_json::{self, LogJson, StageJson, StepJson},
        pair_table,
    },
};

#[derive(Clone)]
pub(super) struct PrintedLog {
    pub(super) conversion: Arc<Conversion>,
    /// The models that a handout starts with.
    pub(super) given: Vec<Model>,
    pub(super) detail: Detail,
    /// For each stage, the number of steps up to its end.
    pub(super) ends: Vec<usize>,
    /// For each stage that makes a DFA, its table.
    pub(super) tables: Arc<[Option<TransitionMatrix>]>,
    /// The result as a pane has drawn it.
    pub(super) drawing: Option<Arc<Drawing>>,
    pub(super) notes: Vec<Line>,
}

impl PrintedLog {
    pub(super) fn new(conversion: Conversion, given: Vec<Model>, detail: Detail) -> Self {
        let mut ends = Vec::new();
        for stage in &conversion.stages {
            ends.push(ends.last().unwrap_or(&0) + stage.steps.len());
        }
        let tables = conversion.stages.iter().map(growth::table_of).collect();
        Self { conversion: Arc::new(conversion), given, detail, ends, tables, drawing: None, notes: Vec::new() }
    }

    /// The number of steps in the stages before the one at `index`.
    pub(super) fn steps_before(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |previous| self.ends[previous])
    }

    /// The finished table of the stage at `index`, if that makes a DFA.
    pub(super) fn table(&self, index: usize) -> Option<Grid<'_>> {
        let table = self.tables[index].as_ref()?;
        Some(table.grid(0..table.fa().states.len(), WHOLE, FinishedTable(&self.conversion.stages[index])))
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

/// The table of the DFA that a construction ends in, with the sets of states that its pane shows.
pub(super) struct ResultTable(pub(super) PrintedLog);

impl Printable for ResultTable {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        let last = self.0.conversion.stages.len().checked_sub(1);
        let table = last.and_then(|last| self.0.table(last)).map(Block::Table);
        let graph = Block::Graph(Arc::new(|| StateDiagram::from_model(&self.0.conversion.result)));
        Ok(table.into_iter().chain([graph]).collect())
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        self.0.json(budget)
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

impl Printable for PrintedLog {
    fn blocks(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        let stages = &self.conversion.stages;
        if stages.is_empty() {
            return Ok(vec![Block::Model(self.conversion.result.clone())]);
        }
        let mut blocks = Vec::new();
        for (index, stage) in stages.iter().enumerate() {
            let title = titles::stage(stage.kind).long;
            blocks.push(Block::Heading(say!("Stage {} of {}: {}", index + 1, stages.len(), title)));
            if self.detail == Detail::Steps {
                blocks.push(Block::Table(self.steps_table(index)));
            }
            budget.pass(stage.steps.len())?;
            blocks.extend(self.table(index).map(|table| Block::Table(table.illustrating())));
            blocks.push(stage_result(stage));
        }
        blocks.extend(self.drawing.clone().map(Block::Diagram));
        blocks.extend(self.notes.iter().cloned().map(Block::Text));
        Ok(blocks)
    }

    /// A bare result stays bare, so that it can be piped into another command.
    fn handout(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        let mut blocks = Vec::new();
        if self.detail != Detail::ResultOnly {
            blocks = self.given.iter().flat_map(printable::given).collect();
        }
        Ok([blocks, self.blocks(budget)?].concat())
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
