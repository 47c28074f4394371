//! What can lie over the panes: a list to pick from, a line to fill in, a question, or a page to read.

use std::{cell::Cell, path::PathBuf, sync::Arc};

use super::{
    buffer::Buffer,
    export_form::{ExportChoice, ExportForm},
    layout::PopupWish,
    viewport::Viewport,
};
use crate::{
    notation::{
        diagnostic::Diagnostic,
        test_words::{Expectation, PlannedTest},
    },
    report::line::Line,
    store::templates::Template,
    tui::{
        input::commands::Command,
        pane::{Pane, ScrollBy},
    },
    views::{
        base::{page::Page, view::AnswerForm},
        state::AnyView,
        topic::Topic,
    },
};

/// The rows that a popup needs with its frame, if it has a few sentences or else a list.
const ROWS_OF_QUESTION: u16 = 7;
const ROWS_OF_LIST: u16 = 11;

/// What was about to happen when unsaved text got in the way.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Pending {
    Stay,
    Quit,
    New,
    Open(String),
    Lesson(String),
    /// Going to the scene of the present lesson that has this index.
    Scene(usize),
    Rejoin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Menu {
    Commands,
    /// It has no query. What is typed goes into the empty editor instead.
    Templates,
    Open,
    /// The second model of this topic.
    Second(Topic),
    Course,
    Lesson,
    Diagnostics,
}

/// A diagnostic with the text that it is about, which may no longer be the editor's.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) text: Arc<str>,
    pub(crate) diagnostic: Diagnostic,
}

#[derive(Clone, Debug)]
pub(crate) enum Pick {
    Command(&'static Command),
    /// A path, the address of an example, or the name of a course.
    Address(String),
    Folder(String),
    /// `None` leaves the editor empty.
    Template(Option<Template>),
    Finding(Finding),
}

#[derive(Clone, Debug)]
pub(crate) struct MenuItem {
    pub(crate) name: String,
    pub(crate) about: String,
    pub(crate) keys: String,
    pub(crate) pick: Pick,
    /// The heading of the item's group, if the list has groups.
    pub(crate) heading: Option<&'static str>,
    pub(crate) fold: Fold,
}

/// The place of a command in its family, which is known by the id of its first command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fold {
    Alone,
    Folded { first: &'static str, variants: usize },
    Unfolded(&'static str),
    Under(&'static str),
}

impl MenuItem {
    pub(crate) fn new(name: &str, about: &str, pick: Pick) -> Self {
        Self { name: name.into(), about: about.into(), keys: String::new(), pick, heading: None, fold: Fold::Alone }
    }
}

pub(crate) struct Picker {
    pub(crate) menu: Menu,
    pub(crate) query: Buffer,
    /// The items that match the query.
    pub(crate) items: Vec<MenuItem>,
    pub(crate) selected: usize,
    /// The families of commands whose variants are listed.
    pub(crate) unfolded: Vec<&'static str>,
    pub(crate) viewport: Cell<Viewport>,
}

impl Picker {
    pub(crate) fn move_selection(&mut self, rows: isize) {
        self.selected = self.selected.saturating_add_signed(rows).min(self.items.len().saturating_sub(1));
    }

    /// The selection goes along, so that it stays in sight.
    pub(crate) fn scroll(&mut self, rows: isize) {
        self.viewport.update(|viewport| viewport.scrolled(ScrollBy::rows(rows)));
        self.move_selection(rows);
    }

    pub(crate) fn selected_finding(&self) -> Option<&Finding> {
        match &self.items.get(self.selected)?.pick {
            Pick::Finding(finding) => Some(finding),
            Pick::Command(_) | Pick::Address(_) | Pick::Folder(_) | Pick::Template(_) => None,
        }
    }
}

/// What the text of a prompt is for.
pub(crate) enum Purpose {
    SaveAs(Pending),
    LessonFile,
    /// The caption of a scene that is added to this lesson file.
    Caption(PathBuf),
    /// The answer to the question of this view, which is in the focused pane.
    Answer(Arc<AnyView>, AnswerForm),
}

pub(crate) struct Prompt {
    pub(crate) purpose: Purpose,
    pub(crate) question: Line,
    pub(crate) text: Buffer,
    pub(crate) viewport: Cell<Viewport>,
}

impl Prompt {
    /// Such a prompt has no window, since a pane shows its text.
    pub(crate) fn is_in_place(&self) -> bool {
        matches!(self.purpose, Purpose::Answer(_, AnswerForm::InPlace))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reply {
    Yes,
    No,
    /// Yes, and all tests are to expect this.
    Expecting(Expectation),
}

/// A question is answered with y or n, and Esc cancels it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    SaveFirst(Pending),
    /// A guest cannot save, and so is asked this in place of `SaveFirst`.
    Discard(Pending),
    SaveOver(PathBuf, Pending),
    ExportOver(PathBuf, ExportChoice),
    Restore,
    /// Whether to go on at the scene with this index.
    Resume(usize),
    /// Each of these expects the verdict that the model gives now.
    MakeTests(Vec<PlannedTest>),
}

pub(crate) enum Overlay {
    Picker(Picker),
    Prompt(Prompt),
    Export(ExportForm),
    Question(Question, Line),
    Page(Page, Cell<Viewport>),
}

impl Overlay {
    /// Which pane the overlay asks about, and so must leave in sight. `None` if it may lie anywhere.
    pub(crate) fn wish(&self, focus: Pane) -> Option<PopupWish> {
        let (subject, least_rows) = match self {
            Self::Picker(Picker { menu: Menu::Diagnostics | Menu::Second(_) | Menu::Templates, .. }) => {
                (Pane::Editor, ROWS_OF_LIST)
            }
            Self::Prompt(prompt) if prompt.is_in_place() => return None,
            Self::Picker(_) | Self::Page(..) | Self::Question(Question::Restore | Question::Resume(_), _) => {
                return None;
            }
            Self::Export(_) | Self::Question(Question::ExportOver(..), _) => (focus, ROWS_OF_QUESTION),
            Self::Question(..) | Self::Prompt(Prompt { purpose: Purpose::SaveAs(_), .. }) => {
                (Pane::Editor, ROWS_OF_QUESTION)
            }
            Self::Prompt(prompt) if prompt.text.is_multiline() => (focus, ROWS_OF_LIST),
            Self::Prompt(_) => (focus, ROWS_OF_QUESTION),
        };
        Some(PopupWish { subject, least_rows })
    }

    /// The text that keys go into.
    pub(crate) fn buffer(&mut self) -> Option<&mut Buffer> {
        match self {
            Self::Picker(picker) => Some(&mut picker.query),
            Self::Prompt(prompt) => Some(&mut prompt.text),
            Self::Export(form) => form.name.as_mut(),
            Self::Question(..) | Self::Page(..) => None,
        }
    }
}
