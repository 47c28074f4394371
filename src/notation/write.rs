//! Writes a model as text that reads back as the same model, whatever its symbols.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use super::{
    lexer::{EPSILON_DOUBLES, EPSILON_LETTERS, is_epsilon_word, quotes::quote},
    prose,
    runs::{is_capital_name, match_key},
    set, table,
};
use crate::engine::{
    grammar::{Grammar, Symbol},
    model::Model,
    naming,
    pda::{Acceptance, Pda, TopSide},
    regular::{Expr, ExprId, Regex},
    symbols::{Id, Name, Names, StackId, StateId, TermId, VarId},
};

pub(crate) use super::style::Style;

impl Style {
    fn empty_word(self) -> String {
        if self.ascii { "eps".into() } else { self.epsilon.into() }
    }

    /// The names of a table as they are written. The ASCII style respells them, unless two would become the same.
    fn names<I: Id>(self, names: &Names<I>) -> Vec<String> {
        let respell = |name: &Name| {
            // An apostrophe after anything but a name would open a quote.
            let has_bare_prime = name
                .match_indices('′')
                .any(|(at, _)| !name[..at].trim_end_matches('′').ends_with(char::is_alphanumeric));
            if has_bare_prime {
                name.to_string()
            } else {
                name.chars().map(naming::typeable).collect::<String>().replace('⊥', "@").replace('∅', "dead")
            }
        };
        if self.ascii {
            let respelled: Vec<String> = names.iter().map(respell).collect();
            let keeps_apart = respelled.iter().collect::<FxHashSet<_>>().len() == names.len();
            if keeps_apart {
                return respelled;
            }
        }
        names.iter().map(ToString::to_string).collect()
    }
}

pub(crate) fn model(model: &Model, style: Style) -> String {
    match model {
        Model::Grammar(grammar) => self::grammar(grammar, style),
        Model::Pda(pda) => automaton(pda, AutomatonKind::Pda, style),
        Model::Fa(fa) => automaton(&fa.to_pda(), AutomatonKind::Fa, style),
        Model::Regex(regex) => format!("regex: {}\n", expression(regex, regex.root(), style)),
        Model::Set(language) => set::write::set(language, style) + "\n",
    }
}

fn is_plain_word(name: &str) -> bool {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c.is_alphabetic() && u32::from(c) < 0x500;
    name.starts_with(is_plain)
        && name.chars().all(|c| is_plain(c) || "_′₀₁₂₃₄₅₆₇₈₉".contains(c))
        && unicode_normalization::is_nfc(name)
        && !is_epsilon_word(name)
        && !name.contains(EPSILON_LETTERS)
}

/// Whether the reader could take this word for the empty word, or warn that it might be.
fn may_be_epsilon(name: &str) -> bool {
    name == "e" || EPSILON_DOUBLES.contains(&name)
}

/// Whether the reader could split this symbol, because each of its letters is one of the `table` too.
fn could_split<I: Id>(name: &str, table: &Names<I>) -> bool {
    name.chars().count() > 1 && name.chars().all(|c| table.get(c.encode_utf8(&mut [0; 4])).is_some())
}

