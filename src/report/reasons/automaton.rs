//! Sentences for the stages that involve an automaton.

use super::{
    cases, finite,
    names::{StepNames, named},
};
use crate::{
    engine::{
        course::ProductWith,
        grammar::sets::Usefulness,
        model::Model,
        symbols::{Name, StackId, StateId},
        transform::{
            Stage,
            ledger::Step,
            reason::{AutomatonReason as Why, MadeVars, Subject},
        },
    },
    report::{
        line::{Line, counted, grouped},
        spell::{self, Speller},
    },
};

/// How many useless nonterminals a sentence lists.
const MOST_USELESS: usize = 6;

pub(super) fn sentence(reason: &Why, stage: &Stage, step: &Step) -> Line {
    let names = StepNames { stage, step };

    match reason {
        Why::Expand => cases::expand(names).unwrap_or_default(),
        Why::Match(letter) => say!("With {} on top, the PDA reads the same letter and pops it.", names.letter(*letter)),
        Why::Shift(letter) => say!("The PDA may always shift {} from the input onto the stack.", names.letter(*letter)),
        Why::Reduce => cases::reduce(names).unwrap_or_default(),
        Why::AcceptStartSymbol => {
            "Once only the start symbol is left above the bottom, a move empties the stack.".into()
        }
        Why::AcceptByStartSymbol => "The PDA accepts once all input is read and just the start symbol is on its stack, whose top is on the right.".into(),
        Why::PushStartSymbol { start, marker } => {
            let under = marker.map(|marker| say!(", above a {} that marks the bottom", names.top(marker)));
            say!("The stack starts empty, and the first move pushes the start symbol {}{}.", names.top(*start), under)
        }
        Why::PopMarker(marker) => say!("With {} on top, all that was derived is matched, so a move pops it and goes to the final state.", names.top(*marker)),
        Why::PopFinalStack => "A new symbol goes under the stack. Where the old PDA would accept, a move pops all down to that symbol.".into(),
        Why::PushInitialStack(start) => say!("The stack has to start empty, so the new start {} pushes what was on it.", names.state(*start)),
        Why::GatherFinal { state, end } => say!("The PDA could accept in {}, so a move leads from there to {}, the only final state.", names.state(*state), names.state(*end)),
        Why::OneSymbolEach { dummy: Some(dummy) } => say!("{} leaves the stack alone, so it now pushes {} and pops it again.", names.subject(), names.top(*dummy)),
        Why::OneSymbolEach { dummy: None } => say!("{} becomes a row of moves, each of which pops or pushes one symbol.", names.subject()),
        Why::StartPair => "A_{p,q} derives the words that take the PDA from p to q, from an empty stack to an empty stack. The start symbol is that of the start and the final state.".into(),
        Why::EmptyPairs => "From each state to itself, the PDA needs no move and reads nothing.".into(),
        Why::MatchingMoves { count: 0 } => say!("{} gives no rule: no move pops what it pushes.", names.subject()),
        Why::MatchingMoves { count } => say!("{} gives {}, one with each move that pops what it pushes. In between, the PDA leaves that symbol alone.", names.subject(), counted(*count, "rule")),
        Why::SplitPairs(from) => say!("On the way from {} to any state, the stack may run empty in any state between, which splits the word in two.", names.source_pda().map(|pda| spell::state(pda, *from))),
        Why::GreibachMove => cases::greibach_move(names).unwrap_or_default(),
        Why::NewBottom { start, bottom } => cases::new_bottom(names, *start, *bottom).unwrap_or_default(),
        Why::AcceptFrom { state, end } => cases::accept_from(names, *state, *end).unwrap_or_default(),
        Why::Drain(state) if names.source_pda().is_some_and(|pda| pda.finals.is_empty()) => {
            say!(
                "The new state {} would empty the stack, but no state is final, so no move leads there.",
                names.state(*state)
            )
        }
        Why::Drain(state) => say!("{} pops whatever is left, so the stack ends empty.", names.state(*state)),
        Why::BeforeMarker => {
            "The old states now mean that the end is still ahead, and only their primed copies accept.".into()
        }
        Why::AfterMarker => {
            say!("{} reads nothing, so it is copied for the time after the end of the word.", names.subject())
        }
        Why::MarkerBecomesGuess => {
            say!("{} reads the end marker; the new move guesses that the word ends here.", names.subject())
        }
        Why::MarkerNeverFits => say!("{} goes: it would read on after the end marker.", names.subject()),
        Why::PopEverySymbol => {
            say!("{} pops nothing, so for each stack symbol a move pops it and puts it back.", names.subject())
        }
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
        Why::UselessVars { kind, useless, all } => useless_vars(&stage.result, *kind, *useless, *all),
        Why::StackSymbolsAsVars => {
            "With one state, only the stack matters, so its symbols become the nonterminals.".into()
        }
        Why::MoveAsRule => cases::move_as_rule(names).unwrap_or_default(),
        Why::TransitionAsRule => finite::transition_as_rule(names),
        Why::FinalAsRule(state) => say!("{} is final, so a derivation may end there.", named(state)),
        Why::RuleAsTransition => cases::rule_as_transition(names).unwrap_or_default(),
        Why::RegularDfaStart { drops_dead } => say!(
            "The intersection needs a DFA, so it takes the minimal one of the regular model{}; minimize shows how that is found.",
            drops_dead.then_some(", without its dead state")
        ),
        Why::RegularDfaState { state, via } => finite::regular_dfa_state(names, *state, *via),
        Why::IndexedStart if step.changed.is_empty() => {
            "The DFA has no final state, so the start symbol gets no rule.".into()
        }
        Why::IndexedStart => {
            "[p,A,q] derives the words of A that lead the DFA from p to q; the start needs a final q.".into()
        }
        Why::Indexed { count, drops_dead } => cases::indexed(names, *count, *drops_dead).unwrap_or_default(),
        Why::ProductState { with, state, left, right } => product_state(names, *with, *state, left, right),
        Why::GuardBottom(bottom) => say!(
            "A new symbol {} goes under the stack, so that there is always a top symbol, and the PDA can read on after its old stack is empty.",
            names.top(*bottom)
        ),
        Why::EmptyAsFinal { state, via } => {
            say!(
                "The PDA accepted in {} with an empty stack, so it now passes through the new final state {} there.",
                names.state(*state),
                names.state(*via)
            )
        }
        Why::LookDeeper { state, top, depth, deeper } => look_deeper(names, *state, *top, *depth, *deeper),
        Why::SingleMove { from, top, depth } => cases::single_move(names, *from, *top, *depth).unwrap_or_default(),
        Why::DeadState(state) => {
            say!("The dead state {} reads the rest of any word, and never accepts.", names.state(*state))
        }
        Why::MissingMoves(state, top) => say!(
            "In {} with {} on top, no move reads {}; that now leads to the dead state.",
            names.state(*state),
            names.top(*top),
            names.letters_read()
        ),
        Why::EndlessLoop { state, top, accepts } => endless_loop(names, *state, *top, *accepts),
        Why::Remember { copy, state, passed } => {
            say!(
                "{} is a copy of {} that remembers that {} final state was passed since the last letter.",
                names.state(*copy),
                named(state),
                if *passed { "a" } else { "no" }
            )
        }
        Why::SwapFinal { state, now_final } => swap_final(names, *state, *now_final),
        Why::Thompson { expr, from, to, .. } => finite::thompson(names, *expr, *from, *to),
        Why::SpellOut => finite::spell_out(names),
        Why::StartSubset { state, size } => {
            say!(
                "The DFA starts in {}{}: all states that the NFA reaches without reading.",
                names.state(*state),
                finite::unlisted_size(*size)
            )
        }
        Why::Subset { from, letter, to, size: 0, .. } if from == to => {
            say!("{} has no states, so {} leads back to it.", names.state(*from), names.letter(*letter))
        }
        Why::Subset { from, letter, to, size: 0, .. } => {
            say!(
                "No state of {} has a transition on {}, so that leads to the empty subset {}.",
                names.state(*from),
                names.letter(*letter),
                names.state(*to)
            )
        }
        Why::Subset { from, letter, to, new, size } => {
            let news =
                if *new { say!("a new subset{}", finite::unlisted_size(*size)) } else { "which is known".into() };
            say!(
                "From the states of {}, {} leads to {}, {}.",
                names.state(*from),
                names.letter(*letter),
                names.state(*to),
                news
            )
        }
        Why::UnreachableState(state) => say!("{} goes: no word leads to it.", named(state)),
        Why::MissingTransitions(state) => {
            say!(
                "{} has no transition on {}; that now leads to the dead state.",
                names.state(*state),
                names.letters_read()
            )
        }
        Why::MarkPair(index) => finite::marked_pair(names, *index),
        Why::PairsComplete { rounds } => finite::pairs_complete(names, *rounds),
        Why::MergeStates { members, into } if members.len() == 1 => {
            say!("{} is in no unmarked pair, so it stays.", names.state(*into))
        }
        Why::MergeStates { members, into } => {
            say!(
                "No word tells {} apart, so they merge into {}.",
                Line::list(members.iter().map(named), "and"),
                names.state(*into)
            )
        }
        Why::Brackets => match &step.subject {
            Subject::Rule(rule) if rule.body.is_empty() => say!("For {}, R has the empty word.", names.subject()),
            Subject::Rule(rule) if rule.body.len() == 1 => {
                say!(
                    "{} gets two empty pairs of brackets, and h maps the first bracket to its letter.",
                    names.subject()
                )
            }
            Subject::Rule(_) | Subject::Move(_) | Subject::None => say!(
                "{} gets two pairs of brackets; in R, a rule of the matching child opens right inside each.",
                names.subject()
            ),
        },
        Why::ClosingBrackets => {
            "R checks only neighbours: a state names the nonterminal whose rule opens next, or that one has closed."
                .into()
        }
    }
}

