//! The model as it stands at one step of a stage, with what that step adds and removes.

use super::{
    base::picture::{Body, PaneContext, Picture},
    pair_table,
};
use crate::{
    engine::{
        grammar::{Grammar, Rule, sets::Usefulness},
        model::Model,
        transform::{
            History, Stage,
            ledger::{Change, Entry},
        },
    },
    report::{
        grid::Spot,
        line::{Line, Mark, Role},
        models, reasons,
        spell::{self, Speller},
    },
};

/// How many entries on either side of a step are shown, so that a step in a huge stage costs no more than in a small.
const REACH: usize = 600;
/// Heads are padded so that their arrows line up, but to no more columns than this.
const WIDEST_HEAD: usize = 10;
/// How many members of each set the summary of a finished automaton names.
const MOST_IN_SUMMARY: usize = 4;

/// The entries of a stage's history that one step works on.
#[derive(Clone, Copy, Default)]
struct TouchedEntries {
    /// The entry that holds the step's subject.
    anchor: Option<usize>,
    /// The first and the last entry that the step changes. If it changes none, both are the anchor.
    first: Option<usize>,
    last: Option<usize>,
}

/// The entries that a picture shows.
#[derive(Default)]
struct EntryWindow {
    shown: Vec<usize>,
    /// Whether the window has come to [`REACH`] on one side, so that there may be further entries.
    is_cut: bool,
}

/// The rules of a grammar after `done` steps of a stage.
#[derive(Clone, Copy)]
struct RuleListing<'a> {
    grammar: &'a Grammar,
    entries: &'a [Entry<Rule>],
    done: usize,
    touched: TouchedEntries,
    /// If this is given, the rules that are not useful are dimmed.
    useful: Option<&'a Usefulness>,
}

/// The model after `done` steps of a stage. `useful` says what is useful in the stage's result, if that is a grammar.
pub(super) fn picture<'a>(
    stage: &'a Stage,
    done: usize,
    useful: Option<&'a Usefulness>,
    pane: PaneContext<'_>,
) -> Picture<'a> {
    let touched = TouchedEntries::new(stage, done);
    let centre = touched.first.unwrap_or(0);
    let EntryWindow { shown, is_cut } = match (&stage.history, &stage.result) {
        (History::Pairs(pairs), Model::Fa(dfa)) => return pair_table::picture(stage, dfa, pairs, done),
        (History::Pairs(_), Model::Grammar(_) | Model::Pda(_) | Model::Regex(_)) => EntryWindow::default(),
        (History::Rules(entries), _) => EntryWindow::around(entries, centre, done),
        (History::Moves(entries), _) => EntryWindow::around(entries, centre, done),
        (History::Transitions(entries), _) => EntryWindow::around(entries, centre, done),
    };
    let mut picture = if let History::Rules(entries) = &stage.history
        && let Model::Grammar(grammar) = &stage.result
    {
        // Until a stage ends, a rule may still be needed although the result does without its head.
        let is_settled = match stage.source {
            Model::Grammar(_) => done == stage.steps.len(),
            Model::Pda(_) | Model::Fa(_) | Model::Regex(_) => true,
        };
        let useful = if is_settled { useful } else { None };
        RuleListing { grammar, entries, done, touched, useful }.picture(&shown, pane)
    } else {
        automaton_picture(stage, done, shown, touched, pane)
    };
    if is_cut {
        picture.below.push(Line::faint("Only the part around this step is shown; x exports all."));
    }
    picture
}

/// A line for each entry that a step adds or removes.
pub(super) fn changes(stage: &Stage, step: usize) -> impl Iterator<Item = Line> {
    stage.steps[step].changed.iter().filter_map(move |&index| signed_entry(stage, index, step + 1))
}

impl TouchedEntries {
    /// The entries of the last of `done` steps.
    fn new(stage: &Stage, done: usize) -> Self {
        let Some(latest) = done.checked_sub(1) else { return Self::default() };
        let step = &stage.steps[latest];
        Self {
            anchor: step.anchor,
            first: step.changed.first().copied().or(step.anchor),
            last: step.changed.last().copied().or(step.anchor),
        }
    }
}

impl EntryWindow {
    /// The entries on both sides of `centre` that exist after `done` steps.
    fn around<T: Clone>(entries: &[Entry<T>], centre: usize, done: usize) -> Self {
        let exists = |&index: &usize| entries[index].after(done).is_some();
        let mut shown: Vec<usize> = (0..centre).rev().filter(exists).take(REACH).collect();
        let before = shown.len();
        shown.reverse();
        shown.extend((centre..entries.len()).filter(exists).take(REACH));
        let is_cut = before == REACH || shown.len() - before == REACH;
        Self { shown, is_cut }
    }
}

impl<'a> RuleListing<'a> {
    fn picture(self, shown: &[usize], pane: PaneContext<'_>) -> Picture<'a> {
        let rows = self.rows(shown, pane.width);
        let row_of = |entry: usize| rows.iter().position(|row| row.contains(&entry));
        let first_row = self.touched.first.and_then(row_of);
        let last_row = self.touched.last.and_then(row_of);
        let widest = shown.iter().map(|&index| self.head_name(index).chars().count()).max();
        let head_width = widest.unwrap_or(0).min(WIDEST_HEAD);
        let body = Body::rows(rows.len(), pane.look, move |row| self.line(&rows[row], head_width));
        focused(body, first_row, last_row)
    }

    fn rule(self, index: usize) -> &'a Rule {
        &self.entries[index].item
    }

