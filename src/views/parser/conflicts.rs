//! The conflicts of a parser's table, and the cells in which precedence has settled one.

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::{
    diagnoses::{CauseJson, Diagnosed},
    name,
    wording::{RowJson, Wording},
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        parse::{
            Method, Parser, ParserAction, Row,
            conflicts::{Conflict, MOST_LISTED, Tally},
            diagnosis::{Diagnosis, diagnose},
            lookahead::Ahead,
            settle::ShiftCell,
        },
        symbols::{Id, RuleId, Word},
        transform::kinds::Construction,
    },
    report::{
        grid::{Grid, Shape},
        json::Json,
        line::{Line, Role, counted, wrong},
        look::Look,
        printable::{Block, Printable},
        spell,
    },
    views::base::input::ViewInput,
};

/// For how many conflicts a printout draws the trees.
const MOST_PAIRS_OF_TREES: usize = 10;

/// Printed by itself, this report gives the size of the table and its conflicts. It leaves the table out, so that its
/// length does not grow with the table.
pub(crate) struct Conflicts {
    pub(in crate::views) wording: Wording,
    /// The rows of the table.
    pub(super) rows: Vec<Row>,
    /// The first [`MOST_LISTED`] conflicts.
    pub(super) listed: Vec<Conflict>,
    /// For the first few of those, the cause if it is known.
    diagnoses: Vec<Option<Diagnosis>>,
    look: Look,
    pub(super) tally: Tally,
    /// The cells in `rows` in which precedence has made a decision.
    pub(super) settled: Vec<ShiftCell>,
}

pub(super) fn kind(conflict: &Conflict) -> &'static str {
    match conflict.actions[0] {
        ParserAction::Expand(_) => "expand/expand",
        ParserAction::Shift => "shift/reduce",
        ParserAction::Accept => "accept/reduce",
        ParserAction::Reduce(_) | ParserAction::Match => "reduce/reduce",
    }
}

impl Conflicts {
    pub(crate) fn new(input: ViewInput<'_>, method: Method) -> Outcome<Self> {
        let wording = Wording::new(input, method)?;
        let parser = &wording.parser;
        let (listed, tally) = parser.conflicts(input.budget)?;
        let rows = parser.rows();
        let settled = parser.settled.cells().filter(|cell| rows.binary_search(&Row::State(cell.state)).is_ok());
        let diagnoses = diagnose(parser, &listed, input.budget)?;
        Ok(Self { settled: settled.collect(), rows, listed, diagnoses, look: input.look, tally, wording })
    }

    fn method(&self) -> Method {
        self.wording.parser.method
    }

