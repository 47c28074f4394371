//! Every parser agrees with the definition of the language, and outputs a derivation.

use std::{collections::BTreeSet, sync::Arc};

use proptest::prelude::*;

use super::{
    oracle::{self, all_words, language},
    random::{self, seeded},
};
use crate::engine::{
    budget::{Budget, Limit, Stop},
    grammar::{Grammar, Symbol, sets::Usefulness},
    parse::{
        Method, Parser, Row,
        conflicts::classes,
        item::LookaheadItem,
        lookahead::Ahead,
        lr::Reduction,
        trace::{Trace, TraceEnd},
    },
    symbols::{Id, VarId, Word},
    transform::kinds::Construction,
};

fn parser(method: Method, grammar: &Arc<Grammar>) -> Arc<Parser> {
    Arc::new(Parser::new(method, grammar, &Budget::default()).unwrap())
}

/// Whether some choices lead the parser into a cell once it has read `input`.
fn reaches(parser: &Arc<Parser>, input: &Word, row: Row, ahead: Ahead) -> bool {
    let next = if let Ahead::Letter(letter) = ahead { parser.grammar.terminals.spell(&[letter]) } else { Word::new() };
    let word = [&input[..], &next].concat();
    let mut level = vec![Vec::new()];
    for step in 0..60 {
        let mut deeper = Vec::new();
        for chosen in level.into_iter().take(3000) {
            let trace = Trace::new(parser, &word, &chosen, &Budget::default()).unwrap();
            if trace.moments.iter().any(|&at| at.position == input.len() && trace.row(at) == Some(row)) {
                return true;
            }
            let count = trace.moments.get(step).map_or(0, |&at| trace.options(at).len());
            deeper.extend((0..count).map(|index| [&chosen[..], &[index]].concat()));
        }
        level = deeper;
    }
    false
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn every_parser_ends_with_the_true_verdict_and_a_derivation(text in random::grammar()) {
        let grammar = oracle::grammar(&text);
        let budget = Budget::default();
        let wanted = language(&(&grammar).into());
        for method in Method::ALL {
            let parser = parser(method, &grammar);
            let may_choose = method.searches() || parser.has_conflicts(&budget).unwrap();
            for word in all_words().iter().filter(|word| word.len() <= 3 || wanted.contains(*word)) {
                let trace = Trace::new(&parser, word, &[], &budget).unwrap();
                prop_assert_eq!(trace.end == TraceEnd::Accepted, wanted.contains(word), "{:?} on {:?}", method, word);
                prop_assert!(may_choose || trace.choices.iter().all(|choice| choice.count == 1));
                if trace.end == TraceEnd::Accepted {
                    let derived = if method.is_top_down() { oracle::derive(&grammar, trace.rules(), true) } else { oracle::derive(&grammar, trace.rules().rev(), false) };
                    prop_assert_eq!(derived.as_ref(), Some(word), "{:?}", method);
                }
            }
        }
    }

    #[test]
    fn the_classes_nest_and_have_only_unambiguous_grammars(text in random::grammar()) {
        let grammar = oracle::grammar(&text);
        let budget = Budget::default();
        let useful = Usefulness::new(&grammar);
        prop_assume!(grammar.rules.iter().all(|rule| useful.rule(rule)));
        let is = |method| !parser(method, &grammar).has_conflicts(&budget).unwrap();
        prop_assert!([Method::Lr0, Method::Slr1, Method::Lalr1, Method::Lr1].map(is).is_sorted() && is(Method::Ll1) <= is(Method::Lr1));
        prop_assert!(classes(&grammar, u64::MAX, &budget).unwrap().into_iter().all(|class| class.holds == Some(is(class.method))));
        prop_assert_eq!(parser(Method::Lalr1, &grammar).rows().len(), parser(Method::Lr0, &grammar).rows().len());
        prop_assert!(!is(Method::Lr1) || language(&(&grammar).into()).iter().all(|word| oracle::trees(&grammar, word, oracle::plain_height(&grammar, word)) == 1));
        let sets = &parser(Method::Ll1, &grammar).sets;
        for (var, words) in grammar.vars.ids().zip(oracle::derivable(&grammar)) {
            let start = |word: &Word| word.first().map_or(Ahead::End, |letter| Ahead::Letter(grammar.terminals.get(letter).unwrap()));
            prop_assert!(words.iter().all(|word| sets.first(var).contains(start(word))));
        }
    }

    #[test]
    fn the_conflicts_are_all_cells_with_several_actions(text in random::grammar()) {
        let grammar = oracle::grammar(&text);
        for method in Method::ALL.into_iter().filter(|&method| method != Method::TopDown) {
            let parser = parser(method, &grammar);
            let mut wanted = Vec::new();
            for row in parser.rows() {
                let crowded = parser.columns().into_iter().filter(|&ahead| parser.actions(row, ahead).len() > 1);
                wanted.extend(crowded.map(|ahead| (row, Some(ahead))));
            }
            let (listed, tally) = parser.conflicts(&Budget::default()).unwrap();
            prop_assert_eq!(tally.cells, wanted.len());
            prop_assert!(listed.iter().zip(wanted).all(|(conflict, cell)| (conflict.row, conflict.ahead) == cell));
        }
    }

    #[test]
    fn follow_has_just_what_can_stand_after_a_nonterminal(text in random::grammar()) {
        let grammar = oracle::grammar(&text);
        let useful = Usefulness::new(&grammar);
        prop_assume!(grammar.rules.iter().all(|rule| useful.rule(rule)));
        let neighbours = oracle::neighbours(&grammar);
        let sets = &parser(Method::Slr1, &grammar).sets;
        for var in grammar.nonterminals() {
            let follows = |right: Option<Symbol>| neighbours.contains(&(Symbol::Var(var), right));
            let name = grammar.vars.name(var);
            prop_assert_eq!(sets.follow(var).contains(Ahead::End), follows(None), "the end after {}", name);
            for letter in grammar.terminals.ids() {
                let wanted = follows(Some(Symbol::Term(letter)));
                prop_assert_eq!(sets.follow(var).contains(Ahead::Letter(letter)), wanted, "{:?} after {}", letter, name);
            }
        }
    }

    #[test]
    fn lalr_lookaheads_are_those_of_the_merged_canonical_states(text in random::grammar()) {
        let grammar = oracle::grammar(&text);
        let useful = Usefulness::new(&grammar);
        prop_assume!(grammar.rules.iter().all(|rule| useful.rule(rule)));
        let facts = |method| {
            let mut facts = BTreeSet::new();
            for state in &parser(method, &grammar).automaton.states {
                let core: Vec<_> = state.kernel.iter().map(|member| member.item).collect();
                for LookaheadItem { item, aheads } in &state.kernel {
                    facts.extend(aheads.iter().map(|ahead| format!("{core:?} has {item:?} before {ahead:?}")));
                }
                for Reduction { rule, aheads } in &state.reductions {
                    facts.extend(aheads.iter().map(|ahead| format!("{core:?} reduces {rule:?} before {ahead:?}")));
                }
            }
            facts
        };
        prop_assert_eq!(facts(Method::Lalr1), facts(Method::Lr1));
    }

    #[test]
    fn the_input_of_a_conflict_reaches_it(text in random::grammar()) {
        let grammar = oracle::grammar(&text);
        let useful = Usefulness::new(&grammar);
        prop_assume!(grammar.rules.len() <= 5 && grammar.rules.iter().all(|rule| useful.rule(rule)));
        for parser in [Method::Ll1, Method::Slr1, Method::Lalr1, Method::Lr1].map(|method| parser(method, &grammar)) {
            for conflict in parser.conflicts(&Budget::default()).unwrap().0.iter().take(4) {
                let input = grammar.terminals.spell(conflict.input.as_ref().unwrap());
                prop_assert!(input.len() > 2 || reaches(&parser, &input, conflict.row, conflict.ahead.unwrap()), "{:?} {:?}", parser.method, conflict);
            }
        }
    }
}

