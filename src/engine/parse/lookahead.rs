//! FIRST and FOLLOW, round by round.

use fixedbitset::FixedBitSet;

use super::rounds::{Rounds, Visit};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    grammar::{Grammar, RulePosition, Symbol},
    symbols::{Id, TermId, VarId},
};

/// A lookahead, which is what a parser can see next: a letter or the end of the input, but never ε.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Ahead {
    Letter(TermId),
    End,
}

/// A set of lookaheads, with a bit for each terminal and a last bit for the end. A FIRST set cannot have the end, so
/// there the last bit stands for ε.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct AheadSet(FixedBitSet);

impl AheadSet {
    fn bit(&self, ahead: Ahead) -> usize {
        match ahead {
            Ahead::Letter(letter) => letter.index(),
            Ahead::End => self.0.len() - 1,
        }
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

    fn remove_all(&mut self, other: &Self) {
        self.0.difference_with(&other.0);
    }

    /// The members that `other` has too.
    pub(super) fn shared_with(&self, other: &Self) -> Self {
        let mut shared = self.clone();
        shared.0.intersect_with(&other.0);
        shared
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_clear()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Ahead> {
        self.0.ones().map(|bit| if bit + 1 == self.0.len() { Ahead::End } else { Ahead::Letter(TermId::new(bit)) })
    }

    /// Adds the members of `other`, and returns whether any of them was new.
    pub(crate) fn absorb(&mut self, other: &Self) -> bool {
        let grows = !other.0.is_subset(&self.0);
        if grows {
            self.0.union_with(&other.0);
        }
        grows
    }
}

/// One step of the computation, in which the FIRST or FOLLOW set of `var` gets new members.
#[derive(Clone, Debug)]
pub(crate) struct Gain {
    pub(crate) var: VarId,
    pub(crate) round: usize,
    pub(crate) new: AheadSet,
    /// The rule that gives the new members. For FOLLOW the position is that of `var`, and for FIRST it is 0. The start
    /// symbol gets the end without a rule.
    pub(crate) because: Option<RulePosition>,
}

#[derive(Clone, Copy)]
enum SetFamily {
    First,
    Follow,
}

/// The FIRST and FOLLOW sets of all nonterminals, and the steps by which they came about.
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
    /// How many machine words one set takes.
    pub(super) words: usize,
}

impl Sets {
    /// Computes the sets from the rules that `is_used` marks.
    pub(super) fn new(grammar: &Grammar, is_used: &[bool], budget: &Budget) -> Outcome<Self> {
        let none = AheadSet(FixedBitSet::with_capacity(grammar.terminals.len() + 1));
        let words = grammar.terminals.len() / 64 + 1;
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
        let only_end = sets.only_end();
        sets.grow_first(grammar, is_used, &only_end, budget)?;
        let end_follows_start = Gain { var: grammar.start, round: 0, new: only_end, because: None };
        sets.record(SetFamily::Follow, end_follows_start, budget)?;
        sets.grow_follow(grammar, is_used, budget)?;
        Ok(sets)
    }

    /// Each rule gives its head what its body can start with, and ε if the body can vanish.
    fn grow_first(
        &mut self,
        grammar: &Grammar,
        is_used: &[bool],
        only_epsilon: &AheadSet,
        budget: &Budget,
    ) -> Outcome<()> {
        let mut rounds = Rounds::new(is_used, grammar.vars.len());
        while let Some(Visit { round, rule: id }) = rounds.next_visit() {
            let rule = grammar.rule(id);
            let seen = 1 + self.vanishing_prefix(&rule.body);
            budget.spend(self.cost * seen)?;
            for var in rule.body.iter().take(seen).filter_map(|symbol| symbol.var()) {
                rounds.reads(var);
            }
            let new = self.first_before(&rule.body, only_epsilon);
            let gain = Gain { var: rule.head, round, new, because: Some(RulePosition { rule: id, at: 0 }) };
            if self.record(SetFamily::First, gain, budget)? {
                rounds.has_grown(rule.head);
            }
        }
        Ok(())
    }

    /// Each rule gives each nonterminal in its body what can come after it there. The FIRST sets must be complete.
    fn grow_follow(&mut self, grammar: &Grammar, is_used: &[bool], budget: &Budget) -> Outcome<()> {
        let mut rounds = Rounds::new(is_used, grammar.vars.len());
        while let Some(Visit { round, rule: id }) = rounds.next_visit() {
            let rule = grammar.rule(id);
            let mut after = self.follow(rule.head).clone();
            rounds.reads(rule.head);
            for (at, &symbol) in rule.body.iter().enumerate().rev() {
                budget.spend(3 * self.cost)?;
                if let Symbol::Var(var) = symbol {
                    let gain = Gain { var, round, new: after.clone(), because: Some(RulePosition { rule: id, at }) };
                    if self.record(SetFamily::Follow, gain, budget)? {
                        rounds.has_grown(var);
                    }
                }
                after = self.first_before(&[symbol], &after);
            }
        }
        Ok(())
    }

    /// Adds a gain to its set, and keeps it as a step with just the members that were new. Returns whether any were.
    fn record(&mut self, family: SetFamily, mut gain: Gain, budget: &Budget) -> Outcome<bool> {
        let (set, gains) = match family {
            SetFamily::First => (&mut self.first[gain.var.index()], &mut self.first_gains),
            SetFamily::Follow => (&mut self.follow[gain.var.index()], &mut self.follow_gains),
        };
        gain.new.remove_all(set);
        let grows = set.absorb(&gain.new);
        if grows {
            gains.push(gain);
        }
        budget.allow(Limit::Chart, gains.len() * (8 + self.words / 2))?;
        Ok(grows)
    }

    pub(super) fn only_end(&self) -> AheadSet {
        self.none.clone().with(Ahead::End)
    }

    /// How many of the first symbols can vanish, which is how far [`Self::first_before`] has to look.
    pub(super) fn vanishing_prefix(&self, symbols: &[Symbol]) -> usize {
        symbols.iter().take_while(|&&symbol| self.vanishes(&[symbol])).count()
    }

    /// In a FIRST set, [`Ahead::End`] stands for ε.
    pub(crate) fn first(&self, var: VarId) -> &AheadSet {
        &self.first[var.index()]
    }

    pub(crate) fn follow(&self, var: VarId) -> &AheadSet {
        &self.follow[var.index()]
    }

    /// Whether the symbols derive ε.
    pub(crate) fn vanishes(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|symbol| symbol.var().is_some_and(|var| self.first(var).contains(Ahead::End)))
    }

    /// What can come first if `symbols` are followed by something of `after`.
    pub(crate) fn first_before(&self, symbols: &[Symbol], after: &AheadSet) -> AheadSet {
        let mut set = self.none.clone();
        for &symbol in symbols {
            match symbol {
                Symbol::Term(letter) => set = set.with(Ahead::Letter(letter)),
                Symbol::Var(var) => {
                    set.absorb(self.first(var));
                }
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
