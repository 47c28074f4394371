//! From a regular expression to an NFA, by a variant of Thompson's construction.

use std::sync::Arc;

use super::{Builder, kinds::Construction, reason::AutomatonReason as Why};
use crate::engine::{
    budget::Outcome,
    regular::{Expr, Fa, Regex, Transition},
};

impl Builder<'_> {
    /// Works from the outside in: each part of the expression is built between two given states. No part adds a
    /// transition into its first state or out of its last, so parts can share those states.
    pub(super) fn thompson(&mut self, regex: &Arc<Regex>) -> Outcome<Arc<Fa>> {
        let mut fa = Fa { alphabet: regex.alphabet.clone(), ..Fa::default() };
        let mut new_state = || fa.states.intern(&format!("q{}", fa.states.len()));
        let start = new_state();
        let end = new_state();
        let mut ledger = self.ledger::<Transition>(&[]);
        let silent = |from, to| Transition { from, read: Vec::new(), to };
        // Each part that is still to be built comes with the states that it leads from and to.
        let mut pending = vec![(regex.root(), start, end)];
        while let Some((expr, from, to)) = pending.pop() {
            self.budget.spend(1)?;
            let mut middle = None;
            match regex.nodes[expr] {
                Expr::Nothing => {}
                Expr::Epsilon => ledger.extend([silent(from, to)])?,
                Expr::Letter(letter) => ledger.extend([Transition { from, read: vec![letter], to }])?,
                Expr::Union(left, right) => pending.extend([(right, from, to), (left, from, to)]),
                Expr::Concat(left, right) => {
                    let between = new_state();
                    middle = Some(between);
                    pending.extend([(right, between, to), (left, from, between)]);
                }
                Expr::Optional(inner) => {
                    ledger.add(silent(from, to))?;
                    pending.push((inner, from, to));
                }
                kind @ (Expr::Star(inner) | Expr::Plus(inner)) => {
                    let first = new_state();
                    let last = new_state();
                    ledger.extend([silent(from, first), silent(last, first), silent(last, to)])?;
                    if matches!(kind, Expr::Star(_)) {
                        ledger.add(silent(from, to))?;
                    }
                    pending.push((inner, first, last));
                }
            }
            ledger.step(Why::Thompson { expr, from, to, middle });
        }
        fa.start = start;
        fa.finals = [end].into();
        Ok(self.finish_fa(Construction::Nfa, regex, ledger, fa))
    }
}
