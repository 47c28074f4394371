//! Which classes of languages are closed under what, and what is decidable.

use indexmap::IndexMap;
use serde::Serialize;

use super::base::page::Page;
use crate::report::{
    grid::Grid,
    json::Json,
    line::{Line, Role},
    printable::Block,
};

const HEADER: [&str; 6] = ["", "regular", "det. CF", "context-free", "context-sens.", "type 0"];

struct Property {
    name: &'static str,
    /// Whether the property holds for each class of languages, in the order of [`HEADER`].
    holds: [bool; 5],
}

const YES: bool = true;
const NO: bool = false;

const CLOSURE: [Property; 8] = [
    Property { name: "union", holds: [YES, NO, YES, YES, YES] },
    Property { name: "concatenation", holds: [YES, NO, YES, YES, YES] },
    Property { name: "star", holds: [YES, NO, YES, YES, YES] },
    Property { name: "reversal", holds: [YES, NO, YES, YES, YES] },
    Property { name: "intersection", holds: [YES, NO, NO, YES, YES] },
    Property { name: "∩ with regular", holds: [YES, YES, YES, YES, YES] },
    Property { name: "complement", holds: [YES, YES, NO, YES, NO] },
    Property { name: "difference", holds: [YES, NO, NO, YES, NO] },
];

const DECIDABLE: [Property; 7] = [
    Property { name: "w in L", holds: [YES, YES, YES, YES, NO] },
    Property { name: "L is empty", holds: [YES, YES, YES, NO, NO] },
    Property { name: "L is finite", holds: [YES, YES, YES, NO, NO] },
    Property { name: "L is Σ*", holds: [YES, YES, NO, NO, NO] },
    Property { name: "L = L′", holds: [YES, YES, NO, NO, NO] },
    Property { name: "L ∩ L′ is empty", holds: [YES, NO, NO, NO, NO] },
    Property { name: "L is regular", holds: [YES, YES, NO, NO, NO] },
];

/// The time that the usual algorithm takes to decide a word of n letters, for each class of languages.
const WORD_PROBLEM: [&str; 5] = ["linear", "linear", "O(n³)", "exponential", "undecidable"];

pub(crate) fn page() -> Page {
    Page::new(
        "Closure and decidability",
        blocks(),
        Json::new(&TheoryJson {
            closure: facts(&CLOSURE),
            decidable: facts(&DECIDABLE),
            word_problem: ClassesJson::new(WORD_PROBLEM),
        }),
    )
}

pub(crate) fn blocks() -> Vec<Block<'static>> {
    vec![
        Block::Heading("Closed under".into()),
        table(&CLOSURE),
        Block::Text("aⁿbⁿcᵐ and aᵐbⁿcⁿ are deterministic, but meet in aⁿbⁿcⁿ, which is not context-free. The words that are not of the form ww are context-free, but ww is not.".into()),
        Block::Text("The complement is the difference from Σ*, and the intersection is L − (L − L′). So a class that lacks one of them lacks difference too.".into()),
        Block::Heading("Decidable".into()),
        table(&DECIDABLE),
        Block::Text("Whether a context-free grammar is ambiguous is undecidable too. Where a question is undecidable, keller gives a proof if it finds one, and otherwise states how far it has looked.".into()),
        Block::Heading("The cost of the word problem".into()),
        Block::Table(Grid::from_rows(&HEADER[1..], vec![WORD_PROBLEM.map(Line::from).to_vec()]).illustrating()),
        Block::Text("For n letters, a DFA and a deterministic PDA take linear time, and CYK takes cubic time on a Chomsky normal form. A context-sensitive grammar never shortens a form, so all forms up to length n can be searched. One of type 0 may, and then the search need not end.".into()),
        Block::Heading("The pumping lemma is only an implication".into()),
        Block::Text("Each context-free language can be pumped, so one that cannot is not context-free. The converse is false: { aⁱbʲcᵏdˡ | i = 0 or j = k = l } can be pumped, and is not context-free, since its intersection with ab*c*d* is { abⁿcⁿdⁿ }. Only a grammar or a PDA shows that a language is context-free.".into()),
        Block::Heading("Inherent ambiguity".into()),
        Block::Text("Ambiguity belongs to a grammar, and can often be removed, as precedence does for expressions. A language is inherently ambiguous if each of its grammars is ambiguous.".into()),
        Block::Text("The classic example is { aⁱbʲcᵏ | i = j or j = k }. A grammar needs one way to match a with b and another to match b with c, and Ogden's lemma shows that some words aⁿbⁿcⁿ get a tree from each. To leave these words out of one way, it would have to count all three letters. The example inherently-ambiguous.cfg shows the two trees.".into()),
        Block::Text("No regular and no deterministic language is inherently ambiguous, since each has an LR(1) grammar. Whether a given context-free language is, is undecidable.".into()),
    ]
}

fn table(rows: &[Property]) -> Block<'static> {
    let answer = |holds: bool| if holds { Line::styled("yes", Role::Good) } else { Line::styled("no", Role::Bad) };
    let mut records = Vec::new();
    for row in rows {
        let mut cells = vec![Line::from(row.name)];
        cells.extend(row.holds.map(answer));
        records.push(cells);
    }
    Block::Table(Grid::from_rows(&HEADER, records))
}

#[derive(Serialize)]
struct TheoryJson {
    closure: IndexMap<&'static str, ClassesJson<bool>>,
    decidable: IndexMap<&'static str, ClassesJson<bool>>,
    word_problem: ClassesJson<&'static str>,
}

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
struct ClassesJson<T> {
    regular: T,
    deterministic: T,
    context_free: T,
    context_sensitive: T,
    type_0: T,
}

impl<T> ClassesJson<T> {
    fn new([regular, deterministic, context_free, context_sensitive, type_0]: [T; 5]) -> Self {
        Self { regular, deterministic, context_free, context_sensitive, type_0 }
    }
}

fn facts(rows: &[Property]) -> IndexMap<&'static str, ClassesJson<bool>> {
    rows.iter().map(|row| (row.name, ClassesJson::new(row.holds))).collect()
}
