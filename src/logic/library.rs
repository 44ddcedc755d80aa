//! What a session has defined for formulas to use.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

use super::definition::{DeclaredSorts, Definition};
use super::scopes::Scopes;
use super::sort_uses::SortUses;
use super::sorts::BUILT_IN_SORTS;
use crate::diagnostic::{Diagnostic, Source};
use crate::limits::MAX_FORMULA_SIZE;
use crate::name::Name;
use crate::syntax::{Formula, Word, mcf};
use crate::words::grouped;

/// The named formulas and the sorts of a session.
#[derive(Clone, Default)]
pub struct Library {
    definitions: IndexMap<Rc<str>, Rc<Definition>>,
    sorts: DeclaredSorts,
    made: usize,
}

impl Library {
    pub fn get(&self, name: &str) -> Option<&Rc<Definition>> {
        self.definitions.get(name)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Rc<str>, &Rc<Definition>)> {
        self.definitions.iter()
    }

    pub fn sorts(&self) -> impl Iterator<Item = (&Rc<str>, &Rc<[Name]>)> {
        self.sorts.iter()
    }

    /// It counts in every later query, also for the formulas that are defined already.
    pub fn declare_sort(&mut self, name: &Word, values: &[Word]) -> Result<Rc<[Name]>, Diagnostic> {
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
        parameters: Vec<Word>,
        body: Formula,
        source: &Rc<Source>,
    ) -> Result<Rc<Definition>, Diagnostic> {
        let definition =
            Rc::new(Definition { name: Some(Rc::clone(name)), ..self.check(parameters, body, source)? });
        self.made += 1;
        self.definitions.insert(Rc::clone(name), Rc::clone(&definition));
        Ok(definition)
    }

    /// The names of the sorts that `definition` takes from the session, declared or not.
    pub fn sorts_in(definition: &Definition) -> Vec<Rc<str>> {
        let sorts = SortUses::of(definition).sorts.into_keys().filter(|sort| sort.values.is_none());
        sorts.map(|sort| sort.name.text).collect()
    }

    /// Definitions that use this one keep it.
    pub fn forget(&mut self, name: &str) {
        self.definitions.shift_remove(name);
        Rc::make_mut(&mut self.sorts).shift_remove(name);
    }

    /// Checks a formula in which only `parameters` are free, without giving it a name.
    pub fn check(
        &self,
        parameters: Vec<Word>,
        body: Formula,
        source: &Rc<Source>,
    ) -> Result<Definition, Diagnostic> {
        let mut scopes = Scopes::new(&self.definitions);
        let depth = scopes.binding(&parameters, &body, false).map_err(|error| error.within(source))?;
        if scopes.size > MAX_FORMULA_SIZE {
            let message = format!(
                "with its definitions expanded this formula has more than {} parts, which is the limit",
                grouped(MAX_FORMULA_SIZE)
            );
            let help = "each use of a named formula counts in full, and each side of `<=>` twice; check its parts one at a time";
            return Err(Diagnostic::limit(message).at(body.span).within(source).help(help));
        }
        let Scopes { uses, names, size, .. } = scopes;
        let (source, sorts) = (without_foreign_comments(source), Rc::clone(&self.sorts));
        Ok(Definition {
            name: None,
            parameters,
            body,
            source,
            uses,
            sorts,
            names,
            serial: self.made,
            size,
            depth,
        })
    }
}

/// Explanations quote a formula through our own lexer, which does not know mCRL2's comments.
fn without_foreign_comments(source: &Rc<Source>) -> Rc<Source> {
    if !mcf::is_file(source) {
        return Rc::clone(source);
    }
    let Source { name, text, path, first_line } = &**source;
    Rc::new(Source {
        name: name.clone(),
        text: mcf::without_comments(text),
        path: path.clone(),
        first_line: *first_line,
    })
}
