//! Splits the right sides of a grammar into symbols, glued or spaced.

use unicode_segmentation::UnicodeSegmentation;

use super::{
    heads::Heads,
    tree::{Alternative, RawRule},
};
use crate::{
    engine::{
        grammar::{Grammar, Symbol},
        symbols::VarId,
    },
    notation::{
        Class, Spacing,
        diagnostic::{Fix, Span},
        directives::Directives,
        lexer::{Atom, AtomKind, EPSILON_STAND_INS, Source, quotes::quote},
        notes::{Abort, Notes},
        problem::{GrammarProblem, TextProblem},
        prose,
        runs::{self, Alone, PlainDigits},
    },
};

/// How BNF spells the empty word, unless these have rules.
const BNF_EPSILONS: [&str; 5] = ["<empty>", "<epsilon>", "<lambda>", "<null>", "<leer>"];

/// A place where a name such as `S0` was matched, although `S` is a nonterminal too.
struct DigitOverlap {
    span: Span,
    var: VarId,
    /// The end of the name, which could have been meant as terminals.
    digits: String,
}

pub(super) struct BodySplitter<'a> {
    source: &'a Source<'a>,
    directives: &'a Directives,
    heads: &'a Heads,
    spacing: Spacing,
    alone: Alone,
    grammar: Grammar,
    overlaps: Vec<DigitOverlap>,
    /// The symbols of the current alternative so far.
    body: Vec<Symbol>,
    /// Where the current alternative has an ε.
    epsilon: Option<Span>,
}

