//! How large an exercise is.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    One,
    Two,
    Three,
}

impl Level {
    pub(crate) const ALL: [Self; 3] = [Self::One, Self::Two, Self::Three];

    pub(crate) fn id(self) -> &'static str {
        match self {
            Self::One => "1",
            Self::Two => "2",
            Self::Three => "3",
        }
    }

    pub(crate) fn number(self) -> usize {
        self as usize + 1
    }

    pub(crate) fn numbered(number: usize) -> Option<Self> {
        Self::ALL.into_iter().find(|level| level.number() == number)
    }
}
