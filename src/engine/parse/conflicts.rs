//! The cells in which a parser has a choice, each with a shortest input that gets there.
//!
//! No table is stored. The sets of lookaheads tell in which cells two actions meet, and only those cells are
//! computed. All conflicts are counted, but only the first ones get their rules, a remedy and an input, which `inputs`
//! finds. A grammar is in the class of a method if that method's table has no conflict.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{
    Method, Parser, ParserAction, Row,
    inputs::InputFinder,
    lookahead::{Ahead, AheadSet},
    lr::LrState,
};
use crate::engine::{
    budget::{Budget, Outcome, optional},
    grammar::Grammar,
    symbols::{Id, RuleId, TermId},
    transform::{kinds::Construction, left_recursive_rules},
};

/// How many conflicts are listed. A large ambiguous grammar has millions, and nobody reads them all.
pub(crate) const MOST_LISTED: usize = 2000;

#[derive(Clone, Debug)]
pub(crate) struct Conflict {
    pub(crate) row: Row,
    /// `None` for the left parser, which does not look ahead.
    pub(crate) ahead: Option<Ahead>,
    pub(crate) actions: Vec<ParserAction>,
    /// The rules that the actions would use, also those that a shift goes on with.
    pub(crate) rules: Vec<RuleId>,
    /// What has been read before `ahead`; `None` if no word within the limit gets here.
    pub(crate) input: Option<Vec<TermId>>,
    /// The construction that removes the cause of the conflict.
    pub(crate) remedy: Option<Construction>,
}

/// A cell of an LR table with several actions.
#[derive(Clone, Debug)]
pub(crate) struct ConflictingCell {
    pub(crate) state: LrState,
    pub(crate) ahead: Ahead,
    pub(crate) actions: Vec<ParserAction>,
}

/// How many conflicts a table has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    /// The cells with more than one action.
    pub(crate) cells: usize,
    /// Bison counts one shift/reduce conflict for each such cell that shifts or accepts.
    pub(crate) shift_reduce: usize,
    /// Bison counts one reduce/reduce conflict for each reduction of a cell after its first.
    pub(crate) reduce_reduce: usize,
}

impl Tally {
    fn add(&mut self, actions: &[ParserAction]) {
        let reductions = actions.iter().filter(|action| matches!(action, ParserAction::Reduce(_))).count();
        self.cells += 1;
        self.shift_reduce += usize::from(matches!(actions[0], ParserAction::Shift | ParserAction::Accept));
        self.reduce_reduce += reductions.saturating_sub(1);
    }
}

impl Parser {
    /// The columns in which to look for conflicts. The left parser does not look ahead, so one column stands for all.
    fn distinct_columns(&self) -> Vec<Ahead> {
        if self.method == Method::TopDown { vec![Ahead::End] } else { self.columns() }
    }

    /// Those of `columns` in which the row has more than one action.
    fn conflicting_columns(
        &self,
        row: Row,
        columns: &[Ahead],
        budget: &Budget,
    ) -> Outcome<impl Iterator<Item = Ahead>> {
        let contested = self.contested(row, budget)?;
        let candidates: &[Ahead] = if contested.is_empty() { &[] } else { columns };
        budget.spend(candidates.len())?;
        // Precedence may have settled a cell.
        let has_conflict = move |&ahead: &Ahead| contested.contains(ahead) && self.actions(row, ahead).len() > 1;
        Ok(candidates.iter().copied().filter(has_conflict))
    }

    /// The lookaheads before which the row has several actions, if precedence is left aside.
    fn contested(&self, row: Row, budget: &Budget) -> Outcome<AheadSet> {
        let mut taken = self.sets.none.clone();
        let only_end = self.sets.only_end();
        let claims: Vec<&AheadSet> = match row {
            Row::Var(var) if self.method.searches() => vec![&only_end; self.by_head[var.index()].len()],
            Row::Var(var) => self.by_head[var.index()].iter().map(|rule| &self.predictions[rule.index()]).collect(),
            Row::State(state) => {
                let state = self.automaton.state(state);
                if !state.reductions.is_empty() {
                    let shifted = state.transitions.iter().filter_map(|transition| transition.symbol.term());
                    taken = shifted.map(Ahead::Letter).fold(taken, AheadSet::with);
                }
                state.reductions.iter().map(|reduction| &reduction.aheads).collect()
            }
        };
        let mut contested = self.sets.none.clone();
        for claim in &claims {
            contested.absorb(&taken.shared_with(claim));
            taken.absorb(claim);
        }
        budget.spend(self.sets.cost * (1 + claims.len()) + contested.iter().count() * (20 + claims.len()))?;
        Ok(contested)
    }

