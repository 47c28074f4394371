//! Whether a word is in the language, and why not; and the first words of the language.

use super::{
    cached_model::CachedModel,
    line::{Line, Role, counted, grouped},
    set_matches::SetMatches,
    spell::{self, BRIEF, Speller},
    stuck,
};
use crate::engine::{
    budget::{Budget, Outcome, optional},
    count::Count,
    decide::{
        facts::{self, Size},
        listing,
    },
    grammar::Grammar,
    model::Model,
    pda::{Acceptance, run::Run},
    recognize::earley::Prefix,
    recognizer::Decision,
    set::lengths::SetSize,
    symbols::{Id, Name},
};

/// The work allowed for what is only an aside, such as an explanation beside a verdict.
pub(crate) const ASIDE: u64 = 20_000_000;

/// The most letters of Σ that a sentence lists.
const MOST_LETTERS: usize = 12;

#[derive(Clone, Debug)]
pub(crate) struct Verdict {
    pub(crate) accepted: bool,
    /// The reason for a rejection, if one can be found cheaply. A set also says which values give an accepted word.
    pub(crate) why: Option<Line>,
}

impl Verdict {
    pub(crate) fn decide(cached: &CachedModel, word: &[Name], budget: &Budget) -> Outcome<Self> {
        Self::with_reason(cached.recognizer.decide(word, budget)?, cached, word, budget)
    }

    /// Adds the reason to a verdict that is known already.
    pub(crate) fn explained(accepted: bool, cached: &CachedModel, word: &[Name], budget: &Budget) -> Outcome<Self> {
        Self::with_reason(Decision { accepted, prefix: None }, cached, word, budget)
    }

    fn with_reason(decision: Decision, cached: &CachedModel, word: &[Name], budget: &Budget) -> Outcome<Self> {
        let Decision { accepted, prefix } = decision;
        if let Some(set) = cached.model().as_set() {
            let why = match foreign(cached, word) {
                Some(why) => Some(why),
                None => optional(SetMatches::new(set, word, &budget.part(ASIDE)))?.map(|matches| matches.sentence()),
            };
            return Ok(Self { accepted, why });
        }
        if accepted {
            return Ok(Self { accepted, why: None });
        }
        let mut why = foreign(cached, word);
        if why.is_none() && matches!(cached.model(), Model::Pda(_)) {
            why = optional(rejection_by_pda(cached, word, &budget.part(ASIDE)))?;
        }
        // This costs no more than the verdict, so it is not cut short. It also serves a PDA on a long word.
        if why.is_none() {
            why = optional(rejection(cached, word, prefix, &budget.part(budget.limits.work)))?;
        }
        Ok(Self { accepted, why })
    }

    /// `✓ accepted`.
    pub(crate) fn badge(&self) -> Line {
        if self.accepted { Line::styled("✓ accepted", Role::Good) } else { Line::styled("✗ rejected", Role::Bad) }
    }

    pub(crate) fn sentence(&self, word: &[Name]) -> Line {
        let word = spell::word(word, BRIEF);
        let verdict = if self.accepted {
            say!("✓ {} is in the language.", word).toned(Role::Good)
        } else {
            say!("✗ {} is not in the language.", word).toned(Role::Bad)
        };
        say!("{}{}", verdict, self.why.as_ref().map(|why| say!(" {}", why)))
    }
}

/// Says where the best run stops, and whether another mode would accept or no word is accepted at all.
fn rejection_by_pda(cached: &CachedModel, word: &[Name], budget: &Budget) -> Outcome<Line> {
    let run = Run::played_out(cached.recognizer.machine(budget)?.clone(), word, &[], budget)?;
    let mut notes = vec![stuck::best_run(&run, word)];
    if optional(cached.recognizer.is_empty(&budget.part(ASIDE)))? == Some(true) {
        notes.push("The language is empty: no run accepts.".into());
    }
    notes.extend(run.accepted_by.first().copied().map(would_accept));
    Ok(Line::join(notes, " "))
}

pub(crate) fn would_accept(mode: Acceptance) -> Line {
    say!("By {}, this word would be accepted.", spell::acceptance(mode))
}

/// Names the first symbol of the word that is not in Σ.
pub(crate) fn foreign(cached: &CachedModel, word: &[Name]) -> Option<Line> {
    let symbol = word.iter().find(|symbol| !cached.reader.knows(symbol))?;
    let alphabet = spell::set(cached.alphabet.iter().map(|letter| spell::letter(letter)), MOST_LETTERS);
    Some(say!("The symbol {} is not in Σ = {}.", spell::letter(symbol), alphabet))
}

/// Why the language of `model` is empty. `grammar` is the grammar of that model.
pub(crate) fn why_empty(model: &Model, grammar: &Grammar) -> Line {
    match model {
        Model::Grammar(_) => why_no_derivation_ends(grammar),
        Model::Regex(_) => "the expression matches no word".into(),
        Model::Set(_) => "no values meet its conditions".into(),
        Model::Pda(_) | Model::Fa(_) => "no run accepts".into(),
    }
}

