//! The Chomsky-Schützenberger theorem: L = h(Dyck ∩ R).
//!
//! Each rule of the Chomsky normal form gets two pairs of brackets. `A → B C` wraps its two subtrees in them, and
//! `A → a` leaves them empty. R checks that neighbouring brackets fit, and h keeps the letter of each `A → a`.
//!
//! This is also called the representation theorem. Dyck is the language of all well-nested words of brackets, R is
//! regular, and h is a homomorphism. A word of Dyck ∩ R spells a syntax tree, and h gives the word of that tree.

use std::sync::Arc;

use super::{Builder, Conversion, kinds::StageKind, reason::AutomatonReason as Why};
use crate::engine::{
    budget::Outcome,
    grammar::{Form, Grammar, Rule, Symbol, tree::Tree},
    model::Model,
    naming,
    regular::{Fa, Transition},
    symbols::{Id, RuleId, StateId, TermId},
};

const BRACKETS_PER_RULE: usize = 4;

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
    pub(crate) fn brackets(index: usize) -> [TermId; BRACKETS_PER_RULE] {
        [0, 1, 2, 3].map(|offset| TermId::new(BRACKETS_PER_RULE * index + offset))
    }

    /// The grammar of all well-nested words over the brackets: `S → [ S ] | … | S S | ε`.
    pub(crate) fn bracket_grammar(&self) -> Grammar {
        let mut grammar = Grammar { terminals: self.regular.alphabet.clone(), ..Grammar::default() };
        let start = grammar.vars.intern("S");
        let inner = Symbol::Var(start);
        for index in 0..self.rules.len() {
            for pair in Self::brackets(index).map(Symbol::Term).chunks(2) {
                grammar.rules.push(Rule::new(start, [pair[0], inner, pair[1]]));
            }
        }
        grammar.rules.extend([Rule::new(start, [inner, inner]), Rule::new(start, [])]);
        grammar
    }

    /// The homomorphism h, into the terminals of `cnf`.
    pub(crate) fn image(&self, bracket: TermId) -> Option<TermId> {
        let rule = self.cnf.rule(self.rules[bracket.index() / BRACKETS_PER_RULE]);
        let is_first_of_rule = bracket.index().is_multiple_of(BRACKETS_PER_RULE);
        if is_first_of_rule { rule.body[0].term() } else { None }
    }

    /// The word of Dyck ∩ R that stands for a tree of `cnf`.
    pub(crate) fn bracket_word(&self, tree: &Tree) -> Vec<TermId> {
        let mut word = Vec::new();
        // The root is node 0. The next piece of the word is last, so each node pushes its pieces backwards.
        let mut pending = vec![DyckPiece::Subtree(0)];
        while let Some(piece) = pending.pop() {
            let node = match piece {
                DyckPiece::Subtree(node) => &tree.nodes[node],
                DyckPiece::Bracket(bracket) => {
                    word.push(bracket);
                    continue;
                }
            };
            let Some(rule) = node.rule else { continue };
            let Ok(index) = self.rules.binary_search(&rule) else { continue };
            let [open, close, reopen, end] = Self::brackets(index).map(DyckPiece::Bracket);
            if let [left, right] = *node.children {
                pending.extend([end, DyckPiece::Subtree(right), reopen, close, DyckPiece::Subtree(left), open]);
            } else {
                pending.extend([end, reopen, close, open]);
            }
        }
        word
    }
}

/// A part of a word of brackets that is still to be written.
enum DyckPiece {
    /// All brackets for the node with this index.
    Subtree(usize),
    Bracket(TermId),
}

impl Builder<'_> {
    pub(crate) fn dyck(mut self, model: &Model) -> Outcome<Dyck> {
        let mut cnf = self.lean_grammar(model)?;
        if cnf.violation(Form::Chomsky).is_some() {
            cnf = self.keeping_empty_word(|this| this.cnf(&cnf))?;
        }
        let mut automaton = BracketAutomaton::new(&cnf);
        let mut ledger = self.ledger::<Transition>(&[]);
        let mut rules = Vec::new();
        ledger.step(Why::ClosingBrackets);
        for (id, rule) in cnf.numbered_rules() {
            if rule.body.is_empty() {
                automaton.skeleton.finals.insert(automaton.skeleton.start);
            } else {
                rules.push(id);
                ledger.extend(automaton.add_brackets(rule, rules.len()))?;
            }
            ledger.step_on(rule, Why::Brackets);
        }
        let regular = self.finish_fa(StageKind::Dyck, &cnf, ledger, automaton.skeleton);
        let conversion = Conversion { stages: self.stages.unwrap_or_default(), result: (&regular).into() };
        Ok(Dyck { cnf, regular, rules, conversion })
    }
}

/// The automaton for R while it is built.
struct BracketAutomaton {
    /// Everything but the transitions.
    skeleton: Fa,
    /// For each nonterminal, the state in which one of its rules must open next.
    expecting: Vec<StateId>,
    /// The state after the last bracket of a rule.
    closed: StateId,
}

impl BracketAutomaton {
    fn new(cnf: &Grammar) -> Self {
        let mut skeleton = Fa::default();
        let mut expecting = vec![StateId::default(); cnf.vars.len()];
        for var in cnf.nonterminals() {
            expecting[var.index()] = skeleton.states.intern(cnf.vars.name(var));
        }
        let closed = skeleton.states.fresh("closed");
        skeleton.finals.insert(closed);
        Self { skeleton, expecting, closed }
    }

    /// Adds the brackets and states of a rule, with `number` in their names. Returns the transition for each bracket.
    fn add_brackets(&mut self, rule: &Rule, number: usize) -> [Transition; BRACKETS_PER_RULE] {
        let [open, close, reopen, end] =
            ["(", ")", "[", "]"].map(|side| self.skeleton.alphabet.intern(&format!("{side}{number}")));
        let subscript = naming::subscript(number);
        let mut new_state = |letter: &str| self.skeleton.states.fresh(&format!("{letter}{subscript}"));
        let closed = self.closed;
        let from = self.expecting[rule.head.index()];
        let middle = new_state("m");
        let path = if let [Symbol::Var(left), Symbol::Var(right)] = *rule.body {
            let left = self.expecting[left.index()];
            let right = self.expecting[right.index()];
            [(from, open, left), (closed, close, middle), (middle, reopen, right), (closed, end, closed)]
        } else {
            let left = new_state("l");
            let right = new_state("r");
            [(from, open, left), (left, close, middle), (middle, reopen, right), (right, end, closed)]
        };
        path.map(|(from, letter, to)| Transition { from, read: vec![letter], to })
    }
}
