//! The runs of a PDA as a weighted grammar, so that a table can find a shortest one.
//!
//! This is the triple construction, made only for the triples that runs can use.
//!
//! # Idea
//!
//! A *call* is a control with a symbol on top of the stack, and each control in which the PDA can have removed that
//! symbol is an *exit* of the call. Each exit is a symbol of the grammar: it derives what the PDA reads on the way. Its
//! rules follow a move, and then remove what the move has pushed, one symbol after the other. Exits and calls are found
//! as the `chart` finds them, but without positions.
//!
//! A run need not empty its stack. So each start has an anchored symbol for each call too, which derives what the PDA
//! has read when it comes to make that call.
//!
//! # Invariant
//!
//! The labels of a derivation are the moves of a run, in their order, and each run has a derivation.
//!
//! # Cost
//!
//! The grammar does not depend on the length of the word. For the top-down PDA of a grammar it is about as large as that
//! grammar, and in general it is cubic in the number of controls. `Limit::Chart` bounds its size.

use rustc_hash::FxHashMap;

use super::{
    chart::ChartStart,
    machine::{Control, Frame, Frames, Machine},
};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    symbols::{Id, Letter, MoveId, StackId, StateId, ids},
    weighted::grammar::{RuleLabel, WeightedBody, WeightedBuilder, WeightedGrammar, WeightedRule, WeightedSymbol},
};

/// What it costs to handle a [`MoveProgress`], in the budget's steps.
const PROGRESS_WORK: usize = 40;

ids! { CallId }

/// The runs from one start to a state with a certain symbol on top.
#[derive(Clone, Copy, Debug)]
pub(super) struct RunArrival {
    /// The index of the start.
    pub(super) start: usize,
    pub(super) state: StateId,
    pub(super) top: StackId,
    /// It derives what those runs have read.
    pub(super) symbol: WeightedSymbol,
}

pub(crate) struct RunGrammar {
    pub(super) grammar: WeightedGrammar,
    pub(super) arrivals: Vec<RunArrival>,
}

impl AsRef<WeightedGrammar> for RunGrammar {
    fn as_ref(&self) -> &WeightedGrammar {
        &self.grammar
    }
}

/// What has put a frame on the stack.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Pusher {
    /// The start with this index has the frame as its stack.
    Start(usize),
    Move {
        call: CallId,
        id: MoveId,
    },
}

/// A frame of which some symbols may have been removed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct MoveProgress {
    pusher: Pusher,
    control: Control,
    /// The symbols that are left.
    frame: Frame,
}

#[derive(Clone, Copy)]
struct ReadProgress {
    progress: MoveProgress,
    /// It derives what has been read since the frame was pushed. It is `None` if that is always nothing.
    read: Option<WeightedSymbol>,
}

#[derive(Clone, Copy)]
struct CallExit {
    control: Control,
    symbol: WeightedSymbol,
}

/// A step from a start or a call to a call that it makes.
#[derive(Clone, Copy)]
struct CallEdge {
    callee: CallId,
    label: Option<RuleLabel>,
    read: Option<WeightedSymbol>,
}

struct Call {
    control: Control,
    top: StackId,
    /// The exits that all waiters have been told of.
    exits: Vec<CallExit>,
    waiters: Vec<ReadProgress>,
    edges: Vec<CallEdge>,
}

enum GrammarTask {
    ApplyMoves(CallId),
    Advance(ReadProgress),
    Announce { call: CallId, exit: CallExit },
}

struct RunGrammarBuilder<'a> {
    machine: &'a Machine,
    budget: &'a Budget,
    frames: Frames,
    rules: WeightedBuilder,
    calls: Vec<Call>,
    call_ids: FxHashMap<(Control, StackId), CallId>,
    exit_symbols: FxHashMap<(CallId, Control), WeightedSymbol>,
    progress_symbols: FxHashMap<MoveProgress, WeightedSymbol>,
    /// For each start, the calls for the symbols of its own stack.
    start_edges: Vec<Vec<CallEdge>>,
    pending: Vec<GrammarTask>,
}

