//! Configurations and moves of a running automaton, in words.

use std::sync::Arc;

use serde::Serialize;

use super::base::{
    input::ViewInput,
    run_marks::{MOST_IN_CAPTION, RunMarks, WhichAutomaton},
};
use crate::{
    engine::{
        grammar::Symbol,
        model::Model,
        pda::{
            Pda,
            run::{Computation, Configuration},
        },
        symbols::{Id, MoveId, Name, Word},
        transform::{
            kinds::{Construction, PdaKind},
            to_pda::Simulation,
        },
    },
    report::{
        cached_model::Runner,
        line::{Line, Role},
        spell::{self, BRIEF, MoveFields, Speller},
        stuck, titles,
    },
};

/// How many symbols are shown of each word in a move that is written out.
const MOST_IN_MOVE: usize = 16;

/// Words the configurations and moves of one automaton on one word.
pub(super) struct Narrator {
    pub(super) runner: Arc<Runner>,
    /// The word, and the end marker if there is one.
    pub(super) tape: Word,
    pub(super) has_stack: bool,
    /// Whether moves are numbered as the rules or moves of the user's text are.
    has_users_numbering: bool,
}

impl Narrator {
    pub(super) fn new(ViewInput { cached, word, .. }: ViewInput<'_>, runner: Arc<Runner>) -> Self {
        let pda = &runner.machine.pda;
        let tape = pda.spelled_tape(word);
        let simulation = runner.simulation.as_ref();
        let has_stack = simulation.is_some() || matches!(cached.model(), Model::Pda(_));
        let has_users_numbering = match cached.model() {
            Model::Grammar(own) => simulation.is_none_or(|simulation| Arc::ptr_eq(own, &simulation.grammar)),
            Model::Pda(_) | Model::Fa(_) => simulation.is_none(),
            Model::Regex(_) | Model::Set(_) => false,
        };
        Self { runner, tape, has_stack, has_users_numbering }
    }

    pub(super) fn pda(&self) -> &Pda {
        &self.runner.machine.pda
    }

    fn kind(&self) -> Option<PdaKind> {
        self.runner.simulation.as_ref().map(|simulation| simulation.kind)
    }

    pub(super) fn title(&self) -> String {
        match self.kind() {
            Some(kind) => format!("PDA · {}", titles::construction(Construction::Pda(kind)).short),
            None if self.has_stack => "PDA".into(),
            None => "Finite automaton".into(),
        }
    }

    /// The number of the rule or move in the user's text that a move stands for.
    pub(super) fn edited_rule(&self, id: MoveId) -> Option<usize> {
        let index = match &self.runner.simulation {
            Some(simulation) => simulation.rule(id)?.index(),
            None => id.index(),
        };
        self.has_users_numbering.then_some(index)
    }

    pub(super) fn stack(&self, computation: &Computation, at: Configuration, most: usize) -> Line {
        spell::stack(self.pda(), computation.stack(at), most)
    }

    /// `(z0, bb, AA#)`, with at most `most` symbols of input and of stack.
    pub(super) fn configuration(&self, computation: &Computation, at: Configuration, most: usize) -> Line {
        let stack = self.has_stack.then(|| say!(", {}", self.stack(computation, at, most)));
        say!("({}, {}{})", spell::state(self.pda(), at.state), spell::word(&self.tape[at.position..], most), stack)
    }

    /// What the other panes mark of a configuration that the move `last` has led to. The caption is the configuration.
    pub(super) fn marks(&self, computation: &Computation, at: Configuration, last: Option<MoveId>) -> RunMarks {
        RunMarks {
            automaton: WhichAutomaton::Runner(self.kind().unwrap_or(PdaKind::TopDown)),
            states: vec![at.state],
            moves: last.into_iter().collect(),
            next: None,
            caption: self.configuration(computation, at, MOST_IN_CAPTION),
        }
    }

