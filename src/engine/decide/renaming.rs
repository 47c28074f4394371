//! Whether two grammars have the same rules, apart from the names of their new nonterminals.
//!
//! This is a test for isomorphism, in two steps. The *shape* of a rule is the rule with all its new nonterminals made
//! alike. No renaming changes a shape, so a shape that one grammar has more often names a rule that is to blame. If the
//! shapes agree, a backtracking search renames one new nonterminal after the other, and turns back as soon as a fully
//! renamed rule is not expected. That can take exponential time, which only the budget's work bounds.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::engine::{
    budget::{Budget, Outcome},
    grammar::{Grammar, Rule, Symbol},
    naming,
    symbols::{Id, Name, RuleId, VarId, ids},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mismatch {
    /// A rule of the answer that should not be there.
    Extra(RuleId),
    /// A rule of the expected grammar that has no counterpart.
    Missing(RuleId),
    /// Some renaming gives the expected rules, but none of those gives the expected start symbol.
    Start,
    /// Each rule has a counterpart, but no one renaming gives them all.
    Wiring,
}

/// A symbol in a form that can be compared between the two grammars.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum ComparedSymbol {
    Terminal(String),
    /// A nonterminal that keeps its name.
    Fixed(String),
    /// A nonterminal that may be renamed.
    New(VarId),
    /// Stands for every new nonterminal in a shape.
    AnyNew,
}

/// The head of a rule, followed by its body.
type ComparedRule = Vec<ComparedSymbol>;

fn shape(rule: &[ComparedSymbol]) -> ComparedRule {
    let blurred = |symbol: &ComparedSymbol| match symbol {
        ComparedSymbol::New(_) | ComparedSymbol::AnyNew => ComparedSymbol::AnyNew,
        ComparedSymbol::Terminal(_) | ComparedSymbol::Fixed(_) => symbol.clone(),
    };
    rule.iter().map(blurred).collect()
}

struct ComparedGrammar {
    rules: Vec<ComparedRule>,
    start: ComparedSymbol,
    new_vars: Vec<VarId>,
}

impl ComparedGrammar {
    /// The names in `fixed` must be folded.
    fn new(grammar: &Grammar, fixed: &FxHashSet<String>) -> Self {
        let compared = |symbol: Symbol| match symbol {
            Symbol::Term(_) => ComparedSymbol::Terminal(grammar.name(symbol).to_string()),
            Symbol::Var(var) => {
                let name = naming::folded(grammar.name(symbol));
                if fixed.contains(&name) { ComparedSymbol::Fixed(name) } else { ComparedSymbol::New(var) }
            }
        };
        let symbols = |rule: &Rule| [Symbol::Var(rule.head)].iter().chain(&*rule.body).copied().map(compared).collect();
        let is_new = |&var: &VarId| matches!(compared(Symbol::Var(var)), ComparedSymbol::New(_));
        Self {
            rules: grammar.rules.iter().map(symbols).collect(),
            start: compared(Symbol::Var(grammar.start)),
            new_vars: grammar.nonterminals().into_iter().filter(is_new).collect(),
        }
    }

    /// A rule whose shape this grammar has more often than the other.
    fn surplus(&self, other: &Self) -> Option<RuleId> {
        let mut unmatched = FxHashMap::<ComparedRule, usize>::default();
        for rule in &other.rules {
            *unmatched.entry(shape(rule)).or_default() += 1;
        }
        for (index, rule) in self.rules.iter().enumerate() {
            match unmatched.get_mut(&shape(rule)) {
                None | Some(0) => return Some(RuleId::new(index)),
                Some(count) => *count -= 1,
            }
        }
        None
    }
}

ids! {
    /// A place in the list of the expected grammar's new nonterminals.
    ImageId,
}

/// A one-to-one renaming of the first few new nonterminals of the answer.
struct PartialRenaming<'a> {
    answer: &'a ComparedGrammar,
    expected: &'a ComparedGrammar,
    /// For each of those nonterminals, the expected one that it stands for.
    images: Vec<ImageId>,
}

impl PartialRenaming<'_> {
    fn is_complete(&self) -> bool {
        self.images.len() == self.answer.new_vars.len()
    }

    /// `None` for a new nonterminal that has no image yet.
    fn rename(&self, symbol: &ComparedSymbol) -> Option<ComparedSymbol> {
        let ComparedSymbol::New(var) = symbol else { return Some(symbol.clone()) };
        let place = self.answer.new_vars.iter().position(|own| own == var)?;
        let image = self.images.get(place)?;
        Some(ComparedSymbol::New(self.expected.new_vars[image.index()]))
    }

    /// The rules of the answer in which each new nonterminal has an image, renamed.
    fn renamed_rules(&self) -> impl Iterator<Item = ComparedRule> {
        let renamed =
            |rule: &ComparedRule| -> Option<ComparedRule> { rule.iter().map(|symbol| self.rename(symbol)).collect() };
        self.answer.rules.iter().filter_map(renamed)
    }

    /// The first image from `first` on that is not taken.
    fn free_image(&self, first: ImageId) -> Option<ImageId> {
        (first.index()..self.expected.new_vars.len()).map(ImageId::new).find(|image| !self.images.contains(image))
    }
}

/// The nonterminals in `fixed` keep their names; any others may be renamed.
pub(crate) fn mismatch(
    answer: &Grammar,
    expected: &Grammar,
    fixed: &[Name],
    budget: &Budget,
) -> Outcome<Option<Mismatch>> {
    let fixed: FxHashSet<String> = fixed.iter().map(|name| naming::folded(name)).collect();
    let answer = ComparedGrammar::new(answer, &fixed);
    let expected = ComparedGrammar::new(expected, &fixed);
    if let Some(rule) = answer.surplus(&expected) {
        Ok(Some(Mismatch::Extra(rule)))
    } else if let Some(rule) = expected.surplus(&answer) {
        Ok(Some(Mismatch::Missing(rule)))
    } else {
        search_renaming(&answer, &expected, budget)
    }
}

/// `None` if some renaming turns the answer into the expected grammar. Their shapes must agree.
fn search_renaming(answer: &ComparedGrammar, expected: &ComparedGrammar, budget: &Budget) -> Outcome<Option<Mismatch>> {
    let expected_rules: FxHashSet<&ComparedRule> = expected.rules.iter().collect();
    let mut renaming = PartialRenaming { answer, expected, images: Vec::new() };
    // The images before this one have been tried for the next nonterminal.
    let mut first_untried = ImageId::new(0);
    let mut has_same_rules = false;
    loop {
        budget.spend(100 * answer.rules.len() + answer.new_vars.len() * answer.rules.len())?;
        let fits = renaming.renamed_rules().all(|rule| expected_rules.contains(&rule));
        if fits && renaming.is_complete() {
            if renaming.rename(&answer.start).as_ref() == Some(&expected.start) {
                return Ok(None);
            }
            has_same_rules = true;
        }
        let can_extend = fits && !renaming.is_complete();
        if can_extend && let Some(image) = renaming.free_image(first_untried) {
            renaming.images.push(image);
            first_untried = ImageId::new(0);
        } else if let Some(image) = renaming.images.pop() {
            first_untried = ImageId::new(image.index() + 1);
        } else {
            return Ok(Some(if has_same_rules { Mismatch::Start } else { Mismatch::Wiring }));
        }
    }
}