fn grammar(grammar: &Grammar, style: Style) -> String {
    let vars = style.names(&grammar.vars);
    let used = grammar.nonterminals();
    let name = |var: &VarId| vars[var.index()].as_str();
    let keys: FxHashSet<String> = used.iter().map(|var| match_key(name(var))).collect();
    let short_names = used.iter().all(|var| is_capital_name(name(var)) || naming::is_bracketed(name(var)));
    let reads_glued = short_names && grammar.rules.iter().all(|rule| rule.body.len() < 2);
    let terminal = |terminal: &Name| {
        let is_mark = terminal.len() == 1 && "+-*/()[]{}<>=!?^@:".contains(&**terminal);
        let is_word =
            is_plain_word(terminal) && !terminal.contains(char::is_uppercase) && !keys.contains(&match_key(terminal));
        let is_doubtful = may_be_epsilon(terminal)
            || could_split(terminal, &grammar.terminals)
            || reads_glued && terminal.chars().count() > 1;
        if is_mark || is_word && !is_doubtful { terminal.to_string() } else { quote(terminal) }
    };
    let terminals: Vec<String> = grammar.terminals.iter().map(terminal).collect();
    let empty = if keys.contains("eps") { "''".into() } else { style.empty_word() };

    // Beside quoted terminals, brackets around a bar or a star would make the text look like EBNF.
    let has_bracket = terminals.iter().any(|terminal| matches!(&terminal[..], "(" | "[" | "{"));
    let may_be_ebnf = has_bracket && terminals.iter().any(|terminal| terminal.starts_with(['\'', '"']));
    let mut text = String::from(if short_names && !may_be_ebnf { "" } else { "%symbols spaced\n" });
    if grammar.rules.first().is_none_or(|rule| rule.head != grammar.start) {
        let _ = writeln!(text, "%start {}", name(&grammar.start));
    }
    let precedence = grammar.precedence.as_deref();
    for level in precedence.iter().flat_map(|precedence| precedence.levels()) {
        let tokens: Vec<String> = level.tokens.iter().map(|token| quote(token)).collect();
        let _ = writeln!(text, "%{} {}", level.associativity.directive(), tokens.join(" "));
    }
    let by_head = grammar.by_head();
    let without_rules: Vec<&str> = used[1..].iter().filter(|var| by_head[var.index()].is_empty()).map(name).collect();
    for names in without_rules.chunks(8) {
        let _ = writeln!(text, "%nonterminals {}", names.join(" "));
    }
    for rules in grammar.rules.chunk_by(|one, next| one.head == next.head) {
        let head = name(&rules[0].head);
        let mut line_start = text.len();
        let _ = write!(text, "{head} ->");
        for (index, rule) in rules.iter().enumerate() {
            if index > 0 && text.len() - line_start > 72 {
                line_start = text.len() + 1;
                let indent = head.chars().count().min(12) + 1;
                let _ = write!(text, "\n{:indent$}", "");
            }
            if index > 0 {
                text.push_str(" |");
            }
            if rule.body.is_empty() {
                text.extend([" ", empty.as_str()]);
            }
            for symbol in rule.body.iter() {
                let written = match symbol {
                    Symbol::Var(var) => name(var),
                    Symbol::Term(letter) => terminals[letter.index()].as_str(),
                };
                text.extend([" ", written]);
            }
            if let Some(token) = precedence.and_then(|precedence| precedence.override_of(rule)) {
                let _ = write!(text, " %prec {}", quote(token));
            }
        }
        text.push('\n');
    }
    text
}

/// A name such as `[p,X,q]` that the reader takes as one symbol without being told.
fn is_plain_tuple(name: &str) -> bool {
    let inner = name.strip_prefix('[').and_then(|name| name.strip_suffix(']')).unwrap_or_default();
    let is_part = |part: &str| is_plain_word(part) || matches!(part, "⊥" | "#" | "$");
    name.len() < 500 && inner.contains(',') && inner.starts_with(char::is_alphanumeric) && inner.split(',').all(is_part)
}

/// `[p]` for `'[p]'`, the name of a subset with one member.
fn quoted_singleton(written: &str) -> Option<&str> {
    let name = written.strip_prefix('\'')?.strip_suffix('\'')?;
    let member = name.strip_prefix('[')?.strip_suffix(']')?;
    (is_plain_word(member) && member.starts_with(char::is_alphanumeric)).then_some(name)
}

/// A finite automaton is written by way of a PDA, with everything about the stack left out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum AutomatonKind {
    Fa,
    Pda,
}

/// The names of an automaton's states and symbols, with quotes where the reader needs them.
pub(crate) struct WrittenNames {
    pub(crate) states: Vec<String>,
    input: Vec<String>,
    stack: Vec<String>,
    /// Whether some symbol has several characters, so that the text has to say how its words are split.
    has_long_symbol: bool,
    top_side: TopSide,
    style: Style,
}

impl WrittenNames {
    pub(crate) fn new(pda: &Pda, style: Style) -> Self {
        let states = style.names(&pda.states);
        // The reader takes `q0` and `q₀` for one state unless they are in quotes.
        let are_distinct = states.iter().map(|name| match_key(name)).collect::<FxHashSet<_>>().len() == states.len();
        let is_plain_state = |name: &str| {
            are_distinct && (is_plain_word(name) && !prose::is_conjunction_word(name) || is_plain_tuple(name))
        };
        let states: Vec<String> =
            states.into_iter().map(|name| if is_plain_state(&name) { name } else { quote(&name) }).collect();
        let input: Vec<String> = pda.input.iter().map(|name| automaton_symbol(name, &pda.input)).collect();
        let mut respelled = Names::<StateId>::default();
        let stack_names = style.names(&pda.stack_symbols);
        for name in &stack_names {
            respelled.intern(name);
        }
        let stack: Vec<String> = stack_names.iter().map(|name| automaton_symbol(name, &respelled)).collect();
        let is_long = |name: &str| name.chars().count() > 1;
        let has_long_symbol =
            pda.input.iter().any(|name| is_long(name)) || stack_names.iter().any(|name| is_long(name));
        Self { states, input, stack, has_long_symbol, top_side: pda.top_side, style }
    }

