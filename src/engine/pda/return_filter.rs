//! A shortcut of the PDA's chart for GSS nodes with many waiters. It changes no result.
//!
//! On an ambiguous word, nearly all time goes into returns that lead to an item which is known already. The item that a
//! return leads to has two halves: the [`SummaryExit`] of the summary, and the [`Continuation`] of the waiter. Both are
//! numbered here, and each continuation remembers the exit that it has last met. So most of those returns are skipped
//! after one look into an array, without hashing.

use rustc_hash::FxHashMap;

use super::{
    gss::{Gss, GssEdgeId, GssEdgeRange, GssNodeId, PdaItemId},
    machine::{Control, Frame, Frames},
};
use crate::engine::symbols::{Id, ids};

/// A node with at most this many waiters is not worth filtering.
const FEW_WAITERS: usize = 8;

ids! { ContinuationId, SummaryExitId }

impl SummaryExitId {
    const NONE: Self = Self(u32::MAX);
}

/// The stack with which a waiter goes on after a return.
#[derive(PartialEq, Eq, Hash)]
struct Continuation {
    frame: Frame,
    below: GssNodeId,
}

/// The position and the control in which a call ends.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct SummaryExit {
    /// The position, as the number of letters that are left.
    pub(super) unread: usize,
    pub(super) control: Control,
}

/// A waiter, with all that the filter needs to know about it.
#[derive(Clone, Copy)]
struct GssEdge {
    waiter: PdaItemId,
    /// See [`Gss::extra_moves`].
    extra_moves: u32,
    continuation: ContinuationId,
}

/// The last return to a continuation that the filter has let through.
#[derive(Clone, Copy)]
struct LastReturn {
    exit: SummaryExitId,
    moves: u32,
}

impl LastReturn {
    const NEVER: Self = Self { exit: SummaryExitId::NONE, moves: 0 };
}

#[derive(Default)]
pub(super) struct ReturnFilter {
    /// The edges of each node are side by side.
    edges: Vec<GssEdge>,
    continuations: FxHashMap<Continuation, ContinuationId>,
    /// One for each continuation.
    last_returns: Vec<LastReturn>,
    exits: FxHashMap<SummaryExit, SummaryExitId>,
}

impl ReturnFilter {
    /// Copies the edges of a node, if it has many. The node's position must be over, so that it gets no more waiters.
    pub(super) fn add_node(&mut self, gss: &mut Gss, frames: &Frames, node: GssNodeId) {
        if gss.waiters(node).nth(FEW_WAITERS).is_none() {
            return;
        }
        let start = GssEdgeId::new(self.edges.len());
        for (waiter, item) in gss.waiters(node) {
            let stack = Continuation { frame: frames.rest(item.frame), below: item.below };
            let fresh = ContinuationId::new(self.continuations.len());
            let continuation = *self.continuations.entry(stack).or_insert(fresh);
            self.edges.push(GssEdge { waiter, extra_moves: gss.extra_moves(node, item), continuation });
        }
        self.last_returns.resize(self.continuations.len(), LastReturn::NEVER);
        gss.node_mut(node).filtered_edges = GssEdgeRange { start, end: GssEdgeId::new(self.edges.len()) };
    }

    /// Calls `resume` with each waiter among `edges` for which a summary may give a new item, or a shorter run to one.
    pub(super) fn select_waiters(
        &mut self,
        edges: GssEdgeRange,
        exit: SummaryExit,
        summary_moves: u32,
        mut resume: impl FnMut(PdaItemId),
    ) {
        let fresh = SummaryExitId::new(self.exits.len());
        let exit = *self.exits.entry(exit).or_insert(fresh);
        for edge in &self.edges[edges.start.index()..edges.end.index()] {
            let moves = summary_moves.saturating_add(edge.extra_moves);
            let last = &mut self.last_returns[edge.continuation.index()];
            if last.exit != exit || last.moves > moves {
                *last = LastReturn { exit, moves };
                resume(edge.waiter);
            }
        }
    }
}
