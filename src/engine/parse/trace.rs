//! A parser at work on a word.
//!
//! Each parser is the top-down or the bottom-up PDA of its grammar, with a table that rules moves out. So where it has
//! a choice, a run of that PDA says which action leads to acceptance, and the verdict is exact in spite of conflicts.
//! Only precedence can make a parser reject a word of the language.

use std::{collections::VecDeque, sync::Arc};

use rustc_hash::FxHashSet;

use super::{Parser, ParserAction, Row, lookahead::Ahead, lr::LrState};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    course::Course,
    grammar::Symbol,
    pda::{machine::Machine, run::Run},
    symbols::{Id, Letter, MoveId, Name, RuleId},
    transform::{Builder, kinds::PdaKind},
};

/// A symbol on the stack. Stacks share their lower parts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StackCell {
    pub(crate) symbol: Symbol,
    /// For an LR parser.
    pub(crate) state: LrState,
    /// For a top-down parser: the rule that pushed it, its place there, and the cell which that rule expanded.
    pub(crate) origin: Option<(RuleId, usize, usize)>,
    below: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Moment {
    pub(crate) position: usize,
    pub(crate) height: usize,
    top: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TraceEnd {
    Accepted,
    /// There is no action.
    Stuck,
    /// It would go round for ever without reading.
    Loops,
    /// The search has shown that no choice accepts or reads further.
    Exhausted,
}

#[derive(Debug)]
pub(crate) struct Trace {
    pub(crate) parser: Arc<Parser>,
    letters: Vec<Letter>,
    pub(crate) cells: Vec<StackCell>,
    /// One more than there are actions.
    pub(crate) moments: Vec<Moment>,
    pub(crate) actions: Vec<ParserAction>,
    /// For each action, which of the possible ones it is, and of how many.
    pub(crate) choices: Vec<(usize, usize)>,
    pub(crate) end: TraceEnd,
}

impl Trace {
    /// The first actions are those that `chosen` picks from the possible ones.
    pub(crate) fn new(parser: &Arc<Parser>, word: &[Name], chosen: &[usize], budget: &Budget) -> Outcome<Self> {
        budget.allow(Limit::WordLength, word.len())?;
        let start = parser.method.is_top_down().then_some(StackCell {
            symbol: Symbol::Var(parser.grammar.start),
            state: LrState::default(),
            origin: None,
            below: None,
        });
        let moments = vec![Moment { position: 0, height: usize::from(start.is_some()), top: start.map(|_| 0) }];
        let (letters, cells) = (parser.grammar.terminals.encode(word), start.into_iter().collect());
        let mut trace = Self {
            parser: parser.clone(),
            letters,
            cells,
            moments,
            actions: Vec::new(),
            choices: Vec::new(),
            end: TraceEnd::Stuck,
        };
        let (mut guide, mut loops) = (None::<VecDeque<ParserAction>>, Loops::default());
        loop {
            let (step, now) = (trace.actions.len(), trace.last());
            budget.allow(Limit::Steps, step)?;
            budget.spend(if parser.method.searches() { 40 + parser.grammar.rules.len() } else { 40 })?;
            let options = trace.options(now);
            let is_chosen = chosen.get(step).is_some_and(|&index| index < options.len() && guide.is_none());
            if guide.is_none() && !is_chosen && (options.len() > 1 || parser.method.searches()) {
                guide = Some(trace.search(word, budget)?);
            }
            let advised = guide.as_mut().and_then(VecDeque::pop_front);
            let advice = advised.and_then(|action| options.iter().position(|&option| option == action));
            // The run knows nothing of precedence. Once that has overruled it, the next choice needs a new one.
            if advised.is_some() && advice.is_none() && !parser.settled.is_empty() {
                guide = None;
            }
            let index = match advice.or(is_chosen.then(|| chosen[step])) {
                Some(index) => index,
                None if options.is_empty() => return Ok(trace),
                None if options == [ParserAction::Accept] => 0,
                None if parser.method.searches() => return Ok(Self { end: TraceEnd::Exhausted, ..trace }),
                None if loops.closes(&trace, now) => return Ok(Self { end: TraceEnd::Loops, ..trace }),
                None => 0,
            };
            trace.choices.push((index, options.len()));
            trace.apply(options[index], &mut loops, budget)?;
            if options[index] == ParserAction::Accept {
                return Ok(Self { end: TraceEnd::Accepted, ..trace });
            }
        }
    }

    pub(crate) fn last(&self) -> Moment {
        self.moments[self.actions.len()]
    }

    /// From the top down.
    pub(crate) fn stack(&self, at: Moment) -> impl Iterator<Item = &StackCell> {
        std::iter::successors(at.top, |&cell| self.cells[cell].below).map(|cell| &self.cells[cell])
    }

    /// `None` for a symbol outside Σ.
    pub(crate) fn ahead(&self, at: Moment) -> Option<Ahead> {
        self.letters.get(at.position).map_or(Some(Ahead::End), |letter| letter.map(Ahead::Letter))
    }

    /// The row of the table that applies.
    pub(crate) fn row(&self, at: Moment) -> Option<Row> {
        match self.stack(at).next() {
            top if self.parser.method.is_top_down() => top?.symbol.var().map(Row::Var),
            top => self.parser.method.is_lr().then(|| Row::State(top.map_or(LrState::default(), |cell| cell.state))),
        }
    }

    pub(crate) fn options(&self, at: Moment) -> Vec<ParserAction> {
        self.options_before(at, self.ahead(at))
    }

    /// What the parser could have gone on with where it has stopped.
    pub(crate) fn expected(&self) -> impl Iterator<Item = Ahead> {
        self.parser.columns().into_iter().filter(|&ahead| !self.options_before(self.last(), Some(ahead)).is_empty())
    }

    /// The possible actions, if `ahead` came next.
    fn options_before(&self, at: Moment, ahead: Option<Ahead>) -> Vec<ParserAction> {
        let (parser, top) = (&self.parser, self.stack(at).next().map(|cell| cell.symbol));
        match (self.row(at), ahead) {
            (Some(row), Some(ahead)) => parser.actions(row, ahead),
            (Some(row), None) => {
                if parser.method.searches() {
                    parser.actions(row, Ahead::End)
                } else {
                    Vec::new()
                }
            }
            (None, _) if parser.method.is_top_down() => match (top, ahead) {
                (None, Some(Ahead::End)) => vec![ParserAction::Accept],
                (Some(Symbol::Term(wanted)), Some(Ahead::Letter(letter))) if wanted == letter => {
                    vec![ParserAction::Match]
                }
                _ => Vec::new(),
            },
            (None, _) => {
                let is_done =
                    ahead == Some(Ahead::End) && at.height == 1 && top == Some(Symbol::Var(parser.grammar.start));
                let first = if is_done {
                    Some(ParserAction::Accept)
                } else {
                    matches!(ahead, Some(Ahead::Letter(_))).then_some(ParserAction::Shift)
                };
                let is_on_top =
                    |body: &[Symbol]| self.stack(at).map(|cell| &cell.symbol).take(body.len()).eq(body.iter().rev());
                first
                    .into_iter()
                    .chain(
                        parser
                            .grammar
                            .numbered_rules()
                            .filter(|(_, rule)| is_on_top(&rule.body))
                            .map(|(id, _)| ParserAction::Reduce(id)),
                    )
                    .collect()
            }
        }
    }

    fn apply(&mut self, action: ParserAction, loops: &mut Loops, budget: &Budget) -> Outcome<()> {
        let (parser, before) = (self.parser.clone(), self.last());
        let (popped, pushed): (usize, Vec<Symbol>) = match (action, self.ahead(before)) {
            (ParserAction::Expand(rule), _) => (1, parser.grammar.rule(rule).body.to_vec()),
            (ParserAction::Reduce(rule), _) => {
                (parser.grammar.rule(rule).body.len(), vec![Symbol::Var(parser.grammar.rule(rule).head)])
            }
            (ParserAction::Shift, Some(Ahead::Letter(letter))) => (0, vec![Symbol::Term(letter)]),
            _ => (usize::from(action == ParserAction::Match), Vec::new()),
        };
        let reads = matches!(action, ParserAction::Match | ParserAction::Shift);
        let mut top = (0..popped).fold(before.top, |top, _| self.cells[top?].below);
        for (at, &symbol) in pushed.iter().enumerate().rev() {
            let below = top.map_or(LrState::default(), |cell| self.cells[cell].state);
            let state =
                parser.method.is_lr().then(|| parser.automaton.goto(below, symbol)).flatten().unwrap_or_default();
            let origin = action.rule().zip(before.top).map(|(rule, caller)| (rule, at, caller));
            self.cells.push(StackCell { symbol, state, origin, below: top.replace(self.cells.len()) });
        }
        let height = before.height - popped + pushed.len();
        loops.forget_above(if reads {
            None
        } else {
            Some(if parser.method.is_top_down() { height } else { before.height - popped + 1 })
        });
        self.moments.push(Moment { position: before.position + usize::from(reads), height, top });
        self.actions.push(action);
        budget.allow(Limit::Chart, 2 * self.cells.len())
    }

    /// How the PDA goes on after the actions so far. A parser with a table needs it only if it accepts.
    fn search(&self, word: &[Name], budget: &Budget) -> Outcome<VecDeque<ParserAction>> {
        let (grammar, is_top_down) = (&self.parser.grammar, self.parser.method.is_top_down());
        let simulation = Builder::quiet(&Course::polynomial(), budget)
            .pda_of_grammar(if is_top_down { PdaKind::TopDown } else { PdaKind::BottomUp }, grammar)?;
        let opening = self.actions.iter().zip(&self.moments).filter_map(|(action, at)| match action.rule() {
            Some(rule) => Some(MoveId::new(rule.index())),
            None => simulation.reading(&word[at.position]),
        });
        let run = Run::new(Arc::new(Machine::new(simulation.pda.clone())), word, &opening.collect::<Vec<_>>(), budget)?;
        let action = |id: &MoveId| match (simulation.rule(id.index()), is_top_down) {
            (Some(rule), true) => ParserAction::Expand(rule),
            (Some(rule), false) => ParserAction::Reduce(rule),
            (None, true) => ParserAction::Match,
            (None, false) => {
                if simulation.pda.get(*id).read.is_empty() {
                    ParserAction::Accept
                } else {
                    ParserAction::Shift
                }
            }
        };
        let is_useful = run.accepts() || self.parser.method.searches();
        Ok(run.moves.iter().skip(self.actions.len()).filter(|_| is_useful).map(action).collect())
    }

    /// The parser's output.
    pub(crate) fn rules(&self) -> impl DoubleEndedIterator<Item = RuleId> {
        self.actions.iter().filter_map(|action| action.rule())
    }
}

/// The top of the stack: a nonterminal, or the two topmost states.
type Top = (Symbol, LrState, LrState);

/// The tops seen since the last letter, for as long as what lay below them is still there. Seeing one again is a loop.
#[derive(Default)]
struct Loops {
    by_height: Vec<(usize, Top)>,
    seen: FxHashSet<Top>,
}

impl Loops {
    fn closes(&mut self, trace: &Trace, now: Moment) -> bool {
        let mut stack = trace.stack(now);
        let Some(top) = stack
            .next()
            .map(|top| (top.symbol, top.state, stack.next().map_or(LrState::default(), |below| below.state)))
        else {
            return false;
        };
        self.by_height.push((now.height, top));
        !self.seen.insert(top)
    }

    /// `None` forgets all.
    fn forget_above(&mut self, height: Option<usize>) {
        while let Some((_, top)) = self.by_height.pop_if(|(own, _)| Some(*own) > height) {
            self.seen.remove(&top);
        }
    }
}
