//! Finding and removing left recursion: direct, indirect, and hidden behind nullable symbols.
//!
//! A *left corner* of `A` is a nonterminal that a rule of `A` can start with, once the nullable symbols before it have
//! vanished. Left recursion is a cycle in the graph of left corners. It is removed by Paull's algorithm: put the
//! nonterminals in an order, substitute earlier ones at the start of rules until only direct recursion `A → Aα` is
//! left, and turn that into right recursion. Each strongly connected component is treated by itself, so the rules of
//! the other nonterminals stay as they are. Beforehand, ε-rules and unit rules are removed if they would defeat the
//! algorithm.

use std::sync::Arc;

use indexmap::IndexMap;

use super::{Builder, draft::Draft, kinds::Construction, reason::GrammarReason};
use crate::engine::{
    budget::Outcome,
    grammar::{
        Grammar, Rule, Symbol,
        sets::{self, VarSet},
    },
    graph::{self, Components},
    symbols::{Id, RuleId, VarId},
};

/// The graph with an edge `A → B` wherever a rule of `A` can start with `B`.
struct LeftCorners {
    edges: Vec<CornerEdge>,
    components: Components,
    nullable: VarSet,
}

/// The edge from the head of `rule` to one of its left corners.
#[derive(Clone, Copy)]
struct CornerEdge {
    head: VarId,
    corner: VarId,
    rule: RuleId,
    /// The index of the corner in the body. All symbols before it are nullable.
    position: usize,
}

/// The edges in the form that [`graph`] takes.
fn node_pairs(edges: &[CornerEdge]) -> Vec<(usize, usize)> {
    edges.iter().map(|edge| (edge.head.index(), edge.corner.index())).collect()
}

impl LeftCorners {
    fn new(grammar: &Grammar) -> Self {
        let nullable = sets::nullable(grammar);
        let mut edges = Vec::new();
        for (id, rule) in grammar.numbered_rules() {
            let vanishing = rule.body.iter().take_while(|&&symbol| nullable.has(symbol)).count();
            let corners = rule.body.iter().take(vanishing + 1).filter_map(|symbol| symbol.var());
            for (position, corner) in corners.enumerate() {
                edges.push(CornerEdge { head: rule.head, corner, rule: id, position });
            }
        }
        let components = graph::components(grammar.vars.len(), &node_pairs(&edges));
        Self { edges, components, nullable }
    }

    /// The edges that lie on a cycle.
    fn recursive(&self) -> impl Iterator<Item = CornerEdge> {
        let component = &self.components.of;
        self.edges.iter().copied().filter(move |edge| component[edge.head.index()] == component[edge.corner.index()])
    }

    /// Whether ε-rules or unit cycles would carry the recursion past the textbook's substitutions.
    fn needs_preparation(&self, grammar: &Grammar) -> bool {
        // These edges act like unit rules, because all that follows the corner can vanish.
        let mut unit_edges = Vec::new();
        for edge in self.recursive() {
            let is_hidden = edge.position > 0;
            let is_indirect_and_nullable = edge.head != edge.corner && self.nullable.contains(edge.corner);
            if is_hidden || is_indirect_and_nullable {
                return true;
            }
            if grammar.rule(edge.rule).body[1..].iter().all(|&symbol| self.nullable.has(symbol)) {
                unit_edges.push(edge);
            }
        }
        graph::components(grammar.vars.len(), &node_pairs(&unit_edges)).cyclic.contains(&true)
    }
}

/// For each rule, whether it can lead back to its head at the left end.
pub(crate) fn left_recursive_rules(grammar: &Grammar) -> Vec<bool> {
    let corners = LeftCorners::new(grammar);
    let mut is_recursive = vec![false; grammar.rules.len()];
    for edge in corners.recursive() {
        is_recursive[edge.rule.index()] = true;
    }
    is_recursive
}

/// Rules that lead from a nonterminal back to itself at the left end.
pub(crate) fn left_recursive_cycle(grammar: &Grammar) -> Option<Vec<RuleId>> {
    let corners = LeftCorners::new(grammar);
    let first = corners.recursive().next()?;
    let way_back =
        graph::path(grammar.vars.len(), &node_pairs(&corners.edges), first.corner.index(), first.head.index())?;
    let mut cycle = vec![first.rule];
    cycle.extend(way_back.into_iter().map(|edge| corners.edges[edge].rule));
    Some(cycle)
}

/// How the new nonterminal of `A → Aα | β` ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    /// `A → βA′`, `A′ → αA′ | ε`.
    EmptyRule,
    /// `A → β | βA′`, `A′ → α | αA′`.
    TwoVariants,
}

