//! What is read from a table, against the searches that it stands in for.
//!
//! The handover leaves short words to the searches, so these tests ask for each method by name. The lengths lie on both
//! sides of a block of 16 lanes and of a bit set's word of 64.

use std::{collections::HashSet, sync::Arc};

use num_bigint::BigUint;
use proptest::{collection::vec, prelude::*, sample::select};

use super::{
    oracle,
    random::{self, percentage, seeded},
};
use crate::engine::{
    budget::{Budget, Limit, Stop},
    count::Count,
    course::Course,
    grammar::Grammar,
    model::Model,
    pda::{
        Acceptance, Pda,
        machine::Machine,
        run::{Computation, Configuration, Run},
        search::RunSearch,
    },
    recognize::{
        cyk::{Cnf, CykTable},
        dotted::DottedGrammar,
        earley,
        forest::{Forest, ForestQuery},
    },
    recognizer::Recognizer,
    symbols::{Id, Name, RuleId, Word},
    transform::{Builder, kinds::PdaKind},
    weighted::{
        costs::{CostTable, SymbolSpan},
        grammar::WeightedGrammar,
        handover::Handover,
    },
};

const AROUND_BLOCKS: &[usize] = &[0, 1, 2, 3, 5, 14, 15, 16, 17, 31, 32, 33, 48];
const AROUND_MACHINE_WORDS: &[usize] = &[0, 1, 2, 7, 63, 64, 65, 127, 128, 129];

/// The letter c is in no alphabet.
fn word_of(lengths: &'static [usize]) -> impl Strategy<Value = Word> {
    let letters = select(&["a", "ab", "ab", "aaaaaaab", "aaaaaaaaaaaaaaaaaaaabbbbbbbbbbbbbbbbbbbbc"][..]);
    (select(lengths), letters).prop_flat_map(|(length, letters)| vec(select(oracle::word(letters)), length))
}

/// Few random grammars have a given long word, so most get some rules that derive many words.
fn generous_grammar() -> impl Strategy<Value = String> {
    let extra =
        select(&["", "S -> S S | a | b", "S -> a S | b S | a", "S -> S a S | b S | a", "S -> a S b S | S a"][..]);
    (random::grammar(), extra).prop_map(|(text, extra)| text + extra)
}

struct BothMethods<T> {
    searched: T,
    tabled: T,
}

fn by_both_methods<H: Handover>(query: &H) -> BothMethods<H::Answer> {
    let budget = Budget::default();
    BothMethods {
        searched: query.search(u64::MAX, &budget).unwrap().unwrap(),
        tabled: query.fill_table(query.plan(&budget).unwrap(), &budget).unwrap(),
    }
}

fn forests(grammar: &Grammar, word: &[Name]) -> BothMethods<Option<Forest>> {
    by_both_methods(&ForestQuery {
        grammar,
        dotted: &DottedGrammar::new(grammar),
        word: &grammar.terminals.encode(word),
    })
}

/// The count of an accepted word by residues, even if it is small.
fn count_by_tables(grammar: &Grammar, word: &[Name]) -> Count {
    let budget = Budget::default();
    let weighted = WeightedGrammar::from_grammar(grammar, &budget).unwrap();
    let table = CostTable::new(weighted, &grammar.terminals.encode(word), &budget).unwrap();
    table.count_by_tables(SymbolSpan { symbol: WeightedGrammar::START, start: 0, end: word.len() }, &budget).unwrap()
}

fn first_trees(forest: &Forest, count: usize) -> Vec<Vec<RuleId>> {
    (0..count).map(|rank| forest.derivation(rank, &Budget::default()).unwrap()).collect()
}

#[test]
fn a_table_has_the_trees_of_the_packed_forest() {
    const RANKS: usize = 40;
    let accepted = percentage(600, (generous_grammar(), word_of(AROUND_BLOCKS)), |(text, word)| {
        let grammar = oracle::grammar(&text);
        let budget = Budget::default();
        let BothMethods { searched, tabled } = forests(&grammar, &word);
        prop_assert_eq!(searched.is_some(), tabled.is_some());
        let Some((searched, tabled)) = searched.zip(tabled) else { return Ok(false) };
        let count = searched.count(&budget).unwrap();
        let shown = count.saturated().min(RANKS);
        prop_assert_eq!(tabled.count_up_to(RANKS, &budget), Ok(shown));
        prop_assert_eq!(tabled.count(&budget), Ok(count));
        prop_assert_eq!(&count_by_tables(&grammar, &word), count);

        let trees = first_trees(&tabled, shown);
        prop_assert_eq!(Some(trees[0].len()), oracle::fewest_rules(&grammar, &word));
        prop_assert_eq!(trees.iter().collect::<HashSet<_>>().len(), shown);
        for rules in trees {
            prop_assert_eq!(oracle::derive(&grammar, rules, true), Some(word.clone()));
        }
        Ok(true)
    });
    assert!(accepted > 40, "{accepted}");
}

