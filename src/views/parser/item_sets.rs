//! The states of an LR automaton as sets of items. Each step gives one state.

use super::wording::Wording;
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome, optional},
        grammar::Symbol,
        parse::{
            Method, Parser,
            item::LookaheadItem,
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
    let kernel = &parser.automaton.states[id.index()].kernel;
    let items = parser.closure(kernel, &Budget::default()).unwrap_or_default();
    let title = format!("state {}", id.index());
    let grid = Grid::records(&["", title.as_str(), "goes to"], items.len(), move |row, column| match column {
        0 => Line::faint(if row < kernel.len() { "" } else { "+" }),
        1 => say!("{}{}", wording.item(items[row].item), aheads_after_item(wording, &items[row].aheads)),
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

/// A line for each item of a state. [`allow_printing`] must have passed. With a look, the lines are only for plain text.
fn items_of(wording: &Wording, state: &State, plain: Option<Look>) -> Vec<Line> {
    let items = wording.parser.closure(&state.kernel, &Budget::default()).unwrap_or_default();
    let mut lines = Vec::with_capacity(items.len());
    // The rules of one nonterminal have the same lookaheads, and spelling those is most of the work.
    for alike in items.chunk_by(|one, next| one.aheads == next.aheads) {
        let mut aheads = aheads_after_item(wording, &alike[0].aheads);
        if let Some(look) = plain {
            aheads = aheads.map(|line| look.flattened(line));
        }
        lines.extend(alike.iter().map(|entry| say!("{}{}", wording.item(entry.item), aheads)));
    }
    lines
}

/// For each state, a line for each of its items.
pub(super) fn item_lines(wording: &Wording, budget: &Budget) -> Outcome<Vec<Vec<Line>>> {
    allow_printing(&wording.parser, budget)?;
    let of_state = |state: &State| {
        budget.pass(OUTPUT_PER_LINE * state.item_count)?;
        Ok(items_of(wording, state, None))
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
    let graph = Block::graph(|| diagram(wording, states.iter().map(|state| items_of(wording, state, None)).collect()));

    Ok(vec![Block::Heading("Item sets".into()), Block::Table(table(wording)), graph])
}

/// The transitions of a state, as in `E → 1, id → 5`.
fn gotos(wording: &Wording, transitions: &[LrTransition]) -> Line {
    let transition = |&LrTransition { symbol, target }: &LrTransition| {
        say!("{} → {}", wording.speller().symbol(symbol), target.index())
    };
    Line::join(transitions.iter().map(transition), ", ")
}

fn table(wording: &Wording) -> Grid<'_> {
    let states = &wording.parser.automaton.states;
    let cell = move |plain: Option<Look>, index: usize, column: usize| match column {
        0 => say!("{}", index),
        1 => gotos(wording, &states[index].transitions),
        _ => Line::join(items_of(wording, &states[index], plain), Line::styled("; ", Role::Break)),
    };
    Grid::records(&["state", "goes to", "items"], states.len(), move |index, column| cell(None, index, column))
        .or_in_plain_text(move |look, index, column| cell(Some(look), index, column))
        .shaped(Shape::List)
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
