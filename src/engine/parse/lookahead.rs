//! FIRST and FOLLOW, round by round.

use fixedbitset::FixedBitSet;

use super::rounds::{Rounds, Visit};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    grammar::{Grammar, Symbol},
    symbols::{Id, RuleId, TermId, VarId},
};

/// What a parser can see next. ε is never one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Ahead {
    Letter(TermId),
    End,
}

/// The last bit is the end. In a FIRST set, which cannot have the end, it stands for ε.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct AheadSet(FixedBitSet);

impl AheadSet {
    fn bit(&self, ahead: Ahead) -> usize {
        if let Ahead::Letter(letter) = ahead { letter.index() } else { self.0.len() - 1 }
    }

    pub(crate) fn contains(&self, ahead: Ahead) -> bool {
        self.0.contains(self.bit(ahead))
    }

    pub(crate) fn with(mut self, ahead: Ahead) -> Self {
        self.0.insert(self.bit(ahead));
        self
    }

    fn without_end(mut self) -> Self {
        self.0.remove(self.bit(Ahead::End));
        self
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_clear()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Ahead> {
        self.0.ones().map(|bit| if bit + 1 == self.0.len() { Ahead::End } else { Ahead::Letter(TermId::new(bit)) })
    }

    /// Returns whether that adds anything.
    pub(crate) fn absorb(&mut self, other: &Self) -> bool {
        let grows = !other.0.is_subset(&self.0);
        if grows {
            self.0.union_with(&other.0);
        }
        grows
    }
}

/// A set gets new members.
#[derive(Clone, Debug)]
pub(crate) struct Gain {
    pub(crate) var: VarId,
    pub(crate) round: usize,
    pub(crate) new: AheadSet,
    /// The rule, and for FOLLOW the place of `var` in it. The start symbol gets the end without one.
    pub(crate) because: Option<(RuleId, usize)>,
}

#[derive(Debug)]
pub(crate) struct Sets {
    first: Vec<AheadSet>,
    follow: Vec<AheadSet>,
    pub(crate) first_gains: Vec<Gain>,
    pub(crate) follow_gains: Vec<Gain>,
    /// The empty set, of the right size.
    pub(crate) none: AheadSet,
    /// What one operation on a set costs, in the budget's steps.
    pub(super) cost: usize,
    /// The machine words of one set.
    pub(super) words: usize,
}

impl Sets {
    /// Of the rules that `is_used` marks.
    pub(super) fn new(grammar: &Grammar, is_used: &[bool], budget: &Budget) -> Outcome<Self> {
        let (none, words) =
            (AheadSet(FixedBitSet::with_capacity(grammar.terminals.len() + 1)), grammar.terminals.len() / 64 + 1);
        budget.allow(Limit::Chart, (2 * grammar.vars.len() + grammar.rules.len()).saturating_mul(words) / 2)?;
        let empty = vec![none.clone(); grammar.vars.len()];
        let mut sets = Self {
            first: empty.clone(),
            follow: empty,
            first_gains: Vec::new(),
            follow_gains: Vec::new(),
            none,
            cost: 30 + words,
            words,
        };
        let only_end = sets.none.clone().with(Ahead::End);
        let record = |set: &mut AheadSet, gains: &mut Vec<Gain>, mut gain: Gain| {
            gain.new.0.difference_with(&set.0);
            let grows = set.absorb(&gain.new);
            if grows {
                gains.push(gain);
            }
            budget.allow(Limit::Chart, gains.len() * (8 + words / 2)).map(|()| grows)
        };

        let mut rounds = Rounds::new(is_used, grammar.vars.len());
        while let Some(Visit { round, rule: id }) = rounds.next_visit() {
            let rule = grammar.rule(id);
            let seen = 1 + sets.vanishing_prefix(&rule.body);
            budget.spend(sets.cost * seen)?;
            for var in rule.body.iter().take(seen).filter_map(|symbol| symbol.var()) {
                rounds.reads(var);
            }
            let gain =
                Gain { var: rule.head, round, new: sets.first_before(&rule.body, &only_end), because: Some((id, 0)) };
            if record(&mut sets.first[rule.head.index()], &mut sets.first_gains, gain)? {
                rounds.has_grown(rule.head);
            }
        }

        let gain = Gain { var: grammar.start, round: 0, new: only_end, because: None };
        record(&mut sets.follow[grammar.start.index()], &mut sets.follow_gains, gain)?;
        let mut rounds = Rounds::new(is_used, grammar.vars.len());
        while let Some(Visit { round, rule: id }) = rounds.next_visit() {
            let rule = grammar.rule(id);
            let mut after = sets.follow(rule.head).clone();
            rounds.reads(rule.head);
            for (at, &symbol) in rule.body.iter().enumerate().rev() {
                budget.spend(3 * sets.cost)?;
                if let Symbol::Var(var) = symbol {
                    let gain = Gain { var, round, new: after.clone(), because: Some((id, at)) };
                    if record(&mut sets.follow[var.index()], &mut sets.follow_gains, gain)? {
                        rounds.has_grown(var);
                    }
                }
                after = sets.first_before(&[symbol], &after);
            }
        }
        Ok(sets)
    }

    /// How many of the first symbols can vanish, which is how far [`Self::first_before`] has to look.
    pub(super) fn vanishing_prefix(&self, symbols: &[Symbol]) -> usize {
        symbols.iter().take_while(|&&symbol| self.vanishes(&[symbol])).count()
    }

    /// With [`Ahead::End`] for ε.
    pub(crate) fn first(&self, var: VarId) -> &AheadSet {
        &self.first[var.index()]
    }

    pub(crate) fn follow(&self, var: VarId) -> &AheadSet {
        &self.follow[var.index()]
    }

    pub(crate) fn vanishes(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|symbol| symbol.var().is_some_and(|var| self.first(var).contains(Ahead::End)))
    }

    /// What can come first if `symbols` are followed by something of `after`.
    pub(crate) fn first_before(&self, symbols: &[Symbol], after: &AheadSet) -> AheadSet {
        let mut set = self.none.clone();
        for &symbol in symbols {
            match symbol {
                Symbol::Term(letter) => set = set.with(Ahead::Letter(letter)),
                Symbol::Var(var) => _ = set.absorb(self.first(var)),
            }
            if !self.vanishes(&[symbol]) {
                return set.without_end();
            }
        }
        set = set.without_end();
        set.absorb(after);
        set
    }
}
