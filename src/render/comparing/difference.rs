//! How two models differ: the formula, and the two runs side by side.

use serde_json::{Value, json};

use super::words::{self, title};
use crate::compare::{Disagreement, Round};
use crate::name::Name;
use crate::outcome::{Compared, NamedDifference};
use crate::render::narration;
use crate::render::screen::Screen;
use crate::render::text::{Style, Text, text};
use crate::words::{count, joined, shortened};

/// A longer play shows only so many rounds from each end.
const ENDS_SHOWN: usize = 12;
const LONGEST_STATE: usize = 240;
const LONGEST_FORMULA: usize = 2_000;

pub fn formula(screen: &mut Screen, compared: &Compared, found: &Disagreement) {
    let claim = words::claim(compared.relation, &compared.titles, false);
    let Some(formula) = &found.formula else {
        return screen.prose(text!("{}. The formula that tells them apart is too large to write.", claim));
    };
    let [left, right] = compared.titles.each_ref().map(|it| title(it));
    let history = (!found.needed_history.is_empty()).then(|| {
        let names = shortened(&joined(&found.needed_history, ", "), LONGEST_STATE).to_string();
        text!(", with the history {}", Text::state(format!("{{{names}}}")))
    });
    screen.prose(text!("{}. This holds in {} and fails in {}{}:", claim, left, right, history));
    screen.gap();
    screen.paragraph("  ", Style::Formula, Text::formula(shortened(formula, LONGEST_FORMULA)));
    screen.gap();
}

pub fn show(screen: &mut Screen, compared: &Compared, found: &Disagreement, named: Option<&NamedDifference>) {
    formula(screen, compared, found);
    screen.gap();
    runs(screen, compared, found);
    screen.gap();
    if found.rounds.iter().any(|round| round.alternatives > 0) {
        let others = if found.is_least { "none of them holds out longer" } else { "all of them lose" };
        screen.prose(text!("This is one play. There were other answers, and {}.", others));
    }
    if !found.is_least {
        screen.prose("A limit ended the search for a shorter play.");
    }
    let Some(NamedDifference { name, queries }) = named else { return };
    let why = (screen.look.is_interactive && queries[1].len() < 60).then(|| {
        text!(" {} explains why it fails there.", Text::command(&format!("why {}", queries[1])))
            .in_style(Style::Faint)
    });
    screen.prose(text!("It is now the formula `{}`.{}", name, why));
}

/// A label, the two states after it, and a note.
type Row = (Text, [Text; 2], Text);

fn row(screen: &Screen, compared: &Compared, found: &Disagreement, index: usize) -> Row {
    let Round { challenge, answer, .. } = &found.rounds[index];
    let state = |text: &str| Text::state(shortened(text, LONGEST_STATE));
    let other = match answer {
        Some(answer) => state(&answer.step.target.text),
        None => {
            Text::styled(Style::Error, "cannot")
                + text!(": {}", words::obstacle(&found.obstacle, &challenge.step.label))
        }
    };
    // Who steps first matters only if Attacker changes sides.
    let changes_sides = found.rounds.iter().any(|round| round.challenge.side != challenge.side);
    let leader = (changes_sides && answer.is_some())
        .then(|| text!("{} steps first", title(&compared.titles[challenge.side as usize])));
    let label = screen.cut(narration::label(&challenge.step.label), screen.look.width / 3)
        + screen.symbol(" →", " ->");
    (
        label,
        challenge.side.arrange(state(&challenge.step.target.text), other),
        Text::from(leader).in_style(Style::Faint),
    )
}

fn runs(screen: &mut Screen, compared: &Compared, found: &Disagreement) {
    let total = found.rounds.len();
    let skipped = if total > 2 * ENDS_SHOWN + 1 { ENDS_SHOWN..total - ENDS_SHOWN } else { 0..0 };
    let mut rows = vec![(
        Text::default(),
        found.start.each_ref().map(|it| Text::state(shortened(&it.text, LONGEST_STATE))),
        Text::default(),
    )];
    rows.extend(
        (0..total).filter(|index| !skipped.contains(index)).map(|index| row(screen, compared, found, index)),
    );
    let titles = compared.titles.each_ref().map(|it| Text::styled(Style::Strong, &**it));
    let widest = |width: &dyn Fn(&Row) -> usize| rows.iter().map(width).max().unwrap_or(0);
    let margin = widest(&|row| row.0.width());
    let columns = [0, 1].map(|side| widest(&|row| row.1[side].width()).max(titles[side].width()) + 3);
    let fits = margin + 4 + columns[0] + columns[1] <= screen.look.width + 3;
    let padded = |text: Text, width: usize| text.clone() + " ".repeat(width.saturating_sub(text.width()));
    let lead = |label: Text| Text::from(" ".repeat(margin + 2 - label.width())) + label + "  ";
    // The reason for `cannot` ends the table, so the notes need not leave it room.
    let right =
        rows[..rows.len() - 1].iter().map(|row| row.1[1].width()).max().unwrap_or(0).max(titles[1].width())
            + 3;
    if fits {
        screen.line(lead(Text::default()) + padded(titles[0].clone(), columns[0]) + &titles[1]);
    }
    let title_width = titles[0].width().max(titles[1].width()) + 2;
    for (index, (label, [left, other], note)) in rows.into_iter().enumerate() {
        if index == skipped.start + 1 && !skipped.is_empty() {
            let left_out = text!("({} left out; `--json` lists all)", count(skipped.len(), "round"));
            screen.line(lead(Text::default()) + left_out.in_style(Style::Faint));
        }
        if fits {
            screen.line(lead(label) + padded(left, columns[0]) + padded(other, right) + note);
            continue;
        }
        let mut label = Some(label);
        for (title, state) in titles.iter().zip([left, other]) {
            let room = screen.look.width.saturating_sub(margin + 4 + title_width).max(20);
            let mut title = Some(title.clone());
            for line in screen.spelled(state).wrapped(room) {
                screen.line(lead(label.take().into()) + padded(title.take().into(), title_width) + line);
            }
        }
    }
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
        "depth": found.rounds.len(),
        "least": found.is_least,
        "name": named.map(|named| &*named.name),
        "queries": named.map(|named| &named.queries),
        "start": words::states_json(&found.start),
        "rounds": Value::from_iter(found.rounds.iter().map(round)),
        "cannot": words::obstacle(&found.obstacle, &last.step.label).to_string(),
    })
}
