//! Expands EBNF into plain rules. Each option, repetition and inner choice becomes a nonterminal with a telling name.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::tree::{EbnfNode, EbnfNodeId, EbnfTree, Expression, Production};
use crate::{
    engine::{
        grammar::{
            Grammar, Rule, Symbol,
            ebnf::{Construct, Operator},
        },
        naming,
        symbols::{Id, OrderedSet, VarId},
    },
    notation::{
        diagnostic::{Fix, Span},
        lexer::{is_blank, is_epsilon_word, is_name_char, quotes},
        names,
        notes::{Abort, Notes},
        problem::{EbnfProblem, Excerpt},
        reading::Class,
    },
};

/// A wider range would make every table unreadable.
const WIDEST_RANGE: usize = 256;

type RightSide = Vec<Symbol>;

/// One alternative of an expression that has been expanded.
struct Branch {
    body: RightSide,
    span: Span,
}

/// What makes two constructs equal, wherever they are written.
#[derive(PartialEq, Eq, Hash)]
struct ConstructKey {
    operator: Operator,
    alternatives: Vec<RightSide>,
}

/// Rules in their order, each with its place in the text.
#[derive(Default)]
struct RuleList {
    rules: OrderedSet<Rule>,
    spans: Vec<Span>,
}

impl RuleList {
    fn add(&mut self, rule: Rule, span: Span) {
        if self.rules.insert(rule) {
            self.spans.push(span);
        }
    }
}

pub(super) struct Expander<'a, 'b> {
    text: &'a str,
    notes: &'a mut Notes<'b>,
    tree: &'a EbnfTree,
    /// The grammar so far. Its rules are kept in `own_rules` and `construct_rules` until [`Self::finish`].
    grammar: Grammar,
    /// Whether a bare name without a rule is worth a warning.
    expects_quotes: bool,
    /// For each node so far, its alternatives, until its parent takes them.
    branches: Vec<Vec<Branch>>,
    /// Equal constructs share one nonterminal.
    known: FxHashMap<ConstructKey, VarId>,
    /// How often [`Self::fresh_name`] has tried each name. From the second time on, the name gets that number.
    wishes: FxHashMap<String, usize>,
    /// The left sides come first in the table of nonterminals. This is their number.
    head_count: usize,
    own_rules: RuleList,
    construct_rules: RuleList,
    /// The count that is held against the limit on symbols.
    size: usize,
}

impl<'a, 'b> Expander<'a, 'b> {
    /// `grammar` must already have the left sides and the start symbol.
    pub(super) fn new(text: &'a str, tree: &'a EbnfTree, grammar: Grammar, notes: &'a mut Notes<'b>) -> Self {
        Self {
            text,
            notes,
            tree,
            head_count: grammar.vars.len(),
            grammar,
            expects_quotes: tree.nodes.iter().any(|node| text[node.span.clone()].starts_with(['"', '\''])),
            branches: Vec::new(),
            known: FxHashMap::default(),
            wishes: FxHashMap::default(),
            own_rules: RuleList::default(),
            construct_rules: RuleList::default(),
            size: 0,
        }
    }

    /// Productions must come in the order of the tree.
    pub(super) fn add(&mut self, production: &Production) -> Result<(), Abort> {
        self.notes.colour(production.head_span.clone(), Class::Nonterminal);
        let head = self.grammar.vars.intern(&names::of_nonterminal(&production.head));
        for node in &self.tree.nodes[self.branches.len()..=production.body.index()] {
            let branches = self.expand(node, head)?;
            self.notes.pass(branches.iter().map(|branch| branch.body.len()).sum())?;
            self.branches.push(branches);
        }
        for Branch { body, span } in self.take(production.body) {
            self.count(&body, &span)?;
            self.own_rules.add(Rule::new(head, body), span);
        }
        Ok(())
    }

    /// The grammar, and the place of each of its rules.
    pub(super) fn finish(self) -> (Grammar, Vec<Span>) {
        let rules = self.own_rules.rules.into_iter().chain(self.construct_rules.rules).collect();
        let spans = [self.own_rules.spans, self.construct_rules.spans].concat();
        (Grammar { rules, ..self.grammar }, spans)
    }

    fn take(&mut self, node: EbnfNodeId) -> Vec<Branch> {
        std::mem::take(&mut self.branches[node.index()])
    }

