//! The words and signs in which all views of a parser show its rules, items, sets and cells.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::{
    engine::{
        budget::Outcome,
        grammar::{Symbol, precedence::Ruling},
        naming,
        parse::{
            Method, Parser, ParserAction, Row,
            lookahead::{Ahead, AheadSet},
            lr::LrItem,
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

/// The field that names a row of a table.
#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum RowJson<'a> {
    Nonterminal(&'a Name),
    State(usize),
}

/// A parser's parts in words.
#[derive(Clone)]
pub(super) struct Wording {
    pub(super) parser: Arc<Parser>,
    /// `$`, unless that is a terminal.
    pub(super) end: String,
    new_start: String,
    /// Whether rules are numbered as in the editor.
    has_own_rules: bool,
}

impl Wording {
    pub(super) fn new(ViewInput { cached, budget, .. }: ViewInput<'_>, method: Method) -> Outcome<Self> {
        let parser = cached.parser(method, budget)?;
        let grammar = &parser.grammar;
        let end = std::iter::successors(Some(String::from("$")), |end| Some(format!("{end}$")))
            .find(|end| grammar.terminals.get(end).is_none());
        let taken: FxHashSet<String> = grammar.vars.iter().map(|name| naming::folded(name)).collect();
        let is_free = |name: &String| !taken.contains(&naming::folded(name));
        let new_start = std::iter::successors(Some(naming::primed(grammar.vars.name(grammar.start))), |name| {
            Some(naming::primed(name))
        })
        .find(is_free);
        Ok(Self {
            end: end.unwrap_or_default(),
            new_start: new_start.unwrap_or_default(),
            has_own_rules: cached.has_own_rules(),
            parser,
        })
    }

    pub(super) fn speller(&self) -> Speller<'_> {
        Speller::new(&self.parser.grammar)
    }

    /// The number of a rule in the editor, from 0, if the parser's grammar is the one written there.
    pub(super) fn edited_rule(&self, rule: RuleId) -> Option<usize> {
        self.has_own_rules.then_some(rule.index())
    }

    pub(super) fn ahead(&self, ahead: Ahead) -> Line {
        if let Ahead::Letter(letter) = ahead {
            self.speller().term(letter)
        } else {
            Line::styled(&self.end, Role::Strong)
        }
    }

    /// For JSON.
    pub(super) fn ahead_name(&self, ahead: Ahead) -> &str {
        if let Ahead::Letter(letter) = ahead { self.parser.grammar.terminals.name(letter) } else { &self.end }
    }

    pub(super) fn aheads(&self, set: &AheadSet, most: usize) -> Line {
        spell::set(set.iter().map(|ahead| self.ahead(ahead)), most)
    }

    pub(super) fn first(&self, set: &AheadSet, most: usize) -> Line {
        spell::set(set.iter().map(|ahead| if ahead == Ahead::End { "ε".into() } else { self.ahead(ahead) }), most)
    }

    /// `(2) S → ε`.
    pub(super) fn rule(&self, rule: RuleId) -> Line {
        say!("({}) {}", rule.index() + 1, self.speller().rule_at(rule))
    }

    /// `S → a • S b`.
    pub(super) fn item(&self, item: LrItem) -> Line {
        let (speller, start) = (self.speller(), [Symbol::Var(self.parser.grammar.start)]);
        let (head, body) = match item.rule.map(|rule| self.parser.grammar.rule(rule)) {
            Some(rule) => (speller.var(rule.head), &*rule.body),
            None => (Line::styled(&self.new_start, Role::Var), &start[..]),
        };
        let first = item.dot.saturating_sub(BRIEF / 2);
        let symbols = |symbols: &'_ [Symbol]| {
            symbols.iter().take(BRIEF + 1).map(|&symbol| speller.symbol(symbol)).collect::<Vec<_>>()
        };
        let parts =
            [symbols(&body[first..item.dot]), vec![Line::styled("•", Role::Strong)], symbols(&body[item.dot..])]
                .concat();
        say!("{} {} {}{}", head, spell::arrow(), (first > 0).then_some("… "), Line::join_some(parts, " ", BRIEF))
    }

    pub(super) fn row(&self, row: Row) -> Line {
        match row {
            Row::Var(var) => self.speller().var(var),
            Row::State(state) => say!("{}", state.index()),
        }
    }

    /// An action as a cell has it: `s5`, `r2`, `acc`, or for LL(1) the number of the rule.
    pub(super) fn entry(&self, action: ParserAction, row: Row, ahead: Ahead) -> String {
        match (action, row, ahead) {
            (ParserAction::Shift, Row::State(state), Ahead::Letter(letter)) => self
                .parser
                .automaton
                .goto(state, Symbol::Term(letter))
                .map_or(String::new(), |target| format!("s{}", target.index())),
            (ParserAction::Reduce(rule), ..) => format!("r{}", rule.index() + 1),
            (ParserAction::Expand(rule), ..) => format!("{}", rule.index() + 1),
            _ => "acc".into(),
        }
    }

    /// All that a cell holds.
    pub(super) fn entries(&self, row: Row, ahead: Ahead) -> Vec<String> {
        self.parser.actions(row, ahead).into_iter().map(|action| self.entry(action, row, ahead)).collect()
    }

    pub(super) fn row_json(&self, row: Row) -> RowJson<'_> {
        match row {
            Row::Var(var) => RowJson::Nonterminal(self.parser.grammar.vars.name(var)),
            Row::State(state) => RowJson::State(state.index()),
        }
    }

    /// Empty unless precedence has settled the cell.
    pub(super) fn settlements(&self, row: Row, ahead: Ahead) -> &[Settlement] {
        match (row, ahead) {
            (Row::State(state), Ahead::Letter(letter)) => self.parser.settled.at(ShiftCell { state, letter }),
            _ => &[],
        }
    }

    /// A sentence for each decision that precedence has made in a cell.
    pub(super) fn rulings(&self, row: Row, ahead: Ahead) -> Line {
        let (grammar, next) = (&self.parser.grammar, self.ahead(ahead));
        let sentence = |&Settlement { rule, ruling }: &Settlement| {
            let token = grammar.precedence.as_ref().and_then(|own| own.token_of(grammar.rule(rule), grammar));
            let (token, number) = (token.map(|token| spell::letter(token)), rule.index() + 1);
            let (relation, winner) = match ruling {
                Ruling::RuleBindsTighter => ("above", "so the reduction wins"),
                Ruling::TokenBindsTighter => ("below", "so the shift wins"),
                Ruling::Left => ("equal to", "and %left lets the reduction win"),
                Ruling::Right => ("equal to", "and %right lets the shift win"),
                Ruling::Nonassoc => ("equal to", "and %nonassoc allows neither shift nor reduction"),
            };
            say!("By its {}, rule {} has a precedence {} that of {}, {}.", token, number, relation, next, winner)
        };
        Line::join(self.settlements(row, ahead).iter().map(sentence), " ")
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
