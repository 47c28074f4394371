//! A grammar prepared for Earley's algorithm: its dotted rules in one array, each with the letters that may come next.
//!
//! A dotted rule `A → α • β` is also known as an LR(0) item. Its lookahead comes from the FIRST and FOLLOW sets, as in
//! an SLR(1) parser.
//!
//! # Idea
//!
//! Whatever does not depend on the word is worked out once. The dotted rules of a rule lie side by side, so moving the
//! dot adds one to an id. The lookahead of `A → α • β` is FIRST(β), and also FOLLOW(A) if β is nullable. It is stored
//! as a [`LetterMask`], so that one bitwise AND can rule out an item that the next letter does not fit.
//!
//! # Invariant
//!
//! A mask may have too many letters but never too few, so it saves work and changes no result. The rules that derive no
//! word are left out, so every item can be completed, and an error is found as soon as no word can fit any more.
//!
//! # Cost
//!
//! Time and memory are linear in the size of the grammar, as a mask can grow at most 128 times. So no budget is needed.
//! Only the exact sets of [`DottedGrammar::starters`] can take more, and [`MAX_STARTERS_SIZE`] bounds them.

use std::sync::OnceLock;

use fixedbitset::FixedBitSet;

use crate::engine::{
    grammar::{
        Grammar, Rule, Symbol,
        sets::{self, VarSet},
    },
    symbols::{Id, Letter, RuleId, TermId, VarId, ids},
};

ids! {
    /// A rule with a dot in its body.
    DottedRuleId,
}

impl DottedRuleId {
    /// The same rule with the dot moved over one symbol. The dot must not be at the end.
    #[inline]
    pub(super) fn advanced(self) -> Self {
        Self::new(self.index() + 1)
    }
}

/// A set of terminals, and perhaps the end of the word. It may contain too many, because large alphabets share bits.
pub(super) type LetterMask = u128;

/// The number of bits that a [`LetterMask`] has for terminals. The one bit above them is [`END_OF_WORD`].
const TERMINAL_BITS: usize = 127;
const END_OF_WORD: LetterMask = 1 << TERMINAL_BITS;

fn terminal_mask(terminal: TermId) -> LetterMask {
    1 << (terminal.index() % TERMINAL_BITS)
}

/// The mask of the next letter, which is `None` at the end of the word.
pub(super) fn lookahead_mask(next_letter: Option<&Letter>) -> LetterMask {
    match next_letter {
        None => END_OF_WORD,
        // No item fits a letter outside the alphabet.
        Some(None) => 0,
        Some(&Some(terminal)) => terminal_mask(terminal),
    }
}

/// A [`LetterMask`] with more letters on each bit, which saves room where many masks are stored.
pub(super) type FoldedMask = u32;

pub(super) fn fold_mask(mask: LetterMask) -> FoldedMask {
    // The end of the word starts nothing, so it must not share a bit with a letter.
    let letters = mask & !END_OF_WORD;
    (letters | letters >> 32 | letters >> 64 | letters >> 96) as FoldedMask
}

/// What follows the dot of a dotted rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum AfterDot {
    Term(TermId),
    Var(VarId),
    /// The dot is at the end of this rule.
    End(RuleId),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct DottedRule {
    /// The letters that may come next.
    pub(super) lookahead: LetterMask,
    pub(super) after_dot: AfterDot,
    /// Whether several splits of the word can lead to the same item, so that items must be checked for duplicates.
    pub(super) may_repeat: bool,
    /// If the symbols after the dot are all nullable, the letters that they can start with when they do not vanish.
    pub(super) nullable_tail: Option<FoldedMask>,
}

/// The rules of one nonterminal that start with the same symbol. The next letter mostly rules them out together.
#[derive(Debug)]
pub(super) struct InitialGroup {
    pub(super) first: AfterDot,
    /// The lookaheads of all the rules.
    pub(super) lookahead: LetterMask,
    pub(super) rules: Vec<DottedRuleId>,
}

fn initial_groups(initial_rules: &[DottedRuleId], dotted_rules: &[DottedRule]) -> Vec<InitialGroup> {
    let first = |id: &DottedRuleId| dotted_rules[id.index()].after_dot;
    let mut sorted = initial_rules.to_vec();
    sorted.sort_by_key(first);
    let group = |rules: &[DottedRuleId]| InitialGroup {
        first: first(&rules[0]),
        lookahead: rules.iter().fold(0, |mask, id| mask | dotted_rules[id.index()].lookahead),
        rules: rules.to_vec(),
    };
    sorted.chunk_by(|one, next| first(one) == first(next)).map(group).collect()
}

