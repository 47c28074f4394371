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
    notation::word::WordReader,
    report::{
        columns::{in_columns, widest},
        grid::Spot,
        line::{Line, Mark, Role, counted},
        ruling::GridLines,
        spell,
    },
    views::{
        base::{
            click::{BodyClicks, Clicks, Pointed},
            declaration::{Declaration, Dependency, Slot, Takes},
            input::ViewInput,
            picture::{Body, PaneContext, Picture},
            view::{AnswerForm, BoxedView},
        },
        cyk::{
            filled::FilledTable,
            rules,
            sizes::{self, ColumnSizes, MOST_IN_CELL},
        },
    },
};

/// For how many nonterminals of a cell the solution gives a reason.
const MOST_REASONS: usize = 3;
/// The columns between the table and the rules beside it.
const SIDE_GAP: usize = 2;
const WIDEST_ANSWER: usize = 30;

pub(in crate::views) fn declare() -> Declaration<QuizState> {
    Declaration::new("practice-cyk", "Practice: fill in the CYK table", Slot::Table, Takes::AnyModel, build)
        .depends_on(Dependency::Word)
        .takes_typing()
}

struct Cells {
    cyk: FilledTable,
    sizes: ColumnSizes,
}

/// A name in an answer that is no nonterminal of the grammar.
struct UnknownNonterminal(Name);

pub(in crate::views) fn build(input: ViewInput<'_>, state: &QuizState) -> Outcome<BoxedView<QuizState>> {
    let cyk = FilledTable::new(input)?;
    let sizes = ColumnSizes::new(&cyk, ",", input.look).evened();
    quiz::build(Cells { cyk, sizes }, state, input.budget)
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

    /// The open cell shows what the user is typing, or else the last answer, or else the solution if that is asked for.
    fn cell(&self, span: Range<usize>, state: &QuizState, typed: Option<&Line>) -> Line {
        let solved = || self.cyk.cell(span.clone(), self.sizes.separator, MOST_IN_CELL);
        let index = self.cyk.layout.step_of(&span) - 1;
        match (index.cmp(&state.question), typed, &state.answer) {
            (Ordering::Less, ..) => say!(" {} ", solved()),
            (Ordering::Greater, ..) => " ".into(),
            (Ordering::Equal, Some(typed), _) => say!("[{}]", typed).toned(Role::Strong),
            _ if state.help == Help::Solution => say!("[{}]", solved()).marked(Mark::Current),
            (Ordering::Equal, None, Some(answer)) => {
                say!("[{}]", Line::verbatim(answer).clipped(WIDEST_ANSWER, "…")).marked(Mark::Current)
            }
            (Ordering::Equal, None, None) => Line::from("[?]").marked(Mark::Current),
        }
    }
}

impl Questions for Cells {
    const TITLE: &str = "Practice: CYK";
    const FORM: AnswerForm = AnswerForm::InPlace;

    fn count(&self) -> usize {
        self.cyk.layout.cells()
    }

    fn question(&self, index: usize) -> Line {
        let span = self.span(index);
        say!(
            "Type the nonterminals of {}, for {}, or - if it has none.",
            self.cyk.layout.name(&span),
            self.cyk.part(&span)
        )
    }

    fn pointed(&self, pointed: Pointed) -> Option<usize> {
        let Pointed::Cell(Spot { row, column }) = pointed else { return None };
        Some(self.cyk.layout.step_of(&self.cyk.layout.span_at(row, column)?) - 1)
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

    /// The task cannot be done without the rules, so they stand above the table if no other place has room.
    fn picture<'a>(&'a self, state: &'a QuizState, pane: PaneContext<'_>) -> Picture<'a> {
        let layout = self.cyk.layout;
        let current = (state.question < self.count()).then(|| self.span(state.question));
        let rules = rules::listed(&self.cyk, &[], pane.look);
        let side_width = pane.width.saturating_sub(self.sizes.total);
        let mut above = in_columns(&rules.lines, pane.width);
        let mut side = Vec::new();
        let mut normal_form = None;
        if widest(&rules.lines) + SIDE_GAP <= side_width && rules.lines.len() <= pane.height {
            above.clear();
            side = rules::as_side(rules.lines, side_width);
        } else if pane.can_hand_on_rules
            && above.len() + sizes::table_rows(layout.length, GridLines::Upright) > pane.height
        {
            above.clear();
            normal_form = Some(rules);
        }
        let has_rows = above.len() + sizes::table_rows(layout.length, GridLines::All) <= pane.height;

        // An empty range marks no letter, and still gives the headers the margins that they have in a pane.
        let marked = Some(current.clone().unwrap_or_default());
        let typed = pane.typed.cloned();
        let look = pane.look;
        let grid = layout.grid(&self.cyk.word, marked, move |span| {
            let column = layout.position(&span).column;
            self.sizes.padded(look.apply(self.cell(span, state, typed.as_ref())), column)
        });
        Picture {
            above,
            side,
            normal_form,
            focus: current.as_ref().map(|span| layout.position(span)),
            letters: current,
            clicks: Clicks::in_body(BodyClicks::Cells),
            ..Picture::new(Body::Grid(grid.ruled(if has_rows { GridLines::All } else { GridLines::Upright })))
        }
    }

    fn conclusion(&self) -> Line {
        say!("The table is complete. {}", self.cyk.verdict.sentence(&self.cyk.word))
    }
}
