//! A picture for a front end: SVG without a title, and the parts of it that are to light up.

use crate::diagnostic::Result;
use crate::explain::drawing::{self, Options};
use crate::explain::{ShownStep, Stages};
use crate::limits::Budget;
use crate::model::{Location, Model};
use crate::outcome::{Frame, Moment, Spot};
use crate::picture::{Picture, Size};

/// A model that does not fit its room is cut to each of these numbers of states in turn.
const FEWER_STATES: [usize; 3] = [10, 6, 4];
/// Each agent of a system is cut further, so that all of them show where they are.
const FEWER_STATES_EACH: [usize; 4] = [6, 3, 2, 1];
/// Of a long weak answer, the states of so many last steps are sure to be drawn.
const STEPS_DRAWN: usize = 3;

/// A CSS selector, and why what it selects lights up.
pub type Light = (String, &'static str);

pub struct Lit {
    pub svg: String,
    pub lights: Vec<Light>,
}

pub fn unlit(picture: Picture, room: Option<Size>, budget: &Budget) -> Result<Lit> {
    let (svg, _) = Picture { title: Default::default(), ..picture }.svg_for(room, budget)?;
    Ok(Lit { svg, lights: Vec::new() })
}

/// The model on one `side` of `frame`. Of one that is too large for its `room`, the states near what lights up are drawn.
pub fn model(
    model: &dyn Model,
    frame: &Frame,
    side: usize,
    mut options: Options,
    room: Option<Size>,
    budget: &Budget,
) -> Result<Lit> {
    let spot = frame.spots.get(side);
    // A stage is about the states of the product.
    if !matches!(frame.moment, Moment::Stage(..))
        && let Some(lit) = agents(model, spot, options, room, budget)?
    {
        return Ok(lit);
    }
    let centres = match (&frame.moment, spot) {
        (Moment::Stage(stages, stage), _) => {
            Vec::from_iter(stages.changing(*stage).next().map(|it| it.location))
        }
        (_, Some(spot)) => {
            let last = &spot.steps()[spot.steps().len().saturating_sub(STEPS_DRAWN)..];
            last.iter().map(|it| it.source).chain([spot.state.location]).collect()
        }
        (_, None) => Vec::new(),
    };
    let (diagram, svg) = loop {
        let diagram = drawing::model_around(model, &centres, options, budget)?;
        let (svg, fits) = super::model("", &diagram, options).svg_for(room, budget)?;
        options.most_states = FEWER_STATES.into_iter().find(|&most| most < diagram.graph.node_count());
        // A stage is about every state, so it is better panned than cut.
        if fits || options.all || options.most_states.is_none() || matches!(frame.moment, Moment::Stage(..)) {
            break (diagram, svg);
        }
    };
    let mut lights = Vec::from_iter(spot.map(|spot| (state(spot.state.location), "here")));
    for step in spot.iter().flat_map(|spot| spot.steps()) {
        lights.extend(step_lights(model, step, budget)?);
    }
    if let Moment::Stage(stages, stage) = &frame.moment {
        let drawn = diagram.graph.node_weights().map(|place| place.location).collect();
        lights.extend(stage_lights(stages, *stage, &drawn));
    }
    Ok(Lit { svg, lights })
}

/// The agents of a system, each with its state lit, and with the rule that it has just taken.
fn agents(
    model: &dyn Model,
    spot: Option<&Spot>,
    mut options: Options,
    room: Option<Size>,
    budget: &Budget,
) -> Result<Option<Lit>> {
    let (current, steps) = (spot.map(|it| it.state.location), spot.map_or(&[][..], |it| it.step.as_slice()));
    let last_movers = steps.last().and_then(|step| step.acted.as_ref()).map_or(&[][..], |it| &it.movers);
    let before = steps.last().map(|step| step.source);
    let (diagram, svg) = loop {
        let moving = |name: &str| last_movers.iter().any(|mover| **mover == *name);
        let Some(diagram) = drawing::agents(model, [before, current], moving, options, budget)? else {
            return Ok(None);
        };
        let (svg, fits) = super::agents("", &diagram, options).svg_for(room, budget)?;
        let largest = diagram.agents.iter().map(|agent| agent.diagram.coverage.shown).max();
        let drawn = largest.unwrap_or(0).min(options.most_states.unwrap_or(usize::MAX));
        options.most_states = FEWER_STATES_EACH.into_iter().find(|&most| most < drawn);
        if fits || options.all || options.most_states.is_none() {
            break (diagram, svg);
        }
    };
    let mut lights = Vec::new();
    for agent in diagram.agents.iter().filter(|_| spot.is_some()) {
        let number = |location: Location| Location(agent.first_state + location.0);
        lights.push((state(number(agent.factor.location)), "here"));
        for step in steps {
            let mover =
                step.acted.iter().flat_map(|acted| &acted.movers).position(|it| *it == agent.factor.name);
            let Some(rule) = mover.and_then(|mover| step.rules.get(mover)) else { continue };
            let source = model.factors(step.source)[agent.index].location;
            let arrows = agent.factor.automaton.arrows(source, budget)?;
            for (index, arrow) in arrows.iter().enumerate().filter(|(_, it)| it.written_at == Some(rule.span))
            {
                let edge = edge(number(source), number(arrow.target));
                lights.extend([(format!(r#"{edge} [data-arrow="{index}"]"#), "label"), (edge, "step")]);
            }
        }
    }
    Ok(Some(Lit { svg, lights }))
}

impl Lit {
    /// Lights the row of a sequence chart for this `step`, and says whether the picture is such a chart.
    pub fn light_row(&mut self, step: usize) -> bool {
        let is_chart = self.svg.contains(r#"<g class="row""#);
        self.lights.extend(is_chart.then(|| (format!(r#"[data-row="{step}"]"#), "here")));
        is_chart
    }
}

fn state(Location(number): Location) -> String {
    format!(r#"[data-state="{number}"]"#)
}

fn edge(Location(from): Location, Location(to): Location) -> String {
    format!(r#"[data-from="{from}"][data-to="{to}"]"#)
}

/// An edge bears the labels of all the transitions between two states, and only the one taken lights up.
fn step_lights(model: &dyn Model, step: &ShownStep, budget: &Budget) -> Result<Vec<Light>> {
    let arrows = model.arrows(step.source, budget)?;
    let between = arrows.iter().enumerate().filter(|(_, arrow)| arrow.target == step.target.location);
    // The arrows of a process, and the steps of a comparison, do not say where they are written.
    let taken = between.filter(|(_, arrow)| match arrow.written_at.and(step.written_at) {
        Some(_) => arrow.written_at == step.written_at,
        None => model.alphabet().text(arrow.tag) == step.label.tag,
    });
    let edge = edge(step.source, step.target.location);
    Ok(match Vec::from_iter(taken.map(|(index, _)| index))[..] {
        // A weak answer may stay put, and is then no edge.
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
