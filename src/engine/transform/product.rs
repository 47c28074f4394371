//! The product of an automaton with a finite one, which runs beside it on the same word. Its states are the pairs of
//! their states that can be reached. The course says whether the finite automaton is made a minimal DFA first.

use std::sync::Arc;

use super::{
    Builder,
    kinds::Construction,
    ledger::{Ledger, LedgerItem},
    reason::AutomatonReason as Why,
    regular_side::InputFollower,
};
use crate::engine::{
    budget::Outcome,
    course::ProductWith,
    model::Model,
    naming,
    pda::{Acceptance, Move, Pda},
    regular::{Fa, Transition},
    symbols::{Id, OrderedSet, StateId},
};

/// A state of the product.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ProductPair {
    own: StateId,
    regular: StateId,
}

impl<'a> Builder<'a> {
    pub(super) fn product_pda(&mut self, pda: &Arc<Pda>, regular: &Model) -> Outcome<Arc<Pda>> {
        let mut pda = self.empty_final_stack(pda)?;
        if pda.accept == Acceptance::EmptyStack {
            pda = self.final_state(&pda)?;
        }
        let follower = self.follower(regular)?;
        let (skeleton, moves) = self.product(&pda, &follower, |step| step)?;
        Ok(self.finish_pda(Construction::Intersect, &pda, moves, skeleton))
    }

    /// A finite automaton is treated as a PDA that never touches its stack.
    pub(super) fn product_fa(&mut self, fa: &Arc<Fa>, regular: &Model) -> Outcome<Arc<Fa>> {
        let follower = self.follower(regular)?;
        let as_transition = |Move { from, read, to, .. }| Transition { from, read, to };
        let (Pda { states, start, finals, .. }, ledger) = self.product(&fa.to_pda(), &follower, as_transition)?;
        let skeleton = Fa { states, alphabet: fa.alphabet.clone(), start, finals, ..Fa::default() };
        Ok(self.finish_fa(Construction::Intersect, fa, ledger, skeleton))
    }

    fn follower(&mut self, regular: &Model) -> Outcome<InputFollower> {
        match self.course.variants.product {
            ProductWith::MinimalDfa => {
                let side = self.regular_side(regular)?;
                self.show_regular_side(&side)?;
                Ok(side.follower())
            }
            ProductWith::Nfa => {
                let nfa = self.nfa(regular)?;
                let nfa = self.spell_out(&nfa)?;
                let names = nfa.states.iter().cloned().collect();
                Ok(InputFollower::new(nfa, names))
            }
        }
    }

    /// Builds the pairs of states that can be reached, for a PDA that accepts in final states. Returns the skeleton and
    /// the ledger, into which each new move goes through `into_item`. The follower ignores an end marker.
    fn product<T: LedgerItem>(
        &self,
        pda: &Pda,
        follower: &InputFollower,
        into_item: impl Fn(Move) -> T,
    ) -> Outcome<(Pda, Ledger<'a, T>)> {
        let mut new = Pda { states: Default::default(), start: StateId::default(), finals: [].into(), ..pda.clone() };
        let mut ledger = self.ledger::<T>(&[]);
        let leaving = pda.leaving();
        // The index of a pair is its id in the product. Those past the end of `new.states` are still to be built.
        let mut pairs = OrderedSet::from_iter([ProductPair { own: pda.start, regular: follower.fa.start }]);
        while let Some(&pair) = pairs.get_index(new.states.len()) {
            let left = pda.states.name(pair.own).clone();
            let right = follower.names[pair.regular.index()].clone();
            let state = new.states.fresh(&naming::tuple([&*left, &*right]));
            if pda.finals.contains(&pair.own) && follower.fa.finals.contains(&pair.regular) {
                new.finals.insert(state);
            }
            let mut id_of =
                |own: StateId, regular: StateId| StateId::new(pairs.insert_full(ProductPair { own, regular }).0);
            for step in leaving[pair.own.index()].iter().map(|&id| pda.get(id)) {
                self.budget.spend(1)?;
                let letters = step.read.iter().filter(|&&letter| Some(letter) != pda.end_marker);
                for end in follower.after(pair.regular, letters.map(|&letter| pda.input.name(letter)), self.budget)? {
                    ledger.add(into_item(Move { from: state, to: id_of(step.to, end), ..step.clone() }))?;
                }
            }
            for &end in follower.targets(pair.regular, None) {
                ledger.add(into_item(Move::new(state, [], [], id_of(pair.own, end), [])))?;
            }
            ledger.step(Why::ProductState { with: self.course.variants.product, state, left, right });
        }
        Ok((new, ledger))
    }
}
