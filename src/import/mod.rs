//! Other tools' files, told apart by content.

pub mod pi;

use std::path::Path;
use std::rc::Rc;

use crate::model::Model;
use crate::syntax::{Diagnostic, Formula, Source, parse_formula};

/// What a file turned out to hold.
pub enum Content {
    /// One model; two for RABiT's `TEST P WITH Q`.
    Models {
        models: Vec<Rc<dyn Model>>,
        warnings: Vec<Diagnostic>,
    },
    Formula(Formula),
    Script,
}

/// Reads and decodes a file.
pub fn read(path: &Path) -> Result<Rc<Source>, Diagnostic> {
    let text = std::fs::read_to_string(path)
        .map_err(|error| Diagnostic::new(format!("cannot read `{}`: {error}", path.display())))?;
    Ok(Rc::new(Source { name: path.display().to_string(), text, path: Some(path.to_owned()), first_line: 1 }))
}

/// Works out the format of `source` and reads it. A script is only recognised, not parsed.
pub fn import(source: &Rc<Source>) -> Result<Content, Diagnostic> {
    Ok(parse_formula(source).map_or(Content::Script, Content::Formula))
}
