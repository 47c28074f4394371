//! Runs are exact and shortest, and each conversion between automata and grammars keeps the language.

use std::{collections::HashSet, sync::Arc};

use proptest::prelude::*;

use super::{
    constructions::convert,
    oracle::{self, Words, all_words, language},
    random::{self, seeded},
};
use crate::engine::{
    budget::Budget,
    course::{Course, ProductWith, Variants},
    grammar::tree::Tree,
    model::Model,
    pda::{Acceptance, Pda, determinism::competing_moves, machine::Machine, run::Run},
    recognizer::Recognizer,
    regular::{Expr, Fa, Regex},
    symbols::{Id, StateId, TermId, Word},
    transform::{
        Builder,
        kinds::{Construction, PdaKind},
        minimize::next_states,
    },
};

fn pda(model: &Model) -> &Arc<Pda> {
    if let Model::Pda(pda) = model { pda } else { panic!("not a PDA") }
}

fn fa(model: &Model) -> &Fa {
    if let Model::Fa(fa) = model { fa } else { panic!("not a finite automaton") }
}

fn matches(regex: &Regex) -> Words {
    let mut sets = Vec::<Words>::new();
    let empty = Words::from([Word::new()]);
    for node in &regex.nodes {
        let plus =
            |inner: &Words| (0..oracle::LONGEST).fold(inner.clone(), |plus, _| &plus | &oracle::joined(&plus, inner));
        sets.push(match *node {
            Expr::Nothing => Words::new(),
            Expr::Epsilon => empty.clone(),
            Expr::Letter(letter) => Words::from([regex.alphabet.spell(&[letter])]),
            Expr::Union(left, right) => &sets[left] | &sets[right],
            Expr::Concat(left, right) => oracle::joined(&sets[left], &sets[right]),
            Expr::Star(inner) => &plus(&sets[inner]) | &empty,
            Expr::Plus(inner) => plus(&sets[inner]),
            Expr::Optional(inner) => &sets[inner] | &empty,
        });
    }
    sets.pop().unwrap()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_run_is_legal_and_shortest_and_its_marks_are_exact(text in prop_oneof![3 => random::pda(), 1 => random::pda_with_final_stack()]) {
        const DEPTH: usize = 8;
        let model = oracle::model(&text);
        let budget = Budget::default();
        let machine = Arc::new(Machine::new(pda(&model).clone()));
        for word in all_words().iter().filter(|word| word.len() <= 3) {
            let run = Run::new(machine.clone(), word, &[], &budget).unwrap();
            let found = run.accepts().then_some(run.moves.len());
            prop_assert_eq!(found.filter(|&moves| moves <= DEPTH), oracle::fewest_moves(pda(&model), word, DEPTH));
            for (step, &at) in run.configurations.iter().enumerate().take(4) {
                let possible = run.computation.possible_moves(at);
                prop_assert!(run.moves.get(step).is_none_or(|id| possible.contains(id)));
                let accepts = |&id| Run::new(machine.clone(), word, &[&run.moves[..step], &[id]].concat(), &budget).unwrap().accepts();
                prop_assert_eq!(run.computation.prospects(at, &budget).unwrap(), possible.iter().map(accepts).collect::<Vec<_>>());
            }
        }
    }

    /// Long ambiguous words take the chart's paths for crowded positions.
    #[test]
    fn a_long_run_is_as_short_as_the_smallest_derivation(text in random::grammar(), word in proptest::collection::vec(proptest::sample::select(oracle::word("aaab")), 30)) {
        let grammar = oracle::grammar(&format!("{text}S -> S S | S a S | a"));
        let budget = Budget::default();
        let fewest = oracle::fewest_rules(&grammar, &word);
        for (construction, extra) in [(PdaKind::TopDown, 0), (PdaKind::BottomUp, 1)] {
            let simulation = Builder::quiet(&Course::polynomial(), &budget).pda_of_grammar(construction, &grammar).unwrap();
            let run = Run::new(Arc::new(Machine::new(simulation.pda)), &word, &[], &budget).unwrap();
            prop_assert_eq!(run.accepts().then_some(run.moves.len()), fewest.map(|rules| rules + word.len() + extra));
            prop_assert!(run.configurations.iter().zip(&run.moves).all(|(&at, id)| run.computation.possible_moves(at).contains(id)));
        }
    }

    #[test]
    fn any_pda_converts(text in prop_oneof![3 => random::pda(), 1 => random::pda_with_final_stack()], course in random::course()) {
        let model = oracle::model(&text);
        let wanted = language(&model);
        let lean = Recognizer::new(model.clone()).grammar(&Budget::default()).unwrap().clone();
        prop_assert_eq!(&language(&lean.into()), &wanted);
        for construction in [Construction::ShortPushes, Construction::EmptyStack, Construction::FinalState, Construction::OneState, Construction::Grammar] {
            let result = convert(construction, &model, None, &course);
            prop_assert_eq!(&language(&result), &wanted, "{:?}", construction);
            let has_its_form = match construction {
                Construction::ShortPushes => pda(&result).moves.iter().all(|step| step.push.len() <= 2),
                Construction::EmptyStack => pda(&result).accept == Acceptance::EmptyStack,
                Construction::FinalState => pda(&result).accept == Acceptance::FinalState,
                Construction::OneState => pda(&result).states.len() == 1,
                _ => matches!(result, Model::Grammar(_)),
            };
            prop_assert!(has_its_form, "{:?}", construction);
        }
    }

    #[test]
    fn each_pda_of_a_grammar_has_its_language(text in random::grammar(), course in random::course()) {
        let model = oracle::model(&text);
        let Variants { top_down, bottom_up, .. } = course.variants;
        let polynomial = Course::polynomial();
        let course = Course { variants: Variants { top_down, bottom_up, ..polynomial.variants }, ..polynomial };
        for construction in PdaKind::ALL.map(Construction::Pda) {
            prop_assert_eq!(language(&convert(construction, &model, None, &course)), language(&model), "{:?}", construction);
        }
    }

    #[test]
    fn a_rejected_run_plays_on_until_only_loops_are_left(text in random::pda()) {
        let machine = Arc::new(Machine::new(pda(&oracle::model(&text)).clone()));
        let budget = Budget::default();
        for word in all_words().iter().filter(|word| word.len() <= 3) {
            let furthest = Run::new(machine.clone(), word, &[], &budget).unwrap();
            let played = Run::played_out(machine.clone(), word, &[], &budget).unwrap();
            prop_assert!(played.moves.starts_with(&furthest.moves));
            prop_assert_eq!((played.accepts(), played.last().position), (furthest.accepts(), furthest.last().position));
            for id in played.computation.possible_moves(played.last()).into_iter().filter(|_| !played.accepts()) {
                let longer = Run::new(machine.clone(), word, &[&played.moves[..], &[id]].concat(), &budget).unwrap();
                let moves = played.moves.len() + 1;
                prop_assert!(longer.computation.loop_start(&longer.configurations[..=moves], &longer.moves[..moves]).is_some());
            }
        }
    }

    #[test]
    fn the_complement_is_right_and_deterministic(text in prop_oneof![3 => random::deterministic_pda(), 1 => random::automaton()]) {
        let model = oracle::model(&text);
        let result = convert(Construction::Complement, &model, None, &Course::polynomial());
        prop_assert_eq!(language(&result), &all_words().into_iter().collect::<Words>() - &language(&model));
        let is_deterministic = match &result {
            Model::Pda(pda) => competing_moves(pda, &Budget::default()).unwrap().is_none(),
            _ => fa(&result).is_dfa(),
        };
        prop_assert!(is_deterministic);
    }

    #[test]
    fn regular_models_convert_and_minimize(text in prop_oneof![random::automaton(), random::expression()]) {
        let model = oracle::model(&text);
        let course = Course::polynomial();
        let wanted = if let Model::Regex(regex) = &model { matches(regex) } else { language(&model) };
        for construction in [Construction::Nfa, Construction::Dfa, Construction::Grammar, Construction::Minimize] {
            prop_assert_eq!(&language(&convert(construction, &model, None, &course)), &wanted, "{:?}", construction);
        }
        let minimal = convert(Construction::Minimize, &model, None, &course);
        let dfa = fa(&minimal);
        let next = next_states(fa(&minimal));
        prop_assert!(dfa.is_dfa() && dfa.transitions.len() == dfa.states.len() * dfa.alphabet.len());
        for (p, q) in dfa.states.ids().flat_map(|p| dfa.states.ids().take(p.index()).map(move |q| (p, q))) {
            let mut seen = HashSet::<(StateId, StateId)>::new();
            let mut pending = vec![(p, q)];
            while let Some((p, q)) = pending.pop() {
                if seen.insert((p, q)) {
                    pending.extend(next[p.index()].iter().copied().zip(next[q.index()].iter().copied()));
                }
            }
            prop_assert!(seen.iter().any(|(p, q)| dfa.finals.contains(p) != dfa.finals.contains(q)));
        }
    }

    #[test]
    fn intersection_has_the_words_of_both(text in random::any_model(), regular in prop_oneof![random::automaton(), random::expression()], product in proptest::sample::select(&[ProductWith::MinimalDfa, ProductWith::Nfa][..])) {
        let mut course = Course::polynomial();
        course.variants.product = product;
        let (model, regular) = (oracle::model(&text), oracle::model(&regular));
        let result = convert(Construction::Intersect, &model, Some(&regular), &course);
        prop_assert_eq!(language(&result), &language(&model) & &language(&regular));
    }

    /// On small grammars, as the search through all bracket words is exponential in the number of rules.
    #[test]
    fn the_image_of_dyck_and_r_is_the_language(text in random::small_grammar()) {
        const LETTERS: usize = 3;
        let model = oracle::model(&text);
        let budget = Budget::default();
        let dyck = Builder::quiet(&Course::polynomial(), &budget).dyck(&model).unwrap();
        let (regular, leaving) = (&dyck.regular, dyck.regular.leaving());
        // A word of n letters has 2n - 1 rules, and each has four brackets.
        let mut images = Words::new();
        let mut level = HashSet::from([(regular.start, Vec::<usize>::new(), Vec::<TermId>::new())]);
        for left in (0..=4 * (2 * LETTERS - 1)).rev() {
            let done = level.iter().filter(|(state, open, _)| open.is_empty() && regular.finals.contains(state));
            images.extend(done.map(|(.., image)| dyck.cnf.terminals.spell(image)));
            level = level.iter().flat_map(|(state, open, image)| leaving[state.index()].iter().filter_map(|transition| {
                let bracket = transition.read[0].index();
                let mut open = open.clone();
                if bracket % 2 == 0 { open.push(bracket) } else { open.pop().filter(|opened| opened + 1 == bracket)?; }
                let image: Vec<TermId> = image.iter().copied().chain(dyck.image(transition.read[0])).collect();
                (image.len() <= LETTERS && open.len() < left).then_some((transition.to, open, image))
            })).collect();
        }
        prop_assert_eq!(&images, &language(&model).into_iter().filter(|word| word.len() <= LETTERS).collect());
        for word in &images {
            let forest = Recognizer::new((&dyck.cnf).into()).forest(word, &budget).unwrap().unwrap();
            let brackets = dyck.bracket_word(&Tree::from_leftmost(&dyck.cnf, &forest.derivation(0, &budget).unwrap()));
            prop_assert!(Recognizer::new(regular.into()).accepts(&regular.alphabet.spell(&brackets), &budget).unwrap());
            prop_assert_eq!(&dyck.cnf.terminals.spell(&brackets.iter().filter_map(|&bracket| dyck.image(bracket)).collect::<Vec<_>>()), word);
        }
    }
}

proptest! {
    // The grammar of pairs has some thousand rules, which the oracle takes long over.
    #![proptest_config(seeded(60))]

    #[test]
    fn the_grammar_of_pairs_has_the_language_of_its_pda(text in prop_oneof![3 => random::pda(), 1 => random::pda_with_final_stack()]) {
        let model = oracle::model(&text);
        prop_assert_eq!(language(&convert(Construction::GrammarPairs, &model, None, &Course::polynomial())), language(&model));
    }
}
