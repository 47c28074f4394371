//! The pumping game: the user picks the word, keller the split, and the user i.

use serde::Serialize;

use super::{
    Help,
    game_words::{about, spelled, why_outside},
    labelled,
    powers::expanded,
    right,
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        course::PumpingParts,
        decide::game::{
            CONSTANT, GameLanguage, GameSplit, HardestSplit, LONGEST_WORD, MOST_TIMES, hardest_split, pumped,
        },
    },
    report::{
        json::Json,
        line::{Line, Mark, counted, wrong},
        printable::{Block, Printable},
    },
    views::base::{
        declaration::{Declaration, Slot, Takes},
        parts_json::PartsJson,
        picture::{Body, PaneContext, Picture},
        place::{Nav, Place},
        view::{AnswerForm, BoxedView, KeyHint, Offer, View},
    },
};

/// The i that a game opens with. The step of this view is the i that the user considers.
const FIRST_TIMES: usize = 1;
/// A larger i in a state counts as not played, because the pumped word is built in full.
pub(crate) const MOST_TIMES_PLAYED: usize = 1000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct GameState {
    pub(crate) language: GameLanguage,
    /// The user's word as it was typed.
    pub(crate) word: Option<String>,
    /// The i that the user has played.
    pub(crate) times: Option<usize>,
    pub(crate) help: Help,
}

impl GameState {
    pub(crate) fn new(language: GameLanguage) -> Self {
        Self { language, word: None, times: None, help: Help::None }
    }
}

impl Default for GameState {
    fn default() -> Self {
        Self::new(GameLanguage::Abc)
    }
}

pub(in crate::views) fn declare() -> Declaration<GameState> {
    Declaration::new("game", "The pumping game", Slot::Table, Takes::AnyModel, |input, state| {
        Ok(build(state, input.look.notation.pumping))
    })
    .opens_at(FIRST_TIMES)
    .sets_task()
}

struct GameView {
    state: GameState,
    names: PumpingParts,
    word: Vec<u8>,
    /// keller's answer to the user's word. `None` before a word is given.
    reply: Option<Result<HardestSplit, GameWordError>>,
}

/// Why the game does not go on with a word.
#[derive(Clone, Copy)]
enum GameWordError {
    TooLong,
    NotInLanguage,
    TooShort,
}

pub(crate) fn build(state: &GameState, names: PumpingParts) -> BoxedView<GameState> {
    let word = expanded(state.word.as_deref().unwrap_or_default());
    let reply = state.word.is_some().then(|| reply_to(state.language, &word));
    Box::new(GameView { state: state.clone(), names, word, reply })
}

fn reply_to(language: GameLanguage, word: &[u8]) -> Result<HardestSplit, GameWordError> {
    if word.len() > LONGEST_WORD {
        Err(GameWordError::TooLong)
    } else if !language.contains(word) {
        Err(GameWordError::NotInLanguage)
    } else if word.len() < CONSTANT {
        Err(GameWordError::TooShort)
    } else {
        hardest_split(language, word).ok_or(GameWordError::TooShort)
    }
}

fn new_game(language: GameLanguage) -> Place<GameState> {
    Place { step: FIRST_TIMES, choice: None, state: GameState::new(language) }
}

impl GameView {
    fn split(&self) -> Option<&GameSplit> {
        match &self.reply {
            Some(Ok(reply)) => Some(&reply.split),
            Some(Err(_)) | None => None,
        }
    }

    fn played(&self) -> Option<usize> {
        self.state.times.filter(|&times| times <= MOST_TIMES_PLAYED)
    }

    /// `None` until the user has played an i.
    fn has_won(&self) -> Option<bool> {
        let word = pumped(&self.word, &self.split()?.parts, self.played()?);
        Some(!self.state.language.contains(&word))
    }

    /// The game so far. `considered` is the i that a pane is at; without it, the texts are about the i that was played.
    fn texts(&self, considered: Option<usize>) -> Vec<Line> {
        let description = about(self.state.language).description;
        let mut texts =
            vec![say!("keller claims that {} can be pumped, with p = {}. Prove it wrong.", description, CONSTANT)];
        match &self.reply {
            None => texts.push(self.request_for_word()),
            Some(Err(error)) => {
                texts.push(wrong(self.refusal(*error)));
                texts.push(self.request_for_word());
            }
            Some(Ok(reply)) => {
                texts.push(self.announcement(reply));
                if let Some(times) = considered.or(self.played()) {
                    let word = pumped(&self.word, &reply.split.parts, times);
                    texts.push(say!("i = {} gives {}.", times, spelled(&word)));
                    texts.push(self.judgement(times, &word));
                }
                if let Some(help) = self.help_with_times(&reply.split) {
                    texts.push(help);
                }
            }
        }
        texts
    }

    fn request_for_word(&self) -> Line {
        let texts = about(self.state.language);
        match self.state.help {
            Help::None => "Your move: a word of the language, of at least p letters.".into(),
            Help::Hint => labelled("Hint:", texts.hint.into()),
            Help::Solution => labelled("Solution:", say!("take {}.", texts.winning_word)),
        }
    }

