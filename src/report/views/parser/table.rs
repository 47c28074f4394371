//! A parser's table, the list of its conflicts, and the classes that the grammar is in.

use indexmap::IndexMap;

use super::{Wording, name};
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome},
        grammar::Symbol,
        parse::{
            Action, Method, Row,
            conflicts::{self, Conflict},
            lookahead::Ahead,
        },
        symbols::{Id, VarId, Word},
        transform::op::Op,
    },
    report::{
        document::{Block, Document},
        grid::{Grid, Shape},
        json::{self, Json},
        line::{Line, Mark, Role, counted},
        material::Input,
        models, spell,
        verdict::ASIDE,
        view::{Body, Nav, Offer, Place, Scene, Sight, View, around},
    },
};

struct Table {
    wording: Wording,
    rows: Vec<Row>,
    columns: Vec<Ahead>,
    /// The columns of the goto table.
    vars: Vec<VarId>,
    conflicts: Vec<Conflict>,
    /// The number of conflicts, of which not all may be listed.
    count: usize,
    classes: Vec<(Method, Option<bool>)>,
}

pub(crate) fn of(input: Input<'_>, method: Method) -> Outcome<Box<dyn View>> {
    let wording = Wording::new(input, method)?;
    let (parser, (conflicts, count)) = (&wording.parser, wording.parser.conflicts(input.budget)?);
    let mut classes = conflicts::classes(&parser.grammar, 3 * ASIDE, input.budget)?;
    classes.iter_mut().filter(|(class, _)| *class == method).for_each(|(_, holds)| *holds = Some(count == 0));
    let vars = if method.is_lr() { parser.grammar.nonterminals() } else { Vec::new() };
    Ok(Box::new(Table { rows: parser.rows(), columns: parser.columns(), vars, conflicts, count, classes, wording }))
}

fn kind(conflict: &Conflict) -> &'static str {
    match conflict.actions[0] {
        Action::Expand(_) => "expand/expand",
        Action::Shift => "shift/reduce",
        Action::Accept => "accept/reduce",
        _ => "reduce/reduce",
    }
}

impl Table {
    /// Up to this many columns, a written LL(1) table has whole rules in its cells.
    const WIDE: usize = 12;

    fn method(&self) -> Method {
        self.wording.parser.method
    }

    fn classes(&self) -> Line {
        let class = |&(method, holds): &(Method, Option<bool>)| match holds {
            Some(true) => Line::of(&format!("✓ {}", name(method)), Role::Good),
            Some(false) => Line::of(&format!("✗ {}", name(method)), Role::Bad),
            None => Line::faint(&format!("? {}", name(method))),
        };
        let unknown =
            self.classes.iter().any(|(_, holds)| holds.is_none()).then_some("  (? is too large to try in passing)");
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
        let entry = |&action: &Action| match action {
            Action::Expand(rule) if is_wide => wording.speller().rule_at(rule),
            // A short right side says more than a number.
            Action::Expand(rule) => Some(wording.speller().body(parser.grammar.rule(rule)))
                .filter(|body| body.width() <= 10)
                .unwrap_or_else(|| say!("({})", rule.index() + 1)),
            _ => wording.entry(action, row, ahead).as_str().into(),
        };
        let entries =
            Line::join_some(actions.iter().map(entry), if self.method().is_top_down() { " / " } else { "/" }, 12);
        if actions.len() > 1 { say!("!{}", entries).toned(Role::Bad) } else { entries }
    }

