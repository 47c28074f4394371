//! Sentences for the stages that involve an automaton.

use super::{
    cases,
    names::{StepNames, named},
};
use crate::{
    engine::{
        grammar::sets::Usefulness,
        model::Model,
        regular::{Expr, ExprId, Regex},
        symbols::{Id, StateId},
        transform::{
            History, Stage,
            ledger::Step,
            minimize::{MarkCause, MarkedPairs, StatePair},
            reason::{AutomatonReason as Why, ReachedBy, Subject},
            subsets::LONGEST_NAME,
        },
    },
    notation::write::{self, Style},
    report::{
        line::{Line, Role, counted, grouped},
        spell::{self, BRIEF, Speller},
    },
};

pub(super) fn sentence(reason: &Why, stage: &Stage, step: &Step) -> Line {
    let names = StepNames { stage, step };
    let (it, q) = (names.subject(), |state: &StateId| names.state(*state));
    match reason {
        Why::Expand => cases::expand(names).unwrap_or_default(),
        Why::Match(letter) => say!("With {} on top, the PDA reads the same letter and pops it.", names.letter(*letter)),
        Why::Shift(letter) => say!("The PDA may always shift {} from the input onto the stack.", names.letter(*letter)),
        Why::Reduce => cases::reduce(names).unwrap_or_default(),
        Why::AcceptStartSymbol => {
            "Once only the start symbol is left above the bottom, a move empties the stack.".into()
        }
        Why::GreibachMove => cases::greibach_move(names).unwrap_or_default(),
        Why::NewBottom { start, bottom } => cases::new_bottom(names, *start, *bottom).unwrap_or_default(),
        Why::AcceptFrom { state, end } => cases::accept_from(names, *state, *end).unwrap_or_default(),
        Why::Drain(state) if names.source_pda().is_some_and(|pda| pda.finals.is_empty()) => {
            say!("The new state {} would empty the stack, but no state is final, so no move leads there.", q(state))
        }
        Why::Drain(state) => say!("{} pops whatever is left, so the stack ends empty.", q(state)),
        Why::BeforeMarker => {
            "The old states now mean that the end is still ahead, and only their primed copies accept.".into()
        }
        Why::AfterMarker => say!("{} reads nothing, so it is copied for the time after the end of the word.", it),
        Why::MarkerBecomesGuess => say!("{} reads the end marker; the new move guesses that the word ends here.", it),
        Why::MarkerNeverFits => say!("{} goes: it would read on after the end marker.", it),
        Why::PopEverySymbol => say!("{} pops nothing, so for each stack symbol a move pops it and puts it back.", it),
        Why::PopOneByOne => cases::pop_one_by_one(names).unwrap_or_default(),
        Why::ShortenPush => cases::shorten_push(names).unwrap_or_default(),
        Why::StartTriples { .. } if step.changed.is_empty() => {
            "No run empties the stack, so the start symbol gets no rule.".into()
        }
        Why::StartTriples { only_useful } => say!(
            "[p,X,q] stands for the words that pop X on the way from p to q, and the start guesses the last state.{}",
            only_useful.then_some(" Guesses and moves that no word needs are useless, and left out.")
        ),
        Why::Triples { count, only_useful } => cases::triples(names, *count, *only_useful).unwrap_or_default(),
        Why::UselessTriples { useless, all } => useless_triples(&stage.result, *useless, *all),
        Why::StackSymbolsAsVars => {
            "With one state, only the stack matters, so its symbols become the nonterminals.".into()
        }
        Why::MoveAsRule => cases::move_as_rule(names).unwrap_or_default(),
        Why::TransitionAsRule => match (&step.subject, &stage.source) {
            (Subject::Move(id), Model::Fa(fa)) if fa.transitions[id.index()].read.is_empty() => {
                say!("{} reads nothing, so its state derives just the next state.", it)
            }
            _ => say!("{} becomes a rule: its state derives what it reads, and then the next state.", it),
        },
        Why::FinalAsRule(state) => say!("{} is final, so a derivation may end there.", named(state)),
        Why::RuleAsTransition => cases::rule_as_transition(names).unwrap_or_default(),
        Why::RegularDfaStart { drops_dead } => say!(
            "The intersection needs a DFA, so it takes the minimal one of the regular model{}; minimize shows how that is found.",
            drops_dead.then_some(", without its dead state")
        ),
        Why::RegularDfaState { state, via } => {
            let place = match via {
                Some(ReachedBy { from, letter }) => say!("is where {} leads from {}", names.letter(*letter), q(from)),
                None => "is the start".into(),
            };
            say!(
                "The state {} {}, and is {}.",
                q(state),
                place,
                if names.is_final(*state) { "final" } else { "not final" }
            )
        }
        Why::IndexedStart if step.changed.is_empty() => {
            "The DFA has no final state, so the start symbol gets no rule.".into()
        }
        Why::IndexedStart => {
            "[p,A,q] derives the words of A that lead the DFA from p to q; the start needs a final q.".into()
        }
        Why::Indexed { count, drops_dead } => cases::indexed(names, *count, *drops_dead).unwrap_or_default(),
        Why::ProductState { state, left, right } => {
            let moves = match step.changed.is_empty() {
                true => say!("cannot move: {} has no move that the DFA can follow from {}", named(left), named(right)),
                false => say!("moves as {} does, while the DFA follows the input from {}", named(left), named(right)),
            };
            say!("{} {}.{}", q(state), moves, names.is_final(*state).then_some(" Both are final, and so is the pair."))
        }
        Why::GuardBottom(bottom) => say!(
            "A new symbol {} goes under the stack, so that there is always a top symbol, and the PDA can read on after its old stack is empty.",
            names.top(*bottom)
        ),
        Why::EmptyAsFinal { state, via } => {
            say!(
                "The PDA accepted in {} with an empty stack, so it now passes through the new final state {} there.",
                q(state),
                q(via)
            )
        }
        Why::LookDeeper { state, top, depth, deeper } => {
            let seen =
                if *depth == 1 { names.top(*top) } else { say!("these {} symbols down to {}", depth, names.top(*top)) };
            say!(
                "A move of {} pops more than {}, so the new state {} remembers that and looks at the next symbol.",
                q(state),
                seen,
                q(deeper)
            )
        }
        Why::SingleMove { from, top, depth } => cases::single_move(names, *from, *top, *depth).unwrap_or_default(),
        Why::DeadState(state) => say!("The dead state {} reads the rest of any word, and never accepts.", q(state)),
        Why::MissingMoves(state, top) => say!(
            "In {} with {} on top, no move reads {}; that now leads to the dead state.",
            q(state),
            names.top(*top),
            names.letters_read()
        ),
        Why::EndlessLoop { state, top, accepts } => {
            let (way, detour) = match accepts {
                true => ("and pass a final state", ", by way of a final one"),
                false => ("without passing a final state", ""),
            };
            say!(
                "From {} with {} on top, ε-moves run for ever {}. They now end in the dead state{}.",
                q(state),
                names.top(*top),
                way,
                detour
            )
        }
        Why::Remember { copy, state, passed } => {
            say!(
                "{} is a copy of {} that remembers that {} final state was passed since the last letter.",
                q(copy),
                named(state),
                if *passed { "a" } else { "no" }
            )
        }
        Why::SwapFinal { state, now_final } => match &stage.result {
            Model::Pda(pda) => {
                let end = match pda.end_marker {
                    Some(marker) => say!("that counts only after the end marker {} is read", names.letter(marker)),
                    None => "the complement accepts if the word ends here".into(),
                };
                say!("In {} all ε-moves are done and none passed a final state, so it is final: {}.", q(state), end)
            }
            _ if *now_final => say!("{} was not final, so in the complement it is.", q(state)),
            _ => say!("{} was final, so in the complement it is not.", q(state)),
        },
        Why::Thompson { expr, from, to } => match &stage.source {
            Model::Regex(regex) => say!("From {} to {}, {}.", q(from), q(to), thompson(regex, *expr)),
            _ => Line::default(),
        },
        Why::SpellOut => {
            // The long transition goes, and one for each of its letters comes.
            let letters = step.changed.len() - 1;
            say!(
                "{} reads {} letters, so they are read one at a time, through {}.",
                it,
                letters,
                counted(letters - 1, "new state")
            )
        }
        Why::StartSubset { state, size } => {
            say!("The DFA starts in {}{}: all states that the NFA reaches without reading.", q(state), unnamed(*size))
        }
        Why::Subset { from, letter, to, size: 0, .. } if from == to => {
            say!("{} has no states, so {} leads back to it.", q(from), names.letter(*letter))
        }
        Why::Subset { from, letter, to, size: 0, .. } => {
            say!(
                "No state of {} has a transition on {}, so that leads to the empty subset {}.",
                q(from),
                names.letter(*letter),
                q(to)
            )
        }
        Why::Subset { from, letter, to, new, size } => {
            let news = if *new { say!("a new subset{}", unnamed(*size)) } else { "which is known".into() };
            say!("From the states of {}, {} leads to {}, {}.", q(from), names.letter(*letter), q(to), news)
        }
        Why::UnreachableState(state) => say!("{} goes: no word leads to it.", named(state)),
        Why::MissingTransitions(state) => {
            say!("{} has no transition on {}; that now leads to the dead state.", q(state), names.letters_read())
        }
        Why::MarkPair(index) => match &stage.history {
            History::Pairs(pairs) => marked_pair(pairs, *index, names),
            _ => Line::default(),
        },
        Why::PairsComplete { rounds } => match (&stage.history, &stage.result) {
            (_, Model::Fa(dfa)) if dfa.states.len() == 1 => {
                "There is only one state, so there is no pair to mark.".into()
            }
            (History::Pairs(pairs), Model::Fa(dfa))
                if 2 * pairs.marks.len() == dfa.states.len() * (dfa.states.len() - 1) =>
            {
                "Every pair is marked, so no two states can merge.".into()
            }
            _ => say!("Round {} marks nothing, so no word tells the states of an unmarked pair apart.", rounds),
        },
        Why::MergeStates { members, into } if members.len() == 1 => {
            say!("{} is in no unmarked pair, so it stays.", q(into))
        }
        Why::MergeStates { members, into } => {
            say!(
                "No word tells {} apart, so they merge into {}.",
                Line::list(members.iter().map(named), "and"),
                q(into)
            )
        }
        Why::Brackets => match &step.subject {
            Subject::Rule(rule) if rule.body.is_empty() => say!("For {}, R has the empty word.", it),
            Subject::Rule(rule) if rule.body.len() == 1 => {
                say!("{} gets two empty pairs of brackets, and h maps the first bracket to its letter.", it)
            }
            _ => say!("{} gets two pairs of brackets; in R, a rule of the matching child opens right inside each.", it),
        },
        Why::ClosingBrackets => {
            "R checks only neighbours: a state names the nonterminal whose rule opens next, or that one has closed."
                .into()
        }
    }
}

