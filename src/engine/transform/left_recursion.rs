//! Finding and removing left recursion: direct, indirect, and hidden behind nullable symbols.

use std::sync::Arc;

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
    edges: Vec<(usize, usize)>,
    /// For each edge, its rule and the index of `B` in the body.
    origins: Vec<(RuleId, usize)>,
    components: Components,
    nullable: VarSet,
}

impl LeftCorners {
    fn of(grammar: &Grammar) -> Self {
        let (nullable, mut edges, mut origins) = (sets::nullable(grammar), Vec::new(), Vec::new());
        for (id, rule) in grammar.numbered_rules() {
            let vanishing = rule.body.iter().take_while(|&&symbol| nullable.has(symbol)).count();
            for (index, var) in rule.body.iter().take(vanishing + 1).filter_map(|symbol| symbol.var()).enumerate() {
                edges.push((rule.head.index(), var.index()));
                origins.push((id, index));
            }
        }
        Self { components: graph::components(grammar.vars.len(), &edges), edges, origins, nullable }
    }

    /// The indices of the edges that lie on a cycle.
    fn recursive(&self) -> impl Iterator<Item = usize> {
        let of = &self.components.of;
        (0..self.edges.len()).filter(|&edge| of[self.edges[edge].0] == of[self.edges[edge].1])
    }

    /// Whether ε-rules or unit cycles would carry the recursion past the textbook's substitutions.
    fn needs_preparation(&self, grammar: &Grammar) -> bool {
        let mut cycle_edges = Vec::new();
        for edge in self.recursive() {
            let ((from, to), (rule, index)) = (self.edges[edge], self.origins[edge]);
            if index > 0 || from != to && self.nullable.contains(VarId::new(to)) {
                return true;
            }
            if grammar.rule(rule).body[1..].iter().all(|&symbol| self.nullable.has(symbol)) {
                cycle_edges.push((from, to));
            }
        }
        graph::components(grammar.vars.len(), &cycle_edges).cyclic.contains(&true)
    }
}

/// For each rule, whether it can lead back to its head at the left end.
pub(crate) fn left_recursive_rules(grammar: &Grammar) -> Vec<bool> {
    let (corners, mut recursive) = (LeftCorners::of(grammar), vec![false; grammar.rules.len()]);
    corners.recursive().for_each(|edge| recursive[corners.origins[edge].0.index()] = true);
    recursive
}

/// Rules that lead from a nonterminal back to itself at the left end.
pub(crate) fn left_recursive_cycle(grammar: &Grammar) -> Option<Vec<RuleId>> {
    let corners = LeftCorners::of(grammar);
    let first = corners.recursive().next()?;
    let (from, to) = corners.edges[first];
    let back = graph::path(grammar.vars.len(), &corners.edges, to, from)?;
    Some([first].into_iter().chain(back).map(|edge| corners.origins[edge].0).collect())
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
        let mut grammar = grammar.clone();
        let corners = LeftCorners::of(&grammar);
        if corners.needs_preparation(&grammar) && !corners.nullable.members.is_empty() {
            grammar = self.keeping_empty_word(|this| this.remove_epsilon_within_reason(&grammar))?;
        }
        if LeftCorners::of(&grammar).needs_preparation(&grammar) {
            grammar = self.remove_units(&grammar)?;
        }
        let Components { of, cyclic, members } = LeftCorners::of(&grammar).components;
        let mut groups = vec![Vec::new(); members.len()];
        let recursive: Vec<VarId> = grammar.nonterminals().into_iter().filter(|var| cyclic[of[var.index()]]).collect();
        recursive.iter().for_each(|&var| groups[of[var.index()]].push(var));
        let (mut draft, mut ranks) = (self.draft(&grammar), vec![None; grammar.vars.len()]);
        for var in recursive {
            let group = std::mem::take(&mut groups[of[var.index()]]);
            if group.len() > 1 {
                draft.step(GrammarReason::Order(group.clone()));
            }
            make_ascending(&group, &mut ranks, Ending::EmptyRule, &mut draft)?;
        }
        Ok(self.finish_grammar(Construction::RemoveLeftRecursion, &grammar, draft))
    }
}

/// Paull's algorithm: afterwards a rule of one of `order` starts with another only if that comes later.
/// `ranks` is scratch space, one `None` for each nonterminal.
pub(super) fn make_ascending(
    order: &[VarId],
    ranks: &mut [Option<usize>],
    ending: Ending,
    draft: &mut Draft<'_>,
) -> Outcome<()> {
    order.iter().enumerate().for_each(|(rank, var)| ranks[var.index()] = Some(rank));
    let rank_of = |rule: &Rule| *ranks.get(rule.first_var()?.index())?;
    for (rank, &var) in order.iter().enumerate() {
        loop {
            let rules = draft.rules_of(var);
            draft.ledger.budget.spend(rules.len())?;
            let Some(lowest) = rules.iter().filter_map(rank_of).min().filter(|&lowest| lowest < rank) else { break };
            for rule in rules.iter().filter(|rule| rank_of(rule) == Some(lowest)) {
                draft.substitute_first(rule, GrammarReason::SubstituteEarlier)?;
            }
        }
        remove_direct(var, ending, draft)?;
    }
    order.iter().for_each(|var| ranks[var.index()] = None);
    Ok(())
}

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
