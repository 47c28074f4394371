//! A parser's trace in three columns: the remaining input, the stack, and the output.

use std::sync::Arc;

use serde::Serialize;

use super::{building, name, next_parser, table, wording::Wording};
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome},
        grammar::tree::{Order, Tree},
        parse::{
            Method, ParserAction, Row,
            lookahead::Ahead,
            trace::{ActionChoice, Moment, Trace, TraceEnd},
        },
        symbols::{Id, Word},
        transform::kinds::{Construction, PdaKind},
    },
    report::{
        figure::Figure,
        grid::{Grid, Spot},
        json::Json,
        line::{Line, Mark, Role, counted},
        look::Look,
        printable::{Block, Printable},
        spell::{self, WHOLE},
        verdict::Verdict,
    },
    views::{
        base::{
            declaration::{Declaration, Dependency, Slot, Takes},
            input::ViewInput,
            picture::{Body, PaneContext, Picture, TableCell, around},
            place::{Nav, Place},
            view::{BoxedView, KeyHint, View},
        },
        trees::Derivation,
    },
};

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

/// How the parser is built, and its table. One that searches is built as a PDA.
pub(super) fn companions(method: Method) -> [String; 2] {
    let steps = match method {
        Method::TopDown => Construction::Pda(PdaKind::TopDown).id().into(),
        Method::BottomUp => Construction::Pda(PdaKind::BottomUp).id().into(),
        Method::Ll1 | Method::Lr0 | Method::Slr1 | Method::Lalr1 | Method::Lr1 => building::id(method),
    };
    [steps, table::id(method)]
}

pub(super) struct TraceView {
    pub(super) wording: Wording,
    pub(super) trace: Trace,
    word: Word,
    /// How the trace ends.
    ending: Line,
    /// Whether the parser has a table, and that has conflicts anywhere.
    has_conflicts: bool,
    derivation: Option<Derivation>,
    look: Look,
}

/// `chosen` holds the user's choice for each of the first steps.
pub(crate) fn build(input: ViewInput<'_>, method: Method, chosen: &[usize]) -> Outcome<BoxedView<TraceState>> {
    Ok(Box::new(TraceView::new(input, method, chosen)?))
}

impl TraceView {
    pub(super) fn new(input: ViewInput<'_>, method: Method, chosen: &[usize]) -> Outcome<Self> {
        let wording = Wording::new(input, method)?;
        let (trace, grammar) =
            (Trace::new(&wording.parser, input.word, chosen, input.budget)?, &wording.parser.grammar);
        let derivation = (trace.end == TraceEnd::Accepted).then(|| match method.is_top_down() {
            true => Derivation::new(
                grammar,
                Tree::from_leftmost(grammar, &trace.rules().collect::<Vec<_>>()),
                Order::Leftmost,
            ),
            false => Derivation::new(grammar, Tree::from_reductions(grammar, trace.rules()), Order::Rightmost),
        });
        let has_conflicts = !method.searches() && wording.parser.has_conflicts(input.budget)?;
        let mut tracing = Self {
            wording,
            trace,
            has_conflicts,
            word: input.word.to_vec(),
            ending: Line::default(),
            derivation,
            look: input.look,
        };
        tracing.ending = tracing.describe_ending(input, chosen.is_empty())?;
        Ok(tracing)
    }

    fn method(&self) -> Method {
        self.wording.parser.method
    }

    /// Without it, a trace that accepts would suggest that the grammar suits the parser.
    pub(super) fn conflict_warning(&self) -> Option<Line> {
        let warning = format!("! The table has conflicts: the grammar is not {}.", name(self.method()));
        self.has_conflicts.then(|| Line::styled(&warning, Role::Bad))
    }

