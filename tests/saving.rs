//! `--output` and Ctrl-S write through the same code: streams are written to, and a file stays whose it is.
#![cfg(target_os = "linux")]

mod common;

use std::{
    fs,
    os::unix::fs::{MetadataExt, PermissionsExt, chown},
    path::Path,
};

use common::{Done, Home, KELLER};

const GROUP: u32 = 61_000;
const OWNER: u32 = 61_001;
const MEMBER: u32 = 61_002;

fn set_mode(path: &Path, mode: u32) {
    fs::set_permissions(path, fs::Permissions::from_mode(mode)).unwrap();
}

/// Runs a line for the shell without privileges, so that no fault can harm a device. `keller` is a copy of the binary.
fn unprivileged(home: &Home, line: &str) -> Done {
    set_mode(home.path(), 0o777);
    fs::copy(KELLER, home.path().join("keller")).unwrap();
    home.write("script", format!("PATH=$PWD:$PATH\n{line}"));
    let is_root = home.shell("id -u").out.trim() == "0";
    let drop =
        if is_root { format!("setpriv --reuid {MEMBER} --regid {MEMBER} --groups {GROUP}") } else { String::new() };
    home.shell(&format!("{drop} sh script"))
}

#[test]
fn a_stream_is_written_to_whatever_file_is_behind_it() {
    let home = Home::new();
    let done = unprivileged(
        &home,
        "words() { keller words example:anbn.cfg --max-length 0 -o $1; }
         echo first > log; ln -s /dev/stdout link; mkfifo pipe
         words /dev/stdout >> log; words /proc/self/fd/1 >> log; words link >> log
         words /dev/stderr 2>> log; words /dev/fd/3 3>> log
         cat pipe >> log & words pipe; wait
         { echo before; words /dev/stdout; echo after; } > group
         words /dev/null && [ -p pipe ] && [ -L link ] && words /dev/full",
    );
    assert_eq!(home.read("log"), format!("first\n{}", "ε\n".repeat(6)));
    assert_eq!(home.read("group"), "before\nε\nafter\n");
    assert!(done.status == Some(2) && done.err.contains("/dev/full: no space left"), "{}", done.err);
}

#[test]
#[ignore = "needs setfacl"]
fn a_file_keeps_its_acl_and_inherits_none() {
    let home = Home::new();
    let done = unprivileged(
        &home,
        "mkdir folder; cd folder; echo old > with; echo old > without
         setfacl -m u:61003:rw with; setfacl -d -m u:61004:rw .
         getfacl -n with without > ../before
         keller show example:anbn.cfg -o with; keller show example:anbn.cfg -o without
         getfacl -n with without > ../after",
    );
    assert_eq!((done.err.as_str(), home.read("after")), ("", home.read("before")));
    assert!(home.read("after").contains("61003") && home.read("folder/with").contains("S -> a S b"));
}

#[test]
#[ignore = "needs root, to act as two users"]
fn another_member_of_the_group_writes_the_file_and_does_not_take_it() {
    let home = Home::new();
    let files = [("longer", 0o664), ("shorter", 0o660), ("private", 0o644), ("closed/inside", 0o664)];
    for (name, mode) in files {
        let path = home.write(name, if name == "longer" { "old\n".repeat(100) } else { "old\n".into() });
        chown(&path, Some(OWNER), Some(GROUP)).unwrap();
        set_mode(&path, mode);
    }
    set_mode(&home.path().join("closed"), 0o755);
    let done = unprivileged(
        &home,
        "for name in longer shorter private closed/inside; do keller examples anbn.cfg -o $name; done",
    );
    assert_eq!(done.err, "error: Cannot write private: permission denied.\n");
    for (name, mode) in files {
        let metadata = fs::metadata(home.path().join(name)).unwrap();
        assert_eq!((metadata.uid(), metadata.gid(), metadata.mode() & 0o777), (OWNER, GROUP, mode), "{name}");
        let wanted = if name == "private" { "old\n" } else { include_str!("../grammars/anbn.cfg") };
        assert_eq!(home.read(name), wanted, "{name}");
    }
    assert!(!home.shell("ls -A").out.contains(".keller-"));
}

#[test]
fn a_write_that_fails_leaves_the_old_content() {
    let home = Home::new();
    home.write("table", "old");
    let done = home.shell("trap '' XFSZ; ulimit -f 1; keller words example:brackets.cfg --max-length 16 -o table");
    assert!(done.status == Some(2) && done.err.contains("too large"), "{}", done.err);
    assert_eq!((home.read("table").as_str(), home.shell("ls -A").out.as_str()), ("old", "table\n"));
}
