//! From a PDA to a grammar. The triple `[p,X,q]` derives the words that take the PDA from `p` to `q` and remove `X`.
//!
//! This is the triple construction. It needs a PDA in standard form ([`Builder::standard_form`]). A move that pops `X`
//! and pushes `Y Z` gives a rule for each guess of the states in which `Y` and then `Z` will be gone. The textbook
//! guesses all states, and most of its triples are useless. For further work, a saturation first finds the triples that
//! derive some word, so that the others are never built.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Builder,
    draft::Draft,
    kinds::Construction,
    pda_forms::StateAndTop,
    reason::{AutomatonReason as Why, MadeVars},
};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    course::PdaToGrammar,
    grammar::{Grammar, Symbol, sets::Usefulness},
    naming,
    pda::{Acceptance, Move, Pda},
    symbols::{Id, MoveId, Names, OrderedSet, StackId, StateId, TermId, VarId},
};

/// `[from,top,to]`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Triple {
    from: StateId,
    top: StackId,
    to: StateId,
}

impl Triple {
    fn new(start: StateAndTop, to: StateId) -> Self {
        Self { from: start.state, top: start.top, to }
    }

    fn name(self, pda: &Pda) -> String {
        naming::tuple([&**pda.states.name(self.from), pda.stack_symbols.name(self.top), pda.states.name(self.to)])
    }
}

/// Where each run of a PDA in standard form starts.
fn initial(pda: &Pda) -> StateAndTop {
    StateAndTop { state: pda.start, top: pda.initial_stack[0] }
}

/// Whether the PDA has one state, and its stack works as the rest of a leftmost derivation does.
fn is_grammar_in_disguise(pda: &Pda) -> bool {
    let accepts_by_empty_stack = pda.final_stack.is_empty()
        && pda.accept != Acceptance::FinalState
        && pda.accept.holds(pda.finals.contains(&pda.start), true);
    pda.states.len() == 1
        && accepts_by_empty_stack
        && pda.end_marker.is_none()
        && pda.initial_stack.len() == 1
        && pda.moves.iter().all(|step| step.pop.len() == 1)
}

/// For a state and a top symbol, the guesses for the state in which that symbol is gone.
type EndGuesses<'a> = &'a dyn Fn(StateAndTop) -> Vec<StateId>;

/// The triples that get rules.
#[derive(Clone, Copy)]
enum WantedTriples<'a> {
    All,
    Useful(&'a OrderedSet<Triple>),
}

impl WantedTriples<'_> {
    fn contains(self, triple: Triple) -> bool {
        match self {
            Self::All => true,
            Self::Useful(useful) => useful.contains(&triple),
        }
    }
}

/// A rule that a move gives, without the letters that the move reads.
struct TripleRule {
    head: Triple,
    body: Vec<Triple>,
}

/// The triples for the first symbols that a move pushes, and the state in which the last of those is gone.
struct TripleChain {
    triples: Vec<Triple>,
    end: StateId,
}

/// The rules that one move gives: one for each choice of `ends` for the symbols that it pushes.
fn rules_of_move(step: &Move, ends: EndGuesses<'_>, budget: &Budget) -> Outcome<Vec<TripleRule>> {
    let mut chains = vec![TripleChain { triples: Vec::new(), end: step.to }];
    for &top in &step.push {
        let mut longer = Vec::new();
        for chain in chains {
            let start = StateAndTop { state: chain.end, top };
            for end in ends(start) {
                let triples = [&chain.triples[..], &[Triple::new(start, end)]].concat();
                longer.push(TripleChain { triples, end });
            }
            budget.allow(Limit::Rules, longer.len())?;
        }
        budget.spend(100 * longer.len())?;
        chains = longer;
    }
    let start = StateAndTop::before(step);
    Ok(chains
        .into_iter()
        .map(|chain| TripleRule { head: Triple::new(start, chain.end), body: chain.triples })
        .collect())
}

/// A move of which the first `gone` pushed symbols have been removed again.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct PartlyUndone {
    id: MoveId,
    gone: usize,
}

