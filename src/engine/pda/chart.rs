//! Decides a PDA exactly, in polynomial time, by summaries of its stack behaviour.
//!
//! All stacks that are possible at a position share one graph. An *item* is a control with a few known symbols (its
//! *frame*) above a *node*, which stands for every stack that may lie below. What happens above a node does not depend
//! on what is below, so it is explored once; hence there are finitely many items, even if ε-moves push for ever. The
//! last symbol of a frame reuses the node below, so right recursion stays linear. Within a position, items are taken
//! in order of the moves that they need (Dijkstra), which makes the runs found the shortest.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, VecDeque, hash_map::Entry},
    ops::Range,
};

use rustc_hash::FxHashMap;

use super::{
    Acceptance,
    machine::{Control, Frame, Frames, Machine},
};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    symbols::{Id, Letter, MoveId, StackId, StateId},
};

/// A configuration to search from. The top of the stack comes first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Origin {
    pub(crate) state: StateId,
    pub(crate) position: usize,
    pub(crate) stack: Vec<StackId>,
}

type ItemId = u32;
type NodeId = u32;
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
enum Cause {
    Origin,
    Move(ItemId, MoveId),
    /// One symbol of a long pop.
    Pop(ItemId),
    /// The first item above a new node.
    Call,
    /// The frame of the first item is used up, and that of the waiter goes on.
    Return(ItemId, ItemId),
}

#[derive(Clone, Copy, Debug)]
struct Item {
    control: Control,
    frame: Frame,
    below: NodeId,
    /// The fewest moves from an origin. It saturates, far beyond the longest run that is ever shown.
    moves: u32,
    cause: Cause,
    /// Links the waiters of a node, or its returns.
    next: ItemId,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    /// The waiter that needs the fewest moves. The first nodes, one an origin, have none.
    cheapest: ItemId,
    waiters: ItemId,
    /// Returns in the node's own position, for waiters that come later.
    returns: ItemId,
    /// If it has many waiters, their place in [`Crowds::waiters`] once its position is over.
    crowd: (u32, u32),
}

/// A waiter, in the form in which a return can go through many of them fast.
#[derive(Clone, Copy)]
struct Waiter {
    item: ItemId,
    /// The moves that it needs beyond those of its node's cheapest waiter.
    extra: u32,
    /// Stands for the frame and the node with which it goes on.
    goal: u32,
}

/// On an ambiguous word, nearly all time goes into returns that lead to an item which is known already. This sorts
/// those out without hashing.
#[derive(Default)]
struct Crowds {
    waiters: Vec<Waiter>,
    goals: FxHashMap<(Frame, NodeId), u32>,
    /// For each goal, the visit in which it was last offered, and with how few moves.
    offered: Vec<(u32, u32)>,
    /// A number for each control at each position, from 1.
    visits: FxHashMap<(usize, Control), u32>,
}

/// Fewer waiters than this are not worth a crowd.
const CROWD: usize = 8;
/// What an item and a hash lookup cost, in the budget's steps.
const ITEM_WORK: usize = 40;
const LOOKUP_WORK: usize = 12;

pub(crate) struct Chart<'a> {
    machine: &'a Machine,
    frames: Frames,
    items: Vec<Item>,
    nodes: Vec<Node>,
    origins: usize,
    /// The furthest position that a run reaches, and its items.
    furthest: (usize, Range<usize>),
    length: usize,
}

/// The state of the search within one position.
#[derive(Default)]
struct Frontier {
    known: FxHashMap<(Control, Frame, NodeId), ItemId>,
    calls: FxHashMap<(Control, StackId), NodeId>,
    queue: BinaryHeap<Reverse<(u32, ItemId)>>,
    /// Items for this position and the following ones.
    ahead: VecDeque<Vec<Item>>,
    /// How many those are.
    postponed: usize,
    first_node: usize,
    crowds: Crowds,
    /// Whether some position has had so many items that the word must be ambiguous.
    is_dense: bool,
}

