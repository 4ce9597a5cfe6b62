//! Where an output goes, and how to write there without harm.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// As many symbolic links in a row as Linux follows.
const MOST_LINKS: usize = 40;

/// What a path on the command line stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Target {
    /// `-`, or a name of standard output.
    Stdout,
    /// A device, a pipe or an open descriptor. It is written to, and never replaced.
    Stream(PathBuf),
    /// An ordinary file, present or not, with every link on the way resolved. It is replaced in one step.
    File(PathBuf),
}

impl Target {
    /// Finds out what `path` is. Fails now, and not after a long search, if it cannot be written.
    pub(super) fn resolve(path: &Path) -> io::Result<Self> {
        if path == Path::new("-") {
            return Ok(Self::Stdout);
        }
        let mut path = path.to_owned();
        for _ in 0..MOST_LINKS {
            if path.is_dir() || path.as_os_str().to_string_lossy().ends_with(std::path::is_separator) {
                return Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a folder, not a file"));
            }
            let folder = folder_of(&path).canonicalize().map_err(|error| match error.kind() {
                io::ErrorKind::NotFound => io::Error::new(error.kind(), "its folder does not exist"),
                _ => error,
            })?;
            let name = path.file_name().ok_or(io::ErrorKind::InvalidFilename)?;
            // A descriptor's link leads to a file that the shell has open: replacing it would lose what is there.
            if Path::new("/dev/fd").canonicalize().is_ok_and(|descriptors| descriptors == folder) {
                return Ok(if name == "1" { Self::Stdout } else { Self::Stream(path) });
            }
            path = folder.join(name);
            match fs::symlink_metadata(&path) {
                Ok(found) if found.is_symlink() => path = folder.join(fs::read_link(&path)?),
                Ok(found) if !found.is_file() => return Ok(Self::Stream(path)),
                // A rename would get round the file's own permissions.
                Ok(_) => return OpenOptions::new().write(true).open(&path).and_then(|_| Self::file(path)),
                Err(error) if error.kind() == io::ErrorKind::NotFound => return Self::file(path),
                Err(error) => return Err(error),
            }
        }
        Err(io::Error::other("its symbolic links go round in a circle"))
    }

    fn file(path: PathBuf) -> io::Result<Self> {
        draft_beside(&path).map(|_| Self::File(path))
    }
}

/// Writes `bytes` to a hidden file beside `path`, which vanishes unless it is renamed to `path`.
pub(super) fn stage(path: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    let mut draft = draft_beside(path)?;
    if let Ok(old) = fs::metadata(path) {
        // Some file systems have no permissions to set.
        let _ = draft.as_file().set_permissions(old.permissions());
    }
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    Ok(draft)
}

pub(super) fn append(stream: &Path, bytes: &[u8]) -> io::Result<()> {
    match OpenOptions::new().append(true).open(stream)?.write_all(bytes) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    // Opened as any new file is: tempfile's own way gives mode 0600, and errors that name the hidden file.
    tempfile::Builder::new().prefix(".lfs-tool-").make_in(folder_of(path), |draft| File::create_new(draft))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