/// For a state and a top symbol, the states in which that symbol can be gone. These are the triples that derive some
/// word, and they are found by saturation.
fn productive_ends(pda: &Pda, budget: &Budget) -> Outcome<FxHashMap<StateAndTop, Vec<StateId>>> {
    // A task is a move that is partly undone, and the state that this has led to.
    let mut tasks: OrderedSet<(PartlyUndone, StateId)> =
        pda.numbered_moves().map(|(id, step)| (PartlyUndone { id, gone: 0 }, step.to)).collect();
    let mut ends = FxHashMap::<StateAndTop, Vec<StateId>>::default();
    let mut known = FxHashSet::<Triple>::default();
    // The moves that wait for a top symbol to go, as they will be once it has gone.
    let mut waiting = FxHashMap::<StateAndTop, Vec<PartlyUndone>>::default();
    let mut next = 0;
    while let Some(&(undone, state)) = tasks.get_index(next) {
        next += 1;
        let step = pda.get(undone.id);
        let start = StateAndTop::before(step);
        let more: Vec<(PartlyUndone, StateId)> = if let Some(&top) = step.push.get(undone.gone) {
            let here = StateAndTop { state, top };
            let further = PartlyUndone { gone: undone.gone + 1, ..undone };
            waiting.entry(here).or_default().push(further);
            ends.get(&here).into_iter().flatten().map(|&end| (further, end)).collect()
        } else if known.insert(Triple::new(start, state)) {
            ends.entry(start).or_default().push(state);
            waiting.get(&start).into_iter().flatten().map(|&further| (further, state)).collect()
        } else {
            Vec::new()
        };
        budget.spend(100 * (1 + more.len()))?;
        tasks.extend(more);
        budget.allow(Limit::Chart, 2 * tasks.len())?;
    }
    Ok(ends)
}

/// The triples that the start symbol reaches, if only `ends` are guessed.
fn reachable_triples(pda: &Pda, ends: EndGuesses<'_>, budget: &Budget) -> Outcome<OrderedSet<Triple>> {
    let mut uses = FxHashMap::<Triple, Vec<Triple>>::default();
    let mut size = 0;
    for step in &pda.moves {
        for rule in rules_of_move(step, ends, budget)? {
            size += 4;
            uses.entry(rule.head).or_default().extend(rule.body);
        }
        budget.allow(Limit::Chart, size)?;
    }
    let start = initial(pda);
    let mut reached: OrderedSet<Triple> = ends(start).into_iter().map(|end| Triple::new(start, end)).collect();
    let mut next = 0;
    while let Some(&triple) = reached.get_index(next) {
        reached.extend(uses.remove(&triple).unwrap_or_default());
        next += 1;
    }
    Ok(reached)
}

