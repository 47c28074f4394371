//! What every command has: its options, its course, and a way to read models and print results.

use std::{
    io::{self, IsTerminal},
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{
    arguments::{ModelAndWord, one_of, path, text},
    output::{self, NoticeKind},
    status::{CommandAnswer, Failure},
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        course::Course,
        pda::Acceptance,
        symbols::{Name, Word},
    },
    notation::{
        foreign,
        loader::{Analysis, Loaded, Loader},
    },
    report::{
        cached_model::CachedModel,
        line::Line,
        look::{Look, locale_is_utf8},
        printable::Printable,
        refusal,
        shown_model::ShownModel,
        verdict,
        write::{self, Format},
    },
    store::{
        config::Config,
        encoding::Decoded,
        examples,
        file::{self, Unreadable},
        spool::Spool,
    },
    views::base::input::ViewInput,
};

#[derive(clap::Args)]
#[command(next_help_heading = "Options for every command")]
pub(super) struct CommonOptions {
    /// The format of the output [default: text, or what the extension of --output says]
    #[arg(short, long, global = true, value_parser = one_of(Format::for_commands(), Format::id))]
    format: Option<Format>,
    /// Write to this file rather than to standard output
    #[arg(short, long, global = true, value_name = "FILE", value_parser = path())]
    pub(super) output: Option<PathBuf>,
    /// Write LaTeX to paste: just the body, with a comment that names its packages
    #[arg(long, global = true)]
    fragment: bool,
    /// Use only ASCII, apart from your own symbols
    #[arg(long, global = true)]
    pub(super) ascii: bool,
    /// sipser, schoening, kozen, hopcroft, compact, muenster, trier, sipser3, or a course file
    #[arg(long, global = true, value_name = "NAME|FILE", value_parser = text)]
    course: Option<String>,
    /// Override how a PDA accepts; this converts nothing
    #[arg(long, global = true, value_name = "MODE", value_parser = one_of(Acceptance::ALL, Acceptance::id))]
    pub(super) accept: Option<Acceptance>,
}

impl CommonOptions {
    /// Whether an option says where or how something is to be printed.
    pub(super) fn asks_for_print(&self) -> bool {
        self.format.is_some() || self.output.is_some() || self.fragment
    }

    fn chosen_format(&self) -> Result<Format, Failure> {
        let format = match (self.format, &self.output) {
            (Some(asked), _) => asked,
            (None, Some(path)) => Format::for_path(path)?,
            (None, None) => Format::default(),
        };
        match format {
            _ if !self.fragment => Ok(format),
            Format::Latex | Format::LatexFragment => Ok(Format::LatexFragment),
            Format::Text if self.format.is_none() => Ok(Format::LatexFragment),
            other => Err(Failure::new(format!("--fragment writes LaTeX, so it does not go with {}.", other.id()))),
        }
    }
}

pub(super) struct Context {
    pub(super) options: CommonOptions,
    pub(super) config: Config,
    pub(super) course: Course,
    pub(super) format: Format,
    pub(super) look: Look,
    /// Describes all commands and their arguments.
    pub(super) definition: fn() -> clap::Command,
}

impl Context {
    /// A faulty configuration stops only a command that needs it. The other commands go on with the defaults, as the
    /// user may need them to mend the configuration.
    pub(super) fn new(
        options: CommonOptions,
        needs_config: bool,
        definition: fn() -> clap::Command,
    ) -> Result<Self, Failure> {
        let configured = Config::load().and_then(|config| Ok((config.course(options.course.as_deref())?, config)));
        let (course, config) = match configured {
            Ok(configured) => configured,
            Err(why) if needs_config => return Err(why.into()),
            Err(_) => (Config::default().course(options.course.as_deref())?, Config::default()),
        };
        let format = options.chosen_format()?;
        let writes_to_terminal = options.output.is_none() && io::stdout().is_terminal();
        let ascii = options.ascii || config.ascii || (writes_to_terminal && !locale_is_utf8());
        let look = Look { ascii, notation: course.notation };
        Ok(Self { options, config, course, format, look, definition })
    }

    pub(super) fn tell(&self, kind: NoticeKind, message: Line) {
        output::tell(kind, message, self.look.ascii);
    }

    /// The text of a file, of standard input, or of a built-in example.
    pub(super) fn text(&self, name: &str) -> Result<String, Failure> {
        if let Some(example) = examples::by_address(name) {
            return Ok(example?.text.to_owned());
        }
        let read = if name == "-" { file::read_from(io::stdin().lock()) } else { file::read(Path::new(name)) };
        let Decoded { text, storage } = read.map_err(|cause| Unreadable { path: name.into(), cause })?;
        if let Some(doubt) = storage.doubt(name)
            && encoding_matters(&text)
        {
            self.tell(NoticeKind::Warning, Line::verbatim(&doubt));
        }
        Ok(text)
    }

    pub(super) fn loader(&self) -> Loader {
        Loader { accept: self.options.accept, ..Loader::default() }
    }

    pub(super) fn analyse(&self, text: &str, loader: &Loader) -> Result<Analysis, Failure> {
        loader.load(text, &Budget::default()).map_err(|stop| refusal::explain(stop, None).into())
    }

