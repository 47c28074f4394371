//! The test words of the model's text, each with its verdict and the reason for that.

use std::iter;

use serde::Serialize;

use super::{
    base::{
        click::{BodyClicks, Clicks},
        declaration::{Declaration, Slot, Takes},
        input::ViewInput,
        picture::{Body, PaneContext, Picture, ShownIn},
        place::{Nav, Place},
        view::{BoxedView, KeyHint, Offer, View},
    },
    checked::Checked,
    compare,
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        symbols::Name,
    },
    report::{
        doubts,
        grid::{Grid, Spot},
        json::{Json, JsonList},
        line::{Line, Mark, Role},
        printable::{Block, Printable},
        spell::{self, BRIEF},
        test_results::{TestResult, TestResults},
        verdict::{ASIDE, Verdict},
    },
};

pub(super) const ID: &str = "tests";
/// For how many tests a pane finds a reason. The failures come first.
const MOST_EXPLAINED: usize = 200;
/// The column of the words is not wider than this, so that the reasons start in sight.
const WIDEST_WORD_COLUMN: usize = 24;
/// The rows for the whole reason of the selected test.
const REASON_ROWS: usize = 3;

pub(super) fn declare() -> Declaration {
    Declaration::new(ID, "Test words, with their verdicts and reasons", Slot::Table, Takes::AnyModel, |input, ()| {
        Ok(Box::new(TestListView::new(input, ShownIn::Pane)?))
    })
    .key('v')
    .for_a_glance()
}

pub(crate) fn to_print(input: ViewInput<'_>) -> Outcome<BoxedView> {
    Ok(Box::new(TestListView::new(input, ShownIn::Print)?))
}

struct TestListView {
    results: TestResults,
    /// For each test, why its word is rejected, or a derivation or a run that accepts it.
    reasons: Vec<Option<Line>>,
    /// A slip in the model that may be behind the failures.
    doubt: Option<Line>,
}

fn reason(result: &TestResult, input: ViewInput<'_>) -> Outcome<Option<Line>> {
    let word = &result.test.word;
    if result.accepted {
        compare::witness(ViewInput { word, budget: &input.budget.part(ASIDE), ..input })
    } else {
        Ok(Verdict::explained(false, input.cached, word, input.budget)?.why)
    }
}

impl TestListView {
    fn new(input: ViewInput<'_>, shown_in: ShownIn) -> Outcome<Self> {
        let results = TestResults::new(input.cached, input.budget)?;
        let mut explained: Vec<usize> = (0..results.all.len()).collect();
        match shown_in {
            ShownIn::Pane => {
                explained.sort_by_key(|&index| results.all[index].passed());
                explained.truncate(MOST_EXPLAINED);
            }
            // Derivations are long, so only that of a word which should have none is printed.
            ShownIn::Print => explained.retain(|&index| !results.all[index].accepted || !results.all[index].passed()),
        }
        let mut reasons = vec![None; results.all.len()];
        for index in explained {
            reasons[index] = reason(&results.all[index], input)?;
        }
        let doubt = results.failures().next().and_then(|_| doubts::about(input.cached.model()));
        Ok(Self { results, reasons, doubt })
    }

    fn row(&self, index: usize, word_width: usize, pane: PaneContext<'_>) -> Line {
        let result = &self.results.all[index];
        let is_selected = index == pane.step;
        let sign = if result.passed() { Line::styled("✓", Role::Good) } else { Line::styled("✗", Role::Bad) };
        let word = pane.look.apply(spell::word(&result.test.word, BRIEF)).marked_if(is_selected, Mark::Current);
        let reason = self.reasons[index].clone().map(|reason| reason.marked_if(result.passed(), Mark::Dimmed));
        let pointer = if is_selected { "▸" } else { " " };
        let expected = result.test.expected.keyword();
        pane.one_row(say!("{} {} {}  {}  {}", pointer, sign, expected, word.padded(word_width), reason))
    }
}

