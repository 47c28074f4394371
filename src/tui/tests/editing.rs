//! The editor and the word.

use crossterm::event::{Event as Raw, KeyCode};
use ratatui::style::Modifier;

use super::harness::Explorer;

#[test]
fn every_key_updates_the_panes() {
    let mut explorer = Explorer::example("anbn.cfg", (120, 36));
    explorer
        .word("acb")
        .shows("✗ rejected")
        .press("e")
        .write(" | c")
        .shows("✓ accepted")
        .shows("Σ = {a, b, c}")
        .shows("words: ε, c, ab, acb");
}

#[test]
fn an_error_is_underlined_and_the_panes_keep_their_result() {
    let mut explorer = Explorer::example("anbn.cfg", (120, 36));
    explorer.press("e Enter").write("aB -> c").looks_like("error-120x36");
    let underlined = explorer
        .frame()
        .content
        .iter()
        .filter(|cell| cell.modifier.contains(Modifier::UNDERLINED) && !cell.modifier.contains(Modifier::DIM));
    assert_eq!(underlined.map(|cell| cell.symbol()).collect::<String>(), "aB");
}

#[test]
fn undo_goes_by_words_and_brings_a_selection_back() {
    let mut explorer = Explorer::text("S -> a");
    explorer
        .press("e")
        .write(" | bb")
        .press("C-z")
        .has_text("S -> a |")
        .press("C-z")
        .has_text("S -> a")
        .press("C-y C-y")
        .has_text("S -> a | bb");
    explorer.press("S-Left S-Left c").has_text("S -> a | c").press("C-z").has_text("S -> a | bb");
    explorer.press("C-a C-x").has_text("").press("C-v").has_text("S -> a | bb");
}

#[test]
fn altgr_pastes_and_line_feeds_arrive() {
    let mut explorer = Explorer::text("S -> A");
    explorer
        .press("e C-A-| b C-j")
        .raw(Raw::Paste("A -> c\rB -> \x1b[31m\r\n".into()))
        .has_text("S -> A|b\nA -> c\nB -> \x1b[31m\n");
    assert!(!explorer.screen().contains('\x1b'));
}

#[test]
fn a_letter_with_an_accent_is_deleted_whole() {
    Explorer::text("S -> 漢e\u{301}").press("e Backspace").has_text("S -> 漢");
}

#[test]
fn the_cursor_stays_in_sight_on_a_very_long_line() {
    Explorer::text(&format!("S -> {}", "a ".repeat(40_000))).press("e").write("b").shows("a a a b");
}

#[test]
fn a_split_arrow_key_does_no_harm() {
    let mut explorer = Explorer::text("S -> ab");
    explorer.press("e Esc [ D c").has_text("S -> acb").press("Esc O H #").has_text("#S -> acb");
    explorer.press("Esc : Esc [ B").shows("Commands");
}

#[test]
fn alt_works_on_words_and_never_leaves_editing() {
    let mut explorer = Explorer::text("S -> one two");
    explorer.press("e A-b x A-Left A-Left A-f y").has_text("S -> one yxtwo");
    explorer.press("A-d A-Backspace").has_text("S -> one ");
    for name in ('!'..='z').map(String::from).chain(["Enter", "Tab", "Up", "Space", "C-c"].map(String::from)) {
        assert!(explorer.press(&format!("A-{name}")).app.workspace.is_editing(), "{name}");
    }
    explorer.press("Esc :").write("one two").press("A-b A-q").write("x").shows("one xtwo").press("Esc");
    explorer.press("2 A-f").shows("1/").press("z A-3").shows("2 Chomsky");
}

#[test]
fn a_selection_past_the_limit_of_terminals_is_copied_only_within_keller() {
    let text = format!("S -> {}", "a ".repeat(40_000));
    let mut explorer = Explorer::text(&text);
    explorer.press("e C-a C-c").shows("passes the limit").press("C-a C-x").has_text("").press("C-v").has_text(&text);
    assert_eq!(explorer.app.effects(), []);
}

#[test]
fn typing_does_not_wait_for_a_job() {
    let mut explorer = Explorer::text("S -> SS | aS | Sa | a");
    explorer.press("w").hurried(Raw::Paste("a".repeat(20_000)));
    explorer.hurried(Raw::Key(KeyCode::Char('b').into())).draw().shows("aaab");
    assert!(explorer.app.is_busy());
}

#[test]
fn the_second_model_accepts_in_the_same_mode_as_the_first() {
    let mut explorer = Explorer::text("start: p\nstack: Z\nfinal: q\np, a, Z -> q, Z\nq, b, Z -> p, ε");
    explorer.command("accept-empty-stack").press("=").shows("the pinned text").hides("differ");
    explorer.command("accept-final-state").hides("differ");
    explorer.press("e").write("\np, c, Z -> q, Z").shows("differ");
}