    /// Reads the model in a file and tells its warnings, or fails with its first error.
    pub(super) fn read(&self, name: &str, loader: &Loader) -> Result<ShownModel, Failure> {
        self.read_text(name, &self.text(name)?, loader)
    }

    pub(super) fn read_text(&self, name: &str, text: &str, loader: &Loader) -> Result<ShownModel, Failure> {
        let name = if name == "-" { "standard input" } else { name };
        let Analysis { result, front_end, .. } = self.analyse(text, loader)?;
        let Loaded { reading, warnings } = result.map_err(|errors| Failure::new(errors.first().located(name, text)))?;
        for warning in &warnings {
            self.tell(NoticeKind::Warning, Line::verbatim(&warning.located(name, text)));
        }
        Ok(ShownModel { model: reading.model, spacing: reading.spacing, front_end })
    }

    pub(super) fn load(&self, name: &str) -> Result<Arc<CachedModel>, Failure> {
        self.load_with(name, &self.loader())
    }

    pub(super) fn load_with(&self, name: &str, loader: &Loader) -> Result<Arc<CachedModel>, Failure> {
        Ok(Arc::new(CachedModel::new(name, self.read(name, loader)?.model, &self.course)))
    }

    /// As [`Self::load`], but with the test words and the target of the text.
    pub(super) fn load_tested(&self, name: &str) -> Result<Arc<CachedModel>, Failure> {
        let text: Arc<str> = self.text(name)?.into();
        let model = self.read_text(name, &text, &self.loader())?.model;
        let cached = CachedModel::new(name, model, &self.course).with_checks_of(&text, &Budget::default());
        Ok(Arc::new(cached.map_err(|stop| refusal::explain(stop, None))?))
    }

    /// Reads a word, and tells if it has a foreign symbol or may have been meant as an option.
    pub(super) fn word(&self, cached: &CachedModel, text: &str) -> Word {
        let word = cached.reader.read(text);
        if let Some(note) = verdict::foreign(cached, &word) {
            self.tell(NoticeKind::Note, note);
        }
        if let Some((option @ ("-f" | "-o"), value)) = text.split_at_checked(2)
            && !cached.reader.knows("-")
        {
            let note = format!("{text} is taken as a word. For the option, write {option} {value}.");
            self.tell(NoticeKind::Note, Line::verbatim(&note));
        }
        word
    }

    /// Turns a refusal of work on this model into a failure that explains it.
    pub(super) fn attempt<T>(&self, cached: &CachedModel, outcome: Outcome<T>) -> Result<T, Failure> {
        outcome.map_err(|stop| refusal::explain(stop, Some(cached.model())).into())
    }

    /// Builds a view of a model and prints it.
    pub(super) fn present<D: Printable + ?Sized>(
        &self,
        cached: &Arc<CachedModel>,
        word: &[Name],
        build: impl FnOnce(ViewInput<'_>) -> Outcome<Box<D>>,
    ) -> Result<CommandAnswer, Failure> {
        let view = self.attempt(cached, build(ViewInput::new(cached, word, self.look, &Budget::default())))?;
        let answer = self.print(&*view);
        // The process ends next, and freeing a large view piece by piece would only delay that.
        std::mem::forget(view);
        answer
    }

    pub(super) fn present_word<D: Printable + ?Sized>(
        &self,
        given: &ModelAndWord,
        build: impl FnOnce(ViewInput<'_>) -> Outcome<Box<D>>,
    ) -> Result<CommandAnswer, Failure> {
        let cached = self.load(&given.model.file)?;
        self.present(&cached, &self.word(&cached, &given.word), build)
    }

    /// Prints text that exists in just one form, such as an example or a script.
    pub(super) fn print_verbatim(&self, text: &str) -> Result<CommandAnswer, Failure> {
        if let (None, Some(path)) = (self.options.format, &self.options.output)
            && matches!(self.format, Format::Json | Format::Jff)
        {
            let advice = "Choose another extension, or convert a model with keller show.";
            return Err(Failure::new(format!(
                "This is plain text, so it would not open as {}. {advice}",
                path.display()
            )));
        }
        output::put(text, self.options.output.as_deref())?;
        Ok(CommandAnswer::Done)
    }

    /// Tells the notes, and prints in the chosen format. The answer stands even if the reader closes the pipe early.
    pub(super) fn print(&self, printable: &(impl Printable + ?Sized)) -> Result<CommandAnswer, Failure> {
        let mut spool = Spool::default();
        let notes = write::write_to(&mut spool, printable, self.format, self.look, &Budget::default())?;
        for note in printable.notes().into_iter().chain(notes) {
            self.tell(NoticeKind::Note, note);
        }
        match output::stream(self.options.output.as_deref(), |sink| sink.put_spooled(spool)) {
            Ok(()) | Err(Failure::ClosedPipe) => Ok(CommandAnswer::yes_if(printable.is_yes())),
            Err(failure) => Err(failure),
        }
    }
}

/// Whether a wrong guess at the encoding could change the model. Often, only comments hold more than ASCII.
fn encoding_matters(text: &str) -> bool {
    foreign::binary(text).is_none() && text.lines().any(|line| !line.is_ascii() && !line.starts_with('#'))
}
