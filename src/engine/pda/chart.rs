//! Decides a PDA on a word exactly, in polynomial time, and finds a shortest run.
//!
//! This is the tabulation of a PDA, after Lang, on a graph-structured stack (GSS) with summaries, as in a GLL parser.
//! Within a position it is Dijkstra's algorithm.
//!
//! # Idea
//!
//! What a PDA does until it has removed its top symbol does not depend on the stack below, so it is explored once, like
//! a memoised call. An *item* is a control with a few known symbols, its *frame*, above a GSS node, which stands for
//! every stack that may lie below. An item with several symbols *calls* the node for its control, top symbol and
//! position, and becomes a *waiter* of that node. An item whose frame is used up is a *summary* of its node: each
//! waiter *returns* with the summary's control and the rest of its own frame. Moves apply to items with one symbol.
//! These need no new node, like a tail call, so right recursion stays linear.
//!
//! The search starts from one or more configurations, each above a root of its own. Below each stack lies an extra
//! symbol, the *floor*, which is on top exactly if the stack is empty. Two shortcuts serve ambiguous words, and change no
//! result. Once a position has had many items, the chart is *dense*, and items with one symbol may call too (see
//! [`Chart::makes_moves_itself`]). And a [`ReturnFilter`] skips most of the returns that lead to a known item.
//!
//! # Invariant
//!
//! The stacks of a node are, for each waiter, the rest of its frame on top of a stack of its own node; a root has the
//! empty stack. Once a position is over, its items with one symbol stand for exactly the configurations that runs reach
//! there, apart from items in the middle of a long pop. A node gets waiters only in its own position. Items are
//! expanded once, in the order of their moves, so the count of an expanded item is the least possible.
//!
//! # Cost
//!
//! A position has at most one node for each control and top symbol, so there are finitely many items even if ε-moves
//! push for ever. For a fixed PDA and n letters there are O(n²) items, and O(n³) returns, each of which may cost a hash
//! lookup and a step of the heap. [`Limit::Chart`] bounds the items and so the memory, [`Limit::Work`] the time, and
//! [`Limit::Steps`] the length of the run.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, VecDeque, hash_map::Entry},
};

use rustc_hash::FxHashMap;

use super::{
    gss::{Cause, Gss, GssNodeId, PdaItem, PdaItemId},
    machine::{Control, Frame, Frames, Machine},
    return_filter::{ReturnFilter, SummaryExit},
};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    symbols::{Id, Letter, MoveId, StackId, StateId, numbered},
};

/// What it costs to expand an item, in the budget's steps.
const ITEM_WORK: usize = 40;
/// What a hash lookup costs, in the budget's steps.
const LOOKUP_WORK: usize = 12;

/// A configuration to search from. The top of the stack comes first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct ChartStart {
    pub(super) state: StateId,
    pub(super) position: usize,
    pub(super) stack: Vec<StackId>,
}

pub(super) struct Chart<'a> {
    machine: &'a Machine,
    frames: Frames,
    gss: Gss,
    start_count: usize,
    /// The furthest position that a run reaches.
    pub(super) furthest_position: usize,
    /// This item and all later ones are at the furthest position.
    first_furthest_item: PdaItemId,
}

/// An entry of Dijkstra's queue. Of two items with as many moves, the older one is expanded first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct QueuedItem {
    moves: u32,
    id: PdaItemId,
}

/// What the search needs only while it runs.
#[derive(Default)]
struct Frontier {
    /// The items of the current position.
    known: FxHashMap<(Control, Frame, GssNodeId), PdaItemId>,
    /// The nodes of the current position.
    calls: FxHashMap<(Control, StackId), GssNodeId>,
    /// This node and all later ones belong to the current position.
    first_node: GssNodeId,
    queue: BinaryHeap<Reverse<QueuedItem>>,
    /// The items that have yet to enter the chart, by their distance from the current position.
    postponed: VecDeque<Vec<PdaItem>>,
    /// The number of items in `postponed`.
    postponed_count: usize,
    filter: ReturnFilter,
    /// Whether some position has had so many items that the word is taken to be ambiguous.
    is_dense: bool,
}