    /// The same names for the cells of a table, where more of them could be taken for something else.
    pub(crate) fn for_table(mut self) -> Self {
        for state in &mut self.states {
            if table::is_keyword(state) {
                *state = quote(state);
            } else if let Some(name) = quoted_singleton(state) {
                // Every state heads a row, and there the reader knows brackets for part of a name.
                *state = name.to_owned();
            }
        }
        // In ASCII, ⊥ and ⊣ get other signs later on.
        let harmless = if self.style.ascii { "#$" } else { "#$⊥⊣" };
        for symbol in self.input.iter_mut().chain(&mut self.stack) {
            let is_sign = symbol.chars().count() == 1
                && !symbol.starts_with(|c: char| c.is_ascii_alphanumeric() || harmless.contains(c));
            let is_word = symbol.chars().count() > 1 && symbol.starts_with(char::is_alphanumeric);
            if is_sign || is_word {
                *symbol = quote(symbol);
            }
        }
        self
    }

    pub(crate) fn read(&self, letters: &[TermId]) -> String {
        word(letters, &self.input, self.style)
    }

    pub(crate) fn stack_word(&self, symbols: &[StackId]) -> String {
        let mut written = symbols.to_vec();
        if self.top_side == TopSide::Right {
            written.reverse();
        }
        word(&written, &self.stack, self.style)
    }

    /// The lines that say all about an automaton that its moves do not.
    pub(crate) fn header(&self, pda: &Pda, kind: AutomatonKind) -> String {
        let mut text = String::from(if self.has_long_symbol { "%symbols spaced\n" } else { "" });
        if self.top_side == TopSide::Right {
            text.push_str("%top right\n");
        }
        let mut line = |key: &str, value: String| {
            text.push_str(format!("{key}: {value}").trim_end());
            text.push('\n');
        };
        line("start", self.states[pda.start.index()].clone());
        // Without a `stack:` line, the reader would assume a bottom symbol for a PDA that cannot move on an empty stack.
        let first_moves = || pda.moves.iter().filter(|step| step.from == pda.start);
        let is_stuck = first_moves().next().is_some() && first_moves().all(|step| !step.pop.is_empty());
        if !pda.initial_stack.is_empty() || is_stuck {
            line("stack", self.stack_word(&pda.initial_stack));
        }
        if !pda.finals.is_empty() || pda.accept != Acceptance::EmptyStack {
            line("final", list(pda.finals.iter().copied(), &self.states, ", "));
        }
        if !pda.final_stack.is_empty() {
            line("accept", format!("stack {}", self.stack_word(&pda.final_stack)));
        } else if kind == AutomatonKind::Pda {
            line("accept", pda.accept.id().replace('-', " "));
        }
        if let Some(marker) = pda.end_marker {
            line("end", self.input[marker.index()].clone());
        }
        let mentioned: FxHashSet<StateId> =
            pda.moves.iter().flat_map(|step| [step.from, step.to]).chain([pda.start]).collect();
        if mentioned.len() < pda.states.len() {
            line("states", list(pda.states.ids(), &self.states, ", "));
        }
        let read: FxHashSet<_> = pda.moves.iter().flat_map(|step| &step.read).collect();
        if pda.alphabet().iter().any(|letter| !read.contains(letter)) {
            line("alphabet", list(pda.alphabet().into_iter(), &self.input, ", "));
        }
        text
    }
}

fn automaton(pda: &Pda, kind: AutomatonKind, style: Style) -> String {
    let names = WrittenNames::new(pda, style);
    let mut text = names.header(pda, kind);
    for step in &pda.moves {
        let from = &names.states[step.from.index()];
        let read = names.read(&step.read);
        let to = &names.states[step.to.index()];
        let _ = match kind {
            AutomatonKind::Pda => {
                let pop = names.stack_word(&step.pop);
                let push = names.stack_word(&step.push);
                writeln!(text, "{from}, {read}, {pop} -> {to}, {push}")
            }
            AutomatonKind::Fa => writeln!(text, "{from}, {read} -> {to}"),
        };
    }
    text
}