fn why_no_derivation_ends(grammar: &Grammar) -> Line {
    let speller = Speller::new(grammar);
    let barren = facts::barren(grammar);
    let by_head = grammar.by_head();
    let without_rules = barren.iter().find(|var| by_head[var.index()].is_empty());
    let names = Line::list(barren.iter().map(|&var| speller.var(var)), "or");
    match without_rules {
        Some(&var) if barren.len() == 1 => say!("{} has no rules", speller.var(var)),
        Some(&var) => say!("every derivation keeps {}, and {} has no rules", names, speller.var(var)),
        None if barren.len() == 1 => say!("every rule of {} brings back {}, so no derivation ends", names, names),
        None => say!("every rule of {} brings back one of them, so no derivation ends", names),
    }
}

/// Says how far the word can be read, and what could have come there. `known` is that prefix, if it is at hand.
fn rejection(cached: &CachedModel, word: &[Name], known: Option<Prefix>, budget: &Budget) -> Outcome<Line> {
    let grammar = cached.recognizer.grammar(budget)?;
    if cached.recognizer.is_empty(budget)? {
        return Ok(say!("The language is empty: {}.", why_empty(cached.model(), grammar)));
    }
    let prefix = match known {
        Some(prefix) => prefix,
        None => cached.recognizer.prefix(word, budget)?,
    };
    let speller = Speller::new(grammar);
    let letters = prefix.expected.iter().map(|&letter| speller.term(letter));
    let end = if prefix.is_word { Some(Line::from("the end")) } else { None };
    let expected = Line::list(letters.chain(end), "or");
    Ok(match (prefix.length, word.get(prefix.length)) {
        (0, None) => say!("Every word starts with {}.", expected),
        (0, Some(_)) if prefix.expected.is_empty() => "The only word is ε.".into(),
        (0, Some(letter)) => say!("No word starts with {}; first could come {}.", spell::letter(letter), expected),
        (_, None) => say!("It ends too soon; next could come {}.", expected),
        (length, Some(letter)) => say!(
            "After {} ({}) could come {}, but not {}.",
            last_symbols(&word[..length]),
            counted(length, "symbol"),
            expected,
            spell::letter(letter)
        ),
    })
}

/// The end of a word, after an ellipsis if its start is left out.
fn last_symbols(word: &[Name]) -> Line {
    let skipped = word.len().saturating_sub(BRIEF / 2);
    let shown = spell::word(&word[skipped..], BRIEF);
    if skipped > 0 { say!("…{}", shown) } else { shown }
}

/// `1,024` or `infinitely many`.
pub(crate) fn number_of_trees(count: &Count) -> String {
    match count {
        Count::Infinite => "infinitely many".into(),
        Count::Finite(exact) => usize::try_from(exact).map_or_else(|_| exact.to_string(), grouped),
    }
}

/// As [`number_of_trees`], but a number that is too long to take in is given as `a number of 112 digits`.
pub(crate) fn brief_number_of_trees(count: &Count) -> String {
    const MOST_CHARACTERS: usize = 26;
    let number = number_of_trees(count);
    if number.len() > MOST_CHARACTERS { format!("a number of {}", counted(number.len(), "digit")) } else { number }
}

/// `1 tree` or `1,024 trees`.
pub(crate) fn tree_count(count: &Count) -> String {
    let noun = if count.saturated() == 1 { "tree" } else { "trees" };
    format!("{} {noun}", number_of_trees(count))
}

/// `infinite · words: ε ab aabb …`.
pub(crate) fn first_words(cached: &CachedModel, budget: &Budget) -> Outcome<Line> {
    const MOST_WORDS: usize = 12;
    const LONGEST_WORD: usize = 1000;
    let size = match cached.model() {
        Model::Set(set) => match optional(set.size(&budget.part(ASIDE)))?.flatten() {
            Some(SetSize::Empty) => return Ok("empty: no values meet its conditions".into()),
            Some(SetSize::Finite) => "finite · ",
            Some(SetSize::Infinite) => "infinite · ",
            None => "",
        },
        Model::Grammar(_) | Model::Pda(_) | Model::Fa(_) | Model::Regex(_) => {
            let grammar = cached.recognizer.grammar(budget)?;
            match facts::size(grammar) {
                Size::Empty => return Ok(say!("empty: {}", why_empty(cached.model(), grammar))),
                Size::Finite(_) => "finite · ",
                Size::Infinite(_) => "infinite · ",
            }
        }
    };
    let mut words = Vec::new();
    let is_whole_language =
        optional(listing::list_words(&cached.recognizer, LONGEST_WORD, &budget.part(ASIDE / 4), |word| {
            words.push(spell::word(&word, BRIEF));
            words.len() < MOST_WORDS
        }))?;
    if is_whole_language != Some(true) {
        words.push("…".into());
    }
    Ok(say!("{}words: {}", size, Line::join(words, ", ")))
}
