//! The relation between two models that agree, and either player's strategy pair by pair.

use serde_json::{Value, json};

use super::words::{self, title};
use crate::compare::{Agreement, Exchange, Lead, Move, Novelty, PairEntry, RelatedPair, Side, Tableau};
use crate::outcome::Compared;
use crate::player::Player;
use crate::render::fields::merged;
use crate::render::run::agents;
use crate::render::screen::{Branch, Screen};
use crate::render::text::{Style, Text, text};
use crate::render::{narration, steps};
use crate::syntax::Relation;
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

fn remarks<const N: usize>(screen: &mut Screen, sentences: [Option<Text>; N]) {
    if sentences.iter().any(Option::is_some) {
        screen.aside("", Text::joined(sentences.into_iter().flatten(), " "));
    }
}

pub fn agreement(screen: &mut Screen, compared: &Compared, agreement: &Agreement) {
    let Agreement { pairs, is_whole, has_variables } = agreement;
    let mut opening = text!("{}. ", words::claim(compared.relation, &compared.titles, true));
    let relations = Vec::from_iter(pairs.chunk_by(|one, next| one.lead == next.lead));
    for (pairs, which) in relations.iter().zip(["this relation", "this one"]) {
        let first = if pairs[0].lead == Lead::Kept(Side::Right) { Side::Right } else { Side::Left };
        let [leader, other] = [first, first.other()].map(|side| compared.title(side));
        let steps = match compared.relation {
            Relation::Bisimilarity(_) => "every step of either has an answer in the other".into(),
            _ => text!("every step of {} has an answer in {}", leader, other),
        };
        screen.prose(
            std::mem::take(&mut opening)
                + text!("In each pair of {}, {} that leads to a pair of it again:", which, steps),
        );
        screen.gap();
        let shown = &pairs[..pairs.len().min(PAIRS_SHOWN / relations.len())];
        related_pairs(screen, compared, shown, first);
        if shown.len() < pairs.len() || !is_whole {
            let more = if *is_whole {
                count(pairs.len() - shown.len(), "more pair")
            } else {
                "more pairs".to_owned()
            };
            screen.aside("  ", text!("and {}", more));
        }
        screen.gap();
    }
    let proof = screen.look.is_interactive.then(|| text!("{} shows each answer.", Text::command("proof")));
    remarks(screen, [has_variables.then(|| VARIABLES.into()), proof]);
}

/// One under another, with their symbols in a column if they fit.
fn related_pairs(screen: &mut Screen, compared: &Compared, pairs: &[RelatedPair], first: Side) {
    let width = |pair: &RelatedPair, side: Side| Text::state(&pair.states[side as usize].text).width();
    let widest = |side: Side| pairs.iter().map(|pair| width(pair, side)).max().unwrap_or(0);
    let (margin, fits) = (widest(first), widest(Side::Left) + widest(Side::Right) + 8 <= screen.look.width);
    for pair in pairs {
        let condition = pair.most_spare_names.map(|most| text!("   {}", spare(most)).in_style(Style::Faint));
        let line =
            screen.cut(words::pair(&pair.states, compared.relation, pair.lead, true), 4 * screen.look.width);
        let lead = if fits { " ".repeat(2 + margin - width(pair, first)) } else { "  - ".to_owned() };
        screen.paragraph(&lead, line + condition);
    }
}

/// A verdict by traces has no relation to show.
pub fn same_traces(screen: &mut Screen, compared: &Compared) {
    let whose = if compared.relation.is_symmetric() { "either".into() } else { title(&compared.titles[0]) };
    let silent = compared.relation.is_weak().then_some(", leaving out the silent ones");
    screen.prose(text!(
        "{}. Whatever steps {} takes one after another, the other has a run with the same labels{}.",
        words::claim(compared.relation, &compared.titles, true),
        whose,
        silent
    ));
    let finer = if compared.relation.is_symmetric() { "bisimilarity" } else { "simulation" };
    let remark = text!(
        "Traces do not show when a choice is made. Without `by traces`, the query asks for {}, which does.",
        finer
    );
    screen.aside("", remark);
}

