//! Intersection with a regular language: indexed nonterminals for a grammar, the product for an automaton.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::{
    Builder,
    draft::Draft,
    kinds::{Construction, StageKind},
    ledger::{Ledger, LedgerItem},
    minimize::next_states,
    reason::AutomatonReason as Why,
};
use crate::engine::{
    budget::{Impossible, Limit, Outcome, Stop},
    grammar::{Form, Grammar, Symbol},
    model::Model,
    naming,
    pda::{Acceptance, Move, Pda},
    regular::{Fa, Transition},
    symbols::{Id, Name, OrderedSet, StateId, VarId},
};

/// The minimal DFA of the regular side, without its dead state.
struct Filter {
    /// The regular model as it was given.
    source: Model,
    dfa: Arc<Fa>,
    next: Vec<Vec<StateId>>,
    live: Vec<StateId>,
    dead: Option<StateId>,
    /// Short names for states whose own would make long indices.
    names: Vec<Name>,
}

impl Filter {
    fn new(source: &Model, dfa: Arc<Fa>) -> Self {
        let next = next_states(&dfa);
        let is_dead = |state: &StateId| !dfa.finals.contains(state) && next[state.index()].iter().all(|to| to == state);
        let dead = dfa.states.ids().find(|state| *state != dfa.start && is_dead(state));
        let live: Vec<StateId> = dfa.states.ids().filter(|&state| Some(state) != dead).collect();
        let mut names: Vec<Name> = dfa.states.iter().cloned().collect();
        if names.iter().any(|name| naming::is_bracketed(name)) {
            live.iter().enumerate().for_each(|(number, state)| names[state.index()] = number.to_string().into());
        }
        Self { source: source.clone(), dfa, next, live, dead, names }
    }

    /// Whether it is the user's own DFA, state for state, so that the steps may cite its states without showing them.
    fn is_as_given(&self) -> bool {
        let Model::Fa(given) = &self.source else { return false };
        // States that have merged get a new name, or else leave fewer states than a dropped dead one would.
        let is_own = |state: &StateId| {
            let name = self.dfa.states.name(*state);
            self.names[state.index()] == *name && given.states.get(name).is_some()
        };
        given.is_dfa() && given.reachable().len() <= self.live.len() + 1 && self.live.iter().all(is_own)
    }

    fn step(&self, from: StateId, letter: &str) -> Option<StateId> {
        Some(self.next[from.index()][self.dfa.alphabet.get(letter)?.index()]).filter(|&to| Some(to) != self.dead)
    }
}

impl<'a> Builder<'a> {
    pub(super) fn intersect(&mut self, first: &Model, second: &Model) -> Outcome<Model> {
        let (model, regular) = match (first.is_regular(), second.is_regular()) {
            (_, true) => (first, second),
            (true, false) => (second, first),
            (false, false) => return Err(Stop::Impossible(Impossible::IntersectContextFree)),
        };
        let filter = Filter::new(regular, Builder::quiet(&self.course, self.budget).minimal_dfa(regular)?);
        Ok(match model {
            Model::Grammar(grammar) => self.indexed(grammar, &filter)?.into(),
            Model::Pda(pda) => {
                let pda = if pda.accept == Acceptance::EmptyStack { self.final_state(pda)? } else { pda.clone() };
                self.show_filter(&filter)?;
                let (frame, moves) = self.product(&pda, &filter, |step| step)?;
                self.finish_pda(Construction::Intersect, &pda, moves, frame).into()
            }
            Model::Fa(_) | Model::Regex(_) => {
                let fa = self.nfa(model)?;
                self.show_filter(&filter)?;
                let as_transition = |Move { from, read, to, .. }| Transition { from, read, to };
                let (Pda { states, start, finals, .. }, ledger) = self.product(&fa.to_pda(), &filter, as_transition)?;
                let frame = Fa { states, alphabet: fa.alphabet.clone(), start, finals, transitions: Vec::new() };
                self.finish_fa(Construction::Intersect, &fa, ledger, frame).into()
            }
        })
    }

    /// Records the DFA under the names that the next stage cites, breadth first.
    fn show_filter(&mut self, filter: &Filter) -> Outcome<()> {
        if self.stages.is_none() || filter.is_as_given() {
            return Ok(());
        }
        let dfa = &filter.dfa;
        let mut shown = Fa { alphabet: dfa.alphabet.clone(), ..Fa::default() };
        let mut ledger = self.ledger::<Transition>(&[]);
        ledger.step(Why::FilterStart { drops_dead: filter.dead.is_some() });
        let mut found = IndexMap::from([(dfa.start, None)]);
        while let Some((&old, &via)) = found.get_index(shown.states.len()) {
            let state = shown.states.intern(&filter.names[old.index()]);
            shown.finals.extend(dfa.finals.contains(&old).then_some(state));
            for letter in dfa.alphabet.ids() {
                let Some(target) = filter.step(old, dfa.alphabet.name(letter)) else { continue };
                let entry = found.entry(target);
                let to = StateId::new(entry.index());
                entry.or_insert(Some((state, letter)));
                ledger.add(Transition { from: state, read: vec![letter], to })?;
            }
            ledger.step(Why::FilterState { state, via });
        }
        self.finish_fa(StageKind::RegularDfa, filter.source.clone(), ledger, shown);
        Ok(())
    }

