//! The CYK table, cell by cell.

use std::{ops::Range, sync::Arc};

use serde::Serialize;

use super::{
    base::{
        declaration::{Declaration, Dependency, Slot, Takes},
        input::ViewInput,
        picture::{Body, PaneContext, Picture, around},
        place::{LAST_STEP, Nav, Place},
        view::{BoxedView, KeyHint, View},
    },
    cyk_layout::CykGeometry,
};
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome},
        model::Model,
        recognize::cyk::{CykTable, Witness},
        symbols::{Name, VarId, Word},
    },
    report::{
        cached_model::CachedModel,
        grid::Grid,
        json::{Json, JsonList},
        line::{Line, Mark},
        model_json::ModelJson,
        printable::{Block, Printable},
        ruling::GridLines,
        spell::{self, Speller, WHOLE},
        verdict::Verdict,
    },
};

pub(super) const ID: &str = "cyk";

/// How many nonterminals a cell shows in a pane.
pub(super) const MOST_IN_CELL: usize = 5;
/// How many nonterminals of a cell the sentence about it names.
const MOST_IN_SENTENCE: usize = 6;
/// How many letters are shown of a cell's part of the word.
const MOST_IN_PART: usize = 12;

/// So many bytes of JSON count as one entry against [`Limit::Output`].
const JSON_BYTES_PER_ENTRY: usize = 24;
/// The work of writing one cell as JSON.
const WORK_PER_JSON_CELL: usize = 64;

pub(super) fn declare() -> Declaration {
    Declaration::new(ID, "CYK table", Slot::Table, Takes::AnyModel, |input, ()| build(input))
        .depends_on(Dependency::Word)
        .key('c')
        .opens_at(LAST_STEP)
}

pub(super) struct CykView {
    pub(super) table: Arc<CykTable>,
    pub(super) layout: CykGeometry,
    pub(super) word: Word,
    pub(super) verdict: Verdict,
    cached: Arc<CachedModel>,
    /// A remark for the case that the course's own normal form is past the limit, or lacks the word ε.
    note: Option<Line>,
}

/// What a pane says below the table about the current cell.
struct CellExplanation {
    lines: Vec<Line>,
    /// Why the selected nonterminal is in the cell. `None` if there is no such nonterminal.
    witness: Option<Witness>,
}

pub(crate) fn build(input: ViewInput<'_>) -> Outcome<BoxedView> {
    Ok(Box::new(CykView::new(input)?))
}

/// As [`build`], but for a command: a table that is too large to print is refused before it is filled.
pub(crate) fn to_print(input: ViewInput<'_>) -> Outcome<BoxedView> {
    let cnf = input.cached.cnf(input.budget)?.cnf;
    let length = input.word.len();
    CykTable::allow(&cnf, length, input.budget)?;
    input.budget.allow(Limit::Output, length * (length + 1))?;
    build(input)
}

impl CykView {
    pub(super) fn new(ViewInput { cached, word, budget, .. }: ViewInput<'_>) -> Outcome<Self> {
        let table = cached.table(word, budget)?;
        // A normal form may have dropped the empty word.
        let accepted = if word.is_empty() { cached.recognizer.accepts(word, budget)? } else { table.accepts() };
        let course = Line::verbatim(&cached.course.name);
        let note = if cached.cnf(budget)?.is_stand_in {
            Some(say!("The order of {} passes the limit on rules, so the table uses that of compact.", course))
        } else if accepted && !table.accepts() {
            Some(say!("In the course {}, the normal form leaves out ε. The verdict is that of your own model.", course))
        } else {
            None
        };
        let layout = CykGeometry { style: cached.course.cyk, length: word.len() };
        let verdict = Verdict::explained(accepted, cached, word, budget)?;
        Ok(Self { table, layout, word: word.to_vec(), verdict, cached: cached.clone(), note })
    }

