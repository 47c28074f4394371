//! All that is computed from the texts, each part on a worker of its own so that none waits for another.

use std::{
    sync::{Arc, mpsc::Sender},
    time::Duration,
};

use super::{
    job::{Job, SLOW, Same},
    read_text::{ReadText, ValidModel},
    read_word::ReadWord,
    request::{BuiltView, Request},
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        course::Course,
        decide::reach::Reach,
        symbols::{Name, Word},
    },
    notation::loader::Loader,
    report::{
        cached_model::CachedModel,
        description,
        line::Line,
        target,
        test_results::TestResults,
        verdict::{self, ASIDE, Verdict},
    },
    store::scene::NamedText,
    tui::{input::event::Event, state::settings::Settings},
    views::{
        base::{declaration::Slot, room::Room},
        state::AnyView,
    },
};

#[derive(PartialEq)]
struct TextKey {
    text: Same<str>,
    course: Same<Course>,
    loader: Loader,
}

#[derive(PartialEq)]
struct WordKey {
    cached: Same<CachedModel>,
    word: Arc<Word>,
}

#[derive(PartialEq)]
struct StepKey {
    view: Same<AnyView>,
    step: usize,
}

#[derive(PartialEq)]
struct ListKey {
    cached: Same<CachedModel>,
    list: Same<[Word]>,
}

pub(crate) type ViewJob = Job<Request, Outcome<BuiltView>>;

pub(crate) struct Results {
    text: Job<TextKey, Outcome<ReadText>>,
    second: Job<TextKey, Outcome<ReadText>>,
    /// The last text that was a model. The panes go on showing it while the text has an error.
    valid: Option<Arc<ValidModel>>,
    /// What a task is built from while there has been no model.
    stand_in: Option<Arc<CachedModel>>,
    word: Option<ReadWord>,
    first_words: Job<Same<CachedModel>, Outcome<Line>>,
    /// What the model generates, if that can be said shortly.
    description: Job<Same<CachedModel>, Option<Line>>,
    target: Job<Same<CachedModel>, Outcome<Line>>,
    verdict: Job<WordKey, Outcome<Verdict>>,
    /// `None` if there are no trees, or too many to count in passing.
    tree_count: Job<WordKey, Option<String>>,
    tests: Job<Same<CachedModel>, Outcome<TestResults>>,
    /// Whether each word of a typed list is accepted.
    list_verdicts: Job<ListKey, Outcome<Vec<bool>>>,
    views: [ViewJob; 3],
    prospects: Job<StepKey, Outcome<Vec<bool>>>,
}

/// Asking for results. Each call does nothing if its result is there or on its way.
impl Results {
    pub(crate) fn new(events: &Sender<Event>) -> Self {
        Self {
            text: Job::new(events),
            second: Job::new(events),
            valid: None,
            stand_in: None,
            word: None,
            first_words: Job::new(events),
            description: Job::new(events),
            target: Job::new(events),
            verdict: Job::new(events),
            tree_count: Job::new(events),
            tests: Job::new(events),
            list_verdicts: Job::new(events),
            views: std::array::from_fn(|_| Job::new(events)),
            prospects: Job::new(events),
        }
    }

    /// Takes in finished work, and returns whether any of it has to be drawn.
    pub(crate) fn collect(&mut self) -> bool {
        let mut has_result = self.text.collect();
        has_result |= self.second.collect();
        has_result |= self.first_words.collect();
        has_result |= self.target.collect();
        has_result |= self.verdict.collect();
        has_result |= self.tests.collect();
        has_result |= self.list_verdicts.collect();
        has_result |= self.prospects.collect();
        for view in &mut self.views {
            has_result |= view.collect();
        }
        // These two often find nothing new, long after the panes are done. That is not worth a frame.
        let shown_description = self.description().cloned();
        has_result |= self.description.collect() && self.description() != shown_description.as_ref();
        has_result |= self.tree_count.collect() && self.tree_count().is_some();
        has_result
    }

    /// For another text, beside which the old model must not be shown.
    pub(crate) fn forget_model(&mut self) {
        self.valid = None;
    }

