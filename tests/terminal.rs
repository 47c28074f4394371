//! The real binary in a pseudo-terminal.
#![cfg(unix)]

mod common;

use std::fs;
use std::time::Duration;

use common::{Home, eventually, pty::Pty};

const SIZE: (u16, u16) = (120, 36);
const RIGHT: &str = "\x1b[C";
const QUIET: Duration = Duration::from_millis(400);

fn explorer(home: &Home, arguments: &str) -> Pty {
    let mut pty = Pty::start(home, &format!("exec \"$KELLER\" {arguments}"), SIZE);
    pty.wait_for("leads to acceptance").wait_for("words:");
    pty
}

#[test]
fn a_grammar_is_typed_stepped_saved_and_left() {
    let home = Home::new();
    home.write("g.cfg", "S -> aSb | ε\n");
    let mut pty = explorer(&home, "g.cfg ab");
    pty.send("wb\r")
        .wait_for("✗ rejected")
        .send("e | Sb\x1b[200~\rA -> a\x1b[201~")
        .wait_for("N = {S, A}")
        .wait_for("✓ accepted");
    pty.wait_for("Esc done").send("\x1b").wait_for(": commands").send(&format!("4{RIGHT}{RIGHT}")).wait_for("move 2/");
    pty.resize(80, 24)
        .wait_for("1 editor")
        .send("y")
        .wait_for("Copied")
        .send("q")
        .wait_for("unsaved changes")
        .send("y");
    assert_eq!((pty.finish(), home.read("g.cfg").as_str()), (0, "S -> aSb | ε | Sb\nA -> a\n"));
    assert!(pty.is_restored() && String::from_utf8_lossy(&pty.output).contains("\x1b]52;c;"));
}

#[test]
fn a_poor_line_gets_no_bytes_while_idle_and_few_for_a_step() {
    let mut pty = explorer(&Home::new(), "example:equal-counts.cfg");
    pty.drain(QUIET);
    assert_eq!(pty.drain(Duration::from_millis(1500)), 0);
    for pane in ["2", "3\x1b[H", "4"] {
        pty.send(pane).drain(QUIET);
        for _ in 0..6 {
            let bytes = pty.send(RIGHT).drain(Duration::from_millis(250));
            assert!((1..=2000).contains(&bytes), "{bytes} bytes for a step:\n{}", pty.screen());
        }
    }
    pty.send("2\x1b[H").drain(QUIET);
    let before = pty.output.len();
    pty.send(&RIGHT.repeat(12)).wait_for("12/").drain(QUIET);
    // Each frame ends by hiding the cursor.
    assert_eq!(String::from_utf8_lossy(&pty.output[before..]).matches("\x1b[?25l").count(), 1);
}

#[test]
fn an_arrow_key_may_arrive_in_pieces() {
    let mut pty = explorer(&Home::new(), "");
    pty.send("w").wait_for("Ctrl-U");
    for piece in ["\x1b", "[", "D", "x"] {
        pty.send(piece).drain(Duration::from_millis(100));
    }
    pty.wait_for("aabxb");
}

#[test]
fn a_plain_terminal_gets_ascii_and_no_colours() {
    for (environment, is_ascii) in [("TERM=vt100 LC_ALL=C", true), ("NO_COLOR=1", false)] {
        let home = Home::new();
        let mut pty = Pty::start(&home, &format!("exec env {environment} \"$KELLER\""), SIZE);
        pty.wait_for("leads to acceptance").send("3q").finish();
        assert_eq!(pty.output.is_ascii(), is_ascii);
        assert!(!String::from_utf8_lossy(&pty.output).contains("38;5;"));
    }
}

#[test]
fn ctrl_z_suspends_and_fg_resumes() {
    let home = Home::new();
    let mut pty = Pty::start(&home, "set -m; \"$KELLER\"; echo back in the shell; read line; fg", SIZE);
    pty.wait_for("Chomsky").send("\x1a").wait_for("back in the shell");
    assert!(pty.is_restored());
    pty.send("\n").wait_for("Chomsky").send(RIGHT).wait_for("1/19").send("q");
    assert_eq!(pty.finish(), 0);
}

/// An interactive shell, which has job control as a user's has.
fn bash(home: &Home) -> Pty {
    let mut pty = Pty::start(home, "PS1='ready$ ' exec bash --norc --noprofile -i", SIZE);
    pty.wait_for("ready$");
    pty
}

fn has_ended(home: &Home) -> bool {
    let state = home.shell(&format!("ps -o stat= -p {}", home.read("pid").trim())).out;
    state.trim().is_empty() || state.trim().starts_with('Z')
}

const NOTING_ITS_ID: &str = "sh -c 'echo $$ > pid; exec \"$KELLER\"'";

#[test]
fn ctrl_z_stops_a_wrapper_script_too() {
    let home = Home::new();
    home.write("wrapper", "\"$KELLER\"\necho the wrapper goes on\n");
    let mut pty = bash(&home);
    pty.send("sh wrapper\n").wait_for("Chomsky").send("\x1a").wait_for("Stopped");
    pty.send("fg\n").wait_for("Chomsky").send(RIGHT).wait_for("1/19").send("q").wait_for("the wrapper goes on");
}

#[test]
fn a_stop_from_outside_gives_the_terminal_back_and_fg_takes_it_again() {
    let home = Home::new();
    let mut pty = Pty::start(&home, &format!("set -m; {NOTING_ITS_ID}; echo back in the shell; read line; fg"), SIZE);
    pty.wait_for("Chomsky");
    home.shell("kill -TSTP $(cat pid)");
    assert!(pty.wait_for("back in the shell").is_restored());
    pty.send("\n").wait_for("Chomsky").send(RIGHT).wait_for("1/19");

    let mut pty = bash(&home);
    pty.send(&format!("{NOTING_ITS_ID}\n")).wait_for("Chomsky");
    home.shell("kill -STOP $(cat pid)");
    pty.wait_for("Stopped").send("fg\n").wait_until("a new frame", |pty| !pty.screen().contains("Stopped"));
    pty.wait_for("Chomsky").send(RIGHT).wait_for("1/19");
}