impl Frontier {
    fn postpone(&mut self, letters: usize, item: Item) {
        if self.ahead.len() <= letters {
            self.ahead.resize(letters + 1, Vec::new());
        }
        self.ahead[letters].push(item);
        self.postponed += 1;
    }
}

impl<'a> Chart<'a> {
    pub(crate) fn new(machine: &'a Machine, tape: &[Letter], origins: &[Origin], budget: &Budget) -> Outcome<Self> {
        let root = Node { cheapest: NONE, waiters: NONE, returns: NONE, crowd: (0, 0) };
        let first = origins.iter().map(|origin| origin.position).min().unwrap_or(0);
        let mut chart = Self {
            machine,
            frames: machine.frames.clone(),
            items: Vec::new(),
            nodes: vec![root; origins.len()],
            origins: origins.len(),
            furthest: (first, 0..0),
            length: tape.len(),
        };
        let mut frontier = Frontier::default();
        for (below, origin) in (0..).zip(origins) {
            budget.spend(origin.stack.len())?;
            let frame = chart.frames.prepend(&origin.stack, Frames::single(machine.floor));
            let item = Item { control: origin.state.into(), frame, below, moves: 0, cause: Cause::Origin, next: NONE };
            frontier.postpone(origin.position - first, item);
        }
        let mut position = first;
        while let Some(arrived) = frontier.ahead.front_mut().map(std::mem::take) {
            let start = chart.items.len();
            frontier.postponed -= arrived.len();
            frontier.known.clear();
            frontier.calls.clear();
            frontier.first_node = chart.nodes.len();
            arrived.into_iter().for_each(|item| chart.offer(&mut frontier, item));
            while let Some(Reverse((moves, id))) = frontier.queue.pop() {
                if moves == chart.items[id as usize].moves {
                    // A large table no longer fits the processor's cache.
                    let slowness = 1 + (frontier.known.len() >> 14).min(6);
                    budget.spend(slowness * chart.expand(&mut frontier, id, &tape[position..]))?;
                    frontier.is_dense |= chart.items.len() - start > 32 + 2 * machine.pda.moves.len();
                    // An item of this position is in a hash table and a heap too, which take twice its own room.
                    budget.allow(Limit::Chart, chart.items.len() + 2 * frontier.known.len() + frontier.postponed)?;
                }
            }
            if chart.items.len() > start {
                chart.furthest = (position, start..chart.items.len());
            }
            (frontier.first_node..chart.nodes.len()).for_each(|node| chart.gather(&mut frontier.crowds, node));
            frontier.ahead.pop_front();
            position += 1;
        }
        Ok(chart)
    }

    fn waiters(&self, node: usize) -> impl Iterator<Item = (ItemId, &Item)> {
        let entry = |id: ItemId| Some((id, self.items.get(id as usize)?));
        std::iter::successors(entry(self.nodes[node].waiters), move |(_, item)| entry(item.next))
    }

    fn gather(&mut self, crowds: &mut Crowds, node: usize) {
        if self.waiters(node).nth(CROWD).is_none() {
            return;
        }
        let (first, cheapest) = (crowds.waiters.len(), self.items[self.nodes[node].cheapest as usize].moves);
        for (item, waiting) in self.waiters(node) {
            let (frame, fresh) =
                (self.frames.split(waiting.frame).map_or(Frame::EMPTY, |(_, rest)| rest), crowds.goals.len() as u32);
            let goal = *crowds.goals.entry((frame, waiting.below)).or_insert(fresh);
            crowds.waiters.push(Waiter { item, extra: waiting.moves - cheapest, goal });
        }
        crowds.offered.resize(crowds.goals.len(), (0, 0));
        self.nodes[node].crowd = (first as u32, crowds.waiters.len() as u32);
    }

