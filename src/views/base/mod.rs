//! What all views are made of.

pub(crate) mod bundle;
pub(crate) mod click;
pub(crate) mod declaration;
pub(crate) mod input;
pub(crate) mod page;
pub(crate) mod parts_json;
pub(crate) mod picture;
pub(crate) mod place;
pub(crate) mod room;
pub(crate) mod run_marks;
pub(crate) mod steps_above;
pub(crate) mod view;
