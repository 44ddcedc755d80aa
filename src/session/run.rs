//! What the parts of one statement share.

use super::settings::Settings;
use crate::diagnostic::{Diagnostic, Place};
use crate::host::Host;
use crate::limits::Budget;
use crate::outcome::Report;

/// Receives the reports of a statement: several if it runs a script.
pub type Reports<'a> = dyn FnMut(Report, &Settings) + 'a;

pub struct Run<'a> {
    pub place: &'a Place,
    pub host: &'a dyn Host,
    pub budget: Budget,
    /// There is a picture beside the answer, and its reader may never use a prompt.
    pub is_page: bool,
    pub warnings: Vec<Diagnostic>,
}
