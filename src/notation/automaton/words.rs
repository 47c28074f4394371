//! Splits what a move reads, pops and pushes into symbols, glued or spaced.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_segmentation::UnicodeSegmentation;

use super::{header::AutomatonHeader, raw::RawAutomaton};
use crate::{
    engine::symbols::{Id, Names, OrderedSet},
    notation::{
        directives::Directives,
        lexer::{Atom, AtomKind, Field, Source},
        notes::{Abort, Notes},
        problem::AutomatonProblem,
        prose,
        reading::{Class, Spacing},
        runs::{self, Alone, match_key},
    },
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tape {
    Input,
    Stack,
}

pub(super) struct SymbolSplitter<'a> {
    source: &'a Source<'a>,
    directives: &'a Directives,
    pub(super) spacing: Spacing,
    /// The characters that occur as an input symbol of their own.
    alone_in_input: Alone,
    /// The characters that occur as a stack symbol of their own.
    alone_on_stack: Alone,
    /// The symbols of several characters, such as `Z0`, by their [`match_key`]. Each has the spelling that came first.
    names: FxHashMap<String, String>,
    symbols: usize,
}

/// How many bytes past its first letter a name inside glued text may reach. The bound keeps reading linear.
const LONGEST_NAME: usize = 8;

/// Whether a name such as `z0` is one symbol. It is, unless its letter also occurs without an index.
fn is_indexed_letter(name: &str, stack_words: &FxHashSet<Cow<'_, str>>) -> bool {
    let Some(letter) = name.chars().next().filter(|c| c.is_alphabetic()) else { return false };
    let index = &name[letter.len_utf8()..];
    let is_index = !index.is_empty() && index.bytes().all(|byte| byte.is_ascii_digit()) || index == "o";
    let always_has_index = |word: &Cow<'_, str>| {
        word.match_indices(letter)
            .all(|(at, own)| word[at + own.len()..].starts_with(|c: char| c.is_ascii_digit() || c == 'o'))
    };
    is_index && name.len() < 5 && stack_words.iter().take(1000).filter(|word| word.len() < 1000).all(always_has_index)
}

fn single_characters(words: &FxHashSet<Cow<'_, str>>) -> Alone {
    let mut alone = Alone::default();
    for word in words {
        alone.note(word);
    }
    alone
}

impl<'a> SymbolSplitter<'a> {
    pub(super) fn new(
        source: &'a Source<'a>,
        directives: &'a Directives,
        header: &AutomatonHeader,
        raw: &RawAutomaton,
    ) -> Self {
        let reads = || raw.moves.iter().map(|step| &step.read).chain(&header.alphabet);
        let pops = || raw.moves.iter().map(|step| &step.pop).chain(&header.stack);
        let pushes = || raw.moves.iter().map(|step| &step.push);
        let only = |field: &Field| (field.atoms.len() == 1).then(|| source.text(field.atoms[0]).into_owned());
        let texts = |fields: &mut dyn Iterator<Item = &Field>| {
            // The moves of one line share their fields, and each is looked at once.
            let mut seen = FxHashSet::default();
            let atoms = fields.filter(|field| seen.insert(field.span.clone())).flat_map(|field| field.atoms.iter());
            atoms.map(|&atom| source.text(atom)).collect::<FxHashSet<Cow<'_, str>>>()
        };
        let stack_words = texts(&mut pops().chain(pushes()));
        let alone_in_input = single_characters(&texts(&mut reads()));
        let alone_on_stack = single_characters(&stack_words);
        let popped: OrderedSet<String> = pops().filter_map(only).collect();
        let mut names: Vec<String> = popped.iter().filter(|name| runs::is_capital_name(name)).cloned().collect();

        let has_spaces = reads()
            .chain(pops())
            .chain(pushes())
            .any(|field| field.atoms.iter().skip(1).take(1000).any(|atom| atom.spaced));
        // As in a grammar: a known stack symbol that touches another symbol outweighs a space elsewhere.
        let touches = |word: &str| {
            !runs::is_capital_name(word)
                && !directives.is_epsilon(word)
                && !popped.contains(word)
                && names.iter().take(64).any(|name| word.contains(name))
        };
        let pushed = pushes().take(1000).flat_map(|field| field.atoms.iter().take(1000));
        let is_touching =
            has_spaces && pushed.filter(|atom| atom.kind == AtomKind::Word).any(|&atom| touches(&source.text(atom)));
        let spacing =
            directives.spacing.unwrap_or(if has_spaces && !is_touching { Spacing::Spaced } else { Spacing::Glued });

        let indexed = popped.iter().filter(|name| name.len() < 5 && !runs::is_capital_name(name));
        names.extend(indexed.take(200).filter(|name| is_indexed_letter(name, &stack_words)).cloned());
        let declared =
            header.alphabet.iter().chain(&header.end_marker).chain(&header.stack_alphabet).chain(&raw.letters);
        let mut by_key = FxHashMap::default();
        for name in names.into_iter().chain(declared.filter_map(only)) {
            by_key.entry(match_key(&name)).or_insert(name);
        }
        Self { source, directives, spacing, alone_in_input, alone_on_stack, names: by_key, symbols: 0 }
    }

