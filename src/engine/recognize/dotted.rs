//! A grammar prepared for chart parsing: its dotted rules in one array, each with the letters that may come next.

use std::sync::OnceLock;

use fixedbitset::FixedBitSet;

use crate::engine::{
    grammar::{Grammar, Symbol, sets},
    symbols::{Id, Letter, RuleId, TermId, VarId},
};

/// An index into [`Dotted::dots`]; moving the dot on adds one.
pub(super) type DotId = u32;

/// A set of letters that may contain too many, because large alphabets share bits. It only ever saves work.
pub(super) type Filter = u128;

const END_OF_WORD: Filter = 1 << 127;

pub(super) fn filter(letter: Option<&Letter>) -> Filter {
    match letter {
        None => END_OF_WORD,
        Some(None) => 0,
        Some(Some(letter)) => 1 << (letter.index() % 127),
    }
}

/// A [`Filter`] with more letters on each bit, for where there are many of them.
pub(super) type SmallFilter = u32;

pub(super) fn small(filter: Filter) -> SmallFilter {
    // The end of the word starts nothing, so it must not share a bit with a letter.
    let letters = filter & !END_OF_WORD;
    (letters | letters >> 32 | letters >> 64 | letters >> 96) as SmallFilter
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Next {
    Term(TermId),
    Var(VarId),
    End(RuleId),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Dot {
    pub(super) lookahead: Filter,
    pub(super) next: Next,
    /// Whether several splits of the word can lead here, so that items must be checked for duplicates.
    pub(super) merges: bool,
    /// If the rest of the rule can vanish, the letters that it can start with instead.
    pub(super) nullable_tail: Option<SmallFilter>,
}

/// Leaves out the rules that derive no word, so every item can be completed and errors are found at once.
#[derive(Debug)]
pub(crate) struct Dotted {
    pub(super) dots: Vec<Dot>,
    /// For each nonterminal, the first dots of its rules.
    pub(super) openings: Vec<Vec<DotId>>,
    pub(super) nullable: Vec<bool>,
    pub(super) start: VarId,
    /// For each nonterminal, those whose rules can start with it.
    feeds: Vec<Vec<VarId>>,
    /// For each terminal the same, and all that can start with it or vanish, once asked for. Only where a [`Filter`]
    /// is too coarse, and these sets are not too many.
    starters: Vec<(Vec<VarId>, OnceLock<FixedBitSet>)>,
}

impl Dotted {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let (generating, nullable) = (sets::generating(grammar), sets::nullable(grammar));
        let rules = || grammar.numbered_rules().filter(|(_, rule)| generating.covers(rule));
        let count = grammar.vars.len();

        let is_worth_it = grammar.terminals.len() > 127
            && grammar.terminals.len().saturating_mul(grammar.rules.len() + count) < 1 << 26;
        let mut starters = vec![(Vec::new(), OnceLock::new()); if is_worth_it { grammar.terminals.len() } else { 0 }];
        let (mut first, mut feeds) = (vec![0; count], vec![Vec::new(); count]);
        for (_, rule) in rules() {
            for &symbol in rule.body.iter() {
                match symbol {
                    Symbol::Term(letter) => {
                        first[rule.head.index()] |= filter(Some(&Some(letter)));
                        starters.get_mut(letter.index()).into_iter().for_each(|(heads, _)| heads.push(rule.head));
                    }
                    Symbol::Var(var) => feeds[var.index()].push(rule.head),
                }
                if !nullable.has(symbol) {
                    break;
                }
            }
        }
        spread(&mut first, &feeds);
        let before = |symbol: Symbol, after: Filter| match symbol {
            Symbol::Term(letter) => filter(Some(&Some(letter))),
            Symbol::Var(var) => first[var.index()] | if nullable.contains(var) { after } else { 0 },
        };

        let (mut follow, mut ends) = (vec![0; count], vec![Vec::new(); count]);
        follow[grammar.start.index()] = END_OF_WORD;
        for (_, rule) in rules() {
            let (mut after, mut at_end) = (0, true);
            for &symbol in rule.body.iter().rev() {
                if let Symbol::Var(var) = symbol {
                    follow[var.index()] |= after;
                    ends[rule.head.index()].extend(at_end.then_some(var));
                }
                (after, at_end) = (before(symbol, after), at_end && nullable.has(symbol));
            }
        }
        spread(&mut follow, &ends);

        let (mut dots, mut openings) = (Vec::new(), vec![Vec::new(); count]);
        for (id, rule) in rules() {
            let opening = dots.len();
            openings[rule.head.index()].push(opening as DotId);
            let first_var = rule.body.iter().position(|symbol| symbol.var().is_some()).unwrap_or(0);
            let merges = |dot: usize| dot > first_var + 1 && rule.body[dot - 1].var().is_some();
            let mut lookahead = follow[rule.head.index()];
            let mut nullable_tail = Some(0);
            dots.push(Dot { lookahead, next: Next::End(id), merges: merges(rule.body.len()), nullable_tail });
            for (dot, &symbol) in rule.body.iter().enumerate().rev() {
                lookahead = before(symbol, lookahead);
                nullable_tail =
                    nullable_tail.filter(|_| nullable.has(symbol)).map(|rest| rest | small(before(symbol, 0)));
                let next = match symbol {
                    Symbol::Term(letter) => Next::Term(letter),
                    Symbol::Var(var) => Next::Var(var),
                };
                dots.push(Dot { lookahead, next, merges: merges(dot), nullable_tail });
            }
            dots[opening..].reverse();
        }
        let nullable = grammar.vars.ids().map(|var| nullable.contains(var)).collect();
        Self { dots, openings, nullable, start: grammar.start, feeds, starters }
    }

    /// Exactly the nonterminals that may stand before a letter, where the filters cannot tell.
    pub(super) fn starters(&self, letter: TermId) -> Option<&FixedBitSet> {
        let (heads, all) = self.starters.get(letter.index())?;
        Some(all.get_or_init(|| {
            let (mut all, mut pending) = (FixedBitSet::with_capacity(self.feeds.len()), heads.clone());
            while let Some(var) = pending.pop() {
                if !all.put(var.index()) {
                    pending.extend(&self.feeds[var.index()]);
                }
            }
            all.extend((0..self.feeds.len()).filter(|&var| self.nullable[var]));
            all
        }))
    }

    pub(crate) fn size(&self) -> usize {
        self.dots.len()
    }

    pub(crate) fn is_empty_language(&self) -> bool {
        self.openings[self.start.index()].is_empty()
    }
}

/// Lets each set flow into those that it feeds, until nothing changes.
fn spread(sets: &mut [Filter], feeds: &[Vec<VarId>]) {
    let mut pending: Vec<usize> = (0..sets.len()).collect();
    let mut is_pending = vec![true; sets.len()];
    while let Some(from) = pending.pop() {
        is_pending[from] = false;
        for to in feeds[from].iter().map(|var| var.index()) {
            let grown = sets[to] | sets[from];
            if std::mem::replace(&mut sets[to], grown) != grown && !std::mem::replace(&mut is_pending[to], true) {
                pending.push(to);
            }
        }
    }
}
