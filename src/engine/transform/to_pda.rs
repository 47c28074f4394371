//! From a grammar to a PDA: top-down, bottom-up, and from Greibach normal form.

use std::sync::Arc;

use super::{
    Builder,
    kinds::{Construction, PdaKind},
    reason::AutomatonReason as Why,
};
use crate::engine::{
    budget::{Outcome, optional},
    grammar::{Grammar, Symbol},
    pda::{Move, Pda},
    symbols::{Id, MoveId, RuleId, StackId},
};

/// A PDA, and what it has to do with the grammar that it simulates.
#[derive(Clone, Debug)]
pub(crate) struct Simulation {
    pub(crate) pda: Arc<Pda>,
    pub(crate) kind: PdaKind,
    pub(crate) grammar: Arc<Grammar>,
    /// For each stack symbol, the grammar's symbol; `None` for the bottom marker.
    symbols: Vec<Option<Symbol>>,
}

impl Simulation {
    /// The first moves are those of the rules, in order.
    pub(crate) fn rule(&self, index: usize) -> Option<RuleId> {
        (index < self.grammar.rules.len()).then(|| RuleId::new(index))
    }

    /// The move that matches or shifts a letter. Those follow the moves of the rules, in the order of the alphabet.
    pub(crate) fn reading(&self, letter: &str) -> Option<MoveId> {
        Some(MoveId::new(self.grammar.rules.len() + self.pda.input.get(letter)?.index()))
    }

    pub(crate) fn symbol(&self, id: StackId) -> Option<Symbol> {
        self.symbols[id.index()]
    }
}

impl Builder<'_> {
    pub(crate) fn pda_of_grammar(&mut self, kind: PdaKind, grammar: &Arc<Grammar>) -> Outcome<Simulation> {
        let grammar = if kind == PdaKind::Greibach {
            self.keeping_empty_word(|this| this.any_gnf(grammar))?
        } else {
            grammar.clone()
        };
        let (mut pda, mut symbols) = (Pda::default(), Vec::new());
        let state = pda.states.intern("q");
        let (mut vars, mut stacked) = (vec![StackId::default(); grammar.vars.len()], Vec::new());
        for var in grammar.nonterminals() {
            vars[var.index()] = pda.stack_symbols.intern(grammar.vars.name(var));
            symbols.push(Some(Symbol::Var(var)));
        }
        let mut letters = vec![Default::default(); grammar.terminals.len()];
        stacked.resize(grammar.terminals.len(), StackId::default());
        for letter in grammar.alphabet() {
            letters[letter.index()] = pda.input.intern(grammar.terminals.name(letter));
            if kind != PdaKind::Greibach {
                stacked[letter.index()] = pda.stack_symbols.fresh(grammar.terminals.name(letter));
                symbols.push(Some(Symbol::Term(letter)));
            }
        }
        let on_stack = |symbol: &Symbol| match *symbol {
            Symbol::Var(var) => vars[var.index()],
            Symbol::Term(letter) => stacked[letter.index()],
        };

        let mut moves = self.ledger::<Move>(&[]);
        for rule in &grammar.rules {
            let (head, body) = ([vars[rule.head.index()]], rule.body.iter().map(on_stack));
            let (step, why) = match kind {
                PdaKind::BottomUp => (Move::new(state, [], body.rev().collect::<Vec<_>>(), state, head), Why::Reduce),
                PdaKind::Greibach => {
                    let read = rule.body.iter().take(1).filter_map(|first| Some(letters[first.term()?.index()]));
                    let push: Vec<_> = body.skip(1).collect();
                    (Move::new(state, read.collect::<Vec<_>>(), head, state, push), Why::GreibachMove)
                }
                PdaKind::TopDown => (Move::new(state, [], head, state, body.collect::<Vec<_>>()), Why::Expand),
            };
            moves.add(step)?;
            moves.step_on(rule, why);
        }
        for letter in grammar.alphabet().into_iter().filter(|_| kind != PdaKind::Greibach) {
            let (read, symbol) = (letters[letter.index()], [stacked[letter.index()]]);
            if kind == PdaKind::BottomUp {
                moves.add(Move::new(state, [read], [], state, symbol))?;
                moves.step(Why::Shift(read));
            } else {
                moves.add(Move::new(state, [read], symbol, state, []))?;
                moves.step(Why::Match(read));
            }
        }
        pda.initial_stack = vec![vars[grammar.start.index()]];
        if kind == PdaKind::BottomUp {
            let (bottom, done) = (pda.stack_symbols.fresh("⊥"), pda.states.intern("f"));
            symbols.push(None);
            moves.add(Move::new(state, [], [pda.initial_stack[0], bottom], done, []))?;
            moves.step(Why::AcceptStartSymbol);
            pda.initial_stack = vec![bottom];
        }
        Ok(Simulation { pda: self.finish_pda(Construction::Pda(kind), &grammar, moves, pda), kind, grammar, symbols })
    }

    /// The course's Greibach normal form, or the polynomial one where that is past the limit.
    fn any_gnf(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        let stages = self.stages.as_ref().map_or(0, Vec::len);
        if let Some(gnf) = optional(self.gnf(grammar))? {
            return Ok(gnf);
        }
        self.stages.iter_mut().for_each(|recorded| recorded.truncate(stages));
        self.gnf_by_regular_sets(grammar, Construction::Gnf)
    }
}
