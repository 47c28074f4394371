//! A new start symbol, and removing ε-rules.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{
    Builder,
    draft::Draft,
    kinds::Construction,
    reason::{GrammarReason, Uses},
};
use crate::engine::{
    budget::{Limit, Outcome},
    course::EmptyWord,
    grammar::{
        Grammar, Rule, Symbol,
        sets::{self, SetKind, VarSet},
    },
    naming,
    symbols::{Id, VarId},
};

impl Builder<'_> {
    /// Gives the draft a new start symbol without rules, and returns the old one.
    pub(super) fn replace_start(&self, draft: &mut Draft<'_>) -> VarId {
        let (old, pattern) = (draft.frame.start, &self.course.names.start);
        let wish = if pattern.contains("{}") {
            naming::decorated(draft.frame.vars.name(old), |name| pattern.replace("{}", name))
        } else {
            pattern.clone()
        };
        draft.frame.start = draft.fresh(&wish);
        old
    }

    pub(super) fn new_start(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        let mut draft = self.draft(grammar);
        let (old, new) = (self.replace_start(&mut draft), draft.frame.start);
        draft.add(new, [Symbol::Var(old)])?;
        draft.step(GrammarReason::NewStart { old, new });
        Ok(self.finish_grammar(Construction::NewStart, grammar, draft))
    }

    /// Afterwards only the start symbol may have an ε-rule, and then it is on no right side.
    pub(super) fn remove_epsilon(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        let mut draft = self.draft(grammar);
        self.close_under_epsilon(grammar, &mut draft)?;
        self.drop_empty_rules(&mut draft);
        Ok(self.finish_grammar(Construction::RemoveEpsilon, grammar, draft))
    }

    /// As [`Self::remove_epsilon`], but a course that is never exponential first shortens rules that would explode.
    pub(super) fn remove_epsilon_within_reason(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        let nullable = sets::nullable(grammar);
        let explodes = |rule: &Rule| rule.body.iter().filter(|&&symbol| nullable.has(symbol)).count() > 6;
        if self.course.shortens_first() && grammar.rules.iter().any(explodes) {
            let short = self.shorten(grammar)?;
            return self.remove_epsilon(&short);
        }
        self.remove_epsilon(grammar)
    }

    /// Adds every rule that arises from leaving out nullable nonterminals.
    pub(super) fn close_under_epsilon(&self, grammar: &Grammar, draft: &mut Draft<'_>) -> Outcome<()> {
        let nullable = sets::nullable(grammar);
        if nullable.members.is_empty() {
            return Ok(());
        }
        self.refuse_early(grammar, &nullable)?;
        draft.show_rounds(grammar, SetKind::Nullable, &nullable);
        let keeps_empty_word = self.course.variants.empty_word == EmptyWord::Keep;
        if keeps_empty_word && nullable.contains(grammar.start) && grammar.start_is_used() {
            let (old, new) = (self.replace_start(draft), draft.frame.start);
            draft.add(new, [Symbol::Var(old)])?;
            draft.add(new, [])?;
            draft.step(GrammarReason::NewStartForEmptyWord { old, new });
        }
        for original in &grammar.rules {
            let mut variants = vec![original.clone()];
            let mut next = 0;
            while let Some(rule) = variants.get(next).cloned() {
                next += 1;
                for (index, &symbol) in rule.body.iter().enumerate() {
                    let Some(var) = symbol.var().filter(|&var| nullable.contains(var)) else { continue };
                    let repeats = index > 0 && rule.body[index - 1] == symbol;
                    if repeats || rule.body.len() == 1 && !(keeps_empty_word && rule.head == draft.frame.start) {
                        continue;
                    }
                    let shorter = Rule::new(rule.head, [&rule.body[..index], &rule.body[index + 1..]].concat());
                    if draft.add(shorter.head, shorter.body.clone())? {
                        draft.step_on(&rule, GrammarReason::Omit(var));
                        variants.push(shorter);
                    }
                }
            }
        }
        Ok(())
    }

    /// A rule with k different nullable nonterminals has at least 2ᵏ − 1 variants.
    fn refuse_early(&self, grammar: &Grammar, nullable: &VarSet) -> Outcome<()> {
        grammar.rules.iter().try_for_each(|rule| {
            let different: FxHashSet<VarId> = rule.vars().filter(|&var| nullable.contains(var)).collect();
            self.budget.allow(Limit::Rules, (1 << different.len().min(30)) - 1)
        })
    }

    pub(super) fn drop_empty_rules(&self, draft: &mut Draft<'_>) {
        let rules = draft.rules();
        let mut uses = vec![Uses::default(); draft.frame.vars.len()];
        for rule in rules.iter().filter(|rule| !rule.is_loop()) {
            let is_covered = rule.head == draft.frame.start && self.course.variants.empty_word == EmptyWord::Keep;
            for var in rule.vars() {
                let uses = &mut uses[var.index()];
                if rule.body.len() > 1 {
                    uses.in_longer = true;
                } else if uses.alone_in.is_none() || uses.is_covered {
                    uses.alone_in = Some(rule.clone());
                    uses.is_covered = is_covered;
                }
            }
        }
        for rule in rules.iter().filter(|rule| rule.body.is_empty()) {
            let reason = match (rule.head == draft.frame.start, self.course.variants.empty_word) {
                (true, EmptyWord::Keep) => continue,
                (true, EmptyWord::Drop) => GrammarReason::DropEmptyWord,
                (false, _) => GrammarReason::DropEmptyRule(uses[rule.head.index()].clone()),
            };
            draft.remove(rule);
            draft.step_on(rule, reason);
        }
    }
}
