//! The table of commands, finding things in it, and keys in any order.

use std::collections::HashSet;

use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};

use super::harness::{Explorer, settings, start};
use crate::{
    engine::model::ModelKind,
    store::{opened::OpenedText, templates::TEMPLATES},
    tui::{
        Settings,
        app::start::Start,
        input::{
            catalogue::{self, GROUPS},
            commands::{COMMANDS, Scope},
        },
        state::overlay::Overlay,
    },
};

#[test]
fn no_key_and_no_name_means_two_things() {
    for scope in [Scope::Navigating, Scope::Editing] {
        let mut keys = HashSet::new();
        let mut ids = HashSet::new();
        for command in COMMANDS.iter().filter(|command| command.applies(scope)) {
            assert!(
                ids.insert(&command.id) && command.keys.iter().all(|key| keys.insert(key.name())),
                "{}",
                command.id
            );
        }
    }
}

#[test]
fn the_manual_lists_every_command() {
    let manual = include_str!("../../../docs/keys.md");
    let missing: Vec<&str> = COMMANDS
        .iter()
        .filter(|command| command.applies(Scope::Navigating) && !manual.contains(&format!("`{}`", command.id)))
        .map(|command| command.id.as_str())
        .collect();
    assert_eq!(missing, [""; 0]);
}

#[test]
fn help_and_the_command_list_come_from_the_table() {
    let mut explorer = Explorer::example("anbn.cfg", (80, 24));
    explorer
        .press("?")
        .looks_like("help-80x24")
        .press("End")
        .shows("inherently ambiguous")
        .press("Esc")
        .write(":epsilon")
        .shows("▸ remove-epsilon");
}

#[test]
fn each_command_is_in_one_family_and_each_family_that_fits_exists() {
    let mut listed: Vec<&str> = GROUPS.iter().flat_map(|group| group.families.concat()).collect();
    let navigating = COMMANDS.iter().filter(|command| command.applies(Scope::Navigating));
    let mut all: Vec<&str> = navigating.map(|command| command.id.as_str()).collect();
    listed.sort_unstable();
    all.sort_unstable();
    assert_eq!(listed, all);
    let firsts: Vec<&str> = GROUPS.iter().flat_map(|group| group.families).map(|family| family[0]).collect();
    for kind in [ModelKind::Grammar, ModelKind::Pda, ModelKind::Fa, ModelKind::Regex, ModelKind::Set] {
        assert!(catalogue::fitting(kind).iter().all(|id| firsts.contains(id)), "{kind:?}");
    }
}

/// The name of the entry that Enter would run.
fn found(explorer: &mut Explorer, query: &str) -> String {
    explorer.write(&format!(":{query}"));
    let Some(Overlay::Picker(picker)) = explorer.app.dialog.overlay() else { panic!("the list is not open") };
    let name = picker.items.first().map(|item| item.name.clone()).unwrap_or_default();
    explorer.press("Esc");
    name
}

#[test]
fn commands_are_found_by_the_words_of_a_course_and_despite_slips() {
    let mut explorer = Explorer::example("anbn.cfg", (80, 24));
    for (query, wanted) in [
        ("first", "first-follow"),
        ("FOLLOW", "first-follow"),
        ("determinize", "dfa"),
        ("minimise", "minimize"),
        ("graph", "diagram"),
        ("test", "tests"),
        ("regex", "regex"),
        ("LL(1)", "ll1"),
        ("chomsky", "cnf"),
        ("chomksy", "cnf"),
        ("ambigous", "ambiguity"),
        ("left recursion", "remove-left-recursion"),
        ("rlr", "remove-left-recursion"),
        ("save as", "save-as"),
        ("xyzzy", ""),
    ] {
        assert_eq!(found(&mut explorer, query), wanted, "{query}");
    }
}

#[test]
fn an_id_finds_its_command_wherever_that_has_something_to_do() {
    let mut explorer = Explorer::example("anbn.cfg", (80, 24));
    explorer.press("Right");
    for command in COMMANDS.iter().filter(|command| command.applies(Scope::Navigating) && command.id != "follow") {
        assert_eq!(found(&mut explorer, &command.id), command.id);
    }
    let folder = tempfile::tempdir().unwrap();
    let mut follower = Explorer::started(Start { follow: Some(folder.path().join("class")), ..start() }, (80, 24));
    assert_eq!(found(follower.press("D"), "follow"), "follow");
}

#[test]
fn the_list_starts_with_what_fits_the_model_and_folds_variants() {
    let mut explorer = Explorer::example("third-last.fa", (80, 24));
    explorer.press(":").shows("For this automaton ▸ tests").shows("dfa").looks_like("commands-80x24").hides("run-sets");
    explorer.write("run").shows("run +5").hides("run-sets").press("Right").shows("run-sets");
    explorer.press("Down Left").hides("run-sets").press("Right Down Down Enter").shows("bottom-up");
}

#[test]
fn first_and_follow_open_finished_and_lead_to_the_table() {
    let mut explorer = Explorer::text("S -> A B\nA -> a A | ε\nB -> a b | c");
    explorer
        .command("first")
        .shows("A {a, ε} {a, c}")
        .shows("not LL(1): a is in FIRST(aA) and in FOLLOW(A) while A → ε can vanish.")
        .press("Enter")
        .shows("expand/expand at A before a");
    Explorer::example("anbn.cfg", (80, 24)).command("follow").shows("S {a, ε} {b, $}").shows("is LL(1)");
}

#[test]
fn the_help_starts_with_the_present_pane() {
    let mut explorer = Explorer::example("anbn.pda", (80, 24));
    explorer.press("4 ?").shows("Pane 4: Run").press("Esc c ?").shows("Pane 3: CYK table").hides("Pane 4");
    explorer.press("Esc 1 ?").shows("state, read, pop -> state, push").hides("Pane 3");
}

#[test]
fn a_new_model_starts_from_a_template_or_from_typing() {
    let mut explorer = Explorer::example("anbn.cfg", (80, 24));
    explorer
        .press("C-n")
        .shows("eps is ε")
        .shows("A pushdown automaton")
        .write("S -> a")
        .has_text("S -> a")
        .hides("Start from");
    explorer.shows("word ε").press("Esc w Up").shows("word aabb");
    for (index, template) in TEMPLATES.iter().enumerate() {
        let mut explorer = Explorer::example("anbn.cfg", (120, 36));
        explorer
            .press("C-n")
            .press(&vec!["Down"; index + 1].join(" "))
            .press("Enter")
            .has_text(template.text)
            .shows("✓ all pass")
            .shows("✓ accepted");
        assert!(explorer.app.results.last_read().unwrap().diagnostics().is_empty(), "{}", template.name);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(7), failure_persistence: None, max_shrink_iters: 100, ..ProptestConfig::default() })]

    /// As a guest, so that no key writes a file.
    #[test]
    fn undo_brings_the_text_back_after_any_keys(
        keys in vec(select("e w i Esc Enter Tab C-t A Left Right Up Down Home End PageDown S-Left Backspace Delete Space C-a C-x C-v C-u 1 2 3 4 a b t n m z : ? S | - > ' 漢".split(' ').collect::<Vec<_>>()), 50),
        size in (38_u16..130, 10_u16..40),
    ) {
        let mut explorer = Explorer::with(Settings { guest: true, ..settings() }, OpenedText::loose("test", "S -> aSb | ε"), size);
        explorer.press(&keys.join(" "));
        prop_assume!(explorer.app.document.name() == "test");
        while explorer.app.document.editor_mut().undo() {}
        prop_assert_eq!(&**explorer.app.document.text(), "S -> aSb | ε");
    }
}
