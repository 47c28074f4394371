//! Keeps the results in step with the state.

use std::sync::Arc;

use super::{App, ShownView};
use crate::{
    engine::symbols::Word,
    notation::{diagnostic, loader::Loader},
    report::{cached_model::CachedModel, line::Line},
    tui::{
        pane::Pane,
        workers::{job::Same, request::Request},
    },
    views::base::declaration::{Dependency, Slot},
};

impl App {
    /// Takes in finished work, and starts what the present state needs.
    pub(crate) fn sync(&mut self) {
        self.needs_drawing |= self.results.collect();
        if let Some(bookmarker) = &mut self.bookmarker {
            bookmarker.collect();
        }
        self.sync_second();
        let reference_alphabet = self.second_model(Dependency::ReferenceAlphabet).map(|second| second.alphabet.clone());
        let positions = self.document.opened().positions.clone();
        let loader = Loader { wants_colours: true, reference_alphabet, positions, ..self.settings.loader() };
        let Some(cached) = self.results.want_text(self.document.text(), loader, &self.settings) else {
            if let Some(stand_in) = self.results.stand_in(&self.settings.course) {
                self.sync_views(&stand_in, &Arc::default());
            }
            return;
        };
        self.workspace.fit(cached.model().kind());
        self.workspace.fit_to_tests(cached.has_tests());
        let word = self.results.want_word(&cached, self.document.word_text());
        self.sync_views(&cached, &word);
        self.results.want_summary(&cached, &word, &self.settings);
        self.results.want_tests(&cached, &self.settings);
        self.results.want_language(&cached, &self.settings);
        match self.settled_view(Slot::Stepper) {
            Some(ShownView { view, step }) => self.results.want_prospects(view.clone(), step, &self.settings),
            None => self.results.cancel_prospects(),
        }
        self.results.want_tree_count(&cached, &word, &self.settings);
    }

    /// A pane that is out of sight costs nothing.
    fn sync_views(&mut self, cached: &Arc<CachedModel>, word: &Arc<Word>) {
        let layout = self.layout();
        let is_in_sight = |slot: Slot| layout.area(Pane::View(slot)).is_some();
        let is_run_shown =
            Slot::ALL.into_iter().any(|slot| is_in_sight(slot) && self.workspace.topic(slot).profile().shows_run);
        for slot in Slot::ALL {
            let topic = self.workspace.topic(slot);
            let needs_second = topic.depends_on(Dependency::SecondModel);
            let is_needed =
                is_in_sight(slot) || slot == self.workspace.active() || slot == Slot::Stepper && is_run_shown;
            let can_be_built = self.results.valid().is_some() || topic.profile().is_task;
            if !is_needed || !can_be_built || needs_second && self.results.is_reading_second() {
                self.results.cancel_view(slot);
                continue;
            }
            let request = Request {
                topic,
                state: self.workspace.place(slot).state.clone(),
                cached: Same(cached.clone()),
                lacks_model: topic.profile().is_task && self.results.has_error(),
                text_number: self.document.text_number(),
                second: self.second_model(Dependency::SecondModel).filter(|_| needs_second).cloned().map(Same),
                word: if topic.depends_on(Dependency::Word) { word.clone() } else { Arc::default() },
                look: self.settings.look(),
                accept: self.settings.accept,
            };
            self.results.want_view(request, &self.settings);
        }
    }

    /// The second model, if it has been read and some view depends on it in this way.
    fn second_model(&self, dependency: Dependency) -> Option<&Arc<CachedModel>> {
        if self.document.second().is_none() || !self.workspace.any_view_depends_on(dependency) {
            return None;
        }
        Some(&self.results.second()?.result.as_ref().ok()?.cached)
    }

    /// Keeps the second model in step with the course and the mode of acceptance. Once a new one has been read, this
    /// tells its error or its first warning, and opens the view that asked for it.
    fn sync_second(&mut self) {
        let Some(second) = self.document.second().cloned() else { return };
        self.results.want_second(&second, &self.settings);
        if self.results.is_reading_second() {
            return;
        }
        let Some(read) = self.results.second() else { return };
        let Some(arrival) = self.document.take_arrival() else { return };
        let message =
            diagnostic::most_telling(read.diagnostics()).map(|first| first.located(&second.name, &second.text));
        if read.result.is_err() {
            self.document.drop_second();
            return self.complain(message.unwrap_or_default());
        }
        if let Some(warning) = message {
            self.say(Line::verbatim(&warning));
        }
        if let Some(topic) = arrival.opens {
            self.workspace.show(topic);
        }
    }
}
