//! The method for all other grammars: each language includes the other, by induction on the length of a word.
//!
//! # Idea
//!
//! A *goal* says that each word of one sentential form is a word of another. To prove it, the search tries in turn:
//!
//! 1. a lemma that says just this, even one that is still being proved, as the induction hypothesis;
//! 2. to split both forms in two;
//! 3. to widen a part on the left, by a lemma or as a [`Widener`] proposes;
//! 4. to apply a rule on the right;
//! 5. to make the goal a lemma, with a case for each rule of one nonterminal on the left.
//!
//! Each new goal is first tested on short words, so nearly all goals that are tried are true. `substitution` and
//! `derivatives` are the two wideners.
//!
//! # Cost
//!
//! The forms of lemmas are bounded in length, and the bound grows from one round to the next. So a round has finitely
//! many goals, and it remembers those that have failed. [`DEEPEST`] bounds the recursion.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    MethodResult, ModelPair,
    certificate::{
        EqualityProof, InclusionProof, InductionProof, InductionStyle, Lemma, LemmaId, Rewrite, RewriteGround, spliced,
    },
    derivatives::Derivatives,
    joint::JointGrammar,
    samples::Samples,
    substitution::Substitution,
    widening::{Goal, Widener, Widening},
};
use crate::engine::{
    budget::{Budget, Outcome, optional},
    grammar::Symbol,
    graph,
    symbols::Id,
};

/// How many goals may wait for each other.
const DEEPEST: usize = 150;
/// The most symbols on the left of a lemma, in each round.
const LONGEST_LEMMAS: [usize; 5] = [1, 2, 3, 4, 7];
/// How often a goal may be widened before the next lemma.
const MOST_WIDENINGS: usize = 6;
/// The two grammars together may have so many rules. A proof for more would be of no use to a reader.
const MOST_RULES: usize = 1000;

type Chain = Vec<Rewrite>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum AllowedTactics {
    /// Those that need no new lemma.
    Known,
    /// Rules are applied on the right until the goal splits. For its parts all tactics are allowed again.
    UpToSplit,
    All,
}

/// Where in a proof a goal stands.
#[derive(Clone, Copy)]
struct GoalContext {
    /// The lemma whose case this goal is the whole of, if it is no proper part.
    whole_of: Option<LemmaId>,
    allowed: AllowedTactics,
    widenings_left: usize,
    depth: usize,
}

impl GoalContext {
    fn for_part(self) -> Self {
        let allowed = if self.allowed == AllowedTactics::UpToSplit { AllowedTactics::All } else { self.allowed };
        Self { whole_of: None, allowed, ..self }
    }
}

/// The lemmas so far. The last ones may still be open.
#[derive(Clone, Default)]
struct LemmaList {
    all: Vec<Lemma>,
    /// Which lemma uses which on the whole form of a case. The checker allows no cycle of these.
    whole_uses: Vec<(usize, usize)>,
}

struct InductionSearch<'a> {
    samples: &'a mut Samples,
    widener: &'a mut dyn Widener,
    lemmas: LemmaList,
    longest_lemma: usize,
    failed: FxHashSet<Goal>,
    /// The goals that do not follow from the lemmas, each with the number of lemmas that there were.
    underivable: FxHashMap<Goal, usize>,
    budget: &'a Budget,
}

type Tactic<'a> = fn(&mut InductionSearch<'a>, &Goal, GoalContext) -> Outcome<Option<Chain>>;