/// The size of a subset whose name does not list its states.
fn unnamed(size: usize) -> Option<Line> {
    (size > LONGEST_NAME).then(|| say!(" ({} states, too many to list in its name)", size))
}

fn useless_triples(result: &Model, useless: usize, all: usize) -> Line {
    let names = result.as_grammar().map(|grammar| {
        let (useful, speller) = (Usefulness::new(grammar), Speller::new(grammar));
        let vars = grammar.nonterminals().into_iter().skip(1).filter(|&var| !useful.var(var));
        Line::join_some(vars.map(|var| speller.var(var)), ", ", 6)
    });
    match (useless, all) {
        (_, 0) => "There are no triples.".into(),
        (0, 1) => "The one triple takes part in some word.".into(),
        (0, _) => say!("Each of the {} takes part in some word.", counted(all, "triple")),
        (_, 1) => say!("The one triple takes part in no word, so it is useless: {}.", names),
        (1, _) => say!("Of the {}, one is useless, as no word needs it: {}.", counted(all, "triple"), names),
        (_, _) => say!(
            "Of the {}, {} are useless, as no word needs them: {}.",
            counted(all, "triple"),
            grouped(useless),
            names
        ),
    }
}

fn marked_pair(pairs: &MarkedPairs, index: usize, names: StepNames<'_>) -> Line {
    let mark = pairs.marks[index];
    let pair = |StatePair { smaller, larger }| say!("{} and {}", names.state(smaller), names.state(larger));
    let Some(MarkCause { letter, earlier }) = mark.via else {
        return say!("Round 0: just one of {} is final, so ε tells them apart.", pair(mark.pair));
    };
    let word = match &names.stage.result {
        Model::Fa(dfa) => spell::word(pairs.word(index).into_iter().map(|letter| dfa.alphabet.name(letter)), BRIEF),
        _ => Line::default(),
    };
    let earlier = pair(pairs.marks[earlier].pair);
    say!(
        "Round {}: {} leads {} to the marked pair {}, so {} tells them apart.",
        mark.round,
        names.letter(letter),
        pair(mark.pair),
        earlier,
        word
    )
}

