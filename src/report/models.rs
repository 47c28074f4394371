//! A model as a summary, as a table and as a diagram.

use super::{
    diagram::{DiagramEdge, DiagramState, StateDiagram},
    grid::Grid,
    json::Json,
    line::{Line, Role, counted},
    model_json::ModelJson,
    printable::{Block, Printable},
    spell::{self, MoveFields, Speller, WHOLE},
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        model::Model,
        pda::{Acceptance, Pda, determinism::competing_moves},
        symbols::{Id, MoveId},
    },
    notation::{FrontEnd, Spacing, write},
};

pub(crate) fn kind(model: &Model) -> &'static str {
    match model {
        Model::Grammar(_) => "Grammar",
        Model::Pda(_) => "PDA",
        Model::Fa(_) => "Finite automaton",
        Model::Regex(_) => "Regular expression",
    }
}

/// `a grammar of 2 rules`.
pub(crate) fn size(model: &Model) -> String {
    match model {
        Model::Grammar(grammar) => format!("a grammar of {}", counted(grammar.rules.len(), "rule")),
        Model::Pda(pda) => {
            format!("a PDA of {} and {}", counted(pda.states.len(), "state"), counted(pda.moves.len(), "move"))
        }
        Model::Fa(fa) => {
            format!("{} of {}", if fa.is_dfa() { "a DFA" } else { "an NFA" }, counted(fa.states.len(), "state"))
        }
        Model::Regex(_) => "a regular expression".into(),
    }
}

/// How the text was read, part by part, with at most `most` members of each set.
pub(crate) fn reading_parts(model: &Model, most: usize) -> Vec<Line> {
    let alphabet = say!("Σ = {}", spell::set(model.alphabet().iter().map(|letter| spell::letter(letter)), most));
    let states = |pda: &Pda| {
        let all = spell::set(pda.states.ids().map(|state| spell::state(pda, state)), most);
        let finals = spell::set(pda.finals.iter().map(|&state| spell::state(pda, state)), most);
        let mut parts = vec![say!("start {}", spell::state(pda, pda.start)), say!("Q = {}", all), alphabet.clone()];
        parts.extend((pda.accept != Acceptance::EmptyStack).then(|| say!("F = {}", finals)));
        parts
    };
    match model {
        Model::Grammar(grammar) => {
            let speller = Speller::new(grammar).at_most(most);
            vec![
                say!("start {}", speller.var(grammar.start)),
                say!("N = {}", speller.vars(grammar.nonterminals())),
                alphabet,
            ]
        }
        Model::Pda(pda) => {
            let symbols = spell::set(pda.stack_symbols.ids().map(|symbol| spell::stack(pda, [symbol], 1)), most);
            [states(pda), vec![say!("Γ = {}", symbols), say!("by {}", spell::acceptance(pda.accept))]].concat()
        }
        Model::Fa(fa) => states(&fa.to_pda()),
        Model::Regex(_) => vec![alphabet],
    }
}

/// Names a dialect in which the same signs mean something else than in keller's own notation.
pub(crate) fn origin(front_end: FrontEnd) -> Option<&'static str> {
    match front_end {
        FrontEnd::Ebnf => Some("from EBNF"),
        FrontEnd::Yacc => Some("from yacc"),
        FrontEnd::Table => Some("from a table"),
        FrontEnd::Rules | FrontEnd::Moves | FrontEnd::Expression | FrontEnd::Jflap => None,
    }
}

pub(crate) fn reading(model: &Model, most: usize) -> Line {
    Line::join(reading_parts(model, most), "   ")
}

