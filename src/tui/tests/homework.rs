//! Test words, the CYK table, the room of the panes, and handing things in.

use crossterm::event::Event as Raw;
use ratatui::layout::Rect;

use super::harness::{Explorer, small, start};
use crate::{
    store::lesson::Lesson,
    tui::{app::start::Start, pane::Pane},
    views::base::declaration::Slot,
};

const TESTED: &str = "# accept: ε, ab, aabb\n# reject: a, ba, abab\nS -> aSb | ab";
const SUMS: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | a";

#[test]
fn the_score_follows_each_key_and_the_list_gives_reasons() {
    for mut explorer in [Explorer::text(TESTED), small(TESTED)] {
        explorer.shows("tests 5/6 ✗ ε should be accepted").shows("1✗").press("e").write(" | eps").shows("tests 6/6");
        explorer.write(" | SS").shows("tests 5/6 ✗ abab should be rejected").press("Esc v");
        explorer
            .shows("No word starts with b")
            .press("n")
            .shows("▸ ✗ reject abab S ⇒ SS")
            .press("Enter")
            .shows("word abab");
    }
    small(TESTED).word("aab").press("v").looks_like("tests-80x24");
}

#[test]
fn one_key_adds_the_word_and_again_turns_the_test_round() {
    let mut explorer = Explorer::text("# Title\nS -> aSb | ε");
    explorer.word("ab").press("A").has_text("# Title\n# accept: ab\nS -> aSb | ε");
    explorer.press("w C-u").write("a").press("C-t Esc").has_text("# Title\n# accept: ab\n# reject: a\nS -> aSb | ε");
    explorer.press("A").has_text("# Title\n# accept: ab, a\nS -> aSb | ε").shows("✗ a should be accepted");
    explorer.press("u u u").has_text("# Title\nS -> aSb | ε");
    explorer.press("e").write("\nA b").press("C-t").shows("once the editor holds a model");
}

#[test]
fn a_typed_list_becomes_tests_and_earlier_words_come_back() {
    let mut explorer = Explorer::text("S -> aSb | ε");
    explorer.word("aabb").press("w C-u").write("eps, ab, ba").shows("Enter makes 3 tests").press("Enter");
    explorer
        .shows("accepts ε and ab; it rejects ba")
        .press("y")
        .has_text("# accept: ε, ab\n# reject: ba\nS -> aSb | ε");
    explorer
        .shows("word ba")
        .press("w Up")
        .shows("eps, ab, ba")
        .press("Up")
        .shows("word aabb")
        .press("Down Down Enter");
    explorer.shows("word ba").word("b, bb").press("a").shows("tests 3/5");
    // With spaces alone, the text is a word too, and so nothing is asked.
    explorer.word("aa bb").shows("✓ accepted · A makes 2 tests").hides("Make tests");
}

#[test]
fn tests_go_along_with_a_result_of_the_same_language() {
    Explorer::text(TESTED).command("cnf").press("a").shows("tests 5/6").shows("V_a -> a");
    Explorer::text(TESTED).command("reverse").press("a").shows("to check it");
}

#[test]
fn a_pda_shows_its_tests_once_it_has_some() {
    let mut explorer = Explorer::example("anbn.pda", (120, 36));
    explorer.shows("3 Words").press("A").shows("3 Tests · 1/1 pass").press("u").shows("3 Words");
}

#[test]
fn the_table_of_sums_is_wholly_in_sight_with_its_rules_and_splits() {
    let mut explorer = Explorer::text(SUMS);
    explorer.word("(a+a)*a").press("3").hides("more").shows("X₂ stands for *F").looks_like("cyk-120x36");
    assert_eq!(explorer.screen().matches("gives nothing").count(), 5);
    small(SUMS)
        .word("(a+a)*a")
        .press("3")
        .hides("more")
        .shows("Split 5 of 6")
        .press("Enter")
        .shows("stands for +T")
        .press("Esc")
        .shows("Split 5 of 6");
}

