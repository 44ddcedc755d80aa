//! Orders the registers of each orbit, so that as many silent steps as can be leave every name in its place.
//!
//! A model numbers registers as it likes, and a process renumbers them at nearly every step. Such a step cannot be
//! inert, since its two ends would be alike only after a renaming. So each orbit gets a *frame*: its registers
//! from the oldest name to the newest, on the first way to it, where silent steps go first.

use std::collections::VecDeque;

use super::graph::{Arc, StepGraph};
use super::labels::LabelNumbers;
use super::space::Space;
use crate::compare::played::Models;
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::model::{Origin, Step};

/// Gives `space` its frames, and labels that count registers by them.
pub fn align(space: &mut Space, models: &Models, budget: &Budget) -> Result<()> {
    space.frames = frames(space, models, budget)?;
    let (mut graph, mut labels) = (StepGraph::new(models.silent), LabelNumbers::default());
    let (mut step, mut kept) = (Step::default(), Vec::new());
    for vertex in space.graph.vertices() {
        let frame = space.frame(vertex);
        graph.push(space.graph.arcs(vertex).iter().map(|arc| {
            write_in_frame(space, (vertex, frame), arc, &mut step);
            kept.extend(space.frame(arc.target).iter().map(|&register| step.registers[register as usize]));
            step.registers.splice(.., kept.drain(..));
            Arc { label: labels.number(models, space.side(vertex), frame.len(), &step), ..*arc }
        }));
        budget.tick()?;
    }
    labels.has_names = true;
    (space.graph, space.labels) = (graph, labels);
    Ok(())
}

fn frames(space: &Space, models: &Models, budget: &Budget) -> Result<Vec<Box<[u32]>>> {
    let (mut frames, mut step) = (vec![None::<Box<[u32]>>; space.graph.len()], Step::default());
    let mut pending = VecDeque::from([(0, None), (space.first_right, None)]);
    while let Some((vertex, way)) = pending.pop_front() {
        if frames[vertex as usize].is_some() {
            continue;
        }
        let side = space.side(vertex);
        let held = models.on(side).register_count(space.orbits[vertex as usize]);
        let mut frame = Box::from_iter(0..held as u32);
        if let Some((source, arc)) = way {
            let before = frames[source as usize].as_deref().unwrap_or_default();
            write_in_frame(space, (source, before), arc, &mut step);
            frame.sort_unstable_by_key(|&register| step.registers[register as usize]);
        }
        for arc in space.graph.arcs(vertex).iter().filter(|arc| frames[arc.target as usize].is_none()) {
            space.labels.write(side, held, arc.label, space.graph.is_silent(arc), &mut step);
            let next = (arc.target, Some((vertex, arc)));
            match step.label.is_empty() && Some(models.shared_tag(side, step.tag)) == models.silent {
                true => pending.push_front(next),
                false => pending.push_back(next),
            }
        }
        frames[vertex as usize] = Some(frame);
        budget.tick()?;
    }
    Ok(frames.into_iter().flatten().collect())
}

/// Makes `step` that of `arc`, with each register of its source called by its place in `frame`.
fn write_in_frame(space: &Space, (source, frame): (u32, &[u32]), arc: &Arc, step: &mut Step) {
    space.labels.write(space.side(source), frame.len(), arc.label, space.graph.is_silent(arc), step);
    for origin in step.label.iter_mut().chain(&mut step.registers) {
        if let Origin::Register(register) = origin {
            *register = frame.iter().take_while(|&other| other != register).count() as u32;
        }
    }
}
