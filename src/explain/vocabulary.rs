//! Warns of tags and arities that a model never uses: the usual cause of a property that holds for no reason.

use std::collections::BTreeSet;

use crate::diagnostic::Diagnostic;
use crate::game::Setup;
use crate::model::Alphabet;
use crate::syntax::label;
use crate::words::{count, listed};

const MOST_WARNINGS: usize = 10;

pub fn warnings(setup: &Setup) -> Vec<Diagnostic> {
    let alphabet = setup.model.alphabet();
    let mut done = foldhash::HashSet::default();
    let mentions = setup.nnf.mentions.iter().filter(|mention| done.insert((&mention.tag, mention.arity)));
    let warnings = mentions.filter_map(|mention| {
        Some(
            warning(alphabet, mention.tag.as_deref(), mention.arity)?
                .at(mention.place.span)
                .within(&mention.place.source),
        )
    });
    warnings.take(MOST_WARNINGS).collect()
}

fn warning(alphabet: &Alphabet, tag: Option<&str>, arity: Option<usize>) -> Option<Diagnostic> {
    let (subject, arities): (String, BTreeSet<usize>) = match tag.map(|text| (text, alphabet.find(text))) {
        Some((text, None)) => {
            let tags =
                alphabet.tags().map(|tag| alphabet.text(tag)).filter(|text| !text.is_empty()).map(label);
            return Some(
                Diagnostic::new(format!("the model never uses the tag `{}`, so no step matches it", label(text)))
                    .help(format!("its steps have no tags; if `{text}` is meant as a variable, bind it with `forall {text}.`"))
                    .suggest(text, tags, "model's tags"),
            );
        }
        Some((text, Some(tag))) => (format!("`{}`", label(text)), alphabet.arities(tag).clone()),
        None => (
            "a step".to_owned(),
            arity.map(|_| alphabet.tags().flat_map(|tag| alphabet.arities(tag)).copied().collect())?,
        ),
    };
    let arity = arity.filter(|arity| !arities.contains(arity))?;
    let warning = Diagnostic::new(format!(
        "the model never has {subject} with {}, so no step matches this",
        count(arity, "name")
    ));
    Some(if arities.is_empty() {
        warning
    } else {
        let names = match Vec::from_iter(arities).as_slice() {
            [0] => "no names".to_owned(),
            [1] => "1 name".to_owned(),
            several => format!("{} names", listed(several, "or")),
        };
        warning.help(format!("in the model, {subject} has {names}"))
    })
}