/// `left` is the automaton's own state, and `right` that of the regular model.
fn product_state(names: StepNames<'_>, with: ProductWith, state: StateId, left: &Name, right: &Name) -> Line {
    let partner = match with {
        ProductWith::MinimalDfa => "DFA",
        ProductWith::Nfa => "finite automaton",
    };
    let moves = if names.step.changed.is_empty() {
        say!("cannot move: {} has no move that the {} can follow from {}", named(left), partner, named(right))
    } else {
        say!("moves as {} does, while the {} follows the input from {}", named(left), partner, named(right))
    };
    let finality = names.is_final(state).then_some(" Both are final, and so is the pair.");
    say!("{} {}.{}", names.state(state), moves, finality)
}

fn look_deeper(names: StepNames<'_>, state: StateId, top: StackId, depth: usize, deeper: StateId) -> Line {
    let seen = if depth == 1 { names.top(top) } else { say!("these {} symbols down to {}", depth, names.top(top)) };
    say!(
        "A move of {} pops more than {}, so the new state {} remembers that and looks at the next symbol.",
        names.state(state),
        seen,
        names.state(deeper)
    )
}

fn endless_loop(names: StepNames<'_>, state: StateId, top: StackId, accepts: bool) -> Line {
    let way = if accepts { "and pass a final state" } else { "without passing a final state" };
    let detour = if accepts { ", by way of a final one" } else { "" };
    say!(
        "From {} with {} on top, ε-moves run for ever {}. They now end in the dead state{}.",
        names.state(state),
        names.top(top),
        way,
        detour
    )
}

