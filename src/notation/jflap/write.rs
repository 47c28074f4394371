//! Writes JFLAP files. What JFLAP cannot hold is renamed, with a note, or refused.

use std::{fmt::Write, sync::Arc};

use quick_xml::escape::escape;
use rustc_hash::{FxHashMap, FxHashSet};
use thiserror::Error;

use super::{
    placing::{self, Arrange},
    read::MODE_NOTE,
};
use crate::{
    engine::{
        budget::{Budget, Limit, Stop},
        course::Course,
        grammar::{Grammar, Symbol},
        model::Model,
        pda::{Acceptance, Move, Pda},
        positions::Coordinates,
        regular::{Expr, Fa, Regex, Transition},
        symbols::{Id, Name, OrderedSet},
        transform::{Builder, kinds::Construction},
    },
    notation::{
        is_invisible,
        write::{AutomatonKind, infix},
    },
};

#[derive(Debug, Default)]
pub(crate) struct JflapFile {
    pub(crate) xml: String,
    /// One sentence for each change that the model needed to fit JFLAP.
    pub(crate) notes: Vec<String>,
}

/// Why a model cannot be written as a JFLAP file.
#[derive(Debug, Error)]
pub(crate) enum JflapRefusal {
    #[error("In the form that JFLAP needs, this model passes the limit on moves. Write it as text instead.")]
    TooLarge,
    /// `what` is the kind of symbol, such as "nonterminals".
    #[error(
        "JFLAP has only {available} letters for {what}, but this model has {needed}. That is a limit of JFLAP: write the model as text instead."
    )]
    TooFewLetters { what: &'static str, available: usize, needed: usize },
    #[error("JFLAP's expressions have no ∅. Write the automaton instead: keller convert nfa FILE --format jff.")]
    EmptySet,
    #[error("JFLAP has no sets, and a set need not be context-free. Write it as text instead.")]
    SetBuilder,
}

const CAPITALS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const SMALL: &str = "abcdefghijklmnopqrstuvwxyz0123456789";

fn too_large(_: Stop) -> JflapRefusal {
    JflapRefusal::TooLarge
}

pub(crate) fn write(model: &Model, arrange: Arrange<'_>, budget: &Budget) -> Result<JflapFile, JflapRefusal> {
    let mut file = JflapFile::default();
    let convert = |construction| {
        Builder::quiet(&Course::polynomial(), budget).apply(construction, model, None).map_err(too_large)
    };
    match model {
        Model::Grammar(grammar) => file.grammar(grammar)?,
        Model::Pda(pda) if pda.accept == Acceptance::Both => {
            file = write(&convert(Construction::FinalState)?.result, arrange, budget)?;
            file.notes.push("JFLAP cannot ask for a final state and an empty stack at once, so the PDA is converted to final state.".into());
            return Ok(file);
        }
        Model::Pda(pda) if !pda.final_stack.is_empty() => {
            file = write(&convert(Construction::EmptyStack)?.result, arrange, budget)?;
            file.notes.push("JFLAP cannot ask what the stack holds, so the PDA is converted to empty stack.".into());
            return Ok(file);
        }
        Model::Pda(pda) if pda.end_marker.is_some() => {
            let guessing = Builder::quiet(&Course::polynomial(), budget).remove_end_marker(pda).map_err(too_large)?;
            file = write(&guessing.into(), arrange, budget)?;
            file.notes.push("JFLAP has no end marker, so the PDA now guesses where the word ends.".into());
            return Ok(file);
        }
        Model::Pda(pda) => file.pda(pda, arrange)?,
        Model::Fa(fa) => file.fa(fa, arrange, budget)?,
        Model::Regex(regex) => file.expression(regex, budget)?,
        Model::Set(_) => return Err(JflapRefusal::SetBuilder),
    }
    file.xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n<structure>\n{}</structure>\n",
        file.xml
    );
    Ok(file)
}

