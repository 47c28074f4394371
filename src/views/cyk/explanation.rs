//! The lines below the table in a pane, which explain one cell.

use std::ops::Range;

use super::{
    filled::FilledTable,
    selection::CykSelection,
    splits::{self, CellSplit},
};
use crate::{
    engine::symbols::{OrderedSet, VarId},
    report::line::{Line, Role},
    views::base::picture::PaneContext,
};

/// How many nonterminals a set has in the lines below the table.
const MOST_IN_SET: usize = 6;

/// The cell and the split that the pane explains.
pub(super) struct Explained {
    pub(super) span: Range<usize>,
    pub(super) index: usize,
    pub(super) split: CellSplit,
}

impl Explained {
    /// `None` while the table is empty. A stored selection may be out of range, and is brought into it.
    pub(super) fn new(cyk: &FilledTable, step: usize, choice: Option<usize>) -> Option<Self> {
        let (cell, member, chosen) = match choice.map(CykSelection::from_choice) {
            Some(CykSelection::Cell { step: cell, split }) => (cell.min(step), 0, split),
            Some(CykSelection::Newest { member }) => (step, member, None),
            Some(CykSelection::Rules) | None => (step, 0, None),
        };
        let span = cyk.layout.filled_by(cell)?;
        let fruitful =
            || cyk.table.cell(span.clone()).take(member + 1).last().map_or(0, |var| splits::index_for(cyk, var, &span));
        let index = chosen.unwrap_or_else(fruitful).min(splits::count(&span) - 1);
        Some(Self { split: CellSplit::new(cyk, &span, index, MOST_IN_SET), span, index })
    }

    /// Names the cell, and says what its new nonterminals and those of its split stand for.
    pub(super) fn heading(&self, cyk: &FilledTable, shown: &Range<usize>, pane: PaneContext<'_>) -> Line {
        let Self { span, index, split } = self;

        let in_rules = split.rules.iter().flat_map(|&rule| cyk.table.cnf.grammar.rule(rule).vars());
        let named: OrderedSet<VarId> = cyk.table.cell(span.clone()).take(MOST_IN_SET).chain(in_rules).collect();
        let count = splits::count(span);
        let position = (shown.len() < count).then(|| say!(" Split {} of {}.", index + 1, count).toned(Role::Faint));
        let meanings = cyk.meanings(named.into_iter(), MOST_IN_SET).map(|meanings| say!(" {}", meanings));
        pane.one_row(say!("{}.{}{}", splits::heading(cyk, span, MOST_IN_SET), position, meanings))
    }

    pub(super) fn split_rows(&self, cyk: &FilledTable, shown: Range<usize>, pane: PaneContext<'_>) -> Vec<Line> {
        let speller = cyk.speller();
        let splits: Vec<CellSplit> =
            shown.clone().map(|index| CellSplit::new(cyk, &self.span, index, MOST_IN_SET)).collect();
        let widest = |part: fn(&CellSplit) -> &Line| {
            splits.iter().map(|split| pane.look.apply(part(split).clone()).width()).max().unwrap_or(0)
        };
        let letters_width = widest(|split| &split.letters);
        let product_width = widest(|split| &split.product);
        let row = |(index, split): (usize, &CellSplit)| {
            let pointer = if index == self.index { "▸" } else { " " };
            let letters = pane.look.apply(split.letters.clone()).padded(letters_width);
            let with = |product_width: usize, result: Line| {
                let product =
                    split.at.map(|_| say!("{}  ", pane.look.apply(split.product.clone()).padded(product_width)));
                pane.look.apply(say!("{} {}  {}{}", pointer, letters, product, result))
            };
            let fitting = [split.yield_in_full(speller), split.yield_in_brief(speller)]
                .into_iter()
                .map(|result| with(product_width, result))
                .find(|row| row.width() <= pane.width);
            pane.one_row(fitting.unwrap_or_else(|| with(0, split.yield_in_brief(speller))))
        };
        shown.zip(&splits).map(row).collect()
    }
}
