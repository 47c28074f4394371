//! What can be decided about a model, each fact with its witness.

use indexmap::IndexMap;
use serde::Serialize;

use super::base::{
    declaration::{Declaration, Slot, Takes},
    input::ViewInput,
    page::Page,
    view::BoxedView,
};
use crate::{
    engine::{
        budget::Outcome,
        decide::facts::{self, Size},
        grammar::{
            Form, Grammar, Symbol,
            sets::{self, Usefulness},
            shortest::Shortest,
        },
        symbols::{Name, RuleId, VarId, Word},
        transform::left_recursive_cycle,
    },
    report::{
        json::Json,
        line::{Line, Role, counted},
        models,
        printable::Block,
        spell::{self, BRIEF, Speller},
        titles, verdict,
    },
};

pub(super) fn declare() -> Declaration {
    Declaration::new(
        "info",
        "Facts: empty, finite, normal forms, determinism",
        Slot::Table,
        Takes::AnyModel,
        |input, ()| build(input),
    )
    .key('f')
}

fn fact(name: &str, holds: bool, witness: Option<Line>) -> Block<'static> {
    let witness = witness.map(|witness| say!("; {}", witness));
    Block::Text(say!(
        "{} {}{}.",
        Line::styled(&format!("{name}:"), Role::Strong),
        if holds { "yes" } else { "no" },
        witness
    ))
}

#[derive(Serialize)]
struct FactsJson {
    empty: bool,
    finite: bool,
    shortest: Option<Word>,
    /// The rules that can be repeated in an infinite language.
    cycle: Option<Vec<Line>>,
    nullable: Vec<Name>,
    useless: Vec<Name>,
    /// Null unless the model is an automaton.
    deterministic: Option<bool>,
    #[serde(flatten)]
    grammar: Option<GrammarFactsJson>,
}

#[derive(Serialize)]
struct GrammarFactsJson {
    left_recursive: bool,
    forms: IndexMap<&'static str, bool>,
}

pub(crate) fn build(ViewInput { cached, budget, .. }: ViewInput<'_>) -> Outcome<BoxedView> {
    let (model, grammar) = (cached.model(), cached.recognizer.grammar(budget)?);
    let (speller, size) = (Speller::new(grammar), facts::size(grammar));
    let rules = |ids: &[RuleId]| Line::list(ids.iter().map(|&id| speller.rule_at(id)), "and");
    let shortest = Shortest::new(grammar)
        .word(grammar, &[Symbol::Var(grammar.start)], budget)?
        .map(|word| grammar.terminals.spell(&word));
    let is_grammar = cached.has_own_rules();
    let emptiness = match (&size, &shortest) {
        (Size::Empty, _) => verdict::why_empty(model, grammar),
        (_, Some(word)) => say!("a shortest word is {}", spell::word(word, BRIEF)),
        (_, None) => "even a shortest word passes the limit on words".into(),
    };
    let finiteness = match &size {
        Size::Empty => None,
        Size::Finite(usize::MAX) => Some("no cycle of rules adds a letter".into()),
        Size::Finite(0) => Some("its only word is ε".into()),
        Size::Finite(longest) => Some(say!("no word has more than {}", counted(*longest, "symbol"))),
        Size::Infinite(cycle) => Some(say!(
            "{}{} can be repeated, adding letters each time",
            (!is_grammar).then_some("in the grammar that convert grammar makes of it, "),
            rules(cycle)
        )),
    };
    let (is_empty, is_finite) = (size == Size::Empty, !matches!(size, Size::Infinite(_)));
    let mut blocks = vec![
        Block::Text(say!("This is {}.", models::size(model))),
        fact("Empty", is_empty, Some(emptiness)),
        fact("Finite", is_finite, finiteness),
    ];

    let (nullable, useless) = special_vars(grammar);
    let cycle: Option<Vec<Line>> = if let Size::Infinite(cycle) = &size {
        Some(cycle.iter().map(|&id| speller.rule_at(id)).collect())
    } else {
        None
    };
    let determinism = models::determinism(model, budget)?;
    let mut json = FactsJson {
        empty: is_empty,
        finite: is_finite,
        shortest,
        cycle,
        nullable: grammar.vars.spell(&nullable),
        useless: grammar.vars.spell(&useless),
        deterministic: determinism.as_ref().map(|known| known.witness().is_none()),
        grammar: None,
    };
    blocks.extend(determinism.map(|known| fact("Deterministic", known.witness().is_none(), known.witness().cloned())));
    if is_grammar {
        blocks.extend(symbol_facts(grammar));
        let recursion = left_recursive_cycle(grammar);
        blocks.push(fact(
            "Left-recursive",
            recursion.is_some(),
            recursion.as_ref().map(|cycle| say!("through {}", rules(cycle))),
        ));
        let violations = Form::ALL.map(|form| (form, grammar.violation(form)));
        blocks.extend(violations.map(|(form, rule)| {
            fact(titles::form(form), rule.is_none(), rule.map(|id| say!("{} breaks it", speller.rule_at(id))))
        }));
        json.grammar = Some(GrammarFactsJson {
            left_recursive: recursion.is_some(),
            forms: violations.into_iter().map(|(form, rule)| (form.id(), rule.is_none())).collect(),
        });
    }
    Ok(Box::new(Page::new("Facts", blocks, Json::new(&json))))
}

/// The nullable and the useless nonterminals.
fn special_vars(grammar: &Grammar) -> (Vec<VarId>, Vec<VarId>) {
    let (nullable, useful, all) =
        (sets::nullable(grammar), Usefulness::new(grammar), grammar.nonterminals().into_iter());
    (all.clone().filter(|&var| nullable.contains(var)).collect(), all.filter(|&var| !useful.var(var)).collect())
}

fn symbol_facts(grammar: &Grammar) -> [Block<'static>; 2] {
    let (speller, useful) = (Speller::new(grammar), Usefulness::new(grammar));
    let nullable = sets::nullable(grammar)
        .members
        .into_iter()
        .map(|member| say!("{} by {}", speller.var(member.var), member.because.map(|id| speller.rule_at(id))));
    let useless = special_vars(grammar).1.into_iter().map(|var| {
        say!(
            "{} {}",
            speller.var(var),
            if useful.generating.contains(var) { "is in no derivation of a word" } else { "derives no word" }
        )
    });
    [("Nullable:", Line::join_some(nullable, ", ", 20)), ("Useless:", Line::join_some(useless, ", ", 20))].map(
        |(name, list)| {
            Block::Text(say!(
                "{} {}.",
                Line::styled(name, Role::Strong),
                if list.is_empty() { "none".into() } else { list }
            ))
        },
    )
}
