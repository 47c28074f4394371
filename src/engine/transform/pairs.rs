//! From a PDA to a grammar, as Sipser's book has it. `A_{p,q}` derives the words that take the PDA from `p` to `q`,
//! from an empty stack to an empty stack.
//!
//! The PDA first gets one final state, which it reaches with an empty stack, and moves that each push or pop one symbol.
//! On such a way either the last move pops what the first has pushed, which gives `A_{p,q} → a A_{r,s} b`, or the stack
//! runs empty in between, which gives `A_{p,q} → A_{p,r} A_{r,q}`. So n states give more than n³ rules.

use std::sync::Arc;

use super::{
    Builder,
    kinds::{Construction, StageKind},
    pda_forms::HelperStates,
    reason::{AutomatonReason as Why, MadeVars},
};
use crate::engine::{
    budget::{Limit, Outcome},
    grammar::{Grammar, Symbol},
    naming,
    pda::{Acceptance, Move, Pda},
    symbols::{Id, Name, StackId, StateId, VarId},
};

impl Builder<'_> {
    pub(super) fn pairs(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Grammar>> {
        let pda = self.empty_final_stack(pda)?;
        let pda = self.remove_end_marker(&pda)?;
        let pda = self.one_final_state(&pda)?;
        let pda = self.push_or_pop(&pda)?;
        self.rules_of_pairs(&pda)
    }

    /// Afterwards the stack starts empty, there is one final state, and each word has a run that ends there with an
    /// empty stack.
    fn one_final_state(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Pda>> {
        let accepting: Vec<StateId> = pda.accepting_states().collect();
        let must_drain = pda.accept == Acceptance::FinalState && !accepts_only_with_empty_stack(pda);
        let needs_new_final = must_drain || accepting.len() != 1;
        let mut new = Pda { finals: accepting.iter().copied().collect(), ..Pda::clone(pda) };
        if pda.accept == Acceptance::EmptyStack {
            new.accept = Acceptance::Both;
        }
        if pda.initial_stack.is_empty() && !needs_new_final {
            return Ok(Arc::new(new));
        }
        let mut moves = self.ledger(&pda.moves);
        if !pda.initial_stack.is_empty() {
            new.start = new.states.fresh("s");
            moves.add(Move::new(new.start, [], [], pda.start, std::mem::take(&mut new.initial_stack)))?;
            moves.step(Why::PushInitialStack(new.start));
        }
        if needs_new_final {
            let end = new.states.fresh("f");
            new.finals = [end].into();
            for state in accepting {
                moves.add(Move::new(state, [], [], end, []))?;
                moves.step(Why::GatherFinal { state, end });
            }
            if must_drain {
                moves.extend(pda.stack_symbols.ids().map(|top| Move::new(end, [], [top], end, [])))?;
                moves.step(Why::Drain(end));
            }
        }
        Ok(self.finish_pda(StageKind::OneFinalState, pda, moves, new))
    }

    /// Afterwards each move either pushes one symbol or pops one.
    fn push_or_pop(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Pda>> {
        let is_single = |step: &Move| step.pop.len() + step.push.len() == 1;
        if pda.moves.iter().all(is_single) {
            return Ok(pda.clone());
        }
        let mut new = Pda::clone(pda);
        let mut moves = self.ledger(&pda.moves);
        let mut helpers = HelperStates::default();
        let mut any_dummy = None;
        for (id, step) in pda.numbered_moves().filter(|(_, step)| !is_single(step)) {
            let leaves_stack_alone = step.pop.is_empty() && step.push.is_empty();
            let dummy = leaves_stack_alone.then(|| *any_dummy.get_or_insert_with(|| new.stack_symbols.fresh("X")));
            let changes: Vec<StackChange> = match dummy {
                Some(dummy) => vec![StackChange::Push(dummy), StackChange::Pop(dummy)],
                None => {
                    let pops = step.pop.iter().copied().map(StackChange::Pop);
                    pops.chain(step.push.iter().rev().copied().map(StackChange::Push)).collect()
                }
            };
            moves.remove(step);
            let mut from = step.from;
            let mut read = step.read.clone();
            for (index, change) in changes.iter().enumerate() {
                let to = if index + 1 == changes.len() { step.to } else { helpers.next(&mut new.states) };
                let read = std::mem::take(&mut read);
                moves.add(match *change {
                    StackChange::Pop(top) => Move::new(from, read, [top], to, []),
                    StackChange::Push(top) => Move::new(from, read, [], to, [top]),
                })?;
                from = to;
            }
            moves.step_on(id, Why::OneSymbolEach { dummy });
        }
        Ok(self.finish_pda(StageKind::PushOrPop, pda, moves, new))
    }

    fn rules_of_pairs(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Grammar>> {
        let states = pda.states.ids();
        self.budget.allow(Limit::Rules, pda.states.len().saturating_pow(3))?;
        let mut draft = self.draft(&Grammar { terminals: pda.input.clone(), ..Grammar::default() });
        let mut vars: Vec<Vec<VarId>> = Vec::new();
        for from in pda.states.iter() {
            let name = |to: &Name| format!("A_{{{},{}}}", subscript(from), subscript(to));
            vars.push(pda.states.iter().map(|to| draft.fresh(&name(to))).collect());
        }
        let pair = |from: StateId, to: StateId| vars[from.index()][to.index()];
        draft.skeleton.start = pair(pda.start, pda.finals.first().copied().unwrap_or(pda.start));
        draft.step(Why::StartPair);

        let mut popping = vec![Vec::<&Move>::new(); pda.stack_symbols.len()];
        for step in &pda.moves {
            if let [top] = step.pop[..] {
                popping[top.index()].push(step);
            }
        }
        for (id, first) in pda.numbered_moves() {
            let [top] = first.push[..] else { continue };
            for last in &popping[top.index()] {
                let [before, after] = [first, last].map(|step| step.read.iter().copied().map(Symbol::Term));
                let body: Vec<Symbol> = before.chain([Symbol::Var(pair(first.to, last.from))]).chain(after).collect();
                draft.add(pair(first.from, last.to), body)?;
            }
            draft.ledger.step_on(id, Why::MatchingMoves { count: popping[top.index()].len() });
        }
        for state in states.clone() {
            draft.add(pair(state, state), [])?;
        }
        draft.step(Why::EmptyPairs);
        for from in states.clone() {
            for to in states.clone() {
                for middle in states.clone() {
                    draft.add(pair(from, to), [pair(from, middle), pair(middle, to)].map(Symbol::Var))?;
                }
            }
            draft.step(Why::SplitPairs(from));
        }
        self.count_useless(&mut draft, MadeVars::Pairs);
        Ok(self.finish_grammar(Construction::GrammarPairs, pda, draft))
    }
}

#[derive(Clone, Copy)]
enum StackChange {
    Push(StackId),
    Pop(StackId),
}

/// Whether the PDA is built as the book's are, so that its stack needs no draining: only its first move pushes a marker,
/// and it is in a final state only before that move, or right after popping the marker with nothing left to do.
fn accepts_only_with_empty_stack(pda: &Pda) -> bool {
    let first_move = pda.moves.iter().find(|step| step.from == pda.start);
    let Some(marker) = first_move.and_then(|step| step.push.last()) else { return false };
    let fits = |step: &Move| {
        let markers_pushed = step.push.iter().filter(|&symbol| symbol == marker).count();
        let starts_well = if step.from == pda.start {
            markers_pushed == 1 && step.push.last() == Some(marker)
        } else {
            markers_pushed == 0 && !pda.finals.contains(&step.from)
        };
        let ends_well = !pda.finals.contains(&step.to) || step.pop.last() == Some(marker) && step.push.is_empty();
        starts_well && ends_well && step.to != pda.start
    };
    pda.initial_stack.is_empty() && pda.moves.iter().all(fits)
}

/// A subscript has no lowered digits of its own.
fn subscript(state: &str) -> String {
    naming::part(state).chars().map(|c| if c.is_numeric() { naming::typeable(c) } else { c }).collect()
}
