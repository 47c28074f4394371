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
    course::{EmptyWord, EpsilonRemoval},
    grammar::{
        Grammar, Rule, Symbol,
        sets::{self, SetKind, VarSet},
    },
    naming,
    symbols::{Id, VarId},
};

/// A rule with more nullable symbols than this has too many variants, if the course can avoid them by shortening.
const MOST_NULLABLE: usize = 6;

impl Builder<'_> {
    /// Gives the draft a new start symbol without rules, and returns the old one.
    pub(super) fn replace_start(&self, draft: &mut Draft<'_>) -> VarId {
        let old = draft.skeleton.start;
        let pattern = &self.course.names.start;
        let wish = if pattern.contains("{}") {
            naming::decorated(draft.skeleton.vars.name(old), |name| pattern.replace("{}", name))
        } else {
            pattern.clone()
        };
        draft.skeleton.start = draft.fresh(&wish);
        old
    }

    pub(super) fn new_start(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        let mut draft = self.draft(grammar);
        let old = self.replace_start(&mut draft);
        let new = draft.skeleton.start;
        draft.add(new, [Symbol::Var(old)])?;
        draft.step(GrammarReason::NewStart { old, new });
        Ok(self.finish_grammar(Construction::NewStart, grammar, draft))
    }

    /// Afterwards only the start symbol may have an ε-rule, and then it is on no right side.
    pub(super) fn remove_epsilon(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        let mut draft = self.draft(grammar);
        match self.course.variants.epsilon_rules {
            EpsilonRemoval::NullableSet => {
                self.close_under_epsilon(grammar, &mut draft)?;
                self.drop_empty_rules(&mut draft);
            }
            EpsilonRemoval::OneByOne => self.remove_empty_rules_in_turn(grammar, &mut draft)?,
        }
        Ok(self.finish_grammar(Construction::RemoveEpsilon, grammar, draft))
    }

    /// As [`Self::remove_epsilon`], but a course that is never exponential first shortens rules that would explode.
    pub(super) fn remove_epsilon_within_reason(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        let nullable = sets::nullable(grammar);
        let explodes = |rule: &Rule| rule.body.iter().filter(|&&symbol| nullable.has(symbol)).count() > MOST_NULLABLE;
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
        self.guard_empty_word(grammar, &nullable, draft)?;
        for rule in &grammar.rules {
            self.add_variants(rule, &nullable, draft)?;
        }
        Ok(())
    }

    /// Adds a new start symbol for the empty word, if the old one has to lose its ε-rule.
    pub(super) fn guard_empty_word(&self, grammar: &Grammar, nullable: &VarSet, draft: &mut Draft<'_>) -> Outcome<()> {
        let keeps_empty_word = self.course.variants.empty_word == EmptyWord::Keep;
        if keeps_empty_word && nullable.contains(grammar.start) && grammar.start_is_used() {
            let old = self.replace_start(draft);
            let new = draft.skeleton.start;
            draft.add(new, [Symbol::Var(old)])?;
            draft.add(new, [])?;
            draft.step(GrammarReason::NewStartForEmptyWord { old, new });
        }
        Ok(())
    }

    /// Adds the variants of one rule. Each leaves one more nullable nonterminal out of an earlier variant.
    fn add_variants(&self, original: &Rule, nullable: &VarSet, draft: &mut Draft<'_>) -> Outcome<()> {
        let may_become_empty = self.keeps_empty_rule(original.head, draft);
        let mut variants = vec![original.clone()];
        let mut next = 0;
        while let Some(rule) = variants.get(next).cloned() {
            next += 1;
            if rule.body.len() == 1 && !may_become_empty {
                continue;
            }
            for (index, &symbol) in rule.body.iter().enumerate() {
                let Some(var) = symbol.var().filter(|&var| nullable.contains(var)) else { continue };
                // Leaving out either of two equal neighbours gives the same variant.
                if index > 0 && rule.body[index - 1] == symbol {
                    continue;
                }
                let shorter = Rule::new(rule.head, [&rule.body[..index], &rule.body[index + 1..]].concat());
                if draft.add(shorter.head, shorter.body.clone())? {
                    draft.step_on(&rule, GrammarReason::Omit(var));
                    variants.push(shorter);
                }
            }
        }
        Ok(())
    }

    /// Whether the result may have the rule `head → ε`.
    pub(super) fn keeps_empty_rule(&self, head: VarId, draft: &Draft<'_>) -> bool {
        head == draft.skeleton.start && self.course.variants.empty_word == EmptyWord::Keep
    }

    /// Stops before any work if one rule alone passes the limit. A rule with k different nullable nonterminals has at
    /// least 2ᵏ − 1 variants.
    pub(super) fn refuse_early(&self, grammar: &Grammar, nullable: &VarSet) -> Outcome<()> {
        for rule in &grammar.rules {
            let different: FxHashSet<VarId> = rule.vars().filter(|&var| nullable.contains(var)).collect();
            // The exponent is capped so that the shift cannot overflow.
            let variants: usize = (1 << different.len().min(30)) - 1;
            self.budget.allow(Limit::Rules, variants)?;
        }
        Ok(())
    }

    /// Removes the ε-rules, but for that of the start symbol if the course keeps the empty word.
    pub(super) fn drop_empty_rules(&self, draft: &mut Draft<'_>) {
        let rules = draft.rules();
        let uses = self.find_uses(&rules, draft);
        for rule in rules.iter().filter(|rule| rule.body.is_empty()) {
            if self.keeps_empty_rule(rule.head, draft) {
                continue;
            }
            let reason = if rule.head == draft.skeleton.start {
                GrammarReason::DropEmptyWord
            } else {
                GrammarReason::DropEmptyRule(uses[rule.head.index()].clone())
            };
            draft.remove(rule);
            draft.step_on(rule, reason);
        }
    }

    /// For each nonterminal of the draft, how it occurs on the right sides of `rules`.
    fn find_uses(&self, rules: &[Rule], draft: &Draft<'_>) -> Vec<Uses> {
        let mut all_uses = vec![Uses::default(); draft.skeleton.vars.len()];
        for rule in rules.iter().filter(|rule| !rule.is_loop()) {
            let is_covered = self.keeps_empty_rule(rule.head, draft);
            for var in rule.vars() {
                let uses = &mut all_uses[var.index()];
                if rule.body.len() > 1 {
                    uses.in_longer = true;
                } else if uses.alone_in.is_none() || uses.is_covered {
                    uses.alone_in = Some(rule.clone());
                    uses.is_covered = is_covered;
                }
            }
        }
        all_uses
    }
}
