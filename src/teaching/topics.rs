//! The topics of `help`, whose text is in `help/`, a file for each group.
//!
//! There, a topic starts with `== GROUP: NAME`. Its lines that start with `= ` are the forms of a command,
//! those with `> ` are its example, those with `| ` are rows of a table, and the others are paragraphs.

use crate::diagnostic::{Diagnostic, Result};
use crate::syntax::{Keyword, Word};
use crate::words::nearest;

const GROUPS: &[&str] = &[
    include_str!("help/define.txt"),
    include_str!("help/ask.txt"),
    include_str!("help/compare.txt"),
    include_str!("help/explain.txt"),
    include_str!("help/play.txt"),
    include_str!("help/keep.txt"),
    include_str!("help/learn.txt"),
    include_str!("help/shell.txt"),
    include_str!("help/topics.txt"),
];

/// Stands for `{m}` in the examples, so that each can be pasted into an empty shell.
const MODEL: &str = "automaton m { initial s; s -- get(any x) --> t(x); t(x) -- put(x) --> s }";

/// Other words that people ask about, with the topic that answers.
const SYNONYMS: &[(&str, &[&str])] = &[
    ("formulas", &["logic", "@"]),
    (
        "properties",
        &["prelude", "always", "possibly", "eventually", "forever", "until", "never", "inevitably", "ctl"],
    ),
    ("fair", &["fairness", "strongly", "by"]),
    ("equations", &["equation", "min", "max"]),
    ("mu", &["μ", "fixpoint", "fixpoints", "least"]),
    ("nu", &["ν", "greatest"]),
    ("fresh", &["и", "new", "freshness"]),
    ("quantifiers", &["quantifier", "exists", "forall", "∃", "∀"]),
    ("modalities", &["modality", "box", "diamond", "paths", "tags"]),
    ("names", &["name", "history", "registers"]),
    ("game", &["games", "attacker", "defender"]),
    ("automaton", &["model", "models"]),
    ("set", &["settings", "limits", "timeout", "reductions", "color"]),
    (
        "compare",
        &[
            "~",
            "~~",
            "<~",
            "<~~",
            "comparing",
            "bisimilar",
            "bisimilarity",
            "bisimulation",
            "difference",
            "traces",
            "simulation",
            "weak",
        ],
    ),
    ("minimise", &["minimize", "quotient"]),
    ("keys", &["shell", "completion"]),
];

pub struct Topic {
    pub group: &'static str,
    pub name: &'static str,
    pub text: &'static str,
}

impl Topic {
    /// The lines that start with `mark`, without it.
    pub fn marked(&self, mark: &'static str) -> impl Iterator<Item = &'static str> + use<> {
        self.text.lines().filter_map(move |line| line.strip_prefix(mark))
    }

    pub fn paragraphs(&self) -> impl Iterator<Item = String> + use<> {
        let lines = self.text.lines().filter(|line| !line.starts_with(['=', '>', '|']));
        let prose = Vec::from_iter(lines).join("\n");
        Vec::from_iter(prose.trim().split("\n\n").map(|paragraph| paragraph.replace('\n', " "))).into_iter()
    }

    pub fn example(&self) -> String {
        Vec::from_iter(self.marked("> ")).join("\n").replace("{m}", MODEL)
    }
}

pub fn topics() -> impl Iterator<Item = Topic> {
    GROUPS.iter().flat_map(|group| group.split("\n== ")).filter_map(|section| {
        let (heading, text) = section.trim_start_matches("== ").split_once('\n')?;
        let (group, name) = heading.split_once(": ")?;
        Some(Topic { group, name, text })
    })
}

/// The topic that answers a question about `word`.
pub fn topic(word: &Word) -> Result<Topic> {
    let asked = word.text.trim_matches(['"', '`']).to_lowercase();
    let synonym = SYNONYMS.iter().find(|(_, others)| others.contains(&&*asked));
    let name =
        synonym.map(|(name, _)| *name).or(Keyword::meant_by(&asked).map(Keyword::text)).unwrap_or(&asked);
    topics().find(|topic| topic.name == name).ok_or_else(|| {
        let help = match nearest(name, topics().map(|topic| topic.name)) {
            Some(near) => format!("did you mean `help {near}`?"),
            None => "`help` alone lists the topics".to_owned(),
        };
        Diagnostic::new(format!("there is no help on `{}`", word.text)).at(word.span).help(help)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_has_a_topic_whose_example_uses_it() {
        for command in Keyword::COMMANDS.iter().map(|command| command.text()) {
            let topic = topics().find(|topic| topic.name == command).unwrap_or_else(|| panic!("{command}"));
            assert!(topic.example().lines().any(|line| line.starts_with(command)), "{command}");
        }
    }

    #[test]
    fn every_synonym_leads_to_a_topic() {
        for (name, _) in SYNONYMS {
            assert!(topics().any(|topic| topic.name == *name), "{name}");
        }
    }
}
