//! Proofs that two models have the same language.
//!
//! Equality of context-free languages is undecidable, so each [`ProofMethod`] may give up. A method only searches, and
//! may guess freely: what it finds is an [`EqualityProof`], which `checker` verifies before anyone relies on it.

pub(crate) mod certificate;
pub(crate) mod checker;
mod derivatives;
mod exponents;
mod induction;
pub(crate) mod joint;
mod regular;
mod same_rules;
mod samples;
mod set_grammars;
mod substitution;
mod widening;

use self::certificate::EqualityProof;
use crate::engine::{
    bounded::blocks::Blocks,
    budget::{Budget, Outcome, optional},
    recognizer::Recognizer,
    symbols::Word,
};

/// The two models that are compared.
pub(crate) type ModelPair<'a> = [&'a Recognizer; 2];

/// What a method has found out.
pub(crate) enum MethodResult {
    Equal(EqualityProof),
    /// The alphabetically first of the shortest words that only one language has.
    Differs {
        word: Word,
        in_first: bool,
    },
    /// Some shortest word that only one language has. It may be too long to spell.
    DiffersAt(PowerDifference),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PowerDifference {
    pub(crate) blocks: Blocks,
    pub(crate) exponents: Vec<i64>,
    pub(crate) in_first: bool,
}

impl PowerDifference {
    /// Saturates.
    pub(crate) fn length(&self) -> usize {
        let lengths = self
            .blocks
            .words
            .iter()
            .zip(&self.exponents)
            .map(|(word, &times)| word.len().saturating_mul(times as usize));
        lengths.fold(0, usize::saturating_add)
    }
}

pub(super) struct ProofMethod {
    /// `None` if the method does not apply, or has found nothing.
    search: fn(ModelPair<'_>, &Budget) -> Outcome<Option<MethodResult>>,
    /// The work that the search may take, and then the checker. It is fixed, so the verdict is the same on each
    /// machine.
    work: u64,
}

/// The methods that are tried before any word is compared, since they are quick where they apply.
pub(super) static AT_SIGHT: [ProofMethod; 3] = [
    ProofMethod { search: set_grammars::written_alike, work: 1_000 },
    ProofMethod { search: regular::by_form, work: 400_000_000 },
    ProofMethod { search: same_rules::search, work: 20_000_000 },
];

/// The methods for languages whose short words agree. Those that give the plainer proof come first.
pub(super) static IN_DEPTH: [ProofMethod; 4] = [
    ProofMethod { search: regular::search, work: 3_000_000 },
    ProofMethod { search: exponents::search, work: 25_000_000 },
    ProofMethod { search: induction::search, work: 24_000_000 },
    ProofMethod { search: set_grammars::search, work: 48_000_000 },
];

/// The first finding of some methods. A proof has passed the checker.
pub(super) fn attempt(methods: &[ProofMethod], pair: ModelPair<'_>, budget: &Budget) -> Outcome<Option<MethodResult>> {
    for method in methods {
        // A guest's budget is smaller than some of these shares.
        let work = method.work.min(budget.limits.work / 2);
        let Some(finding) = optional((method.search)(pair, &budget.part(work)))?.flatten() else { continue };
        let is_verified = match &finding {
            MethodResult::Equal(proof) => optional(checker::verify(proof, pair, &budget.part(work)))? == Some(true),
            MethodResult::Differs { .. } | MethodResult::DiffersAt(_) => true,
        };
        if is_verified {
            return Ok(Some(finding));
        }
    }
    Ok(None)
}
