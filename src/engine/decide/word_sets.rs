//! Finite sets of equally long words as minimal acyclic automata. Nodes are shared, so equal sets have equal ids.

use rustc_hash::FxHashMap;

use crate::engine::{
    budget::{Budget, Limit, Outcome},
    symbols::{Name, OrderedSet, Word},
};

/// A set of words; when counting, each word is in it once or several times.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct WordSet(u32);

impl WordSet {
    pub(crate) const EMPTY: Self = Self(0);
    /// The empty word, once.
    pub(crate) const ONCE: Self = Self(1);
    /// The empty word, more than once.
    pub(crate) const SEVERAL: Self = Self(2);
    const LEAVES: usize = 3;
}

/// The rank of a letter in the alphabet, and the set of what may follow it.
type Edge = (u32, WordSet);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Task {
    Union(WordSet, WordSet),
    Concat(WordSet, WordSet),
}

pub(crate) struct WordSets {
    /// Sorted.
    alphabet: Vec<Name>,
    /// Whether a union remembers that a word came in twice.
    counting: bool,
    nodes: OrderedSet<Box<[Edge]>>,
    /// For each node, whether some word is in it several times.
    repeats: Vec<bool>,
    edges: usize,
    done: FxHashMap<Task, WordSet>,
}

impl WordSets {
    pub(crate) fn new(mut alphabet: Vec<Name>, counting: bool) -> Self {
        alphabet.sort_unstable();
        alphabet.dedup();
        Self {
            alphabet,
            counting,
            nodes: OrderedSet::default(),
            repeats: Vec::new(),
            edges: 0,
            done: FxHashMap::default(),
        }
    }

    fn edges(&self, set: WordSet) -> &[Edge] {
        (set.0 as usize).checked_sub(WordSet::LEAVES).map_or(&[], |index| &self.nodes[index])
    }

    fn node(&mut self, edges: &[Edge]) -> WordSet {
        let index = self.nodes.get_index_of(edges).unwrap_or_else(|| {
            self.edges += edges.len();
            self.repeats.push(self.counting && edges.iter().any(|&(_, rest)| self.has_repeats(rest)));
            self.nodes.insert_full(edges.into()).0
        });
        WordSet((index + WordSet::LEAVES) as u32)
    }

    pub(crate) fn letter(&mut self, name: &Name) -> WordSet {
        self.alphabet.binary_search(name).map_or(WordSet::EMPTY, |rank| self.node(&[(rank as u32, WordSet::ONCE)]))
    }

    /// For sets of words of the same length.
    pub(crate) fn union(&mut self, one: WordSet, other: WordSet, budget: &Budget) -> Outcome<WordSet> {
        self.solve(Task::Union(one, other), budget)
    }

    pub(crate) fn concat(&mut self, left: WordSet, right: WordSet, budget: &Budget) -> Outcome<WordSet> {
        self.solve(Task::Concat(left, right), budget)
    }

    /// The answer if it is trivial or known, or else the task in its standard form.
    fn lookup(&self, task: Task) -> Result<WordSet, Task> {
        let task = match task {
            Task::Union(WordSet::EMPTY, set) | Task::Union(set, WordSet::EMPTY) => return Ok(set),
            Task::Union(one, other) if one == other && !self.counting => return Ok(one),
            Task::Union(WordSet::ONCE | WordSet::SEVERAL, _) => return Ok(WordSet::SEVERAL),
            Task::Union(one, other) => Task::Union(one.min(other), one.max(other)),
            Task::Concat(WordSet::EMPTY, _) | Task::Concat(_, WordSet::EMPTY) => return Ok(WordSet::EMPTY),
            Task::Concat(WordSet::ONCE, set) | Task::Concat(set, WordSet::ONCE) => return Ok(set),
            Task::Concat(WordSet::SEVERAL, WordSet::SEVERAL) => return Ok(WordSet::SEVERAL),
            Task::Concat(WordSet::SEVERAL, set) => Task::Union(set, set),
            Task::Concat(..) => task,
        };
        self.done.get(&task).copied().ok_or(task)
    }

