//! How a parser's table comes about: FIRST and FOLLOW round by round, then lookahead sets or item sets.
//!
//! This view strings those phases together. `first_follow`, `predictions` and `item_sets` word and draw their steps.

use indexmap::IndexMap;
use serde::Serialize;

use super::{
    conflicts::Conflicts,
    first_follow::{self, ALL_STEPS, FirstOrFollow, SetStepsDone},
    item_sets, name, next_parser, predictions, table,
    wording::{MOST_AHEADS_IN_SENTENCE, Wording},
};
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome},
        model::Model,
        parse::{
            Method, Parser, Row,
            lookahead::{Ahead, AheadSet},
            lr::LrState,
        },
        symbols::{Id, Name, RuleId, VarId},
    },
    report::{
        grid::{Grid, Shape},
        json::{Json, JsonList},
        line::{Line, counted},
        look::Look,
        printable::{self, Block, Printable},
        spell::WHOLE,
    },
    views::base::{
        declaration::{Declaration, Slot, Takes},
        input::{Detail, ViewInput},
        picture::{Body, PaneContext, Picture, TableCell},
        place::{LAST_STEP, Nav, Place},
        room::{FOR_PROSE, Need, Room},
        steps_above::{LogSteps, StageTab, StepsAbove},
        view::{BoxedView, KeyHint, Offer, Printout, View},
    },
};

/// The sentence of one step seldom takes more.
const LEAST_LOG_ROWS: usize = 3;
const SETS_ALONE: &[Phase] = &[Phase::FIRST, Phase::FOLLOW];

pub(super) fn id(method: Method) -> String {
    format!("{}-steps", method.id())
}

pub(in crate::views) fn declare(method: Method) -> Declaration {
    let label = format!("{}: only the construction", name(method));
    Declaration::new(id(method), label, Slot::Log, Takes::AnyModel, move |input, ()| {
        if method == Method::Ll1 {
            with_ll1_verdict(input, Phase::needed_by(method), Detail::Steps)
        } else {
            build(input, method, Detail::Steps)
        }
    })
    .next_kind(next_parser(method))
}

/// Only the two phases of the sets, which open finished.
pub(in crate::views) fn declare_sets() -> Declaration {
    Declaration::new("first-follow", "FIRST and FOLLOW sets", Slot::Table, Takes::AnyModel, |input, ()| {
        with_ll1_verdict(input, SETS_ALONE, Detail::Steps)
    })
    .opens_at(LAST_STEP)
}

/// FIRST and FOLLOW without their steps, and whether the grammar is LL(1).
pub(in crate::views) fn finished_sets(input: ViewInput<'_>) -> Outcome<BoxedView> {
    with_ll1_verdict(input, SETS_ALONE, Detail::ResultOnly)
}

fn with_ll1_verdict(input: ViewInput<'_>, phases: &'static [Phase], detail: Detail) -> Outcome<BoxedView> {
    let conflicts = Conflicts::new(input, Method::Ll1)?;
    let ll1_verdict = Some(conflicts.ll1_verdict());
    Ok(Box::new(ParserStepsView { ll1_verdict, ..ParserStepsView::new(input, conflicts.wording, phases, detail) }))
}

#[derive(Clone)]
struct ParserStepsView {
    given: Model,
    wording: Wording,
    vars: Vec<VarId>,
    phases: &'static [Phase],
    /// For each phase, the number of steps up to its end.
    ends: Vec<usize>,
    /// Whether the steps are printed too. A pane always has them.
    detail: Detail,
    /// A pane has this, since its sets are often handed in without the table.
    ll1_verdict: Option<Line>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Sets(FirstOrFollow),
    Predictions,
    States,
}

pub(crate) fn build(input: ViewInput<'_>, method: Method, detail: Detail) -> Outcome<BoxedView> {
    Ok(Box::new(ParserStepsView::new(input, Wording::new(input, method)?, Phase::needed_by(method), detail)))
}

