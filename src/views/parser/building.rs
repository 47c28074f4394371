//! How a parser's table comes about: FIRST and FOLLOW round by round, then lookahead sets or item sets.

use indexmap::IndexMap;
use serde::Serialize;

use super::{name, next_parser, wording::Wording};
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome, optional},
        grammar::Symbol,
        parse::{
            Method, Row, RulePosition,
            lookahead::{Ahead, AheadSet, Gain},
            lr::{Items, LookaheadItem, LrState, LrTransition, Predecessor},
        },
        symbols::{Id, Name, RuleId, VarId},
    },
    report::{
        diagram::{DiagramEdge, DiagramState, StateDiagram},
        grid::{Grid, Shape, Spot},
        json::{Json, JsonList},
        line::{Line, Mark, Role, counted},
        printable::{Block, Printable},
        spell::WHOLE,
    },
    views::base::{
        declaration::{Declaration, Slot, Takes},
        input::{Detail, ViewInput},
        picture::{Body, PaneContext, Picture, TableCell, stage_row},
        place::{Nav, Place},
        view::{BoxedView, KeyHint, View},
    },
};

pub(super) fn id(method: Method) -> String {
    format!("{}-steps", method.id())
}

pub(in crate::views) fn declare(method: Method) -> Declaration {
    let label = format!("{}: only the construction", name(method));
    Declaration::new(id(method), label, Slot::Log, Takes::AnyModel, move |input, ()| {
        build(input, method, Detail::Steps)
    })
    .next_kind(next_parser(method))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    First,
    Follow,
    Predictions,
    States,
}

struct ParserStepsView {
    wording: Wording,
    vars: Vec<VarId>,
    phases: Vec<Phase>,
    /// For each phase, the number of steps up to its end.
    ends: Vec<usize>,
    /// Whether it is written with its steps.
    with_steps: bool,
}

pub(crate) fn build(input: ViewInput<'_>, method: Method, detail: Detail) -> Outcome<BoxedView> {
    let with_steps = detail == Detail::Steps;
    let wording = Wording::new(input, method)?;
    let phases = match method {
        Method::TopDown | Method::Ll1 => vec![Phase::First, Phase::Follow, Phase::Predictions],
        Method::BottomUp | Method::Lr0 => vec![Phase::States],
        Method::Slr1 => vec![Phase::First, Phase::Follow, Phase::States],
        Method::Lalr1 | Method::Lr1 => vec![Phase::First, Phase::States],
    };
    let mut building =
        ParserStepsView { vars: wording.parser.grammar.nonterminals(), wording, phases, ends: Vec::new(), with_steps };
    for &phase in &building.phases {
        building.ends.push(building.ends.last().unwrap_or(&0) + building.length(phase));
    }
    Ok(Box::new(building))
}

impl Phase {
    fn name(self) -> &'static str {
        ["FIRST", "FOLLOW", "lookahead sets", "item sets"][self as usize]
    }
}

impl ParserStepsView {
    fn gains(&self, phase: Phase) -> &[Gain] {
        let sets = &self.wording.parser.sets;
        if phase == Phase::First { &sets.first_gains } else { &sets.follow_gains }
    }

    /// A set's last step is the round that adds nothing.
    fn length(&self, phase: Phase) -> usize {
        match phase {
            Phase::First | Phase::Follow => self.gains(phase).len() + 1,
            Phase::Predictions => self.wording.parser.grammar.rules.len(),
            Phase::States => self.wording.parser.automaton.states.len(),
        }
    }