#[test]
fn each_rank_gives_another_tree_up_to_the_last() {
    let grammar = oracle::grammar("S -> S S | a S b | A a\nA -> ε | a");
    let word = oracle::word("aaaabaa");
    let BothMethods { searched, tabled } = forests(&grammar, &word);
    let count = searched.as_ref().unwrap().count(&Budget::default()).unwrap().saturated();
    assert!(count > 50, "{count}");
    let all = |forest: Option<Forest>| first_trees(&forest.unwrap(), count).into_iter().collect::<HashSet<_>>();
    assert_eq!(all(tabled), all(searched));
}

/// `A0` has these rules, and each further nonterminal is twice the one before it.
fn doublings(first: &str, count: usize) -> String {
    (0..count).fold(format!("A0 -> {first}\n"), |text, index| format!("{text}A{} -> A{index} A{index}\n", index + 1))
}

#[test]
fn costs_that_overflow_narrow_lanes_stay_exact() {
    // The two ways to derive a take 65,536 and 49,151 rules, and narrow lanes could not tell them apart.
    let grammar = oracle::grammar(&format!("S -> S S | a A15 | a A14 A13\n{}", doublings("ε", 15)));
    let word = oracle::word("aaa");
    let smallest = forests(&grammar, &word).tabled.unwrap().derivation(0, &Budget::default()).unwrap();
    assert_eq!(smallest.len(), 3 * 49_151 + 2);

    let grammar = oracle::grammar(&format!("S -> S S | a A40\n{}", doublings("ε", 40)));
    let too_large = forests(&grammar, &word).tabled.unwrap().derivation(0, &Budget::default());
    assert!(matches!(too_large, Err(Stop::Limit(Limit::Steps, _))));
}

#[test]
fn a_count_may_outgrow_floating_point() {
    // A7 has 2¹²⁸ trees, and 17 leaves can be paired off in as many ways as the 16th Catalan number says.
    let grammar = oracle::grammar(&format!("S -> S S | a A7\nB -> ε\n{}", doublings("ε | B", 7)));
    let wanted = BigUint::from(35_357_670_u32) << (128 * 17);
    assert_eq!(count_by_tables(&grammar, &oracle::word(&"a".repeat(17))), Count::Finite(wanted));
}

#[test]
fn a_word_that_repeats_a_piece_has_the_count_of_any_other() {
    let grammar = oracle::grammar("S -> aSbS | bSaS | SaS | ε");
    for word in ["ab".repeat(55), "aab".repeat(35) + "a"].map(|word| oracle::word(&word)) {
        let forest = forests(&grammar, &word).tabled.unwrap();
        assert_eq!(forest.count(&Budget::default()), Ok(&count_by_tables(&grammar, &word)));
    }
}

#[test]
fn a_count_past_the_limit_leaves_the_trees() {
    let grammar = oracle::grammar(&format!("S -> S S | a A45 | b\nB -> ε\n{}", doublings("ε | B", 45)));
    let forest = forests(&grammar, &oracle::word("ab")).tabled.unwrap();
    assert!(matches!(forest.count(&Budget::default()), Err(Stop::Limit(Limit::Work, _))));
    assert_eq!(forest.count_up_to(7, &Budget::default()), Ok(7));
}

#[derive(Debug, PartialEq)]
struct RunSummary {
    accepted_by: [bool; 3],
    moves: usize,
    position: usize,
    is_accepting: bool,
}

/// Replays the best run of a search, which fails unless each move is possible.
fn summary(search: &RunSearch<'_>, machine: &Arc<Machine>, word: &[Name]) -> RunSummary {
    let budget = Budget::default();
    let moves = search.best_run(&budget).unwrap();
    let mut replay = Computation::new(machine.clone(), word);
    let mut at = replay.start;
    // A search for a final stack ends with a move that the PDA does not have.
    for &id in moves.iter().filter(|id| machine.pda.numbered_moves().any(|(own, _)| own == **id)) {
        assert!(replay.possible_moves(at).contains(&id));
        at = replay.apply(at, id, &budget).unwrap();
    }
    let accepted_by = Acceptance::ALL.map(|mode| search.accepts(mode));
    RunSummary { accepted_by, moves: moves.len(), position: at.position, is_accepting: replay.is_accepting(at) }
}

