//! The statements that `repair` may change: the model's, the query's, and those of the formulas that it names.

use std::rc::Rc;

use indexmap::IndexMap;

use crate::diagnostic::{Place, Source, Span};
use crate::logic::Definition;
use crate::outcome::Patient;
use crate::repair::Amendment;
use crate::session::footprint::Defined;
use crate::session::record::Script;
use crate::session::workspace::Workspace;
use crate::syntax::{Keyword, Reader, Statement};

/// A larger model could be read too few times over to be worth it.
const MOST_BYTES: usize = 100_000;

pub struct Original {
    pub of: Patient,
    /// The statement, those that build on it, and the query. Its lines are numbered as the statement's were.
    pub script: Rc<Source>,
    /// The length of that statement, with any comment after it.
    pub length: usize,
}

impl Original {
    fn new(of: Patient, place: Option<&Place>, statement: &str, rest: &str) -> Self {
        let script = Source {
            name: place.map_or("<repair>", |it| &it.source.name).to_owned(),
            text: format!("{statement}\n{rest}"),
            path: place.and_then(|it| it.source.path.clone()),
            first_line: place.map_or(1, Place::line),
        };
        Self { of, script: Rc::new(script), length: statement.len() }
    }

    pub fn of_query(check: &str) -> Self {
        Self::new(Patient::Query, None, check, "")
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
        let stands_alone = kind == Keyword::Formula || footprint.used.is_empty();
        (footprint.is_written_out && stands_alone && !later.any(|it| footprint.defined.contains(it)))
            .then(|| (index, place, script.text().into_owned()))
    }

    /// A model that was not typed is changed as `show` prints it. `None` if it is too large.
    pub(super) fn original_model(&self, name: &Rc<str>, check: &str) -> Option<Original> {
        let model = &self.models.get(name)?.model;
        if model.locations().listed().is_some_and(|states| states > MOST_BYTES / 10) {
            return None;
        }
        let (place, text) = match self.typed(Keyword::Automaton, name) {
            Some((_, place, text)) => (Some(place), text),
            None => (None, model.script(name)),
        };
        (text.len() <= MOST_BYTES)
            .then(|| Original::new(Patient::Model(Rc::clone(name)), place, &text, check))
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
            let rest = String::from_iter(later.map(|it| format!("{}\n", it.2))) + check;
            Original::new(Patient::Formula(Rc::clone(name)), Some(place), text, &rest)
        };
        Some(statements.values().enumerate().rev().map(original).collect())
    }
}
