//! How two models differ: the formula, and the two runs side by side.

use serde_json::{Value, json};

use super::words::{self, title};
use crate::compare::{Disagreement, Round, Side};
use crate::explain::{Row, ShownRun};
use crate::name::Name;
use crate::outcome::{Compared, NamedDifference};
use crate::render::run::states::{self, StateRow};
use crate::render::screen::Screen;
use crate::render::text::{Style, Text, text};
use crate::render::{narration, run};
use crate::syntax::Relation;
use crate::words::{joined, shortened};

const LONGEST_STATE: usize = 240;
const LONGEST_FORMULA: usize = 2_000;

pub fn formula(screen: &mut Screen, compared: &Compared, found: &Disagreement) {
    let claim = words::claim(compared.relation, &compared.titles, false);
    let Some(formula) = &found.formula else {
        return screen.prose(text!("{}. The formula that tells them apart is too large to write.", claim));
    };
    let [left, right] = compared.titles.each_ref().map(title);
    let history = (!found.needed_history.is_empty()).then(|| {
        let names = shortened(&joined(&found.needed_history, ", "), LONGEST_STATE).to_string();
        text!(", with the history {}", Text::state(format!("{{{names}}}")))
    });
    let hidden = compared.titles.iter().any(|it| it.hiding.is_some()).then_some(", with those steps hidden");
    match &found.trace {
        Some(trace) => {
            let owner = compared.title(found.rounds[0].challenge.side);
            screen.prose(text!("{}. Only {} has this one, and none is shorter{}:", claim, owner, history));
            screen.gap();
            let labels = Text::joined(trace.iter().map(narration::label), ", ");
            screen.paragraph("  ", screen.cut(labels, LONGEST_FORMULA));
            screen.gap();
            screen.prose(text!("So this holds in {} and fails in {}{}:", left, right, hidden));
        }
        None => screen.prose(text!(
            "{}. This holds in {} and fails in {}{}{}:",
            claim,
            left,
            right,
            hidden,
            history
        )),
    }
    screen.gap();
    screen.paragraph("  ", Text::formula(shortened(formula, LONGEST_FORMULA)));
    screen.gap();
}

pub fn show(screen: &mut Screen, compared: &Compared, found: &Disagreement, named: Option<&NamedDifference>) {
    formula(screen, compared, found);
    screen.gap();
    if !side_by_side(screen, compared, found) {
        in_turn(screen, compared, found);
    }
    screen.gap();
    let has_alternatives = found.rounds.iter().any(|round| round.alternatives > 0);
    if has_alternatives && found.trace.is_some() {
        let follower = compared.title(found.rounds[0].challenge.side.other());
        screen.prose(text!("{} has other ways to follow, and none of them gets further.", follower));
    } else if has_alternatives {
        let others = if found.is_least { "none of them holds out longer" } else { "all of them lose" };
        screen.prose(text!("This is one play. There were other answers, and {}.", others));
    }
    if !found.is_least {
        screen.prose("A limit ended the search for a shorter play.");
    }
    if found.holds_by_traces {
        let by_traces = if compared.relation.is_symmetric() {
            Relation::TraceEquivalence
        } else {
            Relation::TraceInclusion
        };
        let claim = words::claim(by_traces(compared.relation.strength()), &compared.titles, true);
        screen.prose(text!("Yet {}. This difference lies in when a choice is made.", claim));
    }
    let Some(NamedDifference { name, queries }) = named else { return };
    let why = (screen.look.is_interactive && queries[1].len() < 60).then(|| {
        text!(" {} explains why it fails there.", Text::command(&format!("why {}", queries[1])))
            .in_style(Style::Faint)
    });
    screen.prose(text!("It is now the formula `{}`.{}", name, why));
}

fn cannot(found: &Disagreement, Round { challenge, .. }: &Round) -> Text {
    Text::styled(Style::Error, "cannot")
        + text!(": {}", words::obstacle(&found.obstacle, &challenge.step.label))
}

/// A label, the two states after it, and a note.
type PairRow = (Text, [Text; 2], Text);

/// The rows of the round with `number`: one, and one more for each silent step of its answer.
fn round_rows(compared: &Compared, found: &Disagreement, number: usize) -> Vec<PairRow> {
    let round @ Round { challenge, answer, .. } = &found.rounds[number - 1];
    let (label, own) = (narration::label(&challenge.step.label), Text::state(&challenge.step.target.text));
    let Some(answer) = answer else {
        return vec![(label, challenge.side.arrange(own, cannot(found, round)), Text::default())];
    };
    // Who steps first matters only if Attacker changes sides.
    let changes_sides = found.rounds.iter().any(|round| round.challenge.side != challenge.side);
    let leader = changes_sides.then(|| text!("{} steps first", compared.title(challenge.side)));
    let mut main = Some((label, own, Text::from(leader).in_style(Style::Faint)));
    let mut row = |is_main: bool, label: Text, other: Text| {
        let (label, own, note) =
            main.take_if(|_| is_main).unwrap_or((label, Text::default(), Text::default()));
        (label, challenge.side.arrange(own, other), note)
    };
    let steps = &found.runs[answer.side as usize].rows;
    let is_of_round = |row: &Row| matches!(row, Row::Step { number: own, .. } if *own == number);
    let Some((first, last)) = steps.iter().position(is_of_round).zip(steps.iter().rposition(is_of_round))
    else {
        return vec![row(true, Text::default(), Text::state(&answer.step.target.text))];
    };
    let rows = steps[first..=last].iter().filter_map(|step| match step {
        Row::Step { step, .. } => {
            let is_main = step.label.is_silent() == challenge.step.label.is_silent();
            Some(row(is_main, narration::label(&step.label), Text::state(&step.target.text)))
        }
        Row::Skipped { steps, .. } => {
            Some(row(false, Text::default(), Text::styled(Style::Faint, format!("({steps} more)"))))
        }
        Row::Start { .. } | Row::LoopStart => None,
    });
    rows.collect()
}

