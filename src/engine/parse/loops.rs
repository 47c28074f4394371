//! Notices when a parser would go round for ever without reading.
//!
//! While the lookahead stays the same, a parser that always takes its first action depends only on its stack. If the
//! same top comes back and nothing below it has been touched since, the same actions follow again, and so on for ever.

use rustc_hash::FxHashSet;

use super::lr::LrState;
use crate::engine::grammar::Symbol;

/// The top of the stack. For a top-down parser the symbol counts, and for an LR parser the two topmost states.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct StackTop {
    pub(super) symbol: Symbol,
    pub(super) state: LrState,
    pub(super) state_below: LrState,
}

struct SeenTop {
    top: StackTop,
    height: usize,
}

/// The tops seen since the last letter was read, for as long as what lay below them is still on the stack.
#[derive(Default)]
pub(super) struct LoopDetector {
    /// In the order in which they were seen, which is also that of their heights.
    by_height: Vec<SeenTop>,
    seen: FxHashSet<StackTop>,
}

impl LoopDetector {
    /// Notes the top of the stack, and returns whether it has been seen before, which means a loop.
    pub(super) fn closes_loop(&mut self, top: StackTop, height: usize) -> bool {
        self.by_height.push(SeenTop { top, height });
        !self.seen.insert(top)
    }

    pub(super) fn forget_above(&mut self, height: usize) {
        while let Some(forgotten) = self.by_height.pop_if(|seen| seen.height > height) {
            self.seen.remove(&forgotten.top);
        }
    }

    pub(super) fn forget_all(&mut self) {
        // Clearing the set would take time for its whole capacity at each letter.
        self.forget_above(0);
    }
}
