//! The LL(1) parser as recursive descent: a procedure for each nonterminal, and the stack of calls.

use serde::Serialize;

use super::{
    trace_table,
    tracing::{self, TraceState, TraceView},
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        grammar::Symbol,
        parse::{Method, trace::CellOrigin},
        symbols::{Id, RuleId, VarId},
    },
    report::{
        grid::Spot,
        json::Json,
        line::{Line, Mark, Role},
        printable::{Block, Printable},
    },
    views::base::{
        declaration::{Declaration, Dependency, Slot, Takes},
        input::ViewInput,
        picture::{Body, PaneContext, Picture},
        place::{Nav, Place},
        view::{BoxedView, KeyHint, View},
    },
};

pub(in crate::views) fn declare() -> Declaration<TraceState> {
    let label = "Recursive descent: procedures and the stack of calls";
    Declaration::new("descent", label, Slot::Stepper, Takes::AnyModel, |input, state: &TraceState| {
        build(input, &state.choices)
    })
    .depends_on(Dependency::Word)
    .companions(tracing::companions(Method::Ll1))
}

/// A line of the pseudocode.
#[derive(Clone, Copy, PartialEq, Eq)]
enum CodeLine {
    Procedure(VarId),
    /// With whether it is the first.
    Test(RuleId, bool),
    Statement(RuleId, usize),
    Return,
    Error,
}

struct DescentView {
    tracing: TraceView,
    code: Vec<CodeLine>,
}

pub(crate) fn build(input: ViewInput<'_>, chosen: &[usize]) -> Outcome<BoxedView<TraceState>> {
    let (tracing, mut code) = (TraceView::new(input, Method::Ll1, chosen)?, Vec::new());
    let parser = &tracing.narrator.wording.parser;
    for var in parser.grammar.nonterminals() {
        code.push(CodeLine::Procedure(var));
        for (index, &rule) in parser.by_head[var.index()].iter().enumerate() {
            let length = parser.grammar.rule(rule).body.len();
            code.push(CodeLine::Test(rule, index == 0));
            code.extend(
                (0..length).map(|at| CodeLine::Statement(rule, at)).chain((length == 0).then_some(CodeLine::Return)),
            );
        }
        code.push(CodeLine::Error);
    }
    Ok(Box::new(DescentView { tracing, code }))
}

impl DescentView {
    fn line(&self, code: CodeLine) -> Line {
        let (wording, speller) = (&self.tracing.narrator.wording, self.tracing.narrator.wording.speller());
        match code {
            CodeLine::Procedure(var) => say!("{} {}():", Line::styled("procedure", Role::Strong), speller.var(var)),
            CodeLine::Test(rule, is_first) => {
                say!(
                    "  {} next in {}:",
                    if is_first { "if" } else { "else if" },
                    wording.aheads(&wording.parser.predictions[rule.index()], 40)
                )
            }
            CodeLine::Statement(rule, at) => match wording.parser.grammar.rule(rule).body[at] {
                Symbol::Var(var) => say!("    {}()", speller.var(var)),
                Symbol::Term(letter) => say!("    match {}", speller.term(letter)),
            },
            CodeLine::Return => "    return".into(),
            CodeLine::Error => "  else: error".into(),
        }
    }
}

#[derive(Serialize)]
struct DescentJson {
    pseudocode: Vec<Line>,
}

impl Printable for DescentView {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        let mut blocks = vec![Block::Heading("Recursive descent".into())];
        blocks.extend(self.tracing.narrator.conflict_warning().map(Block::Text));
        blocks.push(Block::Code(self.code.iter().map(|&code| self.line(code)).collect()));
        Ok(blocks)
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        Ok(Json::new(&DescentJson { pseudocode: self.code.iter().map(|&code| self.line(code)).collect() }))
    }
}

impl View for DescentView {
    type State = TraceState;

    fn title(&self) -> String {
        "Recursive descent".into()
    }

    fn last_step(&self) -> usize {
        self.tracing.last_step()
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let (trace, speller) = (&self.tracing.narrator.trace, self.tracing.narrator.wording.speller());
        let at = trace.moments[pane.step];
        let top = trace.stack(at).next();
        // A nonterminal on top has just been called and chooses its rule; a terminal is matched inside its caller.
        let current = top.map(|top| {
            match (top.symbol, trace.actions.get(pane.step).and_then(|action| action.rule()), top.origin) {
                (Symbol::Var(var), Some(rule), _) => CodeLine::Test(rule, trace.parser.by_head[var.index()][0] == rule),
                (Symbol::Var(var), None, _) => CodeLine::Procedure(var),
                (Symbol::Term(_), _, origin) => {
                    origin.map_or(CodeLine::Error, |CellOrigin { rule, at, .. }| CodeLine::Statement(rule, at))
                }
            }
        });
        let row = self.code.iter().position(|&code| Some(code) == current);
        let calls = std::iter::successors(top, |cell| Some(trace.cell(cell.origin?.caller)))
            .filter_map(|cell| cell.symbol.var());
        let calls = calls
            .take(pane.height)
            .map(|var| pane.look.apply(say!("{}()", speller.var(var))).clipped(14, pane.look.ellipsis()));
        let line = move |index: usize| {
            say!(
                "{}{}",
                if Some(index) == row { "▸" } else { " " },
                self.line(self.code[index]).marked_if(Some(index) == row, Mark::Source)
            )
        };
        let body = Picture {
            above: vec![say!(
                "{} {}",
                Line::faint("input"),
                trace_table::remaining_input(&self.tracing.narrator, at, pane.width / 5)
            )],
            side: [Line::faint("calls")].into_iter().chain(calls).collect(),
            focus: row.map(|row| Spot::new(row, 0)),
            ..Picture::new(Body::rows(self.code.len(), pane.look, line))
        };
        self.tracing.annotated(body, pane)
    }

    fn keys(&self) -> Vec<KeyHint> {
        self.tracing.keys()
    }

    fn navigate(&self, place: &mut Place<TraceState>, nav: Nav) -> bool {
        self.tracing.navigate(place, nav)
    }
}