impl Phase {
    const FIRST: Self = Self::Sets(FirstOrFollow::First);
    const FOLLOW: Self = Self::Sets(FirstOrFollow::Follow);

    fn needed_by(method: Method) -> &'static [Self] {
        match method {
            Method::TopDown | Method::Ll1 => &[Self::FIRST, Self::FOLLOW, Self::Predictions],
            Method::BottomUp | Method::Lr0 => &[Self::States],
            Method::Slr1 => &[Self::FIRST, Self::FOLLOW, Self::States],
            Method::Lalr1 | Method::Lr1 => &[Self::FIRST, Self::States],
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Sets(which) => which.name(),
            Self::Predictions => "lookahead sets",
            Self::States => "item sets",
        }
    }

    fn step_count(self, parser: &Parser) -> usize {
        match self {
            Self::Sets(which) => which.step_count(&parser.sets),
            Self::Predictions => parser.grammar.rules.len(),
            Self::States => parser.automaton.states.len(),
        }
    }
}

/// Where a step lies among the phases.
struct PhaseStep {
    /// The place of the phase among those of the parser, from 0.
    number: usize,
    phase: Phase,
    /// Counts from the start of the phase.
    index: usize,
}

impl ParserStepsView {
    fn new(input: ViewInput<'_>, wording: Wording, phases: &'static [Phase], detail: Detail) -> Self {
        let mut ends = Vec::new();
        for phase in phases {
            ends.push(ends.last().unwrap_or(&0) + phase.step_count(&wording.parser));
        }
        let vars = wording.parser.grammar.nonterminals();
        Self { given: input.cached.model().clone(), wording, vars, phases, ends, detail, ll1_verdict: None }
    }

    fn locate(&self, step: usize) -> PhaseStep {
        let number = self.ends.partition_point(|&end| end <= step);
        let phase = self.phases[number];
        PhaseStep { number, phase, index: step + phase.step_count(&self.wording.parser) - self.ends[number] }
    }

    /// About the most rows that any step shows below the log.
    fn highest_body(&self) -> usize {
        let rules = self.wording.parser.grammar.rules.len();
        let rows = |phase: &Phase| match phase {
            Phase::Sets(_) => self.vars.len() + 1,
            Phase::Predictions => rules + 1,
            // An item set has about one item a rule, and then its transitions.
            Phase::States => rules + 3,
        };
        let verdict_rows = if self.ll1_verdict.is_some() { 2 } else { 0 };
        self.phases.iter().map(rows).max().unwrap_or(0) + verdict_rows
    }

    /// The sentence for a step. `index` counts from the start of the phase.
    fn why(&self, phase: Phase, index: usize) -> Line {
        match phase {
            Phase::Sets(which) => first_follow::why(&self.wording, which, index),
            Phase::Predictions => predictions::why(&self.wording, RuleId::new(index)),
            Phase::States => item_sets::why(&self.wording, LrState::new(index)),
        }
    }

