//! Documents that can be stepped through, and what a pane shows of them at one step.

use std::{cmp::Ordering, ops::Range};

use serde::{Deserialize, Serialize};

use crate::{
    engine::{
        budget::{Budget, Outcome},
        parse::{Method, Row, lookahead::Ahead},
        symbols::Word,
        transform::kinds::Construction,
    },
    report::{
        figure::Figure,
        grid::Grid,
        line::{Line, Mark, Role},
        look::Look,
        printable::Printable,
    },
};

/// The user's choices that a view is built from. What they mean is up to the view.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Route {
    /// Which tree, or how often to pump.
    pub(crate) variant: usize,
    /// The moves chosen, or the nodes opened.
    pub(crate) path: Vec<usize>,
    /// The latest answer to a question of practice.
    pub(crate) answer: Option<String>,
    /// 1 after asking for a hint, 2 after asking for the solution.
    pub(crate) help: u8,
}

/// Where the user is in a view. A step past the last one means the last one, however many there come to be.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) step: usize,
    /// The selected one of several things at this step, unless it is the view's own choice.
    pub(crate) choice: Option<usize>,
    pub(crate) route: Route,
}

impl Place {
    /// Fits into a TOML integer.
    pub(crate) const END: usize = i64::MAX as usize;

    pub(crate) fn go_to(&mut self, step: usize) {
        (self.step, self.choice) = (step, None);
    }

    /// Selects the next or previous of `count` things, going round.
    pub(crate) fn cycle(&mut self, current: usize, count: usize, forward: bool) {
        self.choice = (count > 0).then(|| (current + if forward { 1 } else { count - 1 }) % count);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Nav {
    Forward,
    Back,
    First,
    Last,
    Up,
    Down,
    Next,
    Previous,
    Select,
    Hint,
}

/// Where in its table a parser is.
pub(crate) type TableCell = (Method, Row, Option<Ahead>);

/// What a pane knows when it asks for a picture.
#[derive(Clone, Copy)]
pub(crate) struct PaneContext<'a> {
    /// Never past the last step.
    pub(crate) step: usize,
    pub(crate) choice: Option<usize>,
    pub(crate) width: usize,
    pub(crate) height: usize,
    pub(crate) look: Look,
    /// The result of [`View::prospects`] at this step, once it is known.
    pub(crate) prospects: Option<&'a [bool]>,
    /// The [`Picture::cell`] of the stepper, while that has the focus.
    pub(crate) linked: Option<TableCell>,
}

/// Draws the given columns of one row.
type Painter<'a> = Box<dyn Fn(usize, Range<usize>) -> Line + 'a>;

/// The part of a picture that scrolls. Only what is visible gets made.
pub(crate) enum Body<'a> {
    /// Without a `width`, only the rows in sight are measured.
    Rows {
        count: usize,
        width: Option<usize>,
        row: Painter<'a>,
    },
    Grid(Grid<'a>),
}

impl<'a> Body<'a> {
    pub(crate) fn rows(count: usize, look: Look, row: impl Fn(usize) -> Line + 'a) -> Self {
        Self::Rows { count, width: None, row: Box::new(move |index, columns| look.apply(row(index)).window(columns)) }
    }

    /// `mark` gets the index of a node.
    pub(crate) fn figure(figure: &'a Figure, mark: impl Fn(usize) -> Mark + 'a) -> Self {
        Self::Rows {
            count: figure.height(),
            width: Some(figure.width),
            row: Box::new(move |row, columns| figure.row(row, columns, &mark)),
        }
    }

    pub(crate) fn height(&self) -> usize {
        match self {
            Self::Rows { count, .. } => *count,
            Self::Grid(grid) => grid.rows,
        }
    }

    pub(crate) fn lines(lines: Vec<Line>, look: Look) -> Self {
        Self::rows(lines.len(), look, move |index| lines[index].clone())
    }
}

pub(crate) struct Picture<'a> {
    /// Follows the title: `cell 3/10`.
    pub(crate) progress: String,
    /// Paragraphs above and below the body.
    pub(crate) above: Vec<Line>,
    pub(crate) below: Vec<Line>,
    /// The rows that `above` and `below` take at least, so that the body does not jump from step to step.
    pub(crate) reserved: (usize, usize),
    pub(crate) body: Body<'a>,
    /// Stands to the right of the body.
    pub(crate) side: Vec<Line>,
    /// The row and column of the body that must be in sight.
    pub(crate) focus: Option<(usize, usize)>,
    /// How many rows after the focus belong to it, and are shown too if there is room.
    pub(crate) extent: usize,
    /// The rule, move or transition of the user's text that this step is about.
    pub(crate) rule: Option<usize>,
    /// Its part of the word.
    pub(crate) letters: Option<Range<usize>>,
    pub(crate) cell: Option<TableCell>,
}