    fn count(&mut self, body: &[Symbol], span: &Span) -> Result<(), Abort> {
        self.size += body.len();
        self.notes.allow_symbols(self.size, span.clone())?;
        let rules = self.own_rules.rules.len() + self.construct_rules.rules.len();
        Ok(self.notes.allow(rules + 1, "rules", span.clone())?)
    }

    fn expand(&mut self, EbnfNode { expression, span }: &EbnfNode, head: VarId) -> Result<Vec<Branch>, Abort> {
        let body: RightSide = match expression {
            Expression::Name(name) => self.name(name, span).into_iter().collect(),
            Expression::Literal(text) if text.is_empty() => Vec::new(),
            Expression::Literal(text) => vec![self.terminal(text, span)],
            Expression::Class(ranges) => return Ok(self.characters(ranges, span)),
            Expression::Range(first, last) => return Ok(self.range(first, last, span)),
            Expression::Ellipsis => return Ok(Vec::new()),
            Expression::NegatedClass => self.refuse(EbnfProblem::NegatedClass, span),
            Expression::Special => self.refuse(EbnfProblem::SpecialSequence, span),
            Expression::Difference => self.refuse(EbnfProblem::Difference, span),
            Expression::Choice(alternatives) => return Ok(self.choice(alternatives)),
            // A choice that is a whole alternative needs no nonterminal.
            Expression::Sequence(terms) if terms.len() == 1 => return Ok(self.take(terms[0])),
            Expression::Sequence(terms) => {
                let mut body = Vec::new();
                for &term in terms {
                    body.extend(self.as_one_body(term, head)?);
                    self.notes.allow_symbols(body.len(), span.clone())?;
                }
                body
            }
            Expression::Apply(operator, inner) => {
                let branches = self.take(*inner);
                vec![Symbol::Var(self.construct(*operator, branches, span, head)?)]
            }
            Expression::Times(count, inner) => {
                let once = self.as_one_body(*inner, head)?;
                let length = once.len().saturating_mul(*count);
                self.size = self.size.saturating_add(length / 2);
                self.notes.allow_symbols(self.size.max(length), span.clone())?;
                if once.is_empty() { once } else { once.repeat(*count) }
            }
        };
        Ok(vec![Branch { body, span: span.clone() }])
    }

    fn refuse(&mut self, problem: fn(Excerpt) -> EbnfProblem, span: &Span) -> RightSide {
        self.notes.error(span.clone(), problem(self.text[span.clone()].into()));
        Vec::new()
    }

    fn terminal(&mut self, name: &str, span: &Span) -> Symbol {
        self.notes.colour(span.clone(), Class::Terminal);
        Symbol::Term(self.grammar.terminals.intern(name))
    }

    /// The symbol that a bare name stands for, or `None` for a spelling of the empty word.
    fn name(&mut self, written: &str, span: &Span) -> Option<Symbol> {
        let is_head = |var: &VarId| var.index() < self.head_count;
        if let Some(var) = self.grammar.vars.get(&names::of_nonterminal(written)).filter(is_head) {
            self.notes.colour(span.clone(), Class::Nonterminal);
            return Some(Symbol::Var(var));
        }
        if is_epsilon_word(written) {
            return None;
        }
        let name = names::composed(written);
        // A name in capitals is the usual way to write a token.
        let is_token = name.len() > 1 && !name.contains(char::is_lowercase);
        if !is_token && (self.expects_quotes || name.starts_with(|c: char| c.is_uppercase() || c == '<')) {
            let fix = Fix::replacing("put it in quotes", [span.clone()], &quotes::quote(&name));
            self.notes.warn_with_fix(span.clone(), EbnfProblem::NameAsTerminal((&name).into()), fix);
        }
        Some(self.terminal(&name, span))
    }

    fn characters(&mut self, ranges: &[RangeInclusive<char>], span: &Span) -> Vec<Branch> {
        let characters: Vec<char> = ranges.iter().cloned().flatten().take(WIDEST_RANGE + 1).collect();
        if characters.len() > WIDEST_RANGE {
            let range = self.text[span.clone()].into();
            self.notes.error(span.clone(), EbnfProblem::WideRange { range, most: WIDEST_RANGE });
            return Vec::new();
        }
        self.notes.colour(span.clone(), Class::Terminal);
        let branch = |c: char| {
            let letter = self.grammar.terminals.intern(c.encode_utf8(&mut [0; 4]));
            Branch { body: vec![Symbol::Term(letter)], span: span.clone() }
        };
        characters.into_iter().map(branch).collect()
    }

