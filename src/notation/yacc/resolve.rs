//! Turns the entries of a yacc file into a grammar with its precedence.

use std::sync::Arc;

use super::{
    lexer::Token,
    terminals::{Spelling, Terminals},
    tree::{BodyItem, RuleGroup, YaccAlternative, YaccDeclaration, YaccEntry},
};
use crate::{
    engine::{
        grammar::{
            Grammar, Rule, Symbol,
            precedence::{Associativity, Precedence},
        },
        naming,
        symbols::{Name, OrderedSet, VarId},
    },
    notation::{
        diagnostic::{Diagnostic, Fix, Span},
        lexer::{is_epsilon_word, quotes},
        names,
        notes::{Abort, Notes},
        problem::{TextProblem, YaccProblem},
        reading::{Class, Reading},
        tokens::Spanned,
    },
};

/// The `%prec` that stands for `%no-default-prec` in each rule that has none. No declaration gives it a level.
const NO_PRECEDENCE: &str = "no precedence";

struct Resolver<'a, 'b> {
    text: &'a str,
    notes: &'a mut Notes<'b>,
    /// The grammar so far. Its rules and its precedence are kept in their own fields until the end.
    grammar: Grammar,
    terminals: Terminals,
    precedence: Precedence,
    rules: OrderedSet<Rule>,
    spans: Vec<Span>,
    /// Whether a rule without `%prec` takes the precedence of its last terminal.
    has_default_precedence: bool,
    mid_rule_actions: usize,
}

pub(super) fn resolve(text: &str, entries: Vec<YaccEntry>, notes: &mut Notes) -> Result<Reading, Abort> {
    let mut declarations = Vec::new();
    let mut all_rules = Vec::new();
    for entry in entries {
        match entry {
            YaccEntry::Declaration(declaration) => declarations.push(declaration),
            YaccEntry::RuleGroup(rules) => all_rules.push(rules),
        }
    }
    if all_rules.is_empty() {
        return Err(Diagnostic::error(0..0, YaccProblem::NoRules).into());
    }
    let mut resolver = Resolver {
        text,
        notes,
        grammar: Grammar::default(),
        terminals: Terminals::default(),
        precedence: Precedence::default(),
        rules: OrderedSet::default(),
        spans: Vec::new(),
        has_default_precedence: true,
        mid_rule_actions: 0,
    };
    // A token's name depends on all rules and all aliases, so those come before anything that asks for a name.
    resolver.survey(&all_rules, &declarations);
    for declaration in &declarations {
        resolver.declare(declaration);
    }
    for RuleGroup { head, alternatives } in &all_rules {
        resolver.notes.colour(head.span.clone(), Class::Nonterminal);
        let head = resolver.nonterminal(head);
        for alternative in alternatives {
            resolver.add_alternative(head, alternative)?;
        }
    }
    let Resolver { grammar, precedence, rules, spans, .. } = resolver;
    let grammar = Grammar { rules: rules.into_iter().collect(), precedence: Some(Arc::new(precedence)), ..grammar };
    Ok(Reading { model: Arc::new(grammar).into(), spans, spacing: None })
}

