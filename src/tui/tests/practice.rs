//! Comparing, and each mode of practice: a wrong answer, its reason, a hint, the solution, and a right answer.

use super::harness::Explorer;
use crate::views::practice::languages::TASKS;

#[test]
fn a_counterexample_follows_the_typing_and_becomes_the_word() {
    let mut explorer = Explorer::text("S -> aSb | ε");
    explorer.press("=").shows("The languages are equal").press("e").write(" | ab").shows("allow the same exponents");
    explorer
        .write("b")
        .shows("abb is in your model, but not in the pinned text")
        .press("Esc 3 Enter")
        .shows("word abb ✓ accepted");
    explorer.command("compare").write("anbn.pda\n").shows("not in anbn.pda");
}

#[test]
fn the_table_is_filled_in_cell_by_cell() {
    let mut explorer = Explorer::example("cyk.cfg", (80, 24));
    explorer.word("ab").command("practice-cyk").hides("A,C").shows("S → AB | BC");
    // A and T are also the keys of commands.
    explorer.write("A B").shows("[A B ]").press("Enter").shows("B does not belong here: there is no rule B → a.");
    explorer.shows("[A B]").press("Backspace Enter").shows("One is missing");
    explorer
        .write("T")
        .press("Esc")
        .shows("[A ]")
        .press("C-u")
        .shows("[ ]")
        .press("Esc")
        .write(" C\n")
        .shows("✓ Right.")
        .write("{B}\n");
    explorer.press("!").shows("Combine V(1,1) with V(2,2). The cell has 2 nonterminals.").looks_like("practice-80x24");
    explorer
        .press("!")
        .shows("V(1,2) = {S, C}")
        .press("Enter")
        .write("S\n")
        .shows("One is missing")
        .write(", C\n")
        .shows("The table is complete");
    assert!(!explorer.app.document.is_unsaved());
}

#[test]
fn escape_cancels_an_answer_of_several_lines_and_keeps_it() {
    let mut explorer = Explorer::text("S -> aSb | ε");
    explorer.command("practice-cnf").press("Enter C-a").write("Z -> S\nS -> aSb | ε").press("Esc");
    explorer.hides("✓ Right.").hides("Z -> S").press("Enter").shows("Z -> S").write("\n\n").shows("✓ Right.");
}

#[test]
fn a_task_stays_in_sight_while_the_text_is_no_model() {
    let mut explorer = Explorer::example("anbn.cfg", (80, 24));
    explorer
        .command("practice-grammar")
        .press("C-n Enter")
        .shows("twice as many b's")
        .shows("as soon as the editor holds");
    explorer
        .write("S -> a S bb | eps")
        .shows("reads bb as one terminal")
        .press("C-u")
        .write("S -> aSbb | eps")
        .shows("✓ Right")
        .write("\nA b")
        .shows("twice as many b's")
        .hides("✓ Right");
    explorer.hides("last good result").press("Esc 3 n").shows("the palindromes");
}

#[test]
fn the_next_stage_is_typed_with_any_names() {
    let mut explorer = Explorer::text("S -> aSb | ε");
    let answer = |explorer: &mut Explorer, text: &str| _ = explorer.press("Enter C-a").write(text).press("C-s");
    answer(explorer.command("practice-cnf"), "Z -> S\nS -> aSb | ε");
    answer(explorer.shows("✓ Right.").shows("Remove ε-rules"), "S' -> S | ε\nS -> aSb");
    explorer
        .shows("A rule of S is missing. Your grammar loses ab.")
        .press("!")
        .shows("The result has 4 rules")
        .press("!")
        .shows("S -> a S b | a b");
    answer(&mut explorer, "S' -> S | ε\nS -> aSb | ab");
    explorer.shows("✓ Right.").shows("Remove unit rules");
}

#[test]
fn a_new_name_holds_in_later_stages_and_a_rule_that_derives_itself_is_optional() {
    let answer = |explorer: &mut Explorer, text: &str| _ = explorer.press("Enter C-a").write(text).press("C-s");
    for rule in ["", " | S"] {
        let mut explorer = Explorer::text("S -> SS | a | ε");
        answer(explorer.command("practice-cnf"), "S0 -> S\nS -> SS | a | ε");
        answer(explorer.shows("✓ Right."), &format!("S0 -> S | ε\nS -> SS | a{rule}"));
        answer(explorer.shows("✓ Right.").shows("Remove unit rules"), "S0 -> SS | a | ε\nS -> SS | a | S");
        answer(explorer.shows("S → S should not be there"), "S0 -> TT | a | ε\nT -> TT | a");
        answer(explorer.hides("✓ Right."), "S0 -> SS | a | ε\nS -> SS | a");
        explorer.shows("This is the Chomsky normal form.");
    }
}

#[test]
fn the_run_is_found_without_marks() {
    let mut explorer = Explorer::example("even-palindromes.pda", (120, 36));
    explorer
        .word("aa")
        .command("practice-run")
        .hides("leads to acceptance")
        .press("Down Right")
        .shows("After this move no run accepts.");
    explorer.press("!").shows("reads 1 symbol and pushes 1 symbol").press("!").shows("Take push, a, ε → push, a.");
    explorer.press("Left Right Down Right Right Right").shows("You have found an accepting run.");
}

