//! A parser's table, the list of its conflicts, and the classes that the grammar is in.

use std::ops::Range;

use indexmap::IndexMap;
use serde::Serialize;

use super::{
    conflicts::{Conflicts, ConflictsJson, SettledJson, kind},
    name, next_parser,
    wording::{RowJson, Wording},
};
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome},
        grammar::Symbol,
        parse::{
            Method, ParserAction, Row,
            conflicts::{self, ClassMembership, Conflict},
            lookahead::Ahead,
            settle::ShiftCell,
        },
        symbols::{Id, Name, RuleId, VarId},
    },
    report::{
        grid::{Grid, Spot, Typesetting},
        json::{Json, JsonList},
        line::{Line, Mark, Role},
        model_table,
        printable::{Block, Printable},
        verdict::ASIDE,
    },
    views::base::{
        click::{BodyClicks, Clicks, ParagraphClick, Pointed},
        declaration::{Declaration, Slot, Takes},
        input::ViewInput,
        picture::{Body, PaneContext, Picture, ShownIn, around},
        place::{Nav, Place},
        view::{BoxedView, KeyHint, Offer, View},
    },
};

/// The work that finding out whether the grammar is in one class may take.
const WORK_PER_CLASS: u64 = 3 * ASIDE;
/// Up to this many columns, a printed LL(1) table has whole rules in its cells.
const MOST_COLUMNS_WITH_RULES: usize = 12;
/// An LL(1) cell shows the number of a rule in place of a right side that is wider than this.
const WIDEST_BODY_IN_CELL: usize = 10;
const MOST_ENTRIES_IN_CELL: usize = 12;
/// The rows that the table and the text of a conflict need, if its trees are to be drawn too.
const ROWS_BESIDE_TREES: usize = 16;
/// How many rules a row in the pane's list of conflicts names.
const MOST_RULES_IN_ROW: usize = 5;

pub(super) fn id(method: Method) -> String {
    format!("{}-table", method.id())
}

pub(in crate::views) fn declare(method: Method) -> Declaration {
    let label = format!("{}: only the table and its conflicts", name(method));
    Declaration::new(id(method), label, Slot::Table, Takes::AnyModel, move |input, ()| build(input, method))
        .next_kind(next_parser(method))
}

struct ParserTableView {
    wording: Wording,
    /// The columns that hold actions.
    columns: Vec<Ahead>,
    /// The columns of the goto table, which follow the others.
    vars: Vec<VarId>,
    conflicts: Conflicts,
    classes: Vec<ClassMembership>,
}

/// What a step selects. The steps go through the conflicts, and then through the cells that precedence has settled.
#[derive(Clone, Copy)]
enum TableSelection<'a> {
    Conflict(&'a Conflict),
    /// `index` counts only the settled cells.
    Settled {
        index: usize,
        cell: ShiftCell,
    },
}

pub(crate) fn build(input: ViewInput<'_>, method: Method) -> Outcome<BoxedView> {
    let conflicts = Conflicts::new(input, method)?;
    let wording = conflicts.wording.clone();
    let parser = &wording.parser;
    let mut classes = conflicts::classes(&parser.grammar, WORK_PER_CLASS, input.budget)?;
    // A grammar that needs precedence is not in the class.
    let is_in_class = conflicts.tally.cells == 0 && conflicts.settled.is_empty();
    for class in &mut classes {
        if class.method == method {
            class.holds = Some(is_in_class);
        }
    }
    let vars = if method.is_lr() { parser.grammar.nonterminals() } else { Vec::new() };
    Ok(Box::new(ParserTableView { columns: parser.columns(), vars, conflicts, classes, wording }))
}

impl TableSelection<'_> {
    /// A conflict of the left parser is in no one cell, because that parser does not look ahead.
    fn cell(self) -> Option<(Row, Ahead)> {
        match self {
            Self::Conflict(conflict) => Some((conflict.row, conflict.ahead?)),
            Self::Settled { cell, .. } => Some((Row::State(cell.state), Ahead::Letter(cell.letter))),
        }
    }
}

