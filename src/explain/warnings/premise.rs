//! Warns of `[a] A => B`, which is `([a] A) => B` and is nearly always meant as `[a] (A => B)`.

use std::rc::Rc;

use foldhash::HashMap;

use crate::diagnostic::Diagnostic;
use crate::logic::{Form, Kind, Nnf};
use crate::words::brief;

pub fn warning(nnf: &Nnf) -> Option<Diagnostic> {
    // Brackets are in the span of the implication, and not in that of its premise.
    let premises = nnf.nodes.iter().filter_map(|node| match (&node.kind, node.written.form) {
        (Kind::Junction { spans, .. }, Form::Implication)
            if spans[0].span.start == node.written.span.start && !node.written.is_direction =>
        {
            Some((
                (Rc::as_ptr(&node.written.definition), spans[0].span.start),
                (spans[0].span, spans[1].span),
            ))
        }
        _ => None,
    });
    let premises = HashMap::from_iter(premises);
    nnf.modalities.iter().find_map(|modality| {
        let definition = &modality.definition;
        let &(premise, conclusion) = premises.get(&(Rc::as_ptr(definition), modality.span.start))?;
        // `[a] false => B` says "if there is no `a`", which is a usual premise.
        let is_usual = matches!(nnf.node(modality.conclusion).kind, Kind::Truth(_));
        let premise = definition.text(premise);
        let (path, inside) = premise.strip_prefix('[').filter(|rest| !rest.starts_with('['))?.split_once(']')?;
        let [path, inside, conclusion] = [path, inside, &definition.text(conclusion)].map(|it| brief(it.trim()));
        let warning = Diagnostic::new(format!(
            "this box ends before the `=>`, so the formula reads `([{path}] {inside}) => {conclusion}`"
        ))
        .help(format!(
            "for the box to cover both sides, write `[{path}] ({inside} => {conclusion})`; brackets around the premise keep this reading"
        ));
        (!is_usual).then(|| warning.at(modality.span).within(&definition.source))
    })
}