    fn grid(&self, marked: Option<(Row, Ahead)>, is_scene: bool) -> Grid<'_> {
        let (wording, is_wide) =
            (&self.wording, self.method().is_top_down() && !is_scene && self.columns.len() <= Self::WIDE);
        Grid::new(self.rows.len() + 1, self.columns.len() + self.vars.len() + 1, move |row, column| {
            let (row, column) = (row.checked_sub(1).map(|row| self.rows[row]), column.checked_sub(1));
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

    /// The input up to and with the lookahead.
    fn word(&self, conflict: &Conflict) -> Option<Word> {
        let next = if let Some(Ahead::Letter(letter)) = conflict.ahead { Some(letter) } else { None };
        Some(
            self.wording
                .parser
                .grammar
                .terminals
                .spell(&conflict.input.iter().flatten().copied().chain(next).collect::<Vec<_>>()),
        )
        .filter(|_| conflict.input.is_some())
    }

    /// What competes, how to get there, and what helps.
    fn describe(&self, conflict: &Conflict) -> Vec<Line> {
        let wording = &self.wording;
        let going_on = conflict
            .rules
            .iter()
            .filter(|rule| !conflict.actions.contains(&Action::Reduce(**rule)) || conflict.rules.len() == 1);
        let going_on = Line::list(going_on.map(|&rule| wording.rule(rule)), "and");
        let action = |&action: &Action| {
            if action == Action::Shift && !going_on.is_empty() {
                say!("shift for {}", going_on)
            } else {
                wording.action(action)
            }
        };
        let place =
            say!("{} {}", if self.method().is_top_down() { "For" } else { "In state" }, wording.row(conflict.row));
        let before = conflict.ahead.map(|ahead| say!(" before {}", wording.ahead(ahead)));
        let reached = match &conflict.input {
            Some(read) if read.is_empty() => "It is reached at once, before anything is read.".into(),
            Some(read) => say!(
                "It is reached after reading {}.",
                spell::word(&wording.parser.grammar.terminals.spell(read), spell::BRIEF)
            ),
            None => "No input within the limit on words reaches it.".into(),
        };
        let cause = |op: Op| {
            say!(
                "{} causes it; {} removes that cause.",
                if op == Op::LeftFactor { "A common prefix" } else { "Left recursion" },
                Line::of(op.id(), Role::Strong)
            )
        };
        [say!("{}{}: {}.", place, before, Line::list(conflict.actions.iter().map(action), "or")), reached]
            .into_iter()
            .chain(conflict.remedy.map(cause))
            .collect()
    }

    fn summary(&self) -> Line {
        let listed = (self.count > self.conflicts.len())
            .then(|| say!(", of which the first {} are listed", self.conflicts.len()));
        match self.count {
            0 => Line::of("✓ No conflicts.", Role::Good),
            count if self.method().searches() => {
                say!("{}{}, at which it has to guess", counted(count, "conflict"), listed)
            }
            count => say!("{}{}", counted(count, "conflict"), listed),
        }
    }

    /// The numbered rules of an LR table, if they fit beside it.
    fn legend(&self, sight: Sight<'_>) -> Vec<Line> {
        let rules = self
            .wording
            .parser
            .grammar
            .numbered_rules()
            .take(sight.height)
            .map(|(id, _)| sight.look.apply(self.wording.rule(id)));
        let (rules, table): (Vec<Line>, _) = (rules.collect(), 8 + 4 * (self.columns.len() + self.vars.len()));
        let fits = self.method().is_lr()
            && rules.len() + 2 <= sight.height
            && rules.iter().all(|rule| table + rule.width() <= sight.width + 2);
        if fits { rules } else { Vec::new() }
    }

    /// A row for each conflict near the selected one.
    fn list(&self, sight: Sight<'_>) -> Vec<Line> {
        let row = |index: usize| {
            let conflict = &self.conflicts[index];
            let place = say!(
                "{}{}",
                self.wording.row(conflict.row),
                conflict.ahead.map(|ahead| say!(" before {}", self.wording.ahead(ahead)))
            );
            let rules = Line::join_some(conflict.rules.iter().map(|rule| say!("{}", rule.index() + 1)), ", ", 5);
            say!(
                "{} {} at {}: rules {}",
                if index == sight.step { "▸" } else { " " },
                Line::of(kind(conflict), Role::Bad),
                place,
                rules
            )
        };
        around(sight.step, self.conflicts.len(), (sight.height / 5).max(1)).map(row).collect()
    }

    fn rules(&self) -> Grid<'static> {
        models::table(&(&self.wording.parser.grammar).into())
    }
}

impl Document for Table {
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
        let list =
            Grid::records(&["conflict", "choice", "details"], self.conflicts.len(), |index, column| match column {
                0 => say!("{}", index + 1),
                1 => self.describe(&self.conflicts[index]).swap_remove(0),
                _ => Line::join(&self.describe(&self.conflicts[index])[1..], Line::of(" ", Role::Break)),
            });
        blocks.extend((self.count > 0).then(|| Block::Table(list.shaped(Shape::List))));
        Ok(blocks)
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        let (wording, grammar) = (&self.wording, &self.wording.parser.grammar);
        let conflicts = self.conflicts.iter().map(|conflict| {
            let json = match conflict.row {
                Row::Var(var) => Json::default().with("nonterminal", grammar.vars.name(var)),
                Row::State(state) => Json::default().with("state", state.index()),
            };
            json.with("kind", kind(conflict))
                .with("lookahead", conflict.ahead.map(|ahead| wording.ahead_name(ahead)))
                .with("rules", conflict.rules.iter().map(|rule| rule.index() + 1).collect::<Vec<_>>())
                .with("input", conflict.input.as_ref().map(|read| grammar.terminals.spell(read)))
                .with("remedy", conflict.remedy.map(Op::id))
                .with("text", Line::join(self.describe(conflict), " ").to_string())
                .raw()
        });
        let json = Json::default()
            .with("method", self.method().id())
            .with_raw("conflicts", json::list(conflicts))
            .with("conflict_count", self.count)
            .with(
                "classes",
                self.classes.iter().map(|&(method, holds)| (method.id(), holds)).collect::<IndexMap<_, _>>(),
            )
            .with("states", self.method().is_lr().then_some(self.rows.len()));
        if self.method().searches() {
            return Ok(json);
        }
        budget.allow(Limit::Output, self.rows.len().saturating_mul(self.columns.len() + self.vars.len()))?;
        let rows = self.rows.iter().map(|&row| {
            let entries = |&ahead: &Ahead| {
                (
                    wording.ahead_name(ahead),
                    wording
                        .parser
                        .actions(row, ahead)
                        .into_iter()
                        .map(|action| wording.entry(action, row, ahead))
                        .collect::<Vec<_>>(),
                )
            };
            let actions: IndexMap<_, _> =
                self.columns.iter().map(entries).filter(|(_, entries)| !entries.is_empty()).collect();
            match row {
                Row::Var(var) => Json::default().with("nonterminal", grammar.vars.name(var)).with("actions", actions),
                Row::State(state) => {
                    let gotos = self.vars.iter().filter_map(|&var| {
                        Some((grammar.vars.name(var), wording.parser.automaton.goto(state, Symbol::Var(var))?.index()))
                    });
                    Json::default()
                        .with("state", state.index())
                        .with("actions", actions)
                        .with("goto", gotos.collect::<IndexMap<_, _>>())
                }
            }
            .raw()
        });
        Ok(json.with_raw("table", json::list(rows)))
    }

