//! The states of an LR automaton as sets of items. Each step gives one state.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::wording::Wording;
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome, optional},
        grammar::Symbol,
        parse::{
            Method, Parser,
            item::{Items, LookaheadItem, LrItem},
            lookahead::AheadSet,
            lr::{LrState, LrTransition, Predecessor, State},
        },
        symbols::{Id, MoveId, StateId},
    },
    report::{
        diagram::{DiagramEdge, DiagramState, LabelStyle, StateDiagram},
        grid::{Grid, Shape, Spot},
        line::{Line, Role},
        look::Look,
        printable::Block,
    },
    views::base::picture::{Body, Picture},
};

const MOST_AHEADS_IN_ITEM: usize = 30;
/// How many entries of [`Limit::Output`] one printed line of a state counts as.
const OUTPUT_PER_LINE: usize = 25;

/// The sentence for the step of a state.
pub(super) fn why(wording: &Wording, id: LrState) -> Line {
    let parser = &wording.parser;
    let state = &parser.automaton.states[id.index()];
    let Some(Predecessor { state: from, symbol }) = state.from else {
        let item = wording.item(state.kernel[0].item);
        return say!("State 0 has the new item {}; each nonterminal after a dot brings its rules.", item);
    };
    let is_before_var = |entry: &LookaheadItem| matches!(parser.after_dot(entry.item).next, Some(Symbol::Var(_)));
    let brings_rules = state.kernel.iter().any(is_before_var);
    let closed = brings_rules.then_some(", and with the rules of each nonterminal that then follows a dot");
    let joined = (parser.method == Method::Lalr1).then_some("; it joins the lookaheads of all ways here");
    let symbol = wording.speller().symbol(symbol);
    say!("State {} is state {} with the dot moved over {}{}{}.", id.index(), from.index(), symbol, closed, joined)
}

/// What follows an item in its line, which is nothing for a method without lookaheads.
fn aheads_after_item(wording: &Wording, aheads: &AheadSet) -> Option<Line> {
    wording.parser.has_lookaheads().then(|| say!(",  {}", wording.aheads(aheads, MOST_AHEADS_IN_ITEM)))
}

/// The items of one state. A `+` marks those that the closure adds to the kernel.
pub(super) fn picture(wording: &Wording, id: LrState) -> Picture<'_> {
    let parser = &wording.parser;
    let state = parser.automaton.state(id);
    let items = closure_of(wording, state);
    let title = format!("state {}", id.index());
    let grid = Grid::records(&["", title.as_str(), "goes to"], items.len(), move |row, column| match column {
        0 => Line::faint(if row < state.kernel.len() { "" } else { "+" }),
        1 => item_line(wording, &items[row]),
        _ => {
            let next = parser.after_dot(items[row].item).next;
            let target = next.and_then(|next| parser.automaton.goto(id, next));
            say!("{}", target.map(Id::index))
        }
    });
    Picture { focus: Some(Spot::new(1, 1)), ..Picture::new(Body::Grid(grid)) }
}

/// Refuses item sets that are too large to print.
fn allow_printing(parser: &Parser, budget: &Budget) -> Outcome<()> {
    let states = &parser.automaton.states;
    // The name of a state is a line too.
    let line_count: usize = states.iter().map(|state| 1 + state.item_count).sum();
    budget.allow(Limit::Output, OUTPUT_PER_LINE * line_count)?;
    let largest = states.iter().max_by_key(|state| state.item_count);
    largest.map_or(Ok(()), |state| parser.closure(&state.kernel, budget).map(drop))
}

/// The items of a state, or none if they pass a limit. Once [`allow_printing`] has passed, they do not.
fn closure_of(wording: &Wording, state: &State) -> Items {
    wording.parser.closure(&state.kernel, &Budget::default()).unwrap_or_default()
}

fn item_line(wording: &Wording, entry: &LookaheadItem) -> Line {
    say!("{}{}", wording.item(entry.item), aheads_after_item(wording, &entry.aheads))
}

fn items_of(wording: &Wording, state: &State) -> Vec<Line> {
    closure_of(wording, state).iter().map(|entry| item_line(wording, entry)).collect()
}

/// Between the items of one state.
fn item_break() -> Line {
    Line::styled("; ", Role::Break)
}

/// The items and the sets of lookaheads that one printout in plain text has spelled so far. A large automaton has the same
/// few hundred of them in a hundred thousand lines.
#[derive(Default)]
struct PlainItems {
    items: FxHashMap<LrItem, Line>,
    aheads: FxHashMap<AheadSet, Line>,
}

