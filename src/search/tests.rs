//! How often the search finds a difference that there is.

use std::rc::Rc;

use super::dice::Dice;
use super::{Objective, Search, mutants};
use crate::diagnostic::Source;
use crate::limits::Budget;
use crate::logic::{Definition, Library, Nnf};
use crate::syntax::{Command, ExerciseItem, Formula, Reader};

/// Each solution in `sessions/`, with what its exercise assumes.
fn shipped_solutions() -> Vec<(Rc<Definition>, Vec<Rc<Nnf>>)> {
    let sessions = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("sessions");
    let mut files =
        Vec::from_iter(sessions.join("lessons").read_dir().unwrap().map(|entry| entry.unwrap().path()));
    files.push(sessions.join("sheet.fhml"));
    files.sort();
    let mut solutions = Vec::new();
    for file in files {
        let (source, mut library) =
            (Source::new("", std::fs::read_to_string(file).unwrap()), Library::default());
        for statement in Reader::new(&source) {
            match statement.unwrap().command {
                Command::Formula { name, parameters, body } => {
                    _ = library.define(&name.text, parameters, body, &source)
                }
                Command::Exercise { items, .. } => {
                    let define = |body: Formula| Rc::new(library.check(Vec::new(), body, &source).unwrap());
                    let (mut solution, mut assumed) = (None, Vec::new());
                    for item in items {
                        match item.value {
                            ExerciseItem::Solution(formula) => solution = Some(define(formula.value)),
                            ExerciseItem::Assume(formula) => assumed.push(nnf(&define(formula.value))),
                            _ => {}
                        }
                    }
                    solutions.extend(solution.map(|solution| (solution, assumed)));
                }
                _ => {}
            }
        }
    }
    solutions
}

fn nnf(definition: &Rc<Definition>) -> Rc<Nnf> {
    Rc::new(Nnf::new(definition, &[]).unwrap())
}

#[test]
fn the_usual_search_separates_a_sample_of_the_mutants_as_a_longer_one_does() {
    assert_eq!(missed(16, 3), 0);
}

/// Every mutant of each solution, and as many again with a second slip, with and without the assumptions.
#[test]
#[ignore = "a measurement, which takes minutes: cargo test --release --lib search:: -- --ignored --nocapture"]
fn the_usual_search_separates_nearly_all_the_mutants_that_a_far_longer_one_does() {
    assert!(missed(1, 30) <= 8);
}

/// Of one in `every` mutants, how many only a search with `longer` times the effort tells from their solution.
fn missed(every: usize, longer: u64) -> usize {
    let (mut dice, mut tried, mut found, mut missed) = (Dice::default(), 0, 0, 0);
    for (solution, assumed) in shipped_solutions() {
        let once = mutants(&solution, &Library::default()).unwrap();
        let twice = once.iter().filter_map(|mutant| {
            let again = mutants(mutant, &Library::default()).unwrap();
            again.get(dice.below(again.len())).cloned()
        });
        let settings = if assumed.is_empty() { vec![Vec::new()] } else { vec![Vec::new(), assumed] };
        for mutant in Vec::from_iter(twice).iter().chain(&once).step_by(every) {
            for assumed in &settings {
                let separates = |effort| {
                    let goal = Objective {
                        formula: nnf(&solution),
                        other: Some(nnf(mutant)),
                        assumed: assumed.clone(),
                    };
                    Search { effort, ..Search::new(goal) }.run(&Budget::default()).unwrap().found.is_some()
                };
                tried += 1;
                if separates(1) {
                    found += 1;
                } else if separates(longer) {
                    missed += 1;
                    println!("missed, assuming {}: {}, {}", assumed.len(), solution.body, mutant.body);
                }
            }
        }
    }
    println!("of {tried} pairs, {found} are separated, and {missed} more by a search {longer} times as long");
    assert!(10 * found >= 9 * tried);
    missed
}
