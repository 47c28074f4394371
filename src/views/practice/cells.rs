//! Fill in the CYK table, cell by cell.

use std::ops::Range;

use super::{
    Help,
    quiz::{self, Questions, QuizState},
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        grammar::Symbol,
        naming,
        symbols::VarId,
    },
    notation::{self, word::WordReader},
    report::{
        line::{Line, Mark, counted},
        spell,
    },
    views::{
        base::{
            declaration::{Declaration, Dependency, Slot, Takes},
            input::ViewInput,
            picture::{Body, PaneContext, Picture},
            view::BoxedView,
        },
        cyk::CykView,
    },
};

pub(in crate::views) fn declare() -> Declaration<QuizState> {
    Declaration::new("practice-cyk", "Practice: fill in the CYK table", Slot::Table, Takes::AnyModel, build)
        .depends_on(Dependency::Word)
}

struct Cells {
    cyk: CykView,
}

fn build(input: ViewInput<'_>, state: &QuizState) -> Outcome<BoxedView<QuizState>> {
    quiz::build(Cells { cyk: CykView::new(input)? }, state, input.budget)
}

impl Cells {
    fn span(&self, index: usize) -> Range<usize> {
        self.cyk.layout.filled_by(index + 1).unwrap_or_default()
    }

    /// The two cells on either side of a split.
    fn pair(&self, span: &Range<usize>, split: usize) -> Line {
        say!("{} with {}", self.cyk.layout.name(&(span.start..split)), self.cyk.layout.name(&(split..span.end)))
    }

    /// The pairs of cells that a cell is made from.
    fn splits(&self, span: &Range<usize>) -> Line {
        Line::list((span.start + 1..span.end).map(|split| self.pair(span, split)), "and")
    }

    /// Names may be written without spaces, subscripts or underscores.
    fn read(&self, answer: &str) -> Result<Vec<VarId>, Line> {
        let grammar = &self.cyk.table.cnf.grammar;
        let plain = |name: &str| naming::folded(name).replace([',', ';'], "");
        let vars = grammar.nonterminals();
        let names: Vec<_> = vars.iter().map(|&var| plain(grammar.vars.name(var)).into()).collect();
        let answer = plain(answer);
        let typed = if matches!(answer.trim(), "-" | "." | "·" | "∅") {
            Vec::new()
        } else {
            WordReader::new(&names).read(&answer)
        };
        let var = |name| names.iter().position(|known| known == name).map(|index| vars[index]);
        typed
            .iter()
            .map(|name| var(name).ok_or_else(|| say!("{} is no nonterminal of this grammar.", spell::letter(name))))
            .collect()
    }
}

impl Questions for Cells {
    const TITLE: &str = "Practice: CYK";

    fn count(&self) -> usize {
        self.cyk.layout.cells()
    }

    fn question(&self, index: usize) -> Line {
        let span = self.span(index);
        say!(
            "Which nonterminals are in {}, for {}? Leave it empty if none is.",
            self.cyk.layout.name(&span),
            self.cyk.part(&span)
        )
    }

    fn draft(&self, _: usize) -> Option<String> {
        None
    }

    fn mistake(&self, index: usize, answer: &str, _: &Budget) -> Outcome<Option<Line>> {
        let (span, table, speller) = (self.span(index), &self.cyk.table, self.cyk.speller());
        let given = match self.read(answer) {
            Ok(given) => given,
            Err(why) => return Ok(Some(why)),
        };
        if let Some(&var) = given.iter().find(|&&var| !table.has(var, &span)) {
            let pairs: Vec<Line> = table
                .cnf
                .grammar
                .rules
                .iter()
                .filter(|rule| rule.head == var && matches!(*rule.body, [Symbol::Var(_), _]))
                .map(|rule| speller.body(rule))
                .collect();
            let why = match (span.len(), pairs.is_empty()) {
                (1, _) => say!("there is no rule {} → {}", speller.var(var), self.cyk.part(&span)),
                (_, true) => "it has no rule with two nonterminals".into(),
                (_, false) if pairs.len() == 1 => {
                    say!("its right side {} does not come from {}", pairs[0], self.splits(&span))
                }
                (_, false) => {
                    say!("none of its right sides {} comes from {}", Line::list(pairs, "and"), self.splits(&span))
                }
            };
            return Ok(Some(say!("{} does not belong here: {}.", speller.var(var), why)));
        }
        let missing: Vec<VarId> = table.cell(span.clone()).filter(|var| !given.contains(var)).collect();
        Ok(missing.first().map(|&var| {
            let place = match table.witness(var, &span).and_then(|witness| witness.split) {
                Some(split) => self.pair(&span, split),
                None => say!("the rules that give {}", self.cyk.part(&span)),
            };
            say!(
                "{} missing: look again at {}.",
                if missing.len() == 1 { "One is".into() } else { format!("{} are", missing.len()) },
                place
            )
        }))
    }

    fn hint(&self, index: usize) -> Line {
        let span = self.span(index);
        let how = if span.len() == 1 {
            say!("Look for rules with the right side {}.", self.cyk.part(&span))
        } else {
            say!("Combine {}.", self.splits(&span))
        };
        say!("{} The cell has {}.", how, counted(self.cyk.table.cell(span.clone()).count(), "nonterminal"))
    }

    fn solution(&self, index: usize) -> Line {
        let (span, table) = (self.span(index), &self.cyk.table);
        let reasons = table
            .cell(span.clone())
            .filter_map(|var| Some(say!(" {}.", self.cyk.why(table.witness(var, &span)?, &span))));
        say!(
            "{} = {}.{}",
            self.cyk.layout.name(&span),
            self.cyk.speller().vars(table.cell(span.clone())),
            Line::join_some(reasons, "", 3)
        )
    }

    fn picture(&self, index: usize, help: Help, pane: PaneContext<'_>) -> Picture<'_> {
        let (layout, current) = (self.cyk.layout, (index < self.count()).then(|| self.span(index)));
        let grid = layout.grid(&self.cyk.word, Some(current.clone().unwrap_or_default()), move |span| {
            match layout.step_of(&span) - 1 {
                own if own < index => say!(" {} ", self.cyk.cell(span, 5)),
                own if own == index => {
                    say!("[{}]", if help == Help::Solution { self.cyk.cell(span, 5) } else { "?".into() })
                        .marked(Mark::Current)
                }
                _ => Line::faint(" _ "),
            }
        });
        let rules = (self.cyk.table.cnf.grammar.rules.len() <= 200)
            .then(|| notation::write::model(&self.cyk.normal_form(), pane.look.style()));
        let rules =
            rules.iter().flat_map(|text| text.lines()).filter(|line| !line.starts_with('%')).map(Line::verbatim);
        Picture {
            above: vec![Line::join(rules, Line::faint(";  "))],
            focus: current.as_ref().map(|span| layout.position(span)),
            letters: current,
            ..Picture::new(Body::Grid(grid.tight()))
        }
    }

    fn conclusion(&self) -> Line {
        say!("The table is complete. {}", self.cyk.verdict.sentence(&self.cyk.word))
    }
}
