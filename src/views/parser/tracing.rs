//! Stepping through a parser's trace, and choosing where the parser has several actions.
//!
//! `trace_table` draws the trace, and `trace_narrator` has the sentences about it.

use std::{ops::Range, sync::Arc};

use serde::Serialize;

use super::{building, item_sets, name, next_parser, table, trace_narrator::TraceNarrator, trace_table};
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome},
        grammar::tree::{Order, Tree},
        parse::{
            Method, ParserAction, Row,
            trace::{Trace, TraceEnd},
        },
        symbols::{Id, LrState, RuleId, StateId},
        transform::kinds::{Construction, PdaKind},
    },
    report::{
        figure::Figure,
        grid::Spot,
        json::Json,
        line::{Line, Role},
        look::Look,
        printable::{Block, Printable},
        spell::{self, WHOLE},
    },
    views::{
        base::{
            click::{BodyClicks, Clicks, ParagraphClick, Pointed},
            declaration::{Declaration, Dependency, Slot, Takes},
            input::ViewInput,
            picture::{Body, PaneContext, Picture, ShownIn, TableCell, around},
            place::{Nav, Place},
            run_marks::{MOST_IN_CAPTION, RunMarks, WhichAutomaton, run_caption},
            view::{BoxedView, KeyHint, View},
        },
        derivation::Derivation,
    },
};

/// A printed trace of up to this many actions has the whole input and stack in each row.
const MOST_ACTIONS_IN_FULL: usize = 400;
/// How many symbols of the input and of the stack a row of a longer printed trace has.
const SYMBOLS_IN_LONG_TRACE: usize = 8;
/// How many sentential forms of the derivation are shown after the trace.
const MOST_FORMS_IN_PRINT: usize = 100;
const MOST_FORMS_IN_PANE: usize = 12;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct TraceState {
    /// Which of its options each step takes, up to the last step at which the user has chosen.
    pub(crate) choices: Vec<usize>,
}

pub(in crate::views) fn declare(method: Method) -> Declaration<TraceState> {
    let label = format!("{}: parse the word, with table and construction", name(method));
    Declaration::new(method.id(), label, Slot::Stepper, Takes::AnyModel, move |input, state: &TraceState| {
        build(input, method, &state.choices)
    })
    .depends_on(Dependency::Word)
    .companions(companions(method))
    .next_kind(next_parser(method))
}

/// The ids of the views for the parser's construction and for its table. A parser that searches is built as a PDA.
pub(super) fn companions(method: Method) -> [String; 2] {
    let steps = match method {
        Method::TopDown => Construction::Pda(PdaKind::TopDown).id().into(),
        Method::BottomUp => Construction::Pda(PdaKind::BottomUp).id().into(),
        Method::Ll1 | Method::Lr0 | Method::Slr1 | Method::Lalr1 | Method::Lr1 => building::id(method),
    };
    [steps, table::id(method)]
}

pub(super) struct TraceView {
    pub(super) narrator: TraceNarrator,
    /// How the trace ends.
    ending: Line,
    /// Only a trace that accepts has a derivation.
    derivation: Option<Derivation>,
    look: Look,
}

/// `chosen` holds the user's choice for each of the first steps.
pub(crate) fn build(input: ViewInput<'_>, method: Method, chosen: &[usize]) -> Outcome<BoxedView<TraceState>> {
    Ok(Box::new(TraceView::new(input, method, chosen)?))
}

/// The derivation that the output of an accepting trace stands for.
fn derivation(trace: &Trace) -> Derivation {
    let grammar = &trace.parser.grammar;
    if trace.parser.method.is_top_down() {
        let rules: Vec<RuleId> = trace.rules().collect();
        Derivation::new(grammar, Tree::from_leftmost(grammar, &rules), Order::Leftmost)
    } else {
        Derivation::new(grammar, Tree::from_reductions(grammar, trace.rules()), Order::Rightmost)
    }
}

impl TraceView {
    pub(super) fn new(input: ViewInput<'_>, method: Method, chosen: &[usize]) -> Outcome<Self> {
        let narrator = TraceNarrator::new(input, method, chosen)?;
        let ending = narrator.ending(input)?;
        let derivation = (narrator.trace.end == TraceEnd::Accepted).then(|| derivation(&narrator.trace));
        Ok(Self { narrator, ending, derivation, look: input.look })
    }

    fn trace(&self) -> &Trace {
        &self.narrator.trace
    }

    fn accepts(&self) -> bool {
        self.trace().end == TraceEnd::Accepted
    }

    fn progress(&self, step: usize) -> String {
        format!("step {}/{}", step, self.last_step())
    }

    fn options(&self, step: usize) -> Vec<ParserAction> {
        let trace = self.trace();
        let is_over = step == trace.actions.len() && self.accepts();
        if is_over { Vec::new() } else { trace.options(trace.moments[step]) }
    }

