//! Works out what a file holds, and has the reader of its format read it.

use std::rc::Rc;

use super::format::{self, Format};
use super::{aldebaran, caal, formula, pi, rabit, ralib, ram_c, unread, xml};
use crate::diagnostic::{Diagnostic, Place, Result, Source};
use crate::limits::with_deep_stack;
use crate::model::Model;
use crate::syntax::{Formula, Reader, Word, mcf};

/// What a file turned out to hold.
pub enum Content {
    /// One model; two for RABiT's `TEST P WITH Q`.
    Models {
        models: Vec<Rc<dyn Model>>,
        warnings: Vec<Diagnostic>,
    },
    Formula {
        formula: Formula,
        warnings: Vec<Diagnostic>,
    },
    Script,
    Caal(caal::Project),
}

impl Content {
    fn model(model: impl Model + 'static) -> Self {
        Self::Models { models: vec![Rc::new(model)], warnings: Vec::new() }
    }
}

/// Works out the format of `source` and reads it. A script is only recognised, not parsed.
pub fn import(source: &Rc<Source>) -> Result<Content> {
    if caal::is_file(source) {
        return caal::read(source).map(Content::Caal);
    }
    if mcf::is_file(source) {
        let (formula, warnings) = formula::read_mcf(source).map_err(|error| error.within(source))?;
        return Ok(Content::Formula { formula, warnings });
    }
    let content = read_as(format::of(&source.text), source).map_err(|error| error.within(source));
    let is_faulty_script = || Reader::new(source).any(|statement| statement.is_err());
    match content {
        Err(error) => unread::by_content(source)
            .or_else(|| unread::by_ending(source, &error))
            .map_or_else(|| if resembles_script(source) { Ok(Content::Script) } else { Err(error) }, Err),
        Ok(Content::Script) => match unread::by_content(source) {
            Some(refusal) if is_faulty_script() => Err(refusal),
            None if is_pi(source) && Reader::new(source).next().is_some_and(|first| first.is_err()) => {
                read_term(source).map_err(|error| error.within(source))
            }
            _ => content,
        },
        content => content,
    }
}

/// Reads an Aldebaran file, and makes the actions with the tags `hidden` silent. They are written in `statement`.
pub fn import_hiding(source: &Rc<Source>, hidden: &[Word], statement: &Place) -> Result<Content> {
    let Some(first) = hidden.first() else { return import(source) };
    if format::of(&source.text) != Format::Aldebaran {
        return Err(Diagnostic::new(format!(
            "after `load`, `hiding` is for Aldebaran files, and `{}` is not one",
            source.name
        ))
        .at(first.span)
        .during(statement)
        .help("hide the steps in the query instead, as in `check m hiding {a} |= ...`"));
    }
    let model = aldebaran::read(&source.text).map_err(|error| error.within(source))?;
    let (model, warnings) = model.written_in(source).hiding(hidden);
    let warnings = warnings.into_iter().map(|warning| warning.during(statement)).collect();
    Ok(Content::Models { models: vec![Rc::new(model)], warnings })
}

/// Passes on a file that is to be run, unless it is in a format that is known and cannot be read.
pub fn unless_unread(source: Rc<Source>) -> Result<Rc<Source>> {
    let is_suspect =
        mcf::is_file(&source) || format::of(&source.text) != Format::Aldebaran && unread::is_suspect(&source);
    if is_suspect { import(&source).map(|_| source) } else { Ok(source) }
}

fn resembles_script(source: &Source) -> bool {
    format::of(&source.text) == Format::Term && !is_pi(source) && format::resembles_script(&source.text)
}

/// Other dialects of the π-calculus have words such as `process` and `set`, which do not make them scripts.
fn is_pi(source: &Source) -> bool {
    format::ending(source) == "pi"
}

fn read_as(format: Format, source: &Rc<Source>) -> Result<Content> {
    match format {
        Format::Script => Ok(Content::Script),
        Format::Xml => read_xml(source),
        Format::Braces => rabit::read(&source.text).map(|it| Content::model(it.written_in(source))),
        Format::Aldebaran => aldebaran::read(&source.text).map(|it| Content::model(it.written_in(source))),
        Format::Term => read_term(source),
    }
}

fn read_xml(source: &Rc<Source>) -> Result<Content> {
    let document = xml::Document::parse(&source.text)?;
    let root = document.root();
    if !root.is("register-automaton") && !root.is("dra") {
        return Err(root
            .error(format!("XML that starts with `<{}>` is not a model that can be read", root.name()))
            .help("the files of RAM-C and RALib start with `<register-automaton>`, and those of DEQ with `<dra>`"));
    }
    if root.optional("alphabet")?.is_some() && root.optional("states")?.is_none()
        || root.optional("locations")?.is_some()
    {
        let (automaton, warnings) = with_deep_stack(|| ralib::read(root))?;
        let warnings = warnings.into_iter().map(|warning| warning.within(source)).collect();
        return Ok(Content::Models { models: vec![Rc::new(automaton.written_in(source))], warnings });
    }
    let (fra, warning) = ram_c::read(root)?;
    let warnings = Vec::from_iter(warning.map(|warning| warning.within(source)));
    Ok(Content::Models { models: vec![Rc::new(fra.written_in(source))], warnings })
}

fn read_term(source: &Rc<Source>) -> Result<Content> {
    let as_pi = |error| if is_pi(source) { other_dialect(source) } else { error };
    format::refuse_unknown(&source.text).map_err(as_pi)?;
    match formula::read(source) {
        Ok((formula, warnings)) => Ok(Content::Formula { formula, warnings }),
        Err(error) => {
            let (models, warnings) = pi::read(pi::parse(&source.text).ok_or_else(|| as_pi(error))??, source)?;
            Ok(Content::Models { models, warnings })
        }
    }
}

/// For a `.pi` file that has nothing of a process as we read them.
fn other_dialect(source: &Source) -> Diagnostic {
    Diagnostic::new("this is not a π-process as pifra and RABiT write them")
        .at(format::tokens(&source.text).next().map(|(_, span)| span).unwrap_or_default())
        .help("other dialects are not read; `help process` shows the syntax")
}
