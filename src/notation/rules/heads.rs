//! The left sides of a grammar, and what they say about how to read the right sides.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::RawRule;
use crate::{
    engine::{grammar::Grammar, naming, symbols::VarId},
    notation::{
        Spacing,
        diagnostic::Diagnostic,
        directives::Directives,
        lexer::{Atom, AtomKind, Source, is_epsilon_letter, is_epsilon_word, span_of},
        notes::Notes,
        problem::GrammarProblem,
        runs::{is_capital_name, match_key},
    },
};

fn not_context_free(source: &Source, head: &[Atom]) -> Diagnostic {
    Diagnostic::error(span_of(head), GrammarProblem::NotContextFree(source.slice(span_of(head)).into()))
}

/// Whether a rule's left side is one name. If it is not, that is reported.
pub(super) fn is_one_name(source: &Source, rule: &RawRule, notes: &mut Notes) -> bool {
    let is_name = |head: Atom| head.is_name() && !is_epsilon_letter(&source.text(head));
    let is_one = matches!(rule.head[..], [head] if is_name(head));
    if !is_one {
        notes.report(not_context_free(source, &rule.head));
    }
    is_one
}

/// A left side that was found at the start of glued text.
#[derive(Clone, Copy)]
pub(super) struct HeadMatch {
    pub(super) var: VarId,
    /// In bytes of that text, which may spell the name differently.
    pub(super) length: usize,
}

pub(super) struct Heads {
    exact: FxHashMap<String, VarId>,
    /// The first left side with each [`match_key`].
    by_key: FxHashMap<String, VarId>,
    /// The names without braces and underscores, sorted. Any spelling of a name is the same in this form.
    folded: Vec<String>,
    /// The most bytes that a left side can take in the text, with room for a longer spelling.
    longest: usize,
    /// Whether every left side is a single capital.
    pub(super) single_capitals: bool,
    /// Whether every left side starts with a capital.
    pub(super) capitalised: bool,
}

impl Heads {
    /// Gathers the left sides, the declared nonterminals and the start symbol, and enters their names into `grammar`.
    pub(super) fn collect(
        source: &Source,
        start: Atom,
        rules: &[RawRule],
        directives: &Directives,
        grammar: &mut Grammar,
        notes: &mut Notes,
    ) -> Self {
        let mut heads = Self {
            exact: FxHashMap::default(),
            by_key: FxHashMap::default(),
            folded: Vec::new(),
            longest: 0,
            single_capitals: true,
            capitalised: true,
        };
        let left_sides = rules.iter().map(|rule| rule.head[0]);
        for atom in left_sides.chain(directives.nonterminals.iter().copied()) {
            heads.add(source, atom, grammar, notes);
        }
        grammar.start = heads.find(&source.text(start)).unwrap_or_else(|| heads.add(source, start, grammar, notes));
        grammar.declared = directives.nonterminals.iter().filter_map(|&atom| heads.exact(&source.text(atom))).collect();
        heads.folded = heads.exact.keys().map(|name| naming::folded(name)).collect();
        heads.folded.sort_unstable();
        heads
    }

    fn add(&mut self, source: &Source, atom: Atom, grammar: &mut Grammar, notes: &mut Notes) -> VarId {
        let name = source.text(atom);
        if let Some(var) = self.exact(&name) {
            return var;
        }
        let var = grammar.vars.intern(&name);
        let twin = *self.by_key.entry(match_key(&name)).or_insert(var);
        if twin != var {
            notes.warn(atom.span(), GrammarProblem::LookAlike((&name).into(), grammar.vars.name(twin).into()));
        }
        self.longest = self.longest.max((3 * name.len() + 3).min(200));
        self.capitalised &= name.starts_with(char::is_uppercase);
        self.single_capitals &= name.starts_with(char::is_uppercase) && name.chars().count() == 1;
        self.exact.insert(name.into_owned(), var);
        var
    }

    pub(super) fn exact(&self, name: &str) -> Option<VarId> {
        self.exact.get(name).copied()
    }

    /// Finds a left side under any of its spellings.
    pub(super) fn find(&self, name: &str) -> Option<VarId> {
        self.exact(name).or_else(|| self.by_key.get(&match_key(name)).copied())
    }