    /// Returns the work done.
    fn resume_crowd(&mut self, frontier: &mut Frontier, id: ItemId, unread: usize) -> usize {
        let (item, mut crowds) = (self.items[id as usize], std::mem::take(&mut frontier.crowds));
        let ((first, end), fresh) = (self.nodes[item.below as usize].crowd, crowds.visits.len() as u32 + 1);
        let (visit, mut work) = (*crowds.visits.entry((unread, item.control)).or_insert(fresh), (end - first) as usize);
        for waiter in &crowds.waiters[first as usize..end as usize] {
            let (moves, offered) = (item.moves.saturating_add(waiter.extra), &mut crowds.offered[waiter.goal as usize]);
            if offered.0 != visit || offered.1 > moves {
                *offered = (visit, moves);
                self.resume(frontier, id, waiter.item);
                work += LOOKUP_WORK;
            }
        }
        frontier.crowds = crowds;
        work
    }

    fn offer(&mut self, frontier: &mut Frontier, item: Item) {
        let id = match frontier.known.entry((item.control, item.frame, item.below)) {
            Entry::Vacant(slot) => {
                self.items.push(item);
                *slot.insert(self.items.len() as ItemId - 1)
            }
            Entry::Occupied(slot) if item.moves < self.items[*slot.get() as usize].moves => {
                self.items[*slot.get() as usize] = item;
                *slot.get()
            }
            Entry::Occupied(_) => return,
        };
        frontier.queue.push(Reverse((item.moves, id)));
    }

    /// Returns the work done.
    fn expand(&mut self, frontier: &mut Frontier, id: ItemId, unread: &[Letter]) -> usize {
        let item = self.items[id as usize];
        let mut work = ITEM_WORK;
        match self.frames.split(item.frame) {
            None if self.nodes[item.below as usize].crowd.1 > 0 => {
                work += self.resume_crowd(frontier, id, unread.len())
            }
            None => {
                let node = &mut self.nodes[item.below as usize];
                if item.below as usize >= frontier.first_node {
                    self.items[id as usize].next = std::mem::replace(&mut node.returns, id);
                }
                let mut waiter = node.waiters;
                while waiter != NONE {
                    self.resume(frontier, id, waiter);
                    (waiter, work) = (self.items[waiter as usize].next, work + LOOKUP_WORK);
                }
            }
            Some((top, Frame::EMPTY)) if self.goes_on_in_place(frontier, item, top) => {
                work += self.apply_moves(frontier, id, top, unread)
            }
            Some((top, _)) => {
                let fresh = self.nodes.len() as NodeId;
                let below = *frontier.calls.entry((item.control, top)).or_insert(fresh);
                if below == fresh {
                    self.nodes.push(Node { cheapest: id, waiters: NONE, returns: NONE, crowd: (0, 0) });
                    self.offer(frontier, Item { frame: Frames::single(top), below, cause: Cause::Call, ..item });
                }
                let node = &mut self.nodes[below as usize];
                self.items[id as usize].next = std::mem::replace(&mut node.waiters, id);
                let mut returned = node.returns;
                while returned != NONE {
                    self.resume(frontier, returned, id);
                    (returned, work) = (self.items[returned as usize].next, work + LOOKUP_WORK);
                }
            }
        }
        work
    }

    /// Whether the last symbol of a frame reuses the node below. Where many items are alike, each would push the
    /// same frames onto its own node, and one call for all of them is cheaper.
    fn goes_on_in_place(&self, frontier: &Frontier, item: Item, top: StackId) -> bool {
        !frontier.is_dense
            || !self.machine.on_top.get(&(item.control, top)).is_some_and(|options| options.can_grow)
            || frontier.calls.get(&(item.control, top)) == Some(&item.below)
    }

    fn resume(&mut self, frontier: &mut Frontier, returned: ItemId, waiter: ItemId) {
        let (done, waiting) = (self.items[returned as usize], self.items[waiter as usize]);
        let cheapest = self.items[self.nodes[done.below as usize].cheapest as usize];
        let frame = self.frames.split(waiting.frame).map_or(Frame::EMPTY, |(_, rest)| rest);
        let moves = done.moves.saturating_add(waiting.moves - cheapest.moves);
        let cause = Cause::Return(returned, waiter);
        self.offer(frontier, Item { control: done.control, frame, below: waiting.below, moves, cause, next: NONE });
    }