impl ParserTableView {
    fn method(&self) -> Method {
        self.wording.parser.method
    }

    /// The number of columns, without the one that names the rows.
    fn column_count(&self) -> usize {
        self.columns.len() + self.vars.len()
    }

    /// The nonterminal of a column that comes after those with actions.
    fn goto_var(&self, column: usize) -> VarId {
        self.vars[column - self.columns.len()]
    }

    fn classes(&self) -> Line {
        let class = |&ClassMembership { method, holds }: &ClassMembership| match holds {
            Some(true) => Line::styled(&format!("✓ {}", name(method)), Role::Good),
            Some(false) => Line::styled(&format!("✗ {}", name(method)), Role::Bad),
            None => Line::faint(&format!("? {}", name(method))),
        };
        let unknown =
            self.classes.iter().any(|class| class.holds.is_none()).then_some("  (? is too large to try in passing)");
        say!("{}{}", Line::join(self.classes.iter().map(class), " "), unknown)
    }

    fn entry(&self, action: ParserAction, row: Row, ahead: Ahead, shown_in: ShownIn) -> Line {
        let wording = &self.wording;
        let ParserAction::Expand(rule) = action else { return wording.entry(action, row, ahead).as_str().into() };
        if shown_in == ShownIn::Print && self.columns.len() <= MOST_COLUMNS_WITH_RULES {
            return wording.speller().rule_at(rule);
        }
        // A short right side says more than a number.
        let body = wording.speller().body(wording.parser.grammar.rule(rule));
        if body.width() <= WIDEST_BODY_IN_CELL { body } else { say!("({})", rule.index() + 1) }
    }

    /// A `!` marks a conflict, and a `*` a cell in which precedence has made a decision.
    fn action_cell(&self, row: Row, ahead: Ahead, shown_in: ShownIn) -> Line {
        let actions = self.wording.parser.actions(row, ahead);
        let is_settled = !self.wording.settlements(row, ahead).is_empty();
        match actions[..] {
            [] if is_settled => return "err*".into(),
            [] => return Line::default(),
            [only] if !is_settled => return self.entry(only, row, ahead, shown_in),
            _ => {}
        }
        let entries = actions.iter().map(|&action| self.entry(action, row, ahead, shown_in));
        let separator = if self.method().is_top_down() { " / " } else { "/" };
        let entries = Line::join_some(entries, separator, MOST_ENTRIES_IN_CELL);
        let marked = say!("{}{}", entries, is_settled.then_some("*"));
        if actions.len() > 1 { say!("!{}", marked).toned(Role::Bad) } else { marked }
    }

    /// The number of the state that the goto table has for a row and a nonterminal.
    fn goto(&self, row: Row, var: VarId) -> Option<usize> {
        let Row::State(state) = row else { return None };
        self.wording.parser.automaton.goto(state, Symbol::Var(var)).map(Id::index)
    }

    fn cell(&self, row: Row, column: usize, marked: Option<(Row, Ahead)>, shown_in: ShownIn) -> Line {
        let Some(&ahead) = self.columns.get(column) else { return say!("{}", self.goto(row, self.goto_var(column))) };
        let actions = self.action_cell(row, ahead, shown_in);
        if marked == Some((row, ahead)) { say!("[{}]", actions).marked(Mark::Current) } else { actions }
    }

    fn column_header(&self, column: usize, marked: Option<Ahead>) -> Line {
        match self.columns.get(column) {
            Some(&ahead) => self.wording.ahead(ahead).marked_if(marked == Some(ahead), Mark::Source),
            None => self.wording.speller().var(self.goto_var(column)),
        }
    }

