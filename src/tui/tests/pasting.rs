//! Pasted text, its diagnostics and their fixes.

use crossterm::event::Event as Raw;

use super::harness::{Explorer, settings};
use crate::{
    engine::budget::Stop,
    store::opened::OpenedText,
    tests::pasted::{FRONT_ENDS, cases},
    tui::state::buffer::Cursor,
    views::{
        base::declaration::{Dependency, Slot},
        topic::Topic,
    },
};

pub(super) const PDA: &str = "A PDA for the words a^n b^n
δ(q0, a, Z0) = {(q0, AZ0)}
δ(q0, a, A) = {(q0, AA)}
δ(q0, b, A) = {(q1, ε)}
δ(q1, b, A) = {(q1, ε)}
δ(q1, ε, Z0) = {(qf, Z0)}";

pub(super) const YACC: &str = "%token NUM
%nonassoc '<'
%left '+'
%%
e : e '<' e { $$ = $1 < $3; }
  | e '+' e { $$ = $1 + $3; }
  | NUM
  ;";

#[test]
fn each_kind_of_pasted_text_runs_through_all_panes() {
    for name in FRONT_ENDS {
        for (index, case) in cases(name).iter().filter(|case| !case.is_refused).enumerate() {
            let mut explorer = Explorer::text("");
            explorer.press("e").raw(Raw::Paste(case.text.clone())).press("Esc");
            for slot in Slot::ALL {
                assert!(explorer.app.view(slot).is_some(), "{slot:?} of {}:\n{}", case.text, explorer.screen());
            }
            let word = explorer.app.results.valid().unwrap().cached.alphabet.join(" ");
            explorer.word(&word).press("2 End Left 3 Home Right 4 End Left");
            let topics = Topic::all().filter(|topic| index == 0 && !topic.depends_on(Dependency::SecondModel));
            for topic in topics {
                explorer.command(topic.id()).press("Right End");
                let view = explorer.app.results.view(topic.slot()).value();
                assert!(matches!(view, Some(Ok(_) | Err(Stop::Impossible(_)))), "{topic:?} of {}", case.text);
            }
        }
    }
}

#[test]
fn one_key_applies_a_fix_and_one_takes_it_back() {
    let mut explorer = Explorer::text("S -> aSb / ab");
    explorer.word("aabb").shows("rejected").shows("Ctrl-F replace each / by |");
    explorer.press("C-f").has_text("S -> aSb | ab").shows("✓ accepted").shows("Press u to undo");
    explorer.press("C-f").shows("nothing to fix").press("u").has_text("S -> aSb / ab");
    explorer.press("e C-f").has_text("S -> aSb | ab").press("C-z").has_text("S -> aSb / ab");
}

#[test]
fn the_list_visits_and_fixes_each_diagnostic() {
    let mut explorer = Explorer::with(settings(), OpenedText::loose("pasted", PDA), (80, 24));
    explorer.hides("is no move").press("C-e End Down Down Down").looks_like("diagnostics-80x24");
    explorer.press("C-f").has_text(&format!("final: qf\n{PDA}"));
    explorer.press("C-e Enter");
    assert_eq!(explorer.app.document.editor().cursor(), Cursor { row: 1, column: 0 });
    explorer.shows("editing").shows("skipped");
}

#[test]
fn all_errors_are_listed() {
    let mut explorer = Explorer::text("S -> a\nA b\nB -> c\nC d");
    explorer.shows("line 2:").shows("Ctrl-E 1 more").press("C-e Down Enter").shows("line 4:");
}

#[test]
fn ebnf_is_expanded_in_the_first_stage() {
    let mut explorer = Explorer::text("list = \"x\" { \",\" \"x\" } ;");
    explorer.shows("from EBNF").shows("▸ EBNF").press("2 Right").shows("the new x_star takes its place");
    explorer.shows("| +x x_star");
}

#[test]
fn the_table_and_the_trace_show_what_precedence_has_settled() {
    let mut explorer = Explorer::text(YACC);
    explorer.word("NUM + NUM + NUM").command("lalr1").press("3").shows("Precedence settles 4 cells").shows("err*");
    explorer
        .shows("%nonassoc allows neither")
        .press("4 Right Right Right Right Right")
        .shows("%left lets the reduction win");
    explorer.word("NUM < NUM < NUM").shows("✓ accepted").press("End").shows("only the precedence rules it out");
}
