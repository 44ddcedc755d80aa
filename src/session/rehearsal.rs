//! Finds what is wrong with a script that is still being written, and leaves the session as it is.

use std::rc::Rc;

use super::commands::{Role, row};
use super::state::Session;
use crate::diagnostic::{Diagnostic, Fault, Source};
use crate::syntax::{Keyword, Reader};

const MOST_ERRORS: usize = 50;

impl Session {
    /// The errors of `script`'s syntax, and those of its definitions up to the first statement that may define
    /// what they use. No query is solved and no file is read.
    pub fn rehearse(&self, script: &Rc<Source>) -> Vec<Diagnostic> {
        use Keyword::*;
        let mut copy = Self::new(Rc::clone(&self.host));
        copy.workspace = self.workspace.clone();
        let (mut errors, mut knows_definitions, mut may_move) =
            (Vec::new(), true, copy.workspace.activity.is_some());
        for read in Reader::new(script) {
            let error = match read {
                // Only the play itself can tell a move without its `move` from a mistake.
                Err(error) => Some(error).filter(|error| !may_move || Reader::bare_move(error).is_none()),
                Ok(statement) => match row(statement.keyword).role {
                    Role::WritesFormula if !knows_definitions => None,
                    Role::WritesModel | Role::WritesFormula => copy.run(&statement, &mut |_, _| {}).err(),
                    role => {
                        knows_definitions &= matches!(statement.keyword, Check | Assert | Show | List);
                        may_move |= matches!(role, Role::Plays | Role::Simulates);
                        None
                    }
                },
            };
            knows_definitions &= error.is_none();
            match error {
                Some(error) if error.fault == Fault::Interrupted || errors.len() == MOST_ERRORS => break,
                error => errors.extend(error),
            }
        }
        errors
    }
}
