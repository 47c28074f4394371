//! yacc's declarations of precedence. They choose among an LR parser's actions, and never change the language.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::{Grammar, Rule};
use crate::engine::symbols::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
    Nonassoc,
    /// `%precedence` gives a level alone, and leaves a conflict within it open.
    Undeclared,
}

impl Associativity {
    pub(crate) const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Nonassoc, Self::Undeclared];

    /// The directive that declares this associativity, without its `%`.
    pub(crate) fn directive(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Nonassoc => "nonassoc",
            Self::Undeclared => "precedence",
        }
    }

    pub(crate) fn of_directive(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|associativity| associativity.directive() == name)
    }
}

/// The tokens of one declaration. They are names, because a token such as `NEG` may be no terminal of any rule.
#[derive(Clone, Debug)]
pub(crate) struct PrecedenceLevel {
    pub(crate) associativity: Associativity,
    pub(crate) tokens: Vec<Name>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Precedence {
    /// A later level binds more tightly.
    levels: Vec<PrecedenceLevel>,
    level_of: FxHashMap<Name, usize>,
    /// The token that `%prec` names for a rule.
    overrides: FxHashMap<Rule, Name>,
}

/// Why one of a shift and a reduction wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ruling {
    /// The reduction wins.
    RuleBindsTighter,
    /// The shift wins.
    TokenBindsTighter,
    /// The rule and the token share a `%left` level, so the reduction wins.
    Left,
    /// The rule and the token share a `%right` level, so the shift wins.
    Right,
    /// The rule and the token share a `%nonassoc` level, so both actions lose.
    Nonassoc,
}

impl Ruling {
    pub(crate) fn keeps_shift(self) -> bool {
        matches!(self, Self::TokenBindsTighter | Self::Right)
    }

    pub(crate) fn keeps_reduction(self) -> bool {
        matches!(self, Self::RuleBindsTighter | Self::Left)
    }
}

impl Precedence {
    /// Adds a level above all others. A token that has a level already keeps it.
    pub(crate) fn declare(&mut self, associativity: Associativity, tokens: impl IntoIterator<Item = Name>) {
        let mut level = PrecedenceLevel { associativity, tokens: Vec::new() };
        for token in tokens {
            if !self.has_level(&token) {
                self.level_of.insert(token.clone(), self.levels.len());
                level.tokens.push(token);
            }
        }
        if !level.tokens.is_empty() {
            self.levels.push(level);
        }
    }

    pub(crate) fn set_override(&mut self, rule: Rule, token: Name) {
        self.overrides.insert(rule, token);
    }

    pub(crate) fn levels(&self) -> &[PrecedenceLevel] {
        &self.levels
    }

    pub(crate) fn has_level(&self, token: &str) -> bool {
        self.level_of.contains_key(token)
    }

    pub(crate) fn override_of(&self, rule: &Rule) -> Option<&Name> {
        self.overrides.get(rule)
    }

    /// The token whose level a rule has: that of its `%prec`, or else its last terminal.
    pub(crate) fn token_of<'a>(&'a self, rule: &Rule, grammar: &'a Grammar) -> Option<&'a Name> {
        let last_terminal = || rule.body.iter().rev().find_map(|symbol| symbol.term());
        self.override_of(rule).or_else(|| last_terminal().map(|terminal| grammar.terminals.name(terminal)))
    }

    /// Decides between reducing by a rule that has the level of `rule_token` and shifting `next`. There is no ruling
    /// unless both tokens have a level.
    pub(crate) fn ruling(&self, rule_token: &str, next: &str) -> Option<Ruling> {
        let rule_level = *self.level_of.get(rule_token)?;
        match rule_level.cmp(self.level_of.get(next)?) {
            Ordering::Greater => Some(Ruling::RuleBindsTighter),
            Ordering::Less => Some(Ruling::TokenBindsTighter),
            Ordering::Equal => match self.levels[rule_level].associativity {
                Associativity::Left => Some(Ruling::Left),
                Associativity::Right => Some(Ruling::Right),
                Associativity::Nonassoc => Some(Ruling::Nonassoc),
                Associativity::Undeclared => None,
            },
        }
    }
}