/// Exact starters are kept only while the number of terminals times that of rules and nonterminals is below this.
const MAX_STARTERS_SIZE: usize = 1 << 26;

/// The nonterminals that may stand after the dot when one particular terminal is next.
#[derive(Clone, Debug, Default)]
struct StarterSet {
    /// The heads of the rules that have the terminal as a left corner.
    heads: Vec<VarId>,
    /// All nonterminals that can start with the terminal or are nullable. They are found on first use.
    all: OnceLock<FixedBitSet>,
}

#[derive(Debug)]
pub(crate) struct DottedGrammar {
    dotted_rules: Vec<DottedRule>,
    /// For each nonterminal, its rules with the dot at the start.
    pub(super) initial_rules: Vec<Vec<DottedRuleId>>,
    /// The same rules, by their first symbols.
    pub(super) initial_groups: Vec<Vec<InitialGroup>>,
    /// For each nonterminal, whether it derives the empty word.
    pub(super) nullable: Vec<bool>,
    pub(super) start: VarId,
    /// See [`FirstMasks::corner_heads`].
    corner_heads: Vec<Vec<VarId>>,
    /// See [`FirstMasks::starters`].
    starters: Vec<StarterSet>,
}

impl DottedGrammar {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let generating = sets::generating(grammar);
        let nullable = sets::nullable(grammar);
        let rules = || grammar.numbered_rules().filter(|(_, rule)| generating.covers(rule));
        let first = FirstMasks::new(grammar, rules().map(|(_, rule)| rule), nullable);
        let follow = follow_masks(grammar, rules().map(|(_, rule)| rule), &first);

        let mut dotted_rules = Vec::new();
        let mut initial_rules = vec![Vec::new(); grammar.vars.len()];
        for (id, rule) in rules() {
            initial_rules[rule.head.index()].push(DottedRuleId::new(dotted_rules.len()));
            push_dotted_rules(&mut dotted_rules, id, rule, &first, follow[rule.head.index()]);
        }
        Self {
            initial_groups: initial_rules.iter().map(|own| initial_groups(own, &dotted_rules)).collect(),
            dotted_rules,
            initial_rules,
            nullable: grammar.vars.ids().map(|var| first.nullable.contains(var)).collect(),
            start: grammar.start,
            corner_heads: first.corner_heads,
            starters: first.starters,
        }
    }

    #[inline]
    pub(super) fn dotted_rule(&self, id: DottedRuleId) -> &DottedRule {
        &self.dotted_rules[id.index()]
    }

    /// Exactly the nonterminals that can start with `terminal` or are nullable, which masks with shared bits cannot
    /// tell. `None` if the grammar keeps no such sets.
    pub(super) fn starters(&self, terminal: TermId) -> Option<&FixedBitSet> {
        let starters = self.starters.get(terminal.index())?;
        Some(starters.all.get_or_init(|| self.find_starters(&starters.heads)))
    }

    /// The `heads`, all nonterminals that can start with one of them, and all that are nullable.
    fn find_starters(&self, heads: &[VarId]) -> FixedBitSet {
        let var_count = self.nullable.len();
        let mut starters = FixedBitSet::with_capacity(var_count);
        let mut pending = heads.to_vec();
        while let Some(var) = pending.pop() {
            let was_known = starters.put(var.index());
            if !was_known {
                pending.extend(&self.corner_heads[var.index()]);
            }
        }
        starters.extend((0..var_count).filter(|&var| self.nullable[var]));
        starters
    }

    /// The number of dotted rules.
    pub(crate) fn size(&self) -> usize {
        self.dotted_rules.len()
    }

    pub(crate) fn is_empty_language(&self) -> bool {
        self.initial_rules[self.start.index()].is_empty()
    }
}

/// The FIRST sets, and the left corners that they come from. A *left corner* of a rule is a symbol of its body that has
/// only nullable symbols before it.
struct FirstMasks {
    /// For each nonterminal, the terminals that it can start with.
    masks: Vec<LetterMask>,
    nullable: VarSet,
    /// For each nonterminal, the heads of the rules that have it as a left corner.
    corner_heads: Vec<Vec<VarId>>,
    /// One for each terminal. There are none if the masks are exact already, or if the sets would be too large.
    starters: Vec<StarterSet>,
}

