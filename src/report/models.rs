//! A model in a few words: its kind, its size, and how its text was read.

use std::collections::BTreeMap;

use super::{
    line::{Line, Role, counted},
    spell::{self, Speller},
};
use crate::{
    engine::{
        model::Model,
        pda::{Acceptance, Pda, TopSide},
        set::LanguageSet,
        symbols::{Name, OrderedSet},
    },
    notation::FrontEnd,
};

pub(crate) fn kind(model: &Model) -> &'static str {
    match model {
        Model::Grammar(_) => "Grammar",
        Model::Pda(_) => "PDA",
        Model::Fa(_) => "Finite automaton",
        Model::Regex(_) => "Regular expression",
        Model::Set(_) => "Set",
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
            let kind = if fa.is_dfa() { "a DFA" } else { "an NFA" };
            format!("{kind} of {}", counted(fa.states.len(), "state"))
        }
        Model::Regex(_) => "a regular expression".into(),
        Model::Set(_) => "a set".into(),
    }
}

/// How the text was read, part by part, with at most `most` members of each set.
pub(crate) fn reading_parts(model: &Model, most: usize) -> Vec<Line> {
    let alphabet = say!("Σ = {}", spell::set(model.alphabet().iter().map(|letter| spell::letter(letter)), most));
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
            let mut parts = automaton_parts(pda, alphabet, most);
            parts.push(say!("Γ = {}", symbols));
            parts.push(say!("by {}", spell::own_acceptance(pda)));
            if pda.top_side == TopSide::Right {
                parts.push("top on the right".into());
            }
            parts
        }
        Model::Fa(fa) => automaton_parts(&fa.to_pda(), alphabet, most),
        Model::Regex(_) => vec![alphabet],
        Model::Set(set) => [alphabet].into_iter().chain(ranges(set, most)).collect(),
    }
}

/// `n, m from 0` and `k from 1`: where the numbers of a set start.
fn ranges(set: &LanguageSet, most: usize) -> Vec<Line> {
    let mut by_start = BTreeMap::<i64, OrderedSet<&Name>>::new();
    for clause in &set.clauses {
        for number in clause.numbers.ids() {
            by_start.entry(clause.stated_start(number)).or_default().insert(clause.numbers.name(number));
        }
    }
    let range = |(start, names): (i64, OrderedSet<&Name>)| {
        let verb = if names.len() == 1 { "ranges" } else { "range" };
        let names = Line::join_some(names.into_iter().map(|name| Line::styled(name, Role::Var)), ", ", most);
        say!("{} {} from {}", names, verb, start.to_string())
    };
    by_start.into_iter().map(range).collect()
}

/// The parts that a PDA and a finite automaton have in common.
fn automaton_parts(pda: &Pda, alphabet: Line, most: usize) -> Vec<Line> {
    let states = spell::set(pda.states.ids().map(|state| spell::state(pda, state)), most);
    let mut parts = vec![say!("start {}", spell::state(pda, pda.start)), say!("Q = {}", states), alphabet];
    if pda.accept != Acceptance::EmptyStack {
        let finals = spell::set(pda.finals.iter().map(|&state| spell::state(pda, state)), most);
        parts.push(say!("F = {}", finals));
    }
    parts
}

/// Tells the user which dialect a text was read in, where it could be taken for another. `None` says nothing.
pub(crate) fn origin(front_end: FrontEnd) -> Option<&'static str> {
    match front_end {
        FrontEnd::Ebnf => Some("from EBNF"),
        FrontEnd::Yacc => Some("from yacc"),
        FrontEnd::Table => Some("from a table"),
        FrontEnd::Rules | FrontEnd::Moves | FrontEnd::Expression | FrontEnd::Set | FrontEnd::Jflap => None,
    }
}

/// The parts of [`reading_parts`] in one line.
pub(crate) fn reading(model: &Model, most: usize) -> Line {
    Line::join(reading_parts(model, most), "   ")
}
