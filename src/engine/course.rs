//! The choices in which textbooks differ.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Course {
    pub(crate) name: String,
    pub(crate) description: String,
    /// The stages of Chomsky normal form, in order.
    pub(crate) stages: Vec<CnfStage>,
    pub(crate) variants: Variants,
    pub(crate) names: NewNames,
    pub(crate) notation: Notation,
    pub(crate) cyk: CykStyle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum CnfStage {
    NewStart,
    RemoveEpsilon,
    RemoveUnits,
    RemoveEpsilonAndUnits,
    RemoveUseless,
    Shorten,
    IsolateTerminals,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Variants {
    pub(crate) empty_word: EmptyWord,
    pub(crate) units: UnitRemoval,
    pub(crate) tails: Tails,
    pub(crate) gnf: GnfMethod,
    pub(crate) pda_to_grammar: PdaToGrammar,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) epsilon_rules: EpsilonRemoval,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) top_down: TopDownPda,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) bottom_up: BottomUpPda,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) product: ProductWith,
}

/// The first release refuses keys that it does not know, so those are stored only where they matter.
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Whether ε-removal and the normal forms generate L, or L without ε.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum EmptyWord {
    #[default]
    Keep,
    Drop,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum UnitRemoval {
    #[default]
    Closure,
    MergeCycles,
    OneByOne,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum EpsilonRemoval {
    #[default]
    NullableSet,
    OneByOne,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum TopDownPda {
    /// The start symbol is on the stack from the start, and the empty stack accepts.
    #[default]
    OneState,
    /// A first move pushes the start symbol, and the second state accepts with an empty stack.
    TwoStates,
    /// A first move pushes the start symbol on a bottom marker, and a last one pops that and goes to a final state.
    ThreeStates,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum BottomUpPda {
    /// A last move pops the start symbol and a bottom marker.
    #[default]
    BottomMarker,
    /// The PDA has one state and its top on the right, and accepts with just the start symbol on its stack.
    StartSymbol,
}

/// What an automaton runs beside, in its intersection with a regular model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum ProductWith {
    #[default]
    MinimalDfa,
    Nfa,
}

/// Whether equal tails of long rules get one new nonterminal, or one each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Tails {
    #[default]
    Shared,
    Separate,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum GnfMethod {
    #[default]
    Ordering,
    RegularSets,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum PdaToGrammar {
    #[default]
    Triples,
    OneState,
    Pairs,
}

/// Patterns in which `{}` stands for the old start symbol, a terminal, and a number.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct NewNames {
    pub(crate) start: String,
    pub(crate) terminal: String,
    pub(crate) tail: String,
    pub(crate) first_tail: u16,
}

impl Default for NewNames {
    fn default() -> Self {
        Self { start: "{}′".into(), terminal: "V_{}".into(), tail: "X{}".into(), first_tail: 1 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Notation {
    pub(crate) epsilon: char,
    pub(crate) derives: char,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) pumping: PumpingParts,
}

/// The names of the five parts of a word in the pumping lemma.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum PumpingParts {
    #[default]
    Uvwxy,
    Uvxyz,
}

impl PumpingParts {
    pub(crate) fn names(self) -> [&'static str; 5] {
        match self {
            Self::Uvwxy => ["u", "v", "w", "x", "y"],
            Self::Uvxyz => ["u", "v", "x", "y", "z"],
        }
    }

    /// Whether the part at this index is one of the two that are pumped.
    pub(crate) fn is_pumped(index: usize) -> bool {
        index % 2 == 1
    }
}

impl Default for Notation {
    fn default() -> Self {
        Self { epsilon: 'ε', derives: '⇒', pumping: PumpingParts::default() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct CykStyle {
    pub(crate) layout: CykLayout,
    pub(crate) letter: char,
}

impl Default for CykStyle {
    fn default() -> Self {
        Self { layout: CykLayout::StartEnd, letter: 'V' }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum CykLayout {
    /// (i, j) is letters i to j; start by row, end by column.
    StartEnd,
    /// As [`Self::StartEnd`], but with row 1 at the bottom.
    StartRising,
    /// (i, j) starts at letter i and has length j + 1; rows rise above the word.
    Rising,
    /// (i, j) lies between positions i and j of 0…n; start by column, end by row.
    Positions,
    /// (i, j) is letters i to j; rows of equal length rise above the word.
    Triangle,
}

impl Course {
    /// The order of Lange and Leiß, which is never exponential. Verdicts rely on it, so no file can change it.
    pub(crate) fn polynomial() -> Self {
        use CnfStage::{IsolateTerminals, NewStart, RemoveEpsilon, RemoveUnits, RemoveUseless, Shorten};
        Self {
            name: "compact".into(),
            description: String::new(),
            stages: vec![NewStart, IsolateTerminals, Shorten, RemoveEpsilon, RemoveUnits, RemoveUseless],
            variants: Variants { gnf: GnfMethod::RegularSets, ..Variants::default() },
            names: NewNames::default(),
            notation: Notation::default(),
            cyk: CykStyle::default(),
        }
    }

    /// For constructions that only pass through a normal form, and must not lose ε on the way.
    pub(crate) fn keeping_empty_word(&self) -> Self {
        Self { variants: Variants { empty_word: EmptyWord::Keep, ..self.variants }, ..self.clone() }
    }

    pub(crate) fn dropping_empty_word(&self) -> Self {
        Self { variants: Variants { empty_word: EmptyWord::Drop, ..self.variants }, ..self.clone() }
    }

    /// Whether rules are shortened before ε-rules go, which keeps that stage polynomial.
    pub(crate) fn shortens_first(&self) -> bool {
        use CnfStage::{RemoveEpsilon, RemoveEpsilonAndUnits, Shorten};
        self.stages.iter().find(|stage| matches!(stage, Shorten | RemoveEpsilon | RemoveEpsilonAndUnits))
            == Some(&Shorten)
    }
}
