//! Inclusion by substitution: each nonterminal of one grammar stands for some sentential forms of the other.
//!
//! The forms are guessed from short words. Once they are put in for the nonterminals, each rule only has to be
//! derivable in the other grammar, perhaps with the help of lemmas about that grammar alone.

use rustc_hash::FxHashMap;

use super::{
    certificate::SententialForm,
    samples::Samples,
    widening::{Goal, Widener, Widening},
};
use crate::engine::{
    budget::{Budget, Outcome},
    grammar::Symbol,
    symbols::{TermId, VarId},
};

/// The most symbols of a guessed form, and the most forms that are tried for one word.
const LONGEST_FORM: usize = 4;
const MOST_CANDIDATES: usize = 300;
/// The most forms that together stand for one nonterminal.
const MOST_IN_CHOICE: usize = 4;
/// How many forms with more words than the nonterminal are proposed.
const MOST_WIDER_FORMS: usize = 2;

pub(super) struct Substitution {
    /// The index of the grammar whose nonterminals are replaced.
    side: usize,
    guesses: FxHashMap<VarId, Vec<SententialForm>>,
}

impl Substitution {
    pub(super) fn new(side: usize) -> Self {
        Self { side, guesses: FxHashMap::default() }
    }

    /// The short forms of the other grammar that derive a word, the shortest first.
    fn forms_deriving(&self, word: &[TermId], samples: &mut Samples, budget: &Budget) -> Outcome<Vec<SententialForm>> {
        let vars = samples.joint.grammar.vars.ids().filter(|&var| samples.joint.side(var) == Some(1 - self.side));
        let vars: Vec<Symbol> = vars.map(Symbol::Var).collect();
        // For each prefix of the word, the forms that derive it.
        let mut by_end: Vec<Vec<SententialForm>> = vec![vec![Vec::new()]];
        for end in 1..=word.len() {
            let mut forms = Vec::new();
            for start in 0..end {
                for &symbol in vars.iter().chain([&Symbol::Term(word[start])]) {
                    if samples.derives(symbol, &word[start..end], budget)? {
                        budget.spend(8 * by_end[start].len())?;
                        let shorter = by_end[start].iter().filter(|form| form.len() < LONGEST_FORM);
                        forms.extend(shorter.map(|form| [&form[..], &[symbol]].concat()));
                    }
                }
            }
            forms.sort_by(|one: &SententialForm, other| one.len().cmp(&other.len()).then(one.cmp(other)));
            forms.dedup();
            forms.truncate(MOST_CANDIDATES);
            by_end.push(forms);
        }
        Ok(by_end.pop().unwrap_or_default())
    }

    /// Forms that together seem to have exactly the words of a nonterminal. Each covers the first word that is left.
    fn exact_cover(&self, var: &[Symbol], samples: &mut Samples, budget: &Budget) -> Outcome<Option<SententialForm>> {
        let mut cover: Vec<SententialForm> = Vec::new();
        while let Some(word) = samples.word_outside(var, &cover, budget)? {
            let mut widest: Option<SententialForm> = None;
            for form in self.forms_deriving(&word, samples, budget)? {
                if samples.seems_within(&form, var, budget)?
                    && widest.as_ref().map_or(Ok(true), |known| is_narrower(known, &form, samples, budget))?
                {
                    widest = Some(form);
                }
            }
            let Some(widest) = widest.filter(|_| cover.len() < MOST_IN_CHOICE) else { return Ok(None) };
            cover.push(widest);
        }
        Ok((!cover.is_empty()).then(|| samples.choice(cover)))
    }

    /// The narrowest forms that seem to have all words of a nonterminal.
    fn wider_forms(&self, var: &[Symbol], samples: &mut Samples, budget: &Budget) -> Outcome<Vec<SententialForm>> {
        let Some(word) = samples.word_outside(var, &[], budget)? else { return Ok(Vec::new()) };
        let mut forms: Vec<SententialForm> = Vec::new();
        for form in self.forms_deriving(&word, samples, budget)? {
            if !samples.seems_within(var, &form, budget)? {
                continue;
            }
            match forms.first() {
                Some(first) if is_narrower(&form, first, samples, budget)? => forms.insert(0, form),
                Some(_) | None => forms.push(form),
            }
        }
        forms.truncate(MOST_WIDER_FORMS);
        Ok(forms)
    }

    fn guess(&mut self, var: VarId, samples: &mut Samples, budget: &Budget) -> Outcome<&[SententialForm]> {
        if !self.guesses.contains_key(&var) {
            let own = [Symbol::Var(var)];
            let mut forms = self.wider_forms(&own, samples, budget)?;
            let is_exact = forms.first().map_or(Ok(false), |first| samples.seems_within(first, &own, budget))?;
            if !is_exact {
                forms.extend(self.exact_cover(&own, samples, budget)?);
            }
            self.guesses.insert(var, forms);
        }
        Ok(&self.guesses[&var])
    }
}

fn is_narrower(one: &[Symbol], other: &[Symbol], samples: &mut Samples, budget: &Budget) -> Outcome<bool> {
    Ok(samples.seems_within(one, other, budget)? && !samples.seems_within(other, one, budget)?)
}

impl Widener for Substitution {
    fn widenings(&mut self, goal: &Goal, samples: &mut Samples, budget: &Budget) -> Outcome<Vec<Widening>> {
        let mut widenings = Vec::new();
        for (at, symbol) in goal.form.iter().enumerate().filter(|_| goal.form.len() > 1) {
            if let Some(var) = symbol.var().filter(|&var| samples.joint.side(var) == Some(self.side)) {
                let guesses = self.guess(var, samples, budget)?;
                widenings.extend(guesses.iter().map(|wider| Widening { part: at..at + 1, wider: wider.clone() }));
            }
        }
        Ok(widenings)
    }

    fn places_to_unfold(&self, form: &[Symbol]) -> Vec<usize> {
        let mut places: Vec<usize> = (0..form.len()).filter(|&at| form[at].var().is_some()).collect();
        // The outer nonterminals come first.
        if places.len() > 2 {
            places[1..].rotate_right(1);
        }
        places
    }
}
