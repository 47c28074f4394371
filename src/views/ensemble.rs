//! All views of one parser as a single printout, since an answer needs the sets, the table and the trace together.

use std::sync::{Arc, OnceLock};

use super::{
    base::{bundle::Bundle, declaration::Dependency, input::ViewInput},
    topic::Topic,
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        parse::Method,
        symbols::{Name, Word},
    },
    report::{
        cached_model::CachedModel,
        json::Json,
        look::Look,
        printable::{Block, Printable},
    },
};

/// The views are built only once they are written, which happens on a worker.
pub(crate) struct Ensemble {
    topics: Vec<Topic>,
    cached: Arc<CachedModel>,
    word: Word,
    look: Look,
    built: OnceLock<Bundle>,
}

impl Ensemble {
    /// `None` unless the topic is one of the three views of a parser. Without a word, the trace is left out.
    pub(crate) fn around(topic: Topic, cached: &Arc<CachedModel>, word: &[Name], look: Look) -> Option<Self> {
        let members = |method: Method| {
            let trace = Topic::declared(method.id());
            trace.companions().chain([trace]).collect::<Vec<Topic>>()
        };
        let mut topics = Method::ALL.into_iter().map(members).find(|topics| topics.contains(&topic))?;
        topics.retain(|member| !word.is_empty() || !member.depends_on(Dependency::Word) || *member == topic);
        topics.sort_by_key(|member| member.slot().pane_number());
        Some(Self { topics, cached: cached.clone(), word: word.to_vec(), look, built: OnceLock::new() })
    }

    /// Each view gives its shortest printout.
    fn bundle(&self, budget: &Budget) -> Outcome<&Bundle> {
        if let Some(bundle) = self.built.get() {
            return Ok(bundle);
        }
        let mut parts: Vec<Box<dyn Printable>> = Vec::new();
        for topic in &self.topics {
            let view =
                topic.build(ViewInput::new(&self.cached, &self.word, self.look, budget), &topic.first_place().state)?;
            parts.push(match view.printouts().into_iter().next() {
                Some(shortest) => Box::new(shortest),
                None => view,
            });
        }
        Ok(self.built.get_or_init(|| Bundle { parts }))
    }
}

impl Printable for Ensemble {
    fn blocks(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        self.bundle(budget)?.blocks(budget)
    }

    fn handout(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        self.bundle(budget)?.handout(budget)
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        self.bundle(budget)?.json(budget)
    }
}
