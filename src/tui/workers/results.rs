//! All that is computed from the text and the word, each part on a worker of its own so that none waits for another.

use std::{
    sync::{Arc, mpsc::Sender},
    time::Duration,
};

use super::{job::Job, request::Request};
use crate::{
    engine::{
        budget::{Budget, Outcome, optional},
        course::Course,
        symbols::{Name, Word},
    },
    notation::{
        Class,
        diagnostic::{Diagnostic, Errors, Span},
        loader::{Loaded, Loader},
    },
    report::{
        cached_model::CachedModel,
        line::Line,
        models,
        verdict::{self, ASIDE, Verdict},
    },
    tui::{input::event::Event, state::settings::Settings},
    views::{base::declaration::Slot, state::AnyView},
};

/// Equal only to itself, which is cheap to tell however large it is.
#[derive(Debug)]
pub(crate) struct Same<T: ?Sized>(pub(crate) Arc<T>);

impl<T: ?Sized> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// A text that is a model.
pub(crate) struct ValidModel {
    pub(crate) cached: Arc<CachedModel>,
    /// Where each rule or move stands in the text.
    pub(crate) spans: Vec<Span>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) reading: Vec<Line>,
}

pub(crate) struct ReadText {
    pub(crate) text: Arc<str>,
    pub(crate) line_starts: Vec<usize>,
    pub(crate) colours: Vec<(Span, Class)>,
    pub(crate) result: Result<Arc<ValidModel>, Errors>,
}

impl ReadText {
    fn new(name: &str, text: Arc<str>, loader: &Loader, course: &Course, budget: &Budget) -> Outcome<Self> {
        let analysis = loader.load(&text, budget)?;
        let result = analysis.result.map(|Loaded { reading, warnings }| {
            let mut summary = models::reading_parts(&reading.model, 8);
            summary.extend(analysis.front_end.and_then(models::origin).map(Line::faint));

            let cached = Arc::new(CachedModel::new(name, reading.model, course));
            Arc::new(ValidModel { cached, spans: reading.spans, warnings, reading: summary })
        });
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Ok(Self { text, line_starts, colours: analysis.colours, result })
    }

    /// The errors, or else the warnings.
    pub(crate) fn diagnostics(&self) -> &[Diagnostic] {
        match &self.result {
            Ok(valid) => &valid.warnings,
            Err(errors) => errors.all(),
        }
    }

    /// The line of an offset, from 0.
    pub(crate) fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    pub(crate) fn line(&self, row: usize) -> Option<(usize, &str)> {
        let start = *self.line_starts.get(row)?;
        Some((start, &self.text[start..self.line_starts.get(row + 1).map_or(self.text.len(), |next| next - 1)]))
    }
}

pub(crate) type Shared = Arc<AnyView>;
type TextKey = (Same<str>, Same<Course>, Loader);
type ReadJob = Job<TextKey, Outcome<ReadText>>;
type StepKey = (Same<AnyView>, usize);
type WordKey = (Same<CachedModel>, Arc<Word>);

pub(crate) struct Jobs {
    pub(crate) read: ReadJob,
    pub(crate) second: ReadJob,
    pub(crate) words: Job<Same<CachedModel>, Outcome<Line>>,
    pub(crate) verdict: Job<WordKey, Outcome<Verdict>>,
    /// `None` if there are no trees, or too many to count in passing.
    pub(crate) count: Job<WordKey, Option<String>>,
    views: [Job<Request, Outcome<Shared>>; 3],
    pub(crate) prospects: Job<StepKey, Outcome<Vec<bool>>>,
}

impl Jobs {
    pub(crate) fn new(events: &Sender<Event>) -> Self {
        Self {
            read: Job::new(events),
            second: Job::new(events),
            words: Job::new(events),
            verdict: Job::new(events),
            count: Job::new(events),
            views: std::array::from_fn(|_| Job::new(events)),
            prospects: Job::new(events),
        }
    }