#[test]
fn kill_ends_a_stopped_explorer_and_its_text_is_kept() {
    for before in ["", "bg\n"] {
        let home = Home::new();
        let mut pty = bash(&home);
        pty.send(&format!("{NOTING_ITS_ID}\n")).wait_for("Chomsky").send("e | c").wait_for("{a, b, c}");
        pty.wait_for("Esc done")
            .send("\x1b")
            .wait_for(": commands")
            .send("\x1a")
            .wait_for("Stopped")
            .send(before)
            .drain(QUIET);
        pty.send("kill %1\n").wait_for("The unsaved text is kept");
        eventually("keller ends", || has_ended(&home));
    }
}

#[test]
fn ctrl_z_does_nothing_where_no_shell_could_wake_keller() {
    explorer(&Home::new(), "").send("\x1a").send(RIGHT).wait_for("1/19");
}

#[test]
fn a_follower_learns_that_the_teacher_has_gone_and_come_back() {
    let home = Home::new();
    let mut teacher = explorer(&home, "example:anbn.cfg --share class");
    let mut student = explorer(&home, "--follow class");
    teacher.send(RIGHT);
    student.wait_for("1/19").wait_for("following");
    teacher.signal(&home, "KILL");
    student.wait_for("teacher gone").wait_for("last state");
    assert!(!student.screen().contains("following"));
    let mut teacher = explorer(&home, "example:anbn.cfg --share class");
    student.wait_for("0/19").wait_for("following");
    teacher.send("q");
    student.wait_for("teacher gone");
    // The state of a release that takes no lock.
    let state = home.read("class");
    home.write("class", state.lines().filter(|line| !line.contains("locked")).collect::<Vec<_>>().join("\n"));
    student.wait_for("following");
}

#[test]
fn option_with_an_arrow_moves_by_words() {
    let home = Home::new();
    home.write("g.cfg", "S -> one two three\n");
    let mut pty = Pty::start(&home, "exec \"$KELLER\" g.cfg", SIZE);
    pty.wait_for("Chomsky").send("e\x1bbx").wait_for("two xthree");
    pty.send("\x1b[1;3D\x1b\x1b[Dy").wait_for("one ytwo").send("\x1bfz").wait_for("ytwo zxthree");
}

#[test]
#[ignore = "needs GNU screen"]
fn a_copy_passes_through_gnu_screen_whole() {
    use base64::{Engine, engine::general_purpose::STANDARD};
    let home = Home::new();
    let text: String = (0..200).map(|index| format!("S -> t{index} S\n")).collect();
    home.write("g.cfg", &text);
    let mut pty =
        Pty::start(&home, "mkdir -m 700 sockets; SCREENDIR=$PWD/sockets exec screen -U \"$KELLER\" g.cfg", SIZE);
    let sequence = format!("\x1b]52;c;{}\x07", STANDARD.encode(&text));
    pty.wait_for("Chomsky").send("1y").wait_for("Copied").drain(QUIET);
    let output = String::from_utf8_lossy(&pty.output).into_owned();
    let screen = pty.screen();
    pty.send("q").finish();
    assert!(output.contains(&sequence) && !screen.contains(&sequence[2000..2010]), "{screen}");
}

#[test]
fn unsaved_text_outlives_any_signal() {
    for signal in ["TERM", "HUP", "INT", "KILL"] {
        let home = Home::new();
        let mut pty = explorer(&home, "");
        pty.send("e | c").wait_for("{a, b, c}");
        let files = || fs::read_dir(home.path().join("state/keller/recovery")).into_iter().flatten().flatten();
        let is_kept = || {
            files().any(|file| {
                file.path().extension().is_some_and(|end| end == "toml")
                    && fs::read_to_string(file.path()).is_ok_and(|text| text.contains("| c"))
            })
        };
        eventually("the text is kept", || signal != "KILL" || is_kept());
        pty.signal(&home, signal);
        pty.finish();
        assert!(signal == "KILL" || pty.is_restored(), "{signal}");
        Pty::start(&home, "exec \"$KELLER\"", SIZE)
            .wait_for("unsaved text")
            .send("y")
            .wait_for("{a, b, c}")
            .send("qn")
            .finish();
        assert_eq!(files().count(), 0);
    }
}

/// The test runs itself in a terminal, where it starts the explorer and lets another thread panic.
#[test]
fn a_panic_restores_the_terminal_and_keeps_the_text() {
    if std::env::var_os("KELLER_PANICS").is_some() {
        std::thread::spawn(|| {
            eventually("the word to panic", || std::path::Path::new("now").exists());
            panic!("on purpose");
        });
        return assert_eq!(keller::main(["keller".into()]), 2.into());
    }
    let home = Home::new();
    let own = std::env::current_exe().unwrap();
    let mut pty = Pty::start(
        &home,
        &format!("RUST_BACKTRACE=0 KELLER_PANICS=1 exec '{}' a_panic_restores --nocapture", own.display()),
        SIZE,
    );
    pty.wait_for("Chomsky").send("e | c").wait_for("{a, b, c}");
    home.write("now", "");
    assert_eq!(pty.wait_for("on purpose").wait_for("The unsaved text is kept").finish(), 0);
    assert!(pty.is_restored());
}
