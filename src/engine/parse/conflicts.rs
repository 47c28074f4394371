//! The cells in which a parser has a choice, each with a shortest input that gets there.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, hash_map::Entry},
    sync::Arc,
};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Method, Parser, ParserAction, Row, lookahead::Ahead, lr::LrState};
use crate::engine::{
    budget::{Budget, Outcome, optional},
    grammar::{Grammar, Symbol, shortest::Shortest},
    symbols::{Id, RuleId, TermId},
    transform::{kinds::Construction, left_recursive_rules},
};

/// A large ambiguous grammar has millions, and nobody reads them.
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
    /// The construction that removes its cause.
    pub(crate) remedy: Option<Construction>,
}

/// How many conflicts a table has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    /// The cells with more than one action.
    pub(crate) cells: usize,
    /// As bison counts them: one for each such cell that shifts or accepts.
    pub(crate) shift_reduce: usize,
    /// As bison counts them: one for each reduction of a cell after its first.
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

/// For each node of a search, the symbols of the last edge on a cheapest way to it, and where that edge starts.
type Ways = Vec<Option<(usize, Vec<Symbol>)>>;

/// Dijkstra's algorithm, where an edge costs the shortest word of its symbols. `edges` gives a node's targets, each
/// with its length and a handle from which `spell` makes the symbols.
fn cheapest<E: Copy + Ord>(
    count: usize,
    start: usize,
    mut edges: impl FnMut(usize) -> Outcome<Vec<(usize, usize, E)>>,
    spell: impl Fn(E) -> Vec<Symbol>,
) -> Outcome<Ways> {
    let (mut ways, mut queue): (Ways, _) =
        (vec![None; count], BinaryHeap::from([Reverse((0_usize, start, start, None))]));
    let mut offered = vec![usize::MAX; count];
    while let Some(Reverse((length, node, from, edge))) = queue.pop() {
        if ways[node].is_none() {
            ways[node] = Some((from, edge.map(&spell).unwrap_or_default()));
            for (to, more, edge) in edges(node)? {
                if length.saturating_add(more) < offered[to] {
                    offered[to] = length + more;
                    queue.push(Reverse((offered[to], to, node, Some(edge))));
                }
            }
        }
    }
    Ok(ways)
}

fn symbols_to(ways: &Ways, mut node: usize) -> Option<Vec<Symbol>> {
    let mut backwards = Vec::new();
    loop {
        let (from, symbols) = ways[node].as_ref()?;
        backwards.extend(symbols.iter().rev());
        if std::mem::replace(&mut node, *from) == *from {
            backwards.reverse();
            return Some(backwards);
        }
    }
}

impl Parser {
    /// The cells with more than one action.
    fn crowded_cells(&self, budget: &Budget, mut take: impl FnMut(Row, Ahead) -> bool) -> Outcome<()> {
        let columns = if self.method == Method::TopDown { vec![Ahead::End] } else { self.columns() };
        for row in self.rows() {
            let (sets, can_shift) = match row {
                Row::Var(var) => (self.by_head[var.index()].len(), false),
                Row::State(state) => {
                    let state = self.automaton.state(state);
                    (
                        state.reductions.len(),
                        state.transitions.last().is_some_and(|(symbol, _)| symbol.term().is_some()),
                    )
                }
            };
            if sets + usize::from(can_shift) > 1 {
                budget.spend(columns.len() * (20 + sets))?;
                if !columns.iter().all(|&ahead| self.actions(row, ahead).len() < 2 || take(row, ahead)) {
                    break;
                }
            }
        }
        Ok(())
    }

    pub(crate) fn has_conflicts(&self, budget: &Budget) -> Outcome<bool> {
        let mut found = false;
        self.crowded_cells(budget, |_, _| {
            found = true;
            false
        })?;
        Ok(found)
    }

