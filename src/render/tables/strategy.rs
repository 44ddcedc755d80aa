//! `strategy`

use serde_json::{Value, json};

use super::formula::Spelling;
use super::instruction::StateWords;
use super::layout::by_state;
use super::{instruction, wording};
use crate::explain::condition::{Condition, NamedState};
use crate::explain::{Instruction, RuleGroup, Section, Strategy, StrategyRule};
use crate::render::folding::{folded, without_postfixes};
use crate::render::screen::{Screen, width};
use crate::render::text::{Style, Text, text};
use crate::words::{count, grouped, ordinal};

const SECTIONS_SHOWN: usize = 12;
const RULES_SHOWN: usize = 12;
const RULES_SHOWN_FOR_ONE_STATE: usize = 48;
const LONGEST_WHOLE_TERM: usize = 60;
const STATES_NAMED: usize = 16;

pub fn show(screen: &mut Screen, strategy: &Strategy) {
    let Strategy { sections, sample, is_for_one_state, .. } = strategy;
    let most = if *is_for_one_state { RULES_SHOWN_FOR_ONE_STATE } else { RULES_SHOWN };
    screen.prose(opening(strategy, most));
    let is_folded = can_be_folded(sections);
    let state = |state: &NamedState| match &*state.name {
        // The verdict's states leave out the agents that are stuck, so this may well be a deadlock.
        "0" if state.is_term => "a state without steps".into(),
        name => Text::state(if is_folded { outline(state) } else { name.to_owned() }),
    };
    let shown = &sections[..sections.len().min(SECTIONS_SHOWN)];
    for section in shown {
        screen.gap();
        heading(screen, section, shown);
        rules(screen, section, most, *is_for_one_state, &state);
    }
    screen.gap();
    if sections.len() > shown.len() {
        let more = count(sections.len() - shown.len(), "more part");
        screen.prose(text!("There are rules for {} of the formula; `--json` lists all.", more));
    }
    if let Some(sample) = sample {
        screen.prose(text!(
            "The game is large, so this is drawn from only {} of its positions, and other rules may apply beyond them.{}",
            grouped(*sample),
            (!is_for_one_state).then_some(" `strategy at STATE` reaches any state.")
        ));
    }
}

/// A long term by what each of its agents can do next, without the restrictions around them.
fn outline(NamedState { name, is_term, .. }: &NamedState) -> String {
    if !is_term || name.len() <= LONGEST_WHOLE_TERM {
        return name.clone();
    }
    let agents =
        name.strip_prefix('$').and_then(|rest| rest.split_once(". ")).map_or(&**name, |(_, agents)| agents);
    folded(&without_postfixes(agents), "...")
}

/// Whether all states still read differently in outline.
fn can_be_folded(sections: &[Section]) -> bool {
    let states = sections.iter().flat_map(|section| &section.groups).flat_map(|group| {
        let targets = group.rules.iter().filter_map(|rule| match &rule.instruction {
            Instruction::Take { target, .. } => Some(target),
            _ => None,
        });
        group.states.iter().chain(targets)
    });
    let mut names = foldhash::HashMap::default();
    states.into_iter().all(|state| *names.entry(outline(state)).or_insert(&state.name) == &state.name)
}

fn opening(Strategy { winner, sections, sample, is_for_one_state, .. }: &Strategy, most: usize) -> Text {
    let is_cut = |section: &Section| {
        let is_too_long = |group: &RuleGroup| !group.is_every_state && group.states.len() > STATES_NAMED;
        rule_count(section) > most || section.groups.iter().any(is_too_long)
    };
    let here = is_for_one_state.then_some(" at this state");
    if sections.is_empty() {
        let place = sample.map(|_| " at the positions that were looked at").or(here);
        text!("{} wins, and has no choice to make{}. `proof` shows how the plays go.", *winner, place)
    } else if sample.is_some() {
        text!("{} wins. These rules fit the positions that were looked at:", *winner)
    } else if sections.len() > SECTIONS_SHOWN || sections.iter().any(is_cut) {
        text!("{} wins. The table is too long to show whole, so this is only a part of it:", *winner)
    } else {
        text!("{} wins by these rules, which cover the positions that can arise{}:", *winner, here)
    }
}

fn rule_count(section: &Section) -> usize {
    section.groups.iter().map(|group| group.rules.len()).sum()
}

