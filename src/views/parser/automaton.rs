//! An LR automaton as a whole: its state diagram, and all its item sets side by side.

use serde::Serialize;

use super::{item_sets, name, table, wording::Wording};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        parse::{Method, lr::LrTransition},
        symbols::Id,
    },
    report::{
        grid::Spot,
        json::Json,
        line::{Line, Mark, Role, counted},
        printable::{Block, Printable},
    },
    views::{
        base::{
            declaration::{Declaration, Slot, Takes},
            input::ViewInput,
            picture::{Body, PaneContext, Picture},
            place::{Direction, Nav},
            run_marks::WhichAutomaton,
            view::{BoxedView, KeyHint, View},
        },
        diagram::DiagramView,
    },
};

/// The spaces between two columns of item sets.
const SET_GAP: usize = 3;

/// This leaves room for the name of a state.
const NARROWEST_SET: usize = 12;

fn declare_for(
    method: Method,
    suffix: &str,
    what: &str,
    build: fn(ViewInput<'_>, Method) -> Outcome<BoxedView>,
) -> Declaration {
    let id = |method: Method| format!("{}-{suffix}", method.id());
    let methods: Vec<Method> = Method::ALL.into_iter().filter(|method| method.is_lr()).collect();
    Declaration::new(id(method), format!("{}: {what}", name(method)), Slot::Log, Takes::AnyModel, move |input, ()| {
        build(input, method)
    })
    .shows_run()
    .wide()
    .companions([table::id(method), method.id().into()])
    .next_kind(id(Direction::Forward.neighbour(&methods, method)))
}

pub(in crate::views) fn declare_diagram(method: Method) -> Declaration {
    declare_for(method, "diagram", "the state diagram of its item sets", |input, method| {
        Ok(Box::new(diagram(input, method)?))
    })
}

pub(in crate::views) fn declare_item_sets(method: Method) -> Declaration {
    declare_for(method, "items", "all item sets together", all_item_sets)
}

pub(crate) fn diagram(input: ViewInput<'_>, method: Method) -> Outcome<DiagramView> {
    let wording = Wording::new(input, method)?;
    let diagram = item_sets::diagram(&wording, item_sets::item_lines(&wording, input.budget)?);
    DiagramView::new(format!("{} · automaton", name(method)), WhichAutomaton::Lr(method), diagram, input)
}

struct ItemSetsView {
    wording: Wording,
    /// For each state, its items and then its transitions, as they are shown.
    items: Vec<Vec<Line>>,
    widest_item: usize,
}

fn all_item_sets(input: ViewInput<'_>, method: Method) -> Outcome<BoxedView> {
    let wording = Wording::new(input, method)?;
    let shown = |lines: Vec<Line>| lines.into_iter().map(|line| input.look.apply(line)).collect();
    let mut items: Vec<Vec<Line>> = item_sets::item_lines(&wording, input.budget)?.into_iter().map(shown).collect();
    let widest_item = items.iter().flatten().map(Line::width).fold(NARROWEST_SET, usize::max);
    for (lines, state) in
        items.iter_mut().zip(&wording.parser.automaton.states).filter(|(_, state)| !state.transitions.is_empty())
    {
        let goto = |&LrTransition { symbol, target }: &LrTransition| {
            say!("{}:{}", wording.speller().symbol(symbol), target.index())
        };
        let gotos = say!("goto {}", Line::join(state.transitions.iter().map(goto), " ")).marked(Mark::Dimmed);
        lines.extend(input.look.apply(gotos).wrap(widest_item));
    }
    Ok(Box::new(ItemSetsView { wording, items, widest_item }))
}

impl ItemSetsView {
    /// The name of a state, and then its items.
    fn line_of(&self, state: usize, line: usize, current: Option<usize>) -> Line {
        let Some(item) = line.checked_sub(1) else {
            let heading = say!("{}state {}", (current == Some(state)).then_some("▸ "), state).toned(Role::Strong);
            return heading.marked_if(current == Some(state), Mark::Current);
        };
        self.items[state].get(item).cloned().unwrap_or_default()
    }
}

#[derive(Serialize)]
struct ItemSetsJson {
    item_sets: Vec<Vec<Line>>,
}

impl Printable for ItemSetsView {
    fn blocks(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        item_sets::blocks(&self.wording, budget)
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        Ok(Json::new(&ItemSetsJson { item_sets: item_sets::item_lines(&self.wording, budget)? }))
    }
}

impl View for ItemSetsView {
    type State = ();

    fn title(&self) -> String {
        format!("{} · {}", name(self.wording.parser.method), counted(self.items.len(), "item set"))
    }

    /// As many sets stand side by side as fit, and each such band is as high as its largest set.
    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let running = pane.run_of(WhichAutomaton::Lr(self.wording.parser.method));
        let current = running
            .and_then(|run| run.states.first())
            .map(|state| state.index())
            .filter(|&state| state < self.items.len());
        let width = self.widest_item + SET_GAP;
        let side_by_side = ((pane.width + SET_GAP) / width).max(1);
        let mut band_starts = vec![0];
        for band in self.items.chunks(side_by_side) {
            // A band also has the row of names, and a blank one.
            band_starts.push(band_starts[band_starts.len() - 1] + band.iter().map(Vec::len).max().unwrap_or(0) + 2);
        }
        let count = band_starts[band_starts.len() - 1] - 1;
        let focus = current.map(|state| Spot::new(band_starts[state / side_by_side], 0));
        let look = pane.look;
        let row = move |row: usize| {
            let band = band_starts.partition_point(|&start| start <= row) - 1;
            let states = (band * side_by_side..self.items.len()).take(side_by_side);
            let cells = states
                .map(|state| look.apply(self.line_of(state, row - band_starts[band], current)).padded(width - SET_GAP));
            Line::join(cells, " ".repeat(SET_GAP))
        };
        Picture {
            below: running.map(|run| pane.one_row(run.caption.clone())).into_iter().collect(),
            focus,
            extent: current.map_or(0, |state| self.items[state].len()),
            ..Picture::new(Body::rows(count, pane.look, row))
        }
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![KeyHint::new(Nav::Forward, "parse"), KeyHint::new(Nav::Up, "scroll")]
    }
}