    pub(super) fn diagnosed(&self, conflict: &Conflict) -> Option<Diagnosed<'_>> {
        let is_this = |own: &Conflict| own.row == conflict.row && own.ahead == conflict.ahead;
        let (_, diagnosis) = self.listed.iter().zip(&self.diagnoses).find(|(own, _)| is_this(own))?;
        Some(Diagnosed { diagnosis: diagnosis.as_ref()?, ahead: conflict.ahead?, wording: &self.wording })
    }

    /// The two trees of each of the first conflicts that are ambiguities.
    pub(super) fn trees(&self) -> Vec<Block<'static>> {
        let figures = self.listed.iter().enumerate().take(self.diagnoses.len());
        let figures =
            figures.filter_map(|(index, conflict)| Some((index, self.diagnosed(conflict)?.figure(self.look)?)));
        let blocks = |(index, figure): (usize, _)| {
            [Block::Heading(say!("The two trees of conflict {}", index + 1)), Block::Tree(figure)]
        };
        figures.take(MOST_PAIRS_OF_TREES).flat_map(blocks).collect()
    }

    /// The input that reaches a conflict, followed by the lookahead.
    pub(super) fn word(&self, conflict: &Conflict) -> Option<Word> {
        let mut letters = conflict.input.clone()?;
        if let Some(Ahead::Letter(letter)) = conflict.ahead {
            letters.push(letter);
        }
        Some(self.wording.parser.grammar.terminals.spell(&letters))
    }

    /// Says which actions compete, which input reaches them, and which construction helps.
    pub(super) fn describe(&self, conflict: &Conflict) -> Line {
        say!("{} {}", self.choice(conflict), Line::join(self.details(conflict), " "))
    }

    /// Names the cell and the actions that compete in it.
    fn choice(&self, conflict: &Conflict) -> Line {
        let wording = &self.wording;
        let shifted = self.shifted_rules(conflict);
        let action = |&action: &ParserAction| {
            if action == ParserAction::Shift && !shifted.is_empty() {
                say!("shift for {}", shifted)
            } else {
                wording.action(action)
            }
        };
        let opening = if self.method().is_top_down() { "For" } else { "In state" };
        let before = conflict.ahead.map(|ahead| say!(" before {}", wording.ahead(ahead)));
        let actions = Line::list(conflict.actions.iter().map(action), "or");
        say!("{} {}{}: {}.", opening, wording.row(conflict.row), before, actions)
    }

    /// Lists the rules that a shift goes on with, since a shift has no rule of its own to show.
    fn shifted_rules(&self, conflict: &Conflict) -> Line {
        if conflict.actions[0] != ParserAction::Shift {
            return Line::default();
        }
        let reduced: FxHashSet<RuleId> = conflict.actions.iter().filter_map(|action| action.rule()).collect();
        let shifted = conflict.rules.iter().filter(|rule| !reduced.contains(*rule) || conflict.rules.len() == 1);
        Line::list(shifted.map(|&rule| self.wording.rule(rule)), "and")
    }

    /// The sentences that follow the choice.
    fn details(&self, conflict: &Conflict) -> Vec<Line> {
        let mut details: Vec<Line> = self.why_predicted(conflict).into_iter().collect();
        details.push(self.how_reached(conflict));
        details.extend(self.diagnosed(conflict).map(Diagnosed::sentence));
        if let Some(remedy) = conflict.remedy {
            details.push(self.cause(remedy));
        }
        details
    }

    /// For LL(1), the sets that put the lookahead into the cell for each rule.
    fn why_predicted(&self, conflict: &Conflict) -> Option<Line> {
        let ahead = conflict.ahead.filter(|_| self.method() == Method::Ll1)?;
        let Parser { grammar, sets, .. } = &*self.wording.parser;
        let speller = self.wording.speller();
        let source = |&id: &RuleId| {
            let rule = grammar.rule(id);
            if sets.first_before(&rule.body, &sets.none).contains(ahead) {
                say!("in FIRST({})", speller.body(rule))
            } else {
                say!("in FOLLOW({}) while {} can vanish", speller.var(rule.head), speller.rule(rule))
            }
        };
        Some(say!("{} is {}.", self.wording.ahead(ahead), Line::list(conflict.rules.iter().map(source), "and")))
    }

    /// Whether the grammar is LL(1), with the reason for its first conflict.
    pub(in crate::views) fn ll1_verdict(&self) -> Line {
        match self.listed.first() {
            None => {
                Line::styled("✓ The grammar is LL(1): no two rules of a nonterminal share a lookahead.", Role::Good)
            }
            Some(first) => wrong(say!("The grammar is not LL(1): {}", self.why_predicted(first))),
        }
    }

    fn how_reached(&self, conflict: &Conflict) -> Line {
        match &conflict.input {
            Some(read) if read.is_empty() => "It is reached at once, before anything is read.".into(),
            Some(read) => {
                let word = self.wording.parser.grammar.terminals.spell(read);
                say!("It is reached after reading {}.", spell::word(&word, spell::BRIEF))
            }
            None => "No input reaches it, unless one past the limit on words does.".into(),
        }
    }

    fn cause(&self, remedy: Construction) -> Line {
        let cause = if remedy == Construction::LeftFactor { "A common prefix" } else { "Left recursion" };
        let effect = if self.method().searches() { "keeps a lookahead from deciding it" } else { "causes it" };
        say!("{} {}; {} removes that cause.", cause, effect, Line::styled(remedy.id(), Role::Strong))
    }

    /// What a settled cell holds now, and why.
    pub(super) fn describe_settled(&self, cell: ShiftCell) -> Line {
        let row = Row::State(cell.state);
        let ahead = Ahead::Letter(cell.letter);
        let actions = self.wording.parser.actions(row, ahead);
        let outcome = if actions.is_empty() {
            "an error".into()
        } else {
            Line::list(actions.iter().map(|&action| self.wording.action(action)), "or")
        };
        let why = self.wording.rulings(row, ahead);
        say!("In state {} before {}: {}. {}", cell.state.index(), self.wording.ahead(ahead), outcome, why)
    }

    pub(super) fn summary(&self) -> Line {
        let Tally { cells, shift_reduce, reduce_reduce } = self.tally;
        let mut summary = if cells == 0 {
            Line::styled("✓ No conflicts.", Role::Good)
        } else {
            say!("{}", counted(cells, "conflict"))
        };
        if cells > 0 && self.method().is_lr() && self.wording.parser.grammar.precedence.is_some() {
            summary.add(say!(" (as bison counts: {} shift/reduce, {} reduce/reduce)", shift_reduce, reduce_reduce));
        }
        if cells > self.listed.len() {
            summary.add(say!(", of which the first {} are listed", self.listed.len()));
        }
        if cells > 0 && self.method().searches() {
            summary.add(", at which it has to guess");
        }
        if !self.settled.is_empty() {
            let stop = (cells > 0).then_some(".");
            summary.add(say!("{} Precedence settles {}.", stop, counted(self.settled.len(), "cell")));
        }
        summary
    }

    /// The table of the listed conflicts, if there are any.
    pub(super) fn list(&self) -> Option<Block<'_>> {
        if self.listed.is_empty() {
            return None;
        }
        let list = Grid::records(&["conflict", "choice", "details"], self.listed.len(), |index, column| match column {
            0 => say!("{}", index + 1),
            1 => self.choice(&self.listed[index]),
            _ => Line::join(self.details(&self.listed[index]), Line::styled(" ", Role::Break)),
        });
        Some(Block::Table(list.shaped(Shape::List)))
    }

    pub(super) fn listed_settled(&self) -> &[ShiftCell] {
        &self.settled[..self.settled.len().min(MOST_LISTED)]
    }

    pub(super) fn settled_json(&self, cell: ShiftCell) -> SettledJson<'_> {
        let ahead = Ahead::Letter(cell.letter);
        SettledJson {
            state: cell.state.index(),
            lookahead: self.wording.ahead_name(ahead),
            actions: self.wording.entries(Row::State(cell.state), ahead),
            text: self.describe_settled(cell),
        }
    }

    fn conflict_json(&self, conflict: &Conflict) -> ConflictJson<'_> {
        ConflictJson {
            row: self.wording.row_json(conflict.row),
            kind: kind(conflict),
            lookahead: conflict.ahead.map(|ahead| self.wording.ahead_name(ahead)),
            rules: conflict.rules.iter().map(|rule| rule.index() + 1).collect(),
            input: conflict.input.as_ref().map(|read| self.wording.parser.grammar.terminals.spell(read)),
            remedy: conflict.remedy.map(Construction::id),
            cause: self.diagnosed(conflict).map(Diagnosed::json),
            text: self.describe(conflict),
        }
    }

    pub(super) fn conflicts_json(&self) -> ConflictsJson<'_> {
        let if_lr = |count: usize| self.method().is_lr().then_some(count);
        ConflictsJson {
            method: self.method().id(),
            conflicts: self.listed.iter().map(|conflict| self.conflict_json(conflict)).collect(),
            conflict_count: self.tally.cells,
            shift_reduce: if_lr(self.tally.shift_reduce),
            reduce_reduce: if_lr(self.tally.reduce_reduce),
            settled_count: self.settled.len(),
            states: if_lr(self.rows.len()),
        }
    }
}