    fn why(&self, phase: Phase, index: usize) -> Line {
        let (wording, speller, parser) = (&self.wording, self.wording.speller(), &self.wording.parser);
        match (phase, self.gains(phase).get(index)) {
            (Phase::Predictions, _) => {
                let (id, rule) = (RuleId::new(index), &parser.grammar.rules[index]);
                let why = match (rule.body.is_empty(), parser.sets.vanishes(&rule.body)) {
                    (true, _) => say!("FOLLOW({}), as its right side is empty", speller.var(rule.head)),
                    (false, true) => say!(
                        "FIRST({}) and, as that can vanish, FOLLOW({})",
                        speller.body(rule),
                        speller.var(rule.head)
                    ),
                    (false, false) => say!("FIRST({})", speller.body(rule)),
                };
                if parser.predictions[index].is_empty() {
                    return say!(
                        "{} is never chosen: its lookahead set is empty. That set is {}.",
                        wording.rule(id),
                        why
                    );
                }
                say!(
                    "{} is chosen before {}: that is {}.",
                    wording.rule(id),
                    wording.aheads(&parser.predictions[index], 12),
                    why
                )
            }
            (Phase::States, _) => match parser.automaton.states[index].from {
                None => say!(
                    "State 0 has the new item {}; each nonterminal after a dot brings its rules.",
                    wording.item(parser.automaton.states[0].kernel[0].item)
                ),
                Some(Predecessor { state: from, symbol }) => {
                    let joined =
                        (parser.method == Method::Lalr1).then_some("; it joins the lookaheads of all ways here");
                    let is_before_var = |LookaheadItem { item, .. }: &LookaheadItem| {
                        matches!(parser.after_dot(*item).next, Some(Symbol::Var(_)))
                    };
                    let closed = parser.automaton.states[index]
                        .kernel
                        .iter()
                        .any(is_before_var)
                        .then_some(", and with the rules of each nonterminal that then follows a dot");
                    say!(
                        "State {} is state {} with the dot moved over {}{}{}.",
                        index,
                        from.index(),
                        speller.symbol(symbol),
                        closed,
                        joined
                    )
                }
            },
            (_, None) => say!(
                "Round {} adds nothing, so the {} sets are complete.",
                self.gains(phase).last().map_or(0, |gain| gain.round) + 1,
                phase.name()
            ),
            (_, Some(Gain { var, because: None, .. })) => {
                say!("The end marker {} follows the start symbol {}.", wording.ahead(Ahead::End), speller.var(*var))
            }
            (_, Some(Gain { var, round, new, because: Some(RulePosition { rule: id, at }) })) => {
                let (rule, var) = (parser.grammar.rule(*id), speller.var(*var));
                let rest = rule.body.get(at + 1..).unwrap_or_default();
                let why = match phase {
                    Phase::First if new.iter().eq([Ahead::End]) => {
                        say!("the right side of {} can vanish", speller.rule(rule))
                    }
                    Phase::First if new.contains(Ahead::End) => {
                        say!("the right side of {} can start so, and can vanish", speller.rule(rule))
                    }
                    Phase::First => say!("that is how the right side of {} can start", speller.rule(rule)),
                    _ if rest.is_empty() => {
                        say!("it ends {}, and so is followed as {} is", speller.rule(rule), speller.var(rule.head))
                    }
                    _ => {
                        let own = parser.sets.first_before(rest, &parser.sets.none);
                        let beyond = new
                            .iter()
                            .any(|ahead| !own.contains(ahead))
                            .then(|| say!(", which can vanish and let FOLLOW({}) through", speller.var(rule.head)));
                        say!(
                            "in {} it stands before {}{}",
                            speller.rule(rule),
                            speller.symbols(rest.iter().copied()),
                            beyond
                        )
                    }
                };
                let new = if phase == Phase::First { wording.first(new, 12) } else { wording.aheads(new, 12) };
                say!("Round {}: {}({}) gets {}, because {}.", round, phase.name(), var, new, why)
            }
        }
    }

