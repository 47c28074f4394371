//! A view without steps: finished blocks that scroll.

use std::sync::Arc;

use super::{
    picture::{Body, PaneContext, Picture},
    place::{Nav, Place},
    view::{BoxedView, KeyHint, Offer, View},
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        model::Model,
    },
    report::{
        grid::Grid,
        json::Json,
        latest::Latest,
        line::Line,
        look::Look,
        printable::{Block, Printable},
        refusal,
        write::text,
    },
};

/// All that the lines of a page depend on beside its blocks.
#[derive(Clone, PartialEq)]
struct PageLayout {
    width: usize,
    look: Look,
}

pub(crate) struct Page<S = ()> {
    title: String,
    blocks: Vec<Block<'static>>,
    json: Json,
    /// See [`Printable::is_yes`].
    pub(crate) is_yes: bool,
    /// See [`Printable::result`].
    pub(crate) result: Option<Model>,
    /// What CSV has in place of the blocks.
    pub(crate) records: Option<Grid<'static>>,
    /// See [`Printable::notes`].
    pub(crate) notes: Vec<Line>,
    offer: Option<Offer>,
    /// The page's own keys. The keys for scrolling are not among them.
    keys: Vec<KeyHint>,
    on_key: fn(&mut S, Nav) -> bool,
    /// See [`View::answered`].
    pub(crate) on_answer: fn(String) -> Option<S>,
    laid_out: Latest<PageLayout, Arc<Vec<Line>>>,
}

impl<S: 'static> Page<S> {
    pub(crate) fn new(title: &str, blocks: Vec<Block<'static>>, json: Json) -> Self {
        Self {
            title: title.into(),
            blocks,
            json,
            is_yes: true,
            result: None,
            records: None,
            notes: Vec::new(),
            offer: None,
            keys: Vec::new(),
            on_key: |_, _| false,
            on_answer: |_| None,
            laid_out: Latest::default(),
        }
    }

    /// A page whose answer is no, and which only says why there is nothing to show.
    pub(crate) fn no(title: &str, why: Line, json: Json) -> BoxedView<S> {
        Box::new(Self { is_yes: false, ..Self::new(title, vec![Block::Text(why)], json) })
    }

    /// The same page with more blocks at its top.
    pub(crate) fn under(self, top: Vec<Block<'static>>) -> Self {
        Self { blocks: [top, self.blocks].concat(), ..self }
    }

    /// Says what Enter does, with a word or two for the row of hints.
    pub(crate) fn set_offer(&mut self, offer: Offer, label: &'static str) {
        self.offer = Some(offer);
        self.keys.insert(0, KeyHint::new(Nav::Select, label));
    }

    /// Lets keys change the state, which builds another page. `on_key` returns whether it has handled the key.
    pub(crate) fn set_keys(&mut self, keys: &[KeyHint], on_key: fn(&mut S, Nav) -> bool) {
        self.keys.extend(keys);
        self.on_key = on_key;
    }

    pub(crate) fn lines(&self, width: usize, look: Look) -> Arc<Vec<Line>> {
        let lines = self.laid_out.get(PageLayout { width, look }, |_| {
            let mut lines = Vec::new();
            text::lay_out(&self.blocks, look, width, &Budget::default(), &mut |line| lines.push(line))?;
            Ok(Arc::new(lines))
        });
        lines.unwrap_or_else(|stop| Arc::new(refusal::explain(stop, None).wrap(width)))
    }
}

impl<S> Printable for Page<S> {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        Ok(self.records.clone().map_or_else(|| self.blocks.clone(), |records| vec![Block::Table(records)]))
    }

    fn handout(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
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

impl<S: 'static> View for Page<S> {
    type State = S;

    fn title(&self) -> String {
        self.title.clone()
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let lines = self.lines(pane.width, pane.look);
        Picture::new(Body::rows(lines.len(), pane.look, move |row| lines[row].clone()))
    }

    fn keys(&self) -> Vec<KeyHint> {
        let mut keys = self.keys.clone();
        keys.push(KeyHint::new(Nav::Up, "scroll"));
        keys
    }

    fn navigate(&self, place: &mut Place<S>, nav: Nav) -> bool {
        (self.on_key)(&mut place.state, nav)
    }

    fn offer(&self, _step: usize) -> Option<Offer> {
        self.offer.clone()
    }

    fn answered(&self, answer: String) -> Option<S> {
        (self.on_answer)(answer)
    }
}
