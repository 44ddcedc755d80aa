//! `repair`, as text and as JSON.

use indexmap::IndexSet;
use serde_json::{Value, json};

use super::fields::{merged, verdict};
use super::places::{Lines, file_name};
use super::screen::Screen;
use super::splice;
use super::text::{Style, Text, text};
use crate::diagnostic::Place;
use crate::outcome::{Patient, RepairOffer, Repaired, Repairs};
use crate::player::Player;
use crate::repair::Deed;
use crate::syntax::label;
use crate::words::{count, grouped, shortened};

const MOST_SUSPECTS: usize = 12;

/// The line under a failing `why`.
pub fn pointer() -> Text {
    text!("{} looks for a small change that makes it hold.", Text::command("repair")).in_style(Style::Faint)
}

fn is_of_model(offer: &RepairOffer) -> bool {
    matches!(offer.of, Patient::Model(_))
}

pub fn show(screen: &mut Screen, repairs: &Repairs) {
    if repairs.verdict.winner == Player::Defender {
        return screen
            .prose(text!("It {} already, so there is nothing to repair.", Text::verdict(Player::Defender)));
    }
    let (model, first) = (Text::code(label(&repairs.model)), repairs.offers.partition_point(is_of_model));
    match first {
        0 => none_for_the_model(screen, repairs, model),
        1 => screen.prose(text!("This change to {} makes it hold:", model)),
        _ => screen.prose(text!("Each of these changes to {} makes it hold:", model)),
    }
    list(screen, &repairs.offers[..first], Some(1));
    screen.gap();
    if first < repairs.offers.len() {
        screen.prose("It holds with a change to the formula, which then asks another question:");
        list(screen, &repairs.offers[first..], Some(first + 1));
        screen.gap();
    }
    let untried =
        (repairs.untried > 0).then(|| text!("; {} more would have taken too long", grouped(repairs.untried)));
    let kept = match repairs.kept {
        kept if kept == 0 || first == 0 => None,
        1 => Some(" The earlier assertion on the model still passes.".into()),
        kept => Some(text!(" The {} earlier assertions on the model still pass.", kept)),
    };
    let how = (!repairs.offers.is_empty()).then_some(" `repair N` makes a change.");
    screen.aside("", text!("Tried {}{}.{}{}", count(repairs.tried, "change"), untried, kept, how));
}

fn none_for_the_model(screen: &mut Screen, repairs: &Repairs, model: Text) {
    if repairs.is_model_too_large {
        return screen.prose(text!("{} is too large for changes to be tried on it.", model));
    }
    let obstacles = repairs.obstacles.iter().map(|it| text!("`{}`", Text::formula(shortened(it, 60))));
    let unless =
        (!repairs.obstacles.is_empty()).then(|| text!(" without breaking {}", Text::listed(obstacles, "or")));
    let rests = (!repairs.suspects.is_empty()).then_some(" The counterexample rests on these:");
    screen.prose(text!("No single change to {} that was tried makes it hold{}.{}", model, unless, rests));
    let lines = Lines::of(&repairs.suspects);
    // A prefix, or a step of another tool's file, says little without its line.
    let rule = |place: &Place| {
        let (before, own, after) = place.line_parts();
        splice::squeezed(&if place.text().contains("-->") {
            place.text().to_owned()
        } else {
            [before, own, after].concat()
        })
    };
    let rules =
        IndexSet::<_>::from_iter(repairs.suspects.iter().map(|place| (lines.place(place), rule(place))));
    let row = |(place, rule): &(String, String)| {
        vec![Text::styled(Style::Faint, place), Text::code(shortened(rule, 200))]
    };
    screen.table("  ", rules.iter().take(MOST_SUSPECTS).map(row));
    if let Some(more) = rules.len().checked_sub(MOST_SUSPECTS).filter(|more| *more > 0) {
        screen.aside("  ", text!("and {} more; `--json` lists all", grouped(more)));
    }
}