    /// The two sets of each nonterminal after so many steps of FIRST, and of FOLLOW if that has begun.
    fn sets(&self, first: usize, follow: Option<usize>, most: usize) -> Grid<'_> {
        let header = &["", "FIRST", "FOLLOW"][..2 + usize::from(follow.is_some())];
        Grid::records(header, self.vars.len(), move |row, column| {
            let (var, sets) = (self.vars[row], &self.wording.parser.sets);
            let (phase, done) = match column {
                0 => return self.wording.speller().var(var),
                1 => (Phase::First, first),
                _ => (Phase::Follow, follow.unwrap_or(0)),
            };
            let mut set = sets.none.clone();
            match self.gains(phase).get(..done) {
                Some(gains) => gains.iter().filter(|gain| gain.var == var).for_each(|gain| _ = set.absorb(&gain.new)),
                None => _ = set.absorb(if phase == Phase::First { sets.first(var) } else { sets.follow(var) }),
            }
            let is_current = self.gains(phase).get(done.wrapping_sub(1)).is_some_and(|gain| gain.var == var);
            if phase == Phase::First { self.wording.first(&set, most) } else { self.wording.aheads(&set, most) }
                .marked_if(is_current, Mark::Current)
        })
    }

    fn predictions(&self, done: usize, most: usize) -> Grid<'_> {
        let parser = &self.wording.parser;
        Grid::records(&["", "rule", "lookahead set"], parser.grammar.rules.len(), move |row, column| match column {
            0 => say!("{}", row + 1),
            1 => self.wording.speller().at_most(most).rule_at(RuleId::new(row)),
            _ => self
                .wording
                .aheads(&parser.predictions[row], most)
                .marked_if(row + 1 == done, Mark::Current)
                .marked_if(row >= done, Mark::Hidden),
        })
    }

    fn items(&self, state: usize, budget: &Budget) -> Outcome<Items> {
        self.wording.parser.closure(&self.wording.parser.automaton.states[state].kernel, budget)
    }

    fn item_line(&self, LookaheadItem { item, aheads }: &LookaheadItem) -> Line {
        say!(
            "{}{}",
            self.wording.item(*item),
            self.wording.parser.has_lookaheads().then(|| say!(",  {}", self.wording.aheads(aheads, 30)))
        )
    }

    fn state_picture(&self, state: usize) -> Picture<'_> {
        let (items, parser) = (self.items(state, &Budget::default()).unwrap_or_default(), &self.wording.parser);
        let kernel = parser.automaton.states[state].kernel.len();
        let body =
            Body::Grid(Grid::records(&["", &format!("state {state}"), "goes to"], items.len(), move |row, column| {
                match column {
                    0 => Line::faint(if row < kernel { "" } else { "+" }),
                    1 => self.item_line(&items[row]),
                    _ => say!(
                        "{}",
                        parser
                            .after_dot(items[row].item)
                            .next
                            .and_then(|next| parser.automaton.goto(LrState::new(state), next))
                            .map(Id::index)
                    ),
                }
            }));
        Picture { focus: Some(Spot::new(1, 1)), ..Picture::new(body) }
    }

    fn diagram(&self, budget: &Budget) -> Outcome<StateDiagram> {
        let (mut graph, mut items) = (StateDiagram::default(), 0);
        for (index, state) in self.wording.parser.automaton.states.iter().enumerate() {
            let lines: Vec<Line> = [say!("state {}", index)]
                .into_iter()
                .chain(self.items(index, budget)?.iter().map(|item| self.item_line(item)))
                .collect();
            items += lines.len();
            budget.allow(Limit::Output, 25 * items)?;
            graph.states.push(DiagramState {
                lines,
                is_final: state.reductions.first().is_some_and(|reduction| reduction.rule.is_none()),
            });
            graph.edges.extend(state.transitions.iter().map(|&LrTransition { symbol, target: to }| DiagramEdge {
                from: index,
                to: to.index(),
                label: self.wording.speller().symbol(symbol),
            }));
        }
        Ok(graph)
    }
}

