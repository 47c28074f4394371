//! A parser at work on a word.
//!
//! Each parser is the top-down or the bottom-up PDA of its grammar, with a table that rules moves out. So where the
//! parser has a choice, a run of that PDA says which action leads to acceptance (see `guide`), and the verdict is exact
//! in spite of conflicts. Only precedence can make a parser reject a word of the language.
//!
//! A trace keeps the stack of every moment. Each stack is a linked list of cells that are never changed, so stacks
//! share their lower parts, and a step takes memory only for what it pushes.

use std::sync::Arc;

use super::{
    Method, Parser, ParserAction, Row,
    guide::Guide,
    lookahead::Ahead,
    loops::{LoopDetector, StackTop},
    lr::LrState,
};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    grammar::Symbol,
    symbols::{Id, Letter, Name, RuleId, ids},
};

ids! {
    /// A cell of one of the stacks of a trace.
    TraceCellId,
}

/// A symbol on the stack.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StackCell {
    pub(crate) symbol: Symbol,
    /// The state of the LR automaton with this cell on top. For a top-down parser it is 0.
    pub(crate) state: LrState,
    /// Whether the stack up to this cell is a viable prefix. Only the right parser can be led to one that is not.
    is_viable: bool,
    /// The expansion that pushed this cell. It has a meaning only for a top-down parser.
    pub(crate) origin: Option<CellOrigin>,
    below: Option<TraceCellId>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CellOrigin {
    pub(crate) rule: RuleId,
    /// The place of the cell's symbol in the rule's body.
    pub(crate) at: usize,
    /// The cell that the rule expanded.
    pub(crate) caller: TraceCellId,
}

/// The parser's configuration between two actions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moment {
    /// How many letters have been read.
    pub(crate) position: usize,
    pub(crate) height: usize,
    top: Option<TraceCellId>,
}

/// Which of the possible actions a step has taken.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ActionChoice {
    /// An index into [`Trace::options`].
    pub(crate) index: usize,
    /// How many actions were worth considering; see [`Trace::is_promising`].
    pub(crate) count: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TraceEnd {
    Accepted,
    /// No action is possible.
    Stuck,
    /// The parser would go round for ever without reading.
    Loops,
    /// The search has shown that no choice accepts or reads further.
    Exhausted,
}

#[derive(Debug)]
pub(crate) struct Trace {
    pub(crate) parser: Arc<Parser>,
    letters: Vec<Letter>,
    cells: Vec<StackCell>,
    /// The moment before each action, and the one after the last.
    pub(crate) moments: Vec<Moment>,
    pub(crate) actions: Vec<ParserAction>,
    /// The choice behind each action.
    pub(crate) choices: Vec<ActionChoice>,
    pub(crate) end: TraceEnd,
}

impl Trace {
    /// The first actions are those that `chosen` picks from the possible ones.
    pub(crate) fn new(parser: &Arc<Parser>, word: &[Name], chosen: &[usize], budget: &Budget) -> Outcome<Self> {
        budget.allow(Limit::WordLength, word.len())?;
        let mut trace = Self::at_start(parser, word);
        trace.end = trace.run(Guide::new(parser, word, chosen), budget)?;
        Ok(trace)
    }

    /// A top-down parser begins with the start symbol on its stack, and a bottom-up parser with an empty stack.
    fn at_start(parser: &Arc<Parser>, word: &[Name]) -> Self {
        let mut cells = Vec::new();
        let mut top = None;
        if parser.method.is_top_down() {
            let symbol = Symbol::Var(parser.grammar.start);
            cells.push(StackCell { symbol, state: LrState::default(), is_viable: true, origin: None, below: None });
            top = Some(TraceCellId::new(0));
        }
        let start = Moment { position: 0, height: cells.len(), top };
        Self {
            parser: parser.clone(),
            letters: parser.grammar.terminals.encode(word),
            cells,
            moments: vec![start],
            actions: Vec::new(),
            choices: Vec::new(),
            end: TraceEnd::Stuck,
        }
    }

