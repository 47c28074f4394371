//! Greibach normal form through the regular sets R(A,a) = { β | A derives aβ by leftmost steps }.
//!
//! In Chomsky normal form, such a derivation goes down the left edge of the tree, and β lists the right children on
//! the way back up. So R(A,a) has a right-linear grammar whose nonterminals `[A-X]` mean "X is done, on the way up to
//! A". The result is polynomial in size and has at most two nonterminals a rule.

use std::{collections::VecDeque, sync::Arc};

use indexmap::IndexMap;

use super::{
    Builder,
    draft::Draft,
    kinds::{Construction, StageKind},
    reason::GrammarReason,
};
use crate::engine::{
    budget::Outcome,
    grammar::{Form, Grammar, Rule, Symbol, sets::SetKind},
    naming,
    symbols::{Id, OrderedSet, TermId, VarId},
};

/// For one nonterminal A, the start symbols of the grammars for R(A,a).
type Starts = Vec<(TermId, VarId)>;

impl Builder<'_> {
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
        let mut starts: Vec<Option<Starts>> = vec![None; cnf.vars.len()];
        let rules: Vec<Vec<Rule>> = cnf.vars.ids().map(|var| draft.rules_of(var)).collect();
        // Only the start symbol and right children are ever replaced by their regular sets.
        let mut pending = VecDeque::from([cnf.start]);
        while let Some(var) = pending.pop_front() {
            if starts[var.index()].is_none() {
                starts[var.index()] = Some(add_regular_sets(var, &rules, &mut pending, &mut draft)?);
            }
        }
        let with_sets = self.finish_grammar(StageKind::RegularSets, &cnf, draft);

        let mut draft = self.draft(&with_sets);
        let expand = |draft: &mut Draft<'_>, head: VarId, var: VarId, rest: &[Symbol]| {
            starts[var.index()].iter().flatten().try_for_each(|&(letter, set)| {
                draft.add(head, [&[Symbol::Term(letter), Symbol::Var(set)], rest].concat()).map(drop)
            })
        };
        for rule in with_sets.rules.iter().filter(|rule| rule.head.index() >= cnf.vars.len()) {
            if let Some(var) = rule.first_var() {
                draft.remove(rule);
                expand(&mut draft, rule.head, var, &rule.body[1..])?;
                let is_barren = starts[var.index()].as_ref().is_none_or(Vec::is_empty);
                draft.step_on(
                    rule,
                    if is_barren {
                        GrammarReason::Useless(SetKind::Generating, var)
                    } else {
                        GrammarReason::ExpandByRegularSets
                    },
                );
            }
        }
        cnf.rules.iter().filter(|rule| !rule.body.is_empty()).for_each(|rule| draft.remove(rule));
        expand(&mut draft, cnf.start, cnf.start, &[])?;
        let has_letters = starts[cnf.start.index()].iter().flatten().next().is_some();
        draft.step(GrammarReason::DropOldRules { start: cnf.start, has_letters });
        let expanded = self.finish_grammar(construction, &with_sets, draft);

        let without_epsilon = self.remove_epsilon(&expanded)?;
        self.remove_useless(&without_epsilon)
    }
}

/// Adds the grammars for all R(`var`, a), and queues the nonterminals that occur in those sets.
fn add_regular_sets(
    var: VarId,
    rules: &[Vec<Rule>],
    needed: &mut VecDeque<VarId>,
    draft: &mut Draft<'_>,
) -> Outcome<Starts> {
    // Going down from `var`: each left corner with the (right sibling, parent) pairs above it.
    let mut corners = OrderedSet::from_iter([var]);
    let mut above = vec![Vec::<(VarId, usize)>::new()];
    let mut letters = IndexMap::<TermId, Vec<usize>>::new();
    let mut next = 0;
    while let Some(&corner) = corners.get_index(next) {
        draft.ledger.budget.spend(rules[corner.index()].len())?;
        for rule in &rules[corner.index()] {
            match *rule.body {
                [Symbol::Term(letter)] => letters.entry(letter).or_default().push(next),
                [Symbol::Var(left), Symbol::Var(right)] => {
                    let index = corners.insert_full(left).0;
                    above.resize(corners.len(), Vec::new());
                    above[index].push((right, next));
                    needed.push_back(right);
                }
                _ => {}
            }
        }
        next += 1;
    }

    let name = naming::part(draft.frame.vars.name(var));
    let mut rests = vec![None; corners.len()];
    let mut unwritten = VecDeque::new();
    let mut climb = |draft: &mut Draft<'_>, head: VarId, corner: usize, unwritten: &mut VecDeque<_>| {
        for &(right, parent) in &above[corner] {
            let rest = *rests[parent].get_or_insert_with(|| {
                let wish = format!("[{name}-{}]", naming::part(draft.frame.vars.name(corners[parent])));
                let rest = draft.fresh(&wish);
                unwritten.push_back((rest, parent));
                rest
            });
            draft.add(head, [Symbol::Var(right), Symbol::Var(rest)])?;
        }
        if corner == 0 { draft.add(head, []).map(drop) } else { Ok(()) }
    };
    let mut starts = Starts::new();
    for (letter, bottoms) in letters {
        let wish = naming::tuple([name.as_str(), draft.frame.terminals.name(letter)]);
        let set = draft.fresh(&wish);
        bottoms.into_iter().try_for_each(|corner| climb(draft, set, corner, &mut unwritten))?;
        draft.step(GrammarReason::RegularSet { set, var, letter });
        starts.push((letter, set));
    }
    while let Some((rest, corner)) = unwritten.pop_front() {
        climb(draft, rest, corner, &mut unwritten)?;
        draft.step(GrammarReason::LeftCorner { rest, var, corner: corners[corner] });
    }
    Ok(starts)
}
