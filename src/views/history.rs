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

fn signed(change: Change, line: Line) -> Line {
    match change {
        Change::Kept => say!("  {}", line),
        Change::Added => say!("+ {}", line).marked(Mark::Added),
        Change::Removed => say!("- {}", line).marked(Mark::Removed),
    }
}

/// What a step adds and removes.
pub(super) fn changes(stage: &Stage, step: usize) -> impl Iterator<Item = Line> {
    let entries = stage.steps[step].changed.iter().filter_map(move |&index| reasons::entry(stage, index, step + 1));
    entries.map(|(change, line)| signed(change, line))
}

/// The entries that exist after `done` steps around `centre`, and whether there are others.
fn window<T: Clone>(entries: &[Entry<T>], centre: usize, done: usize) -> (Vec<usize>, bool) {
    let exists = |&index: &usize| entries[index].after(done).is_some();
    let mut shown: Vec<usize> = (0..centre).rev().filter(exists).take(REACH).collect();
    let before = shown.len();
    shown.reverse();
    shown.extend((centre..entries.len()).filter(exists).take(REACH));
    let is_cut = before == REACH || shown.len() - before == REACH;
    (shown, is_cut)
}

pub(super) fn picture<'a>(
    stage: &'a Stage,
    done: usize,
    useful: Option<&'a Usefulness>,
    pane: PaneContext<'_>,
) -> Picture<'a> {
    let step = done.checked_sub(1).map(|step| &stage.steps[step]);
    let anchor = step.and_then(|step| step.anchor);
    let centre = step.and_then(|step| step.changed.first().copied()).or(anchor);
    let (shown, is_cut) = match (&stage.history, &stage.result) {
        (History::Pairs(pairs), Model::Fa(dfa)) => return pair_table::picture(dfa, pairs, done),
        (History::Pairs(_), _) => (Vec::new(), false),
        (History::Rules(entries), _) => window(entries, centre.unwrap_or(0), done),
        (History::Moves(entries), _) => window(entries, centre.unwrap_or(0), done),
        (History::Transitions(entries), _) => window(entries, centre.unwrap_or(0), done),
    };
    let last = step.and_then(|step| step.changed.last()).or(centre.as_ref());
    let mut picture = if let (History::Rules(entries), Model::Grammar(grammar)) = (&stage.history, &stage.result) {
        let rows = rows_of_rules(grammar, entries, &shown, done, pane.width);
        let row_of = |entry: Option<&usize>| rows.iter().position(|row| entry.is_some_and(|entry| row.contains(entry)));
        let (focus, end) = (row_of(centre.as_ref()), row_of(last));
        // Until a stage ends, a rule may still be needed although the result does without its head.
        let is_settled = match stage.source {
            Model::Grammar(_) => done == stage.steps.len(),
            Model::Pda(_) | Model::Fa(_) | Model::Regex(_) => true,
        };
        let is_useless = move |rule: &Rule| is_settled && useful.is_some_and(|useful| !useful.rule(rule));
        let indent = shown.iter().map(|&index| grammar.vars.name(entries[index].item.head).chars().count()).max();
        let (speller, indent) = (Speller::new(grammar), indent.unwrap_or(0).min(10));
        let body = Body::rows(rows.len(), pane.look, move |row| {
            let first = &entries[rows[row][0]];
            let bodies = rows[row].iter().map(|&index| {
                let rule = &entries[index].item;
                speller
                    .body(rule)
                    .marked_if(is_useless(rule), Mark::Dimmed)
                    .marked_if(Some(index) == anchor, Mark::Source)
            });
            let head = say!("{} {} ", speller.var(first.item.head).padded(indent), spell::arrow());
            let head = head.marked_if(rows[row].iter().all(|&index| is_useless(&entries[index].item)), Mark::Dimmed);
            signed(
                first.after(done).unwrap_or(Change::Kept),
                say!("{}{}", head, Line::join(bodies, Line::styled(" | ", Role::Syntax))),
            )
        });
        focused(Picture::new(body), focus, end)
    } else {
        let [focus, end] = [centre.as_ref(), last].map(|entry| shown.iter().position(|index| Some(index) == entry));
        let line = move |index| reasons::entry(stage, index, done).map(|(change, line)| signed(change, line));
        let (count, is_last) = (shown.len(), done == stage.steps.len());
        let body = Body::rows(count, pane.look, move |row| line(shown[row]).unwrap_or_default());
        let reading = is_last.then(|| {
            pane.look.apply(models::reading(&stage.result, 4)).clipped(2 * pane.width - 8, pane.look.ellipsis())
        });
        focused(Picture { below: reading.into_iter().collect(), ..Picture::new(body) }, focus, end)
    };
    picture.below.extend(is_cut.then(|| Line::faint("Only the part around this step is shown; x exports all.")));
    picture
}

/// On the rows of a step's first and last change.
fn focused(picture: Picture<'_>, first: Option<usize>, last: Option<usize>) -> Picture<'_> {
    Picture {
        focus: first.map(|row| Spot::new(row, 0)),
        extent: last.zip(first).map_or(0, |(last, first)| last.saturating_sub(first)),
        ..picture
    }
}

/// Unchanged rules of one head share rows as far as they fit; each change gets its own.
fn rows_of_rules(
    grammar: &Grammar,
    entries: &[Entry<Rule>],
    shown: &[usize],
    done: usize,
    width: usize,
) -> Vec<Vec<usize>> {
    let mut rows = Vec::<Vec<usize>>::new();
    for group in shown.chunk_by(|&one, &next| entries[one].item.head == entries[next].item.head) {
        let (kept, changed): (Vec<usize>, Vec<usize>) =
            group.iter().partition(|&&index| entries[index].after(done) == Some(Change::Kept));
        let (room, mut used) =
            (width.saturating_sub(grammar.vars.name(entries[group[0]].item.head).len().max(4) + 4), usize::MAX);
        for index in kept {
            let symbols = entries[index].item.body.iter().take(spell::BRIEF);
            let needed = 2 + symbols.map(|&symbol| grammar.name(symbol).chars().count() + 1).sum::<usize>().max(2);
            match rows.last_mut() {
                Some(row) if used.saturating_add(needed) <= room => {
                    row.push(index);
                    used += needed;
                }
                _ => {
                    rows.push(vec![index]);
                    used = needed;
                }
            }
        }
        rows.extend(changed.into_iter().map(|index| vec![index]));
    }
    rows
}
