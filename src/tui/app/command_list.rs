//! The list of commands, for the present model and a query.

use std::iter;

use super::App;
use crate::{
    engine::model::ModelKind,
    tui::{
        input::{
            catalogue::{self, GROUPS},
            commands::{self, Action, Command},
            search::{Closeness, CommandQuery},
        },
        state::overlay::{Fold, MenuItem, Overlay, Pick, Picker},
    },
    views::base::place::{Direction, Nav},
};

/// A command with its variants.
struct CommandFamily {
    heading: &'static str,
    first: &'static Command,
    variants: Vec<&'static Command>,
}

fn command_item(command: &'static Command, fold: Fold) -> MenuItem {
    MenuItem { keys: command.key_names(), fold, ..MenuItem::new(&command.id, &command.label, Pick::Command(command)) }
}

impl CommandFamily {
    fn is_unfolded(&self, picker: &Picker) -> bool {
        picker.unfolded.contains(&self.first.id.as_str())
    }

    /// The first command, and the variants too if the user has unfolded them.
    fn items(&self, picker: &Picker) -> Vec<MenuItem> {
        let first = self.first.id.as_str();
        if self.variants.is_empty() {
            vec![command_item(self.first, Fold::Alone)]
        } else if self.is_unfolded(picker) {
            let variants = self.variants.iter().map(|variant| command_item(variant, Fold::Under(first)));
            iter::once(command_item(self.first, Fold::Unfolded(first))).chain(variants).collect()
        } else {
            vec![command_item(self.first, Fold::Folded { first, variants: self.variants.len() })]
        }
    }
}

impl App {
    /// Those that fit the model come first.
    fn command_families(&self) -> Vec<CommandFamily> {
        let kind = self.workspace.kind().unwrap_or(ModelKind::Grammar);
        let offered = |id: &&str| commands::named(id).filter(|command| command.is_for_guests || !self.settings.guest);
        let mut families = Vec::new();
        for group in &GROUPS {
            for ids in group.families {
                let mut members = ids.iter().filter_map(offered);
                let Some(first) = members.next() else { continue };
                let fits = catalogue::fitting(kind).contains(&first.id.as_str());
                let heading = if fits { catalogue::heading_of_fitting(kind) } else { group.heading };
                families.push(CommandFamily { heading, first, variants: members.collect() });
            }
        }
        let fitting = catalogue::fitting(kind);
        families.sort_by_key(|family| fitting.iter().position(|&id| id == family.first.id).unwrap_or(fitting.len()));
        families
    }

    /// `first` and `follow` are the ids of commands, and also the names of two sets. The commands have the first claim
    /// only where they have something to do.
    fn has_nothing_to_do(&self, command: &Command) -> bool {
        match command.action {
            Action::Rejoin => self.classroom.following().is_none(),
            Action::Nav(Nav::First) => {
                let slot = self.stepped_slot();
                *self.workspace.place(slot) == self.workspace.topic(slot).first_place()
            }
            _ => false,
        }
    }

    pub(super) fn command_items(&self, picker: &Picker) -> Vec<MenuItem> {
        let families = self.command_families();
        if picker.query.text().trim().is_empty() {
            let grouped = |family: &CommandFamily| {
                let heading = Some(family.heading);
                family.items(picker).into_iter().map(move |item| MenuItem { heading, ..item })
            };
            return families.iter().flat_map(grouped).collect();
        }

        let query = CommandQuery::new(picker.query.text());
        let is_about_sets = matches!(picker.query.text().trim(), "FIRST" | "FOLLOW");
        let closeness = |command: &Command| {
            let best =
                if is_about_sets || self.has_nothing_to_do(command) { Closeness::StartOfId } else { Closeness::Id };
            query.closeness(command).map(|found| found.max(best))
        };
        let mut found = Vec::<(Closeness, Vec<MenuItem>)>::new();
        for family in &families {
            let of_first = closeness(family.first);
            found.extend(of_first.map(|closeness| (closeness, family.items(picker))));
            // A variant is listed by itself only if the query fits it better than the command that it is folded under.
            for &variant in &family.variants {
                if let Some(own) = closeness(variant).filter(|&own| of_first.is_none_or(|of_first| own < of_first)) {
                    found.push((own, vec![command_item(variant, Fold::Alone)]));
                }
            }
        }
        found.sort_by_key(|(closeness, _)| *closeness);
        // Guesses would only crowd a list that has real matches.
        if found.first().is_some_and(|(best, _)| *best < Closeness::WithinWord) {
            found.retain(|(closeness, _)| *closeness < Closeness::Misspelt);
        }
        found.into_iter().flat_map(|(_, items)| items).collect()
    }

    /// Shows or hides the variants of the selected command. Returns whether it has any to show or to hide.
    pub(super) fn fold_selected(&mut self, direction: Direction) -> bool {
        let Some(Overlay::Picker(picker)) = self.dialog.overlay_mut() else { return false };
        let family = match (picker.items.get(picker.selected).map(|item| item.fold), direction) {
            (Some(Fold::Folded { first, .. }), Direction::Forward) => {
                picker.unfolded.push(first);
                first
            }
            (Some(Fold::Unfolded(first) | Fold::Under(first)), Direction::Back) => {
                picker.unfolded.retain(|&other| other != first);
                first
            }
            _ => return false,
        };
        self.refresh_menu();
        if let Some(Overlay::Picker(picker)) = self.dialog.overlay_mut() {
            picker.selected = picker.items.iter().position(|item| item.name == family).unwrap_or(0);
        }
        true
    }
}
