//! Keeping a session for a front end that may lose it at any moment, as a browser's tab may.

use super::reply::Reply;
use super::session::Session;
use crate::diagnostic::Source;
use crate::limits::with_deep_stack;

impl Session {
    /// The session so far, as `save` would write it.
    pub fn script(&self) -> String {
        self.core.workspace.record.script()
    }

    /// Makes a new session the one that `journal` is of, which may also be a [`Self::script`].
    ///
    /// A journal also has the place in a lesson and in a lecture. It writes no file, and solves no query that a
    /// later one has replaced. If a statement fails, it gives a warning that says what is missing.
    ///
    /// ```
    /// let mut first = fhml::Session::new();
    /// first.run("automaton door { initial shut; shut -- open --> ajar }; simulate door; move open")?;
    ///
    /// let mut second = fhml::Session::new();
    /// assert!(second.restore(&first.script()).is_none());
    /// assert_eq!((second.prompt(), second.script()), ("simulate", first.script()));
    /// # Ok::<(), fhml::Error>(())
    /// ```
    pub fn restore(&mut self, journal: &str) -> Option<Reply> {
        self.core.keep_whole_journal();
        let restored =
            with_deep_stack(|| self.core.restore_journal(Source::new("<journal>", journal), false));
        let warning = restored.map_or_else(Some, |restored| restored.warning())?;
        Some(Reply::warning(&[warning], &self.core.workspace.settings, self.wanted))
    }
}
