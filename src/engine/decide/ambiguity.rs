//! A shortest word with two trees, a proof that there is none, or how far the search has gone.

use std::sync::Arc;

use super::{
    reach::{Coverage, Reach, Search},
    slices::Slices,
    word_sets::{Multiplicity, WordSets},
};
use crate::engine::{
    budget::{Budget, Outcome, optional},
    grammar::{Grammar, Rule, sets::Usefulness},
    parse::{Method, conflicts},
    symbols::Word,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Ambiguity {
    Ambiguous(Word),
    Unambiguous(UnambiguityProof),
    NoneUpTo(Coverage),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnambiguityProof {
    /// The grammar is LR(1) without its useless rules, which no tree has.
    Lr1,
    /// The useful rules are LR(1) with their right sides reversed, which mirrors each tree.
    MirrorLr1,
    /// The search has seen every word.
    Finite,
}

pub(crate) fn ambiguity(grammar: &Arc<Grammar>, reach: Reach, budget: &Budget) -> Outcome<Ambiguity> {
    if let Some(proof) = lr1_proof(grammar, budget)? {
        return Ok(Ambiguity::Unambiguous(proof));
    }
    let mut sets = WordSets::new(grammar.terminals.iter().cloned().collect(), Multiplicity::Counted);
    let mut slices = Slices::new(grammar, budget)?;
    let found = reach.search(budget, |budget| {
        let slice = slices.next(&mut sets, budget)?;
        if let Some(word) = sets.repeated(slice) {
            return Ok(Some(Ambiguity::Ambiguous(word)));
        }
        Ok(slices.is_exhausted().then_some(Ambiguity::Unambiguous(UnambiguityProof::Finite)))
    })?;
    Ok(match found {
        Search::Found(ambiguity) => ambiguity,
        Search::Nothing(coverage) => Ambiguity::NoneUpTo(coverage),
    })
}

fn lr1_proof(grammar: &Grammar, budget: &Budget) -> Outcome<Option<UnambiguityProof>> {
    let useful = Usefulness::new(grammar);
    let useful_rules = || grammar.rules.iter().filter(|rule| useful.rule(rule));
    let mirrored = |rule: &Rule| Rule::new(rule.head, rule.body.iter().rev().copied().collect::<Vec<_>>());
    if is_shown_lr1(Grammar { rules: useful_rules().cloned().collect(), ..grammar.clone() }, budget)? {
        Ok(Some(UnambiguityProof::Lr1))
    } else if is_shown_lr1(Grammar { rules: useful_rules().map(mirrored).collect(), ..grammar.clone() }, budget)? {
        Ok(Some(UnambiguityProof::MirrorLr1))
    } else {
        Ok(None)
    }
}

/// Whether a quarter of the work that the budget allows is enough to show that a grammar is LR(1).
fn is_shown_lr1(grammar: Grammar, budget: &Budget) -> Outcome<bool> {
    let grammar = Arc::new(grammar);
    let budget = budget.part(budget.limits.work / 4);
    // The LALR(1) automaton is much smaller, and nearly always enough.
    for method in [Method::Lalr1, Method::Lr1] {
        if optional(conflicts::is_in_class(&grammar, method, &budget))? == Some(true) {
            return Ok(true);
        }
    }
    Ok(false)
}