impl Frontier {
    fn postpone(&mut self, letters: usize, item: PdaItem) {
        if self.postponed.len() <= letters {
            self.postponed.resize(letters + 1, Vec::new());
        }
        self.postponed[letters].push(item);
        self.postponed_count += 1;
    }

    /// The factor by which work counts more once `known` no longer fits the processor's cache. It rises by one for
    /// each 2¹⁴ items, up to 7.
    fn slowness(&self) -> usize {
        1 + (self.known.len() >> 14).min(6)
    }

    /// The memory in use, counted in items. An item of the current position is in a hash table and a heap too, which
    /// take twice its own room.
    fn items_held(&self) -> usize {
        2 * self.known.len() + self.postponed_count
    }
}

/// The search. Each method that returns a `usize` returns the work that it has done, in the budget's steps.
impl<'a> Chart<'a> {
    /// Gives up, with `None`, if the chart is dense and has taken more than `patience` steps.
    pub(super) fn new(
        machine: &'a Machine,
        tape: &[Letter],
        starts: &[ChartStart],
        patience: u64,
        budget: &Budget,
    ) -> Outcome<Option<Self>> {
        let spent_before = budget.spent();
        let first_position = starts.iter().map(|start| start.position).min().unwrap_or(0);
        let mut chart = Self {
            machine,
            frames: machine.frames.clone(),
            gss: Gss::with_roots(starts.len()),
            start_count: starts.len(),
            furthest_position: first_position,
            first_furthest_item: PdaItemId::new(0),
        };
        let mut frontier = Frontier::default();
        for (root, start) in numbered::<GssNodeId, _>(starts) {
            budget.spend(start.stack.len())?;
            let item = PdaItem {
                control: start.state.into(),
                frame: chart.frames.prepend(&start.stack, Frames::single(machine.floor)),
                below: root,
                moves: 0,
                cause: Cause::Start,
                next: PdaItemId::NONE,
            };
            frontier.postpone(start.position - first_position, item);
        }
        let mut position = first_position;
        while let Some(arrived) = frontier.postponed.front_mut().map(std::mem::take) {
            let first_item = PdaItemId::new(chart.gss.item_count());
            chart.begin_position(&mut frontier, arrived);
            chart.expand_all(&mut frontier, first_item, &tape[position..], budget)?;
            if chart.gss.item_count() > first_item.index() {
                chart.furthest_position = position;
                chart.first_furthest_item = first_item;
            }
            chart.end_position(&mut frontier);
            position += 1;
            if frontier.is_dense && budget.spent() - spent_before > patience {
                return Ok(None);
            }
        }
        Ok(Some(chart))
    }

    fn begin_position(&mut self, frontier: &mut Frontier, arrived: Vec<PdaItem>) {
        frontier.postponed_count -= arrived.len();
        frontier.known.clear();
        frontier.calls.clear();
        frontier.first_node = GssNodeId::new(self.gss.node_count());
        for item in arrived {
            self.offer(frontier, item);
        }
    }

    /// Runs Dijkstra's algorithm on the current position, whose items start at `first_item`.
    fn expand_all(
        &mut self,
        frontier: &mut Frontier,
        first_item: PdaItemId,
        unread: &[Letter],
        budget: &Budget,
    ) -> Outcome<()> {
        // A position of an unambiguous word has about one item for each move. This bound affects only the speed.
        let most_if_sparse = 32 + 2 * self.machine.pda.moves.len();
        while let Some(Reverse(QueuedItem { moves, id })) = frontier.queue.pop() {
            if moves != self.gss.item(id).moves {
                // A shorter run to the item has been found since this entry was queued.
                continue;
            }
            let slowness = frontier.slowness();
            let work = self.expand(frontier, id, unread);
            budget.spend(slowness * work)?;
            frontier.is_dense |= self.gss.item_count() - first_item.index() > most_if_sparse;
            budget.allow(Limit::Chart, self.gss.item_count() + frontier.items_held())?;
        }
        Ok(())
    }

    fn end_position(&mut self, frontier: &mut Frontier) {
        for node in frontier.first_node.index()..self.gss.node_count() {
            frontier.filter.add_node(&mut self.gss, &self.frames, GssNodeId::new(node));
        }
        frontier.postponed.pop_front();
    }

