//! Exercises on CYK.

use std::{
    ops::{Range, RangeInclusive},
    sync::Arc,
};

use super::{
    level::Level,
    random::{GrammarSize, Random},
};
use crate::engine::{
    budget::{Budget, Outcome},
    grammar::{Grammar, Symbol},
    recognize::cyk::{Cnf, CykTable},
    symbols::{Id, TermId, Word},
};

pub(super) struct GrammarAndWord {
    pub(super) grammar: Arc<Grammar>,
    pub(super) word: Word,
}

struct CykSize {
    grammar: GrammarSize,
    length: usize,
    /// The nonterminals in all cells together.
    entries: RangeInclusive<usize>,
    /// The pairs of nonterminals that have to be looked up among the rules.
    pairs: RangeInclusive<usize>,
}

fn size(level: Level) -> CykSize {
    let grammar = |nonterminals, rules| GrammarSize { nonterminals, letters: 2, rules };
    match level {
        Level::One => CykSize { grammar: grammar(3, 6), length: 4, entries: 11..=12, pairs: 13..=15 },
        Level::Two => CykSize { grammar: grammar(4, 8), length: 5, entries: 18..=20, pairs: 30..=34 },
        Level::Three => CykSize { grammar: grammar(4, 9), length: 6, entries: 28..=31, pairs: 63..=72 },
    }
}

/// The cell of the whole word is never empty, so the answer cannot be guessed from how the table thins out.
pub(super) fn draw(
    random: &mut Random,
    level: Level,
    is_accepted: bool,
    budget: &Budget,
) -> Outcome<Option<GrammarAndWord>> {
    let size = size(level);
    let Some(grammar) = random.grammar(size.grammar, |random| body(random, size.grammar.nonterminals)) else {
        return Ok(None);
    };
    let length = size.length;
    let letters = letters(random, length);
    let table = fill(&grammar, &letters, budget)?;
    let count = |span: Range<usize>| table.cell(span).count();
    let entries: usize = spans(length, 1).map(count).sum();
    let pairs_of =
        |span: Range<usize>| (span.start + 1..span.end).map(move |at| count(span.start..at) * count(at..span.end));
    let pairs: usize = spans(length, 2).flat_map(pairs_of).sum();
    let is_good = table.accepts() == is_accepted
        && count(0..length) > 0
        && (length / 3..=length - length / 3).contains(&count_of_a(&letters))
        && spans(length, 2).any(|span| count(span) == 0)
        && spans(length, 1).all(|span| count(span) < size.grammar.nonterminals)
        && size.entries.contains(&entries)
        && size.pairs.contains(&pairs);
    Ok(is_good.then(|| GrammarAndWord { word: grammar.terminals.spell(&letters), grammar }))
}

/// Keeps an exercise if the word mixes both letters, is accepted, and has a varied table.
pub(super) fn without_level(random: &mut Random, budget: &Budget) -> Outcome<Option<GrammarAndWord>> {
    let Some(grammar) = random.loose_grammar(4, |random| body(random, 4)) else { return Ok(None) };
    let length = 5 + random.below(2);
    let letters = letters(random, length);
    let table = fill(&grammar, &letters, budget)?;
    let is_mixed = (2..=length - 2).contains(&count_of_a(&letters));
    let is_good = table.accepts() && is_mixed && is_varied(&table, length);
    Ok(is_good.then(|| GrammarAndWord { word: grammar.terminals.spell(&letters), grammar }))
}

fn body(random: &mut Random, nonterminals: usize) -> Vec<Symbol> {
    if random.below(3) == 0 { vec![random.letter(2)] } else { vec![random.var(nonterminals), random.var(nonterminals)] }
}

fn letters(random: &mut Random, length: usize) -> Vec<TermId> {
    (0..length).filter_map(|_| random.letter(2).term()).collect()
}

fn count_of_a(letters: &[TermId]) -> usize {
    letters.iter().filter(|letter| letter.index() == 0).count()
}

fn fill(grammar: &Arc<Grammar>, letters: &[TermId], budget: &Budget) -> Outcome<CykTable> {
    CykTable::new(Arc::new(Cnf::new(grammar.clone())), letters.iter().copied().map(Some).collect(), None, budget)
}

/// The parts of a word that have at least `shortest` letters.
fn spans(length: usize, shortest: usize) -> impl Iterator<Item = Range<usize>> {
    (0..length).flat_map(move |start| (start + shortest..=length).map(move |end| start..end))
}

/// Whether, among the cells for two or more letters, some are empty, some have several nonterminals, and none has all
/// four.
fn is_varied(table: &CykTable, length: usize) -> bool {
    let sizes: Vec<usize> = spans(length, 2).map(|span| table.cell(span).count()).collect();
    let empty = sizes.iter().filter(|&&size| size == 0).count();
    let with_several = sizes.iter().filter(|&&size| size > 1).count();
    (2..=sizes.len() / 3).contains(&empty) && with_several >= 2 && sizes.iter().all(|&size| size <= 3)
}
