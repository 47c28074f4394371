//! Lessons, following along, recovery and guests.

use std::{fs, path::Path, sync::Arc};

use crossterm::event::Event as Raw;
use proptest::{collection::vec, option, prelude::*, sample::select, test_runner::RngSeed};
use tempfile::TempDir;

use super::harness::{Explorer, settings, start};
use crate::{
    store::{
        built_in::BuiltIn,
        course,
        lesson::{self, Lesson},
        opened::OpenedText,
        scene::Scene,
    },
    tui::{Settings, Start, app::Effect, input::commands::COMMANDS},
    views::{
        base::{declaration::Dependency, place::LAST_STEP},
        topic::Topic,
    },
};

fn presenting(lesson: Lesson) -> Explorer {
    Explorer::started(Start { lesson: Some(lesson), ..start() }, (80, 24))
}

#[test]
fn each_built_in_scene_has_its_view_and_a_caption_that_fits() {
    for BuiltIn { name, text } in lesson::BUILT_IN {
        let lesson = Lesson::parse(text, None).unwrap_or_else(|why| panic!("{name}: {why}"));
        let mut explorer = presenting(lesson.clone());
        for scene in lesson.scenes {
            let is_meant_to_fail = scene.caption.starts_with("Intersection fails");
            assert_eq!(explorer.app.active_view().is_none(), is_meant_to_fail, "{name}:\n{}", explorer.screen());
            let notes = explorer.app.active_view().map(|shown| shown.view.notes()).unwrap_or_default();
            assert!(
                !notes.iter().any(|note| note.to_string().contains("language is empty")),
                "{name}: {}",
                scene.caption
            );
            explorer
                .shows(&scene.caption)
                .shows(scene.text_alone().and_then(|text| text.lines().last()).unwrap_or_default())
                .press(">");
        }
    }
}

#[test]
fn a_clicker_goes_through_steps_and_then_scenes_and_all_stays_live() {
    let mut explorer = presenting(Lesson::built_in("tour").unwrap());
    explorer
        .press("PageDown")
        .shows("2/8")
        .shows("0/19")
        .press(&["PageDown"; 6].join(" "))
        .shows("6/19")
        .looks_like("lesson-80x24");
    explorer.press("PageDown").shows("3/8").press("PageUp").shows("2/8").shows("6/19").press("PageUp").shows("5/19");
    explorer
        .word("c")
        .press("e")
        .write(" | c")
        .press("Esc")
        .shows("✓ accepted")
        .press("PageDown")
        .shows("3/8")
        .shows("Press u")
        .press("u")
        .shows("✓ accepted");
    explorer.command("show-keys").press("Right").shows("Enter →");
}

#[test]
fn a_view_that_is_added_to_a_lesson_comes_back_the_same() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("mine.toml");
    let own = course::parse(&course::BUILT_IN[1].text.replace("X_{}", "T_{}")).unwrap();
    let mut explorer = Explorer::with(
        Settings { course: Arc::new(own), ..settings() },
        OpenedText::loose("g", "S -> aSb | '\"\"\"' | ε"),
        (80, 24),
    );
    let add = |explorer: &mut Explorer| {
        explorer.command("add-to-lesson").write(&format!("{}\nLook here.\n", path.display())).app.scene()
    };
    let first = add(explorer.word("ab").press("4 Down Right"));
    fs::write(&path, format!("# my notes\n{}", fs::read_to_string(&path).unwrap())).unwrap();
    let second = add(explorer.command("union").write("even-as\n").press("Right z"));
    let mut shown = presenting(Lesson::find(path.to_str().unwrap()).unwrap());
    assert_eq!(shown.app.scene(), Scene { caption: "Look here.".into(), ..first });
    assert_eq!(shown.press(">").app.scene(), Scene { caption: "Look here.".into(), ..second });
    assert!(fs::read_to_string(&path).unwrap().starts_with("# my notes"));
}

/// What a release has stored must open in every later one, so these texts never change.
#[test]
fn files_of_version_1_open() {
    let folder = TempDir::new().unwrap();
    fs::create_dir(folder.path().join("recovery")).unwrap();
    fs::write(folder.path().join("recovery/unsaved-1.toml"), include_str!("stored/recovery-1.toml")).unwrap();
    with_state(folder.path(), OpenedText::loose("g", "")).press("y").has_text("S -> aSb | c").shows("word acb");
    let mut explorer = presenting(Lesson::parse(include_str!("stored/lesson-1.toml"), None).unwrap());
    explorer
        .shows("A wrong guess.")
        .shows("course: mine")
        .shows("(pop, bba, aZ)")
        .press(">")
        .shows("Union")
        .shows("course: kozen");
    let manual =
        include_str!("../../../docs/classroom.md").split_once("```toml\n").unwrap().1.split_once("```").unwrap().0;
    assert_eq!(Lesson::parse(manual, None).unwrap().scenes.len(), 2);
}

