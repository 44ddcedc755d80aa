//! Finds the files that a class has handed in, and names the feedback on each.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};

use crate::diagnostic::{Diagnostic, Result};
use crate::host::{FileKind, Host};

/// What archivers and file managers leave in a folder, besides names that start with a dot.
const LITTER: [&str; 3] = ["__MACOSX", "Thumbs.db", "desktop.ini"];

/// The files among `given` and in its folders, each once, but for the teacher's `own` files and folders.
pub fn papers<'a>(
    host: &dyn Host,
    given: &[PathBuf],
    own: impl Iterator<Item = &'a PathBuf>,
) -> Result<Vec<PathBuf>> {
    if let Some(missing) = given.iter().find(|path| host.find(path).is_none()) {
        let error = Diagnostic::new(format!("there is no file or folder `{}`", missing.display()));
        return Err(error.help("nothing was marked; check its spelling"));
    }
    let mut seen = BTreeSet::from_iter(own.filter_map(|path| Some(host.find(path)?.path)));
    let (mut files, mut pending) = (Vec::new(), Vec::from_iter(given.iter().rev().cloned()));
    while let Some(path) = pending.pop() {
        match host.find(&path) {
            Some(entry) if seen.contains(&entry.path) => {}
            Some(entry) if entry.kind == FileKind::Folder => {
                seen.insert(entry.path);
                let mut names = host.list(&path);
                names.retain(|name| !name.starts_with('.') && !LITTER.contains(&name.as_str()));
                names.sort();
                pending.extend(names.iter().rev().map(|name| path.join(name)));
            }
            _ if files.contains(&path) => {}
            _ => files.push(path),
        }
    }
    if files.is_empty() {
        return Err(Diagnostic::new("there is no file to mark there")
            .help("name the students' files, or their folder"));
    }
    Ok(files)
}

/// A different name for each file, from the parts of its path that the files do not all share.
pub fn feedback_names(files: &[&Path]) -> Vec<String> {
    let parts = |file: &&Path| {
        let stem = file.with_extension("");
        let names = stem.components().filter(|part| matches!(part, Component::Normal(_)));
        Vec::from_iter(names.map(|part| part.as_os_str().to_string_lossy().into_owned()))
    };
    let all = Vec::from_iter(files.iter().map(parts));
    let is_shared =
        |&index: &usize| all.iter().all(|parts| index + 1 < parts.len() && parts[index] == all[0][index]);
    let (shared, mut taken) = ((0..).take_while(is_shared).count(), BTreeSet::new());
    let name = |parts: &Vec<String>| {
        let stem = parts[shared..].join("-");
        let numbered = (2..).map(|number| format!("{stem}-{number}.txt"));
        // Some file systems do not tell capitals apart.
        let mut names = [format!("{stem}.txt")].into_iter().chain(numbered);
        names.find(|name| taken.insert(name.to_lowercase())).expect("there are always more names")
    };
    all.iter().map(name).collect()
}
