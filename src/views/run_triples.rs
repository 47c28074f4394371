//! A PDA's accepting run beside the leftmost derivation in its triples, which takes one step for each move.

use std::sync::Arc;

use serde::Serialize;

use super::{
    base::{
        click::{BodyClicks, Clicks},
        declaration::{Declaration, Dependency, Slot, Takes},
        input::ViewInput,
        page::Page,
        picture::{Body, PaneContext, Picture},
        view::{BoxedView, View},
    },
    configurations::Narrator,
    run,
};
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome},
        naming,
        pda::{machine::Machine, run::Run},
        symbols::{Id, Name},
        transform::{Builder, kinds::PdaKind},
    },
    report::{
        cached_model::Runner,
        grid::{Grid, Spot},
        json::{Json, JsonList},
        line::{Line, Mark, Role},
        printable::{Block, Printable},
        spell,
        verdict::Verdict,
    },
};

const TITLE: &str = "Run and triples";
/// About how many columns a triple takes.
const TRIPLE_WIDTH: usize = 10;

pub(super) fn declare() -> Declaration {
    let label = "Run beside the derivation in its triples";
    Declaration::new("run-triples", label, Slot::Stepper, Takes::AnyModel, |input, ()| build(input))
        .depends_on(Dependency::Word)
}

struct TriplesView {
    run: Run,
    narrator: Narrator,
    /// For each step but the last, the first later one at which its top symbol is gone, with all that has replaced it.
    gone_at: Vec<usize>,
    /// Whether the PDA had to be brought into the form that the triples need.
    is_converted: bool,
    /// Whether the moves are those of the editor.
    is_users_pda: bool,
}

pub(crate) fn build(input: ViewInput<'_>) -> Outcome<BoxedView> {
    let ViewInput { cached, word, budget, .. } = input;
    let given = cached.runner(PdaKind::TopDown, budget)?.machine.pda.clone();
    let pda = Builder::quiet(&cached.course, budget).standard_form(&given)?;
    let is_converted = !Arc::ptr_eq(&pda, &given);
    let machine = Arc::new(Machine::new(pda));
    let run = Run::new(machine.clone(), word, &[], budget)?;
    if !run.accepts() {
        let why = Verdict::explained(false, cached, word, budget)?.sentence(word);
        let json = Json::new(&TriplesJson { accepted: false, run: JsonList::new(), derivation: Vec::new() });
        return Ok(Page::no(TITLE, say!("{} Only an accepting run has a derivation.", why), json));
    }
    let mut narrator = Narrator::new(input, Arc::new(Runner { machine, simulation: None }));
    let is_users_pda = narrator.has_stack && !is_converted;
    narrator.has_stack = true;
    Ok(Box::new(TriplesView { gone_at: gone_at(&run), run, narrator, is_converted, is_users_pda }))
}

/// Each move pops one symbol, so a symbol is gone when the stack is first lower than it was with that symbol on top.
fn gone_at(run: &Run) -> Vec<usize> {
    let mut gone_at = vec![0; run.moves.len()];
    let mut waiting = Vec::<usize>::new();
    for (step, at) in run.configurations.iter().enumerate() {
        while let Some(earlier) = waiting.pop_if(|earlier| run.configurations[*earlier].height > at.height) {
            gone_at[earlier] = step;
        }
        waiting.push(step);
    }
    gone_at
}

impl TriplesView {
    /// A triple for each symbol of a step's stack, from the top down.
    fn triples(&self, step: usize) -> impl Iterator<Item = Name> {
        let pda = self.narrator.pda();
        let state = move |step: usize| &**pda.states.name(self.run.configurations[step].state);
        let mut on_top_at = step;
        self.run.computation.stack(self.run.configurations[step]).map(move |symbol| {
            let from = state(on_top_at);
            on_top_at = self.gone_at[on_top_at];
            naming::tuple([from, pda.stack_symbols.name(symbol), state(on_top_at)]).into()
        })
    }

    fn letters_read(&self, step: usize) -> &[Name] {
        &self.narrator.tape[..self.run.configurations[step].position]
    }

