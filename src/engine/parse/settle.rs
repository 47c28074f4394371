//! Settles shift/reduce conflicts by precedence, in the order and with the results of bison.
//!
//! In each state the reductions are weighed, in the order of their rules, against the shift of each terminal that they
//! compete with. [`Precedence::ruling`] names the winner. The automaton stays as it was built: the rulings are kept
//! beside it, and take the losers out of a cell whenever the table is read. So a view can still say what a cell has
//! lost, and why.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{
    ParserAction,
    lookahead::Ahead,
    lr::{Automaton, LrState, LrTransition, Reduction},
};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    grammar::{
        Grammar, Symbol,
        precedence::{Precedence, Ruling},
    },
    symbols::{Id, RuleId, TermId, numbered},
};

/// A cell of an LR table in the column of a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ShiftCell {
    pub(crate) state: LrState,
    pub(crate) letter: TermId,
}

/// The outcome of one reduction against the shift of its cell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settlement {
    pub(crate) rule: RuleId,
    pub(crate) ruling: Ruling,
}

/// All that precedence has decided in one table.
#[derive(Debug, Default)]
pub(crate) struct Settled {
    /// In the order of the cells.
    by_cell: IndexMap<ShiftCell, Vec<Settlement>, FxBuildHasher>,
}

impl Settled {
    pub(super) fn new(
        automaton: &Automaton,
        grammar: &Grammar,
        precedence: &Precedence,
        budget: &Budget,
    ) -> Outcome<Self> {
        let mut settled = Self::default();
        for (id, state) in numbered(&automaton.states) {
            for Reduction { rule, aheads } in &state.reductions {
                let Some(rule) = *rule else { continue };
                budget.spend(grammar.rule(rule).body.len() + 4 * state.transitions.len())?;
                let Some(token) = precedence.token_of(grammar.rule(rule), grammar) else { continue };
                for letter in state.transitions.iter().filter_map(|transition| transition.symbol.term()) {
                    let cell = ShiftCell { state: id, letter };
                    // Once the shift has lost, the later rules have nothing left to be weighed against.
                    if aheads.contains(Ahead::Letter(letter))
                        && settled.keeps_shift(cell)
                        && let Some(ruling) = precedence.ruling(token, grammar.terminals.name(letter))
                    {
                        settled.by_cell.entry(cell).or_default().push(Settlement { rule, ruling });
                    }
                }
                budget.allow(Limit::Chart, 4 * settled.by_cell.len())?;
            }
        }
        settled.by_cell.sort_unstable_keys();
        Ok(settled)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.by_cell.is_empty()
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = ShiftCell> {
        self.by_cell.keys().copied()
    }

    /// The settlements of a cell in the order of their rules. There are none where precedence has no say.
    pub(crate) fn at(&self, cell: ShiftCell) -> &[Settlement] {
        self.by_cell.get(&cell).map_or(&[], Vec::as_slice)
    }

    fn keeps_shift(&self, cell: ShiftCell) -> bool {
        self.at(cell).iter().all(|settlement| settlement.ruling.keeps_shift())
    }

    /// Whether the parser can still take this transition of the automaton.
    pub(super) fn allows(&self, state: LrState, symbol: Symbol) -> bool {
        symbol.term().is_none_or(|letter| self.keeps_shift(ShiftCell { state, letter }))
    }

    /// Takes the losers out of a cell's actions.
    pub(super) fn prune(&self, cell: ShiftCell, actions: &mut Vec<ParserAction>) {
        for &Settlement { rule, ruling } in self.at(cell) {
            if !ruling.keeps_shift() {
                actions.retain(|&action| action != ParserAction::Shift);
            }
            if !ruling.keeps_reduction() {
                actions.retain(|&action| action != ParserAction::Reduce(rule));
            }
            // %nonassoc makes the cell an error, unless other rules are still in conflict there.
            if ruling == Ruling::Nonassoc && actions.len() == 1 {
                actions.clear();
            }
        }
    }

    /// The states that the parser can still get into, in their order. A lost shift may have been the only way into
    /// a state.
    pub(super) fn reachable_states(&self, automaton: &Automaton) -> Vec<LrState> {
        let mut is_reached = vec![false; automaton.states.len()];
        let mut pending = vec![LrState::default()];
        is_reached[0] = true;
        while let Some(state) = pending.pop() {
            for &LrTransition { symbol, target } in &automaton.state(state).transitions {
                if !is_reached[target.index()] && self.allows(state, symbol) {
                    is_reached[target.index()] = true;
                    pending.push(target);
                }
            }
        }
        numbered(&is_reached).filter(|(_, is_reached)| **is_reached).map(|(state, _)| state).collect()
    }
}
