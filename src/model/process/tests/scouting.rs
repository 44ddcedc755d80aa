//! A scout's report gives what expanding would, and leaves the same tables.

use super::super::meter::Meter;
use super::super::report::Report;
use super::super::scout::explore;
use super::super::steps::Steps;
use super::{process, random_process, steps};
use crate::limits::Budget;
use crate::model::{Orbit, Step};

#[test]
fn a_report_changes_neither_steps_nor_numbers() {
    let (mut rng, budget) = (fastrand::Rng::with_seed(16), Budget::default());
    let (mut read, mut with_garbage, mut unreported) = (0, 0, 0);
    for _ in 0..400 {
        let text = random_process(&mut rng).0;
        let (plain, scouted) = (process(&text), process(&text));
        for orbit in (0..40).take_while(|&orbit| orbit < plain.expander.borrow().normaliser.orbits.count()) {
            let Ok(expected) = steps(&plain, Orbit(orbit), &budget) else { break };
            let (mut report, mut found) = (Report::default(), Steps::default());
            let mut home = scouted.expander.borrow_mut();
            let mut copy = home.with_same_tables();
            copy.normaliser.orbits = home.normaliser.orbits.excerpt(orbit..orbit + 1);
            explore(orbit..orbit + 1, &scouted.program, &mut copy, &mut report);
            let meter = &mut Meter::free(&budget);
            let is_read = report.is_whole
                && report
                    .read(Orbit(orbit), &scouted.program, &mut home.normaliser, &mut found, meter)
                    .unwrap();
            drop(home);
            if !is_read {
                scouted.expand(Orbit(orbit), &budget, &mut found).unwrap();
            }
            *(if is_read {
                &mut read
            } else if report.is_whole {
                &mut with_garbage
            } else {
                &mut unreported
            }) += 1;
            let written = found.list.iter().map(|it| {
                let mut step = Step::default();
                found.write(it, scouted.tags, &mut step);
                step
            });
            assert_eq!(Vec::from_iter(written), expected, "{text}");
            assert_eq!(
                scouted.expander.borrow().table_entries(),
                plain.expander.borrow().table_entries(),
                "{text}"
            );
        }
    }
    assert!(read > 100 && with_garbage > 0 && unreported > 100, "{read} {with_garbage} {unreported}");
}
