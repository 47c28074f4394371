//! The lists to pick from.

use std::{ffi::OsStr, path::Path, sync::Arc};

use super::App;
use crate::{
    engine::course::Course,
    report::write::Format,
    store::{
        built_in::BuiltIn,
        course,
        examples::{EXAMPLES, Example, PREFIX},
        file::{self, FolderEntry, expanded},
        lesson::{self, Lesson},
    },
    tui::{
        input::commands::{COMMANDS, Command, Scope},
        state::{
            buffer::Buffer,
            overlay::{Menu, MenuItem, Overlay, Pending, Pick, Picker},
        },
    },
};

fn item(name: &str, about: &str, pick: Pick) -> MenuItem {
    MenuItem { name: name.into(), about: about.into(), keys: String::new(), pick }
}

fn command_item(command: &'static Command) -> MenuItem {
    MenuItem { keys: command.key_names(), ..item(&command.id, &command.label, Pick::Command(command)) }
}

fn example_item(example: &Example) -> MenuItem {
    item(example.name, example.description(), Pick::Address(format!("{PREFIX}{}", example.name)))
}

fn lesson_item(&BuiltIn { name, .. }: &BuiltIn) -> Option<MenuItem> {
    Some(item(name, &Lesson::built_in(name)?.title, Pick::Address(name.into())))
}

fn course_item(course: Course) -> MenuItem {
    item(&course.name, &course.description, Pick::Address(course.name.clone()))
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
            Self::Models => Format::for_path(name).is_ok_and(|format| matches!(format, Format::Text | Format::Jff)),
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
        self.dialog.open(Overlay::Picker(Picker { menu, query: Buffer::field(""), items: Vec::new(), selected: 0 }));
        self.refresh_menu();
    }

    /// Fills the open list anew for its query.
    pub(super) fn refresh_menu(&mut self) {
        let Some(Overlay::Picker(picker)) = self.dialog.overlay() else { return };
        let items = self.menu_items(picker.menu, picker.query.text());
        if let Some(Overlay::Picker(picker)) = self.dialog.overlay_mut() {
            picker.items = items;
            picker.selected = 0;
        }
    }

    fn menu_items(&self, menu: Menu, query: &str) -> Vec<MenuItem> {
        let guest = self.settings.guest;
        let own = |wanted: Wanted| if guest { Vec::new() } else { files(query, wanted) };
        let own_toml = || if query.is_empty() { Vec::new() } else { own(Wanted::Toml) };
        match menu {
            Menu::Commands => {
                let is_offered =
                    |command: &&Command| command.applies(Scope::Navigating) && (command.is_for_guests || !guest);
                matching(COMMANDS.iter().filter(is_offered).map(command_item), query)
            }
            Menu::Open | Menu::Second(_) => {
                let comes_first = |item: &MenuItem| {
                    is_named_as_model(item) || !query.is_empty() && !matches!(item.pick, Pick::Folder(_))
                };
                let (first, others): (Vec<_>, Vec<_>) = own(Wanted::Models).into_iter().partition(comes_first);
                [first, matching(EXAMPLES.iter().map(example_item), query), others].concat()
            }
            Menu::Diagnostics => self.diagnostic_items().into_iter().filter(|item| has_words(item, query)).collect(),
            Menu::Lesson => [matching(lesson::BUILT_IN.iter().filter_map(lesson_item), query), own_toml()].concat(),
            Menu::Course => [matching(course::all_built_in().map(course_item), query), own_toml()].concat(),
        }
    }

    /// Where nothing in the list matches, the query itself is taken as an address.
    pub(super) fn pick(&mut self, picker: &Picker) {
        let query = picker.query.text();
        match picker.items.get(picker.selected).map(|item| &item.pick) {
            Some(Pick::Command(command)) => self.run(command),
            Some(Pick::Finding(finding)) => self.visit(finding),
            Some(Pick::Folder(path)) => {
                self.open_menu(picker.menu);
                self.buffer().replace(path);
                self.refresh_menu();
            }
            Some(Pick::Address(address)) => self.pick_address(picker.menu, address),
            None if self.settings.guest => self.complain_of_no_match(query),
            None => self.pick_address(picker.menu, query),
        }
    }

    fn pick_address(&mut self, menu: Menu, address: &str) {
        match menu {
            Menu::Open => self.protect_text(Pending::Open(address.into())),
            Menu::Lesson => self.protect_text(Pending::Lesson(address.into())),
            Menu::Second(topic) => match self.open_address(address) {
                Ok(opened) => self.document.set_second(opened, Some(topic)),
                Err(why) => self.complain(why),
            },
            Menu::Course => match course::find(&expanded(address).to_string_lossy(), Path::new("")) {
                Ok(course) => self.settings.course = Arc::new(course),
                Err(why) => self.complain(why),
            },
            Menu::Commands | Menu::Diagnostics => self.complain_of_no_match(address),
        }
    }

    fn complain_of_no_match(&mut self, query: &str) {
        self.complain(format!("Nothing in the list matches {query}."));
    }
}
