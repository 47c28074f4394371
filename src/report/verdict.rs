//! Whether a word is in the language, and why not; and the first words of the language.

use super::{
    cached_model::CachedModel,
    line::{Line, Role, counted, grouped},
    spell::{self, BRIEF, Speller},
};
use crate::engine::{
    budget::{Budget, Outcome, optional},
    decide::{
        facts::{self, Size},
        slices,
    },
    grammar::Grammar,
    model::Model,
    pda::{Acceptance, run::Computation},
    recognize::forest::Count,
    symbols::{Id, Name},
};

/// The work allowed for what is only an aside, such as an explanation beside a verdict.
pub(crate) const ASIDE: u64 = 20_000_000;

#[derive(Clone, Debug)]
pub(crate) struct Verdict {
    pub(crate) accepted: bool,
    /// For a rejection, if it can be found cheaply.
    pub(crate) why: Option<Line>,
}

impl Verdict {
    pub(crate) fn decide(cached: &CachedModel, word: &[Name], budget: &Budget) -> Outcome<Self> {
        Self::explained(cached.recognizer.accepts(word, budget)?, cached, word, budget)
    }

    /// Adds the reason to a verdict that is known already.
    pub(crate) fn explained(accepted: bool, cached: &CachedModel, word: &[Name], budget: &Budget) -> Outcome<Self> {
        let why = match foreign(cached, word) {
            _ if accepted => None,
            Some(note) => Some(note),
            None => optional(rejection(cached, word, &budget.part(ASIDE)))?,
        };
        let other = if accepted { None } else { optional(other_mode(cached, word, &budget.part(ASIDE)))?.flatten() };
        let notes: Vec<Line> = why.into_iter().chain(other.map(would_accept)).collect();
        Ok(Self { accepted, why: (!notes.is_empty()).then(|| Line::join(notes, " ")) })
    }

    /// `✓ accepted`.
    pub(crate) fn badge(&self) -> Line {
        if self.accepted { Line::styled("✓ accepted", Role::Good) } else { Line::styled("✗ rejected", Role::Bad) }
    }

    pub(crate) fn sentence(&self, word: &[Name]) -> Line {
        let (sign, is, role) = if self.accepted { ("✓", "is", Role::Good) } else { ("✗", "is not", Role::Bad) };
        let verdict = say!("{} {} {} in the language.", sign, spell::word(word, BRIEF), is).toned(role);
        say!("{}{}", verdict, self.why.as_ref().map(|why| say!(" {}", why)))
    }
}

/// A mode in which a PDA would accept a word that it rejects.
fn other_mode(cached: &CachedModel, word: &[Name], budget: &Budget) -> Outcome<Option<Acceptance>> {
    if !matches!(cached.model(), Model::Pda(_)) {
        return Ok(None);
    }
    let computation = Computation::new(cached.recognizer.machine(budget)?.clone(), word);
    let chart = computation.chart(&[computation.start], budget)?;
    Ok(Acceptance::ALL.into_iter().find(|&mode| chart.accepts(mode)))
}

pub(crate) fn would_accept(mode: Acceptance) -> Line {
    say!("By {}, this word would be accepted.", spell::acceptance(mode))
}

/// Names the first symbol of the word that is not in Σ.
pub(crate) fn foreign(cached: &CachedModel, word: &[Name]) -> Option<Line> {
    let symbol = word.iter().find(|symbol| !cached.reader.knows(symbol))?;
    let alphabet = spell::set(cached.alphabet.iter().map(|letter| spell::letter(letter)), 12);
    Some(say!("The symbol {} is not in Σ = {}.", spell::letter(symbol), alphabet))
}

/// `grammar` is that of `model`.
pub(crate) fn why_empty(model: &Model, grammar: &Grammar) -> Line {
    match model {
        Model::Grammar(_) => {}
        Model::Regex(_) => return "the expression matches no word".into(),
        Model::Pda(_) | Model::Fa(_) => return "no run accepts".into(),
    }
    let (speller, barren) = (Speller::new(grammar), facts::barren(grammar));
    let by_head = grammar.by_head();
    let without_rules = barren.iter().find(|var| by_head[var.index()].is_empty());
    let names = Line::list(barren.iter().map(|&var| speller.var(var)), "or");
    match without_rules {
        Some(&var) if barren.len() == 1 => say!("{} has no rules", speller.var(var)),
        Some(&var) => say!("every derivation keeps {}, and {} has no rules", names, speller.var(var)),
        None => say!(
            "every rule of {} brings back {}, so no derivation ends",
            names,
            if barren.len() == 1 { names.clone() } else { "one of them".into() }
        ),
    }
}

fn rejection(cached: &CachedModel, word: &[Name], budget: &Budget) -> Outcome<Line> {
    let grammar = cached.recognizer.grammar(budget)?;
    if cached.recognizer.is_empty(budget)? {
        return Ok(say!("The language is empty: {}.", why_empty(cached.model(), grammar)));
    }
    let (prefix, speller) = (cached.recognizer.prefix(word, budget)?, Speller::new(grammar));
    let letters = prefix.expected.iter().map(|&letter| speller.term(letter));
    let expected = Line::list(letters.chain(prefix.complete.then(|| "the end".into())), "or");
    let read = match prefix.length.checked_sub(BRIEF / 2) {
        Some(skipped @ 1..) => say!("…{}", spell::word(&word[skipped..prefix.length], BRIEF)),
        _ => spell::word(&word[..prefix.length], BRIEF),
    };
    Ok(match (prefix.length, word.get(prefix.length)) {
        (0, None) => say!("Every word starts with {}.", expected),
        (0, Some(_)) if prefix.expected.is_empty() => "The only word is ε.".into(),
        (0, Some(letter)) => say!("No word starts with {}; first could come {}.", spell::letter(letter), expected),
        (_, None) => say!("It ends too soon; next could come {}.", expected),
        (length, Some(letter)) => {
            say!(
                "After {} ({}) could come {}, but not {}.",
                read,
                counted(length, "symbol"),
                expected,
                spell::letter(letter)
            )
        }
    })
}

/// `1,024` or `infinitely many`.
pub(crate) fn number_of_trees(count: &Count) -> String {
    match count {
        Count::Infinite => "infinitely many".into(),
        Count::Finite(exact) => usize::try_from(exact).map_or_else(|_| exact.to_string(), grouped),
    }
}

/// `1 tree` or `1,024 trees`.
pub(crate) fn tree_count(count: &Count) -> String {
    format!("{} {}", number_of_trees(count), if count.saturated() == 1 { "tree" } else { "trees" })
}

/// `infinite · words: ε ab aabb …`.
pub(crate) fn first_words(cached: &CachedModel, budget: &Budget) -> Outcome<Line> {
    const MOST: usize = 12;
    let grammar = cached.recognizer.grammar(budget)?;
    let size = match facts::size(grammar) {
        Size::Empty => return Ok(say!("empty: {}", why_empty(cached.model(), grammar))),
        Size::Finite(_) => "finite",
        Size::Infinite(_) => "infinite",
    };
    let mut words = Vec::new();
    let all = optional(slices::list_words(grammar, 1000, &budget.part(ASIDE / 4), |word| {
        words.push(spell::word(&word, BRIEF));
        words.len() < MOST
    }))?;
    words.extend((all != Some(true)).then(|| "…".into()));
    Ok(say!("{} · words: {}", size, Line::join(words, ", ")))
}