    /// Returns the model to work on, unless the text is still being read or there has been none.
    pub(crate) fn want_text(
        &mut self,
        text: &Arc<str>,
        loader: Loader,
        settings: &Settings,
    ) -> Option<Arc<CachedModel>> {
        want_read(&mut self.text, "your model", text, loader, settings);
        if self.text.is_running() {
            return None;
        }
        if let Some(Ok(valid)) = self.last_read().map(|read| &read.result) {
            self.valid = Some(valid.clone());
        }
        self.valid.as_ref().map(|valid| valid.cached.clone())
    }

    /// A model of no use but for its course. `None` while the text is being read, as that may give a real one.
    pub(crate) fn stand_in(&mut self, course: &Course) -> Option<Arc<CachedModel>> {
        if self.text.is_running() {
            return None;
        }
        if self.stand_in.as_ref().is_none_or(|known| known.course != *course) {
            let model = Loader::default().load("S -> S", &Budget::default()).ok()?.result.ok()?.reading.model;
            self.stand_in = Some(Arc::new(CachedModel::new("no model", model, course)));
        }
        self.stand_in.clone()
    }

    pub(crate) fn want_second(&mut self, second: &NamedText, settings: &Settings) {
        want_read(&mut self.second, &second.name, &second.text, settings.loader(), settings);
    }

    /// Reads the word at once, as that is quick.
    pub(crate) fn want_word(&mut self, cached: &Arc<CachedModel>, text: &Arc<str>) -> Arc<Word> {
        let known =
            self.word.take().filter(|known| Arc::ptr_eq(&known.cached.0, cached) && Arc::ptr_eq(&known.text, text));
        self.word.insert(known.unwrap_or_else(|| ReadWord::new(cached, text))).word.clone()
    }

    /// The verdicts on the text's test words, and on a list that may become some.
    pub(crate) fn want_tests(&mut self, cached: &Arc<CachedModel>, settings: &Settings) {
        if cached.has_tests() {
            self.tests.want(Same(cached.clone()), settings.limits(), |_| {
                let cached = cached.clone();
                move |budget: &Budget| TestResults::new(&cached, budget)
            });
        } else {
            self.tests.cancel();
        }
        let Some(key) = self.list_key() else { return self.list_verdicts.cancel() };
        self.list_verdicts.want(key, settings.limits(), |key| {
            let cached = key.cached.0.clone();
            let list = key.list.0.clone();
            move |budget: &Budget| list.iter().map(|word| cached.recognizer.accepts(word, budget)).collect()
        });
    }

    /// What the model generates, and how it compares with the language that its text states.
    pub(crate) fn want_language(&mut self, cached: &Arc<CachedModel>, settings: &Settings) {
        self.description.want(Same(cached.clone()), settings.limits(), |_| {
            let cached = cached.clone();
            move |budget: &Budget| cached.description(budget).ok().flatten().map(|own| description::bare(&own))
        });
        let Some(stated) = cached.target() else { return self.target.cancel() };
        self.target.want(Same(cached.clone()), settings.limits(), |_| {
            let cached = cached.clone();
            let stated = stated.clone();
            move |budget: &Budget| target::summary(&cached.recognizer, &stated, Reach::LIVE, budget)
        });
    }

    fn list_key(&self) -> Option<ListKey> {
        let read = self.word.as_ref()?;
        Some(ListKey { cached: read.cached.clone(), list: Same(read.list.clone()?) })
    }

    /// The verdict for the header, and the first words for the editor.
    pub(crate) fn want_summary(&mut self, cached: &Arc<CachedModel>, word: &Arc<Word>, settings: &Settings) {
        let limits = settings.limits();
        let key = || WordKey { cached: Same(cached.clone()), word: word.clone() };
        self.verdict.want(key(), limits, |_| {
            let WordKey { cached, word } = key();
            move |budget: &Budget| Verdict::decide(&cached.0, &word, budget)
        });
        self.first_words.want(Same(cached.clone()), limits, |_| {
            let cached = cached.clone();
            move |budget: &Budget| verdict::first_words(&cached, budget)
        });
    }