    fn steps_grid(&self, phase: Phase) -> Grid<'_> {
        let count = phase.step_count(&self.wording.parser);
        let steps = Grid::records(&["step", "reason", ""], count, move |index, column| match column {
            0 => say!("{}", index + 1),
            1 => self.why(phase, index),
            _ => Line::default(),
        });
        steps.shaped(Shape::List)
    }

    fn step_picture(&self, phase: Phase, index: usize, pane: PaneContext<'_>) -> Picture<'_> {
        // The columns of the grid share the pane, so a long set or right side is cut short.
        let most_symbols = pane.width / 6;
        match phase {
            Phase::Sets(which) => first_follow::picture(&self.wording, &self.vars, which, index, most_symbols),
            Phase::Predictions => predictions::picture(&self.wording, RuleId::new(index), most_symbols),
            Phase::States => item_sets::picture(&self.wording, LrState::new(index)),
        }
    }

    /// While the stepper traces the same parser, the pane shows the state that it is in, or for LL(1) the finished
    /// sets.
    fn linked_picture(&self, cell: TableCell) -> Option<Picture<'_>> {
        let parser = &self.wording.parser;
        if cell.method != parser.method {
            return None;
        }
        let Row::State(state) = cell.row else {
            let verdict = self.ll1_verdict.clone().filter(|_| self.phases != SETS_ALONE)?;
            let done = SetStepsDone { first: ALL_STEPS, follow: Some(ALL_STEPS) };
            let sets = first_follow::grid(&self.wording, &self.vars, done, MOST_AHEADS_IN_SENTENCE);
            let above = vec![Line::faint("The finished sets. Press 2 to see how they grow.")];
            return Some(Picture { above, below: vec![verdict], ..Picture::new(Body::Grid(sets)) });
        };
        let states = counted(parser.automaton.states.len(), "state");
        let above = vec![say!("The parser is in state {}, of {}.", state.index(), states)];
        Some(Picture { above, ..item_sets::picture(&self.wording, state) })
    }

    fn steps_json(&self) -> JsonList {
        let reasons = |&phase: &Phase| {
            let count = phase.step_count(&self.wording.parser);
            (0..count).map(move |index| ReasonJson { text: self.why(phase, index) })
        };
        self.phases.iter().flat_map(reasons).collect()
    }
}

#[derive(Serialize)]
struct ParserStepsJson<'a> {
    first: IndexMap<&'a Name, Vec<&'a str>>,
    follow: IndexMap<&'a Name, Vec<&'a str>>,
    end_marker: &'a str,
    /// The lookahead set of each rule, if the parser is LL(1).
    #[serde(skip_serializing_if = "Option::is_none")]
    lookaheads: Option<Vec<Vec<&'a str>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<JsonList>,
    #[serde(skip_serializing_if = "Option::is_none")]
    item_sets: Option<Vec<Vec<Line>>>,
}

#[derive(Serialize)]
struct ReasonJson {
    text: Line,
}

impl Printable for ParserStepsView {
    fn blocks(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        let mut blocks = Vec::new();
        match self.detail {
            Detail::Steps => {
                for &phase in self.phases {
                    blocks.push(Block::Heading(say!("Steps: {}", phase.name())));
                    blocks.push(Block::Table(self.steps_grid(phase)));
                }
            }
            // A parser that searches uses no sets, so they are printed only along with their steps.
            Detail::ResultOnly | Detail::Stages if self.wording.parser.method.searches() => return Ok(blocks),
            Detail::ResultOnly | Detail::Stages => {}
        }
        if self.phases.contains(&Phase::FIRST) {
            let follow = self.phases.contains(&Phase::FOLLOW).then_some(ALL_STEPS);
            let done = SetStepsDone { first: ALL_STEPS, follow };
            blocks.push(Block::Table(first_follow::grid(&self.wording, &self.vars, done, WHOLE)));
        }
        if self.phases.contains(&Phase::Predictions) {
            blocks.push(Block::Table(predictions::grid(&self.wording, None, WHOLE)));
        } else if self.phases.contains(&Phase::States) {
            blocks.extend(item_sets::blocks(&self.wording, budget)?);
        }
        blocks.extend(self.ll1_verdict.clone().map(Block::Text));
        Ok(blocks)
    }

    fn handout(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        let given = if self.detail == Detail::ResultOnly { Vec::new() } else { printable::given(&self.given) };
        Ok([given, self.blocks(budget)?].concat())
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        let wording = &self.wording;
        let parser = &wording.parser;
        let lookahead_count: usize = parser.predictions.iter().map(|set| set.iter().count()).sum();
        budget.allow(Limit::Output, lookahead_count / 2)?;
        let names = |set: &AheadSet| set.iter().map(|ahead| wording.ahead_name(ahead)).collect();
        let first_names = |set: &AheadSet| {
            set.iter().map(|ahead| if ahead == Ahead::End { "ε" } else { wording.ahead_name(ahead) }).collect()
        };
        let var_name = |var: VarId| parser.grammar.vars.name(var);
        let mut json = ParserStepsJson {
            first: self.vars.iter().map(|&var| (var_name(var), first_names(parser.sets.first(var)))).collect(),
            follow: self.vars.iter().map(|&var| (var_name(var), names(parser.sets.follow(var)))).collect(),
            end_marker: &wording.end,
            lookaheads: (parser.method == Method::Ll1).then(|| parser.predictions.iter().map(names).collect()),
            steps: None,
            item_sets: None,
        };
        if self.detail == Detail::Steps {
            json.steps = Some(self.steps_json());
            if !parser.method.is_top_down() {
                json.item_sets = Some(item_sets::item_lines(wording, budget)?);
            }
        }
        Ok(Json::new(&json))
    }
}

