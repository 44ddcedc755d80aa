//! A session: its workspace, and what it knows of the world around that.

use std::path::PathBuf;
use std::rc::Rc;

use serde_json::Value;

use super::files::KnownFiles;
use super::lecture::Lecture;
use super::workspace::Workspace;
use crate::diagnostic::Source;
use crate::host::Host;
use crate::limits::{Budget, Limits};

pub struct Session {
    pub workspace: Workspace,
    pub host: Rc<dyn Host>,
    /// A person is there, so a replay can wait for keys.
    pub is_attended: bool,
    /// What is written is downloaded, and so replaces nothing.
    pub is_page: bool,
    /// The scripts that are being run, outermost first.
    pub(super) running: Vec<PathBuf>,
    /// During a replay, the limits that were in force when it began.
    pub(super) replaying: Option<Limits>,
    pub(super) lecture: Option<Lecture>,
    pub(super) journal: Journal,
    pub(super) known_files: KnownFiles,
}

/// What the host's journal has.
#[derive(Default)]
pub struct Journal {
    pub extent: Extent,
    /// The last place that was noted, and the script of the last lecture.
    pub place: Value,
    pub lecture: Option<Rc<Source>>,
    /// It is kept even while the session has no definition.
    pub is_eager: bool,
}

/// How much of the record a journal has.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Extent {
    /// There is none, since nobody has typed anything.
    #[default]
    Unwanted,
    /// It is written whole once the record is longer than this, or the place has changed.
    Due(usize),
    Has(usize),
    Failed,
}

impl Session {
    pub fn new(host: Rc<dyn Host>) -> Self {
        Self {
            workspace: Workspace::default(),
            host,
            is_attended: false,
            is_page: false,
            running: Vec::new(),
            replaying: None,
            lecture: None,
            journal: Journal::default(),
            known_files: KnownFiles::default(),
        }
    }

    pub(super) fn budget(&self) -> Budget {
        let mut limits = self.workspace.settings.limits;
        // A recorded limit suited another solver and another machine, so it may only allow more.
        if let Some(own) = self.replaying {
            limits.max_positions = own.max_positions.max(limits.max_positions);
            limits.max_process_states = own.max_process_states.max(limits.max_process_states);
            limits.bounds_finite_processes = own.bounds_finite_processes;
            limits.timeout = own.timeout;
        }
        Budget::new(limits, Rc::clone(&self.host))
    }
}
