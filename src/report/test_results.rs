//! How a model does on the test words of its text.

use super::{
    cached_model::CachedModel,
    line::{Line, Role},
    spell::{self, BRIEF},
};
use crate::{
    engine::budget::{Budget, Outcome},
    notation::test_words::{Expectation, TestWord},
};

#[derive(Clone, Debug)]
pub(crate) struct TestResult {
    pub(crate) test: TestWord,
    pub(crate) accepted: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct TestResults {
    /// In the order of the text.
    pub(crate) all: Vec<TestResult>,
}

impl TestResult {
    pub(crate) fn passed(&self) -> bool {
        self.test.expected == Expectation::met_by(self.accepted)
    }

    /// `✗ ab should be accepted`, or `✓ ab is accepted`.
    pub(crate) fn sentence(&self) -> Line {
        let word = spell::word(&self.test.word, BRIEF);
        if self.passed() {
            say!("✓ {} is {}ed", word, self.test.expected.keyword()).toned(Role::Good)
        } else {
            say!("✗ {} should be {}ed", word, self.test.expected.keyword()).toned(Role::Bad)
        }
    }
}

impl TestResults {
    pub(crate) fn new(cached: &CachedModel, budget: &Budget) -> Outcome<Self> {
        let mut all = Vec::new();
        for test in cached.tests(budget)? {
            let accepted = cached.recognizer.accepts(&test.word, budget)?;
            all.push(TestResult { test, accepted });
        }
        Ok(Self { all })
    }

    pub(crate) fn failures(&self) -> impl Iterator<Item = &TestResult> {
        self.all.iter().filter(|result| !result.passed())
    }

    pub(crate) fn passed_count(&self) -> usize {
        self.all.len() - self.failures().count()
    }

    /// `tests 5/6   ✗ ε should be accepted`.
    pub(crate) fn summary(&self) -> Line {
        let score = say!("tests {}/{}", self.passed_count(), self.all.len());
        match self.failures().next() {
            Some(failure) => say!("{}   {}", score.toned(Role::Strong), failure.sentence()),
            None => say!("{}   ✓ all pass", score).toned(Role::Good),
        }
    }
}
