//! `fhml mark SHEET ANSWERS`: a result for each exercise, and exit 0 if all are right.

use std::path::Path;

use super::console::Console;
use crate::api::Flow;
use crate::diagnostic::Diagnostic;
use crate::render::{exercises, json};
use crate::syntax::{Command, Reader};
use crate::teaching::Marks;

impl Console {
    pub fn mark(&mut self, sheet: &Path, answers: &Path) -> Flow {
        let marks = match self.marks(sheet, answers) {
            Ok(marks) => marks,
            Err(error) => return self.fail("mark", &error),
        };
        self.output.code = self.output.code.max(u8::from(marks.right() < marks.marks.len()));
        if self.output.json {
            self.output.write([json::line(&exercises::marks_json(&marks))]);
            return Flow::Continue(());
        }
        self.warn(&marks.remarks);
        self.say(|screen| exercises::marks(screen, &marks));
        Flow::Continue(())
    }

    fn marks(&mut self, sheet: &Path, answers: &Path) -> Result<Marks, Diagnostic> {
        let (sheet, answers) = (self.read(sheet)?, self.read(answers)?);
        for statement in Reader::new(&sheet) {
            let statement = statement?;
            if matches!(statement.command, Command::Quit) {
                break;
            }
            self.session.core.run(&statement, &mut |_, _| {})?;
        }
        self.session.core.mark(&answers)
    }
}
