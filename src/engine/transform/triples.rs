//! From a PDA to a grammar. The triple `[p,X,q]` derives the words that take the PDA from `p` to `q` and remove `X`.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Builder, draft::Draft, kinds::Construction, reason::AutomatonReason as Why};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    course::PdaToGrammar,
    grammar::{Grammar, Symbol, sets::Usefulness},
    naming,
    pda::{Move, Pda},
    symbols::{Id, MoveId, Names, OrderedSet, StackId, StateId, TermId},
};

type Triple = (StateId, StackId, StateId);

/// For a state and top symbol, the states in which that symbol can be gone.
type Ends = FxHashMap<(StateId, StackId), Vec<StateId>>;

/// The rules that one move gives: each left side with the triples of its right side.
fn instances(
    step: &Move,
    ends: &dyn Fn(StateId, StackId) -> Vec<StateId>,
    budget: &Budget,
) -> Outcome<Vec<(Triple, Vec<Triple>)>> {
    let mut chains = vec![(step.to, Vec::new())];
    for &top in &step.push {
        let mut longer = Vec::new();
        for (from, chain) in chains {
            longer.extend(ends(from, top).into_iter().map(|to| (to, [&chain[..], &[(from, top, to)]].concat())));
            budget.allow(Limit::Rules, longer.len())?;
        }
        budget.spend(100 * longer.len())?;
        chains = longer;
    }
    Ok(chains.into_iter().map(|(end, chain)| ((step.from, step.pop[0], end), chain)).collect())
}

fn triple_name(pda: &Pda, (from, top, to): Triple) -> String {
    naming::tuple([&**pda.states.name(from), pda.stack_symbols.name(top), pda.states.name(to)])
}

/// Finds the triples that derive some word, by saturation.
fn productive_ends(pda: &Pda, budget: &Budget) -> Outcome<Ends> {
    // A task is a move whose first pushed symbols are gone, and the state that this has led to.
    let mut tasks: OrderedSet<(MoveId, usize, StateId)> = pda.numbered_moves().map(|(id, m)| (id, 0, m.to)).collect();
    let (mut ends, mut known) = (Ends::default(), FxHashSet::default());
    let mut waiting = FxHashMap::<(StateId, StackId), Vec<(MoveId, usize)>>::default();
    let mut next = 0;
    while let Some(&(id, gone, state)) = tasks.get_index(next) {
        next += 1;
        let step = pda.get(id);
        let more: Vec<_> = if let Some(&top) = step.push.get(gone) {
            waiting.entry((state, top)).or_default().push((id, gone + 1));
            ends.get(&(state, top)).into_iter().flatten().map(|&end| (id, gone + 1, end)).collect()
        } else if known.insert((step.from, step.pop[0], state)) {
            let key = (step.from, step.pop[0]);
            ends.entry(key).or_default().push(state);
            waiting.get(&key).into_iter().flatten().map(|&(id, gone)| (id, gone, state)).collect()
        } else {
            Vec::new()
        };
        budget.spend(100 * (1 + more.len()))?;
        tasks.extend(more);
        budget.allow(Limit::Chart, 2 * tasks.len())?;
    }
    Ok(ends)
}

