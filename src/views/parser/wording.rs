//! The words and signs in which all views of a parser show its rules, items, sets and cells.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::{
    engine::{
        budget::Outcome,
        grammar::{Grammar, Symbol, precedence::Ruling},
        naming,
        parse::{
            Method, Parser, ParserAction, Row,
            item::LrItem,
            lookahead::{Ahead, AheadSet},
            settle::{Settlement, ShiftCell},
        },
        symbols::{Id, Name, RuleId},
    },
    report::{
        line::{Line, Role},
        spell::{self, BRIEF, Speller},
    },
    views::base::input::ViewInput,
};

/// How many members of a set of lookaheads a sentence names.
pub(super) const MOST_AHEADS_IN_SENTENCE: usize = 12;

/// A parser's parts in words.
#[derive(Clone)]
pub(in crate::views) struct Wording {
    pub(in crate::views) parser: Arc<Parser>,
    /// The end marker, which is `$` unless the grammar has that as a terminal.
    pub(super) end: String,
    /// The left side of the rule S′ → S that an LR parser adds.
    new_start: String,
    /// Whether rules are numbered as in the editor.
    has_own_rules: bool,
}

/// The shortest row of `$` signs that is no terminal.
fn free_end_marker(grammar: &Grammar) -> String {
    let mut marker = String::from("$");
    while grammar.terminals.get(&marker).is_some() {
        marker.push('$');
    }
    marker
}

/// The start symbol with as many primes as it takes to look like no nonterminal.
fn free_start_name(grammar: &Grammar) -> String {
    let taken: FxHashSet<String> = grammar.vars.iter().map(|name| naming::folded(name)).collect();
    let mut name = naming::primed(grammar.vars.name(grammar.start));
    while taken.contains(&naming::folded(&name)) {
        name = naming::primed(&name);
    }
    name
}

impl Wording {
    pub(super) fn new(ViewInput { cached, budget, .. }: ViewInput<'_>, method: Method) -> Outcome<Self> {
        let parser = cached.parser(method, budget)?;
        Ok(Self {
            end: free_end_marker(&parser.grammar),
            new_start: free_start_name(&parser.grammar),
            has_own_rules: cached.has_own_rules(),
            parser,
        })
    }

