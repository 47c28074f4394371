//! All that can follow from some configurations of a PDA: which of them accept, and by which shortest run.
//!
//! Most words get a `chart`. A long and very ambiguous word gets a table of costs, for the grammar of `run_grammar`.
//! Both come to the same *endings*: the configurations at the furthest position that any run reaches.

use super::{
    Acceptance,
    chart::{Chart, ChartStart},
    gss::PdaItemId,
    machine::Machine,
    run_grammar::{RunArrival, RunGrammar},
};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    symbols::{Letter, MoveId, StackId, StateId},
    weighted::{
        costs::{CostTable, SymbolSpan},
        handover::Handover,
    },
};

/// The question what can follow from some configurations.
pub(crate) struct RunQuery<'a> {
    pub(super) machine: &'a Machine,
    pub(super) tape: &'a [Letter],
    pub(super) starts: Vec<ChartStart>,
    /// Configurations that follow from the starts. A table tells which of them accept too, as that costs it little.
    pub(super) successors: Vec<ChartStart>,
}

impl RunQuery<'_> {
    fn first_position(&self) -> usize {
        self.starts.iter().map(|start| start.position).min().unwrap_or(0)
    }
}

/// The runs that end in one state with one top symbol. `way` leads to a shortest of them.
#[derive(Clone, Copy)]
struct RunEnding<Way> {
    state: StateId,
    top: StackId,
    moves: usize,
    way: Way,
}

/// Where a table has a run.
#[derive(Clone, Copy)]
struct TableWay {
    /// The index of the run's start.
    start: usize,
    cell: SymbolSpan,
}

enum SearchForm<'a> {
    Chart { chart: Chart<'a>, endings: Vec<RunEnding<PdaItemId>> },
    Table { table: CostTable, endings: Vec<RunEnding<TableWay>> },
}

pub(crate) struct RunSearch<'a> {
    machine: &'a Machine,
    start_count: usize,
    /// Whether the endings are at the end of the tape.
    has_read_all: bool,
    form: SearchForm<'a>,
    /// For each successor of the query, whether some run from it accepts; `None` if that has not been found out.
    pub(super) accepting_successors: Option<Vec<bool>>,
}

impl<'a> Handover for RunQuery<'a> {
    type Answer = RunSearch<'a>;
    type Plan = RunGrammar;

    fn search(&self, patience: u64, budget: &Budget) -> Outcome<Option<RunSearch<'a>>> {
        let Some(chart) = Chart::new(self.machine, self.tape, &self.starts, patience, budget)? else { return Ok(None) };
        let endings = chart
            .last_configurations()
            .map(|(way, state, top)| RunEnding { state, top, moves: chart.moves_to(way), way })
            .collect();
        Ok(Some(RunSearch {
            machine: self.machine,
            start_count: self.starts.len(),
            has_read_all: chart.furthest_position == self.tape.len(),
            form: SearchForm::Chart { chart, endings },
            accepting_successors: None,
        }))
    }

    fn plan(&self, budget: &Budget) -> Outcome<RunGrammar> {
        let starts = [&self.starts[..], &self.successors].concat();
        RunGrammar::new(self.machine, self.tape, self.first_position(), &starts, budget)
    }

    fn fill_table(&self, RunGrammar { grammar, arrivals }: RunGrammar, budget: &Budget) -> Outcome<RunSearch<'a>> {
        let table = CostTable::new(grammar, &self.tape[self.first_position()..], budget)?;
        let endings_at = |end: usize| {
            let ending = |&RunArrival { start, state, top, symbol }: &RunArrival| {
                let cell = SymbolSpan { symbol, start: 0, end };
                Some(RunEnding { state, top, moves: table.cost(cell)?, way: TableWay { start, cell } })
            };
            arrivals.iter().filter_map(ending).collect::<Vec<_>>()
        };
        let furthest = (0..=table.word_length()).rfind(|&end| !endings_at(end).is_empty()).unwrap_or(0);
        let start_count = self.starts.len();
        let (endings, of_successors): (Vec<_>, Vec<_>) =
            endings_at(furthest).into_iter().partition(|ending| ending.way.start < start_count);
        let mut search = RunSearch {
            machine: self.machine,
            start_count,
            has_read_all: furthest == table.word_length(),
            form: SearchForm::Table { table, endings },
            accepting_successors: None,
        };
        if !self.successors.is_empty() {
            let accepts = search.accepting_in_table(&of_successors, start_count + self.successors.len());
            search.accepting_successors = Some(accepts[start_count..].to_vec());
        }
        Ok(search)
    }

    fn word_length(&self) -> usize {
        self.tape.len() - self.first_position()
    }
}

impl RunSearch<'_> {
    fn accepting<Way: Copy>(
        &self,
        endings: &[RunEnding<Way>],
        mode: Acceptance,
    ) -> impl Iterator<Item = RunEnding<Way>> {
        endings.iter().copied().filter(move |ending| {
            let is_final = self.machine.pda.finals.contains(&ending.state);
            self.has_read_all && mode.holds(is_final, ending.top == self.machine.floor)
        })
    }

    pub(crate) fn accepts(&self, mode: Acceptance) -> bool {
        match &self.form {
            SearchForm::Chart { endings, .. } => self.accepting(endings, mode).next().is_some(),
            SearchForm::Table { endings, .. } => self.accepting(endings, mode).next().is_some(),
        }
    }

    /// For each start, whether some run from it accepts.
    pub(crate) fn accepting_starts(&self) -> Vec<bool> {
        let mode = self.machine.pda.accept;
        match &self.form {
            SearchForm::Chart { chart, endings } => {
                chart.starts_leading_to(self.accepting(endings, mode).map(|ending| ending.way))
            }
            SearchForm::Table { endings, .. } => self.accepting_in_table(endings, self.start_count),
        }
    }

    fn accepting_in_table(&self, endings: &[RunEnding<TableWay>], start_count: usize) -> Vec<bool> {
        let mut accepts = vec![false; start_count];
        for ending in self.accepting(endings, self.machine.pda.accept) {
            accepts[ending.way.start] = true;
        }
        accepts
    }

    /// The moves of a shortest accepting run, or else of a shortest one among those that read furthest.
    pub(crate) fn best_run(&self, budget: &Budget) -> Outcome<Vec<MoveId>> {
        let moves = match &self.form {
            SearchForm::Chart { chart, endings } => self.best(endings, budget)?.map(|last| chart.run_to(last, budget)),
            SearchForm::Table { table, endings } => {
                self.best(endings, budget)?.map(|way| table.derivation(way.cell, 0, budget))
            }
        };
        moves.unwrap_or(Ok(Vec::new()))
    }

    fn best<Way: Copy>(&self, endings: &[RunEnding<Way>], budget: &Budget) -> Outcome<Option<Way>> {
        let accepting = self.accepting(endings, self.machine.pda.accept).min_by_key(|ending| ending.moves);
        let Some(best) = accepting.or_else(|| endings.iter().copied().min_by_key(|ending| ending.moves)) else {
            return Ok(None);
        };
        budget.allow(Limit::Steps, best.moves)?;
        Ok(Some(best.way))
    }
}