    fn apply_moves(&mut self, frontier: &mut Frontier, id: ItemId, top: StackId, unread: &[Letter]) -> usize {
        let (machine, item) = (self.machine, self.items[id as usize]);
        let options = machine.on_top.get(&(item.control, top));
        if let Some(control) = options.and_then(|options| options.deeper) {
            self.offer(frontier, Item { control, frame: Frame::EMPTY, cause: Cause::Pop(id), ..item });
        }
        let popping = options.map_or(&[][..], |options| &options.moves);
        let keeping = machine.state(item.control).map_or(&[][..], |state| &machine.on_any[state.index()]);
        for &choice in popping.iter().chain(keeping) {
            let step = machine.pda.get(choice);
            if !step.can_read(unread) {
                continue;
            }
            let frame = if step.pop.is_empty() {
                self.frames.prepend(&step.push, item.frame)
            } else {
                machine.pushes[choice.index()]
            };
            let (moves, cause) = (item.moves.saturating_add(1), Cause::Move(id, choice));
            let next = Item { control: step.to.into(), frame, moves, cause, ..item };
            if step.read.is_empty() { self.offer(frontier, next) } else { frontier.postpone(step.read.len(), next) }
        }
        (popping.len() + keeping.len()) * LOOKUP_WORK / 2
    }

    /// The items at the furthest position that are whole configurations, with their state and top symbol.
    fn last_configurations(&self) -> impl Iterator<Item = (usize, StateId, StackId)> {
        self.furthest.1.clone().filter_map(|id| match self.frames.split(self.items[id].frame) {
            Some((top, Frame::EMPTY)) => Some((id, self.machine.state(self.items[id].control)?, top)),
            _ => None,
        })
    }

    fn accepting(&self, mode: Acceptance) -> impl Iterator<Item = usize> {
        self.last_configurations().filter_map(move |(id, state, top)| {
            let accepts = mode.holds(self.machine.pda.finals.contains(&state), top == self.machine.floor);
            (accepts && self.furthest.0 == self.length).then_some(id)
        })
    }

    pub(crate) fn accepts(&self, mode: Acceptance) -> bool {
        self.accepting(mode).next().is_some()
    }

    /// For each origin, whether some run from it accepts.
    pub(crate) fn accepting_origins(&self) -> Vec<bool> {
        let mut reached = vec![false; self.nodes.len()];
        let mut pending: Vec<NodeId> = self.accepting(self.machine.pda.accept).map(|id| self.items[id].below).collect();
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut reached[node as usize], true) {
                pending.extend(self.waiters(node as usize).map(|(_, item)| item.below));
            }
        }
        reached.truncate(self.origins);
        reached
    }

    /// The moves of a shortest accepting run, or else of a shortest one among those that read furthest.
    pub(crate) fn best_run(&self, budget: &Budget) -> Outcome<Vec<MoveId>> {
        let cost = |&id: &usize| self.items[id].moves;
        let accepting = self.accepting(self.machine.pda.accept).min_by_key(cost);
        let Some(last) = accepting.or_else(|| self.last_configurations().map(|(id, ..)| id).min_by_key(cost)) else {
            return Ok(Vec::new());
        };
        budget.allow(Limit::Steps, cost(&last) as usize)?;
        let (mut moves, mut callers, mut item) = (Vec::new(), Vec::new(), &self.items[last]);
        loop {
            budget.spend(1)?;
            let before = match item.cause {
                Cause::Origin => break,
                Cause::Move(before, choice) => {
                    moves.push(choice);
                    before
                }
                Cause::Pop(before) => before,
                Cause::Return(returned, waiter) => {
                    callers.push(waiter);
                    returned
                }
                Cause::Call => callers.pop().unwrap_or(self.nodes[item.below as usize].cheapest),
            };
            item = &self.items[before as usize];
        }
        moves.reverse();
        Ok(moves)
    }
}
