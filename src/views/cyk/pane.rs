//! The table in a pane. A step fills a cell, and the selection moves among the filled cells without emptying any.

use std::{ops::Range, sync::Arc};

use super::{
    blank::BlankCyk,
    explanation::Explained,
    filled::FilledTable,
    printed::PrintedCyk,
    rules,
    selection::CykSelection,
    sizes::{self, ColumnSizes, MOST_IN_CELL},
    splits,
};
use crate::{
    engine::{budget::Outcome, model::Model, symbols::RuleId},
    report::{
        columns::{in_columns, widest},
        grid::{Grid, Spot},
        line::{Line, Mark},
        look::Look,
        printable::{Printable, PrintedBy},
        ruling::GridLines,
    },
    views::base::{
        click::{BodyClicks, Clicks, ParagraphClick, Pointed},
        input::{Detail, ViewInput},
        picture::{Body, ListedRules, PaneContext, Picture, around},
        place::{Nav, Place},
        room::{FOR_PROSE, Need, Room},
        view::{KeyHint, Printout, View},
    },
};

/// The splits that are in sight at least, those that are worth more than the level lines, and the most.
const LEAST_SPLITS: usize = 2;
const USUAL_SPLITS: usize = 6;
const MOST_SPLITS: usize = 16;
/// The columns between the table and the rules beside it.
const SIDE_GAP: usize = 2;

pub(super) struct CykView {
    cyk: Arc<FilledTable>,
    printed: PrintedCyk,
    spaced: ColumnSizes,
    /// For a pane in which the table fits only without the spaces after its commas.
    tight: ColumnSizes,
}

/// How the rows of a pane are shared. It is the same at each step.
#[derive(Clone, Copy)]
struct CykRows {
    lines: GridLines,
    splits: usize,
    has_verdict: bool,
    /// What is left when the table and the splits have theirs.
    spare: usize,
}

impl CykView {
    pub(super) fn new(input: ViewInput<'_>) -> Outcome<Self> {
        let cyk = Arc::new(FilledTable::new(input)?);
        Ok(Self {
            spaced: ColumnSizes::new(&cyk, ", ", input.look),
            tight: ColumnSizes::new(&cyk, ",", input.look),
            printed: PrintedCyk { cyk: cyk.clone(), detail: Detail::ResultOnly },
            cyk,
        })
    }

    fn rows_of(&self, paragraph: &Line, pane: PaneContext<'_>) -> usize {
        pane.look.apply(paragraph.clone()).wrap(pane.width).len()
    }

    /// The table comes first, then the splits, the verdict and the level lines. The editor has the verdict's reason
    /// too.
    fn share_rows(&self, verdict: &Line, pane: PaneContext<'_>) -> CykRows {
        let length = self.cyk.word.len();
        let all_splits = splits::count(&(0..length));
        let note_rows = self.cyk.note.as_ref().map_or(0, |note| self.rows_of(note, pane));
        let heading_rows = 1;
        let mut spare =
            pane.height.saturating_sub(note_rows + sizes::table_rows(length, GridLines::Upright) + heading_rows);
        let mut take = |rows: usize| {
            let fits = rows <= spare;
            spare -= if fits { rows } else { 0 };
            fits
        };
        let mut splits = (0..all_splits.min(USUAL_SPLITS)).take_while(|_| take(1)).count();
        let has_verdict = take(self.rows_of(verdict, pane));
        let lines = if take(length + 1) { GridLines::All } else { GridLines::Upright };
        splits += (splits..all_splits.min(MOST_SPLITS)).take_while(|_| take(1)).count();
        let least_splits = all_splits.min(LEAST_SPLITS.max(pane.height / 6));
        // A table that has to scroll anyway gives up some rows.
        let is_scrolled = sizes::table_rows(length, GridLines::Upright) + heading_rows + splits.max(1) > pane.height;
        CykRows { lines, splits: if is_scrolled { least_splits } else { splits.max(1) }, has_verdict, spare }
    }

    /// The table after `step` steps, with marks on the cell that is explained and on the halves of its split.
    fn grid<'a>(&'a self, step: usize, explained: Option<&Explained>, sizes: &'a ColumnSizes, look: Look) -> Grid<'a> {
        let cyk = &*self.cyk;
        let current = explained.map(|explained| explained.span.clone());
        let halves = explained.and_then(|explained| explained.split.halves(&explained.span));
        cyk.layout.grid(&cyk.word, Some(current.clone().unwrap_or_default()), move |span| {
            let members = look.apply(cyk.cell(span.clone(), sizes.separator, MOST_IN_CELL));
            let content = if current.as_ref() == Some(&span) {
                say!("[{}]", members).marked(Mark::Current)
            } else if halves.as_ref().is_some_and(|halves| halves.contains(&span)) {
                say!("‹{}›", members).marked(Mark::Source)
            } else {
                say!(" {} ", members).marked_if(cyk.layout.step_of(&span) > step, Mark::Hidden)
            };
            sizes.padded(content, cyk.layout.position(&span).column)
        })
    }

