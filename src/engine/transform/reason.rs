//! Why a step is taken. The wording is the business of `report`.

use std::sync::Arc;

use crate::engine::{
    grammar::{Rule, Symbol, ebnf::Operator, sets::SetKind},
    regular::ExprId,
    symbols::{MoveId, Name, StackId, StateId, TermId, VarId},
};

/// What a step works on: a rule, or a move or transition of the stage's source.
#[derive(Clone, Debug, Default)]
pub(crate) enum Subject {
    #[default]
    None,
    Rule(Rule),
    Move(MoveId),
}

#[derive(Clone, Debug)]
pub(crate) enum Reason {
    NothingToDo,
    Grammar(GrammarReason),
    Automaton(AutomatonReason),
}

/// How a nonterminal occurs on right sides.
#[derive(Clone, Debug, Default)]
pub(crate) struct Uses {
    /// Whether it stands beside other symbols anywhere.
    pub(crate) in_longer: bool,
    /// A rule whose right side it is, preferably one whose head keeps no ε-rule.
    pub(crate) alone_in: Option<Rule>,
    /// Whether that rule's head is the start symbol and keeps its ε-rule.
    pub(crate) is_covered: bool,
}

/// For stages from a grammar to a grammar; ids belong to the result. "The rule" is the step's [`Subject`].
#[derive(Clone, Debug)]
pub(crate) enum GrammarReason {
    /// `var` takes the place of the piece of EBNF that `placeholder` is named after.
    ExpandConstruct {
        placeholder: VarId,
        operator: Operator,
        var: VarId,
    },
    NewStart {
        old: VarId,
        new: VarId,
    },
    NewStartForEmptyWord {
        old: VarId,
        new: VarId,
    },
    /// Because of the rule.
    Joins {
        set: SetKind,
        var: VarId,
        round: usize,
    },
    SetComplete {
        set: SetKind,
        rounds: usize,
    },
    /// The rule without this nullable nonterminal.
    Omit(VarId),
    DropEmptyRule(Uses),
    DropEmptyWord,
    /// This nonterminal takes over the rule, whose head it reaches by unit rules.
    Inherit(VarId),
    /// `has_given` says whether its right side had any other kind of rule to pass on.
    DropUnitRule {
        has_given: bool,
    },
    MergeCycle(Vec<VarId>),
    /// The rule becomes this one.
    RenameMerged(Rule),
    ReplaceUnitRule,
    /// The rule goes because this nonterminal is missing from the set.
    Useless(SetKind, VarId),
    Shorten {
        tail: VarId,
        reused: bool,
    },
    /// `spares_first` is set for Greibach normal form, in which the first symbol of a rule stays a terminal.
    TerminalVar {
        letter: TermId,
        var: VarId,
        spares_first: bool,
    },
    ReplaceTerminals {
        spares_first: bool,
    },
    Order(Vec<VarId>),
    /// The rule starts with a nonterminal that comes earlier in the order.
    SubstituteEarlier,
    /// The rule starts with a nonterminal whose rules all start with a terminal.
    SubstituteFinished,
    /// The rule is a base case of its left-recursive head, and gets the new tail.
    BaseCase(VarId),
    /// The left-recursive rule becomes a right-recursive one of the new tail.
    TurnRecursion(VarId),
    EndRecursion(VarId),
    NoBaseCase,
    Factor {
        head: VarId,
        prefix: Arc<[Symbol]>,
        count: usize,
        tail: VarId,
    },
    /// `set` generates R(`var`, `letter`).
    RegularSet {
        set: VarId,
        var: VarId,
        letter: TermId,
    },
    /// `rest` generates what `var` has left over once its left corner `corner` is done.
    LeftCorner {
        rest: VarId,
        var: VarId,
        corner: VarId,
    },
    /// The rule's first nonterminal is replaced by its first letters and their regular sets.
    ExpandByRegularSets,
    DropOldRules {
        start: VarId,
        has_letters: bool,
    },
    RenameApart {
        old: Name,
        new: VarId,
    },
    CopySecond(VarId),
    /// `left` and `right` are the start symbols of the first and the second grammar.
    Union {
        left: VarId,
        right: VarId,
    },
    /// `left` and `right` are the start symbols of the first and the second grammar.
    Concat {
        left: VarId,
        right: VarId,
    },
    Star(VarId),
    Reverse,
}

