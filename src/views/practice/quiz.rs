//! A row of questions with typed answers.

use super::{Help, PracticeJson, labelled, right};
use crate::{
    engine::budget::{Budget, Outcome},
    report::{
        json::Json,
        line::{Line, wrong},
        printable::{Block, Printable},
    },
    views::base::{
        picture::{PaneContext, Picture},
        place::{Nav, Place},
        view::{BoxedView, KeyHint, Offer, View},
    },
};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct QuizState {
    /// The number of the open question, from 0.
    pub(crate) question: usize,
    /// The latest answer to that question.
    pub(crate) answer: Option<String>,
    pub(crate) help: Help,
}

/// What one kind of quiz asks. Each `index` is the number of a question, from 0.
pub(super) trait Questions: Send + Sync + 'static {
    const TITLE: &str;

    fn count(&self) -> usize;
    fn question(&self, index: usize) -> Line;
    /// The text that an answer of several lines starts from. `None` asks for an answer of one line.
    fn draft(&self, index: usize) -> Option<String>;
    /// Why the answer is wrong, if it is.
    fn mistake(&self, index: usize, answer: &str, budget: &Budget) -> Outcome<Option<Line>>;
    fn hint(&self, index: usize) -> Line;
    fn solution(&self, index: usize) -> Line;
    /// Once all questions are done, `index` is their count. With [`Help::Solution`] the picture shows the answer.
    fn picture(&self, index: usize, help: Help, pane: PaneContext<'_>) -> Picture<'_>;
    /// What is said at the end.
    fn conclusion(&self) -> Line;
}

struct QuizView<Q> {
    questions: Q,
    /// After a right answer, this is the state of the next question.
    state: QuizState,
    /// Says whether the latest answer was right, and if not, why.
    feedback: Option<Line>,
}

pub(super) fn build<Q: Questions>(questions: Q, state: &QuizState, budget: &Budget) -> Outcome<BoxedView<QuizState>> {
    let mut state = QuizState { question: state.question.min(questions.count()), ..state.clone() };
    let mut feedback = None;
    if state.question < questions.count()
        && let Some(answer) = &state.answer
    {
        match questions.mistake(state.question, answer, budget)? {
            Some(mistake) => feedback = Some(wrong(mistake)),
            None => {
                feedback = Some(right("Right."));
                state = QuizState { question: state.question + 1, ..QuizState::default() };
            }
        }
    }
    Ok(Box::new(QuizView { questions, state, feedback }))
}

impl<Q: Questions> QuizView<Q> {
    fn is_done(&self) -> bool {
        self.state.question == self.questions.count()
    }

    fn texts(&self) -> Vec<Line> {
        let mut texts = Vec::new();
        if self.state.help != Help::Solution
            && let Some(feedback) = &self.feedback
        {
            texts.push(feedback.clone());
        }
        texts.push(if self.is_done() { self.questions.conclusion() } else { self.question_or_help() });
        texts
    }

    fn question_or_help(&self) -> Line {
        let index = self.state.question;
        match self.state.help {
            Help::None => self.questions.question(index),
            Help::Hint => labelled("Hint:", self.questions.hint(index)),
            Help::Solution => labelled("Solution:", self.questions.solution(index)),
        }
    }
}

impl<Q: Questions> Printable for QuizView<Q> {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        Ok(self.texts().into_iter().map(Block::Text).collect())
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        Ok(Json::new(&PracticeJson { text: Line::join(self.texts(), " ") }))
    }
}

impl<Q: Questions> View for QuizView<Q> {
    type State = QuizState;

    fn title(&self) -> String {
        Q::TITLE.into()
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let index = self.state.question;
        let count = self.questions.count();
        let progress = if self.is_done() { "done".into() } else { format!("{}/{count}", index + 1) };
        Picture { progress, below: self.texts(), rows_below: 4, ..self.questions.picture(index, self.state.help, pane) }
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![KeyHint::new(Nav::Select, "answer"), self.state.help.key_hint(), KeyHint::new(Nav::Forward, "skip")]
    }

    fn navigate(&self, place: &mut Place<QuizState>, nav: Nav) -> bool {
        let at = |question: usize| QuizState { question: question.min(self.questions.count()), ..QuizState::default() };
        place.state = match nav {
            Nav::Hint => QuizState { help: self.state.help.more(), ..self.state.clone() },
            Nav::Forward | Nav::Next => at(self.state.question + 1),
            Nav::Back | Nav::Previous => at(self.state.question.saturating_sub(1)),
            Nav::First => at(0),
            _ => return false,
        };
        true
    }

    fn offer(&self, _step: usize) -> Option<Offer> {
        if self.is_done() {
            return None;
        }
        let index = self.state.question;
        // A wrong answer of several lines is offered again, so that the user can mend it.
        let draft = self.questions.draft(index).map(|draft| self.state.answer.clone().unwrap_or(draft));
        Some(Offer::Question { prompt: self.questions.question(index), draft })
    }

    fn answered(&self, answer: String) -> Option<QuizState> {
        Some(QuizState { question: self.state.question, answer: Some(answer), help: Help::None })
    }
}