/// The members of each FOLLOW set, sorted, with `$` for the end.
fn follow_sets(text: &str) -> Vec<String> {
    let grammar = oracle::grammar(text);
    let parser = parser(Method::Ll1, &grammar);
    let name = |ahead: Ahead| match ahead {
        Ahead::Letter(letter) => &**grammar.terminals.name(letter),
        Ahead::End => "$",
    };
    let members = |var: VarId| parser.sets.follow(var).iter().map(name).collect::<BTreeSet<_>>();
    let line = |var: VarId| format!("{}: {}", grammar.vars.name(var), String::from_iter(members(var)));
    grammar.nonterminals().into_iter().map(line).collect()
}

#[test]
fn the_follow_sets_of_the_ll1_grammar_of_expressions() {
    let mut sets = follow_sets("E -> TA\nA -> +TA | ε\nT -> FB\nB -> *FB | ε\nF -> (E) | a");
    sets.sort();
    assert_eq!(sets, ["A: $)", "B: $)+", "E: $)", "F: $)*+", "T: $)+"]);
}

#[test]
fn follow_counts_an_unreachable_rule_as_the_textbook_algorithm_does() {
    assert_eq!(follow_sets("S -> Ab\nA -> a\nU -> Ac"), ["S: $", "A: bc", "U: "]);
}

#[test]
fn a_conflict_names_its_rules_its_input_and_its_remedy() {
    for (method, text, rules, input, remedy) in [
        (Method::Ll1, "S -> cE\nE -> E+a | a", [1, 2], "c", Some(Construction::RemoveLeftRecursion)),
        (Method::Ll1, "S -> ab | ac", [0, 1], "", Some(Construction::LeftFactor)),
        (Method::Ll1, "S -> Ab | ccAa\nA -> B | ε\nB -> ε", [2, 3], "", None),
        (Method::Lr1, "S -> iS | iSeS | x", [0, 1], "iix", None),
    ] {
        let grammar = oracle::grammar(text);
        let conflict = parser(method, &grammar).conflicts(&Budget::default()).unwrap().0.remove(0);
        let found = (
            conflict.rules.iter().map(|rule| rule.index()).collect::<Vec<_>>(),
            grammar.terminals.spell(&conflict.input.unwrap()),
            conflict.remedy,
        );
        assert_eq!(found, (rules.to_vec(), oracle::word(input), remedy), "{text}");
    }
}

#[test]
fn an_exponential_automaton_is_refused() {
    let rules: String = (0..20)
        .flat_map(|i| {
            (0..20).map(
                move |j| if i == j { format!("S -> A{i}\nA{i} -> b{i}\n") } else { format!("A{i} -> a{j} A{i}\n") },
            )
        })
        .collect();
    let stop = Parser::new(Method::Lr0, &oracle::grammar(&format!("%symbols spaced\n{rules}")), &Budget::default())
        .unwrap_err();
    assert!(matches!(stop, Stop::Limit(Limit::States | Limit::Chart, _)), "{stop:?}");
}
