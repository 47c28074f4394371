//! Configurations of a PDA on one word, and runs through them.

use std::sync::Arc;

use super::{
    Acceptance,
    chart::ChartStart,
    machine::{Control, Machine},
    search::{RunQuery, RunSearch},
};
use crate::engine::{
    budget::{Budget, Limit, Outcome, optional},
    symbols::{Id, Letter, MoveId, Name, StackId, StateId, ids},
    weighted::handover::Handover,
};

ids! { StackLinkId }

/// This is enough to drain the stack of the longest word, or for some 300 ε-moves that do not lower the stack.
const WORK_FOR_PLAYING_OUT: u64 = 1_000_000;
/// What comparing a configuration with an earlier one costs.
const WORK_PER_LOOK_BACK: usize = 20;
/// Each further start makes a table a little dearer.
const MOST_PROSPECTS_ON_THE_WAY: usize = 8;

/// One symbol of a stack. Stacks are linked lists, so that they can share their lower parts.
#[derive(Clone, Copy, Debug)]
struct StackLink {
    symbol: StackId,
    below: Option<StackLinkId>,
}

/// A state, a position and a stack. The symbols of the stack live in the [`Computation`] that made the configuration.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Configuration {
    pub(crate) state: StateId,
    pub(crate) position: usize,
    pub(crate) height: usize,
    top: Option<StackLinkId>,
}

/// Why no move applies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Stuck {
    NoMoves,
    /// No move of this state fits the stack.
    Stack,
    /// These moves fit the stack, but not the input.
    Input(Vec<MoveId>),
}

/// A PDA at work on a word. Stacks share their lower parts, so a configuration costs only what its move pushed.
#[derive(Debug)]
pub(crate) struct Computation {
    pub(crate) machine: Arc<Machine>,
    pub(crate) tape: Vec<Letter>,
    pub(crate) start: Configuration,
    links: Vec<StackLink>,
}

impl Computation {
    pub(crate) fn new(machine: Arc<Machine>, word: &[Name]) -> Self {
        let pda = machine.pda.clone();
        let start = Configuration { state: pda.start, position: 0, height: pda.initial_stack.len(), top: None };
        let mut computation = Self { tape: pda.tape(word), machine, start, links: Vec::new() };
        computation.start.top = computation.push(&pda.initial_stack, None);
        computation
    }

    /// Puts a word on a stack, and returns the new top.
    fn push(&mut self, word: &[StackId], below: Option<StackLinkId>) -> Option<StackLinkId> {
        let mut top = below;
        for &symbol in word.iter().rev() {
            self.links.push(StackLink { symbol, below: top });
            top = Some(StackLinkId::new(self.links.len() - 1));
        }
        top
    }

    fn link(&self, id: StackLinkId) -> StackLink {
        self.links[id.index()]
    }

    /// The symbols of a configuration's stack, from the top down.
    pub(crate) fn stack(&self, at: Configuration) -> impl Iterator<Item = StackId> {
        std::iter::successors(at.top, |&id| self.link(id).below).map(|id| self.link(id).symbol)
    }

    /// The moves that fit the state and the stack, whatever they read, in the order of their ids.
    fn fitting_stack(&self, at: Configuration) -> Vec<MoveId> {
        let mut fitting = self.machine.on_any[at.state.index()].clone();
        let mut control = Control::from(at.state);
        for top in self.stack(at) {
            let Some(on_top) = self.machine.on_top.get(&(control, top)) else { break };
            fitting.extend(&on_top.moves);
            let Some(deeper) = on_top.deeper else { break };
            control = deeper;
        }
        fitting.sort_unstable();
        fitting
    }

    /// What [`Self::possible_moves`] costs here, in the budget's steps.
    pub(crate) fn moves_work(&self, at: Configuration) -> usize {
        4 * self.fitting_stack(at).len()
    }

    fn is_possible(&self, at: Configuration, id: MoveId) -> bool {
        self.machine.pda.moves.get(id.index()).is_some_and(|step| {
            let fits_stack = self.stack(at).take(step.pop.len()).eq(step.pop.iter().copied());
            step.from == at.state && fits_stack && step.can_read(&self.tape[at.position..])
        })
    }

    pub(crate) fn possible_moves(&self, at: Configuration) -> Vec<MoveId> {
        self.fitting_stack(at)
            .into_iter()
            .filter(|&id| self.machine.pda.get(id).can_read(&self.tape[at.position..]))
            .collect()
    }

    /// The configuration must have no possible moves.
    pub(crate) fn why_stuck(&self, at: Configuration) -> Stuck {
        let fitting = self.fitting_stack(at);
        if self.machine.leaving[at.state.index()].is_empty() {
            Stuck::NoMoves
        } else if fitting.is_empty() {
            Stuck::Stack
        } else {
            Stuck::Input(fitting)
        }
    }

