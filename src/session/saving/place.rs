//! What a session has beside its statements: its place in a lesson and in a lecture, and its current exercise.
//!
//! A journal notes this as JSON. The places that a lecture can go back to are whole workspaces, so each is noted
//! by the number of statements that had run, and is taken again when the journal has run that far.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde_json::{Value, from_value, json};

use crate::diagnostic::{Place, Source, Span};
use crate::outcome::{Difference, DifferenceKind, Replayed};
use crate::player::Player;
use crate::render::replay;
use crate::session::course::{Course, CourseProgress, Waiting};
use crate::session::lecture::{Lecture, Replay, Stop};
use crate::session::state::Session;
use crate::session::workspace::Workspace;
use crate::syntax::{Keyword, Reader};

/// The workspace after each number of statements that a place refers to.
pub type Moments = BTreeMap<usize, Workspace>;

impl Session {
    pub(super) fn place(&self) -> Value {
        let Workspace { course, exercises, .. } = &self.workspace;
        json!({
            "progress": course.progress.json(),
            "waits": course.waiting.as_ref().map(waiting_json),
            "exercise": exercises.current.as_deref(),
            "lecture": self.lecture.as_ref().map(|lecture| self.lecture_json(lecture)),
        })
    }

    fn lecture_json(&self, lecture: &Lecture) -> Value {
        let record = &self.workspace.record;
        let statements = Vec::from_iter(record.statements(0).map(|(index, ..)| index));
        let moment = |then: &Workspace| statements.partition_point(|&index| index < then.record.length());
        let stop = |Stop { replay, workspace, is_question, is_before_detour }: &Stop| {
            json!([moment(workspace), replay_json(replay), is_question, is_before_detour])
        };
        let difference =
            |it: &Difference| json!([it.place.span.start, it.place.span.end, replay::message(it)]);
        json!({
            "replay": replay_json(&lecture.replay),
            "differences": Value::from_iter(lecture.replay.found.differences.iter().map(difference)),
            "stops": Value::from_iter(lecture.stops.iter().map(stop)),
            "statements": lecture.statements,
            "posed": lecture.is_posed,
            "over": lecture.is_over,
            "left": lecture.left.as_ref().map(|left| json!([moment(left), left.record.length() < record.length()])),
        })
    }

    /// Takes up a noted `place`, once the journal's statements have run. `script` is that of its lecture.
    pub(super) fn take_place(&mut self, place: &Value, script: &Value, moments: &Moments) {
        let Workspace { course, exercises, .. } = &mut self.workspace;
        if let Some(progress) = place.get("progress").map(CourseProgress::read)
            && progress != CourseProgress::default()
        {
            *course = Course { progress, waiting: waiting(&place["waits"]) };
        }
        if let Some(name) = place.get("exercise") {
            exercises.current = name.as_str().filter(|name| exercises.all.contains_key(*name)).map(Rc::from);
        }
        self.lecture = self.noted_lecture(&place["lecture"], script, moments).or(self.lecture.take());
    }

    fn noted_lecture(&self, noted: &Value, script: &Value, moments: &Moments) -> Option<Lecture> {
        let (name, path, text) = from_value(script.clone()).ok()?;
        let path = Option::<String>::map(path, Into::into);
        let start = self.begin_replay(Rc::new(Source { name, text, path, first_line: 1 }));
        let difference = |(from, to, message)| {
            let place = Place::new(&start.source, Span::new(from, to));
            Difference { line: place.line(), place, kind: DifferenceKind::Worded(message) }
        };
        let differences: Vec<_> = from_value(noted["differences"].clone()).ok()?;
        let differences = Vec::from_iter(differences.into_iter().map(difference));
        let workspace = |moment: &Value| {
            let then = moments.get(&(moment.as_u64()? as usize))?;
            Some(Workspace { course: self.workspace.course.clone(), ..then.clone() })
        };
        let stop = |stop: &Value| {
            Some(Stop {
                workspace: workspace(&stop[0])?,
                replay: noted_replay(&stop[1], &start, &differences)?,
                is_question: stop[2] == true,
                is_before_detour: stop[3] == true,
            })
        };
        Some(Lecture {
            replay: noted_replay(&noted["replay"], &start, &differences)?,
            stops: noted["stops"].as_array()?.iter().map(stop).collect::<Option<_>>()?,
            statements: noted["statements"].as_u64()? as usize,
            is_posed: noted["posed"] == true,
            is_over: noted["over"] == true,
            left: match &noted["left"] {
                Value::Null => None,
                left if left[1] == true => Some(workspace(&left[0])?),
                _ => Some(self.workspace.clone()),
            },
        })
    }
}

/// The numbers of statements that `place` refers to.
pub fn moments_of(place: &Value) -> Vec<usize> {
    let lecture = &place["lecture"];
    let noted = lecture["stops"].as_array().into_iter().flatten().chain([&lecture["left"]]);
    noted.filter_map(|it| Some(it[0].as_u64()? as usize)).collect()
}

pub fn script_json(Source { name, path, text, .. }: &Source) -> Value {
    json!([name, path.as_ref().map(|path| path.to_string_lossy()), text])
}

fn replay_json(Replay { reader, found, last, has_lost_play, has_lost_query, .. }: &Replay) -> Value {
    let counts = [found.commands, found.compared, found.skipped, found.differences.len()];
    json!([reader.offset(), last.as_ref().map(|last| last.span.start), counts, has_lost_play, has_lost_query])
}

fn noted_replay(noted: &Value, start: &Replay, differences: &[Difference]) -> Option<Replay> {
    let (offset, last, [commands, compared, skipped, differing], has_lost_play, has_lost_query) =
        from_value::<(usize, Option<usize>, [usize; 4], bool, bool)>(noted.clone()).ok()?;
    let differences = differences.get(..differing)?.to_vec();
    Some(Replay {
        reader: Reader::resumed(&start.source, offset)?,
        found: Replayed { commands, compared, skipped, differences, ..start.found.clone() },
        last: last.map(|last| Place::new(&start.source, Span::new(last, last))),
        has_lost_play,
        has_lost_query,
        ..start.clone()
    })
}

fn waiting_json(waiting: &Waiting) -> Value {
    match waiting {
        Waiting::Reader => json!(["reader"]),
        Waiting::Answer(exercise) => json!(["answer", &**exercise]),
        Waiting::Command(keyword, title) => json!(["command", title, keyword.text()]),
        Waiting::Play { title, user, winner, has_begun } => {
            json!(["play", title, user.keyword(), winner.keyword(), has_begun])
        }
    }
}

fn waiting(noted: &Value) -> Option<Waiting> {
    let player = |index: usize| Player::claiming(noted[index] == Player::Defender.keyword());
    Some(match (noted[0].as_str()?, noted[1].as_str()) {
        ("reader", _) => Waiting::Reader,
        ("answer", name) => Waiting::Answer(name?.into()),
        ("command", title) => Waiting::Command(Keyword::command(noted[2].as_str()?)?, title?.into()),
        ("play", title) => Waiting::Play {
            title: title?.into(),
            user: player(2),
            winner: player(3),
            has_begun: noted[4] == true,
        },
        _ => return None,
    })
}
