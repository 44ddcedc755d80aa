//! The amendments of a CCS block.

use indexmap::IndexSet;

use super::amendment::{Amender, MOST_CHOICES, Remedy, after, before, between};
use crate::diagnostic::Span;
use crate::syntax::Word;
use crate::syntax::ccs::lexer::{CcsToken, process_name, tokens};
use crate::syntax::ccs::{CcsItem, CcsPart, CcsParts, Postfix};

/// The processes and sets that `start` is made of, with itself.
fn reached<'a>(items: &'a [CcsItem], start: Option<&'a str>) -> IndexSet<&'a str> {
    let (mut found, mut done) = (IndexSet::from_iter(start), 0);
    while let Some(&next) = found.get_index(done) {
        for item in items {
            let CcsItem::Process { name, body, .. } = item else { continue };
            found.extend(body.0.iter().filter(|_| *name.text == *next).filter_map(|(part, _)| match part {
                CcsPart::Call(used) | CcsPart::Under(_, Postfix::RestrictionToSet(used)) => Some(&*used.text),
                _ => None,
            }));
        }
        done += 1;
    }
    found
}

/// Those of `model`, or all if the block is an earlier one that it builds on.
fn used_by<'a>(items: &'a [CcsItem], model: &'a str) -> IndexSet<&'a str> {
    let names = items.iter().map(|(CcsItem::Process { name, .. } | CcsItem::Set { name, .. })| &*name.text);
    Some(names.collect::<IndexSet<_>>())
        .filter(|all| !all.contains(model))
        .unwrap_or_else(|| reached(items, Some(model)))
}

/// The actions that the definitions in `own` would need, for each label that they restrict to have two ends.
fn lacking_actions(items: &[CcsItem], own: &IndexSet<&str>) -> Vec<String> {
    let (mut restricted, mut ends) = (IndexSet::new(), Vec::new());
    for item in items {
        match item {
            CcsItem::Set { name, labels } if own.contains(&*name.text) => restricted.extend(labels),
            CcsItem::Process { name, body, .. } if own.contains(&*name.text) => {
                body.0.iter().for_each(|(part, _)| match part {
                    CcsPart::Prefix(action, _) => ends.push((&action.label, Some(action.is_output))),
                    CcsPart::Under(_, Postfix::Restriction(labels)) => restricted.extend(labels),
                    CcsPart::Under(_, Postfix::Relabelling(pairs)) => {
                        ends.extend(pairs.iter().map(|(new, _)| (new, None)))
                    }
                    _ => {}
                })
            }
            _ => {}
        }
    }
    let lacking = |label: &Word| {
        // What a relabelling makes can be either end.
        let either = ends.iter().filter(|end| **end == (label, None)).count();
        let missing = [false, true].into_iter().filter(|&end| !ends.contains(&(label, Some(end))));
        let missing =
            Vec::from_iter(missing.map(|end| format!("{}{}", if end { "'" } else { "" }, label.text)));
        if missing.len() > either { missing } else { Vec::new() }
    };
    restricted.into_iter().take(10 * MOST_CHOICES).flat_map(lacking).collect()
}

/// The restricted labels that lack an end, and the definitions that `model` does not use.
pub fn loose_ends(items: &[CcsItem], model: &str) -> usize {
    let own = used_by(items, model);
    let lacking = lacking_actions(items, &own);
    let labels = IndexSet::<_>::from_iter(lacking.iter().map(|action| action.trim_start_matches('\'')));
    labels.len() + items.len().saturating_sub(own.len())
}

/// What a changed definition can draw on, as it would be written.
struct Repertoire {
    labels: Vec<String>,
    actions: Vec<String>,
    lacking: Vec<String>,
    ends: Vec<String>,
}

