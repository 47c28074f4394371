//! The sentential forms through which a syntax tree is derived.

use std::sync::Arc;

use super::base::picture::around;
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome},
        grammar::{
            Form, Grammar,
            tree::{Order, Tree},
        },
        symbols::RuleId,
    },
    report::{
        grid::Grid,
        line::{Line, Mark, counted},
        printable::Block,
        spell::{BRIEF, Speller},
    },
};

/// How many symbols of each form a printed table shows.
const MOST_PRINTED: usize = 200;

/// A tree, and the order in which a derivation expands it. Step 0 is the start symbol alone.
pub(crate) struct Derivation {
    pub(crate) grammar: Arc<Grammar>,
    pub(crate) tree: Tree,
    /// The inner nodes, in the order in which they are expanded.
    expansions: Vec<usize>,
    /// For each node, the step that expands it, from 1; 0 for a terminal.
    step_of: Vec<usize>,
}

impl Derivation {
    pub(crate) fn new(grammar: &Arc<Grammar>, tree: Tree, order: Order) -> Self {
        let expansions = tree.expansions(order);
        let mut step_of = vec![0; tree.nodes.len()];
        for (index, &node) in expansions.iter().enumerate() {
            step_of[node] = index + 1;
        }
        Self { grammar: grammar.clone(), tree, expansions, step_of }
    }

    pub(super) fn last_step(&self) -> usize {
        self.expansions.len()
    }

    /// The node that a step expands. Step 0 expands none.
    pub(super) fn node(&self, step: usize) -> Option<usize> {
        step.checked_sub(1).map(|index| self.expansions[index])
    }

    /// The step that expands a node, or 0 for a terminal.
    pub(super) fn step_of(&self, node: usize) -> usize {
        self.step_of[node]
    }

    /// The rules in the order in which they are applied.
    pub(super) fn rules(&self) -> impl Iterator<Item = RuleId> {
        self.expansions.iter().filter_map(move |&node| self.tree.nodes[node].rule)
    }

    /// The rule that a step applies, written out.
    pub(super) fn rule(&self, step: usize) -> Option<Line> {
        let node = self.node(step)?;
        let rule = self.tree.nodes[node].rule?;
        Some(Speller::new(&self.grammar).rule_at(rule))
    }

    /// The form after a step: at most `most` symbols around the nonterminal that is expanded next, which is marked.
    pub(super) fn form(&self, step: usize, most: usize) -> Line {
        let speller = Speller::new(&self.grammar);
        let nodes = self.tree.frontier(|node| self.step_of[node] <= step);
        if nodes.is_empty() {
            return "ε".into();
        }
        let next = nodes.iter().position(|&node| self.step_of[node] == step + 1);
        let shown = around(next.unwrap_or(0), nodes.len(), most);
        let symbol_at = |index: usize| self.tree.nodes[nodes[index]].symbol;
        let gap = speller.gap(shown.clone().map(symbol_at));
        let symbols =
            shown.clone().map(|index| speller.symbol(symbol_at(index)).marked_if(Some(index) == next, Mark::Source));
        let before = (shown.start > 0).then_some("…");
        let after = (shown.end < nodes.len()).then_some("…");
        say!("{}{}{}", before, Line::join(symbols, gap), after)
    }

    /// One row for each form up to step `last`, with at most `most` symbols in each.
    pub(super) fn grid(&self, last: usize, most: usize, current: Option<usize>) -> Grid<'_> {
        Grid::records(&["", "form", "by the rule"], last + 1, move |step, column| match column {
            0 => Line::faint(&step.to_string()).marked_if(Some(step) == current, Mark::Current),
            1 => say!("{} {}", if step == 0 { " " } else { "⇒" }, self.form(step, most)),
            _ => self.rule(step).unwrap_or_default(),
        })
    }

    /// In a normal form the length of the word fixes the number of steps. This says how, if the grammar is in one.
    pub(super) fn step_count(&self) -> Option<Line> {
        let length = self.tree.nodes[0].span.len();
        let has = |form: Form| length > 0 && self.grammar.violation(form).is_none();
        let steps = counted(self.last_step(), "step");
        if has(Form::Chomsky) {
            Some(say!(
                "In Chomsky normal form a derivation takes 2|w|−1 = {}: |w|−1 by rules A → BC, and |w| by rules A → a.",
                steps
            ))
        } else if has(Form::Greibach) {
            Some(say!("In Greibach normal form a derivation takes |w| = {}, as each gives one letter.", steps))
        } else {
            None
        }
    }

    /// The whole derivation, for printing.
    pub(crate) fn table(&self, budget: &Budget) -> Outcome<Block<'_>> {
        budget.allow(Limit::Output, self.last_step().saturating_mul(self.tree.nodes.len()) / 8)?;
        Ok(Block::Table(self.grid(self.last_step(), MOST_PRINTED, None)))
    }

    /// `S ⇒ aSb ⇒ ab`, with at most `most` forms.
    pub(crate) fn chain(&self, most: usize) -> Line {
        Line::join_some((0..=self.last_step()).map(|step| self.form(step, BRIEF)), " ⇒ ", most)
    }
}
