//! Picks a parser's action where it has a choice.
//!
//! The user's choices come first. At the first choice after those, a run of the grammar's PDA is searched that begins
//! with the actions so far. The rest of that run is the plan for all later steps.

use std::{collections::VecDeque, sync::Arc};

use super::{Parser, ParserAction};
use crate::engine::{
    budget::{Budget, Outcome},
    course::Course,
    pda::{machine::Machine, run::Run},
    symbols::{MoveId, Name},
    transform::{Builder, kinds::PdaKind},
};

pub(super) struct Guide<'a> {
    parser: &'a Parser,
    word: &'a [Name],
    /// For each of the first steps, the index of the possible action that the user wants.
    chosen: &'a [usize],
    /// The actions that the PDA's run has left; `None` until a run is needed.
    plan: Option<VecDeque<ParserAction>>,
}

impl<'a> Guide<'a> {
    pub(super) fn new(parser: &'a Parser, word: &'a [Name], chosen: &'a [usize]) -> Self {
        Self { parser, word, chosen, plan: None }
    }

    /// The index of the option to take after those `taken`; `None` if neither the user nor the plan names one of them.
    pub(super) fn pick(
        &mut self,
        taken: &[ParserAction],
        options: &[ParserAction],
        budget: &Budget,
    ) -> Outcome<Option<usize>> {
        if self.plan.is_none() {
            if let Some(&index) = self.chosen.get(taken.len())
                && index < options.len()
            {
                return Ok(Some(index));
            }
            if options.len() > 1 || self.parser.method.searches() {
                self.plan = Some(self.search(taken, budget)?);
            }
        }
        let Some(planned) = self.plan.as_mut().and_then(VecDeque::pop_front) else { return Ok(None) };
        let index = options.iter().position(|&option| option == planned);
        // The PDA knows nothing of precedence. Once precedence has overruled the plan, the next choice needs a new one.
        if index.is_none() && !self.parser.settled.is_empty() {
            self.plan = None;
        }
        Ok(index)
    }

    /// How the PDA goes on after the actions so far. A parser with a table follows the run only if the run accepts.
    fn search(&self, taken: &[ParserAction], budget: &Budget) -> Outcome<VecDeque<ParserAction>> {
        let method = self.parser.method;
        let kind = if method.is_top_down() { PdaKind::TopDown } else { PdaKind::BottomUp };
        let simulation = Builder::quiet(&Course::polynomial(), budget).pda_of_grammar(kind, &self.parser.grammar)?;

        let mut opening = Vec::new();
        let mut position = 0;
        for action in taken {
            match action.rule() {
                Some(rule) => opening.push(simulation.applying(rule)),
                None => opening.extend(simulation.reading(&self.word[position])),
            }
            position += usize::from(action.reads_letter());
        }
        let run = Run::new(Arc::new(Machine::new(simulation.pda.clone())), self.word, &opening, budget)?;
        if !run.accepts() && !method.searches() {
            return Ok(VecDeque::new());
        }

        let to_action = |&id: &MoveId| match simulation.rule(id) {
            Some(rule) if method.is_top_down() => ParserAction::Expand(rule),
            Some(rule) => ParserAction::Reduce(rule),
            None if method.is_top_down() => ParserAction::Match,
            None if simulation.pda.get(id).read.is_empty() => ParserAction::Accept,
            None => ParserAction::Shift,
        };
        Ok(run.moves.iter().skip(taken.len()).map(to_action).collect())
    }
}
