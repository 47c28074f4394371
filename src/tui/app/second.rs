//! The other model of a construction or a comparison. It is loaded like the editor's text, on a worker of its own.

use std::sync::Arc;

use super::{App, Second};
use crate::{
    engine::symbols::Name,
    notation::diagnostic,
    report::line::Line,
    store::opened::OpenedText,
    tui::workers::results::ValidModel,
    views::{base::declaration::Dependency, topic::Topic},
};

impl App {
    pub(crate) fn set_second(&mut self, opened: &OpenedText, opens: Option<Topic>) {
        self.second = Some(Second { name: opened.name.clone(), text: opened.saved.clone(), opens, is_new: true });
    }

    /// Keeps the second model in step with the course and the mode of acceptance, and acts on the news that it is loaded.
    pub(crate) fn sync_second(&mut self) {
        let Some(second) = &mut self.second else { return };
        self.jobs.want_second(&second.name, &second.text, &self.settings);
        if !second.is_new || self.jobs.second.is_running() {
            return;
        }
        let Some(Ok(read)) = self.jobs.second.value() else { return };
        second.is_new = false;
        let opens = second.opens.take();
        let message =
            diagnostic::most_telling(read.diagnostics()).map(|first| first.located(&second.name, &second.text));
        if read.result.is_err() {
            self.second = None;
            return self.complain(message.unwrap_or_default());
        }
        if let Some(warning) = message {
            self.say(Line::verbatim(&warning));
        }
        if let Some(topic) = opens {
            self.show(topic);
        }
    }

    pub(crate) fn is_loading_second(&self) -> bool {
        self.jobs.second.is_running()
    }

    pub(crate) fn loaded_second(&self) -> Option<&ValidModel> {
        self.second.as_ref()?;
        self.jobs.second.value()?.as_ref().ok()?.result.as_deref().ok()
    }

    /// The alphabet of the second model, while a pane compares the editor's text with it.
    pub(crate) fn reference_alphabet(&self) -> Option<Arc<[Name]>> {
        let is_compared = self.panes.iter().any(|pane| pane.topic.depends_on(Dependency::ReferenceAlphabet));
        self.loaded_second().filter(|_| is_compared).map(|valid| valid.cached.alphabet.clone())
    }
}
