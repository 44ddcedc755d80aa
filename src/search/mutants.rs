//! The formulas that are one slip away from a given one: the mistakes that a student might make.

use std::rc::Rc;

use indexmap::IndexSet;

use super::property_slips::property_slips;
use crate::diagnostic::{Result, Source};
use crate::logic::{Definition, Library, negation_free};
use crate::syntax::{
    Extremum, Formula, FormulaKind, Modality, Path, PathKind, Quantifier, Term, parse_formula,
};

/// A long formula has too many to try them all.
const MOST_MUTANTS: usize = 300;

/// Each mutant of `definition` that is a formula. Some mean the same as the original. `library` has its sorts.
pub fn mutants(definition: &Definition, library: &Library) -> Result<Vec<Rc<Definition>>> {
    let original = negation_free(definition)?;
    let mut texts = IndexSet::from([original.to_string()]);
    let (written, known) = Library::as_written(definition);
    for slip in property_slips(&written.body).into_iter().take(MOST_MUTANTS / 4) {
        let plain = known.check(Vec::new(), slip, &written.source).and_then(|slip| negation_free(&slip));
        texts.extend(plain.map(|plain| plain.to_string()));
    }
    each_slip(&original, &mut |mutant| {
        texts.insert(mutant.to_string());
        texts.len() <= MOST_MUTANTS
    });
    texts.extend(["true", "false"].map(str::to_owned));
    // Reading it back refuses a mutant in which a variable has lost its binder.
    let read = |text: String| {
        let source = Source::new("mutant", text);
        library.check(Vec::new(), parse_formula(&source).ok()?, &source).ok().map(Rc::new)
    };
    Ok(texts.into_iter().skip(1).filter_map(read).collect())
}

fn parts(kind: &mut FormulaKind) -> &mut [Formula] {
    match kind {
        FormulaKind::And(parts) | FormulaKind::Or(parts) => parts,
        FormulaKind::Not(body)
        | FormulaKind::Quantified { body, .. }
        | FormulaKind::Modal { body, .. }
        | FormulaKind::Fixpoint { body, .. } => std::slice::from_mut(body),
        _ => &mut [],
    }
}

/// Gives `take` the mutants, outermost slips first, for as long as it asks for more.
fn each_slip(formula: &Formula, take: &mut dyn FnMut(Formula) -> bool) -> bool {
    let mut copy = formula.clone();
    slips_at_top(formula).into_iter().all(&mut *take)
        && (0..parts(&mut copy.kind).len()).all(|index| {
            each_slip(&parts(&mut copy.kind)[index], &mut |part| {
                let mut mutant = formula.clone();
                parts(&mut mutant.kind)[index] = part;
                take(mutant)
            })
        })
}

fn slips_at_top(formula: &Formula) -> Vec<Formula> {
    use FormulaKind::*;
    // The operator is left out.
    let mut slips = parts(&mut formula.kind.clone()).to_vec();
    let mut slip = |change: &dyn Fn(&mut FormulaKind)| {
        let mut mutant = formula.clone();
        change(&mut mutant.kind);
        slips.push(mutant);
    };
    slip(&|kind| match kind {
        Truth(value) | Compare { equal: value, .. } => *value = !*value,
        Unseen(_) => *kind = Not(formula.clone()),
        And(parts) => *kind = Or(std::mem::take(parts)),
        Or(parts) => *kind = And(std::mem::take(parts)),
        Modal { modality, .. } => *modality = opposite(*modality),
        Fixpoint { extremum, .. } => {
            *extremum = if *extremum == Extremum::Least { Extremum::Greatest } else { Extremum::Least };
        }
        _ => {}
    });
    match &*formula.kind {
        Compare { .. } | Unseen(_) | Call { .. } => {
            [true, false].into_iter().for_each(|value| slip(&|kind| *kind = Truth(value)))
        }
        And(all) | Or(all) => (0..all.len().min(MOST_MUTANTS)).filter(|_| all.len() > 2).for_each(|index| {
            slip(&|kind| {
                if let And(parts) | Or(parts) = kind {
                    parts.remove(index);
                }
            });
        }),
        Quantified { .. } => {
            for other in [Quantifier::Exists, Quantifier::Forall, Quantifier::Fresh] {
                slip(&|kind| {
                    if let Quantified { quantifier, .. } = kind {
                        *quantifier = other;
                    }
                });
            }
        }
        Modal { path, .. } => {
            for other in path_slips(path) {
                slip(&|kind| {
                    if let Modal { path, .. } = kind {
                        *path = other.clone();
                    }
                });
            }
        }
        _ => {}
    }
    slips.extend(swapped(formula));
    slips.extend(written_out_wrongly(formula));
    slips
}

