//! Warns of `a|b`, which is a choice, on a model that has one label of that spelling.

use std::rc::Rc;

use crate::diagnostic::Diagnostic;
use crate::logic::Mention;
use crate::model::Alphabet;
use crate::syntax::{data_actions, quoted};

fn sorted<'a>(tags: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let mut tags = Vec::from_iter(tags);
    tags.sort_unstable();
    tags
}

pub fn warnings(alphabet: &Alphabet, mentions: &[Mention]) -> Vec<Diagnostic> {
    let mut tagged = Vec::from_iter(mentions.iter().filter(|mention| mention.tag.is_some()));
    let place = |mention: &&Mention| (mention.place.source.name.clone(), mention.place.span);
    tagged.sort_by_cached_key(place);
    tagged.dedup_by_key(|mention| place(mention));
    // Going by the text also finds `_* . a|b`, where the bar parts the whole path.
    let has_bar_between = |left: &&Mention, right: &&Mention| {
        let between =
            left.place.source.text.get(left.place.span.end as usize..right.place.span.start as usize);
        Rc::ptr_eq(&left.place.source, &right.place.source) && between.is_some_and(|text| text.trim() == "|")
    };
    let choices = Vec::from_iter(tagged.chunk_by(has_bar_between).filter(|choice| choice.len() > 1));
    if choices.is_empty() {
        return Vec::new();
    }
    // A whole label comes later, and so is the one that is shown.
    let labels =
        alphabet.tags().map(|tag| alphabet.text(tag)).chain(alphabet.whole_labels().map(|(text, _)| text));
    let by_tags = |text| Some((sorted(data_actions(text)?.iter().map(|action| action.tag)), text));
    let labels: foldhash::HashMap<_, _> =
        labels.filter(|text| text.contains('|')).filter_map(by_tags).collect();
    let mut lengths = Vec::from_iter(labels.keys().map(Vec::len).filter(|&length| length > 1));
    lengths.sort_unstable();
    lengths.dedup();
    let warning = |run: &[&Mention]| {
        let label = labels.get(&sorted(run.iter().filter_map(|mention| mention.tag.as_deref())))?;
        let (first, last) = (&run[0].place, &run[run.len() - 1].place);
        let message =
            format!("the model has the label `{label}`, but this `|` means \"or\", and does not match it");
        let help = format!("for that one step, write `{}`", quoted(label));
        Some(Diagnostic::new(message).at(first.span.to(last.span)).within(&first.source).help(help))
    };
    let first_in = |choice: &&[&Mention]| {
        lengths.iter().rev().flat_map(|&length| choice.windows(length)).find_map(warning)
    };
    choices.iter().filter_map(first_in).collect()
}
