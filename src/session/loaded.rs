//! The files that a session has loaded, so that a journal can load them again while they are unchanged.

use std::ops::Range;
use std::path::Path;

use crate::host::{FileKind, Host};
use crate::limits::{MAX_BLOCK_TOKENS, MAX_FILE_BYTES};

/// A line of another tool's file is at most about this many tokens, once it is written out.
const TOKENS_IN_A_LINE: usize = 10;

#[derive(Clone)]
pub struct LoadedFile {
    /// The items of the record that have its definitions.
    pub items: Range<usize>,
    /// The `load`, as it was typed.
    pub statement: String,
    /// The path that finds it from any folder.
    pub path: String,
    pub digest: u64,
    /// Written out, it would be past the limits on a script.
    pub is_too_large: bool,
}

impl LoadedFile {
    /// `None` for what cannot be read twice, such as a pipe.
    pub fn at(host: &dyn Host, path: &Path, statement: &str, items: Range<usize>) -> Option<Self> {
        let found = host.find(path).filter(|entry| entry.kind == FileKind::File)?;
        let bytes = host.read(path, MAX_FILE_BYTES).ok()?;
        let lines = bytes.iter().filter(|&&byte| byte == b'\n').count();
        Some(Self {
            items,
            statement: statement.to_owned(),
            path: found.path.to_str()?.to_owned(),
            digest: digest(&bytes),
            is_too_large: lines > MAX_BLOCK_TOKENS / TOKENS_IN_A_LINE,
        })
    }

    pub fn is_at(&self, host: &dyn Host, path: &Path) -> bool {
        Self::at(host, path, "", 0..0).is_some_and(|now| now.digest == self.digest)
    }
}

/// Journals depend on this very function.
fn digest(bytes: &[u8]) -> u64 {
    let mixed = |sum: u64, word: u64| (sum ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
    let (words, rest) = bytes.as_chunks();
    let words = words.iter().map(|&word| u64::from_le_bytes(word));
    words.chain(rest.iter().map(|&byte| byte.into())).fold(bytes.len() as u64, mixed)
}