    /// The index of the option that the trace takes at a step. After the last action it takes none.
    fn taken(&self, step: usize) -> Option<usize> {
        self.trace().choices.get(step).map(|choice| choice.index)
    }

    /// Which of `count` options is selected: the user's choice, or else the one that the trace takes.
    fn selected(&self, step: usize, choice: Option<usize>, count: usize) -> Option<usize> {
        choice.filter(|&choice| choice < count).or(self.taken(step))
    }

    /// The choices of a trace that agrees with this one before `step`, and then takes the option with this index.
    fn choices_with(&self, step: usize, index: usize) -> Vec<usize> {
        let mut choices: Vec<usize> = self.trace().choices[..step].iter().map(|choice| choice.index).collect();
        choices.push(index);
        choices
    }

    /// How many symbols the columns for the input and for the stack can each show in a pane.
    fn symbols_that_fit(&self, pane_width: usize) -> usize {
        const WIDTH_OF_OTHER_COLUMNS: usize = 20;
        const LETTERS_MEASURED: usize = 100;
        const LONGEST_COUNTED: usize = 3;
        const FEWEST_SHOWN: usize = 3;
        let measured = self.narrator.word.iter().take(LETTERS_MEASURED);
        let longest = measured.map(|letter| letter.chars().count()).max().unwrap_or(1);
        // Symbols of more than one character have a space between them.
        let symbol_width = if longest > 1 { longest.min(LONGEST_COUNTED) + 1 } else { 1 };
        let column_width = pane_width.saturating_sub(WIDTH_OF_OTHER_COLUMNS) / 2;
        (column_width / symbol_width).max(FEWEST_SHOWN)
    }

    /// A row for each option near the selected one.
    fn option_rows(&self, options: &[ParserAction], selected: Option<usize>, pane: PaneContext<'_>) -> Vec<Line> {
        let accepting = if self.accepts() { self.taken(pane.step) } else { None };
        let row = |index: usize| {
            let pointer = if Some(index) == selected { "▸" } else { " " };
            let note = if Some(index) == accepting {
                Line::styled("  ✓ leads to acceptance", Role::Good)
            } else if self.trace().is_promising(self.trace().moments[pane.step], options[index]) {
                Line::default()
            } else {
                Line::faint("  fits no derivation")
            };
            let line = say!("{} {}{}", pointer, self.narrator.wording.action(options[index]), note);
            pane.look.apply(line).clipped(pane.width, pane.look.ellipsis())
        };
        listed_options(options.len(), selected, pane).map(row).collect()
    }

    /// Adds to a picture of the trace what happens next, and the options if there are several.
    pub(super) fn annotated<'a>(&'a self, mut picture: Picture<'a>, pane: PaneContext<'_>) -> Picture<'a> {
        let narrator = &self.narrator;
        let trace = self.trace();
        let at = trace.moments[pane.step];
        let options = self.options(pane.step);
        let selected = self.selected(pane.step, pane.choice, options.len());
        let action = selected.map(|index| options[index]);

        picture.below = match action {
            Some(action) => vec![narrator.why(at, action)],
            None => vec![self.ending.clone()],
        };
        if options.len() > 1 {
            picture.below.extend(self.option_rows(&options, selected, pane));
            picture.clicks.below = ParagraphClick::choices(1, listed_options(options.len(), selected, pane));
        }
        if action.is_none()
            && let Some(derivation) = &self.derivation
        {
            // The derivation may wrap into a second row, and wrapping at a space wastes some room.
            let room = 2 * pane.width - 10;
            let chain = pane.look.apply(derivation.chain(MOST_FORMS_IN_PANE));
            picture.below.push(chain.clipped(room, pane.look.ellipsis()));
        }
        picture.rows_below = 4;
        if let Some(warning) = narrator.conflict_warning() {
            picture.above.insert(0, warning);
        }
        picture.progress = self.progress(pane.step);
        picture.rule = action.and_then(|action| narrator.wording.edited_rule(action.rule()?));
        picture.letters = Some(at.position..at.position + 1);
        let method = narrator.method();
        // While LL(1) matches a terminal it looks at no cell, but the other panes should not flicker for that.
        let no_cell = TableCell { method, row: Row::Var(narrator.wording.parser.grammar.start), ahead: None };
        let cell = trace.row(at).map(|row| TableCell { method, row, ahead: trace.ahead(at) });
        picture.cell = cell.or((method == Method::Ll1).then_some(no_cell));
        picture
    }
}

fn listed_options(count: usize, selected: Option<usize>, pane: PaneContext<'_>) -> Range<usize> {
    around(selected.unwrap_or(0), count, (pane.height / 5).max(2))
}

