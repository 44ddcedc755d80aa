//! A picture for a front end: SVG without a title, and the parts of it that are to light up.

use crate::diagnostic::Diagnostic;
use crate::explain::drawing::{self, Options};
use crate::explain::{ShownStep, Stages};
use crate::limits::Budget;
use crate::model::{Location, Model};
use crate::outcome::{Frame, Moment, Spot};
use crate::picture::{Format, Picture};

/// A CSS selector, and why what it selects lights up.
pub type Light = (String, &'static str);

pub struct Lit {
    pub svg: String,
    pub lights: Vec<Light>,
}

pub fn unlit(picture: Picture, budget: &Budget) -> Result<Lit, Diagnostic> {
    let svg = Picture { title: Default::default(), ..picture }.render(Format::Svg, budget)?;
    Ok(Lit { svg, lights: Vec::new() })
}

/// The model on one `side` of `frame`. Of a large one, the states near what lights up are drawn.
pub fn model(
    model: &dyn Model,
    frame: &Frame,
    side: usize,
    options: Options,
    budget: &Budget,
) -> Result<Lit, Diagnostic> {
    let spot = frame.spots.get(side);
    let centres = match (&frame.moment, spot) {
        (Moment::Stage(stages, stage), _) => {
            Vec::from_iter(stages.changing(*stage).next().map(|it| it.location))
        }
        (_, Some(Spot { state, step })) => step.iter().map(|it| it.source).chain([state.location]).collect(),
        (_, None) => Vec::new(),
    };
    let diagram = drawing::model_around(model, &centres, options, budget)?;
    let mut lights = Vec::from_iter(spot.map(|spot| (state(spot.state.location), "here")));
    if let Some(step) = spot.and_then(|spot| spot.step.as_ref()) {
        lights.extend(step_lights(model, step, budget)?);
    }
    if let Moment::Stage(stages, stage) = &frame.moment {
        let drawn = diagram.graph.node_weights().map(|place| place.location).collect();
        lights.extend(stage_lights(stages, *stage, &drawn));
    }
    Ok(Lit { lights, ..unlit(super::model("", &diagram, options), budget)? })
}

fn state(Location(number): Location) -> String {
    format!(r#"[data-state="{number}"]"#)
}

/// An edge bears the labels of all the transitions between two states, and only the one taken lights up.
fn step_lights(model: &dyn Model, step: &ShownStep, budget: &Budget) -> Result<Vec<Light>, Diagnostic> {
    let arrows = model.arrows(step.source, budget)?;
    let between = arrows.iter().enumerate().filter(|(_, arrow)| arrow.target == step.target.location);
    // A step of a process or of a comparison does not say where it is written.
    let taken = between.filter(|(_, arrow)| match step.written_at {
        Some(_) => arrow.written_at == step.written_at,
        None => model.alphabet().text(arrow.tag) == step.label.tag,
    });
    let edge = format!(r#"[data-from="{}"][data-to="{}"]"#, step.source.0, step.target.location.0);
    Ok(match Vec::from_iter(taken.map(|(index, _)| index))[..] {
        // A weak answer may be several steps or none, and is then no edge.
        [] => Vec::new(),
        [index] => vec![(format!(r#"{edge} [data-arrow="{index}"]"#), "label"), (edge, "step")],
        _ => vec![(edge, "step")],
    })
}

fn stage_lights(stages: &Stages, stage: u32, drawn: &foldhash::HashSet<Location>) -> Vec<Light> {
    let mut lights = Vec::new();
    for row in stages.table.states.iter().filter(|row| drawn.contains(&row.state.location)) {
        let inside = row.cases.iter().filter(|case| stages.has(stage, case.result)).count();
        let light = if inside == row.cases.len() { "in" } else { "partly" };
        lights.extend((inside > 0).then(|| (state(row.state.location), light)));
    }
    let changing = stages.changing(stage).filter(|it| drawn.contains(&it.location));
    lights.extend(changing.map(|it| (state(it.location), "changed")));
    lights
}
