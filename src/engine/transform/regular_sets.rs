//! Greibach normal form through the regular sets R(A,a) = { β | A derives aβ by leftmost steps }.
//!
//! In Chomsky normal form, such a derivation goes down the left edge of the tree, and β lists the right children on
//! the way back up. So R(A,a) has a right-linear grammar whose nonterminals `[A-X]` mean "X is done, on the way up to
//! A". The result is polynomial in size and has at most two nonterminals a rule.
//!
//! The method is a form of the left-corner transform: the nonterminals on that left edge are the *left corners* of A.
//! The result is also called quadratic Greibach normal form.

use std::{collections::VecDeque, sync::Arc};

use indexmap::IndexMap;

use super::{
    Builder,
    draft::Draft,
    kinds::{Construction, StageKind},
    reason::GrammarReason,
};
use crate::engine::{
    budget::{Budget, Outcome},
    grammar::{Form, Grammar, Rule, Symbol, sets::SetKind},
    naming,
    symbols::{Id, OrderedSet, TermId, VarId},
};

impl Builder<'_> {
    /// `construction` is the kind under which the main stage is recorded.
    pub(super) fn gnf_by_regular_sets(
        &mut self,
        grammar: &Arc<Grammar>,
        construction: Construction,
    ) -> Outcome<Arc<Grammar>> {
        if self.has_form(grammar, Form::Greibach2) {
            return Ok(grammar.clone());
        }
        let cnf = self.cnf(grammar)?;

        let mut draft = self.draft(&cnf);
        let sets = RegularSets::add_all(&cnf, &mut draft)?;
        let with_sets = self.finish_grammar(StageKind::RegularSets, &cnf, draft);

        let mut draft = self.draft(&with_sets);
        let is_new = |rule: &&Rule| rule.head.index() >= cnf.vars.len();
        for rule in with_sets.rules.iter().filter(is_new) {
            sets.expand_first(rule, &mut draft)?;
        }
        sets.replace_old_rules(&cnf, &mut draft)?;
        let expanded = self.finish_grammar(construction, &with_sets, draft);

        let without_epsilon = self.remove_epsilon(&expanded)?;
        self.remove_useless(&without_epsilon)
    }
}

/// For some nonterminal A, `set` is the start symbol of the grammar for R(A, `letter`).
#[derive(Clone, Copy)]
struct RegularSetStart {
    letter: TermId,
    set: VarId,
}

/// The regular sets that a draft has grammars for.
struct RegularSets {
    /// For each nonterminal A of the Chomsky normal form, its sets R(A,a); `None` if they are not needed.
    by_var: Vec<Option<Vec<RegularSetStart>>>,
}

impl RegularSets {
    /// Adds the grammars of all needed sets to a draft of `cnf`.
    fn add_all(cnf: &Grammar, draft: &mut Draft<'_>) -> Outcome<Self> {
        let mut by_var: Vec<Option<Vec<RegularSetStart>>> = vec![None; cnf.vars.len()];
        let rules: Vec<Vec<Rule>> = cnf.vars.ids().map(|var| draft.rules_of(var)).collect();
        // Only the start symbol and right children are ever replaced by their regular sets.
        let mut needed = VecDeque::from([cnf.start]);
        while let Some(var) = needed.pop_front() {
            if by_var[var.index()].is_none() {
                let edges = LeftEdges::descend(var, &rules, &mut needed, draft.ledger.budget)?;
                by_var[var.index()] = Some(add_regular_sets(var, &edges, draft)?);
            }
        }
        Ok(Self { by_var })
    }

    fn starts(&self, var: VarId) -> &[RegularSetStart] {
        self.by_var[var.index()].as_deref().unwrap_or_default()
    }

    /// Adds `head → a R(var,a) rest` for each first letter a of `var`.
    fn add_expansions(&self, head: VarId, var: VarId, rest: &[Symbol], draft: &mut Draft<'_>) -> Outcome<()> {
        for start in self.starts(var) {
            let front = [Symbol::Term(start.letter), Symbol::Var(start.set)];
            draft.add(head, [&front[..], rest].concat())?;
        }
        Ok(())
    }

    /// Replaces a rule that starts with a nonterminal by rules that start with the first letters of that nonterminal.
    fn expand_first(&self, rule: &Rule, draft: &mut Draft<'_>) -> Outcome<()> {
        let Some(var) = rule.first_var() else { return Ok(()) };
        draft.remove(rule);
        self.add_expansions(rule.head, var, &rule.body[1..], draft)?;
        let reason = if self.starts(var).is_empty() {
            GrammarReason::Useless(SetKind::Generating, var)
        } else {
            GrammarReason::ExpandByRegularSets
        };
        draft.step_on(rule, reason);
        Ok(())
    }

    /// Removes the rules of `cnf` except `S → ε`, and lets the start symbol derive its letters and regular sets.
    fn replace_old_rules(&self, cnf: &Grammar, draft: &mut Draft<'_>) -> Outcome<()> {
        for rule in cnf.rules.iter().filter(|rule| !rule.body.is_empty()) {
            draft.remove(rule);
        }
        self.add_expansions(cnf.start, cnf.start, &[], draft)?;
        let has_letters = !self.starts(cnf.start).is_empty();
        draft.step(GrammarReason::DropOldRules { start: cnf.start, has_letters });
        Ok(())
    }
}