    pub(crate) fn has_conflicts(&self, budget: &Budget) -> Outcome<bool> {
        let columns = self.distinct_columns();
        for row in self.rows() {
            let mut conflicting = self.conflicting_columns(row, &columns, budget)?;
            if conflicting.next().is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// For each of the first `most` states of an LR parser that have a conflict, the first one. The other conflicts of
    /// a state are mostly alike.
    pub(crate) fn conflicting_cells(&self, most: usize, budget: &Budget) -> Outcome<Vec<ConflictingCell>> {
        let columns = self.distinct_columns();
        let mut cells = Vec::new();
        for row in self.rows() {
            if let Row::State(state) = row
                && cells.len() < most
                && let Some(ahead) = self.conflicting_columns(row, &columns, budget)?.next()
            {
                cells.push(ConflictingCell { state, ahead, actions: self.actions(row, ahead) });
            }
        }
        Ok(cells)
    }

    /// The first [`MOST_LISTED`] conflicts, and the number of all.
    pub(crate) fn conflicts(&self, budget: &Budget) -> Outcome<(Vec<Conflict>, Tally)> {
        let columns = self.distinct_columns();
        let mut listed = Vec::new();
        let mut tally = Tally::default();
        for row in self.rows() {
            for ahead in self.conflicting_columns(row, &columns, budget)? {
                if listed.len() < MOST_LISTED {
                    listed.push((row, ahead));
                }
                tally.add(&self.actions(row, ahead));
            }
        }

        let mut inputs = InputFinder::new(self);
        let is_left_recursive = left_recursive_rules(&self.grammar);
        let mut conflicts = Vec::new();
        for (row, ahead) in listed {
            let actions = self.actions(row, ahead);
            let rules = self.rules_in_conflict(row, ahead, &actions);
            let remedy = match row {
                Row::Var(_) => self.remedy(&rules, &is_left_recursive),
                Row::State(_) => None,
            };
            let input = inputs.input_to(row, ahead, budget)?;
            budget.spend(rules.len() + 40 * input.as_ref().map_or(0, Vec::len))?;
            let ahead = (self.method != Method::TopDown).then_some(ahead);
            conflicts.push(Conflict { row, ahead, actions, rules, input, remedy });
        }
        Ok((conflicts, tally))
    }

    /// See [`Conflict::rules`].
    fn rules_in_conflict(&self, row: Row, ahead: Ahead, actions: &[ParserAction]) -> Vec<RuleId> {
        let mut rules: Vec<RuleId> = actions.iter().filter_map(|action| action.rule()).collect();
        let Row::State(state) = row else { return rules };
        if actions[0] == ParserAction::Shift
            && let Some(target) = self.shift_target(state, ahead)
        {
            rules.extend(self.automaton.state(target).kernel.iter().filter_map(|entry| entry.item.rule));
        }
        rules.sort_unstable();
        rules.dedup();
        rules
    }

    /// The construction that helps a top-down parser to choose among these rules of one nonterminal.
    fn remedy(&self, rules: &[RuleId], is_left_recursive: &[bool]) -> Option<Construction> {
        if rules.iter().any(|rule| is_left_recursive[rule.index()]) {
            return Some(Construction::RemoveLeftRecursion);
        }
        let mut first_symbols = FxHashSet::default();
        for &rule in rules {
            if let Some(&first) = self.grammar.rule(rule).body.first()
                && !first_symbols.insert(first)
            {
                return Some(Construction::LeftFactor);
            }
        }
        None
    }
}

/// Whether a grammar is in the class of a method, such as the LL(1) grammars.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ClassMembership {
    pub(crate) method: Method,
    /// `None` if finding out passes a limit.
    pub(crate) holds: Option<bool>,
}

/// Whether the grammar is in the class of each method that has a table. Each method may take `work` steps.
pub(crate) fn classes(grammar: &Arc<Grammar>, work: u64, budget: &Budget) -> Outcome<Vec<ClassMembership>> {
    let mut classes: Vec<ClassMembership> = Vec::new();
    for method in Method::ALL.into_iter().filter(|method| !method.searches()) {
        // Each LR class contains the LR classes before it.
        let is_implied = classes.last().is_some_and(|weaker| weaker.method.is_lr() && weaker.holds == Some(true));
        let holds = if is_implied { Some(true) } else { optional(is_in_class(grammar, method, &budget.part(work)))? };
        classes.push(ClassMembership { method, holds });
    }
    Ok(classes)
}

pub(crate) fn is_in_class(grammar: &Arc<Grammar>, method: Method, budget: &Budget) -> Outcome<bool> {
    let parser = Parser::new(method, grammar, budget)?;
    Ok(!parser.has_conflicts(budget)?)
}