    fn is_yes(&self) -> bool {
        self.count == 0 || self.method().searches()
    }
}

impl View for Table {
    fn title(&self) -> String {
        format!("{} · {}", name(self.method()), if self.method().searches() { "rules" } else { "table" })
    }

    fn last_step(&self) -> usize {
        self.conflicts.len().saturating_sub(1)
    }

    fn scene(&self, sight: Sight<'_>) -> Scene<'_> {
        let conflict = self.conflicts.get(sight.step);
        let linked = sight
            .linked
            .filter(|&(method, ..)| method == self.method())
            .and_then(|(_, row, ahead)| Some((row, ahead?)));
        let marked = linked
            .or(conflict.and_then(|conflict| Some((conflict.row, conflict.ahead?))))
            .filter(|_| !self.method().searches());
        let position = |(row, ahead)| {
            Some((
                self.rows.iter().position(|&own| own == row)? + 1,
                self.columns.iter().position(|&own| own == ahead)? + 1,
            ))
        };
        let rule = conflict.and_then(|conflict| conflict.rules.first().copied());
        let below = match conflict {
            Some(conflict) => [self.list(sight), vec![Line::join(self.describe(conflict), " ")]].concat(),
            None => vec![self.summary()],
        };
        Scene {
            progress: conflict.map_or(String::new(), |_| format!("conflict {}/{}", sight.step + 1, self.count)),
            above: vec![self.classes()],
            reserved: (0, if conflict.is_some() { below.len() + 3 } else { 1 }),
            side: self.legend(sight),
            below,
            focus: if self.method().searches() {
                rule.map(|rule| (rule.index() + 1, 1))
            } else {
                marked.and_then(position)
            },
            rule: rule.and_then(|rule| self.wording.origin(rule)),
            ..Scene::new(Body::Grid(if self.method().searches() { self.rules() } else { self.grid(marked, true) }))
        }
    }

    fn keys(&self) -> Vec<(Nav, &'static str)> {
        let has_remedy = self.conflicts.iter().any(|conflict| conflict.remedy.is_some());
        let own =
            [(Nav::Forward, "conflict"), (Nav::Select, if has_remedy { "remove the cause" } else { "try its input" })];
        own.into_iter().filter(|_| self.count > 0).chain([(Nav::Up, "scroll")]).collect()
    }

    fn offer(&self, place: &Place) -> Option<Offer> {
        let conflict = self.conflicts.get(place.step)?;
        conflict.remedy.map(Offer::Construction).or_else(|| self.word(conflict).map(Offer::Word))
    }
}
