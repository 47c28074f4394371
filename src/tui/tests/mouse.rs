//! Clicks and the wheel.

use crossterm::event::{Event as Raw, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};
use ratatui::layout::Position;

use super::harness::{Explorer, settings, start};
use crate::{
    store::opened::OpenedText,
    tui::{app::start::Start, pane::Pane, state::settings::Settings},
    views::{
        base::declaration::{Dependency, Slot},
        topic::Topic,
    },
};

const LARGE: (u16, u16) = (120, 36);

#[test]
fn a_click_into_a_text_places_the_cursor_and_starts_editing() {
    let mut explorer = Explorer::text("S -> 漢Sb | ε\nA -> b");
    explorer.click("Sb |").write("aq").has_text("S -> 漢aqSb | ε\nA -> b");
    explorer.press("Esc 2").click("start S").write("a").has_text("S -> 漢aqaSb | ε\nA -> b");
    let below_text = Position::new(20, 6);
    explorer
        .mouse(MouseEventKind::Down(MouseButton::Left), below_text)
        .write("c")
        .has_text("S -> 漢aqaSb | ε\nA -> bc");
    explorer.click("word").write("ab").click("b ").write("x");
    assert_eq!(&**explorer.app.document.word_text(), "axb");
}

#[test]
fn a_click_does_nothing_once_the_mouse_is_turned_off() {
    let mut explorer = Explorer::example("anbn.cfg", LARGE);
    assert_eq!(explorer.click("input").app.workspace.focus(), Pane::View(Slot::Stepper));
    assert_eq!(explorer.command("mouse").click("S -> aSb").app.workspace.focus(), Pane::View(Slot::Stepper));
}

#[test]
fn a_click_picks_a_cell_a_split_a_stage_and_a_step() {
    let mut explorer = Explorer::example("anbn.cfg", LARGE);
    explorer.click("X₁›").shows("V(2,4) = {X₁}").click("a·bb").shows("▸ a·bb").shows("‹∅›");
    explorer.click("2 Chomsky").click("ε-rules").shows("7/19").click("S can vanish, so S → aSb").shows("6/19");
    explorer.press("t").click("S     b").shows("step 2/3");
}

#[test]
fn a_click_selects_a_move_and_a_second_one_makes_it() {
    let mut explorer = Explorer::example("even-palindromes.pda", LARGE);
    explorer.click("push, ε, ε → pop").shows("▸ push, ε, ε → pop").shows("move 0/");
    explorer.click("push, ε, ε → pop").shows("(pop, abba, Z)").click("(push, abba, Z)").shows("move 0/6");
}

#[test]
fn a_click_picks_a_state_or_an_edge() {
    let mut explorer = Explorer::example("even-palindromes.pda", LARGE);
    explorer.click("pop ├").shows("from pop to pop: a, a → ε").click("pop ├").shows("from pop to pop: b, b → ε");
    explorer.click("b, ε → b").shows("7▸ push, b, ε");
    Explorer::example("third-last.fa", LARGE).click("{r}").shows("8▸ q, a -> r");
    let mut explorer = Explorer::example("even-as.fa", LARGE);
    explorer.command("regex").press("z Right").shows("▸O").click("E  ├").shows("▸E").hides("▸O");
}

#[test]
fn hints_lists_and_forms_can_be_clicked_and_lists_scroll() {
    let mut explorer = Explorer::example("anbn.cfg", (80, 24));
    explorer.click("→ step").click("→ step").click("←→").shows("1/19").click("commands").shows("For this grammar");
    explorer.hides("Parsers");
    for _ in 0..12 {
        explorer.mouse(MouseEventKind::ScrollDown, Position::new(30, 10));
    }
    explorer.hides("For this grammar").click("minimize").shows("Minimal DFA").hides("Commands");
    explorer.press("2").command("cnf").press("y").click("the stages").click("markdown").click("Enter copy");
    assert!(explorer.copied().contains("## Stage 5 of 5"));
    explorer
        .press("e")
        .write(" | c")
        .press("Esc q")
        .click("word")
        .shows("unsaved changes")
        .click("Esc cancel")
        .hides("unsaved");
}

#[test]
fn a_click_on_more_scrolls() {
    let mut explorer = Explorer::example("even-palindromes.pda", (80, 24));
    explorer
        .press("3")
        .shows("# Palindromes")
        .click("more ↓")
        .hides("# Palindromes")
        .click("↑ ↓")
        .shows("# Palindromes");
}

#[test]
fn a_test_is_reached_from_the_editor_and_taken_by_a_second_click() {
    let mut explorer = Explorer::text("# accept: ab, aab\nS -> aSb | ε");
    explorer
        .click("tests 1/2")
        .click("accept  aab")
        .hides("word aab")
        .click("accept  aab")
        .shows("word aab ✗ rejected");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(7), failure_persistence: None, max_shrink_iters: 100, ..ProptestConfig::default() })]

    /// Half of the clicks land on a frame that is out of date. As a guest, so that none writes a file.
    #[test]
    fn clicks_anywhere_in_any_view_leave_a_screen(
        topic in select(Topic::all().filter(|topic| !topic.depends_on(Dependency::Files)).collect::<Vec<_>>()),
        example in select(vec!["dangling-else.cfg", "brackets.pda", "third-last.fa", "ends-in-abb.re"]),
        clicks in vec((0_u16..100, 0_u16..30, select(vec!["", "Right", "End", "Esc"])), 25),
    ) {
        let opened = OpenedText::open(&format!("example:{example}"), settings().look().style()).unwrap();
        let settings = Settings { guest: true, ..settings() };
        let mut explorer = Explorer::started(Start { settings, opened, view: Some(topic), ..start() }, (100, 30));
        for (index, (column, row, key)) in clicks.into_iter().enumerate() {
            let kind = MouseEventKind::Down(MouseButton::Left);
            explorer.hurried(Raw::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }));
            if index % 2 == 1 && !key.is_empty() {
                explorer.press(key);
            }
        }
        prop_assert!(explorer.settle().screen().contains("course:"));
    }
}
