//! All syntax trees of a word in the user's own grammar: counted exactly, and picked by number.
//!
//! Most words get a packed forest, which has only the nodes that they need. A long and very ambiguous word would need
//! cubic room there, so it gets a table of costs, and its trees are walked out of that.

use std::sync::OnceLock;

use super::{dotted::DottedGrammar, packed_forest::PackedForest, sppf::SppfBuilder};
use crate::engine::{
    budget::{Budget, Limit, Outcome, cached},
    count::Count,
    grammar::Grammar,
    symbols::{Letter, RuleId},
    weighted::{
        costs::{CostTable, SymbolSpan},
        counter::TreeCounter,
        grammar::WeightedGrammar,
        handover::Handover,
    },
};

#[derive(Debug)]
enum ForestForm {
    Packed(PackedForest),
    Table(CostTable),
}

#[derive(Debug)]
pub(crate) struct Forest {
    form: ForestForm,
    count: OnceLock<Count>,
}

/// The question which trees a word has.
pub(crate) struct ForestQuery<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) dotted: &'a DottedGrammar,
    pub(crate) word: &'a [Letter],
}

impl Handover for ForestQuery<'_> {
    /// `None` if the word has no tree.
    type Answer = Option<Forest>;
    type Plan = WeightedGrammar;

    fn search(&self, patience: u64, budget: &Budget) -> Outcome<Option<Option<Forest>>> {
        budget.allow(Limit::WordLength, self.word.len())?;
        let Some(parsed) = SppfBuilder::new(self.dotted).parse(self.word, patience, budget)? else { return Ok(None) };
        let packed = parsed.root.map(|root| PackedForest::new(parsed.sppf, root, budget)).transpose()?;
        Ok(Some(packed.map(|packed| Forest::new(ForestForm::Packed(packed)))))
    }

    fn plan(&self, budget: &Budget) -> Outcome<WeightedGrammar> {
        WeightedGrammar::from_grammar(self.grammar, budget)
    }

    fn fill_table(&self, grammar: WeightedGrammar, budget: &Budget) -> Outcome<Option<Forest>> {
        let table = CostTable::new(grammar, self.word, budget)?;
        Ok(table.cost(root_of(&table)).map(|_| Forest::new(ForestForm::Table(table))))
    }

    fn word_length(&self) -> usize {
        self.word.len()
    }
}

fn root_of(table: &CostTable) -> SymbolSpan {
    SymbolSpan { symbol: WeightedGrammar::START, start: 0, end: table.word_length() }
}

impl Forest {
    fn new(form: ForestForm) -> Self {
        Self { form, count: OnceLock::new() }
    }

    /// The exact number of trees. This can pass a limit although single trees are at hand.
    pub(crate) fn count(&self, budget: &Budget) -> Outcome<&Count> {
        cached(&self.count, || match &self.form {
            ForestForm::Packed(packed) => packed.count(budget),
            ForestForm::Table(table) => table.count(root_of(table), budget),
        })
    }

    /// The number of trees, or `cap` if that is less. A small cap makes this quick.
    pub(crate) fn count_up_to(&self, cap: usize, budget: &Budget) -> Outcome<usize> {
        match (&self.form, self.count.get()) {
            (_, Some(count)) => Ok(count.saturated().min(cap)),
            (ForestForm::Packed(packed), None) => Ok(packed.saturated_count().min(cap)),
            (ForestForm::Table(table), None) => {
                Ok(TreeCounter::up_to(table, cap).count(root_of(table), budget)?.saturated().min(cap))
            }
        }
    }

    /// The leftmost derivation of tree number `rank`, which must be less than the count. Tree 0 is a smallest one.
    pub(crate) fn derivation(&self, rank: usize, budget: &Budget) -> Outcome<Vec<RuleId>> {
        match &self.form {
            ForestForm::Packed(packed) => packed.derivation(rank, budget),
            ForestForm::Table(table) => table.derivation(root_of(table), rank, budget),
        }
    }
}
