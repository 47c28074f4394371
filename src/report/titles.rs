//! What constructions, stages and normal forms are called.

use crate::engine::{
    grammar::Form,
    transform::kinds::{Construction, PdaKind, StageKind},
};

#[derive(Clone, Copy)]
pub(crate) struct Title {
    /// Short enough for a row of stages.
    pub(crate) short: &'static str,
    pub(crate) long: &'static str,
}

fn title(short: &'static str, long: &'static str) -> Title {
    Title { short, long }
}

pub(crate) fn construction(construction: Construction) -> Title {
    match construction {
        Construction::Cnf => title("CNF", "Chomsky normal form"),
        Construction::Sets => title("sets", "Nullable, generating and reachable sets"),
        Construction::ExpandEbnf => title("EBNF", "Expand EBNF into rules"),
        Construction::NewStart => title("new start", "New start symbol"),
        Construction::RemoveEpsilon => title("ε-rules", "Remove ε-rules"),
        Construction::RemoveUnits => title("units", "Remove unit rules"),
        Construction::RemoveUseless => title("useless", "Remove useless symbols"),
        Construction::Shorten => title("shorten", "Shorten long rules"),
        Construction::IsolateTerminals => title("terminals", "Isolate terminals"),
        Construction::RemoveLeftRecursion => title("left recursion", "Remove left recursion"),
        Construction::LeftFactor => title("factor", "Left factoring"),
        Construction::Gnf => title("GNF", "Greibach normal form"),
        Construction::Gnf2 => title("GNF", "Greibach form, two nonterminals at most"),
        Construction::Union => title("union", "Union"),
        Construction::Concat => title("concat", "Concatenation"),
        Construction::Star => title("star", "Kleene star"),
        Construction::Reverse => title("reverse", "Reversal"),
        Construction::Intersect => title("intersect", "Intersection with a regular language"),
        Construction::Pda(PdaKind::TopDown) => title("top-down", "Top-down PDA"),
        Construction::Pda(PdaKind::BottomUp) => title("bottom-up", "Bottom-up PDA"),
        Construction::Pda(PdaKind::Greibach) => title("from GNF", "PDA from Greibach normal form"),
        Construction::Grammar => title("grammar", "Grammar of an automaton"),
        Construction::Pda(PdaKind::ThreeStates) => title("three states", "PDA with start, loop and accept"),
        Construction::GrammarPairs => title("pairs", "Grammar of the pairs of states"),
        Construction::OneState => title("one state", "PDA with one state"),
        Construction::ShortPushes => title("short pushes", "PDA with short pushes"),
        Construction::EmptyStack => title("empty stack", "Accept by empty stack"),
        Construction::FinalState => title("final state", "Accept by final state"),
        Construction::Complement => title("complement", "Complement"),
        Construction::Nfa => title("NFA", "NFA of an expression or grammar"),
        Construction::Dfa => title("subsets", "DFA by the subset construction"),
        Construction::Minimize => title("merge", "Minimal DFA"),
    }
}

pub(crate) fn stage(kind: StageKind) -> Title {
    match kind {
        StageKind::Construction(whole) => construction(whole),
        StageKind::RemoveEpsilonAndUnits => title("ε and units", "Remove ε-rules and unit rules"),
        StageKind::Order => title("order", "Order the nonterminals"),
        StageKind::Substitute => title("substitute", "Substitute back"),
        StageKind::RegularSets => title("R(A,a)", "The regular sets R(A,a)"),
        StageKind::RemoveEndMarker => title("end marker", "Remove the end marker"),
        StageKind::SingleMoves => title("single moves", "One symbol a move"),
        StageKind::OneFinalState => title("one final", "One final state, with an empty stack"),
        StageKind::PushOrPop => title("push or pop", "Each move pushes or pops one symbol"),
        StageKind::Complete => title("complete", "Complete the automaton"),
        StageKind::MarkPairs => title("mark pairs", "Mark the pairs of states"),
        StageKind::RegularDfa => title("DFA", "DFA of the regular model"),
        StageKind::Dyck => title("brackets", "Chomsky-Schützenberger"),
        StageKind::Nullable => title("nullable", "Nullable nonterminals"),
        StageKind::Generating => title("generating", "Generating nonterminals"),
        StageKind::Reachable => title("reachable", "Reachable nonterminals"),
    }
}

pub(crate) fn form(form: Form) -> &'static str {
    match form {
        Form::EpsilonFree => "Without ε-rules",
        Form::UnitFree => "Without unit rules",
        Form::Chomsky => "Chomsky normal form",
        Form::Greibach => "Greibach normal form",
        Form::Greibach2 => "Greibach form with two nonterminals at most",
        Form::RightLinear => "Right-linear",
    }
}