    /// `[p,A,q]` derives the words of `A` that take the DFA from `p` to `q`.
    fn indexed(&mut self, grammar: &Arc<Grammar>, filter: &Filter) -> Outcome<Arc<Grammar>> {
        let mut cnf = grammar.clone();
        if grammar.violation(Form::Chomsky).is_some() {
            cnf = self.keeping_empty_word(|this| this.cnf(grammar))?;
        }
        let (states, dfa) = (&filter.live, &filter.dfa);
        let binary = cnf.rules.iter().filter(|rule| rule.body.len() == 2).count();
        self.budget.allow(Limit::Rules, binary.saturating_mul(states.len().saturating_pow(3)))?;
        self.show_filter(filter)?;
        let mut draft = self.blank_draft(&cnf.terminals);
        let mut vars = FxHashMap::default();
        let mut var = |draft: &mut Draft<'_>, from: StateId, var: VarId, to: StateId| {
            let parts = [&*filter.names[from.index()], cnf.vars.name(var), &filter.names[to.index()]];
            *vars.entry((from, var, to)).or_insert_with(|| draft.fresh(&naming::tuple(parts)))
        };
        for &end in &dfa.finals {
            let whole = var(&mut draft, dfa.start, cnf.start, end);
            draft.add(draft.frame.start, [Symbol::Var(whole)])?;
        }
        draft.step(Why::IndexedStart);
        for rule in &cnf.rules {
            let mut count = 0;
            for &from in states {
                let mut bodies = Vec::new();
                match *rule.body {
                    [Symbol::Var(left), Symbol::Var(right)] => {
                        for (&middle, &to) in states.iter().flat_map(|middle| states.iter().map(move |to| (middle, to)))
                        {
                            let parts = [var(&mut draft, from, left, middle), var(&mut draft, middle, right, to)];
                            bodies.push((to, parts.map(Symbol::Var).to_vec()));
                        }
                    }
                    [Symbol::Term(letter)] => {
                        bodies.extend(filter.step(from, cnf.terminals.name(letter)).map(|to| (to, rule.body.to_vec())));
                    }
                    _ => bodies.push((from, Vec::new())),
                }
                for (to, body) in bodies {
                    let head = var(&mut draft, from, rule.head, to);
                    count += usize::from(draft.add(head, body)?);
                }
            }
            draft.step_on(rule, Why::Indexed { count, drops_dead: filter.dead.is_some() });
        }
        self.count_useless(&mut draft);
        Ok(self.finish_grammar(Construction::Intersect, &cnf, draft))
    }

    /// The pairs of states that can be reached, for a PDA that accepts in final states. The DFA ignores an end marker.
    fn product<T: LedgerItem>(
        &self,
        pda: &Pda,
        filter: &Filter,
        item: impl Fn(Move) -> T,
    ) -> Outcome<(Pda, Ledger<'a, T>)> {
        let mut new = Pda { states: Default::default(), start: StateId::default(), finals: [].into(), ..pda.clone() };
        let (mut ledger, leaving) = (self.ledger::<T>(&[]), pda.leaving());
        let mut pairs = OrderedSet::from_iter([(pda.start, filter.dfa.start)]);
        while let Some(&(p, q)) = pairs.get_index(new.states.len()) {
            let (left, right) = (pda.states.name(p).clone(), filter.names[q.index()].clone());
            let state = new.states.fresh(&naming::tuple([&*left, &right]));
            new.finals.extend((pda.finals.contains(&p) && filter.dfa.finals.contains(&q)).then_some(state));
            for step in leaving[p.index()].iter().map(|&id| pda.get(id)) {
                self.budget.spend(1)?;
                let mut letters = step.read.iter().filter(|&&letter| Some(letter) != pda.end_marker);
                if let Some(end) = letters.try_fold(q, |at, &letter| filter.step(at, pda.input.name(letter))) {
                    let to = StateId::new(pairs.insert_full((step.to, end)).0);
                    ledger.add(item(Move { from: state, to, ..step.clone() }))?;
                }
            }
            ledger.step(Why::ProductState { state, left, right });
        }
        Ok((new, ledger))
    }
}
