//! A row of questions with typed answers. The route's variant is the question that its answer is for.

use super::{HINT, SOLUTION, labelled, more_help, right, wrong};
use crate::{
    engine::budget::{Budget, Outcome},
    report::{
        json::Json,
        line::Line,
        printable::{Block, Printable},
    },
    views::view::{Nav, Offer, PaneContext, Picture, Place, Route, View},
};

pub(super) trait Questions: Send + Sync + 'static {
    const TITLE: &str;

    fn count(&self) -> usize;
    fn question(&self, index: usize) -> Line;
    /// The text that an answer of several lines starts from.
    fn draft(&self, index: usize) -> Option<String>;
    /// Why the answer is wrong, if it is.
    fn mistake(&self, index: usize, answer: &str, budget: &Budget) -> Outcome<Option<Line>>;
    fn hint(&self, index: usize) -> Line;
    fn solution(&self, index: usize) -> Line;
    /// `index` may be the count, when all are done.
    fn picture(&self, index: usize, is_revealed: bool, pane: PaneContext<'_>) -> Picture<'_>;
    /// What is said at the end.
    fn conclusion(&self) -> Line;
}

struct QuizView<Q> {
    questions: Q,
    /// For the open question.
    route: Route,
    feedback: Option<Line>,
}

pub(super) fn of<Q: Questions>(questions: Q, route: &Route, budget: &Budget) -> Outcome<Box<dyn View>> {
    let mut route = Route { variant: route.variant.min(questions.count()), ..route.clone() };
    let feedback = match route.answer.as_deref().filter(|_| route.variant < questions.count()) {
        None => None,
        Some(answer) => Some(questions.mistake(route.variant, answer, budget)?.map(wrong).unwrap_or_else(|| {
            route = Route { variant: route.variant + 1, ..Route::default() };
            right("Right.")
        })),
    };
    Ok(Box::new(QuizView { questions, route, feedback }))
}

impl<Q: Questions> QuizView<Q> {
    fn is_done(&self) -> bool {
        self.route.variant == self.questions.count()
    }

    fn texts(&self) -> Vec<Line> {
        let index = self.route.variant;
        let next = match self.route.help {
            _ if self.is_done() => self.questions.conclusion(),
            0 => self.questions.question(index),
            HINT => labelled("Hint:", self.questions.hint(index)),
            _ => labelled("Solution:", self.questions.solution(index)),
        };
        self.feedback.clone().filter(|_| self.route.help < SOLUTION).into_iter().chain([next]).collect()
    }
}

impl<Q: Questions> Printable for QuizView<Q> {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        Ok(self.texts().into_iter().map(Block::Text).collect())
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        Ok(Json::default().with("text", Line::join(self.texts(), " ").to_string()))
    }
}

impl<Q: Questions> View for QuizView<Q> {
    fn title(&self) -> String {
        Q::TITLE.into()
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let (index, count) = (self.route.variant, self.questions.count());
        let progress = if self.is_done() { "done".into() } else { format!("{}/{count}", index + 1) };
        Picture {
            progress,
            below: self.texts(),
            reserved: (0, 4),
            ..self.questions.picture(index, self.route.help >= SOLUTION, pane)
        }
    }

    fn keys(&self) -> Vec<(Nav, &'static str)> {
        vec![
            (Nav::Select, "answer"),
            (Nav::Hint, if self.route.help == 0 { "hint" } else { "solution" }),
            (Nav::Forward, "skip"),
        ]
    }

    fn navigate(&self, place: &mut Place, nav: Nav) -> bool {
        let at = |variant: usize| Route { variant: variant.min(self.questions.count()), ..Route::default() };
        place.route = match nav {
            Nav::Hint => Route { help: more_help(self.route.help), ..self.route.clone() },
            Nav::Forward | Nav::Next => at(self.route.variant + 1),
            Nav::Back | Nav::Previous => at(self.route.variant.saturating_sub(1)),
            Nav::First => at(0),
            _ => return false,
        };
        true
    }

    fn offer(&self, _: &Place) -> Option<Offer> {
        let index = self.route.variant;
        // A wrong answer comes back to be mended.
        let draft = || self.questions.draft(index).map(|draft| self.route.answer.clone().unwrap_or(draft));
        (!self.is_done()).then(|| Offer::Question {
            prompt: self.questions.question(index),
            draft: draft(),
            route: Route { help: 0, ..self.route.clone() },
        })
    }
}
