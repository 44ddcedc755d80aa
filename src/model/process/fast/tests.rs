//! A scout's report gives what expanding would, and leaves the same tables.

use super::meter::Meter;
use super::report::ScoutReport;
use super::scout::{Scout, explore};
use super::steps::StepList;
use crate::limits::Budget;
use crate::model::process::Process;
use crate::model::process::tests::{process, random_process, steps};
use crate::model::{Orbit, Step};
use crate::words::joined;

/// The steps of `orbit` by the `report` on it, and whether there was one that could be read.
fn steps_by(report: Option<&ScoutReport>, process: &Process, orbit: Orbit) -> (Vec<Step>, bool) {
    let (mut found, budget) = (StepList::default(), Budget::default());
    let is_read = report.is_some_and(|report| {
        let home = &mut process.fast.expander.borrow_mut().normaliser;
        report.read(orbit, &process.fast.program, home, &mut found, &mut Meter::free(&budget)).unwrap()
    });
    if !is_read {
        process.fast.expand(orbit, &budget, &mut found).unwrap();
    }
    let written = found.list.iter().map(|it| {
        let mut step = Step::default();
        found.write(it, process.fast.tags, &process.fast.expander.borrow().residues.payloads, &mut step);
        step
    });
    (written.collect(), is_read)
}

fn orbit_count(process: &Process) -> u32 {
    process.fast.expander.borrow().normaliser.orbits.count()
}

#[test]
fn a_report_changes_neither_steps_nor_numbers() {
    let (mut rng, budget) = (fastrand::Rng::with_seed(16), Budget::default());
    let (mut read, mut with_garbage, mut unreported) = (0, 0, 0);
    for _ in 0..400 {
        let text = random_process(&mut rng, false);
        let (plain, scouted) = (process(&text), process(&text));
        for orbit in (0..40).take_while(|&orbit| orbit < orbit_count(&plain)) {
            let Ok(expected) = steps(&plain, Orbit(orbit), &budget) else { break };
            let (mut report, mut copy) =
                (ScoutReport::default(), scouted.fast.expander.borrow().with_same_tables());
            copy.normaliser.orbits =
                scouted.fast.expander.borrow().normaliser.orbits.excerpt(orbit..orbit + 1);
            explore(orbit..orbit + 1, &scouted.fast.program, &mut copy, &mut report);
            let (found, is_read) = steps_by(report.is_whole.then_some(&report), &scouted, Orbit(orbit));
            match (is_read, report.is_whole) {
                (true, _) => read += 1,
                (false, true) => with_garbage += 1,
                (false, false) => unreported += 1,
            }
            assert_eq!(found, expected, "{text}");
            assert_eq!(
                scouted.fast.expander.borrow().table_entries(),
                plain.fast.expander.borrow().table_entries(),
                "{text}"
            );
        }
    }
    assert!(read > 100 && with_garbage > 0 && unreported > 100, "{read} {with_garbage} {unreported}");
}

/// Each link of the chain is a new component. The first thread meets some of them while the scout is late.
#[test]
fn a_scout_keeps_up_with_tables_that_grow() {
    let switches = joined((0..12).map(|switch| format!("Off(c{switch})")), " | ");
    let chain = "tau. ".repeat(20);
    let text = format!("Chain = {chain} 0 \n Off(c) = tau. c<c>. Off(c) \n initial Chain | {switches}");
    let (plain, scouted) = (process(&text), process(&text));
    let (mut rng, mut scout) = (fastrand::Rng::with_seed(16), Scout::default());
    let (mut is_late, mut read) = (false, 0);
    for orbit in (0..30_000).map(Orbit) {
        is_late ^= rng.u32(..2_000) == 0;
        let report =
            (!is_late).then(|| scout.report(orbit, &scouted.fast.program, &scouted.fast.expander.borrow()));
        let (found, is_read) = steps_by(report.flatten(), &scouted, orbit);
        assert_eq!(found, steps(&plain, orbit, &Budget::default()).unwrap());
        read += usize::from(is_read);
        scout.wait();
    }
    assert!(read > 1_000, "{read}");
}
