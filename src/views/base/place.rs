//! Where the user is in a view, and the usual ways to move on from there.

use super::click::Pointed;

/// The largest step, seed or task that fits into the TOML integer of a lesson.
pub(crate) const LARGEST_STORED: usize = i64::MAX as usize;
/// Stands for the last step of any view.
pub(crate) const LAST_STEP: usize = LARGEST_STORED;

/// `S` is the view's own state type.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Place<S> {
    /// The step of a process, or the selected row of a list. One past the last means the last, however many there come
    /// to be.
    pub(crate) step: usize,
    /// Which of several things within this step is selected, such as the possible moves. `None` leaves that to the
    /// view.
    pub(crate) choice: Option<usize>,
    /// The user's decisions that the view is built from. Unlike a step or a choice, a new state builds it anew.
    pub(crate) state: S,
}

/// The keys whose meaning is up to each view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Nav {
    /// →
    Forward,
    /// ←
    Back,
    /// Home
    First,
    /// End
    Last,
    /// ↑
    Up,
    /// ↓
    Down,
    /// `n`
    Next,
    /// `p`
    Previous,
    /// Enter
    Select,
    /// `!`
    Hint,
    /// `#`
    Level,
    /// Esc, which only `View::browse` gets.
    Dismiss,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Back,
}

impl Direction {
    /// The next or the previous of `count` indices, going round.
    pub(crate) fn cycle(self, current: usize, count: usize) -> usize {
        match self {
            Self::Forward => (current + 1) % count,
            Self::Back => (current + count - 1) % count,
        }
    }

    /// The next or the previous member of a list, going round.
    pub(crate) fn neighbour<T: Copy + PartialEq>(self, all: &[T], current: T) -> T {
        let index = all.iter().position(|&own| own == current).unwrap_or(0);
        all[self.cycle(index, all.len())]
    }
}

impl Nav {
    /// Which way the key goes through a list.
    pub(crate) fn direction(self) -> Direction {
        match self {
            Self::Back | Self::First | Self::Up | Self::Previous | Self::Dismiss => Direction::Back,
            Self::Forward | Self::Last | Self::Down | Self::Next | Self::Select | Self::Hint | Self::Level => {
                Direction::Forward
            }
        }
    }
}

impl<S> Place<S> {
    pub(crate) fn go_to(&mut self, step: usize) {
        self.step = step;
        self.choice = None;
    }

    /// Goes to a step or selects a choice. What else a picture has to point at is up to its view.
    pub(crate) fn point(&mut self, pointed: Pointed) {
        match pointed {
            Pointed::Step(step) => self.go_to(step),
            Pointed::Choice(choice) => self.choice = Some(choice),
            Pointed::Cell(_) | Pointed::State(_) | Pointed::Edge(_) => {}
        }
    }

    /// Selects the next or the previous of `count` things, going round.
    pub(crate) fn cycle(&mut self, current: usize, count: usize, direction: Direction) {
        self.choice = (count > 0).then(|| direction.cycle(current, count));
    }

    /// Plain stepping through `0..=last`. Returns whether the key is one for that. With only one step none is, so that
    /// the pane scrolls instead.
    pub(crate) fn walk(&mut self, nav: Nav, last: usize) -> bool {
        if last == 0 {
            return false;
        }
        match nav {
            Nav::Forward => self.go_to(last.min(self.step + 1)),
            Nav::Back => self.go_to(self.step.saturating_sub(1)),
            Nav::First => self.go_to(0),
            Nav::Last => self.go_to(LAST_STEP),
            Nav::Up | Nav::Down | Nav::Next | Nav::Previous | Nav::Select | Nav::Hint | Nav::Level | Nav::Dismiss => {
                return false;
            }
        }
        true
    }

    /// As [`Self::walk`], for a list whose selected row is the step.
    pub(crate) fn walk_list(&mut self, nav: Nav, last: usize) -> bool {
        match nav {
            Nav::Up => self.walk(Nav::Back, last),
            Nav::Down => self.walk(Nav::Forward, last),
            _ => self.walk(nav, last),
        }
    }

    /// As [`Self::walk`], but up and down go to the last step of a stage. `ends` has that step for each stage.
    pub(crate) fn walk_by_stage(&mut self, nav: Nav, ends: &[usize]) -> bool {
        let step = self.step;
        match nav {
            Nav::Down => self.go_to(ends.iter().copied().find(|&end| end > step).unwrap_or(step)),
            Nav::Up => self.go_to(ends.iter().copied().rfind(|&end| end < step).unwrap_or(0)),
            _ => return self.walk(nav, ends.last().copied().unwrap_or(0)),
        }
        true
    }
}
