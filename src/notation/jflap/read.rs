//! Reads JFLAP files of type grammar, pda, fa and re.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::xml::{Element, XmlDocument};
use crate::{
    engine::{
        grammar::{Grammar, Rule, Symbol},
        model::Model,
        pda::{Acceptance, Move, Pda},
        positions::Coordinates,
        regular::{Expr, Regex},
        symbols::{Id, Names, OrderedSet, StateId, VarId},
    },
    notation::{
        Reading,
        automaton::without_stack,
        diagnostic::Diagnostic,
        expression::parser::{self, Token},
        lexer::EPSILON_LETTERS,
        notes::{Abort, Notes},
        problem::{JflapProblem, Problem},
        tokens::Spanned,
        write::AutomatonKind,
    },
};

/// The start of the note in which keller records what JFLAP asks for at each run.
pub(super) const MODE_NOTE: &str = "Accept by ";

pub(in crate::notation) fn read(text: &str, notes: &mut Notes) -> Result<Reading, Abort> {
    let document = XmlDocument::parse(text, notes)?;
    let refuse = |element: &Element, what: &'static str| {
        Err(Diagnostic::error(element.span.clone(), JflapProblem::OtherModel(what)).into())
    };
    let Some(kind) = document.all("type").next() else {
        let is_eight = document.root().attribute("type").is_some();
        let what = if is_eight { "a JFLAP 8 file" } else { "XML, but no JFLAP file: it has no <type>" };
        return refuse(document.root(), what);
    };
    if document.all("tapes").chain(document.all("block")).next().is_some() {
        return refuse(kind, "a Turing machine");
    }
    let reading = match kind.text.as_deref().unwrap_or_default() {
        "grammar" => grammar(&document, notes)?,
        "pda" => automaton(&document, AutomatonKind::Pda, notes)?,
        "fa" => automaton(&document, AutomatonKind::Fa, notes)?,
        "re" => expression(&document, notes)?,
        "turing" | "turingbb" => return refuse(kind, "a Turing machine"),
        "mealy" => return refuse(kind, "a Mealy machine"),
        "moore" => return refuse(kind, "a Moore machine"),
        "lsystem" => return refuse(kind, "an L-system (lsystem)"),
        other => return Err(Diagnostic::error(kind.span.clone(), JflapProblem::UnknownType(other.into())).into()),
    };
    Ok(reading)
}

fn symbols<I: Id>(text: &str, table: &mut Names<I>) -> Vec<I> {
    text.chars().map(|c| table.intern(c.encode_utf8(&mut [0; 4]))).collect()
}

/// Warns of characters that JFLAP takes literally, although people seldom mean them so.
fn warn_of_literals(text: &str, also: &[char], element: &Element, notes: &mut Notes) {
    for c in text.chars().filter(|c| matches!(c, 'λ' | 'ε' | 'ϵ') || also.contains(c)) {
        notes.warn(element.span.clone(), JflapProblem::Literal(c));
    }
}

fn grammar(document: &XmlDocument, notes: &mut Notes) -> Result<Reading, Diagnostic> {
    let mut grammar = Grammar::default();
    let mut rules = OrderedSet::default();
    let mut spans = Vec::new();
    let mut size = 0;
    // A capital that the text notation takes for ε gets brackets.
    let var = |vars: &mut Names<VarId>, c: char| {
        if EPSILON_LETTERS.contains(&c) || !c.is_alphabetic() || u32::from(c) > 0x2000 {
            vars.intern(&format!("<U{:X}>", u32::from(c)))
        } else {
            vars.intern(c.encode_utf8(&mut [0; 4]))
        }
    };
    for production in document.all("production") {
        let left = document.value(production, "left");
        let right = document.value(production, "right");
        let head = match left.chars().take(2).collect::<Vec<_>>()[..] {
            [] => continue,
            [head] if head.is_uppercase() => var(&mut grammar.vars, head),
            _ => {
                return Err(Diagnostic::error(production.span.clone(), JflapProblem::NotContextFree(left.into())));
            }
        };
        size += right.len();
        notes.allow_symbols(size, production.span.clone())?;
        warn_of_literals(right, &['|', ' '], production, notes);
        let symbol = |c: char| {
            if c.is_uppercase() {
                Symbol::Var(var(&mut grammar.vars, c))
            } else {
                Symbol::Term(grammar.terminals.intern(c.encode_utf8(&mut [0; 4])))
            }
        };
        if rules.insert(Rule::new(head, right.chars().map(symbol).collect::<Vec<_>>())) {
            spans.push(production.span.clone());
        }
        notes.allow(rules.len(), "rules", production.span.clone())?;
    }
    if rules.is_empty() {
        return Err(Diagnostic::error(document.root().span.clone(), JflapProblem::NoProductions));
    }
    grammar.rules = rules.into_iter().collect();
    Ok(Reading { model: Model::Grammar(Arc::new(grammar)), spans, spacing: None })
}

