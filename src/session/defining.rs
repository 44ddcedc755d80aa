//! Making models and formulas, by definition or from files, and showing them.

use std::rc::Rc;

use super::{Entry, NamedModel, Outcome, Reports, Run, Session, Workspace, comments, files, saved};
use crate::diagnostic::{Diagnostic, Source};
use crate::import::{self, Content};
use crate::limits::MAX_LOAD_DEPTH;
use crate::logic::negation_free;
use crate::model::{Automaton, Fra, Model, Process};
use crate::syntax::{
    AutomatonItem, Command, Formula, FormulaKind, FraItem, ProcessItem, Reader, Word, label, quoted,
};
use crate::words::{count, joined};

impl Workspace {
    fn add_model(&mut self, name: &Word, model: Rc<dyn Model>, file: Option<&Rc<Source>>) -> Entry {
        self.revision += 1;
        self.models
            .insert(Rc::clone(&name.text), NamedModel { model: Rc::clone(&model), file: file.cloned() });
        Entry::Model(Rc::clone(&name.text), model)
    }

    fn define_model(&mut self, name: &Word, model: impl Model + 'static) -> Outcome {
        Outcome::Defined(vec![self.add_model(name, Rc::new(model), None)])
    }

    pub(super) fn define_fra(&mut self, name: &Word, items: &[FraItem]) -> Result<Outcome, Diagnostic> {
        Ok(self.define_model(name, Fra::new(items, name.span)?))
    }

    pub(super) fn define_automaton(
        &mut self,
        name: &Word,
        items: &[AutomatonItem],
    ) -> Result<Outcome, Diagnostic> {
        Ok(self.define_model(name, Automaton::new(items.iter().cloned(), name.span)?))
    }

    pub(super) fn define_process(
        &mut self,
        name: &Word,
        items: &[ProcessItem],
        run: &Run<'_>,
    ) -> Result<Outcome, Diagnostic> {
        Ok(self.define_model(
            name,
            Process::new(items, &crate::diagnostic::Place::new(&run.place.source, name.span))?,
        ))
    }

    pub(super) fn define_formula(
        &mut self,
        name: &Word,
        parameters: &[Word],
        body: &Formula,
        source: &Rc<Source>,
    ) -> Result<Outcome, Diagnostic> {
        let definition = self.formulas.define(&name.text, parameters.to_vec(), body.clone(), source)?;
        self.revision += 1;
        Ok(Outcome::Defined(vec![Entry::Formula(definition)]))
    }

    pub fn model(&self, name: &Word) -> Result<&NamedModel, Diagnostic> {
        self.models.get(&name.text).ok_or_else(|| {
            let error = Diagnostic::new(format!("there is no model `{}`", name.text)).at(name.span);
            match self.formulas.get(&name.text) {
                Some(_) => error.help(format!(
                    "`{}` is a formula; the model comes first, as in `check MODEL |= FORMULA`",
                    name.text
                )),
                None => error
                    .help(format!(
                        "define one with `fra`, `automaton` or `process`, or `load \"FILE\" as {}`",
                        label(&name.text)
                    ))
                    .suggest(&name.text, self.models.keys(), "models"),
            }
        })
    }

    pub(super) fn show(&self, name: &Word) -> Result<Outcome, Diagnostic> {
        let model = self.models.get(&name.text).map(|named| named.model.script(&name.text));
        let scripts: Vec<String> =
            model.into_iter().chain(self.formulas.get(&name.text).map(|formula| formula.script())).collect();
        if scripts.is_empty() {
            let known = self.models.keys().chain(self.formulas.iter().map(|(name, _)| name));
            let error =
                Diagnostic::new(format!("there is no model or formula `{}`", name.text)).at(name.span);
            return Err(error.help("nothing is defined yet").suggest(
                &name.text,
                known,
                "models and formulas",
            ));
        }
        Ok(Outcome::Shown(joined(scripts, "\n")))
    }

