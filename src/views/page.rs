//! A view without steps: finished blocks that scroll.

use std::sync::Arc;

use super::view::{Body, Nav, Offer, PaneContext, Picture, Place, View};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        model::Model,
        symbols::Word,
    },
    report::{
        cached_model::Latest,
        json::Json,
        line::Line,
        look::Look,
        printable::{Block, Printable},
        refusal,
        write::text,
    },
};

pub(crate) struct Page {
    title: String,
    blocks: Vec<Block<'static>>,
    json: Json,
    pub(crate) is_yes: bool,
    pub(crate) result: Option<Model>,
    /// See [`View::given_word`].
    pub(crate) given_word: Option<Word>,
    /// See [`Printable::notes`].
    pub(crate) notes: Vec<Line>,
    /// What selecting does, with a word or two for it.
    pub(crate) offer: Option<(Offer, &'static str)>,
    /// Whether there are other pages like it, and whether it has hints; both are a matter of the route.
    pub(crate) has_variants: bool,
    pub(crate) has_hints: bool,
    laid_out: Latest<(usize, Look), Arc<Vec<Line>>>,
}

impl Page {
    pub(crate) fn new(title: &str, blocks: Vec<Block<'static>>, json: Json) -> Self {
        Self {
            title: title.into(),
            blocks,
            json,
            is_yes: true,
            result: None,
            given_word: None,
            notes: Vec::new(),
            offer: None,
            has_variants: false,
            has_hints: false,
            laid_out: Latest::default(),
        }
    }

    /// Says why there is nothing to show.
    pub(crate) fn no(title: &str, why: Line, json: Json) -> Box<dyn View> {
        Box::new(Self { is_yes: false, ..Self::new(title, vec![Block::Text(why)], json) })
    }

    pub(crate) fn lines(&self, width: usize, look: Look) -> Arc<Vec<Line>> {
        let lines = self.laid_out.get((width, look), |_| {
            let mut lines = Vec::new();
            text::lay_out(&self.blocks, look, width, &Budget::default(), &mut |line| lines.push(line))?;
            Ok(Arc::new(lines))
        });
        lines.unwrap_or_else(|stop| Arc::new(refusal::explain(stop, None).wrap(width)))
    }
}

impl Printable for Page {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        Ok(self.blocks.clone())
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        Ok(self.json.clone())
    }

    fn result(&self) -> Option<Model> {
        self.result.clone()
    }

    fn is_yes(&self) -> bool {
        self.is_yes
    }

    fn notes(&self) -> Vec<Line> {
        self.notes.clone()
    }
}

impl View for Page {
    fn title(&self) -> String {
        self.title.clone()
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let lines = self.lines(pane.width, pane.look);
        Picture::new(Body::rows(lines.len(), pane.look, move |row| lines[row].clone()))
    }

    fn keys(&self) -> Vec<(Nav, &'static str)> {
        let offer = self.offer.as_ref().map(|(_, label)| (Nav::Select, *label));
        [
            offer,
            self.has_hints.then_some((Nav::Hint, "hint")),
            self.has_variants.then_some((Nav::Next, "task")),
            Some((Nav::Up, "scroll")),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    fn navigate(&self, Place { route, .. }: &mut Place, nav: Nav) -> bool {
        match nav {
            Nav::Hint if self.has_hints => route.help = route.help.saturating_add(1),
            Nav::Next if self.has_variants => (route.variant, route.help) = (Place::END.min(route.variant + 1), 0),
            Nav::Previous if self.has_variants => (route.variant, route.help) = (route.variant.saturating_sub(1), 0),
            _ => return false,
        }
        true
    }

    fn given_word(&self) -> Option<&Word> {
        self.given_word.as_ref()
    }

    fn offer(&self, _: &Place) -> Option<Offer> {
        self.offer.as_ref().map(|(offer, _)| offer.clone())
    }
}
