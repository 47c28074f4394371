//! An exercise as it is handed out, and its solution.

use std::sync::Arc;

use serde::Serialize;

use crate::{
    engine::{
        budget::{Budget, Outcome},
        course::{CnfStage, Course},
        exercise::{self, Exercise, ExerciseKind, ExerciseRecipe, Level},
        grammar::Grammar,
        model::Model,
        symbols::{Name, Word},
        transform::kinds::Construction,
    },
    report::{
        cached_model::CachedModel,
        grid::{Grid, Typesetting},
        json::Json,
        line::{Line, Mark},
        look::Look,
        model_json::ModelJson,
        printable::{Block, Printable},
        spell::Speller,
    },
    views::{
        base::{
            input::{Detail, ViewInput},
            view::BoxedView,
        },
        cyk::{self, blank},
        log,
        parser::building,
        transitions,
    },
};

pub(crate) struct ExerciseSheet {
    pub(super) recipe: ExerciseRecipe,
    pub(super) cached: Arc<CachedModel>,
    pub(super) word: Option<Word>,
    look: Look,
    /// An automaton is given by its table.
    table: Option<BoxedView>,
}

impl ExerciseSheet {
    pub(crate) fn new(recipe: ExerciseRecipe, course: &Course, look: Look, budget: &Budget) -> Outcome<Self> {
        let Exercise { given, word } = exercise::generate(recipe, budget)?;
        let cached = Arc::new(CachedModel::new("the exercise", given, course));
        let is_automaton = matches!(cached.model(), Model::Fa(_));
        let table = is_automaton.then(|| transitions::build(ViewInput::new(&cached, &[], look, budget))).transpose()?;
        Ok(Self { recipe, cached, word, look, table })
    }

    pub(super) fn input<'a>(&'a self, budget: &'a Budget) -> ViewInput<'a> {
        ViewInput::new(&self.cached, self.word.as_deref().unwrap_or_default(), self.look, budget)
    }

    /// `7`, or `7, level 2`.
    pub(super) fn number(&self) -> String {
        let level = self.recipe.level.map(|level| format!(", level {}", level.id()));
        format!("{}{}", self.recipe.seed, level.unwrap_or_default())
    }

    fn question(&self) -> Line {
        match self.recipe.kind {
            ExerciseKind::Cyk => blank::question(self.word.as_deref().unwrap_or_default()),
            ExerciseKind::Cnf if self.recipe.level.is_some() => say!(
                "Bring this grammar into Chomsky normal form, and give it after each of these stages: {}.",
                Line::join(self.cached.course.stages.iter().map(|&stage| Line::from(instruction(stage))), "; ")
            ),
            ExerciseKind::Cnf => say!(
                "Bring this grammar into Chomsky normal form, in the order of {}. Give it after each stage.",
                Line::verbatim(&self.cached.course.name)
            ),
            ExerciseKind::Dfa => "Make a DFA of this NFA by the subset construction, with just the sets that can be reached. → marks the start, and * a final state.".into(),
            ExerciseKind::Minimize => "Mark the pairs of states that some word tells apart, and give the minimal DFA. → marks the start, and * a final state.".into(),
            ExerciseKind::FirstFollow => "Give FIRST and FOLLOW of each nonterminal. Is the grammar LL(1)?".into(),
        }
    }

    fn given(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        match &self.table {
            Some(table) => table.blocks(budget),
            None => Ok(vec![Block::Model(self.cached.model().clone())]),
        }
    }

    pub(crate) fn solved(self, budget: &Budget) -> Outcome<SolvedExercise> {
        let input = self.input(budget);
        let solution = match self.recipe.kind {
            ExerciseKind::Cyk => cyk::to_print(input, Detail::ResultOnly)?,
            ExerciseKind::Cnf => log::stage_results(Construction::Cnf, input)?,
            ExerciseKind::Dfa => log::stage_results(Construction::Dfa, input)?,
            ExerciseKind::Minimize => log::stage_results(Construction::Minimize, input)?,
            ExerciseKind::FirstFollow => building::finished_sets(input)?,
        };
        Ok(SolvedExercise { sheet: self, solution })
    }
}

