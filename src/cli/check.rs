//! `keller check`.

use std::{iter::Peekable, path::Path};

use super::{
    arguments::{ModelFile, SEARCH_TIME, text},
    context::Context,
    output::{self, NoticeKind},
    status::{CommandAnswer, Failure},
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        decide::reach::Reach,
        symbols::Word,
    },
    notation::word_list::WordList,
    report::{
        cached_model::CachedModel,
        json::Portion,
        line::Line,
        printable::Printable,
        verdict::Verdict,
        write::{self, Format},
    },
    store::parallel,
    views::{
        checked::Checked,
        target::{self, FileChecks},
    },
};

/// Say whether words are in the language, and why not; without words, check the tests and the language in the file
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  keller check grammars/anbn.cfg aabb aab\n\nTests are lines of the file such as\n  # accept: ab, aabb\n  # reject: ba\n  # language: { a^n b^n | n > 0 }"
)]
pub(super) struct CheckCommand {
    #[command(flatten)]
    model: ModelFile,
    /// Such as aabb or 'id + id'; '' or ε for the empty word
    #[arg(value_name = "WORD", value_parser = text)]
    given: Vec<String>,
    /// A file with a word a line, or a JSON list of lists of terminals
    #[arg(long = "words", value_name = "FILE", value_parser = text, value_hint = clap::ValueHint::FilePath)]
    list: Option<String>,
}

/// Verdicts are written batch by batch, so that memory does not grow with the list. A batch has about so many symbols.
const BATCH_SYMBOLS: usize = 1_000_000;
/// A verdict with its reason takes about the room of so many symbols.
const VERDICT_SYMBOLS: usize = 40;

/// Other cores pay once a word has taken so many steps of work. They each need room for a table, so long words stay on one.
const WORK_FOR_ALL_CORES: u64 = 20_000;
const LONGEST_ON_ALL_CORES: usize = 2000;

impl CheckCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        if self.given.is_empty() && self.list.is_none() {
            return run_checks(context, &self.model.file);
        }
        let cached = context.load(&self.model.file)?;
        let given: Vec<Word> = self.given.iter().map(|text| context.word(&cached, text)).collect();
        let Some(name) = &self.list else { return check(context, &cached, given.into_iter()) };
        let text = context.text(name)?;
        let is_named_json = Path::new(name).extension().is_some_and(|own| own.eq_ignore_ascii_case("json"));
        let list = WordList::new(&text, is_named_json, &cached.reader)
            .map_err(|why| Failure::new(format!("{name}: {why}")))?;
        if list.could_be_json {
            let note =
                "{} is read as a word a line, since its brackets are terminals. To read it as JSON, name it .json.";
            context.tell(NoticeKind::Note, say!(note, Line::verbatim(name)));
        }
        if list.words().next().is_none() {
            let warning = say!("{} has no words. Blank lines are skipped; the empty word is ε.", Line::verbatim(name));
            context.tell(NoticeKind::Warning, warning);
        }
        check(context, &cached, given.into_iter().chain(list.words()))
    }
}

/// The answer is yes if all tests pass and no word tells the model from its target. A file with neither is an error,
/// since nothing would have been checked.
fn run_checks(context: &Context, name: &str) -> Result<CommandAnswer, Failure> {
    let cached = context.load_tested(name)?;
    let unreadable = target::unreadable(&cached).map(|why| say!("{}: {}", Line::verbatim(name), why));
    match unreadable {
        Some(why) if cached.has_tests() => context.tell(NoticeKind::Warning, why),
        Some(why) => return Err(why.into()),
        None if cached.has_tests() || cached.target().is_some() => {}
        None => {
            let advice = "Give a WORD after it, or add lines such as '# accept: ab, aabb', '# reject: ba' or \
                          '# language: { a^n b^n | n > 0 }' to it.";
            return Err(Failure::new(format!("{name} has no test words. {advice}")));
        }
    }
    context.present(&cached, &[], |input| FileChecks::new(input, Reach::Time(SEARCH_TIME)).map(Box::new))
}

/// The answer is yes if all words are accepted.
fn check(context: &Context, cached: &CachedModel, words: impl Iterator<Item = Word>) -> Result<CommandAnswer, Failure> {
    let mut words = words.peekable();
    let mut all_accepted = true;
    let written = output::stream(context.options.output.as_deref(), |sink| {
        let mut is_first = true;
        loop {
            let batch = next_batch(context, cached, &mut words, is_first)?;
            all_accepted &= batch.is_yes();
            sink.put(&batch_text(context, &batch)?)?;
            if batch.portion.is_last {
                return Ok(());
            }
            is_first = false;
        }
    });
    if !matches!(written, Err(Failure::ClosedPipe)) {
        return written.map(|()| CommandAnswer::yes_if(all_accepted));
    }
    // The exit status is about all words, whether anyone reads their rows or not.
    while all_accepted && let Some(word) = words.next() {
        all_accepted = context.attempt(cached, cached.recognizer.accepts(&word, &Budget::default()))?;
    }
    Ok(CommandAnswer::yes_if(all_accepted))
}

fn next_batch(
    context: &Context,
    cached: &CachedModel,
    words: &mut Peekable<impl Iterator<Item = Word>>,
    is_first: bool,
) -> Result<Checked, Failure> {
    let mut batch = Vec::new();
    let mut symbols = 0;
    while symbols < BATCH_SYMBOLS
        && let Some(word) = words.next()
    {
        symbols += VERDICT_SYMBOLS + word.len();
        batch.push(word);
    }
    let verdicts = context.attempt(cached, decide_all(cached, &batch))?;
    if context.format != Format::Json {
        for word in &mut batch {
            // A table shows only the start of a word. One symbol more makes it end in an ellipsis.
            word.truncate(Checked::SHOWN + 1);
        }
    }
    let portion = Portion { is_first, is_last: words.peek().is_none() };
    Ok(Checked { rows: batch.into_iter().zip(verdicts).collect(), portion })
}

/// Each word has a budget of its own.
fn decide_all(cached: &CachedModel, words: &[Word]) -> Outcome<Vec<Verdict>> {
    let may_share_out = words.iter().all(|word| word.len() <= LONGEST_ON_ALL_CORES);
    let mut verdicts = Vec::new();
    for word in words {
        let budget = Budget::default();
        verdicts.push(Verdict::decide(cached, word, &budget)?);
        if may_share_out && budget.spent() > WORK_FOR_ALL_CORES {
            break;
        }
    }
    let rest = &words[verdicts.len()..];
    if !rest.is_empty() {
        let decide = |word: &Word, _: &Budget| Verdict::decide(cached, word, &Budget::default());
        verdicts.extend(parallel::map(rest, &Budget::default(), &|_| {}, decide)?);
    }
    Ok(verdicts)
}

fn batch_text(context: &Context, batch: &Checked) -> Result<String, Failure> {
    if context.format == Format::Json {
        return Ok(batch.json_text(context.look.ascii));
    }
    Ok(write::write(batch, context.format, context.look, &Budget::default())?.text)
}
