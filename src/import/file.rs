//! Finds a file, and reads no more of it than the limit allows.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use unicode_normalization::UnicodeNormalization;

use super::decode::decode;
use crate::limits::MAX_FILE_BYTES;
use crate::syntax::{Diagnostic, Source};
use crate::words::nearest;

/// Reads and decodes a file.
pub fn read(path: &Path) -> Result<Rc<Source>, Diagnostic> {
    let name = path.display().to_string();
    let found = if path.exists() { path.to_owned() } else { respelled(path) };
    if found.is_dir() {
        return Err(Diagnostic::new(format!("`{name}` is a folder, not a file")).suggest(
            "",
            entries(&found),
            "files in it",
        ));
    }
    match bytes(&found) {
        Ok(Some(bytes)) => decode(bytes, |text| Source {
            name: name.clone(),
            text,
            path: Some(found.clone()),
            first_line: 1,
        }),
        Ok(None) => Err(Diagnostic::limit(format!(
            "`{name}` is larger than {} MiB, which is the limit",
            MAX_FILE_BYTES >> 20
        ))),
        Err(error) if error.kind() == ErrorKind::NotFound => Err(missing(&name, &found)),
        Err(error) => Err(Diagnostic::new(format!("cannot read `{name}`: {}", error.kind()))),
    }
}

/// `None` if there are too many. A device or a pipe does not know its size, and may never end.
fn bytes(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    if size > MAX_FILE_BYTES {
        return Ok(None);
    }
    let mut bytes = Vec::with_capacity(size as usize);
    let size = file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    Ok((size as u64 <= MAX_FILE_BYTES).then_some(bytes))
}

/// `path` with its accents composed as they are on the disk, which depends on the system that wrote it.
fn respelled(path: &Path) -> PathBuf {
    path.iter().fold(PathBuf::new(), |folder, part| {
        let text = part.to_string_lossy();
        let spellings = [text.to_string(), text.nfc().collect::<String>(), text.nfd().collect()]
            .map(|part| folder.join(part));
        spellings.into_iter().find(|path| path.exists()).unwrap_or_else(|| folder.join(part))
    })
}

fn entries(folder: &Path) -> Vec<String> {
    let entries = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten();
    let mut names: Vec<String> =
        entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    names.sort();
    names
}

fn missing(name: &str, path: &Path) -> Diagnostic {
    let error = Diagnostic::new(format!("there is no file `{name}`"));
    let Some(lost) =
        path.ancestors().take_while(|part| !part.as_os_str().is_empty() && !part.exists()).last()
    else {
        return error;
    };
    let (folder, wanted) =
        (lost.parent().unwrap_or(lost), lost.file_name().unwrap_or_default().to_string_lossy());
    let mut names = entries(folder);
    names.retain(|name| *name != wanted);
    let with_ending = names.iter().find(|name| Path::new(name).file_stem() == lost.file_name());
    match (with_ending.or_else(|| nearest(&wanted, &names)), path.strip_prefix(lost)) {
        (Some(near), Ok(rest)) => {
            let meant: PathBuf = folder.join(near).iter().chain(rest).collect();
            error.help(format!("did you mean `{}`?", meant.display()))
        }
        _ if lost != path => error.help(format!("there is no folder `{}`", lost.display())),
        _ => error,
    }
}
