//! Where a text of the explorer came from, and where it is saved.

use std::{
    fs, io,
    path::{Path, PathBuf},
    sync::Arc,
    time::SystemTime,
};

use super::{
    encoding::{Decoded, Storage},
    examples::{self, Example, ExampleError},
    file::{self, Unreadable},
    saving,
};
use crate::{
    engine::{
        budget::{Budget, Stop},
        positions::Positions,
    },
    notation::{
        foreign, jflap,
        loader::Loader,
        problem::Foreign,
        write::{self, Style},
    },
    report::refusal,
};

#[derive(Debug, thiserror::Error)]
pub(crate) enum OpenError {
    #[error(transparent)]
    Example(#[from] ExampleError),
    #[error(transparent)]
    Unreadable(#[from] Unreadable),
    #[error("{name}: {format}")]
    Binary { name: String, format: Foreign },
    /// The first error of a JFLAP file, with its place.
    #[error("{0}")]
    Jflap(String),
    #[error("{}", refusal::explain(*.0, None))]
    Stopped(Stop),
    #[error("A guest can open only the built-in examples.")]
    NotForGuests,
}

#[derive(Debug, thiserror::Error)]
#[error("Cannot save {}: {}. Your text is still here; :save-as saves it elsewhere.", path.display(), file::reason(cause))]
pub(crate) struct SaveError {
    path: PathBuf,
    cause: io::Error,
}

/// What is remembered of a file in order to notice that it has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Stamp {
    modified: Option<SystemTime>,
    length: u64,
}

fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = fs::metadata(path).ok()?;
    Some(Stamp { modified: metadata.modified().ok(), length: metadata.len() })
}

#[derive(Clone, Debug)]
pub(crate) struct OpenedText {
    pub(crate) name: String,
    /// `None` for an example, for a JFLAP file and for new text: saving then asks for a name.
    pub(crate) path: Option<PathBuf>,
    /// The text as it was opened or last saved, without its final line break.
    pub(crate) saved: Arc<str>,
    storage: Storage,
    ends_in_newline: bool,
    stamp: Option<Stamp>,
    /// What the user should know about how the text was opened.
    pub(crate) note: Option<String>,
    /// Where a JFLAP file has its states. The text has no place for that, but an export gives it back.
    pub(crate) positions: Option<Arc<Positions>>,
}

impl OpenedText {
    /// Text that has no file.
    pub(crate) fn loose(name: &str, text: &str) -> Self {
        let saved = text.strip_suffix('\n').unwrap_or(text).into();
        Self {
            name: name.into(),
            path: None,
            saved,
            storage: Storage::default(),
            ends_in_newline: true,
            stamp: None,
            note: None,
            positions: None,
        }
    }

    pub(crate) fn example(example: &Example, ascii: bool) -> Self {
        let text = if ascii { example.text.replace('ε', "eps") } else { example.text.to_owned() };
        Self::loose(example.name, &text)
    }

    /// A JFLAP file becomes text, with its warnings as comments.
    pub(crate) fn from_text(name: &str, text: &str, style: Style) -> Result<Self, OpenError> {
        if let Some(format) = foreign::binary(text) {
            return Err(OpenError::Binary { name: name.into(), format });
        }
        if jflap::is_xml(text) { Self::from_jflap(name, text, style) } else { Ok(Self::loose(name, text)) }
    }

    fn from_jflap(name: &str, text: &str, style: Style) -> Result<Self, OpenError> {
        let analysis = Loader::default().load(text, &Budget::default()).map_err(OpenError::Stopped)?;
        let loaded = analysis.result.map_err(|errors| OpenError::Jflap(errors.first().located(name, text)))?;
        let warnings: String = loaded.warnings.iter().map(|warning| format!("# {}\n", warning.problem)).collect();
        let converted = warnings + &write::model(&loaded.reading.model, style);
        let note =
            format!("{name} is a JFLAP file, shown as text. Saving asks for a new name; x exports JFLAP's format.");
        Ok(Self {
            note: Some(note),
            positions: loaded.reading.model.positions().cloned(),
            ..Self::loose(name, &converted)
        })
    }

    /// `address` is a path, or the address of an example.
    pub(crate) fn open(address: &str, style: Style) -> Result<Self, OpenError> {
        match examples::by_address(address) {
            Some(example) => Ok(Self::example(example?, style.ascii)),
            None => Self::from_file(Path::new(address), style),
        }
    }

    pub(crate) fn from_file(path: &Path, style: Style) -> Result<Self, OpenError> {
        let stamp = stamp(path);
        let Decoded { text, storage } =
            file::read_regular(path).map_err(|cause| Unreadable { path: path.into(), cause })?;
        let opened = Self::from_text(&file_name(path), &text, style)?;
        if jflap::is_xml(&text) {
            return Ok(opened);
        }
        let note = storage.doubt(&opened.name);
        Ok(Self {
            path: Some(path.into()),
            storage,
            ends_in_newline: text.is_empty() || text.ends_with('\n'),
            stamp,
            note,
            ..opened
        })
    }

    /// Whether someone else has written the text's file. A file that is gone has nothing to lose.
    pub(crate) fn changed_on_disk(&self) -> bool {
        self.path.as_deref().and_then(stamp).is_some_and(|now| Some(now) != self.stamp)
    }

    /// Says which version of the file the text is based on.
    pub(crate) fn stamp_text(&self) -> Option<String> {
        let Stamp { modified, length } = self.stamp?;
        let since_epoch = modified?.duration_since(SystemTime::UNIX_EPOCH).ok()?;
        Some(format!("{}:{length}", since_epoch.as_nanos()))
    }

    /// Counts the file as changed on disk, unless it is still the version of `stamp`.
    pub(crate) fn known_as_of(self, stamp: Option<&str>) -> Self {
        if self.stamp_text().as_deref() == stamp { self } else { Self { stamp: None, ..self } }
    }

    pub(crate) fn save(&mut self, path: &Path, text: &Arc<str>) -> Result<(), SaveError> {
        let ending = if self.ends_in_newline { "\n" } else { "" };
        let bytes = self.storage.encode(&format!("{text}{ending}"));
        saving::write_at_once(path, &bytes).map_err(|cause| SaveError { path: path.into(), cause })?;
        // A device does not keep the text, so the text still counts as unsaved.
        if saving::is_stream(path) {
            return Ok(());
        }
        self.name = file_name(path);
        self.path = Some(path.into());
        self.saved = text.clone();
        self.stamp = stamp(path);
        Ok(())
    }

    /// The name without its extension.
    pub(crate) fn stem(&self) -> &str {
        self.name.rsplit_once('.').map_or(&self.name, |(stem, _)| stem)
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}