    /// The number of trees for the header. It matters least, so it leaves the cores to the panes unless those are slow.
    pub(crate) fn want_tree_count(&mut self, cached: &Arc<CachedModel>, word: &Arc<Word>, settings: &Settings) {
        let key = || WordKey { cached: Same(cached.clone()), word: word.clone() };
        let is_accepted = matches!(self.verdict.get(&key()), Some(Ok(Verdict { accepted: true, .. })));
        if !is_accepted || !cached.has_own_rules() {
            return self.tree_count.cancel();
        }
        let mut of_panes = self.views.iter().map(Job::progress).chain([self.prospects.progress()]).flatten();
        if of_panes.any(|progress| progress.age < SLOW) {
            return;
        }
        self.tree_count.want(key(), settings.limits(), |_| {
            let WordKey { cached, word } = key();
            move |budget: &Budget| count_trees(&cached.0, &word, budget)
        });
    }

    pub(crate) fn want_view(&mut self, request: Request, settings: &Settings) {
        let job = &mut self.views[request.topic.slot() as usize];
        let is_earlier =
            |earlier: &Request| earlier.topic == request.topic && earlier.text_number == request.text_number;
        let earlier = job.latest().filter(|(earlier, _)| is_earlier(earlier)).and_then(|(_, built)| built.clone().ok());
        // A decision within a view builds it anew, and must not move a divider.
        let keeps_room = job.latest().is_some_and(|(earlier, _)| earlier.has_subject_of(&request));
        job.want(request, settings.limits(), |request| {
            let request = request.clone();
            move |budget: &Budget| {
                let view: Arc<AnyView> = request.build(earlier.as_ref().map(|earlier| &*earlier.view), budget)?.into();
                let kept_room = earlier.filter(|_| keeps_room).map(|earlier| earlier.room);
                Ok(BuiltView { room: kept_room.unwrap_or_else(|| view.room(request.look)), view })
            }
        });
    }

    pub(crate) fn cancel_view(&mut self, slot: Slot) {
        self.views[slot as usize].cancel();
    }

    pub(crate) fn want_prospects(&mut self, view: Arc<AnyView>, step: usize, settings: &Settings) {
        let key = StepKey { view: Same(view.clone()), step };
        self.prospects.want(key, settings.limits(), |_| move |budget: &Budget| view.prospects(step, budget));
    }

    pub(crate) fn cancel_prospects(&mut self) {
        self.prospects.cancel();
    }
}

/// Looking at results. Each may lag a few keys behind.
impl Results {
    /// For how long the oldest job has been running.
    pub(crate) fn busy_for(&self) -> Option<Duration> {
        let searches = [self.description.progress(), self.target.progress()];
        searches.into_iter().flatten().map(|progress| progress.age).chain(self.awaited_for()).max()
    }

    /// As [`Self::busy_for`], but without the searches for a description and a proof. No frame waits for those.
    pub(crate) fn awaited_for(&self) -> Option<Duration> {
        let others = [
            self.text.progress(),
            self.second.progress(),
            self.first_words.progress(),
            self.verdict.progress(),
            self.tree_count.progress(),
            self.tests.progress(),
            self.list_verdicts.progress(),
            self.prospects.progress(),
        ];
        self.views.iter().map(Job::progress).chain(others).flatten().map(|progress| progress.age).max()
    }

    /// For how much longer a key that needs this pane's view should wait for it.
    pub(crate) fn patience(&self, slot: Slot) -> Option<Duration> {
        let running = self.text.progress().or(self.second.progress()).or(self.view(slot).progress())?;
        SLOW.checked_sub(running.age)
    }

    /// As [`Self::patience`], for a key that needs the verdict on what is in the word field.
    pub(crate) fn patience_for_verdict(&self) -> Option<Duration> {
        let running = self.text.progress().or(self.verdict.progress()).or(self.list_verdicts.progress())?;
        SLOW.checked_sub(running.age)
    }

    pub(crate) fn last_read(&self) -> Option<&ReadText> {
        self.text.value()?.as_ref().ok()
    }

    /// Whether the panes show an older text, because the present one has an error.
    pub(crate) fn has_error(&self) -> bool {
        self.last_read().is_some_and(|read| read.result.is_err())
    }

    pub(crate) fn valid(&self) -> Option<&ValidModel> {
        self.valid.as_deref()
    }

    pub(crate) fn second(&self) -> Option<&ReadText> {
        self.second.value()?.as_ref().ok()
    }

