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
        parse::{Method, Parser, trace::CellOrigin},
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

/// How many members of a rule's lookahead set its test names.
const MOST_AHEADS_IN_TEST: usize = 40;
/// The width of the stack of calls beside the pseudocode.
const CALL_WIDTH: usize = 14;

pub(in crate::views) fn declare() -> Declaration<TraceState> {
    let label = "Recursive descent: procedures and the stack of calls";
    Declaration::new("descent", label, Slot::Stepper, Takes::AnyModel, |input, state: &TraceState| {
        build(input, &state.choices)
    })
    .depends_on(Dependency::Word)
    .companions(tracing::companions(Method::Ll1))
}

struct DescentView {
    tracing: TraceView,
    code: Vec<CodeLine>,
}

/// A line of the pseudocode.
#[derive(Clone, Copy, PartialEq, Eq)]
enum CodeLine {
    Procedure(VarId),
    /// Asks whether the lookahead calls for a rule. Only the first test of a procedure has no `else`.
    Test {
        rule: RuleId,
        is_first: bool,
    },
    /// Calls or matches the symbol at one place of a rule's body.
    Statement {
        rule: RuleId,
        at: usize,
    },
    Return,
    Error,
}

pub(crate) fn build(input: ViewInput<'_>, chosen: &[usize]) -> Outcome<BoxedView<TraceState>> {
    let tracing = TraceView::new(input, Method::Ll1, chosen)?;
    let code = pseudocode(&tracing.narrator.wording.parser);
    Ok(Box::new(DescentView { tracing, code }))
}

fn pseudocode(parser: &Parser) -> Vec<CodeLine> {
    let mut code = Vec::new();
    for var in parser.grammar.nonterminals() {
        code.push(CodeLine::Procedure(var));
        for (index, &rule) in parser.by_head[var.index()].iter().enumerate() {
            code.push(CodeLine::Test { rule, is_first: index == 0 });
            let length = parser.grammar.rule(rule).body.len();
            for at in 0..length {
                code.push(CodeLine::Statement { rule, at });
            }
            if length == 0 {
                code.push(CodeLine::Return);
            }
        }
        code.push(CodeLine::Error);
    }
    code
}

impl DescentView {
    fn line(&self, code: CodeLine) -> Line {
        let wording = &self.tracing.narrator.wording;
        let speller = wording.speller();
        match code {
            CodeLine::Procedure(var) => say!("{} {}():", Line::styled("procedure", Role::Strong), speller.var(var)),
            CodeLine::Test { rule, is_first } => {
                let keyword = if is_first { "if" } else { "else if" };
                let aheads = wording.aheads(&wording.parser.predictions[rule.index()], MOST_AHEADS_IN_TEST);
                say!("  {} next in {}:", keyword, aheads)
            }
            CodeLine::Statement { rule, at } => match wording.parser.grammar.rule(rule).body[at] {
                Symbol::Var(var) => say!("    {}()", speller.var(var)),
                Symbol::Term(letter) => say!("    match {}", speller.term(letter)),
            },
            CodeLine::Return => "    return".into(),
            CodeLine::Error => "  else: error".into(),
        }
    }

    fn lines(&self) -> Vec<Line> {
        self.code.iter().map(|&code| self.line(code)).collect()
    }

    /// The line that the parser is at, or `None` once its stack is empty.
    fn current_line(&self, step: usize) -> Option<CodeLine> {
        let trace = &self.tracing.narrator.trace;
        let top = trace.stack(trace.moments[step]).next()?;
        // A nonterminal on top has just been called and chooses its rule; a terminal is matched inside its caller.
        let line = match top.symbol {
            Symbol::Var(var) => match trace.actions.get(step).and_then(|action| action.rule()) {
                Some(rule) => CodeLine::Test { rule, is_first: trace.parser.by_head[var.index()][0] == rule },
                None => CodeLine::Procedure(var),
            },
            Symbol::Term(_) => match top.origin {
                Some(CellOrigin { rule, at, .. }) => CodeLine::Statement { rule, at },
                None => CodeLine::Error,
            },
        };
        Some(line)
    }

    /// The procedures that have not returned yet, with the innermost first.
    fn calls(&self, pane: PaneContext<'_>) -> Vec<Line> {
        let trace = &self.tracing.narrator.trace;
        let speller = self.tracing.narrator.wording.speller();
        let top = trace.stack(trace.moments[pane.step]).next();
        let cells = std::iter::successors(top, |cell| Some(trace.cell(cell.origin?.caller)));
        let mut lines = vec![Line::faint("calls")];
        for var in cells.filter_map(|cell| cell.symbol.var()).take(pane.height) {
            let call = pane.look.apply(say!("{}()", speller.var(var)));
            lines.push(call.clipped(CALL_WIDTH, pane.look.ellipsis()));
        }
        lines
    }
}

#[derive(Serialize)]
struct DescentJson {
    pseudocode: Vec<Line>,
}

impl Printable for DescentView {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        let mut blocks = vec![Block::Heading("Recursive descent".into())];
        if let Some(warning) = self.tracing.narrator.conflict_warning() {
            blocks.push(Block::Text(warning));
        }
        blocks.push(Block::Code(self.lines()));
        Ok(blocks)
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        Ok(Json::new(&DescentJson { pseudocode: self.lines() }))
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
        let narrator = &self.tracing.narrator;
        let current = self.current_line(pane.step);
        let current_row = self.code.iter().position(|&code| Some(code) == current);
        let row = move |index: usize| {
            let is_current = Some(index) == current_row;
            let pointer = if is_current { "▸" } else { " " };
            say!("{}{}", pointer, self.line(self.code[index]).marked_if(is_current, Mark::Source))
        };
        let input = trace_table::remaining_input(narrator, narrator.trace.moments[pane.step], pane.width / 5);
        let picture = Picture {
            above: vec![say!("{} {}", Line::faint("input"), input)],
            side: self.calls(pane),
            focus: current_row.map(|row| Spot::new(row, 0)),
            ..Picture::new(Body::rows(self.code.len(), pane.look, row))
        };
        self.tracing.annotated(picture, pane)
    }

    fn keys(&self) -> Vec<KeyHint> {
        self.tracing.keys()
    }

    fn navigate(&self, place: &mut Place<TraceState>, nav: Nav) -> bool {
        self.tracing.navigate(place, nav)
    }
}
