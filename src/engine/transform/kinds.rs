//! The constructions that can be asked for, the kinds of stage that they consist of, and the kinds of PDA.

/// What `keller convert` and the explorer offer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Construction {
    Cnf,
    Sets,
    ExpandEbnf,
    NewStart,
    RemoveEpsilon,
    RemoveUnits,
    RemoveUseless,
    Shorten,
    IsolateTerminals,
    RemoveLeftRecursion,
    LeftFactor,
    Gnf,
    Gnf2,
    Union,
    Concat,
    Star,
    Reverse,
    Intersect,
    Pda(PdaKind),
    Grammar,
    GrammarPairs,
    OneState,
    ShortPushes,
    EmptyStack,
    FinalState,
    Complement,
    Nfa,
    Dfa,
    Minimize,
}

impl Construction {
    /// In the order in which they are offered.
    pub(crate) const ALL: &[Self] = &[
        Self::Cnf,
        Self::Sets,
        Self::ExpandEbnf,
        Self::NewStart,
        Self::RemoveEpsilon,
        Self::RemoveUnits,
        Self::RemoveUseless,
        Self::Shorten,
        Self::IsolateTerminals,
        Self::RemoveLeftRecursion,
        Self::LeftFactor,
        Self::Gnf,
        Self::Gnf2,
        Self::Union,
        Self::Concat,
        Self::Star,
        Self::Reverse,
        Self::Intersect,
        Self::Pda(PdaKind::TopDown),
        Self::Pda(PdaKind::BottomUp),
        Self::Pda(PdaKind::Greibach),
        Self::Pda(PdaKind::ThreeStates),
        Self::Grammar,
        Self::GrammarPairs,
        Self::OneState,
        Self::ShortPushes,
        Self::EmptyStack,
        Self::FinalState,
        Self::Complement,
        Self::Nfa,
        Self::Dfa,
        Self::Minimize,
    ];

    /// The name in commands, lessons and JSON.
    pub(crate) fn id(self) -> &'static str {
        match self {
            Self::Cnf => "cnf",
            Self::Sets => "sets",
            Self::ExpandEbnf => "expand-ebnf",
            Self::NewStart => "new-start",
            Self::RemoveEpsilon => "remove-epsilon",
            Self::RemoveUnits => "remove-units",
            Self::RemoveUseless => "remove-useless",
            Self::Shorten => "shorten",
            Self::IsolateTerminals => "isolate-terminals",
            Self::RemoveLeftRecursion => "remove-left-recursion",
            Self::LeftFactor => "left-factor",
            Self::Gnf => "gnf",
            Self::Gnf2 => "gnf2",
            Self::Union => "union",
            Self::Concat => "concat",
            Self::Star => "star",
            Self::Reverse => "reverse",
            Self::Intersect => "intersect",
            Self::Pda(PdaKind::TopDown) => "pda-top-down",
            Self::Pda(PdaKind::BottomUp) => "pda-bottom-up",
            Self::Pda(PdaKind::Greibach) => "pda-gnf",
            Self::Pda(PdaKind::ThreeStates) => "pda-three-states",
            Self::Grammar => "grammar",
            Self::GrammarPairs => "grammar-pairs",
            Self::OneState => "one-state",
            Self::ShortPushes => "short-pushes",
            Self::EmptyStack => "empty-stack",
            Self::FinalState => "final-state",
            Self::Complement => "complement",
            Self::Nfa => "nfa",
            Self::Dfa => "dfa",
            Self::Minimize => "minimize",
        }
    }

    pub(crate) fn takes_two_models(self) -> bool {
        matches!(self, Self::Union | Self::Concat | Self::Intersect)
    }
}

/// What one stage of a conversion does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StageKind {
    /// A stage that can also be asked for by itself. The others occur only inside a larger construction.
    Construction(Construction),
    RemoveEpsilonAndUnits,
    Order,
    Substitute,
    RegularSets,
    RemoveEndMarker,
    SingleMoves,
    OneFinalState,
    PushOrPop,
    Complete,
    MarkPairs,
    RegularDfa,
    Dyck,
    Nullable,
    Generating,
    Reachable,
}

impl From<Construction> for StageKind {
    fn from(construction: Construction) -> Self {
        Self::Construction(construction)
    }
}

impl StageKind {
    /// The name in JSON.
    pub(crate) fn id(self) -> &'static str {
        match self {
            Self::Construction(construction) => construction.id(),
            Self::RemoveEpsilonAndUnits => "remove-epsilon-and-units",
            Self::Order => "order",
            Self::Substitute => "substitute",
            Self::RegularSets => "regular-sets",
            Self::RemoveEndMarker => "remove-end-marker",
            Self::SingleMoves => "single-moves",
            Self::OneFinalState => "one-final-state",
            Self::PushOrPop => "push-or-pop",
            Self::Complete => "complete",
            Self::MarkPairs => "mark-pairs",
            Self::RegularDfa => "regular-dfa",
            Self::Dyck => "dyck",
            Self::Nullable => "nullable",
            Self::Generating => "generating",
            Self::Reachable => "reachable",
        }
    }
}

/// The ways to make a PDA of a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PdaKind {
    /// Expands nonterminals and matches terminals, which follows a leftmost derivation.
    TopDown,
    /// Shifts and reduces, which follows a rightmost derivation backwards.
    BottomUp,
    /// Reads a letter with each rule of the Greibach normal form.
    Greibach,
    /// The top-down PDA with a state each for starting, looping and accepting, whatever the course.
    ThreeStates,
}

impl PdaKind {
    pub(crate) const ALL: [Self; 4] = [Self::TopDown, Self::BottomUp, Self::Greibach, Self::ThreeStates];

    /// The name after `--pda`.
    pub(crate) fn id(self) -> &'static str {
        match self {
            Self::TopDown => "top-down",
            Self::BottomUp => "bottom-up",
            Self::Greibach => "gnf",
            Self::ThreeStates => "three-states",
        }
    }
}
