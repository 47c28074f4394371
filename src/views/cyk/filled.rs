//! The finished table of a word, with what all views of it say about its cells.

use std::{ops::Range, sync::Arc};

use super::geometry::CykGeometry;
use crate::{
    engine::{
        budget::Outcome,
        grammar::Abbreviation,
        model::Model,
        recognize::cyk::{CykTable, Witness},
        symbols::{VarId, Word},
    },
    report::{
        cached_model::CachedModel,
        line::Line,
        spell::{self, Speller},
        verdict::Verdict,
    },
    views::base::input::ViewInput,
};

/// How many letters are shown of a cell's part of the word.
pub(super) const MOST_IN_PART: usize = 12;

pub(in crate::views) struct FilledTable {
    pub(in crate::views) table: Arc<CykTable>,
    pub(in crate::views) layout: CykGeometry,
    pub(in crate::views) word: Word,
    pub(in crate::views) verdict: Verdict,
    pub(super) cached: Arc<CachedModel>,
    /// A remark for the case that the course's own normal form is past the limit, or lacks the word ε.
    pub(super) note: Option<Line>,
}

impl FilledTable {
    pub(in crate::views) fn new(ViewInput { cached, word, budget, .. }: ViewInput<'_>) -> Outcome<Self> {
        let table = cached.table(word, budget)?;
        // A normal form may have dropped the empty word.
        let accepted = if word.is_empty() { cached.recognizer.accepts(word, budget)? } else { table.accepts() };
        let course = Line::verbatim(&cached.course.name);
        let note = if cached.cnf(budget)?.is_stand_in {
            Some(say!("The order of {} passes the limit on rules, so the table uses that of compact.", course))
        } else if accepted && !table.accepts() {
            Some(say!("In the course {}, the normal form leaves out ε. The verdict is that of your own model.", course))
        } else {
            None
        };
        let layout = CykGeometry { style: cached.course.cyk, length: word.len() };
        let verdict = Verdict::explained(accepted, cached, word, budget)?;
        Ok(Self { table, layout, word: word.to_vec(), verdict, cached: cached.clone(), note })
    }

    pub(in crate::views) fn speller(&self) -> Speller<'_> {
        Speller::new(&self.table.cnf.grammar)
    }

    /// At most `most` nonterminals of a cell, or ∅.
    pub(in crate::views) fn cell(&self, span: Range<usize>, separator: &str, most: usize) -> Line {
        let speller = self.speller();
        let vars = Line::join_some(self.table.cell(span).map(|var| speller.var(var)), separator, most);
        if vars.is_empty() { Line::faint("∅") } else { vars }
    }

    pub(in crate::views) fn part(&self, span: &Range<usize>) -> Line {
        spell::word(&self.word[span.clone()], MOST_IN_PART)
    }

    /// `S → A B: A in V(1,1) = a, B in V(2,4) = abb`.
    pub(in crate::views) fn why(&self, witness: Witness, span: &Range<usize>) -> Line {
        let speller = self.speller();
        let rule = self.table.cnf.grammar.rule(witness.rule);
        let Some(halves) = halves(span, witness) else { return speller.rule(rule) };
        let sources = rule
            .vars()
            .zip(halves)
            .map(|(var, half)| say!("{} in {} = {}", speller.var(var), self.layout.name(&half), self.part(&half)));
        say!("{}: {}", speller.rule(rule), Line::join(sources, ", "))
    }

    pub(in crate::views) fn normal_form(&self) -> Model {
        (&self.table.cnf.grammar).into()
    }

    /// Whether the table works on the user's rules as they are.
    pub(super) fn has_given_rules(&self) -> bool {
        self.cached.model().as_grammar().is_some_and(|given| Arc::ptr_eq(given, &self.table.cnf.grammar))
    }

    /// `stands for Sb`, for a nonterminal that the normal form has made for the tail of a long rule.
    pub(super) fn meaning(&self, var: VarId) -> Option<Line> {
        let symbols = self.table.cnf.meaning(var)?.iter().copied();
        Some(say!("stands for {}", self.speller().at_most(Abbreviation::LONGEST).symbols(symbols)))
    }

    /// A sentence with the meanings of the first `most` of some nonterminals that have one.
    pub(super) fn meanings(&self, vars: impl Iterator<Item = VarId>, most: usize) -> Option<Line> {
        let meanings = vars.filter_map(|var| Some(say!("{} {}", self.speller().var(var), self.meaning(var)?)));
        let meanings = Line::join_some(meanings, ", ", most);
        (!meanings.is_empty()).then(|| say!("{}.", meanings))
    }
}

/// The spans of B and C, if the witness's rule is `A → B C`.
fn halves(span: &Range<usize>, witness: Witness) -> Option<[Range<usize>; 2]> {
    witness.split.map(|split| [span.start..split, split..span.end])
}
