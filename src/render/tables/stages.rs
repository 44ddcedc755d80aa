//! `stages`

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::formula::Spelling;
use super::layout::left_out;
use super::wording;
use crate::explain::condition::{Condition, NamedState, StateCases};
use crate::explain::{FixpointName, Repetition, Stage, Stages};
use crate::render::screen::Screen;
use crate::render::text::{Style, Text, text};
use crate::syntax::{Extremum, Modality};
use crate::words::{applied, grouped, shortened};

/// Of a long table, so many stages are shown at its start and at its end.
const FIRST_STAGES: u32 = 12;
const LAST_STAGES: u32 = 4;
const MOST_EQUATIONS: usize = 12;
const LINES_PER_STAGE: usize = 8;
const STATES_PER_LINE: usize = 12;
const LONGEST_STATE: usize = 200;

type StateCase<'a> = (&'a NamedState, &'a Condition);

pub fn show(screen: &mut Screen, stages: &Stages) {
    screen.table("", stages.all().iter().take(MOST_EQUATIONS).map(|it| vec![Text::formula(&it.formula)]));
    screen.prose(Text::joined(opening(stages), " "));
    screen.gap();
    let rows = table(screen, stages);
    screen.table("  ", rows);
    screen.gap();
    let closing = Text::joined(closing(stages), " ");
    if !closing.is_empty() {
        screen.prose(closing);
    }
}

/// Sentences on what the stages are stages of.
fn opening(stages: &Stages) -> Vec<Text> {
    let Stages { extremum, variable, repetition, variables, arguments, outer, .. } = stages;
    let quoted = |formula: &str| text!("`{}`", Text::formula(formula));
    let short_for = repetition.map(|repetition| {
        let (short, long) = abbreviation(repetition);
        text!("A repetition is a fixpoint: {} is short for {}.", quoted(&short), quoted(&long))
    });
    let all = || Text::series(stages.all().iter().map(|it| Text::from(&it.variable)), "and");
    let kind = match extremum {
        _ if !stages.companions.is_empty() => text!(
            "{} are {} together, each stage from the one before.",
            all(),
            match extremum {
                Extremum::Least => "least fixpoints, so they start with no state and grow",
                Extremum::Greatest => "greatest fixpoints, so they start with every state and shrink",
            }
        ),
        Extremum::Least => text!("{} is a least fixpoint, so it starts with no state and grows.", variable),
        Extremum::Greatest => {
            text!("{} is a greatest fixpoint, so it starts with every state and shrinks.", variable)
        }
    };
    let outer = outer.iter().map(|(name, formula)| {
        text!("{} stands for its final value, that of {}.", &name.variable, quoted(&shortened(formula, 40)))
    });
    let arguments =
        Vec::from_iter(arguments.iter().map(|(parameter, name)| text!("{} = {}", parameter, name)));
    let arguments = (!arguments.is_empty()).then(|| text!("Here {}.", Text::series(arguments, "and")));
    let variables = Vec::from_iter(variables.iter().map(wording::variable));
    let variables = (!variables.is_empty())
        .then(|| text!("The table covers every value of {}.", Text::series(variables, "and")));
    short_for.into_iter().chain([kind]).chain(outer).chain(arguments).chain(variables).collect()
}

fn abbreviation(Repetition { modality, is_star }: Repetition) -> (String, String) {
    let (binder, connective) = if modality == Modality::Box { ("nu", "&&") } else { ("mu", "||") };
    let (once, repeated) = (modality.around("p"), modality.around(if is_star { "p*" } else { "p+" }));
    let body =
        if is_star { format!("f {connective} {once} X") } else { format!("{once} (f {connective} X)") };
    (format!("{repeated} f"), format!("{binder} X. {body}"))
}

fn closing(Stages { others, companions, .. }: &Stages) -> Option<Text> {
    if companions.len() >= MOST_EQUATIONS {
        return Some(text!(
            "Only the first {} equations are shown; `--json` lists all.",
            MOST_EQUATIONS.to_string()
        ));
    }
    let commands = Text::listed(others.iter().map(|other| Text::command(&statement(other))), "and");
    let rest = if others.len() == 1 { "shows the other fixpoint." } else { "show the other fixpoints." };
    (!others.is_empty()).then(|| text!("{} {}", commands, rest).in_style(Style::Faint))
}