    fn range(&mut self, first: &str, last: &str, span: &Span) -> Vec<Branch> {
        match (first.parse::<char>(), last.parse::<char>()) {
            (Ok(first), Ok(last)) if first <= last => self.characters(&[first..=last], span),
            _ => {
                self.notes.error(span.clone(), EbnfProblem::BadRange);
                Vec::new()
            }
        }
    }

    /// An alternative that is only `…` stands for the characters between its neighbours.
    fn choice(&mut self, alternatives: &[EbnfNodeId]) -> Vec<Branch> {
        let mut all: Vec<Branch> = Vec::new();
        for (at, &alternative) in alternatives.iter().enumerate() {
            let node = &self.tree.nodes[alternative.index()];
            if matches!(node.expression, Expression::Ellipsis) {
                let name = |branch: Option<&Branch>| match branch.map(|branch| &branch.body[..]) {
                    Some(&[symbol @ Symbol::Term(_)]) => self.grammar.name(symbol).to_string(),
                    _ => String::new(),
                };
                let next = alternatives.get(at + 1).and_then(|next| self.branches[next.index()].first());
                let first = name(all.last());
                let last = name(next);
                all.extend(self.range(&first, &last, &node.span));
            }
            all.extend(self.take(alternative));
        }
        all
    }

    /// The symbols that stand for a node inside a sequence.
    fn as_one_body(&mut self, node: EbnfNodeId, head: VarId) -> Result<RightSide, Abort> {
        let mut branches = self.take(node);
        if branches.len() <= 1 {
            return Ok(branches.pop().map(|only| only.body).unwrap_or_default());
        }
        let span = &self.tree.nodes[node.index()].span;
        let var = self.construct(Operator::Choice, branches, span, head)?;
        Ok(vec![Symbol::Var(var)])
    }

    fn construct(
        &mut self,
        operator: Operator,
        branches: Vec<Branch>,
        span: &Span,
        head: VarId,
    ) -> Result<VarId, Abort> {
        let key = ConstructKey { operator, alternatives: branches.into_iter().map(|branch| branch.body).collect() };
        if let Some(&var) = self.known.get(&key) {
            return Ok(var);
        }
        let var = self.fresh_name(operator, &key.alternatives, head);
        for rule in operator.rules(var, &key.alternatives) {
            self.count(&rule.body, span)?;
            self.construct_rules.add(rule, span.clone());
        }
        let near = &self.text[span.start..self.text.floor_char_boundary(span.end.min(span.start + 400))];
        let words: Vec<&str> = near.split(is_blank).filter(|word| !word.is_empty()).collect();
        let written = Excerpt::from(words.join(" ")).to_string().into();
        self.grammar.constructs.push(Construct { var, operator, written });
        self.known.insert(key, var);
        Ok(var)
    }

    /// A new nonterminal for a construct: `digit_star` for `{digit}` and `item_star` for `{"," item}`. A construct
    /// without exactly one such name inside is named after the rule that has it.
    fn fresh_name(&mut self, operator: Operator, alternatives: &[RightSide], head: VarId) -> VarId {
        let is_word =
            |symbol: &Symbol| self.grammar.name(*symbol).trim_start_matches('<').starts_with(char::is_alphabetic);
        let words: Vec<Symbol> = alternatives.iter().flatten().copied().filter(is_word).take(2).collect();
        let namesake = match words[..] {
            [only] if alternatives.len() == 1 && self.grammar.name(only).len() < 24 => only,
            _ => Symbol::Var(head),
        };
        let name = self.grammar.name(namesake);
        let is_kept = |c: char| is_name_char(c) && u32::from(c) < 0x500 && !quotes::is_invisible(c);
        let stem: String =
            name.trim_matches(['<', '>']).chars().take(60).map(|c| if is_kept(c) { c } else { '_' }).collect();
        let suffix = match operator {
            Operator::Choice => "choice",
            Operator::Optional => "opt",
            Operator::Star => "star",
            Operator::Plus => "plus",
        };
        let wish = names::composed(&format!("{}_{suffix}", stem.trim_end_matches('_')));
        let wish = if naming::is_bracketed(self.grammar.vars.name(head)) { format!("<{wish}>") } else { wish };
        loop {
            let count = self.wishes.entry(wish.clone()).and_modify(|count| *count += 1).or_insert(1);
            let name =
                if *count == 1 { wish.clone() } else { naming::decorated(&wish, |inner| format!("{inner}{count}")) };
            if self.grammar.vars.get(&name).is_none() {
                return self.grammar.vars.intern(&name);
            }
        }
    }
}
