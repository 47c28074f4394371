//! Parsers in the three panes.

use super::harness::{Explorer, settings};
use crate::store::opened::OpenedText;

#[test]
fn state_cell_and_rule_are_marked_together() {
    let mut explorer = Explorer::example("expressions.cfg", (120, 36));
    explorer
        .command("slr1")
        .press("Right")
        .shows("The parser is in state 5")
        .shows("[r6]")
        .shows("5▸ F")
        .looks_like("slr1-120x36");
    explorer
        .press("End")
        .shows("Accepted")
        .word("id + )")
        .shows("The parser stops at ) (symbol 3): it expects ( or id.");
}

#[test]
fn a_conflict_offers_its_remedy() {
    let mut explorer = Explorer::example("expressions.cfg", (80, 24));
    explorer
        .command("ll1")
        .press("3")
        .looks_like("conflict-80x24")
        .press("Enter")
        .shows("Remove left recursion")
        .press("a 3")
        .shows("No conflicts");
}

#[test]
fn at_a_conflict_the_user_chooses() {
    let mut explorer = Explorer::text("S -> iS | iSeS | x");
    explorer.word("iixex").command("lalr1").press("Right Right Right Right").shows("shift").shows("reduce (1) S → iS");
    let own = explorer.press("End").screen();
    explorer.press("Home Right Right Right Right Down Right End").shows("Accepted");
    assert_ne!(own.contains("3 3 2 1"), explorer.screen().contains("3 3 2 1"));
}

#[test]
fn a_trace_says_that_its_table_has_conflicts() {
    for view in ["ll1", "descent"] {
        let mut explorer = Explorer::with(settings(), OpenedText::loose("g", "E -> E+T | T\nT -> a"), (80, 24));
        explorer.word("a+a").command(view).shows("The table has rules 1 and 2 for E before a: a conflict.");
        explorer.press("End").shows("The table has conflicts: the grammar is not LL(1).").hides("✓ Accepted");
        explorer
            .shows("Accepted only with 2 right choices at conflicts")
            .press("Home Down Right End")
            .shows("choices made");
        explorer.command("slr1").press("End").shows("✓ Accepted.").hides("conflict");
    }
    // This word meets none of them.
    Explorer::text("S -> iS | iSeS | x")
        .word("x")
        .command("lalr1")
        .press("End")
        .shows("✓ Accepted.")
        .shows("not LALR(1)");
}

#[test]
fn recursive_descent_shows_its_calls() {
    Explorer::example("expressions-ll1.cfg", (80, 24))
        .command("descent")
        .press("Right Right Right")
        .looks_like("descent-80x24");
}