    /// Takes actions until the parser accepts or cannot go on.
    fn run(&mut self, mut guide: Guide<'_>, budget: &Budget) -> Outcome<TraceEnd> {
        let searches = self.parser.method.searches();
        let work_per_step = if searches { 40 + self.parser.grammar.rules.len() } else { 40 };
        let mut loops = LoopDetector::default();
        loop {
            budget.allow(Limit::Steps, self.actions.len())?;
            budget.spend(work_per_step)?;
            let now = self.last();
            let options = self.options(now);
            let index = match guide.pick(&self.actions, &options, budget)? {
                Some(index) => index,
                None if options.is_empty() => return Ok(TraceEnd::Stuck),
                None if options == [ParserAction::Accept] => 0,
                None if searches => return Ok(TraceEnd::Exhausted),
                None => {
                    if self.stack_top(now).is_some_and(|top| loops.closes_loop(top, now.height)) {
                        return Ok(TraceEnd::Loops);
                    }
                    0
                }
            };
            let action = options[index];
            let count = options.iter().filter(|&&option| self.is_promising(now, option)).count();
            self.choices.push(ActionChoice { index, count });
            self.apply(action, budget)?;
            if action == ParserAction::Accept {
                return Ok(TraceEnd::Accepted);
            }
            if action.reads_letter() {
                loops.forget_all();
            } else {
                loops.forget_above(self.last().height);
            }
        }
    }

    pub(crate) fn last(&self) -> Moment {
        self.moments[self.actions.len()]
    }

    pub(crate) fn cell(&self, id: TraceCellId) -> &StackCell {
        &self.cells[id.index()]
    }

    /// The cells of the stack, from the top down.
    pub(crate) fn stack(&self, at: Moment) -> impl Iterator<Item = &StackCell> {
        std::iter::successors(at.top, |&id| self.cell(id).below).map(|id| self.cell(id))
    }

    fn stack_top(&self, at: Moment) -> Option<StackTop> {
        let cell = self.cell(at.top?);
        Some(StackTop { symbol: cell.symbol, state: cell.state, state_below: self.lr_state(cell.below) })
    }

    fn top_symbol(&self, at: Moment) -> Option<Symbol> {
        at.top.map(|id| self.cell(id).symbol)
    }

    /// The state of an LR parser that has `top` on top of its stack. With an empty stack it is in the start state.
    fn lr_state(&self, top: Option<TraceCellId>) -> LrState {
        top.map_or(LrState::default(), |id| self.cell(id).state)
    }

    /// The lookahead; `None` if the next letter is outside Σ.
    pub(crate) fn ahead(&self, at: Moment) -> Option<Ahead> {
        match self.letters.get(at.position) {
            Some(letter) => letter.map(Ahead::Letter),
            None => Some(Ahead::End),
        }
    }

    /// The row of the table that applies.
    pub(crate) fn row(&self, at: Moment) -> Option<Row> {
        if self.parser.method.is_top_down() {
            self.top_symbol(at)?.var().map(Row::Var)
        } else if self.parser.method.is_lr() {
            Some(Row::State(self.lr_state(at.top)))
        } else {
            None
        }
    }

    /// The actions that are possible at a moment.
    pub(crate) fn options(&self, at: Moment) -> Vec<ParserAction> {
        self.options_before(at, self.ahead(at))
    }

    /// Whether a possible action is a real choice. The right parser can always shift, and always reduce by an ε-rule,
    /// but most of that leaves a stack with which no rightmost derivation goes on, whatever the input is.
    pub(crate) fn is_promising(&self, at: Moment, action: ParserAction) -> bool {
        if self.parser.method != Method::BottomUp {
            return true;
        }
        let StackEffect { popped, pushed } = self.stack_effect(action, at);
        let below = self.stack(at).nth(popped);
        pushed.first().is_none_or(|&symbol| self.goto(below, symbol).is_some())
    }

    /// The state after pushing a symbol onto a cell; `None` unless the stack is then a viable prefix.
    fn goto(&self, below: Option<&StackCell>, symbol: Symbol) -> Option<LrState> {
        let state = match below {
            Some(cell) => cell.is_viable.then_some(cell.state)?,
            None => LrState::default(),
        };
        self.parser.automaton.goto(state, symbol)
    }

    /// The lookaheads with which the parser could have gone on where it has stopped.
    pub(crate) fn expected(&self) -> impl Iterator<Item = Ahead> {
        self.parser.columns().into_iter().filter(|&ahead| !self.options_before(self.last(), Some(ahead)).is_empty())
    }

