//! What the definition around a grammar declares: its start symbol, its nonterminals and its terminals.

use rustc_hash::FxHashSet;

use super::tree::RawRule;
use crate::{
    engine::symbols::Name,
    notation::{
        definition::{Definition, Part, PartRole, name_key},
        diagnostic::Fix,
        directives::Directives,
        lexer::{Atom, AtomKind, Field, Source, is_epsilon_letter},
        notes::Notes,
        problem::GrammarProblem,
        runs::is_capital_name,
    },
};

/// Σ, if the definition lists all of it.
pub(super) type Alphabet = Option<FxHashSet<String>>;

/// Enters the declarations into `directives`, as if `%start`, `%nonterminals` and `%token` had made them.
pub(super) fn apply(
    source: &Source,
    definition: &Definition,
    rules: &[RawRule],
    directives: &mut Directives,
    notes: &mut Notes,
) -> Alphabet {
    if definition.is_empty() {
        return None;
    }
    let heads: FxHashSet<String> = rules.iter().map(|rule| name_key(&source.text(rule.head[0]))).collect();
    let is_head = |member: &Field| heads.contains(&name_key(&source.name(member)));
    let as_head = |part: &Part| match &part.members[..] {
        [member] if member.atoms.len() == 1 && is_head(member) => Some(member.atoms[0]),
        _ => None,
    };

    let is_start = |part: &&Part| {
        matches!(part.role, Some(PartRole::Start | PartRole::StartSymbol)) || part.name.as_deref() == Some("S")
    };
    for part in definition.parts.iter().filter(is_start) {
        match as_head(part) {
            Some(start) => {
                directives.start.get_or_insert(start);
            }
            None => {
                let problem = GrammarProblem::StartWithoutRules(source.slice(part.span.clone()).into());
                notes.warn_with_fix(part.span.clone(), problem, Fix::commenting_from(part.span.start));
            }
        }
    }
    if directives.start.is_none() {
        directives.start = start_of_tuple(definition, as_head);
    }

    let is_list = |part: &&Part| part.is_set || part.role.is_some_and(PartRole::is_list);
    let lists = || definition.tuple.iter().chain(&definition.parts).filter(is_list);
    let is_alphabet = |part: &&Part| {
        part.role == Some(PartRole::Alphabet) || matches!(part.name.as_deref(), Some("Σ" | "T" | "VT" | "Vt"))
    };
    let is_in_tuple = |part: &&Part| part.name.is_none() || definition.tuple.iter().any(|own| own.name == part.name);
    let has_no_head = |part: &&Part| !part.members.is_empty() && !part.members.iter().any(is_head);
    let alphabet =
        lists().filter(has_no_head).find(is_alphabet).or_else(|| lists().filter(has_no_head).find(is_in_tuple));
    let terminals: FxHashSet<String> =
        alphabet.iter().flat_map(|part| &part.members).map(|member| source.name(member).into_owned()).collect();
    let tokens: Vec<Name> =
        terminals.iter().filter(|name| !directives.is_epsilon(name)).map(|name| name.as_str().into()).collect();
    directives.tokens.extend(tokens);

    // Some books count the terminals among V.
    let is_nonterminal = |atom: &Atom| {
        let name = source.text(*atom);
        atom.kind == AtomKind::Word
            && is_capital_name(&name)
            && !is_epsilon_letter(&name)
            && !terminals.contains(&*name)
    };
    let nonterminals = lists().find(|part| !is_start(part) && part.members.iter().any(is_head));
    let without_rules =
        nonterminals.iter().flat_map(|part| &part.members).filter(|member| member.atoms.len() == 1 && !is_head(member));
    directives.nonterminals.extend(without_rules.map(|member| member.atoms[0]).filter(is_nonterminal));

    let has_ellipsis =
        terminals.iter().any(|name| name.contains("..") || name.contains('…') || name.len() == 3 && name.contains('-'));
    (alphabet.is_some() && !has_ellipsis).then_some(terminals)
}

/// The start symbol is the last part of a tuple, or the one before the rules. A part called P or T may be the left side
/// of a rule by chance.
fn start_of_tuple(definition: &Definition, as_head: impl Fn(&Part) -> Option<Atom>) -> Option<Atom> {
    let is_body = |part: &Part| matches!(part.name.as_deref(), Some("P" | "R" | "δ"));
    let bodies = definition.tuple.iter().filter(|part| is_body(part)).count();
    for (index, part) in definition.tuple.iter().enumerate().rev() {
        let is_in_place = index >= 2 || part.name.as_deref() == Some("S");
        let is_last_of_several_bodies = bodies > 1 && index + 1 == definition.tuple.len();
        if part.is_set || !is_in_place || is_body(part) && !is_last_of_several_bodies {
            continue;
        }
        let defined = part.name.as_deref().and_then(|name| definition.named(name)).unwrap_or(part);
        if let Some(start) = as_head(defined) {
            return Some(start);
        }
    }
    None
}