/// Text that is no integer, even ` 0 `, is -1 to JFLAP.
fn id(text: &str) -> i32 {
    text.parse().unwrap_or(-1)
}

/// The two numbers in the children with these names, if there are both.
fn coordinates(document: &XmlDocument, parent: &Element, names: [&str; 2]) -> Option<Coordinates> {
    let [x, y] =
        names.map(|name| document.value(parent, name).trim().parse::<f64>().ok().filter(|number| number.is_finite()));
    Some(Coordinates { x: x?, y: y? })
}

fn states(document: &XmlDocument, parent: &Element, pda: &mut Pda) -> Result<FxHashMap<i32, StateId>, Diagnostic> {
    let mut ids = FxHashMap::default();
    // Of several initial states, the one with the highest id counts.
    let mut initial_id: Option<i32> = None;
    for element in document.children(parent, "state") {
        let number = id(element.attribute("id").unwrap_or_default());
        let given = [document.value(element, "name"), element.attribute("name").unwrap_or_default()];
        let name = given.into_iter().find(|name| !name.is_empty()).map_or(format!("q{number}"), str::to_owned);
        let is_taken = pda.states.get(&name).is_some();
        let name = if is_taken { format!("{name}_{number}") } else { name };
        let state = pda.states.fresh(&name);
        if ids.insert(number, state).is_some() {
            return Err(Diagnostic::error(element.span.clone(), JflapProblem::SameId(number)));
        }
        if let Some(position) = coordinates(document, element, ["x", "y"]) {
            Arc::make_mut(&mut pda.positions).states.insert(pda.states.name(state).clone(), position);
        }
        if document.children(element, "initial").next().is_some() {
            initial_id = initial_id.max(Some(number));
        }
        if document.children(element, "final").next().is_some() {
            pda.finals.insert(state);
        }
    }
    let initial_id = initial_id.ok_or_else(|| Diagnostic::error(parent.span.clone(), JflapProblem::NoInitialState))?;
    pda.start = ids[&initial_id];
    Ok(ids)
}

/// What a finite automaton's label stands for: itself, or each character of a range such as `[a-c]`.
fn labels(read: &str, element: &Element) -> Result<Vec<String>, Diagnostic> {
    let Some((_, range)) = read.split_once('[') else { return Ok(vec![read.to_owned()]) };
    match range.chars().take(3).collect::<Vec<_>>()[..] {
        [first, _, last] => Ok((first..=last).map(String::from).collect()),
        _ => Err(Diagnostic::error(element.span.clone(), JflapProblem::BadRange)),
    }
}