    /// The sentential form of a step, with at most `most` of the last letters and of the first triples.
    fn form(&self, step: usize, most: usize) -> Line {
        let read = self.letters_read(step);
        let shown = &read[read.len().saturating_sub(most)..];
        let letters = say!("{}{}", (shown.len() < read.len()).then_some("…"), spell::word(shown, most));
        let triples = Line::join_some(self.triples(step).map(|name| Line::styled(&name, Role::Var)), "", most);
        if read.is_empty() && !triples.is_empty() { triples } else { say!("{}{}", letters, triples) }
    }

    fn table(&self, last: usize, most: usize, current: Option<usize>) -> Grid<'_> {
        Grid::records(&["", "configuration", "derivation"], last + 1, move |step, column| match column {
            0 => Line::faint(&step.to_string()),
            1 => {
                let configuration = self.narrator.configuration(
                    &self.run.computation,
                    self.run.configurations[step],
                    most.max(TRIPLE_WIDTH),
                );
                say!(
                    "{} {}",
                    if step == 0 { " " } else { "⊢" },
                    configuration.marked_if(Some(step) == current, Mark::Current)
                )
            }
            _ => say!(
                "{} ⇒ {}",
                if step == 0 { Line::styled("S", Role::Var) } else { " ".into() },
                self.form(step, most)
            ),
        })
    }

    fn conversion_note(&self) -> Option<Line> {
        self.is_converted.then(|| {
            "The PDA is first made to accept by empty stack, pop one symbol a move and push at most two.".into()
        })
    }

    fn why(&self, step: usize) -> Line {
        match self.run.moves.get(step) {
            Some(&id) => {
                let first = self.triples(step).next().map(|name| Line::styled(&name, Role::Var));
                say!("The move ({}) is a rule for the leftmost triple, {}.", self.narrator.step(id), first)
            }
            None => {
                say!("The stack is empty and no triple is left, so both have arrived at the word.").toned(Role::Good)
            }
        }
    }
}

#[derive(Serialize)]
struct TriplesJson {
    accepted: bool,
    run: JsonList,
    /// For each configuration, the symbols of its sentential form.
    derivation: Vec<Vec<Name>>,
}

impl Printable for TriplesView {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        let moves = self.run.moves.len();
        let mut blocks = vec![Block::Heading("A run beside the leftmost derivation in its triples".into())];
        blocks.extend(self.conversion_note().map(Block::Text));
        blocks.push(Block::Table(self.table(moves, run::most_printed_symbols(moves), None)));
        blocks.push(Block::Text(
            "Each symbol X of the stack is a triple [p,X,q]: it comes to the top in p, and is gone in q.".into(),
        ));
        Ok(blocks)
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        let configurations = &self.run.configurations;
        let symbols: usize = configurations.iter().map(|at| self.narrator.tape.len() + 2 * at.height).sum();
        budget.allow(Limit::Output, symbols / 2)?;
        let form = |step: usize| self.letters_read(step).iter().cloned().chain(self.triples(step)).collect();
        Ok(Json::new(&TriplesJson {
            accepted: true,
            run: configurations.iter().map(|&at| self.narrator.json(&self.run.computation, at)).collect(),
            derivation: (0..configurations.len()).map(form).collect(),
        }))
    }
}

impl View for TriplesView {
    type State = ();

    fn title(&self) -> String {
        TITLE.into()
    }

    fn last_step(&self) -> usize {
        self.run.moves.len()
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let next = self.run.moves.get(pane.step).copied();
        let position = self.run.configurations[pane.step].position;
        let most = (pane.width / TRIPLE_WIDTH).max(3);
        Picture {
            progress: format!("move {}/{}", pane.step, self.last_step()),
            above: self.conversion_note().into_iter().collect(),
            below: vec![self.why(pane.step)],
            rows_below: 2,
            focus: Some(Spot::new(pane.step + 1, 1)),
            clicks: Clicks::in_body(BodyClicks::Steps),
            rule: next.filter(|_| self.is_users_pda).map(Id::index),
            letters: next.map(|id| position..position + self.narrator.pda().get(id).read.len()),
            ..Picture::new(Body::Grid(self.table(pane.step, most, Some(pane.step))))
        }
    }
}
