//! Configurations and moves of a running automaton, in words.

use std::sync::Arc;

use serde::Serialize;

use super::base::{input::ViewInput, picture::PaneContext};
use crate::{
    engine::{
        grammar::Symbol,
        model::Model,
        pda::{
            Pda,
            run::{Computation, Configuration, Stuck},
        },
        symbols::{Id, MoveId, Name, Word},
        transform::kinds::{Construction, PdaKind},
    },
    report::{
        cached_model::Runner,
        line::{Line, Mark, Role},
        spell::{self, BRIEF, MoveFields, Speller},
        titles,
    },
};

#[derive(Serialize)]
pub(super) struct ConfigurationJson<'a> {
    state: &'a Name,
    input: &'a [Name],
    stack: Vec<&'a Name>,
}

pub(super) struct Narrator {
    pub(super) runner: Arc<Runner>,
    /// The word, and the end marker if there is one.
    pub(super) tape: Word,
    pub(super) has_stack: bool,
    /// Whether moves are numbered as the rules or moves of the user's text are.
    is_users: bool,
}

impl Narrator {
    pub(super) fn new(ViewInput { cached, word, .. }: ViewInput<'_>, runner: Arc<Runner>) -> Self {
        let pda = &runner.machine.pda;
        let tape = word.iter().cloned().chain(pda.end_marker.map(|marker| pda.input.name(marker).clone())).collect();
        let (has_stack, is_users) = match (cached.model(), &runner.simulation) {
            (Model::Grammar(own), Some(simulation)) => (true, Arc::ptr_eq(own, &simulation.grammar)),
            (_, Some(_)) => (true, false),
            (model, None) => (matches!(model, Model::Pda(_)), !matches!(model, Model::Regex(_))),
        };
        Self { runner, tape, has_stack, is_users }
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

    /// The rule or move of the user's text behind a move.
    pub(super) fn edited_rule(&self, id: MoveId) -> Option<usize> {
        let is_rule = self.runner.simulation.as_ref().is_none_or(|simulation| simulation.rule(id.index()).is_some());
        (self.is_users && is_rule).then_some(id.index())
    }

    /// A bottom-up PDA has its top on the right, so that stack and input read as one sentential form.
    pub(super) fn stack(&self, computation: &Computation, at: Configuration, most: usize) -> Line {
        let mut symbols: Vec<_> = computation.stack(at).take(most.saturating_add(1)).collect();
        if self.kind() != Some(PdaKind::BottomUp) {
            return spell::stack(self.pda(), symbols, most);
        }
        symbols.truncate(most);
        say!("{}{}", (at.height > most).then_some("…"), spell::stack(self.pda(), symbols.into_iter().rev(), most))
    }

    /// `(z0, bb, AA#)`, with at most `most` symbols of input and of stack.
    pub(super) fn configuration(&self, computation: &Computation, at: Configuration, most: usize) -> Line {
        let stack = self.has_stack.then(|| say!(", {}", self.stack(computation, at, most)));
        say!("({}, {}{})", spell::state(self.pda(), at.state), spell::word(&self.tape[at.position..], most), stack)
    }

    pub(super) fn json(&self, computation: &Computation, at: Configuration) -> ConfigurationJson<'_> {
        ConfigurationJson {
            state: self.pda().states.name(at.state),
            input: &self.tape[at.position..],
            stack: computation.stack(at).map(|symbol| self.pda().stack_symbols.name(symbol)).collect(),
        }
    }

    /// The sentential form that a configuration of a grammar's PDA stands for, around the read head.
    pub(super) fn form(&self, computation: &Computation, at: Configuration, most: usize) -> Option<Line> {
        let simulation = self.runner.simulation.as_ref()?;
        let symbol = |symbol: Symbol| {
            (simulation.grammar.name(symbol), if symbol.var().is_some() { Role::Var } else { Role::Term })
        };
        let beyond = most.saturating_add(1);
        let stack: Vec<_> =
            computation.stack(at).take(beyond).filter_map(|id| simulation.symbol(id)).map(symbol).collect();
        let (read, unread) = self.tape.split_at(at.position);
        let letter = |name| (name, Role::Term);
        // The right part has one symbol too many if it is cut, so that the row ends in an ellipsis.
        let (is_cut_left, is_cut_right, symbols): (bool, bool, Vec<(&Name, Role)>) =
            if simulation.kind == PdaKind::BottomUp {
                let left = stack.iter().take(most).rev().copied();
                (stack.len() > most, unread.len() > most, left.chain(unread.iter().take(beyond).map(letter)).collect())
            } else {
                let left = read[read.len().saturating_sub(most)..].iter().map(letter);
                (read.len() > most, at.height > most, left.chain(stack).collect())
            };
        let shown = symbols.len() - usize::from(is_cut_right);
        Some(say!("{}{}", is_cut_left.then_some("…"), spell::row(symbols, true, shown)))
    }

    pub(super) fn step(&self, id: MoveId) -> Line {
        let MoveFields { from, read, pop, to, push } = spell::move_fields(self.pda(), self.pda().get(id), 16);
        match self.has_stack {
            true => say!("{}, {}, {} {} {}, {}", from, read, pop, spell::arrow(), to, push),
            false => say!("{}, {} {} {}", from, read, spell::arrow(), to),
        }
    }