fn statement(FixpointName { variable, number }: &FixpointName) -> String {
    if *number == 1 { format!("stages of {variable}") } else { format!("stages of {variable} {number}") }
}

/// `X²(x)`
fn approximant(screen: &Screen, Stages { variable, parameters, .. }: &Stages, stage: u32) -> Text {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let exponent = match screen.look.ascii {
        true => format!("^{stage}"),
        false => stage.to_string().bytes().map(|digit| RAISED[usize::from(digit - b'0')]).collect(),
    };
    Text::styled(Style::Strong, applied(format!("{variable}{exponent}"), parameters))
}

/// What has happened at `stage`, to stand under the model's picture.
pub fn caption(screen: &Screen, stages: &Stages, stage: u32) -> Text {
    let is_least = stages.extremum == Extremum::Least;
    let cases = stages.table.states.iter().flat_map(|row| row.cases.iter().map(|case| (&row.state, case)));
    let rows =
        cases.filter(|(_, case)| case.result == Some(stage)).map(|(state, case)| (state, &case.condition));
    let told = match stage {
        0 => at_first(is_least),
        _ if stage > stages.stable_at => {
            text!("the same as {}: stable", approximant(screen, stages, stage - 1))
        }
        _ => Text::joined(changes(&Vec::from_iter(rows), verbs(is_least)[0]), "; "),
    };
    approximant(screen, stages, stage) + "  " + told
}

fn at_first(is_least: bool) -> Text {
    if is_least { "no state" } else { "every state" }.into()
}

