//! From a finite automaton to a right-linear grammar, and back. States are nonterminals, and transitions are rules.

use std::sync::Arc;

use super::{Builder, kinds::Construction, reason::AutomatonReason as Why};
use crate::engine::{
    budget::Outcome,
    grammar::{Grammar, Symbol},
    naming,
    regular::{Fa, Transition},
    symbols::{Id, MoveId, StateId, TermId, VarId, numbered},
};

impl Builder<'_> {
    pub(super) fn right_linear(&mut self, fa: &Arc<Fa>) -> Outcome<Arc<Grammar>> {
        let mut draft = self.draft(&Grammar { terminals: fa.alphabet.clone(), ..Grammar::default() });
        let vars: Vec<VarId> = fa.states.iter().map(|name| draft.fresh(&var_name(name))).collect();
        draft.skeleton.start = vars[fa.start.index()];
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

    /// The grammar must be right-linear.
    pub(super) fn nfa_of_grammar(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Fa>> {
        let mut fa = Fa::default();
        let mut states = vec![StateId::default(); grammar.vars.len()];
        for var in grammar.nonterminals() {
            states[var.index()] = fa.states.intern(grammar.vars.name(var));
        }
        let mut ledger = self.ledger::<Transition>(&[]);
        // All rules that end in a terminal lead to one final state, which is added when it is first needed.
        let mut end: Option<StateId> = None;
        for rule in &grammar.rules {
            let letters = rule.body.iter().filter_map(|symbol| symbol.term());
            let read: Vec<TermId> = letters.map(|letter| fa.alphabet.intern(grammar.terminals.name(letter))).collect();
            let from = states[rule.head.index()];
            if let Some(last) = rule.body.last() {
                let to = match *last {
                    Symbol::Var(var) => states[var.index()],
                    Symbol::Term(_) => *end.get_or_insert_with(|| fa.states.fresh("F")),
                };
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