    /// The first [`MOST_LISTED`] conflicts, and the number of all.
    pub(crate) fn conflicts(&self, budget: &Budget) -> Outcome<(Vec<Conflict>, Tally)> {
        let (mut cells, mut tally) = (Vec::new(), Tally::default());
        self.crowded_cells(budget, |row, ahead| {
            cells.extend((tally.cells < MOST_LISTED).then_some((row, ahead)));
            tally.add(&self.actions(row, ahead));
            true
        })?;
        let (shortest, recursive) = (Shortest::new(&self.grammar), left_recursive_rules(&self.grammar));
        let (mut ways, mut conflicts) = (FxHashMap::<Option<Ahead>, Ways>::default(), Vec::new());
        for (row, ahead) in cells {
            let actions = self.actions(row, ahead);
            let mut rules: Vec<RuleId> = actions.iter().filter_map(|action| action.rule()).collect();
            // A letter that the nonterminal cannot start with gets here only where it follows the nonterminal.
            let follows = match row {
                Row::Var(var) if self.method == Method::Ll1 => {
                    (ahead == Ahead::End || !self.sets.first(var).contains(ahead)).then_some(ahead)
                }
                _ => None,
            };
            if let Entry::Vacant(slot) = ways.entry(follows) {
                slot.insert(if self.method.is_top_down() {
                    self.ways_to_vars(follows, &shortest, budget)?
                } else {
                    self.ways_to_states(&shortest, budget)?
                });
            }
            let (node, remedy) = match row {
                Row::Var(var) => {
                    let mut starts = FxHashSet::default();
                    let share_a_start = rules
                        .iter()
                        .filter_map(|&rule| self.grammar.rule(rule).body.first())
                        .any(|first| !starts.insert(first));
                    let is_recursive = rules.iter().any(|rule| recursive[rule.index()]);
                    (
                        2 * var.index() + 1,
                        is_recursive
                            .then_some(Construction::RemoveLeftRecursion)
                            .or(share_a_start.then_some(Construction::LeftFactor)),
                    )
                }
                Row::State(state) => {
                    let shifted = if let (ParserAction::Shift, Ahead::Letter(letter)) = (actions[0], ahead) {
                        self.automaton.goto(state, Symbol::Term(letter))
                    } else {
                        None
                    };
                    let going_on = shifted
                        .into_iter()
                        .flat_map(|target| &self.automaton.state(target).kernel)
                        .filter_map(|(item, _)| item.rule);
                    rules.extend(going_on);
                    rules.sort_unstable();
                    rules.dedup();
                    (state.index(), None)
                }
            };
            let input = symbols_to(&ways[&follows], node)
                .map(|symbols| shortest.word(&self.grammar, &symbols, budget))
                .transpose()?
                .flatten();
            budget.spend(rules.len() + 40 * input.as_ref().map_or(0, Vec::len))?;
            conflicts.push(Conflict {
                row,
                ahead: (self.method != Method::TopDown).then_some(ahead),
                actions,
                rules,
                input,
                remedy,
            });
        }
        Ok((conflicts, tally))
    }

    fn ways_to_states(&self, shortest: &Shortest, budget: &Budget) -> Outcome<Ways> {
        let edges = |state: usize| {
            let transitions = &self.automaton.state(LrState::new(state)).transitions;
            budget.spend(4 * transitions.len())?;
            Ok(transitions
                .iter()
                .filter(|&&(symbol, _)| self.settled.allows(LrState::new(state), symbol))
                .filter_map(|&(symbol, to)| Some((to.index(), shortest.length(symbol)?, symbol)))
                .collect())
        };
        cheapest(self.automaton.states.len(), 0, edges, |symbol| vec![symbol])
    }

    /// Node `2 * var + 1` is that nonterminal on top of the stack with `follows` possible after it, and `2 * var`
    /// without. If nothing needs to follow, all nodes are of the first kind.
    fn ways_to_vars(&self, follows: Option<Ahead>, shortest: &Shortest, budget: &Budget) -> Outcome<Ways> {
        let edges = |node: usize| {
            let mut edges = Vec::new();
            for &id in &self.by_head[node / 2] {
                let body = &self.grammar.rule(id).body;
                budget.spend(8 * body.len())?;
                let mut can_follow = vec![node % 2 == 1; body.len() + 1];
                for (at, &symbol) in body.iter().enumerate().rev() {
                    let starts = |ahead: Ahead| {
                        ahead != Ahead::End
                            && symbol.var().map_or(symbol.term().map(Ahead::Letter) == Some(ahead), |var| {
                                self.sets.first(var).contains(ahead)
                            })
                    };
                    can_follow[at] = follows.is_none_or(starts) || can_follow[at + 1] && self.sets.vanishes(&[symbol]);
                }
                let mut length = 0_usize;
                for (at, &symbol) in body.iter().enumerate() {
                    edges.extend(
                        symbol.var().map(|var| (2 * var.index() + usize::from(can_follow[at + 1]), length, (id, at))),
                    );
                    let Some(more) = shortest.length(symbol) else { break };
                    length = length.saturating_add(more);
                }
            }
            Ok(edges)
        };
        let start = 2 * self.grammar.start.index() + usize::from(follows.is_none_or(|ahead| ahead == Ahead::End));
        cheapest(2 * self.grammar.vars.len(), start, edges, |(id, at): (RuleId, usize)| {
            self.grammar.rule(id).body[..at].to_vec()
        })
    }
}

/// For each method with a table, whether the grammar is in its class; `None` where finding out takes more than `work`.
pub(crate) fn classes(grammar: &Arc<Grammar>, work: u64, budget: &Budget) -> Outcome<Vec<(Method, Option<bool>)>> {
    let mut classes = Vec::<(Method, Option<bool>)>::new();
    for method in Method::ALL.into_iter().filter(|method| !method.searches()) {
        // Each LR class has those before it.
        let is_implied = classes.last().is_some_and(|&(weaker, holds)| weaker.is_lr() && holds == Some(true));
        let budget = budget.part(work);
        let holds = if is_implied {
            Some(true)
        } else {
            optional(Parser::new(method, grammar, &budget).and_then(|parser| Ok(!parser.has_conflicts(&budget)?)))?
        };
        classes.push((method, holds));
    }
    Ok(classes)
}