    fn solve(&mut self, task: Task, budget: &Budget) -> Outcome<WordSet> {
        let mut pending = match self.lookup(task) {
            Ok(set) => return Ok(set),
            Err(task) => vec![task],
        };
        let (mut edges, mut result) = (Vec::new(), WordSet::EMPTY);
        while let Some(&task) = pending.last() {
            edges.clear();
            let open = pending.len();
            let mut child = |letter: u32, task: Task| match self.lookup(task) {
                Ok(set) => edges.push((letter, set)),
                Err(task) => pending.push(task),
            };
            match task {
                Task::Concat(left, right) => {
                    self.edges(left).iter().for_each(|&(letter, rest)| child(letter, Task::Concat(rest, right)))
                }
                Task::Union(one, other) => {
                    merge(self.edges(one), self.edges(other))
                        .for_each(|(letter, a, b)| child(letter, Task::Union(a, b)));
                }
            }
            budget.spend(8 + 2 * edges.len())?;
            if pending.len() == open {
                result = self.node(&edges);
                self.done.insert(task, result);
                pending.pop();
                budget.allow(Limit::Chart, 2 * self.nodes.len() + self.edges / 4 + self.done.len())?;
            }
        }
        Ok(result)
    }

    fn has_repeats(&self, set: WordSet) -> bool {
        (set.0 as usize).checked_sub(WordSet::LEAVES).map_or(set == WordSet::SEVERAL, |index| self.repeats[index])
    }

    /// The first word that is in a set several times.
    pub(crate) fn repeated(&self, set: WordSet) -> Option<Word> {
        let next = |set: WordSet| self.edges(set).iter().copied().find(|&(_, rest)| self.has_repeats(rest));
        let path = std::iter::successors(next(set), |&(_, rest)| next(rest));
        self.has_repeats(set).then(|| path.map(|(letter, _)| self.alphabet[letter as usize].clone()).collect())
    }

    /// The first word that is in only one of two sets, and whether that is the first of them.
    pub(crate) fn difference(&self, mut one: WordSet, mut other: WordSet) -> Option<(Word, bool)> {
        let mut word = Word::new();
        while let Some((letter, left, right)) =
            merge(self.edges(one), self.edges(other)).find(|(_, left, right)| left != right)
        {
            word.push(self.alphabet[letter as usize].clone());
            (one, other) = (left, right);
        }
        (one != other).then_some((word, one != WordSet::EMPTY))
    }

    /// The words of a set in alphabetical order, one at a time.
    pub(crate) fn words(&self, set: WordSet) -> impl Iterator<Item = Word> {
        let (mut pending, mut word) = (vec![(0, None, set)], Word::new());
        std::iter::from_fn(move || {
            while let Some((length, letter, set)) = pending.pop() {
                word.truncate(length);
                word.extend(letter.map(|letter: u32| self.alphabet[letter as usize].clone()));
                if matches!(set, WordSet::ONCE | WordSet::SEVERAL) {
                    return Some(word.clone());
                }
                pending.extend(self.edges(set).iter().rev().map(|&(letter, rest)| (word.len(), Some(letter), rest)));
            }
            None
        })
    }
}

/// Walks two sorted lists of edges side by side.
fn merge<'a>(mut one: &'a [Edge], mut other: &'a [Edge]) -> impl Iterator<Item = (u32, WordSet, WordSet)> + 'a {
    std::iter::from_fn(move || {
        let letter = one.first().into_iter().chain(other.first()).map(|edge| edge.0).min()?;
        let take = |edges: &mut &[Edge]| match edges.split_first() {
            Some((&(first, set), rest)) if first == letter => {
                *edges = rest;
                set
            }
            _ => WordSet::EMPTY,
        };
        Some((letter, take(&mut one), take(&mut other)))
    })
}
