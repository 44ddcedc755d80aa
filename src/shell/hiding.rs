//! `--hiding a,b`: the tags whose steps are silent in each model of `fhml check` and `fhml compare`.

use clap::Args;

use crate::diagnostic::{Diagnostic, Place, Result, Source, Span};
use crate::import::NamedModel;
use crate::syntax::Word;

const FLAG: &str = "--hiding";

#[derive(Args)]
pub struct HidingFlag {
    /// Make the steps with these tags silent, as in `--hiding i,lose`
    #[arg(long, value_name = "TAGS", value_delimiter = ',')]
    hiding: Vec<String>,
}

impl HidingFlag {
    /// Hides the tags in each of `models`, and gives the warnings that all of them have.
    pub fn apply<'a>(&self, models: impl Iterator<Item = &'a mut NamedModel>) -> Result<Vec<Diagnostic>> {
        let ((tags, flag), mut all) = (self.tags(), Vec::new());
        for named in models.filter(|_| !tags.is_empty()) {
            let mut warnings = Vec::new();
            *named = named.hiding(&tags, &mut warnings).map_err(|error| error.during(&flag))?;
            all.push(Vec::from_iter(warnings.into_iter().map(|warning| warning.during(&flag))));
        }
        Ok(all.into_iter().reduce(merged).unwrap_or_default())
    }

    /// The tags, and the text that they have their places in.
    fn tags(&self) -> (Vec<Word>, Place) {
        let (mut text, mut tags) = (FLAG.to_owned(), Vec::new());
        for tag in self.hiding.iter().map(|tag| tag.trim()).filter(|tag| !tag.is_empty()) {
            text.push(if tags.is_empty() { ' ' } else { ',' });
            tags.push(Word::new(tag, Span::new(text.len(), text.len() + tag.len())));
            text += tag;
        }
        let span = Span::new(0, text.len());
        (tags, Place::new(&Source::new(FLAG, text), span))
    }
}

/// Of two models' warnings, those that a tag hides nothing are kept only if both have them, and then once.
pub fn merged(mut first: Vec<Diagnostic>, second: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let is_about_a_tag =
        |warning: &Diagnostic| warning.place().is_some_and(|place| place.source.name == FLAG);
    first.retain(|warning| !is_about_a_tag(warning) || second.iter().any(|it| it.message == warning.message));
    first.extend(second.into_iter().filter(|warning| !is_about_a_tag(warning)));
    first
}
