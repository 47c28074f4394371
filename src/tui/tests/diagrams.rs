//! Automata on the screen: their diagrams, tables and runs, and the panes that each kind of model gets.

use super::harness::{Explorer, settings, start};
use crate::{
    engine::model::Model,
    notation::write,
    report::{diagram::StateDiagram, look::Look},
    store::{lesson::Lesson, opened::OpenedText},
    tests::diagrams::jflap_automata,
    tui::{
        app::{Effect, start::Start},
        state::settings::Settings,
    },
    views::{base::declaration::Slot, topic::Topic},
};

fn topics(explorer: &Explorer) -> [&'static str; 3] {
    Slot::ALL.map(|slot| explorer.app.workspace.topic(slot).id())
}

const OF_GRAMMAR: [&str; 3] = ["cnf", "cyk", "run"];
const OF_FA: [&str; 3] = ["diagram", "transitions", "run-sets"];

#[test]
fn each_kind_of_model_gets_its_panes() {
    let opened = |name: &str| topics(&Explorer::example(name, (120, 36)));
    assert_eq!(opened("anbn.cfg"), OF_GRAMMAR);
    assert_eq!(opened("anbn.pda"), ["diagram", "words", "run"]);
    assert_eq!(opened("third-last.fa"), OF_FA);
    assert_eq!(opened("ends-in-abb.re"), ["nfa", "transitions", "run-sets"]);
}

#[test]
fn a_chosen_view_stays_while_the_kind_does() {
    let mut explorer = Explorer::text("start: p\nfinal: p\np, a -> p");
    explorer.press("f e Enter").write("p, b -> p");
    assert_eq!(topics(&explorer), ["diagram", "info", "run-sets"]);
    explorer.press("C-a").write("S -> a");
    assert_eq!(topics(&explorer), OF_GRAMMAR);
    explorer.press("C-a").write("start: q\nq, a -> q");
    assert_eq!(topics(&explorer), ["diagram", "info", "run-sets"]);
    explorer.press("Esc = e C-a").write("S -> a");
    assert_eq!(topics(&explorer), ["cnf", "compare", "run"]);
}

#[test]
fn a_view_that_is_asked_for_at_the_start_stays() {
    let opened = OpenedText::loose("test", "start: p\np, a -> p");
    let explorer = Explorer::started(Start { opened, view: Topic::named("cyk"), ..start() }, (120, 36));
    assert_eq!(topics(&explorer), ["diagram", "cyk", "run-sets"]);
}

#[test]
fn a_stored_scene_keeps_the_panes_of_the_first_release() {
    let text = "version = 1\n[[scene]]\nfile = 'example:third-last.fa'\npane = 4\nstep = 2\n[[scene]]\nfile = 'example:anbn.pda'";
    let mut explorer =
        Explorer::started(Start { lesson: Some(Lesson::parse(text, None).unwrap()), ..start() }, (120, 36));
    assert_eq!(topics(explorer.shows("move 2/4").shows("(q, bb)")), OF_GRAMMAR);
    assert_eq!(topics(explorer.press(">").shows("Chomsky normal form")), OF_GRAMMAR);
}

#[test]
fn the_diagram_marks_the_run_and_steps_it() {
    let mut explorer = Explorer::example("even-palindromes.pda", (120, 36));
    explorer
        .shows("▸push")
        .press("Right Right Right")
        .shows("▸pop")
        .hides("▸push")
        .shows("10▸")
        .looks_like("diagram-120x36");
    explorer.press("z End").shows("▸done").shows("move 6/6 (done, ε, Z) ✓ accepted");
    Explorer::example("even-palindromes.pda", (80, 24)).press("Right Right Right").looks_like("diagram-80x24");
    Explorer::example("even-palindromes.pda", (80, 24)).press("b End 2").shows("▸pop");
    let ascii = Settings { ascii: true, ..settings() };
    let opened = OpenedText::open("example:minimize.fa", ascii.look().style()).unwrap();
    Explorer::with(ascii, opened, (80, 24)).press("z Right").looks_like("diagram-ascii-80x24");
}

#[test]
fn selecting_an_edge_marks_its_line_until_the_run_goes_on() {
    let mut explorer = Explorer::example("even-palindromes.pda", (80, 24));
    explorer.press("Up").shows("11▸ pop, ε, Z -> done, Z").shows("edge 6/6 from pop to done: ε, Z → Z");
    explorer
        .press("Down Down")
        .shows("7▸ push, b")
        .press("Right")
        .shows("move 1/6")
        .hides("edge 2/6")
        .press("Left")
        .shows("6▸ push, a");
}

#[test]
fn the_diagram_follows_the_typing_and_keeps_its_states_in_place() {
    let mut explorer = Explorer::text("start: p\nfinal: r\np, a -> q\np, b -> r");
    let place = |explorer: &Explorer, name: &str| explorer.screen().find(&format!("  {name}  ")).unwrap();
    let row = |explorer: &Explorer, name: &str| explorer.screen()[..place(explorer, name)].lines().count();
    let rows = [row(&explorer, "q"), row(&explorer, "r")];
    assert!(rows[0] < rows[1]);
    explorer.press("e Enter").write("r, c -> s").shows("─ c ─▶");
    assert_eq!([row(&explorer, "q"), row(&explorer, "r")], rows);
}