    /// The number of a rule in the user's text, if the normal form has kept that rule unchanged.
    fn edited_rule(&self, id: RuleId) -> Option<usize> {
        let rule = self.cyk.table.cnf.grammar.rule(id);
        self.cyk.cached.model().as_grammar()?.rules.iter().position(|own| own == rule)
    }

    /// Puts the rules beside the table or below the splits. If neither has room, they are left to pane 2.
    fn add_rules(
        &self,
        picture: &mut Picture<'_>,
        rules: ListedRules,
        table_width: usize,
        rows: CykRows,
        pane: PaneContext<'_>,
    ) {
        let table_rows = sizes::table_rows(self.cyk.word.len(), rows.lines);
        let side_width = pane.width.saturating_sub(table_width);
        let below = in_columns(&rules.lines, pane.width);
        // The spare rows go below the splits, so that those stand next to the table.
        picture.rows_below += rows.spare;
        if widest(&rules.lines) + SIDE_GAP <= side_width && rules.lines.len() <= table_rows + rows.spare {
            picture.rows_below -= rules.lines.len().saturating_sub(table_rows);
            picture.side = rules::as_side(rules.lines, side_width);
        } else if below.len() <= rows.spare && widest(&below) <= pane.width {
            let gap = usize::from(below.len() < rows.spare);
            picture.below.resize(1 + rows.splits + gap, Line::default());
            picture.below.extend(below);
        } else if !self.cyk.has_given_rules() {
            picture.normal_form = Some(rules);
        }
    }

    fn rules_picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let lines = in_columns(&rules::listed(&self.cyk, &[], pane.look).lines, pane.width);
        let above = vec![say!("The table uses these rules. {}", Line::faint("Enter or Esc goes back to it."))];
        Picture { above, ..Picture::new(Body::lines(lines, pane.look)) }
    }

    /// Selects a cell, and fills the table up to it if it is still empty.
    fn select(&self, place: &mut Place<()>, span: &Range<usize>) {
        let step = self.cyk.layout.step_of(span);
        if step > place.step {
            self.fill_up_to(place, step);
        } else {
            place.choice = Some(CykSelection::Cell { step, split: None }.choice());
        }
    }

    /// The newest cell counts as selected, so that ← takes the step back even if it has completed the table.
    fn fill_up_to(&self, place: &mut Place<()>, step: usize) {
        place.go_to(step);
        if step == self.last_step() {
            place.choice = Some(CykSelection::Newest { member: 0 }.choice());
        }
    }

    fn select_split(&self, place: &mut Place<()>, span: &Range<usize>, split: usize) {
        place.choice = Some(CykSelection::Cell { step: self.cyk.layout.step_of(span), split: Some(split) }.choice());
    }
}

impl PrintedBy for CykView {
    fn printed(&self) -> &dyn Printable {
        &self.printed
    }
}

impl View for CykView {
    type State = ();

    fn title(&self) -> String {
        match self.cyk.cached.model() {
            _ if self.cyk.has_given_rules() => "CYK".into(),
            Model::Grammar(_) => "CYK on the Chomsky normal form".into(),
            Model::Pda(_) | Model::Fa(_) | Model::Regex(_) | Model::Set(_) => {
                "CYK on the normal form of its grammar".into()
            }
        }
    }

    fn last_step(&self) -> usize {
        self.cyk.layout.cells()
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let cyk = &*self.cyk;
        let verdict = cyk.verdict.sentence(&cyk.word);
        if pane.choice.map(CykSelection::from_choice) == Some(CykSelection::Rules) {
            return self.rules_picture(pane);
        }
        if cyk.word.is_empty() {
            let advice = Line::faint("The empty word needs no table. Press w to type a word.");
            let above = [verdict].into_iter().chain(cyk.note.clone()).chain([advice]).collect();
            return Picture { above, ..Picture::new(Body::lines(Vec::new(), pane.look)) };
        }

        let rows = self.share_rows(&verdict, pane);
        let sizes =
            if self.spaced.total > pane.width && self.tight.total <= pane.width { &self.tight } else { &self.spaced };
        let explained = Explained::new(&self.cyk, pane.step, pane.choice);
        let grid = self.grid(pane.step, explained.as_ref(), sizes, pane.look).ruled(rows.lines);
        let mut picture = Picture {
            progress: format!("cell 0/{}", self.last_step()),
            above: rows.has_verdict.then_some(verdict).into_iter().chain(cyk.note.clone()).collect(),
            rows_below: 1 + rows.splits,
            focus: Some(cyk.layout.position(&(0..1))),
            clicks: Clicks::in_body(BodyClicks::Cells),
            ..Picture::new(Body::Grid(grid))
        };
        match &explained {
            Some(explained) => {
                let shown = around(explained.index, splits::count(&explained.span), rows.splits);
                picture.progress = format!("cell {}/{}", cyk.layout.step_of(&explained.span), self.last_step());
                picture.below = vec![explained.heading(cyk, &shown, pane)];
                picture.below.extend(explained.split_rows(cyk, shown.clone(), pane));
                picture.clicks.below = ParagraphClick::choices(1, shown);
                picture.focus = Some(cyk.layout.position(&explained.span));
                picture.rule = explained.split.rules.first().and_then(|&rule| self.edited_rule(rule));
                picture.letters = Some(explained.span.clone());
            }
            None => {
                let lines = ["A cell gets the nonterminals that derive its letters.", "Press → to fill the first."];
                picture.below = lines.map(|line| pane.one_row(Line::faint(line))).into();
            }
        }
        let used = explained.as_ref().map_or(&[][..], |explained| &explained.split.rules);
        self.add_rules(&mut picture, rules::listed(cyk, used, pane.look), sizes.total, rows, pane);
        picture
    }

