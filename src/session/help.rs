//! The topics of `help`, whose text is in `help.txt`.
//!
//! There, a topic starts with `== GROUP: NAME`. Its lines that start with `= ` are the forms of a command,
//! those with `> ` are its example, those with `| ` are rows of a table, and the others are paragraphs.

use super::Outcome;
use crate::diagnostic::Diagnostic;
use crate::syntax::Word;
use crate::words::nearest;

/// Stands for `{m}` in the examples, so that each can be pasted into an empty shell.
const MODEL: &str = "automaton m { initial s; s -- get(any x) --> t(x); t(x) -- put(x) --> s }";

/// Other words that people ask about, with the topic that answers.
const SYNONYMS: &[(&str, &[&str])] = &[
    ("formulas", &["logic", "mu", "nu", "fixpoints", "exists", "forall", "quantifiers"]),
    ("modalities", &["modality", "box", "diamond", "paths", "tags"]),
    ("names", &["name", "fresh", "history", "registers"]),
    ("game", &["games", "attacker", "defender"]),
    ("automaton", &["model", "models"]),
    ("set", &["settings", "limits", "timeout", "reductions", "color"]),
    ("keys", &["shell", "completion"]),
    ("quit", &["exit"]),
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
    include_str!("help.txt").split("\n== ").filter_map(|section| {
        let (heading, text) = section.trim_start_matches("== ").split_once('\n')?;
        let (group, name) = heading.split_once(": ")?;
        Some(Topic { group, name, text })
    })
}

pub(super) fn help(words: &[Word]) -> Result<Outcome, Diagnostic> {
    let Some(word) = words.first() else { return Ok(Outcome::Help(None)) };
    let asked = word.text.trim_matches(['"', '`']).to_lowercase();
    let synonym = SYNONYMS.iter().find(|(_, others)| others.contains(&&*asked));
    let name = synonym.map_or(&*asked, |(name, _)| name);
    topics().find(|topic| topic.name == name).map(|topic| Outcome::Help(Some(topic))).ok_or_else(|| {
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
    use crate::syntax::Keyword;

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