/// The offers, as buttons if they are numbered from `first`.
fn list(screen: &mut Screen, offers: &[RepairOffer], first: Option<usize>) {
    let changes =
        Vec::from_iter(offers.iter().map(|offer| splice::changed_lines(&offer.was, &offer.becomes)));
    let place = |offer: &RepairOffer, line: usize| match &offer.of {
        Patient::Model(_) => format!("line {line}"),
        Patient::Formula(name) => shortened(&label(name), 16),
        Patient::Query => String::new(),
    };
    let places = offers.iter().zip(&changes);
    let places = places.flat_map(|(offer, lines)| lines.iter().map(move |it| place(offer, it.line)));
    let room =
        places.map(|it| Text::code(it).width()).max().filter(|room| *room > 0).map_or(0, |room| room + 2);
    for (index, (offer, lines)) in offers.iter().zip(&changes).enumerate() {
        let number = first.map(|first| first + index);
        let mut lead = number.map_or(String::new(), |number| format!("{number}  "));
        let margin = " ".repeat(2 + lead.len() + room);
        for line in lines {
            let (shown, mark) = line.shown(screen, screen.look.width.saturating_sub(margin.len()));
            let place = Text::styled(Style::Faint, place(offer, line.line));
            let padding = " ".repeat(room - place.width());
            let row = Text::styled(Style::Strong, &lead) + place + padding + shown;
            let row = number.iter().fold(row, |row, number| row.running(&format!("repair {number}")));
            screen.line(Text::from("  ") + row);
            mark.into_iter().for_each(|mark| screen.line(Text::from(&margin) + mark));
            lead = " ".repeat(lead.len());
        }
        if offer.also_mends > 0 && first.is_some() {
            let others = count(offer.also_mends, "other failed check");
            screen.aside(&margin, text!("it also mends {}", others));
        }
        caveat(offer)
            .into_iter()
            .for_each(|caveat| screen.paragraph(&margin, caveat.in_style(Style::Warning)));
    }
}

fn caveat(RepairOffer { loss, is_untested, .. }: &RepairOffer) -> Option<Text> {
    let gone = loss.actions.iter().map(|action| text!("`{}`", Text::code(action.text())));
    let verb = if loss.actions.len() == 1 { "happens" } else { "happen" };
    let harms = [
        loss.adds_deadlock.then(|| "it can deadlock".into()),
        loss.has_fewer_agents.then(|| "it has fewer agents".into()),
        (!loss.actions.is_empty()).then(|| text!("{} never {}", Text::listed(gone, "and"), verb)),
        is_untested.then(|| "a part of the formula is never tested".into()),
    ];
    let harms = Vec::from_iter(harms.into_iter().flatten());
    (!harms.is_empty()).then(|| text!("but then {}", Text::joined(harms, ", and ")))
}

pub fn show_made(screen: &mut Screen, Repaired { offer, verdict }: &Repaired) {
    match &offer.of {
        Patient::Model(name) | Patient::Formula(name) => {
            screen.prose(text!("Changed {}:", Text::code(label(name))))
        }
        Patient::Query => screen.prose("Changed the formula:"),
    }
    list(screen, std::slice::from_ref(offer), None);
    screen.table("", [vec![Text::verdict(verdict.winner), Text::formula(&verdict.title)]]);
    if let (Some(file), Patient::Model(name) | Patient::Formula(name)) = (file_name(&offer.was), &offer.of) {
        let edit = Text::command(&format!("edit {}", label(name)));
        screen.aside("", text!("{} is as it was; {} has the new text.", Text::code(file), edit));
    }
}

fn offer_json(offer: &RepairOffer) -> Value {
    json!({
        "of": if is_of_model(offer) { "model" } else { "formula" },
        "was": offer.was.text(),
        "becomes": offer.becomes,
        "definition": offer.definition,
        "line": (offer.of != Patient::Query).then(|| offer.was.line()),
        "adds_deadlock": offer.loss.adds_deadlock,
        "fewer_agents": offer.loss.has_fewer_agents,
        "never_happens": Value::from_iter(offer.loss.actions.iter().map(Deed::text)),
        "untested": offer.is_untested,
        "also_mends": offer.also_mends,
    })
}

pub fn json(repairs: &Repairs) -> Value {
    let lines = Lines::of(&repairs.suspects);
    json!({
        "verdict": repairs.verdict.winner.verdict(),
        "repairs": Value::from_iter(repairs.offers.iter().map(offer_json)),
        "tried": repairs.tried,
        "untried": repairs.untried,
        "assertions": repairs.kept,
        "rests_on": Value::from_iter(repairs.suspects.iter().map(|place| lines.json(place))),
    })
}

pub fn made_json(made: &Repaired) -> Value {
    merged(verdict(&made.verdict), offer_json(&made.offer))
}
