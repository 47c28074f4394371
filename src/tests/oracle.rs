//! The definitions, executed naively.

use std::collections::{BTreeSet, HashSet};

use crate::{
    engine::{
        budget::Budget,
        grammar::{Grammar, Symbol},
        model::Model,
        pda::Pda,
        recognizer::Recognizer,
        symbols::{Id, Name, RuleId, VarId, Word},
    },
    notation::{
        diagnostic::Errors,
        loader::{Loaded, Loader},
    },
};

pub(super) type Words = BTreeSet<Word>;

/// Languages are compared on all words up to this length.
pub(super) const LONGEST: usize = 5;

pub(super) fn load(text: &str) -> Result<Loaded, Errors> {
    Loader::default().load(text, &Budget::default()).unwrap().result
}

#[track_caller]
pub(super) fn model(text: &str) -> Model {
    match load(text) {
        Ok(loaded) => loaded.reading.model,
        Err(errors) => panic!("{}\n{text}", errors.first().located("test", text)),
    }
}

pub(super) fn grammar(text: &str) -> std::sync::Arc<Grammar> {
    model(text).as_grammar().expect("a grammar").clone()
}

pub(super) fn word(letters: &str) -> Word {
    letters.chars().map(|letter| Name::from(letter.to_string())).collect()
}

/// All words over a and b, shortest first.
pub(super) fn all_words() -> Vec<Word> {
    let spell =
        |length: usize, bits: usize| (0..length).rev().map(|at| Name::from(["a", "b"][bits >> at & 1])).collect();
    (0..=LONGEST).flat_map(|length| (0..1 << length).map(move |bits| spell(length, bits))).collect()
}

pub(super) fn joined(left: &Words, right: &Words) -> Words {
    let pairs = left.iter().flat_map(|one| right.iter().map(move |other| (one, other)));
    pairs
        .filter(|(one, other)| one.len() + other.len() <= LONGEST)
        .map(|(one, other)| [&one[..], other].concat())
        .collect()
}

/// For each nonterminal, its words: the least fixed point of the rules.
pub(super) fn derivable(grammar: &Grammar) -> Vec<Words> {
    let mut words = vec![Words::new(); grammar.vars.len()];
    loop {
        let before: usize = words.iter().map(Words::len).sum();
        for rule in &grammar.rules {
            let more = rule.body.iter().fold(Words::from([Word::new()]), |so_far, &symbol| match symbol {
                Symbol::Var(var) => joined(&so_far, &words[var.index()]),
                Symbol::Term(_) => joined(&so_far, &Words::from([vec![grammar.name(symbol).clone()]])),
            });
            words[rule.head.index()].extend(more);
        }
        if before == words.iter().map(Words::len).sum::<usize>() {
            return words;
        }
    }
}

/// A grammar's words by definition; those of an automaton by the engine, which [`fewest_moves`] checks.
pub(super) fn language(model: &Model) -> Words {
    if let Model::Grammar(grammar) = model {
        return derivable(grammar).swap_remove(grammar.start.index());
    }
    let language = Recognizer::new(model.clone());
    all_words().into_iter().filter(|word| language.accepts(word, &Budget::default()).unwrap()).collect()
}

/// Breadth-first search through the configurations, for at most `depth` moves.
pub(super) fn fewest_moves(pda: &Pda, word: &[Name], depth: usize) -> Option<usize> {
    let tape = pda.tape(word);
    let mut level = HashSet::from([(pda.start, 0, pda.initial_stack.clone())]);
    for moves in 0..=depth {
        if level.iter().any(|(state, at, stack)| {
            *at == tape.len() && pda.accept.holds(pda.finals.contains(state), *stack == pda.final_stack)
        }) {
            return Some(moves);
        }
        let mut next = HashSet::new();
        for (state, at, stack) in &level {
            for step in pda
                .moves
                .iter()
                .filter(|step| step.from == *state && step.can_read(&tape[*at..]) && stack.starts_with(&step.pop))
            {
                next.insert((step.to, at + step.read.len(), [&step.push, &stack[step.pop.len()..]].concat()));
            }
        }
        level = next;
    }
    None
}

/// What a derivation derives. Each rule has to fit the leftmost, or else the rightmost, nonterminal.
pub(super) fn derive(grammar: &Grammar, rules: impl IntoIterator<Item = RuleId>, leftmost: bool) -> Option<Word> {
    let mut form = vec![Symbol::Var(grammar.start)];
    for rule in rules.into_iter().map(|id| grammar.rule(id)) {
        let is_var = |symbol: &Symbol| symbol.var().is_some();
        let at = if leftmost { form.iter().position(is_var) } else { form.iter().rposition(is_var) }?;
        (form[at] == Symbol::Var(rule.head)).then(|| form.splice(at..=at, rule.body.iter().copied()).count())?;
    }
    form.into_iter().map(|symbol| symbol.term().map(|_| grammar.name(symbol).clone())).collect()
}

/// A tree that is higher than this repeats a nonterminal over the same letters.
pub(super) fn plain_height(grammar: &Grammar, word: &[Name]) -> usize {
    grammar.vars.len() * (word.len() + 1) + 1
}

