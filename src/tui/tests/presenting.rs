//! Where a lesson starts, what its scenes look like, and how it gets onto paper.

use std::{fs, path::Path};

use tempfile::TempDir;

use super::harness::{Explorer, start};
use crate::{
    store::{
        built_in::BuiltIn,
        lesson::{self, Lesson},
    },
    tui::Start,
};

const WITH_TEXTS: &str = r#"version = 1
title = "Week 3"
[[scene]]
caption = "Welcome."
[[scene]]
caption = """
First line.
  Second line."""
model = "S -> aSb | ε"
word = "ab"
view = "cyk"
[[scene]]
text = """
# Theorem
One.

Two."""
[[scene]]
caption = "The model is still here."
"#;

fn with_texts() -> Start {
    Start { lesson: Some(Lesson::parse(WITH_TEXTS, None).unwrap()), ..start() }
}

#[test]
fn no_built_in_scene_takes_more_than_fifteen_clicks() {
    let mut long = Vec::new();
    for BuiltIn { name, .. } in lesson::BUILT_IN {
        let lesson = Lesson::built_in(name).unwrap();
        let mut explorer = Explorer::started(Start { lesson: Some(lesson.clone()), ..start() }, (80, 24));
        for index in 0..lesson.scenes.len() {
            let mut clicks = 0;
            while explorer.app.presentation.lesson().unwrap().index == index
                && !explorer.screen().contains("end of the lesson")
                && clicks < 200
            {
                explorer.press("PageDown");
                clicks += 1;
            }
            long.extend((clicks > 15).then(|| format!("{name} {}: {clicks}", index + 1)));
        }
    }
    assert_eq!(long, Vec::<String>::new());
}

#[test]
fn a_caption_keeps_its_lines_and_a_text_stands_alone() {
    let mut explorer = Explorer::started(with_texts(), (80, 24));
    explorer.shows("Week 3").shows("Welcome.").hides("word").hides("editor").press("PageDown");
    assert!(explorer.screen().contains(" 2/4 First line.\n   Second line.\n"), "{}", explorer.screen());
    explorer.press(">").hides("aSb").looks_like("text-80x24");
    explorer.press("PageDown").shows("The model is still here.").shows("S -> aSb");
    let without_model = "version = 1\n[[scene]]\ntext = 'Hello.'\n[[scene]]\nview = 'cyk'";
    assert!(Lesson::parse(without_model, None).unwrap_err().to_string().starts_with("scene 2: key `model`"));
}

fn in_lesson(state: &Path, name: &str, scene: Option<usize>) -> Explorer {
    Explorer::started(Start { lesson: Lesson::built_in(name), scene, state: Some(state.into()), ..start() }, (80, 24))
}

#[test]
fn a_restart_offers_the_scene_that_was_left() {
    let state = TempDir::new().unwrap();
    let open = |name: &str, scene: Option<usize>| in_lesson(state.path(), name, scene);
    open("tour", None).hides("You left").press("> >").shows("3/8");
    open("cyk", None).hides("You left");
    open("tour", None).shows("at scene 3 of 8").press("Esc").shows("1/8");
    open("tour", None).press("y").shows("3/8");
    open("tour", Some(4)).hides("You left").shows("5/8");
    open("tour", None).shows("at scene 5 of 8").press("n").shows("1/8");
    open("tour", None).hides("You left");
}

#[test]
fn followers_scroll_with_the_teacher_whatever_their_size() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("class");
    let lines: String = (1..=100).map(|number| format!("Line {number}.\n")).collect();
    let lesson = Lesson::parse(&format!("version = 1\n[[scene]]\ntext = {lines:?}"), None).unwrap();
    let mut teacher =
        Explorer::started(Start { lesson: Some(lesson), share: Some(path.clone()), ..start() }, (120, 36));
    let follow = |size| Explorer::started(Start { follow: Some(path.clone()), ..start() }, size);
    let mut alike = follow((120, 36));
    let mut small = follow((80, 24));
    teacher.press("j j j j j").hides("Line 5.").shows("Line 6.");
    alike.settle().hides("Line 5.").shows("Line 6.");
    small.settle().hides("Line 5.").shows("Line 7.");
    teacher.press(&["j"; 100].join(" "));
    small.settle().shows("Line 100.");
    teacher.press(&["k"; 100].join(" "));
    small.settle().shows("Line 1.");
}

#[test]
fn the_open_lesson_is_exported_as_a_handout() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("handout.md");
    Explorer::started(with_texts(), (80, 24)).command("handout").write(&format!("{}\n", path.display())).shows("Wrote");
    let handout = fs::read_to_string(path).unwrap();
    for part in ["# Week 3", "Welcome.", "Second line.", "\n## CYK table of ab", "\n## Theorem", "\n# Scene 4"] {
        assert!(handout.contains(part), "{part}: {handout}");
    }
    assert_eq!(handout.matches("## Given").count(), 1);
}

#[test]
fn a_handout_has_a_result_once_although_two_scenes_step_through_it() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("handout.txt");
    let in_lesson = Start { lesson: Lesson::built_in("regular"), ..start() };
    Explorer::started(in_lesson, (80, 24)).command("handout").write(&format!("{}\n", path.display())).shows("Wrote");
    let handout = fs::read_to_string(path).unwrap();
    assert!(handout.contains("Four states have given eight sets"));
    assert_eq!(handout.matches("The DFA starts in {p}").count(), 1);
}
