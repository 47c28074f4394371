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

/// Opening a pipe would wait for its other end, and asking first would leave a moment in which to swap the file.
pub(crate) fn without_waiting() -> OpenOptions {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(
        &mut options,
        (rustix::fs::OFlags::NONBLOCK | rustix::fs::OFlags::NOCTTY).bits().cast_signed(),
    );
    options
}

/// As [`read`], but refuses pipes and devices, which could keep the explorer waiting.
pub(crate) fn read_regular(path: &Path) -> io::Result<Decoded> {
    let file = without_waiting().read(true).open(path)?;
    if file.metadata()?.is_file() { read_from(file) } else { Err(io::Error::other("it is not a regular file")) }
}

pub(crate) fn exists(path: &Path) -> bool {
    path.exists()
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// An error of the operating system as a short clause, without its number.
pub(crate) fn reason(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file or folder".into(),
        _ => {
            let text = error.to_string();
            let (first, rest) = text.split_at(text.chars().next().map_or(0, char::len_utf8));
            first.to_lowercase() + rest.split(" (os error").next().unwrap_or_default()
        }
    }
}

/// A typed path, in which `~/` is the home folder as in a shell.
pub(crate) fn expanded(typed: &str) -> PathBuf {
    let home = || Some(etcetera::home_dir().ok()?.join(typed.trim().strip_prefix("~/")?));
    home().unwrap_or_else(|| typed.trim().into())
}

#[derive(Debug, thiserror::Error)]
#[error("Cannot read {}: {}.", path.display(), reason(cause))]
pub(crate) struct Unreadable {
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