    pub(super) fn show_negation_free(&self, formula: &Formula, run: &Run<'_>) -> Result<Outcome, Diagnostic> {
        // A definition's name alone stands for its body, parameters and all.
        if let FormulaKind::Call { callee, arguments } = &*formula.kind
            && let Some(definition) = self.formulas.get(&callee.text).filter(|_| arguments.is_empty())
        {
            return Ok(Outcome::Shown(negation_free(definition)?.to_string()));
        }
        let definition = self.formulas.check(Vec::new(), formula.clone(), &run.place.source)?;
        Ok(Outcome::Shown(negation_free(&definition)?.to_string()))
    }

    pub(super) fn entries(&self) -> Vec<Entry> {
        let models =
            self.models.iter().map(|(name, named)| Entry::Model(Rc::clone(name), Rc::clone(&named.model)));
        models.chain(self.formulas.iter().map(|(_, formula)| Entry::Formula(Rc::clone(formula)))).collect()
    }
}

impl Session {
    pub(super) fn load(
        &mut self,
        path: &Word,
        names: &[Word],
        run: &mut Run<'_>,
        reports: &mut Reports<'_>,
    ) -> Result<Outcome, Diagnostic> {
        let file = files::resolve(path, &run.place.source);
        let source = saved::read_at(&*self.host, &file, path.span)?;
        let content = import::import(&source)?;
        let available = match &content {
            Content::Models { models, .. } => models.len(),
            Content::Formula(_) => 1,
            Content::Script => 0,
        };
        if let Some(extra) = names.get(available) {
            let error = match available {
                0 if source.text.trim().is_empty() => Diagnostic::new("this file is empty"),
                0 => Diagnostic::new("this file is a script, which names its own models and formulas")
                    .help(format!("run it with `load {}`", quoted(&path.text))),
                _ => {
                    Diagnostic::new(format!("this file has something for only {}", count(available, "name")))
                }
            };
            return Err(error.at(extra.span));
        }
        let stem = [Word::new(&file.file_stem().unwrap_or_default().to_string_lossy(), path.span)];
        let names = if names.is_empty() { &stem } else { names };
        match content {
            Content::Models { models, warnings } => {
                run.warnings.extend(warnings);
                let add = |(name, model)| self.workspace.add_model(name, model, Some(&source));
                Ok(Outcome::Defined(names.iter().zip(models).map(add).collect()))
            }
            Content::Formula(formula) => self.workspace.define_formula(&names[0], &[], &formula, &source),
            Content::Script => {
                let before = self.workspace.clone();
                self.inside(&source, |session| session.run_script(&source, reports))
                    .inspect_err(|_| self.workspace = before)?;
                Ok(Outcome::Ran(file))
            }
        }
    }

    /// Runs a script up to its end, its `quit` or its first error.
    fn run_script(&mut self, source: &Rc<Source>, reports: &mut Reports<'_>) -> Result<(), Diagnostic> {
        for read in Reader::new(source) {
            let statement = self.budget().poll().and(read)?;
            if matches!(statement.command, Command::Quit) {
                return Ok(());
            }
            self.run(&statement, reports)?;
        }
        self.workspace.record.add_comments(comments::closing(source));
        Ok(())
    }

    /// Does `work`, which runs the script `source`, unless scripts would then run each other without end.
    pub(super) fn inside<T>(
        &mut self,
        source: &Source,
        work: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let path = source.path.clone().unwrap_or_default();
        let path = path.canonicalize().unwrap_or(path);
        if self.running.contains(&path) {
            let error = Diagnostic::new(format!("`{}` loads itself, so it would never end", source.name));
            return Err(error.help("remove this line, or move what the scripts share to a file of its own"));
        }
        if self.running.len() == MAX_LOAD_DEPTH {
            return Err(Diagnostic::limit(format!(
                "scripts load each other more than {MAX_LOAD_DEPTH} deep, which is the limit"
            )));
        }
        self.running.push(path);
        let result = work(self);
        self.running.pop();
        result
    }
}