fn thompson(regex: &Regex, id: ExprId) -> Line {
    // Operands come right before their operator, so a short walk to the left shows whether the part is short.
    let left = |&id: &ExprId| match regex.nodes[id] {
        Expr::Union(left, _) | Expr::Concat(left, _) | Expr::Star(left) | Expr::Plus(left) | Expr::Optional(left) => {
            Some(left)
        }
        _ => None,
    };
    let is_short = std::iter::successors(Some(id), left).all(|part| id - part <= BRIEF);
    let part = match is_short {
        true => say!("{}", write::expression(regex, id, Style { epsilon: 'ε', ascii: false })).toned(Role::Strong),
        false => "this part".into(),
    };
    match regex.nodes[id] {
        Expr::Nothing => "∅ has no word, so it gets no transition".into(),
        Expr::Epsilon | Expr::Letter(_) => say!("{} is one transition", part),
        Expr::Union(..) => say!("{} is a choice, so both of its sides run between these states", part),
        Expr::Concat(..) => say!("{} is a sequence, so a new state lies between its two parts", part),
        Expr::Star(_) => say!("{} repeats, so ε-moves lead back and also past it", part),
        Expr::Plus(_) => say!("{} repeats at least once, so an ε-move leads back", part),
        Expr::Optional(_) => say!("{} may be left out, so an ε-move leads past it", part),
    }
}
