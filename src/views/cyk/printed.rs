//! The table as a command prints it, with the splits of each cell if they are wanted.

use std::{ops::Range, sync::Arc};

use serde::Serialize;

use super::{
    filled::FilledTable,
    splits::{self, CellSplit},
};
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome},
        model::Model,
        symbols::{Id, Name},
    },
    report::{
        grid::{Grid, Shape, Typesetting},
        json::{Json, JsonList},
        line::{Line, Role},
        model_json::ModelJson,
        printable::{self, Block, Printable},
        ruling::GridLines,
        spell::{self, WHOLE},
    },
    views::base::input::Detail,
};

/// So many bytes of JSON count as one entry against [`Limit::Output`].
const JSON_BYTES_PER_ENTRY: usize = 24;
/// The work of writing one cell as JSON.
const WORK_PER_JSON_CELL: usize = 64;
/// What one printed split counts against [`Limit::Output`].
const ENTRIES_PER_SPLIT: usize = 8;

#[derive(Clone)]
pub(super) struct PrintedCyk {
    pub(super) cyk: Arc<FilledTable>,
    pub(super) detail: Detail,
}

#[derive(Serialize)]
struct CykJson<'a> {
    accepted: bool,
    reason: Option<&'a Line>,
    grammar: ModelJson,
    cells: JsonList,
}

/// `from` and `to` are the numbers of the cell's first and last letter.
#[derive(Serialize)]
struct CellJson {
    from: usize,
    to: usize,
    symbols: Vec<Name>,
    /// The field is left out unless the steps were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    splits: Option<Vec<CellSplitJson>>,
}

#[derive(Serialize)]
struct CellSplitJson {
    /// The number of the last letter of the left half. Null for the cell of a single letter.
    after: Option<usize>,
    /// The numbers of the rules in `grammar` that this split uses.
    rules: Vec<usize>,
    text: Line,
}

impl PrintedCyk {
    /// Charges the budget for writing the table, which reads out each of its cells.
    fn charge_writing(&self, budget: &Budget) -> Outcome<()> {
        let FilledTable { table, layout, .. } = &*self.cyk;
        budget.allow(Limit::Output, 2 * layout.cells())?;
        budget.spend(table.reading_work())?;
        if self.detail == Detail::Steps {
            let splits = layout.cells() * layout.length.div_ceil(3);
            budget.allow(Limit::Output, splits * ENTRIES_PER_SPLIT)?;
            budget.spend(splits.saturating_mul(table.cnf.grammar.rules.len()))?;
        }
        Ok(())
    }

    fn splits(&self, span: &Range<usize>) -> impl Iterator<Item = CellSplit> {
        (0..splits::count(span)).map(|index| CellSplit::new(&self.cyk, span, index, WHOLE))
    }

    /// `a·bb: V(2,2) × V(3,4) = {V_a} × ∅ gives nothing`.
    fn sentence(&self, split: &CellSplit, span: &Range<usize>) -> Line {
        let result = split.yield_in_full(self.cyk.speller());
        let Some(halves) = split.halves(span) else { return say!("{} {}", split.letters, result) };
        let [left, right] = halves.map(|half| self.cyk.layout.name(&half));
        say!("{}: {} × {} = {} {}", split.letters, left, right, split.product, result)
    }

    /// The cells in the order in which they are filled.
    fn steps(&self) -> Grid<'_> {
        let layout = self.cyk.layout;
        let steps = Grid::records(&["step", "cell", "splits"], layout.cells(), move |index, column| {
            let span = layout.filled_by(index + 1).unwrap_or_default();
            match column {
                0 => say!("{}", index + 1),
                1 => splits::heading(&self.cyk, &span, WHOLE),
                _ => Line::join(
                    self.splits(&span).map(|split| self.sentence(&split, &span)),
                    Line::styled("; ", Role::Break),
                ),
            }
        });
        steps.shaped(Shape::List)
    }

    /// The blocks from the word's table on.
    fn table_and_verdict<'a>(&'a self, table: Grid<'a>) -> Vec<Block<'a>> {
        let FilledTable { word, verdict, .. } = &*self.cyk;
        let mut blocks = Vec::new();
        if !word.is_empty() {
            blocks.push(Block::Heading(say!("CYK table of {}", spell::word(word, spell::BRIEF))));
            blocks.push(Block::Table(table));
            if self.detail == Detail::Steps {
                blocks.extend([Block::Heading("Cell by cell".into()), Block::Table(self.steps())]);
            }
        }
        blocks.push(Block::Text(verdict.sentence(word)));
        blocks
    }

    fn normal_form(&self) -> Vec<Block<'_>> {
        vec![Block::Heading("Grammar in Chomsky normal form".into()), Block::Model(self.cyk.normal_form())]
    }
}

impl Printable for PrintedCyk {
    fn blocks(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        self.charge_writing(budget)?;
        let cyk = &*self.cyk;
        let cell = |span: Range<usize>| match cyk.table.cell(span.clone()).next() {
            Some(_) => cyk.cell(span, " ", WHOLE),
            None => "·".into(),
        };
        Ok([self.normal_form(), self.table_and_verdict(cyk.layout.grid(&cyk.word, None, cell))].concat())
    }

    fn handout(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        self.charge_writing(budget)?;
        let cyk = &*self.cyk;
        let mut blocks = if cyk.has_given_rules() { Vec::new() } else { printable::given(cyk.cached.model()) };
        blocks.extend(self.normal_form());
        blocks.extend(cyk.meanings(cyk.table.cnf.heads().iter().copied(), spell::BRIEF).map(Block::Text));
        let table = cyk.layout.grid(&cyk.word, None, |span| cyk.cell(span, ", ", WHOLE));
        blocks.extend(self.table_and_verdict(table.ruled(GridLines::All).typeset_as(Typesetting::Sets)));
        Ok(blocks)
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        self.charge_writing(budget)?;
        let FilledTable { table, word, verdict, .. } = &*self.cyk;
        let mut cells = JsonList::new();
        let mut bytes = 0;
        for size in 1..=word.len() {
            for start in 0..=word.len() - size {
                let span = start..start + size;
                let symbols = table.cell(span.clone()).map(|var| table.cnf.grammar.vars.name(var).clone()).collect();
                let split_json = |split: CellSplit| CellSplitJson {
                    after: split.at,
                    rules: split.rules.iter().map(|rule| rule.index() + 1).collect(),
                    text: self.sentence(&split, &span),
                };
                let splits = (self.detail == Detail::Steps).then(|| self.splits(&span).map(split_json).collect());
                bytes += 1 + cells.push(&CellJson { from: span.start + 1, to: span.end, symbols, splits });
                budget.allow(Limit::Output, bytes / JSON_BYTES_PER_ENTRY)?;
                budget.pass(WORK_PER_JSON_CELL)?;
            }
        }
        Ok(Json::new(&CykJson {
            accepted: verdict.accepted,
            reason: verdict.why.as_ref(),
            grammar: ModelJson::new(&self.cyk.normal_form()),
            cells,
        }))
    }

    fn result(&self) -> Option<Model> {
        Some(self.cyk.normal_form())
    }

    fn is_yes(&self) -> bool {
        self.cyk.verdict.accepted
    }

    fn notes(&self) -> Vec<Line> {
        self.cyk.note.iter().cloned().collect()
    }
}