#[derive(Serialize)]
pub(super) struct ConflictsJson<'a> {
    method: &'static str,
    conflicts: Vec<ConflictJson<'a>>,
    conflict_count: usize,
    /// This and the other optional numbers are null unless the parser is of the LR family.
    shift_reduce: Option<usize>,
    reduce_reduce: Option<usize>,
    settled_count: usize,
    states: Option<usize>,
}

#[derive(Serialize)]
struct ConflictJson<'a> {
    #[serde(flatten)]
    row: RowJson<'a>,
    kind: &'static str,
    lookahead: Option<&'a str>,
    rules: Vec<usize>,
    input: Option<Word>,
    remedy: Option<&'static str>,
    /// Null unless it is known.
    cause: Option<CauseJson<'a>>,
    text: Line,
}

#[derive(Serialize)]
pub(super) struct SettledJson<'a> {
    state: usize,
    lookahead: &'a str,
    actions: Vec<String>,
    text: Line,
}

impl Printable for Conflicts {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        let size = self.method().is_lr().then(|| say!(": {}", counted(self.rows.len(), "state")));
        let mut blocks = vec![Block::Text(say!("{}{}", name(self.method()), size)), Block::Text(self.summary())];
        if let Some(list) = self.list() {
            blocks.push(list);
        }
        Ok(blocks)
    }

    fn handout(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        Ok([self.blocks(budget)?, self.trees()].concat())
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        Ok(Json::new(&self.conflicts_json()))
    }

    fn is_yes(&self) -> bool {
        self.tally.cells == 0 || self.method().searches()
    }
}
