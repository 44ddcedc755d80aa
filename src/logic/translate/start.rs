//! The ways to make an [`Nnf`]: on its own, and for one model.

use std::rc::Rc;

use super::translator::Translator;
use crate::diagnostic::{Diagnostic, Result};
use crate::logic::definition::Definition;
use crate::logic::nnf::{Kind, Nnf};
use crate::logic::signature::Signature;
use crate::logic::slot::Slot;
use crate::logic::sort_uses::SortUses;
use crate::logic::sorts::Sorts;
use crate::logic::{alternation, liveness};
use crate::name::Name;

/// Bounds the work of matching one step, which nothing can interrupt.
const MOST_COMBINATIONS: usize = 1_000_000;

impl Nnf {
    /// The negation-free form of `definition`, with `arguments` for its parameters. What only a model can settle
    /// is left open until [`Self::fitted`].
    pub fn new(definition: &Rc<Definition>, arguments: &[Name]) -> Result<Self> {
        translate(definition, arguments, None)
    }

    /// The same formula, with the sorts and the whole labels of `model`.
    pub fn fitted(&self, model: &dyn Signature) -> Result<Self> {
        translate(&self.definition, &self.given, Some(model))
    }
}

fn translate(definition: &Rc<Definition>, arguments: &[Name], model: Option<&dyn Signature>) -> Result<Nnf> {
    let (uses, mut nnf) = (SortUses::of(definition), Nnf::empty(definition, arguments));
    let slots = Vec::from_iter(arguments.iter().map(|name| nnf.names.insert_full(name.clone()).0 as Slot));
    nnf.names
        .extend(uses.quoted.iter().filter_map(|text| model?.whole_label(text)).flat_map(|(_, names)| names));
    let sorts = Sorts { uses: &uses, declared: &definition.sorts, model };
    let ranges = sorts.ranges(&mut nnf.names, &mut nnf.warnings)?;
    nnf.warnings.extend(sorts.possible_functions());
    (nnf.has_data, nnf.is_fitted) =
        (!uses.sorts.is_empty() || !uses.closed_terms.is_empty(), model.is_some());

    let mut translator = Translator { nnf, ranges, model, equations: <_>::default(), error: None };
    let root = translator.whole(definition, slots);
    translator.error.map_or(Ok(()), Err)?;
    let mut nnf = Nnf { root, ..translator.nnf };
    let placed = |error: Diagnostic| error.at(definition.body.span).within(&definition.source);
    refuse_slow_actions(&nnf).map_err(placed)?;
    let free = liveness::analyse(&mut nnf).map_err(placed)?;
    alternation::assign_depths(&mut nnf, &free);
    Ok(nnf)
}

fn refuse_slow_actions(nnf: &Nnf) -> Result<()> {
    let arity = nnf.mentions.iter().filter_map(|mention| mention.arity).max().unwrap_or(0);
    let is_slow = |kind: &Kind| matches!(kind, Kind::Modal { action, .. } if action.combinations(arity) > MOST_COMBINATIONS);
    if nnf.nodes.iter().any(|node| is_slow(&node.kind)) {
        return Err(Diagnostic::limit(
            "the quantifiers inside one modality have more than a million values together",
        )
        .help("move some of them out: `[exists x: D. a(x)] F` is `forall x: D. [a(x)] F`"));
    }
    Ok(())
}
