//! Constructions. Each returns its result and, if asked, typed steps: edits with reasons.
//!
//! A *construction* is what the user asks for, such as Chomsky normal form. [`Builder::apply`] carries it out as a
//! sequence of *passes*. A pass is a method of [`Builder`] that makes a new model from an old one. Its record is a
//! [`Stage`], which consists of *steps*.
//!
//! # Writing a pass
//!
//! 1. Start with [`Builder::draft`] if the result is a grammar, or with [`Builder::ledger`] if it is an automaton.
//! 2. Edit: `add` and `remove` rules, moves or transitions. Adding is charged to the budget, and fails at a limit.
//! 3. End each step with `step(reason)`, or with `step_on(subject, reason)` if it works on one rule or move. The step
//!    consists of all edits since the step before. The reasons are in [`reason`], and `report::reasons` words them.
//! 4. Finish the stage with [`Builder::finish_grammar`], [`Builder::finish_pda`] or [`Builder::finish_fa`], which
//!    return the result.
//!
//! [`Builder::star`] is a short example. A pass need not ask whether steps are wanted, since a quiet builder ignores
//! them. To offer a pass to the user, give it a [`Construction`] and an arm in [`Builder::apply`].

mod acceptance;
mod chomsky;
mod closure;
mod complement;
mod complete_dfa;
mod draft;
pub(crate) mod dyck;
mod ebnf;
mod endless_loops;
mod epsilon;
mod greibach;
mod intersect;
pub(crate) mod kinds;
pub(crate) mod ledger;
mod left_factor;
mod left_recursion;
pub(crate) mod minimize;
mod one_by_one;
mod pairs;
mod pda_forms;
mod product;
pub(crate) mod proper;
pub(crate) mod reason;
mod refinement;
mod regular_sets;
mod regular_side;
mod right_linear;
mod single_moves;
pub(crate) mod subsets;
mod thompson;
pub(crate) mod to_pda;
mod triples;
mod units;
mod useless;

use std::sync::Arc;

use self::{
    chomsky::LeadingTerminal,
    closure::Combination,
    kinds::{Construction, PdaKind, StageKind},
    ledger::{Entry, Step},
    minimize::MarkedPairs,
};
use super::{
    budget::{Budget, Impossible, Outcome, Stop},
    course::Course,
    grammar::{Abbreviation, Grammar, Rule},
    model::Model,
    pda::{Move, Pda},
    regular::{Fa, Transition},
    symbols::Name,
};

pub(crate) use left_recursion::{left_recursive_cycle, left_recursive_rules};

/// Every rule, move or transition that existed during a stage, and when; or the pairs of states that the stage marked.
#[derive(Debug)]
pub(crate) enum History {
    Rules(Vec<Entry<Rule>>),
    Moves(Vec<Entry<Move>>),
    Transitions(Vec<Entry<Transition>>),
    Pairs(MarkedPairs),
}

/// One pass over a model. It has at least one step, if only to say that nothing needs doing.
#[derive(Debug)]
pub(crate) struct Stage {
    pub(crate) kind: StageKind,
    pub(crate) source: Model,
    pub(crate) result: Model,
    pub(crate) steps: Vec<Step>,
    pub(crate) history: History,
    /// For each state of the result, the set of earlier states that it stands for. Empty if its states are no sets.
    pub(crate) sets: Vec<Name>,
}

/// What applying a construction gives.
#[derive(Debug)]
pub(crate) struct Conversion {
    /// Empty unless steps were asked for.
    pub(crate) stages: Vec<Stage>,
    pub(crate) result: Model,
}

/// Runs passes one after another and collects their stages.
pub(crate) struct Builder<'a> {
    course: Course,
    budget: &'a Budget,
    /// `None` if nobody wants the steps.
    stages: Option<Vec<Stage>>,
    /// What the nonterminals stand for that shortening has made so far.
    tails: Vec<Abbreviation>,
}

impl<'a> Builder<'a> {
    /// A builder that gives only results, and records no stages.
    pub(crate) fn quiet(course: &Course, budget: &'a Budget) -> Self {
        Self { course: course.clone(), budget, stages: None, tails: Vec::new() }
    }

