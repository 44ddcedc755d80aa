//! What an editor needs: the errors in a text, at their places, and a way to run it.

use super::problem::Problem;
use super::reply::Reply;
use super::session::{Flow, Session};
use crate::diagnostic::Source;
use crate::import::with_plain_line_ends;
use crate::limits::with_deep_stack;
use crate::session::Step;
use crate::syntax::{Reader, comments};

impl Session {
    /// The errors in `script` that can be found without running it: those of its syntax and its definitions.
    ///
    /// ```
    /// let script = "formula f = <open> true\nformula g = f && h";
    /// let problems = fhml::Session::new().problems(script);
    /// assert_eq!(&script[problems[0].bytes.clone()], "h");
    /// ```
    pub fn problems(&self, script: &str) -> Vec<Problem> {
        let source = Source::new("<script>", with_plain_line_ends(script.to_owned()));
        let errors = with_deep_stack(|| self.core.rehearse(&source));
        errors.iter().filter_map(|error| Problem::of(error, true)).collect()
    }

    /// As [`Self::enter`], but it shows the comments and each statement too, and stops at the first error.
    ///
    /// ```
    /// let mut shown = String::new();
    /// fhml::Session::new().enter_script("notes", "// Hello.\nlist", |reply| shown += &reply.to_string());
    /// assert!(shown.starts_with("Hello.\nfhml> list\n"));
    /// ```
    pub fn enter_script(&mut self, name: &str, script: &str, mut show: impl FnMut(Reply)) {
        self.attend();
        self.step(Step::Leave, &mut show);
        let source = Source::new(name, with_plain_line_ends(script.to_owned()));
        with_deep_stack(|| {
            for read in Reader::new(&source) {
                let (core, read) = (&self.core, self.core.understood(read));
                if let Ok(statement) = &read {
                    let cue = core.cue(&comments::before(&statement.place), Some(statement));
                    show(Reply::new(&cue, &core.workspace.settings, self.wanted));
                }
                let flow = self.execute(read, &mut show);
                self.write_journal(&mut show);
                if flow != Flow::Continue(()) || self.core.bookmark().is_some() {
                    return;
                }
            }
            let wanted = self.wanted;
            self.core
                .close_script(&source, true, &mut |cue, settings| show(Reply::new(&cue, settings, wanted)));
            self.write_journal(&mut show);
        });
    }
}
