//! The nullable, generating and reachable nonterminals, round by round and in linear time.

use super::{Grammar, Rule, Symbol};
use crate::engine::symbols::{Id, RuleId, VarId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SetKind {
    Nullable,
    Generating,
    Reachable,
}

/// A nonterminal joins a set. Its rule relies only on earlier rounds; the start symbol is reachable without one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub(crate) var: VarId,
    pub(crate) round: usize,
    pub(crate) because: Option<RuleId>,
}

#[derive(Clone, Debug)]
pub(crate) struct VarSet {
    /// In the order in which they joined.
    pub(crate) members: Vec<Member>,
    contains: Vec<bool>,
}

impl VarSet {
    fn new(grammar: &Grammar) -> Self {
        Self { members: Vec::new(), contains: vec![false; grammar.vars.len()] }
    }

    fn insert(&mut self, var: VarId, round: usize, because: Option<RuleId>) {
        if !self.contains[var.index()] {
            self.contains[var.index()] = true;
            self.members.push(Member { var, round, because });
        }
    }

    pub(crate) fn contains(&self, var: VarId) -> bool {
        self.contains.get(var.index()) == Some(&true)
    }

    pub(crate) fn has(&self, symbol: Symbol) -> bool {
        symbol.var().is_some_and(|var| self.contains(var))
    }

    /// Whether every nonterminal on the rule's right side is in the set.
    pub(crate) fn covers(&self, rule: &Rule) -> bool {
        rule.vars().all(|var| self.contains(var))
    }
}

pub(crate) fn nullable(grammar: &Grammar) -> VarSet {
    upwards(grammar, |rule| rule.body.iter().all(|symbol| symbol.var().is_some()))
}

pub(crate) fn generating(grammar: &Grammar) -> VarSet {
    upwards(grammar, |_| true)
}

/// The least set that has the head of an eligible rule whenever it has all nonterminals of that rule's body.
fn upwards(grammar: &Grammar, eligible: impl Fn(&Rule) -> bool) -> VarSet {
    let mut set = VarSet::new(grammar);
    // For each rule, how many nonterminals of its body have yet to be taken from the queue of members.
    let mut missing = vec![0_usize; grammar.rules.len()];
    let mut used_in = vec![Vec::new(); grammar.vars.len()];
    for (id, rule) in grammar.numbered_rules().filter(|(_, rule)| eligible(rule)) {
        for var in rule.vars() {
            missing[id.index()] += 1;
            used_in[var.index()].push(id);
        }
        if missing[id.index()] == 0 {
            set.insert(rule.head, 1, Some(id));
        }
    }
    let mut next = 0;
    while let Some(&Member { var, round, .. }) = set.members.get(next) {
        next += 1;
        for &id in &used_in[var.index()] {
            missing[id.index()] -= 1;
            if missing[id.index()] == 0 {
                set.insert(grammar.rule(id).head, round + 1, Some(id));
            }
        }
    }
    set
}

/// What the start symbol reaches through the rules that `usable` lets pass.
pub(crate) fn reachable(grammar: &Grammar, usable: impl Fn(&Rule) -> bool) -> VarSet {
    let mut set = VarSet::new(grammar);
    let by_head = grammar.by_head();
    set.insert(grammar.start, 1, None);
    let mut next = 0;
    while let Some(&Member { var, round, .. }) = set.members.get(next) {
        next += 1;
        for &id in by_head[var.index()].iter().filter(|&&id| usable(grammar.rule(id))) {
            for reached in grammar.rule(id).vars() {
                set.insert(reached, round + 1, Some(id));
            }
        }
    }
    set
}

/// A symbol or rule is useful if the derivation of some word uses it.
#[derive(Clone, Debug)]
pub(crate) struct Usefulness {
    pub(crate) generating: VarSet,
    /// Reachable through rules whose nonterminals all generate.
    pub(crate) reachable: VarSet,
}

impl Usefulness {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let generating = generating(grammar);
        Self { reachable: reachable(grammar, |rule| generating.covers(rule)), generating }
    }

    pub(crate) fn var(&self, var: VarId) -> bool {
        self.generating.contains(var) && self.reachable.contains(var)
    }

    pub(crate) fn rule(&self, rule: &Rule) -> bool {
        self.var(rule.head) && self.generating.covers(rule)
    }
}