    /// A builder that records a stage for each pass.
    pub(crate) fn recording(course: &Course, budget: &'a Budget) -> Self {
        Self { stages: Some(Vec::new()), ..Self::quiet(course, budget) }
    }

    /// Applies a construction, first converting the models to the kind that it needs.
    pub(crate) fn apply(
        mut self,
        construction: Construction,
        model: &Model,
        second: Option<&Model>,
    ) -> Outcome<Conversion> {
        if [Some(model), second].into_iter().flatten().any(|own| own.as_set().is_some()) {
            return Err(Stop::Impossible(Impossible::SetWithoutGrammar));
        }
        let second = second.ok_or(Stop::Impossible(Impossible::NeedsSecondModel));
        let result: Model = match construction {
            Construction::Cnf => self.on_grammar(model, Self::cnf)?,
            Construction::Sets => self.on_grammar(model, |builder, grammar| Ok(builder.sets(grammar)))?,
            Construction::ExpandEbnf => self.lean_grammar(model)?.into(),
            Construction::NewStart => self.on_grammar(model, Self::new_start)?,
            Construction::RemoveEpsilon => self.on_grammar(model, Self::remove_epsilon_within_reason)?,
            Construction::RemoveUnits => self.on_grammar(model, Self::remove_units)?,
            Construction::RemoveUseless => self.on_grammar(model, Self::remove_useless)?,
            Construction::Shorten => self.on_grammar(model, Self::shorten)?,
            Construction::IsolateTerminals => {
                self.on_grammar(model, |builder, grammar| builder.isolate_terminals(grammar, LeadingTerminal::Replace))?
            }
            Construction::RemoveLeftRecursion => self.on_grammar(model, Self::remove_left_recursion)?,
            Construction::LeftFactor => self.on_grammar(model, Self::left_factor)?,
            Construction::Gnf => self.on_grammar(model, Self::gnf)?,
            Construction::Gnf2 => {
                self.on_grammar(model, |builder, grammar| builder.gnf_by_regular_sets(grammar, Construction::Gnf2))?
            }
            Construction::Union => self.combine(Combination::Union, model, second?)?.into(),
            Construction::Concat => self.combine(Combination::Concat, model, second?)?.into(),
            Construction::Star => self.on_grammar(model, Self::star)?,
            Construction::Reverse => self.on_grammar(model, Self::reverse)?,
            Construction::Intersect => self.intersect(model, second?)?,
            Construction::Pda(kind) => {
                let grammar = self.lean_grammar(model)?;
                self.pda_of_grammar(kind, &grammar)?.pda.into()
            }
            Construction::Grammar => self.grammar(model)?.into(),
            Construction::GrammarPairs => {
                let pda = self.pda(model)?;
                self.pairs(&pda)?.into()
            }
            Construction::OneState => self.on_pda(model, Self::one_state)?,
            Construction::ShortPushes => self.on_pda(model, Self::short_pushes)?,
            Construction::EmptyStack => self.on_pda(model, Self::empty_stack)?,
            Construction::FinalState => self.on_pda(model, Self::final_state)?,
            Construction::Complement => self.complement(model)?,
            Construction::Nfa => self.nfa(model)?.into(),
            Construction::Dfa => {
                let nfa = self.nfa(model)?;
                self.subsets(&nfa)?.into()
            }
            Construction::Minimize => self.minimal_dfa(model)?.into(),
        };
        if self.stages.as_ref().is_some_and(Vec::is_empty) {
            self.unchanged(construction, &result);
        }
        Ok(Conversion { stages: self.stages.unwrap_or_default(), result })
    }

    /// Runs a pass from grammar to grammar, on the grammar of any model.
    fn on_grammar(
        &mut self,
        model: &Model,
        pass: fn(&mut Self, &Arc<Grammar>) -> Outcome<Arc<Grammar>>,
    ) -> Outcome<Model> {
        let grammar = self.lean_grammar(model)?;
        Ok(pass(self, &grammar)?.into())
    }

