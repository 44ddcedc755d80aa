//! Making models and formulas, by definition or from files, and showing, editing and forgetting them.

use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Place, Result, Source};
use crate::import::{self, Content};
use crate::logic::negation_free;
use crate::model::{Automaton, Ccs, Fra, Lts, Model, Process, System};
use crate::outcome::{Entry, Outcome, Report};
use crate::session::files;
use crate::session::run::{Reports, Run};
use crate::session::state::Session;
use crate::session::workspace::Workspace;
use crate::syntax::ccs::CcsItem;
use crate::syntax::{
    AutomatonItem, Equation, Formula, FormulaKind, FraItem, Keyword, Parameters, ProcessItem, SystemItem,
    Word, quoted,
};
use crate::words::{count, joined};

impl Workspace {
    fn define_model(&mut self, name: &Word, model: impl Model + 'static) -> Outcome {
        Outcome::Defined(vec![self.add_model(name, Rc::new(model))])
    }

    pub fn define_fra(&mut self, name: &Word, items: &[FraItem], run: &Run<'_>) -> Result<Outcome> {
        Ok(self.define_model(name, Fra::new(items, name.span)?.written_in(&run.place.source)))
    }

    pub fn define_automaton(
        &mut self,
        name: &Word,
        items: &[AutomatonItem],
        run: &Run<'_>,
    ) -> Result<Outcome> {
        if items.iter().any(|item| matches!(item, AutomatonItem::AldebaranLabels)) {
            return Ok(self.define_model(name, Lts::new(items, name.span)?.written_in(&run.place.source)));
        }
        let automaton = Automaton::new(items.iter().cloned(), name.span)?;
        Ok(self.define_model(name, automaton.written_in(&run.place.source)))
    }

    pub fn define_system(&mut self, name: &Word, items: &[SystemItem], run: &mut Run<'_>) -> Result<Outcome> {
        let system = System::new(items, &Place::new(&run.place.source, name.span), &mut run.warnings)?;
        Ok(self.define_model(name, system))
    }

    pub fn define_ccs(&mut self, items: &[CcsItem], run: &Run<'_>) -> Result<Outcome> {
        let earlier = |name: &str| self.models.get(name).map(|named| Rc::clone(&named.model));
        let processes = Ccs::block(items, &run.place.source, earlier, &run.budget)?;
        if processes.is_empty() {
            return Err(Diagnostic::new("this block defines no process").help("add one, such as `P = a.P;`"));
        }
        let add = |(name, process): (Word, Ccs)| self.add_model(&name, Rc::new(process));
        Ok(Outcome::Defined(processes.into_iter().map(add).collect()))
    }

    pub fn define_process(
        &mut self,
        name: &Word,
        items: &[ProcessItem],
        run: &mut Run<'_>,
    ) -> Result<Outcome> {
        let process = Process::new(items, &Place::new(&run.place.source, name.span))?;
        run.warnings
            .extend(Process::missed_names(items).into_iter().map(|warning| warning.during(run.place)));
        run.warnings.extend(process.warnings());
        Ok(self.define_model(name, process))
    }

    pub fn define_formula(
        &mut self,
        name: &Word,
        parameters: &Parameters,
        body: &Formula,
        source: &Rc<Source>,
    ) -> Result<Outcome> {
        let definition = self.formulas.define(&name.text, parameters.clone(), body.clone(), source)?;
        self.note_definition(Keyword::Formula, &name.text);
        Ok(Outcome::Defined(vec![Entry::Formula(definition)]))
    }

    pub fn define_equations(&mut self, equations: &[Equation], run: &Run<'_>) -> Result<Outcome> {
        let definitions = self.formulas.define_equations(equations, &run.place.source)?;
        equations.iter().for_each(|equation| self.note_definition(Keyword::Formula, &equation.name.text));
        Ok(Outcome::Defined(definitions.into_iter().map(Entry::Formula).collect()))
    }

    pub fn declare_sort(&mut self, name: &Word, values: &[Word]) -> Result<Outcome> {
        let values = self.formulas.declare_sort(name, values)?;
        self.note_definition(Keyword::Sort, &name.text);
        Ok(Outcome::Defined(vec![Entry::Sort(Rc::clone(&name.text), values)]))
    }

    pub fn show(&self, name: &Word) -> Result<Outcome> {
        if let (Err(_), Some(built_in)) = (self.entries_called(name), self.formulas.meaning(&name.text)) {
            return Ok(Outcome::Shown(built_in.script()));
        }
        Ok(Outcome::Shown(joined(self.entries_called(name)?.iter().map(Entry::script), "\n")))
    }