fn heading(screen: &mut Screen, section: &Section, shown: &[Section]) {
    let at = if section.is_negated { "at the negated" } else { "at" };
    let formulas =
        |section: &Section| [Some(&section.formula), section.within.as_ref()].map(|text| text.cloned());
    for (line, (word, formula)) in [at, "in"].into_iter().zip(formulas(section)).enumerate() {
        let Some(formula) = formula else { continue };
        let lead = format!("{word:<0$}  ", at.len());
        // A long formula is cut, unless it would then read like another.
        let room = screen.look.width.saturating_sub(width(&lead)).max(20);
        let clipped = |text: &str| screen.clipped(&screen.formula(text), room.saturating_sub(12));
        let mut others = shown.iter().filter_map(|other| formulas(other)[line].take());
        if others.any(|other| other != formula && clipped(&other) == clipped(&formula)) {
            screen.paragraph(&lead, Text::formula(formula));
        } else {
            let formula = screen.cut(screen.spelled(Text::formula(formula)), room);
            screen.line(Text::styled(Style::Faint, lead) + formula);
        }
    }
    let arguments = section.arguments.iter().map(|(parameter, name)| text!("{} = {}", parameter, name));
    let notes = [
        section
            .occurrence
            .map(|(index, total)| text!("the {} of {} such parts", ordinal(index + 1), grouped(total))),
        (!section.arguments.is_empty()).then(|| text!("with {}", Text::series(arguments, "and"))),
        (!section.assuming.is_empty()).then(|| text!("given that {}", wording::facts(&section.assuming))),
    ];
    let notes = Text::joined(notes.into_iter().flatten(), ", ");
    if !notes.is_empty() {
        screen.paragraph("    ", notes + ":");
    }
}

fn rules(screen: &mut Screen, section: &Section, most: usize, is_for_one_state: bool, state: StateWords<'_>) {
    let rows = section.groups.iter().flat_map(|group| {
        let mut states = states(group, state);
        group.rules.iter().map(move |rule| {
            let when = Some(wording::when(&rule.condition)).filter(|when| !when.is_empty());
            let told = text!("{}{}", when.map(|when| when + ": "), instruction::words(rule, state));
            (std::mem::take(&mut states), vec![told])
        })
    });
    by_state(screen, "    ", rows.take(most).collect());
    if rule_count(section) > most {
        let help =
            if is_for_one_state { "`--json` lists all" } else { "`strategy at STATE` shows one state's" };
        let more = count(rule_count(section) - most, "more rule");
        screen.aside("    ", text!("and {}; {}", more, help));
    }
}

fn states(group: &RuleGroup, state: StateWords<'_>) -> Text {
    let names = |most| Vec::from_iter(group.states.iter().take(most).map(state));
    match group.states.len() {
        _ if group.is_every_state => "any state".into(),
        total @ ..=STATES_NAMED => Text::series(names(total), "and"),
        total => text!("{} and {} more", Text::joined(names(2), ", "), grouped(total - 2)),
    }
}

pub fn json(strategy: &Strategy) -> Value {
    let rules = strategy.sections.iter().flat_map(|section| {
        let groups = section.groups.iter();
        groups.flat_map(move |group| {
            group.rules.iter().map(move |rule| rule_json(strategy, section, group, rule))
        })
    });
    json!({ "verdict": strategy.winner.verdict(), "rules": Value::from_iter(rules), "complete": strategy.sample.is_none() })
}

fn rule_json(strategy: &Strategy, section: &Section, group: &RuleGroup, rule: &StrategyRule) -> Value {
    let at = group.states.iter().map(|state| {
        let spelling = Spelling::new(&strategy.names, &section.variables, state);
        json!({
            "state": state.name,
            "variables": Value::from_iter(spelling.held()),
            "formula_variables": spelling.formula_variables(),
            "assuming": spelling.condition(&Condition::All(section.assuming.clone())),
            "condition": spelling.condition(&rule.condition),
            "move": instruction::json(&rule.instruction, &spelling),
        })
    });
    let whole = |state: &NamedState| Text::state(&state.name);
    let arguments = section.arguments.iter().map(|(parameter, name)| (parameter.to_string(), name.text()));
    json!({
        "formula": section.formula,
        "within": section.within,
        "assuming": Value::from_iter(section.assuming.iter().filter_map(wording::fact)),
        "states": Value::from(states(group, &whole)),
        "when": wording::condition(&rule.condition).map(Value::from),
        "do": Value::from(instruction::words(rule, &whole)),
        "part": section.part,
        "negated": section.is_negated,
        "occurrence": section.occurrence.map(|(index, _)| index + 1),
        "arguments": Value::from_iter(arguments),
        "at": Value::from_iter(at),
    })
}