    pub(super) fn speller(&self) -> Speller<'_> {
        Speller::new(&self.table.cnf.grammar)
    }

    pub(super) fn cell(&self, span: Range<usize>, most: usize) -> Line {
        let speller = self.speller();
        let vars = Line::join_some(self.table.cell(span).map(|var| speller.var(var)), " ", most);
        if vars.is_empty() { Line::faint("·") } else { vars }
    }

    pub(super) fn part(&self, span: &Range<usize>) -> Line {
        spell::word(&self.word[span.clone()], MOST_IN_PART)
    }

    /// `S → A B: A in V(1,1) = a, B in V(2,4) = abb`.
    pub(super) fn why(&self, witness: Witness, span: &Range<usize>) -> Line {
        let speller = self.speller();
        let rule = self.table.cnf.grammar.rule(witness.rule);
        let Some(halves) = halves(span, witness) else { return speller.rule(rule) };
        let sources = rule
            .vars()
            .zip(halves)
            .map(|(var, half)| say!("{} in {} = {}", speller.var(var), self.layout.name(&half), self.part(&half)));
        say!("{}: {}", speller.rule(rule), Line::join(sources, ", "))
    }

    fn members(&self, span: &Range<usize>) -> Vec<VarId> {
        self.table.cell(span.clone()).collect()
    }

    fn explain(&self, span: &Range<usize>, pane: PaneContext<'_>) -> CellExplanation {
        let members = self.members(span);
        let name = self.layout.name(span);
        if members.is_empty() {
            let why = match span.len() {
                1 => say!("no rule gives {}", self.part(span)),
                _ => say!("no rule A → B C fits any split of {}", self.part(span)),
            };
            return CellExplanation { lines: vec![say!("{} is empty: {}.", name, why)], witness: None };
        }
        let selected = pane.choice.unwrap_or(0).min(members.len() - 1);
        let set = self.speller().at_most(MOST_IN_SENTENCE).vars(members.iter().copied());
        let mut lines = vec![say!("{} = {} for {}, by", name, set, self.part(span))];
        let mut selected_witness = None;
        for index in around(selected, members.len(), Self::most_explained(pane)) {
            let Some(witness) = self.table.witness(members[index], span) else { continue };
            let why = self.why(witness, span);
            if index == selected {
                selected_witness = Some(witness);
                lines.push(pane.look.apply(say!("▸ {}", why)));
            } else {
                // Only the line of the selected nonterminal may wrap, since that takes rows from the table.
                lines.push(pane.look.apply(say!("  {}", why)).clipped(pane.width, pane.look.ellipsis()));
            }
        }
        CellExplanation { lines, witness: selected_witness }
    }

    /// How many nonterminals of a cell are explained at once.
    fn most_explained(pane: PaneContext<'_>) -> usize {
        (pane.height / 6).clamp(1, 5)
    }

    /// The table after `step` steps. The `current` cell is marked, and so are the two cells that `witness` combines.
    fn grid_at(&self, step: usize, current: Option<Range<usize>>, witness: Option<Witness>) -> Grid<'_> {
        let sources = current.as_ref().zip(witness).and_then(|(span, witness)| halves(span, witness));
        let marked_letters = current.clone().unwrap_or_default();
        self.layout.grid(&self.word, Some(marked_letters), move |span| {
            let cell = self.cell(span.clone(), MOST_IN_CELL);
            if current.as_ref() == Some(&span) {
                say!("[{}]", cell).marked(Mark::Current)
            } else if sources.as_ref().is_some_and(|sources| sources.contains(&span)) {
                say!("‹{}›", cell).marked(Mark::Source)
            } else {
                say!(" {} ", cell).marked_if(self.layout.step_of(&span) > step, Mark::Hidden)
            }
        })
    }

    /// The number of the witness's rule in the user's text, if the normal form has kept that rule unchanged.
    fn edited_rule(&self, witness: Witness) -> Option<usize> {
        let rule = self.table.cnf.grammar.rule(witness.rule);
        self.cached.model().as_grammar()?.rules.iter().position(|own| own == rule)
    }

    pub(super) fn normal_form(&self) -> Model {
        (&self.table.cnf.grammar).into()
    }

    /// Charges the budget for writing the table, which reads out each of its cells.
    fn charge_writing(&self, budget: &Budget) -> Outcome<()> {
        budget.allow(Limit::Output, 2 * self.layout.cells())?;
        budget.spend(self.table.reading_work())
    }
}

