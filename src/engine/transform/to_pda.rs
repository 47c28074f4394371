//! From a grammar to a PDA: top-down, bottom-up, and from Greibach normal form.

use std::sync::Arc;

use super::{
    Builder,
    kinds::{Construction, PdaKind},
    ledger::Ledger,
    reason::AutomatonReason as Why,
};
use crate::engine::{
    budget::{Outcome, optional},
    grammar::{Grammar, Rule, Symbol},
    pda::{Move, Pda},
    symbols::{Id, MoveId, RuleId, StackId, StateId, TermId},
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
    /// The rule that the move with this index applies, if any. The first moves are those of the rules, in order.
    pub(crate) fn rule(&self, index: usize) -> Option<RuleId> {
        (index < self.grammar.rules.len()).then(|| RuleId::new(index))
    }

    /// The move that matches or shifts a letter. Such moves follow those of the rules, in the alphabet's order.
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
        let mut pda = Pda::default();
        let plan = SimulationPlan::new(kind, &grammar, &mut pda);
        let mut moves = self.ledger::<Move>(&[]);
        for rule in &grammar.rules {
            plan.add_rule_move(rule, &mut moves)?;
        }
        for letter in grammar.alphabet() {
            plan.add_letter_move(letter, &mut moves)?;
        }
        let start_symbol = plan.var_on_stack[grammar.start.index()];
        let mut symbols = plan.symbols;
        if kind == PdaKind::BottomUp {
            let bottom = pda.stack_symbols.fresh("⊥");
            let done = pda.states.intern("f");
            symbols.push(None);
            moves.add(Move::new(plan.state, [], [start_symbol, bottom], done, []))?;
            moves.step(Why::AcceptStartSymbol);
            pda.initial_stack = vec![bottom];
        } else {
            pda.initial_stack = vec![start_symbol];
        }
        let pda = self.finish_pda(Construction::Pda(kind), &grammar, moves, pda);
        Ok(Simulation { pda, kind, grammar, symbols })
    }

    /// The course's Greibach normal form, or the polynomial one where that is past the limit.
    fn any_gnf(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        let stages_before = self.stages.as_ref().map_or(0, Vec::len);
        if let Some(gnf) = optional(self.gnf(grammar))? {
            return Ok(gnf);
        }
        if let Some(stages) = &mut self.stages {
            stages.truncate(stages_before);
        }
        self.gnf_by_regular_sets(grammar, Construction::Gnf)
    }
}

/// What the symbols of a grammar are in the PDA that simulates it.
struct SimulationPlan {
    kind: PdaKind,
    /// The one state in which the PDA works.
    state: StateId,
    var_on_stack: Vec<StackId>,
    /// Not filled for [`PdaKind::Greibach`], which never has a terminal on its stack.
    terminal_on_stack: Vec<StackId>,
    terminal_as_input: Vec<TermId>,
    /// See [`Simulation::symbols`].
    symbols: Vec<Option<Symbol>>,
}

impl SimulationPlan {
    /// Gives the empty `pda` its state, its input symbols and its stack symbols.
    fn new(kind: PdaKind, grammar: &Grammar, pda: &mut Pda) -> Self {
        let state = pda.states.intern("q");
        let mut symbols = Vec::new();
        let mut var_on_stack = vec![StackId::default(); grammar.vars.len()];
        for var in grammar.nonterminals() {
            var_on_stack[var.index()] = pda.stack_symbols.intern(grammar.vars.name(var));
            symbols.push(Some(Symbol::Var(var)));
        }
        let mut terminal_on_stack = vec![StackId::default(); grammar.terminals.len()];
        let mut terminal_as_input = vec![TermId::default(); grammar.terminals.len()];
        for letter in grammar.alphabet() {
            terminal_as_input[letter.index()] = pda.input.intern(grammar.terminals.name(letter));
            if kind != PdaKind::Greibach {
                terminal_on_stack[letter.index()] = pda.stack_symbols.fresh(grammar.terminals.name(letter));
                symbols.push(Some(Symbol::Term(letter)));
            }
        }
        Self { kind, state, var_on_stack, terminal_on_stack, terminal_as_input, symbols }
    }

    fn on_stack(&self, symbol: Symbol) -> StackId {
        match symbol {
            Symbol::Var(var) => self.var_on_stack[var.index()],
            Symbol::Term(letter) => self.terminal_on_stack[letter.index()],
        }
    }

    /// Adds the move that applies a rule, as one step.
    fn add_rule_move(&self, rule: &Rule, moves: &mut Ledger<'_, Move>) -> Outcome<()> {
        let state = self.state;
        let head = self.var_on_stack[rule.head.index()];
        let body = rule.body.iter().map(|&symbol| self.on_stack(symbol));
        match self.kind {
            PdaKind::TopDown => {
                let push: Vec<StackId> = body.collect();
                moves.add(Move::new(state, [], [head], state, push))?;
                moves.step_on(rule, Why::Expand);
            }
            PdaKind::BottomUp => {
                let pop: Vec<StackId> = body.rev().collect();
                moves.add(Move::new(state, [], pop, state, [head]))?;
                moves.step_on(rule, Why::Reduce);
            }
            PdaKind::Greibach => {
                // Only `S → ε` has no first letter.
                let first = rule.body.first().and_then(|symbol| symbol.term());
                let read: Vec<TermId> =
                    first.map(|letter| self.terminal_as_input[letter.index()]).into_iter().collect();
                let push: Vec<StackId> = body.skip(1).collect();
                moves.add(Move::new(state, read, [head], state, push))?;
                moves.step_on(rule, Why::GreibachMove);
            }
        }
        Ok(())
    }

    /// Adds the move that matches or shifts a terminal of the grammar, as one step.
    fn add_letter_move(&self, letter: TermId, moves: &mut Ledger<'_, Move>) -> Outcome<()> {
        let state = self.state;
        let read = self.terminal_as_input[letter.index()];
        let stacked = self.terminal_on_stack[letter.index()];
        match self.kind {
            PdaKind::TopDown => {
                moves.add(Move::new(state, [read], [stacked], state, []))?;
                moves.step(Why::Match(read));
            }
            PdaKind::BottomUp => {
                moves.add(Move::new(state, [read], [], state, [stacked]))?;
                moves.step(Why::Shift(read));
            }
            // The moves of the rules read the letters.
            PdaKind::Greibach => {}
        }
        Ok(())
    }
}
