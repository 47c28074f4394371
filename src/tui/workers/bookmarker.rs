//! Keeps the scene of the open lesson in the background.

use std::{path::Path, sync::mpsc::Sender};

use super::job::Job;
use crate::{
    engine::budget::{Budget, Limits},
    store::bookmarks::{Bookmark, Bookmarks},
    tui::input::event::Event,
};

pub(crate) struct Bookmarker {
    bookmarks: Bookmarks,
    job: Job<Bookmark, ()>,
}

impl Bookmarker {
    pub(crate) fn new(state: &Path, events: &Sender<Event>) -> Self {
        Self { bookmarks: Bookmarks::new(state), job: Job::new(events) }
    }

    pub(crate) fn scene_of(&self, lesson: &str) -> Option<usize> {
        self.bookmarks.scene_of(lesson)
    }

    /// A failure is not told, as a message in front of the class would cost more than the bookmark is worth.
    pub(crate) fn keep(&mut self, bookmark: Bookmark) {
        self.job.want(bookmark, Limits::STANDARD, |bookmark| {
            let bookmark = bookmark.clone();
            let bookmarks = self.bookmarks.clone();
            move |_: &Budget| {
                let _ = bookmarks.keep(bookmark);
            }
        });
    }

    pub(crate) fn collect(&mut self) {
        self.job.collect();
    }

    pub(crate) fn is_writing(&self) -> bool {
        self.job.is_running()
    }
}