    pub(in crate::views) fn speller(&self) -> Speller<'_> {
        Speller::new(&self.parser.grammar)
    }

    /// The number of a rule in the editor, from 0, if the parser's grammar is the one written there.
    pub(super) fn edited_rule(&self, rule: RuleId) -> Option<usize> {
        self.has_own_rules.then_some(rule.index())
    }

    pub(in crate::views) fn ahead(&self, ahead: Ahead) -> Line {
        match ahead {
            Ahead::Letter(letter) => self.speller().term(letter),
            Ahead::End => Line::styled(&self.end, Role::Strong),
        }
    }

    /// The bare name of a lookahead, as JSON has it.
    pub(super) fn ahead_name(&self, ahead: Ahead) -> &str {
        match ahead {
            Ahead::Letter(letter) => self.parser.grammar.terminals.name(letter),
            Ahead::End => &self.end,
        }
    }

    pub(super) fn aheads(&self, set: &AheadSet, most: usize) -> Line {
        spell::set(set.iter().map(|ahead| self.ahead(ahead)), most)
    }

    /// In a FIRST set, [`Ahead::End`] stands for ε.
    pub(super) fn first(&self, set: &AheadSet, most: usize) -> Line {
        spell::set(set.iter().map(|ahead| if ahead == Ahead::End { "ε".into() } else { self.ahead(ahead) }), most)
    }

    /// `(2) S → ε`.
    pub(super) fn rule(&self, rule: RuleId) -> Line {
        say!("({}) {}", rule.index() + 1, self.speller().rule_at(rule))
    }

    /// `S → a • S b`. Of a long right side, only the part around the dot is shown.
    pub(super) fn item(&self, item: LrItem) -> Line {
        let speller = self.speller();
        let grammar = &self.parser.grammar;
        let only_start = [Symbol::Var(grammar.start)];
        let (head, body) = match item.rule.map(|rule| grammar.rule(rule)) {
            Some(rule) => (speller.var(rule.head), &*rule.body),
            None => (Line::styled(&self.new_start, Role::Var), &only_start[..]),
        };
        let first_shown = item.dot.saturating_sub(BRIEF / 2);
        let before_dot = body[first_shown..item.dot].iter().map(|&symbol| speller.symbol(symbol));
        let after_dot = body[item.dot..].iter().map(|&symbol| speller.symbol(symbol));
        let parts = before_dot.chain([Line::styled("•", Role::Strong)]).chain(after_dot);
        let ellipsis = (first_shown > 0).then_some("… ");
        say!("{} {} {}{}", head, spell::arrow(), ellipsis, Line::join_some(parts, " ", BRIEF))
    }

    pub(super) fn row(&self, row: Row) -> Line {
        match row {
            Row::Var(var) => self.speller().var(var),
            Row::State(state) => say!("{}", state.index()),
        }
    }

    /// An action as a cell has it: `s5`, `r2`, `acc`, or for LL(1) the number of the rule.
    pub(super) fn entry(&self, action: ParserAction, row: Row, ahead: Ahead) -> String {
        match action {
            ParserAction::Shift => self.shift_entry(row, ahead).unwrap_or_default(),
            ParserAction::Reduce(rule) => format!("r{}", rule.index() + 1),
            ParserAction::Expand(rule) => format!("{}", rule.index() + 1),
            // A parser matches without asking its table, so no cell holds a match.
            ParserAction::Accept | ParserAction::Match => "acc".into(),
        }
    }

    fn shift_entry(&self, row: Row, ahead: Ahead) -> Option<String> {
        let (Row::State(state), Ahead::Letter(letter)) = (row, ahead) else { return None };
        let target = self.parser.automaton.goto(state, Symbol::Term(letter))?;
        Some(format!("s{}", target.index()))
    }

    /// The entry for each action of a cell.
    pub(super) fn entries(&self, row: Row, ahead: Ahead) -> Vec<String> {
        self.parser.actions(row, ahead).into_iter().map(|action| self.entry(action, row, ahead)).collect()
    }

    pub(super) fn row_json(&self, row: Row) -> RowJson<'_> {
        match row {
            Row::Var(var) => RowJson::Nonterminal(self.parser.grammar.vars.name(var)),
            Row::State(state) => RowJson::State(state.index()),
        }
    }

    /// The decisions that precedence has made in a cell. Most cells have none.
    pub(super) fn settlements(&self, row: Row, ahead: Ahead) -> &[Settlement] {
        let (Row::State(state), Ahead::Letter(letter)) = (row, ahead) else { return &[] };
        self.parser.settled.at(ShiftCell { state, letter })
    }

    /// A sentence for each decision that precedence has made in a cell.
    pub(super) fn rulings(&self, row: Row, ahead: Ahead) -> Line {
        Line::join(self.settlements(row, ahead).iter().map(|&settlement| self.ruling(settlement, ahead)), " ")
    }

    fn ruling(&self, Settlement { rule, ruling }: Settlement, ahead: Ahead) -> Line {
        let grammar = &self.parser.grammar;
        let token = grammar.precedence.as_ref().and_then(|precedence| precedence.token_of(grammar.rule(rule), grammar));
        let token = token.map(|token| spell::letter(token));
        let number = rule.index() + 1;
        let next = self.ahead(ahead);
        let (relation, winner) = match ruling {
            Ruling::RuleBindsTighter => ("above", "so the reduction wins"),
            Ruling::TokenBindsTighter => ("below", "so the shift wins"),
            Ruling::Left => ("equal to", "and %left lets the reduction win"),
            Ruling::Right => ("equal to", "and %right lets the shift win"),
            Ruling::Nonassoc => ("equal to", "and %nonassoc allows neither shift nor reduction"),
        };
        say!("By its {}, rule {} has a precedence {} that of {}, {}.", token, number, relation, next, winner)
    }

    pub(super) fn action(&self, action: ParserAction) -> Line {
        match action {
            ParserAction::Expand(rule) => say!("expand {}", self.rule(rule)),
            ParserAction::Reduce(rule) => say!("reduce {}", self.rule(rule)),
            ParserAction::Match => "match".into(),
            ParserAction::Shift => "shift".into(),
            ParserAction::Accept => "accept".into(),
        }
    }
}

/// The field that names a row of a table.
#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum RowJson<'a> {
    Nonterminal(&'a Name),
    State(usize),
}
