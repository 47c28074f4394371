//! Nothing is lost: saving, opening, exporting and quitting.

use std::{fs, path::PathBuf};

use tempfile::TempDir;

use super::harness::Explorer;
use crate::tui::app::Effect;

fn file(name: &str, content: &str) -> (TempDir, PathBuf) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, content).unwrap();
    (folder, path)
}

#[test]
fn unsaved_text_is_never_dropped_unasked() {
    let (_folder, path) = file("g.cfg", "S -> a\r\n");
    let mut explorer = Explorer::file(&path);
    explorer
        .press("e b Esc q")
        .shows("unsaved changes")
        .press("Esc Esc C-o")
        .write("anbn.pda\n")
        .shows("unsaved changes")
        .press("Esc")
        .has_text("S -> ab");
    assert_eq!(explorer.app.effects(), []);
    explorer.press("C-c y");
    assert_eq!(
        (fs::read_to_string(&path).unwrap().as_str(), explorer.app.effects()),
        ("S -> ab\r\n", &[Effect::Quit][..])
    );
}

#[cfg(unix)]
#[test]
fn saving_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let (folder, path) = file("g.cfg", "S -> a");
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    let link = folder.path().join("link.cfg");
    symlink("g.cfg", &link).unwrap();
    Explorer::file(&link).press("e b C-s").shows("Saved");
    assert!(link.is_symlink());
    assert_eq!(
        (fs::read_to_string(&path).unwrap().as_str(), fs::metadata(&path).unwrap().permissions().mode() & 0o777),
        ("S -> ab", 0o640)
    );
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn a_failed_save_keeps_the_text_and_says_why() {
    let (_folder, path) = file("g.cfg", "S -> a\n");
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    let mut explorer = Explorer::file(&path);
    explorer.press("e b Esc q y").shows("read-only").has_text("S -> ab");
    if cfg!(target_os = "linux") {
        // Opening a pipe would wait for ever.
        let pipe = path.with_file_name("pipe");
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        explorer
            .command("save-as")
            .write(&format!("{}\n", pipe.display()))
            .press("y")
            .shows("Cannot save")
            .has_text("S -> ab");
    }
    assert!(explorer.app.document.is_unsaved() && explorer.app.effects().is_empty());
}

#[test]
fn a_changed_file_is_reloaded_or_asked_about() {
    let (_folder, path) = file("g.cfg", "S -> a\n");
    let mut explorer = Explorer::file(&path);
    fs::write(&path, "S -> bb\n").unwrap();
    explorer.app.reload_if_changed();
    explorer.settle().has_text("S -> bb").shows("Σ = {b}").press("e c");
    fs::write(&path, "S -> dddd\n").unwrap();
    explorer.app.reload_if_changed();
    explorer.has_text("S -> bbc").press("C-s").shows("has changed on disk").press("y");
    assert_eq!(fs::read_to_string(&path).unwrap(), "S -> bbc\n");
}

#[test]
fn text_that_keller_has_made_never_replaces_a_file_unasked() {
    for view in ["exercise-cyk", "exercise-cnf", "cnf", "pda-top-down"] {
        let (_folder, path) = file("g.cfg", "S -> ab\n");
        let mut explorer = Explorer::file(&path);
        explorer.command(view).press("a e Space Esc C-s").shows("not your text of g.cfg").press("n").shows("g-result.");
        assert_eq!(explorer.app.document.unsaved().unwrap().path, None);
        explorer.press("Esc q y").shows("not your text of g.cfg").press("Esc");
        assert_eq!(fs::read_to_string(&path).unwrap(), "S -> ab\n");
        explorer.press("u u e c C-s").shows("Saved");
        assert_eq!(fs::read_to_string(&path).unwrap(), "S -> abc\n");
    }
}