/// The spans of B and C, if the witness's rule is `A → B C`.
fn halves(span: &Range<usize>, witness: Witness) -> Option<[Range<usize>; 2]> {
    witness.split.map(|split| [span.start..split, split..span.end])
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
}

impl Printable for CykView {
    fn blocks(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        self.charge_writing(budget)?;
        let mut blocks =
            vec![Block::Heading("Grammar in Chomsky normal form".into()), Block::Model(self.normal_form())];
        if !self.word.is_empty() {
            blocks.push(Block::Heading(say!("CYK table of {}", spell::word(&self.word, spell::BRIEF))));
            blocks.push(Block::Table(self.layout.grid(&self.word, None, |span| self.cell(span, WHOLE))));
        }
        blocks.push(Block::Text(self.verdict.sentence(&self.word)));
        Ok(blocks)
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        self.charge_writing(budget)?;
        let length = self.word.len();
        let mut cells = JsonList::new();
        let mut bytes = 0;
        for size in 1..=length {
            for start in 0..=length - size {
                let span = start..start + size;
                let symbols = self.table.cnf.grammar.vars.spell(&self.members(&span));
                bytes += 1 + cells.push(&CellJson { from: span.start + 1, to: span.end, symbols });
                budget.allow(Limit::Output, bytes / JSON_BYTES_PER_ENTRY)?;
                budget.pass(WORK_PER_JSON_CELL)?;
            }
        }
        Ok(Json::new(&CykJson {
            accepted: self.verdict.accepted,
            reason: self.verdict.why.as_ref(),
            grammar: ModelJson::new(&self.normal_form()),
            cells,
        }))
    }

    fn result(&self) -> Option<Model> {
        Some(self.normal_form())
    }

    fn is_yes(&self) -> bool {
        self.verdict.accepted
    }

    fn notes(&self) -> Vec<Line> {
        self.note.iter().cloned().collect()
    }
}

impl View for CykView {
    type State = ();

    fn title(&self) -> String {
        "CYK".into()
    }

    fn last_step(&self) -> usize {
        self.layout.cells()
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let mut above = vec![self.verdict.sentence(&self.word)];
        if let Some(note) = &self.note {
            above.push(note.clone());
        }
        if self.word.is_empty() {
            let below = vec![Line::faint("The empty word needs no table. Press w to type a word.")];
            return Picture { above, below, ..Picture::new(Body::lines(Vec::new(), pane.look)) };
        }
        let step = pane.step;
        let current = self.layout.filled_by(step);
        let CellExplanation { lines: below, witness } = match &current {
            Some(span) => self.explain(span, pane),
            None => {
                let text = "A cell gets the nonterminals that derive its part of the word. Press → to fill the first.";
                CellExplanation { lines: vec![Line::faint(text)], witness: None }
            }
        };
        let grid = self.grid_at(step, current.clone(), witness);
        Picture {
            progress: format!("cell {step}/{}", self.last_step()),
            above,
            below,
            rows_below: 1 + Self::most_explained(pane),
            focus: Some(self.layout.position(current.as_ref().unwrap_or(&(0..1)))),
            rule: witness.and_then(|witness| self.edited_rule(witness)),
            letters: current,
            ..Picture::new(Body::Grid(grid.ruled(GridLines::Upright)))
        }
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![KeyHint::new(Nav::Forward, "cell"), KeyHint::new(Nav::Up, "row"), KeyHint::new(Nav::Next, "symbol")]
    }

    fn navigate(&self, place: &mut Place<()>, nav: Nav) -> bool {
        match (nav, self.layout.filled_by(place.step)) {
            (Nav::Up | Nav::Down, Some(span)) => {
                if let Some(next) = self.layout.neighbour(&span, nav.direction()) {
                    place.go_to(self.layout.step_of(&next));
                }
            }
            (Nav::Next | Nav::Previous, Some(span)) => {
                place.cycle(place.choice.unwrap_or(0), self.members(&span).len(), nav.direction())
            }
            _ => return place.walk(nav, self.last_step()),
        }
        true
    }
}