pub(super) fn search(pair: ModelPair<'_>, budget: &Budget) -> Outcome<Option<MethodResult>> {
    if pair.iter().any(|language| language.model.as_set().is_some()) {
        return Ok(None);
    }
    let joint = JointGrammar::of_proper(pair, budget)?;
    if joint.grammar.rules.len() > MOST_RULES
        || pair[0].proper(budget)?.has_empty_word != pair[1].proper(budget)?.has_empty_word
    {
        return Ok(None);
    }
    let starts = joint.starts.map(|start| vec![Symbol::Var(start)]);
    let mut samples = Samples::new(joint, budget)?;
    let goals = [0, 1].map(|side| Goal { form: starts[side].clone(), within: starts[1 - side].clone() });
    for goal in &goals {
        if !samples.seems_within(&goal.form, &goal.within, budget)? {
            return Ok(None);
        }
    }
    let mut lemmas = LemmaList::default();
    let Some(forth) = prove_inclusion(&goals[0], 0, &mut samples, &mut lemmas, budget)? else { return Ok(None) };
    let Some(back) = prove_inclusion(&goals[1], 1, &mut samples, &mut lemmas, budget)? else { return Ok(None) };
    let proof = InductionProof {
        choices: samples.choices.into_iter().collect(),
        lemmas: lemmas.all,
        directions: [forth, back],
    };
    Ok(Some(MethodResult::Equal(EqualityProof::Induction(proof))))
}

/// `side` is the index of the grammar on the left. Each attempt gets a share of the work, so that no style starves.
fn prove_inclusion(
    goal: &Goal,
    side: usize,
    samples: &mut Samples,
    lemmas: &mut LemmaList,
    budget: &Budget,
) -> Outcome<Option<InclusionProof>> {
    let mut substitution = Substitution::new(side);
    for longest_lemma in LONGEST_LEMMAS {
        let wideners: [(InductionStyle, &mut dyn Widener); 2] =
            [(InductionStyle::Substitution, &mut substitution), (InductionStyle::Derivatives, &mut Derivatives)];
        for (found_by, widener) in wideners {
            let share = budget.part(budget.limits.work / 6);
            let mut search = InductionSearch {
                samples,
                widener,
                lemmas: lemmas.clone(),
                longest_lemma,
                failed: FxHashSet::default(),
                underivable: FxHashMap::default(),
                budget: &share,
            };
            let context =
                GoalContext { whole_of: None, allowed: AllowedTactics::All, widenings_left: MOST_WIDENINGS, depth: 0 };
            if let Some(chain) = optional(search.prove(goal, context))?.flatten() {
                *lemmas = search.lemmas;
                return Ok(Some(InclusionProof { chain, found_by }));
            }
            budget.spend(share.spent() as usize)?;
        }
    }
    Ok(None)
}

fn shifted(chain: Chain, by: usize) -> impl Iterator<Item = Rewrite> {
    chain.into_iter().map(move |rewrite| Rewrite { at: rewrite.at + by, ..rewrite })
}

impl<'a> InductionSearch<'a> {
    fn seems_true(&mut self, goal: &Goal) -> Outcome<bool> {
        self.samples.seems_within(&goal.form, &goal.within, self.budget)
    }

