//! Writing to a path without losing what is there.
//!
//! A stream or a device is written to. A regular file is replaced in one step if a new file can be just like it: the
//! same owner, group, permissions and extended attributes, which hold its ACL. Otherwise it is overwritten in place.

use std::{
    fs::{self, File},
    io::{self, BufWriter, ErrorKind, IsTerminal, Read, Seek, SeekFrom, Write},
    path::{Path, PathBuf},
};

use tempfile::NamedTempFile;

use super::file::{self, folder_of};

/// A longer chain of symbolic links counts as a circle, as it does for Linux.
const MOST_LINKS: usize = 40;
const STDOUT_DESCRIPTOR: u32 = 1;
const STDERR_DESCRIPTOR: u32 = 2;

/// What a path leads to.
enum Destination {
    /// A file that this process has open already, by its number, as `/dev/stdout` names one.
    Descriptor(u32),
    /// The path at the end of all symbolic links. It need not exist.
    Path(PathBuf),
}

/// The number of the descriptor of this process that a path names, if it names one.
fn descriptor(path: &Path) -> Option<u32> {
    let number = path.file_name()?.to_str()?.parse().ok()?;
    let folder = fs::canonicalize(folder_of(path)).ok()?;
    let is_own =
        ["/dev/fd", "/proc/thread-self/fd"].iter().any(|own| fs::canonicalize(own).is_ok_and(|own| own == folder));
    is_own.then_some(number)
}

fn resolve(path: &Path) -> io::Result<Destination> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        // The link of a descriptor names the file that a shell has redirected it to, which is not ours to replace.
        if let Some(number) = descriptor(&path) {
            return Ok(Destination::Descriptor(number));
        }
        match fs::read_link(&path) {
            Ok(target) => path = path.parent().unwrap_or(Path::new("")).join(target),
            Err(_) => return Ok(Destination::Path(path)),
        }
    }
    Err(io::Error::other("its symbolic links run in a circle"))
}