    /// The possible actions, if `ahead` came next.
    fn options_before(&self, at: Moment, ahead: Option<Ahead>) -> Vec<ParserAction> {
        let parser = &self.parser;
        match (self.row(at), ahead) {
            (Some(row), Some(ahead)) => parser.actions(row, ahead),
            // The left parser does not look ahead, so it can expand even before a letter outside Σ.
            (Some(row), None) if parser.method.searches() => parser.actions(row, Ahead::End),
            (Some(_), None) => Vec::new(),
            (None, _) if parser.method.is_top_down() => self.match_or_accept(at, ahead).into_iter().collect(),
            (None, _) => self.right_parser_options(at, ahead),
        }
    }

    /// What a top-down parser can do when no nonterminal is on top of its stack.
    fn match_or_accept(&self, at: Moment, ahead: Option<Ahead>) -> Option<ParserAction> {
        let top = self.top_symbol(at);
        match ahead? {
            Ahead::Letter(letter) => (top == Some(Symbol::Term(letter))).then_some(ParserAction::Match),
            Ahead::End => top.is_none().then_some(ParserAction::Accept),
        }
    }

    /// The right parser has no table. It can shift any letter of Σ, and reduce by any rule whose body is on top.
    fn right_parser_options(&self, at: Moment, ahead: Option<Ahead>) -> Vec<ParserAction> {
        let grammar = &self.parser.grammar;
        let has_only_start = at.height == 1 && self.top_symbol(at) == Some(Symbol::Var(grammar.start));
        let mut options = Vec::new();
        match ahead {
            Some(Ahead::Letter(_)) => options.push(ParserAction::Shift),
            Some(Ahead::End) if has_only_start => options.push(ParserAction::Accept),
            Some(Ahead::End) | None => {}
        }
        for (id, rule) in grammar.numbered_rules() {
            let on_top = self.stack(at).map(|cell| &cell.symbol).take(rule.body.len());
            if on_top.eq(rule.body.iter().rev()) {
                options.push(ParserAction::Reduce(id));
            }
        }
        options
    }

    /// Takes an action, and adds the moment after it.
    fn apply(&mut self, action: ParserAction, budget: &Budget) -> Outcome<()> {
        let before = self.last();
        let StackEffect { popped, pushed } = self.stack_effect(action, before);
        let mut top = before.top;
        for _ in 0..popped {
            top = top.and_then(|id| self.cell(id).below);
        }
        for (at, &symbol) in pushed.iter().enumerate().rev() {
            let origin = action.rule().zip(before.top).map(|(rule, caller)| CellOrigin { rule, at, caller });
            top = Some(self.push_cell(symbol, origin, top));
        }
        let position = before.position + usize::from(action.reads_letter());
        self.moments.push(Moment { position, height: before.height - popped + pushed.len(), top });
        self.actions.push(action);
        budget.allow(Limit::Chart, 2 * self.cells.len())
    }

    fn stack_effect(&self, action: ParserAction, at: Moment) -> StackEffect {
        let grammar = &self.parser.grammar;
        match action {
            ParserAction::Expand(id) => StackEffect { popped: 1, pushed: grammar.rule(id).body.to_vec() },
            ParserAction::Reduce(id) => {
                let rule = grammar.rule(id);
                StackEffect { popped: rule.body.len(), pushed: vec![Symbol::Var(rule.head)] }
            }
            ParserAction::Match => StackEffect { popped: 1, pushed: Vec::new() },
            ParserAction::Shift => {
                let letter = self.letters.get(at.position).copied().flatten();
                StackEffect { popped: 0, pushed: letter.map(Symbol::Term).into_iter().collect() }
            }
            ParserAction::Accept => StackEffect { popped: 0, pushed: Vec::new() },
        }
    }

    fn push_cell(&mut self, symbol: Symbol, origin: Option<CellOrigin>, below: Option<TraceCellId>) -> TraceCellId {
        let state = if self.parser.method.is_top_down() {
            Some(LrState::default())
        } else {
            self.goto(below.map(|id| self.cell(id)), symbol)
        };
        let id = TraceCellId::new(self.cells.len());
        self.cells.push(StackCell {
            symbol,
            state: state.unwrap_or_default(),
            is_viable: state.is_some(),
            origin,
            below,
        });
        id
    }

    /// The parser's output, which is the rules that it has used, in order.
    pub(crate) fn rules(&self) -> impl DoubleEndedIterator<Item = RuleId> {
        self.actions.iter().filter_map(|action| action.rule())
    }
}

/// What an action does to the stack.
struct StackEffect {
    /// How many cells it takes off.
    popped: usize,
    /// The symbols that it then puts on, of which the first ends up on top.
    pushed: Vec<Symbol>,
}
