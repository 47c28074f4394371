//! Emptiness and finiteness.
//!
//! A language is infinite exactly if a cycle of useful rules *pumps*: it leads from a nonterminal back to itself, and
//! leaves a letter beside it. Each cycle lies within one strongly connected component of the nonterminals.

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
    /// The number is the length of a longest word. It saturates.
    Finite(usize),
    /// These rules lead from the first one's head back to it, and leave at least one letter beside it.
    Infinite(Vec<RuleId>),
}

pub(crate) fn size(grammar: &Grammar) -> Size {
    let useful = Usefulness::new(grammar);
    if !useful.var(grammar.start) {
        return Size::Empty;
    }
    let useful_rules = || grammar.numbered_rules().filter(|(_, rule)| useful.rule(rule));
    // An edge leads from the head of a rule to each nonterminal of its body.
    let mut edges = Vec::new();
    let mut edge_rules = Vec::new();
    for (id, rule) in useful_rules() {
        for var in rule.vars() {
            edges.push((rule.head.index(), var.index()));
            edge_rules.push(id);
        }
    }
    let components = graph::components(grammar.vars.len(), &edges);
    let component_of = |var: VarId| components.of[var.index()];
    let mut by_component = vec![Vec::new(); components.members.len()];
    for (id, rule) in useful_rules() {
        by_component[component_of(rule.head)].push((id, rule));
    }

    // Unless a cycle pumps, all members of a component derive each other, and so have the same longest word.
    let mut longest = vec![0_usize; components.members.len()];
    let length = |longest: &[usize], symbol: &Symbol| symbol.var().map_or(1, |var| longest[component_of(var)]);
    for (component, rules) in by_component.iter().enumerate() {
        let is_outside = |symbol: &&Symbol| symbol.var().is_none_or(|var| component_of(var) != component);
        for (_, rule) in rules {
            let lengths = rule.body.iter().filter(is_outside).map(|symbol| length(&longest, symbol));
            let letters = lengths.fold(0, usize::saturating_add);
            longest[component] = longest[component].max(letters);
        }
        for &(id, rule) in rules {
            let Some(inner) = rule.vars().find(|&var| component_of(var) == component) else { continue };
            // The rule pumps if a symbol other than `inner` can give a letter.
            let with_letters = rule.body.iter().filter(|symbol| length(&longest, symbol) > 0).count();
            let inner_has_letters = longest[component] > 0;
            if with_letters > usize::from(inner_has_letters) {
                let back = graph::path(grammar.vars.len(), &edges, inner.index(), rule.head.index());
                let mut cycle = vec![id];
                cycle.extend(back.unwrap_or_default().into_iter().map(|edge| edge_rules[edge]));
                return Size::Infinite(cycle);
            }
        }
    }
    Size::Finite(longest[component_of(grammar.start)])
}

/// Why a language is empty: the nonterminals that the start symbol needs and that derive nothing. The start
/// symbol comes first.
pub(crate) fn barren(grammar: &Grammar) -> Vec<VarId> {
    let generating = sets::generating(grammar);
    let reached = sets::reachable(grammar, |rule| !generating.contains(rule.head));
    reached.members.iter().map(|member| member.var).filter(|&var| !generating.contains(var)).collect()
}
