//! A session as a program drives it.

use std::ops::ControlFlow;
use std::rc::Rc;

use super::reply::{Error, Reply, Wanted};
use crate::diagnostic::{Diagnostic, Result, Source};
use crate::host::Host;
use crate::import::with_plain_line_ends;
use crate::limits::with_deep_stack;
use crate::session::{self, Reports};
use crate::syntax::{Command, Reader, Statement};

/// The models, formulas and settings of one shell, without the terminal.
pub struct Session {
    pub(crate) core: session::Session,
    pub(crate) wanted: Wanted,
    /// What was entered after a statement that now waits for keys.
    pub(super) typed_ahead: Option<(Rc<Source>, Reader)>,
}

/// Why no more statements are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Halt {
    Quit,
    Error,
}

pub(crate) type Flow = ControlFlow<Halt>;

#[cfg(not(target_family = "wasm"))]
impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}

impl Session {
    /// A session in which nothing is defined, with the operating system as its host.
    #[cfg(not(target_family = "wasm"))]
    pub fn new() -> Self {
        Self::with_host(crate::host::Native)
    }

    /// A session that reaches the world only through `host`.
    pub fn with_host(host: impl Host + 'static) -> Self {
        Self { core: session::Session::new(Rc::new(host)), wanted: Wanted::FOR_A_PROGRAM, typed_ahead: None }
    }

    /// Runs the statements of `script` and returns a reply for each, laid out for 80 columns.
    ///
    /// A failed `assert` is a reply like any other; see [`Reply::passed`].
    ///
    /// # Errors
    ///
    /// Stops at the first statement that is bad input or meets a limit. That statement changes nothing,
    /// and those before it stay in effect.
    pub fn run(&mut self, script: &str) -> Result<Vec<Reply>, Error> {
        let source = Source::new("<script>", with_plain_line_ends(script.to_owned()));
        let mut replies = Vec::new();
        self.core.is_attended = false;
        with_deep_stack(|| {
            for read in Reader::new(&source) {
                let statement = self.core.understood(read)?;
                self.core.run(&statement, &mut |report, settings| {
                    replies.extend(
                        (!report.is_cue()).then(|| Reply::new(&report, settings, Wanted::FOR_A_PROGRAM)),
                    );
                })?;
                if matches!(statement.command, Command::Quit) {
                    return Ok(replies);
                }
            }
            self.core.close_script(&source, false, &mut |_, _| {});
            Ok(replies)
        })
        .map_err(|error| Error::new(&error, &self.core.workspace.settings))
    }

    /// Runs what was read, and shows its replies or its error.
    pub(crate) fn execute(&mut self, read: Result<Statement>, show: &mut dyn FnMut(Reply)) -> Flow {
        let statement = match self.core.understood(read) {
            Ok(statement) => statement,
            Err(error) => return self.attempt(error.command.unwrap_or_default(), show, |_, _| Err(error)),
        };
        self.attempt(statement.keyword.text(), show, |core, reports| {
            core.run(&statement, reports)?;
            // The user may have ended the printing, and then wants no more.
            if core.host.is_interrupted() { Err(Diagnostic::interrupted()) } else { Ok(()) }
        })?;
        if matches!(statement.command, Command::Quit) { Flow::Break(Halt::Quit) } else { Flow::Continue(()) }
    }

    /// Does `work` for `command`, and shows its reports and then any error.
    pub(crate) fn attempt(
        &mut self,
        command: &str,
        show: &mut dyn FnMut(Reply),
        work: impl FnOnce(&mut session::Session, &mut Reports<'_>) -> Result<()>,
    ) -> Flow {
        let wanted = self.wanted;
        let mut reports = |report, settings: &_| show(Reply::new(&report, settings, wanted));
        let Err(error) = work(&mut self.core, &mut reports) else { return Flow::Continue(()) };
        show(Reply::error(command, &error, &self.core.workspace.settings, wanted));
        Flow::Break(Halt::Error)
    }
}