impl RunGrammar {
    /// The anchored symbols derive the tape from `first_position` on. No start lies before that.
    pub(super) fn new(
        machine: &Machine,
        tape: &[Letter],
        first_position: usize,
        starts: &[ChartStart],
        budget: &Budget,
    ) -> Outcome<Self> {
        let mut builder = RunGrammarBuilder {
            machine,
            budget,
            frames: machine.frames.clone(),
            rules: WeightedBuilder::default(),
            calls: Vec::new(),
            call_ids: FxHashMap::default(),
            exit_symbols: FxHashMap::default(),
            progress_symbols: FxHashMap::default(),
            start_edges: vec![Vec::new(); starts.len()],
            pending: Vec::new(),
        };
        let origin = builder.rules.new_anchored_symbol();
        builder.rules.add(origin, WeightedRule { body: WeightedBody::Empty, label: None }, budget)?;
        for (index, start) in starts.iter().enumerate() {
            let mut before = vec![origin];
            for &letter in tape[first_position..start.position].iter().flatten() {
                before.push(builder.rules.letter(letter, budget)?);
            }
            let read = builder.rules.sequence(&before, budget)?;
            budget.spend(before.len() + start.stack.len())?;
            let frame = builder.frames.prepend(&start.stack, Frames::single(machine.floor));
            let progress = MoveProgress { pusher: Pusher::Start(index), control: start.state.into(), frame };
            builder.pending.push(GrammarTask::Advance(ReadProgress { progress, read }));
        }
        builder.add_exits()?;
        let mut arrivals = Vec::new();
        for start in 0..starts.len() {
            arrivals.extend(builder.add_arrivals(start)?);
        }
        Ok(Self { grammar: builder.rules.finish(), arrivals })
    }
}

