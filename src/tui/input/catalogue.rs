//! How the list of commands is ordered: in groups, with variants folded under one entry, and by the words of a course.

use crate::engine::model::ModelKind;

pub(crate) struct CommandGroup {
    pub(crate) heading: &'static str,
    /// Each family is some ids. The first stands for the family, and the others are its variants.
    pub(crate) families: &'static [&'static [&'static str]],
}

#[rustfmt::skip]
pub(crate) const GROUPS: [CommandGroup; 9] = [
    CommandGroup { heading: "Words", families: &[
        &["tests"], &["add-test"], &["words"], &["cyk", "cnf-tree"], &["tree"], &["leftmost", "rightmost"], &["pump"],
    ] },
    CommandGroup { heading: "Grammars", families: &[
        &["cnf", "new-start", "remove-epsilon", "remove-units", "shorten", "isolate-terminals"],
        &["gnf", "gnf2"], &["remove-useless", "sets"], &["remove-left-recursion"], &["left-factor"], &["expand-ebnf"],
        &["pda-top-down", "pda-bottom-up", "pda-gnf", "pda-three-states"], &["dyck", "dyck-steps"],
    ] },
    CommandGroup { heading: "Automata and expressions", families: &[
        &["diagram", "diagram-bottom-up", "diagram-gnf", "diagram-three-states"], &["transitions"],
        &["run", "run-sets", "run-bottom-up", "run-gnf", "run-three-states", "run-triples"],
        &["branches", "branches-bottom-up", "branches-gnf", "branches-three-states"],
        &["nfa"], &["dfa"], &["minimize"], &["regex"], &["grammar", "grammar-pairs"], &["empty-stack"], &["final-state"],
        &["one-state", "short-pushes"],
        &["accept-as-written", "accept-final-state", "accept-empty-stack", "accept-both"],
    ] },
    CommandGroup { heading: "Parsers", families: &[
        &["first-follow"],
        &["ll1", "ll1-steps", "ll1-table", "descent"],
        &["lr0", "lr0-steps", "lr0-table", "lr0-items", "lr0-diagram"],
        &["slr1", "slr1-steps", "slr1-table", "slr1-items", "slr1-diagram"],
        &["lalr1", "lalr1-steps", "lalr1-table", "lalr1-items", "lalr1-diagram"],
        &["lr1", "lr1-steps", "lr1-table", "lr1-items", "lr1-diagram"],
        &["top-down", "top-down-steps", "top-down-table"], &["bottom-up", "bottom-up-steps", "bottom-up-table"],
    ] },
    CommandGroup { heading: "The language", families: &[
        &["info"], &["language"], &["compare", "pin"], &["ambiguity"], &["set"], &["values"],
        &["union", "concat", "star", "reverse", "intersect", "complement"], &["theory"],
    ] },
    CommandGroup { heading: "Practice", families: &[
        &["practice-cyk"], &["practice-cnf"], &["practice-run"], &["practice-grammar"],
        &["exercise-cyk", "exercise-cnf", "exercise-dfa", "exercise-minimize", "exercise-first-follow"],
        &["game"], &["hint"], &["level"], &["grade"],
    ] },
    CommandGroup { heading: "Files and editing", families: &[
        &["new"], &["open"], &["save", "save-as"], &["export"],
        &["copy", "copy-as", "copy-json", "copy-markdown", "copy-latex", "copy-fragment",
            "copy-csv", "copy-dot", "copy-svg", "copy-jff"],
        &["take"], &["edit", "resume", "word"], &["diagnostics", "fix"], &["undo", "redo"],
    ] },
    CommandGroup { heading: "Lessons", families: &[
        &["tour"], &["lesson", "next-scene", "previous-scene", "end-lesson", "add-to-lesson"], &["text"],
        &["handout"], &["detach", "follow"],
    ] },
    CommandGroup { heading: "Moving about, and settings", families: &[
        &["next-pane", "previous-pane", "editor", "steps", "table", "stepper"],
        &["forward", "back", "first", "last", "up", "down", "next", "previous", "select"],
        &["play", "faster", "slower"],
        &["scroll-down", "scroll-up", "scroll-left", "scroll-right", "page-down", "page-up"],
        &["zoom"], &["switch"], &["course"], &["ascii"], &["mouse"], &["show-keys"], &["help", "commands"],
        &["quit", "leave", "suspend", "redraw"],
    ] },
];

/// The families that are listed first for a kind of model, by their first ids.
pub(crate) fn fitting(kind: ModelKind) -> &'static [&'static str] {
    match kind {
        ModelKind::Grammar => &["tests", "cnf", "cyk", "tree", "first-follow", "ll1", "ambiguity", "info"],
        ModelKind::Pda => &["tests", "diagram", "run", "branches", "grammar", "empty-stack", "final-state", "info"],
        ModelKind::Fa => &["tests", "dfa", "minimize", "regex", "transitions", "diagram", "run", "compare"],
        ModelKind::Set => &["tests", "set", "values", "words", "compare", "grade"],
        ModelKind::Regex => &["tests", "nfa", "dfa", "minimize", "transitions", "words", "compare"],
    }
}

pub(crate) fn heading_of_fitting(kind: ModelKind) -> &'static str {
    match kind {
        ModelKind::Grammar => "For this grammar",
        ModelKind::Pda => "For this PDA",
        ModelKind::Fa => "For this automaton",
        ModelKind::Regex => "For this expression",
        ModelKind::Set => "For this set",
    }
}

/// What courses and other tools call a command, apart from the words of its id and its label.
pub(crate) fn other_words(id: &str) -> &'static str {
    match id {
        "tests" => "test check accept reject multiple batch inputs",
        "words" => "generate enumerate strings language",
        "cyk" => "cky cocke younger kasami membership",
        "tree" => "parse derivation",
        "pump" => "pumping uvwxy uvxyz bar-hillel",
        "cnf" => "chomsky normalize normalise",
        "remove-epsilon" => "eliminate nullable",
        "remove-units" => "eliminate chain",
        "remove-useless" => "clean reduce trim unreachable unproductive",
        "gnf" => "greibach",
        "pda-top-down" => "pda pushdown npda",
        "diagram" => "graph draw picture automaton",
        "transitions" => "table delta",
        "run" => "simulate trace computation configurations",
        "branches" => "nondeterminism computation",
        "nfa" => "thompson regex",
        "dfa" => "determinize determinise deterministic subsets powerset",
        "minimize" => "minimise minimal minimization minimisation myhill nerode hopcroft",
        "regex" => "regexp kleene gnfa",
        "grammar" => "cfg triples",
        "first-follow" => "first follow lookahead predict",
        "ll1" => "ll predictive",
        "lr0" | "slr1" | "lalr1" | "lr1" => "lr shift reduce",
        "info" => "properties deterministic nullable",
        "compare" => "equivalence equal equiv same",
        "ambiguity" => "ambiguous unambiguous",
        "union" => "closure",
        "intersect" => "product",
        "game" => "pumping",
        "new" => "template regex pda nfa dfa",
        "export" => "print write hand latex markdown",
        "text" => "slide note",
        "grade" => "mark sheet moodle canvas zip",
        "take" => "apply use",
        "course" => "notation textbook",
        "quit" => "exit",
        _ => "",
    }
}
