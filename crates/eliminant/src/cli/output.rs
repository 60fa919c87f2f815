//! Where a result goes. A file is written under another name and renamed when it is whole.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::cli::failure::Failure;
use crate::cli::supervisor;

pub enum Destination {
    Standard,
    /// A device or a pipe, which cannot be replaced.
    Stream(PathBuf),
    File(PathBuf),
}

impl Destination {
    /// Finds out before the work starts whether its result can be written.
    pub fn check(path: Option<&Path>) -> Result<Self, Failure> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(Self::Standard);
        };
        let destination = match fs::metadata(path) {
            Ok(found) if found.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
            Ok(found) if !found.is_file() || path.starts_with("/dev") => {
                return Ok(Self::Stream(path.into()));
            }
            // A link stays a link, and a file that may not be written is not replaced either.
            Ok(_) => File::options().append(true).open(path).and_then(|_| fs::canonicalize(path)),
            Err(_) if path.to_string_lossy().ends_with(std::path::is_separator) => {
                Err(io::ErrorKind::IsADirectory.into())
            }
            Err(_) => Ok(path.into()),
        };
        let probed =
            destination.and_then(|path| supervisor::exclusively(|_| sibling(&path).map(|_| path)));
        probed.map(Self::File).map_err(|error| Failure::writing(&path.display().to_string(), error))
    }

    /// Writes the result, after which it is too late to fail.
    pub fn write(
        &self,
        contents: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>,
    ) -> Result<(), Failure> {
        self.put(true, contents)
    }

    /// Writes something that further output will follow.
    pub fn write_first(
        &self,
        contents: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>,
    ) -> Result<(), Failure> {
        self.put(false, contents)
    }

    fn put(
        &self,
        is_last: bool,
        contents: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let buffered = |out: &mut (dyn Write + Send)| {
            let mut out = BufWriter::new(out);
            contents(&mut out).and_then(|()| out.flush())
        };
        let (path, written) = match self {
            Self::Standard => (Path::new("standard output"), buffered(&mut io::stdout())),
            Self::Stream(path) => (
                &**path,
                File::options().append(true).open(path).and_then(|mut file| buffered(&mut file)),
            ),
            Self::File(path) => (&**path, replace(path, is_last, buffered)),
        };
        written.map_err(|error| Failure::writing(&path.display().to_string(), error))
    }
}

fn replace(
    path: &Path,
    is_last: bool,
    contents: impl FnOnce(&mut (dyn Write + Send)) -> io::Result<()>,
) -> io::Result<()> {
    let mut file = supervisor::exclusively(|state| {
        let (file, name) = sibling(path)?.into_parts();
        state.unfinished = Some(name);
        io::Result::Ok(file)
    })?;
    contents(&mut file)?;
    if let Ok(old) = fs::metadata(path) {
        file.set_permissions(old.permissions())?;
    }
    drop(file);
    supervisor::exclusively(|state| {
        state.unfinished.take().map_or(Ok(()), |name| name.persist(path))?;
        state.is_done = is_last;
        Ok(())
    })
}

/// A new hidden file in the folder of `path`, with the permissions that any new file gets.
fn sibling(path: &Path) -> io::Result<NamedTempFile> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::metadata(folder)?;
    let mut builder = tempfile::Builder::new();
    if let Some(permissions) = default_permissions() {
        builder.permissions(permissions);
    }
    builder.prefix(".eliminant-").tempfile_in(folder)
}

fn default_permissions() -> Option<Permissions> {
    #[cfg(unix)]
    return Some(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    #[cfg(not(unix))]
    None
}
