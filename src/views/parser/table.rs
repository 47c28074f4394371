//! A parser's table, the list of its conflicts, and the classes that the grammar is in.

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
            conflicts::{self, ClassMembership},
            lookahead::Ahead,
        },
        symbols::{Id, Name, VarId},
    },
    report::{
        grid::{Grid, Spot},
        json::{Json, JsonList},
        line::{Line, Mark, Role},
        models,
        printable::{Block, Printable},
        verdict::ASIDE,
    },
    views::base::{
        declaration::{Declaration, Slot, Takes},
        input::ViewInput,
        picture::{Body, PaneContext, Picture, around},
        place::Nav,
        view::{BoxedView, KeyHint, Offer, View},
    },
};

pub(super) fn id(method: Method) -> String {
    format!("{}-table", method.id())
}

pub(in crate::views) fn declare(method: Method) -> Declaration {
    let label = format!("{}: only the table and its conflicts", name(method));
    Declaration::new(id(method), label, Slot::Table, Takes::AnyModel, move |input, ()| build(input, method))
        .next_kind(next_parser(method))
}

/// Its steps go through the conflicts, and then through the cells that precedence has settled.
struct ParserTableView {
    wording: Wording,
    columns: Vec<Ahead>,
    /// The columns of the goto table.
    vars: Vec<VarId>,
    conflicts: Conflicts,
    classes: Vec<ClassMembership>,
}

pub(crate) fn build(input: ViewInput<'_>, method: Method) -> Outcome<BoxedView> {
    let conflicts = Conflicts::new(input, method)?;
    let wording = conflicts.wording.clone();
    let parser = &wording.parser;
    let mut classes = conflicts::classes(&parser.grammar, 3 * ASIDE, input.budget)?;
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

impl ParserTableView {
    /// Up to this many columns, a written LL(1) table has whole rules in its cells.
    const WIDE: usize = 12;

    fn method(&self) -> Method {
        self.wording.parser.method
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

    fn cell(&self, row: Row, column: usize, is_wide: bool) -> Line {
        let (wording, parser) = (&self.wording, &self.wording.parser);
        let Some(&ahead) = self.columns.get(column) else {
            let target = if let Row::State(state) = row {
                parser.automaton.goto(state, Symbol::Var(self.vars[column - self.columns.len()]))
            } else {
                None
            };
            return say!("{}", target.map(Id::index));
        };
        let actions = parser.actions(row, ahead);
        let entry = |&action: &ParserAction| match action {
            ParserAction::Expand(rule) if is_wide => wording.speller().rule_at(rule),
            // A short right side says more than a number.
            ParserAction::Expand(rule) => Some(wording.speller().body(parser.grammar.rule(rule)))
                .filter(|body| body.width() <= 10)
                .unwrap_or_else(|| say!("({})", rule.index() + 1)),
            _ => wording.entry(action, row, ahead).as_str().into(),
        };
        let entries =
            Line::join_some(actions.iter().map(entry), if self.method().is_top_down() { " / " } else { "/" }, 12);
        let star = (!wording.settlements(row, ahead).is_empty()).then_some("*");
        match actions.len() {
            0 => say!("{}", star.map(|_| "err*")),
            1 => say!("{}{}", entries, star),
            _ => say!("!{}{}", entries, star).toned(Role::Bad),
        }
    }

    fn grid(&self, marked: Option<(Row, Ahead)>, is_in_pane: bool) -> Grid<'_> {
        let (wording, is_wide) =
            (&self.wording, self.method().is_top_down() && !is_in_pane && self.columns.len() <= Self::WIDE);
        Grid::new(self.conflicts.rows.len() + 1, self.columns.len() + self.vars.len() + 1, move |row, column| {
            let (row, column) = (row.checked_sub(1).map(|row| self.conflicts.rows[row]), column.checked_sub(1));
            let (in_row, in_column) = marked.map_or((false, false), |(own, ahead)| {
                (row == Some(own), column.and_then(|column| self.columns.get(column)) == Some(&ahead))
            });
            match (row, column) {
                (None, None) => if self.method().is_lr() { "state" } else { "" }.into(),
                (Some(row), None) => wording.row(row).marked_if(in_row, Mark::Source),
                (None, Some(column)) => match self.columns.get(column) {
                    Some(&ahead) => wording.ahead(ahead).marked_if(in_column, Mark::Source),
                    None => wording.speller().var(self.vars[column - self.columns.len()]),
                },
                (Some(row), Some(column)) if in_row && in_column => {
                    say!("[{}]", self.cell(row, column, is_wide)).marked(Mark::Current)
                }
                (Some(row), Some(column)) => self.cell(row, column, is_wide),
            }
        })
    }

    /// The numbered rules of an LR table, if they fit beside it.
    fn legend(&self, pane: PaneContext<'_>) -> Vec<Line> {
        let rules = self
            .wording
            .parser
            .grammar
            .numbered_rules()
            .take(pane.height)
            .map(|(id, _)| pane.look.apply(self.wording.rule(id)));
        let (rules, table): (Vec<Line>, _) = (rules.collect(), 8 + 4 * (self.columns.len() + self.vars.len()));
        let fits = self.method().is_lr()
            && rules.len() + 2 <= pane.height
            && rules.iter().all(|rule| table + rule.width() <= pane.width + 2);
        if fits { rules } else { Vec::new() }
    }

    /// A row for each conflict near the selected one.
    fn list(&self, pane: PaneContext<'_>) -> Vec<Line> {
        let row = |index: usize| {
            let conflict = &self.conflicts.listed[index];
            let place = say!(
                "{}{}",
                self.wording.row(conflict.row),
                conflict.ahead.map(|ahead| say!(" before {}", self.wording.ahead(ahead)))
            );
            let rules = Line::join_some(conflict.rules.iter().map(|rule| say!("{}", rule.index() + 1)), ", ", 5);
            say!(
                "{} {} at {}: rules {}",
                if index == pane.step { "▸" } else { " " },
                Line::styled(kind(conflict), Role::Bad),
                place,
                rules
            )
        };
        around(pane.step, self.conflicts.listed.len(), (pane.height / 5).max(1)).map(row).collect()
    }

    fn row_json(&self, row: Row) -> TableRowJson<'_> {
        let parser = &self.wording.parser;
        let cells =
            self.columns.iter().map(|&ahead| (self.wording.ahead_name(ahead), self.wording.entries(row, ahead)));
        let goto = match row {
            Row::Var(_) => None,
            Row::State(state) => {
                let goto = |&var: &VarId| {
                    Some((parser.grammar.vars.name(var), parser.automaton.goto(state, Symbol::Var(var))?.index()))
                };
                Some(self.vars.iter().filter_map(goto).collect())
            }
        };
        TableRowJson {
            row: self.wording.row_json(row),
            actions: cells.filter(|(_, entries)| !entries.is_empty()).collect(),
            goto,
        }
    }

    fn summary(&self) -> Line {
        let key = (!self.conflicts.settled.is_empty()).then_some("  A * in the table marks that.");
        say!("{}{}", self.conflicts.summary(), key)
    }

    fn rules(&self) -> Grid<'static> {
        models::table(&(&self.wording.parser.grammar).into())
    }
}