/// Returns whether the PDA accepts.
fn runs_agree(pda: Arc<Pda>, word: &[Name]) -> Result<bool, TestCaseError> {
    const MOST_STARTS: usize = 12;
    let machine = Arc::new(Machine::new(pda));
    let mut computation = Computation::new(machine.clone(), word);
    let BothMethods { searched, tabled } = by_both_methods(&computation.query(&[computation.start]));
    let wanted = summary(&searched, &machine, word);
    prop_assert_eq!(&summary(&tabled, &machine, word), &wanted);

    let mut starts: Vec<Configuration> = vec![computation.start];
    for parent in 0..MOST_STARTS {
        let Some(&at) = starts.get(parent) else { break };
        for id in computation.possible_moves(at) {
            starts.push(computation.apply(at, id, &Budget::default()).unwrap());
        }
    }
    // The last ones differ most in their positions and their stacks.
    let starts = &starts[starts.len().saturating_sub(MOST_STARTS)..];
    let BothMethods { searched, tabled } = by_both_methods(&computation.query(starts));
    prop_assert_eq!(tabled.accepting_starts(), searched.accepting_starts());
    Ok(wanted.is_accepting)
}

#[test]
fn a_table_has_the_runs_of_the_chart() {
    let pda = prop_oneof![3 => random::pda(), 1 => random::pda_with_final_stack()];
    let accepted = percentage(1500, (pda, word_of(AROUND_BLOCKS)), |(text, word)| {
        let Model::Pda(pda) = oracle::model(&text) else { panic!("{text}") };
        runs_agree(pda, &word)
    });
    assert!(accepted > 3, "{accepted}");
}

#[test]
fn a_table_has_the_runs_of_each_pda_of_a_grammar() {
    let kind = select(&[PdaKind::TopDown, PdaKind::BottomUp, PdaKind::ThreeStates][..]);
    let cases = (generous_grammar(), word_of(AROUND_BLOCKS), kind, random::course());
    let accepted = percentage(300, cases, |(text, word, kind, course)| {
        let simulation = Builder::quiet(&course, &Budget::default()).pda_of_grammar(kind, &oracle::grammar(&text));
        runs_agree(simulation.unwrap().pda, &word)
    });
    assert!(accepted > 40, "{accepted}");
}

#[test]
fn a_table_finds_the_prospects_of_the_next_moves_on_its_way() {
    let grammar = oracle::grammar("S -> SS | SSS | aS | Sb | bS | a | b");
    let budget = Budget::default();
    let simulation = Builder::quiet(&Course::polynomial(), &budget).pda_of_grammar(PdaKind::TopDown, &grammar).unwrap();
    let machine = Arc::new(Machine::new(simulation.pda.clone()));
    let word = oracle::word(&"ab".repeat(100));
    // Only after S → SS can the leftmost S be a alone.
    let after_doubling = vec![simulation.applying(RuleId::new(0))];
    for (opening, may_be_a) in [(Vec::new(), false), (after_doubling, true)] {
        let run = Run::new(machine.clone(), &word, &opening, &budget).unwrap();
        // No work is allowed here, so the prospects must be known already.
        let known = run.prospects(opening.len(), &budget.part(0));
        assert_eq!(known, Ok(vec![true, true, true, true, false, may_be_a, false]));
    }
}

fn prefixes_agree(grammar: &Grammar, cnf: Arc<Cnf>, word: &[Name]) -> Result<(), TestCaseError> {
    let budget = Budget::default();
    let letters = grammar.terminals.encode(word);
    let wanted = earley::read(&DottedGrammar::new(grammar), &letters, usize::MAX, &budget).unwrap().unwrap();
    prop_assert_eq!(CykTable::new(cnf, letters, None, &budget).unwrap().prefix(&budget).unwrap(), wanted);
    Ok(())
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_cyk_table_reads_as_far_as_earley(text in generous_grammar(), word in word_of(AROUND_MACHINE_WORDS)) {
        let grammar = oracle::grammar(&text);
        let cnf = Recognizer::new((&grammar).into()).cnf_by(&Course::polynomial(), &Budget::default()).unwrap();
        prefixes_agree(&grammar, cnf, &word)?;
    }

    /// A grammar that is in normal form already keeps its useless rules.
    #[test]
    fn useless_rules_make_no_prefix_readable(
        bodies in vec(select(&["a", "b", "A B", "B A", "S S", "A S", "S B", "A U", "U B"][..]), 9),
        word in word_of(AROUND_MACHINE_WORDS),
    ) {
        let rules = ["S", "A", "B"].iter().zip(bodies.chunks(3)).map(|(head, own)| format!("{head} -> {}\n", own.join(" | ")));
        let grammar = oracle::grammar(&(rules.collect::<String>() + "U -> A U"));
        prefixes_agree(&grammar, Arc::new(Cnf::new(grammar.clone())), &word)?;
    }
}