impl<'a> BodySplitter<'a> {
    pub(super) fn new(
        source: &'a Source<'a>,
        directives: &'a Directives,
        heads: &'a Heads,
        spacing: Spacing,
        rules: &[RawRule],
        grammar: Grammar,
    ) -> Self {
        let mut alone = Alone::default();
        for &atom in rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|alternative| &alternative.atoms) {
            let text = source.text(atom);
            let is_terminal = || {
                heads.exact(&text).is_none()
                    && !directives.is_epsilon(&text)
                    && !(heads.single_capitals && runs::is_capital_name(&text))
            };
            if atom.kind == AtomKind::Quoted || is_terminal() {
                alone.note(&text);
            }
        }
        Self {
            source,
            directives,
            heads,
            spacing,
            alone,
            grammar,
            overlaps: Vec::new(),
            body: Vec::new(),
            epsilon: None,
        }
    }

    pub(super) fn head(&mut self, atom: Atom, notes: &mut Notes) -> VarId {
        notes.colour(atom.span(), Class::Nonterminal);
        self.grammar.vars.intern(&self.source.text(atom))
    }

    pub(super) fn body(&mut self, alternative: &Alternative, notes: &mut Notes) -> Result<Vec<Symbol>, Abort> {
        let spaced = self.spacing == Spacing::Spaced;
        let atoms = if spaced { runs::join_operators(&alternative.atoms) } else { alternative.atoms.clone() };
        for atom in atoms {
            let text = self.source.text(atom);
            let span = atom.span();
            notes.pass(text.len())?;
            match atom.kind {
                AtomKind::Quoted if text.is_empty() => self.empty_word(span, notes),
                AtomKind::Quoted if self.is_row_of_letters(atom, &text) => self.letters(&text, &span, notes),
                AtomKind::Quoted => self.terminal(&text, span, notes),
                _ if self.heads.exact(&text).is_none() && self.directives.is_epsilon(&text) => {
                    self.empty_word(span, notes)
                }
                AtomKind::Bracketed if BNF_EPSILONS.contains(&&*text) && self.heads.find(&text).is_none() => {
                    let fix = Fix::replacing(format!("replace {text} by ε"), [span.clone()], "ε");
                    notes.warn_with_fix(span.clone(), TextProblem::TakenAsEpsilon(text.into()), fix);
                    self.empty_word(span, notes);
                }
                AtomKind::Bracketed | AtomKind::Compound => self.nonterminal(&text, span, notes),
                AtomKind::Word if spaced => self.spaced_word(atom, &text, notes),
                AtomKind::Word => self.glued_word(atom, &text, notes)?,
                _ => self.terminal(&text, span, notes),
            }
        }
        if let Some(span) = self.epsilon.take()
            && !self.body.is_empty()
        {
            let text = self.source.slice(span.clone());
            notes.warn(span, GrammarProblem::NeedlessEpsilon(text.into()));
        }
        Ok(std::mem::take(&mut self.body))
    }

    /// `\texttt{if}` is one terminal, but `\texttt{ab}` is two where those letters are terminals or the rest is glued.
    fn is_row_of_letters(&self, atom: Atom, text: &str) -> bool {
        let is_usual =
            |letter: char| self.spacing == Spacing::Glued && "abcdxyz".contains(letter) && !prose::is_word(text);
        let is_declared = self.directives.tokens.contains(text) || runs::is_keyword(text);
        self.source.is_typeset(atom)
            && !is_declared
            && text.chars().all(|letter| self.alone.contains(letter) || is_usual(letter))
    }

    fn empty_word(&mut self, span: Span, notes: &mut Notes) {
        notes.colour(span.clone(), Class::Syntax);
        self.epsilon = Some(span);
    }

    fn terminal(&mut self, name: &str, span: Span, notes: &mut Notes) {
        notes.colour(span, Class::Terminal);
        self.body.push(Symbol::Term(self.grammar.terminals.intern(name)));
    }

    /// Adds each letter of `run` as a terminal of its own.
    fn letters(&mut self, run: &str, span: &Span, notes: &mut Notes) {
        for letter in run.chars() {
            self.terminal(letter.encode_utf8(&mut [0; 4]), span.clone(), notes);
        }
    }

    fn nonterminal(&mut self, name: &str, span: Span, notes: &mut Notes) {
        notes.colour(span.clone(), Class::Nonterminal);
        let var = self.heads.find(name).unwrap_or_else(|| {
            notes.warn(span, GrammarProblem::NonterminalWithoutRules(name.into()));
            self.grammar.vars.intern(name)
        });
        self.body.push(Symbol::Var(var));
    }

    /// Adds a terminal that looks like a nonterminal, with a warning unless it is declared.
    fn suspect_terminal(&mut self, name: &str, span: Span, notes: &mut Notes) {
        if !self.directives.tokens.contains(name) {
            let fix = Fix::replacing("put it in quotes", [span.clone()], &quote(name));
            notes.warn_with_fix(span.clone(), GrammarProblem::NameAsTerminal(name.into()), fix);
        }
        self.terminal(name, span, notes);
    }

    fn spaced_word(&mut self, atom: Atom, word: &str, notes: &mut Notes) {
        let span = atom.span();
        if self.directives.tokens.contains(word) && self.heads.find(word).is_none() {
            self.terminal(word, span, notes);
        } else if self.heads.find(word).is_some() || self.heads.single_capitals && runs::is_capital_name(word) {
            self.nonterminal(word, span, notes);
        } else if self.alone.splits(word, span.clone(), notes) {
            self.letters(word, &span, notes);
        } else if self.heads.capitalised && word.contains(char::is_uppercase) {
            self.suspect_terminal(word, span, notes);
        } else {
            self.terminal(word, span, notes);
        }
    }

    /// The length of the declared terminal at the start of glued text, if it is more than a small letter.
    fn declared_terminal(&self, text: &str) -> Option<usize> {
        if self.directives.tokens.is_empty() {
            return None;
        }
        let is_declared = |&end: &usize| {
            text.get(..end)
                .is_some_and(|name| self.directives.tokens.contains(name) && self.heads.exact(name).is_none())
        };
        (1..=text.len().min(16)).rev().find(is_declared).filter(|&end| end > 1 || text.starts_with(char::is_uppercase))
    }

    /// Warns if a word in glued text, which is read letter by letter, seems meant as a whole.
    fn warn_of_whole_word(&self, atom: Atom, word: &str, notes: &mut Notes) {
        if matches!(word, "or" | "oder") && atom.spaced && !self.body.is_empty() {
            let fix = Fix::replacing(format!("replace {word} by |"), [atom.span()], "|");
            notes.warn_with_fix(atom.span(), GrammarProblem::WordAsLetters(word.into()), fix);
        } else if prose::is_explanation(word)
            && !EPSILON_STAND_INS.contains(&word)
            && !self.directives.tokens.contains(word)
        {
            notes.warn(atom.span(), GrammarProblem::WordAsLetters(word.into()));
        } else if self.directives.tokens.iter().take(100).all(|token| token.len() == 1) {
            runs::warn_of_keywords(word, &atom.span(), notes);
        }
    }

    fn glued_word(&mut self, atom: Atom, word: &str, notes: &mut Notes) -> Result<(), Abort> {
        self.warn_of_whole_word(atom, word, notes);
        let offset = self.source.offsets(atom);
        let mut at = 0;
        while let Some(letter) = word[at..].graphemes(true).next() {
            notes.allow_symbols(self.body.len(), atom.span())?;
            notes.pass(16)?;
            let rest = &word[at..];
            if let Some(length) = self.declared_terminal(rest)
                && self.heads.longest_at(rest).is_none_or(|head| head.length < length)
            {
                self.terminal(&rest[..length], offset(at)..offset(at + length), notes);
                at += length;
                continue;
            }
            let is_capital = letter.starts_with(char::is_uppercase) && !self.directives.is_epsilon(letter);
            let matched = if is_capital || !self.heads.capitalised { self.heads.longest_at(rest) } else { None };
            let name_length = matched.map_or(letter.len(), |head| head.length);
            let decoration = if is_capital { runs::decoration(&rest[name_length..], PlainDigits::Excluded) } else { 0 };
            let length = name_length + decoration;
            let text = &rest[..length];
            let span = offset(at)..offset(at + length);
            if let Some(head) = matched
                && decoration == 0
            {
                let stem = text.trim_end_matches(|c: char| c.is_ascii_digit());
                if stem.len() < text.len()
                    && self.heads.exact(stem).is_some()
                    && (word != text || !self.body.is_empty())
                {
                    let digits = text[stem.len()..].to_owned();
                    self.overlaps.push(DigitOverlap { span: span.clone(), var: head.var, digits });
                }
                self.nonterminal(text, span, notes);
            } else if self.directives.is_epsilon(text) {
                self.empty_word(span, notes);
            } else if is_capital && (self.heads.single_capitals || length > letter.len()) {
                self.nonterminal(text, span, notes);
            } else if is_capital {
                self.suspect_terminal(text, span, notes);
            } else {
                self.terminal(text, span, notes);
            }
            at += length;
        }
        Ok(())
    }

    /// Returns the grammar with all its names, but still without rules. Only now are all terminals known, so this also
    /// warns of each overlap whose first digit is one.
    pub(super) fn finish(self, notes: &mut Notes) -> Grammar {
        for DigitOverlap { span, var, digits } in self.overlaps {
            if self.grammar.terminals.get(&digits[..1]).is_some() {
                let name = self.grammar.vars.name(var);
                let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
                let fix = Fix::inserting("put a space between them", span.end - digits.len(), " ");
                notes.warn_with_fix(
                    span,
                    GrammarProblem::DigitsInName { stem: stem.into(), digits: digits.into() },
                    fix,
                );
            }
        }
        self.grammar
    }
}