#[derive(Serialize)]
struct ParserTableJson<'a> {
    #[serde(flatten)]
    conflicts: ConflictsJson<'a>,
    settled: Vec<SettledJson<'a>>,
    classes: IndexMap<&'static str, Option<bool>>,
    /// A parser that searches has none.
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
        if self.method() != Method::Ll1 || self.columns.len() > Self::WIDE {
            let rules = self.wording.parser.grammar.numbered_rules().map(|(id, _)| self.wording.rule(id));
            blocks.extend([Block::Heading("Rules".into()), Block::Code(rules.collect())]);
        }
        if !self.method().searches() {
            blocks
                .extend([Block::Heading(say!("{} table", name(self.method()))), Block::Table(self.grid(None, false))]);
        }
        blocks.extend([Block::Text(self.classes()), Block::Text(self.summary())]);
        blocks.extend(self.conflicts.list());
        let settled = self.conflicts.listed_settled();
        if !settled.is_empty() {
            let lines = settled.iter().map(|&cell| self.conflicts.describe_settled(cell));
            blocks.extend([Block::Heading("Settled by precedence".into()), Block::Code(lines.collect())]);
        }
        Ok(blocks)
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        let mut table = None;
        if !self.method().searches() {
            budget
                .allow(Limit::Output, self.conflicts.rows.len().saturating_mul(self.columns.len() + self.vars.len()))?;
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
        let conflict = self.conflicts.listed.get(pane.step);
        let settled_index = pane.step.saturating_sub(self.conflicts.listed.len());
        let settled = self.conflicts.settled.get(settled_index).copied().filter(|_| conflict.is_none());
        let linked =
            pane.linked.filter(|cell| cell.method == self.method()).and_then(|cell| Some((cell.row, cell.ahead?)));
        let marked = linked
            .or(conflict.and_then(|conflict| Some((conflict.row, conflict.ahead?))))
            .or(settled.map(|cell| (Row::State(cell.state), Ahead::Letter(cell.letter))))
            .filter(|_| !self.method().searches());
        let position = |(row, ahead)| {
            Some(Spot::new(
                self.conflicts.rows.iter().position(|&own| own == row)? + 1,
                self.columns.iter().position(|&own| own == ahead)? + 1,
            ))
        };
        let settled_rule = settled.map(|cell| self.wording.parser.settled.at(cell)[0].rule);
        let rule = conflict.and_then(|conflict| conflict.rules.first().copied()).or(settled_rule);
        let (progress, below) = match (conflict, settled) {
            (Some(conflict), _) => (
                format!("conflict {}/{}", pane.step + 1, self.conflicts.tally.cells),
                [self.list(pane), vec![self.conflicts.describe(conflict)]].concat(),
            ),
            (None, Some(cell)) => (
                format!("settled {}/{}", settled_index + 1, self.conflicts.settled.len()),
                vec![self.conflicts.summary(), say!("* {}", self.conflicts.describe_settled(cell))],
            ),
            (None, None) => (String::new(), vec![self.summary()]),
        };
        Picture {
            progress,
            above: vec![self.classes()],
            rows_below: if conflict.is_some() || settled.is_some() { below.len() + 3 } else { 1 },
            side: self.legend(pane),
            below,
            focus: if self.method().searches() {
                rule.map(|rule| Spot::new(rule.index() + 1, 1))
            } else {
                marked.and_then(position)
            },
            rule: rule.and_then(|rule| self.wording.edited_rule(rule)),
            ..Picture::new(Body::Grid(if self.method().searches() { self.rules() } else { self.grid(marked, true) }))
        }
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

    fn offer(&self, step: usize) -> Option<Offer> {
        let conflict = self.conflicts.listed.get(step)?;
        conflict.remedy.map(Offer::Construction).or_else(|| self.conflicts.word(conflict).map(Offer::Word))
    }
}
