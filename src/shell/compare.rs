//! `fhml compare FILE FILE`: one verdict, as the exit code, and a formula if the two differ.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::console::Console;
use super::hiding::{HidingFlag, merged};
use crate::api::Flow;
use crate::diagnostic::{Diagnostic, Place, Result, Source, Span};
use crate::import::NamedModel;
use crate::syntax::{Command, Comparison, Keyword, Query, Relation, Statement, Subject, Word, label};
use crate::words::count;

impl Console {
    pub fn compare(
        &mut self,
        first: &Path,
        second: Option<&PathBuf>,
        relation: Relation,
        hiding: &HidingFlag,
    ) -> Flow {
        let mut warnings = Vec::new();
        let result = self
            .contenders(first, second, hiding, &mut warnings)
            .and_then(|two| self.relate(two, relation, &mut warnings));
        self.warn(&warnings);
        result.map_or_else(|error| self.fail("compare", &error), Flow::Continue)
    }

    fn contenders(
        &mut self,
        first: &Path,
        second: Option<&PathBuf>,
        hiding: &HidingFlag,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<[(Rc<str>, NamedModel); 2]> {
        let Some(second) = second else {
            let models = self.models_in(first, &["left", "right"], hiding, warnings)?;
            return models.try_into().map_err(|models: Vec<_>| {
                Diagnostic::new(format!("`{}` has {}, not two", first.display(), count(models.len(), "model")))
                    .help("give two files, or one that ends in `TEST P WITH Q`, or a script that defines two models")
            });
        };
        let stems = [first, second].map(|path| path.file_stem().unwrap_or_default().to_string_lossy());
        let names = if stems[0] == stems[1] { ["left", "right"] } else { [&*stems[0], &*stems[1]] };
        let (left, mut others) = (self.only_model(first, hiding, warnings)?.1, Vec::new());
        let right = self.only_model(second, hiding, &mut others)?.1;
        *warnings = merged(std::mem::take(warnings), others);
        Ok([(names[0].into(), left), (names[1].into(), right)])
    }

    fn relate(
        &mut self,
        two: [(Rc<str>, NamedModel); 2],
        relation: Relation,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        let [left, right] = two.each_ref().map(|(name, _)| label(name));
        let source = Source::new("<comparison>", relation.between(&left, &right));
        let second = left.len() + relation.symbol().len() + 2;
        let spans = [Span::new(0, left.len()), Span::new(second, second + right.len())];
        let subjects = [0, 1].map(|side| Subject::plain(Word::new(&two[side].0, spans[side])));
        self.session.core.workspace.models = two.into_iter().collect();
        let comparison = Comparison { subjects, relation };
        let place = Place::new(&source, comparison.span());
        let command = Command::Compare(Query::Compare(Box::new(comparison)));
        self.give_verdict(&Statement { command, keyword: Keyword::Check, place }, Keyword::Compare, warnings)
    }
}