    fn head_name(self, index: usize) -> &'a str {
        self.grammar.vars.name(self.rule(index).head)
    }

    fn is_useless(self, index: usize) -> bool {
        self.useful.is_some_and(|useful| !useful.rule(self.rule(index)))
    }

    /// The entries in each row. Unchanged rules of one head share rows, and each changed rule gets a row of its own.
    fn rows(self, shown: &[usize], width: usize) -> Vec<Vec<usize>> {
        let mut rows = Vec::new();
        for group in shown.chunk_by(|&one, &next| self.rule(one).head == self.rule(next).head) {
            let (kept, changed): (Vec<usize>, Vec<usize>) =
                group.iter().partition(|&&index| self.entries[index].after(self.done) == Some(Change::Kept));
            // The sign, the head and the arrow stand before the bodies.
            let room = width.saturating_sub(self.head_name(group[0]).len().max(4) + 4);
            rows.extend(self.shared_rows(&kept, room));
            rows.extend(changed.into_iter().map(|index| vec![index]));
        }
        rows
    }

    /// Puts as many bodies into each row as fit into `room` columns, and at least one.
    fn shared_rows(self, kept: &[usize], room: usize) -> Vec<Vec<usize>> {
        let mut rows: Vec<Vec<usize>> = Vec::new();
        let mut used = 0;
        for &index in kept {
            let needed = self.body_width(index);
            if let Some(row) = rows.last_mut()
                && used + needed <= room
            {
                row.push(index);
                used += needed;
            } else {
                rows.push(vec![index]);
                used = needed;
            }
        }
        rows
    }

    /// About how many columns a body takes: a bar and a space, and then each symbol, or ε, with a space after it.
    fn body_width(self, index: usize) -> usize {
        let symbols = self.rule(index).body.iter().take(spell::BRIEF);
        let width: usize = symbols.map(|&symbol| self.grammar.name(symbol).chars().count() + 1).sum();
        2 + width.max(2)
    }

    /// One row, such as `S → aSb | ε`. All its entries have the same head and the same change.
    fn line(self, row: &[usize], head_width: usize) -> Line {
        let speller = Speller::new(self.grammar);
        let first = &self.entries[row[0]];
        let head = say!("{} {} ", speller.var(first.item.head).padded(head_width), spell::arrow());
        let head = head.marked_if(row.iter().all(|&index| self.is_useless(index)), Mark::Dimmed);
        let bodies = row.iter().map(|&index| {
            speller
                .body(self.rule(index))
                .marked_if(self.is_useless(index), Mark::Dimmed)
                .marked_if(Some(index) == self.touched.anchor, Mark::Source)
        });
        let bodies = Line::join(bodies, Line::styled(" | ", Role::Syntax));
        signed(first.after(self.done).unwrap_or(Change::Kept), say!("{}{}", head, bodies))
    }
}

/// Each move or transition gets a row. After the stage's last step, a summary of the automaton stands below them.
fn automaton_picture<'a>(
    stage: &'a Stage,
    done: usize,
    shown: Vec<usize>,
    touched: TouchedEntries,
    pane: PaneContext<'_>,
) -> Picture<'a> {
    let row_of = |entry: usize| shown.iter().position(|&index| index == entry);
    let first_row = touched.first.and_then(row_of);
    let last_row = touched.last.and_then(row_of);
    let body = Body::rows(shown.len(), pane.look, move |row| signed_entry(stage, shown[row], done).unwrap_or_default());
    let mut picture = focused(body, first_row, last_row);
    if done == stage.steps.len() {
        let summary = pane.look.apply(models::reading(&stage.result, MOST_IN_SUMMARY));
        // The summary may take two rows, of which wrapping at a space wastes a few columns.
        picture.below.push(summary.clipped(2 * pane.width - 8, pane.look.ellipsis()));
    }
    picture
}

/// A picture that keeps the rows from a step's first change to its last one in sight.
fn focused(body: Body<'_>, first_row: Option<usize>, last_row: Option<usize>) -> Picture<'_> {
    Picture {
        focus: first_row.map(|row| Spot::new(row, 0)),
        extent: first_row.zip(last_row).map_or(0, |(first, last)| last.saturating_sub(first)),
        ..Picture::new(body)
    }
}

/// `None` if the entry does not exist after `done` steps.
fn signed_entry(stage: &Stage, index: usize, done: usize) -> Option<Line> {
    reasons::entry(stage, index, done).map(|(change, line)| signed(change, line))
}

fn signed(change: Change, line: Line) -> Line {
    match change {
        Change::Kept => say!("  {}", line),
        Change::Added => say!("+ {}", line).marked(Mark::Added),
        Change::Removed => say!("- {}", line).marked(Mark::Removed),
    }
}
