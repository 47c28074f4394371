//! The items of a PDA's chart, and the graph-structured stack (GSS) below them. [`super::chart`] explains both.

use super::machine::{Control, Frame};
use crate::engine::symbols::{Id, MoveId, ids};

ids! {
    /// Items are numbered as they are found, so those of one position are consecutive.
    PdaItemId,
    /// The roots come first, one for each start and in the same order.
    GssNodeId,
    /// An edge that the [`ReturnFilter`](super::return_filter::ReturnFilter) has copied into its array.
    GssEdgeId,
}

impl PdaItemId {
    /// Ends a linked list of items.
    pub(super) const NONE: Self = Self(u32::MAX);
}

/// The last step on the shortest run to an item.
#[derive(Clone, Copy, Debug)]
pub(super) enum Cause {
    Start,
    Move(PdaItemId, MoveId),
    /// One symbol of a long pop has been taken off.
    Pop(PdaItemId),
    /// The item is the first above a new node.
    Call,
    /// The waiter goes on after a summary of the node that it has called.
    Return {
        summary: PdaItemId,
        waiter: PdaItemId,
    },
}

/// The configurations at one position that have this control, and this frame on top of any stack of the node `below`.
#[derive(Clone, Copy, Debug)]
pub(super) struct PdaItem {
    pub(super) control: Control,
    pub(super) frame: Frame,
    pub(super) below: GssNodeId,
    /// The fewest moves from a start. The count saturates, far beyond the longest run that is ever shown.
    pub(super) moves: u32,
    pub(super) cause: Cause,
    /// The next item in a node's list of waiters, or in its list of summaries. No item is in both.
    pub(super) next: PdaItemId,
}

/// One call, shared by all items that have the same control and top symbol at one position.
#[derive(Clone, Copy, Debug)]
pub(super) struct GssNode {
    /// The waiter that needs the fewest moves. A root has no waiters.
    pub(super) cheapest: PdaItemId,
    /// The head of the list of waiters.
    pub(super) waiters: PdaItemId,
    /// The head of the list of summaries in the node's own position. They are kept for waiters that come later.
    pub(super) summaries: PdaItemId,
    /// Empty, unless the node has many waiters and its position is over.
    pub(super) filtered_edges: GssEdgeRange,
}

impl GssNode {
    fn new(cheapest: PdaItemId) -> Self {
        Self { cheapest, waiters: PdaItemId::NONE, summaries: PdaItemId::NONE, filtered_edges: GssEdgeRange::default() }
    }
}

/// Unlike a `Range`, this is `Copy`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct GssEdgeRange {
    pub(super) start: GssEdgeId,
    pub(super) end: GssEdgeId,
}

impl GssEdgeRange {
    pub(super) fn len(self) -> usize {
        self.end.index() - self.start.index()
    }

    pub(super) fn is_empty(self) -> bool {
        self.start == self.end
    }
}

/// The nodes and the items. The edges are the waiters: each leads from the node that it has called to its own `below`.
pub(super) struct Gss {
    items: Vec<PdaItem>,
    nodes: Vec<GssNode>,
}

impl Gss {
    pub(super) fn with_roots(count: usize) -> Self {
        Self { items: Vec::new(), nodes: vec![GssNode::new(PdaItemId::NONE); count] }
    }

    pub(super) fn item_count(&self) -> usize {
        self.items.len()
    }

    pub(super) fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn item(&self, id: PdaItemId) -> &PdaItem {
        &self.items[id.index()]
    }

    pub(super) fn item_mut(&mut self, id: PdaItemId) -> &mut PdaItem {
        &mut self.items[id.index()]
    }

    pub(super) fn node(&self, id: GssNodeId) -> &GssNode {
        &self.nodes[id.index()]
    }

    pub(super) fn node_mut(&mut self, id: GssNodeId) -> &mut GssNode {
        &mut self.nodes[id.index()]
    }

    pub(super) fn add_item(&mut self, item: PdaItem) -> PdaItemId {
        self.items.push(item);
        PdaItemId::new(self.items.len() - 1)
    }

    pub(super) fn add_node(&mut self, cheapest: PdaItemId) {
        self.nodes.push(GssNode::new(cheapest));
    }

    pub(super) fn add_waiter(&mut self, node: GssNodeId, waiter: PdaItemId) {
        let head = &mut self.nodes[node.index()].waiters;
        self.items[waiter.index()].next = *head;
        *head = waiter;
    }

    pub(super) fn add_summary(&mut self, node: GssNodeId, summary: PdaItemId) {
        let head = &mut self.nodes[node.index()].summaries;
        self.items[summary.index()].next = *head;
        *head = summary;
    }

    /// The waiters of a node, the latest first.
    pub(super) fn waiters(&self, node: GssNodeId) -> impl Iterator<Item = (PdaItemId, &PdaItem)> {
        // `PdaItemId::NONE` is out of range, which ends the list.
        let entry = |id: PdaItemId| Some((id, self.items.get(id.index())?));
        std::iter::successors(entry(self.node(node).waiters), move |(_, item)| entry(item.next))
    }

    /// The moves that a waiter of `node` needs beyond those of the cheapest one.
    pub(super) fn extra_moves(&self, node: GssNodeId, waiter: &PdaItem) -> u32 {
        waiter.moves - self.item(self.node(node).cheapest).moves
    }
}