#[test]
fn a_grammar_is_written_for_a_hidden_language() {
    let mut explorer = Explorer::text("S -> aSb | ε");
    explorer
        .command("practice-grammar")
        .shows("Your model has ab, which the language does not.")
        .press("!")
        .shows("Hint:")
        .hides("a S b b")
        .press("!")
        .shows("S -> a S b b");
    for task in TASKS {
        explorer.press("e C-a").write(task.solution).press("Esc 3").shows("✓ Right").press("n").hides("✓ Right");
    }
}

#[test]
fn the_pumping_game_is_lost_and_won() {
    let mut explorer = Explorer::example("anbn.cfg", (80, 24));
    explorer
        .command("game")
        .press("Enter")
        .write("aabbc\n")
        .shows("it has 2 a's, 2 b's")
        .press("! !")
        .shows("take a^p b^p c^p");
    explorer
        .press("Enter")
        .shows("› aabbc")
        .press("C-u")
        .write("a^p b^p c^p\n")
        .press("Enter")
        .shows("i = 1 changes nothing")
        .press("Right Enter")
        .shows("You win.");
    explorer
        .press("n Enter")
        .write("a^6\n")
        .press("Right Enter")
        .shows("That word is in the language")
        .press("!")
        .shows("no i up to 30 beats this split");
}

#[test]
fn a_folder_is_graded_and_an_exercise_taken() {
    let mut explorer = Explorer::example("anbn.cfg", (120, 36));
    explorer
        .command("grade")
        .press("z Enter")
        .write(concat!(env!("CARGO_MANIFEST_DIR"), "/grammars/anbn.pda\n"))
        .shows("0 of 1 file passed");
    explorer.command("exercise-cyk").press("n").shows("Exercise 2").press("a c").shows("✓ accepted");
}

#[test]
fn the_word_of_an_exercise_comes_with_its_grammar_and_without_a_verdict() {
    let mut explorer = Explorer::example("anbn.cfg", (80, 24));
    explorer.command("exercise-cyk").hides("accepted").press("a").hides("accepted").hides("rejected").hides("aSb");
    assert!(explorer.app.results.word().len() >= 5);
    explorer.press("c").shows("✓ accepted").press("u").shows("aSb");
}

#[test]
fn an_exercise_is_filled_in_without_touching_the_editor() {
    let mut explorer = Explorer::text("S -> aSb | ε");
    explorer.command("exercise-cyk").shows("is aaabb in the language?").shows("C → b | a");
    explorer
        .write("A\n")
        .shows("A does not belong here")
        .press("Backspace")
        .write("C\n")
        .shows("✓ Right.")
        .shows("2/15");
    explorer.press("n").shows("Exercise 2").hides("✓ Right.");
    explorer
        .command("exercise-cnf")
        .press("Enter C-s")
        .shows("✗")
        .press("! !")
        .shows("Solution:")
        .has_text("S -> aSb | ε");
}

#[test]
fn a_sheet_is_graded_in_the_explorer() {
    let folder = tempfile::tempdir().unwrap();
    let sheet = folder.path().join("my sheet.toml");
    let answers = folder.path().join("ann");
    std::fs::create_dir(&answers).unwrap();
    std::fs::write(answers.join("q.cfg"), "S -> aS | a").unwrap();
    std::fs::write(&sheet, "version = 1\n[[task]]\nname = 'one'\nreference = 'regex: a*'\npoints = -1").unwrap();
    let mut explorer = Explorer::example("anbn.cfg", (120, 36));
    explorer.command("grade").press("z Enter").write(&format!("{} {}\n", sheet.display(), answers.display()));
    explorer.shows("task one: key `points`");
    std::fs::write(&sheet, "version = 1\n[[task]]\nname = 'one'\nreference = 'regex: a*'").unwrap();
    explorer.press("Enter Enter").shows("ann 0 ✗ different").shows("does not generate ε");
}

#[test]
fn an_exercise_on_sets_is_answered_set_by_set() {
    let mut explorer = Explorer::example("anbn.cfg", (80, 24));
    explorer.command("exercise-dfa").press("#").shows("Exercise 1, level 1: subset construction").shows("start = ?");
    explorer.press("Enter").write("q1\n").shows("q1 does not belong to it.");
    explorer.press("Enter C-u").write("-\n").shows("The set has 1 member more.");
    explorer.press("Enter C-u").write("{q0}\n").shows("✓ Right.").shows("start = {q0}").shows("δ({q0}, a) = ?");
    explorer.press(&["Right"; 8].join(" ")).shows("the DFA has 4 states");
    explorer.command("exercise-minimize").press("Enter").write("q0 q1 q2 q3 q4 q5\n").shows("leads just one of q0 and");
    explorer.press("Esc").command("exercise-first-follow").press("! !").shows("Solution: FIRST(S) = {");
    explorer.press(&["Right"; 8].join(" ")).shows("LL(1)");
}
