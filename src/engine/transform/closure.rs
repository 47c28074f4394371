//! Union, concatenation, star and reversal of grammars.

use std::sync::Arc;

use super::{Builder, draft::Draft, kinds::Construction, reason::GrammarReason};
use crate::engine::{
    budget::Outcome,
    grammar::{Grammar, Rule, Symbol},
    model::Model,
    naming,
    symbols::{Id, TermId, VarId},
};

/// The two constructions that put two grammars under a new start symbol.
#[derive(Clone, Copy)]
pub(super) enum Combination {
    Union,
    Concat,
}

impl Builder<'_> {
    pub(super) fn combine(&mut self, combination: Combination, first: &Model, second: &Model) -> Outcome<Arc<Grammar>> {
        let second = Builder::quiet(&self.course, self.budget).lean_grammar(second)?;
        let first = &self.grammar(first)?;
        let mut draft = self.draft(first);
        let right = copy_second(&second, &mut draft)?;
        let left = self.replace_start(&mut draft);
        let start = draft.skeleton.start;
        let construction = match combination {
            Combination::Union => {
                draft.add(start, [Symbol::Var(left)])?;
                draft.add(start, [Symbol::Var(right)])?;
                draft.step(GrammarReason::Union { left, right });
                Construction::Union
            }
            Combination::Concat => {
                draft.add(start, [Symbol::Var(left), Symbol::Var(right)])?;
                draft.step(GrammarReason::Concat { left, right });
                Construction::Concat
            }
        };
        Ok(self.finish_grammar(construction, first, draft))
    }

    pub(super) fn star(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        let mut draft = self.draft(grammar);
        let old = self.replace_start(&mut draft);
        let new = draft.skeleton.start;
        draft.add(new, [Symbol::Var(new), Symbol::Var(old)])?;
        draft.add(new, [])?;
        draft.step(GrammarReason::Star(old));
        Ok(self.finish_grammar(Construction::Star, grammar, draft))
    }

    pub(super) fn reverse(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        let mut draft = self.draft(grammar);
        for rule in &grammar.rules {
            let reversed = Rule::new(rule.head, rule.body.iter().rev().copied().collect::<Vec<_>>());
            // A rule whose mirror image is a rule of the grammar too stays as it is.
            if draft.add(reversed.head, reversed.body)? {
                draft.remove(rule);
                draft.step_on(rule, GrammarReason::Reverse);
            }
        }
        Ok(self.finish_grammar(Construction::Reverse, grammar, draft))
    }
}

/// Adds the rules of `second` to the draft of the first grammar. Returns what its start symbol has become.
fn copy_second(second: &Grammar, draft: &mut Draft<'_>) -> Outcome<VarId> {
    let letters: Vec<TermId> = second.terminals.iter().map(|name| draft.skeleton.terminals.intern(name)).collect();
    let used = second.nonterminals();
    let vars = rename_apart(second, &used, draft);
    let by_head = second.by_head();
    for var in used.into_iter().filter(|var| !by_head[var.index()].is_empty()) {
        let head = vars[var.index()];
        for &id in &by_head[var.index()] {
            let body = second.rule(id).body.iter().map(|&symbol| match symbol {
                Symbol::Var(var) => Symbol::Var(vars[var.index()]),
                Symbol::Term(letter) => Symbol::Term(letters[letter.index()]),
            });
            draft.add(head, body.collect::<Vec<_>>())?;
        }
        draft.step(GrammarReason::CopySecond(head));
    }
    Ok(vars[second.start.index()])
}

/// Gives each of the `used` nonterminals of `second` a new one in the draft. The result is indexed by the old ids.
fn rename_apart(second: &Grammar, used: &[VarId], draft: &mut Draft<'_>) -> Vec<VarId> {
    // Names that are free are kept, before any new name can take them.
    let kept: Vec<Option<VarId>> = second.vars.iter().map(|name| draft.try_fresh(name)).collect();
    let mut vars = vec![VarId::default(); second.vars.len()];
    for &var in used {
        vars[var.index()] = match kept[var.index()] {
            Some(same_name) => same_name,
            None => {
                let old = second.vars.name(var).clone();
                let new = draft.fresh(&naming::decorated(&old, |name| format!("{name}₂")));
                draft.step(GrammarReason::RenameApart { old, new });
                new
            }
        };
    }
    vars
}
