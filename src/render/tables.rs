//! The screens for `strategy` and `states`.

use super::{Screen, Style};
use crate::explore::{States, Strategy};
use crate::player::Player;
use crate::words::{count, grouped, listed};

const RULES_SHOWN: usize = 12;
const SECTIONS_SHOWN: usize = 12;
const STATE_ROWS_SHOWN: usize = 40;

fn when(condition: Option<&str>) -> String {
    condition.map_or(String::new(), |condition| {
        if condition == "otherwise" { condition.to_owned() } else { format!("when {condition}") }
    })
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
            vec![
                (Style::Code, if is_ditto { String::new() } else { rule.states.clone() }),
                (Style::Plain, instruction),
            ]
        });
        screen.table("    ", rows);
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

pub fn states(screen: &mut Screen, States(states): &States) {
    let always =
        |player| states.iter().filter(|(_, rules)| rules.iter().all(|(_, winner)| *winner == player)).count();
    let (holding, failing) = (always(Player::Defender), always(Player::Attacker));
    let mixed = match states.len() - holding - failing {
        0 => String::new(),
        mixed => format!(", and depends on names or history at {}", grouped(mixed)),
    };
    screen.prose(&format!(
        "Of {}, it holds at {}, fails at {}{mixed}.",
        count(states.len(), "reachable state"),
        grouped(holding),
        grouped(failing)
    ));
    // In a long list the rarer verdict is what the reader is looking for.
    let common = Player::claiming(holding >= failing);
    let mut order: Vec<_> = states.iter().collect();
    if states.len() > STATE_ROWS_SHOWN {
        order.sort_by_key(|(_, rules)| rules.iter().all(|(_, winner)| *winner == common));
    }
    let rows = order.iter().take(STATE_ROWS_SHOWN).flat_map(|(state, rules)| {
        rules.iter().enumerate().map(move |(index, (condition, winner))| {
            let state = (Style::Code, if index == 0 { state.clone() } else { String::new() });
            vec![
                state,
                (Style::Player(*winner), winner.verdict().to_owned()),
                (Style::Plain, when(condition.as_deref())),
            ]
        })
    });
    screen.table("  ", rows);
    if states.len() > STATE_ROWS_SHOWN {
        screen.paragraph(
            "  ",
            Style::Faint,
            &format!("and {}; `--json` lists all", count(states.len() - STATE_ROWS_SHOWN, "more state")),
        );
    }
}
