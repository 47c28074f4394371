//! Sentences for the stages that involve an automaton.

use super::subject;
use crate::{
    engine::{
        grammar::sets::Usefulness,
        model::Model,
        regular::{Expr, ExprId, Regex},
        symbols::{Name, StackId, StateId, TermId},
        transform::{
            History, Stage,
            ledger::Step,
            minimize::MarkedPairs,
            reason::{AutomatonReason as Why, Subject},
        },
    },
    notation::write::{self, Style},
    report::{
        line::{Line, Role, counted},
        spell::{self, BRIEF, Speller},
    },
};

/// The names of a stage's result.
struct Names<'a>(&'a Model);

impl Names<'_> {
    fn state(&self, state: &StateId) -> Line {
        match self.0 {
            Model::Pda(pda) => spell::state(pda, *state),
            Model::Fa(fa) => named(fa.states.name(*state)),
            _ => Line::default(),
        }
    }

    fn letter(&self, letter: &TermId) -> Line {
        match self.0 {
            Model::Pda(pda) => spell::letter(pda.input.name(*letter)),
            Model::Fa(fa) => spell::letter(fa.alphabet.name(*letter)),
            _ => Line::default(),
        }
    }

    fn top(&self, symbol: &StackId) -> Line {
        if let Model::Pda(pda) = self.0 { spell::stack(pda, [*symbol], 1) } else { Line::default() }
    }
}

fn named(state: &Name) -> Line {
    spell::name(state, Role::State)
}

