//! Other tools' files, told apart by content. `docs/formats.md` describes them.

mod aldebaran;
mod decode;
mod file;
mod format;
mod fra;
mod lines;
mod named;
mod pi;
mod rabit;
mod ralib;
mod ram_c;
mod scan;
mod xml;

use std::rc::Rc;

pub use decode::with_plain_line_ends;
pub use file::read;
pub use lines::Lines;
pub use named::NamedModel;

use crate::diagnostic::{Diagnostic, Source};
use crate::limits::with_deep_stack;
use crate::model::Model;
use crate::syntax::{Formula, parse_formula};
use format::Format;

/// What a file turned out to hold.
pub enum Content {
    /// One model; two for RABiT's `TEST P WITH Q`.
    Models {
        models: Vec<Rc<dyn Model>>,
        warnings: Vec<Diagnostic>,
    },
    Formula(Formula),
    Script,
}

impl Content {
    fn model(model: impl Model + 'static) -> Self {
        Self::Models { models: vec![Rc::new(model)], warnings: Vec::new() }
    }
}

/// Works out the format of `source` and reads it. A script is only recognised, not parsed.
pub fn import(source: &Rc<Source>) -> Result<Content, Diagnostic> {
    let content = match format::of(&source.text) {
        Format::Script => Ok(Content::Script),
        Format::Xml => read_xml(source),
        Format::Braces => rabit::read(&source.text).map(Content::model),
        Format::Aldebaran => aldebaran::read(&source.text).map(Content::model),
        Format::Term => read_term(source),
    };
    content.map_err(|error| error.within(source))
}

fn read_xml(source: &Rc<Source>) -> Result<Content, Diagnostic> {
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
        return Ok(Content::Models { models: vec![Rc::new(automaton)], warnings });
    }
    ram_c::read(root).map(Content::model)
}

fn read_term(source: &Rc<Source>) -> Result<Content, Diagnostic> {
    let text = &source.text;
    let content = format::refuse_unknown(text).and_then(|()| match parse_formula(source) {
        Ok(formula) => Ok(Content::Formula(formula)),
        Err(error) => pi::read(pi::parse(text).ok_or(error)??, source),
    });
    content.or_else(|error| if format::resembles_script(text) { Ok(Content::Script) } else { Err(error) })
}