    /// What a move does.
    pub(super) fn why(&self, id: MoveId) -> Line {
        let step = self.pda().get(id);
        let MoveFields { read, pop, to, push, .. } = spell::move_fields(self.pda(), step, BRIEF);
        let rule = self
            .runner
            .simulation
            .as_ref()
            .and_then(|simulation| Some(Speller::new(&simulation.grammar).rule_at(simulation.rule(id.index())?)));
        match (self.kind(), rule) {
            (Some(PdaKind::BottomUp), Some(rule)) if step.pop.is_empty() => {
                say!("Reduce by {}: it needs nothing on top, and pushes {}.", rule, push)
            }
            (Some(PdaKind::BottomUp), Some(rule)) => {
                say!("Reduce by {}: its right side is on top, and gives way to {}.", rule, push)
            }
            (Some(PdaKind::BottomUp), None) if step.read.is_empty() => {
                "Only the start symbol is left, so the stack may empty.".into()
            }
            (Some(PdaKind::BottomUp), None) => say!("Shift {} from the input onto the stack.", read),
            (Some(PdaKind::Greibach), Some(rule)) if step.read.is_empty() => {
                say!("By {}, pop {} without reading.", rule, pop)
            }
            (Some(PdaKind::Greibach), Some(rule)) if step.push.is_empty() => {
                say!("By {}, read {} and pop {}.", rule, read, pop)
            }
            (Some(PdaKind::Greibach), Some(rule)) => {
                say!("By {}, read {} and replace {} by {}.", rule, read, pop, push)
            }
            (Some(_), Some(rule)) => say!("Expand {} on top of the stack by {}.", pop, rule),
            (Some(_), None) => say!("Match {} on top of the stack with the next letter.", pop),
            (None, _) => {
                let parts = [
                    ("read", read, &step.read.is_empty()),
                    ("pop", pop, &step.pop.is_empty()),
                    ("push", push, &step.push.is_empty()),
                ];
                let done = parts
                    .into_iter()
                    .filter(|(.., is_empty)| !**is_empty)
                    .map(|(verb, what, _)| say!("{} {}", verb, what));
                let last = say!("{} {}", if step.from == step.to { "stay in" } else { "go to" }, to);
                say!("Next: {}.", Line::list(done.chain([last]), "and"))
            }
        }
    }

    /// Why a configuration accepts.
    pub(super) fn acceptance(&self) -> Line {
        say!("✓ Accepted by {}, with all input read.", spell::acceptance(self.pda().accept)).toned(Role::Good)
    }

    /// Why no move applies, and why that is no acceptance.
    pub(super) fn stuck(&self, computation: &Computation, at: Configuration) -> Line {
        let (pda, state) = (self.pda(), spell::state(self.pda(), at.state));
        let top = match computation.stack(at).next() {
            _ if !self.has_stack => Line::default(),
            Some(top) => say!(" with {} on top", spell::stack(pda, [top], 1)),
            None => " with an empty stack".into(),
        };
        let why = match computation.why_stuck(at) {
            Stuck::NoMoves => say!("{} has no moves", state),
            Stuck::Stack => say!("no move of {} applies{}", state, top),
            Stuck::Input(moves) => {
                let mut reads: Vec<Line> =
                    moves.iter().take(50).map(|&id| spell::move_fields(pda, pda.get(id), 8).read).collect();
                reads.sort_by_key(Line::to_string);
                reads.dedup();
                let next = self
                    .tape
                    .get(at.position)
                    .map_or("the input has ended".into(), |letter| say!("{} comes", spell::letter(letter)));
                say!("{}{} needs {}, but {}", state, top, Line::list(reads, "or"), next)
            }
        };
        let lack = match () {
            () if at.position < self.tape.len() => Line::default(),
            () if pda.accept.holds(true, at.height == 0) => say!("; {} is not final", state),
            () => "; the stack is not empty".into(),
        };
        say!("{} {}{}.", Line::styled("✗ Stuck:", Role::Bad), why, lack)
    }

    /// The input, and the read head below it.
    pub(super) fn head(&self, position: usize, pane: PaneContext<'_>) -> [Line; 2] {
        let letters = |range: std::ops::Range<usize>| {
            pane.look.apply(Line::join(self.tape[range].iter().map(|letter| say!("{} ", spell::letter(letter))), ""))
        };
        let first = (position.saturating_sub(pane.width / 4)..position)
            .find(|&first| letters(first..position).width() < pane.width / 2);
        let first = first.unwrap_or(position);
        let read = pane.look.apply(say!(
            "{}{}{}",
            Line::faint("input  "),
            (first > 0).then_some("… "),
            letters(first..position).marked(Mark::Dimmed)
        ));
        let unread = letters(position..self.tape.len().min(position + pane.width / 2));
        let head = say!("{}{}", " ".repeat(read.width()), Line::styled("▲", Role::Strong));
        [say!("{}{}", read, unread).clipped(pane.width, pane.look.ellipsis()), head]
    }

    /// The stack from the top down, in at most `height` rows.
    pub(super) fn column(
        &self,
        computation: &Computation,
        at: Configuration,
        height: usize,
        pane: PaneContext<'_>,
    ) -> Vec<Line> {
        let room = height.saturating_sub(2).max(1);
        let shown = if at.height > room { room.max(2) - 1 } else { room };
        let symbols = computation.stack(at).take(shown).map(|symbol| spell::stack(self.pda(), [symbol], 1));
        let more = (at.height > shown).then(|| Line::faint(&format!("+{}", at.height - shown)));
        let cells: Vec<Line> =
            symbols.chain(more).map(|cell| pane.look.apply(cell).clipped(12, pane.look.ellipsis())).collect();
        let width = cells.iter().map(Line::width).fold(1, usize::max);
        let rows = cells.into_iter().map(|cell| say!("│ {} │", cell.padded(width)));
        [Line::faint("stack")].into_iter().chain(rows).chain([say!("└{}┘", "─".repeat(width + 2))]).collect()
    }
}