    pub(crate) fn is_accepting(&self, at: Configuration) -> bool {
        let pda = &self.machine.pda;
        at.position == self.tape.len() && pda.accept.holds(pda.finals.contains(&at.state), self.has_final_stack(at))
    }

    /// Whether the stack is as acceptance by the stack asks, which for most PDAs is empty.
    pub(crate) fn has_final_stack(&self, at: Configuration) -> bool {
        self.stack(at).eq(self.machine.pda.final_stack.iter().copied())
    }

    /// The configuration after a possible move.
    pub(crate) fn apply(&mut self, at: Configuration, id: MoveId, budget: &Budget) -> Outcome<Configuration> {
        let pda = self.machine.pda.clone();
        let step = pda.get(id);
        budget.allow(Limit::Chart, self.links.len() + step.push.len())?;
        let mut below = at.top;
        for _ in &step.pop {
            below = below.and_then(|link| self.link(link).below);
        }
        Ok(Configuration {
            state: step.to,
            position: at.position + step.read.len(),
            height: at.height - step.pop.len() + step.push.len(),
            top: self.push(&step.push, below),
        })
    }

    fn start(&self, at: Configuration) -> ChartStart {
        ChartStart { state: at.state, position: at.position, stack: self.stack(at).collect() }
    }

    /// Everything that can follow from these configurations.
    pub(crate) fn search(&self, from: &[Configuration], budget: &Budget) -> Outcome<RunSearch<'_>> {
        self.query(from).answer(budget)
    }

    pub(crate) fn query(&self, from: &[Configuration]) -> RunQuery<'_> {
        self.query_from(from.iter().map(|&at| self.start(at)).collect(), Vec::new())
    }

    fn query_from(&self, mut starts: Vec<ChartStart>, mut successors: Vec<ChartStart>) -> RunQuery<'_> {
        let Some(emptying) = &self.machine.emptying else {
            return RunQuery { machine: &self.machine, tape: &self.tape, starts, successors };
        };
        for start in starts.iter_mut().chain(&mut successors) {
            start.stack.extend(emptying.pda.initial_stack.last());
        }
        RunQuery { machine: emptying, tape: &self.tape, starts, successors }
    }

    /// The configuration after each of some possible moves.
    fn successors(&self, at: Configuration, moves: &[MoveId]) -> Vec<ChartStart> {
        let here = self.start(at);
        let after = |&id: &MoveId| {
            let step = self.machine.pda.get(id);
            let stack = [&step.push, &here.stack[step.pop.len()..]].concat();
            ChartStart { state: step.to, position: at.position + step.read.len(), stack }
        };
        moves.iter().map(after).collect()
    }

    /// For each possible move, whether some run that starts with it accepts.
    pub(crate) fn prospects(&self, at: Configuration, budget: &Budget) -> Outcome<Vec<bool>> {
        let possible = self.possible_moves(at);
        // Each start has a copy of the stack.
        budget.allow(Limit::Chart, possible.len().saturating_mul(at.height / 4))?;
        Ok(self.query_from(self.successors(at, &possible), Vec::new()).answer(budget)?.accepting_starts())
    }

    /// As [`Self::search`] from one configuration, but it may find out the prospects of the next moves on the way.
    fn search_with_prospects(&self, at: Configuration, budget: &Budget) -> Outcome<RunSearch<'_>> {
        let possible = self.possible_moves(at);
        let successors =
            if possible.len() <= MOST_PROSPECTS_ON_THE_WAY { self.successors(at, &possible) } else { Vec::new() };
        self.query_from(vec![self.start(at)], successors).answer(budget)
    }

    /// The index of a configuration of a path from which the moves to the path's end can be repeated for ever.
    ///
    /// Those moves read nothing, end in the state in which they began, and do not make the stack lower. They depend
    /// only on the top symbols that they pop, so they apply again if the last stack has the same symbols on top.
    pub(crate) fn loop_start(&self, path: &[Configuration], moves: &[MoveId]) -> Option<usize> {
        let (&last, earlier) = path.split_last()?;
        // The number of symbols at the bottom that no move from `before` on has popped.
        let mut untouched = last.height;
        for (index, &before) in earlier.iter().enumerate().rev() {
            if before.position != last.position {
                break;
            }
            let popped = self.machine.pda.get(moves[index]).pop.len();
            untouched = untouched.min(before.height - popped);
            let needed = before.height - untouched;
            let same_top = || self.stack(before).take(needed).eq(self.stack(last).take(needed));
            if before.state == last.state && before.height <= last.height && same_top() {
                return Some(index);
            }
        }
        None
    }
}