impl View for ParserStepsView {
    type State = ();

    fn title(&self) -> String {
        if self.phases == SETS_ALONE {
            "FIRST and FOLLOW".into()
        } else {
            format!("{} · construction", name(self.wording.parser.method))
        }
    }

    fn last_step(&self) -> usize {
        self.ends.last().map_or(0, |end| end - 1)
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        if let Some(picture) = pane.linked.and_then(|cell| self.linked_picture(cell)) {
            return picture;
        }
        let PhaseStep { number, phase, index } = self.locate(pane.step);
        let mut picture = self.step_picture(phase, index, pane);
        let tab = |(phase, end): (&Phase, &usize)| StageTab { name: phase.name(), last_step: end.saturating_sub(1) };
        let mut above = StepsAbove::default();
        above.add_stages(&self.phases.iter().zip(&self.ends).map(tab).collect::<Vec<_>>(), number, pane);
        let sentence = |number: usize| {
            let PhaseStep { phase, index, .. } = self.locate(number - 1);
            self.why(phase, index)
        };
        let spare = pane.height.saturating_sub(1 + self.highest_body());
        let has_rule = spare > LEAST_LOG_ROWS;
        let log_rows = if has_rule { spare - 1 } else { LEAST_LOG_ROWS };
        above.add_log(
            LogSteps { number_of_first: 1, last_number: self.last_step() + 1, sentence: &sentence },
            log_rows,
            pane,
        );
        above.fill_up(1 + log_rows);
        if has_rule {
            above.add_rule(None, pane);
        }
        above.put_into(&mut picture);
        if let Some(verdict) = self.ll1_verdict.as_ref().filter(|_| pane.step == self.last_step()) {
            picture.below.push(verdict.clone());
        }
        picture.progress = format!("{}/{}", pane.step + 1, self.last_step() + 1);
        picture
    }

    fn room(&self, look: Look) -> Room {
        let of_end = |end: &usize| Room::of_step(end.saturating_sub(1), look, |pane| self.picture(pane)).width;
        let least_rows = 1 + LEAST_LOG_ROWS + self.highest_body();
        Room {
            width: self.ends.iter().map(of_end).fold(FOR_PROSE, Need::covering),
            height: Need::new(least_rows, least_rows + 2 * LEAST_LOG_ROWS),
        }
    }

    fn printouts(&self) -> Vec<Printout> {
        if self.wording.parser.method.searches() {
            return Vec::new();
        }
        vec![
            Printout::new("the result", Self { detail: Detail::Stages, ..self.clone() }),
            Printout::new("all steps", self.clone()),
        ]
    }

    fn keys(&self) -> Vec<KeyHint> {
        let mut keys = vec![KeyHint::new(Nav::Forward, "step"), KeyHint::new(Nav::Up, "stage")];
        if self.ll1_verdict.is_some() {
            keys.push(KeyHint::new(Nav::Select, "LL(1) table"));
        }
        keys
    }

    fn offer(&self, _step: usize) -> Option<Offer> {
        self.ll1_verdict.as_ref().map(|_| Offer::View(table::id(Method::Ll1)))
    }

    fn navigate(&self, place: &mut Place<()>, nav: Nav) -> bool {
        let last_steps: Vec<usize> = self.ends.iter().map(|end| end.saturating_sub(1)).collect();
        place.walk_by_stage(nav, &last_steps)
    }
}
