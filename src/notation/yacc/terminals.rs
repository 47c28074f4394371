//! The tokens of a yacc file: which spellings are one token, and what it is called as a terminal.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{lexer::Token, tree::YaccDeclaration};
use crate::{
    engine::symbols::Name,
    notation::{lexer::quotes, names, tokens::Spanned},
};

/// One way to write a token. To bison, `x`, `'x'` and `"x"` are three tokens unless a declaration joins them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Spelling {
    Name(String),
    Character(String),
    Alias(String),
}

impl Spelling {
    pub(super) fn from_token(symbol: &Spanned<Token>, text: &str) -> Self {
        let written = &text[symbol.span.clone()];
        if symbol.token != Token::Literal {
            let name = names::composed(written);
            return if symbol.token == Token::Name { Self::Name(name) } else { Self::Character(name) };
        }
        // `_("number")` marks an alias for translation.
        let quoted = written.strip_prefix("_(").and_then(|inner| inner.strip_suffix(')')).unwrap_or(written);
        let content = names::composed(&quotes::unquote(quoted));
        if quoted.starts_with('"') { Self::Alias(content) } else { Self::Character(content) }
    }

    pub(super) fn text(&self) -> &str {
        let (Self::Name(text) | Self::Character(text) | Self::Alias(text)) = self;
        text
    }
}

#[derive(Default)]
pub(super) struct Terminals {
    declared: FxHashSet<Spelling>,
    /// For each alias, the name that it stands for, and for each such name its alias.
    twins: FxHashMap<Spelling, Spelling>,
    /// The spellings that occur in the rules.
    used: FxHashSet<Spelling>,
}

impl Terminals {
    /// Takes in a `%token` line, in which an alias follows its name.
    pub(super) fn declare_with_aliases(&mut self, declaration: &YaccDeclaration, text: &str) {
        let mut last_name = None;
        for argument in declaration.arguments.iter().filter(|own| matches!(own.token, Token::Name | Token::Literal)) {
            let spelling = Spelling::from_token(argument, text);
            self.declare(spelling.clone());
            if !matches!(spelling, Spelling::Alias(_)) {
                last_name = Some(spelling);
            } else if let Some(name) = last_name.take() {
                self.twins.insert(name.clone(), spelling.clone());
                self.twins.insert(spelling, name);
            }
        }
    }

    pub(super) fn declare(&mut self, spelling: Spelling) {
        self.declared.insert(spelling);
    }

    pub(super) fn note_use(&mut self, spelling: Spelling) {
        self.used.insert(spelling);
    }

    pub(super) fn has_declarations(&self) -> bool {
        !self.declared.is_empty()
    }

    pub(super) fn is_declared(&self, spelling: &Spelling) -> bool {
        self.declared.contains(spelling) || matches!(spelling.text(), "error" | "YYEOF" | "YYerror" | "YYUNDEF")
    }

    /// A token is called what the rules call it, and by its name if they use both that and its alias.
    pub(super) fn name(&self, spelling: &Spelling) -> Name {
        let chosen = match (spelling, self.twins.get(spelling)) {
            (Spelling::Alias(_), Some(name)) if self.used.contains(name) => name,
            (Spelling::Name(_) | Spelling::Character(_), Some(alias))
                if !self.used.contains(spelling) && self.used.contains(alias) =>
            {
                alias
            }
            _ => spelling,
        };
        // A literal keeps its quotes where it would otherwise be taken for a declared token.
        let namesake = Spelling::Name(chosen.text().to_owned());
        let clashes = self.declared.contains(&namesake) && self.twins.get(&namesake) != Some(chosen);
        match chosen {
            Spelling::Character(text) if clashes && self.used.contains(&namesake) => format!("'{text}'").into(),
            Spelling::Alias(text) if clashes && self.used.contains(&namesake) => format!("\"{text}\"").into(),
            _ => chosen.text().into(),
        }
    }
}
