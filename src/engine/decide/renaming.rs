//! Whether two grammars have the same rules, apart from the names of their new nonterminals.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::{
    budget::{Budget, Outcome},
    grammar::{Grammar, Rule, Symbol},
    naming,
    symbols::{Id, Name, RuleId, VarId},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mismatch {
    /// A rule of the answer that should not be there.
    Extra(RuleId),
    /// A rule of the expected grammar that has no counterpart.
    Missing(RuleId),
    Start,
    /// Each rule has a counterpart, but no one renaming gives them all.
    Wiring,
}

/// A symbol of either grammar.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Part {
    Terminal(String),
    Old(String),
    /// In a shape, all new nonterminals are `None`.
    New(Option<VarId>),
}

struct Side {
    /// Each rule as its head and its body.
    rules: Vec<Vec<Part>>,
    start: Part,
    new: Vec<VarId>,
}

impl Side {
    fn of(grammar: &Grammar, old: &FxHashSet<String>) -> Self {
        let part = |symbol: Symbol| match (symbol, naming::folded(grammar.name(symbol))) {
            (Symbol::Term(_), _) => Part::Terminal(grammar.name(symbol).to_string()),
            (_, name) if old.contains(&name) => Part::Old(name),
            (Symbol::Var(var), _) => Part::New(Some(var)),
        };
        let parts = |rule: &Rule| [Symbol::Var(rule.head)].iter().chain(&*rule.body).copied().map(part).collect();
        let new =
            grammar.nonterminals().into_iter().filter(|&var| matches!(part(Symbol::Var(var)), Part::New(_))).collect();
        Self { rules: grammar.rules.iter().map(parts).collect(), start: part(Symbol::Var(grammar.start)), new }
    }

    /// A rule whose shape this side has more often than the other.
    fn surplus(&self, other: &Self) -> Option<RuleId> {
        let shape = |rule: &Vec<Part>| {
            rule.iter()
                .map(|part| if let Part::New(_) = part { Part::New(None) } else { part.clone() })
                .collect::<Vec<_>>()
        };
        let mut left = FxHashMap::<_, usize>::default();
        other.rules.iter().for_each(|rule| *left.entry(shape(rule)).or_default() += 1);
        let is_matched = |rule: &Vec<Part>| {
            left.get_mut(&shape(rule)).filter(|count| **count > 0).map(|count| *count -= 1).is_some()
        };
        self.rules.iter().map(is_matched).position(|is_matched| !is_matched).map(RuleId::new)
    }
}

/// The nonterminals in `fixed` keep their names; any others may be renamed.
pub(crate) fn mismatch(
    answer: &Grammar,
    expected: &Grammar,
    fixed: &[Name],
    budget: &Budget,
) -> Outcome<Option<Mismatch>> {
    let old = fixed.iter().map(|name| naming::folded(name)).collect();
    let (given, wanted) = (Side::of(answer, &old), Side::of(expected, &old));
    if let Some(mismatch) =
        given.surplus(&wanted).map(Mismatch::Extra).or(wanted.surplus(&given).map(Mismatch::Missing))
    {
        return Ok(Some(mismatch));
    }
    let rules: FxHashSet<&Vec<Part>> = wanted.rules.iter().collect();
    // Backtracking: `images[i]` is the index in `wanted.new` that `given.new[i]` stands for.
    let (mut images, mut next, mut has_same_rules) = (Vec::<usize>::new(), 0, false);
    loop {
        let rename = |part: &Part| match part {
            Part::New(Some(var)) => {
                Some(Part::New(Some(wanted.new[*images.get(given.new.iter().position(|own| own == var)?)?])))
            }
            _ => Some(part.clone()),
        };
        budget.spend(100 * given.rules.len() + given.new.len() * given.rules.len())?;
        let fits = given
            .rules
            .iter()
            .filter_map(|rule| rule.iter().map(rename).collect::<Option<Vec<_>>>())
            .all(|rule| rules.contains(&rule));
        if fits && images.len() == given.new.len() {
            if rename(&given.start).as_ref() == Some(&wanted.start) {
                return Ok(None);
            }
            has_same_rules = true;
        }
        match (next..wanted.new.len())
            .find(|image| !images.contains(image))
            .filter(|_| fits && images.len() < given.new.len())
        {
            Some(image) => {
                images.push(image);
                next = 0;
            }
            None => match images.pop() {
                Some(image) => next = image + 1,
                None => return Ok(Some(if has_same_rules { Mismatch::Start } else { Mismatch::Wiring })),
            },
        }
    }
}
