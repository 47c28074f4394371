//! Problems of an automaton, whether it is written as moves or as a table.

use thiserror::Error;

use super::excerpt::Excerpt;

#[derive(Clone, Debug, PartialEq, Eq, Error)]
pub(crate) enum AutomatonProblem {
    #[error(
        "This line has no arrow. Write a move as: state, read -> state; or with a stack: state, read, pop -> state, push."
    )]
    NoArrow,
    #[error("A move has one arrow. Start the next move on a new line.")]
    SecondArrow,
    #[error("{0} cannot stand after a move. Put // before it if it is a remark.")]
    AfterMove(Excerpt),
    #[error(
        "This move is told in words, which keller cannot read. Give it a line such as q0, a -> q1 or q0, a, Z -> q1, AZ."
    )]
    MoveInWords,
    #[error("\"{0}\" makes this move stand for many. There are no variables: write a move for each symbol.")]
    Schema(Excerpt),
    #[error("The label of a PDA's edge is: read, pop -> push. That of a finite automaton is its letters.")]
    LabelParts,
    #[error("The brackets of this move do not match. Write it as: (state, read, pop) -> (state, push).")]
    UnmatchedBrackets,
    #[error("A PDA's move starts with three parts: state, read, pop. Write ε for an empty one.")]
    NoPop,
    #[error("A symbol is missing between these commas or bars. Quote one that is a symbol itself: ','.")]
    PunctuationAsSymbol,
    #[error("A finite automaton's transition starts with two parts: state, read.")]
    TransitionParts,
    #[error("A PDA's move ends with two parts: state, push. Write ε to push nothing.")]
    NoPush,
    #[error("A PDA's move ends with two parts: state, push. Quote a comma that is a symbol: ','.")]
    LongTarget,
    #[error("A state is missing here.")]
    NoState,
    #[error("This should be one state. Is a comma missing?")]
    SeveralStates,
    #[error("The empty word is not a symbol. Put the symbol in quotes if it is spelled like that.")]
    EpsilonAsSymbol,

    #[error("This row does not have as many cells as the table has headings. Write - in an empty one.")]
    RowLength,
    #[error("A row of the table starts with one state, marked with → if it is the start and with * if it is final.")]
    BadRow,
    #[error("A cell of the table has a state, a set of states such as {{p, q}}, or - for none.")]
    BadCell,
    #[error("\"{0}\" says in words what happens. Write the symbols themselves, ε for none, and a row for each case.")]
    StackInWords(Excerpt),

    #[error("An automaton has no such setting. There are start, stack, final, accept, end, states and alphabet.")]
    UnknownSetting,
    #[error("This is set a second time. Keep one of the two lines.")]
    SetTwice,
    #[error("A value is missing after the colon.")]
    NoValue,
    #[error("An automaton has one start state. Add a new one with ε-moves to these.")]
    SeveralStarts,
    #[error("accept: is final state, empty stack or both. Final states go on a line of their own: final: q1, q2.")]
    UnknownMode,
    #[error("An automaton needs a start state, as in start: q0.")]
    NoStart,

    #[error("\"{0}\" is no move and no part of the definition, so it is skipped.")]
    SkippedProse(Excerpt),
    #[error("The column \"{0}\" is not that of a letter, so it is skipped.")]
    SkippedColumn(Excerpt),
    #[error("From this, {names} is taken to be {what}.")]
    TakenFromRemark { names: Excerpt, what: &'static str },
    #[error("\"{0}\" is skipped, because the final states are given elsewhere, and are others.")]
    OverruledRemark(Excerpt),
    #[error("If \"{0}\" makes this move stand for many, write a move for each symbol. It is read as one.")]
    PerhapsSchema(Excerpt),
    #[error(
        "\"{0}\" is read as it is spelled, symbol by symbol. There are no wildcards: write a move for each symbol, or ε for pop and \
         push to leave the stack alone."
    )]
    WordAsSymbols(Excerpt),
    #[error("There is no stack: line, and no move could apply to an empty stack, so the stack starts with {0}.")]
    AssumedBottom(Excerpt),
    #[error(
        "There is no final state, so the PDA accepts by empty stack. But it never pops its bottom symbol for good."
    )]
    StackNeverEmpty,
    #[error("There is no final state, so the PDA accepts by empty stack, which it has at the start too.")]
    AssumedEmptyStack,
    #[error("⊣ is read as a letter that words must have. Add the line end: ⊣ if it marks the end of each word.")]
    UndeclaredEndMarker,
    #[error("This move can never apply, because {0} is never on the stack.")]
    NeverOnStack(Excerpt),
    #[error("This move can never apply, because no run gets into the state {0}.")]
    NeverReached(Excerpt),
    #[error("There is no start: line, so the first move's state is the start state.")]
    AssumedStart,
    #[error("No move mentions the final state {0}.")]
    UnknownFinal(Excerpt),
    #[error("There is no final state, so no word is accepted. Add a line such as final: q1.")]
    NoFinal,
    #[error("{0} is read as a state, but leads nowhere. If it is pushed, write: state, read, pop -> state, push.")]
    PushAsState(Excerpt),
    #[error("{0} is read as a symbol. For the empty word, write ε or add the line %epsilon {0}.")]
    EpsilonAsLetter(Excerpt),
}
