//! Which of a sheet's comments would give an answer away. In doubt, a comment does.

use super::secrets::Secrets;
use crate::session::footprint::{Defined, words_of};
use crate::session::sheet::Exercises;
use crate::teaching::Task;

/// A text that has both of a pair is asking.
const VERDICTS: [[&str; 2]; 4] =
    [["holds", "fails"], ["hold", "fail"], ["true", "false"], ["attacker", "defender"]];

pub struct Discretion<'a> {
    pub secrets: &'a Secrets,
    pub exercises: &'a Exercises,
}

impl Discretion<'_> {
    /// Whether the comment `lines`, which are one paragraph, tell an answer. They may stand at a `task`.
    pub fn tells(&self, lines: &[&str], task: Option<&Task>) -> bool {
        let text =
            Vec::from_iter(lines.iter().map(|line| line.trim_start_matches(['/', '#', ' ']))).join(" ");
        let names = Vec::from_iter(words_of(&text.replace(['`', '"', '#'], " ")));
        let named = names.iter().filter_map(|name| Some(&self.exercises.all.get(name)?.exercise.task));
        let has_query = ["|=", "|/=", "⊨", "⊭", "~"].iter().any(|symbol| text.contains(symbol));
        let is_named = |it: &Defined| self.secrets.is_withheld(it) && names.contains(&it.name);
        self.secrets.is_told_by(&text)
            || self.secrets.definitions.iter().any(is_named)
            || self.announces_answer(&text.to_lowercase())
            || task.into_iter().chain(named).any(|task| predicts(&text.to_lowercase(), task))
            || has_query && names.iter().any(|name| self.secrets.in_question.contains(name))
    }

    /// `Solution: …`, `the answer is …`, or an `answer` that has been commented out.
    fn announces_answer(&self, text: &str) -> bool {
        let is_announced = |(at, word): (usize, &str)| {
            let rest = text[at + word.len()..].trim_start_matches('s').trim_start();
            let is_for =
                |name: &str| rest.trim_start_matches("to ").strip_prefix(&name.to_lowercase()).is_some();
            [":", "=", "is ", "are ", "should be ", "would be "].iter().any(|it| rest.starts_with(it))
                || self.exercises.names().any(|name| is_for(name) && rest.contains(':'))
        };
        ["answer", "solution", "expected"]
            .into_iter()
            .flat_map(|word| text.match_indices(word))
            .any(is_announced)
    }
}

/// Whether `text` says what `task` asks a student to predict or to find.
fn predicts(text: &str, task: &Task) -> bool {
    let words = Vec::from_iter(text.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty()));
    let has = |word: &str| words.contains(&word);
    let has_verdict = VERDICTS.iter().any(|[one, other]| has(one) != has(other))
        || words.first().is_some_and(|first| ["yes", "no"].contains(first));
    match task {
        Task::Formula(_) | Task::Model(_) => false,
        Task::Verdict(..) => has_verdict,
        Task::States(..) => has_verdict || text.contains('{'),
        Task::Game(..) => ["move", "pick", "choose", "strategy"].into_iter().any(has),
    }
}