fn swap_final(names: StepNames<'_>, state: StateId, now_final: bool) -> Line {
    let state = names.state(state);
    if let Model::Pda(pda) = &names.stage.result {
        let end = match pda.end_marker {
            Some(marker) => say!("that counts only after the end marker {} is read", names.letter(marker)),
            None => "the complement accepts if the word ends here".into(),
        };
        say!("In {} all ε-moves are done and none passed a final state, so it is final: {}.", state, end)
    } else if now_final {
        say!("{} was not final, so in the complement it is.", state)
    } else {
        say!("{} was final, so in the complement it is not.", state)
    }
}

fn useless_vars(result: &Model, kind: MadeVars, useless: usize, all: usize) -> Line {
    let noun = match kind {
        MadeVars::Triples => "triple",
        MadeVars::Pairs => "other pair",
        MadeVars::StackSymbols => "other nonterminal",
    };
    // Only the sentences that list nonterminals need this analysis of the whole grammar.
    let names = || {
        result.as_grammar().map(|grammar| {
            let useful = Usefulness::new(grammar);
            let speller = Speller::new(grammar);
            let vars = grammar.nonterminals().into_iter().skip(1).filter(|&var| !useful.var(var));
            Line::join_some(vars.map(|var| speller.var(var)), ", ", MOST_USELESS)
        })
    };
    match (useless, all) {
        (_, 0) => say!("There are no {}s.", noun),
        (0, 1) => say!("The one {} takes part in some word.", noun),
        (0, _) => say!("Each of the {} takes part in some word.", counted(all, noun)),
        (_, 1) => say!("The one {} takes part in no word, so it is useless: {}.", noun, names()),
        (1, _) => say!("Of the {}, one is useless, as no word needs it: {}.", counted(all, noun), names()),
        (_, _) => {
            say!("Of the {}, {} are useless, as no word needs them: {}.", counted(all, noun), grouped(useless), names())
        }
    }
}
