//! Constructions. Each returns its result and, if asked, typed steps: edits with reasons.

mod acceptance;
mod chomsky;
mod closure;
mod complement;
mod draft;
pub(crate) mod dyck;
mod ebnf;
mod epsilon;
mod greibach;
mod intersect;
pub(crate) mod ledger;
mod left_factor;
mod left_recursion;
pub(crate) mod minimize;
pub(crate) mod op;
mod pda_forms;
pub(crate) mod reason;
mod regular_sets;
pub(crate) mod subsets;
mod thompson;
pub(crate) mod to_pda;
mod triples;
mod units;
mod useless;

use std::sync::Arc;

use self::{
    ledger::{Entry, Step},
    minimize::MarkedPairs,
    op::Op,
};
use super::{
    budget::{Budget, Impossible, Outcome, Stop},
    course::Course,
    grammar::{Grammar, Rule},
    model::Model,
    pda::{Move, Pda},
    regular::{Fa, Transition},
};
pub(crate) use left_recursion::{left_recursive_cycle, left_recursive_rules};

/// Every rule or move that existed during a stage, and when.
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
    pub(crate) op: Op,
    pub(crate) source: Model,
    pub(crate) result: Model,
    pub(crate) steps: Vec<Step>,
    pub(crate) history: History,
}

#[derive(Debug)]
pub(crate) struct Construction {
    pub(crate) op: Op,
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
}

impl<'a> Builder<'a> {
    pub(crate) fn quiet(course: &Course, budget: &'a Budget) -> Self {
        Self { course: course.clone(), budget, stages: None }
    }

    pub(crate) fn recording(course: &Course, budget: &'a Budget) -> Self {
        Self { stages: Some(Vec::new()), ..Self::quiet(course, budget) }
    }

    /// Applies `op`, first converting the models to the kind that it needs.
    pub(crate) fn apply(mut self, op: Op, model: &Model, second: Option<&Model>) -> Outcome<Construction> {
        let second = || second.ok_or(Stop::Impossible(Impossible::NeedsSecondModel));
        let result = match op {
            Op::Union | Op::Concat => {
                let other = Builder::quiet(&self.course, self.budget).lean_grammar(second()?)?;
                let first = self.grammar(model)?;
                Model::Grammar(self.combine(op, &first, &other)?)
            }
            Op::Intersect => self.intersect(model, second()?)?,
            Op::Complement => self.complement(model)?,
            Op::PdaTopDown | Op::PdaBottomUp | Op::PdaGnf => {
                let grammar = self.lean_grammar(model)?;
                Model::Pda(self.pda_of_grammar(op, &grammar)?.pda)
            }
            Op::OneState | Op::ShortPushes | Op::EmptyStack | Op::FinalState => {
                let pda = self.pda(model)?;
                Model::Pda(match op {
                    Op::OneState => self.one_state(&pda)?,
                    Op::ShortPushes => self.short_pushes(&pda)?,
                    Op::EmptyStack => self.empty_stack(&pda)?,
                    _ => self.final_state(&pda)?,
                })
            }
            Op::Nfa => Model::Fa(self.nfa(model)?),
            Op::Dfa => {
                let nfa = self.nfa(model)?;
                Model::Fa(self.subsets(&nfa)?)
            }
            Op::Minimize => Model::Fa(self.minimal_dfa(model)?),
            Op::ExpandEbnf => Model::Grammar(self.lean_grammar(model)?),
            Op::Grammar => Model::Grammar(self.grammar(model)?),
            _ => {
                let grammar = self.lean_grammar(model)?;
                Model::Grammar(self.rewrite(op, &grammar)?)
            }
        };
        if self.stages.as_ref().is_some_and(Vec::is_empty) {
            self.unchanged(op, &result);
        }
        Ok(Construction { op, stages: self.stages.unwrap_or_default(), result })
    }

    /// The constructions from a grammar to a grammar.
    fn rewrite(&mut self, op: Op, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        match op {
            Op::Sets => Ok(self.sets(grammar)),
            Op::NewStart => self.new_start(grammar),
            Op::RemoveEpsilon => self.remove_epsilon_within_reason(grammar),
            Op::RemoveUnits => self.remove_units(grammar),
            Op::RemoveUseless => self.remove_useless(grammar),
            Op::RemoveLeftRecursion => self.remove_left_recursion(grammar),
            Op::LeftFactor => self.left_factor(grammar),
            Op::Shorten => self.shorten(grammar),
            Op::IsolateTerminals => self.isolate_terminals(grammar, 0),
            Op::Gnf => self.gnf(grammar),
            Op::Gnf2 => self.gnf_by_regular_sets(grammar, Op::Gnf2),
            Op::Star => self.star(grammar),
            Op::Reverse => self.reverse(grammar),
            _ => self.cnf(grammar),
        }
    }

    /// A grammar for any model, as the textbook builds it.
    fn grammar(&mut self, model: &Model) -> Outcome<Arc<Grammar>> {
        match model {
            Model::Pda(pda) => self.grammar_of_pda(pda),
            _ => self.lean_grammar(model),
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
            Model::Fa(_) | Model::Regex(_) => {
                let fa = self.nfa(model)?;
                self.right_linear(&fa)
            }
        }
    }

    fn pda(&mut self, model: &Model) -> Outcome<Arc<Pda>> {
        match model {
            Model::Pda(pda) => Ok(pda.clone()),
            Model::Grammar(grammar) => {
                self.show_expansion(grammar)?;
                Ok(self.pda_of_grammar(Op::PdaTopDown, grammar)?.pda)
            }
            Model::Fa(_) | Model::Regex(_) => Ok(Arc::new(self.nfa(model)?.to_pda())),
        }
    }

    pub(crate) fn nfa(&mut self, model: &Model) -> Outcome<Arc<Fa>> {
        match model {
            Model::Fa(fa) => Ok(fa.clone()),
            Model::Regex(regex) => self.thompson(regex),
            Model::Grammar(grammar) if model.is_regular() => {
                self.show_expansion(grammar)?;
                self.nfa_of_grammar(grammar)
            }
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

    /// Records a stage that has nothing to do.
    fn unchanged(&mut self, op: Op, model: &Model) {
        let Some(stages) = &mut self.stages else { return };
        let history = match model {
            Model::Grammar(grammar) => History::Rules(Entry::all(&grammar.rules)),
            Model::Pda(pda) => History::Moves(Entry::all(&pda.moves)),
            Model::Fa(fa) => History::Transitions(Entry::all(&fa.transitions)),
            Model::Regex(_) => History::Transitions(Vec::new()),
        };
        stages.push(Stage { op, source: model.clone(), result: model.clone(), steps: vec![Step::idle()], history });
    }
}