    fn grid(&self, marked: Option<(Row, Ahead)>, shown_in: ShownIn) -> Grid<'_> {
        let (marked_row, marked_ahead) = marked.unzip();
        Grid::new(self.conflicts.rows.len() + 1, self.column_count() + 1, move |row, column| {
            // The first row and the first column of the grid are headers.
            let row = row.checked_sub(1).map(|row| self.conflicts.rows[row]);
            let column = column.checked_sub(1);
            match (row, column) {
                (None, None) if self.method().is_lr() => "state".into(),
                (None, None) => Line::default(),
                (Some(row), None) => self.wording.row(row).marked_if(marked_row == Some(row), Mark::Source),
                (None, Some(column)) => self.column_header(column, marked_ahead),
                (Some(row), Some(column)) => self.cell(row, column, marked, shown_in),
            }
        })
    }

    /// Where a cell of the table is in the grid.
    fn spot(&self, row: Row, ahead: Ahead) -> Option<Spot> {
        let row = self.conflicts.rows.iter().position(|&own| own == row)?;
        let column = self.columns.iter().position(|&own| own == ahead)?;
        Some(Spot::new(row + 1, column + 1))
    }

    fn selection(&self, step: usize) -> Option<TableSelection<'_>> {
        if let Some(conflict) = self.conflicts.listed.get(step) {
            return Some(TableSelection::Conflict(conflict));
        }
        let index = step - self.conflicts.listed.len();
        let cell = *self.conflicts.settled.get(index)?;
        Some(TableSelection::Settled { index, cell })
    }

    fn first_rule(&self, selection: TableSelection<'_>) -> Option<RuleId> {
        match selection {
            TableSelection::Conflict(conflict) => conflict.rules.first().copied(),
            TableSelection::Settled { cell, .. } => Some(self.wording.parser.settled.at(cell)[0].rule),
        }
    }

    /// Marks the cell that the stepper's parser is at, or else the selected one.
    fn table_picture(&self, selection: Option<TableSelection<'_>>, pane: PaneContext<'_>) -> Picture<'_> {
        let linked = pane.linked.filter(|cell| cell.method == self.method());
        let linked = linked.and_then(|cell| Some((cell.row, cell.ahead?)));
        let marked = linked.or(selection.and_then(|selection| selection.cell()));
        let focus = marked.and_then(|(row, ahead)| self.spot(row, ahead));
        Picture {
            focus,
            clicks: Clicks::in_body(BodyClicks::Cells),
            ..Picture::new(Body::Grid(self.grid(marked, ShownIn::Pane)))
        }
    }

    /// A parser that searches has no table, so the pane shows its rules.
    fn rules_picture(&self, selected: Option<RuleId>) -> Picture<'_> {
        let rules = model_table::table(&(&self.wording.parser.grammar).into());
        let focus = selected.map(|rule| Spot::new(rule.index() + 1, 1));
        Picture { focus, ..Picture::new(Body::Grid(rules)) }
    }

    /// The numbered rules of an LR table, if they fit beside it.
    fn legend(&self, pane: PaneContext<'_>) -> Vec<Line> {
        // The cells are not made yet, so the width of the table is an estimate.
        const FIRST_COLUMN_WIDTH: usize = 8;
        const COLUMN_WIDTH: usize = 4;
        if !self.method().is_lr() {
            return Vec::new();
        }
        let numbered = self.wording.parser.grammar.numbered_rules().take(pane.height);
        let rules: Vec<Line> = numbered.map(|(id, _)| pane.look.apply(self.wording.rule(id))).collect();
        let table_width = FIRST_COLUMN_WIDTH + COLUMN_WIDTH * self.column_count();
        let fits_height = rules.len() + 2 <= pane.height;
        let fits_width = rules.iter().all(|rule| table_width + rule.width() <= pane.width + 2);
        if fits_height && fits_width { rules } else { Vec::new() }
    }

    /// A row for each conflict near the selected one.
    fn nearby_conflicts(&self, pane: PaneContext<'_>) -> Vec<Line> {
        let row = |index: usize| {
            let conflict = &self.conflicts.listed[index];
            let pointer = if index == pane.step { "▸" } else { " " };
            let kind = Line::styled(kind(conflict), Role::Bad);
            let before = conflict.ahead.map(|ahead| say!(" before {}", self.wording.ahead(ahead)));
            let numbers = conflict.rules.iter().map(|rule| say!("{}", rule.index() + 1));
            let rules = Line::join_some(numbers, ", ", MOST_RULES_IN_ROW);
            say!("{} {} at {}{}: rules {}", pointer, kind, self.wording.row(conflict.row), before, rules)
        };
        self.near_selected(pane).map(row).collect()
    }

    /// The trees of a conflict that is an ambiguity. They are drawn if the table keeps some room, and are in brackets
    /// otherwise.
    fn two_trees(&self, conflict: &Conflict, pane: PaneContext<'_>) -> Vec<Line> {
        let Some(diagnosed) = self.conflicts.diagnosed(conflict) else { return Vec::new() };
        match diagnosed.figure(pane.look) {
            Some(figure) if figure.width <= pane.width && figure.height() + ROWS_BESIDE_TREES <= pane.height => {
                (0..figure.height()).map(|row| figure.row(row, 0..figure.width, |_| Mark::None)).collect()
            }
            Some(_) | None => diagnosed.brackets().into_iter().flatten().collect(),
        }
    }

    fn near_selected(&self, pane: PaneContext<'_>) -> Range<usize> {
        around(pane.step, self.conflicts.listed.len(), (pane.height / 5).max(1))
    }

    fn summary(&self) -> Line {
        let key = (!self.conflicts.settled.is_empty()).then_some("  A * in the table marks that.");
        say!("{}{}", self.conflicts.summary(), key)
    }

    fn row_json(&self, row: Row) -> TableRowJson<'_> {
        let wording = &self.wording;
        let cells = self.columns.iter().map(|&ahead| (wording.ahead_name(ahead), wording.entries(row, ahead)));
        let actions = cells.filter(|(_, entries)| !entries.is_empty()).collect();
        let goto_cell = |&var: &VarId| Some((wording.parser.grammar.vars.name(var), self.goto(row, var)?));
        let goto = match row {
            Row::Var(_) => None,
            Row::State(_) => Some(self.vars.iter().filter_map(goto_cell).collect()),
        };
        TableRowJson { row: wording.row_json(row), actions, goto }
    }
}