pub(super) fn sentence(reason: &Why, stage: &Stage, step: &Step) -> Line {
    let (names, it) = (Names(&stage.result), subject(stage, step));
    let q = |state| names.state(state);
    match reason {
        Why::Expand => say!("For {}, a move replaces the left side on the stack by the right side.", it),
        Why::Match(letter) => say!("With {} on top, the PDA reads the same letter and pops it.", names.letter(letter)),
        Why::Shift(letter) => say!("The PDA may always shift {} from the input onto the stack.", names.letter(letter)),
        Why::Reduce => say!("For {}, a move pops the right side, last symbol first, and pushes the left side.", it),
        Why::AcceptStartSymbol => {
            "Once only the start symbol is left above the bottom, a move empties the stack.".into()
        }
        Why::GreibachMove => say!("For {}, one move reads the letter, if there is one, and pushes the rest.", it),
        Why::NewBottom { start, bottom } => {
            say!(
                "The new start {} puts the old stack above {}, which no old move can pop.",
                q(start),
                names.top(bottom)
            )
        }
        Why::AcceptFrom(state) => {
            say!("Where the old PDA would accept in {}, the new one may turn to its own way of accepting.", q(state))
        }
        Why::Drain(state) => say!("{} pops whatever is left, so the stack ends empty.", q(state)),
        Why::BeforeMarker => {
            "The old states now mean that the end is still ahead, and only their primed copies accept.".into()
        }
        Why::AfterMarker => say!("{} reads nothing, so it is copied for the time after the end of the word.", it),
        Why::MarkerBecomesGuess => say!("{} reads the end marker; the new move guesses that the word ends here.", it),
        Why::MarkerNeverFits => say!("{} goes: it would read on after the end marker.", it),
        Why::PopEverySymbol => say!("{} pops nothing, so for each stack symbol a move pops it and puts it back.", it),
        Why::PopOneByOne => say!("{} pops several symbols, so new states pop them one at a time.", it),
        Why::ShortenPush => say!("{} pushes more than two symbols, so new states push them bit by bit.", it),
        Why::StartTriples => {
            "[p,X,q] stands for the words that pop X on the way from p to q, and the start guesses the last state."
                .into()
        }
        Why::Triples { count } => {
            let noun = if matches!(stage.result, Model::Pda(_)) { "move" } else { "rule" };
            say!(
                "{} gives {}: one for each guess of the states in which its pushed symbols are gone.",
                it,
                counted(*count, noun)
            )
        }
        Why::UselessTriples { useless: 0, all } => {
            say!("Each of the {} takes part in some word.", counted(*all, "triple"))
        }
        Why::UselessTriples { useless, all } => {
            let names = stage.result.as_grammar().map(|grammar| {
                let (useful, speller) = (Usefulness::of(grammar), Speller::new(grammar));
                Line::join_some(
                    grammar
                        .nonterminals()
                        .into_iter()
                        .skip(1)
                        .filter(|&var| !useful.var(var))
                        .map(|var| speller.var(var)),
                    ", ",
                    6,
                )
            });
            say!(
                "{} of {} {} useless, and dimmed: {}.",
                useless,
                counted(*all, "triple"),
                if *useless == 1 { "is" } else { "are" },
                names
            )
        }
        Why::StackSymbolsAsVars => {
            "With one state, only the stack matters, so its symbols become the nonterminals.".into()
        }
        Why::MoveAsRule => say!("{} becomes a rule: what it pops derives what it reads and pushes.", it),
        Why::TransitionAsRule => {
            say!("{} becomes a rule: its state derives what it reads, and then the next state.", it)
        }
        Why::FinalAsRule(state) => say!("{} is final, so a derivation may end there.", named(state)),
        Why::RuleAsTransition => say!("{} reads its terminals, and then goes to its nonterminal or accepts.", it),
        Why::IndexedStart => {
            "[p,A,q] derives the words of A that lead the DFA from p to q; the start needs a final q.".into()
        }
        Why::Indexed { count } => {
            say!("{} gives {}: one for each way of the DFA through its right side.", it, counted(*count, "rule"))
        }
        Why::ProductState { state, left, right } => {
            say!("{} moves as {} does, while the DFA follows the input from {}.", q(state), named(left), named(right))
        }
        Why::SingleMovesOf(state) => {
            say!("The moves of {} now look at one stack symbol and at most one letter at a time.", q(state))
        }
        Why::DeadState(state) => say!("The dead state {} reads the rest of any word, and never accepts.", q(state)),
        Why::MissingMoves(state, top) => {
            say!(
                "In {} with {} on top, some letters have no move; they now lead to the dead state.",
                q(state),
                names.top(top)
            )
        }
        Why::EndlessLoop { state, top, accepts } => {
            let way = if *accepts {
                "through a final state, so one move now goes by a final state"
            } else {
                "without a final state, so one move now goes"
            };
            say!("From {} with {} on top, ε-moves run for ever {} to the dead state.", q(state), names.top(top), way)
        }
        Why::Remember { state, passed } => {
            say!(
                "This copy of {} remembers that {} final state was passed since the last letter.",
                named(state),
                if *passed { "a" } else { "no" }
            )
        }
        Why::SwapFinal { state, .. } if matches!(stage.result, Model::Pda(_)) => {
            say!("In {} all ε-moves are done and none passed a final state, so the complement accepts here.", q(state))
        }
        Why::SwapFinal { state, now_final: true } => say!("{} was not final, so in the complement it is.", q(state)),
        Why::SwapFinal { state, now_final: false } => say!("{} was final, so in the complement it is not.", q(state)),
        Why::Thompson { expr, from, to } => match &stage.source {
            Model::Regex(regex) => say!("From {} to {}, {}.", q(from), q(to), thompson(regex, *expr)),
            _ => Line::default(),
        },
        Why::SpellOut => say!("{} reads several letters, so new states read them one at a time.", it),
        Why::StartSubset(state) => {
            say!("The DFA starts in {}: all states that the NFA reaches without reading.", q(state))
        }
        Why::Subset { from, letter, to, new } => {
            say!(
                "From the states of {}, {} leads to {}, {}.",
                q(from),
                names.letter(letter),
                q(to),
                if *new { "a new subset" } else { "which is known" }
            )
        }
        Why::UnreachableState(state) => say!("{} goes: no word leads to it.", named(state)),
        Why::MissingTransitions(state) => {
            say!("{} has no transition for some letters; they now lead to the dead state.", q(state))
        }
        Why::MarkPair(index) => match &stage.history {
            History::Pairs(pairs) => marked_pair(pairs, *index, &names),
            _ => Line::default(),
        },
        Why::PairsComplete { rounds } => {
            say!("Round {} marks nothing, so no word tells the states of an unmarked pair apart.", rounds)
        }
        Why::MergeStates { members, into } if members.len() == 1 => {
            say!("{} differs from every other state, so it stays.", q(into))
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

fn marked_pair(pairs: &MarkedPairs, index: usize, names: &Names<'_>) -> Line {
    let mark = pairs.marks[index];
    let pair = |(one, other): (StateId, StateId)| say!("{} and {}", names.state(&one), names.state(&other));
    let Some((letter, earlier)) = mark.via else {
        return say!("Round 0: just one of {} is final, so ε tells them apart.", pair(mark.pair));
    };
    let word = Line::join_some(pairs.word(index).iter().map(|letter| names.letter(letter)), "", BRIEF);
    let earlier = pair(pairs.marks[earlier].pair);
    say!(
        "Round {}: {} leads {} to the marked pair {}, so {} tells them apart.",
        mark.round,
        names.letter(&letter),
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