/// Whether `path` is a stream, a pipe or a device, which takes text but does not keep it under this name.
pub(crate) fn is_stream(path: &Path) -> bool {
    matches!(resolve(path), Ok(Destination::Descriptor(_)))
        || fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Output on its way to a path. A regular file changes only when this is finished.
pub(crate) struct Output {
    writer: BufWriter<Box<dyn Write>>,
    /// `None` for a stream.
    staged: Option<Staged>,
}

/// The new content of a regular file.
struct Staged {
    target: PathBuf,
    /// The file that is there already. It is open for writing, which proves that the user may write it.
    old: Option<File>,
    new: NamedTempFile,
}

impl Output {
    pub(crate) fn standard() -> Self {
        Self::stream(io::stdout())
    }

    fn stream(stream: impl Write + 'static) -> Self {
        Self { writer: BufWriter::new(Box::new(stream)), staged: None }
    }

    /// For a pipe, this waits until it has a reader.
    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        match resolve(path)? {
            Destination::Descriptor(STDOUT_DESCRIPTOR) => Ok(Self::standard()),
            Destination::Descriptor(STDERR_DESCRIPTOR) => Ok(Self::stream(io::stderr())),
            Destination::Path(target) if !is_stream(path) => {
                let staged = Staged::new(target)?;
                let writer = Box::new(staged.new.as_file().try_clone()?);
                Ok(Self { writer: BufWriter::new(writer), staged: Some(staged) })
            }
            Destination::Descriptor(_) | Destination::Path(_) => {
                Ok(Self::stream(File::options().append(true).open(path)?))
            }
        }
    }

    pub(crate) fn is_file(&self) -> bool {
        self.staged.is_some()
    }

    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.writer.flush()?;
        self.staged.map_or(Ok(()), Staged::commit)
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// Writes for the explorer, which must neither wait for the reader of a pipe nor have its screen written over.
pub(crate) fn write_at_once(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if !is_stream(path) {
        let mut output = Output::open(path)?;
        output.write_all(bytes)?;
        return output.finish();
    }
    let mut stream = file::without_waiting().append(true).open(path)?;
    if stream.is_terminal() {
        return Err(io::Error::other("it is a terminal"));
    }
    stream.write_all(bytes)
}

impl Staged {
    fn new(target: PathBuf) -> io::Result<Self> {
        // The system would let root write a read-only file, so that is checked here.
        if fs::metadata(&target).is_ok_and(|old| old.permissions().readonly()) {
            return Err(io::Error::other("the file is read-only"));
        }
        let old = match File::options().write(true).open(&target) {
            Ok(old) => Some(old),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let mut builder = tempfile::Builder::new();
        builder.prefix(".keller-");
        #[cfg(unix)]
        {
            use std::os::unix::fs::PermissionsExt;
            // A replacement stays private until it gets the old file's permissions. A new file gets the usual ones.
            let mode = if old.is_some() { 0o600 } else { 0o666 };
            builder.permissions(fs::Permissions::from_mode(mode));
        }
        let mut new = builder.tempfile_in(folder_of(&target));
        // A file may be writable in a folder that is not.
        if old.is_some() && new.as_ref().is_err_and(|error| error.kind() != ErrorKind::StorageFull) {
            new = builder.tempfile();
        }
        // The full error would name the temporary file.
        let new = new.map_err(|error| io::Error::from(error.kind()))?;
        Ok(Self { target, old, new })
    }

    fn commit(self) -> io::Result<()> {
        let Self { target, old, mut new } = self;
        let Some(old) = old else {
            new.as_file().sync_all()?;
            return new.persist(&target).map(drop).map_err(|failure| failure.error);
        };
        let is_beside_target = folder_of(new.path()).canonicalize()? == folder_of(&target).canonicalize()?;
        if is_beside_target && make_alike(new.as_file(), &old).is_ok() {
            new.as_file().sync_all()?;
            match new.persist(&target) {
                Ok(_) => return Ok(()),
                // A file that is mounted by itself, as in a container, cannot be replaced.
                Err(failure) => new = failure.file,
            }
        }
        overwrite(&old, new.as_file())
    }
}

/// Gives the new file the owner, group, attributes and permissions of the old one. This fails where it needs a
/// privileged user, as giving a file away does.
fn make_alike(new: &File, old: &File) -> io::Result<()> {
    let metadata = old.metadata()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        fchown(new, Some(metadata.uid()), Some(metadata.gid()))?;
    }
    #[cfg(target_os = "linux")]
    copy_attributes(new, old)?;
    new.set_permissions(metadata.permissions())
}

#[cfg(target_os = "linux")]
fn copy_attributes(new: &File, old: &File) -> io::Result<()> {
    use rustix::fs::{XattrFlags, fgetxattr, fremovexattr, fsetxattr};
    // The new file may have inherited an ACL from its folder.
    let wanted = attribute_names(old)?;
    for name in attribute_names(new)?.iter().filter(|name| !wanted.contains(name)) {
        fremovexattr(new, name)?;
    }
    let mut value = vec![0; LARGEST_ATTRIBUTE];
    for name in &wanted {
        let length = fgetxattr(old, name, &mut value[..])?;
        fsetxattr(new, name, &value[..length], XattrFlags::empty())?;
    }
    Ok(())
}

/// Linux's limit both for a value and for the list of names.
#[cfg(target_os = "linux")]
const LARGEST_ATTRIBUTE: usize = 64 << 10;

#[cfg(target_os = "linux")]
fn attribute_names(file: &File) -> io::Result<Vec<Vec<u8>>> {
    let mut list = vec![0; LARGEST_ATTRIBUTE];
    let length = match rustix::fs::flistxattr(file, &mut list[..]) {
        Err(rustix::io::Errno::NOTSUP) => 0,
        listed => listed?,
    };
    Ok(list[..length].split(|&byte| byte == 0).filter(|name| !name.is_empty()).map(<[u8]>::to_vec).collect())
}

/// Writes what lies past the old end first. So a full disk or quota shows before any old byte has changed.
fn overwrite(mut old: &File, mut new: &File) -> io::Result<()> {
    let old_length = old.metadata()?.len();
    let new_length = new.metadata()?.len();
    old.seek(SeekFrom::Start(old_length))?;
    new.seek(SeekFrom::Start(old_length))?;
    if let Err(error) = io::copy(&mut new, &mut old).and_then(|_| old.sync_all()) {
        old.set_len(old_length)?;
        return Err(error);
    }
    old.rewind()?;
    new.rewind()?;
    io::copy(&mut new.take(old_length), &mut old)?;
    old.set_len(new_length)?;
    old.sync_all()
}