    fn describe_ending(&self, input: ViewInput<'_>, is_own: bool) -> Outcome<Line> {
        let (at, wording) = (self.trace.last(), &self.wording);
        let next = self
            .word
            .get(at.position)
            .map_or("the end".into(), |letter| say!("{} (symbol {})", spell::letter(letter), at.position + 1));
        let why = match self.trace.end {
            TraceEnd::Accepted => {
                let order = if self.method().is_top_down() {
                    "a leftmost derivation"
                } else {
                    "a rightmost derivation, read backwards"
                };
                let rules = Line::join_some(self.trace.rules().map(|rule| say!("{}", rule.index() + 1)), " ", 30);
                let guesses = self.trace.choices.iter().filter(|choice| choice.count > 1).count();
                let verdict = match guesses {
                    1.. if self.has_conflicts => say!(
                        "Accepted only with {} at conflicts, which no {} parser can make.",
                        counted(guesses, "right choice"),
                        name(self.method())
                    )
                    .toned(Role::Strong),
                    _ => Line::styled("✓ Accepted.", Role::Good),
                };
                return Ok(say!("{} {}", verdict, say!("The output {} is {}.", rules, order).toned(Role::Good)));
            }
            _ if self.method().searches() && is_own => {
                say!(
                    "No choice leads to acceptance. {}",
                    Verdict::explained(false, input.cached, input.word, input.budget)?.why
                )
            }
            TraceEnd::Exhausted => "After the choices made, no way leads to acceptance.".into(),
            TraceEnd::Loops => say!("Before {}, the parser would go round for ever without reading.", next),
            TraceEnd::Stuck => {
                let expected = Line::list(self.trace.expected().map(|ahead| wording.ahead(ahead)), "or");
                say!(
                    "The parser stops at {}: {}.",
                    next,
                    if expected.is_empty() {
                        "nothing could come here".into()
                    } else {
                        say!("it expects {}", expected)
                    }
                )
            }
        };
        let may_be_wrong = !is_own || !wording.parser.settled.is_empty();
        let cause = if is_own { "only the precedence rules it out" } else { "the choices made do not lead to it" };
        let is_missed = may_be_wrong && input.cached.recognizer.accepts(input.word, input.budget)?;
        let note = is_missed.then(|| say!(" The word is in the language: {}.", cause));
        Ok(say!("{} {}{}{}", Line::styled("✗", Role::Bad), why, self.rulings(at).map(|why| say!(" {}", why)), note))
    }

    /// How precedence has settled the cell that applies at a moment, if it has.
    fn rulings(&self, at: Moment) -> Option<Line> {
        Some(self.wording.rulings(self.trace.row(at)?, self.trace.ahead(at)?)).filter(|why| !why.is_empty())
    }

    pub(super) fn input(&self, at: Moment, most: usize) -> Line {
        let rest = &self.word[at.position..];
        match (self.method().searches(), rest.is_empty()) {
            (true, _) => spell::word(rest, most),
            (false, true) => Line::styled(&self.wording.end, Role::Strong),
            (false, false) => say!("{} {}", spell::word(rest, most), Line::styled(&self.wording.end, Role::Strong)),
        }
    }

    /// The top is on the left for top-down parsers, and on the right for the others.
    fn stack(&self, at: Moment, most: usize) -> Line {
        let speller = self.wording.speller().at_most(most);
        if self.method().is_top_down() {
            return speller.symbols(self.trace.stack(at).map(|cell| cell.symbol));
        }
        let cells: Vec<_> = self.trace.stack(at).take(most).collect();
        let bottom = if at.height > most {
            "…"
        } else if self.method().is_lr() {
            "0"
        } else {
            ""
        };
        match self.method().is_lr() {
            true => say!(
                "{}{}",
                bottom,
                Line::join(
                    cells.iter().rev().map(|cell| say!(" {} {}", speller.symbol(cell.symbol), cell.state.index())),
                    ""
                )
            ),
            false => say!("{}{}", bottom, speller.symbols(cells.iter().rev().map(|cell| cell.symbol))),
        }
    }