#[test]
fn an_error_in_a_lesson_names_its_place() {
    for (text, place) in [
        ("version = 2", "`version`"),
        (
            &format!(
                "version = 1\n[[scene]]\nmodel = ''\nword = '{}'{}",
                "a".repeat(1 << 20),
                "\n[[scene]]".repeat(100_000)
            ),
            "scene 128: this passes the limit",
        ),
        ("version = 1\n[[scene]]\nmodle = ''", "line 3"),
        ("version = 1\n[[scene]]\nmodel = 'S -> a'\nview = 'x'", "scene 1: key `view`"),
    ] {
        assert!(Lesson::parse(text, None).unwrap_err().to_string().contains(place), "{text}");
    }
}

#[test]
fn a_follower_joins_late_detaches_rejoins_and_survives_a_restart() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("class");
    let mut early = Explorer::started(Start { follow: Some(path.clone()), ..start() }, (80, 24));
    early.shows("waiting for the teacher");
    let teach = || Explorer::started(Start { share: Some(path.clone()), ..start() }, (120, 36));
    let mut teacher = teach();
    teacher.press("e").write(" | c").press("Esc").word("acb").press("4 Right Right");
    let mut late = Explorer::started(Start { follow: Some(path.clone()), ..start() }, (100, 30));
    late.shows("aSb | ε | c")
        .shows("move 2/5")
        .press("Right")
        .shows("You are following")
        .press("D Right e")
        .write("c")
        .press("Esc");
    teacher.press("Left");
    early.settle().shows("move 1/5");
    late.settle()
        .shows("on your own")
        .press("F")
        .shows("unsaved changes")
        .press("n")
        .shows("move 1/5")
        .shows("following");
    drop(teacher);
    teach().press("3");
    late.settle().shows("word aabb").hides("| c");
}

#[test]
fn a_shared_state_cannot_make_a_follower_read_files_and_replaces_no_other_file() {
    let folder = TempDir::new().unwrap();
    let (path, secret) = (folder.path().join("class"), folder.path().join("secret.cfg"));
    fs::write(&secret, "S -> secret").unwrap();
    assert!(Explorer::try_started(Start { share: Some(secret.clone()), ..start() }, (80, 24)).is_err());
    Explorer::started(Start { share: Some(path.clone()), ..start() }, (80, 24));
    let head = fs::read_to_string(&path).unwrap().split_once("[[scene]]").unwrap().0.to_owned();
    let mut follower = Explorer::started(Start { follow: Some(path.clone()), ..start() }, (80, 24));
    for scene in [
        format!("file = {secret:?}"),
        format!("model = 'S -> a'\nview = 'grade'\nroute.answer = {secret:?}"),
        format!("model = 'S -> a'\ncourse = {secret:?}"),
        "= =".into(),
    ] {
        fs::write(&path, format!("{head}[[scene]]\n{scene}\n")).unwrap();
        follower.settle().shows("damaged").hides("secret").shows("aSb");
    }
    fs::write(
        &path,
        format!(
            "{head}[[scene]]\nmodel = \"S -> '\\u001b[2J'\"\ncaption = \"\\u001b]0;x\\u0007\"\nname = \"\\u009b\"\n"
        ),
    )
    .unwrap();
    assert!(!follower.settle().hides("damaged").screen().contains(['\x1b', '\x07', '\u{9b}']));
}

fn with_state(state: &Path, opened: OpenedText) -> Explorer {
    Explorer::started(Start { state: Some(state.into()), opened, is_bare: true, ..start() }, (120, 36))
}

/// As a hang-up ends it.
fn hang_up(explorer: Explorer) {
    explorer.app.close_recovery(explorer.app.document.unsaved()).unwrap().unwrap();
}

#[test]
fn each_explorer_leaves_its_own_text_for_the_next_start() {
    let state = TempDir::new().unwrap();
    let open = || with_state(state.path(), OpenedText::loose("g", "S -> a"));
    let mut one = open();
    let mut other = open();
    one.shows(":tour").press("e 1");
    other.hides(":tour").press("e 2");
    one.app.close_recovery(one.app.document.unsaved()).unwrap().unwrap();
    open().hides("unsaved text");
    drop(one);
    hang_up(other);
    open().shows("unsaved text").press("Esc");
    let mut first = open();
    let mut second = open();
    let mut texts =
        [first.press("y").app.document.text().to_string(), second.press("y").app.document.text().to_string()];
    texts.sort();
    assert_eq!(texts, ["S -> a1", "S -> a2"]);
    hang_up(first);
    hang_up(second);
    open().press("n n").hides("unsaved text");
    assert_eq!(fs::read_dir(state.path().join("recovery")).unwrap().count(), 0);
}