/// One row for each rule, move or transition.
pub(crate) fn table(model: &Model) -> Grid<'static> {
    match model.clone() {
        Model::Grammar(grammar) => {
            Grid::records(&["rule", "left", "right"], grammar.rules.len(), move |row, column| {
                let (speller, rule) = (Speller::new(&grammar).at_most(WHOLE), &grammar.rules[row]);
                match column {
                    0 => say!("{}", row + 1),
                    1 => speller.var(rule.head),
                    _ => speller.body(rule),
                }
            })
        }
        Model::Pda(pda) => {
            Grid::records(&["from", "read", "pop", "to", "push"], pda.moves.len(), move |row, column| {
                let MoveFields { from, read, pop, to, push } = spell::move_fields(&pda, &pda.moves[row], WHOLE);
                [from, read, pop, to, push][column].clone()
            })
        }
        Model::Fa(fa) => {
            let pda = fa.to_pda();
            Grid::records(&["from", "read", "to"], pda.moves.len(), move |row, column| {
                let MoveFields { from, read, to, .. } = spell::move_fields(&pda, &pda.moves[row], WHOLE);
                [from, read, to][column].clone()
            })
        }
        Model::Regex(regex) => {
            let text = write::expression(&regex, regex.root(), write::Style { epsilon: 'ε', ascii: false });
            Grid::from_rows(&["expression"], vec![vec![Line::styled(&text, Role::Term)]])
        }
    }
}

/// The state diagram of an automaton.
pub(crate) fn graph(model: &Model) -> Option<StateDiagram> {
    match model {
        Model::Pda(pda) => Some(diagram(pda, true)),
        Model::Fa(fa) => Some(diagram(&fa.to_pda(), false)),
        Model::Grammar(_) | Model::Regex(_) => None,
    }
}

pub(crate) fn diagram(pda: &Pda, has_stack: bool) -> StateDiagram {
    let edges = pda.moves.iter().map(|step| {
        let MoveFields { read, pop, push, .. } = spell::move_fields(pda, step, WHOLE);
        DiagramEdge {
            from: step.from.index(),
            to: step.to.index(),
            label: if has_stack { say!("{}, {} → {}", read, pop, push) } else { read },
        }
    });
    let states = pda
        .states
        .ids()
        .map(|state| DiagramState { lines: vec![spell::state(pda, state)], is_final: pda.finals.contains(&state) });
    StateDiagram { states: states.collect(), start: pda.start.index(), edges: edges.collect() }
}

/// A model with how it was read.
pub(crate) struct Shown {
    pub(crate) model: Model,
    pub(crate) spacing: Option<Spacing>,
    pub(crate) front_end: Option<FrontEnd>,
}

impl Printable for Shown {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        let spacing = self.spacing.map(|spacing| match spacing {
            Spacing::Glued => ", glued: each letter is a symbol",
            Spacing::Spaced => ", spaced: a run of letters is one symbol",
        });
        let kind = Block::Comment(say!(
            "Read as {}{}{}.",
            size(&self.model),
            self.front_end.and_then(origin).map(|origin| say!(" {}", origin)),
            spacing
        ));
        Ok(vec![kind, Block::Comment(reading(&self.model, WHOLE)), Block::Model(self.model.clone())])
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        Ok(Json::new(&ModelJson::new(&self.model)))
    }

    fn result(&self) -> Option<Model> {
        Some(self.model.clone())
    }
}

pub(crate) enum Determinism {
    Deterministic,
    /// With the moves that show it.
    Nondeterministic(Line),
}

impl Determinism {
    pub(crate) fn witness(&self) -> Option<&Line> {
        match self {
            Self::Deterministic => None,
            Self::Nondeterministic(witness) => Some(witness),
        }
    }
}

/// `None` for a model that is no automaton.
pub(crate) fn determinism(model: &Model, budget: &Budget) -> Outcome<Option<Determinism>> {
    let witness = match model {
        Model::Pda(pda) => competition(pda, budget, |id| spell::pda_move(pda, pda.get(id)))?,
        Model::Fa(fa) => match fa.transitions.iter().find(|transition| transition.read.len() != 1) {
            Some(transition) => Some(say!("({}) does not read exactly one letter", spell::transition(fa, transition))),
            None => competition(&fa.to_pda(), budget, |id| spell::transition(fa, &fa.transitions[id.index()]))?,
        },
        Model::Grammar(_) | Model::Regex(_) => return Ok(None),
    };
    Ok(Some(witness.map_or(Determinism::Deterministic, Determinism::Nondeterministic)))
}

fn competition(pda: &Pda, budget: &Budget, spell: impl Fn(MoveId) -> Line) -> Outcome<Option<Line>> {
    Ok(competing_moves(pda, budget)?.map(|(one, other)| say!("({}) and ({}) compete", spell(one), spell(other))))
}