pub fn agreement_json(Agreement { pairs, is_whole, .. }: &Agreement) -> Value {
    let pairs = pairs.iter().map(|RelatedPair { states, most_spare_names, lead }| {
        let fields = merged(words::states_json(states), json!({ "most_spare_names": most_spare_names }));
        merged(fields, words::lead_json(*lead))
    });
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
        screen.branch(Branch { number: index + 1, parent: None }, |screen| {
            entry(screen, compared, index, &tableau.entries[index])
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
    remarks(screen, [variables, old, more]);
}

fn entry(screen: &mut Screen, compared: &Compared, index: usize, entry: &PairEntry) {
    // Several agents get lines of their own, and their model's name stands for them in the pair.
    let mut states = entry.states.clone();
    let sides =
        || entry.lineups.iter().enumerate().filter_map(|(side, lineup)| Some((side, lineup.as_ref()?)));
    sides().for_each(|(side, _)| states[side].text = title(&compared.titles[side]).to_string());
    let pair = words::pair(&states, compared.relation, entry.lead, entry.winner == Player::Defender);
    let old = entry
        .spare_names
        .map(|spare| text!("   with {} that neither holds", count(spare, "old name")).in_style(Style::Faint));
    screen.paragraph(&format!("{:>3}  ", index + 1), pair + old);
    sides().for_each(|(side, lineup)| {
        agents::members(screen, &format!("     {} at  ", states[side].text), lineup)
    });
    let model = |made: &Move| compared.title(made.side);
    for Exchange { challenge, answers, obstacle } in entry.exchanges.iter().take(EXCHANGES_SHOWN) {
        let note = words::note(challenge);
        let note = (!note.is_empty()).then(|| text!("  ({})", note).in_style(Style::Faint));
        screen.paragraph(
            "       ",
            text!("{}: {}{}", model(challenge), narration::step(&challenge.step), note),
        );
        for (answer, next) in answers.iter().take(EXCHANGES_SHOWN) {
            let pair = next.map(|next| text!("pair {}", next + 1).running(&format!("proof at {}", next + 1)));
            let pair = pair.unwrap_or_else(|| "a later pair".into()).in_style(Style::Faint);
            let reached =
                steps::sentence(&answer.step).unwrap_or_else(|| Text::state(&answer.step.target.text));
            let way = if answer.path.is_empty() { Text::default() } else { words::way(answer) };
            let line =
                text!("{} answers with {}: {}", model(answer), narration::with_note(reached, way), pair);
            screen.paragraph("         ", line);
        }
        if answers.len() > EXCHANGES_SHOWN {
            screen.aside("         ", text!("and {} more", grouped(answers.len() - EXCHANGES_SHOWN)));
        }
        if let Some(obstacle) = obstacle {
            let reason = words::obstacle(obstacle, &challenge.step.label);
            let other = compared.title(challenge.side.other());
            screen.paragraph(
                "         ",
                text!("{} {}: {}", other, Text::styled(Style::Error, "cannot"), reason),
            );
        }
    }
    match entry.exchanges.len().saturating_sub(EXCHANGES_SHOWN) + entry.unlisted {
        0 if entry.exchanges.is_empty() => screen.aside("       ", "Attacker has no step"),
        0 => {}
        more => screen.aside("       ", text!("and {}", count(more, "more challenge"))),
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
        let PairEntry { states, spare_names, lead, exchanges, unlisted, .. } = &tableau.entries[index];
        let exchanges = Value::from_iter(exchanges.iter().map(exchange));
        let fields = json!({ "number": index + 1, "spare_names": spare_names, "exchanges": exchanges, "unlisted": unlisted });
        merged(merged(words::states_json(states), fields), words::lead_json(*lead))
    };
    json!({ "pairs": Value::from_iter(shown.iter().map(entry)), "whole": tableau.is_whole && shown.len() == tableau.entries.len() })
}
