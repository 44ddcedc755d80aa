//! Warns of steps that a formula speaks of and the model cannot have, judging by the two texts alone.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use super::{dialect, multi_action};
use crate::diagnostic::Diagnostic;
use crate::game::Setup;
use crate::logic::Mention;
use crate::model::{Alphabet, Tag};
use crate::name::Name;
use crate::syntax::{actions_of_tag, data_actions, label, quoted};
use crate::words::{count, listed, nearest};

const MOST_WARNINGS: usize = 10;

/// For each tag whose steps have a channel, all that it could be.
type Channels = HashMap<Tag, Vec<Name>>;

pub fn vocabulary_warnings(setup: &Setup) -> Vec<Diagnostic> {
    let (alphabet, mentions) = (setup.model.alphabet(), &setup.nnf.mentions);
    let mut channels = Channels::default();
    if mentions.iter().any(|mention| mention.first_name.is_some()) {
        channels.extend(
            alphabet.tags().filter_map(|tag| Some((tag, setup.model.channels(tag, &setup.start.state)?))),
        );
    }
    let multi_actions = multi_action::warnings(alphabet, mentions);
    let places = Vec::from_iter(multi_actions.iter().filter_map(Diagnostic::place));
    let is_in_a_multi_action = |Mention { place, .. }: &Mention| {
        places.iter().any(|around| {
            around.source.name == place.source.name
                && around.span.range().contains(&(place.span.start as usize))
        })
    };
    let mut done = HashSet::default();
    let warnings = mentions.iter().filter(|mention| !is_in_a_multi_action(mention)).filter_map(|mention| {
        let Mention { tag, arity, first_name, bare_variable, place, .. } = mention;
        let hidden = || hidden_tag(alphabet, bare_variable.as_deref()?);
        let warning = done
            .insert((tag, arity, None, bare_variable))
            .then(|| hidden().or_else(|| missing_step(alphabet, tag.as_deref(), *arity)));
        let channel = || {
            let name = first_name.as_ref().filter(|name| done.insert((tag, arity, Some(*name), &None)))?;
            missing_channel(alphabet, &channels, mention, name)
        };
        Some(warning.flatten().or_else(channel)?.at(place.span).within(&place.source))
    });
    let mut said = HashSet::default();
    let warnings = warnings.filter(|warning| said.insert(warning.message.clone()));
    let assumed = setup.nnf.warnings.iter().cloned().chain(dialect::warnings(setup));
    assumed.chain(multi_actions.iter().cloned().chain(warnings).take(MOST_WARNINGS)).collect()
}

fn hidden_tag(alphabet: &Alphabet, variable: &str) -> Option<Diagnostic> {
    alphabet.find(variable)?;
    let warning = Diagnostic::new(format!(
        "the variable `{variable}` hides the tag `{variable}`, so this matches any step with just that name"
    ));
    Some(warning.help(format!("rename the variable, or write the tag as `{}`", quoted(variable))))
}

fn missing_channel(
    alphabet: &Alphabet,
    channels: &Channels,
    mention: &Mention,
    name: &Name,
) -> Option<Diagnostic> {
    let fits = |&tag: &Tag| {
        mention.tag.as_deref().is_none_or(|text| text == alphabet.text(tag))
            && mention.arity.is_some_and(|arity| alphabet.arities(tag).contains(&arity))
    };
    let possible: Vec<&Vec<Name>> =
        alphabet.tags().filter(fits).map(|tag| channels.get(&tag)).collect::<Option<_>>()?;
    if possible.is_empty() || possible.iter().any(|names| names.contains(name)) {
        return None;
    }
    let step = mention.tag.as_ref().map_or("step".to_owned(), |tag| format!("`{tag}` step"));
    let possible = BTreeSet::from_iter(possible.into_iter().flatten());
    let other_way = alphabet.tags().find(|tag| channels.get(tag).is_some_and(|names| names.contains(name)));
    let help = match (other_way, nearest(name.text(), possible.iter().map(|name| name.text()))) {
        (Some(tag), _) => format!("it is only the channel of `{}` steps", alphabet.text(tag)),
        (None, Some(near)) => format!("did you mean `{}`?", Name::new(near)),
        _ if possible.is_empty() => format!("every channel that could have such a {step} is private"),
        _ => format!("the channels are {}", listed(possible.iter().map(|name| format!("`{name}`")), "and")),
    };
    Some(Diagnostic::new(format!("no {step} can have the channel `{name}`, so none matches this")).help(help))
}

fn missing_step(alphabet: &Alphabet, tag: Option<&str>, arity: Option<usize>) -> Option<Diagnostic> {
    if let Some(text) = tag.filter(|text| alphabet.find(text).is_none()) {
        if alphabet.whole_label(text).is_some() {
            return None;
        }
        if actions_of_tag(text, arity.unwrap_or(0)).len() > 1 {
            let message =
                format!("the model has no multi-action of the form `{text}`, so no step matches this");
            return Some(
                Diagnostic::new(message)
                    .help("in mCRL2 `a|b` is one step that does both; a choice is `a || b`"),
            );
        }
        let has_it =
            |label: &&str| data_actions(label).is_some_and(|all| all.iter().any(|action| action.tag == text));
        if let Some(label) = alphabet.whole_labels().map(|(label, _)| label).find(has_it) {
            let message =
                format!("the model has `{text}` only inside multi-actions, so no step matches this");
            return Some(
                Diagnostic::new(message)
                    .help(format!("a multi-action such as `{label}` is matched only as a whole")),
            );
        }
    }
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