/// In a finite automaton's label, a `[` can only be spelled as a range, which must be the whole label.
fn brackets_fit(automaton: &Pda) -> bool {
    automaton.moves.iter().all(|step| step.read.len() < 2)
}

fn tag(name: &str, value: &str) -> String {
    if value.is_empty() { format!("<{name}/>") } else { format!("<{name}>{}</{name}>", escape(value)) }
}

impl JflapFile {
    /// Gives each name one character: its own if JFLAP `allows` that, or else a free one from the name or from `spare`.
    fn letters(
        &mut self,
        what: &'static str,
        names: &[Name],
        allows: impl Fn(char) -> bool,
        spare: impl Iterator<Item = char> + Clone,
    ) -> Result<Vec<char>, JflapRefusal> {
        let fits = |c: &char| c.len_utf16() == 1 && !is_invisible(*c) && *c < '\u{fffe}' && allows(*c);
        let own = |name: &Name| name.parse::<char>().ok().filter(fits);
        let mut taken: FxHashSet<char> = names.iter().filter_map(own).collect();
        let mut free = spare.clone().filter(fits);
        let mut letters = Vec::new();
        let mut renamed = Vec::new();
        for name in names {
            if let Some(letter) = own(name) {
                letters.push(letter);
                continue;
            }
            let mut wishes = name.chars().take(4).flat_map(|c| [c, c.to_ascii_uppercase(), c.to_ascii_lowercase()]);
            let wished = wishes.find(|c| c.is_ascii_alphanumeric() && fits(c) && !taken.contains(c));
            let Some(letter) = wished.or_else(|| free.find(|c| !taken.contains(c))) else {
                return Err(JflapRefusal::TooFewLetters { what, available: spare.count(), needed: names.len() });
            };
            taken.insert(letter);
            renamed.push(format!("{name} is {letter}"));
            letters.push(letter);
        }
        if !renamed.is_empty() {
            self.notes.push(format!("JFLAP cannot hold some {what}, so they are renamed: {}.", renamed.join(", ")));
        }
        Ok(letters)
    }

    fn grammar(&mut self, grammar: &Grammar) -> Result<(), JflapRefusal> {
        let vars = grammar.nonterminals();
        let alphabet = grammar.alphabet();
        let capitals =
            self.letters("nonterminals", &grammar.vars.spell(&vars), char::is_uppercase, CAPITALS.chars())?;
        let small =
            self.letters("terminals", &grammar.terminals.spell(&alphabet), |c| !c.is_uppercase(), SMALL.chars())?;
        let symbols = vars.into_iter().map(Symbol::Var).chain(alphabet.into_iter().map(Symbol::Term));
        let letters: FxHashMap<Symbol, char> = symbols.zip(capitals.into_iter().chain(small)).collect();
        self.xml.push_str("\t<type>grammar</type>\n");
        let mut production = |head: Symbol, body: &[Symbol]| {
            let body: String = body.iter().map(|symbol| letters[symbol]).collect();
            let _ = writeln!(
                self.xml,
                "\t<production>{}{}</production>",
                tag("left", &letters[&head].to_string()),
                tag("right", &body)
            );
        };
        let (first, others): (Vec<_>, Vec<_>) = grammar.rules.iter().partition(|rule| rule.head == grammar.start);
        if first.is_empty() {
            production(Symbol::Var(grammar.start), &[Symbol::Var(grammar.start)]);
            self.notes.push(
                "JFLAP starts at the first left side, so the start symbol gets a rule that derives only itself.".into(),
            );
        }
        for rule in first.into_iter().chain(others) {
            production(Symbol::Var(rule.head), &rule.body);
        }
        Ok(())
    }