#[test]
fn a_lesson_and_a_follower_offer_the_text_back_and_then_leave_it_alone() {
    let state = TempDir::new().unwrap();
    let class = state.path().join("class");
    let mut teacher = Explorer::started(Start { share: Some(class.clone()), ..start() }, (80, 24));
    for own in [Start { lesson: Lesson::built_in("tour"), ..start() }, Start { follow: Some(class), ..start() }] {
        let mut earlier = with_state(state.path(), OpenedText::loose("g", "S -> a"));
        earlier.press("e b");
        hang_up(earlier);
        let mut explorer = Explorer::started(Start { state: Some(state.path().into()), ..own }, (80, 24));
        explorer.shows("unsaved text").press("y");
        teacher.press("Right");
        explorer.press("PageDown").has_text("S -> ab");
        explorer.app.close_recovery(None);
    }
}

#[test]
fn a_restored_text_does_not_overwrite_a_newer_file_unasked() {
    let state = TempDir::new().unwrap();
    let path = state.path().join("g.cfg");
    fs::write(&path, "S -> a\n").unwrap();
    let mut explorer = with_state(state.path(), OpenedText::from_file(&path, settings().look().style()).unwrap());
    explorer.press("e b");
    hang_up(explorer);
    fs::write(&path, "S -> newer\n").unwrap();
    with_state(state.path(), OpenedText::loose("other", ""))
        .press("y")
        .has_text("S -> ab")
        .press("C-s")
        .shows("has changed on disk");
}

/// Runs every command of the table, and offers whatever opens the paths of a folder with bait in it.
#[test]
fn no_command_lets_a_guest_touch_the_host() {
    let folder = TempDir::new().unwrap();
    let bait = [
        ("bait.cfg", "S -> SECRET".into()),
        ("course.toml", course::BUILT_IN[0].text.replace("sipser", "SECRET")),
        ("lesson.toml", "version = 1\n[[scene]]\nmodel = 'S -> SECRET'".into()),
        ("SECRET.cfg", "S -> a".into()),
    ];
    for (name, text) in &bait {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let mut leaks = [0, 0];
    for (guest, command) in
        [true, false].into_iter().flat_map(|guest| COMMANDS.iter().map(move |command| (guest, command)))
    {
        for name in ["", "bait.cfg", "course.toml", "lesson.toml", "new.txt"] {
            let state = Some(folder.path().join("state")).filter(|_| guest);
            let mut explorer = Explorer::started(
                Start {
                    settings: Settings { guest, ..settings() },
                    opened: OpenedText::loose("g", "S -> a"),
                    state,
                    is_bare: true,
                    ..start()
                },
                (80, 24),
            );
            explorer.app.run(command);
            if explorer.settle().app.dialog.overlay().is_none() {
                explorer.press("Enter");
            }
            let has_asked = explorer.app.dialog.has_overlay();
            let listed = explorer.raw(Raw::Paste(format!("{}/{name}", folder.path().display()))).screen();
            let screens = listed + &explorer.press("Enter Enter z").screen();
            explorer.app.keep_unsaved();
            let has_written = fs::read_dir(folder.path()).unwrap().count() > bait.len()
                && fs::remove_file(folder.path().join("new.txt")).is_ok();
            let has_leaked =
                has_written || screens.contains("SECRET") || explorer.app.effects().contains(&Effect::Suspend);
            assert!(!guest || !has_leaked && !folder.path().join("state").exists(), "{}:\n{screens}", command.id);
            leaks[usize::from(guest)] += usize::from(has_leaked);
            if !has_asked {
                break;
            }
        }
    }
    // The same steps do reach the host for its owner, so the bait works.
    assert!(leaks[0] >= 10, "{leaks:?}");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(9), failure_persistence: None, max_shrink_iters: 100, ..ProptestConfig::default() })]

    #[test]
    fn no_place_in_a_scene_panics_a_view(
        topic in select(Topic::all().filter(|topic| !topic.depends_on(Dependency::Files)).collect::<Vec<_>>()),
        numbers in vec(select(&[0, 1, 2, 3, 7, 1 << 32, LAST_STEP][..]), 3..9),
        answer in option::of("[abS^9{> ,-]{0,8}"),
        help in select(&[0, 1, 2, u8::MAX][..]),
    ) {
        let mut explorer = Explorer::with(Settings { guest: true, ..settings() }, OpenedText::loose("g", "S -> aSb | SS | ε"), (80, 24));
        let route = format!("variant = {}, path = {:?}, help = {help}", numbers[2], &numbers[3..]);
        let answer = answer.map(|answer| format!(", answer = {answer:?}")).unwrap_or_default();
        let text = format!(
            "version = 1\n[[scene]]\nmodel = 'S -> aSb | SS | ε'\nword = 'ab'\nview = '{}'\nsecond = 'S -> a'\nstep = {}\nchoice = {}\nroute = {{ {route}{answer} }}",
            topic.id(), numbers[0], numbers[1]
        );
        let scene = Lesson::parse(&text, None).unwrap().scenes.remove(0);
        for key in ["Up", "Down", "n", "p", "!", "Right", "Left"] {
            explorer.app.enter(&scene).unwrap();
            explorer.settle().press(key);
        }
    }
}