impl<'a> Resolver<'a, '_> {
    fn directive(&self, declaration: &YaccDeclaration) -> &'a str {
        &self.text[declaration.directive.span.clone()][1..]
    }

    fn nonterminal(&mut self, name: &Spanned<Token>) -> VarId {
        self.grammar.vars.intern(&names::of_nonterminal(&self.text[name.span.clone()]))
    }

    fn survey(&mut self, all_rules: &[RuleGroup], declarations: &[YaccDeclaration]) {
        for rules in all_rules {
            self.nonterminal(&rules.head);
            for item in rules.alternatives.iter().flat_map(|alternative| &alternative.items) {
                if let BodyItem::Symbol(symbol) = item {
                    self.terminals.note_use(Spelling::from_token(symbol, self.text));
                }
            }
        }
        for declaration in declarations {
            if matches!(self.directive(declaration), "token" | "term") {
                self.terminals.declare_with_aliases(declaration, self.text);
            }
        }
    }

    fn declare(&mut self, declaration: &YaccDeclaration) {
        self.notes.colour(declaration.directive.span.clone(), Class::Syntax);
        let is_symbol = |argument: &&Spanned<Token>| match argument.token {
            Token::Name | Token::Literal => true,
            Token::Mark => &self.text[argument.span.clone()] != ",",
            _ => false,
        };
        let symbols: Vec<&Spanned<Token>> = declaration.arguments.iter().filter(is_symbol).collect();
        let directive = match self.directive(declaration) {
            "binary" => "nonassoc",
            directive => directive,
        };
        if let Some(associativity) = Associativity::of_directive(directive) {
            let mut tokens: Vec<Name> = Vec::new();
            for symbol in symbols {
                let spelling = Spelling::from_token(symbol, self.text);
                tokens.push(self.terminals.name(&spelling));
                self.terminals.declare(spelling);
            }
            self.precedence.declare(associativity, tokens);
            return;
        }
        match (directive, &symbols[..]) {
            ("start", [start]) if start.token == Token::Name => self.grammar.start = self.nonterminal(start),
            ("start", _) => {
                let problem =
                    TextProblem::DirectiveArguments { name: "start".into(), takes: "one nonterminal", example: "S" };
                self.notes.error(declaration.directive.span.clone(), problem);
            }
            ("nterm" | "nonterminals", _) => {
                for name in symbols.into_iter().filter(|symbol| symbol.token == Token::Name) {
                    let var = self.nonterminal(name);
                    self.grammar.declared.push(var);
                }
            }
            ("no-default-prec", _) => self.has_default_precedence = false,
            ("default-prec", _) => self.has_default_precedence = true,
            // All others are about the generated code.
            _ => {}
        }
    }

    fn add_alternative(&mut self, head: VarId, alternative: &YaccAlternative) -> Result<(), Abort> {
        let mut body = Vec::new();
        let mut token = (!self.has_default_precedence).then(|| Name::from(NO_PRECEDENCE));
        let mut pending_action: Option<&Span> = None;
        for item in &alternative.items {
            if matches!(item, BodyItem::Symbol(_) | BodyItem::Action(_))
                && let Some(action) = pending_action.take()
            {
                body.push(Symbol::Var(self.mid_rule_action(action)?));
            }
            match item {
                BodyItem::Symbol(symbol) => body.extend(self.symbol(symbol)),
                BodyItem::Action(span) => {
                    self.notes.colour(span.clone(), Class::Comment);
                    pending_action = Some(span);
                }
                BodyItem::Prec(symbol) => token = Some(self.terminals.name(&Spelling::from_token(symbol, self.text))),
                BodyItem::Nothing => {}
            }
        }
        self.notes.pass(body.len())?;
        let rule = Rule::new(head, body);
        if let Some(token) = token {
            self.precedence.set_override(rule.clone(), token);
        }
        self.add_rule(rule, &alternative.span)
    }

    fn add_rule(&mut self, rule: Rule, span: &Span) -> Result<(), Abort> {
        if self.rules.insert(rule) {
            self.spans.push(span.clone());
        } else {
            self.notes.warn(span.clone(), YaccProblem::RepeatedRule);
        }
        Ok(self.notes.allow(self.rules.len(), "rules", span.clone())?)
    }

    /// An action before the end of its rule is a nonterminal of its own, whose ε-rule comes before that rule.
    fn mid_rule_action(&mut self, action: &Span) -> Result<VarId, Abort> {
        self.mid_rule_actions += 1;
        let var = self.grammar.vars.fresh(&format!("action{}", naming::subscript(self.mid_rule_actions)));
        self.add_rule(Rule::new(var, []), action)?;
        Ok(var)
    }

    /// The symbol that a token of a right side stands for, or `None` for a spelling of the empty word.
    fn symbol(&mut self, symbol: &Spanned<Token>) -> Option<Symbol> {
        let spelling = Spelling::from_token(symbol, self.text);
        let span = symbol.span.clone();
        let written = spelling.text();
        if symbol.token == Token::Name {
            if let Some(var) = self.grammar.vars.get(&names::of_nonterminal(written)) {
                self.notes.colour(span, Class::Nonterminal);
                return Some(Symbol::Var(var));
            }
            if !self.terminals.is_declared(&spelling) {
                if is_epsilon_word(written) {
                    return None;
                }
                if self.terminals.has_declarations() {
                    let fix = Fix::adding_line(&format!("%token {written}"));
                    self.notes.warn_with_fix(span.clone(), YaccProblem::Undeclared(written.into()), fix);
                }
            }
        } else if symbol.token == Token::Mark {
            let fix = Fix::replacing("put it in quotes", [span.clone()], &quotes::quote(written));
            self.notes.warn_with_fix(span.clone(), YaccProblem::Unquoted(written.into()), fix);
        } else if written.is_empty() {
            return None;
        }
        self.notes.colour(span, Class::Terminal);
        Some(Symbol::Term(self.grammar.terminals.intern(&self.terminals.name(&spelling))))
    }
}
