//! Intersection with a regular language. A grammar gets indexed nonterminals, and an automaton the [`super::product`].
//!
//! For a grammar this is the construction of Bar-Hillel, Perles and Shamir, on the Chomsky normal form. A DFA of the
//! regular language ([`RegularSide`]) follows the word: `[p,A,q]` derives the words of `A` that take the DFA from `p` to
//! `q`, so a rule `A → B C` gives a rule for each three states.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{
    Builder,
    draft::Draft,
    kinds::Construction,
    reason::{AutomatonReason as Why, MadeVars},
    regular_side::RegularSide,
};
use crate::engine::{
    budget::{Impossible, Limit, Outcome, Stop},
    grammar::{Form, Grammar, Rule, Symbol},
    model::Model,
    naming,
    symbols::{StateId, VarId},
};

impl Builder<'_> {
    pub(super) fn intersect(&mut self, first: &Model, second: &Model) -> Outcome<Model> {
        if second.is_regular() {
            self.intersect_with_regular(first, second)
        } else if first.is_regular() {
            self.intersect_with_regular(second, first)
        } else {
            Err(Stop::Impossible(Impossible::IntersectContextFree))
        }
    }

    fn intersect_with_regular(&mut self, model: &Model, regular: &Model) -> Outcome<Model> {
        match model {
            Model::Grammar(grammar) => Ok(self.indexed(grammar, regular)?.into()),
            Model::Pda(pda) => Ok(self.product_pda(pda, regular)?.into()),
            Model::Fa(_) | Model::Regex(_) | Model::Set(_) => {
                let fa = self.nfa(model)?;
                Ok(self.product_fa(&fa, regular)?.into())
            }
        }
    }

    /// The grammar of indexed nonterminals.
    fn indexed(&mut self, grammar: &Arc<Grammar>, regular: &Model) -> Outcome<Arc<Grammar>> {
        let side = &self.regular_side(regular)?;
        let mut cnf = grammar.clone();
        if grammar.violation(Form::Chomsky).is_some() {
            cnf = self.keeping_empty_word(|this| this.cnf(grammar))?;
        }
        let binary_rules = cnf.rules.iter().filter(|rule| rule.body.len() == 2).count();
        self.budget.allow(Limit::Rules, binary_rules.saturating_mul(side.live.len().saturating_pow(3)))?;
        self.show_regular_side(side)?;
        let draft = self.blank_draft(&cnf.terminals);
        let mut indexer = RuleIndexer { cnf: &cnf, side, draft, vars: FxHashMap::default() };
        indexer.add_start_rules()?;
        for rule in &cnf.rules {
            indexer.add_indexed_rules(rule)?;
        }
        let mut draft = indexer.draft;
        self.count_useless(&mut draft, MadeVars::Triples);
        Ok(self.finish_grammar(Construction::Intersect, &cnf, draft))
    }
}

/// `[from,var,to]`.
#[derive(PartialEq, Eq, Hash)]
struct IndexedVar {
    from: StateId,
    var: VarId,
    to: StateId,
}

/// A right side of indexed nonterminals, and the state that its words take the DFA to.
struct IndexedBody {
    symbols: Vec<Symbol>,
    to: StateId,
}

/// Writes the indexed rules for a grammar in Chomsky normal form.
struct RuleIndexer<'a> {
    cnf: &'a Grammar,
    side: &'a RegularSide,
    draft: Draft<'a>,
    vars: FxHashMap<IndexedVar, VarId>,
}

impl RuleIndexer<'_> {
    /// The nonterminal `[from,var,to]`, which is made when it is first asked for.
    fn var_for(&mut self, from: StateId, var: VarId, to: StateId) -> VarId {
        let parts: [&str; 3] = [self.side.name(from), self.cnf.vars.name(var), self.side.name(to)];
        *self.vars.entry(IndexedVar { from, var, to }).or_insert_with(|| self.draft.fresh(&naming::tuple(parts)))
    }

    fn add_start_rules(&mut self) -> Outcome<()> {
        let side = self.side;
        let old_start = self.cnf.start;
        let new_start = self.draft.skeleton.start;
        for &end in &side.dfa.finals {
            let whole = self.var_for(side.dfa.start, old_start, end);
            self.draft.add(new_start, [Symbol::Var(whole)])?;
        }
        self.draft.step(Why::IndexedStart);
        Ok(())
    }

    /// Adds all indexed copies of a rule, as one step.
    fn add_indexed_rules(&mut self, rule: &Rule) -> Outcome<()> {
        let side = self.side;
        let mut count = 0;
        for &from in &side.live {
            for body in self.bodies_from(from, rule) {
                let head = self.var_for(from, rule.head, body.to);
                if self.draft.add(head, body.symbols)? {
                    count += 1;
                }
            }
        }
        self.draft.step_on(rule, Why::Indexed { count, drops_dead: side.drops_dead() });
        Ok(())
    }

    /// The indexed copies of a rule's right side that start in the state `from`.
    fn bodies_from(&mut self, from: StateId, rule: &Rule) -> Vec<IndexedBody> {
        let side = self.side;
        let mut bodies = Vec::new();
        match *rule.body {
            [Symbol::Var(left), Symbol::Var(right)] => {
                for &middle in &side.live {
                    for &to in &side.live {
                        let first = self.var_for(from, left, middle);
                        let second = self.var_for(middle, right, to);
                        bodies.push(IndexedBody { symbols: vec![Symbol::Var(first), Symbol::Var(second)], to });
                    }
                }
            }
            [Symbol::Term(letter)] => {
                if let Some(to) = side.follow(from, self.cnf.terminals.name(letter)) {
                    bodies.push(IndexedBody { symbols: rule.body.to_vec(), to });
                }
            }
            // The only other rule in Chomsky normal form is `S → ε`.
            _ => bodies.push(IndexedBody { symbols: Vec::new(), to: from }),
        }
        bodies
    }
}
