//! `keller [FILE [WORD]]` and `keller present`: the explorer.

use std::{
    env,
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{
    arguments::{path, text},
    context::Context,
    library::{self, CatalogueEntry},
    status::{CommandAnswer, Failure},
};
use crate::{
    store::{
        built_in::BuiltIn,
        config,
        examples::{FIRST, PREFIX},
        file,
        handout::LessonHandout,
        lesson::{self, Lesson},
        opened::OpenedText,
    },
    tui::{self, Settings, Start},
    views::topic::Topic,
};

#[derive(clap::Args)]
#[command(next_help_heading = "Options for the explorer")]
struct ClassOptions {
    /// Keep what you see in this file, for others on this host to follow
    #[arg(long, value_name = "PATH", value_parser = path(), conflicts_with = "guest")]
    share: Option<PathBuf>,
    /// Touch no file of the host, and keep to tighter limits; for an sshd ForceCommand
    #[arg(long)]
    guest: bool,
    /// Show the keys that are pressed
    #[arg(long)]
    show_keys: bool,
    /// Leave the mouse to the terminal, for selecting text
    #[arg(long)]
    no_mouse: bool,
}

/// A VT100 and its kin have neither colours nor a mouse nor UTF-8.
fn is_vt_terminal() -> bool {
    let Ok(name) = env::var("TERM") else { return false };
    name.strip_prefix("vt").is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
}

impl ClassOptions {
    /// How the explorer starts on the first example. The commands replace what their arguments ask for.
    fn start(self, context: &Context) -> Result<Start, Failure> {
        let is_plain = is_vt_terminal();
        let settings = Settings {
            course: Arc::new(context.course.clone()),
            accept: context.options.accept,
            ascii: context.look.ascii || is_plain,
            colour: !is_plain && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()),
            mouse: !is_plain && !self.no_mouse && context.config.mouse.unwrap_or(true),
            show_keys: self.show_keys,
            guest: self.guest,
        };
        let opened = OpenedText::open(&format!("{PREFIX}{FIRST}"), settings.look().style())?;
        Ok(Start {
            settings,
            opened,
            word: None,
            view: None,
            lesson: None,
            scene: None,
            share: self.share,
            follow: None,
            state: config::state_folder(),
            is_bare: false,
        })
    }
}

#[derive(clap::Args)]
pub(super) struct ExploreCommand {
    /// A grammar, PDA, finite automaton, expression or JFLAP file [default: an example]
    #[arg(value_parser = text, value_hint = clap::ValueHint::FilePath)]
    file: Option<String>,
    /// The word to start with
    #[arg(value_parser = text)]
    word: Option<String>,
    #[command(flatten)]
    room: ClassOptions,
    /// Show what the explorer that shares this file shows
    #[arg(long, value_name = "PATH", value_parser = path(), conflicts_with_all = ["share", "file"])]
    follow: Option<PathBuf>,
    /// Start in this view, such as tree, lalr1 or practice-cyk
    #[arg(long, value_name = "NAME", value_parser = |name: &str| Topic::named(name).ok_or("no view has this name; : in the explorer lists them"))]
    view: Option<Topic>,
}

impl ExploreCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        let start = self.room.start(context)?;
        let is_bare = self.file.is_none() && self.follow.is_none() && self.view.is_none();
        let opened = match self.file.as_deref() {
            Some(address) => open(address, &start.settings, context)?,
            None => start.opened,
        };
        tui::explore(Start { opened, word: self.word, view: self.view, follow: self.follow, is_bare, ..start })?;
        Ok(CommandAnswer::Done)
    }
}

/// `address` names a file, an example, or standard input.
fn open(address: &str, settings: &Settings, context: &Context) -> Result<OpenedText, Failure> {
    let style = settings.look().style();
    let is_example = address.starts_with(PREFIX);
    if settings.guest && !is_example {
        return Err(Failure::new(format!("A guest can open only the built-in examples, such as {PREFIX}{FIRST}.")));
    }
    if address == "-" {
        return Ok(OpenedText::from_text("standard input", &context.text("-")?, style)?);
    }
    if !is_example && !file::exists(Path::new(address)) {
        return Err(Failure::new(format!(
            "There is no file or command {address}. For a new model, start keller alone and press Ctrl-N."
        )));
    }
    Ok(OpenedText::open(address, style)?)
}

/// Open the explorer on a lesson, which PageDown and PageUp go through; or print it as a handout
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller present tour")]
pub(super) struct PresentCommand {
    /// A lesson file, or a built-in lesson; without one, these are listed
    #[arg(value_name = "FILE|NAME", value_parser = text, value_hint = clap::ValueHint::FilePath)]
    lesson: Option<String>,
    /// Start at this scene, from 1 [default: the first, with an offer of the one that was left]
    #[arg(long, value_name = "N", requires = "lesson")]
    scene: Option<usize>,
    /// Print all scenes instead; --format and --output do so too
    #[arg(long, requires = "lesson", conflicts_with_all = ["scene", "share", "guest"])]
    handout: bool,
    #[command(flatten)]
    room: ClassOptions,
}

impl PresentCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        let Some(name) = self.lesson else {
            let titles = lesson::BUILT_IN.iter().filter_map(|&BuiltIn { name, .. }| {
                Some(CatalogueEntry { name: name.into(), description: Lesson::built_in(name)?.title })
            });
            return library::catalogue(context, "lessons", titles.collect());
        };
        let lesson = if self.room.guest { Lesson::find_for_guest(&name)? } else { Lesson::find(&name)? };
        let count = lesson.scenes.len();
        if let Some(number) = self.scene.filter(|number| !(1..=count).contains(number)) {
            return Err(Failure::new(format!("{name} has no scene {number}. Its scenes are 1 to {count}.")));
        }
        let is_live = self.scene.is_some() || self.room.guest || self.room.share.is_some();
        if self.handout || (context.options.asks_for_print() && !is_live) {
            return context.print(&LessonHandout::new(
                Arc::new(lesson),
                Arc::new(context.course.clone()),
                context.look,
            ));
        }
        let scene = self.scene.map(|number| number - 1);
        tui::explore(Start { lesson: Some(lesson), scene, ..self.room.start(context)? })?;
        Ok(CommandAnswer::Done)
    }
}
