//! The run of a finite automaton in sets of states, a letter at a time.

use std::sync::Arc;

use serde::Serialize;

use super::{
    base::{
        click::{BodyClicks, Clicks},
        declaration::{Declaration, Dependency, Slot, Takes},
        input::ViewInput,
        picture::{Body, PaneContext, Picture, ShownIn},
        run_marks::{MOST_IN_CAPTION, RunMarks, WhichAutomaton, run_caption},
        view::{BoxedView, View},
    },
    tape_and_stack::{TapeRows, tape_rows},
};
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome},
        model::Model,
        pda::{Pda, machine::Machine},
        regular::sets_run::{SetsRun, StateSet},
        symbols::{Id, Name, StateId, Word},
        transform::kinds::PdaKind,
    },
    report::{
        diagram::StateDiagram,
        grid::{Grid, Spot},
        json::{Json, JsonList},
        line::{Line, Mark, Role, wrong},
        printable::{Block, Printable},
        spell::{self, BRIEF, WHOLE},
    },
};

pub(super) const ID: &str = "run-sets";

/// How many states of a set a sentence names.
const MOST_IN_SENTENCE: usize = 8;

/// A printed run of more letters than this has its sets and its unread input cut short.
const LONGEST_IN_FULL: usize = 400;

pub(super) fn declare() -> Declaration {
    Declaration::new(
        ID,
        "Run the finite automaton in sets of states",
        Slot::Stepper,
        Takes::RegularModel,
        |input, ()| build(input),
    )
    .depends_on(Dependency::Word)
    .key('R')
}

struct SetsRunView {
    run: SetsRun,
    machine: Arc<Machine>,
    word: Word,
    has_epsilon: bool,
    /// A DFA is in one state at a time, which needs no braces.
    is_dfa: bool,
    /// The stepper runs a grammar as a PDA, so the other panes do not show its NFA.
    is_of_grammar: bool,
    has_users_numbering: bool,
}

pub(crate) fn build(ViewInput { cached, word, budget, .. }: ViewInput<'_>) -> Outcome<BoxedView> {
    let nfa = cached.recognizer.nfa(budget)?;
    let machine = cached.recognizer.machine(budget)?.clone();
    Ok(Box::new(SetsRunView {
        run: SetsRun::new(&machine, word, budget)?,
        machine,
        word: word.to_vec(),
        has_epsilon: nfa.transitions.iter().any(|transition| transition.read.is_empty()),
        is_dfa: nfa.is_dfa(),
        is_of_grammar: cached.has_own_rules(),
        has_users_numbering: matches!(cached.model(), Model::Fa(_)),
    }))
}

impl SetsRunView {
    fn automaton(&self) -> &Pda {
        &self.machine.pda
    }

    fn set(&self, states: &[StateId], most: usize) -> Line {
        match states {
            [only] if self.is_dfa => spell::state(self.automaton(), *only),
            _ => spell::set(states.iter().map(|&state| spell::state(self.automaton(), state)), most),
        }
    }

    fn progress(&self, step: usize) -> String {
        format!("letter {}/{}", step, self.word.len())
    }

    /// The rows up to step `last`.
    fn trace(&self, last: usize, most: usize, shown_in: ShownIn) -> Grid<'_> {
        let mut header = vec!["", "read", if self.is_dfa { "state" } else { "states" }];
        if self.has_epsilon {
            header.push("ε-closure");
        }
        let current_column = header.len() - 1;
        if shown_in == ShownIn::Print {
            header.push("unread");
        }
        Grid::records(&header, last + 1, move |step, column| {
            let set = &self.run.sets[step];
            let cell = match column {
                0 => Line::faint(&step.to_string()),
                1 => step.checked_sub(1).map(|before| spell::letter(&self.word[before])).unwrap_or_default(),
                2 => self.set(&set.reached, most),
                _ if column == current_column => self.set(&set.closure, most),
                _ => spell::word(&self.word[step..], most),
            };
            cell.marked_if(shown_in == ShownIn::Pane && step == last && column == current_column, Mark::Current)
        })
    }

    /// How the set of a step has come about.
    fn why(&self, step: usize) -> Line {
        let set = &self.run.sets[step];
        let reached = self.set(&set.reached, MOST_IN_SENTENCE);
        let arrival = match step.checked_sub(1) {
            None => say!("It starts in {}", reached),
            Some(before) => self.arrival(before, set),
        };
        let added = set.closure.iter().filter(|state| set.reached.binary_search(state).is_err());
        let added = Line::list(added.map(|&state| spell::state(self.automaton(), state)), "and");
        if added.is_empty() { say!("{}.", arrival) } else { say!("{}, and ε-transitions add {}.", arrival, added) }
    }

    fn arrival(&self, before: usize, set: &StateSet) -> Line {
        let letter = spell::letter(&self.word[before]);
        let from = self.set(&self.run.sets[before].closure, MOST_IN_SENTENCE);
        let reached = self.set(&set.reached, MOST_IN_SENTENCE);
        let long_reads = set.transitions.iter().map(|&id| &self.automaton().get(id).read).filter(|read| read.len() > 1);
        let long_reads =
            Line::list(long_reads.map(|read| spell::word(&self.automaton().input.spell(read), BRIEF)), "and");
        if !long_reads.is_empty() {
            say!("This {} ends the reading of {}, and the states are {}", letter, long_reads, reached)
        } else if !set.reached.is_empty() {
            say!("From {}, {} leads to {}", from, letter, reached)
        } else if before + 1 < self.last_step() {
            say!("This {} is in the middle of a longer transition, so no state is reached yet", letter)
        } else {
            say!("No transition on {} leaves {}", letter, from)
        }
    }

    fn ending(&self) -> Line {
        let last = &self.run.sets[self.last_step()].closure;
        let set = self.set(last, MOST_IN_SENTENCE);
        match last.iter().find(|state| self.automaton().finals.contains(state)) {
            Some(_) if self.is_dfa => say!("✓ Accepted: the input is read, and {} is final.", set).toned(Role::Good),
            Some(&state) => say!(
                "✓ Accepted: the input is read, and {} has the final state {}.",
                set,
                spell::state(self.automaton(), state)
            )
            .toned(Role::Good),
            None if last.is_empty() => wrong("Rejected: no run goes on.".into()),
            None if self.is_dfa => wrong(say!("Rejected: the input is read, but {} is not final.", set)),
            None => wrong(say!("Rejected: the input is read, but {} has no final state.", set)),
        }
    }
}

