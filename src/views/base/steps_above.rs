//! What stands above the model of a construction: its stages in a row, and the log of its latest steps.

use std::{cmp::Ordering, collections::VecDeque, iter};

use super::{
    click::{ClickSpan, ParagraphClick, Pointed},
    picture::{PaneContext, Picture},
};
use crate::report::line::{Line, Mark, Role};

/// In a log of fewer rows, an earlier step gets only one. Otherwise it gets up to two.
const ROWS_FOR_WHOLE_SENTENCES: usize = 8;
const STAGE_GAP: &str = "  ";

/// The rows above a picture's body, with what a click on each leads to.
#[derive(Default)]
pub(crate) struct StepsAbove {
    pub(crate) rows: Vec<Line>,
    clicks: Vec<ParagraphClick>,
}

/// A stage in the row of stages.
pub(crate) struct StageTab {
    pub(crate) name: &'static str,
    pub(crate) last_step: usize,
}

/// The steps of a view, as its log numbers them.
#[derive(Clone, Copy)]
pub(crate) struct LogSteps<'a> {
    /// The number of the view's step 0, which is 1 if that step has a reason already.
    pub(crate) number_of_first: usize,
    pub(crate) last_number: usize,
    /// Gives the reason for the step with a number, from 1.
    pub(crate) sentence: &'a dyn Fn(usize) -> Line,
}

impl StepsAbove {
    /// Adds the stages, with as many of them around the current one as fit.
    pub(crate) fn add_stages(&mut self, stages: &[StageTab], current: usize, pane: PaneContext<'_>) {
        let tab = |(index, StageTab { name, .. }): (usize, &StageTab)| {
            pane.look.apply(match index.cmp(&current) {
                Ordering::Less => Line::styled(&format!("✓ {name}"), Role::Good),
                Ordering::Equal => Line::styled(&format!("▸ {name}"), Role::Strong),
                Ordering::Greater => Line::faint(name),
            })
        };
        let tabs: Vec<Line> = stages.iter().enumerate().map(tab).collect();
        let start = |from: usize| pane.look.apply(say!("{}", (from > 0).then_some("… ")));
        // Stages are left out at the start until both the current one and the next fit.
        let needed_end = tabs.len().min(current + 2);
        let fits =
            |&from: &usize| start(from).width() + Line::join(&tabs[from..needed_end], STAGE_GAP).width() <= pane.width;
        let from = (0..current).find(fits).unwrap_or(current);

        let mut column = start(from).width();
        for (tab, stage) in tabs.iter().zip(stages).skip(from) {
            let span = ClickSpan { columns: column..column + tab.width(), pointed: Pointed::Step(stage.last_step) };
            self.clicks.push(ParagraphClick { paragraph: self.rows.len(), span });
            column += tab.width() + STAGE_GAP.len();
        }
        self.rows.push(pane.one_row(say!("{}{}", start(from), Line::join(&tabs[from..], STAGE_GAP))));
    }

    /// Adds the pane's step below as many earlier ones as fit into `height` rows. The pane's own is never cut short.
    pub(crate) fn add_log(&mut self, steps: LogSteps<'_>, height: usize, pane: PaneContext<'_>) {
        let current = pane.step + steps.number_of_first;
        let most_rows_each = if height < ROWS_FOR_WHOLE_SENTENCES { 1 } else { 2 };
        let mut entries = VecDeque::from([entry(steps, current, None, pane)]);
        let mut used = entries[0].len();
        for number in (1..current).rev() {
            let earlier = entry(steps, number, Some(most_rows_each), pane);
            used += earlier.len();
            if used > height {
                break;
            }
            entries.push_front(earlier);
        }
        // A high log scrolls by several steps at once, so that most steps send only their own rows to the terminal.
        let stride = (height / 4).max(1);
        let earliest = current + 1 - entries.len();
        let first = ((earliest - 1).next_multiple_of(stride) + 1).min(current);
        for (number, rows) in (earliest..).zip(entries).skip(first - earliest) {
            for row in rows {
                self.clicks.push(ParagraphClick::whole(self.rows.len(), Pointed::Step(number - steps.number_of_first)));
                self.rows.push(row);
            }
        }
    }

    /// Fills the rows up to `height`, so that the body does not move from step to step.
    pub(crate) fn fill_up(&mut self, height: usize) {
        self.rows.resize(self.rows.len().max(height), Line::default());
    }

    /// Adds the line that parts the log from the model, with a few words in it if there are any.
    pub(crate) fn add_rule(&mut self, label: Option<Line>, pane: PaneContext<'_>) {
        let label = label.map(|label| pane.one_row(say!("{} {} ", Line::faint("──"), label))).unwrap_or_default();
        let rest = Line::faint(&"─".repeat(pane.width.saturating_sub(label.width())));
        self.rows.push(say!("{}{}", label, rest));
    }

    pub(crate) fn put_into(self, picture: &mut Picture<'_>) {
        picture.above = self.rows;
        picture.clicks.above = self.clicks;
    }
}

/// The rows of one step. Only an earlier step has `most_rows`, and it is dimmed.
fn entry(steps: LogSteps<'_>, number: usize, most_rows: Option<usize>, pane: PaneContext<'_>) -> Vec<Line> {
    let digits = steps.last_number.to_string().len();
    let label = match most_rows {
        Some(_) => Line::faint(&format!("  {number:digits$} ")),
        None => Line::styled(&format!("▸ {number:digits$} "), Role::Strong),
    };
    let room = pane.width.saturating_sub(label.width()).max(1);
    let sentence = pane.look.apply((steps.sentence)(number)).marked_if(most_rows.is_some(), Mark::Dimmed);
    let rows = sentence.wrap_within(room, most_rows.unwrap_or(usize::MAX), pane.look.ellipsis());
    let margins = iter::once(label.clone()).chain(iter::repeat(Line::default().padded(label.width())));
    margins.zip(rows).map(|(margin, row)| say!("{}{}", margin, row)).collect()
}