    fn pda(&mut self, pda: &Arc<Pda>, arrange: Arrange<'_>) -> Result<(), JflapRefusal> {
        let mut pda = Pda::clone(pda);
        // JFLAP starts with Z. A single start symbol takes that name; anything else is set up by a new first move.
        let bottom = if let [only] = pda.initial_stack[..] {
            only
        } else {
            let start = pda.states.fresh("s");
            let bottom = pda.stack_symbols.fresh("Z");
            pda.moves.push(Move::new(start, [], [bottom], pda.start, pda.initial_stack.clone()));
            pda.start = start;
            self.notes.push("JFLAP starts with Z on the stack, so a new start state replaces it first.".into());
            bottom
        };
        let others: Vec<Name> =
            pda.stack_symbols.ids().filter(|&id| id != bottom).map(|id| pda.stack_symbols.name(id).clone()).collect();
        let spare = CAPITALS.chars().chain(SMALL.chars()).chain('\u{4e00}'..'\u{9fa5}');
        let mut stack = self.letters("stack symbols", &others, |c| c != 'Z', spare)?;
        stack.insert(bottom.index(), 'Z');
        if pda.initial_stack.len() == 1 && &**pda.stack_symbols.name(bottom) != "Z" {
            self.notes.push(format!(
                "JFLAP starts with Z on the stack, so {} is renamed to Z.",
                pda.stack_symbols.name(bottom)
            ));
        }
        self.notes.push(format!(
            "A JFLAP file has no acceptance mode: choose {} when JFLAP asks.",
            pda.accept.id().replace('-', " ")
        ));
        self.automaton(AutomatonKind::Pda, &pda, &stack, arrange)
    }

    /// JFLAP can spell `[` only as a range, and follows no ε-transition right after a range. So a transition on `[`
    /// also goes to each state that the ε-transitions after it would lead to.
    fn fa(&mut self, fa: &Fa, arrange: Arrange<'_>, budget: &Budget) -> Result<(), JflapRefusal> {
        let as_given = fa.to_pda();
        // Where `[` has to be renamed, there is no range, and so the further transitions must not count against a limit.
        if !brackets_fit(&as_given) {
            return self.automaton(AutomatonKind::Fa, &as_given, &[], arrange);
        }
        let is_range =
            |transition: &&Transition| matches!(transition.read[..], [only] if &**fa.alphabet.name(only) == "[");
        let mut transitions: OrderedSet<Transition> = fa.transitions.iter().filter(is_range).cloned().collect();
        let own = transitions.len();
        let leaving = fa.leaving();
        let mut next = 0;
        while let Some(range) = transitions.get_index(next).cloned() {
            let silent = leaving[range.to.index()].iter().filter(|after| after.read.is_empty());
            transitions.extend(silent.map(|after| Transition { to: after.to, ..range.clone() }));
            budget.spend(8 * leaving[range.to.index()].len()).map_err(too_large)?;
            budget.allow(Limit::Moves, transitions.len()).map_err(too_large)?;
            next += 1;
        }
        let mut fa = fa.clone();
        if transitions.len() > own {
            fa.transitions.extend(transitions.into_iter().skip(own));
            self.notes.push("JFLAP follows no ε-transition right after reading [, so further transitions read [ and go there at once.".into());
        }
        self.automaton(AutomatonKind::Fa, &fa.to_pda(), &[], arrange)
    }

