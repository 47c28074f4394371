//! Symbols, words, rules and moves as they appear in sentences and tables.

use super::line::{Line, Role};
use crate::{
    engine::{
        grammar::{Grammar, Rule, Symbol},
        naming::is_one_letter,
        pda::{Acceptance, Move, Pda, TopSide},
        regular::{ExprId, Fa, Regex, Transition},
        set::{Clause, LanguageSet},
        symbols::{Name, RuleId, StackId, StateId, TermId, VarId},
    },
    notation::{
        is_invisible, quote,
        set::{write as write_set, write::ClauseWriter},
        superscripts,
        write::{self, Style},
    },
};

/// How many symbols of a word or a right side fit into a sentence.
pub(crate) const BRIEF: usize = 40;
/// How many symbols are shown of a word that tells two models apart, or that has two trees.
const COUNTEREXAMPLE_SYMBOLS: usize = 200;
/// A limit on symbols that cuts nothing off.
pub(crate) const WHOLE: usize = usize::MAX;
/// How a proof names its two models.
pub(super) const ORDINALS: [&str; 2] = ["first", "second"];

/// A name, in quotes if it could be overlooked, or be taken for a sign of the notation.
pub(crate) fn name(name: &str, role: Role) -> Line {
    let is_sign = matches!(name, "" | "ε" | "λ" | "|" | "→" | "->");
    let has_gap = role != Role::Var && name.contains(|c: char| c.is_whitespace() || is_invisible(c));
    if is_sign || has_gap { Line::styled(&quote(name), role) } else { Line::styled(name, role) }
}

pub(crate) fn letter(letter: &str) -> Line {
    name(letter, Role::Term)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Gluing {
    /// A row has no spaces if each of its symbols is one letter.
    Allowed,
    Never,
}

/// Symbols in a row: ε if there are none, and without spaces if each is one letter.
pub(crate) fn row<'a>(symbols: impl IntoIterator<Item = (&'a Name, Role)>, most: usize) -> Line {
    row_with(symbols, Gluing::Allowed, most)
}

fn row_with<'a>(symbols: impl IntoIterator<Item = (&'a Name, Role)>, gluing: Gluing, most: usize) -> Line {
    let symbols: Vec<(&Name, Role)> = symbols.into_iter().take(most.saturating_add(1)).collect();
    if symbols.is_empty() {
        return "ε".into();
    }
    let is_glued = gluing == Gluing::Allowed && symbols.iter().all(|(name, _)| is_one_letter(name));
    let gap = if is_glued { "" } else { " " };
    Line::join_some(symbols.into_iter().map(|(text, role)| name(text, role)), gap, most)
}

pub(crate) fn word<'a>(word: impl IntoIterator<Item = &'a Name>, most: usize) -> Line {
    row(word.into_iter().map(|letter| (letter, Role::Term)), most)
}

/// A number as an exponent. 1 is left out.
pub(crate) fn exponent(times: usize) -> String {
    superscripts::raised(&times.to_string()).filter(|_| times != 1).unwrap_or_default()
}

/// A word that tells two models apart, or that has two trees. A long one of a few runs is written as `a²⁰⁰¹b²⁰⁰¹`.
pub(crate) fn counterexample(letters: &[Name]) -> Line {
    const MOST_RUNS: usize = 12;
    let runs = || letters.chunk_by(|one, other| one == other);
    if letters.len() <= COUNTEREXAMPLE_SYMBOLS || runs().nth(MOST_RUNS).is_some() {
        return word(letters, COUNTEREXAMPLE_SYMBOLS);
    }
    let gap = if letters.iter().all(|name| is_one_letter(name)) { "" } else { " " };
    Line::join(runs().map(|run| say!("{}{}", letter(&run[0]), exponent(run.len()))), gap)
}

/// `{a, b}`, or `∅`.
pub(crate) fn set(members: impl IntoIterator<Item = Line>, most: usize) -> Line {
    let members = Line::join_some(members, ", ", most);
    if members.is_empty() { "∅".into() } else { say!("{{}}", members) }
}

pub(crate) fn arrow() -> Line {
    Line::styled("→", Role::Syntax)
}

/// Spells the symbols and rules of one grammar.
#[derive(Clone, Copy)]
pub(crate) struct Speller<'a> {
    pub(crate) grammar: &'a Grammar,
    gluing: Gluing,
    most: usize,
}

impl<'a> Speller<'a> {
    /// The speller cuts long right sides short, as sentences and panes need. [`Self::at_most`] changes that.
    pub(crate) fn new(grammar: &'a Grammar) -> Self {
        let gluing = if grammar.terminals.are_single_letters() { Gluing::Allowed } else { Gluing::Never };
        Self { grammar, gluing, most: BRIEF }
    }

    pub(crate) fn at_most(self, most: usize) -> Self {
        Self { most, ..self }
    }

    pub(crate) fn var(self, var: VarId) -> Line {
        self.symbol(Symbol::Var(var))
    }

    pub(crate) fn term(self, term: TermId) -> Line {
        self.symbol(Symbol::Term(term))
    }

