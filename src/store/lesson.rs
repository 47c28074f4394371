//! Lessons: a row of scenes in a TOML file.

use std::{
    io::{self, ErrorKind},
    path::Path,
};

use serde::{Deserialize, Serialize};

use super::{
    built_in::{self, BuiltIn},
    encoding::{Decoded, Storage},
    file, saving,
    scene::Scene,
    stored_scene::{SceneError, StoredScene},
    versioned::{self, TomlError},
};

pub(crate) const BUILT_IN: [BuiltIn; 8] = [
    BuiltIn { name: "tour", text: include_str!("../../grammars/lessons/tour.toml") },
    BuiltIn { name: "trees", text: include_str!("../../grammars/lessons/trees.toml") },
    BuiltIn { name: "normal-forms", text: include_str!("../../grammars/lessons/normal-forms.toml") },
    BuiltIn { name: "cyk", text: include_str!("../../grammars/lessons/cyk.toml") },
    BuiltIn { name: "closure", text: include_str!("../../grammars/lessons/closure.toml") },
    BuiltIn { name: "automata", text: include_str!("../../grammars/lessons/automata.toml") },
    BuiltIn { name: "regular", text: include_str!("../../grammars/lessons/regular.toml") },
    BuiltIn { name: "parsers", text: include_str!("../../grammars/lessons/parsers.toml") },
];

const LARGEST_LESSON: usize = 128 << 20;

/// What a file of scenes starts with.
pub(super) const HEAD: &str = "version = 1\n";

#[derive(Clone, Debug)]
pub(crate) struct Lesson {
    pub(crate) title: String,
    /// The name of a built-in lesson, or the absolute path of a file. `None` for a bare text.
    pub(crate) address: Option<String>,
    /// Never empty.
    pub(crate) scenes: Vec<Scene>,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum LessonError {
    #[error(transparent)]
    Toml(#[from] TomlError),
    #[error("scene {number}: {cause}")]
    Scene { number: usize, cause: SceneError },
    #[error("scene {number}: this passes the limit of 128 MiB for a lesson. Split it into several.")]
    TooLarge { number: usize },
    #[error("there is no [[scene]].")]
    NoScene,
    #[error("A guest can open only the built-in lessons: {}.", built_in::names(&BUILT_IN))]
    NotForGuests,
    #[error("The lesson {name} is not built in ({}), and cannot be read as a file: {}.", built_in::names(&BUILT_IN), file::reason(cause))]
    Unreadable { name: String, cause: io::Error },
    #[error("{name}: {cause}")]
    InFile { name: String, cause: Box<LessonError> },
    #[error("{}.", file::reason(.0))]
    Io(#[from] io::Error),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LessonFile {
    #[serde(rename = "version")]
    _version: u32,
    #[serde(default)]
    title: String,
    #[serde(default)]
    scene: Vec<StoredScene>,
}

#[derive(Serialize)]
struct OneScene {
    scene: [StoredScene; 1],
}

/// A `[[scene]]` table that needs no other file.
pub(super) fn scene_to_toml(scene: &Scene) -> String {
    toml::to_string(&OneScene { scene: [StoredScene::new(scene)] }).expect("steps and choices fit into TOML's integers")
}

/// A short scene can hold much: it copies the word of the one before, and may name a large file again.
fn bytes_held(scene: &Scene, names_a_file: bool) -> usize {
    let model = if names_a_file { scene.model.text.len() } else { 0 };
    let second = scene.second.as_ref().map_or(0, |second| second.text.len());
    size_of::<Scene>() + scene.word.len() + scene.model.name.len() + model + second
}

impl Lesson {
    /// Files are looked for from `folder`. Without one, the text is not trusted, and cannot make keller read any file.
    pub(crate) fn parse(text: &str, folder: Option<&Path>) -> Result<Self, LessonError> {
        let file: LessonFile = versioned::from_toml(text)?;
        let mut scenes = Vec::<Scene>::new();
        let mut bytes = 0;
        for (number, stored) in (1..).zip(file.scene) {
            let names_a_file = stored.names_a_file();
            let scene = stored.resolve(scenes.last(), folder).map_err(|cause| LessonError::Scene { number, cause })?;
            bytes += bytes_held(&scene, names_a_file);
            if bytes > LARGEST_LESSON {
                return Err(LessonError::TooLarge { number });
            }
            scenes.push(scene);
        }
        if scenes.is_empty() {
            Err(LessonError::NoScene)
        } else {
            Ok(Self { title: file.title, address: None, scenes })
        }
    }

    pub(crate) fn built_in(name: &str) -> Option<Self> {
        let lesson = Self::parse(built_in::text_of(&BUILT_IN, name)?, None).ok()?;
        Some(Self { address: Some(name.into()), ..lesson })
    }

    pub(crate) fn find_for_guest(name: &str) -> Result<Self, LessonError> {
        Self::built_in(name).ok_or(LessonError::NotForGuests)
    }

    /// A built-in lesson, or else a file.
    pub(crate) fn find(name: &str) -> Result<Self, LessonError> {
        if let Some(lesson) = Self::built_in(name) {
            return Ok(lesson);
        }

        let path = file::expanded(name);
        let read = file::read_regular(&path).map_err(|cause| LessonError::Unreadable { name: name.into(), cause })?;
        let lesson = Self::parse(&read.text, path.parent())
            .map_err(|cause| LessonError::InFile { name: name.into(), cause: Box::new(cause) })?;
        let address = path.canonicalize().ok().map(|whole| whole.to_string_lossy().into_owned());
        Ok(Self { address, ..lesson })
    }
}

/// Adds a scene to a lesson file, and leaves the rest as it is, comments too. Returns the number of scenes.
pub(crate) fn append(path: &Path, scene: &Scene) -> Result<usize, LessonError> {
    let old = match file::read_regular(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Decoded { text: HEAD.into(), storage: Storage::default() },
        read => read?,
    };
    let text = format!("{}\n\n{}", old.text.trim_end(), scene_to_toml(scene));
    let lesson = Lesson::parse(&text, path.parent())?;
    saving::write_at_once(path, &old.storage.encode(&text))?;
    Ok(lesson.scenes.len())
}
