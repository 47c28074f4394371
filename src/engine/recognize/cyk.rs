//! The CYK table of a word, and why each nonterminal is in its cell.
//!
//! This is the table of the Cocke–Younger–Kasami algorithm (CYK), for a grammar in Chomsky normal form.
//!
//! # Idea
//!
//! The table has a cell for each span of the word that is not empty. The word is accepted if the start symbol is in the
//! cell of the whole word. The module `columns` fills the table, which keeps no back pointers: the rule and the split
//! that put a nonterminal into a cell, its [`Witness`], are searched for when they are needed.
//!
//! # Invariant
//!
//! A nonterminal is in a cell exactly if it derives the letters of that span. So each nonterminal in a cell has a
//! witness, and tracing back from the cell of an accepted word never meets a dead end.
//!
//! # Cost
//!
//! Filling takes cubic time and quadratic memory, as `columns` describes. [`CykTable::allow`] checks
//! `Limit::WordLength` and `Limit::TableBytes` first. A witness tries at most each rule of its nonterminal at each
//! split of its span, and tracing back counts those tries against `Limit::Work`.

use std::{ops::Range, sync::Arc};

use super::columns::{BinaryRule, ColumnFiller, CykColumn, CykVarId};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    grammar::{Abbreviation, Grammar, Symbol},
    symbols::{Id, Letter, RuleId, TermId, VarId, numbered},
};

/// A grammar in Chomsky normal form, indexed for filling tables.
#[derive(Debug)]
pub(crate) struct Cnf {
    pub(crate) grammar: Arc<Grammar>,
    /// For each [`CykVarId`], its nonterminal. These are the nonterminals that have rules, in the grammar's order.
    vars: Vec<VarId>,
    /// The inverse of `vars`.
    cyk_vars: Vec<Option<CykVarId>>,
    /// For each [`VarId`], its rules.
    by_head: Vec<Vec<RuleId>>,
    /// For each terminal `a`, the heads of all rules `A → a`.
    by_letter: Vec<Vec<CykVarId>>,
    /// For the [`CykVarId`] of each `C`, all rules `A → B C`.
    by_right: Vec<Vec<BinaryRule>>,
    /// In the order of their nonterminals.
    abbreviations: Vec<Abbreviation>,
}

impl Cnf {
    pub(crate) fn new(grammar: Arc<Grammar>) -> Self {
        let by_head = grammar.by_head();
        let vars: Vec<VarId> = grammar.nonterminals().into_iter().filter(|v| !by_head[v.index()].is_empty()).collect();
        let mut cyk_vars: Vec<Option<CykVarId>> = vec![None; grammar.vars.len()];
        for (cyk_var, var) in numbered::<CykVarId, _>(&vars) {
            cyk_vars[var.index()] = Some(cyk_var);
        }
        let mut by_letter = vec![Vec::new(); grammar.terminals.len()];
        let mut by_right = vec![Vec::new(); vars.len()];
        for rule in &grammar.rules {
            let Some(head) = cyk_vars[rule.head.index()] else { continue };
            match *rule.body {
                [Symbol::Term(letter)] => by_letter[letter.index()].push(head),
                [Symbol::Var(left), Symbol::Var(right)] => {
                    if let Some(left) = cyk_vars[left.index()]
                        && let Some(right) = cyk_vars[right.index()]
                    {
                        by_right[right.index()].push(BinaryRule { head, left });
                    }
                }
                _ => {}
            }
        }
        Self { grammar, vars, cyk_vars, by_head, by_letter, by_right, abbreviations: Vec::new() }
    }

    pub(crate) fn with_abbreviations(self, abbreviations: Vec<Abbreviation>) -> Self {
        Self { abbreviations, ..self }
    }

    /// The symbols that a nonterminal was made for, if it is one for the tail of a long rule.
    pub(crate) fn meaning(&self, var: VarId) -> Option<&[Symbol]> {
        let index = self.abbreviations.binary_search_by_key(&var, |abbreviation| abbreviation.var).ok()?;
        Some(&self.abbreviations[index].symbols)
    }

    /// The nonterminals that have rules, in the grammar's order.
    pub(crate) fn heads(&self) -> &[VarId] {
        &self.vars
    }

    /// `None` for a nonterminal without rules.
    pub(super) fn cyk_var(&self, var: VarId) -> Option<CykVarId> {
        self.cyk_vars[var.index()]
    }

    pub(crate) fn rules_of(&self, var: VarId) -> &[RuleId] {
        &self.by_head[var.index()]
    }

    /// The memory that the table of a word with so many letters takes.
    pub(crate) fn table_bytes(&self, letters: usize) -> usize {
        // Each set is counted with one more block of 8 bytes, which covers its extent.
        let blocks_per_var: usize = (1..=letters).map(|end| end.div_ceil(64) + 1).sum();
        blocks_per_var.saturating_mul(8 * self.vars.len())
    }
}

/// Why a nonterminal is in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Witness {
    pub(crate) rule: RuleId,
    /// For a rule `A → B C`, the position where the spans of `B` and `C` meet; `None` for a rule `A → a`.
    pub(crate) split: Option<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct CykTable {
    pub(crate) cnf: Arc<Cnf>,
    letters: Vec<Letter>,
    /// `columns[j - 1]` is column `j`.
    columns: Vec<Arc<CykColumn>>,
}

impl CykTable {
    /// Refuses a word that is too long for a table.
    pub(crate) fn allow(cnf: &Cnf, length: usize, budget: &Budget) -> Outcome<()> {
        budget.allow(Limit::WordLength, length)?;
        budget.allow(Limit::TableBytes, cnf.table_bytes(length))
    }