#[derive(Serialize)]
struct ParserTableJson<'a> {
    #[serde(flatten)]
    conflicts: ConflictsJson<'a>,
    settled: Vec<SettledJson<'a>>,
    classes: IndexMap<&'static str, Option<bool>>,
    /// A parser that searches has no table.
    #[serde(skip_serializing_if = "Option::is_none")]
    table: Option<JsonList>,
}

#[derive(Serialize)]
struct TableRowJson<'a> {
    #[serde(flatten)]
    row: RowJson<'a>,
    actions: IndexMap<&'a str, Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    goto: Option<IndexMap<&'a Name, usize>>,
}

impl Printable for ParserTableView {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        let mut blocks = Vec::new();
        let has_rules_in_cells = self.method() == Method::Ll1 && self.columns.len() <= MOST_COLUMNS_WITH_RULES;
        if !has_rules_in_cells {
            let rules = self.wording.parser.grammar.numbered_rules().map(|(id, _)| self.wording.rule(id));
            blocks.push(Block::Heading("Rules".into()));
            blocks.push(Block::Code(rules.collect()));
        }
        if !self.method().searches() {
            blocks.push(Block::Heading(say!("{} table", name(self.method()))));
            let typesetting = if self.method().is_lr() {
                Typesetting::ActionAndGoto { actions: self.columns.len() }
            } else {
                Typesetting::Ruled
            };
            blocks.push(Block::Table(self.grid(None, ShownIn::Print).typeset_as(typesetting)));
        }
        blocks.push(Block::Text(self.classes()));
        blocks.push(Block::Text(self.summary()));
        if let Some(list) = self.conflicts.list() {
            blocks.push(list);
        }
        let settled = self.conflicts.listed_settled();
        if !settled.is_empty() {
            let lines = settled.iter().map(|&cell| self.conflicts.describe_settled(cell));
            blocks.push(Block::Heading("Settled by precedence".into()));
            blocks.push(Block::Code(lines.collect()));
        }
        Ok(blocks)
    }

    fn handout(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        Ok([self.blocks(budget)?, self.conflicts.trees()].concat())
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        let mut table = None;
        if !self.method().searches() {
            budget.allow(Limit::Output, self.conflicts.rows.len().saturating_mul(self.column_count()))?;
            table = Some(self.conflicts.rows.iter().map(|&row| self.row_json(row)).collect());
        }
        Ok(Json::new(&ParserTableJson {
            conflicts: self.conflicts.conflicts_json(),
            settled: self.conflicts.listed_settled().iter().map(|&cell| self.conflicts.settled_json(cell)).collect(),
            classes: self.classes.iter().map(|class| (class.method.id(), class.holds)).collect(),
            table,
        }))
    }

    fn is_yes(&self) -> bool {
        self.conflicts.is_yes()
    }
}

