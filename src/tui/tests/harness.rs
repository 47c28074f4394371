//! An explorer without a terminal.

use std::{
    path::Path,
    sync::{
        Arc,
        mpsc::{self, Receiver},
    },
    time::Duration,
};

use crossterm::event::{Event as Raw, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::{Terminal, backend::TestBackend, buffer::Buffer, layout::Position};

use crate::{
    report::line::width,
    store::{course, opened::OpenedText},
    tui::{
        Settings, Start,
        app::{App, Effect, start::StartError},
        input::event::{Event, Input},
        panes,
        terminal::keyboard::{Backlog, Decoder},
    },
};

pub(super) struct Explorer {
    pub(super) app: App,
    events: Receiver<Event>,
    decoder: Decoder,
    frame: Buffer,
}

pub(super) fn settings() -> Settings {
    Settings {
        course: Arc::new(course::default()),
        accept: None,
        ascii: false,
        colour: true,
        mouse: true,
        show_keys: false,
        guest: false,
    }
}

pub(super) fn start() -> Start {
    let opened = OpenedText::open("example:anbn.cfg", settings().look().style()).unwrap();
    Start {
        settings: settings(),
        opened,
        word: None,
        view: None,
        lesson: None,
        scene: None,
        share: None,
        follow: None,
        state: None,
        is_bare: false,
    }
}

fn key(name: &str) -> KeyEvent {
    let modified = |prefix, modifier| {
        name.strip_prefix(prefix).map(|rest| KeyEvent::new(key(rest).code, key(rest).modifiers | modifier))
    };
    let known = [
        KeyCode::Left,
        KeyCode::Right,
        KeyCode::Up,
        KeyCode::Down,
        KeyCode::Home,
        KeyCode::End,
        KeyCode::PageUp,
        KeyCode::PageDown,
    ];
    let known = known.into_iter().chain([
        KeyCode::Enter,
        KeyCode::Esc,
        KeyCode::Tab,
        KeyCode::BackTab,
        KeyCode::Backspace,
        KeyCode::Delete,
    ]);
    let plain = || match name {
        "Space" => KeyCode::Char(' '),
        _ => known
            .clone()
            .find(|code| format!("{code:?}") == name)
            .unwrap_or_else(|| KeyCode::Char(name.parse().expect("the name of a key"))),
    };
    modified("C-", KeyModifiers::CONTROL)
        .or(modified("S-", KeyModifiers::SHIFT))
        .or(modified("A-", KeyModifiers::ALT))
        .unwrap_or_else(|| plain().into())
}

/// An explorer of 80×24 with this text in its editor.
pub(super) fn small(text: &str) -> Explorer {
    Explorer::with(settings(), OpenedText::loose("test", text), (80, 24))
}

impl Explorer {
    pub(super) fn try_started(start: Start, (width, height): (u16, u16)) -> Result<Self, StartError> {
        let (sender, events) = mpsc::channel();
        let mut explorer =
            Self { app: App::start(start, &sender)?, events, decoder: Decoder::default(), frame: Buffer::default() };
        explorer.raw(Raw::Resize(width, height));
        Ok(explorer)
    }

    pub(super) fn started(start: Start, size: (u16, u16)) -> Self {
        Self::try_started(start, size).unwrap()
    }

    pub(super) fn with(settings: Settings, opened: OpenedText, size: (u16, u16)) -> Self {
        Self::started(Start { settings, opened, ..start() }, size)
    }

    pub(super) fn example(name: &str, size: (u16, u16)) -> Self {
        Self::with(settings(), OpenedText::open(&format!("example:{name}"), settings().look().style()).unwrap(), size)
    }

    pub(super) fn text(text: &str) -> Self {
        Self::with(settings(), OpenedText::loose("test", text), (120, 36))
    }

    pub(super) fn file(path: &Path) -> Self {
        Self::with(settings(), OpenedText::from_file(path, settings().look().style()).unwrap(), (120, 36))
    }

    /// Waits until all work is done, and draws.
    pub(super) fn settle(&mut self) -> &mut Self {
        loop {
            self.app.follow();
            self.app.look_for_teacher();
            self.app.sync();
            self.app.finish_export();
            self.app.share();
            if !self.app.is_busy() && !self.app.is_writing() {
                return self.draw();
            }
            self.events.recv_timeout(Duration::from_secs(120)).expect("a job has hung or panicked");
        }
    }

    pub(super) fn draw(&mut self) -> &mut Self {
        let mut terminal =
            Terminal::new(TestBackend::new(self.app.workspace.screen().width, self.app.workspace.screen().height))
                .unwrap();
        self.frame = terminal.draw(|frame| panes::draw(frame, &self.app)).unwrap().buffer.clone();
        self
    }

    /// An event whose results are not waited for.
    pub(super) fn hurried(&mut self, raw: Raw) -> &mut Self {
        let mut inputs = Vec::<Input>::new();
        self.decoder.feed(raw, Backlog::Empty, &mut inputs);
        for input in inputs {
            self.app.handle(input);
        }
        self.app.sync();
        self
    }

    pub(super) fn raw(&mut self, raw: Raw) -> &mut Self {
        self.hurried(raw).settle()
    }

    /// Keys by name, such as `e C-a S-Left Enter`.
    pub(super) fn press(&mut self, names: &str) -> &mut Self {
        names.split(' ').fold(self, |explorer, name| explorer.raw(Raw::Key(key(name))))
    }

    pub(super) fn write(&mut self, text: &str) -> &mut Self {
        let code = |c| if c == '\n' { KeyCode::Enter } else { KeyCode::Char(c) };
        text.chars().fold(self, |explorer, c| explorer.hurried(Raw::Key(code(c).into()))).settle()
    }

    pub(super) fn command(&mut self, id: &str) -> &mut Self {
        self.write(&format!(":{id}\n"))
    }

    pub(super) fn word(&mut self, word: &str) -> &mut Self {
        self.press("w C-u").write(word).press("Enter")
    }

    /// Where a text first starts on the screen.
    #[track_caller]
    pub(super) fn find(&self, text: &str) -> Position {
        let screen = self.screen();
        let found = screen.lines().enumerate().find_map(|(row, line)| Some((width(&line[..line.find(text)?]), row)));
        let (column, row) = found.unwrap_or_else(|| panic!("{text:?} is not on the screen:\n{screen}"));
        Position::new(column as u16, row as u16)
    }

    pub(super) fn mouse(&mut self, kind: MouseEventKind, Position { x, y }: Position) -> &mut Self {
        self.raw(Raw::Mouse(MouseEvent { kind, column: x, row: y, modifiers: KeyModifiers::NONE }))
    }

    /// Clicks on the first character of a text.
    #[track_caller]
    pub(super) fn click(&mut self, text: &str) -> &mut Self {
        self.mouse(MouseEventKind::Down(MouseButton::Left), self.find(text))
    }

    /// The text of the last copy.
    #[track_caller]
    pub(super) fn copied(&mut self) -> String {
        match self.app.take_effects().pop() {
            Some(Effect::Copy(text)) => text,
            other => panic!("{other:?} is no copy:\n{}", self.screen()),
        }
    }

    pub(super) fn frame(&self) -> &Buffer {
        &self.frame
    }

    pub(super) fn screen(&self) -> String {
        let mut screen = String::new();
        for row in self.frame.content.chunks(self.frame.area.width.max(1).into()) {
            let mut line = String::new();
            // The cell behind a wide character is not drawn.
            for (column, cell) in row.iter().enumerate() {
                if width(&line) <= column {
                    line.push_str(cell.symbol());
                }
            }
            screen.extend([line.trim_end(), "\n"]);
        }
        screen
    }

    /// The text of the screen, and that of each half, with rows and borders turned into single spaces.
    fn prose(&self) -> String {
        let screen = self.screen();
        let parts: Vec<Vec<&str>> = screen.lines().map(|line| line.split(['│', '┃']).collect()).collect();
        let columns = (0..6).flat_map(|column| parts.iter().filter_map(move |row| row.get(column).copied()));
        screen.split_whitespace().chain(columns.flat_map(str::split_whitespace)).collect::<Vec<_>>().join(" ")
    }

    #[track_caller]
    pub(super) fn shows(&mut self, text: &str) -> &mut Self {
        assert!(self.prose().contains(text), "{text:?} is not on the screen:\n{}", self.screen());
        self
    }

    #[track_caller]
    pub(super) fn hides(&mut self, text: &str) -> &mut Self {
        assert!(!self.prose().contains(text), "{text:?} is on the screen:\n{}", self.screen());
        self
    }

    #[track_caller]
    pub(super) fn has_text(&mut self, text: &str) -> &mut Self {
        assert_eq!(&**self.app.document.text(), text);
        self
    }

    /// Compares the screen with a file of `screens/`.
    pub(super) fn looks_like(&mut self, name: &str) -> &mut Self {
        expect_test::expect_file![format!("screens/{name}.txt")].assert_eq(&self.screen());
        self
    }
}