/// Two lone models get a column each. It shows nothing, and says so, if they have agents or do not fit.
fn side_by_side(screen: &mut Screen, compared: &Compared, found: &Disagreement) -> bool {
    let (total, none) = (found.rounds.len(), Text::default);
    let (early, late): (Vec<_>, Vec<_>) =
        (0..total).filter(|&index| Round::is_shown(index, total)).partition(|index| 2 * index < total);
    let mut rows = vec![
        (none(), compared.titles.each_ref().map(|it| Text::styled(Style::Strong, it.shown())), none()),
        (none(), found.start.each_ref().map(|it| Text::state(&it.text)), none()),
    ];
    rows.extend(early.iter().flat_map(|index| round_rows(compared, found, index + 1)));
    let (gap, skipped) = (rows.len(), total - early.len() - late.len());
    rows.extend(late.iter().flat_map(|index| round_rows(compared, found, index + 1)));

    let widest =
        |rows: &[PairRow], side: usize| rows.iter().map(|row| row.1[side].width()).max().unwrap_or(0) + 3;
    // The reason for `cannot` ends the table, so the notes need not leave it room.
    let columns = [widest(&rows, 0), widest(&rows[..rows.len() - 1], 1)];
    let line = |(label, [left, right], note): PairRow| {
        let right = if note.is_empty() { right } else { run::padded(right, columns[1]) + note };
        (label, run::padded(left, columns[0]) + right)
    };
    let rows = Vec::from_iter(rows.into_iter().map(line));
    let margin = rows.iter().map(|(label, _)| label.width()).max().unwrap_or(0)
        + screen.symbol(" →", " ->").chars().count()
        + 4;
    let is_lone = |run: &ShownRun| run.columns().is_none();
    if !found.runs.iter().all(is_lone)
        || rows.iter().any(|(_, line)| margin + line.width() > screen.look.width)
    {
        return false;
    }
    let row = |(label, state)| StateRow::State { label, state, place: None, notes: Vec::new() };
    let mut rows = Vec::from_iter(rows.into_iter().map(row));
    rows.splice(gap..gap, (skipped > 0).then(|| StateRow::Skipped(run::left_out(skipped, "round"))));
    states::show(screen, rows);
    screen.gap();
    impasse(screen, compared, found, found.rounds[total - 1].challenge.side.other());
    true
}

/// Why `side` cannot answer.
fn impasse(screen: &mut Screen, compared: &Compared, found: &Disagreement, side: Side) {
    let impasse = &found.runs[side as usize].impasse;
    match &impasse.deadlock {
        Some(deadlock) if deadlock.stuck.is_empty() => screen.prose(text!(
            "In {} every agent has finished, so this is an end and no deadlock.",
            compared.title(side)
        )),
        _ => run::impasse::show(screen, impasse),
    }
}

/// Each side's run by itself, that of the side that cannot answer last.
fn in_turn(screen: &mut Screen, compared: &Compared, found: &Disagreement) {
    let last = &found.rounds[found.rounds.len() - 1];
    let [able, unable] = [last.challenge.side, last.challenge.side.other()];
    for side in [able, unable] {
        screen.gap();
        screen.prose(text!("In {}:", compared.title(side)));
        run::show(screen, &found.runs[side as usize]);
    }
    screen.gap();
    let (label, cannot) = (narration::label(&last.challenge.step.label), cannot(found, last));
    let [leader, follower] = [able, unable].map(|side| compared.title(side));
    screen.prose(text!("{} takes {} in the end, and {} {}.", leader, label, follower, cannot));
    impasse(screen, compared, found, unable);
}

pub fn json(found: &Disagreement, named: Option<&NamedDifference>) -> Value {
    let round = |round: &Round| {
        json!({
            "challenge": words::move_json(&round.challenge),
            "answer": round.answer.as_ref().map(words::move_json),
            "other_answers": round.alternatives,
        })
    };
    let last = &found.rounds[found.rounds.len() - 1].challenge;
    json!({
        "formula": found.formula,
        "history": Value::from_iter(found.history.iter().map(Name::text)),
        "depth": found.trace.as_ref().map_or(found.rounds.len(), Vec::len),
        "least": found.is_least,
        "trace": found.trace.as_ref().map(|trace| Value::from_iter(trace.iter().map(ToString::to_string))),
        "holds_by_traces": found.holds_by_traces,
        "name": named.map(|named| &*named.name),
        "queries": named.map(|named| &named.queries),
        "start": words::states_json(&found.start),
        "rounds": Value::from_iter(found.rounds.iter().map(round)),
        "runs": found.runs.each_ref().map(run::json),
        "cannot": words::obstacle(&found.obstacle, &last.step.label).to_string(),
    })
}