impl<'a> Builder<'a> {
    /// An empty grammar over `terminals`, with the start symbol `S`.
    pub(super) fn blank_draft(&self, terminals: &Names<TermId>) -> Draft<'a> {
        let mut draft = self.draft(&Grammar { terminals: terminals.clone(), ..Grammar::default() });
        draft.skeleton.start = draft.fresh("S");
        draft
    }

    /// The grammar as the course's textbook builds it, useless triples included.
    pub(super) fn grammar_of_pda(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Grammar>> {
        match self.course.variants.pda_to_grammar {
            PdaToGrammar::Triples => {
                let pda = self.standard_form(pda)?;
                self.triples(&pda, &|_| pda.states.ids().collect(), WantedTriples::All)
            }
            PdaToGrammar::OneState if is_grammar_in_disguise(pda) => {
                self.grammar_of_one_state(pda, MadeVars::StackSymbols)
            }
            PdaToGrammar::OneState => {
                let single = self.one_state(pda)?;
                self.grammar_of_one_state(&single, MadeVars::Triples)
            }
            PdaToGrammar::Pairs => self.pairs(pda),
        }
    }

    /// A grammar of only the triples that some derivation of a word uses.
    pub(super) fn useful_triples(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Grammar>> {
        let pda = self.standard_form(pda)?;
        let productive = productive_ends(&pda, self.budget)?;
        let ends = |start: StateAndTop| productive.get(&start).cloned().unwrap_or_default();
        let useful = reachable_triples(&pda, &ends, self.budget)?;
        self.triples(&pda, &ends, WantedTriples::Useful(&useful))
    }

    /// The stage that writes the rules, for a PDA in standard form.
    fn triples(&mut self, pda: &Arc<Pda>, ends: EndGuesses<'_>, wanted: WantedTriples<'_>) -> Outcome<Arc<Grammar>> {
        let only_useful = matches!(wanted, WantedTriples::Useful(_));
        let mut draft = self.blank_draft(&pda.input);
        let mut vars = FxHashMap::<Triple, VarId>::default();
        let mut var_for = |draft: &mut Draft<'_>, triple: Triple| {
            *vars.entry(triple).or_insert_with(|| draft.fresh(&triple.name(pda)))
        };
        for end in ends(initial(pda)) {
            let whole = var_for(&mut draft, Triple::new(initial(pda), end));
            draft.add(draft.skeleton.start, [Symbol::Var(whole)])?;
        }
        draft.step(Why::StartTriples { only_useful });
        for (id, step) in pda.numbered_moves() {
            let rules = rules_of_move(step, ends, self.budget)?;
            let mut count = 0;
            for rule in rules.into_iter().filter(|rule| wanted.contains(rule.head)) {
                let head = var_for(&mut draft, rule.head);
                let mut body: Vec<Symbol> = step.read.iter().map(|&letter| Symbol::Term(letter)).collect();
                body.extend(rule.body.into_iter().map(|triple| Symbol::Var(var_for(&mut draft, triple))));
                if draft.add(head, body)? {
                    count += 1;
                }
            }
            if count > 0 {
                draft.ledger.step_on(id, Why::Triples { count, only_useful });
            }
        }
        self.count_useless(&mut draft, MadeVars::Triples);
        Ok(self.finish_grammar(Construction::Grammar, pda, draft))
    }

    /// Ends with a step that counts the useless nonterminals, the start symbol aside.
    pub(super) fn count_useless(&self, draft: &mut Draft<'_>, kind: MadeVars) {
        if self.stages.is_some() {
            let grammar = Grammar { rules: draft.rules(), ..draft.skeleton.clone() };
            let useful = Usefulness::new(&grammar);
            let vars = &grammar.nonterminals()[1..];
            let useless = vars.iter().filter(|&&var| !useful.var(var)).count();
            draft.step(Why::UselessVars { kind, useless, all: vars.len() });
        }
    }

    /// The states move into the stack symbols, as triples that guess where each symbol will be gone.
    pub(super) fn one_state(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Pda>> {
        let pda = self.standard_form(pda)?;
        let mut new = Pda { input: pda.input.clone(), ..Pda::default() };
        let state = new.states.intern("q");
        let start = new.stack_symbols.intern("S");
        new.initial_stack = vec![start];
        let mut symbols = FxHashMap::<Triple, StackId>::default();
        let mut symbol_for =
            |triple: Triple| *symbols.entry(triple).or_insert_with(|| new.stack_symbols.fresh(&triple.name(&pda)));
        let mut moves = self.ledger::<Move>(&[]);
        for end in pda.states.ids() {
            let whole = symbol_for(Triple::new(initial(&pda), end));
            moves.add(Move::new(state, [], [start], state, [whole]))?;
        }
        moves.step(Why::StartTriples { only_useful: false });
        for (id, step) in pda.numbered_moves() {
            let rules = rules_of_move(step, &|_| pda.states.ids().collect(), self.budget)?;
            let count = rules.len();
            for rule in rules {
                let pop = symbol_for(rule.head);
                let push: Vec<StackId> = rule.body.into_iter().map(&mut symbol_for).collect();
                moves.add(Move::new(state, step.read.clone(), [pop], state, push))?;
            }
            moves.step_on(id, Why::Triples { count, only_useful: false });
        }
        Ok(self.finish_pda(Construction::OneState, &pda, moves, new))
    }

    /// Turns each move into a rule. [`is_grammar_in_disguise`] must hold of `pda`.
    fn grammar_of_one_state(&mut self, pda: &Arc<Pda>, kind: MadeVars) -> Outcome<Arc<Grammar>> {
        let mut draft = self.draft(&Grammar { terminals: pda.input.clone(), ..Grammar::default() });
        let vars: Vec<VarId> =
            pda.stack_symbols.iter().map(|name| draft.fresh(&naming::as_nonterminal(name))).collect();
        draft.skeleton.start = vars[pda.initial_stack[0].index()];
        draft.step(Why::StackSymbolsAsVars);
        for (id, step) in pda.numbered_moves() {
            let read = step.read.iter().map(|&letter| Symbol::Term(letter));
            let body: Vec<Symbol> = read.chain(step.push.iter().map(|top| Symbol::Var(vars[top.index()]))).collect();
            draft.add(vars[step.pop[0].index()], body)?;
            draft.ledger.step_on(id, Why::MoveAsRule);
        }
        self.count_useless(&mut draft, kind);
        Ok(self.finish_grammar(Construction::Grammar, pda, draft))
    }
}
