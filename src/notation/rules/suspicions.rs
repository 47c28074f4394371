//! Warnings where a grammar was read without trouble, but a second reading is likely.

use super::{
    declarations::Alphabet,
    tree::{Alternative, RawRule},
};
use crate::{
    engine::{
        grammar::{Grammar, sets},
        symbols::Id,
    },
    notation::{
        diagnostic::{Fix, Span},
        lexer::{Atom, Source, span_of},
        notes::Notes,
        problem::{GrammarProblem, TextProblem},
        runs::is_capital_name,
    },
};

/// Warns if `S` has rules and seems meant as the start symbol, but is not. `spans` has the place of each rule.
pub(super) fn warn_of_unusual_start(grammar: &Grammar, spans: &[Span], notes: &mut Notes) {
    let heads: Vec<&str> = grammar.rules.iter().map(|rule| &**grammar.vars.name(rule.head)).collect();
    // A program that lists the rules in the order of the alphabet has not put the start symbol first.
    let is_alphabetical = heads.is_sorted() && heads.first() == Some(&"A") && heads.contains(&"B");
    if let Some(usual) = grammar.vars.get("S")
        && usual != grammar.start
        && (is_alphabetical || !sets::reachable(grammar, |_| true).contains(usual))
        && let Some(rule) = grammar.rules.iter().position(|rule| rule.head == usual)
    {
        let start = grammar.vars.name(grammar.start).into();
        let problem = if is_alphabetical {
            GrammarProblem::AlphabeticalStart(start)
        } else {
            GrammarProblem::UnusualStart(start)
        };
        notes.warn_with_fix(spans[rule].clone(), problem, Fix::adding_line("%start S"));
    }
}

pub(super) fn warn_of_undeclared_terminals(grammar: &Grammar, spans: &[Span], alphabet: &Alphabet, notes: &mut Notes) {
    let Some(alphabet) = alphabet else { return };
    let mut is_settled: Vec<bool> = grammar.terminals.iter().map(|name| alphabet.contains(&**name)).collect();
    for (rule, span) in grammar.rules.iter().zip(spans) {
        for terminal in rule.body.iter().filter_map(|symbol| symbol.term()) {
            if !std::mem::replace(&mut is_settled[terminal.index()], true) {
                let symbol = grammar.terminals.name(terminal).into();
                notes.warn(span.clone(), TextProblem::OutsideAlphabet { symbol, alphabet: "declared alphabet" });
            }
        }
    }
}

pub(super) fn warn_of_ebnf(source: &Source, rules: &[RawRule], notes: &mut Notes) {
    for rule in rules {
        let head = source.text(rule.head[0]);
        let repeated = || {
            rule.alternatives.iter().find(|own| {
                has_repetition(source, &own.atoms, &head)
                    || has_class(source, &own.atoms)
                    || has_bracket_both_ways(source, &own.atoms)
            })
        };
        if let Some(alternative) = group_across_bars(rule).or_else(repeated) {
            notes.warn_with_fix(span_of(&alternative.atoms), GrammarProblem::LooksLikeEbnf, Fix::adding_line("%ebnf"));
            return;
        }
    }
}

#[derive(Clone, Copy)]
struct BracketPair {
    open: char,
    close: char,
}

const BRACKET_PAIRS: [BracketPair; 3] = [
    BracketPair { open: '(', close: ')' },
    BracketPair { open: '[', close: ']' },
    BracketPair { open: '{', close: '}' },
];

/// The first alternative that leaves a bracket open at a bar, as `(a` does in `(a|b)`.
fn group_across_bars(rule: &RawRule) -> Option<&Alternative> {
    let balance = |alternative: &Alternative, BracketPair { open, close }: BracketPair| {
        alternative.atoms.iter().map(|atom| i64::from(atom.is(open)) - i64::from(atom.is(close))).sum::<i64>()
    };
    let closed: Vec<BracketPair> = BRACKET_PAIRS
        .into_iter()
        .filter(|&brackets| rule.alternatives.iter().any(|own| balance(own, brackets) < 0))
        .collect();
    let is_open = |pair: &&[Alternative]| {
        let fits = |&brackets: &BracketPair| {
            balance(&pair[0], brackets) > 0 && (brackets.open == '(' || pair[1].atoms.len() > 1)
        };
        pair[0].atoms.len() > 1 && closed.iter().any(fits)
    };
    rule.alternatives.windows(2).find(is_open).map(|pair| &pair[0])
}

/// Whether a `*`, `+` or `?` looks like EBNF's, as in `(ab)*` and `y*`, where the star has nothing to multiply. After
/// the rule's own left side it is a terminal, as in a grammar of regular expressions or of postfix notation.
fn has_repetition(source: &Source, atoms: &[Atom], head: &str) -> bool {
    (1..atoms.len()).any(|at| {
        let operand = atoms[at - 1];
        let operator = atoms[at];
        if !operator.is_one_of("*+?") || operator.spaced {
            return false;
        }
        let is_last = atoms.get(at + 1).is_none_or(|next| next.spaced || next.is(')'));
        if operand.is(')') {
            let holds_one_nonterminal =
                at >= 3 && atoms[at - 3].is('(') && is_capital_name(&source.word(atoms[at - 2]));
            is_last || operator.is('*') && !holds_one_nonterminal
        } else {
            let is_operand = operand.is_name() || source.raw(operand.span()).starts_with(['\'', '"']);
            is_last && is_operand && !source.text(operand).ends_with(head)
        }
    })
}

/// Whether a bracket stands both in quotes and bare. The bare one is then meant as an operator.
fn has_bracket_both_ways(source: &Source, atoms: &[Atom]) -> bool {
    let is_both = |(bare, quoted): (char, &str)| {
        atoms.iter().any(|atom| atom.is(bare)) && atoms.iter().any(|atom| source.raw(atom.span()) == quoted)
    };
    [('[', "\"[\""), ('{', "\"{\""), ('(', "\"(\"")].into_iter().any(is_both)
}

/// Whether the atoms have a character class such as `[0-9]`.
fn has_class(source: &Source, atoms: &[Atom]) -> bool {
    atoms.windows(4).any(|four| {
        let is_range = matches!(
            (&*source.word(four[1]), &source.word(four[3]).chars().next()),
            ("0" | "1", Some('9')) | ("a", Some('z')) | ("A", Some('Z'))
        );
        four[0].is('[') && four[2].is('-') && is_range
    })
}