    /// Fills the table. The columns of the prefix that the word has in common with an `earlier` table are shared.
    pub(crate) fn new(cnf: Arc<Cnf>, letters: Vec<Letter>, earlier: Option<&Self>, budget: &Budget) -> Outcome<Self> {
        Self::allow(&cnf, letters.len(), budget)?;
        let columns = match earlier {
            Some(table) if Arc::ptr_eq(&table.cnf, &cnf) => table.columns_of_common_prefix(&letters).to_vec(),
            _ => Vec::new(),
        };
        let mut filler = ColumnFiller::new(&cnf.by_right, columns, letters.len());
        for letter in &letters[filler.columns.len()..] {
            let heads: &[CykVarId] = match letter {
                Some(terminal) => &cnf.by_letter[terminal.index()],
                None => &[],
            };
            filler.add_column(heads, budget)?;
        }
        Ok(Self { columns: filler.columns, cnf, letters })
    }

    fn columns_of_common_prefix(&self, letters: &[Letter]) -> &[Arc<CykColumn>] {
        let common = self.letters.iter().zip(letters).take_while(|(own, other)| own == other).count();
        &self.columns[..common]
    }

    /// The steps of work for reading out every cell.
    pub(crate) fn reading_work(&self) -> usize {
        (self.len() * self.len() / 2).saturating_mul(self.cnf.vars.len())
    }

    pub(crate) fn len(&self) -> usize {
        self.letters.len()
    }

    /// `None` at the end of the word, and for a symbol outside the alphabet.
    pub(super) fn letter(&self, position: usize) -> Option<TermId> {
        self.letters.get(position).copied().flatten()
    }

    /// The cells of the spans that end at `end`, which is not 0.
    pub(super) fn column(&self, end: usize) -> &CykColumn {
        &self.columns[end - 1]
    }

    fn has_cyk_var(&self, var: CykVarId, span: &Range<usize>) -> bool {
        self.column(span.end).has(var, span.start)
    }

    /// Whether `var` derives the letters of a span, which must not be empty.
    pub(crate) fn has(&self, var: VarId, span: &Range<usize>) -> bool {
        self.cnf.cyk_var(var).is_some_and(|cyk_var| self.has_cyk_var(cyk_var, span))
    }

    pub(crate) fn cell(&self, span: Range<usize>) -> impl Iterator<Item = VarId> {
        let vars = numbered::<CykVarId, _>(&self.cnf.vars);
        vars.filter(move |&(cyk_var, _)| self.has_cyk_var(cyk_var, &span)).map(|(_, &var)| var)
    }

    pub(crate) fn accepts(&self) -> bool {
        self.accepts_prefix(self.len())
    }

    /// Whether the first `length` letters are a word of the language.
    pub(super) fn accepts_prefix(&self, length: usize) -> bool {
        let grammar = &self.cnf.grammar;
        match length {
            0 => self.cnf.by_head[grammar.start.index()].iter().any(|&id| grammar.rule(id).body.is_empty()),
            length => self.has(grammar.start, &(0..length)),
        }
    }

    /// A rule and split that put `var` into a cell, worked out only when asked for.
    pub(crate) fn witness(&self, var: VarId, span: &Range<usize>) -> Option<Witness> {
        self.cnf.by_head[var.index()].iter().find_map(|&rule| self.witness_by_rule(rule, span))
    }

    /// The rules that put a nonterminal into a cell by one split. The cell of a single letter has no split.
    pub(crate) fn rules_at(&self, span: &Range<usize>, split: Option<usize>) -> impl Iterator<Item = RuleId> {
        let fits = move |&rule: &RuleId| match (&*self.cnf.grammar.rule(rule).body, split) {
            (&[Symbol::Var(left), Symbol::Var(right)], Some(split)) => {
                self.has(left, &(span.start..split)) && self.has(right, &(split..span.end))
            }
            (&[Symbol::Term(letter)], None) => self.letters[span.start] == Some(letter),
            _ => false,
        };
        self.cell(span.clone()).flat_map(|var| self.cnf.rules_of(var)).copied().filter(fits)
    }

    /// The witness with the first split at which `rule` derives the span, if there is one.
    fn witness_by_rule(&self, rule: RuleId, span: &Range<usize>) -> Option<Witness> {
        match *self.cnf.grammar.rule(rule).body {
            [Symbol::Term(letter)] if span.len() == 1 && self.letters[span.start] == Some(letter) => {
                Some(Witness { rule, split: None })
            }
            [Symbol::Var(left), Symbol::Var(right)] => {
                let fits = |split: usize| self.has(right, &(split..span.end)) && self.has(left, &(span.start..split));
                let split = (span.start + 1..span.end).find(|&split| fits(split))?;
                Some(Witness { rule, split: Some(split) })
            }
            _ => None,
        }
    }

    /// The leftmost derivation found by tracing back from the top cell of an accepted word that is not empty.
    pub(crate) fn trace_back(&self, budget: &Budget) -> Outcome<Vec<RuleId>> {
        let mut rules = Vec::new();
        let mut pending = vec![(self.cnf.grammar.start, 0..self.len())];
        while let Some((var, span)) = pending.pop() {
            let Some(Witness { rule, split }) = self.witness(var, &span) else { continue };
            // The search for the witness has tried all splits for each earlier rule, and then some for this rule.
            let earlier_rules = self.cnf.by_head[var.index()].partition_point(|&id| id < rule);
            let own_splits = split.map_or(0, |split| split - span.start);
            budget.spend(1 + earlier_rules * span.len() + own_splits)?;
            rules.push(rule);
            if let Some(split) = split
                && let [Symbol::Var(left), Symbol::Var(right)] = *self.cnf.grammar.rule(rule).body
            {
                pending.push((right, split..span.end));
                pending.push((left, span.start..split));
            }
        }
        Ok(rules)
    }
}
