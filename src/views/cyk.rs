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
        json::{Json, JsonList},
        line::{Line, Mark},
        model_json::ModelJson,
        printable::{Block, Printable},
        spell::{self, Speller, WHOLE},
        verdict::Verdict,
    },
};

pub(super) const ID: &str = "cyk";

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
    /// Set if the course's own normal form is past the limit, or lacks the word ε.
    note: Option<Line>,
}

pub(crate) fn build(input: ViewInput<'_>) -> Outcome<BoxedView> {
    Ok(Box::new(CykView::new(input)?))
}

/// For a command, which need not fill a table that it could not print.
pub(crate) fn to_print(input: ViewInput<'_>) -> Outcome<BoxedView> {
    let (cnf, length) = (input.cached.cnf(input.budget)?.cnf, input.word.len());
    CykTable::allow(&cnf, length, input.budget)?;
    input.budget.allow(Limit::Output, length * (length + 1))?;
    build(input)
}

impl CykView {
    /// How many nonterminals a cell shows in a pane.
    const MOST_IN_CELL: usize = 5;

    pub(super) fn new(ViewInput { cached, word, budget, .. }: ViewInput<'_>) -> Outcome<Self> {
        let table = cached.table(word, budget)?;
        // A normal form may have dropped the empty word.
        let accepted = if word.is_empty() { cached.recognizer.accepts(word, budget)? } else { table.accepts() };
        let note = cached.cnf(budget)?.is_stand_in.then(|| {
            say!(
                "The order of {} passes the limit on rules, so the table uses that of compact.",
                Line::verbatim(&cached.course.name)
            )
        });
        let note = note.or_else(|| {
            let course = Line::verbatim(&cached.course.name);
            (accepted && !table.accepts()).then(|| {
                say!("In the course {}, the normal form leaves out ε. The verdict is that of your own model.", course)
            })
        });
        let (layout, verdict) = (
            CykGeometry { style: cached.course.cyk, length: word.len() },
            Verdict::explained(accepted, cached, word, budget)?,
        );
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
        spell::word(&self.word[span.clone()], 12)
    }

    /// `S → A B: A in V(1,1) = a, B in V(2,4) = abb`.
    pub(super) fn why(&self, witness: Witness, span: &Range<usize>) -> Line {
        let (speller, rule) = (self.speller(), self.table.cnf.grammar.rule(witness.rule));
        let Some(split) = witness.split else { return speller.rule(rule) };
        let source = |(var, span): (VarId, Range<usize>)| {
            say!("{} in {} = {}", speller.var(var), self.layout.name(&span), self.part(&span))
        };
        say!(
            "{}: {}",
            speller.rule(rule),
            Line::join(rule.vars().zip([span.start..split, split..span.end]).map(source), ", ")
        )
    }

    fn members(&self, span: &Range<usize>) -> Vec<VarId> {
        self.table.cell(span.clone()).collect()
    }

    /// The sentences for a cell, and the witness of the selected nonterminal.
    fn explain(&self, span: &Range<usize>, pane: PaneContext<'_>) -> (Vec<Line>, Option<Witness>) {
        let (members, name) = (self.members(span), self.layout.name(span));
        if members.is_empty() {
            let why = match span.len() {
                1 => say!("no rule gives {}", self.part(span)),
                _ => say!("no rule A → B C fits any split of {}", self.part(span)),
            };
            return (vec![say!("{} is empty: {}.", name, why)], None);
        }
        let selected = pane.choice.unwrap_or(0).min(members.len() - 1);
        let mut lines = vec![say!(
            "{} = {} for {}, by",
            name,
            self.speller().at_most(6).vars(members.iter().copied()),
            self.part(span)
        )];
        let mut chosen = None;
        for index in around(selected, members.len(), Self::explained(pane)) {
            let Some(witness) = self.table.witness(members[index], span) else { continue };
            chosen = chosen.or((index == selected).then_some(witness));
            let line =
                pane.look.apply(say!("{} {}", if index == selected { "▸" } else { " " }, self.why(witness, span)));
            // Only the selected one may take several rows from the table.
            lines.push(if index == selected { line } else { line.clipped(pane.width, pane.look.ellipsis()) });
        }
        (lines, chosen)
    }