    /// As in the lecture, a row has the output of the step that led to it.
    fn grid(&self, last: usize, most: usize, is_in_pane: bool) -> Grid<'_> {
        Grid::records(&["", "input", "stack", "output"], last + 1, move |step, column| {
            match (column, step.checked_sub(1)) {
                (0, _) => Line::faint(&step.to_string()).marked_if(is_in_pane && step == last, Mark::Current),
                (1, _) => self.input(self.trace.moments[step], most),
                (2, _) => {
                    self.stack(self.trace.moments[step], if self.method().is_lr() { most.div_ceil(2) } else { most })
                }
                (_, None) => Line::faint("start"),
                (_, Some(before)) => {
                    let (action, ActionChoice { count, .. }) = (self.trace.actions[before], self.trace.choices[before]);
                    let output = match action.rule() {
                        Some(rule) if is_in_pane => say!("rule {}", rule.index() + 1),
                        Some(rule) => self.wording.rule(rule),
                        None => self.wording.action(action).toned(Role::Faint),
                    };
                    say!(
                        "{}{}{}",
                        output,
                        self.rulings(self.trace.moments[before]).map(|_| if is_in_pane {
                            " (prec)"
                        } else {
                            "  by precedence"
                        }),
                        (count > 1).then(|| if is_in_pane {
                            " *".into()
                        } else {
                            format!("  * one of {count} choices")
                        })
                    )
                }
            }
        })
    }

    fn selected(&self, step: usize, choice: Option<usize>, count: usize) -> Option<usize> {
        choice.filter(|&choice| choice < count).or(self.trace.choices.get(step).map(|choice| choice.index))
    }

    fn options(&self, step: usize) -> Vec<ParserAction> {
        let is_over = step == self.trace.actions.len() && self.trace.end == TraceEnd::Accepted;
        if is_over { Vec::new() } else { self.trace.options(self.trace.moments[step]) }
    }

    /// All that one cell of the table holds.
    fn cell(&self, row: Row, ahead: Ahead) -> Line {
        let (wording, actions) = (&self.wording, self.wording.parser.actions(row, ahead));
        let entries =
            Line::list(actions.iter().map(|&action| wording.entry(action, row, ahead).as_str().into()), "and");
        let (noun, place) = match (row, actions.len()) {
            (Row::Var(_), 1) => ("rule ", ""),
            (Row::Var(_), _) => ("rules ", ""),
            (Row::State(_), _) => ("", "state "),
        };
        let conflict = (actions.len() > 1).then_some(": a conflict");
        say!(
            "The table has {}{} for {}{} before {}{}. ",
            noun,
            entries,
            place,
            wording.row(row),
            wording.ahead(ahead),
            conflict
        )
    }

    fn why(&self, at: Moment, action: ParserAction) -> Line {
        let wording = &self.wording;
        let next = self.word.get(at.position).map(|letter| spell::letter(letter));
        let source = match (self.trace.row(at), self.trace.ahead(at)) {
            (Some(row), Some(ahead)) if !self.method().searches() => Some(self.cell(row, ahead)),
            _ => None,
        };
        let what = match action {
            ParserAction::Expand(rule) => say!("Expand by {}.", wording.rule(rule)),
            ParserAction::Reduce(rule) => say!("Reduce by {}.", wording.rule(rule)),
            ParserAction::Match => say!("Match {} on top of the stack with the input.", next),
            ParserAction::Shift => say!("Shift {}.", next),
            ParserAction::Accept => "All input is read and nothing is left to do, so accept.".into(),
        };
        say!("{}{}{}", source, what, self.rulings(at).map(|why| say!(" {}", why)))
    }

    /// The picture around a body: what happens next, and the choices if there are several.
    pub(super) fn around<'a>(&'a self, body: Picture<'a>, pane: PaneContext<'_>) -> Picture<'a> {
        let (at, options) = (self.trace.moments[pane.step], self.options(pane.step));
        let selected = self.selected(pane.step, pane.choice, options.len());
        let action = selected.map(|index| options[index]);
        let mut below = vec![action.map_or_else(|| self.ending.clone(), |action| self.why(at, action))];
        if options.len() > 1 {
            let own = self
                .trace
                .choices
                .get(pane.step)
                .map(|choice| choice.index)
                .filter(|_| self.trace.end == TraceEnd::Accepted);
            below.extend(around(selected.unwrap_or(0), options.len(), (pane.height / 5).max(2)).map(|index| {
                let mark = (Some(index) == own).then(|| Line::styled("  ✓ leads to acceptance", Role::Good));
                let line = say!(
                    "{} {}{}",
                    if Some(index) == selected { "▸" } else { " " },
                    self.wording.action(options[index]),
                    mark
                );
                pane.look.apply(line).clipped(pane.width, pane.look.ellipsis())
            }));
        }
        below.extend(self.derivation.as_ref().filter(|_| action.is_none()).map(|derivation| {
            pane.look.apply(derivation.chain(12)).clipped(2 * pane.width - 10, pane.look.ellipsis())
        }));
        Picture {
            progress: format!("step {}/{}", pane.step, self.last_step()),
            above: self.conflict_warning().into_iter().chain(body.above).collect(),
            below,
            rows_below: 4,
            rule: action.and_then(|action| self.wording.edited_rule(action.rule()?)),
            letters: Some(at.position..at.position + 1),
            cell: self.trace.row(at).map(|row| TableCell { method: self.method(), row, ahead: self.trace.ahead(at) }),
            ..body
        }
    }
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
        let most = if self.trace.actions.len() <= 400 { WHOLE - 1 } else { 8 };
        let heading = Block::Heading(say!("Trace of {}", spell::word(&self.word, spell::BRIEF)));
        let mut blocks = vec![heading];
        blocks.extend(self.conflict_warning().map(Block::Text));
        blocks
            .extend([Block::Table(self.grid(self.trace.actions.len(), most, false)), Block::Text(self.ending.clone())]);
        if let Some(derivation) = &self.derivation {
            let figure = Figure::from_trees(&[&derivation.tree], self.wording.speller(), self.look, |_, label| label);
            blocks.extend([Block::Text(derivation.chain(100)), Block::Tree(Arc::new(figure))]);
        }
        Ok(blocks)
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        let trace = &self.trace;
        budget.allow(Limit::Output, trace.actions.len())?;
        let accepted = self.is_yes();
        let steps = 1..=trace.actions.len();
        Ok(Json::new(&TraceJson {
            accepted,
            has_conflicts: self.has_conflicts,
            rules: trace.rules().map(|rule| rule.index() + 1).collect(),
            actions: trace.actions.iter().map(|action| action.id()).collect(),
            choices: steps.clone().filter(|step| trace.choices[step - 1].count > 1).collect(),
            settled_steps: steps.filter(|step| self.rulings(trace.moments[step - 1]).is_some()).collect(),
            position: trace.last().position,
            expected: (!accepted).then(|| trace.expected().map(|ahead| self.wording.ahead_name(ahead)).collect()),
            reason: (!accepted).then_some(&self.ending),
        }))
    }

    fn is_yes(&self) -> bool {
        self.trace.end == TraceEnd::Accepted
    }
}