    /// Guesses whether the right sides are glued or spaced. It also reports a left side such as `aB`, which in glued
    /// text is several symbols.
    pub(super) fn spacing(&self, source: &Source, rules: &[RawRule], notes: &mut Notes) -> Spacing {
        let is_short = |head: Atom| head.kind != AtomKind::Word || is_capital_name(&source.text(head));
        let initials: FxHashSet<char> =
            self.exact.keys().filter(|name| is_capital_name(name)).filter_map(|name| name.chars().next()).collect();
        let mut touching = false;
        let mut spaces = false;
        let mut words = FxHashSet::default();
        for atoms in rules.iter().flat_map(|rule| &rule.alternatives).map(|alternative| &alternative.atoms) {
            for pair in atoms.windows(2) {
                touching |= !pair[1].spaced && pair.iter().all(|atom| atom.is_name());
                spaces |= pair[1].spaced;
            }
            words.extend(atoms.iter().filter(|atom| atom.kind == AtomKind::Word).map(|&atom| source.text(atom)));
        }
        touching |= words.iter().any(|word| self.find(word).is_none() && self.contains_head(word, &initials));
        let looks_glued = touching || !spaces;
        let mut long = rules.iter().enumerate().filter(|(_, rule)| !is_short(rule.head[0])).peekable();
        if long.peek().is_none() {
            return if looks_glued { Spacing::Glued } else { Spacing::Spaced };
        }
        let is_several_symbols = |&(index, rule): &(usize, &RawRule)| {
            let name = source.text(rule.head[0]);
            let is_word =
                name.chars().count() > 2 && (name.chars().skip(1).all(|c| !c.is_uppercase()) || name.len() > 4);
            let is_plausible_start = index == 0
                && !name.contains(|c| initials.contains(&c))
                && !(name.starts_with(char::is_lowercase) && name.contains(char::is_uppercase));
            !is_word && !is_plausible_start && (touching || name.contains(char::is_uppercase)) && !words.contains(&name)
        };
        if looks_glued && let Some((_, rule)) = long.find(is_several_symbols) {
            notes.report(not_context_free(source, &rule.head));
        }
        Spacing::Spaced
    }

    /// Whether some left side that is a capital name occurs inside a longer word.
    fn contains_head(&self, word: &str, initials: &FxHashSet<char>) -> bool {
        !is_epsilon_word(word)
            && word
                .char_indices()
                .filter(|(_, c)| initials.contains(c))
                .any(|(at, _)| self.longest_at(&word[at..]).is_some())
    }

    /// The lengths at which the start of a text could be a left side, in rising order. It looks no further than some left
    /// side goes on like the text, so a long name does not slow down each letter.
    fn possible_ends(&self, text: &str) -> Vec<usize> {
        // The folded names that start like the text so far, and the length of that common start.
        let mut names = &self.folded[..];
        let mut matched = 0;
        let mut ends = Vec::new();
        for (at, c) in text.char_indices().take_while(|&(at, c)| at + c.len_utf8() <= self.longest) {
            if let Some(letter) = naming::folded_char(c) {
                let next = |name: &String| name[matched..].chars().next();
                names = &names[names.partition_point(|name| next(name) < Some(letter))..];
                names = &names[..names.partition_point(|name| next(name) == Some(letter))];
                matched += letter.len_utf8();
            }
            match names.first() {
                None => break,
                Some(shortest) if shortest.len() == matched => ends.push(at + c.len_utf8()),
                Some(_) => {}
            }
        }
        ends
    }

    /// The longest left side at the start of glued text.
    pub(super) fn longest_at(&self, text: &str) -> Option<HeadMatch> {
        let possible = self.possible_ends(text);
        let ends = || possible.iter().copied().rev();
        let exact = ends().find_map(|end| self.exact(&text[..end]).map(|var| HeadMatch { var, length: end }));
        let known = exact.map_or(0, |head| head.length);
        // Beside a nonterminal A, the text A1 is A and then 1, even if there is an A₁.
        let respelled = ends()
            .take_while(|&end| end > known)
            .filter(|&end| !text[..end].ends_with(['_', '{']) && !text[end..].starts_with('}'))
            .filter(|&end| known == 0 || !text[known..end].bytes().all(|byte| byte.is_ascii_digit()))
            .find_map(|end| self.find(&text[..end]).map(|var| HeadMatch { var, length: end }));
        respelled.or(exact)
    }
}
