//! Rules with at most two symbols, which keep every tree of the model that they were made from.
//!
//! Unlike Chomsky normal form, this form allows ε-rules, unit rules and cycles. So it is linear in the size of a grammar,
//! and its trees correspond one to one to those of that grammar.
//!
//! A rule with a *label* stands for a rule or a move of the model, and costs one. The other rules cost nothing, and no
//! cycle may consist of them alone. An *anchored* symbol is needed only for the spans that start at position 0. It may
//! occur only as the first symbol of a body, and only under an anchored head.

use rustc_hash::FxHashMap;

use crate::engine::{
    budget::{Budget, Limit, Outcome},
    grammar::{Grammar, Symbol, sets::Usefulness},
    graph::{self, Components},
    symbols::{Id, TermId, ids},
};

/// What it costs to make a rule and to analyse it, in the budget's steps.
const RULE_WORK: usize = 100;
/// The memory of a rule and of its part in the schedule, in entries of [`Limit::Chart`].
const RULE_SIZE: usize = 8;

ids! {
    WeightedSymbol,
    /// The number of a rule or a move of the model.
    RuleLabel,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WeightedBody {
    Empty,
    Letter(TermId),
    Unit(WeightedSymbol),
    Pair(WeightedSymbol, WeightedSymbol),
}

impl WeightedBody {
    /// The body of those symbols that are given.
    pub(crate) fn of(first: Option<WeightedSymbol>, second: Option<WeightedSymbol>) -> Self {
        match (first, second) {
            (None, None) => Self::Empty,
            (Some(only), None) | (None, Some(only)) => Self::Unit(only),
            (Some(left), Some(right)) => Self::Pair(left, right),
        }
    }

    pub(super) fn symbols(self) -> impl Iterator<Item = WeightedSymbol> {
        let symbols = match self {
            Self::Empty | Self::Letter(_) => [None, None],
            Self::Unit(only) => [Some(only), None],
            Self::Pair(left, right) => [Some(left), Some(right)],
        };
        symbols.into_iter().flatten()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct WeightedRule {
    pub(crate) body: WeightedBody,
    pub(crate) label: Option<RuleLabel>,
}

/// Collects symbols and rules.
#[derive(Default)]
pub(crate) struct WeightedBuilder {
    /// For each symbol, its rules.
    rules: Vec<Vec<WeightedRule>>,
    rule_count: usize,
    is_anchored: Vec<bool>,
    letters: FxHashMap<TermId, WeightedSymbol>,
    sequences: FxHashMap<[WeightedSymbol; 2], WeightedSymbol>,
}

impl WeightedBuilder {
    pub(crate) fn new_symbol(&mut self) -> WeightedSymbol {
        self.rules.push(Vec::new());
        self.is_anchored.push(false);
        WeightedSymbol::new(self.rules.len() - 1)
    }

    pub(crate) fn new_anchored_symbol(&mut self) -> WeightedSymbol {
        let symbol = self.new_symbol();
        self.is_anchored[symbol.index()] = true;
        symbol
    }

    pub(crate) fn add(&mut self, head: WeightedSymbol, rule: WeightedRule, budget: &Budget) -> Outcome<()> {
        self.rules[head.index()].push(rule);
        self.rule_count += 1;
        budget.spend(RULE_WORK)?;
        budget.allow(Limit::Chart, RULE_SIZE * self.rule_count)
    }

    /// The symbol that derives just this letter.
    pub(crate) fn letter(&mut self, letter: TermId, budget: &Budget) -> Outcome<WeightedSymbol> {
        if let Some(&known) = self.letters.get(&letter) {
            return Ok(known);
        }
        let symbol = self.new_symbol();
        self.letters.insert(letter, symbol);
        self.add(symbol, WeightedRule { body: WeightedBody::Letter(letter), label: None }, budget)?;
        Ok(symbol)
    }

    /// A symbol that derives all of `symbols` in a row, or `None` if there are none. Equal beginnings are shared.
    pub(crate) fn sequence(&mut self, symbols: &[WeightedSymbol], budget: &Budget) -> Outcome<Option<WeightedSymbol>> {
        let Some((&first, rest)) = symbols.split_first() else { return Ok(None) };
        let mut left = first;
        for &right in rest {
            if let Some(&known) = self.sequences.get(&[left, right]) {
                left = known;
                continue;
            }
            let both = self.new_symbol();
            self.is_anchored[both.index()] = self.is_anchored[left.index()];
            self.sequences.insert([left, right], both);
            self.add(both, WeightedRule { body: WeightedBody::Pair(left, right), label: None }, budget)?;
            left = both;
        }
        Ok(Some(left))
    }

    pub(crate) fn finish(self) -> WeightedGrammar {
        let is_nullable = nullable(&self.rules);
        WeightedGrammar {
            longest: longest_words(&self.rules),
            same_span: same_span_components(&self.rules, &is_nullable),
            is_nullable,
            is_anchored: self.is_anchored,
            rules: self.rules,
        }
    }
}

#[derive(Debug)]
pub(crate) struct WeightedGrammar {
    rules: Vec<Vec<WeightedRule>>,
    is_anchored: Vec<bool>,
    is_nullable: Vec<bool>,
    longest: Vec<usize>,
    /// The components of the relation "can derive the same span as one of its children". Children come first.
    pub(super) same_span: Components,
}

impl AsRef<Self> for WeightedGrammar {
    fn as_ref(&self) -> &Self {
        self
    }
}

impl WeightedGrammar {
    /// The symbol of the start symbol, in the result of [`Self::from_grammar`].
    pub(crate) const START: WeightedSymbol = WeightedSymbol(0);

    /// The labels are the ids of the rules.
    pub(crate) fn from_grammar(grammar: &Grammar, budget: &Budget) -> Outcome<Self> {
        let useful = Usefulness::new(grammar);
        let mut builder = WeightedBuilder::default();
        let start = builder.new_symbol();
        let mut of_var = vec![start; grammar.vars.len()];
        for var in grammar.vars.ids().filter(|&var| var != grammar.start && useful.var(var)) {
            of_var[var.index()] = builder.new_symbol();
        }
        for (id, rule) in grammar.numbered_rules().filter(|(_, rule)| useful.rule(rule)) {
            let mut symbols = Vec::new();
            for &symbol in rule.body.iter() {
                symbols.push(match symbol {
                    Symbol::Var(var) => of_var[var.index()],
                    Symbol::Term(letter) => builder.letter(letter, budget)?,
                });
            }
            let last = symbols.pop();
            let body = WeightedBody::of(builder.sequence(&symbols, budget)?, last);
            let label = Some(RuleLabel::new(id.index()));
            builder.add(of_var[rule.head.index()], WeightedRule { body, label }, budget)?;
        }
        Ok(builder.finish())
    }

    pub(super) fn symbol_count(&self) -> usize {
        self.rules.len()
    }

    pub(super) fn symbols(&self) -> impl Iterator<Item = WeightedSymbol> + use<> {
        (0..self.symbol_count()).map(WeightedSymbol::new)
    }

    pub(super) fn rules_of(&self, head: WeightedSymbol) -> &[WeightedRule] {
        &self.rules[head.index()]
    }

    pub(super) fn is_anchored(&self, symbol: WeightedSymbol) -> bool {
        self.is_anchored[symbol.index()]
    }

    pub(super) fn is_nullable(&self, symbol: WeightedSymbol) -> bool {
        self.is_nullable[symbol.index()]
    }

    /// No word of the symbol is longer than this. It is `usize::MAX` for a recursive symbol that can derive a letter.
    pub(super) fn longest(&self, symbol: WeightedSymbol) -> usize {
        self.longest[symbol.index()]
    }
}

/// The progress of one rule in the search for the nullable symbols.
struct VanishingRule {
    head: usize,
    /// How many symbols of its body are not yet known to be nullable.
    missing: usize,
}

fn nullable(rules: &[Vec<WeightedRule>]) -> Vec<bool> {
    let mut candidates = Vec::new();
    let mut used_in: Vec<Vec<usize>> = vec![Vec::new(); rules.len()];
    let mut pending = Vec::new();
    for (head, own) in rules.iter().enumerate() {
        for rule in own {
            if rule.body == WeightedBody::Empty {
                pending.push(head);
            }
            for symbol in rule.body.symbols() {
                used_in[symbol.index()].push(candidates.len());
            }
            candidates.push(VanishingRule { head, missing: rule.body.symbols().count() });
        }
    }
    let mut is_nullable = vec![false; rules.len()];
    while let Some(symbol) = pending.pop() {
        if is_nullable[symbol] {
            continue;
        }
        is_nullable[symbol] = true;
        for &index in &used_in[symbol] {
            candidates[index].missing -= 1;
            if candidates[index].missing == 0 {
                pending.push(candidates[index].head);
            }
        }
    }
    is_nullable
}

/// See [`WeightedGrammar::longest`].
fn longest_words(rules: &[Vec<WeightedRule>]) -> Vec<usize> {
    let mut edges = Vec::new();
    for (head, own) in rules.iter().enumerate() {
        edges.extend(own.iter().flat_map(|rule| rule.body.symbols()).map(|child| (head, child.index())));
    }
    let components = graph::components(rules.len(), &edges);
    let mut longest = vec![0; rules.len()];
    for (members, &is_recursive) in components.members.iter().zip(&components.cyclic) {
        // The members themselves still count as 0 here.
        let length = |rule: &WeightedRule| match rule.body {
            WeightedBody::Letter(_) => 1,
            body => body.symbols().map(|child| longest[child.index()]).fold(0, usize::saturating_add),
        };
        let most = members.iter().flat_map(|&member| &rules[member]).map(length).max().unwrap_or(0);
        for &member in members {
            longest[member] = if is_recursive && most > 0 { usize::MAX } else { most };
        }
    }
    longest
}

fn same_span_components(rules: &[Vec<WeightedRule>], is_nullable: &[bool]) -> Components {
    let mut edges = Vec::new();
    for (head, own) in rules.iter().enumerate() {
        for rule in own {
            match rule.body {
                WeightedBody::Empty | WeightedBody::Letter(_) => {}
                WeightedBody::Unit(only) => edges.push((head, only.index())),
                WeightedBody::Pair(left, right) => {
                    edges.extend(is_nullable[right.index()].then_some((head, left.index())));
                    edges.extend(is_nullable[left.index()].then_some((head, right.index())));
                }
            }
        }
    }
    graph::components(rules.len(), &edges)
}
