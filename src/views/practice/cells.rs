//! Fill in the CYK table, cell by cell.

use std::{cmp::Ordering, ops::Range};

use super::{
    Help,
    quiz::{self, Questions, QuizState},
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        grammar::Symbol,
        naming,
        symbols::{Name, VarId},
    },
    notation::{self, word::WordReader},
    report::{
        line::{Line, Mark, counted},
        look::Look,
        ruling::GridLines,
        spell,
    },
    views::{
        base::{
            declaration::{Declaration, Dependency, Slot, Takes},
            input::ViewInput,
            picture::{Body, PaneContext, Picture},
            view::BoxedView,
        },
        cyk::{filled::FilledTable, sizes::MOST_IN_CELL},
    },
};

/// For how many nonterminals of a cell the solution gives a reason.
const MOST_REASONS: usize = 3;
/// A grammar with more rules is not written above the table.
const MOST_RULES_SHOWN: usize = 200;

pub(in crate::views) fn declare() -> Declaration<QuizState> {
    Declaration::new("practice-cyk", "Practice: fill in the CYK table", Slot::Table, Takes::AnyModel, build)
        .depends_on(Dependency::Word)
}

struct Cells {
    cyk: FilledTable,
}

/// A name in an answer that is no nonterminal of the grammar.
struct UnknownNonterminal(Name);

fn build(input: ViewInput<'_>, state: &QuizState) -> Outcome<BoxedView<QuizState>> {
    quiz::build(Cells { cyk: FilledTable::new(input)? }, state, input.budget)
}

impl Cells {
    /// The part of the word whose cell a question asks for.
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

    /// The nonterminals of an answer. Their names may be written without spaces, subscripts or underscores.
    fn read(&self, answer: &str) -> Result<Vec<VarId>, UnknownNonterminal> {
        let plain = |name: &str| naming::folded(name).replace([',', ';'], "");
        let answer = plain(answer);
        let is_empty_cell = matches!(answer.trim(), "-" | "." | "·" | "∅");
        if is_empty_cell {
            return Ok(Vec::new());
        }
        let grammar = &self.cyk.table.cnf.grammar;
        let vars = grammar.nonterminals();
        let names: Vec<Name> = vars.iter().map(|&var| plain(grammar.vars.name(var)).into()).collect();
        let mut given = Vec::new();
        for typed in WordReader::new(&names).read(&answer) {
            match names.iter().position(|name| *name == typed) {
                Some(index) => given.push(vars[index]),
                None => return Err(UnknownNonterminal(typed)),
            }
        }
        Ok(given)
    }

    /// Why a nonterminal is not in the cell of `span`.
    fn why_not(&self, var: VarId, span: &Range<usize>) -> Line {
        let speller = self.cyk.speller();
        if span.len() == 1 {
            return say!("there is no rule {} → {}", speller.var(var), self.cyk.part(span));
        }
        let rules = self.cyk.table.cnf.grammar.rules.iter();
        let binary_rules = rules.filter(|rule| rule.head == var && matches!(*rule.body, [Symbol::Var(_), _]));
        let bodies: Vec<Line> = binary_rules.map(|rule| speller.body(rule)).collect();
        match bodies.len() {
            0 => "it has no rule with two nonterminals".into(),
            1 => say!("its right side {} does not come from {}", bodies[0], self.splits(span)),
            _ => say!("none of its right sides {} comes from {}", Line::list(bodies, "and"), self.splits(span)),
        }
    }

    /// Says how many nonterminals an answer lacks, if any, and where the first of them comes from.
    fn omission(&self, given: &[VarId], span: &Range<usize>) -> Option<Line> {
        let table = &self.cyk.table;
        let missing: Vec<VarId> = table.cell(span.clone()).filter(|var| !given.contains(var)).collect();
        let first = *missing.first()?;
        let place = match table.witness(first, span).and_then(|witness| witness.split) {
            Some(split) => self.pair(span, split),
            None => say!("the rules that give {}", self.cyk.part(span)),
        };
        let subject = if missing.len() == 1 { "One is".to_owned() } else { format!("{} are", missing.len()) };
        Some(say!("{} missing: look again at {}.", subject, place))
    }

    /// A cell as it is shown while the question with the index `open` is asked.
    fn cell(&self, span: Range<usize>, open: usize, help: Help) -> Line {
        let index = self.cyk.layout.step_of(&span) - 1;
        match index.cmp(&open) {
            Ordering::Less => say!(" {} ", self.cyk.cell(span, ", ", MOST_IN_CELL)),
            Ordering::Equal => {
                let content = if help == Help::Solution { self.cyk.cell(span, ", ", MOST_IN_CELL) } else { "?".into() };
                say!("[{}]", content).marked(Mark::Current)
            }
            Ordering::Greater => Line::faint(" _ "),
        }
    }

    /// The rules of the normal form in one line, without the directives of its text.
    fn rules(&self, look: Look) -> Line {
        if self.cyk.table.cnf.grammar.rules.len() > MOST_RULES_SHOWN {
            return Line::default();
        }
        let text = notation::write::model(&self.cyk.normal_form(), look.style());
        let rules = text.lines().filter(|line| !line.starts_with('%')).map(Line::verbatim);
        Line::join(rules, Line::faint(";  "))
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
        let span = self.span(index);
        let given = match self.read(answer) {
            Ok(given) => given,
            Err(UnknownNonterminal(name)) => {
                return Ok(Some(say!("{} is no nonterminal of this grammar.", spell::letter(&name))));
            }
        };
        if let Some(&var) = given.iter().find(|&&var| !self.cyk.table.has(var, &span)) {
            let name = self.cyk.speller().var(var);
            return Ok(Some(say!("{} does not belong here: {}.", name, self.why_not(var, &span))));
        }
        Ok(self.omission(&given, &span))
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
        let span = self.span(index);
        let table = &self.cyk.table;
        let witnesses = table.cell(span.clone()).filter_map(|var| table.witness(var, &span));
        let reasons = witnesses.map(|witness| say!(" {}.", self.cyk.why(witness, &span)));
        let members = self.cyk.speller().vars(table.cell(span.clone()));
        say!("{} = {}.{}", self.cyk.layout.name(&span), members, Line::join_some(reasons, "", MOST_REASONS))
    }

    fn picture(&self, index: usize, help: Help, pane: PaneContext<'_>) -> Picture<'_> {
        let layout = self.cyk.layout;
        let current = (index < self.count()).then(|| self.span(index));
        // An empty range marks no letter, and still gives the headers the margins that they have in a pane.
        let marked = Some(current.clone().unwrap_or_default());
        let grid = layout.grid(&self.cyk.word, marked, move |span| self.cell(span, index, help));
        Picture {
            above: vec![self.rules(pane.look)],
            focus: current.as_ref().map(|span| layout.position(span)),
            letters: current,
            ..Picture::new(Body::Grid(grid.ruled(GridLines::Upright)))
        }
    }

    fn conclusion(&self) -> Line {
        say!("The table is complete. {}", self.cyk.verdict.sentence(&self.cyk.word))
    }
}