    fn room(&self, look: Look) -> Room {
        let length = self.cyk.word.len();
        if length == 0 {
            return Room::SMALL;
        }
        let rules = rules::listed(&self.cyk, &[], look).lines;
        let text_rows = 2 + splits::count(&(0..length)).min(USUAL_SPLITS);
        let with_rules = self.spaced.total + SIDE_GAP + widest(&rules);
        let least_rows = sizes::table_rows(length, GridLines::Upright) + text_rows;
        Room {
            width: Need::new(self.tight.total, with_rules).covering(FOR_PROSE),
            height: Need::new(least_rows, sizes::table_rows(length, GridLines::All).max(rules.len()) + text_rows + 1),
        }
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![
            KeyHint::new(Nav::Forward, "cell"),
            KeyHint::new(Nav::Select, "rules"),
            KeyHint::new(Nav::Next, "split"),
            KeyHint::new(Nav::Up, "row"),
            KeyHint::new(Nav::First, "refill"),
        ]
    }

    /// While the table is being filled, ← and → are steps. Once the user has left the newest cell, they move too.
    fn browse(&self, place: &mut Place<()>, nav: Nav) -> bool {
        let selection = place.choice.map(CykSelection::from_choice);
        if nav == Nav::Dismiss && selection == Some(CykSelection::Rules) {
            place.choice = None;
            return true;
        }
        let moves = match (nav, selection) {
            (_, Some(CykSelection::Rules)) => false,
            (Nav::Up | Nav::Down, _) | (Nav::Forward | Nav::Back, Some(CykSelection::Cell { .. })) => true,
            (Nav::Forward | Nav::Back, None) => place.step == self.last_step(),
            _ => false,
        };
        let Some(Explained { span, .. }) = Explained::new(&self.cyk, place.step, place.choice).filter(|_| moves) else {
            return false;
        };
        match self.cyk.layout.neighbour(&span, nav) {
            Some(next) => self.select(place, &next),
            // At the edge of a table that is not complete, → goes on filling it.
            None => return nav != Nav::Forward || place.step == self.last_step(),
        }
        true
    }

    fn navigate(&self, place: &mut Place<()>, nav: Nav) -> bool {
        let shows_rules = place.choice.map(CykSelection::from_choice) == Some(CykSelection::Rules);
        match (nav, Explained::new(&self.cyk, place.step, place.choice)) {
            (Nav::Select, _) => place.choice = (!shows_rules).then_some(CykSelection::Rules.choice()),
            (Nav::Next | Nav::Previous, Some(Explained { span, index, .. })) => {
                self.select_split(place, &span, nav.direction().cycle(index, splits::count(&span)));
            }
            (Nav::Forward, _) if place.step < self.last_step() => self.fill_up_to(place, place.step + 1),
            (Nav::Forward, _) => {}
            _ => return place.walk(nav, self.last_step()),
        }
        true
    }

    fn point(&self, place: &mut Place<()>, pointed: Pointed) {
        if let Pointed::Cell(Spot { row, column }) = pointed
            && let Some(span) = self.cyk.layout.span_at(row, column)
        {
            self.select(place, &span);
        } else if let Pointed::Choice(split) = pointed
            && let Some(Explained { span, .. }) = Explained::new(&self.cyk, place.step, place.choice)
        {
            self.select_split(place, &span, split);
        }
    }

    fn printouts(&self) -> Vec<Printout> {
        let with_splits = PrintedCyk { detail: Detail::Steps, ..self.printed.clone() };
        vec![
            Printout::new("the table", self.printed.clone()),
            Printout::new("with all splits", with_splits),
            Printout::new("blank", BlankCyk { cyk: self.printed.cyk.clone() }),
        ]
    }
}
