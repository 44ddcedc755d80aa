//! What `set` and the command-line flags change.

use std::time::Duration;

use crate::diagnostic::{Diagnostic, Result};
use crate::limits::Limits;
use crate::outcome::Outcome;
use crate::syntax::Word;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Color {
    /// On a terminal, unless `NO_COLOR` is set or `TERM` is `dumb`.
    #[default]
    Auto,
    Always,
    Never,
}

impl Color {
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        match text {
            "auto" => Ok(Self::Auto),
            "on" | "always" => Ok(Self::Always),
            "off" | "never" => Ok(Self::Never),
            _ => Err("`on`, `off` or `auto`"),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub limits: Limits,
    pub reductions: bool,
    pub color: Color,
    pub ascii: bool,
    /// Off by default, so that the same input always gives the same output.
    pub timing: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { limits: Limits::default(), reductions: true, color: Color::Auto, ascii: false, timing: false }
    }
}

impl Settings {
    /// Each setting with its value, as `set` would take it.
    pub fn values(&self) -> Vec<(&'static str, String)> {
        let switch = |on: bool| if on { "on" } else { "off" }.to_owned();
        let timeout = self.limits.timeout.map_or(switch(false), |timeout| timeout.as_secs_f64().to_string());
        let color =
            if self.color == Color::Auto { "auto".to_owned() } else { switch(self.color == Color::Always) };
        vec![
            ("max-positions", self.limits.max_positions.to_string()),
            ("max-process-states", self.limits.max_process_states.to_string()),
            ("timeout", timeout),
            ("reductions", switch(self.reductions)),
            ("color", color),
            ("ascii", switch(self.ascii)),
            ("timing", switch(self.timing)),
        ]
    }

    /// `set`, `set NAME` or `set NAME VALUE`.
    pub fn set(&mut self, words: &[Word]) -> Result<Outcome> {
        let words: Vec<&Word> = words.iter().filter(|word| &*word.text != "=").collect();
        let Some((name, rest)) = words.split_first() else {
            return Ok(Outcome::Settings(self.values(), self.limits));
        };
        let spelled = name.text.trim_start_matches('-').replace('_', "-").replace("colour", "color");
        let names = self.values().into_iter().map(|(name, _)| name);
        let Some(index) = names.clone().position(|name| name == spelled) else {
            return Err(Diagnostic::new(format!("there is no setting `{}`", name.text))
                .at(name.span)
                .suggest(&spelled, names, "settings"));
        };
        match rest {
            [] => {}
            [value] => self.assign(&spelled, &value.text).map_err(|wanted| {
                Diagnostic::new(format!("`{}` is not a value for `{spelled}`", value.text))
                    .at(value.span)
                    .help(format!("write {wanted}"))
            })?,
            [_, extra, ..] => {
                return Err(Diagnostic::new("`set` takes one setting and one value").at(extra.span));
            }
        }
        Ok(Outcome::Settings(vec![self.values().swap_remove(index)], self.limits))
    }

    /// Changes a setting that exists, or says what its value should have been.
    fn assign(&mut self, name: &str, value: &str) -> Result<(), String> {
        let switch = match value {
            "on" | "true" | "always" => Ok(true),
            "off" | "false" | "never" => Ok(false),
            _ => Err("`on` or `off`"),
        };
        match name {
            "max-positions" => self.limits.max_positions = Self::count(value)?,
            "max-process-states" if value == "default" => self.limits.set_max_process_states(None),
            "max-process-states" => self.limits.set_max_process_states(Some(Self::count(value)?)),
            "timeout" if value == "off" => self.limits.timeout = None,
            "timeout" => self.limits.timeout = Self::seconds(value)?,
            "reductions" => self.reductions = switch?,
            "ascii" => self.ascii = switch?,
            "timing" => self.timing = switch?,
            _ => self.color = Color::parse(value)?,
        }
        Ok(())
    }

    pub fn count(text: &str) -> Result<u64, &'static str> {
        let count = text.replace([',', '_'], "").parse().ok();
        count.filter(|&count| count > 0).ok_or("a whole number above zero, such as `1000000`")
    }

    /// Zero means no limit.
    pub fn seconds(text: &str) -> Result<Option<Duration>, &'static str> {
        let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        Ok(Some(duration.ok_or("a number of seconds, such as `30` or `0.5`")?)
            .filter(|duration| !duration.is_zero()))
    }
}
