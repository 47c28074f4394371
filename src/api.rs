//! The small part of keller that other programs may rely on.

use std::fmt;

use crate::{
    engine::{
        budget::{Budget, Stop},
        course::Course,
        pda::run::Run,
        transform::kinds::PdaKind,
    },
    notation::loader::Loader,
    report::{cached_model::CachedModel, refusal},
    store::encoding,
};

/// Why a text is no model, or why a question is refused. Its message is meant for people.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

fn refused(stop: Stop) -> Error {
    Error(refusal::explain(stop, None).to_string())
}

/// The language of a grammar, a PDA, a finite automaton or a regular expression.
///
/// ```
/// let language = keller::Language::parse("S -> aSb | ε")?;
/// assert!(language.accepts("aabb")?);
/// assert_eq!(language.accepting_run_length("aab")?, None);
/// # Ok::<(), keller::Error>(())
/// ```
#[derive(Debug)]
pub struct Language(CachedModel);

impl Language {
    /// Reads a model in any notation that the commands read.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let text = encoding::unix_lines(text);
        let analysis = Loader::default().load(&text, &Budget::default()).map_err(refused)?;
        let loaded = analysis.result.map_err(|errors| {
            let first = errors.first();
            Error(format!("line {}: {}", first.location(&text).line, first.problem))
        })?;
        Ok(Self(CachedModel::new("", loaded.reading.model, &Course::polynomial())))
    }

    /// The exact verdict on a word, which is written as on the command line. It fails only past a limit.
    pub fn accepts(&self, word: &str) -> Result<bool, Error> {
        let Self(cached) = self;
        cached.recognizer.accepts(&cached.reader.read(word), &Budget::default()).map_err(refused)
    }

    /// Finds a shortest accepting run of the automaton, or of the grammar's top-down PDA, and counts its moves.
    pub fn accepting_run_length(&self, word: &str) -> Result<Option<usize>, Error> {
        let Self(cached) = self;
        let budget = Budget::default();
        let machine = cached.runner(PdaKind::TopDown, &budget).map_err(refused)?.machine.clone();
        let run = Run::new(machine, &cached.reader.read(word), &[], &budget).map_err(refused)?;
        Ok(run.accepts().then_some(run.moves.len()))
    }
}
