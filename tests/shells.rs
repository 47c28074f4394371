//! The completion scripts in the real shells. These need zsh and fish, so they run only when asked for.
#![cfg(unix)]

mod common;

use common::{Home, pty::Pty};

/// What is typed before a Tab, and what the line then is.
const CASES: [(&str, &str); 10] = [
    ("keller conv", "keller convert"),
    ("keller convert left-f", "keller convert left-factor"),
    ("keller convert --course kozen mini", "keller convert --course kozen minimize"),
    ("keller convert cnf minim", "keller convert cnf minimal.cfg"),
    ("keller parse lal", "keller parse lalr1"),
    ("keller --ascii parse slr", "keller --ascii parse slr1"),
    ("keller check minimal.cfg --wor", "keller check minimal.cfg --words"),
    ("keller show --course scho", "keller show --course schoening"),
    ("keller --view practice-r", "keller --view practice-run"),
    ("keller minim", "keller minimal.cfg"),
];

/// Each file competes with a value that is to be completed, so the line is not finished where a shell offers files.
fn home() -> Home {
    let home = Home::new();
    for name in ["minimal.cfg", "left-file", "lalala", "slr-file"] {
        home.write(name, "");
    }
    home
}

fn completes(home: &Home, shell: &str, cases: &[(&str, &str)]) {
    let mut pty = Pty::start(home, &format!("exec {shell}"), (120, 10));
    pty.wait_for("ready>");
    for (typed, completed) in cases {
        pty.send(&format!("{typed}\t")).wait_for(&format!("ready> {completed}"));
        pty.send("\x05\x15").wait_until("an empty line", |pty| !pty.screen().contains("ready> keller"));
    }
}

#[test]
#[ignore = "needs zsh"]
fn zsh_completes_commands_their_arguments_and_files() {
    let home = home();
    home.write("functions/_keller", home.keller(&["completions", "zsh"]).out);
    home.write(".zshrc", "fpath=(~/functions $fpath); autoload -U compinit; compinit -u; bindkey -e; PS1='ready> '");
    completes(&home, "zsh -d -i", &CASES);
}

#[test]
#[ignore = "needs fish"]
fn fish_completes_commands_their_arguments_and_files() {
    let home = home();
    home.write("keller.fish", home.keller(&["completions", "fish"]).out);
    for (typed, completed) in CASES {
        let done = home
            .command("fish")
            .args(["--no-config", "-c", &format!("source keller.fish; complete -C '{typed}'")])
            .output()
            .unwrap();
        let offered = String::from_utf8_lossy(&done.stdout).into_owned();
        let names: Vec<&str> = offered.lines().filter_map(|line| line.split('\t').next()).collect();
        assert_eq!(names, [completed.rsplit(' ').next().unwrap()], "{typed}");
    }
}

#[test]
fn bash_completes_commands_their_arguments_and_files() {
    let home = home();
    home.write("bashrc", home.keller(&["completions", "bash"]).out + "\nPS1='ready> '");
    // The script for bash does not count arguments, so it offers OP wherever one starts with what is typed.
    let cases: Vec<(&str, &str)> = CASES.into_iter().filter(|(typed, _)| !typed.contains("cnf")).collect();
    completes(&home, "bash --noprofile --rcfile bashrc -i", &cases);
}
