//! The folder for what lasts from one session to the next, where each system expects it.

use std::fs::File;
use std::path::PathBuf;
use std::time::Duration;

/// It may not exist yet.
pub fn path() -> Option<PathBuf> {
    let set = |variable| std::env::var_os(variable).map(PathBuf::from).filter(|folder| folder.is_absolute());
    if let Some(chosen) = set("XDG_STATE_HOME") {
        return Some(chosen.join("fhml"));
    }
    let home = std::env::home_dir();
    // The first release kept its state here on every system.
    let unix = home.as_ref().map(|home| home.join(".local").join("state").join("fhml"));
    match std::env::consts::OS {
        _ if unix.as_ref().is_some_and(|unix| unix.is_dir()) => unix,
        "windows" => Some(set("LOCALAPPDATA")?.join("fhml")),
        "macos" => Some(home?.join("Library/Application Support/fhml")),
        _ => unix,
    }
}

pub fn journals() -> Option<PathBuf> {
    Some(path()?.join("journals"))
}

/// The journals that no shell is writing, latest first, each with the time since its last command.
/// A shell holds a lock on its own, which the system lets go however the shell ends.
pub fn ended_journals() -> Vec<(PathBuf, Duration)> {
    let entries = journals().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
    let mut journals = Vec::from_iter(entries.filter_map(|entry| {
        let metadata = entry.metadata().ok().filter(|metadata| metadata.is_file() && metadata.len() > 0)?;
        Some((metadata.modified().ok()?, entry.path()))
            .filter(|(_, path)| path.extension() == Some("fhml".as_ref()))
    }));
    journals.retain(|(_, path)| File::open(path).is_ok_and(|file| file.try_lock_shared().is_ok()));
    journals.sort();
    journals.into_iter().rev().map(|(time, path)| (path, time.elapsed().unwrap_or_default())).collect()
}
