//! The table of commands, the mouse, and keys in any order.

use std::collections::HashSet;

use crossterm::event::{Event as Raw, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};

use super::harness::{Explorer, settings};
use crate::{
    store::opened::OpenedText,
    tui::{
        Settings,
        input::commands::{COMMANDS, Scope},
        pane::Pane,
    },
    views::base::declaration::Slot,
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
        .shows("Decidable")
        .press("Esc")
        .write(":epsilon")
        .shows("▸ remove-epsilon");
}

#[test]
fn the_mouse_focuses_until_it_is_turned_off() {
    let click = |column, row| {
        Raw::Mouse(MouseEvent {
            kind: MouseEventKind::Down(MouseButton::Left),
            column,
            row,
            modifiers: KeyModifiers::NONE,
        })
    };
    let mut explorer = Explorer::example("anbn.cfg", (120, 36));
    assert_eq!(explorer.raw(click(100, 30)).app.workspace.focus(), Pane::View(Slot::Stepper));
    assert_eq!(explorer.command("mouse").raw(click(5, 5)).app.workspace.focus(), Pane::View(Slot::Stepper));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(7), failure_persistence: None, max_shrink_iters: 100, ..ProptestConfig::default() })]

    /// As a guest, so that no key writes a file.
    #[test]
    fn undo_brings_the_text_back_after_any_keys(
        keys in vec(select("e w i Esc Enter Tab Left Right Up Down Home End PageDown S-Left Backspace Delete Space C-a C-x C-v C-u 1 2 3 4 a b t n m z : ? S | - > ' 漢".split(' ').collect::<Vec<_>>()), 50),
        size in (38_u16..130, 10_u16..40),
    ) {
        let mut explorer = Explorer::with(Settings { guest: true, ..settings() }, OpenedText::loose("test", "S -> aSb | ε"), size);
        explorer.press(&keys.join(" "));
        prop_assume!(explorer.app.document.name() == "test");
        while explorer.app.document.editor_mut().undo() {}
        prop_assert_eq!(&**explorer.app.document.text(), "S -> aSb | ε");
    }
}
