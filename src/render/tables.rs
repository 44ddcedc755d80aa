//! The screens for `strategy` and `states`.

use super::screen::{Cell, width};
use super::{Screen, Style};
use crate::explain::{States, Strategy};
use crate::player::Player;
use crate::words::{count, grouped, listed, shortened};

const RULES_SHOWN: usize = 12;
const SECTIONS_SHOWN: usize = 12;
const STATE_ROWS_SHOWN: usize = 40;
const LONGEST_STATE: usize = 400;

fn when(condition: Option<&str>) -> String {
    condition.map_or(String::new(), |condition| {
        if condition == "otherwise" { condition.to_owned() } else { format!("when {condition}") }
    })
}

/// Rows that each start with a state, or with none to go on with the last. Long states get lines of their own,
/// because processes that are cut short all look alike.
fn by_state(screen: &mut Screen, indent: &str, rows: Vec<(&str, Vec<Cell>)>) {
    if rows.iter().all(|(state, _)| width(state) <= screen.widest_column()) {
        let rows =
            rows.into_iter().map(|(state, cells)| [vec![(Style::Code, state.to_owned())], cells].concat());
        return screen.table(indent, rows);
    }
    for (state, cells) in rows {
        if !state.is_empty() {
            screen.paragraph(indent, Style::Code, &shortened(state, LONGEST_STATE));
        }
        screen.table(&format!("{indent}    "), [cells]);
    }
}

pub fn strategy(screen: &mut Screen, strategy: &Strategy) {
    let winner = strategy.winner;
    if strategy.sections.is_empty() {
        let place = if strategy.is_for_one_state { " at this state" } else { "" };
        let place = if strategy.sample.is_some() { " at the positions that were looked at" } else { place };
        screen.prose(&format!(
            "{winner} wins, and has no choice to make{place}. `proof` shows how the plays go."
        ));
    } else if strategy.sample.is_some() {
        screen.prose(&format!("{winner} wins. These rules fit the positions that were looked at:"));
    } else {
        screen.prose(&format!("{winner} wins by these rules, which cover the positions that can arise:"));
    }
    for section in strategy.sections.iter().take(SECTIONS_SHOWN) {
        screen.gap();
        let at = if section.is_negated { "at the negated" } else { "at" };
        let headings = [(at, Some(&section.formula)), ("in", section.within.as_ref())];
        let headings = headings.into_iter().filter_map(|(word, formula)| {
            Some(vec![(Style::Faint, word.to_owned()), (Style::Code, screen.formula(formula?))])
        });
        let headings: Vec<_> = headings.collect();
        screen.table("", headings);
        if !section.assuming.is_empty() {
            screen.paragraph(
                "    ",
                Style::Plain,
                &format!("given that {}:", listed(&section.assuming, "and")),
            );
        }
        let most = if strategy.is_for_one_state { 4 * RULES_SHOWN } else { RULES_SHOWN };
        let rows = section.rules.iter().take(most).enumerate().map(|(index, rule)| {
            let is_ditto = index > 0 && section.rules[index - 1].states == rule.states;
            let condition = when(rule.condition.as_deref());
            let instruction = if condition.is_empty() {
                rule.instruction.clone()
            } else {
                format!("{condition}: {}", rule.instruction)
            };
            (if is_ditto { "" } else { &rule.states[..] }, vec![(Style::Plain, instruction)])
        });
        by_state(screen, "    ", rows.collect());
        if section.rules.len() > most {
            screen.paragraph(
                "    ",
                Style::Faint,
                &format!(
                    "and {}; `strategy at STATE` shows one state's",
                    count(section.rules.len() - most, "more rule")
                ),
            );
        }
    }
    screen.gap();
    if strategy.sections.len() > SECTIONS_SHOWN {
        screen.prose(&format!(
            "There are rules for {} of the formula; `--json` lists all.",
            count(strategy.sections.len() - SECTIONS_SHOWN, "more part")
        ));
    }
    if let Some(sample) = strategy.sample {
        let more = if strategy.is_for_one_state { "" } else { " `strategy at STATE` reaches any state." };
        screen.prose(&format!("The game is large, so this is drawn from only {} of its positions, and other rules may apply beyond them.{more}", grouped(sample)));
    }
}

fn summary(holding: usize, failing: usize, total: usize) -> String {
    let kinds =
        [("holds", holding), ("fails", failing), ("depends on names or history", total - holding - failing)];
    match (kinds.iter().find(|(_, states)| *states == total), total) {
        (Some((verdict, _)), 1) => format!("It {verdict} at the only reachable state."),
        (Some((verdict, _)), 2) => format!("It {verdict} at both reachable states."),
        (Some((verdict, _)), _) => format!("It {verdict} at all {} reachable states.", grouped(total)),
        (None, _) => {
            let kinds = kinds.iter().filter(|(_, states)| *states > 0);
            let kinds = kinds.map(|(verdict, states)| format!("{verdict} at {}", grouped(*states)));
            format!("Of {} reachable states, it {}.", grouped(total), listed(kinds, "and"))
        }
    }
}

pub fn states(screen: &mut Screen, States(states): &States) {
    let always =
        |player| states.iter().filter(|(_, rules)| rules.iter().all(|(_, winner)| *winner == player)).count();
    let (holding, failing) = (always(Player::Defender), always(Player::Attacker));
    screen.prose(&summary(holding, failing, states.len()));
    // In a long list the rarer verdict is what the reader is looking for.
    let common = Player::claiming(holding >= failing);
    let mut order: Vec<_> = states.iter().collect();
    if states.len() > STATE_ROWS_SHOWN {
        order.sort_by_key(|(_, rules)| rules.iter().all(|(_, winner)| *winner == common));
    }
    let rows = order.iter().take(STATE_ROWS_SHOWN).flat_map(|(state, rules)| {
        rules.iter().enumerate().map(move |(index, (condition, winner))| {
            let verdict = (Style::Player(*winner), winner.verdict().to_owned());
            (
                if index == 0 { &state[..] } else { "" },
                vec![verdict, (Style::Plain, when(condition.as_deref()))],
            )
        })
    });
    by_state(screen, "  ", rows.collect());
    if states.len() > STATE_ROWS_SHOWN {
        screen.paragraph(
            "  ",
            Style::Faint,
            &format!("and {}; `--json` lists all", count(states.len() - STATE_ROWS_SHOWN, "more state")),
        );
    }
}
