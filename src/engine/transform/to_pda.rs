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
    course::{BottomUpPda, TopDownPda, Variants},
    grammar::{
        Grammar, Rule, Symbol,
        tree::{Order, Tree},
    },
    pda::{Acceptance, Move, Pda, TopSide},
    symbols::{Id, MoveId, RuleId, StackId, StateId, TermId},
};

/// A PDA, and what it has to do with the grammar that it simulates.
#[derive(Clone, Debug)]
pub(crate) struct Simulation {
    pub(crate) pda: Arc<Pda>,
    pub(crate) kind: PdaKind,
    pub(crate) grammar: Arc<Grammar>,
    /// For each stack symbol but a bottom marker, which comes last, the grammar's symbol.
    symbols: Vec<Symbol>,
    /// The number of moves before those of the rules, which come in the order of the rules.
    moves_before_rules: usize,
}

impl Simulation {
    /// The move that pushes the start symbol, if the stack does not start with it.
    pub(crate) fn opening_move(&self) -> Option<MoveId> {
        (self.moves_before_rules > 0).then(|| MoveId::new(0))
    }

    /// The rule that a move applies, if any.
    pub(crate) fn rule(&self, id: MoveId) -> Option<RuleId> {
        let index = id.index().checked_sub(self.moves_before_rules)?;
        (index < self.grammar.rules.len()).then(|| RuleId::new(index))
    }

    pub(crate) fn applying(&self, rule: RuleId) -> MoveId {
        MoveId::new(self.moves_before_rules + rule.index())
    }

    /// The move that matches or shifts a letter. Such moves follow those of the rules, in the alphabet's order.
    pub(crate) fn reading(&self, letter: &str) -> Option<MoveId> {
        Some(MoveId::new(self.moves_before_rules + self.grammar.rules.len() + self.pda.input.get(letter)?.index()))
    }

    /// The moves with which the bottom-up PDA builds a tree. They are its nodes in postorder.
    pub(crate) fn shifts_and_reductions(&self, tree: &Tree) -> Vec<MoveId> {
        let move_for = |index: usize| match tree.nodes[index].rule {
            Some(rule) => Some(self.applying(rule)),
            None => self.reading(self.grammar.name(tree.nodes[index].symbol)),
        };
        tree.preorder(Order::Rightmost).into_iter().rev().filter_map(move_for).collect()
    }

    pub(crate) fn symbol(&self, id: StackId) -> Option<Symbol> {
        self.symbols.get(id.index()).copied()
    }
}

