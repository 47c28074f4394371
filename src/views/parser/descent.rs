//! The LL(1) parser as recursive descent: a procedure for each nonterminal, and the stack of calls.

use super::tracing::Tracing;
use crate::{
    engine::{
        budget::{Budget, Outcome},
        grammar::Symbol,
        parse::Method,
        symbols::{Id, RuleId, VarId},
    },
    report::{
        document::{Block, Document},
        json::Json,
        line::{Line, Mark, Role},
        material::Input,
    },
    views::view::{Body, Nav, Place, Scene, Sight, View},
};

/// A line of the pseudocode.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Code {
    Procedure(VarId),
    /// With whether it is the first.
    Test(RuleId, bool),
    Statement(RuleId, usize),
    Return,
    Error,
}

struct Descent {
    tracing: Tracing,
    code: Vec<Code>,
}

pub(crate) fn of(input: Input<'_>, chosen: &[usize]) -> Outcome<Box<dyn View>> {
    let (tracing, mut code) = (Tracing::new(input, Method::Ll1, chosen)?, Vec::new());
    let parser = &tracing.wording.parser;
    for var in parser.grammar.nonterminals() {
        code.push(Code::Procedure(var));
        for (index, &rule) in parser.by_head[var.index()].iter().enumerate() {
            let length = parser.grammar.rule(rule).body.len();
            code.push(Code::Test(rule, index == 0));
            code.extend((0..length).map(|at| Code::Statement(rule, at)).chain((length == 0).then_some(Code::Return)));
        }
        code.push(Code::Error);
    }
    Ok(Box::new(Descent { tracing, code }))
}

impl Descent {
    fn line(&self, code: Code) -> Line {
        let (wording, speller) = (&self.tracing.wording, self.tracing.wording.speller());
        match code {
            Code::Procedure(var) => say!("{} {}():", Line::of("procedure", Role::Strong), speller.var(var)),
            Code::Test(rule, is_first) => {
                say!(
                    "  {} next in {}:",
                    if is_first { "if" } else { "else if" },
                    wording.aheads(&wording.parser.predictions[rule.index()], 40)
                )
            }
            Code::Statement(rule, at) => match wording.parser.grammar.rule(rule).body[at] {
                Symbol::Var(var) => say!("    {}()", speller.var(var)),
                Symbol::Term(letter) => say!("    match {}", speller.term(letter)),
            },
            Code::Return => "    return".into(),
            Code::Error => "  else: error".into(),
        }
    }
}

impl Document for Descent {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        let mut blocks = vec![Block::Heading("Recursive descent".into())];
        blocks.extend(self.tracing.conflict_warning().map(Block::Text));
        blocks.push(Block::Code(self.code.iter().map(|&code| self.line(code)).collect()));
        Ok(blocks)
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        Ok(Json::default()
            .with("pseudocode", self.code.iter().map(|&code| self.line(code).to_string()).collect::<Vec<_>>()))
    }
}

impl View for Descent {
    fn title(&self) -> String {
        "Recursive descent".into()
    }

    fn last_step(&self) -> usize {
        self.tracing.last_step()
    }

    fn scene(&self, sight: Sight<'_>) -> Scene<'_> {
        let (trace, speller) = (&self.tracing.trace, self.tracing.wording.speller());
        let at = trace.moments[sight.step];
        let top = trace.stack(at).next();
        // A nonterminal on top has just been called and chooses its rule; a terminal is matched inside its caller.
        let current = top.map(|top| {
            match (top.symbol, trace.actions.get(sight.step).and_then(|action| action.rule()), top.origin) {
                (Symbol::Var(var), Some(rule), _) => Code::Test(rule, trace.parser.by_head[var.index()][0] == rule),
                (Symbol::Var(var), None, _) => Code::Procedure(var),
                (Symbol::Term(_), _, origin) => origin.map_or(Code::Error, |(rule, at, _)| Code::Statement(rule, at)),
            }
        });
        let row = self.code.iter().position(|&code| Some(code) == current);
        let calls =
            std::iter::successors(top, |cell| Some(&trace.cells[cell.origin?.2])).filter_map(|cell| cell.symbol.var());
        let calls = calls
            .take(sight.height)
            .map(|var| sight.look.apply(say!("{}()", speller.var(var))).clipped(14, sight.look.ellipsis()));
        let line = move |index: usize| {
            say!(
                "{}{}",
                if Some(index) == row { "▸" } else { " " },
                self.line(self.code[index]).marked_if(Some(index) == row, Mark::Source)
            )
        };
        let body = Scene {
            above: vec![say!("{} {}", Line::faint("input"), self.tracing.input(at, sight.width / 5))],
            side: [Line::faint("calls")].into_iter().chain(calls).collect(),
            focus: row.map(|row| (row, 0)),
            ..Scene::new(Body::rows(self.code.len(), sight.look, line))
        };
        self.tracing.around(body, sight)
    }

    fn keys(&self) -> Vec<(Nav, &'static str)> {
        self.tracing.keys()
    }

    fn navigate(&self, place: &mut Place, nav: Nav) -> bool {
        self.tracing.navigate(place, nav)
    }
}