    fn automaton(
        &mut self,
        kind: AutomatonKind,
        pda: &Pda,
        stack: &[char],
        arrange: Arrange<'_>,
    ) -> Result<(), JflapRefusal> {
        let has_stack = kind == AutomatonKind::Pda;
        let brackets_fit = has_stack || brackets_fit(pda);
        let names: Vec<Name> = pda.input.iter().cloned().collect();
        let input =
            self.letters("input symbols", &names, |c| c != '[' || brackets_fit, SMALL.chars().chain(CAPITALS.chars()))?;
        let file_type = if has_stack { "pda" } else { "fa" };
        let _ = writeln!(self.xml, "\t<type>{file_type}</type>\n\t<automaton>");
        let positions = placing::positions(pda, kind, arrange);
        for state in pda.states.ids() {
            let id = state.index();
            let name = pda.states.name(state).replace(is_invisible, "?");
            let Coordinates { x, y } = positions.states[pda.states.name(state)];
            let initial = if state == pda.start { "<initial/>" } else { "" };
            let last = if pda.finals.contains(&state) { "<final/>" } else { "" };
            let _ = writeln!(
                self.xml,
                "\t\t<state id=\"{id}\" name=\"{}\"><x>{x:?}</x><y>{y:?}</y>{initial}{last}</state>",
                escape(&name)
            );
        }
        for step in &pda.moves {
            let read: String = step.read.iter().map(|letter| input[letter.index()]).collect();
            let mut label = tag("read", if !has_stack && read == "[" { "[[-[]" } else { &read });
            if has_stack {
                for (name, word) in [("pop", &step.pop), ("push", &step.push)] {
                    let symbols: String = word.iter().map(|symbol| stack[symbol.index()]).collect();
                    label += &tag(name, &symbols);
                }
            }
            let ends = [step.from, step.to].map(|state| pda.states.name(state).clone());
            if let Some(Coordinates { x, y }) = positions.bends.get(&ends) {
                // JFLAP opens a file only if these are whole numbers.
                label += &format!("<controlx>{}</controlx><controly>{}</controly>", *x as i32, *y as i32);
            }
            let _ = writeln!(
                self.xml,
                "\t\t<transition><from>{}</from><to>{}</to>{label}</transition>",
                step.from.index(),
                step.to.index()
            );
        }
        if has_stack {
            let mode = pda.accept.id().replace('-', " ");
            let _ = writeln!(self.xml, "\t\t<note><text>{MODE_NOTE}{mode}</text><x>20.0</x><y>20.0</y></note>");
        }
        self.xml.push_str("\t</automaton>\n");
        Ok(())
    }

    fn expression(&mut self, regex: &Regex, budget: &Budget) -> Result<(), JflapRefusal> {
        if regex.nodes.contains(&Expr::Nothing) {
            return Err(JflapRefusal::EmptySet);
        }
        let names: Vec<Name> = regex.alphabet.iter().cloned().collect();
        let letters =
            self.letters("letters", &names, |c| !"()*+!λε[".contains(c), SMALL.chars().chain(CAPITALS.chars()))?;
        // JFLAP has neither + nor ?. A + repeats its operand, so nested ones double the text.
        let mut plain = Regex::default();
        // For each node of `regex`, these have its id in `plain` and its size when it is written out.
        let mut ids = Vec::new();
        let mut sizes: Vec<usize> = Vec::new();
        for &expr in &regex.nodes {
            let (expr, size) = match expr {
                Expr::Plus(inner) => (Expr::Concat(ids[inner], plain.push(Expr::Star(ids[inner]))), 2 * sizes[inner]),
                Expr::Optional(inner) => (Expr::Union(ids[inner], plain.push(Expr::Epsilon)), sizes[inner] + 1),
                Expr::Star(inner) => (Expr::Star(ids[inner]), sizes[inner]),
                Expr::Union(left, right) => (Expr::Union(ids[left], ids[right]), sizes[left] + sizes[right]),
                Expr::Concat(left, right) => (Expr::Concat(ids[left], ids[right]), sizes[left] + sizes[right]),
                leaf => (leaf, 0),
            };
            budget.allow(Limit::Moves, size).map_err(too_large)?;
            ids.push(plain.push(expr));
            sizes.push(size + 1);
        }
        let leaf = |expr| if let Expr::Letter(id) = expr { letters[Id::index(id)].to_string() } else { "(!)".into() };
        let _ = writeln!(
            self.xml,
            "\t<type>re</type>\n\t{}",
            tag("expression", &infix(&plain, plain.root(), "+", leaf).concat())
        );
        Ok(())
    }
}
