//! Keys inside an overlay, and the lists to pick from.

use std::{ffi::OsStr, path::Path, sync::Arc};

use crossterm::event::KeyCode;

use super::{App, export::cycle_extension};
use crate::{
    report::write::Format,
    store::{
        built_in::BuiltIn,
        course,
        examples::{EXAMPLES, PREFIX},
        file::{self, FolderEntry, expanded},
        lesson::{self, Lesson},
    },
    tui::{
        input::{
            commands::{self, Action, COMMANDS},
            event::Key,
        },
        state::{
            buffer::Buffer,
            overlay::{Menu, MenuItem, Overlay, Pending, Pick, Picker, Prompt, Purpose},
        },
    },
};

fn item(name: &str, about: &str, pick: Pick) -> MenuItem {
    MenuItem { name: name.into(), about: about.into(), keys: String::new(), pick }
}

fn has_words(item: &MenuItem, query: &str) -> bool {
    let text = format!("{} {}", item.name, item.about).to_lowercase();
    let has_word = |word: &str| text.contains(word) || text.replace('ε', "epsilon lambda").contains(word);
    query.to_lowercase().split_whitespace().all(has_word)
}

/// The items that have every word of the query; those that the query names come first.
fn matching(items: impl IntoIterator<Item = MenuItem>, query: &str) -> Vec<MenuItem> {
    let query = query.trim().to_lowercase();
    let mut items: Vec<MenuItem> = items.into_iter().filter(|item| has_words(item, &query)).collect();
    items.sort_by_key(|item| {
        (
            item.name.to_lowercase() != query,
            !item.name.to_lowercase().starts_with(&query),
            !item.name.contains(&query),
            if item.name.contains(&query) { 0 } else { item.about.len() },
        )
    });
    items
}

/// What a list of files is for.
#[derive(Clone, Copy)]
enum Wanted {
    Models,
    Toml,
}

impl Wanted {
    /// Whether a file is listed before any of its name is typed. A model may be saved under any name, so only those that
    /// say they are something else are left out.
    fn is_likely(self, name: &Path) -> bool {
        let extension = name.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match self {
            Self::Toml => extension == "toml",
            Self::Models => Format::of_path(name).is_ok_and(|format| matches!(format, Format::Text | Format::Jff)),
        }
    }
}

/// Those with which a model is usually saved. A file with one of these, or with none, is listed before the examples.
const MODEL_EXTENSIONS: [&str; 10] = ["cfg", "pda", "fa", "re", "jff", "txt", "bnf", "ebnf", "y", "yy"];

fn is_named_as_model(item: &MenuItem) -> bool {
    let is_usual = |own: &OsStr| MODEL_EXTENSIONS.iter().any(|known| own.eq_ignore_ascii_case(known));
    !matches!(item.pick, Pick::Folder(_)) && Path::new(&item.name).extension().is_none_or(is_usual)
}

/// The entries of the folder that the query is in, as far as their names have the rest of it.
fn files(query: &str, wanted: Wanted) -> Vec<MenuItem> {
    const MOST_LISTED: usize = 5000;
    let (folder, rest) = query.split_at(query.rfind('/').map_or(0, |at| at + 1));
    let rest = rest.to_lowercase();
    let place = expanded(if folder.is_empty() { "." } else { folder });
    let mut items = Vec::new();
    for FolderEntry { name, is_folder } in
        file::entries(&place, MOST_LISTED, |name| name.to_lowercase().contains(&rest))
    {
        let path = format!("{folder}{name}");
        if rest.is_empty() && (name.starts_with('.') || !is_folder && !wanted.is_likely(Path::new(&name))) {
            continue;
        }
        items.push(if is_folder {
            item(&format!("{path}/"), "folder", Pick::Folder(format!("{path}/")))
        } else {
            item(&path, "file", Pick::Address(path.clone()))
        });
    }
    items.sort_by_key(|item| (item.name != query, matches!(item.pick, Pick::Folder(_)), item.name.clone()));
    items
}