fn opposite(modality: Modality) -> Modality {
    if modality == Modality::Box { Modality::Diamond } else { Modality::Box }
}

/// A regular modality as a fixpoint or as two modalities, with "some run" for "every run" or μ for ν.
fn written_out_wrongly(formula: &Formula) -> Vec<Formula> {
    let FormulaKind::Modal { modality, path, body } = &*formula.kind else { return Vec::new() };
    let (same, other) = (*modality, opposite(*modality));
    let texts = match &*path.kind {
        PathKind::Star(step) => {
            let (right, wrong, junction) =
                if same == Modality::Box { ("nu", "mu", "&&") } else { ("mu", "nu", "||") };
            [(right, other), (wrong, same)].map(|(fixpoint, modality)| {
                format!("{fixpoint} Again. ({body}) {junction} {} Again", modality.around(step))
            })
        }
        PathKind::Sequence(parts) if parts.len() > 1 => {
            let rest = Path { kind: Box::new(PathKind::Sequence(parts[1..].to_vec())), ..*path };
            [(same, other), (other, same)]
                .map(|(first, then)| format!("{} {} ({body})", first.around(&parts[0]), then.around(&rest)))
        }
        _ => return Vec::new(),
    };
    texts.into_iter().filter_map(|text| parse_formula(&Source::new("mutant", text)).ok()).collect()
}

/// The outer two operators change places, if each has one part.
fn swapped(formula: &Formula) -> Option<Formula> {
    let mut outer = formula.clone();
    let [below_outer] = parts(&mut outer.kind) else { return None };
    let mut inner = below_outer.clone();
    let [below_inner] = parts(&mut inner.kind) else { return None };
    *below_outer = below_inner.clone();
    *below_inner = outer;
    Some(inner)
}

fn path_slips(path: &Path) -> Vec<Path> {
    use PathKind::*;
    let of = |kind| Path { kind: Box::new(kind), ..*path };
    let any_step = || Step { tag: None, names: None };
    let within = |inner: &Path, around: &dyn Fn(Path) -> PathKind| {
        Vec::from_iter(path_slips(inner).into_iter().map(around))
    };
    let mut slips = match &*path.kind {
        Star(inner) => [vec![*inner.kind.clone(), Plus(inner.clone())], within(inner, &Star)].concat(),
        Plus(inner) => [vec![*inner.kind.clone(), Star(inner.clone())], within(inner, &Plus)].concat(),
        Weak(inner) => [vec![*inner.kind.clone()], within(inner, &Weak)].concat(),
        Not(inner) => [vec![*inner.kind.clone(), any_step()], within(inner, &Not)].concat(),
        Sequence(parts) | Choice(parts) => {
            let join = if matches!(*path.kind, Sequence(_)) { Sequence } else { Choice };
            let mut slips = Vec::new();
            for (index, part) in parts.iter().enumerate().take(16) {
                let with = |middle: &[Path]| join([&parts[..index], middle, &parts[index + 1..]].concat());
                slips.push(with(&[]));
                slips.extend(within(part, &|other| with(&[other])));
            }
            slips
        }
        Step { tag, names: Some(names) } => {
            let with = |names: Vec<Option<Term>>| Step { tag: tag.clone(), names: Some(names) };
            let loosened = |place| with([&names[..place], &[None], &names[place + 1..]].concat());
            let reversed = with(names.iter().rev().cloned().collect());
            let untagged = Step { tag: None, names: Some(names.clone()) };
            (0..names.len().min(16)).map(loosened).chain([reversed, untagged, Star(path.clone())]).collect()
        }
        _ => vec![any_step(), Not(path.clone()), Star(path.clone())],
    };
    slips.truncate(MOST_MUTANTS);
    slips.into_iter().map(of).collect()
}