#[test]
fn a_long_diagram_scrolls_with_the_run_and_a_large_one_shows_a_neighbourhood() {
    let chain = |states: usize| {
        (1..states).fold("start: q0\nfinal: q1".to_owned(), |text, to| format!("{text}\nq{}, a -> q{to}", to - 1))
    };
    Explorer::text(&chain(40))
        .word(&"a".repeat(30))
        .press("End")
        .shows("▸q30")
        .hides("neighbourhood")
        .press("Home")
        .shows("▸q0");
    Explorer::text(&chain(41))
        .word(&"a".repeat(30))
        .press("End")
        .shows("The neighbourhood of q30: 3 of 41 states.")
        .shows("▸q30");
}

#[test]
fn an_nfa_runs_in_sets_and_its_single_path_is_a_key_away() {
    let mut explorer = Explorer::example("ends-in-abb.re", (120, 36));
    explorer.press("4").shows("It starts in {q0}, and ε-transitions add q4 and q5.").shows("r one path");
    explorer.press("End").shows("has the final state q1").press("r").shows("(q0, aabb)").shows("R sets");
    explorer.press("R").word("abab").press("End").shows("has no final state");
    Explorer::text("start: p\nfinal: q\np, ab -> q")
        .word("ab")
        .press("4 Right")
        .shows("in the middle of a longer")
        .press("Right")
        .shows("Accepted");
}

#[test]
fn constructions_grow_in_the_diagram_and_the_table() {
    let mut explorer = Explorer::example("ends-in-abb.re", (120, 36));
    explorer
        .press("z Home")
        .shows("─ (a|b)*abb ─▶")
        .hides("q2")
        .press("Right")
        .shows("━ (a|b)*ab ━▶")
        .shows("+q2")
        .hides("q3");
    let mut explorer = Explorer::example("third-last.fa", (120, 36));
    explorer
        .command("dfa")
        .press("z Right Right")
        .shows("+{p,q}")
        .shows("→ {p} {p, q}")
        .hides("{p, r}")
        .looks_like("subsets-120x36");
    explorer.press("n Right").hides("→ {p}").shows("▸{p}").press("n").shows("→ {p} {p, q} {p}").hides("▸{p}");
    Explorer::example("minimize.fa", (120, 36)).command("minimize").press("End").shows("→ {z0, z2} {z1, z3} {z0, z2}");
    Explorer::example("even-as.fa", (120, 36))
        .command("intersect")
        .write("third-last\n")
        .press("z End Left")
        .shows("▸[E,");
}

#[test]
fn a_state_of_a_complement_changes_with_its_own_step() {
    let mut explorer = Explorer::example("even-as.fa", (120, 36));
    explorer.command("complement").press("z").shows("║ E ╟").shows("│ O │").press("End").hides("║ E").shows("O ║");
}

#[test]
fn the_user_chooses_the_next_state_to_eliminate() {
    let mut explorer = Explorer::example("even-as.fa", (80, 24));
    explorer.command("regex").press("Right").shows("next to go: E ▸O").press("End").shows("Done: (b|ab*a)*");
    explorer
        .press("Home Right Up")
        .shows("next to go: ▸E O")
        .press("Right")
        .shows("E goes.")
        .looks_like("elimination-80x24");
    explorer
        .press("End")
        .hides("Done: (b|ab*a)*")
        .press("Home End")
        .shows("Done: (b|ab*a)*")
        .press("a")
        .has_text("regex: (b|ab*a)*");
}

#[test]
fn a_pda_explains_a_rejection_by_its_best_run() {
    let mut explorer = Explorer::example("anbn.pda", (120, 36));
    explorer
        .word("aaba")
        .press("c z")
        .shows("Its best run reads 3 of 4 symbols and stops in (z1, a, A#): z1 with A on top needs b, but a comes.");
    Explorer::example("endless.pda", (120, 36)).word("").press("c z").shows("no ε-moves lead from here to acceptance");
    let mut explorer = Explorer::example("anbn.pda", (120, 36));
    explorer.word("abb").press("4 End").shows("(z1, b, ε)").shows("Stuck: no move of z1 applies with an empty stack.");
}

#[test]
fn all_item_sets_are_in_sight_together() {
    let mut explorer = Explorer::example("expressions.cfg", (120, 36));
    explorer.command("slr1-items").press("z Right").shows("state 0").shows("state 11").shows("▸ state 5").hides("more");
    explorer.command("slr1-diagram").press("Right Right").shows("▸state 3");
}

#[test]
fn a_jflap_file_keeps_its_positions_through_the_editor() {
    let xml =
        r#"<structure><type>fa</type><state id="0" name="p"><x>12.5</x><y>340.0</y><initial/></state></structure>"#;
    let opened = OpenedText::from_text("p.jff", xml, settings().look().style()).unwrap();
    let mut explorer = Explorer::with(settings(), opened, (120, 36));
    explorer.press("e Enter").write("p, a -> q").press("Esc").command("copy-jff");
    let [Effect::Copy(copied)] = explorer.app.effects() else { panic!("{:?}", explorer.app.effects()) };
    assert!(copied.contains(r#"name="p"><x>12.5</x><y>340.0</y>"#) && copied.contains("<y>490.0</y>"), "{copied}");
}

#[test]
#[ignore = "needs KELLER_JFLAP"]
fn nine_in_ten_small_jflap_automata_fit_a_zoomed_pane() {
    let is_small = |model: &Model| StateDiagram::from_model(model).unwrap().states.len() <= 5;
    let small: Vec<Model> = jflap_automata().into_iter().filter(is_small).collect();
    let fits = |model: &&Model| {
        let screen =
            Explorer::text(&write::model(model, Look::default().style())).press("z").shows("State diagram").screen();
        !screen.contains(" more ")
    };
    let fitting = small.iter().filter(fits).count();
    println!("{fitting} of {} fit", small.len());
    assert!(10 * fitting >= 9 * small.len(), "{fitting} of {}", small.len());
}