/// Rules and steps are numbered from 1.
#[derive(Serialize)]
struct TraceJson<'a> {
    accepted: bool,
    has_conflicts: bool,
    rules: Vec<usize>,
    actions: Vec<&'static str>,
    /// The steps that had several options.
    choices: Vec<usize>,
    /// The steps that precedence has decided.
    settled_steps: Vec<usize>,
    position: usize,
    expected: Option<Vec<&'a str>>,
    reason: Option<&'a Line>,
}

impl Printable for TraceView {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        let narrator = &self.narrator;
        let last = self.last_step();
        let most = if last <= MOST_ACTIONS_IN_FULL { WHOLE } else { SYMBOLS_IN_LONG_TRACE };
        let mut blocks = vec![Block::Heading(say!("Trace of {}", spell::word(&narrator.word, spell::BRIEF)))];
        if let Some(warning) = narrator.conflict_warning() {
            blocks.push(Block::Text(warning));
        }
        blocks.push(Block::Table(trace_table::grid(narrator, last, most, ShownIn::Print)));
        blocks.push(Block::Text(self.ending.clone()));
        if let Some(derivation) = &self.derivation {
            let speller = narrator.wording.speller();
            let figure = Figure::from_trees(&[&derivation.tree], speller, self.look, |_, label| label);
            blocks.push(Block::Text(derivation.chain(MOST_FORMS_IN_PRINT)));
            blocks.push(Block::Tree(Arc::new(figure)));
        }
        Ok(blocks)
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        let narrator = &self.narrator;
        let trace = self.trace();
        budget.allow(Limit::Output, trace.actions.len())?;
        let accepted = self.accepts();
        let steps = 1..=trace.actions.len();
        Ok(Json::new(&TraceJson {
            accepted,
            has_conflicts: narrator.has_conflicts,
            rules: trace.rules().map(|rule| rule.index() + 1).collect(),
            actions: trace.actions.iter().map(|action| action.id()).collect(),
            choices: steps.clone().filter(|step| trace.choices[step - 1].count > 1).collect(),
            settled_steps: steps.filter(|step| narrator.rulings(trace.moments[step - 1]).is_some()).collect(),
            position: trace.last().position,
            expected: (!accepted).then(|| trace.expected().map(|ahead| narrator.wording.ahead_name(ahead)).collect()),
            reason: (!accepted).then_some(&self.ending),
        }))
    }

    fn is_yes(&self) -> bool {
        self.accepts()
    }
}

impl View for TraceView {
    type State = TraceState;

    fn title(&self) -> String {
        format!("{} · trace", name(self.narrator.method()))
    }

    fn last_step(&self) -> usize {
        self.trace().actions.len()
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let grid = trace_table::grid(&self.narrator, pane.step, self.symbols_that_fit(pane.width), ShownIn::Pane);
        let focus = Some(Spot::new(pane.step + 1, 1));
        self.annotated(
            Picture { focus, clicks: Clicks::in_body(BodyClicks::Steps), ..Picture::new(Body::Grid(grid)) },
            pane,
        )
    }

    fn point(&self, place: &mut Place<TraceState>, pointed: Pointed) {
        place.point(pointed);
        place.state.choices.truncate(place.step);
    }

    fn run_marks(&self, step: usize, _choice: Option<usize>) -> Option<RunMarks> {
        let trace = self.trace();
        if !self.narrator.method().is_lr() {
            return None;
        }
        let at = trace.moments[step];
        // State 0 lies below the stack.
        let mut states = trace.stack(at).map(|cell| cell.state).chain([LrState::default()]);
        let state = states.next()?;
        let edge = states.next().and_then(|below| item_sets::edge_between(&trace.parser, below, state));
        let unread = spell::word(&self.narrator.word[at.position..], MOST_IN_CAPTION);
        let verdict = (step == self.last_step()).then_some(self.accepts());
        Some(RunMarks {
            automaton: WhichAutomaton::Lr(self.narrator.method()),
            states: vec![StateId::new(state.index())],
            moves: edge.into_iter().collect(),
            next: None,
            caption: run_caption(&self.progress(step), say!("state {}, unread {}", state.index(), unread), verdict),
        })
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![KeyHint::new(Nav::Forward, "step"), KeyHint::new(Nav::Up, "choose")]
    }

    fn navigate(&self, place: &mut Place<TraceState>, nav: Nav) -> bool {
        let step = place.step;
        let count = self.options(step).len();
        let selected = self.selected(step, place.choice, count);
        match (nav, selected) {
            (Nav::Up | Nav::Down, _) if count > 1 => place.cycle(selected.unwrap_or(count - 1), count, nav.direction()),
            (Nav::Forward | Nav::Select, Some(index)) => {
                if Some(index) != self.taken(step) {
                    place.state.choices = self.choices_with(step, index);
                }
                place.go_to(step + 1);
            }
            _ => {
                if !place.walk(nav, self.last_step()) {
                    return false;
                }
                // Going back over a choice takes that choice back.
                place.state.choices.truncate(place.step);
            }
        }
        true
    }
}
