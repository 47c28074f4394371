//! A PDA prepared for search: moves indexed by state and top symbol, and pushed words interned.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Pda;
use crate::engine::symbols::{Id, MoveId, StackId, StateId};

/// A state, or a state together with the part of a long pop that has been taken off already.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Control(u32);

impl From<StateId> for Control {
    fn from(state: StateId) -> Self {
        Self(state.index() as u32)
    }
}

/// An interned word of stack symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Frame(u32);

impl Frame {
    pub(super) const EMPTY: Self = Self(0);
}

#[derive(Clone, Debug)]
pub(super) struct Frames {
    cells: Vec<(StackId, Frame)>,
    ids: FxHashMap<(StackId, Frame), Frame>,
}

impl Frames {
    /// The first `symbols` frames after the empty one are the single symbols.
    fn new(symbols: usize) -> Self {
        let mut frames = Self { cells: vec![(StackId::default(), Frame::EMPTY)], ids: FxHashMap::default() };
        for symbol in 0..symbols {
            frames.prepend(&[StackId::new(symbol)], Frame::EMPTY);
        }
        frames
    }

    pub(super) fn single(symbol: StackId) -> Frame {
        Frame(symbol.index() as u32 + 1)
    }

    pub(super) fn prepend(&mut self, word: &[StackId], rest: Frame) -> Frame {
        word.iter().rev().fold(rest, |rest, &top| {
            *self.ids.entry((top, rest)).or_insert_with(|| {
                self.cells.push((top, rest));
                Frame(self.cells.len() as u32 - 1)
            })
        })
    }

    /// The top symbol and the rest.
    pub(super) fn split(&self, frame: Frame) -> Option<(StackId, Frame)> {
        (frame != Frame::EMPTY).then(|| self.cells[frame.0 as usize])
    }
}

/// What a control can do with one top symbol.
#[derive(Debug, Default)]
pub(super) struct Options {
    /// The moves whose pop ends with this symbol.
    pub(super) moves: Vec<MoveId>,
    /// Whether one of them pushes more than one symbol.
    pub(super) can_grow: bool,
    /// Where longer pops go on.
    pub(super) deeper: Option<Control>,
}

#[derive(Debug)]
pub(crate) struct Machine {
    pub(crate) pda: Arc<Pda>,
    /// For each state, the moves that leave it.
    pub(crate) leaving: Vec<Vec<MoveId>>,
    pub(super) on_top: FxHashMap<(Control, StackId), Options>,
    /// For each state, the moves that pop nothing.
    pub(super) on_any: Vec<Vec<MoveId>>,
    pub(super) frames: Frames,
    /// For each move, what it pushes.
    pub(super) pushes: Vec<Frame>,
    /// Lies below every stack, and no move pops it: seeing it means that the stack is empty.
    pub(super) floor: StackId,
}

impl Machine {
    pub(crate) fn new(pda: Arc<Pda>) -> Self {
        let mut on_top = FxHashMap::<_, Options>::default();
        let mut on_any = vec![Vec::new(); pda.states.len()];
        let mut controls = pda.states.len() as u32;
        for (id, step) in pda.numbered_moves() {
            let Some((&last, above)) = step.pop.split_last() else {
                on_any[step.from.index()].push(id);
                continue;
            };
            let control = above.iter().fold(Control::from(step.from), |control, &top| {
                *on_top.entry((control, top)).or_default().deeper.get_or_insert_with(|| {
                    controls += 1;
                    Control(controls - 1)
                })
            });
            let options = on_top.entry((control, last)).or_default();
            options.moves.push(id);
            options.can_grow |= step.push.len() > 1;
        }
        let mut frames = Frames::new(pda.stack_symbols.len() + 1);
        let pushes = pda.moves.iter().map(|step| frames.prepend(&step.push, Frame::EMPTY)).collect();
        Self {
            leaving: pda.leaving(),
            floor: StackId::new(pda.stack_symbols.len()),
            pda,
            on_top,
            on_any,
            frames,
            pushes,
        }
    }

    /// `None` in the middle of a long pop.
    pub(super) fn state(&self, control: Control) -> Option<StateId> {
        ((control.0 as usize) < self.pda.states.len()).then(|| StateId::new(control.0 as usize))
    }
}