    /// The known symbol that `text` is a spelling of. With a `%symbols` line, each spelling is a symbol of its own.
    fn named<'t>(&'t self, text: &'t str) -> Option<&'t str> {
        let name = self.names.get(&match_key(text))?;
        Some(if self.directives.spacing.is_some() { text } else { name })
    }

    /// Reads a whole field as one input symbol, however it is spelled. Returns `None` for the empty word.
    pub(super) fn whole(&self, field: &Field, notes: &mut Notes) -> Option<String> {
        notes.colour(field.span.clone(), Class::Terminal);
        let name = self.source.name(field);
        let is_quoted = matches!(field.atoms[..], [atom] if atom.kind == AtomKind::Quoted);
        if is_quoted {
            return Some(name.into_owned()).filter(|name| !name.is_empty());
        }
        if name.is_empty() || self.directives.is_epsilon(&name) {
            return None;
        }
        Some(self.named(&name).unwrap_or(&name).to_owned())
    }

    pub(super) fn word<I: Id>(
        &mut self,
        field: &Field,
        tape: Tape,
        table: &mut Names<I>,
        notes: &mut Notes,
    ) -> Result<Vec<I>, Abort> {
        let is_spaced = self.spacing == Spacing::Spaced;
        let class = if tape == Tape::Input { Class::Terminal } else { Class::Nonterminal };
        let mut word = Vec::new();
        let atoms = if is_spaced { runs::join_operators(&field.atoms) } else { field.atoms.to_vec() };
        for atom in atoms {
            let text = self.source.text(atom);
            let is_empty = text.is_empty() || atom.kind != AtomKind::Quoted && self.directives.is_epsilon(&text);
            notes.colour(atom.span(), if is_empty { Class::Syntax } else { class });
            self.symbols += if is_spaced { 1 + text.len() / 64 } else { text.len() };
            notes.allow_symbols(self.symbols, atom.span())?;
            notes.pass(text.len())?;
            if !is_empty {
                word.extend(self.symbols_of(atom, &text, tape, notes).into_iter().map(|symbol| table.intern(symbol)));
            }
        }
        Ok(word)
    }

    fn symbols_of<'t>(&'t self, atom: Atom, text: &'t str, tape: Tape, notes: &mut Notes) -> Vec<&'t str> {
        if atom.kind != AtomKind::Word {
            return vec![text];
        }
        if let Some(name) = self.named(text) {
            return vec![name];
        }
        if (prose::is_explanation(text) || matches!(text, "Σ" | "Γ")) && self.directives.spacing.is_none() {
            notes.warn(atom.span(), AutomatonProblem::WordAsSymbols(text.into()));
        }
        let alone = match tape {
            Tape::Input => &self.alone_in_input,
            Tape::Stack => &self.alone_on_stack,
        };
        if self.spacing == Spacing::Glued {
            runs::warn_of_keywords(text, &atom.span(), notes);
            self.glued(text)
        } else if alone.splits(text, atom.span(), notes) {
            text.char_indices().map(|(at, letter)| &text[at..at + letter.len_utf8()]).collect()
        } else {
            vec![text]
        }
    }

    fn glued<'t>(&'t self, mut text: &'t str) -> Vec<&'t str> {
        let mut symbols = Vec::new();
        let has_long_names = self.names.keys().take(1000).any(|name| name.chars().nth(1).is_some());
        while let Some(letter) = text.graphemes(true).next() {
            // A prime or a subscript is never a symbol of its own.
            let least = letter.len() + runs::decoration(&text[letter.len()..], runs::PlainDigits::Excluded);
            let most = if has_long_names { text.len().min(least + LONGEST_NAME) } else { least };
            let is_whole = |end: usize| {
                text.is_char_boundary(end) && runs::decoration(&text[end..], runs::PlainDigits::Excluded) == 0
            };
            let longest = (least..=most)
                .rev()
                .filter(|&end| is_whole(end))
                .find_map(|end| Some((self.named(&text[..end])?, end)));
            let (symbol, length) = longest.unwrap_or((&text[..least], least));
            if !self.directives.is_epsilon(symbol) {
                symbols.push(symbol);
            }
            text = &text[length..];
        }
        symbols
    }
}
