//! A PDA prepared for search: moves indexed by state and top symbol, and pushed words interned.
//!
//! A search sees only one stack symbol at a time, but a move may pop several. So the pops of each state form a trie,
//! and a [`Control`] is a node of that trie: a state is a root, and each edge takes one symbol off the stack.
//!
//! Words of stack symbols are hash-consed lists. So a [`Frame`] is one number, equal words are equal frames, and taking
//! off the top symbol is one lookup.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Pda;
use crate::engine::symbols::{Id, MoveId, StackId, StateId, ids};

ids! {
    /// A state, or a state together with the part of a long pop that has been taken off already. The states come first,
    /// with their own numbers.
    Control,
    /// An interned word of stack symbols.
    Frame,
}

impl From<StateId> for Control {
    fn from(state: StateId) -> Self {
        Self::new(state.index())
    }
}

impl Frame {
    pub(super) const EMPTY: Self = Self(0);
}

#[derive(Clone, Debug)]
pub(super) struct Frames {
    /// For each frame, its top symbol and the rest. The cell of the empty frame is never read.
    cells: Vec<(StackId, Frame)>,
    ids: FxHashMap<(StackId, Frame), Frame>,
}

impl Frames {
    /// Interns the single symbols right after the empty frame, so that [`Self::single`] needs no lookup.
    fn new(symbols: usize) -> Self {
        let mut frames = Self { cells: vec![(StackId::default(), Frame::EMPTY)], ids: FxHashMap::default() };
        for symbol in 0..symbols {
            frames.prepend(&[StackId::new(symbol)], Frame::EMPTY);
        }
        frames
    }

    pub(super) fn single(symbol: StackId) -> Frame {
        Frame::new(symbol.index() + 1)
    }

    pub(super) fn prepend(&mut self, word: &[StackId], rest: Frame) -> Frame {
        let mut frame = rest;
        for &top in word.iter().rev() {
            let cell = (top, frame);
            frame = *self.ids.entry(cell).or_insert_with(|| {
                self.cells.push(cell);
                Frame::new(self.cells.len() - 1)
            });
        }
        frame
    }

    /// The top symbol and the rest.
    pub(super) fn split(&self, frame: Frame) -> Option<(StackId, Frame)> {
        (frame != Frame::EMPTY).then(|| self.cells[frame.index()])
    }

    /// The frame without its top symbol.
    pub(super) fn rest(&self, frame: Frame) -> Frame {
        self.split(frame).map_or(Frame::EMPTY, |(_, rest)| rest)
    }
}

/// What a control can do with one top symbol.
#[derive(Debug, Default)]
pub(super) struct MovesOnTop {
    /// The moves whose pop ends with this symbol.
    pub(super) moves: Vec<MoveId>,
    /// Whether one of these moves pushes more than one symbol.
    pub(super) can_grow: bool,
    /// The control in which longer pops go on.
    pub(super) deeper: Option<Control>,
}

/// All that a control can do with one top symbol, whatever the input is.
#[derive(Clone, Copy)]
pub(super) struct TopOptions<'a> {
    popping: &'a [MoveId],
    /// The moves that pop nothing.
    keeping: &'a [MoveId],
    /// See [`MovesOnTop::deeper`].
    pub(super) deeper: Option<Control>,
}

impl TopOptions<'_> {
    pub(super) fn moves(self) -> impl Iterator<Item = MoveId> {
        self.popping.iter().chain(self.keeping).copied()
    }

    pub(super) fn move_count(self) -> usize {
        self.popping.len() + self.keeping.len()
    }
}

#[derive(Debug)]
pub(crate) struct Machine {
    pub(crate) pda: Arc<Pda>,
    /// For each state, the moves that leave it.
    pub(crate) leaving: Vec<Vec<MoveId>>,
    pub(super) on_top: FxHashMap<(Control, StackId), MovesOnTop>,
    /// For each state, the moves that pop nothing.
    pub(super) on_any: Vec<Vec<MoveId>>,
    pub(super) frames: Frames,
    /// For each move, what it pushes.
    pushes: Vec<Frame>,
    /// An extra symbol below every stack. No move pops it, so it is on top exactly if the PDA's stack is empty.
    pub(super) floor: StackId,
    /// For a PDA with a final stack, the machine that is searched in its place. Its first moves are the PDA's own.
    pub(super) emptying: Option<Box<Machine>>,
}

impl Machine {
    pub(crate) fn new(pda: Arc<Pda>) -> Self {
        let mut on_top = FxHashMap::<_, MovesOnTop>::default();
        let mut on_any = vec![Vec::new(); pda.states.len()];
        let mut control_count = pda.states.len();
        for (id, step) in pda.numbered_moves() {
            let Some((&last, above)) = step.pop.split_last() else {
                on_any[step.from.index()].push(id);
                continue;
            };
            let mut control = Control::from(step.from);
            for &top in above {
                let passed = on_top.entry((control, top)).or_default();
                control = *passed.deeper.get_or_insert_with(|| {
                    control_count += 1;
                    Control::new(control_count - 1)
                });
            }
            let ending = on_top.entry((control, last)).or_default();
            ending.moves.push(id);
            ending.can_grow |= step.push.len() > 1;
        }
        let floor = StackId::new(pda.stack_symbols.len());
        let mut frames = Frames::new(floor.index() + 1);
        let pushes = pda.moves.iter().map(|step| frames.prepend(&step.push, Frame::EMPTY)).collect();
        let emptying = pda.emptying_final_stack().map(|plain| Box::new(Self::new(Arc::new(plain))));
        Self { leaving: pda.leaving(), pda, on_top, on_any, frames, pushes, floor, emptying }
    }

    #[inline]
    pub(super) fn options(&self, control: Control, top: StackId) -> TopOptions<'_> {
        let on_top = self.on_top.get(&(control, top));
        TopOptions {
            popping: on_top.map_or(&[], |on_top| &on_top.moves),
            keeping: self.state(control).map_or(&[], |state| &self.on_any[state.index()]),
            deeper: on_top.and_then(|on_top| on_top.deeper),
        }
    }

    /// What stands in the place of `top` after a move. `frames` began as a copy of the machine's own.
    #[inline]
    pub(super) fn frame_after(&self, id: MoveId, top: StackId, frames: &mut Frames) -> Frame {
        let step = self.pda.get(id);
        if step.pop.is_empty() { frames.prepend(&step.push, Frames::single(top)) } else { self.pushes[id.index()] }
    }

    /// The state that a control is, or `None` in the middle of a long pop.
    pub(super) fn state(&self, control: Control) -> Option<StateId> {
        (control.index() < self.pda.states.len()).then(|| StateId::new(control.index()))
    }
}