fn automaton(document: &XmlDocument, kind: AutomatonKind, notes: &mut Notes) -> Result<Reading, Diagnostic> {
    let has_stack = kind == AutomatonKind::Pda;
    let parent = document.all("automaton").next().unwrap_or(document.root());
    let mut pda = Pda::default();
    let ids = states(document, parent, &mut pda)?;
    pda.initial_stack = symbols(if has_stack { "Z" } else { "" }, &mut pda.stack_symbols);
    let mut moves = OrderedSet::default();
    let mut spans = Vec::new();
    let mut size = 0;
    for element in document.children(parent, "transition") {
        let state = |end: &'static str| {
            let known = document.children(element, end).next().and(ids.get(&id(document.value(element, end))));
            known.copied().ok_or_else(|| Diagnostic::error(element.span.clone(), JflapProblem::UnknownState(end)))
        };
        let from = state("from")?;
        let to = state("to")?;
        if let Some(bend) = coordinates(document, element, ["controlx", "controly"]) {
            Arc::make_mut(&mut pda.positions)
                .bends
                .insert([from, to].map(|state| pda.states.name(state).clone()), bend);
        }
        let read = document.value(element, "read");
        let pop = if has_stack { document.value(element, "pop") } else { "" };
        let push = if has_stack { document.value(element, "push") } else { "" };
        size += read.len() + pop.len() + push.len();
        notes.allow_symbols(size, element.span.clone())?;
        let may_be_list = read.len() > 1 && !read.contains('[');
        let separators: &[char] = if may_be_list { &['|', ',', ' '] } else { &[] };
        warn_of_literals(read, separators, element, notes);
        warn_of_literals(pop, &[], element, notes);
        warn_of_literals(push, &[], element, notes);
        let pop = symbols(pop, &mut pda.stack_symbols);
        let push = symbols(push, &mut pda.stack_symbols);
        let reads = if has_stack { vec![read.to_owned()] } else { labels(read, element)? };
        for read in reads {
            size += 1;
            if moves.insert(Move::new(from, symbols(&read, &mut pda.input), pop.clone(), to, push.clone())) {
                spans.push(element.span.clone());
            }
            notes.allow(moves.len(), "moves", element.span.clone())?;
        }
    }
    pda.moves = moves.into_iter().collect();
    if !has_stack {
        return Ok(Reading { model: Model::Fa(Arc::new(without_stack(pda))), spans, spacing: None });
    }
    let noted = document.children(parent, "note").find_map(|note| {
        let mode = document.value(note, "text").strip_prefix(MODE_NOTE)?.replace(' ', "-");
        Acceptance::ALL.into_iter().find(|known| known.id() == mode)
    });
    pda.accept = noted.unwrap_or(if pda.finals.is_empty() { Acceptance::EmptyStack } else { Acceptance::FinalState });
    Ok(Reading { model: Model::Pda(Arc::new(pda)), spans, spacing: None })
}

fn expression(document: &XmlDocument, notes: &mut Notes) -> Result<Reading, Diagnostic> {
    let root = document.root();
    let mut regex = Regex::default();
    let element = document.children(root, "expression").last().unwrap_or(root);
    let text = document.value(root, "expression");
    notes.allow(text.chars().count(), "letters and operators", element.span.clone())?;
    warn_of_literals(&text.replace('λ', ""), &['|', ' '], element, notes);
    let token = |c: char| match c {
        '(' => Token::Open,
        ')' => Token::Close,
        '*' => Token::Star,
        '+' => Token::Bar,
        '!' | 'λ' => Token::Leaf(Expr::Epsilon),
        _ => Token::Leaf(Expr::Letter(regex.alphabet.intern(c.encode_utf8(&mut [0; 4])))),
    };
    let tokens: Vec<_> = text.chars().map(token).map(|token| Spanned { token, span: element.span.clone() }).collect();
    if tokens.is_empty() {
        return Err(Diagnostic::error(element.span.clone(), JflapProblem::NoExpression));
    }
    parser::parse(&tokens, &mut regex).map_err(|error| match error.problem {
        Problem::Expression(problem) => Diagnostic::error(error.span, JflapProblem::InExpression(text.into(), problem)),
        _ => error,
    })?;
    Ok(Reading { model: Model::Regex(Arc::new(regex)), spans: vec![element.span.clone()], spacing: None })
}