#[derive(Serialize)]
struct ParserStepsJson<'a> {
    first: IndexMap<&'a Name, Vec<&'a str>>,
    follow: IndexMap<&'a Name, Vec<&'a str>>,
    end_marker: &'a str,
    /// For each rule of an LL(1) parser.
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
        for &phase in self.phases.iter().filter(|_| self.with_steps) {
            let steps = Grid::records(&["step", "reason", ""], self.length(phase), move |index, column| match column {
                0 => say!("{}", index + 1),
                1 => self.why(phase, index),
                _ => Line::default(),
            });
            blocks.extend([Block::Heading(say!("Steps: {}", phase.name())), Block::Table(steps.shaped(Shape::List))]);
        }
        if self.wording.parser.method.searches() && !self.with_steps {
            return Ok(blocks);
        }
        if self.phases.contains(&Phase::First) {
            blocks.push(Block::Table(self.sets(
                usize::MAX,
                self.phases.contains(&Phase::Follow).then_some(usize::MAX),
                WHOLE,
            )));
        }
        if self.phases.contains(&Phase::Predictions) {
            blocks.push(Block::Table(self.predictions(usize::MAX, WHOLE)));
        } else {
            match optional(self.diagram(budget))? {
                Some(graph) => {
                    let mut rows: Vec<Vec<Line>> = graph
                        .states
                        .iter()
                        .map(|DiagramState { lines, .. }| {
                            vec![
                                Line::default(),
                                Line::default(),
                                Line::join(&lines[1..], Line::styled("; ", Role::Break)),
                            ]
                        })
                        .collect();
                    graph.edges.iter().for_each(|DiagramEdge { from, to, label: symbol }| {
                        let separator = if rows[*from][1].is_empty() { "" } else { ", " };
                        rows[*from][1].add(say!("{}{} → {}", separator, symbol, to));
                    });
                    rows.iter_mut().enumerate().for_each(|(index, row)| row[0] = say!("{}", index));
                    let table = Grid::from_rows(&["state", "goes to", "items"], rows).shaped(Shape::List);
                    blocks.extend([Block::Heading("Item sets".into()), Block::Table(table), Block::Graph(graph)]);
                }
                None => blocks.push(Block::Text(
                    "The item sets pass the limit on what is printed; the explorer shows each of them.".into(),
                )),
            }
        }
        Ok(blocks)
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        let wording = &self.wording;
        let parser = &wording.parser;
        budget.allow(Limit::Output, parser.predictions.iter().map(|set| set.iter().count()).sum::<usize>() / 2)?;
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
        if self.with_steps {
            let steps =
                |&phase: &Phase| (0..self.length(phase)).map(move |index| ReasonJson { text: self.why(phase, index) });
            json.steps = Some(self.phases.iter().flat_map(steps).collect());
        }
        if self.with_steps && !parser.method.is_top_down() {
            // The first line of a state is its name.
            json.item_sets =
                Some(self.diagram(budget)?.states.into_iter().map(|mut state| state.lines.split_off(1)).collect());
        }
        Ok(Json::new(&json))
    }
}

impl View for ParserStepsView {
    type State = ();

    fn title(&self) -> String {
        format!("{} · construction", name(self.wording.parser.method))
    }

    fn last_step(&self) -> usize {
        self.ends.last().map_or(0, |end| end - 1)
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let parser = &self.wording.parser;
        if let Some(TableCell { row: Row::State(state), .. }) = pane.linked.filter(|cell| cell.method == parser.method)
        {
            let above = vec![say!(
                "The parser is in state {}, of {}.",
                state.index(),
                counted(parser.automaton.states.len(), "state")
            )];
            return Picture { above, ..self.state_picture(state.index()) };
        }
        let current = self.ends.partition_point(|&end| end <= pane.step);
        let (phase, index) = (self.phases[current], pane.step + self.length(self.phases[current]) - self.ends[current]);
        let (gain, most) = (self.gains(phase).get(index), pane.width / 6);
        let mut picture = match phase {
            Phase::States => self.state_picture(index),
            Phase::Predictions => Picture {
                focus: Some(Spot::new(index + 1, 2)),
                rule: self.wording.edited_rule(RuleId::new(index)),
                ..Picture::new(Body::Grid(self.predictions(index + 1, most)))
            },
            Phase::First | Phase::Follow => Picture {
                focus: gain.and_then(|gain| {
                    Some(Spot::new(self.vars.iter().position(|&var| var == gain.var)? + 1, phase as usize + 1))
                }),
                rule: gain.and_then(|gain| self.wording.edited_rule(gain.because?.rule)),
                ..Picture::new(Body::Grid(if phase == Phase::First {
                    self.sets(index + 1, None, most)
                } else {
                    self.sets(usize::MAX, Some(index + 1), most)
                }))
            },
        };
        let stages = stage_row(&self.phases.iter().map(|phase| phase.name()).collect::<Vec<_>>(), current, pane);
        picture.above = vec![stages, self.why(phase, index)];
        picture.rows_above = 4;
        picture.progress = format!("{}/{}", pane.step + 1, self.last_step() + 1);
        picture
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![KeyHint::new(Nav::Forward, "step"), KeyHint::new(Nav::Up, "stage")]
    }

    fn navigate(&self, place: &mut Place<()>, nav: Nav) -> bool {
        place.walk_by_stage(nav, &self.ends.iter().map(|end| end.saturating_sub(1)).collect::<Vec<_>>())
    }
}