/// The index in [`LeftEdges::corners`] of the nonterminal at the top.
const ROOT_CORNER: usize = 0;

/// All ways down the left edge of a tree of one nonterminal. Corners are referred to by their index in `corners`.
struct LeftEdges {
    /// The nonterminal and its left corners.
    corners: OrderedSet<VarId>,
    /// For each corner, the rules that have it as their left child.
    above: Vec<Vec<RuleAbove>>,
    /// For each letter a, the corners that have the rule `corner → a`.
    bottoms: IndexMap<TermId, Vec<usize>>,
}

/// The rule `parent → corner right`, as the corner sees it.
#[derive(Clone, Copy)]
struct RuleAbove {
    parent: usize,
    right: VarId,
}

impl LeftEdges {
    /// Goes down from `var`, and queues the right children on the way as `needed`. `rules` is indexed by head.
    fn descend(var: VarId, rules: &[Vec<Rule>], needed: &mut VecDeque<VarId>, budget: &Budget) -> Outcome<Self> {
        let mut corners = OrderedSet::from_iter([var]);
        let mut above = vec![Vec::<RuleAbove>::new()];
        let mut bottoms = IndexMap::<TermId, Vec<usize>>::new();
        let mut next = ROOT_CORNER;
        while let Some(&corner) = corners.get_index(next) {
            budget.spend(rules[corner.index()].len())?;
            for rule in &rules[corner.index()] {
                match *rule.body {
                    [Symbol::Term(letter)] => bottoms.entry(letter).or_default().push(next),
                    [Symbol::Var(left), Symbol::Var(right)] => {
                        let (index, _) = corners.insert_full(left);
                        above.resize(corners.len(), Vec::new());
                        above[index].push(RuleAbove { parent: next, right });
                        needed.push_back(right);
                    }
                    _ => {}
                }
            }
            next += 1;
        }
        Ok(Self { corners, above, bottoms })
    }
}

/// Adds the grammars for all R(`var`, a), where `edges` are the left edges of `var`.
fn add_regular_sets(var: VarId, edges: &LeftEdges, draft: &mut Draft<'_>) -> Outcome<Vec<RegularSetStart>> {
    let mut climber = Climber {
        edges,
        root_name: naming::part(draft.skeleton.vars.name(var)),
        rests: vec![None; edges.corners.len()],
        unwritten: VecDeque::new(),
    };
    let mut starts = Vec::new();
    for (&letter, bottoms) in &edges.bottoms {
        let wish = naming::tuple([climber.root_name.as_str(), draft.skeleton.terminals.name(letter)]);
        let set = draft.fresh(&wish);
        for &corner in bottoms {
            climber.climb(set, corner, draft)?;
        }
        draft.step(GrammarReason::RegularSet { set, var, letter });
        starts.push(RegularSetStart { letter, set });
    }
    while let Some(UnwrittenRest { rest, corner }) = climber.unwritten.pop_front() {
        climber.climb(rest, corner, draft)?;
        draft.step(GrammarReason::LeftCorner { rest, var, corner: edges.corners[corner] });
    }
    Ok(starts)
}

/// Writes the right-linear rules that lead up the left edges of one nonterminal A.
struct Climber<'a> {
    edges: &'a LeftEdges,
    /// The name of A, as a part of new names.
    root_name: String,
    /// For each corner X, the nonterminal `[A-X]`, once some rule uses it.
    rests: Vec<Option<VarId>>,
    unwritten: VecDeque<UnwrittenRest>,
}

/// The nonterminal `[A-X]` of a corner X, while it has no rules yet.
struct UnwrittenRest {
    rest: VarId,
    corner: usize,
}

impl Climber<'_> {
    /// Gives `head` a rule for each way to go up from `corner`, and an ε-rule if that is the top.
    fn climb(&mut self, head: VarId, corner: usize, draft: &mut Draft<'_>) -> Outcome<()> {
        let edges = self.edges;
        for rule in &edges.above[corner] {
            let rest = self.rest_after(rule.parent, draft);
            draft.add(head, [Symbol::Var(rule.right), Symbol::Var(rest)])?;
        }
        if corner == ROOT_CORNER {
            draft.add(head, [])?;
        }
        Ok(())
    }

    /// The nonterminal `[A-X]` of a corner X. The first call makes it, and queues it to get its rules.
    fn rest_after(&mut self, corner: usize, draft: &mut Draft<'_>) -> VarId {
        if let Some(rest) = self.rests[corner] {
            return rest;
        }
        let corner_name = naming::part(draft.skeleton.vars.name(self.edges.corners[corner]));
        let rest = draft.fresh(&format!("[{}-{corner_name}]", self.root_name));
        self.rests[corner] = Some(rest);
        self.unwritten.push_back(UnwrittenRest { rest, corner });
        rest
    }
}
