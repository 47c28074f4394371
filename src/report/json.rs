//! The JSON of models and trees, and objects built field by field.

use std::{borrow::Cow, fmt::Write};

use serde::Serialize;

use crate::{
    engine::{
        grammar::{Grammar, Symbol, tree::Tree},
        model::Model,
        pda::Pda,
        symbols::{Id, Name, Names, Word},
    },
    notation::{
        is_invisible,
        write::{self, Style},
    },
};

/// An object. Its values are kept as text, because a deep tree would overflow the stack of a serialiser.
#[derive(Clone, Debug, Default)]
pub(crate) struct Json(Vec<(&'static str, String)>);

pub(crate) fn value(value: impl Serialize) -> String {
    serde_json::to_string(&value).expect("names, numbers and lists of them always serialise")
}

pub(crate) fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(","))
}

impl Json {
    pub(crate) fn with(self, key: &'static str, field: impl Serialize) -> Self {
        self.with_raw(key, value(field))
    }

    pub(crate) fn with_raw(mut self, key: &'static str, json: String) -> Self {
        self.0.push((key, json));
        self
    }

    pub(crate) fn and(mut self, more: Self) -> Self {
        self.0.extend(more.0);
        self
    }

    /// As a value inside another object.
    pub(crate) fn raw(&self) -> String {
        format!("{{{}}}", self.0.iter().map(|(key, json)| format!("\"{key}\":{json}")).collect::<Vec<_>>().join(","))
    }

    /// A field a line.
    pub(crate) fn text(&self, ascii: bool) -> String {
        let mut text = String::from("{");
        for (index, (key, json)) in self.0.iter().enumerate() {
            let _ = write!(text, "{}\n  \"{key}\": {}", if index > 0 { "," } else { "" }, escaped(json, ascii));
        }
        text + "\n}\n"
    }
}

/// Escapes the characters that a terminal could act on.
pub(crate) fn escaped(json: &str, ascii: bool) -> Cow<'_, str> {
    let is_safe = |c: char| matches!(c, ' '..='~') || !ascii && !is_invisible(c);
    if json.chars().all(is_safe) {
        return json.into();
    }
    let mut text = String::with_capacity(json.len());
    for c in json.chars() {
        if is_safe(c) {
            text.push(c);
        } else {
            c.encode_utf16(&mut [0; 2]).iter().for_each(|unit| _ = write!(text, "\\u{unit:04x}"));
        }
    }
    text.into()
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Tagged<'a> {
    N(&'a Name),
    T(&'a Name),
}

fn tagged(grammar: &Grammar, symbol: Symbol) -> Tagged<'_> {
    if symbol.var().is_some() { Tagged::N(grammar.name(symbol)) } else { Tagged::T(grammar.name(symbol)) }
}

fn all<I: Id>(names: &Names<I>) -> Word {
    names.iter().cloned().collect()
}

pub(crate) fn model(model: &Model) -> Json {
    let json = Json::default();
    match model {
        Model::Grammar(grammar) => {
            let rules = grammar.rules.iter().map(|rule| {
                let body: Vec<Tagged<'_>> = rule.body.iter().map(|&symbol| tagged(grammar, symbol)).collect();
                Json::default().with("lhs", grammar.vars.name(rule.head)).with("rhs", body).raw()
            });
            json.with("kind", "grammar")
                .with("start", grammar.vars.name(grammar.start))
                .with("nonterminals", grammar.vars.spell(&grammar.nonterminals()))
                .with("terminals", model.alphabet())
                .with_raw("rules", list(rules))
        }
        Model::Pda(pda) => automaton(json.with("kind", "pda"), pda, true)
            .with("stack", pda.stack_symbols.spell(&pda.initial_stack))
            .with("accept", pda.accept.id())
            .with("end_marker", pda.end_marker.map(|marker| pda.input.name(marker))),
        Model::Fa(fa) => automaton(json.with("kind", "fa"), &fa.to_pda(), false),
        Model::Regex(regex) => json
            .with("kind", "regex")
            .with("alphabet", all(&regex.alphabet))
            .with("expression", write::expression(regex, regex.root(), Style { epsilon: 'ε', ascii: false })),
    }
}

fn automaton(json: Json, pda: &Pda, has_stack: bool) -> Json {
    let moves = pda.moves.iter().map(|step| {
        let json = Json::default().with("from", pda.states.name(step.from)).with("read", pda.input.spell(&step.read));
        let to = pda.states.name(step.to);
        let [pop, push] = [&step.pop, &step.push].map(|symbols| pda.stack_symbols.spell(symbols));
        if has_stack { json.with("pop", pop).with("to", to).with("push", push) } else { json.with("to", to) }.raw()
    });
    json.with("states", all(&pda.states))
        .with("start", pda.states.name(pda.start))
        .with("final", pda.finals.iter().map(|&state| pda.states.name(state)).collect::<Vec<_>>())
        .with("alphabet", pda.input.spell(&pda.alphabet()))
        .with_raw("transitions", list(moves))
}

pub(crate) fn tree(grammar: &Grammar, tree: &Tree) -> String {
    let (mut json, mut open) = (String::new(), Vec::new());
    for (index, node) in tree.nodes.iter().enumerate() {
        while open.pop_if(|last| Some(*last) != node.parent).is_some() {
            json.push_str("]}");
        }
        json.push_str(if json.ends_with('}') { "," } else { "" });
        json.push_str(&value(tagged(grammar, node.symbol)));
        if node.symbol.var().is_some() {
            json.pop();
            json.push_str(",\"children\":[");
            open.push(index);
        }
    }
    json + &"]}".repeat(open.len())
}