/// The last transition on a shortest way to a state.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ReachedBy {
    pub(crate) from: StateId,
    pub(crate) letter: TermId,
}

/// For stages that involve an automaton. States and stack symbols belong to the result if that is an automaton.
#[derive(Clone, Debug)]
pub(crate) enum AutomatonReason {
    Expand,
    Match(TermId),
    Shift(TermId),
    Reduce,
    AcceptStartSymbol,
    GreibachMove,
    NewBottom {
        start: StateId,
        bottom: StackId,
    },
    /// From a state in which the old PDA may accept, to the new way of accepting.
    AcceptFrom {
        state: StateId,
        end: StateId,
    },
    Drain(StateId),
    BeforeMarker,
    AfterMarker,
    MarkerBecomesGuess,
    MarkerNeverFits,
    PopEverySymbol,
    PopOneByOne,
    ShortenPush,
    StartTriples {
        only_useful: bool,
    },
    /// The move, for all states that it could pass through.
    Triples {
        count: usize,
        only_useful: bool,
    },
    UselessTriples {
        useless: usize,
        all: usize,
    },
    StackSymbolsAsVars,
    MoveAsRule,
    TransitionAsRule,
    FinalAsRule(Name),
    RuleAsTransition,
    /// The minimal DFA of the regular model of an intersection, and whether its dead state is left out.
    RegularDfaStart {
        drops_dead: bool,
    },
    /// A state of that DFA. `via` is `None` for the start state.
    RegularDfaState {
        state: StateId,
        via: Option<ReachedBy>,
    },
    IndexedStart,
    Indexed {
        count: usize,
        drops_dead: bool,
    },
    ProductState {
        state: StateId,
        left: Name,
        right: Name,
    },
    /// A new symbol under the stack, so that each move has a top symbol to look at.
    GuardBottom(StackId),
    /// The old stack is empty in `state`, which the new final state `via` stands for.
    EmptyAsFinal {
        state: StateId,
        via: StateId,
    },
    /// Some move of `state` pops more than `depth` symbols, the last of them `top`. So `deeper` remembers those.
    LookDeeper {
        state: StateId,
        top: StackId,
        depth: usize,
        deeper: StateId,
    },
    /// The move, as it starts in `from` once `depth` symbols have been looked at, the last of them `top`.
    SingleMove {
        from: StateId,
        top: StackId,
        depth: usize,
    },
    DeadState(StateId),
    MissingMoves(StateId, StackId),
    EndlessLoop {
        state: StateId,
        top: StackId,
        accepts: bool,
    },
    /// The copies of a state that remember whether a final state was passed since the last letter.
    Remember {
        copy: StateId,
        state: Name,
        passed: bool,
    },
    SwapFinal {
        state: StateId,
        now_final: bool,
    },
    /// The part of the expression, between two states.
    Thompson {
        expr: ExprId,
        from: StateId,
        to: StateId,
    },
    SpellOut,
    StartSubset {
        state: StateId,
        size: usize,
    },
    Subset {
        from: StateId,
        letter: TermId,
        to: StateId,
        new: bool,
        /// How many states of the NFA `to` stands for.
        size: usize,
    },
    UnreachableState(Name),
    MissingTransitions(StateId),
    /// An index into the stage's marked pairs.
    MarkPair(usize),
    PairsComplete {
        rounds: usize,
    },
    MergeStates {
        members: Vec<Name>,
        into: StateId,
    },
    Brackets,
    ClosingBrackets,
}

impl From<GrammarReason> for Reason {
    fn from(reason: GrammarReason) -> Self {
        Self::Grammar(reason)
    }
}

impl From<AutomatonReason> for Reason {
    fn from(reason: AutomatonReason) -> Self {
        Self::Automaton(reason)
    }
}

impl From<&Rule> for Subject {
    fn from(rule: &Rule) -> Self {
        Self::Rule(rule.clone())
    }
}

impl From<MoveId> for Subject {
    fn from(id: MoveId) -> Self {
        Self::Move(id)
    }
}