#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) computation: Computation,
    /// The start, and the configuration after each move.
    pub(crate) configurations: Vec<Configuration>,
    pub(crate) moves: Vec<MoveId>,
    /// The acceptance modes in which some run with the same opening accepts.
    pub(crate) accepted_by: Vec<Acceptance>,
    /// The number of moves that were given rather than searched for.
    opening_length: usize,
    /// The prospects of the moves that are possible after those, if the search has found them on its way.
    first_prospects: Option<Vec<bool>>,
}

impl Run {
    /// Makes the moves of `opening` while they are possible. From there the run is a shortest accepting one, or else
    /// one that reads furthest.
    pub(crate) fn new(machine: Arc<Machine>, word: &[Name], opening: &[MoveId], budget: &Budget) -> Outcome<Self> {
        budget.allow(Limit::WordLength, word.len())?;
        let computation = Computation::new(machine, word);
        let configurations = vec![computation.start];
        let mut run = Self {
            computation,
            configurations,
            moves: Vec::new(),
            accepted_by: Vec::new(),
            opening_length: 0,
            first_prospects: None,
        };
        for &id in opening {
            if !run.computation.is_possible(run.last(), id) {
                break;
            }
            run.push(id, budget)?;
        }
        run.opening_length = run.moves.len();
        let mut search = run.computation.search_with_prospects(run.last(), budget)?;
        run.first_prospects = search.accepting_successors.take();
        let rest = search.best_run(budget)?;
        let pda = run.computation.machine.pda.clone();
        // The search for a final stack says nothing of other modes, and ends with a move that the PDA does not have.
        let is_searched = |mode: Acceptance| pda.final_stack.is_empty() || mode == pda.accept;
        run.accepted_by =
            Acceptance::ALL.into_iter().filter(|&mode| is_searched(mode) && search.accepts(mode)).collect();
        for id in rest.into_iter().filter(|id| id.index() < pda.moves.len()) {
            run.push(id, budget)?;
        }
        Ok(run)
    }

    /// As [`Self::new`], but a run that does not accept goes on for as long as ε-moves lead anywhere new, as one would
    /// play it by hand. ε-moves can take exponentially long to repeat, so they get only a little work.
    pub(crate) fn played_out(
        machine: Arc<Machine>,
        word: &[Name],
        opening: &[MoveId],
        budget: &Budget,
    ) -> Outcome<Self> {
        let mut run = Self::new(machine, word, opening, budget)?;
        if !run.accepts() {
            optional(run.follow_epsilon_moves(&budget.part(WORK_FOR_PLAYING_OUT)))?;
        }
        Ok(run)
    }

    /// No run reads further than this one, so all moves that are still possible are ε-moves.
    fn follow_epsilon_moves(&mut self, budget: &Budget) -> Outcome<()> {
        let position = self.last().position;
        let here = self.configurations.iter().rev().take_while(|at| at.position == position);
        let mut lowest = here.clone().map(|at| at.height).min().unwrap_or(0);
        let first_here = self.configurations.len() - here.count();
        'run: loop {
            budget.allow(Limit::Steps, self.moves.len() + 1)?;
            budget.spend(self.computation.moves_work(self.last()))?;
            for id in self.computation.possible_moves(self.last()) {
                // A stack that is lower than all before it closes no loop, so draining a stack takes linear time.
                let step = self.computation.machine.pda.get(id);
                let height = self.last().height - step.pop.len() + step.push.len();
                let may_loop = height >= lowest;
                budget.spend(if may_loop {
                    WORK_PER_LOOK_BACK * (self.configurations.len() - first_here)
                } else {
                    0
                })?;
                self.push(id, budget)?;
                if !may_loop || self.computation.loop_start(&self.configurations, &self.moves).is_none() {
                    lowest = lowest.min(height);
                    continue 'run;
                }
                self.configurations.pop();
                self.moves.pop();
            }
            return Ok(());
        }
    }

    fn push(&mut self, id: MoveId, budget: &Budget) -> Outcome<()> {
        let next = self.computation.apply(self.last(), id, budget)?;
        self.configurations.push(next);
        self.moves.push(id);
        Ok(())
    }

    /// For each move that is possible after `step` moves, whether some run that goes on with it accepts.
    pub(crate) fn prospects(&self, step: usize, budget: &Budget) -> Outcome<Vec<bool>> {
        match &self.first_prospects {
            Some(known) if step == self.opening_length => Ok(known.clone()),
            Some(_) | None => self.computation.prospects(self.configurations[step], budget),
        }
    }

    pub(crate) fn last(&self) -> Configuration {
        self.configurations[self.moves.len()]
    }

    pub(crate) fn accepts(&self) -> bool {
        self.computation.is_accepting(self.last())
    }
}
