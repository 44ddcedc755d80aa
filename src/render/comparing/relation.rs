//! The relation between two models that agree, and either player's strategy pair by pair.

use serde_json::{Value, json};

use super::words::{self, title};
use crate::compare::{Agreement, Entry, Exchange, Move, Novelty, Tableau};
use crate::outcome::Compared;
use crate::player::Player;
use crate::render::fields::merged;
use crate::render::narration;
use crate::render::screen::{Branch, Screen};
use crate::render::text::{Style, Text, text};
use crate::words::{count, grouped};

const PAIRS_SHOWN: usize = 16;
const EXCHANGES_SHOWN: usize = 16;
const VARIABLES: &str =
    "Within a pair, different variables stand for different names, none of them a constant.";
const OLD_NAMES: &str = "Here an old name that neither holds behaves as one never seen, and is not listed.";

fn spare(most: usize) -> Text {
    match most {
        0 => "if every old name is a constant or held".into(),
        _ => text!("with at most {} that neither holds", count(most, "old name")),
    }
}

pub fn agreement(screen: &mut Screen, compared: &Compared, agreement: &Agreement) {
    let Agreement { pairs, is_whole, has_variables } = agreement;
    let [left, right] = compared.titles.each_ref().map(|it| title(it));
    let steps = match compared.relation.is_symmetric() {
        false => text!("every step of {} has an answer in {}", left, right),
        true => "every step of either has an answer in the other".into(),
    };
    let claim = words::claim(compared.relation, &compared.titles, true);
    screen.prose(text!(
        "{}. In each pair of this relation, {} that leads to a pair of it again:",
        claim,
        steps
    ));
    screen.gap();
    let shown = &pairs[..pairs.len().min(PAIRS_SHOWN)];
    let widest = |side: usize| {
        shown.iter().map(|(states, _)| Text::state(&states[side].text).width()).max().unwrap_or(0)
    };
    let fits = widest(0) + widest(1) + 8 <= screen.look.width;
    for (states, most) in shown {
        let padding = if fits { widest(0) - Text::state(&states[0].text).width() } else { 0 };
        let condition = most.map(|most| text!("   {}", spare(most)).in_style(Style::Faint));
        let line =
            screen.cut(words::pair(states, compared.relation.symbol()), 4 * screen.look.width) + condition;
        if fits {
            screen.paragraph(&" ".repeat(2 + padding), Style::Plain, line)
        } else {
            screen.paragraph("  - ", Style::Plain, line)
        }
    }
    if shown.len() < pairs.len() || !is_whole {
        let more =
            if *is_whole { count(pairs.len() - shown.len(), "more pair") } else { "more pairs".to_owned() };
        screen.paragraph("  ", Style::Faint, text!("and {}", more));
    }
    screen.gap();
    let proof = screen.look.is_interactive.then(|| text!("{} shows each answer.", Text::command("proof")));
    let remarks = Vec::from_iter(has_variables.then(|| Text::from(VARIABLES)).into_iter().chain(proof));
    if !remarks.is_empty() {
        screen.paragraph("", Style::Faint, Text::joined(remarks, " "));
    }
}

pub fn agreement_json(Agreement { pairs, is_whole, .. }: &Agreement) -> Value {
    let pairs = pairs
        .iter()
        .map(|(states, most)| merged(words::states_json(states), json!({ "most_spare_names": most })));
    json!({ "pairs": Value::from_iter(pairs), "whole": is_whole })
}

