//! The complement of a finite automaton or a deterministic PDA.
//!
//! For a PDA, this is the textbook proof that the deterministic context-free languages are closed under complement, as
//! in Hopcroft and Ullman.
//!
//! # Idea
//!
//! Swapping final states is right only for an automaton that reads every word to its end and then stands still. A
//! complete DFA does that. A PDA takes three stages. First it gets single moves on a stack that never runs empty
//! ([`super::single_moves`]). Then missing moves and endless ε-loops ([`super::endless_loops`]) lead to a dead state
//! that reads the rest of the word. At last each state gets copies that remember whether a final state was passed since
//! the last letter, and the complement accepts where all ε-moves are done and none was.
//!
//! # Invariant
//!
//! The PDA is deterministic after each stage, and the first two stages keep its language. After the second, each
//! configuration that can be reached has one ε-move or one move for each letter, and ε-moves always come to an end. So
//! each word has just one run, which reads all of it.
//!
//! # Cost
//!
//! Time and memory are polynomial. The first stage tries each stack symbol for each state and each prefix of what its
//! moves pop. The second adds at most one move for each state, stack symbol and letter, and finds the loops in time
//! linear in what the ε-moves push. The third makes at most three copies of a state and two of a move. `Limit::Moves`
//! and `Limit::Symbols` bound each stage's result, and `Limit::Work` bounds the time.

use std::sync::Arc;

use super::{
    Builder,
    endless_loops::{EndlessLoop, MovesByTop, endless_loops},
    kinds::{Construction, StageKind},
    ledger::Ledger,
    pda_forms::StateAndTop,
    reason::AutomatonReason as Why,
};
use crate::engine::{
    budget::{Impossible, Outcome, Stop},
    model::Model,
    naming,
    pda::{Move, Pda, determinism::competing_moves},
    regular::Fa,
    symbols::{Id, OrderedSet, StateId, TermId},
};

