//! Induction on derivatives, after Korenjak and Hopcroft, and Madhavan, Mayer, Gulwani and Kuncak (OOPSLA 2015).
//!
//! The *derivative* of a form by a word is what can follow that word in it. Both sides of a goal are read from the
//! left: if `aα ⊆ β` is to hold, α must be within the derivative of β by a. For a nonterminal in the place of a, its
//! shortest word stands in. That cuts a long goal into two short ones, which keeps the goals of LL grammars from
//! growing.

use super::{
    certificate::{SententialForm, spliced},
    samples::Samples,
    widening::{Goal, Widener, Widening},
};
use crate::engine::{
    budget::{Budget, Outcome},
    grammar::Symbol,
    symbols::{OrderedSet, TermId},
};

/// A derivative leaves out the forms that are longer than this. With left recursion there is no end to them.
const LONGEST_FORM: usize = 10;
/// A derivative with more forms is not used.
const MOST_FORMS: usize = 24;

pub(super) struct Derivatives;

/// `None` if there are too many forms. The empty form is among them if the word is one of `form`.
fn derivative(
    form: &[Symbol],
    word: &[TermId],
    samples: &Samples,
    budget: &Budget,
) -> Outcome<Option<Vec<SententialForm>>> {
    let mut forms = vec![form.to_vec()];
    for &letter in word {
        let mut expanded: OrderedSet<SententialForm> = forms.drain(..).collect();
        let mut next = 0;
        while let Some(form) = expanded.get_index(next).cloned() {
            budget.spend(20)?;
            match form.first() {
                Some(&Symbol::Var(var)) => {
                    let longer = samples.rules(var).into_iter().map(|rule| spliced(&form, 0, 1, &rule.body));
                    expanded.extend(longer.filter(|form| form.len() <= LONGEST_FORM));
                }
                Some(&Symbol::Term(first)) if first == letter => forms.push(form[1..].to_vec()),
                Some(Symbol::Term(_)) | None => {}
            }
            if forms.len() > MOST_FORMS || expanded.len() > 20 * MOST_FORMS {
                return Ok(None);
            }
            next += 1;
        }
    }
    Ok(Some(forms))
}

/// As few of `forms` as seem to have the words of `rest` together, as one form.
fn needed_for(
    rest: &[Symbol],
    mut forms: Vec<SententialForm>,
    samples: &mut Samples,
    budget: &Budget,
) -> Outcome<Option<SententialForm>> {
    forms.retain(|form| !form.is_empty());
    forms.sort_by_key(Vec::len);
    if forms.is_empty() || samples.word_outside(rest, &forms, budget)?.is_some() {
        return Ok(None);
    }
    for index in (0..forms.len()).rev() {
        let form = forms.remove(index);
        if forms.is_empty() || samples.word_outside(rest, &forms, budget)?.is_some() {
            forms.insert(index, form);
        }
    }
    Ok(Some(samples.choice(forms)))
}

impl Widener for Derivatives {
    fn widenings(
        &mut self,
        Goal { form, within }: &Goal,
        samples: &mut Samples,
        budget: &Budget,
    ) -> Outcome<Vec<Widening>> {
        let mut widenings = Vec::new();
        if form.len() == 1 {
            return Ok(widenings);
        }
        // From Aα ⊆ β follows that α is within the derivative of β by a word of A.
        if let Some(word) = samples.word_outside(&form[..1], &[], budget)?
            && let Some(forms) = derivative(within, &word, samples, budget)?
            && let Some(wider) = needed_for(&form[1..], forms, samples, budget)?
        {
            widenings.push(Widening { part: 1..form.len(), wider });
        }
        // If the first symbol B of β has the shorter words, A may be B followed by the derivative of A by one of those.
        if within.len() > 1
            && let Some(word) = samples.word_outside(&within[..1], &[], budget)?
            && let Some(forms) = derivative(&form[..1], &word, samples, budget)?
            && !forms.is_empty()
            && forms.iter().all(|form| !form.is_empty())
        {
            widenings.push(Widening { part: 0..1, wider: [&within[..1], &samples.choice(forms)].concat() });
        }
        Ok(widenings)
    }

    fn places_to_unfold(&self, form: &[Symbol]) -> Vec<usize> {
        Vec::from_iter(form.iter().position(|symbol| symbol.var().is_some()))
    }
}