impl PlainItems {
    fn cell(&mut self, wording: &Wording, state: &State, look: Look) -> Line {
        let between = item_break();
        let mut cell = Line::default();
        for LookaheadItem { item, aheads } in closure_of(wording, state) {
            cell.add((!cell.is_empty()).then_some(&between));
            cell.add(&*self.items.entry(item).or_insert_with(|| look.flattened(wording.item(item))));
            let spell = |aheads: &AheadSet| look.flattened(aheads_after_item(wording, aheads).unwrap_or_default());
            cell.add(&*self.aheads.entry(aheads).or_insert_with_key(spell));
        }
        cell
    }
}

/// For each state, a line for each of its items.
pub(super) fn item_lines(wording: &Wording, budget: &Budget) -> Outcome<Vec<Vec<Line>>> {
    allow_printing(&wording.parser, budget)?;
    let of_state = |state: &State| {
        budget.pass(OUTPUT_PER_LINE * state.item_count)?;
        Ok(items_of(wording, state))
    };
    wording.parser.automaton.states.iter().map(of_state).collect()
}

/// All states as a table and as a diagram, or a note if they are too many to print.
pub(super) fn blocks<'a>(wording: &'a Wording, budget: &Budget) -> Outcome<Vec<Block<'a>>> {
    if optional(allow_printing(&wording.parser, budget))?.is_none() {
        let note = "The item sets pass the limit on what is printed; the explorer shows each of them.";
        return Ok(vec![Block::Text(note.into())]);
    }
    let states = &wording.parser.automaton.states;
    let graph = Block::graph(|| diagram(wording, states.iter().map(|state| items_of(wording, state)).collect()));

    Ok(vec![Block::Heading("Item sets".into()), Block::Table(table(wording)), graph])
}

/// The transitions of a state, as in `E → 1, id → 5`.
fn gotos(wording: &Wording, transitions: &[LrTransition]) -> Line {
    let mut line = Line::default();
    for &LrTransition { symbol, target } in transitions {
        line.add((!line.is_empty()).then_some(", "));
        line.add(wording.speller().symbol(symbol));
        line.add(" → ");
        line.add(target.index());
    }
    line
}

fn table(wording: &Wording) -> Grid<'_> {
    let states = &wording.parser.automaton.states;
    let cell = move |index: usize, column: usize| match column {
        0 => say!("{}", index),
        1 => gotos(wording, &states[index].transitions),
        _ => Line::join(items_of(wording, &states[index]), item_break()),
    };
    let spelled = Mutex::new(PlainItems::default());
    let plain_cell = move |look: Look, index: usize, column: usize| match column {
        0 | 1 => cell(index, column),
        _ => spelled.lock().unwrap_or_else(PoisonError::into_inner).cell(wording, &states[index], look),
    };
    Grid::records(&["state", "goes to", "items"], states.len(), cell).or_in_plain_text(plain_cell).shaped(Shape::List)
}

/// The id that [`diagram`] gives the edge from one state to another.
pub(super) fn edge_between(parser: &Parser, from: LrState, to: LrState) -> Option<MoveId> {
    let states = &parser.automaton.states;
    let earlier: usize = states[..from.index()].iter().map(|state| state.transitions.len()).sum();
    let own = states[from.index()].transitions.iter().position(|transition| transition.target == to)?;
    Some(MoveId::new(earlier + own))
}

pub(super) fn diagram(wording: &Wording, items_by_state: Vec<Vec<Line>>) -> StateDiagram {
    let mut diagram =
        StateDiagram { states: Vec::new(), start: Some(0), edges: Vec::new(), label_style: LabelStyle::Listed };
    for (index, items) in items_by_state.into_iter().enumerate() {
        let state = &wording.parser.automaton.states[index];
        let mut lines = vec![say!("state {}", index).toned(Role::Strong)];
        lines.extend(items);
        let accepts = state.reductions.first().is_some_and(|reduction| reduction.rule.is_none());
        diagram.states.push(DiagramState { id: StateId::new(index), lines, is_final: accepts });
        for &LrTransition { symbol, target } in &state.transitions {
            let label = wording.speller().symbol(symbol);
            let id = MoveId::new(diagram.edges.len());
            diagram.edges.push(DiagramEdge { id, from: index, to: target.index(), label });
        }
    }
    diagram
}
