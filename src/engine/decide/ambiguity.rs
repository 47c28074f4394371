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
    parse::{Method, Parser},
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
    /// Without its useless rules, which no tree has.
    Lr1,
    /// With its right sides reversed, which mirrors each tree.
    MirrorLr1,
    /// The search has seen every word.
    Finite,
}

pub(crate) fn ambiguity(grammar: &Arc<Grammar>, reach: Reach, budget: &Budget) -> Outcome<Ambiguity> {
    let useful = Usefulness::new(grammar);
    for proof in [UnambiguityProof::Lr1, UnambiguityProof::MirrorLr1] {
        let mirrored = |rule: &Rule| Rule::new(rule.head, rule.body.iter().rev().copied().collect::<Vec<_>>());
        let rules = grammar
            .rules
            .iter()
            .filter(|rule| useful.rule(rule))
            .map(|rule| if proof == UnambiguityProof::Lr1 { rule.clone() } else { mirrored(rule) });
        let (grammar, budget) = (
            Arc::new(Grammar { rules: rules.collect(), ..Grammar::clone(grammar) }),
            budget.part(budget.limits.work / 4),
        );
        // LALR(1) is much smaller, and nearly always enough.
        for method in [Method::Lalr1, Method::Lr1] {
            if optional(Parser::new(method, &grammar, &budget).and_then(|parser| parser.has_conflicts(&budget)))?
                == Some(false)
            {
                return Ok(Ambiguity::Unambiguous(proof));
            }
        }
    }
    let (mut sets, mut slices) = (
        WordSets::new(grammar.terminals.iter().cloned().collect(), Multiplicity::Counted),
        Slices::new(grammar, budget)?,
    );
    let found = reach.search(budget, |budget| {
        let slice = slices.next(&mut sets, budget)?;
        Ok(sets
            .repeated(slice)
            .map(Ambiguity::Ambiguous)
            .or(slices.is_exhausted().then_some(Ambiguity::Unambiguous(UnambiguityProof::Finite))))
    })?;
    Ok(match found {
        Search::Found(ambiguity) => ambiguity,
        Search::Nothing(coverage) => Ambiguity::NoneUpTo(coverage),
    })
}