impl View for ParserTableView {
    type State = ();

    fn title(&self) -> String {
        format!("{} · {}", name(self.method()), if self.method().searches() { "rules" } else { "table" })
    }

    fn last_step(&self) -> usize {
        (self.conflicts.listed.len() + self.conflicts.settled.len()).saturating_sub(1)
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let selection = self.selection(pane.step);
        let rule = selection.and_then(|selection| self.first_rule(selection));
        let mut picture =
            if self.method().searches() { self.rules_picture(rule) } else { self.table_picture(selection, pane) };
        picture.above = vec![self.classes()];
        picture.side = self.legend(pane);
        picture.rule = rule.and_then(|rule| self.wording.edited_rule(rule));
        match selection {
            Some(TableSelection::Conflict(conflict)) => {
                picture.progress = format!("conflict {}/{}", pane.step + 1, self.conflicts.tally.cells);
                picture.below = self.nearby_conflicts(pane);
                let rows = self.near_selected(pane).enumerate();
                picture.clicks.below =
                    rows.map(|(row, step)| ParagraphClick::whole(row, Pointed::Step(step))).collect();
                picture.below.push(self.conflicts.describe(conflict));
                picture.below.extend(self.two_trees(conflict, pane));
            }
            Some(TableSelection::Settled { index, cell }) => {
                picture.progress = format!("settled {}/{}", index + 1, self.conflicts.settled.len());
                picture.below = vec![self.conflicts.summary(), say!("* {}", self.conflicts.describe_settled(cell))];
            }
            None => picture.below = vec![self.summary()],
        }
        // The description of a cell is a paragraph, which needs a few more rows to wrap into.
        picture.rows_below = if selection.is_some() { picture.below.len() + 3 } else { 1 };
        picture
    }

    fn keys(&self) -> Vec<KeyHint> {
        let mut keys = Vec::new();
        if !self.conflicts.listed.is_empty() {
            let has_remedy = self.conflicts.listed.iter().any(|conflict| conflict.remedy.is_some());
            keys.push(KeyHint::new(Nav::Forward, "conflict"));
            keys.push(KeyHint::new(Nav::Select, if has_remedy { "remove the cause" } else { "try its input" }));
        } else if !self.conflicts.settled.is_empty() {
            keys.push(KeyHint::new(Nav::Forward, "settled cell"));
        }
        keys.push(KeyHint::new(Nav::Up, "scroll"));
        keys
    }

    /// Only a cell with a conflict, or one that precedence has settled, has more to say.
    fn point(&self, place: &mut Place<()>, pointed: Pointed) {
        let Pointed::Cell(Spot { row, column }) = pointed else { return place.point(pointed) };
        let row = row.checked_sub(1).and_then(|row| self.conflicts.rows.get(row)).copied();
        let ahead = column.checked_sub(1).and_then(|column| self.columns.get(column)).copied();
        let Some(cell) = row.zip(ahead) else { return };
        let is_about_cell = |&step: &usize| self.selection(step).and_then(TableSelection::cell) == Some(cell);
        if let Some(step) = (0..=self.last_step()).find(is_about_cell) {
            place.go_to(step);
        }
    }

    fn offer(&self, step: usize) -> Option<Offer> {
        let conflict = self.conflicts.listed.get(step)?;
        conflict
            .remedy
            .map(|remedy| Offer::View(remedy.id().into()))
            .or_else(|| self.conflicts.word(conflict).map(Offer::Word))
    }
}