    /// Queues an item of the current position, unless it is known with at most as many moves.
    fn offer(&mut self, frontier: &mut Frontier, item: PdaItem) {
        let id = match frontier.known.entry((item.control, item.frame, item.below)) {
            Entry::Vacant(slot) => *slot.insert(self.gss.add_item(item)),
            Entry::Occupied(slot) => {
                let id = *slot.get();
                if item.moves >= self.gss.item(id).moves {
                    return;
                }
                *self.gss.item_mut(id) = item;
                id
            }
        };
        frontier.queue.push(Reverse(QueuedItem { moves: item.moves, id }));
    }

    fn expand(&mut self, frontier: &mut Frontier, id: PdaItemId, unread: &[Letter]) -> usize {
        let item = *self.gss.item(id);
        let work = match self.frames.split(item.frame) {
            None if self.gss.node(item.below).filtered_edges.is_empty() => self.return_to_all(frontier, id),
            None => self.return_through_filter(frontier, id, unread.len()),
            Some((top, Frame::EMPTY)) if self.makes_moves_itself(frontier, item, top) => {
                self.apply_moves(frontier, id, top, unread)
            }
            Some((top, _)) => self.call(frontier, id, top),
        };
        ITEM_WORK + work
    }

    /// Whether an item with the one symbol `top` makes its moves, rather than call a node for that. On an ambiguous word many items
    /// differ only in their node, and each would push the same frames. One call for all of them is cheaper then, and
    /// only the item above the called node makes the moves.
    fn makes_moves_itself(&self, frontier: &Frontier, item: PdaItem, top: StackId) -> bool {
        if !frontier.is_dense {
            return true;
        }
        let key = (item.control, top);
        let pushes_frames = self.machine.on_top.get(&key).is_some_and(|on_top| on_top.can_grow);
        !pushes_frames || frontier.calls.get(&key) == Some(&item.below)
    }

    /// Makes an item wait for the removal of its top symbol, and resumes it with the summaries that are known already.
    fn call(&mut self, frontier: &mut Frontier, waiter: PdaItemId, top: StackId) -> usize {
        let item = *self.gss.item(waiter);
        let fresh = GssNodeId::new(self.gss.node_count());
        let node = *frontier.calls.entry((item.control, top)).or_insert(fresh);
        if node == fresh {
            // Items are expanded in the order of their moves, so the first waiter is the cheapest.
            self.gss.add_node(waiter);
            self.offer(frontier, PdaItem { frame: Frames::single(top), below: node, cause: Cause::Call, ..item });
        }
        self.gss.add_waiter(node, waiter);
        let mut work = 0;
        let mut summary = self.gss.node(node).summaries;
        while summary != PdaItemId::NONE {
            self.resume(frontier, summary, waiter);
            summary = self.gss.item(summary).next;
            work += LOOKUP_WORK;
        }
        work
    }

    /// Resumes each waiter of a summary's node.
    fn return_to_all(&mut self, frontier: &mut Frontier, summary: PdaItemId) -> usize {
        let node = self.gss.item(summary).below;
        let may_get_more_waiters = node >= frontier.first_node;
        if may_get_more_waiters {
            self.gss.add_summary(node, summary);
        }
        let mut work = 0;
        let mut waiter = self.gss.node(node).waiters;
        while waiter != PdaItemId::NONE {
            self.resume(frontier, summary, waiter);
            waiter = self.gss.item(waiter).next;
            work += LOOKUP_WORK;
        }
        work
    }

    /// Resumes the waiters of a summary's node that the [`ReturnFilter`] lets through.
    fn return_through_filter(&mut self, frontier: &mut Frontier, summary: PdaItemId, unread_count: usize) -> usize {
        let item = *self.gss.item(summary);
        let edges = self.gss.node(item.below).filtered_edges;
        let exit = SummaryExit { unread: unread_count, control: item.control };
        let mut work = edges.len();
        // The filter is taken out for a moment, because `resume` borrows the whole frontier.
        let mut filter = std::mem::take(&mut frontier.filter);
        filter.select_waiters(edges, exit, item.moves, |waiter| {
            self.resume(frontier, summary, waiter);
            work += LOOKUP_WORK;
        });
        frontier.filter = filter;
        work
    }