impl FirstMasks {
    fn new<'a>(grammar: &Grammar, rules: impl Iterator<Item = &'a Rule>, nullable: VarSet) -> Self {
        let var_count = grammar.vars.len();
        let terminal_count = grammar.terminals.len();
        let starters_size = terminal_count.saturating_mul(grammar.rules.len() + var_count);
        let keeps_starters = terminal_count > TERMINAL_BITS && starters_size < MAX_STARTERS_SIZE;
        let mut starters = if keeps_starters { vec![StarterSet::default(); terminal_count] } else { Vec::new() };

        let mut masks: Vec<LetterMask> = vec![0; var_count];
        let mut corner_heads = vec![Vec::new(); var_count];
        for rule in rules {
            for &symbol in rule.body.iter() {
                match symbol {
                    Symbol::Term(terminal) => {
                        masks[rule.head.index()] |= terminal_mask(terminal);
                        if keeps_starters {
                            starters[terminal.index()].heads.push(rule.head);
                        }
                    }
                    Symbol::Var(var) => corner_heads[var.index()].push(rule.head),
                }
                if !nullable.has(symbol) {
                    break;
                }
            }
        }
        propagate(&mut masks, &corner_heads);
        Self { masks, nullable, corner_heads, starters }
    }

    /// The letters that may come next before `symbol`, given those that may come next `after` it.
    fn before(&self, symbol: Symbol, after: LetterMask) -> LetterMask {
        match symbol {
            Symbol::Term(terminal) => terminal_mask(terminal),
            Symbol::Var(var) if self.nullable.contains(var) => self.masks[var.index()] | after,
            Symbol::Var(var) => self.masks[var.index()],
        }
    }
}

/// The FOLLOW set of each nonterminal.
fn follow_masks<'a>(grammar: &Grammar, rules: impl Iterator<Item = &'a Rule>, first: &FirstMasks) -> Vec<LetterMask> {
    let mut follow: Vec<LetterMask> = vec![0; grammar.vars.len()];
    follow[grammar.start.index()] = END_OF_WORD;
    // Whatever follows a head also follows the nonterminals that its rules can end with.
    let mut ends_with = vec![Vec::new(); grammar.vars.len()];
    for rule in rules {
        let mut after: LetterMask = 0;
        let mut tail_is_nullable = true;
        for &symbol in rule.body.iter().rev() {
            if let Symbol::Var(var) = symbol {
                follow[var.index()] |= after;
                if tail_is_nullable {
                    ends_with[rule.head.index()].push(var);
                }
            }
            after = first.before(symbol, after);
            tail_is_nullable = tail_is_nullable && first.nullable.has(symbol);
        }
    }
    propagate(&mut follow, &ends_with);
    follow
}

/// Appends the dotted rules of one rule, with the dot moving from the start to the end. `follow` belongs to its head.
fn push_dotted_rules(
    dotted_rules: &mut Vec<DottedRule>,
    id: RuleId,
    rule: &Rule,
    first: &FirstMasks,
    follow: LetterMask,
) {
    // Two splits can only meet behind a nonterminal, and only if another nonterminal lets its start vary.
    let first_var = rule.body.iter().position(|symbol| symbol.var().is_some()).unwrap_or(0);
    let may_repeat = |dot: usize| dot > first_var + 1 && rule.body[dot - 1].var().is_some();

    // Each lookahead depends on the one to its right, so the dotted rules are made backwards and then reversed.
    let initial = dotted_rules.len();
    let mut lookahead = follow;
    let mut nullable_tail: Option<FoldedMask> = Some(0);
    dotted_rules.push(DottedRule {
        lookahead,
        after_dot: AfterDot::End(id),
        may_repeat: may_repeat(rule.body.len()),
        nullable_tail,
    });
    for (dot, &symbol) in rule.body.iter().enumerate().rev() {
        lookahead = first.before(symbol, lookahead);
        nullable_tail = match nullable_tail {
            Some(rest) if first.nullable.has(symbol) => Some(rest | fold_mask(first.before(symbol, 0))),
            _ => None,
        };
        let after_dot = match symbol {
            Symbol::Term(terminal) => AfterDot::Term(terminal),
            Symbol::Var(var) => AfterDot::Var(var),
        };
        dotted_rules.push(DottedRule { lookahead, after_dot, may_repeat: may_repeat(dot), nullable_tail });
    }
    dotted_rules[initial..].reverse();
}

/// Adds the mask of each nonterminal to the masks of its `successors`, until nothing changes.
fn propagate(masks: &mut [LetterMask], successors: &[Vec<VarId>]) {
    let mut pending: Vec<usize> = (0..masks.len()).collect();
    let mut is_pending = vec![true; masks.len()];
    while let Some(from) = pending.pop() {
        is_pending[from] = false;
        for to in successors[from].iter().map(|var| var.index()) {
            let grown = masks[to] | masks[from];
            if grown == masks[to] {
                continue;
            }
            masks[to] = grown;
            if !is_pending[to] {
                is_pending[to] = true;
                pending.push(to);
            }
        }
    }
}
