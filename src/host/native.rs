//! The operating system as a host.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use super::interface::{FileEntry, FileKind, Host};
use super::state_folder;
use crate::memory::has_room_for;

/// More links in a row than this are a loop.
const MOST_LINKS: usize = 40;

/// A larger file is worth asking for room, and reading on two threads.
const LARGE_FILE: u64 = 1 << 20;

/// The allocator sets 64 MB of addresses aside for each thread. Under a tight `ulimit -v`, that would take the room
/// which a game has just been promised.
const ROOM_FOR_THREADS: u64 = 1 << 30;

pub struct Native;

impl Host for Native {
    fn find(&self, path: &Path) -> Option<FileEntry> {
        let path = if path.as_os_str().is_empty() { Path::new(".") } else { path };
        let kind = match fs::metadata(path).ok()? {
            found if found.is_dir() => FileKind::Folder,
            found if found.is_file() && !is_open_stream(path) => FileKind::File,
            _ => FileKind::Stream,
        };
        Some(FileEntry { path: path.canonicalize().unwrap_or_else(|_| path.to_owned()), kind })
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let entries = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten();
        entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect()
    }

    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        let file = File::open(path)?;
        // A device or a pipe does not know its size, and may never end.
        let size = file.metadata()?.len();
        if size > most {
            return Err(ErrorKind::FileTooLarge.into());
        }
        // Decoding may copy it.
        if size > LARGE_FILE && !has_room_for(2 * size) {
            return Err(ErrorKind::OutOfMemory.into());
        }
        #[cfg(unix)]
        if size > LARGE_FILE
            && self.threads() > 1
            && let Some(bytes) = read_in_halves(&file, size)
        {
            return Ok(bytes);
        }
        let mut bytes = Vec::with_capacity(size as usize);
        if file.take(most.saturating_add(1)).read_to_end(&mut bytes)? as u64 > most {
            return Err(ErrorKind::FileTooLarge.into());
        }
        Ok(bytes)
    }

    fn write(
        &self,
        path: &Path,
        contents: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        if self.find(path).is_some_and(|entry| entry.kind != FileKind::File) {
            let mut stream = BufWriter::new(fs::OpenOptions::new().append(true).open(path)?);
            return contents(&mut stream).and_then(|()| stream.flush());
        }
        let target =
            link_chain(path).last().filter(|last| !last.is_symlink()).ok_or(ErrorKind::InvalidInput)?;
        replace(&target, contents)
    }

    fn home(&self) -> Option<PathBuf> {
        std::env::home_dir()
    }

    fn ended_journals(&self) -> Vec<(PathBuf, Duration)> {
        state_folder::ended_journals()
    }

    fn now(&self) -> Duration {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        START.elapsed()
    }

    fn threads(&self) -> usize {
        static THREADS: LazyLock<usize> = LazyLock::new(|| match has_room_for(ROOM_FOR_THREADS) {
            true => std::thread::available_parallelism().map_or(1, usize::from),
            false => 1,
        });
        *THREADS
    }
}

/// All of `file`, unless it turns out not to have just `size` bytes. Most of the time goes to getting the memory,
/// which two threads do twice as fast.
#[cfg(unix)]
fn read_in_halves(file: &File, size: u64) -> Option<Vec<u8>> {
    use std::os::unix::fs::FileExt;

    let mut bytes = vec![0; size as usize];
    let (first, second) = bytes.split_at_mut(size as usize / 2);
    std::thread::scope(|scope| {
        let read_second = || file.read_exact_at(second, size / 2);
        let other = std::thread::Builder::new().spawn_scoped(scope, read_second).ok()?;
        file.read_exact_at(first, 0).and(other.join().ok()?).ok()
    })?;
    matches!(file.read_at(&mut [0], size), Ok(0)).then_some(bytes)
}

/// `path`, and then what each link leads to, whether that exists or not.
fn link_chain(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS)
}

/// Whether `path` is one of this process's own streams, such as `/dev/stdout`, whatever that is sent to.
fn is_open_stream(path: &Path) -> bool {
    let lists_streams = |folder: PathBuf| {
        folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")
    };
    cfg!(unix) && link_chain(path).filter_map(|step| step.parent()?.canonicalize().ok()).any(lists_streams)
}

/// Replaces the file at `path` in one step, once all of `contents` is on the disk.
fn replace(path: &Path, contents: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
        return Err(ErrorKind::PermissionDenied.into());
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made by hand, so that it gets the permissions of any new file, and not those of a secret.
    let temporary =
        tempfile::Builder::new().prefix(".fhml-").make_in(folder, |path| File::create_new(path))?;
    let mut writer = BufWriter::new(temporary.as_file());
    contents(&mut writer)?;
    writer.flush()?;
    drop(writer);
    if let Some(existing) = existing {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    temporary.as_file().sync_all()?;
    temporary.persist(path).map(drop).map_err(|failure| failure.error)
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_read_in_halves_only_if_it_has_kept_its_size() {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(b"seven b").unwrap();
        assert_eq!(
            [6, 7, 8].map(|size| read_in_halves(&file, size)),
            [None, Some(b"seven b".to_vec()), None]
        );
    }
}