    /// The rewrites that lead from the form of the goal to its other side.
    fn prove(&mut self, goal: &Goal, context: GoalContext) -> Outcome<Option<Chain>> {
        self.budget.spend(30 + self.lemmas.all.len())?;
        if goal.form == goal.within {
            return Ok(Some(Chain::new()));
        }
        let known = self.lemmas.all.iter().position(|lemma| lemma.form == goal.form && lemma.within == goal.within);
        if let Some(index) = known {
            return Ok(self.use_lemma(LemmaId::new(index), context));
        }
        let is_underivable = self.underivable.get(goal) == Some(&self.lemmas.all.len());
        if context.depth == DEEPEST
            || self.failed.contains(goal)
            || is_underivable && context.allowed == AllowedTactics::Known
        {
            return Ok(None);
        }
        let context = GoalContext { depth: context.depth + 1, ..context };
        // A proof without a new lemma is shorter, so that is tried first.
        if !is_underivable {
            let tactics: [Tactic<'a>; 3] = [Self::split, Self::expand, Self::widen_by_lemma];
            if let Some(chain) =
                self.first_of(&tactics, goal, GoalContext { allowed: AllowedTactics::Known, ..context })?
            {
                return Ok(Some(chain));
            }
            self.underivable.insert(goal.clone(), self.lemmas.all.len());
        }
        let tactics: &[Tactic<'a>] = match context.allowed {
            AllowedTactics::Known => &[],
            AllowedTactics::UpToSplit => &[Self::split, Self::expand],
            AllowedTactics::All => &[
                Self::split,
                Self::widen_by_lemma,
                Self::widen_by_guess,
                Self::expand_to_split,
                Self::unfold,
                Self::expand,
            ],
        };
        let chain = self.first_of(tactics, goal, context)?;
        if chain.is_none() && context.allowed == AllowedTactics::All {
            self.failed.insert(goal.clone());
        }
        Ok(chain)
    }

    fn first_of(&mut self, tactics: &[Tactic<'a>], goal: &Goal, context: GoalContext) -> Outcome<Option<Chain>> {
        for tactic in tactics {
            if let Some(chain) = tactic(self, goal, context)? {
                return Ok(Some(chain));
            }
        }
        Ok(None)
    }

    /// Takes back the lemmas of an attempt that fails, since they may rest on its hypothesis.
    fn tentatively(&mut self, attempt: impl FnOnce(&mut Self) -> Outcome<Option<Chain>>) -> Outcome<Option<Chain>> {
        let lemma_count = self.lemmas.all.len();
        let use_count = self.lemmas.whole_uses.len();
        let chain = attempt(self)?;
        if chain.is_none() {
            if self.lemmas.all.len() > lemma_count {
                self.underivable.clear();
            }
            self.lemmas.all.truncate(lemma_count);
            self.lemmas.whole_uses.truncate(use_count);
        }
        Ok(chain)
    }

    fn use_lemma(&mut self, lemma: LemmaId, context: GoalContext) -> Option<Chain> {
        if let Some(user) = context.whole_of {
            let LemmaList { all, whole_uses } = &mut self.lemmas;
            if graph::path(all.len(), whole_uses, lemma.index(), user.index()).is_some() {
                return None;
            }
            whole_uses.push((user.index(), lemma.index()));
        }
        Some(vec![Rewrite { at: 0, by: RewriteGround::Lemma(lemma) }])
    }

    fn split(&mut self, goal: &Goal, context: GoalContext) -> Outcome<Option<Chain>> {
        for right_cut in 1..goal.within.len() {
            for left_cut in 1..goal.form.len() {
                let Goal { form, within } = goal;
                if !self.samples.seems_within(&form[..left_cut], &within[..right_cut], self.budget)?
                    || !self.samples.seems_within(&form[left_cut..], &within[right_cut..], self.budget)?
                {
                    continue;
                }
                let first = Goal { form: form[..left_cut].to_vec(), within: within[..right_cut].to_vec() };
                let second = Goal { form: form[left_cut..].to_vec(), within: within[right_cut..].to_vec() };
                let chain = self.tentatively(|search| {
                    let Some(mut chain) = search.prove(&first, context.for_part())? else { return Ok(None) };
                    let Some(rest) = search.prove(&second, context.for_part())? else { return Ok(None) };
                    chain.extend(shifted(rest, right_cut));
                    Ok(Some(chain))
                })?;
                if chain.is_some() {
                    return Ok(chain);
                }
            }
        }
        Ok(None)
    }

    /// A lemma is of more use the wider its right side is, so rules are first applied only for the sake of a split.
    fn expand_to_split(&mut self, goal: &Goal, context: GoalContext) -> Outcome<Option<Chain>> {
        self.expand(goal, GoalContext { allowed: AllowedTactics::UpToSplit, ..context })
    }

    fn expand(&mut self, goal: &Goal, context: GoalContext) -> Outcome<Option<Chain>> {
        // A symbol in the middle comes to an end by a split.
        let mut ends = vec![0, goal.within.len() - 1];
        ends.dedup();
        for at in ends {
            let Symbol::Var(var) = goal.within[at] else { continue };
            for rule in self.samples.rules(var) {
                let narrower = Goal { form: goal.form.clone(), within: spliced(&goal.within, at, 1, &rule.body) };
                if self.seems_true(&narrower)?
                    && let Some(mut chain) = self.tentatively(|search| search.prove(&narrower, context))?
                {
                    chain.push(Rewrite { at, by: RewriteGround::Rule(rule) });
                    return Ok(Some(chain));
                }
            }
        }
        Ok(None)
    }

    /// Only a lemma that shortens the form is used, so that widening comes to an end.
    fn widen_by_lemma(&mut self, goal: &Goal, context: GoalContext) -> Outcome<Option<Chain>> {
        let mut widenings = Vec::new();
        for lemma in self.lemmas.all.iter().filter(|lemma| lemma.within.len() < lemma.form.len()) {
            for (at, part) in goal.form.windows(lemma.form.len()).enumerate() {
                if part == lemma.form {
                    widenings.push(Widening { part: at..at + part.len(), wider: lemma.within.clone() });
                }
            }
        }
        self.widen(goal, widenings, context)
    }

    fn widen_by_guess(&mut self, goal: &Goal, context: GoalContext) -> Outcome<Option<Chain>> {
        let Some(widenings_left) = context.widenings_left.checked_sub(1) else { return Ok(None) };
        let widenings = self.widener.widenings(goal, self.samples, self.budget)?;
        self.widen(goal, widenings, GoalContext { widenings_left, ..context })
    }

    fn widen(&mut self, goal: &Goal, widenings: Vec<Widening>, context: GoalContext) -> Outcome<Option<Chain>> {
        for Widening { part, wider } in widenings {
            let rest = Goal { form: spliced(&goal.form, part.start, part.len(), &wider), within: goal.within.clone() };
            let step = Goal { form: goal.form[part.clone()].to_vec(), within: wider };
            if step == *goal || rest == *goal || !self.seems_true(&rest)? || !self.seems_true(&step)? {
                continue;
            }
            let step_context = if part.len() == goal.form.len() { context } else { context.for_part() };
            let chain = self.tentatively(|search| {
                let Some(first) = search.prove(&step, step_context)? else { return Ok(None) };
                Ok(search.prove(&rest, context)?.map(|then| shifted(first, part.start).chain(then).collect()))
            })?;
            if chain.is_some() {
                return Ok(chain);
            }
        }
        Ok(None)
    }

    fn unfold(&mut self, goal: &Goal, context: GoalContext) -> Outcome<Option<Chain>> {
        // A choice is only a way to write a few forms at once, so its cases make no form longer.
        let is_choice = |symbol: Symbol| symbol.var().is_some_and(|var| self.samples.joint.side(var).is_none());
        let places = match goal.form.iter().position(|&symbol| is_choice(symbol)) {
            Some(at) if goal.form.len() <= self.longest_lemma + 2 => vec![at],
            _ if goal.form.len() <= self.longest_lemma => self.widener.places_to_unfold(&goal.form),
            _ => Vec::new(),
        };
        for at in places {
            if let Some(chain) = self.tentatively(|search| search.add_lemma(goal, at, context))? {
                return Ok(Some(chain));
            }
        }
        Ok(None)
    }

    fn add_lemma(&mut self, goal: &Goal, unfolded: usize, context: GoalContext) -> Outcome<Option<Chain>> {
        let Symbol::Var(var) = goal.form[unfolded] else { return Ok(None) };
        let id = LemmaId::new(self.lemmas.all.len());
        self.lemmas.all.push(Lemma {
            form: goal.form.clone(),
            within: goal.within.clone(),
            unfolded,
            cases: Vec::new(),
        });
        let own_use = self.use_lemma(id, context);
        let inner = GoalContext { whole_of: Some(id), widenings_left: MOST_WIDENINGS, ..context };
        for rule in self.samples.rules(var) {
            let case = Goal { form: spliced(&goal.form, unfolded, 1, &rule.body), within: goal.within.clone() };
            if !self.seems_true(&case)? {
                return Ok(None);
            }
            let Some(chain) = self.prove(&case, inner)? else { return Ok(None) };
            self.lemmas.all[id.index()].cases.push(chain);
        }
        Ok(own_use)
    }
}