    /// A definition is given back as it was typed, comments and all, if it was.
    pub fn edit(&self, name: &Word) -> Result<Outcome> {
        let text = |entry: &Entry| self.record.typed_definition(entry).unwrap_or_else(|| entry.script());
        Ok(Outcome::Edit(joined(self.entries_called(name)?.iter().map(text), "\n")))
    }

    pub fn forget(&mut self, names: &[Word]) -> Result<Outcome> {
        let entries: Vec<_> = names.iter().map(|name| self.entries_called(name)).collect::<Result<_, _>>()?;
        for name in names {
            self.models.shift_remove(&name.text);
            self.formulas.forget(&name.text);
        }
        self.revision += 1;
        Ok(Outcome::Forgotten(entries.into_iter().flatten().collect()))
    }

    pub fn show_negation_free(&self, formula: &Formula, run: &Run<'_>) -> Result<Outcome> {
        // A definition's name alone stands for its body, parameters and all.
        if let FormulaKind::Call { callee, arguments } = &*formula.kind
            && let Some(definition) = self.formulas.meaning(&callee.text).filter(|_| arguments.is_empty())
        {
            return Ok(Outcome::Shown(negation_free(&definition)?.to_string()));
        }
        let definition = self.formulas.check(Vec::new(), formula.clone(), &run.place.source)?;
        Ok(Outcome::Shown(negation_free(&definition)?.to_string()))
    }
}

impl Session {
    pub fn load(
        &mut self,
        path: &Word,
        names: &[Word],
        hidden: &[Word],
        run: &mut Run<'_>,
        reports: &mut Reports<'_>,
    ) -> Result<Outcome> {
        let (file, source) = files::read_named(path, run)?;
        let content = import::import_hiding(&source, hidden, run.place)?;
        let available = match &content {
            Content::Models { models, .. } => models.len(),
            Content::Formula { .. } => 1,
            Content::Script | Content::Caal(_) => 0,
        };
        let is_script = file.extension().is_none_or(|ending| ending.eq_ignore_ascii_case("fhml"));
        if self.is_attended && !is_script && source.text.trim().is_empty() {
            return Err(Diagnostic::new("this file is empty").at(path.span));
        }
        if let Some(extra) = names.get(available) {
            let error = match available {
                0 if source.text.trim().is_empty() => Diagnostic::new("this file is empty"),
                0 if matches!(content, Content::Caal(_)) => {
                    Diagnostic::new("a file of CCS names its own processes")
                        .help(format!("write `load {}`", quoted(&path.text)))
                }
                0 => Diagnostic::new("this file is a script, which names its own models and formulas")
                    .help(format!("run it with `load {}`", quoted(&path.text))),
                _ => {
                    Diagnostic::new(format!("this file has something for only {}", count(available, "name")))
                }
            };
            return Err(error.at(extra.span));
        }
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        // A file that is dropped on the page cannot be given names, so each of its models gets one.
        let others = (2..=available).filter(|_| self.is_page).map(|number| format!("{stem}_{number}"));
        let unnamed =
            Vec::from_iter([stem.to_string()].into_iter().chain(others).map(|it| Word::new(&it, path.span)));
        if names.is_empty() && self.is_attended && matches!(content, Content::Models { .. }) {
            let taken = unnamed.iter().filter(|name| self.workspace.models.contains_key(&name.text));
            run.warnings.extend(taken.map(|name| {
                Diagnostic::new(format!("this replaces the earlier model `{}`", name.text)).help(format!(
                    "to have both, name one of them, as in `load {} as NAME`",
                    quoted(&path.text)
                ))
            }));
        }
        let names = if names.is_empty() { &unnamed } else { names };
        match content {
            Content::Models { models, warnings } => {
                run.warnings.extend(warnings);
                let add = |(name, model)| self.workspace.add_model(name, model);
                Ok(Outcome::Defined(names.iter().zip(models).map(add).collect()))
            }
            Content::Formula { formula, warnings } => {
                run.warnings.extend(warnings);
                self.workspace.define_formula(&names[0], &Parameters::default(), &formula, &source)
            }
            Content::Script => self.run_whole(&source, reports).map(|()| Outcome::Ran(file)),
            Content::Caal(project) => {
                self.run_whole(&project.script, &mut |report, settings| {
                    reports(Report { is_unannounced: true, ..report }, settings)
                })?;
                project.left_out.map_or(Ok(Outcome::Ran(file)), Err)
            }
        }
    }

    /// A script that ends in an error is taken back.
    fn run_whole(&mut self, script: &Rc<Source>, reports: &mut Reports<'_>) -> Result<()> {
        let before = self.workspace.clone();
        self.inside(script, |session| session.run_script(script, reports))
            .inspect_err(|_| self.workspace = before)
    }
}
