//! Whose each file is. Moodle and Canvas say so in the names of their downloads; otherwise a student is a folder.

use std::collections::BTreeMap;

use unicode_normalization::UnicodeNormalization;

use super::{files::AnswerFile, sheet::Task};

/// What Moodle puts after a student's name and number, and before the name of a plugin such as `file`.
const MOODLE_MARK: &str = "_assignsubmission_";

/// Whose answers are expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GradingScope {
    Class,
    /// An autograder gets the files of one student, who may have sorted them into folders.
    Submission,
}

pub(super) struct Student<'a> {
    pub(super) name: String,
    pub(super) id: Option<String>,
    pub(super) files: Vec<StudentFile<'a>>,
}

pub(super) struct StudentFile<'a> {
    pub(super) file: &'a AnswerFile,
    /// The path as the student has handed it in.
    pub(super) name: String,
    pub(super) kind: OwnFileKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum OwnFileKind {
    Uploaded,
    /// Canvas numbers its uploads, and adds `-1` to a name that the student has used before.
    CanvasUpload {
        number: u64,
    },
    /// What the student has typed into the site's own editor.
    OnlineText,
}

pub(super) struct Roster<'a> {
    /// In the order of their names.
    pub(super) students: Vec<Student<'a>>,
    /// The files that belong to nobody, although a task would take them.
    pub(super) strays: Vec<&'a AnswerFile>,
}

/// What the path of a file says.
#[derive(Debug, PartialEq, Eq)]
struct Ownership {
    student: String,
    id: Option<String>,
    name: String,
    kind: OwnFileKind,
}

impl Ownership {
    fn plain(student: &str, name: &str) -> Self {
        Self { student: student.into(), id: None, name: name.into(), kind: OwnFileKind::Uploaded }
    }
}

pub(super) fn roster<'a>(files: &'a [AnswerFile], tasks: &[Task], scope: GradingScope) -> Roster<'a> {
    let mut students = BTreeMap::new();
    let mut strays = Vec::new();
    for of_one_root in files.chunk_by(|one, next| one.root() == next.root()) {
        for (file, owner) in of_one_root.iter().zip(owners(of_one_root, tasks, scope)) {
            let Some(Ownership { student, id, name, kind }) = owner else {
                strays.extend(tasks.iter().any(|task| task.files.fits(&file.below_root)).then_some(file));
                continue;
            };
            let key = (student.to_lowercase(), student.clone(), id.clone());
            let entry = students.entry(key).or_insert_with(|| Student { name: student, id, files: Vec::new() });
            entry.files.push(StudentFile { file, name, kind });
        }
    }
    Roster { students: students.into_values().collect(), strays }
}

/// The owner of each file of one folder or archive.
fn owners(files: &[AnswerFile], tasks: &[Task], scope: GradingScope) -> Vec<Option<Ownership>> {
    let root = files[0].root();
    let root = root.canonicalize().unwrap_or_else(|_| root.into());
    let root_name: String = root.file_name().unwrap_or_default().to_string_lossy().nfc().collect();
    // macOS writes the accents of a name as characters of their own.
    let paths: Vec<String> = files.iter().map(|file| file.below_root.nfc().collect()).collect();
    let named_by_site = |path: &String| {
        let whole = if path.is_empty() { root_name.clone() } else { format!("{root_name}/{path}") };
        moodle(&whole).or_else(|| canvas(whole.rsplit('/').next().unwrap_or_default()))
    };
    let by_site: Vec<Option<Ownership>> = paths.iter().map(named_by_site).collect();
    // A student's own file may be named like one of Canvas, but most of them are not.
    if 2 * by_site.iter().flatten().count() > paths.len() || paths.iter().any(|path| path.contains(MOODLE_MARK)) {
        return by_site;
    }
    if let [only] = &paths[..]
        && only.is_empty()
    {
        return vec![Some(Ownership::plain(stem(&root_name), &root_name))];
    }
    let outer = root_name.strip_suffix(".zip").unwrap_or(&root_name);
    by_folder(paths.iter().map(String::as_str).collect(), outer, tasks, scope)
}

/// `outer` is the name of the folder that all paths are in.
fn by_folder<'a>(
    mut paths: Vec<&'a str>,
    mut outer: &'a str,
    tasks: &[Task],
    scope: GradingScope,
) -> Vec<Option<Ownership>> {
    let folder_of = |path: &'a str| path.split_once('/').map(|(folder, _)| folder);
    let is_answer = |path: &&str| tasks.iter().any(|task| task.files.fits(path));
    // A folder around everything says nothing, unless a pattern names it.
    while let Some(common) = folder_of(paths[0])
        && paths.iter().all(|path| folder_of(path) == Some(common))
        && !tasks.iter().any(|task| task.files.as_str().starts_with(&format!("{}/", common.to_lowercase())))
    {
        outer = common;
        for path in &mut paths {
            *path = &path[common.len() + 1..];
        }
    }
    let has_folders = paths.iter().any(|path| folder_of(path).is_some());
    if let [task] = tasks
        && task.files.as_str().starts_with('*')
        && !has_folders
        && paths.iter().copied().filter(is_answer).count() > 1
    {
        return paths.iter().map(|path| is_answer(path).then(|| Ownership::plain(stem(path), path))).collect();
    }
    // In the files of one student, all answers to a task lie in the same folder.
    let is_in_one_place = |task: &Task| {
        let mut places = paths.iter().filter(|path| task.files.fits(path)).map(|path| folder_of(path));
        places.next().is_none_or(|first| places.all(|place| place == first))
    };
    let is_own_answer = |path: &&str| {
        tasks.iter().any(|task| task.files.fits(path) && (!path.contains('/') || task.files.as_str().contains('/')))
    };
    let is_likely_one_student = scope == GradingScope::Submission || paths.iter().any(is_own_answer);
    if !has_folders || (is_likely_one_student && tasks.iter().all(is_in_one_place)) {
        return paths.iter().map(|path| Some(Ownership::plain(outer, path))).collect();
    }
    paths.iter().map(|path| path.split_once('/').map(|(student, name)| Ownership::plain(student, name))).collect()
}

fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `Ann Lee_123_assignsubmission_file/q1.cfg`. Without folders, and in old versions before the `/`, there is a `_`.
fn moodle(path: &str) -> Option<Ownership> {
    let (before, after) = path.split_once(MOODLE_MARK)?;
    let person = before.rsplit('/').next()?;
    let (student, id) = match person.rsplit_once('_') {
        Some((student, id)) if is_number(id) => (student, Some(id.into())),
        Some(_) | None => (person, None),
    };
    let (plugin, name) = after.split_once(['_', '/'])?;
    let kind =
        if plugin == "onlinetext" && name.ends_with(".html") { OwnFileKind::OnlineText } else { OwnFileKind::Uploaded };
    Some(Ownership { student: student.into(), id, name: name.trim_start_matches('/').into(), kind })
}

/// `leeann_LATE_123_4567_q1.cfg` or `leeann_123_text.html`. Anonymous grading has `anon_aB3x9` for the name and number.
fn canvas(file_name: &str) -> Option<Ownership> {
    let file_name = file_name.strip_prefix("LATE_").unwrap_or(file_name);
    let parts: Vec<&str> = file_name.split('_').collect();
    let is_anonymous = parts[0] == "anon";
    let id_at = if is_anonymous { 1 } else { 1 + parts.iter().skip(1).position(|part| is_number(part))? };
    let (name, kind) = match parts.get(id_at + 1..)? {
        ["text.html"] => ("text.html".into(), OwnFileKind::OnlineText),
        ["link.html"] => ("link.html".into(), OwnFileKind::Uploaded),
        [number, name @ ..] if !name.is_empty() => {
            (name.join("_"), OwnFileKind::CanvasUpload { number: number.parse().ok()? })
        }
        _ => return None,
    };
    let student = match &parts[..id_at] {
        _ if is_anonymous => parts[..=id_at].join("_"),
        [student @ .., late] if late.eq_ignore_ascii_case("late") && !student.is_empty() => student.join("_"),
        student => student.join("_"),
    };
    Some(Ownership { student, id: Some(parts[id_at].into()), name, kind })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn told(owner: Option<Ownership>) -> String {
        let Some(Ownership { student, id, name, kind }) = owner else { return "nobody".into() };
        let online = if kind == OwnFileKind::OnlineText { " (online)" } else { "" };
        format!("{student}; {}; {name}{online}", id.unwrap_or_default())
    }

    #[test]
    fn the_names_of_moodle_are_read() {
        for (path, wanted) in [
            ("all/Ann Lee_123_assignsubmission_file/sub/q_1.cfg", "Ann Lee; 123; sub/q_1.cfg"),
            ("Ann Lee_123_assignsubmission_file_/q1.cfg", "Ann Lee; 123; q1.cfg"),
            ("Ann Lee_123_assignsubmission_file_q_1.cfg", "Ann Lee; 123; q_1.cfg"),
            ("Ann Lee_123_assignsubmission_onlinetext/Texteingabe.html", "Ann Lee; 123; Texteingabe.html (online)"),
            ("Ann Lee_123_assignsubmission_onlinetext_onlinetext.html", "Ann Lee; 123; onlinetext.html (online)"),
            ("Default group_assignsubmission_file/q1.cfg", "Default group; ; q1.cfg"),
            ("Ann Lee/q1.cfg", "nobody"),
        ] {
            assert_eq!(told(moodle(path)), wanted);
        }
    }

    #[test]
    fn the_names_of_canvas_are_read() {
        for (name, wanted) in [
            ("leeann_123_4567_q_1_2.cfg", "leeann; 123; q_1_2.cfg"),
            ("leeann_LATE_123_4567_q1-1.cfg", "leeann; 123; q1-1.cfg"),
            ("lee_ann_late_123_4567_q1.cfg", "lee_ann; 123; q1.cfg"),
            ("leeann_123_text.html", "leeann; 123; text.html (online)"),
            ("LATE_anon_aB3x9_4567_q1.cfg", "anon_aB3x9; aB3x9; q1.cfg"),
            ("task_1_a.cfg", "nobody"),
            ("anon", "nobody"),
        ] {
            assert_eq!(told(canvas(name)), wanted);
        }
    }
}