impl App {
    pub(crate) fn open_menu(&mut self, menu: Menu) {
        self.overlay = Some(Overlay::Picker(Picker { menu, query: Buffer::field(""), items: Vec::new(), selected: 0 }));
        self.refresh_menu();
    }

    pub(crate) fn refresh_menu(&mut self) {
        let is_of_diagnostics =
            matches!(&self.overlay, Some(Overlay::Picker(picker)) if picker.menu == Menu::Diagnostics);
        let mut diagnostics = if is_of_diagnostics { self.diagnostic_items() } else { Vec::new() };
        let Some(Overlay::Picker(picker)) = &mut self.overlay else { return };
        let (query, guest) = (picker.query.text().clone(), self.settings.guest);
        let own = |wanted: Wanted| if guest { Vec::new() } else { files(&query, wanted) };
        picker.selected = 0;
        picker.items = match picker.menu {
            Menu::Commands => {
                let commands =
                    COMMANDS.iter().filter(|command| command.applies(false) && (command.is_for_guests || !guest));
                matching(
                    commands.map(|command| MenuItem {
                        keys: command.key_names(),
                        ..item(&command.id, &command.label, Pick::Command(command))
                    }),
                    &query,
                )
            }
            Menu::Open | Menu::Second(_) => {
                let examples = EXAMPLES.iter().map(|example| {
                    item(example.name, example.description(), Pick::Address(format!("{PREFIX}{}", example.name)))
                });
                let comes_first = |item: &MenuItem| {
                    is_named_as_model(item) || !query.is_empty() && !matches!(item.pick, Pick::Folder(_))
                };
                let (first, others): (Vec<_>, Vec<_>) = own(Wanted::Models).into_iter().partition(comes_first);
                [first, matching(examples, &query), others].concat()
            }
            Menu::Diagnostics => {
                diagnostics.retain(|item| has_words(item, &query));
                diagnostics
            }
            Menu::Lesson => {
                let lessons = lesson::BUILT_IN.iter().filter_map(|&BuiltIn { name, .. }| {
                    Some(item(name, &Lesson::built_in(name)?.title, Pick::Address(name.into())))
                });
                [matching(lessons, &query), if query.is_empty() { Vec::new() } else { own(Wanted::Toml) }].concat()
            }
            Menu::Course => {
                let courses = course::all_built_in();
                let courses =
                    courses.map(|course| item(&course.name, &course.description, Pick::Address(course.name.clone())));
                [matching(courses, &query), if query.is_empty() { Vec::new() } else { own(Wanted::Toml) }].concat()
            }
        };
    }

    pub(crate) fn overlay_key(&mut self, key: Key) {
        let Some(mut overlay) = self.overlay.take() else { return };
        let is_text = matches!(&overlay, Overlay::Prompt(prompt) if prompt.text.is_multiline());
        match (&mut overlay, key.code) {
            (Overlay::Prompt(prompt), KeyCode::Esc) if is_text => self.submit(prompt),
            (_, KeyCode::Esc) => {}
            _ if key == Key::ctrl('c') => return,
            (Overlay::Question(question, _), KeyCode::Char(answer @ ('y' | 'n' | 'Y' | 'N'))) => {
                return self.answer(question.clone(), answer.eq_ignore_ascii_case(&'y'));
            }
            (Overlay::Picker(picker), _)
                if commands::for_key(key, true).is_some_and(|command| command.action == Action::Fix)
                    && let Some(MenuItem { pick: Pick::Finding(finding), .. }) = picker.items.get(picker.selected) =>
            {
                return self.fix(finding);
            }
            (Overlay::Picker(picker), KeyCode::Enter) => return self.pick(picker),
            (Overlay::Prompt(prompt), KeyCode::Enter) if !is_text => return self.submit(prompt),
            (Overlay::Page(..), KeyCode::Enter | KeyCode::Char('q' | '?') | KeyCode::F(1)) => return,
            _ => {
                self.overlay = Some(overlay);
                return self.key_within(key);
            }
        }
        self.escaped = Some((self.mode, self.is_zoomed, Some(overlay)));
    }

