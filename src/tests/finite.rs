//! Runs in sets of states, state elimination, transition tables and the positions in JFLAP files.

use std::sync::Arc;

use proptest::{collection::vec, prelude::*, sample::select};

use super::{
    oracle::{self, language},
    random::{self, seeded},
};
use crate::{
    engine::{
        budget::Budget,
        model::Model,
        pda::machine::Machine,
        recognizer::Recognizer,
        regular::{Fa, elimination::Elimination, sets_run::SetsRun},
        symbols::{Id, StateId},
        transform::Builder,
    },
    invariants::essence,
    notation::write,
    report::{
        cached_model::CachedModel,
        look::Look,
        shown_model::ShownModel,
        write::{Format, write as export},
    },
    store::course,
    views::{base::input::ViewInput, transitions},
};

fn nfa(model: &Model) -> Arc<Fa> {
    Recognizer::new(model.clone()).nfa(&Budget::default()).unwrap().clone()
}

fn expression_of(text: &str, order: &[StateId]) -> String {
    let elimination = Elimination::new(&nfa(&oracle::model(text)), order, &Budget::default()).unwrap();
    write::model(&elimination.result.into(), Look::default().style())
}

fn printed_table(model: &Model, format: Format, ascii: bool) -> String {
    let cached = Arc::new(CachedModel::new("", model.clone(), &course::default()));
    let look = Look { ascii, ..Look::default() };
    let budget = Budget::default();
    let view = transitions::build(ViewInput::new(&cached, &[], look, &budget)).unwrap();
    export(&*view, format, look, &budget).unwrap().text
}

fn read_back(printed: &str) -> Model {
    let loaded = oracle::load(printed).unwrap_or_else(|errors| panic!("{}\n{printed}", errors.first().message()));
    loaded.reading.model
}

const TABLE_FORMATS: &[Format] = &[Format::Text, Format::Markdown, Format::Csv, Format::Latex, Format::LatexFragment];

/// An automaton whose transitions read one letter or none, with names as people and keller's constructions make them.
fn named_automaton() -> impl Strategy<Value = String> {
    let states = select(
        &[
            ["p", "q", "r", "s"],
            ["q0", "q1", "q2", "q3"],
            ["0", "1", "2", "3"],
            ["start", "even", "accept", "none"],
            ["[p,q]", "[q,r]", "'∅'", "'[p]'"],
            ["q₀", "q_1", "A", "S"],
        ][..],
    );
    let letters =
        select(&[["a", "b", "ε"], ["0", "1", "1"], ["'+'", "'-'", "'('"], ["x", "y", "z"], ["'e'", "'#'", "'.'"]][..]);
    (states, letters, vec((0..4_usize, 0..3_usize, 0..4_usize), 1..10), vec(0..4_usize, 0..3)).prop_map(
        |(states, letters, edges, finals)| {
            let finals: Vec<&str> = finals.into_iter().map(|state| states[state]).collect();
            let edges: String = edges
                .into_iter()
                .map(|(from, read, to)| format!("{}, {} -> {}\n", states[from], letters[read], states[to]))
                .collect();
            format!("start: {}\nfinal: {}\n{edges}", states[0], finals.join(", "))
        },
    )
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_run_in_sets_accepts_the_language(text in prop_oneof![random::automaton(), random::expression()]) {
        let model = oracle::model(&text);
        let machine = Machine::new(Arc::new(nfa(&model).to_pda()));
        let words = language(&model);
        for word in oracle::all_words() {
            prop_assert_eq!(SetsRun::new(&machine, &word, &Budget::default()).unwrap().accepts, words.contains(&word), "{:?}", word);
        }
    }

    #[test]
    fn any_order_of_elimination_keeps_the_language(text in prop_oneof![random::automaton(), random::expression()], order in vec(0..8_usize, 0..6)) {
        let order: Vec<StateId> = order.into_iter().map(StateId::new).collect();
        let printed = expression_of(&text, &order);
        let minimal = |model: &Model| {
            // Minimal DFAs over one alphabet decide equality for words of any length.
            let mut fa = Fa::clone(&nfa(model));
            fa.alphabet.intern("a");
            fa.alphabet.intern("b");
            Builder::quiet(&course::default(), &Budget::default()).minimal_dfa(&Arc::new(fa).into()).unwrap().states.len()
        };
        let [given, made] = [&text, &printed].map(|text| oracle::model(text));
        prop_assert_eq!(language(&made), language(&given), "{}", printed);
        prop_assert_eq!(minimal(&made), minimal(&given), "{}", printed);
    }

    #[test]
    fn the_table_of_an_automaton_reads_back(text in named_automaton(), format in select(TABLE_FORMATS)) {
        let model = oracle::model(&text);
        let printed = printed_table(&model, format, false);
        prop_assert_eq!(essence(&read_back(&printed)), essence(&model), "{}", printed);
    }

    #[test]
    fn the_table_of_any_model_has_its_language(text in random::any_model(), format in select(TABLE_FORMATS), ascii: bool) {
        let model = oracle::model(&text);
        let printed = printed_table(&model, format, ascii);
        prop_assert_eq!(language(&read_back(&printed)), language(&model), "{}", printed);
    }
}

#[test]
fn expressions_are_simplified_as_they_are_made() {
    let cases = [
        ("regex: (a|b)*abb", "(a|b)*abb"),
        ("regex: ε|aa*", "a*"),
        ("start: p\nfinal: q\np, a -> p\np, ε -> q\nq, b -> r\nr, a -> r\nr, ε -> q", "(a|b)*"),
        ("regex: (a*b*)*a*", "(a|b)*"),
        ("regex: abc|abd", "ab(c|d)"),
        ("regex: b|aa*b", "a*b"),
        ("regex: a∅|ε", "ε"),
        ("start: p\nfinal: q\np, a -> p", "∅"),
        ("start: E\nfinal: E\nE, a -> O\nO, a -> E\nE, b -> E\nO, b -> O", "(b|ab*a)*"),
    ];
    for (text, expected) in cases {
        assert_eq!(expression_of(text, &[]), format!("regex: {expected}\n"), "{text}");
    }
}

#[test]
fn a_table_in_ascii_csv_reads_back() {
    let model = oracle::model("start: [p,q]\nfinal: r\n[p,q], a -> r\n[p,q], a -> [p,q]\nr, ε -> [p,q]");
    assert_eq!(essence(&read_back(&printed_table(&model, Format::Csv, true))), essence(&model));
}

#[test]
#[ignore = "needs KELLER_JFLAP"]
fn jflap_files_keep_their_positions_and_read_back_as_tables() {
    for model in super::diagrams::jflap_automata() {
        let shown = ShownModel { model: model.clone(), spacing: None, front_end: None };
        let xml = export(&shown, Format::Jff, Look::default(), &Budget::default()).unwrap().text;
        let own = model.positions().unwrap();
        assert!(own.states.is_empty() || own == oracle::model(&xml).positions().unwrap(), "{xml}");
        let printed = printed_table(&model, Format::Text, false);
        assert_eq!(essence(&read_back(&printed)), essence(&model), "{printed}");
    }
}
