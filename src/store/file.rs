//! Reading files within the limit, and naming paths and their errors.

use std::{
    fs::{self, File, OpenOptions},
    io::{self, Read},
    path::{Path, PathBuf},
};

use super::encoding::{self, Decoded};
use crate::notation::LARGEST_TEXT;

const TOO_LARGE: &str = "it passes the limit of 16 MiB for a file. Split it into smaller ones";

pub(crate) fn read_from(reader: impl Read) -> io::Result<Decoded> {
    let mut bytes = Vec::new();
    reader.take(LARGEST_TEXT as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > LARGEST_TEXT {
        return Err(io::Error::other(TOO_LARGE));
    }
    Ok(encoding::decode(&bytes))
}

pub(crate) fn read(path: &Path) -> io::Result<Decoded> {
    read_from(File::open(path)?)
}

/// Options that open a pipe without waiting for its other end. Asking first whether a path is a pipe would leave a
/// moment in which the file could be swapped.
pub(crate) fn without_waiting() -> OpenOptions {
    let mut options = File::options();
    #[cfg(unix)]
    {
        use std::os::unix::fs::OpenOptionsExt;

        use rustix::fs::OFlags;
        let flags = OFlags::NONBLOCK | OFlags::NOCTTY;
        options.custom_flags(flags.bits().cast_signed());
    }
    options
}

/// As [`read`], but refuses pipes and devices, which could keep the explorer waiting.
pub(crate) fn read_regular(path: &Path) -> io::Result<Decoded> {
    read_from(open_regular(path)?)
}

pub(super) fn open_regular(path: &Path) -> io::Result<File> {
    let file = without_waiting().read(true).open(path)?;
    if file.metadata()?.is_file() { Ok(file) } else { Err(io::Error::other("it is not a regular file")) }
}

pub(crate) fn exists(path: &Path) -> bool {
    path.exists()
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// An error of the operating system as a short clause, without its number.
pub(crate) fn reason(error: &io::Error) -> String {
    if error.kind() == io::ErrorKind::NotFound {
        return "there is no such file or folder".into();
    }
    let text = error.to_string();
    let first_length = text.chars().next().map_or(0, char::len_utf8);
    let (first_letter, rest) = text.split_at(first_length);
    let rest_without_number = rest.split(" (os error").next().unwrap_or_default();
    first_letter.to_lowercase() + rest_without_number
}

/// A typed path, in which `~/` is the home folder as in a shell.
pub(crate) fn expanded(typed: &str) -> PathBuf {
    let typed = typed.trim();
    if let Some(below_home) = typed.strip_prefix("~/")
        && let Ok(home) = etcetera::home_dir()
    {
        return home.join(below_home);
    }
    typed.into()
}

#[derive(Debug, thiserror::Error)]
#[error("Cannot read {}: {}.", path.display(), reason(cause))]
pub(crate) struct Unreadable {
    pub(crate) path: PathBuf,
    pub(crate) cause: io::Error,
}

#[derive(Debug, thiserror::Error)]
#[error("Cannot write {}: {}.", path.display(), reason(cause))]
pub(crate) struct Unwritable {
    pub(crate) path: PathBuf,
    pub(crate) cause: io::Error,
}

/// One entry of a folder.
pub(crate) struct FolderEntry {
    pub(crate) name: String,
    pub(crate) is_folder: bool,
}

/// Up to `most` entries whose names `is_wanted` takes, in no order. A folder that cannot be read has none.
pub(crate) fn entries(folder: &Path, most: usize, is_wanted: impl Fn(&str) -> bool) -> Vec<FolderEntry> {
    let Ok(all) = fs::read_dir(folder) else { return Vec::new() };
    let names = all.flatten().map(|entry| entry.file_name().to_string_lossy().into_owned());
    let wanted = names.filter(|name| is_wanted(name)).take(most);
    wanted.map(|name| FolderEntry { is_folder: folder.join(&name).is_dir(), name }).collect()
}
