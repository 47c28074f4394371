//! The lists to pick from.

use std::{cell::Cell, ffi::OsStr, iter, path::Path, sync::Arc};

use super::App;
use crate::{
    engine::course::Course,
    report::{line::Line, write::Format},
    store::{
        built_in::BuiltIn,
        course,
        examples::{EXAMPLES, Example, PREFIX},
        file::{self, FolderEntry, expanded},
        lesson::{self, Lesson},
        templates::TEMPLATES,
    },
    tui::{
        input::commands::Action,
        state::{
            buffer::Buffer,
            overlay::{Menu, MenuItem, Overlay, Pending, Pick, Picker},
        },
    },
    views::base::place::Nav,
};

fn example_item(example: &Example) -> MenuItem {
    MenuItem::new(example.name, example.description(), Pick::Address(format!("{PREFIX}{}", example.name)))
}

fn lesson_item(&BuiltIn { name, .. }: &BuiltIn) -> Option<MenuItem> {
    Some(MenuItem::new(name, &Lesson::built_in(name)?.title, Pick::Address(name.into())))
}

fn course_item(course: Course) -> MenuItem {
    MenuItem::new(&course.name, &course.description, Pick::Address(course.name.clone()))
}

/// An ε can be searched for by either of its names.
fn has_words(item: &MenuItem, query: &str) -> bool {
    let text = format!("{} {}", item.name, item.about).to_lowercase();
    let has_word = |word: &str| text.contains(word) || text.replace('ε', "epsilon lambda").contains(word);
    query.to_lowercase().split_whitespace().all(has_word)
}

/// How far an item is from a query. The fields are compared in their order, and the nearest item is the least.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct QueryDistance {
    name_differs: bool,
    name_starts_otherwise: bool,
    name_lacks_query: bool,
    /// This is 0 if the name has the query, so that such items keep their order.
    about_length: usize,
}

/// `query` is in lower case.
fn distance(item: &MenuItem, query: &str) -> QueryDistance {
    let name = item.name.to_lowercase();
    let name_lacks_query = !item.name.contains(query);
    QueryDistance {
        name_differs: name != query,
        name_starts_otherwise: !name.starts_with(query),
        name_lacks_query,
        about_length: if name_lacks_query { item.about.len() } else { 0 },
    }
}

/// The items that have every word of the query; those that the query names come first.
fn matching(items: impl IntoIterator<Item = MenuItem>, query: &str) -> Vec<MenuItem> {
    let query = query.trim().to_lowercase();
    let mut items: Vec<MenuItem> = items.into_iter().filter(|item| has_words(item, &query)).collect();
    items.sort_by_key(|item| distance(item, &query));
    items
}

/// What a list of files is for.
#[derive(Clone, Copy)]
enum Wanted {
    Models,
    Toml,
}

impl Wanted {
    /// Whether an entry is listed before any of its name is typed. A model may be saved under any name, so only files
    /// whose extension says that they are something else are left out.
    fn is_likely(self, entry: &FolderEntry) -> bool {
        if entry.name.starts_with('.') {
            return false;
        }
        if entry.is_folder {
            return true;
        }
        let name = Path::new(&entry.name);
        let extension = name.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match self {
            Self::Toml => extension == "toml",
            Self::Models => Format::for_path(name).is_ok_and(|format| matches!(format, Format::Text | Format::Jff)),
        }
    }
}

/// The extensions with which a model is usually saved. A file with one of these, or with none, is listed before the
/// examples.
const MODEL_EXTENSIONS: [&str; 11] = ["cfg", "pda", "fa", "re", "set", "jff", "txt", "bnf", "ebnf", "y", "yy"];

fn is_named_as_model(name: &str) -> bool {
    let is_usual = |own: &OsStr| MODEL_EXTENSIONS.iter().any(|known| own.eq_ignore_ascii_case(known));
    Path::new(name).extension().is_none_or(is_usual)
}

fn is_folder(item: &MenuItem) -> bool {
    matches!(item.pick, Pick::Folder(_))
}

