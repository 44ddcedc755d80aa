//! Finds a file, and reads no more of it than the limit allows.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use unicode_normalization::UnicodeNormalization;

use super::decode::decode;
use crate::diagnostic::{Diagnostic, Result, Source};
use crate::host::{FileKind, Host};
use crate::limits::MAX_FILE_BYTES;
use crate::words::nearest;

/// Reads and decodes a file.
pub fn read(host: &dyn Host, path: &Path) -> Result<Rc<Source>> {
    let name = path.display().to_string();
    let found = if host.find(path).is_some() { path.to_owned() } else { respelled(host, path) };
    if host.find(&found).is_some_and(|entry| entry.kind == FileKind::Folder) {
        let error = Diagnostic::new(format!("`{name}` is a folder, not a file"));
        return Err(error.suggest("", entries(host, &found), "files in it"));
    }
    let bytes = host.read(&found, MAX_FILE_BYTES).map_err(|error| match error.kind() {
        ErrorKind::FileTooLarge => Diagnostic::limit(format!(
            "`{name}` is larger than {} MiB, which is the limit",
            MAX_FILE_BYTES >> 20
        )),
        ErrorKind::OutOfMemory => no_room(&format!("`{name}`")),
        ErrorKind::NotFound => missing(host, &name, &found),
        _ if error.get_ref().is_some() => Diagnostic::new(format!("cannot read `{name}`: {error}")),
        kind => Diagnostic::new(format!("cannot read `{name}`: {kind}")),
    })?;
    decode(bytes, |text| Source { name: name.clone(), text, path: Some(found.clone()), first_line: 1 })
}

/// The error for a file, `what`, that does not fit the memory.
pub fn no_room(what: &str) -> Diagnostic {
    Diagnostic::limit(format!("{what} needs more memory than the system allows")).help(match cfg!(unix) {
        true => "raise the system's limit (`ulimit -v`)",
        false => "close other programs",
    })
}

/// `path` with its accents composed as they are on the disk, which depends on the system that wrote it.
fn respelled(host: &dyn Host, path: &Path) -> PathBuf {
    path.iter().fold(PathBuf::new(), |folder, part| {
        let text = part.to_string_lossy();
        let spellings = [text.to_string(), text.nfc().collect::<String>(), text.nfd().collect()]
            .map(|part| folder.join(part));
        spellings.into_iter().find(|path| host.find(path).is_some()).unwrap_or_else(|| folder.join(part))
    })
}

fn entries(host: &dyn Host, folder: &Path) -> Vec<String> {
    let mut names = host.list(folder);
    names.sort();
    names
}

fn missing(host: &dyn Host, name: &str, path: &Path) -> Diagnostic {
    let error = Diagnostic::new(format!("there is no file `{name}`"));
    let error = error.help("check its spelling and its folder; at the prompt, Tab completes a path");
    let Some(lost) =
        path.ancestors().take_while(|part| !part.as_os_str().is_empty() && host.find(part).is_none()).last()
    else {
        return error;
    };
    let (folder, wanted) =
        (lost.parent().unwrap_or(lost), lost.file_name().unwrap_or_default().to_string_lossy());
    let mut names = entries(host, folder);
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
