//! `why`, as text and as JSON.

use serde_json::{Value, json};

use super::fields::merged;
use super::narration::quoted;
use super::screen::Screen;
use super::text::{Text, text};
use super::{ending, focus, pointers, properties, run};
use crate::explain::{FailingConjunct, IdleBox, Label, Why};
use crate::name::Name;
use crate::syntax::Modality;
use crate::words::{brief, count};

pub fn show(screen: &mut Screen, why: &Why) {
    screen.prose(heading(why));
    screen.gap();
    run::show(screen, &why.run);
    screen.gap();
    focus::show(screen, &why.ending.focus, ending::caption(&why.ending));
    screen.gap();
    properties::show(screen, why.ending.story.as_ref());
    run::impasse::show(screen, &why.run.impasse);
    remarks(why).into_iter().for_each(|remark| screen.prose(remark));
}

fn heading(why: &Why) -> Text {
    let (steps, counted) = (why.trace.len(), |steps| count(steps, "step"));
    let how = match why.loop_start {
        None if steps == 0 => "without a step of the model".into(),
        None => text!("after {}", counted(steps)),
        Some(0) if steps == 0 => "a play that goes on for ever without a step of the model".into(),
        Some(start) if start == steps => {
            text!("a play that takes {}, and then goes on for ever without one", counted(start))
        }
        Some(0) => text!("a play that goes round a loop of {} for ever", counted(steps)),
        Some(start) => {
            let round = counted(steps - start);
            text!("a play that takes {} and then a loop of {} for ever", counted(start), round)
        }
    };
    text!("{} wins {}:", why.ending.winner, how)
}

fn remarks(why: &Why) -> Vec<Text> {
    let (mut remarks, loser) = (ending::remarks(&why.ending, &why.run.impasse), why.ending.winner.opponent());
    if !why.idle_boxes.is_empty() {
        let is_untested = why.idle_boxes.iter().any(|idle| idle.has_untested_part);
        remarks.push(text!(
            "{} never had a step to take, in this play or any other that the verdict rests on{}.",
            Text::listed(why.idle_boxes.iter().map(idle_box), "and"),
            is_untested.then_some(", so what follows the step was never tested"),
        ));
    }
    if !why.failing_conjuncts.is_empty() {
        let conjuncts =
            why.failing_conjuncts.iter().map(|conjunct| failing_conjunct(conjunct, why.trace.len()));
        let subject =
            if why.failing_conjuncts.len() == 1 { "Another conjunct fails" } else { "Other conjuncts fail" };
        remarks.push(text!("{} too: {}.", subject, Text::listed(conjuncts, "and")));
    }
    let proof = Text::command("proof");
    if why.has_other_stories {
        remarks.push(text!(
            "This is one play: {} had other choices, and loses those too. {} shows them all.",
            loser,
            proof
        ));
    } else if why.branches {
        remarks.push(text!("{}'s other choices lose at once, as {} shows.", loser, proof));
    }
    if !why.is_shortest {
        remarks.push(text!(
            "This play may not be the shortest: a limit was reached before that could be proved. {} shows the limits.",
            Text::command("set")
        ));
    }
    remarks
}

fn failing_conjunct(FailingConjunct { formula, steps }: &FailingConjunct, length: usize) -> Text {
    quoted(formula)
        + match *steps {
            0 => Text::default(),
            steps if steps == length => " in the last state".into(),
            steps => text!(" after step {}", steps),
        }
}

fn idle_box(idle: &IdleBox) -> Text {
    let modality = if idle.is_diamond { Modality::Diamond } else { Modality::Box };
    let whole = idle.whole_path.as_ref().map(|path| Text::formula(modality.around(brief(path))));
    quoted(&idle.formula) + whole.map(|whole| text!(" (what is left of `{}`)", whole))
}

pub fn json(why: &Why) -> Value {
    let label = |Label { tag, names }: &Label| json!({ "tag": tag, "names": Value::from_iter(names.iter().map(Name::text)) });
    let fields = json!({
        "verdict": why.ending.winner.verdict(),
        "trace": Value::from_iter(why.trace.iter().map(label)),
        "loop_start": why.loop_start,
        "branches": why.branches,
        "shortest": why.is_shortest,
        "decided_at": why.ending.focus.text(),
        "reason": ending::caption(&why.ending).to_string(),
        "focus": pointers::focus(&why.ending.focus),
        "failing_conjuncts": Value::from_iter(why.failing_conjuncts.iter().map(|conjunct| &*conjunct.formula)),
        "idle_boxes": Value::from_iter(why.idle_boxes.iter().map(|idle| &*idle.formula)),
        "remarks": Value::from_iter(remarks(why)),
    });
    merged(merged(fields, run::json(&why.run)), properties::json(why.ending.story.as_ref()))
}
