//! `minimise`: defines the model that has one state for each class of another's.

use std::fmt::Write;
use std::rc::Rc;

use crate::compare::Minimal;
use crate::diagnostic::{Result, Source, Span};
use crate::model::{Automaton, ConstantLabel, LtsBuilder, Model, Unfolded};
use crate::outcome::{Minimised, Outcome};
use crate::session::run::Run;
use crate::session::workspace::Workspace;
use crate::syntax::{Command, Notation, Reader, Strength, Subject, Word, label, state_label};
use crate::words::{applied, joined};

/// A state whose text would give a longer name, or one of more words, gets a number.
const LONGEST_NAME: usize = 24;
const MOST_WORDS: usize = 3;
/// So many members of a class are looked at for the shortest name.
const NAMES_TRIED: usize = 20;

impl Workspace {
    pub fn minimise(
        &mut self,
        subject: &Subject,
        strength: Strength,
        name: Option<&Word>,
        run: &mut Run<'_>,
    ) -> Result<Outcome> {
        let contender = self.contender(subject, run)?;
        let (model, budget) = (contender.model, &run.budget);
        let unfolded = Unfolded::of(&*model, &contender.state, budget).map_err(|error| {
            let help = "`minimise` needs a finite model whose labels have only constants";
            let help = error.help.as_ref().map_or(help.to_owned(), |own| format!("{help}; {own}"));
            if error.place().is_some() { error } else { error.at(subject.span) }.help(help)
        })?;
        let minimal = Minimal::of(&*model, &unfolded, strength, budget)?;

        // The labels of an Aldebaran file stay as it spells them, and so its states stay numbers.
        let (states, made): (Vec<_>, Rc<dyn Model>) = if model.graph().is_some() {
            (
                (0..minimal.members.len()).map(|it| it.to_string()).collect(),
                numbered(&*model, &unfolded, &minimal)?,
            )
        } else {
            let states = state_names(&*model, &unfolded, &minimal);
            let made = named(&*model, &unfolded, &minimal, &states)?;
            (states, made)
        };
        let name =
            name.cloned().unwrap_or_else(|| Word::new(&format!("{}_min", subject.model.text), subject.span));
        self.add_model(&name, made);
        let source = run.place.source.slice(subject.span).to_owned();
        Ok(Outcome::Minimised(Box::new(Minimised {
            name: name.text,
            source,
            strength,
            states,
            minimal,
            model,
            unfolded,
        })))
    }
}

fn numbered(model: &dyn Model, unfolded: &Unfolded, minimal: &Minimal) -> Result<Rc<dyn Model>> {
    let mut builder = LtsBuilder::with_capacity(minimal.transitions.len());
    let spelt = |it: &ConstantLabel| it.whole.clone().unwrap_or_else(|| model.alphabet().text(it.tag).into());
    let number = |it| builder.label(&Word { text: spelt(it), span: Span::default() });
    let labels = unfolded.labels.iter().map(number).collect::<Result<Vec<_>, _>>()?;
    for &(source, label, target) in &minimal.transitions {
        builder.add(source, labels[label as usize], target, 0);
    }
    Ok(Rc::new(builder.finish(0, minimal.members.len() as u64)))
}

/// Each class is called after a member: `idle`, or `coffee_CM` for `'coffee.CM`, or else `s3`.
fn state_names(model: &dyn Model, unfolded: &Unfolded, minimal: &Minimal) -> Vec<String> {
    let mut taken = foldhash::HashSet::default();
    let name = |(class, members): (usize, &Vec<u32>)| {
        let names = members.iter().take(NAMES_TRIED).map(|&member| {
            let text = model.describe(&unfolded.state(member));
            let words = text.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|it| !it.is_empty());
            (joined(words, "_"), text)
        });
        let is_fit =
            |name: &str| name.len() <= LONGEST_NAME && state_label(name) == name && !taken.contains(name);
        // A state that has a name of its own goes before any term, and the first of those before the others.
        let best = names
            .filter(|(name, text)| is_fit(name) && (name == text || name.split('_').count() <= MOST_WORDS))
            .min_by_key(|(name, text)| (name != text).then_some(name.len()));
        let mut name = best.map_or_else(|| format!("s{class}"), |(name, _)| name);
        while !taken.insert(name.clone()) {
            name.push('_');
        }
        name
    };
    minimal.members.iter().enumerate().map(name).collect()
}

/// The model is written out and read back, so that its rules have a text for explanations to point into.
fn named(
    model: &dyn Model,
    unfolded: &Unfolded,
    minimal: &Minimal,
    states: &[String],
) -> Result<Rc<dyn Model>> {
    let spelt = |ConstantLabel { tag, names, .. }: &ConstantLabel| match model.alphabet().text(*tag) {
        "" if !names.is_empty() => applied("", names),
        tag => applied(label(tag), names),
    };
    let labels = Vec::from_iter(unfolded.labels.iter().map(spelt));
    let mut text = format!("automaton minimal {{\n  initial {}\n", states[0]);
    let known = joined(model.constants().iter().chain(unfolded.state(0).registers.iter()), ", ");
    // The constants of a CCS process are only the outputs of its whole block.
    if !known.is_empty() && model.notation() != Notation::Textbook {
        _ = writeln!(text, "  constants {{{known}}}");
    }
    for &(source, label, target) in &minimal.transitions {
        let [source, target] = [source, target].map(|state| &states[state as usize]);
        _ = writeln!(text, "  {source} -- {} --> {target}", labels[label as usize]);
    }
    let source = Source::new("<minimal>", text + "}");
    let Some(Command::Automaton { name, items }) =
        Reader::new(&source).next().transpose()?.map(|it| it.command)
    else {
        unreachable!("the text is an automaton")
    };
    Ok(Rc::new(Automaton::new(items, name.span)?.written_in(&source)))
}
