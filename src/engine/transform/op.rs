//! The names of constructions and of their stages.

macro_rules! ops {
    (offered: [$($offered:ident $offered_id:literal),* $(,)?], inner: [$($inner:ident $inner_id:literal),* $(,)?]) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Op { $($offered,)* $($inner,)* }

        impl Op {
            /// Those that can be asked for. The others occur only as stages of these.
            pub(crate) const OFFERED: &[Self] = &[$(Self::$offered),*];

            /// The name in commands and in JSON.
            pub(crate) fn id(self) -> &'static str {
                match self { $(Self::$offered => $offered_id,)* $(Self::$inner => $inner_id,)* }
            }
        }
    };
}

ops! {
    offered: [
        Cnf "cnf", Sets "sets", ExpandEbnf "expand-ebnf", NewStart "new-start", RemoveEpsilon "remove-epsilon", RemoveUnits "remove-units",
        RemoveUseless "remove-useless", Shorten "shorten", IsolateTerminals "isolate-terminals",
        RemoveLeftRecursion "remove-left-recursion", LeftFactor "left-factor", Gnf "gnf", Gnf2 "gnf2",
        Union "union", Concat "concat", Star "star", Reverse "reverse", Intersect "intersect",
        PdaTopDown "pda-top-down", PdaBottomUp "pda-bottom-up", PdaGnf "pda-gnf",
        Grammar "grammar", OneState "one-state", ShortPushes "short-pushes",
        EmptyStack "empty-stack", FinalState "final-state", Complement "complement",
        Nfa "nfa", Dfa "dfa", Minimize "minimize",
    ],
    inner: [
        RemoveEpsilonAndUnits "remove-epsilon-and-units", Order "order", Substitute "substitute",
        RegularSets "regular-sets", RemoveEndMarker "remove-end-marker", SingleMoves "single-moves",
        Complete "complete", MarkPairs "mark-pairs", Filter "regular-dfa", Dyck "dyck",
        Nullable "nullable", Generating "generating", Reachable "reachable",
    ]
}

impl Op {
    pub(crate) fn takes_two_models(self) -> bool {
        matches!(self, Self::Union | Self::Concat | Self::Intersect)
    }
}
