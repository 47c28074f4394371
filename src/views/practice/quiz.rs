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
        click::Pointed,
        picture::{PaneContext, Picture},
        place::{Nav, Place},
        view::{AnswerForm, BoxedView, KeyHint, Offer, View},
    },
};

/// The rows for the question and for what is said of the answer.
const TEXT_ROWS: usize = 3;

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
    const FORM: AnswerForm;

    fn count(&self) -> usize;
    fn question(&self, index: usize) -> Line;
    /// The text that an answer starts from.
    fn draft(&self, _index: usize) -> String {
        String::new()
    }

    /// The question that a click leads to, if any.
    fn pointed(&self, _pointed: Pointed) -> Option<usize> {
        None
    }

    /// Why the answer is wrong, if it is.
    fn mistake(&self, index: usize, answer: &str, budget: &Budget) -> Outcome<Option<Line>>;
    fn hint(&self, index: usize) -> Line;
    fn solution(&self, index: usize) -> Line;
    /// Once all questions are done, the open one is their count. With [`Help::Solution`] the picture shows the answer.
    fn picture<'a>(&'a self, state: &'a QuizState, pane: PaneContext<'_>) -> Picture<'a>;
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
            Help::None if Q::FORM == AnswerForm::InPlace && self.state.answer.is_some() => {
                "Your answer is still in the cell. Add to it, or mend it with Backspace; Ctrl-U clears it.".into()
            }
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
        let rest = PaneContext { height: pane.height.saturating_sub(TEXT_ROWS), ..pane };
        Picture { progress, below: self.texts(), rows_below: TEXT_ROWS, ..self.questions.picture(&self.state, rest) }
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
        // A wrong answer is offered again, so that the user can mend it.
        let draft = self.state.answer.clone().unwrap_or_else(|| self.questions.draft(index));
        Some(Offer::Question { prompt: self.questions.question(index), draft, form: Q::FORM })
    }

    fn point(&self, place: &mut Place<QuizState>, pointed: Pointed) {
        if let Some(question) = self.questions.pointed(pointed).filter(|&question| question != self.state.question) {
            place.state = QuizState { question, ..QuizState::default() };
        }
    }

    fn answered(&self, answer: String) -> Option<QuizState> {
        Some(QuizState { question: self.state.question, answer: Some(answer), help: Help::None })
    }
}
