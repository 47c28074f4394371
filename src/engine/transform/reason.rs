//! Why a step is taken. The wording is the business of `report::reasons`.

use std::sync::Arc;

use crate::engine::{
    course::ProductWith,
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
    /// Whether the nonterminal stands beside other symbols anywhere.
    pub(crate) in_longer: bool,
    /// A rule whose whole right side is the nonterminal, preferably one whose head keeps no ε-rule.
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
    /// `var` joins the set because of the rule. The start symbol is reachable without a rule.
    Joins {
        set: SetKind,
        var: VarId,
        round: usize,
    },
    /// The round after `rounds` adds nothing to the set.
    SetComplete {
        set: SetKind,
        rounds: usize,
    },
    /// The rule gets a variant without this nullable nonterminal.
    Omit(VarId),
    /// The ε-rule goes. The uses of its head show why no word needs it.
    DropEmptyRule(Uses),
    /// The ε-rule of the start symbol goes, because the course does not keep the empty word.
    DropEmptyWord,
    /// The ε-rule goes, and the rules that use its head get so many new variants without that.
    EmptyRuleInTurn {
        variants: usize,
    },
    /// The unit rule goes, and its head gains so many rules. `skips` says whether a needless unit rule is left out.
    UnitRuleInTurn {
        gained: usize,
        skips: bool,
    },
    /// The nonterminals, in an order in which each unit rule leads to a later one.
    TopologicalOrder(Vec<VarId>),
    /// This nonterminal takes over the rule, whose head it reaches by unit rules.
    Inherit(VarId),
    /// The unit rule goes. `has_given` says whether its right side had any other kind of rule to pass on.
    DropUnitRule {
        has_given: bool,
    },
    /// These nonterminals derive each other by unit rules, and merge into the first.
    MergeCycle(Vec<VarId>),
    /// The rule has a merged nonterminal, and so becomes this rule.
    RenameMerged(Rule),
    ReplaceUnitRule,
    /// The rule goes because this nonterminal is missing from the set.
    Useless(SetKind, VarId),
    /// `tail` stands for all but the first symbol of the rule. It is `reused` if an earlier rule has brought it.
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
    /// The order of the nonterminals for Paull's algorithm.
    Order(Vec<VarId>),
    /// The rule starts with a nonterminal that comes earlier in the order.
    SubstituteEarlier,
    /// The rule starts with a nonterminal whose rules all start with a terminal.
    SubstituteFinished,
    /// The rule is a base case of its left-recursive head, and gets the new tail.
    BaseCase(VarId),
    /// The left-recursive rule becomes a right-recursive one of the new tail.
    TurnRecursion(VarId),
    /// The new tail gets its ε-rule.
    EndRecursion(VarId),
    NoBaseCase,
    /// `count` rules of `head` start with `prefix`, and `tail` derives what follows it.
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
    /// The regular sets replace the old rules. `has_letters` says whether `start` has any such set.
    DropOldRules {
        start: VarId,
        has_letters: bool,
    },
    /// Both grammars use the name `old`, so the nonterminal of the second becomes `new`.
    RenameApart {
        old: Name,
        new: VarId,
    },
    /// The rules of this nonterminal come from the second grammar.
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
    /// The new start symbol repeats this old one.
    Star(VarId),
    Reverse,
}

/// The last transition on a shortest way to a state.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ReachedBy {
    pub(crate) from: StateId,
    pub(crate) letter: TermId,
}

/// What the nonterminals of a grammar stand for that is made of an automaton.
#[derive(Clone, Copy, Debug)]
pub(crate) enum MadeVars {
    Triples,
    Pairs,
    StackSymbols,
}

