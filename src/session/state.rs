//! A session: its workspace, and what it knows of the world around that.

use std::path::PathBuf;
use std::rc::Rc;

use super::files::KnownFiles;
use super::lecture::Lecture;
use super::workspace::Workspace;
use crate::host::Host;
use crate::limits::{Budget, Limits};

pub struct Session {
    pub workspace: Workspace,
    pub host: Rc<dyn Host>,
    /// A person is there, so a replay can wait for keys.
    pub is_attended: bool,
    /// The scripts that are being run, outermost first.
    pub(super) running: Vec<PathBuf>,
    /// During a replay, the limits that were in force when it began.
    pub(super) replaying: Option<Limits>,
    pub(super) lecture: Option<Lecture>,
    pub(super) journal: Journal,
    pub(super) known_files: KnownFiles,
}

/// How much of the record the host's journal has.
#[derive(Clone, Copy, PartialEq)]
pub enum Journal {
    /// There is none, since nobody has typed anything.
    Unwanted,
    /// It is written whole once the record is longer than this.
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
            running: Vec::new(),
            replaying: None,
            lecture: None,
            journal: Journal::Unwanted,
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
