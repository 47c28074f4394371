//! Lines that start with `%`.

use rustc_hash::FxHashSet;

use super::{
    Class, Spacing,
    lexer::{self, Atom, AtomKind, Source, is_epsilon_letter, span_of},
    notes::Notes,
    problem::TextProblem,
    runs,
};
use crate::engine::{
    grammar::precedence::{Associativity, Precedence},
    pda::TopSide,
    symbols::Name,
};

#[derive(Default)]
pub(super) struct Directives {
    pub(super) start: Option<Atom>,
    pub(super) nonterminals: Vec<Atom>,
    /// The names of `%token` and of the lines that declare precedence.
    pub(super) tokens: FxHashSet<Name>,
    /// `None` unless a line such as `%left` declares precedence.
    pub(super) precedence: Option<Precedence>,
    pub(super) spacing: Option<Spacing>,
    pub(super) top_side: TopSide,
    /// The spellings of the empty word that this text has beside the usual ones.
    epsilon: Vec<String>,
}

impl Directives {
    /// Takes the directives out of `lines`.
    pub(super) fn extract(source: &Source, lines: &mut Vec<Vec<Atom>>, notes: &mut Notes) -> Self {
        let mut directives = Self::default();
        lines.retain(|line| {
            let [percent, name, arguments @ ..] = &line[..] else { return true };
            if !percent.is('%') || name.spaced {
                return true;
            }
            notes.colour(span_of(&line[..2]), Class::Syntax);
            if let Err(problem) = directives.add(source, &source.text(*name), arguments) {
                notes.error(span_of(line), problem);
            }
            false
        });
        directives
    }

    fn add(&mut self, source: &Source, name: &str, arguments: &[Atom]) -> Result<(), TextProblem> {
        let is_name = |atom: &Atom| {
            matches!(atom.kind, AtomKind::Word | AtomKind::Bracketed) && !is_epsilon_letter(&source.text(*atom))
        };
        let listed = || arguments.iter().filter(|atom| !atom.is(','));
        let misused = |takes, example| Err(TextProblem::DirectiveArguments { name: name.into(), takes, example });
        match (name, arguments) {
            ("start", _) if self.start.is_some() => {
                return Err(TextProblem::SecondStart);
            }
            ("start", [start]) if is_name(start) => self.start = Some(*start),
            ("start", _) => return misused("one nonterminal", "S"),
            ("nonterminals", _) if listed().all(is_name) => self.nonterminals.extend(listed()),
            ("nonterminals", _) => return misused("names", "A B"),
            ("epsilon", [symbol]) => self.epsilon.push(source.text(*symbol).into_owned()),
            ("epsilon", _) => return misused("one symbol", "e"),
            ("symbols", [how]) if source.text(*how) == "glued" => self.spacing = Some(Spacing::Glued),
            ("symbols", [how]) if source.text(*how) == "spaced" => self.spacing = Some(Spacing::Spaced),
            ("symbols", _) => return misused("glued or spaced", "spaced"),
            ("top", [side]) if source.text(*side) == "left" => self.top_side = TopSide::Left,
            ("top", [side]) if source.text(*side) == "right" => self.top_side = TopSide::Right,
            ("top", _) => return misused("left or right", "right"),
            ("token" | "left" | "right" | "nonassoc" | "precedence", _) => {
                let atoms = runs::join_operators(&listed().copied().collect::<Vec<_>>());
                let tokens: Vec<Name> = atoms.into_iter().map(|atom| source.text(atom).into()).collect();
                self.tokens.extend(tokens.iter().cloned());
                if let Some(associativity) = Associativity::of_directive(name) {
                    self.precedence.get_or_insert_default().declare(associativity, tokens);
                }
            }

            _ => {
                return Err(TextProblem::UnknownDirective(name.into()));
            }
        }
        Ok(())
    }

    pub(super) fn add_epsilon(&mut self, spelling: &str) {
        self.epsilon.push(spelling.to_owned());
    }

    pub(super) fn is_epsilon(&self, text: &str) -> bool {
        lexer::is_epsilon_word(text) || self.epsilon.iter().any(|name| name == text)
    }
}