fn instruction(stage: CnfStage) -> &'static str {
    match stage {
        CnfStage::NewStart => "add a new start symbol",
        CnfStage::RemoveEpsilon => "remove ε-rules",
        CnfStage::RemoveUnits => "remove unit rules",
        CnfStage::RemoveEpsilonAndUnits => "remove ε-rules and unit rules",
        CnfStage::RemoveUseless => "remove useless symbols",
        CnfStage::Shorten => "shorten long rules",
        CnfStage::IsolateTerminals => "isolate terminals",
    }
}

fn blank_sets(grammar: &Grammar) -> Grid<'_> {
    let vars = grammar.nonterminals();
    let grid = Grid::records(&["", "FIRST", "FOLLOW"], vars.len(), move |row, column| match column {
        0 => Speller::new(grammar).var(vars[row]),
        _ => Line::from("________________").marked(Mark::Hidden),
    });
    grid.typeset_as(Typesetting::Ruled)
}

#[derive(Serialize)]
struct ExerciseJson<'a> {
    exercise: &'static str,
    seed: u64,
    level: Option<usize>,
    given: ModelJson,
    word: Option<&'a [Name]>,
}

impl Printable for ExerciseSheet {
    fn blocks(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        let mut blocks = vec![Block::Title(say!("Exercise {}", self.number())), Block::Text(self.question())];
        blocks.extend(self.given(budget)?);
        if let Some(word) = &self.word {
            blocks.push(Block::Table(blank::table(word, self.cached.course.cyk)));
        }
        if let (ExerciseKind::FirstFollow, Some(grammar)) = (self.recipe.kind, self.cached.model().as_grammar()) {
            blocks.push(Block::Table(blank_sets(grammar)));
        }
        Ok(blocks)
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        let ExerciseRecipe { kind, seed, level } = self.recipe;
        let given = ModelJson::new(self.cached.model());
        Ok(Json::new(&ExerciseJson {
            exercise: kind.id(),
            seed,
            level: level.map(Level::number),
            given,
            word: self.word.as_deref(),
        }))
    }

    fn result(&self) -> Option<Model> {
        Some(self.cached.model().clone())
    }
}

/// Printing a solution succeeds whether the answer is yes or no.
pub(crate) struct SolvedExercise {
    sheet: ExerciseSheet,
    solution: Box<dyn Printable>,
}

impl SolvedExercise {
    fn introduced<'a>(&'a self, mut solution: Vec<Block<'a>>, budget: &Budget) -> Outcome<Vec<Block<'a>>> {
        let kind = self.sheet.recipe.kind;
        let mut blocks = vec![Block::Title(say!("Solution of exercise {}", self.sheet.number()))];
        // Only the solution on CYK shows what was given by itself.
        if kind != ExerciseKind::Cyk {
            blocks.extend(self.sheet.given(budget)?);
        }
        if kind == ExerciseKind::Minimize {
            blocks.push(Block::Text(
                "A marked pair has the round in which it is marked, and a word that tells it apart. Pairs with · merge."
                    .into(),
            ));
        }
        // The solution has the table of the automaton, which a list of its transitions would only repeat.
        solution.retain(|block| !matches!(block, Block::Model(Model::Fa(_))));
        blocks.extend(solution);
        Ok(blocks)
    }
}

impl Printable for SolvedExercise {
    fn blocks(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        self.introduced(self.solution.blocks(budget)?, budget)
    }

    fn handout(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        self.introduced(self.solution.handout(budget)?, budget)
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        Ok(Json::merged(&[self.sheet.json(budget)?, self.solution.json(budget)?]))
    }
}