    /// A key that leaves the overlay open.
    fn key_within(&mut self, key: Key) {
        let by = match key.code {
            KeyCode::Up | KeyCode::BackTab => -1,
            KeyCode::Down | KeyCode::Tab => 1,
            KeyCode::PageUp => -10,
            KeyCode::PageDown => 10,
            _ => 0,
        };
        let editing = commands::for_key(key, true).filter(|command| {
            matches!(
                command.action,
                Action::Undo | Action::Redo | Action::SelectAll | Action::Cut | Action::PasteCut | Action::Clear
            )
        });
        match &mut self.overlay {
            Some(Overlay::Page(_, viewport)) => viewport.set(match key.code {
                KeyCode::Char('j') => viewport.get().scrolled(1, 0),
                KeyCode::Char('k') => viewport.get().scrolled(-1, 0),
                KeyCode::Char(' ') => viewport.get().scrolled(10, 0),
                KeyCode::Home => viewport.get().scrolled(isize::MIN, 0),
                KeyCode::End => viewport.get().scrolled(1 << 30, 0),
                code => viewport
                    .get()
                    .scrolled(by, isize::from(code == KeyCode::Right) - isize::from(code == KeyCode::Left)),
            }),
            Some(Overlay::Picker(picker)) if by != 0 => {
                picker.selected = picker.selected.saturating_add_signed(by).min(picker.items.len().saturating_sub(1))
            }
            Some(Overlay::Prompt(prompt)) if matches!(prompt.purpose, Purpose::Export) && by != 0 => {
                cycle_extension(&mut prompt.text, by > 0)
            }
            Some(Overlay::Question(..)) | None => {}
            Some(_) => {
                match editing {
                    Some(command) => self.run(command),
                    None => self.buffer().press(key, 10),
                }
                self.refresh_menu();
            }
        }
    }

    fn submit(&mut self, Prompt { purpose, text, .. }: &Prompt) {
        match purpose {
            Purpose::Answer(view) => {
                if let Some(state) = view.answered(text.text().to_string()) {
                    self.pane_mut(self.beside).place.state = state;
                }
            }
            Purpose::Caption(path) => self.add_to_lesson(path, text.text()),
            _ if text.text().trim().is_empty() => self.say("No name was given, so nothing was written.".into()),
            Purpose::LessonFile => {
                self.lesson_file = text.text().to_string();
                self.overlay = Some(Overlay::prompt(
                    Purpose::Caption(expanded(text.text())),
                    "The caption of the scene".into(),
                    Buffer::field(""),
                ));
            }
            Purpose::SaveAs(next) => self.save_as(&expanded(text.text()), next.clone()),
            Purpose::Export => self.export_to(&expanded(text.text())),
        }
    }

    fn pick(&mut self, picker: &Picker) {
        let query = picker.query.text();
        let typed = (!matches!(picker.menu, Menu::Commands | Menu::Diagnostics) && !self.settings.guest)
            .then(|| Pick::Address(query.to_string()));
        match (picker.items.get(picker.selected).map(|item| item.pick.clone()).or(typed), picker.menu) {
            (None, _) => self.complain(format!("Nothing in the list matches {query}.")),
            (Some(Pick::Command(command)), _) => self.run(command),
            (Some(Pick::Finding(finding)), _) => self.visit(&finding),
            (Some(Pick::Folder(path)), menu) => {
                self.open_menu(menu);
                self.buffer().replace(&path);
                self.refresh_menu();
            }
            (Some(Pick::Address(name)), Menu::Course) => {
                match course::find(&expanded(&name).to_string_lossy(), Path::new("")) {
                    Ok(course) => self.settings.course = Arc::new(course),
                    Err(why) => self.complain(why),
                }
            }
            (Some(Pick::Address(name)), Menu::Lesson) => self.protect_text(Pending::Lesson(name)),
            (Some(Pick::Address(address)), Menu::Second(topic)) => match self.read_source(&address) {
                Ok(source) => self.set_second(&source, Some(topic)),
                Err(why) => self.complain(why),
            },
            (Some(Pick::Address(address)), _) => self.protect_text(Pending::Open(address)),
        }
    }
}