#[test]
fn a_lesson_leaves_the_users_own_text_alone() {
    let (_folder, path) = file("g.cfg", "S -> ab\n");
    let mut explorer = Explorer::file(&path);
    explorer.command("tour").press("PageDown a C-s").shows("Save as").press("Esc u C-n").write("S -> c");
    explorer.press("Esc PageUp").has_text("S -> c").hides("/8");
    explorer
        .command("tour")
        .press("n C-o")
        .write(&format!("{}\n", path.display()))
        .press("PageDown")
        .has_text("S -> ab");
    explorer.command("tour").press("C-s").write(&format!("{}\n", path.with_file_name("own").display()));
    explorer.press("e c Esc >").shows("own has unsaved changes").press("y").shows("2/8");
    assert!(fs::read_to_string(path.with_file_name("own")).unwrap().ends_with("c\n"));
    assert_eq!(fs::read_to_string(&path).unwrap(), "S -> ab\n");
}

#[test]
fn text_is_not_written_under_the_name_of_a_picture() {
    let (_folder, path) = file("g.cfg", "S -> a\n");
    let name = format!("{}\n", path.with_file_name("m.png").display());
    let mut explorer = Explorer::file(&path);
    explorer
        .press("x")
        .write(&name)
        .shows("cannot write .png")
        .command("save-as")
        .write(&name)
        .shows("cannot write .png");
    assert!(!path.with_file_name("m.png").exists());
    explorer.press("x Tab Tab Tab Tab Tab").shows("g-cnf.sheet.csv").press("Tab").shows("g-cnf.csv");
}

#[test]
fn a_saved_file_is_in_the_list_whatever_its_name() {
    let (folder, path) = file("picture.png", "");
    let mut explorer = Explorer::example("anbn.cfg", (80, 24));
    for name in ["homework", "sheet1.2"] {
        explorer.command("save-as").write(&format!("{}\n", path.with_file_name(name).display()));
    }
    explorer
        .press("C-o")
        .write(&format!("{}/", folder.path().display()))
        .shows("/homework")
        .shows("/sheet1.2")
        .hides("png");
}

#[test]
fn a_jflap_file_opens_as_text_and_is_never_overwritten_with_text() {
    let xml = "<structure><type>grammar</type><production><left>S</left><right>aS</right></production><production><left>S</left><right/></production></structure>";
    let (_folder, path) = file("g.jff", xml);
    Explorer::file(&path)
        .has_text("S -> a S | ε")
        .press("C-s")
        .shows("g.cfg")
        .write(&format!("{}\n", path.display()))
        .shows("never saved into a JFLAP file");
    assert_eq!(fs::read_to_string(&path).unwrap(), xml);
}

#[test]
fn an_export_takes_its_format_from_the_name_and_asks_before_overwriting() {
    let (_folder, path) = file("table.md", "old");
    let mut explorer = Explorer::example("anbn.cfg", (120, 36));
    explorer
        .press("3 x")
        .write(&path.with_extension("txt").display().to_string())
        .press("Tab Enter")
        .shows("exists already");
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    explorer.press("y").shows("Wrote");
    assert!(fs::read_to_string(&path).unwrap().contains("| 1 | V\\_a |"));
    explorer.press("y");
    assert!(matches!(explorer.app.effects(), [Effect::Copy(text)] if text.contains("CYK table of aabb")));
}

#[test]
fn a_key_with_ctrl_answers_no_question() {
    let mut explorer = Explorer::text("S -> a");
    explorer
        .press("e")
        .write("b")
        .press("C-n C-n C-y")
        .shows("unsaved changes")
        .has_text("S -> ab")
        .press("n")
        .has_text("");
}

#[test]
fn a_name_without_an_extension_keeps_the_chosen_format() {
    let (_folder, path) = file("other", "");
    let name = path.with_file_name("sheet");
    Explorer::text("S -> a").press("x Tab Tab").write(&format!("{}\n", name.display())).shows("Wrote");
    assert!(fs::read_to_string(name.with_extension("tex")).unwrap().contains("\\begin{document}"));
}
