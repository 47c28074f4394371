//! A quiz in which each answer is a set of names.

use super::{
    Help,
    quiz::{self, Questions, QuizState},
};
use crate::{
    engine::budget::{Budget, Outcome},
    report::{
        line::{Line, Mark, counted},
        spell::{self, WHOLE},
    },
    views::base::{
        picture::{Body, PaneContext, Picture},
        view::{AnswerForm, BoxedView},
    },
};

pub(in crate::views) struct SetQuiz {
    /// The model that the questions are about.
    pub(super) given: Vec<Line>,
    pub(super) questions: Vec<SetQuestion>,
    pub(super) conclusion: Line,
}

pub(super) struct SetQuestion {
    /// What stands before the set, such as `FIRST(S)`.
    pub(super) label: Line,
    pub(super) question: Line,
    /// All that an answer may name.
    pub(super) candidates: Vec<SetCandidate>,
    pub(super) hint: Line,
}

pub(super) struct SetCandidate {
    pub(super) name: Line,
    pub(super) is_member: bool,
    /// Why it is no member, if there is more to say than that.
    pub(super) why_not: Option<Line>,
}

impl SetQuiz {
    pub(in crate::views) fn into_quiz(self, state: &QuizState, budget: &Budget) -> Outcome<BoxedView<QuizState>> {
        quiz::build(self, state, budget)
    }
}

impl SetQuestion {
    fn members(&self) -> impl Iterator<Item = &SetCandidate> {
        self.candidates.iter().filter(|candidate| candidate.is_member)
    }

    fn solved(&self) -> Line {
        say!("{} = {}", self.label, spell::set(self.members().map(|member| member.name.clone()), WHOLE))
    }
}

/// The names in an answer such as `{q0, q1}`, `a eps` or `-`.
fn typed_names(answer: &str) -> Vec<&str> {
    let names = answer.split([' ', ',', ';', '{', '}']).filter(|name| !matches!(*name, "" | "-" | "∅"));
    names.map(|name| if matches!(name, "eps" | "epsilon" | "ϵ" | "λ" | "lambda") { "ε" } else { name }).collect()
}

impl Questions for SetQuiz {
    const TITLE: &str = "Practice: sets";
    const FORM: AnswerForm = AnswerForm::Line;

    fn count(&self) -> usize {
        self.questions.len()
    }

    fn question(&self, index: usize) -> Line {
        self.questions[index].question.clone()
    }

    fn mistake(&self, index: usize, answer: &str, _: &Budget) -> Outcome<Option<Line>> {
        let question = &self.questions[index];
        let typed = typed_names(answer);
        for &name in &typed {
            let Some(candidate) = question.candidates.iter().find(|candidate| candidate.name.to_string() == name)
            else {
                let known = Line::list(question.candidates.iter().map(|candidate| candidate.name.clone()), "or");
                return Ok(Some(say!("{} is none of {}. Type - for the empty set.", Line::verbatim(name), known)));
            };
            if !candidate.is_member {
                let why = candidate.why_not.as_ref().map(|why| say!(": {}", why));
                return Ok(Some(say!("{} does not belong to it{}.", candidate.name, why)));
            }
        }
        let missing = question.members().filter(|member| !typed.contains(&&*member.name.to_string())).count();
        Ok((missing > 0).then(|| say!("The set has {} more.", counted(missing, "member"))))
    }

    fn hint(&self, index: usize) -> Line {
        self.questions[index].hint.clone()
    }

    fn solution(&self, index: usize) -> Line {
        say!("{}. Press → to go on.", self.questions[index].solved())
    }

    /// The answers so far stand beside what is given. The later questions stay hidden, as they may give these away.
    fn picture<'a>(&'a self, state: &'a QuizState, pane: PaneContext<'_>) -> Picture<'a> {
        const GAP: usize = 4;
        let mut answers: Vec<Line> = self.questions[..state.question].iter().map(SetQuestion::solved).collect();
        if let Some(open) = self.questions.get(state.question) {
            let shown = if state.help == Help::Solution { open.solved() } else { say!("{} = ?", open.label) };
            answers.push(shown.marked(Mark::Current));
        }
        // The oldest answers make way, so that what is given stays in sight.
        answers.drain(..answers.len().saturating_sub(pane.height.max(self.given.len())));
        let look = pane.look;
        let width = self.given.iter().map(|line| look.apply(line.clone()).width()).max().unwrap_or(0) + GAP;
        let rows = answers.len().max(self.given.len());
        let row = move |row: usize| {
            say!("{}{}", look.apply(self.given.get(row).cloned().unwrap_or_default()).padded(width), answers.get(row))
        };
        Picture::new(Body::rows(rows, look, row))
    }

    fn conclusion(&self) -> Line {
        self.conclusion.clone()
    }
}
