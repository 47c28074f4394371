//! The JSON of models and of syntax trees, which many results have as a part.

use std::sync::Arc;

use serde::Serialize;
use serde_json::value::RawValue;

use super::{json::JsonList, line::Line, spell};
use crate::{
    engine::{
        grammar::{Grammar, Rule, Symbol, tree::Tree},
        model::Model,
        pda::{Move, Pda},
        symbols::{Name, Word},
    },
    notation::write::{self, Style},
};

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum ModelJson {
    Grammar {
        start: Name,
        nonterminals: Vec<Name>,
        terminals: Vec<Name>,
        rules: JsonList,
    },
    Pda {
        #[serde(flatten)]
        automaton: AutomatonJson,
        stack: Vec<Name>,
        accept: &'static str,
        end_marker: Option<Name>,
    },
    Fa(AutomatonJson),
    Regex {
        alphabet: Vec<Name>,
        expression: String,
    },
    Set {
        alphabet: Vec<Name>,
        set: Line,
    },
}

#[derive(Serialize)]
pub(crate) struct AutomatonJson {
    states: Vec<Name>,
    start: Name,
    #[serde(rename = "final")]
    finals: Vec<Name>,
    alphabet: Vec<Name>,
    transitions: JsonList,
}

#[derive(Serialize)]
enum SymbolJson<'a> {
    #[serde(rename = "n")]
    Nonterminal(&'a Name),
    #[serde(rename = "t")]
    Terminal(&'a Name),
}

#[derive(Serialize)]
struct RuleJson<'a> {
    lhs: &'a Name,
    rhs: Vec<SymbolJson<'a>>,
}

#[derive(Serialize)]
struct MoveJson<'a> {
    from: &'a Name,
    read: Word,
    pop: Vec<Name>,
    to: &'a Name,
    push: Vec<Name>,
}

#[derive(Serialize)]
struct TransitionJson<'a> {
    from: &'a Name,
    read: Word,
    to: &'a Name,
}

impl ModelJson {
    pub(crate) fn new(model: &Model) -> Self {
        match model {
            Model::Grammar(grammar) => Self::Grammar {
                start: grammar.vars.name(grammar.start).clone(),
                nonterminals: grammar.vars.spell(&grammar.nonterminals()),
                terminals: model.alphabet(),
                rules: grammar.rules.iter().map(|rule| rule_json(grammar, rule)).collect(),
            },
            // Programs know only three modes of acceptance, and would take a final stack for an empty one.
            Model::Pda(pda) if let Some(emptying) = pda.emptying_final_stack() => Self::new(&Arc::new(emptying).into()),
            Model::Pda(pda) => Self::Pda {
                automaton: automaton_json(pda, pda.moves.iter().map(|step| move_json(pda, step)).collect()),
                stack: pda.stack_symbols.spell(&pda.initial_stack),
                accept: pda.accept.id(),
                end_marker: pda.end_marker.map(|marker| pda.input.name(marker).clone()),
            },
            Model::Fa(fa) => {
                let pda = fa.to_pda();
                Self::Fa(automaton_json(&pda, pda.moves.iter().map(|step| transition_json(&pda, step)).collect()))
            }
            Model::Set(set) => Self::Set { alphabet: model.alphabet(), set: spell::language_set(set) },
            Model::Regex(regex) => Self::Regex {
                alphabet: model.alphabet(),
                expression: write::expression(regex, regex.root(), Style { epsilon: 'ε', ascii: false }),
            },
        }
    }
}

fn symbol_json(grammar: &Grammar, symbol: Symbol) -> SymbolJson<'_> {
    match symbol {
        Symbol::Var(_) => SymbolJson::Nonterminal(grammar.name(symbol)),
        Symbol::Term(_) => SymbolJson::Terminal(grammar.name(symbol)),
    }
}

fn rule_json<'a>(grammar: &'a Grammar, rule: &Rule) -> RuleJson<'a> {
    RuleJson {
        lhs: grammar.vars.name(rule.head),
        rhs: rule.body.iter().map(|&symbol| symbol_json(grammar, symbol)).collect(),
    }
}

fn move_json<'a>(pda: &'a Pda, step: &Move) -> MoveJson<'a> {
    MoveJson {
        from: pda.states.name(step.from),
        read: pda.input.spell(&step.read),
        pop: pda.stack_symbols.spell(&step.pop),
        to: pda.states.name(step.to),
        push: pda.stack_symbols.spell(&step.push),
    }
}

fn transition_json<'a>(pda: &'a Pda, step: &Move) -> TransitionJson<'a> {
    TransitionJson { from: pda.states.name(step.from), read: pda.input.spell(&step.read), to: pda.states.name(step.to) }
}

fn automaton_json(pda: &Pda, transitions: JsonList) -> AutomatonJson {
    AutomatonJson {
        states: pda.states.iter().cloned().collect(),
        start: pda.states.name(pda.start).clone(),
        finals: pda.finals.iter().map(|&state| pda.states.name(state).clone()).collect(),
        alphabet: pda.input.spell(&pda.alphabet()),
        transitions,
    }
}

/// `{"n":"S","children":[{"t":"a"}]}`. It is written by a loop, as a derived `Serialize` would recurse, and a deep tree
/// would overflow the stack.
#[derive(Serialize)]
pub(crate) struct TreeJson(Box<RawValue>);

impl TreeJson {
    pub(crate) fn new(grammar: &Grammar, tree: &Tree) -> Self {
        let mut text = String::new();
        // The nodes whose lists of children are still open.
        let mut open = Vec::new();
        for (index, node) in tree.nodes.iter().enumerate() {
            while open.pop_if(|last| Some(*last) != node.parent).is_some() {
                text.push_str("]}");
            }
            // In preorder, a first child comes right after its parent.
            if node.parent.is_some_and(|parent| parent + 1 != index) {
                text.push(',');
            }
            let name = serde_json::Value::from(&**grammar.name(node.symbol));
            match node.symbol {
                Symbol::Term(_) => text += &format!(r#"{{"t":{name}}}"#),
                Symbol::Var(_) => {
                    text += &format!(r#"{{"n":{name},"children":["#);
                    open.push(index);
                }
            }
        }
        text += &"]}".repeat(open.len());
        Self(RawValue::from_string(text).expect("each list and object has been closed"))
    }
}