/// For stages that involve an automaton. States and stack symbols belong to the result if that is an automaton.
#[derive(Clone, Debug)]
pub(crate) enum AutomatonReason {
    Expand,
    Match(TermId),
    Shift(TermId),
    Reduce,
    AcceptStartSymbol,
    /// The PDA needs no move for accepting, as it does so with just the start symbol on its stack.
    AcceptByStartSymbol,
    /// The first move of a top-down PDA that starts on an empty stack. It may push a marker under the start symbol.
    PushStartSymbol {
        start: StackId,
        marker: Option<StackId>,
    },
    /// The last move of a top-down PDA pops this marker.
    PopMarker(StackId),
    PopFinalStack,
    GreibachMove,
    NewBottom {
        start: StateId,
        bottom: StackId,
    },
    /// The old PDA may accept in `state`, so a move leads from there to `end`, where the new PDA accepts.
    AcceptFrom {
        state: StateId,
        end: StateId,
    },
    /// This state pops whatever is left on the stack.
    Drain(StateId),
    /// The old states now mean that the end of the word is still ahead.
    BeforeMarker,
    /// The ε-move is copied to the primed states, in which the PDA works after the end of the word.
    AfterMarker,
    MarkerBecomesGuess,
    MarkerNeverFits,
    PopEverySymbol,
    PopOneByOne,
    ShortenPush,
    StartTriples {
        only_useful: bool,
    },
    /// The move gives `count` rules or moves, one for each guess of the states that it could pass through.
    Triples {
        count: usize,
        only_useful: bool,
    },
    /// The new start state pushes what was on the stack at the start.
    PushInitialStack(StateId),
    /// The old PDA may accept in `state`, so a move leads from there to `end`, which is the one final state.
    GatherFinal {
        state: StateId,
        end: StateId,
    },
    /// The move becomes moves that each push or pop one symbol. If it does neither, they push and pop `dummy`.
    OneSymbolEach {
        dummy: Option<StackId>,
    },
    StartPair,
    EmptyPairs,
    /// The move pushes a symbol, and gives a rule with each of the `count` moves that pop it.
    MatchingMoves {
        count: usize,
    },
    /// The pairs that start in this state of the source get their rules for a stack that runs empty on the way.
    SplitPairs(StateId),
    /// There are `all` triples, pairs or indexed nonterminals, and `useless` of them take part in no word.
    UselessVars {
        kind: MadeVars,
        useless: usize,
        all: usize,
    },
    StackSymbolsAsVars,
    MoveAsRule,
    TransitionAsRule,
    FinalAsRule(Name),
    RuleAsTransition,
    /// An intersection takes the minimal DFA of its regular model. `drops_dead` says whether a dead state is left out.
    RegularDfaStart {
        drops_dead: bool,
    },
    /// A state of that DFA. `via` is `None` for the start state.
    RegularDfaState {
        state: StateId,
        via: Option<ReachedBy>,
    },
    IndexedStart,
    /// The rule gives `count` rules of indexed nonterminals.
    Indexed {
        count: usize,
        drops_dead: bool,
    },
    /// `state` is the pair of the automaton's state `left` and the regular model's state `right`.
    ProductState {
        with: ProductWith,
        state: StateId,
        left: Name,
        right: Name,
    },
    /// This new symbol goes under the stack, so that each move has a top symbol to look at.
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
    /// The letters that no move reads in this state with this top symbol now lead to the dead state.
    MissingMoves(StateId, StackId),
    /// ε-moves go on for ever from `state` with `top`. `accepts` says whether they pass a final state.
    EndlessLoop {
        state: StateId,
        top: StackId,
        accepts: bool,
    },
    /// `copy` is the copy of `state` that remembers whether a final state was `passed` since the last letter.
    Remember {
        copy: StateId,
        state: Name,
        passed: bool,
    },
    SwapFinal {
        state: StateId,
        now_final: bool,
    },
    /// The part `expr` of the expression is built between two states. A sequence gets the new state `middle`.
    Thompson {
        expr: ExprId,
        from: StateId,
        to: StateId,
        middle: Option<StateId>,
    },
    /// The transition reads several letters, and becomes a path that reads them one at a time.
    SpellOut,
    StartSubset {
        state: StateId,
        size: usize,
    },
    Subset {
        from: StateId,
        letter: TermId,
        to: StateId,
        /// Whether this step has added the state `to`.
        new: bool,
        /// How many states of the NFA `to` stands for.
        size: usize,
    },
    UnreachableState(Name),
    MissingTransitions(StateId),
    /// A pair of states is marked. This is the index of its mark in the history of the stage.
    MarkPair(usize),
    PairsComplete {
        rounds: usize,
    },
    MergeStates {
        members: Vec<Name>,
        into: StateId,
    },
    /// The rule gets its brackets in the regular language R of [`super::dyck`].
    Brackets,
    /// The first step of that stage, which says what the states of R mean.
    ClosingBrackets,
}

impl Reason {
    /// The states of the stage's result that the step is about. It works on the first.
    pub(crate) fn states(&self) -> Vec<StateId> {
        use AutomatonReason as Why;
        let Self::Automaton(reason) = self else { return Vec::new() };
        match *reason {
            Why::Thompson { from, to, middle, .. } => [from, to].into_iter().chain(middle).collect(),
            Why::Subset { from: state, .. }
            | Why::StartSubset { state, .. }
            | Why::MergeStates { into: state, .. }
            | Why::ProductState { state, .. }
            | Why::RegularDfaState { state, .. }
            | Why::AcceptFrom { state, .. }
            | Why::GatherFinal { state, .. }
            | Why::SwapFinal { state, .. }
            | Why::EndlessLoop { state, .. }
            | Why::Remember { copy: state, .. }
            | Why::MissingMoves(state, _)
            | Why::MissingTransitions(state)
            | Why::DeadState(state)
            | Why::Drain(state) => vec![state],
            // The other steps are about moves, and their edits show which.
            _ => Vec::new(),
        }
    }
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