    pub(crate) fn is_reading_second(&self) -> bool {
        self.second.is_running()
    }

    pub(crate) fn word(&self) -> &[Name] {
        self.word.as_ref().map_or(&[], |read| &read.word)
    }

    /// The words in the word field, if that holds a list.
    pub(crate) fn typed_list(&self) -> Option<&[Word]> {
        self.word.as_ref()?.list.as_deref()
    }

    /// A text such as `ab aabb` is a list, but also one word with a space in it.
    pub(crate) fn is_only_list(&self) -> bool {
        self.word.as_ref().is_some_and(|read| read.is_only_list)
    }

    pub(crate) fn list_verdicts(&self) -> Option<&[bool]> {
        self.list_verdicts.get(&self.list_key()?)?.as_deref().ok()
    }

    /// `None` if the model has no test words.
    pub(crate) fn tests(&self) -> Option<&Outcome<TestResults>> {
        self.tests.value().filter(|_| self.valid().is_some_and(|valid| valid.cached.has_tests()))
    }

    /// Whether [`Self::tests`] is about another text than the one that was last read.
    pub(crate) fn are_tests_stale(&self) -> bool {
        self.has_error() || self.tests.is_running()
    }

    pub(crate) fn are_tests_slow(&self) -> bool {
        self.tests.is_slow()
    }

    /// A description of an older text is not shown for long, since it claims to be exact.
    pub(crate) fn description(&self) -> Option<&Line> {
        self.description.value()?.as_ref().filter(|_| !self.description.is_slow())
    }

    /// `None` if the text states no language.
    pub(crate) fn target(&self) -> Option<Outcome<Line>> {
        self.valid()?.cached.target()?;
        let working = || Ok(Line::faint("language: working…"));
        Some(self.target.value().filter(|_| !self.target.is_slow()).cloned().unwrap_or_else(working))
    }

    pub(crate) fn first_words(&self) -> Option<&Outcome<Line>> {
        self.first_words.value()
    }

    pub(crate) fn verdict(&self) -> Option<&Outcome<Verdict>> {
        self.verdict.value().filter(|_| self.valid.is_some())
    }

    /// Whether [`Self::verdict`] is about another word or text than the present one.
    pub(crate) fn is_verdict_stale(&self) -> bool {
        self.has_error() || self.verdict.is_running()
    }

    pub(crate) fn is_verdict_slow(&self) -> bool {
        if self.verdict.is_running() { self.verdict.is_slow() } else { self.text.is_slow() }
    }

    /// For the word of [`Self::verdict`].
    pub(crate) fn tree_count(&self) -> Option<&str> {
        let (key, _) = self.verdict.latest()?;
        self.tree_count.get(key)?.as_deref()
    }

    pub(crate) fn view(&self, slot: Slot) -> &ViewJob {
        &self.views[slot as usize]
    }

    /// Until a pane's new view is built, this is the room of its old one.
    pub(crate) fn room(&self, slot: Slot) -> Room {
        match self.view(slot).value() {
            Some(Ok(built)) => built.room,
            Some(Err(_)) | None => Room::SMALL,
        }
    }

    pub(crate) fn prospects(&self, view: &Arc<AnyView>, step: usize) -> Option<&[bool]> {
        self.prospects.get(&StepKey { view: Same(view.clone()), step })?.as_deref().ok()
    }
}

fn count_trees(cached: &CachedModel, word: &[Name], budget: &Budget) -> Option<String> {
    let budget = budget.part(ASIDE / 8);
    let forest = cached.forest(word, &budget).ok()??;
    Some(verdict::tree_count(forest.count(&budget).ok()?))
}

fn want_read(
    job: &mut Job<TextKey, Outcome<ReadText>>,
    name: &str,
    text: &Arc<str>,
    loader: Loader,
    settings: &Settings,
) {
    let key = TextKey { text: Same(text.clone()), course: Same(settings.course.clone()), loader };
    job.want(key, settings.limits(), |key| {
        let name = name.to_owned();
        let text = text.clone();
        let course = settings.course.clone();
        let loader = key.loader.clone();
        move |budget: &Budget| ReadText::new(&name, text, &loader, &course, budget)
    });
}
