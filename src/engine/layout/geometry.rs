//! Places, sizes and directions on a grid of characters. x grows to the right, and y downwards.

use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Point {
    pub(crate) x: i32,
    pub(crate) y: i32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Dimensions {
    pub(crate) width: i32,
    pub(crate) height: i32,
}

/// Some columns or rows, with both ends included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Interval {
    pub(crate) first: i32,
    pub(crate) last: i32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Area {
    pub(crate) columns: Interval,
    pub(crate) rows: Interval,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Heading {
    Right,
    Down,
    Left,
    Up,
}

impl Point {
    /// The distance along the grid, as it looks: a character is twice as high as it is wide.
    pub(super) fn distance(self, other: Self) -> i32 {
        (self.x - other.x).abs() + 2 * (self.y - other.y).abs()
    }

    /// The way to another point of the same row or column.
    pub(crate) fn heading_to(self, other: Self) -> Heading {
        match (other.x.cmp(&self.x), other.y.cmp(&self.y)) {
            (Ordering::Greater, _) => Heading::Right,
            (Ordering::Less, _) => Heading::Left,
            (Ordering::Equal, Ordering::Less) => Heading::Up,
            (Ordering::Equal, Ordering::Equal | Ordering::Greater) => Heading::Down,
        }
    }

    pub(crate) fn next(self, heading: Heading) -> Self {
        match heading {
            Heading::Right => Self { x: self.x + 1, ..self },
            Heading::Down => Self { y: self.y + 1, ..self },
            Heading::Left => Self { x: self.x - 1, ..self },
            Heading::Up => Self { y: self.y - 1, ..self },
        }
    }
}

impl Interval {
    pub(crate) fn between(one: i32, other: i32) -> Self {
        Self { first: one.min(other), last: one.max(other) }
    }

    pub(crate) fn starting_at(first: i32, length: i32) -> Self {
        Self { first, last: first + length - 1 }
    }

    /// An even length reaches one further after `middle` than before it.
    pub(super) fn around(middle: i32, length: i32) -> Self {
        Self::starting_at(middle - (length - 1) / 2, length)
    }

    pub(crate) fn length(self) -> i32 {
        self.last - self.first + 1
    }

    pub(crate) fn middle(self) -> i32 {
        (self.first + self.last).div_euclid(2)
    }

    pub(crate) fn contains(self, place: i32) -> bool {
        (self.first..=self.last).contains(&place)
    }

    pub(super) fn shifted(self, by: i32) -> Self {
        Self { first: self.first + by, last: self.last + by }
    }

    pub(crate) fn widened(self, by: i32) -> Self {
        Self { first: self.first - by, last: self.last + by }
    }

    /// The smallest interval that has both.
    pub(super) fn hull(self, other: Self) -> Self {
        Self { first: self.first.min(other.first), last: self.last.max(other.last) }
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        self.first <= other.last && other.first <= self.last
    }
}

impl Area {
    /// The smallest area that has both.
    pub(crate) fn hull(self, other: Self) -> Self {
        Self { columns: self.columns.hull(other.columns), rows: self.rows.hull(other.rows) }
    }

    pub(crate) fn centre(self) -> Point {
        Point { x: self.columns.middle(), y: self.rows.middle() }
    }
}

impl Heading {
    pub(crate) const ALL: [Self; 4] = [Self::Right, Self::Down, Self::Left, Self::Up];

    pub(crate) fn opposite(self) -> Self {
        Self::ALL[(self as usize + 2) % 4]
    }

    pub(crate) fn is_level(self) -> bool {
        matches!(self, Self::Right | Self::Left)
    }
}
