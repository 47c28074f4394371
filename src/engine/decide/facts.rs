//! Emptiness and finiteness.

use crate::engine::{
    grammar::{
        Grammar, Symbol,
        sets::{self, Usefulness},
    },
    graph,
    symbols::{Id, RuleId, VarId},
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Size {
    Empty,
    /// With the length of a longest word, which saturates.
    Finite(usize),
    /// These rules lead from the first one's head back to it, and leave at least one letter beside it.
    Infinite(Vec<RuleId>),
}

pub(crate) fn size(grammar: &Grammar) -> Size {
    let useful = Usefulness::new(grammar);
    if !useful.var(grammar.start) {
        return Size::Empty;
    }
    let rules = || grammar.numbered_rules().filter(|(_, rule)| useful.rule(rule));
    let (edges, origins): (Vec<(usize, usize)>, Vec<RuleId>) =
        rules().flat_map(|(id, rule)| rule.vars().map(move |var| ((rule.head.index(), var.index()), id))).unzip();
    let components = graph::components(grammar.vars.len(), &edges);
    let mut by_component = vec![Vec::new(); components.members.len()];
    rules().for_each(|(id, rule)| by_component[components.of[rule.head.index()]].push((id, rule)));

    // Unless a cycle pumps, all members of a component derive each other, and so have the same longest word.
    let mut longest = vec![0_usize; components.members.len()];
    for (component, rules) in by_component.iter().enumerate() {
        let length =
            |longest: &[usize], symbol: &Symbol| symbol.var().map_or(1, |var| longest[components.of[var.index()]]);
        for (_, rule) in rules {
            let outside = rule
                .body
                .iter()
                .filter(|symbol| symbol.var().is_none_or(|var| components.of[var.index()] != component));
            longest[component] = outside
                .fold(0_usize, |sum, symbol| sum.saturating_add(length(&longest, symbol)))
                .max(longest[component]);
        }
        for &(id, rule) in rules {
            let Some(inner) = rule.vars().find(|var| components.of[var.index()] == component) else { continue };
            let growing = rule.body.iter().filter(|symbol| length(&longest, symbol) > 0).count();
            if growing > usize::from(longest[component] > 0) {
                let back =
                    graph::path(grammar.vars.len(), &edges, inner.index(), rule.head.index()).unwrap_or_default();
                return Size::Infinite([id].into_iter().chain(back.into_iter().map(|edge| origins[edge])).collect());
            }
        }
    }
    Size::Finite(longest[components.of[grammar.start.index()]])
}

/// For an empty language: nonterminals that the start symbol needs and that derive nothing, the start symbol first.
pub(crate) fn barren(grammar: &Grammar) -> Vec<VarId> {
    let generating = sets::generating(grammar);
    let reached = sets::reachable(grammar, |rule| !generating.contains(rule.head));
    reached.members.iter().map(|member| member.var).filter(|&var| !generating.contains(var)).collect()
}
