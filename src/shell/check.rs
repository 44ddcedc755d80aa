//! `fhml check MODEL FORMULA`: one verdict, as the exit code.

use std::ffi::OsStr;
use std::path::Path;
use std::rc::Rc;

use super::console::{Console, typed};
use super::hiding::HidingFlag;
use crate::api::{Flow, Reply};
use crate::diagnostic::{Diagnostic, Place, Result, Source};
use crate::host::Host;
use crate::import::{self, Content, NamedModel};
use crate::syntax::lexer::is_word_character;
use crate::syntax::{
    Command, Formula, Keyword, Query, Reader, Satisfaction, Statement, Subject, Word, parse_formula, quoted,
};
use crate::words::listed;

impl Console {
    pub fn check(&mut self, model: &Path, formula: &OsStr, hiding: &HidingFlag) -> Flow {
        self.verdict(model, formula, hiding).map_or_else(|error| self.fail("check", &error), Flow::Continue)
    }

    fn verdict(&mut self, model: &Path, formula: &OsStr, hiding: &HidingFlag) -> Result<()> {
        let mut warnings = Vec::new();
        let (model, _) = self.only_model(model, hiding, &mut warnings)?;
        let (formula, source) = formula_in(&*self.session.core.host, formula, &mut warnings)?;
        let span = formula.span;
        let subject = Box::new(Subject::plain(Word::new(&model, span)));
        let command = Command::Check(Query::Check(Satisfaction { subject, formula }));
        let statement = Statement { command, keyword: Keyword::Check, place: Place::new(&source, span) };
        let result = self.give_verdict(&statement, Keyword::Check, &mut warnings);
        self.warn(&warnings);
        result
    }

    /// Runs the query of the subcommand `keyword`, whose verdict is the exit code and takes over the `warnings`.
    pub(super) fn give_verdict(
        &mut self,
        query: &Statement,
        keyword: Keyword,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        let wanted = self.session.wanted;
        self.session.core.run(query, &mut |mut report, settings| {
            report.warnings.splice(..0, warnings.drain(..));
            report.keyword = keyword;
            let reply = Reply::new(&report, settings, wanted);
            self.output.code = self.output.code.max((reply.holds() == Some(false)).into());
            self.output.show(&reply);
        })
    }

    /// Defines the models of the file, and gives them. Another tool's get the `names`, as far as those go.
    pub(super) fn models_in(
        &mut self,
        path: &Path,
        names: &[&str],
        hiding: &HidingFlag,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<(Rc<str>, NamedModel)>> {
        let source = self.read(path)?;
        self.session.core.workspace.models.clear();
        match import::import(&source)? {
            Content::Models { models, warnings: found } => {
                warnings.extend(found);
                let named = |(&name, model)| (Rc::from(name), NamedModel::new(model));
                self.session.core.workspace.models.extend(names.iter().zip(models).map(named));
            }
            Content::Formula { .. } => {
                return Err(Diagnostic::new(format!("`{}` holds a formula, not a model", source.name))
                    .help("the model comes first: `fhml check MODEL FORMULA`"));
            }
            Content::Script => self.define(&source, warnings)?,
            Content::Caal(project) => self.define(&project.script, warnings)?,
        }
        warnings.extend(hiding.apply(self.session.core.workspace.models.values_mut())?);
        Ok(self.session.core.workspace.models.clone().into_iter().collect())
    }

    /// Defines the one model of the file, and gives it with its name.
    pub(super) fn only_model(
        &mut self,
        path: &Path,
        hiding: &HidingFlag,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(Rc<str>, NamedModel)> {
        let file = path.display().to_string();
        match &self.models_in(path, &["model"], hiding, warnings)?[..] {
            [only] => Ok(only.clone()),
            [] => Err(Diagnostic::new(format!("`{file}` defines no model"))),
            several => Err(Diagnostic::new(format!(
                "`{file}` defines more than one model: {}",
                listed(several.iter().map(|(name, _)| format!("`{name}`")), "and")
            ))
            .help(format!("say which: `fhml {} -e 'check MODEL |= FORMULA'`", quoted(&file)))),
        }
    }

    /// Runs a script's definitions, and none of its own questions.
    fn define(&mut self, script: &Rc<Source>, warnings: &mut Vec<Diagnostic>) -> Result<()> {
        for statement in Reader::new(script) {
            let statement = statement?;
            use Keyword::*;
            match statement.keyword {
                Fra | Automaton | System | Ccs | Process | Formula | Sort | Load => {
                    self.session.core.run(&statement, &mut |report, _| warnings.extend(report.warnings))?;
                }
                Quit => break,
                _ => {}
            }
        }
        Ok(())
    }
}

/// The formula that `argument` is, or that is in the file it names.
fn formula_in(
    host: &dyn Host,
    argument: &OsStr,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Formula, Rc<Source>)> {
    let (path, text) = (Path::new(argument), argument.to_string_lossy());
    if !path.exists() || path.is_dir() {
        let source = typed("<formula>", &text);
        match parse_formula(&source) {
            Err(_) if resembles_path(&text) => {}
            parsed => return Ok((parsed?, source)),
        }
    }
    let source = import::read(host, path)?;
    let holds = match import::import(&source)? {
        Content::Formula { formula, warnings: found } => {
            warnings.extend(found);
            return Ok((formula, source));
        }
        Content::Models { .. } | Content::Caal(_) => "a model",
        Content::Script => "a script",
    };
    Err(Diagnostic::new(format!("`{}` is {holds}, not a formula", source.name))
        .help("give a file that holds one formula and nothing else, or the formula itself in quotes"))
}

fn resembles_path(text: &str) -> bool {
    let is_plain = |character| is_word_character(character) || "./-~".contains(character);
    [".fla", ".mcf"].iter().any(|ending| text.to_lowercase().ends_with(ending))
        || text.contains(['.', '/']) && text.chars().all(is_plain)
}