pub fn strategy(screen: &mut Screen, compared: &Compared, tableau: &Tableau, shown: &[usize]) {
    let holds = compared.verdict.winner == Player::Defender;
    let how = if holds {
        "answers every challenge"
    } else {
        "has a challenge at each pair, and wins after every answer"
    };
    screen.prose(text!(
        "{}. {} {}:",
        words::claim(compared.relation, &compared.titles, holds),
        compared.verdict.winner,
        how
    ));
    for &index in shown {
        screen.gap();
        let symbol = if holds { compared.relation.symbol() } else { compared.relation.negated_symbol() };
        screen.branch(Branch { number: index + 1, parent: None }, |screen| {
            entry(screen, compared, index, &tableau.entries[index], symbol)
        });
    }
    screen.gap();
    let next = shown.last().map_or(0, |last| last + 1);
    let more = (next < tableau.entries.len() && shown.windows(2).all(|two| two[0] + 1 == two[1]))
        .then(|| text!("{} goes on.", Text::command(&format!("proof at {}", next + 1))));
    let exchanges = shown.iter().flat_map(|&index| &tableau.entries[index].exchanges);
    let takes_unseen = exchanges
        .flat_map(|it| &it.challenge.taken)
        .any(|(_, novelty)| matches!(novelty, Novelty::NeverSeen));
    let old = (tableau.ignores_history && takes_unseen).then(|| Text::from(OLD_NAMES));
    let variables = tableau.has_variables.then(|| Text::from(VARIABLES));
    let remarks = Vec::from_iter(variables.into_iter().chain(old).chain(more));
    if !remarks.is_empty() {
        screen.paragraph("", Style::Faint, Text::joined(remarks, " "));
    }
}

fn entry(screen: &mut Screen, compared: &Compared, index: usize, entry: &Entry, symbol: &str) {
    let old = entry
        .spare_names
        .map(|spare| text!("   with {} that neither holds", count(spare, "old name")).in_style(Style::Faint));
    screen.paragraph(&format!("{:>3}  ", index + 1), Style::Plain, words::pair(&entry.states, symbol) + old);
    let model = |made: &Move| title(&compared.titles[made.side as usize]);
    for Exchange { challenge, answers, obstacle } in entry.exchanges.iter().take(EXCHANGES_SHOWN) {
        let note = words::note(challenge);
        let note = (!note.is_empty()).then(|| text!("  ({})", note).in_style(Style::Faint));
        screen.paragraph(
            "       ",
            Style::Plain,
            text!("{}: {}{}", model(challenge), narration::step(&challenge.step), note),
        );
        for (answer, next) in answers.iter().take(EXCHANGES_SHOWN) {
            let pair = next.map(|next| text!("pair {}", next + 1).running(&format!("proof at {}", next + 1)));
            let pair = pair.unwrap_or_else(|| "a later pair".into()).in_style(Style::Faint);
            let line =
                text!("{} answers with {}: {}", model(answer), Text::state(&answer.step.target.text), pair);
            screen.paragraph("         ", Style::Plain, line);
        }
        if answers.len() > EXCHANGES_SHOWN {
            screen.paragraph(
                "         ",
                Style::Faint,
                text!("and {} more", grouped(answers.len() - EXCHANGES_SHOWN)),
            );
        }
        if let Some(obstacle) = obstacle {
            let (other, reason) = (
                title(&compared.titles[challenge.side.other() as usize]),
                words::obstacle(obstacle, &challenge.step.label),
            );
            screen.paragraph(
                "         ",
                Style::Plain,
                text!("{} {}: {}", other, Text::styled(Style::Error, "cannot"), reason),
            );
        }
    }
    match entry.exchanges.len().saturating_sub(EXCHANGES_SHOWN) + entry.unlisted {
        0 if entry.exchanges.is_empty() => screen.paragraph("       ", Style::Faint, "Attacker has no step"),
        0 => {}
        more => screen.paragraph("       ", Style::Faint, text!("and {}", count(more, "more challenge"))),
    }
}

pub fn strategy_json(tableau: &Tableau, shown: &[usize]) -> Value {
    let exchange = |Exchange { challenge, answers, obstacle }: &Exchange| {
        let answers = answers
            .iter()
            .map(|(made, next)| merged(words::move_json(made), json!({ "pair": next.map(|it| it + 1) })));
        json!({
            "challenge": words::move_json(challenge),
            "answers": Value::from_iter(answers),
            "cannot": obstacle.as_ref().map(|it| words::obstacle(it, &challenge.step.label).to_string()),
        })
    };
    let entry = |&index: &usize| {
        let Entry { states, spare_names, exchanges, unlisted, .. } = &tableau.entries[index];
        let exchanges = Value::from_iter(exchanges.iter().map(exchange));
        let fields = json!({ "number": index + 1, "spare_names": spare_names, "exchanges": exchanges, "unlisted": unlisted });
        merged(words::states_json(states), fields)
    };
    json!({ "pairs": Value::from_iter(shown.iter().map(entry)), "whole": tableau.is_whole && shown.len() == tableau.entries.len() })
}