    /// How many nonterminals of a cell are explained at once.
    fn explained(pane: PaneContext<'_>) -> usize {
        (pane.height / 6).clamp(1, 5)
    }

    /// The user's rule that a rule of the normal form is, if it came through unchanged.
    fn edited_rule(&self, witness: Witness) -> Option<usize> {
        let rule = self.table.cnf.grammar.rule(witness.rule);
        self.cached.model().as_grammar()?.rules.iter().position(|own| own == rule)
    }

    pub(super) fn normal_form(&self) -> Model {
        (&self.table.cnf.grammar).into()
    }

    /// Writing the table reads out each of its cells.
    fn charge_writing(&self, budget: &Budget) -> Outcome<()> {
        budget.allow(Limit::Output, 2 * self.layout.cells())?;
        budget.spend(self.table.reading_work())
    }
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
        for span in (1..=length).flat_map(|size| (0..=length - size).map(move |start| start..start + size)) {
            let symbols = self.table.cnf.grammar.vars.spell(&self.members(&span));
            bytes += 1 + cells.push(&CellJson { from: span.start + 1, to: span.end, symbols });
            budget.allow(Limit::Output, bytes / 24)?;
            budget.pass(64)?;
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
        let above = [self.verdict.sentence(&self.word)].into_iter().chain(self.note.clone()).collect();
        if self.word.is_empty() {
            let below = vec![Line::faint("The empty word needs no table. Press w to type a word.")];
            return Picture { above, below, ..Picture::new(Body::lines(Vec::new(), pane.look)) };
        }
        let (step, current) = (pane.step, self.layout.filled_by(pane.step));
        let (below, witness) = match &current {
            Some(span) => self.explain(span, pane),
            None => (
                vec![Line::faint(
                    "A cell gets the nonterminals that derive its part of the word. Press → to fill the first.",
                )],
                None,
            ),
        };
        let split = witness.and_then(|witness| witness.split);
        let sources = current.clone().zip(split).map(|(span, split)| [span.start..split, split..span.end]);
        let marked = current.clone();
        let grid = self.layout.grid(&self.word, Some(current.clone().unwrap_or_default()), move |span| {
            let cell = self.cell(span.clone(), Self::MOST_IN_CELL);
            match () {
                () if marked.as_ref() == Some(&span) => say!("[{}]", cell).marked(Mark::Current),
                () if sources.as_ref().is_some_and(|sources| sources.contains(&span)) => {
                    say!("‹{}›", cell).marked(Mark::Source)
                }
                () => say!(" {} ", cell).marked_if(self.layout.step_of(&span) > step, Mark::Hidden),
            }
        });
        Picture {
            progress: format!("cell {step}/{}", self.last_step()),
            above,
            below,
            rows_below: 1 + Self::explained(pane),
            focus: Some(self.layout.position(current.as_ref().unwrap_or(&(0..1)))),
            rule: witness.and_then(|witness| self.edited_rule(witness)),
            letters: current,
            ..Picture::new(Body::Grid(grid.tight()))
        }
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![KeyHint::new(Nav::Forward, "cell"), KeyHint::new(Nav::Up, "row"), KeyHint::new(Nav::Next, "symbol")]
    }

    fn navigate(&self, place: &mut Place<()>, nav: Nav) -> bool {
        match (nav, self.layout.filled_by(place.step)) {
            (Nav::Up | Nav::Down, Some(span)) => {
                self.layout
                    .neighbour(&span, nav.direction())
                    .into_iter()
                    .for_each(|next| place.go_to(self.layout.step_of(&next)));
            }
            (Nav::Next | Nav::Previous, Some(span)) => {
                place.cycle(place.choice.unwrap_or(0), self.members(&span).len(), nav.direction())
            }
            _ => return place.walk(nav, self.last_step()),
        }
        true
    }
}