impl<'a> Picture<'a> {
    pub(crate) fn new(body: Body<'a>) -> Self {
        let (progress, above, below, side) = Default::default();
        Self {
            progress,
            above,
            below,
            reserved: (0, 0),
            body,
            side,
            focus: None,
            extent: 0,
            rule: None,
            letters: None,
            cell: None,
        }
    }
}

/// What a view asks the explorer to do when the user selects.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Offer {
    Word(Word),
    Construction(Construction),
    /// Take its model into the editor.
    Result,
    /// Asks for the answer of this route. A draft makes it a text of several lines.
    Question {
        prompt: Line,
        draft: Option<String>,
        route: Route,
    },
}

pub(crate) trait View: Printable {
    fn title(&self) -> String;

    /// The number of the last step; the first is 0.
    fn last_step(&self) -> usize {
        0
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_>;

    /// The keys that mean something here, with a word or two for each.
    fn keys(&self) -> Vec<(Nav, &'static str)> {
        if self.last_step() > 0 { vec![(Nav::Forward, "step")] } else { Vec::new() }
    }

    /// Returns whether the key means anything here. `place.step` is not past the last step.
    fn navigate(&self, place: &mut Place, nav: Nav) -> bool {
        walk(place, nav, self.last_step())
    }

    /// Whether each of the moves at a step can lead to acceptance: too slow for a picture, so a job of its own.
    fn prospects(&self, _step: usize, _budget: &Budget) -> Outcome<Vec<bool>> {
        Ok(Vec::new())
    }

    /// The word that belongs to its result, if it brings one of its own.
    fn given_word(&self) -> Option<&Word> {
        None
    }

    fn offer(&self, _place: &Place) -> Option<Offer> {
        None
    }
}

/// Plain stepping through `0..=last`.
pub(crate) fn walk(place: &mut Place, nav: Nav, last: usize) -> bool {
    match nav {
        _ if last == 0 => return false,
        Nav::Forward => place.go_to(last.min(place.step + 1)),
        Nav::Back => place.go_to(place.step.saturating_sub(1)),
        Nav::First => place.go_to(0),
        Nav::Last => place.go_to(Place::END),
        _ => return false,
    }
    true
}

/// At most `most` of `count` indices, around the selected one.
pub(crate) fn around(selected: usize, count: usize, most: usize) -> Range<usize> {
    let start = selected.saturating_sub(most / 2).min(count.saturating_sub(most));
    start..count.min(start + most)
}

/// Stepping in which up and down go to the last step of a stage.
pub(crate) fn by_stage(place: &mut Place, nav: Nav, ends: &[usize]) -> bool {
    match nav {
        Nav::Down => place.go_to(ends.iter().copied().find(|&end| end > place.step).unwrap_or(place.step)),
        Nav::Up => place.go_to(ends.iter().copied().rfind(|&end| end < place.step).unwrap_or(0)),
        _ => return walk(place, nav, ends.last().copied().unwrap_or(0)),
    }
    true
}

/// The stages in a row, with as many of them around the current one as fit.
pub(crate) fn stage_row(names: &[&str], current: usize, pane: PaneContext<'_>) -> Line {
    let tab = |(index, name): (usize, &&str)| match index.cmp(&current) {
        Ordering::Less => Line::styled(&format!("✓ {name}"), Role::Good),
        Ordering::Equal => Line::styled(&format!("▸ {name}"), Role::Strong),
        Ordering::Greater => Line::faint(name),
    };
    let tabs: Vec<Line> = names.iter().enumerate().map(tab).collect();
    let row = |from: usize, to: usize| {
        pane.look.apply(say!("{}{}", (from > 0).then_some("… "), Line::join(&tabs[from..to], "  ")))
    };
    let from =
        (0..current).find(|&from| row(from, tabs.len().min(current + 2)).width() <= pane.width).unwrap_or(current);
    row(from, tabs.len()).clipped(pane.width, pane.look.ellipsis())
}