/// The columns of the upright lines in each row of pane 3.
fn ruling(explorer: &Explorer) -> Vec<Vec<usize>> {
    let area = explorer.app.layout().area(Pane::View(Slot::Table)).unwrap();
    let is_upright = |x: u16, y: u16| explorer.frame()[(x, y)].symbol() == "│";
    area.rows().map(|row| (row.x..row.right()).filter(|&x| is_upright(x, row.y)).map(usize::from).collect()).collect()
}

#[test]
fn cells_keep_their_size_while_the_table_fills() {
    for course in ["sipser", "schoening", "kozen", "hopcroft"] {
        let mut explorer = Explorer::text(SUMS);
        explorer.press("s").write(&format!("{course}\n")).word("a+a*a").press("3 Home");
        let empty = ruling(&explorer);
        assert_eq!(empty.concat().len(), 20, "{course}");
        for _ in 0..15 {
            assert_eq!(ruling(explorer.press("Right")), empty, "{course}");
        }
    }
}

#[test]
fn moving_among_the_cells_empties_none_and_a_step_back_does() {
    let mut explorer = Explorer::example("anbn.cfg", (120, 36));
    explorer.press("3 Left").shows("V(1,3) = ∅").press("Down").shows("V(2,3) =").press("Left Left").shows("V(1,1) =");
    explorer.shows("│ X₁").press("Right Right Right Down").shows("V(2,4) = {X₁}").press("n").shows("▸ a·bb");
    explorer
        .press("Home")
        .press(&["Right"; 10].join(" "))
        .shows("[S′, S]")
        .press("Left")
        .hides("[S′, S]")
        .shows("cell 9/10");
}

#[test]
fn a_stored_choice_still_names_a_nonterminal_of_the_newest_cell() {
    let text = "version = 1\n[[scene]]\nmodel = 'S -> AB; T -> CD; A -> a; B -> DD; C -> AD; D -> b'\nword = 'abb'\nview = 'cyk'\nchoice = 1";
    let lesson = Some(Lesson::parse(text, None).unwrap());
    Explorer::started(Start { lesson, ..start() }, (120, 36)).shows("▸ ab·b").shows("gives T");
}

#[test]
fn no_divider_moves_with_the_focus_or_a_step() {
    for size in [(80, 24), (100, 30), (120, 36), (200, 50)] {
        for name in ["expressions.cfg", "even-palindromes.pda", "third-last.fa", "ends-in-abb.re"] {
            let mut explorer = Explorer::example(name, size);
            let areas = |explorer: &Explorer| -> Vec<Rect> {
                explorer.app.layout().panes.iter().map(|&(_, area)| area).collect()
            };
            let first = areas(&explorer);
            for key in "2 Right Down End 3 Home Right Down 4 Down Right Right End 1 e Esc Tab".split(' ') {
                assert_eq!(areas(explorer.press(key)), first, "{key} on {name} at {size:?}");
            }
        }
    }
}

#[test]
fn a_small_screen_has_long_rules_and_the_reason_in_sight_whatever_the_pane() {
    let rule = "Statement -> if Condition then Statement else Statement | skip";
    let mut explorer = small(&format!("{rule}\nCondition -> true"));
    explorer.word("if true skip");
    for pane in ["1", "2", "3", "4"] {
        explorer.press(pane).shows(rule).shows("could come then, but not skip");
    }
}

#[test]
fn no_popup_covers_the_pane_that_it_asks_about() {
    for size in [(80, 24), (120, 36), (60, 16)] {
        for (keys, subject) in
            [("3 x", "[S′, S]"), ("z 3 x", "[S′, S]"), ("2 y", "We start from"), ("e Space Esc q", "S -> aSb")]
        {
            let mut explorer = Explorer::example("anbn.cfg", (120, 36));
            explorer.raw(Raw::Resize(size.0, size.1)).press(keys).shows("Esc cancel").shows(subject);
        }
    }
}

