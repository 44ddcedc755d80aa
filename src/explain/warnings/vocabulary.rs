//! Warns of steps that a formula speaks of and the model cannot have, judging by the two texts alone.

use std::collections::BTreeSet;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::{dialect, multi_action, names, premise};
use crate::diagnostic::{Diagnostic, Place};
use crate::game::Setup;
use crate::logic::{Mention, Nnf};
use crate::model::{Alphabet, Locations, SILENT, Tag};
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
    let assumed = &setup.nnf.warnings;
    let places = |warnings: &[Diagnostic]| Vec::from_iter(warnings.iter().filter_map(Diagnostic::place));
    let (in_multi_actions, in_assumptions) = (places(&multi_actions), places(assumed));
    let is_news = |mention: &&Mention| {
        !in_multi_actions.iter().any(|around| is_inside(&mention.place, around))
            && !is_made_by_us(&mention.place)
            && (alphabet.find("i").is_some() || !is_repeated_silence(&setup.nnf, mention))
    };
    let on_labels = mentions.iter().any(|it| !it.names.is_empty()).then(|| names::on_labels(setup)).flatten();
    let mut done = HashSet::default();
    let warnings = mentions.iter().filter(is_news).filter_map(|mention| {
        let Mention { tag, arity, first_name, names, bare_variable, place, .. } = mention;
        let hidden = || hidden_tag(alphabet, bare_variable.as_deref()?);
        let step = || {
            hidden()
                .or_else(|| channel_as_tag(setup, mention))
                .or_else(|| agent_as_tag(setup, tag.as_deref()?))
                .or_else(|| missing_step(alphabet, tag.as_deref(), *arity))
        };
        let channel = || missing_channel(alphabet, &channels, mention, first_name.as_ref()?);
        let is_assumed = || in_assumptions.iter().any(|inner| is_inside(inner, place));
        let name = || names::stray(mention, on_labels.as_ref()?).filter(|_| !is_assumed());
        let private = || {
            let as_tag = tag.as_deref().filter(|text| alphabet.find(text).is_none()).map(Name::new);
            let channel = as_tag.filter(|it| names::private(setup, it).is_some()).map(private_channel);
            channel.or_else(|| names.iter().find_map(|name| names::private(setup, name)))
        };
        let is_new = done.insert((tag, arity, first_name, names, bare_variable));
        let warning = is_new.then(|| private().or_else(step).or_else(channel).or_else(name))??;
        Some(warning.at(place.span).within(&place.source))
    });
    let mut said = HashSet::default();
    let warnings = warnings.filter(|warning| said.insert(warning.message.clone()));
    let is_mentioned = |name: &Name| mentions.iter().any(|mention| mention.names.contains(name));
    let compared =
        setup.nnf.names.iter().find_map(|it| names::private(setup, it).filter(|_| !is_mentioned(it)));
    let readings =
        premise::warning(&setup.nnf).into_iter().chain(names::history_of_constants(setup)).chain(compared);
    let readings = readings.filter(|warning| !warning.place().is_some_and(|place| is_made_by_us(&place)));
    let general = assumed.iter().cloned().chain(dialect::warnings(setup)).chain(readings);
    general.chain(multi_actions.iter().cloned().chain(warnings).take(MOST_WARNINGS)).collect()
}

fn is_inside(inner: &Place, around: &Place) -> bool {
    around.source.name == inner.source.name && around.span.range().contains(&(inner.span.start as usize))
}

/// A formula that tells two models apart speaks of what one of them lacks on purpose.
fn is_made_by_us(place: &Place) -> bool {
    place.source.name.starts_with("<difference")
}

/// `tau*` says "silent steps, if there are any".
fn is_repeated_silence(nnf: &Nnf, Mention { tag, place, .. }: &Mention) -> bool {
    let mut repetitions =
        nnf.fixpoints.iter().filter(|it| it.variable.is_none()).map(|it| &nnf.node(it.node).written);
    tag.as_deref() == Some(SILENT)
        && repetitions.any(|it| {
            Rc::ptr_eq(&it.definition.source, &place.source)
                && it.span.range().contains(&(place.span.start as usize))
        })
}

/// `exec(n)` on a process, whose steps have their channel as their first name.
fn channel_as_tag(Setup { model, start, .. }: &Setup, mention: &Mention) -> Option<Diagnostic> {
    let alphabet = model.alphabet();
    let text = mention.tag.as_deref().filter(|text| alphabet.find(text).is_none())?;
    let channel = Name::new(text);
    let is_held = model.constants().contains(&channel) || start.state.registers.contains(&channel);
    let may_use = |way: &&str| {
        alphabet
            .find(way)
            .is_some_and(|tag| model.channels(tag, &start.state).is_none_or(|it| it.contains(&channel)))
    };
    let sent = mention.place.text().split_once('(').map_or("_)", |(_, sent)| sent);
    let ways = Vec::from_iter(
        ["out", "in"].into_iter().filter(may_use).map(|way| format!("`{way}({channel}, {sent}`")),
    );
    (model.locations() == Locations::Terms && is_held && !ways.is_empty()).then(|| {
        Diagnostic::new(format!(
            "`{text}` is a channel of this process and not a tag, so no step matches this"
        ))
        .help(format!("write {}", listed(ways, "or")))
    })
}

fn private_channel(channel: Name) -> Diagnostic {
    Diagnostic::new(format!(
        "`{}` is a private channel and not a tag, so no step matches this",
        channel.text()
    ))
    .help("a message on a private channel is a `tau`; to see it, send on a public channel too")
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

fn agent_as_tag(setup: &Setup, text: &str) -> Option<Diagnostic> {
    let is_agent = || setup.inspector().inspection().agent_names().iter().any(|agent| **agent == *text);
    (setup.model.alphabet().find(text).is_none() && is_agent()).then(|| {
        Diagnostic::new(format!("`{text}` is an agent and not a tag, so no step matches it"))
            .help(format!("the steps that it takes part in are `by {text}`"))
    })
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
        Some((SILENT, None)) if alphabet.find("i").is_some() => {
            let warning = Diagnostic::new("the model never uses the tag `tau`, so no step matches it");
            return Some(
                warning.help("CADP writes a silent step as `i`; `hiding {i}` or `--hiding i` makes it `tau`"),
            );
        }
        Some((text, None)) if alphabet.hidden.contains(text) => {
            let warning =
                Diagnostic::new(format!("the tag `{}` is hidden, so no step matches it", label(text)));
            return Some(warning.help("a hidden step is a `tau`"));
        }
        Some((text, None)) => {
            let tags = indexmap::IndexSet::<&str>::from_iter(alphabet.tags().map(|tag| alphabet.text(tag)));
            let tags = tags.into_iter().filter(|text| !text.is_empty()).map(label);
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
    let names = match Vec::from_iter(arities).as_slice() {
        [] => return Some(warning),
        [0] => "no names".to_owned(),
        [1] => "1 name".to_owned(),
        several => format!("{} names", listed(several, "or")),
    };
    Some(warning.help(format!("in the model, {subject} has {names}")))
}
