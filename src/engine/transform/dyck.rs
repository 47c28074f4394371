//! The Chomsky-Schützenberger theorem: L = h(Dyck ∩ R).
//!
//! Each rule of the Chomsky normal form gets two pairs of brackets. `A → B C` wraps its two subtrees in them, and
//! `A → a` leaves them empty. R checks that neighbouring brackets fit, and h keeps the letter of each `A → a`.

use std::sync::Arc;

use super::{Builder, Conversion, kinds::StageKind, reason::AutomatonReason as Why};
use crate::engine::{
    budget::Outcome,
    grammar::{Form, Grammar, Symbol, tree::Tree},
    model::Model,
    naming,
    regular::{Fa, Transition},
    symbols::{Id, RuleId, StateId, TermId},
};

#[derive(Debug)]
pub(crate) struct Dyck {
    /// The grammar whose rules the brackets stand for.
    pub(crate) cnf: Arc<Grammar>,
    /// R. Its alphabet is the brackets, four for each rule of `rules`.
    pub(crate) regular: Arc<Fa>,
    /// The rules that have brackets: all but `S → ε`.
    pub(crate) rules: Vec<RuleId>,
    pub(crate) conversion: Conversion,
}

impl Dyck {
    /// The brackets of `rules[index]`: the first pair, then the second.
    pub(crate) fn brackets(index: usize) -> [TermId; 4] {
        [0, 1, 2, 3].map(|offset| TermId::new(4 * index + offset))
    }

    /// The homomorphism h, into the terminals of `cnf`.
    pub(crate) fn image(&self, bracket: TermId) -> Option<TermId> {
        let first = self.cnf.rule(self.rules[bracket.index() / 4]).body[0];
        first.term().filter(|_| bracket.index().is_multiple_of(4))
    }

    /// The word of Dyck ∩ R that stands for a tree of `cnf`.
    pub(crate) fn bracket_word(&self, tree: &Tree) -> Vec<TermId> {
        let (mut word, mut pending) = (Vec::new(), vec![Ok(0)]);
        while let Some(next) = pending.pop() {
            let node = match next {
                Ok(node) => &tree.nodes[node],
                Err(bracket) => {
                    word.push(bracket);
                    continue;
                }
            };
            let Some(Ok(index)) = node.rule.map(|rule| self.rules.binary_search(&rule)) else { continue };
            let [open, close, reopen, end] = Self::brackets(index).map(Err);
            match *node.children {
                [left, right] => pending.extend([end, Ok(right), reopen, close, Ok(left), open]),
                _ => pending.extend([end, reopen, close, open]),
            }
        }
        word
    }
}

impl Builder<'_> {
    pub(crate) fn dyck(mut self, model: &Model) -> Outcome<Dyck> {
        let mut cnf = self.lean_grammar(model)?;
        if cnf.violation(Form::Chomsky).is_some() {
            cnf = self.keeping_empty_word(|this| this.cnf(&cnf))?;
        }
        let (mut fa, mut expecting) = (Fa::default(), vec![StateId::default(); cnf.vars.len()]);
        cnf.nonterminals().into_iter().for_each(|var| expecting[var.index()] = fa.states.intern(cnf.vars.name(var)));
        let closed = fa.states.fresh("closed");
        fa.finals.insert(closed);
        let (mut ledger, mut rules) = (self.ledger::<Transition>(&[]), Vec::new());
        ledger.step(Why::ClosingBrackets);
        for (id, rule) in cnf.numbered_rules() {
            if rule.body.is_empty() {
                fa.finals.insert(fa.start);
            } else {
                rules.push(id);
                let number = naming::subscript(rules.len());
                let [open, close, reopen, end] =
                    ["(", ")", "[", "]"].map(|side| fa.alphabet.intern(&format!("{side}{}", rules.len())));
                let mut state = |letter: &str| fa.states.fresh(&format!("{letter}{number}"));
                let (from, middle) = (expecting[rule.head.index()], state("m"));
                let path = if let [Symbol::Var(left), Symbol::Var(right)] = *rule.body {
                    let (left, right) = (expecting[left.index()], expecting[right.index()]);
                    [(from, open, left), (closed, close, middle), (middle, reopen, right), (closed, end, closed)]
                } else {
                    let (left, right) = (state("l"), state("r"));
                    [(from, open, left), (left, close, middle), (middle, reopen, right), (right, end, closed)]
                };
                ledger.extend(path.map(|(from, letter, to)| Transition { from, read: vec![letter], to }))?;
            }
            ledger.step_on(rule, Why::Brackets);
        }
        let regular = self.finish_fa(StageKind::Dyck, &cnf, ledger, fa);
        let conversion = Conversion { stages: self.stages.unwrap_or_default(), result: (&regular).into() };
        Ok(Dyck { cnf, regular, rules, conversion })
    }
}