    /// Offers the item with which a waiter goes on after a summary of the node that it has called.
    fn resume(&mut self, frontier: &mut Frontier, summary: PdaItemId, waiter: PdaItemId) {
        let done = self.gss.item(summary);
        let waiting = self.gss.item(waiter);
        let resumed = PdaItem {
            control: done.control,
            frame: self.frames.rest(waiting.frame),
            below: waiting.below,
            // The summary's count is that of a run through the cheapest waiter.
            moves: done.moves.saturating_add(self.gss.extra_moves(done.below, waiting)),
            cause: Cause::Return { summary, waiter },
            next: PdaItemId::NONE,
        };
        self.offer(frontier, resumed);
    }

    /// Makes each possible move of an item whose frame is the one symbol `top`.
    fn apply_moves(&mut self, frontier: &mut Frontier, id: PdaItemId, top: StackId, unread: &[Letter]) -> usize {
        let machine = self.machine;
        let item = *self.gss.item(id);
        let options = machine.options(item.control, top);
        if let Some(control) = options.deeper {
            self.offer(frontier, PdaItem { control, frame: Frame::EMPTY, cause: Cause::Pop(id), ..item });
        }
        for move_id in options.moves() {
            let pda_move = machine.pda.get(move_id);
            if !pda_move.can_read(unread) {
                continue;
            }
            let frame = machine.frame_after(move_id, top, &mut self.frames);
            let moves = item.moves.saturating_add(1);
            let next = PdaItem { control: pda_move.to.into(), frame, moves, cause: Cause::Move(id, move_id), ..item };
            if pda_move.read.is_empty() {
                self.offer(frontier, next);
            } else {
                frontier.postpone(pda_move.read.len(), next);
            }
        }
        // Only a move that reads nothing is looked up at once, so a move counts as half a lookup.
        options.move_count() * LOOKUP_WORK / 2
    }
}

/// The answers that a finished chart gives.
impl Chart<'_> {
    /// The items at the furthest position that are whole configurations, with their state and top symbol.
    pub(super) fn last_configurations(&self) -> impl Iterator<Item = (PdaItemId, StateId, StackId)> {
        let furthest = (self.first_furthest_item.index()..self.gss.item_count()).map(PdaItemId::new);
        furthest.filter_map(|id| {
            let item = self.gss.item(id);
            let (top, Frame::EMPTY) = self.frames.split(item.frame)? else { return None };
            Some((id, self.machine.state(item.control)?, top))
        })
    }

    /// The length of the shortest run to an item.
    pub(super) fn moves_to(&self, item: PdaItemId) -> usize {
        self.gss.item(item).moves as usize
    }

    /// For each start, whether some run from it leads to one of the items. That is so if its root lies below one.
    pub(super) fn starts_leading_to(&self, items: impl Iterator<Item = PdaItemId>) -> Vec<bool> {
        let mut reached = vec![false; self.gss.node_count()];
        let mut pending: Vec<GssNodeId> = items.map(|id| self.gss.item(id).below).collect();
        while let Some(node) = pending.pop() {
            if !reached[node.index()] {
                reached[node.index()] = true;
                pending.extend(self.gss.waiters(node).map(|(_, waiter)| waiter.below));
            }
        }
        reached.truncate(self.start_count);
        reached
    }

    /// The moves of the shortest run to an item, found by following the causes back to a start.
    pub(super) fn run_to(&self, last: PdaItemId, budget: &Budget) -> Outcome<Vec<MoveId>> {
        let mut moves = Vec::new();
        // The waiters of the calls that the walk has entered through their returns, the innermost last.
        let mut callers = Vec::new();
        let mut item = self.gss.item(last);
        loop {
            budget.spend(1)?;
            let before = match item.cause {
                Cause::Start => break,
                Cause::Move(before, move_id) => {
                    moves.push(move_id);
                    before
                }
                Cause::Pop(before) => before,
                Cause::Return { summary, waiter } => {
                    callers.push(waiter);
                    summary
                }
                // A call that is still open at the end of the run may come from any waiter.
                Cause::Call => callers.pop().unwrap_or(self.gss.node(item.below).cheapest),
            };
            item = self.gss.item(before);
        }
        moves.reverse();
        Ok(moves)
    }
}
