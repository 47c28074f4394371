//! The front end for classroom rules such as `S -> aSb | ε`.

mod declarations;
mod epsilon;
mod heads;
mod labels;
mod layout;
mod parser;
mod punctuation;
mod remarks;
mod suspicions;
mod symbols;
mod tree;

use std::sync::Arc;

use self::{heads::Heads, symbols::BodySplitter};
pub(super) use self::{labels::has_rule, layout::has_triples};
use super::{
    definition::{self, DefinedModel, Definition},
    diagnostic::Diagnostic,
    directives::Directives,
    lexer::{AtomLine, Source, has_arrow},
    notes::{Abort, Notes},
    problem::GrammarProblem,
    reading::Reading,
};
use crate::engine::{
    grammar::{Grammar, Rule},
    symbols::OrderedSet,
};

pub(super) fn read(source: &Source, mut lines: Vec<AtomLine>, notes: &mut Notes) -> Result<Reading, Abort> {
    let mut directives = Directives::extract(source, &mut lines, notes);
    // Where rules are written with `=` or `:`, nothing tells them from the parts of a definition.
    let definition = if lines.iter().any(|line| has_rule(source, line)) {
        definition::extract(source, &mut lines, DefinedModel::Grammar, has_arrow, notes)?
    } else {
        Definition::default()
    };
    let rule_atoms = layout::rules(source, lines, definition.has_body_in_braces, notes);
    let mut raw = parser::parse(source, &rule_atoms, notes)?;
    // A large grammar should not be held as atoms twice while its symbols are split.
    drop(rule_atoms);
    raw.retain(|rule| heads::is_one_name(source, rule, notes));
    let alphabet = declarations::apply(source, &definition, &raw, &mut directives, notes);
    epsilon::settle(source, &raw, &alphabet, &mut directives, notes);
    let Some(start) = directives.start.or(raw.first().map(|rule| rule.head[0])) else {
        return Err(Diagnostic::error(0..0, GrammarProblem::NoRules).into());
    };

    let mut grammar = Grammar::default();
    let heads = Heads::collect(source, start, &raw, &directives, &mut grammar, notes);
    let spacing = directives.spacing.unwrap_or_else(|| heads.spacing(source, &raw, notes));
    let mut splitter = BodySplitter::new(source, &directives, &heads, spacing, &raw, grammar);
    let mut precedence = directives.precedence.clone();
    let mut rules = OrderedSet::default();
    let mut spans = Vec::new();
    let mut size = 0;
    for rule in &raw {
        let head = splitter.head(rule.head[0], notes);
        for alternative in &rule.alternatives {
            let rule = Rule::new(head, splitter.body(alternative, notes)?);
            size += rule.body.len();
            notes.allow_symbols(size, alternative.span.clone())?;
            if let Some(token) = alternative.prec {
                precedence.get_or_insert_default().set_override(rule.clone(), source.text(token).into());
            }
            if rules.insert(rule) {
                spans.push(alternative.span.clone());
            }
        }
    }
    let grammar =
        Grammar { rules: rules.into_iter().collect(), precedence: precedence.map(Arc::new), ..splitter.finish(notes) };
    if directives.start.is_none() {
        suspicions::warn_of_unusual_start(&grammar, &spans, notes);
    }
    suspicions::warn_of_undeclared_terminals(&grammar, &spans, &alphabet, notes);
    suspicions::warn_of_ebnf(source, &raw, notes);
    punctuation::warn(source, &raw, spacing, notes);
    Ok(Reading { model: Arc::new(grammar).into(), spans, spacing: Some(spacing) })
}