impl Builder<'_> {
    pub(super) fn remove_left_recursion(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        let grammar = self.expose_left_recursion(grammar)?;
        let mut draft = self.draft(&grammar);
        let mut ranks = vec![None; grammar.vars.len()];
        for group in recursive_groups(&grammar) {
            if group.len() > 1 {
                draft.step(GrammarReason::Order(group.clone()));
            }
            make_ascending(&group, &mut ranks, Ending::EmptyRule, &mut draft)?;
        }
        Ok(self.finish_grammar(Construction::RemoveLeftRecursion, &grammar, draft))
    }

    /// Removes the ε-rules and then the unit rules, each only if the substitutions would fail otherwise.
    fn expose_left_recursion(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        let mut grammar = grammar.clone();
        let corners = LeftCorners::new(&grammar);
        if corners.needs_preparation(&grammar) && !corners.nullable.members.is_empty() {
            grammar = self.keeping_empty_word(|this| this.remove_epsilon_within_reason(&grammar))?;
        }
        if LeftCorners::new(&grammar).needs_preparation(&grammar) {
            grammar = self.remove_units(&grammar)?;
        }
        Ok(grammar)
    }
}

/// The groups of nonterminals that are left-recursive through each other, all in the order of the grammar.
fn recursive_groups(grammar: &Grammar) -> Vec<Vec<VarId>> {
    let components = LeftCorners::new(grammar).components;
    let mut groups = IndexMap::<usize, Vec<VarId>>::new();
    for var in grammar.nonterminals() {
        let component = components.of[var.index()];
        if components.cyclic[component] {
            groups.entry(component).or_default().push(var);
        }
    }
    groups.into_values().collect()
}

/// Paull's algorithm. Afterwards a rule of a nonterminal in `order` starts with another one in `order` only if that one
/// comes later. `ranks` is scratch space that calls can share: it has one `None` for each nonterminal, before and
/// after.
pub(super) fn make_ascending(
    order: &[VarId],
    ranks: &mut [Option<usize>],
    ending: Ending,
    draft: &mut Draft<'_>,
) -> Outcome<()> {
    for (rank, var) in order.iter().enumerate() {
        ranks[var.index()] = Some(rank);
    }
    // Nonterminals that are new to the draft lie past the end of `ranks`, and have no rank.
    let first_rank = |rule: &Rule| *ranks.get(rule.first_var()?.index())?;
    for (rank, &var) in order.iter().enumerate() {
        loop {
            let rules = draft.rules_of(var);
            draft.ledger.budget.spend(rules.len())?;
            let Some(lowest) = rules.iter().filter_map(first_rank).min().filter(|&lowest| lowest < rank) else { break };
            for rule in rules.iter().filter(|rule| first_rank(rule) == Some(lowest)) {
                draft.substitute_first(rule, GrammarReason::SubstituteEarlier)?;
            }
        }
        remove_direct(var, ending, draft)?;
    }
    for var in order {
        ranks[var.index()] = None;
    }
    Ok(())
}

/// Turns the rules `var → var α` into right recursion. If `var` has no other rules, they are just removed.
fn remove_direct(var: VarId, ending: Ending, draft: &mut Draft<'_>) -> Outcome<()> {
    let (recursive, bases): (Vec<Rule>, Vec<Rule>) =
        draft.rules_of(var).into_iter().partition(|rule| rule.first_var() == Some(var));
    if recursive.is_empty() || bases.is_empty() {
        for rule in &recursive {
            draft.remove(rule);
            draft.step_on(rule, GrammarReason::NoBaseCase);
        }
        return Ok(());
    }
    let tail = draft.fresh_from(var);
    let with_tail = |body: &[Symbol]| [body, &[Symbol::Var(tail)]].concat();
    for rule in &recursive {
        draft.remove(rule);
        if ending == Ending::TwoVariants {
            draft.add(tail, &rule.body[1..])?;
        }
        draft.add(tail, with_tail(&rule.body[1..]))?;
        draft.step_on(rule, GrammarReason::TurnRecursion(tail));
    }
    if ending == Ending::EmptyRule {
        draft.add(tail, [])?;
        draft.step(GrammarReason::EndRecursion(tail));
    }
    for rule in &bases {
        if ending == Ending::EmptyRule {
            draft.remove(rule);
        }
        draft.add(var, with_tail(&rule.body))?;
        draft.step_on(rule, GrammarReason::BaseCase(tail));
    }
    Ok(())
}