impl Amender<'_> {
    /// Only what the model is made of is changed, and nothing that the other side of a comparison shares.
    pub(super) fn ccs(&mut self, items: &[CcsItem]) {
        let clues = self.clues;
        let (own, other) = (used_by(items, &clues.model), reached(items, clues.other.as_deref()));
        let (mut labels, mut ends) = (IndexSet::new(), vec!["0".to_owned()]);
        for item in items {
            let CcsItem::Process { name, body, .. } = item else { continue };
            if own.contains(&*name.text) {
                ends.push(process_name(&name.text));
                body.0.iter().for_each(|(part, _)| match part {
                    CcsPart::Prefix(action, _) => _ = labels.insert(action.label.text.to_string()),
                    CcsPart::Under(_, Postfix::Relabelling(pairs)) => {
                        labels.extend(pairs.iter().map(|(new, _)| new.text.to_string()))
                    }
                    _ => {}
                });
            }
        }
        // A definition that nothing calls may be the one that was meant.
        ends.extend(items.iter().filter_map(|item| match item {
            CcsItem::Process { name, .. } if !own.contains(&*name.text) && !other.contains(&*name.text) => {
                Some(process_name(&name.text))
            }
            _ => None,
        }));
        labels.extend(clues.labels.iter().map(|(tag, _)| tag.to_string()).filter(|tag| !tag.is_empty()));
        labels.extend(clues.names.iter().map(|name| name.trim_start_matches('\'').to_owned()));
        let labels = Vec::from_iter(labels.into_iter().filter(|label| label != "tau").take(MOST_CHOICES));
        let actions = labels.iter().flat_map(|label| [label.clone(), format!("'{label}")]);
        let (actions, lacking) = (actions.chain(["tau".to_owned()]).collect(), lacking_actions(items, &own));
        let repertoire = Repertoire { actions, lacking, labels, ends };
        for item in items {
            let (CcsItem::Process { name, .. } | CcsItem::Set { name, .. }) = item;
            match item {
                _ if !own.contains(&*name.text) || other.contains(&*name.text) => {}
                CcsItem::Process { body, span, .. } => self.definition(body, *span, &repertoire),
                CcsItem::Set { labels, .. } => {
                    let rest =
                        tokens(self.text, name.span.end as usize).find(|it| it.0 == CcsToken::Symbol('}'));
                    self.site = name.span.to(rest.map_or(name.span, |(_, brace)| brace));
                    self.restricted(labels, &repertoire);
                }
            }
        }
    }

    fn definition(&mut self, CcsParts(parts): &CcsParts, whole: Span, repertoire: &Repertoire) {
        if !self.enter(whole) {
            return;
        }
        for (part, span) in parts {
            match part {
                CcsPart::Nil | CcsPart::Call(_) => {
                    self.replace_by_each(Remedy::Retargeted, *span, &repertoire.ends)
                }
                CcsPart::Prefix(action, next) => {
                    let quote = if action.is_output { "" } else { "'" };
                    self.replace(Remedy::Turned, *span, format!("{quote}{}", action.label.text));
                    repertoire.actions.iter().for_each(|other| self.replace(Remedy::Renamed, *span, other));
                    if let Some((_, rest)) = tokens(self.text, span.end as usize).nth(1) {
                        self.replace(Remedy::PartDropped, span.to(before(rest)), "");
                    }
                    if let (CcsPart::Prefix(..), second) = &parts[*next] {
                        self.swap(*span, *second);
                    }
                }
                CcsPart::Sum(_) | CcsPart::Parallel(_) => {
                    let (old, new) = if matches!(part, CcsPart::Sum(_)) { ('+', "|") } else { ('|', "+") };
                    let list = self.operands(*span, old);
                    list.windows(2)
                        .for_each(|pair| self.respell(between(pair[0], pair[1]), &[&old.to_string()], new));
                    self.drop_each(Remedy::RuleDropped, &list, None);
                }
                CcsPart::Under(_, postfix) => {
                    self.replace(Remedy::PartDropped, *span, "");
                    match postfix {
                        Postfix::Restriction(labels) => self.restricted(labels, repertoire),
                        Postfix::RestrictionToSet(_) => {}
                        Postfix::Relabelling(pairs) => pairs.iter().for_each(|(new, old)| {
                            self.swap(new.span, old.span);
                            self.replace_by_each(Remedy::Renamed, new.span, &repertoire.labels);
                            self.replace_by_each(Remedy::Renamed, old.span, &repertoire.labels);
                        }),
                    }
                }
            }
        }
        let is_sequential =
            parts.iter().all(|(part, _)| !matches!(part, CcsPart::Parallel(_) | CcsPart::Under(..)));
        for (part, span) in parts {
            match part {
                CcsPart::Nil | CcsPart::Call(_) | CcsPart::Prefix(..) if is_sequential => {
                    self.add_prefix(*span, ["", ""], repertoire)
                }
                CcsPart::Sum(_) if is_sequential => match self.bracketed(*span) {
                    bare if bare == *span => self.add_prefix(bare, ["(", ")"], repertoire),
                    bracketed => self.add_prefix(bracketed, ["", ""], repertoire),
                },
                CcsPart::Parallel(_) if parts.last().is_some_and(|last| last.1 == *span) => {
                    let hide =
                        |label| self.surround(Remedy::PartAdded, *span, "(", &format!(") \\ {{{label}}}"));
                    repertoire.labels.iter().for_each(hide);
                }
                _ => {}
            }
        }
        // A summand can be added at the end, or before a closing bracket.
        let closings = tokens(&self.text[..whole.end as usize], whole.start as usize)
            .filter(|it| it.0 == CcsToken::Symbol(')'));
        let places = Vec::from_iter([after(whole)].into_iter().chain(closings.map(|it| before(it.1))));
        for &place in places.iter().filter(|_| is_sequential).take(4) {
            for action in &repertoire.actions {
                let summands = repertoire.ends.iter().map(|end| format!(" + {action}.{end}"));
                self.replace_by_each(Remedy::RuleAdded, place, summands);
            }
        }
    }

    fn add_prefix(&mut self, term: Span, [opening, closing]: [&str; 2], repertoire: &Repertoire) {
        for (remedy, actions) in
            [(Remedy::Completed, &repertoire.lacking), (Remedy::PartAdded, &repertoire.actions)]
        {
            let actions = actions.iter().take(2 * MOST_CHOICES + 1);
            actions.for_each(|action| self.surround(remedy, term, &format!("{action}.{opening}"), closing));
        }
    }

    fn restricted(&mut self, labels: &[Word], repertoire: &Repertoire) {
        let list = Vec::from_iter(labels.iter().map(|label| label.span));
        let free = Vec::from_iter(
            repertoire.labels.iter().filter(|it| labels.iter().all(|label| *label.text != ***it)),
        );
        self.drop_each(Remedy::PartDropped, &list, list.first().copied());
        list.iter().for_each(|&span| self.replace_by_each(Remedy::Renamed, span, &free));
        if let Some(&last) = list.last() {
            self.replace_by_each(
                Remedy::PartAdded,
                after(last),
                free.iter().map(|label| format!(", {label}")),
            );
        }
    }

    /// The stretches of `span` between each `operator` that is outside all brackets.
    fn operands(&self, span: Span, operator: char) -> Vec<Span> {
        let (all, mut depth) =
            (Vec::from_iter(tokens(&self.text[..span.end as usize], span.start as usize)), 0);
        let operands = all.split(|(token, _)| {
            depth += i32::from(*token == CcsToken::Symbol('(')) - i32::from(*token == CcsToken::Symbol(')'));
            depth == 0 && *token == CcsToken::Symbol(operator)
        });
        operands.filter_map(|it| Some(it.first()?.1.to(it.last()?.1))).collect()
    }
}