/// Reads the query as a folder and a part of a name, and lists the entries of that folder whose names have the part.
fn files(query: &str, wanted: Wanted) -> Vec<MenuItem> {
    const MOST_LISTED: usize = 5000;
    let name_start = query.rfind('/').map_or(0, |at| at + 1);
    let folder = &query[..name_start];
    let part = query[name_start..].to_lowercase();
    let place = expanded(if folder.is_empty() { "." } else { folder });
    let mut items = Vec::new();
    for entry in file::entries(&place, MOST_LISTED, |name| name.to_lowercase().contains(&part)) {
        if !part.is_empty() || wanted.is_likely(&entry) {
            items.push(entry_item(folder, &entry));
        }
    }
    // The entry that the query names comes first, then the files, and then the folders.
    items.sort_by_key(|item| (item.name != query, is_folder(item), item.name.clone()));
    items
}

fn entry_item(folder: &str, entry: &FolderEntry) -> MenuItem {
    if entry.is_folder {
        let path = format!("{folder}{}/", entry.name);
        MenuItem::new(&path, "folder", Pick::Folder(path.clone()))
    } else {
        let path = format!("{folder}{}", entry.name);
        MenuItem::new(&path, "file", Pick::Address(path.clone()))
    }
}

impl App {
    pub(crate) fn open_menu(&mut self, menu: Menu) {
        self.dialog.open(Overlay::Picker(Picker {
            menu,
            query: Buffer::field(""),
            items: Vec::new(),
            selected: 0,
            unfolded: Vec::new(),
            viewport: Cell::default(),
        }));
        self.refresh_menu();
    }

    /// Fills the open list anew for its query.
    pub(super) fn refresh_menu(&mut self) {
        let Some(Overlay::Picker(picker)) = self.dialog.overlay() else { return };
        let items = self.menu_items(picker);
        if let Some(Overlay::Picker(picker)) = self.dialog.overlay_mut() {
            picker.items = items;
            picker.selected = 0;
        }
    }

    fn menu_items(&self, picker: &Picker) -> Vec<MenuItem> {
        let query: &str = picker.query.text();
        let guest = self.settings.guest;
        let own_files = |wanted: Wanted| if guest { Vec::new() } else { files(query, wanted) };
        let own_toml = || if query.is_empty() { Vec::new() } else { own_files(Wanted::Toml) };
        match picker.menu {
            Menu::Commands => self.command_items(picker),
            Menu::Templates => {
                let empty = MenuItem::new("empty", "Nothing: just start typing", Pick::Template(None));
                let templates = TEMPLATES
                    .map(|template| MenuItem::new(template.name, template.description, Pick::Template(Some(template))));
                iter::once(empty).chain(templates).collect()
            }
            Menu::Open | Menu::Second(_) => {
                let comes_first =
                    |item: &MenuItem| !is_folder(item) && (!query.is_empty() || is_named_as_model(&item.name));
                let (first, others): (Vec<_>, Vec<_>) = own_files(Wanted::Models).into_iter().partition(comes_first);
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
            Some(Pick::Command(command)) => {
                if command.action == Action::Nav(Nav::First) {
                    self.say("This is the first step. For the FIRST sets, type :first-follow.".into());
                }
                self.run(command);
            }
            Some(Pick::Finding(finding)) => self.visit(finding),
            Some(Pick::Template(Some(template))) => self.start_from(*template),
            Some(Pick::Template(None)) => {}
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
                Ok(course) => {
                    // The list has no room for the end of a description, which says where the course departs.
                    self.confirm(say!("{}: {}", Line::verbatim(&course.name), Line::verbatim(&course.description)));
                    self.settings.course = Arc::new(course);
                }
                Err(why) => self.complain(why),
            },
            Menu::Commands | Menu::Templates | Menu::Diagnostics => self.complain_of_no_match(address),
        }
    }

    fn complain_of_no_match(&mut self, query: &str) {
        self.complain(format!("Nothing in the list matches {query}."));
    }
}
