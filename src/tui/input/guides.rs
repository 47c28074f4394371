//! What the help says about each kind of view: how to read it, and what its keys do.

use crate::views::{base::declaration::Slot, topic::Topic};

const STEPS: &str = "→ and ← take a step, ↓ and ↑ a whole stage, and End shows the result.";
const RESULT: &str =
    "a takes the result into the editor. x exports the result, the stages or all steps, and y copies them.";

/// The paragraphs for a view, by its id or by the end of that.
pub(super) fn for_view(topic: Topic) -> &'static [&'static str] {
    let id = topic.id();
    let is = |family: &str| id == family || id.strip_prefix(family).is_some_and(|rest| rest.starts_with('-'));
    match id {
        "cyk" => &[
            "A cell holds the nonterminals that derive its part of the word, in the Chomsky normal form of your grammar. \
             The word is accepted if the start symbol is in the cell of the whole word.",
            "The arrows move among the cells. Below the table stands each split of the [cell]; n and p choose one, and \
             mark its two ‹halves›. Enter shows the rules.",
            "Home empties the table, and → then fills it cell by cell. x exports it.",
        ],
        "tests" => &[
            "The lines # accept: ε, ab and # reject: ba in the editor are tests. They are saved with the model, and \
             checked at every key.",
            "↑ and ↓ choose a test, n goes to the next failure, and Enter makes it the word. A adds the present word \
             with its present verdict, and A again expects the opposite. Esc brings back the view before.",
        ],
        "set" => &[
            "How the set in the editor was read, part by part. A number ranges from 0 unless a condition says otherwise.",
        ],
        "values" => &[
            "The word is split by the pattern of the set. Below stand the values of the variables, and each condition \
             with ✓ or ✗. If no split works, the one that meets the most conditions is shown.",
        ],
        "language" => &[
            "A line # language: { a^n b^m | n > m } in the editor states what the model should generate. It may also hold \
             an expression. Both are compared at every key.",
            "If they differ, Enter makes the word that shows it the present word. Esc brings back the view before.",
        ],
        "words" => &["The shortest words of the language. ↑ and ↓ choose one, and Enter makes it the word."],
        "tree" | "cnf-tree" | "leftmost" | "rightmost" => &[
            "← and → undo and redo the derivation, a rule at a time. If the word has more trees, n and p go through them.",
        ],
        "pump" => &["The [nonterminal] repeats on a path. ← and → change i, and Enter takes the pumped word."],
        "first-follow" => &[
            "FIRST(A) has the letters that a word of A can start with, and ε if A can vanish. FOLLOW(A) has those that \
             can come right after A, and $ for the end.",
            "Home and → replay how the sets grow. Enter shows the LL(1) table with its conflicts.",
        ],
        "transitions" => {
            &["→ marks the start, and * a final state. ← and → run the word on the table, and x exports it."]
        }
        "regex" => &["→ removes a state and ← brings it back. ↑ and ↓ choose which one goes next.", RESULT],
        "run-triples" => &[
            "→ and ← take a move of the PDA, and with it a step of the leftmost derivation. A triple [p,X,q] stands for the X on the stack that comes to the top in p and is gone in q.",
        ],
        "run-sets" => &[
            "All states that the automaton can be in after each letter. → and ← read a letter, and r follows one path.",
        ],
        "practice-cyk" | "exercise-cyk" => &[
            "Type the nonterminals of the [cell] and press Enter; - is the empty cell. A wrong answer stays for mending, \
             and Esc cancels. ! gives a hint and then the solution, and → skips the cell.",
        ],
        "exercise-dfa" | "exercise-minimize" | "exercise-first-follow" => &[
            "Enter asks for the set that is marked. Type its members with spaces or commas between them, or - for none. ! gives a hint, and → skips.",
            "n and p change the exercise, and # its level. x exports the blank sheet, and a takes the model into the editor.",
        ],
        "practice-cnf" | "exercise-cnf" => &[
            "Enter opens the grammar, which you change into that of the next stage. Ctrl-S checks it, and Esc cancels. \
             ! gives a hint and then the solution, and → skips the stage.",
        ],
        "practice-run" => {
            &["↑ and ↓ choose a move, → makes it, and ← takes it back. ! gives a hint and then the solution."]
        }
        "practice-grammar" => {
            &["Write your answer in the editor. ! gives a hint and then a solution, and n the next task."]
        }
        "game" => &[
            "Enter asks for a word, such as a^p b^p c^p. keller splits it; choose i with ← and →, and play it with Enter.",
        ],
        "compare" | "ambiguity" => {
            &["The search follows the editor. Enter makes the word that it has found the word at the top."]
        }
        "text" => &["Enter edits the text, and z zooms it, which hides the word too. :add-to-lesson makes it a scene."],
        "grade" => &[
            "Enter asks for a folder or a zip archive, which is graded against the model in the editor. With a sheet before it, as in sheet.toml answers.zip, each student gets a row. x exports the marks.",
        ],
        "info" | "dyck" => &["↑ and ↓ scroll, and x exports the page."],
        _ if id.ends_with("-table") => &[
            "A ! marks a conflict, and the grammar is in the class only if the table has none. ← and → go through the \
             conflicts, and Enter removes the cause or tries the input. m switches the parser.",
        ],
        _ if is("diagram") || id.ends_with("-diagram") => {
            &["→ and ← run the word on the diagram. ↑ and ↓ select an edge, and mark its line in the editor. z zooms."]
        }
        _ if is("run") => &[
            "→ makes the selected move, and ← takes it back. ↑ and ↓ choose among the possible moves, each of which says \
             whether it can still accept.",
            "A rejected word gets the run that reads furthest, and End shows where that stops. b shows all branches.",
        ],
        _ if is("branches") => &["The tree of all configurations. ↑ and ↓ choose one, → opens it, and ← closes it."],
        _ if id.ends_with("-items") => &["All item sets of the parser. ↑ and ↓ scroll, and m switches the parser."],
        _ if topic.slot() == Slot::Stepper => &[
            "→ and ← step the parser, and pane 3 marks the cell that it uses. At a conflict, ↑ and ↓ choose the action. m \
             switches the parser.",
        ],
        _ if topic.next_kind().is_some() => &[STEPS, "m switches the parser, and x exports the sets or all steps."],
        _ => &[
            "The log stands above the model as it is after the step ▸. + marks what the step adds, and - what it removes.",
            STEPS,
            RESULT,
        ],
    }
}
