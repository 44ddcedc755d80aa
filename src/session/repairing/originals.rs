//! The statements that `repair` may change: the model's, the query's, and those of the formulas that it names.

use std::collections::BTreeSet;
use std::rc::Rc;

use indexmap::IndexMap;

use crate::diagnostic::{Place, Source, Span};
use crate::logic::Definition;
use crate::outcome::Patient;
use crate::repair::Amendment;
use crate::session::dependencies::Dependencies;
use crate::session::footprint::Defined;
use crate::session::record::Script;
use crate::session::workspace::Workspace;
use crate::syntax::{Keyword, Reader, Statement};

/// A larger model could be read too few times over to be worth it.
const MOST_BYTES: usize = 100_000;

/// A model that a statement defines, the statement's place if it was typed, and its text.
type Block<'a> = (Rc<str>, Option<&'a Place>, String);

pub struct Original {
    pub of: Patient,
    /// The statement, those that build on it, and the query. Its lines are numbered as the statement's were.
    pub script: Rc<Source>,
    /// The length of that statement, with any comment after it.
    pub length: usize,
    query_length: usize,
}

impl Original {
    fn new(of: Patient, place: Option<&Place>, statement: &str, later: &str, check: &str) -> Self {
        let script = Source {
            name: place.map_or("<repair>", |it| &it.source.name).to_owned(),
            text: format!("{statement}\n{later}{check}"),
            path: place.and_then(|it| it.source.path.clone()),
            first_line: place.map_or(1, Place::line),
        };
        Self { of, script: Rc::new(script), length: statement.len(), query_length: check.len() }
    }

    pub fn of_query(check: &str) -> Self {
        Self::new(Patient::Query, None, check, "", "")
    }

    /// What comes before the query in `script`, which is its own or an amended one.
    pub fn definitions<'a>(&self, script: &'a Source) -> &'a str {
        script.text[..script.text.len() - self.query_length].trim_end()
    }

    pub fn statement(&self) -> Option<Statement> {
        Reader::new(&self.script).next()?.ok()
    }

    /// It is no longer what any file has.
    pub fn amended(&self, amendment: &Amendment) -> Rc<Source> {
        let Source { text, first_line, .. } = &*self.script;
        let text = amendment.applied(text, Span::new(0, text.len()));
        Rc::new(Source { name: "<repair>".to_owned(), text, path: None, first_line: *first_line })
    }
}

impl Workspace {
    /// The number of the statement that has made a definition, and its place and text if the user wrote it out,
    /// and it can be run again without undoing a later one.
    fn typed(&self, kind: Keyword, name: &Rc<str>) -> Option<(usize, &Place, String)> {
        let wanted = Defined::new(kind, name);
        let (index, script, footprint) =
            self.record.statements(0).rfind(|(.., it)| it.defined.contains(&wanted))?;
        let Script::Typed(place) = script else { return None };
        let mut later =
            self.record.statements(index + 1).flat_map(|(.., it)| it.defined.iter().chain(it.forgotten()));
        (footprint.is_written_out && !later.any(|it| footprint.defined.contains(it)))
            .then(|| (index, place, script.text().into_owned()))
    }

    /// The statement that defines a model, and then any earlier blocks of CCS that it builds on. A model that was
    /// not typed is changed as `show` prints it. There is none if it is too large.
    pub(super) fn original_model(&self, name: &Rc<str>, check: &str) -> Vec<Original> {
        let model = &self.models[name].model;
        if model.locations().listed().is_some_and(|states| states > MOST_BYTES / 10) {
            return Vec::new();
        }
        let blocks =
            self.typed_blocks(name).unwrap_or_else(|| vec![(Rc::clone(name), None, model.script(name))]);
        let original = |(number, (name, place, text)): (usize, &Block<'_>)| {
            let rest = String::from_iter(blocks[number + 1..].iter().map(|it| format!("{}\n", it.2)));
            Original::new(Patient::Model(Rc::clone(name)), *place, text, &rest, check)
        };
        let is_small = blocks.iter().map(|it| it.2.len()).sum::<usize>() <= MOST_BYTES;
        blocks.iter().enumerate().rev().filter(|_| is_small).map(original).collect()
    }

    /// Those statements from the oldest on, if all are still in force.
    fn typed_blocks(&self, name: &Rc<str>) -> Option<Vec<Block<'_>>> {
        let (own, dependencies) = (self.typed(Keyword::Automaton, name)?.0, Dependencies::of(&self.record));
        let block = |index: usize| {
            let name =
                if index == own { name } else { &dependencies.statement(index).1.defined.first()?.name };
            let (_, place, text) = self.typed(Keyword::Automaton, name).filter(|it| it.0 == index)?;
            Some((Rc::clone(name), Some(place), text))
        };
        BTreeSet::from_iter(dependencies.closure([own])).into_iter().map(block).collect()
    }

    /// The named formulas that `query` is made of, if all of them are still as they were when it took them.
    pub(super) fn original_formulas(&self, query: &Definition, check: &str) -> Option<Vec<Original>> {
        let mut statements = IndexMap::new();
        for (part, name) in query.closure().into_iter().filter_map(|it| Some((it, it.name.as_ref()?))) {
            let now = self.formulas.get(name).filter(|now| Rc::ptr_eq(&now.source, &part.source))?;
            let (index, place, text) = self.typed(Keyword::Formula, name)?;
            (place.span.start..place.span.end).contains(&part.body.span.start).then_some(())?;
            let entry = statements.entry(index).or_insert((name, place, text, Vec::new()));
            entry.3.extend(now.parts());
        }
        let original = |(number, (name, place, text, _)): (usize, &(&Rc<str>, &Place, String, _))| {
            let later = statements.values().skip(number + 1).filter(|it| it.3.contains(name));
            let rest = String::from_iter(later.map(|it| format!("{}\n", it.2)));
            Original::new(Patient::Formula(Rc::clone(name)), Some(place), text, &rest, check)
        };
        Some(statements.values().enumerate().rev().map(original).collect())
    }
}
