//! `handout`: the students' copy of a sheet, as a script or as a page.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use serde_json::json;

use super::copying::{HEADING, StudentsCopy};
use crate::diagnostic::{Diagnostic, Result, Source};
use crate::host::{Host, Isolated};
use crate::limits::MAX_FILE_BYTES;
use crate::outcome::{Handout, Outcome};
use crate::session::files;
use crate::session::run::Run;
use crate::session::state::Session;
use crate::syntax::{Destination, Word};

/// A built page has this once, and then its document as JSON without a `<`.
const DOCUMENT: &str = r#"<script type="application/json" id="fhml-document">"#;
/// The same for the shipped sheets, which a student must not be given, since they have solutions.
const SHEETS: &str = r#"<script type="application/json" id="fhml-sheets">"#;
/// What the page calls itself.
const OWN_PAGE: &str = "fhml.html";

impl Session {
    pub fn hand_out(
        &self,
        sheet: &Word,
        page: Option<&Word>,
        to: &Destination,
        run: &mut Run<'_>,
    ) -> Result<Outcome> {
        let (path, source) = files::read_named(sheet, run)?;
        let is_html = Path::new(&*to.path.text).extension().is_some_and(|it| it.eq_ignore_ascii_case("html"));
        let own = (self.is_page && is_html).then(|| Word::new(OWN_PAGE, to.path.span));
        let template = page.or(own.as_ref()).map(|page| read_page(page, run)).transpose()?;
        let file = destination(to, [&path].into_iter().chain(template.as_ref().map(|(path, _)| path)), run)?;
        if template.is_none() && is_html {
            return Err(Diagnostic::new("a page is made from the built `fhml.html`, which is not given")
                .at(to.path.span)
                .help("name it last, or after `--page` on the command line; `web/build` writes it"));
        }
        let sheet = self.read_sheet(&source)?;
        let (script, handout) = StudentsCopy::of(&sheet, file, run)?;
        // Whatever was left out, the rest must still run.
        Session::new(Rc::new(Isolated))
            .with_limits_of(self)
            .run_script(&Source::new("the handout", &*script), &mut |_, _| {})?;
        let text = match &template {
            Some((_, [before, after])) => {
                let title = handout.file.file_stem().unwrap_or_default().to_string_lossy();
                let document = json!({ "kind": "sheet", "title": title, "script": script });
                format!("{before}{}{after}", document.to_string().replace('<', "\\u003c"))
            }
            None => script,
        };
        files::write(run.host, &handout.file, |out| out.write_all(text.as_bytes()))
            .map_err(|it| it.at(to.path.span))?;
        Ok(Outcome::HandedOut(Handout { is_page: template.is_some(), ..handout }))
    }

    /// As in a replay, such a session writes no file.
    fn with_limits_of(mut self, other: &Self) -> Self {
        self.replaying = Some(other.workspace.settings.limits);
        self
    }

    fn read_sheet(&self, source: &Rc<Source>) -> Result<Self> {
        let mut sheet = Self::new(Rc::clone(&self.host)).with_limits_of(self);
        sheet.inside(source, |sheet| sheet.run_script(source, &mut |_, _| {}))?;
        if sheet.workspace.exercises.all.is_empty() {
            return Err(Diagnostic::new(format!("`{}` has no exercise", source.name))
                .help("the sheet comes first, and then the name of its copy"));
        }
        Ok(sheet)
    }
}

/// A built page, and its text before and after the document.
fn read_page(page: &Word, run: &Run<'_>) -> Result<(PathBuf, [String; 2])> {
    let path = files::resolve(run.host, &page.text, &run.place.source);
    let refused = |why: String| {
        Diagnostic::new(why).at(page.span).help("`web/build` writes the page, as `target/web/fhml.html`")
    };
    let read = run.host.read(&path, MAX_FILE_BYTES);
    let bytes =
        read.map_err(|error| refused(format!("cannot read `{}`: {}", path.display(), error.kind())))?;
    let mut text = String::from_utf8(bytes).unwrap_or_default();
    if let Some(sheets) = contents(&text, SHEETS) {
        text.replace_range(sheets, "null");
    }
    let document = contents(&text, DOCUMENT)
        .ok_or_else(|| refused(format!("`{}` is not a built page", path.display())))?;
    Ok((path, [&text[..document.start], &text[document.end..]].map(str::to_owned)))
}

/// Where the JSON is that follows `tag`.
fn contents(page: &str, tag: &str) -> Option<Range<usize>> {
    let start = page.find(tag)? + tag.len();
    Some(start..start + page[start..].find('<')?)
}

fn is_handout(host: &dyn Host, file: &Path) -> bool {
    let bytes = host.read(file, MAX_FILE_BYTES).unwrap_or_default();
    let text = String::from_utf8_lossy(&bytes);
    text.starts_with(HEADING) || text.contains(&format!(r#"{DOCUMENT}{{"kind":"sheet""#))
}

/// An earlier handout may be replaced, and what this one is made from may not.
fn destination<'a>(
    to: &Destination,
    mut sources: impl Iterator<Item = &'a PathBuf>,
    run: &Run<'_>,
) -> Result<PathBuf> {
    let file = files::resolve(run.host, &to.path.text, &run.place.source);
    if sources.any(|source| files::identity(run.host, source) == files::identity(run.host, &file)) {
        let error = Diagnostic::new("the copy would replace the file that it is made from");
        return Err(error.at(to.path.span).help("give it a name of its own"));
    }
    if !to.has("force") && files::has_contents(run.host, &file) && !is_handout(run.host, &file) {
        return Err(Diagnostic::new(format!("`{}` exists, and is not a handout", file.display()))
            .at(to.path.span)
            .help("choose another name, or overwrite it with `force` (`--force` on the command line)"));
    }
    Ok(file)
}