impl Builder<'_> {
    pub(super) fn complement(&mut self, model: &Model) -> Outcome<Model> {
        match model {
            Model::Pda(pda) => Ok(self.complement_pda(pda)?.into()),
            Model::Grammar(_) if !model.is_regular() => Err(Stop::Impossible(Impossible::ComplementGrammar)),
            Model::Grammar(_) | Model::Fa(_) | Model::Regex(_) | Model::Set(_) => {
                Ok(self.complement_regular(model)?.into())
            }
        }
    }

    fn complement_regular(&mut self, model: &Model) -> Outcome<Arc<Fa>> {
        let nfa = self.nfa(model)?;
        let dfa = self.complete_dfa(&nfa)?;
        let mut ledger = self.ledger(&dfa.transitions);
        for state in dfa.states.ids() {
            ledger.step(Why::SwapFinal { state, now_final: !dfa.finals.contains(&state) });
        }
        let finals = dfa.states.ids().filter(|state| !dfa.finals.contains(state)).collect();
        Ok(self.finish_fa(Construction::Complement, &dfa, ledger, Fa { finals, ..Fa::clone(&dfa) }))
    }

    fn complement_pda(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Pda>> {
        if let Some((one, other)) = competing_moves(pda, self.budget)? {
            return Err(Stop::Impossible(Impossible::ComplementNondeterministic(one, other)));
        }
        if !pda.final_stack.is_empty() {
            return Err(Stop::Impossible(Impossible::ComplementFinalStack));
        }
        let single = self.single_moves(pda)?;
        let complete = self.complete_pda(&single)?;
        self.swap_acceptance(&complete)
    }

    /// Afterwards the PDA always has one ε-move or one move for each letter, and ε-moves always come to an end.
    fn complete_pda(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Pda>> {
        let mut new = Pda::clone(pda);
        let mut moves = self.ledger(&pda.moves);
        let old_moves = MovesByTop::new(pda);
        let dead = new.states.fresh("dead");
        for top in pda.stack_symbols.ids() {
            moves.extend(pda.input.ids().map(|letter| Move::new(dead, [letter], [top], dead, [top])))?;
        }
        moves.step(Why::DeadState(dead));
        cut_endless_loops(pda, &old_moves, dead, &mut new, &mut moves)?;
        add_missing_moves(pda, &old_moves, dead, &mut moves)?;
        Ok(self.finish_pda(StageKind::Complete, pda, moves, new))
    }

    /// Builds the copies of the states that can be reached, breadth first. Only the copies `[q,end]` are final.
    fn swap_acceptance(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Pda>> {
        let mut new =
            Pda { states: Default::default(), start: StateId::default(), finals: [].into(), ..Pda::clone(pda) };
        let mut moves = self.ledger::<Move>(&[]);
        let old_moves = MovesByTop::new(pda);
        let start = StateCopy { state: pda.start, kind: CopyKind::Running { passed: pda.finals.contains(&pda.start) } };
        // The index of a copy is its id in the new PDA. Those past the end of `new.states` are still to be built.
        let mut copies = OrderedSet::from_iter([start]);
        while let Some(&copy) = copies.get_index(new.states.len()) {
            let name = pda.states.name(copy.state).clone();
            let from = new.states.fresh(&naming::tuple([&*name, copy.kind.label()]));
            add_moves_of_copy(pda, &old_moves, from, &mut copies, &mut moves)?;
            match copy.kind {
                CopyKind::Running { passed } => moves.step(Why::Remember { copy: from, state: name, passed }),
                CopyKind::End => {
                    new.finals.insert(from);
                    moves.step(Why::SwapFinal { state: from, now_final: true });
                }
            }
        }
        Ok(self.finish_pda(Construction::Complement, pda, moves, new))
    }
}

/// Replaces the first move of each endless loop by one to `dead`, by way of a final state if the loop passes one.
fn cut_endless_loops(
    pda: &Pda,
    old_moves: &MovesByTop<'_>,
    dead: StateId,
    new: &mut Pda,
    moves: &mut Ledger<'_, Move>,
) -> Outcome<()> {
    let mut last_final = None;
    for EndlessLoop { start, accepts } in endless_loops(pda, old_moves, moves.budget)? {
        let StateAndTop { state, top } = start;
        let mut to = dead;
        if accepts {
            to = *last_final.get_or_insert_with(|| new.states.fresh("last"));
            new.finals.insert(to);
            moves.add(Move::new(to, [], [top], dead, [top]))?;
        }
        moves.remove(old_moves.get(start)[0]);
        moves.add(Move::new(state, [], [top], to, [top]))?;
        moves.step(Why::EndlessLoop { state, top, accepts });
    }
    Ok(())
}

/// Wherever there is no ε-move, adds a move to `dead` for each letter that no move reads.
fn add_missing_moves(
    pda: &Pda,
    old_moves: &MovesByTop<'_>,
    dead: StateId,
    moves: &mut Ledger<'_, Move>,
) -> Outcome<()> {
    for state in pda.states.ids() {
        for top in pda.stack_symbols.ids() {
            moves.budget.spend(1 + pda.input.len())?;
            let present = old_moves.get(StateAndTop { state, top });
            if present.len() < pda.input.len() && waits_for_letter(present) {
                let read: OrderedSet<TermId> = present.iter().map(|step| step.read[0]).collect();
                let missing = pda.input.ids().filter(|letter| !read.contains(letter));
                moves.extend(missing.map(|letter| Move::new(state, [letter], [top], dead, [top])))?;
                moves.step(Why::MissingMoves(state, top));
            }
        }
    }
    Ok(())
}

/// Whether the moves that apply to some state and top symbol include no ε-move.
fn waits_for_letter(present: &[&Move]) -> bool {
    present.iter().all(|step| !step.read.is_empty())
}

/// A state of the complement.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct StateCopy {
    state: StateId,
    kind: CopyKind,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum CopyKind {
    /// `passed` says whether a final state was passed since the last letter.
    Running { passed: bool },
    /// All ε-moves are done, and none has passed a final state.
    End,
}

impl CopyKind {
    fn label(self) -> &'static str {
        match self {
            Self::Running { passed: true } => "yes",
            Self::Running { passed: false } => "no",
            Self::End => "end",
        }
    }
}

/// Adds the moves that leave the copy whose id is `from`, and extends `copies` by their targets.
fn add_moves_of_copy(
    pda: &Pda,
    old_moves: &MovesByTop<'_>,
    from: StateId,
    copies: &mut OrderedSet<StateCopy>,
    moves: &mut Ledger<'_, Move>,
) -> Outcome<()> {
    let StateCopy { state, kind } = copies[from.index()];
    let has_passed = kind == CopyKind::Running { passed: true };
    let mut id_for = |copy: StateCopy| {
        let (index, _) = copies.insert_full(copy);
        StateId::new(index)
    };
    for top in pda.stack_symbols.ids() {
        let present = old_moves.get(StateAndTop { state, top });
        let reads = waits_for_letter(present);
        match kind {
            // A copy `[q,no]` that is about to read passes through the final state `[q,end]` first.
            CopyKind::Running { passed: false } if reads => {
                let to = id_for(StateCopy { state, kind: CopyKind::End });
                moves.add(Move::new(from, [], [top], to, [top]))?;
            }
            // `[q,end]` is never entered with a top symbol that has an ε-move.
            CopyKind::End if !reads => {}
            CopyKind::Running { .. } | CopyKind::End => {
                for &step in present {
                    // Reading a letter forgets the final states before it.
                    let passed = pda.finals.contains(&step.to) || (has_passed && !reads);
                    let to = id_for(StateCopy { state: step.to, kind: CopyKind::Running { passed } });
                    moves.add(Move { from, to, ..step.clone() })?;
                }
            }
        }
    }
    Ok(())
}