impl Builder<'_> {
    pub(crate) fn pda_of_grammar(&mut self, kind: PdaKind, grammar: &Arc<Grammar>) -> Outcome<Simulation> {
        let grammar = if kind == PdaKind::Greibach {
            self.keeping_empty_word(|this| this.any_gnf(grammar))?
        } else {
            grammar.clone()
        };
        let frame = PdaFrame::new(kind, self.course.variants);
        let mut pda = Pda::default();
        let plan = SimulationPlan::new(kind, frame, &grammar, &mut pda);
        let start_symbol = plan.var_on_stack[grammar.start.index()];
        let mut moves = self.ledger::<Move>(&[]);
        frame.begin(plan.state, start_symbol, &mut pda, &mut moves)?;
        let moves_before_rules = moves.entries().len();
        for rule in &grammar.rules {
            plan.add_rule_move(rule, &mut moves)?;
        }
        for letter in grammar.alphabet() {
            plan.add_letter_move(letter, &mut moves)?;
        }
        frame.end(plan.state, start_symbol, &mut pda, &mut moves)?;
        let pda = self.finish_pda(Construction::Pda(kind), &grammar, moves, pda);
        Ok(Simulation { pda, kind, grammar, symbols: plan.symbols, moves_before_rules })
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

/// How a PDA starts and accepts, around the moves that simulate the grammar. Courses differ only in this.
#[derive(Clone, Copy)]
enum PdaFrame {
    TopDown(TopDownPda),
    BottomUp(BottomUpPda),
}

impl PdaFrame {
    fn new(kind: PdaKind, variants: Variants) -> Self {
        match kind {
            PdaKind::TopDown => Self::TopDown(variants.top_down),
            PdaKind::ThreeStates => Self::TopDown(TopDownPda::ThreeStates),
            PdaKind::Greibach => Self::TopDown(TopDownPda::OneState),
            PdaKind::BottomUp => Self::BottomUp(variants.bottom_up),
        }
    }

    /// The states up to the one in which the PDA works. The first is its start.
    fn first_states(self) -> &'static [&'static str] {
        match self {
            Self::TopDown(TopDownPda::OneState) | Self::BottomUp(BottomUpPda::BottomMarker) => &["q"],
            Self::TopDown(TopDownPda::TwoStates) => &["s", "f"],
            Self::TopDown(TopDownPda::ThreeStates) => &["q_start", "q_loop"],
            Self::BottomUp(BottomUpPda::StartSymbol) => &["f"],
        }
    }

    /// Fills the stack for the work in `state`.
    fn begin(self, state: StateId, start: StackId, pda: &mut Pda, moves: &mut Ledger<'_, Move>) -> Outcome<()> {
        match self {
            Self::TopDown(TopDownPda::OneState) => pda.initial_stack = vec![start],
            Self::TopDown(TopDownPda::TwoStates) => {
                moves.add(Move::new(pda.start, [], [], state, [start]))?;
                moves.step(Why::PushStartSymbol { start, marker: None });
            }
            Self::TopDown(TopDownPda::ThreeStates) => {
                let marker = pda.stack_symbols.fresh("$");
                moves.add(Move::new(pda.start, [], [], state, [start, marker]))?;
                moves.step(Why::PushStartSymbol { start, marker: Some(marker) });
            }
            Self::BottomUp(BottomUpPda::BottomMarker) => pda.initial_stack = vec![pda.stack_symbols.fresh("⊥")],
            Self::BottomUp(BottomUpPda::StartSymbol) => pda.top_side = TopSide::Right,
        }
        Ok(())
    }

    /// Lets the PDA accept once the work in `state` is done.
    fn end(self, state: StateId, start: StackId, pda: &mut Pda, moves: &mut Ledger<'_, Move>) -> Outcome<()> {
        // Where there is a bottom marker, it is the last stack symbol.
        let marker = StackId::new(pda.stack_symbols.len() - 1);
        match self {
            Self::TopDown(TopDownPda::OneState) => {}
            Self::TopDown(TopDownPda::TwoStates) => {
                pda.accept = Acceptance::Both;
                pda.finals.insert(state);
            }
            Self::TopDown(TopDownPda::ThreeStates) => {
                let accept = pda.states.intern("q_accept");
                pda.accept = Acceptance::FinalState;
                pda.finals.insert(accept);
                moves.add(Move::new(state, [], [marker], accept, []))?;
                moves.step(Why::PopMarker(marker));
            }
            Self::BottomUp(BottomUpPda::BottomMarker) => {
                let done = pda.states.intern("f");
                moves.add(Move::new(state, [], [start, marker], done, []))?;
                moves.step(Why::AcceptStartSymbol);
            }
            Self::BottomUp(BottomUpPda::StartSymbol) => {
                pda.final_stack = vec![start];
                moves.step(Why::AcceptByStartSymbol);
            }
        }
        Ok(())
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
    symbols: Vec<Symbol>,
}

impl SimulationPlan {
    /// Gives the empty `pda` its first states, its input symbols and its stack symbols.
    fn new(kind: PdaKind, frame: PdaFrame, grammar: &Grammar, pda: &mut Pda) -> Self {
        let mut state = pda.start;
        for name in frame.first_states() {
            state = pda.states.intern(name);
        }
        let mut symbols = Vec::new();
        let mut var_on_stack = vec![StackId::default(); grammar.vars.len()];
        for var in grammar.nonterminals() {
            var_on_stack[var.index()] = pda.stack_symbols.intern(grammar.vars.name(var));
            symbols.push(Symbol::Var(var));
        }
        let mut terminal_on_stack = vec![StackId::default(); grammar.terminals.len()];
        let mut terminal_as_input = vec![TermId::default(); grammar.terminals.len()];
        for letter in grammar.alphabet() {
            terminal_as_input[letter.index()] = pda.input.intern(grammar.terminals.name(letter));
            if kind != PdaKind::Greibach {
                terminal_on_stack[letter.index()] = pda.stack_symbols.fresh(grammar.terminals.name(letter));
                symbols.push(Symbol::Term(letter));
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
            PdaKind::TopDown | PdaKind::ThreeStates => {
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
            PdaKind::TopDown | PdaKind::ThreeStates => {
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