    fn refusal(&self, error: GameWordError) -> Line {
        match error {
            GameWordError::TooLong => {
                say!("This passes the limit of {} letters for the game. Take a shorter word.", LONGEST_WORD)
            }
            GameWordError::NotInLanguage => {
                let why = why_outside(self.state.language, &self.word);
                say!("{} is not in the language: {}.", spelled(&self.word), why)
            }
            GameWordError::TooShort => say!("{} is shorter than p = {}.", spelled(&self.word), CONSTANT),
        }
    }

    /// Names the five parts of keller's split.
    fn announcement(&self, HardestSplit { split, count }: &HardestSplit) -> Line {
        let mut parts = Vec::new();
        for (index, (name, span)) in self.names.names().into_iter().zip(&split.parts).enumerate() {
            let letters = spelled(&self.word[span.clone()]).marked_if(PumpingParts::is_pumped(index), Mark::Source);
            parts.push(say!("{} = {}", name, letters));
        }
        let splits = counted(*count, "split");
        say!("Of the {} of {}, keller takes {}.", splits, spelled(&self.word), Line::join(parts, ", "))
    }

    /// Says whether an i wins, but only once the user has played it.
    fn judgement(&self, times: usize, pumped_word: &[u8]) -> Line {
        let language = self.state.language;
        if self.played() != Some(times) {
            "Your move: choose i with ← →, and play it with Enter.".into()
        } else if language.contains(pumped_word) {
            let aside = (times == 1).then_some(", as i = 1 changes nothing");
            wrong(say!("That word is in the language{}. Try another i.", aside))
        } else {
            say!("{} It is not in the language: {}.", right("You win."), why_outside(language, pumped_word))
        }
    }

    /// The help with choosing i, if the user has asked for any.
    fn help_with_times(&self, split: &GameSplit) -> Option<Line> {
        let help = match (self.state.help, split.winners.first().copied()) {
            (Help::None, _) => return None,
            (Help::Hint | Help::Solution, None) => {
                let hint = about(self.state.language).hint;
                let advice = say!("no i up to {} beats this split. Press Home for a better word. {}", MOST_TIMES, hint);
                labelled("Hint:", advice)
            }
            (Help::Hint, Some(0)) => labelled("Hint:", "pumping down can win too.".into()),
            (Help::Hint, Some(_)) => labelled("Hint:", "pump up, and watch the length.".into()),
            (Help::Solution, Some(first)) => labelled("Solution:", say!("i = {} wins.", first)),
        };
        Some(help)
    }
}

#[derive(Serialize)]
struct GameJson {
    language: &'static str,
    constant: usize,
    word: Vec<char>,
    #[serde(flatten)]
    parts: PartsJson<Vec<char>>,
    i: Option<usize>,
    won: Option<bool>,
    text: Line,
}

impl Printable for GameView {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        Ok(self.texts(None).into_iter().map(Block::Text).collect())
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        let letters = |word: &[u8]| word.iter().copied().map(char::from).collect();
        Ok(Json::new(&GameJson {
            language: self.state.language.id(),
            constant: CONSTANT,
            word: letters(&self.word),
            parts: PartsJson::new(self.split().map(|split| split.parts.clone().map(|part| letters(&self.word[part])))),
            i: self.played(),
            won: self.has_won(),
            text: Line::join(self.texts(None), " "),
        }))
    }

    fn is_yes(&self) -> bool {
        self.split().is_some() && self.has_won() != Some(false)
    }
}

impl View for GameView {
    type State = GameState;

    fn title(&self) -> String {
        "Pumping game".into()
    }

    fn last_step(&self) -> usize {
        if self.split().is_some() { MOST_TIMES } else { 0 }
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let lines = self.texts(Some(pane.step)).into_iter().flat_map(|text| pane.look.apply(text).wrap(pane.width));
        Picture { progress: self.state.language.id().into(), ..Picture::new(Body::lines(lines.collect(), pane.look)) }
    }

    fn keys(&self) -> Vec<KeyHint> {
        let mut keys = if self.split().is_some() {
            vec![
                KeyHint::new(Nav::Forward, "i"),
                KeyHint::new(Nav::Select, "play"),
                KeyHint::new(Nav::First, "new word"),
            ]
        } else {
            vec![KeyHint::new(Nav::Select, "word")]
        };
        keys.push(KeyHint::new(Nav::Hint, "hint"));
        keys.push(KeyHint::new(Nav::Next, "language"));
        keys
    }

    fn navigate(&self, place: &mut Place<GameState>, nav: Nav) -> bool {
        match nav {
            Nav::Select => place.state.times = Some(place.step),
            Nav::Hint => place.state.help = self.state.help.more(),
            Nav::First => *place = new_game(self.state.language),
            Nav::Next | Nav::Previous => {
                *place = new_game(nav.direction().neighbour(&GameLanguage::ALL, self.state.language))
            }
            _ => return place.walk(nav, self.last_step()),
        }
        true
    }

    fn offer(&self, _step: usize) -> Option<Offer> {
        if self.split().is_some() {
            return None;
        }
        let description = about(self.state.language).description;
        let prompt = say!("One of {}, of at least {} letters. Write a^3 for aaa, or a^p.", description, CONSTANT);
        Some(Offer::Question { prompt, draft: self.state.word.clone().unwrap_or_default(), form: AnswerForm::Line })
    }

    fn answered(&self, answer: String) -> Option<GameState> {
        Some(GameState { word: Some(answer), ..GameState::new(self.state.language) })
    }
}
