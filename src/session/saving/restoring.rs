//! Brings a session back from its journal without a word, and without solving what nothing builds on.

use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Source};
use crate::session::commands::row;
use crate::session::state::Session;
use crate::syntax::{Keyword, Reader, Statement, comments, saved};

/// Whether the statement changes nothing but which query is the last.
fn only_asks(statement: &Statement) -> bool {
    use Keyword::*;
    matches!(statement.keyword, Check | Assert | Stats | States | Stages | Proof | Strategy | Draw | Export)
}

/// For each statement, whether the session would end up the same without it.
fn needless(statements: &[Statement]) -> Vec<bool> {
    let mut is_query_read = true;
    let mut needless = vec![false; statements.len()];
    for (index, statement) in statements.iter().enumerate().rev() {
        let (role, command) = (row(statement.keyword).role, &statement.command);
        needless[index] = only_asks(statement) && !is_query_read;
        // An answer may be marked without a query, and so may leave the last one as it was.
        if role.sets_query(command) && statement.keyword != Keyword::Answer {
            is_query_read = false;
        } else if command.reads_query() && !needless[index] {
            is_query_read = true;
        }
    }
    needless
}

impl Session {
    /// Gives the first error, if there was one. A statement that fails stays in the record, so `save` loses nothing.
    pub fn restore_journal(&mut self, journal: Rc<Source>) -> Result<(), Diagnostic> {
        let journal = saved::unless_newer(journal)?;
        let mut first_error = None;
        let statements: Vec<Statement> = Reader::new(&journal)
            .filter_map(|read| read.map_err(|it| _ = first_error.get_or_insert(it)).ok())
            .collect();
        let outer = self.replaying.replace(self.workspace.settings.limits);
        for (statement, is_needless) in statements.iter().zip(needless(&statements)) {
            if is_needless {
                self.workspace.record.add_comments(comments::before(&statement.place));
                self.workspace.keep_unrun(statement);
            } else if let Err(error) = self.run(statement, &mut |_, _| {}) {
                // What follows must not be taken to be about an earlier query.
                if row(statement.keyword).role.sets_query(&statement.command) {
                    self.workspace.last_query = None;
                }
                self.workspace.keep_unrun(statement);
                first_error.get_or_insert(error);
            }
        }
        self.replaying = outer;
        self.workspace.record.add_comments(comments::closing(&journal));
        first_error.map_or(Ok(()), Err)
    }
}
