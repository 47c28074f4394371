//! An exercise as it is handed out, and its solution.

use std::sync::Arc;

use serde::Serialize;

use crate::{
    engine::{
        budget::{Budget, Outcome},
        course::Course,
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
        let mut blocks = vec![Block::Heading(say!("Exercise {}", self.number())), Block::Text(self.question())];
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
    fn introduction(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        let mut blocks = vec![Block::Heading(say!("Solution of exercise {}", self.sheet.number()))];
        // The stages of a construction show only their results, so what was given goes before them.
        if matches!(self.sheet.recipe.kind, ExerciseKind::Cnf | ExerciseKind::Dfa | ExerciseKind::Minimize) {
            blocks.extend(self.sheet.given(budget)?);
        }
        Ok(blocks)
    }
}

impl Printable for SolvedExercise {
    fn blocks(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        Ok([self.introduction(budget)?, self.solution.blocks(budget)?].concat())
    }

    fn handout(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        Ok([self.introduction(budget)?, self.solution.handout(budget)?].concat())
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        Ok(Json::merged(&[self.sheet.json(budget)?, self.solution.json(budget)?]))
    }
}
