//! Where a result goes. A file is written under another name and renamed when it is whole.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::cli::failure::Failure;
use crate::cli::supervisor;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

pub enum Destination {
    Standard,
    /// A device, a pipe or an open descriptor, which cannot be replaced.
    Stream(PathBuf),
    File(PathBuf),
}

impl Destination {
    /// Finds out before the work starts whether its result can be written.
    pub fn check(path: Option<&Path>) -> Result<Self, Failure> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(Self::Standard);
        };
        let target = match followed(path) {
            Err(descriptor) if descriptor.ends_with("1") && is_ours(&descriptor) => {
                return Ok(Self::Standard);
            }
            Err(_) => return Ok(Self::Stream(path.into())),
            Ok(target) => target,
        };
        let destination = match fs::metadata(path) {
            Ok(found) if found.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
            Ok(found) if !found.is_file() => return Ok(Self::Stream(path.into())),
            // A link stays a link, and a file that may not be written is not replaced either.
            Ok(_) => File::options().append(true).open(path).map(|_| target),
            Err(_) if path.to_string_lossy().ends_with(std::path::is_separator) => {
                Err(io::ErrorKind::IsADirectory.into())
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(target),
            Err(error) => Err(error),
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

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where symbolic links lead, whether or not a file is there. The error is the path of an open
/// descriptor, such as `/proc/self/fd/1`, if they lead through one.
fn followed(path: &Path) -> Result<PathBuf, PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = fs::canonicalize(folder_of(&path)).unwrap_or_default();
        if folder.ends_with("fd") && (folder.starts_with("/proc") || folder == Path::new("/dev/fd"))
        {
            return Err(folder.join(path.file_name().unwrap_or_default()));
        }
        let Ok(target) = fs::read_link(&path) else { break };
        path = folder.join(target);
    }
    Ok(path)
}

fn is_ours(descriptor: &Path) -> bool {
    descriptor.starts_with("/dev/fd")
        || descriptor.starts_with(format!("/proc/{}", std::process::id()))
}

#[cfg(unix)]
fn has_other_names(file: &fs::Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(not(unix))]
fn has_other_names(_: &fs::Metadata) -> bool {
    false
}

/// Copies `file` into the one at `path`. That grows first, so a full disk leaves it as it was.
fn overwrite(path: &Path, file: &mut File) -> io::Result<()> {
    let mut target = File::options().write(true).open(path)?;
    let (old, new) = (target.metadata()?.len(), file.metadata()?.len());
    let mut copy = |start: u64, length: u64, target: &mut File| {
        file.seek(SeekFrom::Start(start)).and_then(|_| target.seek(SeekFrom::Start(start)))?;
        io::copy(&mut Read::take(&mut *file, length), target)
    };
    if let Err(error) = copy(old, new.saturating_sub(old), &mut target) {
        return target.set_len(old).and(Err(error));
    }
    copy(0, old.min(new), &mut target).and_then(|_| target.set_len(new))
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
    let old = fs::metadata(path).ok();
    old.iter().try_for_each(|old| file.set_permissions(old.permissions()))?;
    supervisor::exclusively(|state| {
        // Renaming would leave the other names of a hard link with the old contents.
        if old.as_ref().is_some_and(has_other_names) {
            overwrite(path, &mut file)?;
            state.unfinished = None;
        }
        drop(file);
        state.unfinished.take().map_or(Ok(()), |name| name.persist(path))?;
        state.is_done = is_last;
        Ok(())
    })
}

/// A new hidden file in the folder of `path`, with the permissions that any new file gets.
fn sibling(path: &Path) -> io::Result<NamedTempFile> {
    let folder = folder_of(path);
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