#[test]
fn a_construction_is_copied_as_its_result_its_stages_or_all_steps() {
    let mut explorer = Explorer::text("S -> aSb | ε");
    let result = explorer.press("y").shows("the result").press("Enter").copied();
    assert!(
        result.starts_with("# Given: a grammar of 2 rules\n#   S -> a S b | ε\n") && !result.contains("Stage"),
        "{result}"
    );
    Explorer::text(&result).word("aabb").shows("✓ accepted").shows("3 CYK · cell").shows("to check it");

    let stages = explorer.press("y Right Enter").copied();
    assert!(stages.starts_with("Given: a grammar of 2 rules\nS -> a S b | ε\n"), "{stages}");
    assert!(stages.contains("Stage 5 of 5") && !stages.contains("Round 1"), "{stages}");
    explorer
        .press("x")
        .shows("Export pane 2: Chomsky")
        .shows("test-cnf-stages.txt")
        .press("Left")
        .shows("test-cnf.txt")
        .press("Esc");
    let steps = explorer.press("y Right Down Right Right Enter").copied();
    assert!(steps.contains("\\subsection*{Given") && steps.contains("Round 1"), "{steps}");
}

#[test]
fn the_table_of_a_constructed_automaton_is_copied_and_reads_back() {
    let table = Explorer::example("third-last.fa", (80, 24)).command("minimize").press("y Enter").copied();
    assert!(table.contains("# Minimal DFA: a DFA of 8 states\nstate") && table.contains("* {p, s}"), "{table}");
    Explorer::text(&table).word("babb").shows("✓ accepted").word("bbab").shows("✗ rejected");
}

#[test]
fn a_missing_last_rule_and_a_symbol_that_is_never_popped_are_pointed_out() {
    small("start: p\nstack: Z\nfinal: p\np, a, Z -> p, BZ")
        .shows("No move pops B")
        .press("e")
        .write("\np, b, B -> p, ε")
        .hides("No move pops");
    small("S -> a | Y\nY -> bYc").shows("No derivation from Y ever ends").press("e").write(" | eps").hides("ever ends");
}

#[test]
fn the_list_of_tests_gives_way_to_the_view_that_it_has_replaced() {
    let mut explorer = small(TESTED);
    explorer.word("ab").press("t v").shows("Esc back").press("Esc").shows("3 Tree").press("c v v").shows("3 CYK");
    explorer
        .press("v e")
        .write(" | c")
        .press("Esc Esc")
        .shows("3 Tests")
        .press("v")
        .shows("3 Tests")
        .press("v")
        .shows("3 CYK");
}

#[test]
fn any_pane_of_a_parser_hands_in_the_whole_answer() {
    let mut explorer = Explorer::text("S -> iSR | x\nR -> eS | ε");
    explorer.word("ixex").command("ll1").shows("R {e, ε} {e, $}").press("Right Right").shows("R {e, ε} {e, $}");
    for pane in ["2", "3", "4"] {
        let text = explorer.press(pane).press("Y Enter").copied();
        let parts = ["Given: ", "FOLLOW", "not LL(1): e is in FIRST(eS)", "LL(1) table", "Trace of ixex"];
        assert!(parts.map(|part| text.find(part).unwrap_or_else(|| panic!("{part}:\n{text}"))).is_sorted(), "{text}");
    }
    assert!(explorer.press("Y Right Enter").copied().starts_with("Trace of ixex"));
}

#[test]
fn a_fix_does_not_end_typing_the_word() {
    Explorer::text("S -> aS | e").press("w C-f").write("aa").has_text("S -> aS | ε").shows("word aa ✓ accepted");
}

#[test]
fn a_course_that_is_chosen_says_where_it_departs() {
    Explorer::example("anbn.cfg", (80, 24)).press("s").write("muenster\n").shows("its scheme does not.");
}