    fn named(self, symbol: Symbol) -> (&'a Name, Role) {
        (self.grammar.name(symbol), if symbol.var().is_some() { Role::Var } else { Role::Term })
    }

    pub(crate) fn symbol(self, symbol: Symbol) -> Line {
        let (text, role) = self.named(symbol);
        name(text, role)
    }

    pub(crate) fn symbols(self, symbols: impl IntoIterator<Item = Symbol>) -> Line {
        row_with(symbols.into_iter().map(|symbol| self.named(symbol)), self.gluing, self.most)
    }

    /// What stands between two pieces of one row of symbols.
    pub(crate) fn gap(self, mut symbols: impl Iterator<Item = Symbol>) -> &'static str {
        let is_glued = self.gluing == Gluing::Allowed && symbols.all(|symbol| is_one_letter(self.grammar.name(symbol)));
        if is_glued { "" } else { " " }
    }

    pub(crate) fn body(self, rule: &Rule) -> Line {
        self.symbols(rule.body.iter().copied())
    }

    pub(crate) fn rule(self, rule: &Rule) -> Line {
        say!("{} {} {}", self.var(rule.head), arrow(), self.body(rule))
    }

    pub(crate) fn rule_at(self, id: RuleId) -> Line {
        self.rule(self.grammar.rule(id))
    }

    pub(crate) fn vars(self, vars: impl IntoIterator<Item = VarId>) -> Line {
        set(vars.into_iter().map(|var| self.var(var)), self.most)
    }
}

pub(crate) fn state(pda: &Pda, state: StateId) -> Line {
    name(pda.states.name(state), Role::State)
}

pub(crate) fn stack_symbol(pda: &Pda, symbol: StackId) -> (&Name, Role) {
    let name = pda.stack_symbols.name(symbol);
    (name, if pda.input.get(name).is_some() { Role::Term } else { Role::Var })
}

/// The `most` topmost of some symbols, which are given from the top down, with the top on the PDA's own side.
pub(crate) fn stack(pda: &Pda, symbols: impl IntoIterator<Item = StackId>, most: usize) -> Line {
    let mut symbols = symbols.into_iter().map(|symbol| stack_symbol(pda, symbol));
    match pda.top_side {
        TopSide::Left => row(symbols, most),
        TopSide::Right => {
            let shown: Vec<(&Name, Role)> = symbols.by_ref().take(most).collect();
            say!("{}{}", symbols.next().map(|_| "…"), row(shown.into_iter().rev(), most))
        }
    }
}

pub(crate) struct MoveFields {
    pub(crate) from: Line,
    pub(crate) read: Line,
    pub(crate) pop: Line,
    pub(crate) to: Line,
    pub(crate) push: Line,
}

pub(crate) fn move_fields(pda: &Pda, step: &Move, most: usize) -> MoveFields {
    let read = word(step.read.iter().map(|&letter| pda.input.name(letter)), most);
    let pop = stack(pda, step.pop.iter().copied(), most);
    let push = stack(pda, step.push.iter().copied(), most);
    MoveFields { from: state(pda, step.from), read, pop, to: state(pda, step.to), push }
}

pub(crate) fn pda_move(pda: &Pda, step: &Move) -> Line {
    let MoveFields { from, read, pop, to, push } = move_fields(pda, step, BRIEF);
    say!("{}, {}, {} {} {}, {}", from, read, pop, arrow(), to, push)
}

pub(crate) fn transition(fa: &Fa, transition: &Transition) -> Line {
    let from = name(fa.states.name(transition.from), Role::State);
    let read = word(transition.read.iter().map(|&letter| fa.alphabet.name(letter)), BRIEF);
    let to = name(fa.states.name(transition.to), Role::State);
    say!("{}, {} {} {}", from, read, arrow(), to)
}

/// A part of an expression. It counts as prose, so that its ε is the course's.
pub(crate) fn expression(regex: &Regex, part: ExprId) -> Line {
    write::expression(regex, part, Style { epsilon: 'ε', ascii: false }).as_str().into()
}

/// The style of a set within a line. The [`Look`](super::look::Look) respells it later.
const IN_PROSE: write::Style = write::Style { epsilon: 'ε', ascii: false };

pub(crate) fn language_set(set: &LanguageSet) -> Line {
    write_set::set(set, IN_PROSE).as_str().into()
}

pub(crate) fn clause_writer<'a>(set: &'a LanguageSet, clause: &'a Clause) -> ClauseWriter<'a> {
    ClauseWriter { alphabet: &set.alphabet, clause, style: IN_PROSE }
}

pub(crate) fn acceptance(mode: Acceptance) -> &'static str {
    match mode {
        Acceptance::FinalState => "final state",
        Acceptance::EmptyStack => "empty stack",
        Acceptance::Both => "final state and empty stack",
    }
}

/// How a PDA accepts, in the words that follow "by".
pub(crate) fn own_acceptance(pda: &Pda) -> Line {
    if pda.final_stack.is_empty() {
        acceptance(pda.accept).into()
    } else {
        say!("just {} on the stack", stack(pda, pda.final_stack.iter().copied(), BRIEF))
    }
}
