//! `save` in another tool's format, which the ending of the file chooses.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Result};
use crate::limits::{Budget, MAX_FILE_BYTES};
use crate::logic::{Definition, negation_free};
use crate::model::{ConstantLabel, Model, Unfolded, tag_and_names};
use crate::name::Name;
use crate::outcome::{Outcome, Written};
use crate::session::files::{self, Acquaintance};
use crate::session::run::Run;
use crate::session::state::Session;
use crate::syntax::{Destination, Word, is_timed, mcf};
use crate::words::{applied, brief};

/// The endings of other tools' files, with whose they are. A script must not pass for one.
const FOREIGN: [(&str, &str); 8] = [
    ("aut", "an Aldebaran file"),
    ("mcf", "a formula of mCRL2"),
    ("mcrl2", "a specification of mCRL2"),
    ("fla", "a formula of RAM-C"),
    ("xml", "a model of RAM-C or RALib"),
    ("pi", "a process of pifra or RABiT"),
    ("ccs", "a CCS file"),
    ("caal", "a project of CAAL"),
];

fn foreign_format(to: &Destination) -> Option<(&'static str, &'static str)> {
    let ending = Path::new(&*to.path.text).extension()?;
    FOREIGN.into_iter().find(|(known, _)| ending.eq_ignore_ascii_case(known))
}

/// Refuses to write a script to a file that is named like another format.
pub(super) fn admit_script(to: &Destination) -> Result<()> {
    let Some((ending, format)) = foreign_format(to) else { return Ok(()) };
    let other = match ending {
        "aut" => ", or save one model with `save MODEL \"FILE.aut\"`",
        "mcf" => ", or save one formula with `save FORMULA \"FILE.mcf\"`",
        _ => "; of other tools' formats, `save` writes `.aut` and `.mcf`",
    };
    Err(Diagnostic::new(format!("`.{ending}` is the ending of {format}, but this would write a script"))
        .at(to.path.span)
        .help(format!("end the name in `.fhml`{other}")))
}

impl Session {
    /// `None` unless `name` is a model and the file ends in `.aut`, or a formula and it ends in `.mcf`.
    pub(super) fn save_in_format(
        &mut self,
        name: &Word,
        to: &Destination,
        run: &Run<'_>,
    ) -> Result<Option<Outcome>> {
        let (model, formula) =
            (self.workspace.models.get(&name.text), self.workspace.formulas.get(&name.text));
        let made = match (foreign_format(to), model, formula) {
            (Some(("aut", _)), Some(named), _) => aldebaran(&*named.model, &run.budget),
            (Some(("mcf", _)), _, Some(definition)) => self.mcf(definition).map(|text| (text, Written::Mcf)),
            _ => return Ok(None),
        };
        let (text, written) = made.map_err(|it| if it.place().is_some() { it } else { it.at(name.span) })?;
        let file = self.free_place(&text, to, run)?;
        files::write(run.host, &file, |out| out.write_all(text.as_bytes()))
            .map_err(|it| it.at(to.path.span))?;
        self.known_files.note(run.host, &file, &text, Acquaintance::SavedDefinition);
        Ok(Some(Outcome::Wrote { file, written }))
    }

    /// Without `force`, only a file that this session wrote is replaced.
    fn free_place(&self, text: &str, to: &Destination, run: &Run<'_>) -> Result<PathBuf> {
        let file = files::resolve(run.host, &to.path.text, &run.place.source);
        let is_ours = |old: &str| {
            old == text
                || self.known_files.acquaintance(run.host, &file, old) == Some(Acquaintance::SavedDefinition)
        };
        let is_free = to.has("force")
            || !files::has_contents(run.host, &file)
            || crate::import::read(run.host, &file).is_ok_and(|old| is_ours(&old.text));
        if is_free {
            Ok(file)
        } else {
            Err(files::in_the_way(&file, "this session did not write it", to, run))
        }
    }

    fn mcf(&self, definition: &Definition) -> Result<String> {
        if !definition.parameters.is_empty() {
            return Err(Diagnostic::new(
                "this formula has parameters, and an `.mcf` file holds one that has none",
            )
            .help("define a formula that gives it its arguments, and save that"));
        }
        let values_of = |sort: &str| {
            self.workspace
                .formulas
                .sorts()
                .find(|(name, _)| ***name == *sort)
                .map(|(_, values)| Rc::clone(values))
        };
        let has_names = |tag: &str| {
            let mut alphabets = self.workspace.models.values().map(|named| named.model.alphabet());
            alphabets.any(|it| it.find(tag).is_some_and(|tag| it.arities(tag).iter().any(|&arity| arity > 0)))
        };
        let surroundings =
            mcf::Surroundings { names: definition.support(), values_of: &values_of, has_names: &has_names };
        let expanded = definition.uses_others().then(|| negation_free(definition)).transpose()?;
        mcf::print(expanded.as_ref().unwrap_or(&definition.body), &surroundings)
    }
}

/// The part of `model` that can be reached.
fn aldebaran(model: &dyn Model, budget: &Budget) -> Result<(String, Written)> {
    let as_script = |error: Diagnostic| match error.help {
        Some(_) => error,
        None => {
            error.help("an Aldebaran file lists every label; a file that ends in `.fhml` can hold any model")
        }
    };
    let Unfolded { graph, labels, .. } = Unfolded::of(model, &model.initial(), budget).map_err(as_script)?;
    let labels: Vec<_> =
        labels.iter().map(|label| spelling(model, label)).collect::<Result<_, _>>().map_err(as_script)?;
    let (states, transitions) = (graph.state_count(), graph.arc_count());
    let mut text = format!("des (0,{transitions},{states})\n");
    for state in 0..states {
        for (label, target) in graph.arcs(state) {
            _ = writeln!(text, "({state},\"{}\",{target})", labels[label as usize]);
        }
        if text.len() as u64 > MAX_FILE_BYTES {
            return Err(Diagnostic::limit("written out, this model would be past the limit on a file"));
        }
    }
    Ok((text, Written::Aldebaran { states, transitions }))
}

/// The label as the file has it, if that reads back as the same tag and names.
fn spelling(model: &dyn Model, ConstantLabel { tag, names, whole }: &ConstantLabel) -> Result<String> {
    let tag = model.alphabet().text(*tag);
    let text = match (whole, &names[..]) {
        (Some(whole), _) => whole.to_string(),
        (None, [output]) if tag.is_empty() => format!("'{}", output.text()),
        (None, _) => applied(tag, names.iter().map(Name::text)),
    };
    let reason = match tag_and_names(&text) {
        _ if whole.is_some() => return Ok(text),
        _ if tag.is_empty() && names.len() != 1 => {
            return Err(Diagnostic::new("this model has a step without a tag, which an action needs"));
        }
        _ if text.contains(|it: char| it == '"' || it.is_control()) => {
            "has a character that cannot stand in a label"
        }
        _ if is_timed(&text) => "would be read as a step with a time",
        read if read.0 != tag || read.1 != *names => "would be read back with another tag or other names",
        _ => return Ok(text),
    };
    Err(Diagnostic::new(format!("in an Aldebaran file, `{}` {reason}", brief(&text))))
}