/// For each nonterminal, the length of its longest word that has a tree of at most this height.
pub(super) fn longest_words(grammar: &Grammar, height: usize) -> Vec<Option<usize>> {
    let mut longest = vec![None; grammar.vars.len()];
    for _ in 0..height {
        let lower = longest.clone();
        for rule in &grammar.rules {
            let length = rule.body.iter().map(|symbol| symbol.var().map_or(Some(1), |var| lower[var.index()])).sum();
            longest[rule.head.index()] = longest[rule.head.index()].max(length);
        }
    }
    longest
}

/// The number of trees that are at most `height` high, up to a cap.
pub(super) fn trees(grammar: &Grammar, word: &[Name], height: usize) -> u64 {
    let length = word.len();
    let mut counts = vec![vec![vec![0_u64; length + 1]; length + 1]; grammar.vars.len()];
    for _ in 0..height {
        let mut next = vec![vec![vec![0_u64; length + 1]; length + 1]; grammar.vars.len()];
        for (rule, start) in grammar.rules.iter().flat_map(|rule| (0..=length).map(move |start| (rule, start))) {
            let ways = rule.body.iter().fold(
                (0..=length).map(|end| u64::from(end == start)).collect(),
                |ways: Vec<u64>, &symbol| {
                    let part = |from: usize, to: usize| match symbol {
                        Symbol::Var(var) => counts[var.index()][from][to],
                        Symbol::Term(_) => u64::from(to == from + 1 && word[from] == *grammar.name(symbol)),
                    };
                    (0..=length)
                        .map(|to| {
                            (0..=to)
                                .fold(0_u64, |sum, from| sum.saturating_add(ways[from].saturating_mul(part(from, to))))
                        })
                        .collect()
                },
            );
            for (sum, more) in next[rule.head.index()][start].iter_mut().zip(ways) {
                *sum = sum.saturating_add(more);
            }
        }
        counts = next;
    }
    counts[grammar.start.index()][0][length]
}

/// The number of rules in a smallest derivation.
pub(super) fn fewest_rules(grammar: &Grammar, word: &[Name]) -> Option<usize> {
    const NEVER: usize = 1 << 20;
    let length = word.len();
    let mut fewest = vec![vec![vec![NEVER; length + 1]; length + 1]; grammar.vars.len()];
    for start in (0..=length).rev() {
        let mut has_improved = true;
        while std::mem::take(&mut has_improved) {
            for rule in &grammar.rules {
                let costs = rule.body.iter().fold(
                    (0..=length).map(|end| if end == start { 1 } else { NEVER }).collect(),
                    |costs: Vec<usize>, &symbol| {
                        let part = |from: usize, to: usize| match symbol {
                            Symbol::Var(var) => fewest[var.index()][from][to],
                            Symbol::Term(_) if to == from + 1 && word[from] == *grammar.name(symbol) => 0,
                            Symbol::Term(_) => NEVER,
                        };
                        (0..=length)
                            .map(|to| (start..=to).map(|from| costs[from] + part(from, to)).fold(NEVER, usize::min))
                            .collect()
                    },
                );
                for (known, cost) in
                    fewest[rule.head.index()][start].iter_mut().zip(costs).filter(|(known, cost)| cost < known)
                {
                    (*known, has_improved) = (cost, true);
                }
            }
        }
    }
    Some(fewest[grammar.start.index()][0][length]).filter(|&rules| rules < NEVER)
}

/// Two symbols that stand side by side in a sentential form. `None` is the end of the form.
pub(super) type Neighbours = (Symbol, Option<Symbol>);

/// Each right side with any choice of its nullable symbols left out, unless nothing is left.
fn shortened_sides(grammar: &Grammar, head: VarId, derivable: &[Words]) -> Vec<Vec<Symbol>> {
    let is_nullable = |symbol: Symbol| symbol.var().is_some_and(|var| derivable[var.index()].contains(&Word::new()));
    let mut all = Vec::new();
    for rule in grammar.rules.iter().filter(|rule| rule.head == head) {
        let mut sides = vec![Vec::new()];
        for &symbol in rule.body.iter() {
            let mut longer: Vec<Vec<Symbol>> = sides.iter().map(|side| [side, &[symbol][..]].concat()).collect();
            if is_nullable(symbol) {
                longer.append(&mut sides);
            }
            sides = longer;
        }
        all.extend(sides.into_iter().filter(|side| !side.is_empty()));
    }
    all
}

/// All neighbours in the sentential forms of the start symbol, by which FOLLOW is defined. This searches through pairs of
/// symbols and uses no FIRST sets, so it shares no idea with the engine.
pub(super) fn neighbours(grammar: &Grammar) -> BTreeSet<Neighbours> {
    let derivable = derivable(grammar);
    let sides = |symbol: Symbol| symbol.var().map(|var| shortened_sides(grammar, var, &derivable)).unwrap_or_default();
    let mut found = BTreeSet::new();
    let mut pending: Vec<Neighbours> = vec![(Symbol::Var(grammar.start), None)];
    while let Some((left, right)) = pending.pop() {
        if !found.insert((left, right)) {
            continue;
        }
        for side in sides(left) {
            pending.extend(side.windows(2).map(|pair| (pair[0], Some(pair[1]))));
            pending.push((side[side.len() - 1], right));
        }
        for side in right.map(sides).unwrap_or_default() {
            pending.push((left, Some(side[0])));
        }
    }
    found
}
