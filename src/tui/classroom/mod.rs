//! Teaching: going through a lesson, and sharing the screen with a class.

pub(crate) mod presentation;
pub(crate) mod sharing;
