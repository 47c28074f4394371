//! State diagrams say what their automata are, and keep still under small edits.

use std::{env, fs, sync::Arc};

use proptest::{collection::vec, prelude::*};

use super::{
    diagram_reader::{self, SeenGraph},
    oracle,
    random::seeded,
};
use crate::{
    engine::{budget::Budget, layout::seating::Seating, model::Model},
    report::{
        diagram::{
            StateDiagram,
            drawing::{Drawing, KnownSeats},
            marked::MarkedDrawing,
        },
        look::Look,
    },
    store::file,
};

fn drawing(model: &Model, look: Look) -> Arc<Drawing> {
    Arc::new(Drawing::new(StateDiagram::from_model(model).unwrap(), look, &Budget::default()).unwrap())
}

fn characters(model: &Model, look: Look) -> String {
    MarkedDrawing::plain(drawing(model, look)).rows().map(|row| format!("{row}\n")).collect()
}

fn assert_reads_back(model: &Model) {
    let diagram = StateDiagram::from_model(model).unwrap();
    let name = |state: usize| diagram.states[state].lines[0].to_string();
    let states = 0..diagram.states.len();
    let expected = SeenGraph {
        states: states.clone().map(name).collect(),
        start: name(diagram.start.unwrap()),
        finals: states.filter(|&state| diagram.states[state].is_final).map(name).collect(),
        edges: diagram.edges.iter().map(|edge| [name(edge.from), edge.label.to_string(), name(edge.to)]).collect(),
    };
    let text = characters(model, Look::default());
    assert_eq!(diagram_reader::read(&text, matches!(model, Model::Pda(_))), expected, "\n{text}");
}

/// An automaton in which one line may give an arrow many labels. Some names are long, and some states out of reach.
fn automaton(most_states: usize, most_arrows: usize, has_stack: bool) -> impl Strategy<Value = String> {
    let labels = prop_oneof![6 => Just(1_usize), 3 => 2..4_usize, 1 => 4..20_usize];
    let arrow = (0..1000_usize, 0..1000_usize, labels, 0..5_usize);
    (1..=most_states, vec(arrow, 1..=most_arrows)).prop_map(move |(states, arrows)| {
        let name = |index: usize| format!("{}{}", ["q", "", "state_", "p"][index % states % 4], index % states);
        let mut text = format!("start: q0\nfinal: {}, {}\n", name(arrows[0].1), name(states - 1));
        for (from, to, labels, pushed) in arrows {
            for letter in ('f'..='z').skip(pushed).take(labels) {
                let [pop, push] =
                    if has_stack { [", A".into(), format!(", {}A", "B".repeat(pushed))] } else { Default::default() };
                text += &format!("{}, {letter}{pop} -> {}{push}\n", name(from), name(to));
            }
        }
        text
    })
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_small_diagram_reads_back(text in prop_oneof![automaton(7, 16, false), automaton(7, 16, true)]) {
        assert_reads_back(&oracle::model(&text));
    }

    #[test]
    fn ascii_draws_the_same_lines(text in automaton(6, 12, false)) {
        let model = oracle::model(&text);
        let in_ascii = |c: char| match c {
            '─' => '-', '│' => '|', '═' => '=', '╭' | '╮' => '.', '╰' | '╯' => '\'',
            '║' | '╔' | '╗' | '╚' | '╝' => '#',
            '┼' | '├' | '┤' | '┬' | '┴' | '╟' | '╢' | '╤' | '╧' => '+',
            '▶' => '>', '◀' => '<', '▲' => '^', '▼' => 'v',
            other => other,
        };
        let expected: String = characters(&model, Look::default()).chars().map(in_ascii).collect();
        prop_assert!(expected.is_ascii());
        prop_assert_eq!(characters(&model, Look { ascii: true, ..Look::default() }), expected);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_large_diagram_reads_back(text in prop_oneof![automaton(60, 150, false), automaton(15, 120, true)]) {
        assert_reads_back(&oracle::model(&text));
    }
}

#[test]
#[should_panic(expected = "the arrows near the label")]
fn the_reader_refuses_a_label_between_two_arrows() {
    let text = "     ╭──────────╮\n     │    a     │\n     │ ╭──────╮ │\n   ╭─┴─┴─╮  ╭─▼─▼─╮\n──▶│  p  │  │  q  │\n   ╰─────╯  ╰─────╯";
    diagram_reader::read(text, false);
}

/// The automata among the files in the folder `KELLER_JFLAP`, which are not ours to ship.
pub(crate) fn jflap_automata() -> Vec<Model> {
    let folder = env::var_os("KELLER_JFLAP").expect("KELLER_JFLAP names a folder");
    let texts = fs::read_dir(folder).unwrap().map(|entry| file::read(&entry.unwrap().path()).unwrap().text);
    let models = texts.filter_map(|text| Some(oracle::load(&text).ok()?.reading.model));
    let automata: Vec<Model> = models.filter(|model| matches!(model, Model::Pda(_) | Model::Fa(_))).collect();
    assert!(!automata.is_empty());
    automata
}

#[test]
#[ignore = "needs KELLER_JFLAP"]
fn the_diagrams_of_jflap_files_read_back() {
    for model in jflap_automata() {
        assert_reads_back(&model);
    }
}

/// Builds each automaton up move by move. A move leaves the picture still if all states that had an arrow into them stand
/// in the same order as before, both across and down.
#[test]
#[ignore = "needs KELLER_JFLAP"]
fn a_further_move_seldom_reorders_the_states_of_jflap_files() {
    let mut edits = 0;
    let mut still = 0;
    for model in jflap_automata() {
        let whole = StateDiagram::from_model(&model).unwrap();
        let mut before = KnownSeats::default();
        let first_edges = |count: usize| {
            let edges = &whole.edges[..count];
            let states = whole.start.into_iter().chain(edges.iter().flat_map(|edge| [edge.from, edge.to]));
            let part = whole.part(&states.collect(), edges.to_vec());
            let drawing = Drawing::after_edit(part, &before, Look::default(), &Budget::default()).unwrap();
            before = drawing.known_seats();
            drawing
        };
        let drawings: Vec<Drawing> = (0..=whole.edges.len()).map(first_edges).collect();
        for pair in drawings.windows(2) {
            let entered =
                pair[0].diagram.edges.iter().filter(|edge| edge.from != edge.to).map(|edge| edge.to).chain([0]);
            let order = |drawing: &Drawing| {
                Seating::new(&Vec::from_iter(entered.clone().map(|state| drawing.layout.seating.seats()[state])))
            };
            edits += 1;
            still += usize::from(order(&pair[0]) == order(&pair[1]));
        }
    }
    println!("{still} of {edits} moves leave all states in their order");
    assert!(10 * still >= 9 * edits, "{still} of {edits}");
}