/// For a change and for none ever, each said of one state and of several.
fn verbs(is_least: bool) -> [[&'static str; 2]; 2] {
    match is_least {
        true => [["comes in", "come in"], ["never comes in", "never come in"]],
        false => [["drops out", "drop out"], ["never drops out", "never drop out"]],
    }
}

/// Each line has the approximant, its set of states if that can be written out, and what has changed.
fn table(screen: &Screen, stages: &Stages) -> Vec<Vec<Text>> {
    let (last, is_least) = (stages.stable_at, stages.extremum == Extremum::Least);
    let all = Vec::from_iter(stages.all().into_iter().take(MOST_EQUATIONS));
    let mut by_stage = BTreeMap::<Stage, Vec<Vec<StateCase<'_>>>>::new();
    for (index, one) in all.iter().enumerate() {
        for StateCases { state, cases } in &one.table.states {
            for case in cases {
                let of_each = by_stage.entry(case.result).or_insert_with(|| vec![Vec::new(); all.len()]);
                of_each[index].push((state, &case.condition));
            }
        }
    }
    let sets = Vec::from_iter(all.iter().map(|one| sets(one, screen.look.width / 2)));
    let mut lines = Vec::new();
    let mut add = |mut label: Text, set: Option<&Text>, changes: Vec<Text>| {
        let mut set = Text::from(set);
        lines.extend(
            changes.into_iter().map(|it| vec![std::mem::take(&mut label), std::mem::take(&mut set), it]),
        );
    };
    let [verbs, never] = verbs(is_least);
    for (one, sets) in all.iter().zip(&sets) {
        add(approximant(screen, one, 0), sets.first(), vec![at_first(is_least)]);
    }
    let hidden = FIRST_STAGES + 1..=last.saturating_sub(LAST_STAGES);
    for (&stage, rows) in &by_stage {
        match stage {
            Some(stage) if hidden.start() >= hidden.end() || !hidden.contains(&stage) => {
                for ((one, sets), rows) in all.iter().zip(&sets).zip(rows) {
                    let changes =
                        if rows.is_empty() { vec!["no change".into()] } else { changes(rows, verbs) };
                    add(approximant(screen, one, stage), sets.get(stage as usize), changes);
                }
            }
            Some(stage) if stage == *hidden.end() => {
                let gap = text!(
                    "stages {} to {} are left out; `--json` lists all",
                    grouped(*hidden.start()),
                    grouped(stage)
                );
                add(screen.symbol("⋮", ":").into(), None, vec![gap.in_style(Style::Faint)]);
            }
            _ => {}
        }
    }
    for (one, sets) in all.iter().zip(&sets) {
        let stable =
            text!("the same as {}: stable at stage {}", approximant(screen, one, last), grouped(last));
        add(approximant(screen, one, last + 1), sets.get(last as usize), vec![stable]);
    }
    for (one, rows) in all.iter().zip(by_stage.get(&None).into_iter().flatten()) {
        let label = (all.len() > 1).then(|| Text::styled(Style::Strong, &*one.variable));
        add(label.into(), None, changes(rows, never));
    }
    lines
}

/// `{a, b}` for each stage up to the stable one; none if names matter, or if a set is wider than `room`.
fn sets(Stages { table, extremum, stable_at, .. }: &Stages, room: usize) -> Vec<Text> {
    if table.states.len() > room || table.states.iter().any(|state| state.cases.len() > 1) {
        return Vec::new();
    }
    let set = |stage: u32| {
        let has_changed = |state: &StateCases<Stage>| state.cases[0].result.is_some_and(|at| at <= stage);
        let members =
            table.states.iter().filter(|state| has_changed(state) == (*extremum == Extremum::Least));
        let members = Text::joined(members.map(|it| Text::state(&it.state.name)), ", ");
        Some(Text::from("{") + members + "}").filter(|set| set.width() <= room)
    };
    (0..=*stable_at).map(set).collect::<Option<_>>().unwrap_or_default()
}

/// A line for the plain states that change whatever their names, and one for each other case.
fn changes(rows: &[StateCase<'_>], [singular, plural]: [&str; 2]) -> Vec<Text> {
    let name = |state: &NamedState| Text::state(shortened(&state.name, LONGEST_STATE));
    let (plain, others): (Vec<StateCase<'_>>, Vec<_>) = rows
        .iter()
        .partition(|(state, condition)| **condition == Condition::ALWAYS && !state.name.contains(' '));
    let mut names = Vec::from_iter(plain.iter().take(STATES_PER_LINE).map(|(state, _)| name(state)));
    names.extend((plain.len() > names.len()).then(|| text!("{} more", grouped(plain.len() - names.len()))));
    let verb = if plain.len() == 1 { singular } else { plural };
    let together = (!plain.is_empty()).then(|| text!("{} {}", Text::series(names, "and"), verb));
    let each = others.iter().take(LINES_PER_STAGE).map(|(state, condition)| {
        let when = wording::condition(condition).map(|words| text!(" when {}", words));
        text!("{} {}{}", name(state), singular, when)
    });
    together.into_iter().chain(each).chain(left_out(others.len(), LINES_PER_STAGE, "case")).collect()
}

pub fn json(stages: &Stages) -> Value {
    let Stages { extremum, variable, parameters, formula, variables, arguments, stable_at, table, .. } =
        stages;
    let cases = table.states.iter().flat_map(|StateCases { state, cases }| {
        let spelling = Spelling::new(&table.names, variables, state);
        cases.iter().map(move |case| {
            let mut object = spelling.case(&case.condition);
            (object["stage"], object["formula_variables"]) =
                (case.result.into(), spelling.formula_variables());
            object
        })
    });
    let outer =
        stages.outer.iter().map(|(name, formula)| json!({ "fixpoint": &*name.variable, "formula": formula }));
    json!({
        "fixpoint": &**variable,
        "kind": if *extremum == Extremum::Least { "mu" } else { "nu" },
        "formula": formula,
        "repetition": stages.repetition.is_some(),
        "parameters": Value::from_iter(parameters.iter().map(|parameter| &**parameter)),
        "arguments": Value::from_iter(arguments.iter().map(|(parameter, name)| (parameter.to_string(), name.text()))),
        "outer": Value::from_iter(outer),
        "others": Value::from_iter(stages.others.iter().map(statement)),
        "stable_at": stable_at,
        "together": Value::from_iter(stages.companions.iter().map(json)),
        "states": Value::from_iter(cases),
    })
}