impl<'a> Builder<'a> {
    /// An empty grammar over the PDA's input symbols, with the start symbol `S`.
    pub(super) fn blank_draft(&self, terminals: &Names<TermId>) -> Draft<'a> {
        let mut draft = self.draft(&Grammar { terminals: terminals.clone(), ..Grammar::default() });
        draft.frame.start = draft.fresh("S");
        draft
    }

    pub(super) fn grammar_of_pda(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Grammar>> {
        if self.course.variants.pda_to_grammar == PdaToGrammar::OneState {
            let single = self.one_state(pda)?;
            return self.grammar_of_one_state(&single);
        }
        let pda = self.standard_form(pda)?;
        self.triples(&pda, &|_, _| pda.states.ids().collect(), None)
    }

    /// Only the triples that some derivation of a word uses.
    pub(super) fn useful_triples(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Grammar>> {
        let pda = self.standard_form(pda)?;
        let productive = productive_ends(&pda, self.budget)?;
        let ends = |state, top| productive.get(&(state, top)).cloned().unwrap_or_default();
        let mut uses = FxHashMap::<Triple, Vec<Triple>>::default();
        let mut size = 0;
        for step in &pda.moves {
            for (head, body) in instances(step, &ends, self.budget)? {
                size += 4;
                uses.entry(head).or_default().extend(body);
            }
            self.budget.allow(Limit::Chart, size)?;
        }
        let first = |end| (pda.start, pda.initial_stack[0], end);
        let mut useful: OrderedSet<Triple> = ends(pda.start, pda.initial_stack[0]).into_iter().map(first).collect();
        let mut next = 0;
        while let Some(triple) = useful.get_index(next) {
            useful.extend(uses.remove(triple).unwrap_or_default());
            next += 1;
        }
        self.triples(&pda, &ends, Some(&useful))
    }

    fn triples(
        &mut self,
        pda: &Arc<Pda>,
        ends: &dyn Fn(StateId, StackId) -> Vec<StateId>,
        wanted: Option<&OrderedSet<Triple>>,
    ) -> Outcome<Arc<Grammar>> {
        let mut draft = self.blank_draft(&pda.input);
        let mut vars = FxHashMap::default();
        let mut var = |draft: &mut Draft<'_>, triple| {
            *vars.entry(triple).or_insert_with(|| draft.fresh(&triple_name(pda, triple)))
        };
        for end in ends(pda.start, pda.initial_stack[0]) {
            let whole = var(&mut draft, (pda.start, pda.initial_stack[0], end));
            draft.add(draft.frame.start, [Symbol::Var(whole)])?;
        }
        draft.step(Why::StartTriples { only_useful: wanted.is_some() });
        for (id, step) in pda.numbered_moves() {
            let mut count = 0;
            for (head, triples) in instances(step, ends, self.budget)?
                .into_iter()
                .filter(|(head, _)| wanted.is_none_or(|wanted| wanted.contains(head)))
            {
                let head = var(&mut draft, head);
                let mut body: Vec<Symbol> = step.read.iter().map(|&letter| Symbol::Term(letter)).collect();
                body.extend(triples.into_iter().map(|triple| Symbol::Var(var(&mut draft, triple))));
                count += usize::from(draft.add(head, body)?);
            }
            if count > 0 {
                draft.ledger.step_on(id, Why::Triples { count, only_useful: wanted.is_some() });
            }
        }
        self.count_useless(&mut draft);
        Ok(self.finish_grammar(Construction::Grammar, pda, draft))
    }

    /// Ends with a step that counts the useless nonterminals, the start symbol aside.
    pub(super) fn count_useless(&self, draft: &mut Draft<'_>) {
        if self.stages.is_some() {
            let grammar = Grammar { rules: draft.rules(), ..draft.frame.clone() };
            let (useful, vars) = (Usefulness::new(&grammar), &grammar.nonterminals()[1..]);
            let useless = vars.iter().filter(|&&var| !useful.var(var)).count();
            draft.step(Why::UselessTriples { useless, all: vars.len() });
        }
    }

    /// The states move into the stack symbols, as triples that guess where each symbol will be gone.
    pub(super) fn one_state(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Pda>> {
        let pda = self.standard_form(pda)?;
        let mut new = Pda { input: pda.input.clone(), ..Pda::default() };
        let (state, start) = (new.states.intern("q"), new.stack_symbols.intern("S"));
        new.initial_stack = vec![start];
        let mut symbols = FxHashMap::default();
        let mut symbol =
            |triple| *symbols.entry(triple).or_insert_with(|| new.stack_symbols.fresh(&triple_name(&pda, triple)));
        let mut moves = self.ledger::<Move>(&[]);
        for end in pda.states.ids() {
            moves.add(Move::new(state, [], [start], state, [symbol((pda.start, pda.initial_stack[0], end))]))?;
        }
        moves.step(Why::StartTriples { only_useful: false });
        for (id, step) in pda.numbered_moves() {
            let instances = instances(step, &|_, _| pda.states.ids().collect(), self.budget)?;
            let count = instances.len();
            for (head, body) in instances {
                let (pop, push): (_, Vec<_>) = (symbol(head), body.into_iter().map(&mut symbol).collect());
                moves.add(Move::new(state, step.read.clone(), [pop], state, push))?;
            }
            moves.step_on(id, Why::Triples { count, only_useful: false });
        }
        Ok(self.finish_pda(Construction::OneState, &pda, moves, new))
    }

    /// For a result of [`Self::one_state`], whose stack symbols have names that suit nonterminals.
    fn grammar_of_one_state(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Grammar>> {
        let mut draft = self.blank_draft(&pda.input);
        let mut vars = vec![draft.frame.start];
        vars.extend(pda.stack_symbols.iter().skip(1).map(|name| draft.fresh(name)));
        draft.step(Why::StackSymbolsAsVars);
        for (id, step) in pda.numbered_moves() {
            let read = step.read.iter().map(|&letter| Symbol::Term(letter));
            let body: Vec<Symbol> = read.chain(step.push.iter().map(|top| Symbol::Var(vars[top.index()]))).collect();
            draft.add(vars[step.pop[0].index()], body)?;
            draft.ledger.step_on(id, Why::MoveAsRule);
        }
        self.count_useless(&mut draft);
        Ok(self.finish_grammar(Construction::Grammar, pda, draft))
    }
}
