//! The files that have been handed in, whether they lie in a folder or in an archive.

use std::{
    fs,
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{
    archive::{self, Archive, ArchiveError},
    error::GradingError,
    html,
};
use crate::{
    engine::budget::{Budget, Stop},
    report::grade::GradeError,
    store::{
        encoding::{self, Decoded},
        file,
    },
};

/// The work that looking at one path counts for.
const WORK_PER_PATH: usize = 5000;

pub(super) struct AnswerFile {
    /// The path that the user has given.
    root: Arc<Path>,
    /// The path below the root, with `/` between its parts. It is empty if the root is the file itself.
    pub(super) below_root: String,
    source: AnswerSource,
}

enum AnswerSource {
    Disk(PathBuf),
    Archived { archive: Arc<Archive>, index: usize },
}

impl AnswerFile {
    pub(super) fn root(&self) -> &Path {
        &self.root
    }

    pub(super) fn full_path(&self) -> String {
        match &self.source {
            AnswerSource::Disk(path) => path.to_string_lossy().into_owned(),
            AnswerSource::Archived { .. } => format!("{}/{}", self.root.display(), self.below_root),
        }
    }

    /// A web page, which is how Moodle and Canvas keep what was typed into them, gives its text.
    pub(super) fn read(&self) -> Result<Decoded, GradeError> {
        let read = match &self.source {
            AnswerSource::Disk(path) => file::read_regular(path).map_err(|error| file::reason(&error)),
            AnswerSource::Archived { archive, index } => {
                archive.read(*index).map(|bytes| encoding::decode(&bytes)).map_err(|error| error.to_string())
            }
        };
        let mut decoded = read.map_err(|reason| GradeError::Unreadable { reason })?;
        if html::is_page(&self.full_path(), &decoded.text) {
            decoded.text = html::text(&decoded.text);
        }
        Ok(decoded)
    }
}

/// The files of `paths`. Folders and archives are searched in the order of their names.
pub(super) fn find(paths: &[PathBuf], budget: &Budget) -> Result<Vec<AnswerFile>, GradingError> {
    let mut files = Vec::new();
    for path in paths {
        if archive::is_archive(path) {
            files.extend(in_archive(path).map_err(|cause| GradingError::Archive { path: path.clone(), cause })?);
        } else {
            files.extend(on_disk(path, budget)?);
        }
    }
    Ok(files)
}

/// Which answers would be cut off by the limit on a whole archive depends on timing, so then there are no marks at all.
pub(super) fn check_unpacked(files: &[AnswerFile]) -> Result<(), GradingError> {
    let is_cut_off =
        |file: &&AnswerFile| matches!(&file.source, AnswerSource::Archived { archive, .. } if archive.is_exhausted());
    match files.iter().find(is_cut_off) {
        Some(file) => {
            Err(GradingError::Archive { path: file.root.to_path_buf(), cause: ArchiveError::TooMuchUnpacked })
        }
        None => Ok(()),
    }
}

fn in_archive(path: &Path) -> Result<Vec<AnswerFile>, ArchiveError> {
    let archive = Arc::new(Archive::open(path)?);
    let root: Arc<Path> = path.into();
    let mut files = Vec::new();
    for entry in archive.entries()? {
        let parts: Vec<&str> = entry.path.split('/').filter(|part| !matches!(*part, "" | "." | "..")).collect();
        if !parts.is_empty() && !parts.iter().any(|part| is_hidden(part)) {
            let source = AnswerSource::Archived { archive: archive.clone(), index: entry.index };
            files.push(AnswerFile { root: root.clone(), below_root: parts.join("/"), source });
        }
    }
    files.sort_by(|one, other| one.below_root.split('/').cmp(other.below_root.split('/')));
    Ok(files)
}

fn on_disk(root: &Path, budget: &Budget) -> Result<Vec<AnswerFile>, Stop> {
    let root: Arc<Path> = root.into();
    let mut files = Vec::new();
    let mut unvisited = vec![root.to_path_buf()];
    while let Some(path) = unvisited.pop() {
        budget.spend(WORK_PER_PATH)?;
        let Ok(entries) = fs::read_dir(&path) else {
            let parts: Vec<_> = path.iter().skip(root.iter().count()).map(|part| part.to_string_lossy()).collect();
            files.push(AnswerFile {
                root: root.clone(),
                below_root: parts.join("/"),
                source: AnswerSource::Disk(path),
            });
            continue;
        };
        let mut inside: Vec<PathBuf> =
            entries.flatten().map(|entry| entry.path()).filter(|path| !is_passed_over(path)).collect();
        inside.sort();
        unvisited.extend(inside.into_iter().rev());
    }
    Ok(files)
}

/// Inside a folder, hidden files are passed over. So are links to folders, because they can run in a circle.
fn is_passed_over(path: &Path) -> bool {
    path.file_name().is_some_and(|name| is_hidden(&name.to_string_lossy())) || (path.is_symlink() && path.is_dir())
}

fn is_hidden(name: &str) -> bool {
    name.starts_with('.') || name == "__MACOSX"
}