/// An input or stack symbol from `table`, in quotes if the reader could take it for something else.
fn automaton_symbol<I: Id>(name: &str, table: &Names<I>) -> String {
    // Before a word, # would start a remark.
    let may_start_remark = name == "#" && table.iter().any(|other| prose::is_word(other));
    let is_mark = name.chars().count() == 1 && "#$⊥⊣+-*/!?^@.".contains(name) && !may_start_remark;
    let is_safe_word = || {
        is_plain_word(name) && !may_be_epsilon(name) && !prose::is_conjunction_word(name) && !could_split(name, table)
    };
    if is_mark || is_plain_tuple(name) || is_safe_word() { name.into() } else { quote(name) }
}

fn word<I: Id>(ids: &[I], names: &[String], style: Style) -> String {
    if ids.is_empty() { style.empty_word() } else { list(ids.iter().copied(), names, " ") }
}

fn list<I: Id>(ids: impl Iterator<Item = I>, names: &[String], separator: &str) -> String {
    ids.map(|id| names[id.index()].as_str()).collect::<Vec<_>>().join(separator)
}

/// A part of an expression, with no more brackets than it needs.
pub(crate) fn expression(regex: &Regex, part: ExprId, style: Style) -> String {
    let empty = if style.ascii { "''".into() } else { style.empty_word() };
    let letter =
        |name: &Name| if name.chars().count() == 1 && is_plain_word(name) { name.to_string() } else { quote(name) };
    let mut pieces = infix(regex, part, "|", |expr| match expr {
        Expr::Letter(id) => letter(regex.alphabet.name(id)),
        Expr::Epsilon => empty.clone(),
        _ => "∅".into(),
    });
    // Letters that would spell the name of the empty word, or touch a quote, are kept apart.
    let spaced = ["eps", "lambda"].iter().any(|name| pieces.concat().to_lowercase().contains(name));
    if spaced || pieces.iter().any(|piece| piece.starts_with(['\'', '"'])) {
        for piece in pieces.iter_mut().skip(1) {
            if !"*+?)".contains(piece.as_str()) {
                piece.insert(0, ' ');
            }
        }
    }
    pieces.concat()
}

/// How tightly an operator binds, from the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Strength {
    Union,
    Concat,
    Postfix,
}

/// What [`infix`] has yet to write.
enum InfixPart {
    /// An operand gets brackets if its own operator binds less tightly than `needed`.
    Operand {
        id: ExprId,
        needed: Strength,
    },
    Sign(&'static str),
}

/// The leaves, operators and brackets of an expression, from left to right.
pub(super) fn infix(regex: &Regex, part: ExprId, union: &'static str, leaf: impl Fn(Expr) -> String) -> Vec<String> {
    use InfixPart::{Operand, Sign};

    let mut pieces = Vec::new();
    // This is a stack, so the parts of an expression go onto it from right to left.
    let mut pending = vec![Operand { id: part, needed: Strength::Union }];
    while let Some(next) = pending.pop() {
        let (expr, needed) = match next {
            Operand { id, needed } => (regex.nodes[id], needed),
            Sign(text) => {
                pieces.push(String::from(text));
                continue;
            }
        };
        let strength = match expr {
            Expr::Union(..) => Strength::Union,
            Expr::Concat(..) => Strength::Concat,
            _ => Strength::Postfix,
        };
        let operand = |id: ExprId| Operand { id, needed: strength };
        let parts = match expr {
            Expr::Union(left, right) => vec![operand(left), Sign(union), operand(right)],
            Expr::Concat(left, right) => vec![operand(left), operand(right)],
            Expr::Star(inner) => vec![operand(inner), Sign("*")],
            Expr::Plus(inner) => vec![operand(inner), Sign("+")],
            Expr::Optional(inner) => vec![operand(inner), Sign("?")],
            Expr::Nothing | Expr::Epsilon | Expr::Letter(_) => {
                pieces.push(leaf(expr));
                continue;
            }
        };
        let needs_brackets = strength < needed;
        if needs_brackets {
            pending.push(Sign(")"));
        }
        pending.extend(parts.into_iter().rev());
        if needs_brackets {
            pending.push(Sign("("));
        }
    }
    pieces
}
