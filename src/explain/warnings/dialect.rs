//! Warns where a formula of RAM-C matches more steps here than it does there.

use crate::diagnostic::Diagnostic;
use crate::game::Setup;
use crate::syntax::Dialect;

pub fn warnings(setup: &Setup) -> Vec<Diagnostic> {
    let alphabet = setup.model.alphabet();
    let has_tag_besides = |own: &str| alphabet.tags().any(|tag| alphabet.text(tag) != own);
    let open = setup.nnf.mentions.iter().filter(|it| it.dialect == Some(Dialect::RamC) && it.tag.is_none());
    let (wild, untagged): (Vec<_>, Vec<_>) = open
        .partition(|mention| mention.place.text().split(',').next().is_some_and(|first| first.trim() == "_"));
    let untagged = untagged.first().filter(|_| has_tag_besides("")).map(|mention| {
        Diagnostic::new("here this matches a step with any tag, but in RAM-C only a step without a tag")
            .during(&mention.place)
            .help(format!(
                "this model has tags; name the one that you mean, as in `[TAG,{}]`",
                mention.place.text()
            ))
    });
    let wild = wild.first().filter(|_| has_tag_besides("_")).map(|mention| {
        Diagnostic::new("here `_` matches any tag, but in RAM-C it is an ordinary tag")
            .during(&mention.place)
            .help("for the tag itself, write `\"_\"`")
    });
    untagged.into_iter().chain(wild).collect()
}