#[derive(Serialize)]
struct SetsRunJson {
    accepted: bool,
    sets: JsonList,
}

#[derive(Serialize)]
struct StateSetJson<'a> {
    read: Option<&'a Name>,
    reached: Vec<Name>,
    closure: Vec<Name>,
}

impl Printable for SetsRunView {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        let most = if self.word.len() <= LONGEST_IN_FULL { WHOLE } else { MOST_IN_SENTENCE };
        Ok(vec![
            Block::Heading(self.title().as_str().into()),
            Block::Table(self.trace(self.last_step(), most, ShownIn::Print)),
            Block::Text(say!("{} {}", self.why(self.last_step()), self.ending())),
            Block::graph(|| StateDiagram::from_automaton(self.automaton(), false)),
        ])
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        budget.allow(Limit::Output, self.run.sets.iter().map(|set| set.closure.len()).sum())?;
        let states = &self.automaton().states;
        let sets = self.run.sets.iter().enumerate().map(|(step, set)| StateSetJson {
            read: step.checked_sub(1).map(|before| &self.word[before]),
            reached: states.spell(&set.reached),
            closure: states.spell(&set.closure),
        });
        Ok(Json::new(&SetsRunJson { accepted: self.run.accepts, sets: sets.collect() }))
    }

    fn is_yes(&self) -> bool {
        self.run.accepts
    }
}

impl View for SetsRunView {
    type State = ();

    fn title(&self) -> String {
        if self.is_dfa { "Run of the DFA".into() } else { "Run in sets of states".into() }
    }

    fn last_step(&self) -> usize {
        self.run.sets.len() - 1
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let step = pane.step;
        let TapeRows { input, head } = tape_rows(&self.word, step, pane);
        let mut below = vec![self.why(step)];
        if step == self.last_step() {
            below.push(self.ending());
        }
        let first_transition = self.run.sets[step].transitions.first().filter(|_| self.has_users_numbering);
        let trace = self.trace(step, (pane.width / 9).max(3), ShownIn::Pane);
        Picture {
            progress: self.progress(step),
            above: vec![input, head],
            below,
            rows_below: 3,
            clicks: Clicks::in_body(BodyClicks::Steps),
            focus: Some(Spot::new(step + 1, trace.columns - 1)),
            rule: first_transition.map(|id| id.index()),
            letters: Some(step.saturating_sub(1)..step),
            ..Picture::new(Body::Grid(trace))
        }
    }

    fn run_marks(&self, step: usize, _choice: Option<usize>) -> Option<RunMarks> {
        if self.is_of_grammar {
            return None;
        }
        let set = &self.run.sets[step];
        let unread = spell::word(&self.word[step..], MOST_IN_CAPTION);
        let configuration = say!("({}, {})", self.set(&set.closure, MOST_IN_SENTENCE), unread);
        let verdict = (step == self.last_step()).then_some(self.run.accepts);
        // A diagram may have room for only one state: the final one that accepts, or else one that the letter leads to.
        let accepts_in = |state: &StateId| verdict == Some(true) && self.automaton().finals.contains(state);
        let mut states = set.closure.clone();
        states.sort_by_key(|state| (!accepts_in(state), set.reached.binary_search(state).is_err()));
        Some(RunMarks {
            automaton: WhichAutomaton::Runner(PdaKind::TopDown),
            states,
            moves: set.transitions.clone(),
            next: None,
            caption: run_caption(&self.progress(step), configuration, verdict),
        })
    }
}
