//! Reads the product's steps and states back, to run them on the second implementation.

use serde_json::Value;

use super::model::{Configuration, Label};
use super::names::{Name, SPELLINGS};

/// Numbers the names that the product makes up, after those that scripts are written with.
pub struct Reader(Vec<String>);

impl Default for Reader {
    fn default() -> Self {
        Self(SPELLINGS.map(str::to_owned).into())
    }
}

impl Reader {
    fn name(&mut self, text: &str) -> Name {
        let text = text.trim().trim_start_matches('\'');
        let index = self.0.iter().position(|known| known == text).unwrap_or_else(|| {
            self.0.push(text.to_owned());
            self.0.len() - 1
        });
        index as Name
    }

    /// An entry of `why`'s `"trace"`.
    pub fn traced(&mut self, step: &Value) -> Label {
        let names = step["names"].as_array().unwrap().iter().map(|name| self.name(name.as_str().unwrap()));
        Label { names: names.collect(), tag: step["tag"].as_str().unwrap().to_owned() }
    }

    /// `tag('a, 'b)`, `tag` or `'a`.
    pub fn label(&mut self, text: &str) -> Label {
        let (tag, names) = text.split_at(text.find(['(', '\'']).unwrap_or(text.len()));
        let names = names.trim_matches(['(', ')']).split_terminator(',').map(|name| self.name(name));
        Label { tag: tag.to_owned(), names: names.collect() }
    }

    /// Whether `text`, such as `q1('a)`, is the state of `configuration`.
    pub fn is_state(&mut self, text: &str, configuration: &Configuration) -> bool {
        self.label(text)
            == Label { tag: format!("q{}", configuration.location), names: configuration.held.clone() }
    }
}