    pub(super) fn json(&self, computation: &Computation, at: Configuration) -> ConfigurationJson<'_> {
        ConfigurationJson {
            state: self.pda().states.name(at.state),
            input: &self.tape[at.position..],
            stack: computation.stack(at).map(|symbol| self.pda().stack_symbols.name(symbol)).collect(),
        }
    }

    /// The sentential form that a configuration of a grammar's PDA stands for, with at most `most` symbols on either
    /// side of the read head.
    pub(super) fn form(&self, computation: &Computation, at: Configuration, most: usize) -> Option<Line> {
        let simulation = self.runner.simulation.as_ref()?;
        let named = |symbol: Symbol| {
            (simulation.grammar.name(symbol), if symbol.var().is_some() { Role::Var } else { Role::Term })
        };
        let letter = |name| (name, Role::Term);
        let one_more = most.saturating_add(1);
        let stack: Vec<_> =
            computation.stack(at).take(one_more).filter_map(|id| simulation.symbol(id)).map(named).collect();
        let (read, unread) = self.tape.split_at(at.position);

        let is_bottom_up = simulation.kind == PdaKind::BottomUp;
        let is_cut_left = if is_bottom_up { stack.len() > most } else { read.len() > most };
        let is_cut_right = if is_bottom_up { unread.len() > most } else { stack.len() > most };
        let mut symbols: Vec<(&Name, Role)> = Vec::new();
        if is_bottom_up {
            symbols.extend(stack.iter().take(most).rev().copied());
            symbols.extend(unread.iter().take(one_more).map(letter));
        } else {
            symbols.extend(read[read.len().saturating_sub(most)..].iter().map(letter));
            symbols.extend(stack);
        }
        // The right part has one symbol too many if it is cut, so that the row ends in an ellipsis.
        let shown = symbols.len() - usize::from(is_cut_right);
        Some(say!("{}{}", is_cut_left.then_some("…"), spell::row(symbols, shown)))
    }

    /// A move written out: `p, a, Z → q, AZ`, or `p, a → q` without a stack.
    pub(super) fn step(&self, id: MoveId) -> Line {
        let MoveFields { from, read, pop, to, push } = spell::move_fields(self.pda(), self.pda().get(id), MOST_IN_MOVE);
        if self.has_stack {
            say!("{}, {}, {} {} {}, {}", from, read, pop, spell::arrow(), to, push)
        } else {
            say!("{}, {} {} {}", from, read, spell::arrow(), to)
        }
    }

    /// The sentence that says what a move does.
    pub(super) fn why(&self, id: MoveId) -> Line {
        match &self.runner.simulation {
            Some(simulation) => self.why_in_simulation(simulation, id),
            None => self.why_in_automaton(id),
        }
    }

    /// Words a move of a grammar's PDA in terms of that grammar.
    fn why_in_simulation(&self, simulation: &Simulation, id: MoveId) -> Line {
        let step = self.pda().get(id);
        let MoveFields { read, pop, push, .. } = spell::move_fields(self.pda(), step, BRIEF);
        let rule = simulation.rule(id).map(|rule| Speller::new(&simulation.grammar).rule_at(rule));
        match (simulation.kind, rule) {
            (PdaKind::BottomUp, Some(rule)) if step.pop.is_empty() => {
                say!("Reduce by {}: it needs nothing on top, and pushes {}.", rule, push)
            }
            (PdaKind::BottomUp, Some(rule)) => {
                say!("Reduce by {}: its right side is on top, and gives way to {}.", rule, push)
            }
            (PdaKind::BottomUp, None) if step.read.is_empty() => {
                "Only the start symbol is left, so the stack may empty.".into()
            }
            (PdaKind::BottomUp, None) => say!("Shift {} from the input onto the stack.", read),
            (PdaKind::Greibach, Some(rule)) if step.read.is_empty() => {
                say!("By {}, pop {} without reading.", rule, pop)
            }
            (PdaKind::Greibach, Some(rule)) if step.push.is_empty() => {
                say!("By {}, read {} and pop {}.", rule, read, pop)
            }
            (PdaKind::Greibach, Some(rule)) => say!("By {}, read {} and replace {} by {}.", rule, read, pop, push),
            (PdaKind::TopDown | PdaKind::ThreeStates, Some(rule)) => {
                say!("Expand {} on top of the stack by {}.", pop, rule)
            }
            (_, None) if simulation.opening_move() == Some(id) => {
                say!("Push {}, so that the derivation can begin.", push)
            }
            (_, None) if step.read.is_empty() => say!("Only {} is left, so pop it and go to the final state.", pop),
            (PdaKind::TopDown | PdaKind::ThreeStates | PdaKind::Greibach, None) => {
                say!("Match {} on top of the stack with the next letter.", pop)
            }
        }
    }

    fn why_in_automaton(&self, id: MoveId) -> Line {
        let step = self.pda().get(id);
        let MoveFields { read, pop, to, push, .. } = spell::move_fields(self.pda(), step, BRIEF);
        let mut actions = Vec::new();
        if !step.read.is_empty() {
            actions.push(say!("read {}", read));
        }
        if !step.pop.is_empty() {
            actions.push(say!("pop {}", pop));
        }
        if !step.push.is_empty() {
            actions.push(say!("push {}", push));
        }
        actions.push(say!("{} {}", if step.from == step.to { "stay in" } else { "go to" }, to));
        say!("Next: {}.", Line::list(actions, "and"))
    }

    /// Why a configuration accepts.
    pub(super) fn acceptance(&self) -> Line {
        say!("✓ Accepted by {}, with all input read.", spell::own_acceptance(self.pda())).toned(Role::Good)
    }

    /// Why no move applies to a configuration, and why it does not accept either.
    pub(super) fn stuck(&self, computation: &Computation, at: Configuration) -> Line {
        let why = stuck::why(computation, at, &self.tape, self.has_stack);
        say!("{} {}.", Line::styled("✗ Stuck:", Role::Bad), why)
    }
}

#[derive(Serialize)]
pub(super) struct ConfigurationJson<'a> {
    state: &'a Name,
    input: &'a [Name],
    stack: Vec<&'a Name>,
}