fn how_to_write_tests(pane: PaneContext<'_>) -> Picture<'static> {
    let sample = ["  # accept: ε, ab, aabb", "  # reject: a, ba"].map(Line::from);
    Picture {
        above: vec!["There are no test words yet. Lines like these in the editor hold them:".into()],
        below: vec![Line::faint("A adds the present word. You can also press w and type a list, such as ab, ba.")],
        ..Picture::new(Body::lines(sample.into(), pane.look))
    }
}

#[derive(Serialize)]
struct TestListJson {
    results: JsonList,
    passed: usize,
    total: usize,
}

#[derive(Serialize)]
struct TestJson<'a> {
    word: &'a [Name],
    accepted: bool,
    /// As for any checked word, only a rejection has a reason.
    reason: Option<&'a Line>,
    expected: &'static str,
    passed: bool,
    line: usize,
}

impl Printable for TestListView {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        let header = ["test", "verdict", "word", "reason"];
        let table = Grid::records(&header, self.results.all.len(), |row, column| {
            let result = &self.results.all[row];
            match column {
                0 if result.passed() => "passed".into(),
                0 => "FAILED".into(),
                1 if result.accepted => "accepted".into(),
                1 => "rejected".into(),
                2 => spell::word(&result.test.word, Checked::SHOWN),
                _ => self.reasons[row].clone().unwrap_or_default(),
            }
        });
        Ok(vec![Block::Table(table), Block::Text(self.results.summary())])
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        let results = self.results.all.iter().zip(&self.reasons).map(|(result, reason)| TestJson {
            word: &result.test.word,
            accepted: result.accepted,
            reason: reason.as_ref().filter(|_| !result.accepted),
            expected: result.test.expected.keyword(),
            passed: result.passed(),
            line: result.test.row + 1,
        });
        let total = self.results.all.len();
        Ok(Json::new(&TestListJson { results: results.collect(), passed: self.results.passed_count(), total }))
    }

    fn notes(&self) -> Vec<Line> {
        self.doubt.iter().cloned().collect()
    }

    fn is_yes(&self) -> bool {
        self.results.failures().next().is_none()
    }
}

impl View for TestListView {
    type State = ();

    fn title(&self) -> String {
        "Tests".into()
    }

    fn last_step(&self) -> usize {
        self.results.all.len().saturating_sub(1)
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let Some(selected) = self.results.all.get(pane.step) else { return how_to_write_tests(pane) };
        let width_of = |result: &TestResult| pane.look.apply(spell::word(&result.test.word, BRIEF)).width();
        let widest = self.results.all.iter().take(MOST_EXPLAINED).map(width_of).max().unwrap_or(0);
        let word_width = widest.min(WIDEST_WORD_COLUMN);
        let look = pane.look;
        let plain = PaneContext::plain(pane.step, pane.width, pane.height, look);
        Picture {
            progress: format!("{}/{} pass", self.results.passed_count(), self.results.all.len()),
            below: vec![say!("{}. {}", selected.sentence(), self.reasons[pane.step])],
            rows_below: REASON_ROWS.min(pane.height / 4),
            focus: Some(Spot::new(pane.step, 0)),
            clicks: Clicks::in_body(BodyClicks::Steps),
            ..Picture::new(Body::rows(self.results.all.len(), look, move |row| self.row(row, word_width, plain)))
        }
    }

    fn keys(&self) -> Vec<KeyHint> {
        let mut keys = Vec::new();
        if !self.results.all.is_empty() {
            keys.extend([KeyHint::new(Nav::Up, "choose"), KeyHint::new(Nav::Select, "use as word")]);
        }
        if !self.is_yes() {
            keys.push(KeyHint::new(Nav::Next, "failure"));
        }
        keys
    }

    fn navigate(&self, place: &mut Place<()>, nav: Nav) -> bool {
        if !matches!(nav, Nav::Next | Nav::Previous) {
            return place.walk_list(nav, self.last_step());
        }
        let count = self.results.all.len();
        let others = iter::successors(Some(place.step), |&index| Some(nav.direction().cycle(index, count.max(1))));
        if let Some(failure) = others.skip(1).take(count).find(|&index| !self.results.all[index].passed()) {
            place.go_to(failure);
        }
        true
    }

    fn offer(&self, step: usize) -> Option<Offer> {
        self.results.all.get(step).map(|result| Offer::Word(result.test.word.clone()))
    }
}
