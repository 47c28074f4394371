//! The exact number of trees of a very ambiguous word.
//!
//! # Idea
//!
//! A table of big integers would be slow. So one table in floating point tells how many digits the count has, or that it
//! is infinite. Then the table is filled modulo one prime after another, until their product is larger than the count.
//! The Chinese remainder theorem puts the residues together. The `counter` needs none of this for a count that fits into a
//! machine word, or for a word that repeats a short piece.
//!
//! # Cost
//!
//! Each prime gives about 20 bits of the count, and takes a table. If the tables would pass `Limit::Work`, that shows in
//! the first bands of the one in floating point, and counting is refused there.

use num_bigint::BigUint;

use super::{
    costs::{CostTable, SymbolSpan},
    counter::{self, TreeCounter},
    filling::{self, TableFiller},
    semiring::{Magnitude, Residue, WideFloat},
};
use crate::engine::{
    budget::{Budget, Limit, Outcome, Stop, optional},
    count::Count,
};

/// What it costs to find a prime and to set up its table, in the budget's steps.
const PRIME_WORK: usize = 20_000;
const LEAST_SEARCH_WORK: usize = 100_000;

impl CostTable {
    /// `root` must have a tree.
    pub(crate) fn count(&self, root: SymbolSpan, budget: &Budget) -> Outcome<Count> {
        if counter::period(&self.word).is_some() {
            return TreeCounter::exact(self).count(root, budget);
        }
        // A search that visits most cells is far slower than a table, so it may take only a part of what one table does.
        let share = budget.part((LEAST_SEARCH_WORK + self.work_with::<Residue>() / 8) as u64);
        match optional(TreeCounter::up_to(self, usize::MAX).count(root, &share))? {
            Some(count) if count == Count::Infinite || count.saturated() < usize::MAX => Ok(count),
            Some(_) | None => self.count_by_tables(root, budget),
        }
    }

    pub(crate) fn count_by_tables(&self, root: SymbolSpan, budget: &Budget) -> Outcome<Count> {
        let Some(bits) = self.bits_of_count(root, budget)? else { return Ok(Count::Infinite) };
        let mut count = BigUint::ZERO;
        let mut modulus = BigUint::from(1_u8);
        let mut prime: u32 = 1 << self.bits_of_prime();
        while modulus.bits() <= bits as u64 {
            // Only a grammar far past the limit on work could use up the primes.
            prime = prime_below(prime).ok_or(Stop::Limit(Limit::Work, budget.limits.work as usize))?;
            let table = filling::fill(&self.grammar, &self.word, Residue::modulo(prime), budget)?;
            let residue = table.value(root.symbol, root.span()).rem_euclid(prime.into()) as u32;
            budget.spend(PRIME_WORK + bits / 8)?;
            // Adding a multiple of the modulus keeps the earlier residues, and one multiple gives the new residue too.
            let inverse = (&modulus % prime).modinv(&prime.into()).expect("the primes differ");
            let missing = (BigUint::from(residue) + prime - &count % prime) * inverse % prime;
            count += &modulus * missing;
            modulus *= prime;
        }
        Ok(Count::Finite(count))
    }

    /// At least the number of binary digits of the count; `None` if that is infinite.
    fn bits_of_count(&self, root: SymbolSpan, budget: &Budget) -> Outcome<Option<usize>> {
        let allow = |bits: usize| {
            let primes = bits / (self.bits_of_prime() - 1) + 1;
            let per_prime = self.work_with::<Residue>() + PRIME_WORK + bits / 8;
            let work = per_prime.saturating_mul(primes).saturating_add(self.work_with::<Magnitude>());
            budget.allow(Limit::Work, work)
        };
        let mut filler = TableFiller::new(&self.grammar, &self.word, Magnitude, budget)?;
        while let Some(band) = filler.add_band(budget)? {
            // The whole word nearly always has more trees than any part of it.
            allow(band.values().filter_map(WideFloat::bits).max().unwrap_or(0))?;
        }
        let bits = filler.table.value(root.symbol, root.span()).bits();
        bits.map_or(Ok(()), allow)?;
        Ok(bits)
    }

    /// The primes lie below 2 to the power of this, so that the products of one cell add up exactly.
    fn bits_of_prime(&self) -> usize {
        let most_rules = self.grammar.symbols().map(|head| self.grammar.rules_of(head).len()).max().unwrap_or(0);
        let most_products = (most_rules as u64 + 1) * (self.word.len() as u64 + 2);
        (Residue::SUM_BITS - 1 - most_products.ilog2() as usize) / 2
    }
}

fn prime_below(bound: u32) -> Option<u32> {
    let is_prime = |number: u32| (2..=number.isqrt()).all(|divisor| !number.is_multiple_of(divisor));
    (2..bound).rev().find(|&number| is_prime(number))
}