impl View for TraceView {
    type State = TraceState;

    fn title(&self) -> String {
        format!("{} · trace", name(self.method()))
    }

    fn last_step(&self) -> usize {
        self.trace.actions.len()
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let longest = self.word.iter().take(100).map(|letter| letter.chars().count()).max().unwrap_or(1);
        let most = (pane.width.saturating_sub(20) / 2 / if longest > 1 { longest.min(3) + 1 } else { 1 }).max(3);
        self.around(
            Picture {
                focus: Some(Spot::new(pane.step + 1, 1)),
                ..Picture::new(Body::Grid(self.grid(pane.step, most, true)))
            },
            pane,
        )
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![KeyHint::new(Nav::Forward, "step"), KeyHint::new(Nav::Up, "choose")]
    }

    fn navigate(&self, place: &mut Place<TraceState>, nav: Nav) -> bool {
        let (step, count) = (place.step, self.options(place.step).len());
        match (nav, self.selected(step, place.choice, count)) {
            (Nav::Up | Nav::Down, selected) if count > 1 => {
                place.cycle(selected.unwrap_or(count - 1), count, nav.direction())
            }
            (Nav::Forward | Nav::Select, Some(index)) => {
                if Some(index) != self.selected(step, None, count) {
                    place.state.choices =
                        self.trace.choices[..step].iter().map(|choice| choice.index).chain([index]).collect();
                }
                place.go_to(step + 1);
            }
            _ if place.walk(nav, self.last_step()) => place.state.choices.truncate(place.step),
            _ => return false,
        }
        true
    }
}
