//! How far a word can be read, from its CYK table.
//!
//! # Idea
//!
//! A nonterminal is *predicted* at a position if the start symbol derives the letters before that position, followed by
//! the nonterminal. For a rule `A → B C`, `B` is predicted wherever `A` is, and `C` is predicted at the end of each span
//! of `B` that starts there. The table has those spans as bit sets, so one AND covers 64 starts. A letter can come next
//! if a predicted nonterminal derives it.
//!
//! # Invariant
//!
//! Only rules that derive some word are used, so whatever is predicted can be completed to a word of the language.
//!
//! # Cost
//!
//! A word of n letters takes n²/128 operations for each rule, which is little beside filling the table.

use super::{
    columns::CykVarId,
    cyk::{Cnf, CykTable},
    earley::Prefix,
};
use crate::engine::{
    budget::{Budget, Outcome},
    grammar::{Symbol, sets},
    symbols::{Id, TermId},
};

/// A rule `head → left right` that derives some word.
#[derive(Clone, Copy)]
struct LiveRule {
    head: CykVarId,
    left: CykVarId,
    right: CykVarId,
}

/// The rules that derive some word, in the forms that predicting needs.
struct Predictor {
    rules: Vec<LiveRule>,
    /// For each nonterminal, the first symbols of its rules with two symbols.
    lefts: Vec<Vec<CykVarId>>,
    /// For each nonterminal, the letters that it derives.
    letters: Vec<Vec<TermId>>,
}

impl Predictor {
    fn new(cnf: &Cnf) -> Self {
        let generating = sets::generating(&cnf.grammar);
        let var_count = cnf.heads().len();
        let mut predictor =
            Self { rules: Vec::new(), lefts: vec![Vec::new(); var_count], letters: vec![Vec::new(); var_count] };
        for rule in cnf.grammar.rules.iter().filter(|rule| generating.covers(rule)) {
            let Some(head) = cnf.cyk_var(rule.head) else { continue };
            if let [Symbol::Term(letter)] = *rule.body {
                predictor.letters[head.index()].push(letter);
            } else if let [Symbol::Var(left), Symbol::Var(right)] = *rule.body
                && let Some(left) = cnf.cyk_var(left)
                && let Some(right) = cnf.cyk_var(right)
            {
                predictor.rules.push(LiveRule { head, left, right });
                predictor.lefts[head.index()].push(left);
            }
        }
        predictor
    }
}

impl CykTable {
    pub(crate) fn prefix(&self, budget: &Budget) -> Outcome<Prefix> {
        if self.accepts() {
            return Ok(Prefix { length: self.len(), expected: Vec::new(), is_word: true });
        }
        let predictor = Predictor::new(&self.cnf);
        let stride = self.len() / 64 + 1;
        // For each nonterminal, the bit set of the positions at which it is predicted.
        let mut predicted = vec![0_u64; stride * predictor.lefts.len()];
        let mut pending: Vec<CykVarId> = self.cnf.cyk_var(self.cnf.grammar.start).into_iter().collect();
        let mut length = 0;
        loop {
            let mut expected = Vec::new();
            while let Some(var) = pending.pop() {
                let block = &mut predicted[var.index() * stride + length / 64];
                let bit = 1 << (length % 64);
                if *block & bit == 0 {
                    *block |= bit;
                    pending.extend(&predictor.lefts[var.index()]);
                    expected.extend(&predictor.letters[var.index()]);
                }
            }
            if !self.letter(length).is_some_and(|next| expected.contains(&next)) {
                expected.sort_unstable();
                expected.dedup();
                return Ok(Prefix { length, expected, is_word: self.accepts_prefix(length) });
            }
            length += 1;
            let column = self.column(length);
            for &LiveRule { head, left, right } in &predictor.rules {
                if column.has_any(left, &predicted[head.index() * stride..][..stride]) {
                    pending.push(right);
                }
            }
            // The table has been filled within the limit, and this takes far less.
            budget.pass(predictor.rules.len() * stride)?;
        }
    }
}
