//! What each action of the table of commands does.

use super::{App, Effect};
use crate::{
    engine::model::ModelKind,
    store::opened::OpenedText,
    tui::{
        input::{
            commands::{Action, Command},
            help::{self, HelpSubject},
        },
        pane::Pane,
        state::{
            overlay::{Menu, Pending},
            playback::Playback,
            workspace::Mode,
        },
    },
    views::{theory, topic::Topic},
};

impl App {
    /// The only way to an action, so that no guest gets past the table.
    pub(crate) fn run(&mut self, command: &Command) {
        if self.settings.guest && !command.is_for_guests {
            self.complain("A guest cannot do this here. y copies a pane to your own clipboard.");
        } else if self.classroom.is_attached() && !command.action.only_looks() {
            self.refuse_to_follower();
        } else {
            self.perform(command.action);
        }
    }

    pub(super) fn refuse_to_follower(&mut self) {
        self.say("You are following. Press D to explore on your own, and F to come back.".into());
    }

    fn perform(&mut self, action: Action) {
        match action {
            // The panes.
            Action::Focus(pane) => self.workspace.set_focus(pane),
            Action::CycleFocus(direction) => self.workspace.cycle_focus(direction),
            Action::Zoom => self.workspace.set_zoom(!self.workspace.is_zoomed()),
            Action::Leave => self.leave(),
            Action::Scroll(by) => self.workspace.scroll(self.workspace.focus(), by),
            Action::Page(direction) if self.presentation.lesson().is_some() => self.click(direction),
            Action::Page(direction) => self.workspace.scroll_page(direction),

            // The views.
            Action::Show(topic) => self.ask_or_show(topic),
            Action::NextKind => self.switch_kind(),
            Action::Nav(nav) => self.press_nav(nav),
            Action::Play => self.play_or_pause(),
            Action::Faster => self.change_pace(Playback::faster),
            Action::Slower => self.change_pace(Playback::slower),
            Action::TakeResult => self.take_result(),
            Action::Pin => {
                let pinned = OpenedText::loose("the pinned text", self.document.text());
                self.document.set_second(pinned, Some(Topic::comparison()));
            }

            // Editing.
            Action::EditModel => {
                self.document.editor_mut().go_to_end();
                self.workspace.edit_model();
            }
            Action::EditWord => self.edit_word(),
            Action::AddTest => self.add_test(),
            Action::ResumeEditing => self.resume_editing(),
            Action::Fix => self.fix_shown(),
            Action::Diagnostics => self.list_diagnostics(),
            Action::Undo => {
                if !self.buffer().undo() {
                    self.say("There is nothing to undo.".into());
                }
            }
            Action::Redo => {
                if !self.buffer().redo() {
                    self.say("There is nothing to redo.".into());
                }
            }
            Action::SelectAll => self.buffer().select_all(),
            Action::Cut => {
                if let Some(text) = self.buffer().cut() {
                    self.put_on_clipboard(text);
                }
            }
            Action::PasteCut => {
                let text = self.document.clipboard().to_owned();
                self.paste(&text);
            }
            Action::Clear => self.buffer().clear_line(),

            // Files.
            Action::New => self.protect_text(Pending::New),
            Action::Open => self.open_menu(Menu::Open),
            Action::Save => self.save(Pending::Stay),
            Action::SaveAs => self.ask_for_name(Pending::Stay),
            Action::Export => self.ask_for_export(),
            Action::CopyPane => self.copy_pane(),
            Action::CopyAs => self.ask_for_copy(),
            Action::Copy(format) => self.copy(format),

            // Lessons and the class.
            Action::Tour => self.protect_text(Pending::Lesson("tour".into())),
            Action::Lesson => self.open_menu(Menu::Lesson),
            Action::SkipScene(direction) => self.skip_scene(direction),
            Action::EndLesson => self.presentation.end_lesson(),
            Action::Handout => self.ask_for_handout(),
            Action::AddToLesson => self.ask_for_lesson_file(),
            Action::Detach | Action::Rejoin if self.classroom.following().is_none() => {
                self.say("There is nobody to follow. That starts with keller --follow PATH.".into());
            }
            Action::Detach => self.classroom.detach(),
            Action::Rejoin => self.protect_text(Pending::Rejoin),

            // Settings and help.
            Action::Accept(mode) => self.settings.accept = mode,
            Action::Course => self.open_menu(Menu::Course),
            Action::ToggleKeys => self.settings.show_keys = !self.settings.show_keys,
            Action::ToggleAscii => self.settings.ascii = !self.settings.ascii,
            Action::ToggleMouse => {
                self.settings.mouse = !self.settings.mouse;
                self.effects.push(Effect::Mouse(self.settings.mouse));
                self.say(say!("The mouse is {}.", if self.settings.mouse { "on" } else { "off" }));
            }
            Action::Palette => self.open_menu(Menu::Commands),
            Action::Help => self.dialog.show_page(help::page(self.help_subject(), self.settings.guest)),
            Action::Theory => self.dialog.show_page(theory::page()),

            // The terminal.
            Action::Redraw => self.effects.push(Effect::Redraw),
            Action::Suspend => self.effects.push(Effect::Suspend),
            Action::Quit => self.copy_or_quit(),
        }
    }

    fn help_subject(&self) -> HelpSubject {
        match self.workspace.focus() {
            _ if self.workspace.mode() == Mode::EditWord => HelpSubject::Word,
            Pane::Editor => HelpSubject::Editor(self.workspace.kind().unwrap_or(ModelKind::Grammar)),
            Pane::View(slot) => HelpSubject::View(self.workspace.topic(slot)),
        }
    }

    /// While editing, Ctrl-C copies the selection if there is one.
    fn copy_or_quit(&mut self) {
        if self.workspace.is_editing()
            && let Some(text) = self.buffer().copy()
        {
            self.put_on_clipboard(text);
        } else {
            self.protect_text(Pending::Quit);
        }
    }
}
