//! Warns where a formula speaks of names in a way that the model's labels cannot bear out.

use foldhash::HashSet;

use crate::diagnostic::{Diagnostic, Place};
use crate::game::Setup;
use crate::logic::{Kind, Mention};
use crate::name::Name;
use crate::words::{listed, nearest};

/// All the names that a label can have, if the model takes no others.
pub fn on_labels(Setup { model, start, .. }: &Setup) -> Option<HashSet<&Name>> {
    let takes_names = model.traits().has_locally_fresh || model.traits().has_globally_fresh;
    (!takes_names).then(|| model.constants().iter().chain(start.state.registers.iter()).collect())
}

/// For a step with a name that is not among those `on_labels`.
pub fn stray(mention: &Mention, on_labels: &HashSet<&Name>) -> Option<Diagnostic> {
    let name = mention.names.iter().find(|name| !on_labels.contains(name))?;
    let mut known = Vec::from_iter(on_labels);
    known.sort_unstable();
    let is_respelt = |other: &&&&Name| other.text().strip_prefix('+') == Some(name.text());
    let near = known.iter().find(is_respelt).map(|other| other.text());
    let warning = Diagnostic::new(format!("no label has the name `{name}`, so no step matches this"));
    Some(match near.or_else(|| nearest(name.text(), known.iter().map(|other| other.text()))) {
        Some(near) => warning.help(format!("did you mean `{}`?", Name::new(near))),
        None if known.is_empty() => warning,
        None => warning.help(format!("the model's names are {}", listed(known, "and"))),
    })
}

/// For `'secret` where the model has `$secret`: in the formula that is just some name that the model does not know.
pub fn private(Setup { model, start, .. }: &Setup, name: &Name) -> Option<Diagnostic> {
    let text = name.text();
    if !model.spells_private(text) || model.constants().contains(name) || start.state.registers.contains(name)
    {
        return None;
    }
    let message = format!(
        "a formula cannot name the private `{text}`: here `{name}` is just a new name, which any private name can come out as"
    );
    Some(Diagnostic::new(message).help(format!(
        "to ask about that one, put an observer inside its restriction, such as `c(x). [x = {text}] leak<x>`, and check `[_* . out('leak, _)] false`; `[_*] fresh x. [out(_, x)] false` says that no private name comes out"
    )))
}

/// For `#` or `fresh` on an Aldebaran file, which does not say when a name was made.
pub fn history_of_constants(Setup { model, nnf, .. }: &Setup) -> Option<Diagnostic> {
    if !model.alphabet().has_data() || model.constants().is_empty() {
        return None;
    }
    let node = nnf
        .nodes
        .iter()
        .find(|it| matches!(it.kind, Kind::Unseen { .. } | Kind::Pick { owner: None, .. }))?;
    let warning = Diagnostic::new(
        "every name in an Aldebaran file is a constant, so `#` and `fresh` take it as seen before any step",
    );
    let help = "to say that no name is used twice, write `forall x. [_* . TAG(x) . _* . TAG(x)] false`";
    Some(warning.during(&Place::new(&node.written.definition.source, node.written.span)).help(help))
}
