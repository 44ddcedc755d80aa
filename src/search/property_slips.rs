//! The slips that are made with the prelude's words: a neighbouring property, or an assumption lost or changed.

use crate::syntax::{Actual, Application, Formula, FormulaKind, Word};

/// Those of one group are given the same arguments, and are easily taken for each other.
const NEIGHBOURS: [&[&str]; 4] = [
    &["always", "possibly", "eventually", "forever"],
    &["AG", "EF", "AF", "EG"],
    &["until", "EU", "AU"],
    &["never", "inevitably"],
];

/// `formula` as it is written, with each such slip in turn. Some are not formulas.
pub fn property_slips(formula: &Formula) -> Vec<Formula> {
    let mut slips = Vec::new();
    if let FormulaKind::Apply(application) = &*formula.kind {
        let applied = |it| Formula { kind: Box::new(FormulaKind::Apply(it)), ..*formula };
        slips.extend(slips_of(application).into_iter().map(applied));
    }
    let mut copy = formula.clone();
    for (index, part) in parts(&mut copy).into_iter().enumerate() {
        slips.extend(property_slips(part).into_iter().map(|slip| {
            let mut whole = formula.clone();
            *parts(&mut whole).swap_remove(index) = slip;
            whole
        }));
    }
    slips
}

fn parts(formula: &mut Formula) -> Vec<&mut Formula> {
    use FormulaKind::*;
    match &mut *formula.kind {
        And(parts) | Or(parts) => parts.iter_mut().collect(),
        Implies(left, right) | Equivalent(left, right) => vec![left, right],
        Not(body) | Quantified { body, .. } | Modal { body, .. } | Fixpoint { body, .. } => vec![body],
        Apply(Application { arguments, .. }) => arguments
            .iter_mut()
            .filter_map(|it| if let Actual::Formula(it) = it { Some(it) } else { None })
            .collect(),
        _ => Vec::new(),
    }
}

fn slips_of(original: &Application) -> Vec<Application> {
    let mut slips = Vec::new();
    for index in 0..original.fairness.len() {
        let (mut lost, mut changed) = (original.clone(), original.clone());
        lost.fairness.remove(index);
        changed.fairness[index].is_strong ^= true;
        changed.fairness.sort_by_key(|assumption| assumption.is_strong);
        slips.extend([lost, changed]);
    }
    let group =
        NEIGHBOURS.into_iter().find(|group| group.contains(&&*original.callee.text)).unwrap_or_default();
    let called = |name: &&str| Application {
        callee: Word::new(name, original.callee.span),
        fairness: Vec::new(),
        ..original.clone()
    };
    slips.extend(group.iter().map(called).filter(|slip| slip != original));
    slips
}
