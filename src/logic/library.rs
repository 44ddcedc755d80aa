//! What a session has defined for formulas to use.

use std::rc::Rc;

use indexmap::IndexSet;

use super::definition::{DeclaredSorts, Definition, Definitions};
use super::equations::solutions;
use super::prelude::prelude;
use super::scopes::{Known, Scopes};
use super::sort_uses::SortUses;
use super::sorts::BUILT_IN_SORTS;
use crate::diagnostic::{Diagnostic, Result, Source};
use crate::name::Name;
use crate::syntax::{Equation, Formula, Parameters, Word, mcf, sole_word};

/// The named formulas and the sorts of a session.
#[derive(Clone, Default)]
pub struct Library {
    definitions: Definitions,
    sorts: DeclaredSorts,
    made: usize,
}

impl Library {
    /// The user's own definition of `name`.
    pub fn get(&self, name: &str) -> Option<&Rc<Definition>> {
        self.definitions.get(name)
    }

    /// What `name` means in a formula: the user's definition, or else the prelude's.
    pub fn meaning(&self, name: &str) -> Option<Rc<Definition>> {
        self.get(name).cloned().or_else(|| prelude().get(name).cloned())
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Rc<str>, &Rc<Definition>)> {
        self.definitions.iter()
    }

    pub fn sorts(&self) -> impl Iterator<Item = (&Rc<str>, &Rc<[Name]>)> {
        self.sorts.iter()
    }

    /// It counts in every later query, also for the formulas that are defined already.
    pub fn declare_sort(&mut self, name: &Word, values: &[Word]) -> Result<Rc<[Name]>> {
        let error = |message: String| Err(Diagnostic::new(message).at(name.span));
        if BUILT_IN_SORTS.contains(&&*name.text) {
            return error(format!("`{}` is built in, and cannot be declared", name.text));
        } else if values.is_empty() {
            return error(format!(
                "`{0}` needs at least one value, as in `sort {0} = {{'a, 'b}}`",
                name.text
            ));
        }
        let values: IndexSet<Name> = values.iter().map(|value| Name::new(&value.text)).collect();
        let values: Rc<[Name]> = values.into_iter().collect();
        Rc::make_mut(&mut self.sorts).insert(Rc::clone(&name.text), Rc::clone(&values));
        Ok(values)
    }

    pub fn define(
        &mut self,
        name: &Rc<str>,
        parameters: impl Into<Parameters>,
        body: Formula,
        source: &Rc<Source>,
    ) -> Result<Rc<Definition>> {
        let checked = self.checked(&parameters.into(), true, &body, source)?;
        self.made += 1;
        Ok(self.add(Definition { name: Some(Rc::clone(name)), ..checked }))
    }

    /// Defines a formula for each of `equations`, which may use each other.
    pub fn define_equations(
        &mut self,
        equations: &[Equation],
        source: &Rc<Source>,
    ) -> Result<Vec<Rc<Definition>>> {
        let known = Known { own: &self.definitions, prelude: &prelude() };
        let solutions = solutions(equations, known, source, |checked| self.completed(checked));
        let solutions = solutions.map_err(|error| error.within(source))?;
        self.made += 1;
        Ok(solutions.into_iter().map(|solution| self.add(solution)).collect())
    }

    fn add(&mut self, definition: Definition) -> Rc<Definition> {
        let definition = Rc::new(definition);
        self.definitions.insert(definition.name.clone().unwrap_or_default(), Rc::clone(&definition));
        definition
    }

    /// The names of the sorts that `definition` takes from the session, declared or not.
    pub fn sorts_in(definition: &Definition) -> Vec<Rc<str>> {
        let sorts = SortUses::of(definition).sorts.into_keys().filter(|sort| sort.values.is_none());
        sorts.map(|sort| sort.name.text).collect()
    }

    /// `definition`, or the one that it only names, with a library of what that uses.
    pub fn as_written(mut definition: &Definition) -> (&Definition, Self) {
        while let Some(named) = sole_word(&definition.body).and_then(|word| definition.uses.get(&word.text)) {
            definition = named;
        }
        let own = definition.uses.iter().filter(|(_, used)| !used.is_built_in());
        let definitions = own.map(|(name, used)| (Rc::clone(name), Rc::clone(used))).collect();
        (definition, Self { definitions, sorts: Rc::clone(&definition.sorts), made: definition.serial })
    }

    /// The names that the prelude defines.
    pub fn built_in_names() -> Vec<Rc<str>> {
        prelude().keys().cloned().collect()
    }

    /// Definitions that use this one keep it.
    pub fn forget(&mut self, name: &str) {
        self.definitions.shift_remove(name);
        Rc::make_mut(&mut self.sorts).shift_remove(name);
    }

    /// Checks a formula in which only the variables `parameters` are free, without giving it a name.
    pub fn check(&self, parameters: Vec<Word>, body: Formula, source: &Rc<Source>) -> Result<Definition> {
        self.checked(&parameters.into(), false, &body, source)
    }

    fn checked(
        &self,
        parameters: &Parameters,
        takes_formulas: bool,
        body: &Formula,
        source: &Rc<Source>,
    ) -> Result<Definition> {
        let known = Known { own: &self.definitions, prelude: &prelude() };
        Ok(self.completed(Scopes::new(known, parameters, takes_formulas).definition(body, source)?))
    }

    fn completed(&self, checked: Definition) -> Definition {
        let (source, sorts) = (without_foreign_comments(&checked.source), Rc::clone(&self.sorts));
        Definition { source, sorts, serial: self.made, ..checked }
    }
}

/// Explanations quote a formula through our own lexer, which does not know mCRL2's comments.
fn without_foreign_comments(source: &Rc<Source>) -> Rc<Source> {
    if !mcf::is_file(source) {
        return Rc::clone(source);
    }
    let (name, text) = (source.name.clone(), mcf::without_comments(&source.text));
    Rc::new(Source { name, text, path: source.path.clone(), first_line: source.first_line })
}
