//! What looks like a slip in a model, although an exercise may well mean it. So the reader does not warn of it.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::{
    line::Line,
    spell::{self, Speller},
};
use crate::engine::{
    grammar::{Grammar, sets},
    model::Model,
    pda::Pda,
    symbols::{Id, StackId, VarId},
};

pub(crate) fn about(model: &Model) -> Option<Line> {
    match model {
        Model::Grammar(grammar) => endless_nonterminals(grammar),
        Model::Pda(pda) => never_popped(pda),
        Model::Fa(_) | Model::Regex(_) | Model::Set(_) => None,
    }
}

/// Names the nonterminals that have rules and still derive no word, which is how a forgotten last rule shows.
fn endless_nonterminals(grammar: &Grammar) -> Option<Line> {
    let generating = sets::generating(grammar);
    let by_head = grammar.by_head();
    let is_endless = |&var: &VarId| !by_head[var.index()].is_empty() && !generating.contains(var);
    let endless: Vec<VarId> = grammar.nonterminals().into_iter().filter(is_endless).collect();
    let names = Line::list(endless.iter().map(|&var| Speller::new(grammar).var(var)), "or");
    (!endless.is_empty())
        .then(|| say!("No derivation from {} ever ends. Is a rule without a nonterminal missing?", names))
}

/// The symbols that the stack starts with often mark its bottom, and stay there.
fn never_popped(pda: &Pda) -> Option<Line> {
    let popped: FxHashSet<StackId> = pda.moves.iter().flat_map(|step| step.pop.iter().copied()).collect();
    let pushed = pda.moves.iter().flat_map(|step| step.push.iter().copied());
    let may_stay: FxHashSet<&StackId> = pda.initial_stack.iter().chain(&pda.final_stack).collect();
    let stuck: BTreeSet<StackId> =
        pushed.filter(|symbol| !popped.contains(symbol) && !may_stay.contains(symbol)).collect();
    let names = Line::list(stuck.iter().map(|&symbol| spell::stack(pda, [symbol], 1)), "or");
    (!stuck.is_empty()).then(|| say!("No move pops {}, although some move pushes it.", names))
}
