//! Lines that start with `%`.

use super::{
    Class, Spacing,
    diagnostic::{Notes, excerpt},
    lexer::{self, Atom, Kind, Source, span_of},
};

#[derive(Default)]
pub(super) struct Directives {
    pub(super) start: Option<Atom>,
    pub(super) nonterminals: Vec<Atom>,
    /// yacc's `%token`.
    pub(super) tokens: Vec<String>,
    pub(super) spacing: Option<Spacing>,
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
            if let Err(message) = directives.add(source, &source.text(*name), arguments) {
                notes.error(span_of(line), message);
            }
            false
        });
        directives
    }

    fn add(&mut self, source: &Source, name: &str, arguments: &[Atom]) -> Result<(), String> {
        let is_name =
            |atom: &Atom| matches!(atom.kind, Kind::Word | Kind::Bracketed) && !is_epsilon_letter(&source.text(*atom));
        let listed = || arguments.iter().filter(|atom| !atom.is(','));
        match (name, arguments) {
            ("start", _) if self.start.is_some() => {
                return Err("There is a %start line already; a grammar has one start symbol.".into());
            }
            ("start", [start]) if is_name(start) => self.start = Some(*start),
            ("start", _) => return Err("%start takes one nonterminal, as in %start S.".into()),
            ("nonterminals", _) if listed().all(is_name) => self.nonterminals.extend(listed()),
            ("nonterminals", _) => return Err("%nonterminals takes names, as in %nonterminals A B.".into()),
            ("epsilon", [symbol]) => self.epsilon.push(source.text(*symbol).into_owned()),
            ("epsilon", _) => return Err("%epsilon takes one symbol, as in %epsilon e.".into()),
            ("symbols", [how]) if source.text(*how) == "glued" => self.spacing = Some(Spacing::Glued),
            ("symbols", [how]) if source.text(*how) == "spaced" => self.spacing = Some(Spacing::Spaced),
            ("symbols", _) => return Err("Write %symbols glued or %symbols spaced.".into()),
            ("token" | "left" | "right" | "nonassoc" | "precedence", _) => {
                self.tokens.extend(listed().map(|&atom| source.text(atom).into_owned()));
            }
            _ if source.yacc => {}
            _ => {
                return Err(format!(
                    "There is no directive %{}. There are %start, %nonterminals, %epsilon and %symbols.",
                    excerpt(name)
                ));
            }
        }
        Ok(())
    }

    pub(super) fn is_epsilon(&self, text: &str) -> bool {
        lexer::is_epsilon_word(text) || self.epsilon.iter().any(|name| name == text)
    }
}

pub(super) fn is_epsilon_letter(text: &str) -> bool {
    !text.is_ascii() && lexer::is_epsilon_word(text)
}