    /// Runs a pass from PDA to PDA, on the PDA of any model.
    fn on_pda(&mut self, model: &Model, pass: fn(&mut Self, &Arc<Pda>) -> Outcome<Arc<Pda>>) -> Outcome<Model> {
        let pda = self.pda(model)?;
        Ok(pass(self, &pda)?.into())
    }

    /// A grammar for any model, as the textbook builds it.
    fn grammar(&mut self, model: &Model) -> Outcome<Arc<Grammar>> {
        match model {
            Model::Pda(pda) => self.grammar_of_pda(pda),
            Model::Grammar(_) | Model::Fa(_) | Model::Regex(_) | Model::Set(_) => self.lean_grammar(model),
        }
    }

    /// A grammar for any model, for further work: a PDA's useless triples are never built.
    pub(crate) fn lean_grammar(&mut self, model: &Model) -> Outcome<Arc<Grammar>> {
        match model {
            Model::Grammar(grammar) => {
                self.show_expansion(grammar)?;
                Ok(grammar.clone())
            }
            Model::Pda(pda) => self.useful_triples(pda),
            Model::Set(_) => Err(Stop::Impossible(Impossible::SetWithoutGrammar)),
            Model::Fa(_) | Model::Regex(_) => {
                let fa = self.nfa(model)?;
                self.right_linear(&fa)
            }
        }
    }

    /// A PDA for any model. A grammar gets the top-down PDA.
    fn pda(&mut self, model: &Model) -> Outcome<Arc<Pda>> {
        match model {
            Model::Pda(pda) => self.empty_final_stack(pda),
            Model::Grammar(grammar) => {
                self.show_expansion(grammar)?;
                Ok(self.pda_of_grammar(PdaKind::TopDown, grammar)?.pda)
            }
            Model::Fa(_) | Model::Regex(_) | Model::Set(_) => Ok(Arc::new(self.nfa(model)?.to_pda())),
        }
    }

    /// A finite automaton for any model whose form shows that its language is regular.
    pub(crate) fn nfa(&mut self, model: &Model) -> Outcome<Arc<Fa>> {
        match model {
            Model::Fa(fa) => Ok(fa.clone()),
            Model::Regex(regex) => self.thompson(regex),
            Model::Grammar(grammar) if model.is_regular() => {
                self.show_expansion(grammar)?;
                self.nfa_of_grammar(grammar)
            }
            Model::Set(_) => Err(Stop::Impossible(Impossible::SetWithoutGrammar)),
            Model::Grammar(_) | Model::Pda(_) => Err(Stop::Impossible(Impossible::NotRegular)),
        }
    }

    /// Runs `pass` so that no stage inside it drops the empty word, whatever the course does otherwise.
    fn keeping_empty_word<T>(&mut self, pass: impl FnOnce(&mut Self) -> T) -> T {
        let keeping = self.course.keeping_empty_word();
        let course = std::mem::replace(&mut self.course, keeping);
        let result = pass(self);
        self.course = course;
        result
    }

    /// Says of the latest stage which sets its states stand for. They are made only if steps are wanted.
    fn note_sets(&mut self, sets: impl FnOnce() -> Vec<Name>) {
        if let Some(stage) = self.stages.as_mut().and_then(|stages| stages.last_mut()) {
            stage.sets = sets();
        }
    }

    /// Records a stage that has nothing to do.
    fn unchanged(&mut self, construction: Construction, model: &Model) {
        let Some(stages) = &mut self.stages else { return };
        let history = match model {
            Model::Grammar(grammar) => History::Rules(Entry::all(&grammar.rules)),
            Model::Pda(pda) => History::Moves(Entry::all(&pda.moves)),
            Model::Fa(fa) => History::Transitions(Entry::all(&fa.transitions)),
            Model::Regex(_) | Model::Set(_) => History::Transitions(Vec::new()),
        };
        stages.push(Stage {
            kind: construction.into(),
            source: model.clone(),
            result: model.clone(),
            steps: vec![Step::idle()],
            history,
            sets: Vec::new(),
        });
    }
}
