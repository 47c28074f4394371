//! Between the three forms of a regular language: expression to NFA, and NFA to right-linear grammar and back.

use std::sync::Arc;

use super::{Builder, kinds::Construction, reason::AutomatonReason as Why};
use crate::engine::{
    budget::Outcome,
    grammar::{Grammar, Symbol},
    naming,
    regular::{Expr, Fa, Regex, Transition},
    symbols::{Id, MoveId, StateId, TermId, VarId, numbered},
};

impl Builder<'_> {
    /// From the outside in: each part of the expression is built between two given states. No part adds a transition
    /// into its first state or out of its last, so parts can share them.
    pub(super) fn thompson(&mut self, regex: &Arc<Regex>) -> Outcome<Arc<Fa>> {
        let mut fa = Fa { alphabet: regex.alphabet.clone(), ..Fa::default() };
        let mut state = || fa.states.intern(&format!("q{}", fa.states.len()));
        let (start, end) = (state(), state());
        let mut ledger = self.ledger::<Transition>(&[]);
        let silent = |from, to| Transition { from, read: Vec::new(), to };
        let mut pending = vec![(regex.root(), start, end)];
        while let Some((expr, from, to)) = pending.pop() {
            self.budget.spend(1)?;
            match regex.nodes[expr] {
                Expr::Nothing => {}
                Expr::Epsilon => ledger.extend([silent(from, to)])?,
                Expr::Letter(letter) => ledger.extend([Transition { from, read: vec![letter], to }])?,
                Expr::Union(left, right) => pending.extend([(right, from, to), (left, from, to)]),
                Expr::Concat(left, right) => {
                    let middle = state();
                    pending.extend([(right, middle, to), (left, from, middle)]);
                }
                Expr::Optional(inner) => {
                    ledger.add(silent(from, to))?;
                    pending.push((inner, from, to));
                }
                kind @ (Expr::Star(inner) | Expr::Plus(inner)) => {
                    let (first, last) = (state(), state());
                    ledger.extend([silent(from, first), silent(last, first), silent(last, to)])?;
                    ledger.extend(matches!(kind, Expr::Star(_)).then(|| silent(from, to)))?;
                    pending.push((inner, first, last));
                }
            }
            ledger.step(Why::Thompson { expr, from, to });
        }
        (fa.start, fa.finals) = (start, [end].into());
        Ok(self.finish_fa(Construction::Nfa, regex, ledger, fa))
    }

    pub(super) fn right_linear(&mut self, fa: &Arc<Fa>) -> Outcome<Arc<Grammar>> {
        let mut draft = self.draft(&Grammar { terminals: fa.alphabet.clone(), ..Grammar::default() });
        let vars: Vec<VarId> = fa.states.iter().map(|name| draft.fresh(&var_name(name))).collect();
        draft.frame.start = vars[fa.start.index()];
        for (id, transition) in numbered::<MoveId, _>(&fa.transitions) {
            let read = transition.read.iter().map(|&letter| Symbol::Term(letter));
            let body: Vec<Symbol> = read.chain([Symbol::Var(vars[transition.to.index()])]).collect();
            draft.add(vars[transition.from.index()], body)?;
            draft.ledger.step_on(id, Why::TransitionAsRule);
        }
        for &state in &fa.finals {
            draft.add(vars[state.index()], [])?;
            draft.step(Why::FinalAsRule(fa.states.name(state).clone()));
        }
        Ok(self.finish_grammar(Construction::Grammar, fa, draft))
    }

    /// For a right-linear grammar.
    pub(super) fn nfa_of_grammar(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Fa>> {
        let (mut fa, mut states) = (Fa::default(), vec![StateId::default(); grammar.vars.len()]);
        grammar
            .nonterminals()
            .into_iter()
            .for_each(|var| states[var.index()] = fa.states.intern(grammar.vars.name(var)));
        let (mut ledger, mut end) = (self.ledger::<Transition>(&[]), None);
        for rule in &grammar.rules {
            let letters = rule.body.iter().filter_map(|symbol| symbol.term());
            let read: Vec<TermId> = letters.map(|letter| fa.alphabet.intern(grammar.terminals.name(letter))).collect();
            let from = states[rule.head.index()];
            if let Some(last) = rule.body.last() {
                let to = last.var().map(|var| states[var.index()]);
                let to = to.unwrap_or_else(|| *end.get_or_insert_with(|| fa.states.fresh("F")));
                ledger.add(Transition { from, read, to })?;
            } else {
                fa.finals.insert(from);
            }
            ledger.step_on(rule, Why::RuleAsTransition);
        }
        fa.finals.extend(end);
        Ok(self.finish_fa(Construction::Nfa, grammar, ledger, fa))
    }
}

/// A state's name as a nonterminal: `A` stays, `q0` becomes `Q0`, and anything else is bracketed.
fn var_name(state: &str) -> String {
    let mut rest = state.chars();
    match rest.next() {
        Some(first) if first.is_ascii_alphabetic() && rest.all(|c| c.is_numeric() || c == '′') => {
            first.to_ascii_uppercase().to_string() + &state[1..]
        }
        _ => format!("[{}]", naming::part(state)),
    }
}
