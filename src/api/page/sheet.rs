//! A sheet as a student reads it: its comments, its definitions, and each exercise as it now stands.

use std::path::Path;

use serde_json::{Value, json};

use super::{Page, replies};
use crate::limits::with_deep_stack;
use crate::render::{Look, Screen, Text, exercises, transcript};
use crate::session::{HANDOUT_HEADING, read_script};
use crate::syntax::{Command, Reader, Statement, comments, label};
use crate::teaching::{Standing, Task};

impl Page {
    /// The sheet in `file`, which has been loaded.
    pub fn sheet(&self, file: &str) -> Value {
        let source = read_script(&*self.session.core.host, Path::new(file)).ok();
        let statements =
            with_deep_stack(|| Vec::from_iter(source.iter().flat_map(Reader::new).filter_map(Result::ok)));
        let (mut title, mut parts) = (None, Vec::new());
        for (index, statement) in statements.iter().enumerate() {
            let mut above = comments::before(&statement.place);
            if index == 0 {
                title = take_title(&mut above);
            }
            parts.extend(self.prose(&above));
            parts.extend(self.part(statement));
        }
        parts.extend(source.and_then(|source| self.prose(&comments::closing(&source))));
        json!({ "title": title, "parts": parts })
    }

    fn prose(&self, comments: &[&str]) -> Option<Value> {
        let look = self.session.wanted.look(&self.session.core.workspace.settings);
        let mut screen = Screen::new(Look { width: usize::MAX, ..look });
        transcript::narration(&mut screen, comments);
        let lines = screen.lines().filter(|line| !line.text.is_empty());
        let lines = Vec::from_iter(lines.map(|line| json!({ "pieces": replies::text(&line.text) })));
        (!lines.is_empty()).then(|| json!({ "kind": "text", "lines": lines }))
    }

    fn part(&self, statement: &Statement) -> Option<Value> {
        let workspace = &self.session.core.workspace;
        if let Command::Exercise { name, .. } = &statement.command {
            return workspace.exercises.all.get(&name.text).map(|standing| self.question(standing));
        }
        let name =
            self.session.core.name_defined_by(statement).filter(|name| !workspace.is_extra_case(name))?;
        Some(json!({ "kind": "definition", "name": label(&name) }))
    }

    fn question(&self, Standing { exercise, is_solved, given, .. }: &Standing) -> Value {
        let workspace = &self.session.core.workspace;
        let mut to_repair = None;
        let (task, queries, choices) = match &exercise.task {
            Task::Formula(_) => ("formula", Vec::new(), Vec::new()),
            Task::Verdict(question, _) => ("verdict", vec![&question.title], Vec::new()),
            Task::Game(question, _) => ("game", vec![&question.title], Vec::new()),
            Task::States(question, verdicts) => {
                ("states", vec![&question.title], verdicts.iter().map(|(state, _)| state.clone()).collect())
            }
            Task::Model(design) => {
                to_repair = design.faulty.as_deref().map(label);
                let models = workspace.models.keys().filter(|name| !workspace.is_extra_case(name));
                let required = design.requirements.iter().map(|it| &it.question.title).collect();
                ("model", required, models.map(|name| label(name)).collect())
            }
        };
        json!({
            "kind": "question",
            "name": label(&exercise.name),
            "text": replies::text(&Text::from(&exercise.text)),
            "points": exercises::points(exercise.points),
            "state": if *is_solved { "right" } else if given.is_some() { "wrong" } else { "open" },
            "task": task,
            "queries": queries,
            "choices": choices,
            "given": given.as_ref().map(|given| given.text()),
            "toRepair": to_repair,
            "hasHints": !exercise.hints.is_empty(),
            "isCurrent": workspace.exercises.current.as_ref() == Some(&exercise.name),
        })
    }
}

/// Takes away what `handout` says of the prompt, and then a first paragraph of one line, which is the title.
fn take_title(comments: &mut Vec<&str>) -> Option<String> {
    let is_gap = |line: &&str| line.trim_start_matches('/').trim().is_empty();
    if comments.first() == Some(&HANDOUT_HEADING) {
        comments.drain(..comments.iter().position(is_gap).unwrap_or(comments.len()));
    }
    comments.drain(..comments.iter().take_while(|line| is_gap(line)).count());
    let title = comments.get(1).is_some_and(is_gap).then(|| comments.remove(0))?;
    Some(title.trim_start_matches(['/', '#']).trim().trim_end_matches('.').to_owned())
}