impl RunGrammarBuilder<'_> {
    fn add_exits(&mut self) -> Outcome<()> {
        let mut task_count = 0;
        while let Some(task) = self.pending.pop() {
            task_count += 1;
            self.budget.spend(PROGRESS_WORK)?;
            self.budget.allow(Limit::Chart, 2 * (task_count + self.pending.len()))?;
            match task {
                GrammarTask::ApplyMoves(call) => self.apply_moves(call)?,
                GrammarTask::Advance(waiter) => self.advance(waiter)?,
                GrammarTask::Announce { call, exit } => {
                    self.calls[call.index()].exits.push(exit);
                    for waiter in self.calls[call.index()].waiters.clone() {
                        self.resume(waiter, exit)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn call(&mut self, control: Control, top: StackId) -> CallId {
        *self.call_ids.entry((control, top)).or_insert_with(|| {
            let id = CallId::new(self.calls.len());
            self.calls.push(Call { control, top, exits: Vec::new(), waiters: Vec::new(), edges: Vec::new() });
            self.pending.push(GrammarTask::ApplyMoves(id));
            id
        })
    }

    fn apply_moves(&mut self, call: CallId) -> Outcome<()> {
        let machine = self.machine;
        let Call { control, top, .. } = self.calls[call.index()];
        let options = machine.options(control, top);
        if let Some(deeper) = options.deeper {
            self.add_exit(call, deeper, WeightedRule { body: WeightedBody::Empty, label: None })?;
        }
        for id in options.moves() {
            let step = machine.pda.get(id);
            let letters: Vec<WeightedSymbol> =
                step.read.iter().map(|&letter| self.rules.letter(letter, self.budget)).collect::<Outcome<_>>()?;
            let read = self.rules.sequence(&letters, self.budget)?;
            let frame = machine.frame_after(id, top, &mut self.frames);
            let progress = MoveProgress { pusher: Pusher::Move { call, id }, control: step.to.into(), frame };
            self.pending.push(GrammarTask::Advance(ReadProgress { progress, read }));
        }
        Ok(())
    }

    fn add_exit(&mut self, call: CallId, control: Control, rule: WeightedRule) -> Outcome<()> {
        let symbol = *self.exit_symbols.entry((call, control)).or_insert_with(|| {
            let symbol = self.rules.new_symbol();
            self.pending.push(GrammarTask::Announce { call, exit: CallExit { control, symbol } });
            symbol
        });
        self.rules.add(symbol, rule, self.budget)
    }

    /// The frame of a move is used up in `control`, and `body` derives all that has been read since the move began.
    fn finish_frame(&mut self, pusher: Pusher, control: Control, body: WeightedBody) -> Outcome<()> {
        match pusher {
            Pusher::Move { call, id } => self.add_exit(call, control, WeightedRule { body, label: label_of(id) }),
            // The stack of a start ends in the floor, which no move removes.
            Pusher::Start(_) => Ok(()),
        }
    }

    /// Calls the top symbol of the frame, and goes on from the exits that are known already.
    fn advance(&mut self, waiter: ReadProgress) -> Outcome<()> {
        let ReadProgress { progress: MoveProgress { pusher, control, frame }, read } = waiter;
        let Some((top, _)) = self.frames.split(frame) else {
            return self.finish_frame(pusher, control, WeightedBody::of(read, None));
        };
        let callee = self.call(control, top);
        match pusher {
            Pusher::Start(index) => self.start_edges[index].push(CallEdge { callee, label: None, read }),
            Pusher::Move { call, id } => {
                self.calls[call.index()].edges.push(CallEdge { callee, label: label_of(id), read });
            }
        }
        self.calls[callee.index()].waiters.push(waiter);
        for exit in self.calls[callee.index()].exits.clone() {
            self.resume(waiter, exit)?;
        }
        Ok(())
    }

    /// Goes on with a waiter whose top symbol has been removed.
    fn resume(&mut self, waiter: ReadProgress, exit: CallExit) -> Outcome<()> {
        let pusher = waiter.progress.pusher;
        let progress = MoveProgress { pusher, control: exit.control, frame: self.frames.rest(waiter.progress.frame) };
        let body = WeightedBody::of(waiter.read, Some(exit.symbol));
        if progress.frame == Frame::EMPTY {
            return self.finish_frame(pusher, exit.control, body);
        }
        if waiter.read.is_none() {
            // This is the first symbol of the frame, so there is no other way here, and the exit says it all.
            self.pending.push(GrammarTask::Advance(ReadProgress { progress, read: Some(exit.symbol) }));
            return Ok(());
        }
        let symbol = *self.progress_symbols.entry(progress).or_insert_with(|| {
            let symbol = match pusher {
                Pusher::Start(_) => self.rules.new_anchored_symbol(),
                Pusher::Move { .. } => self.rules.new_symbol(),
            };
            self.pending.push(GrammarTask::Advance(ReadProgress { progress, read: Some(symbol) }));
            symbol
        });
        self.rules.add(symbol, WeightedRule { body, label: None }, self.budget)
    }

    /// Gives each call that one start leads to its anchored symbol.
    fn add_arrivals(&mut self, start: usize) -> Outcome<Vec<RunArrival>> {
        let mut arrivals = Vec::new();
        let mut symbols = FxHashMap::<CallId, WeightedSymbol>::default();
        // Each edge comes with the symbol of its caller, which the start does not have.
        let mut pending: Vec<(Option<WeightedSymbol>, CallEdge)> =
            self.start_edges[start].iter().map(|&edge| (None, edge)).collect();
        while let Some((caller, CallEdge { callee, label, read })) = pending.pop() {
            let symbol = *symbols.entry(callee).or_insert_with(|| {
                let symbol = self.rules.new_anchored_symbol();
                let call = &self.calls[callee.index()];
                pending.extend(call.edges.iter().map(|&edge| (Some(symbol), edge)));
                arrivals.extend(self.machine.state(call.control).map(|state| RunArrival {
                    start,
                    state,
                    top: call.top,
                    symbol,
                }));
                symbol
            });
            self.rules.add(symbol, WeightedRule { body: WeightedBody::of(caller, read), label }, self.budget)?;
        }
        Ok(arrivals)
    }
}

fn label_of(id: MoveId) -> Option<RuleLabel> {
    Some(RuleLabel::new(id.index()))
}
