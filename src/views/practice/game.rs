//! The pumping game: the user picks the word, keller the split, and the user i.

use serde::Serialize;

use super::{
    Help,
    game_words::{GameTexts, about, expanded, spelled, why_outside},
    labelled, right, wrong,
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        decide::game::{
            CONSTANT, GameLanguage, GameSplit, HardestSplit, LONGEST_WORD, MOST_TIMES, hardest_split, pumped,
        },
    },
    report::{
        json::Json,
        line::{Line, Mark, counted},
        printable::{Block, Printable},
    },
    views::base::{
        declaration::{Declaration, Slot, Takes},
        parts_json::PartsJson,
        picture::{Body, PaneContext, Picture},
        place::{Nav, Place},
        view::{BoxedView, KeyHint, Offer, View},
    },
};

/// A step is the i that the user considers.
const FIRST_TIMES: usize = 1;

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
    Declaration::new("game", "The pumping game", Slot::Table, Takes::AnyModel, |_, state| Ok(build(state)))
        .opens_at(FIRST_TIMES)
        .outlasts_model()
}

struct GameView {
    state: GameState,
    word: Vec<u8>,
    /// keller's split and the number of splits, or why the word does not count. `None` before a word is given.
    reply: Option<Result<HardestSplit, Line>>,
}

pub(crate) fn build(state: &GameState) -> BoxedView<GameState> {
    let (language, word) = (state.language, expanded(state.word.as_deref().unwrap_or_default()));
    let reply = state.word.as_ref().map(|_| match () {
        () if word.len() > LONGEST_WORD => {
            Err(say!("This passes the limit of {} letters for the game. Take a shorter word.", LONGEST_WORD))
        }
        () if !language.contains(&word) => {
            Err(say!("{} is not in the language: {}.", spelled(&word), why_outside(language, &word)))
        }
        () => hardest_split(language, &word)
            .filter(|_| word.len() >= CONSTANT)
            .ok_or_else(|| say!("{} is shorter than p = {}.", spelled(&word), CONSTANT)),
    });
    Box::new(GameView { state: state.clone(), word, reply })
}

impl GameView {
    fn split(&self) -> Option<&GameSplit> {
        self.reply.as_ref()?.as_ref().ok().map(|reply| &reply.split)
    }

    fn played(&self) -> Option<usize> {
        self.state.times.filter(|&times| times <= 1000)
    }

    fn has_won(&self) -> Option<bool> {
        Some(!self.state.language.contains(&pumped(&self.word, &self.split()?.parts, self.played()?)))
    }

    /// `times` is the i that is being considered.
    fn texts(&self, times: Option<usize>) -> Vec<Line> {
        let GameTexts { description, hint, winning_word: solution } = about(self.state.language);
        let mut texts =
            vec![say!("keller claims that {} can be pumped, with p = {}. Prove it wrong.", description, CONSTANT)];
        let HardestSplit { split, count } = match &self.reply {
            Some(Ok(reply)) => reply,
            reply => {
                texts.extend(reply.iter().filter_map(|reply| Some(wrong(reply.clone().err()?))));
                texts.push(match self.state.help {
                    Help::None => "Your move: a word of the language, of at least p letters.".into(),
                    Help::Hint => labelled("Hint:", hint.into()),
                    Help::Solution => labelled("Solution:", say!("take {}.", solution)),
                });
                return texts;
            }
        };
        let parts = "uvwxy".chars().zip(&split.parts).map(|(name, part)| {
            say!(
                "{} = {}",
                name.to_string(),
                spelled(&self.word[part.clone()]).marked_if("vx".contains(name), Mark::Source)
            )
        });
        texts.push(say!(
            "Of the {} of {}, keller takes {}.",
            counted(*count, "split"),
            spelled(&self.word),
            Line::join(parts, ", ")
        ));
        if let Some(times) = times.or(self.played()) {
            let word = pumped(&self.word, &split.parts, times);
            texts.push(say!("i = {} gives {}.", times, spelled(&word)));
            texts.push(match self.has_won().filter(|_| Some(times) == self.played()) {
                Some(true) => {
                    say!(
                        "{} It is not in the language: {}.",
                        right("You win."),
                        why_outside(self.state.language, &word)
                    )
                }
                Some(false) => wrong(say!(
                    "That word is in the language{}. Try another i.",
                    (times == 1).then_some(", as i = 1 changes nothing")
                )),
                None => "Your move: choose i with ← →, and play it with Enter.".into(),
            });
        }
        texts.extend(match (self.state.help, split.winners.first()) {
            (Help::None, _) => None,
            (_, None) => Some(labelled(
                "Hint:",
                say!("no i up to {} beats this split. Press Home for a better word. {}", MOST_TIMES, hint),
            )),
            (Help::Hint, Some(&first)) => Some(labelled(
                "Hint:",
                if first == 0 { "pumping down can win too." } else { "pump up, and watch the length." }.into(),
            )),
            (Help::Solution, Some(first)) => Some(labelled("Solution:", say!("i = {} wins.", first))),
        });
        texts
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
        self.split().map_or(0, |_| MOST_TIMES)
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let lines = self.texts(Some(pane.step)).into_iter().flat_map(|text| pane.look.apply(text).wrap(pane.width));
        Picture { progress: self.state.language.id().into(), ..Picture::new(Body::lines(lines.collect(), pane.look)) }
    }

    fn keys(&self) -> Vec<KeyHint> {
        let own = if self.split().is_some() {
            vec![
                KeyHint::new(Nav::Forward, "i"),
                KeyHint::new(Nav::Select, "play"),
                KeyHint::new(Nav::First, "new word"),
            ]
        } else {
            vec![KeyHint::new(Nav::Select, "word")]
        };
        [own, vec![KeyHint::new(Nav::Hint, "hint"), KeyHint::new(Nav::Next, "language")]].concat()
    }

    fn navigate(&self, place: &mut Place<GameState>, nav: Nav) -> bool {
        let anew = |by: usize| Place {
            step: FIRST_TIMES,
            choice: None,
            state: GameState::new(GameLanguage::ALL[(self.state.language as usize + by) % GameLanguage::ALL.len()]),
        };
        match nav {
            Nav::Select => place.state.times = Some(place.step),
            Nav::Hint => place.state.help = self.state.help.more(),
            Nav::First => *place = anew(0),
            Nav::Next => *place = anew(1),
            Nav::Previous => *place = anew(GameLanguage::ALL.len() - 1),
            _ => return place.walk(nav, self.last_step()),
        }
        true
    }

    fn offer(&self, _step: usize) -> Option<Offer> {
        let prompt = say!(
            "One of {}, of at least {} letters. Write a^3 for aaa.",
            about(self.state.language).description,
            CONSTANT
        );
        self.split().is_none().then(|| Offer::Question { prompt, draft: None })
    }

    fn answered(&self, answer: String) -> Option<GameState> {
        Some(GameState { word: Some(answer), ..GameState::new(self.state.language) })
    }
}