    /// The editor's text as it was last read, which may lag a few keys behind.
    pub(crate) fn last_read(&self) -> Option<&ReadText> {
        self.read.value()?.as_ref().ok()
    }

    pub(crate) fn view(&self, slot: Slot) -> &Job<Request, Outcome<Shared>> {
        &self.views[slot as usize]
    }

    /// Returns whether any result has come in.
    pub(crate) fn collect(&mut self) -> bool {
        let mut has_result = self.read.collect();
        has_result |= self.second.collect();
        has_result |= self.words.collect();
        has_result |= self.verdict.collect();
        has_result |= self.count.collect();
        has_result |= self.prospects.collect();
        for view in &mut self.views {
            has_result |= view.collect();
        }
        has_result
    }

    /// For how long the oldest job has been running.
    pub(crate) fn busy_for(&self) -> Option<Duration> {
        let others = [
            self.read.progress(),
            self.second.progress(),
            self.words.progress(),
            self.verdict.progress(),
            self.count.progress(),
            self.prospects.progress(),
        ];
        self.views.iter().map(Job::progress).chain(others).flatten().map(|progress| progress.age).max()
    }

    /// `reference_alphabet` is that of the model which the text is being compared with.
    pub(crate) fn want_text(&mut self, text: &Arc<str>, reference_alphabet: Option<Arc<[Name]>>, settings: &Settings) {
        let loader = Loader { wants_colours: true, reference_alphabet, ..settings.loader() };
        want_read(&mut self.read, "your model", text, loader, settings);
    }

    pub(crate) fn want_second(&mut self, name: &str, text: &Arc<str>, settings: &Settings) {
        want_read(&mut self.second, name, text, settings.loader(), settings);
    }

    pub(crate) fn want_summary(&mut self, cached: &Arc<CachedModel>, word: &Arc<Word>, settings: &Settings) {
        let (limits, key) = (settings.limits(), || (Same(cached.clone()), word.clone()));
        let (both, own) = (|| (cached.clone(), word.clone()), cached.clone());
        self.verdict.want(key(), limits, |_| {
            let (cached, word) = both();
            move |budget: &Budget| Verdict::decide(&cached, &word, budget)
        });
        self.words.want(Same(cached.clone()), limits, |_| move |budget: &Budget| verdict::first_words(&own, budget));
        if cached.model().as_grammar().is_some()
            && matches!(self.verdict.get(&key()), Some(Ok(Verdict { accepted: true, .. })))
        {
            self.count.want(key(), limits, |_| {
                let (cached, word) = both();
                move |budget: &Budget| {
                    Some(verdict::tree_count(&optional(cached.trees(&word, &budget.part(ASIDE / 8))).ok()???.count))
                }
            });
        } else {
            self.count.cancel();
        }
    }

    /// `None` for a pane that is out of sight.
    pub(crate) fn want_view(&mut self, slot: Slot, request: Option<Request>, settings: &Settings) {
        let job = &mut self.views[slot as usize];
        let Some(request) = request else { return job.cancel() };
        job.want(request, settings.limits(), |request| {
            let request = request.clone();
            move |budget: &Budget| request.build(budget).map(Shared::from)
        });
    }

    pub(crate) fn want_prospects(&mut self, view: Shared, step: usize, settings: &Settings) {
        self.prospects.want((Same(view.clone()), step), settings.limits(), |_| {
            move |budget: &Budget| view.prospects(step, budget)
        });
    }
}

fn want_read(job: &mut ReadJob, name: &str, text: &Arc<str>, loader: Loader, settings: &Settings) {
    job.want(
        (Same(text.clone()), Same(settings.course.clone()), loader),
        settings.limits(),
        |(text, course, loader)| {
            let (name, text, course, loader) = (name.to_owned(), text.0.clone(), course.0.clone(), loader.clone());
            move |budget: &Budget| ReadText::new(&name, text, &loader, &course, budget)
        },
    );
}
