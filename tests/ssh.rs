//! The classroom over real SSH. These need OpenSSH's server and client, so they run only when asked for.
#![cfg(target_os = "linux")]

mod common;

use std::{fs, time::Duration};

use common::{Home, KELLER, eventually, pty::Pty, ssh::Server};

#[test]
#[ignore = "needs sshd"]
fn a_dropped_line_ends_keller_and_keeps_the_text() {
    let home = Home::new();
    let server = Server::start(&home, "");
    let mut teacher = server.log_in(&home, "echo $$ > pid; exec $KELLER example:anbn.cfg", (120, 36));
    teacher.wait_for("Chomsky").send("e | c").wait_for("{a, b, c}").signal(&home, "KILL");
    let status = format!("/proc/{}/status", home.read("pid").trim());
    eventually("keller ends", || fs::read_to_string(&status).ok().is_none_or(|status| status.contains("State:\tZ")));
    server.log_in(&home, "exec $KELLER", (80, 24)).wait_for("unsaved text").send("y").wait_for("{a, b, c}");
}

#[test]
#[ignore = "needs sshd"]
fn a_student_follows_a_lesson_at_another_size() {
    let home = Home::new();
    let server = Server::start(&home, "");
    let mut teacher = server.log_in(&home, "exec $KELLER present cyk --share class", (120, 36));
    teacher.wait_for("cell 0/15").send("\x1b[6~\x1b[6~").wait_for("cell 2/15");
    let mut student = server.log_in(&home, "exec $KELLER --follow class", (80, 24));
    student.wait_for("cell 2/15").wait_for("A cell holds").drain(Duration::from_millis(300));
    assert_eq!(student.drain(Duration::from_secs(1)), 0);
    teacher.send("\x1b[6~");
    student.wait_for("cell 3/15").send("D\x1b[F").wait_for("cell 15/15").send("F").wait_for("cell 3/15");
}

/// With the very configuration of the manual, for the user who runs the test.
#[test]
#[ignore = "needs sshd"]
fn a_guest_gets_the_explorer_and_nothing_else() {
    let home = Home::new();
    let manual =
        include_str!("../docs/classroom.md").split_once("```sshd_config\n").unwrap().1.split_once("```").unwrap().0;
    let own = manual
        .replace("User guest", &format!("User {}", home.shell("id -un").out.trim()))
        .replace("/usr/local/bin/keller", KELLER);
    let own = own.replace("/srv/keller/class", home.path().join("class").to_str().unwrap());
    let server = Server::start(&home, &format!("X11Forwarding yes\n{own}"));
    let in_effect = home.shell("/usr/sbin/sshd -T -f sshd-*.conf -C user=$(id -un)").out;
    assert!(in_effect.contains("x11forwarding no\n") && in_effect.contains("allowagentforwarding no\n"), "{in_effect}");
    let mut teacher = Pty::start(&home, "exec \"$KELLER\" example:anbn.pda --share class", (80, 24));
    teacher.wait_for("anbn.pda");
    let mut guest = server.log_in(&home, "touch escaped", (100, 30));
    guest
        .wait_for("anbn.pda")
        .send("Dx")
        .wait_for("A guest cannot")
        .send("\x0f/etc/")
        .wait_for("Nothing matches")
        .send("\x03\x1a")
        .wait_for("A guest cannot");
    guest.send("q").finish();
    assert!(home.shell(&format!("{} 'touch escaped'", server.client())).err.contains("needs a terminal"));
    assert!(!home.path().join("escaped").exists());
}
