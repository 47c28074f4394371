//! A zip archive, of which only the entries that are graded are ever unpacked, and only into memory.
//!
//! Anyone in a class can put a file into the download, so no size that the archive states is trusted.

use std::{
    fs::File,
    io::{self, BufReader, Read, Seek, SeekFrom},
    path::Path,
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use zip::{ZipArchive, result::ZipError};

use crate::store::file;

const MOST_ENTRIES: usize = 50_000;
/// What may be read to list the entries. The list is held in memory, before its entries can be counted.
const LARGEST_LIST: u64 = 32 << 20;
const LARGEST_ENTRY: u64 = 4 << 20;
const MOST_UNPACKED: u64 = 1 << 30;

#[derive(Debug, thiserror::Error)]
pub(crate) enum ArchiveError {
    #[error("it passes the limit of 50,000 entries or 32 MiB of names for an archive. Split it, or unpack it yourself")]
    TooManyEntries,
    #[error("it passes the limit of 4 MiB for an answer in an archive")]
    EntryTooLarge,
    #[error("its answers pass the limit of 1 GiB together")]
    TooMuchUnpacked,
    #[error("it has a password")]
    Encrypted,
    #[error("it is damaged, or packed in a way that keller does not know ({0})")]
    Damaged(String),
    #[error("{}", file::reason(.0))]
    Io(#[from] io::Error),
}

impl From<ZipError> for ArchiveError {
    fn from(error: ZipError) -> Self {
        match error {
            ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => Self::Encrypted,
            other => Self::Damaged(other.to_string()),
        }
    }
}

/// A file that ends early once its allowance is used up.
struct MeteredFile {
    file: BufReader<File>,
    allowance: Arc<AtomicU64>,
}

impl Read for MeteredFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.by_ref().take(self.allowance.load(Relaxed)).read(buffer)?;
        self.allowance.fetch_sub(count as u64, Relaxed);
        Ok(count)
    }
}

impl Seek for MeteredFile {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.file.seek(position)
    }
}

pub(super) struct Archive {
    zip: Mutex<ZipArchive<MeteredFile>>,
    allowance: Arc<AtomicU64>,
    unpacked: AtomicU64,
}

pub(super) struct ArchiveEntry {
    pub(super) index: usize,
    /// With `/` between its parts. It only ever names the entry, and no file on the disk.
    pub(super) path: String,
}

/// Whether a path is that of an archive, which its name says.
pub(super) fn is_archive(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip")) && !path.is_dir()
}

impl Archive {
    pub(super) fn open(path: &Path) -> Result<Self, ArchiveError> {
        let allowance = Arc::new(AtomicU64::new(LARGEST_LIST));
        let file = MeteredFile { file: BufReader::new(file::open_regular(path)?), allowance: allowance.clone() };
        let zip = match ZipArchive::new(file) {
            Ok(zip) if zip.len() <= MOST_ENTRIES => zip,
            Err(error) if allowance.load(Relaxed) > 0 => return Err(error.into()),
            Ok(_) | Err(_) => return Err(ArchiveError::TooManyEntries),
        };
        allowance.store(u64::MAX, Relaxed);
        Ok(Self { zip: Mutex::new(zip), allowance, unpacked: AtomicU64::new(0) })
    }

    /// The entries that are files, without folders and links.
    pub(super) fn entries(&self) -> Result<Vec<ArchiveEntry>, ArchiveError> {
        let mut zip = self.zip.lock().unwrap_or_else(PoisonError::into_inner);
        let mut entries = Vec::new();
        for index in 0..zip.len() {
            let entry = zip.by_index_raw(index)?;
            // Many programs write names in UTF-8 without saying so.
            let name = match str::from_utf8(entry.name_raw()) {
                Ok(name) => name.to_owned(),
                Err(_) => entry.name()?.into_owned(),
            };
            if entry.is_file() {
                entries.push(ArchiveEntry { index, path: name.replace('\\', "/") });
            }
        }
        Ok(entries)
    }

    pub(super) fn read(&self, index: usize) -> Result<Vec<u8>, ArchiveError> {
        let mut zip = self.zip.lock().unwrap_or_else(PoisonError::into_inner);
        if self.is_exhausted() {
            return Err(ArchiveError::TooMuchUnpacked);
        }
        // Packed data can be long and yield nothing, so it has a bound too.
        self.allowance.store(2 * LARGEST_ENTRY, Relaxed);
        let entry = zip.by_index(index)?;
        if entry.size() > LARGEST_ENTRY {
            return Err(ArchiveError::EntryTooLarge);
        }
        let mut bytes = Vec::new();
        let result = entry.take(LARGEST_ENTRY + 1).read_to_end(&mut bytes);
        let packed = 2 * LARGEST_ENTRY - self.allowance.load(Relaxed);
        self.unpacked.fetch_add(packed.max(bytes.len() as u64), Relaxed);
        result.map_err(|error| ArchiveError::Damaged(error.to_string()))?;
        if bytes.len() as u64 > LARGEST_ENTRY { Err(ArchiveError::EntryTooLarge) } else { Ok(bytes) }
    }

    /// Whether so much has been unpacked that no more will be.
    pub(super) fn is_exhausted(&self) -> bool {
        self.unpacked.load(Relaxed) > MOST_UNPACKED
    }
}
