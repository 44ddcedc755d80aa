//! Where rules are written, as lines of the user's text.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde_json::{Value, json};

use crate::diagnostic::{Place, Source};
use crate::words::joined;

/// The lines of some places, found in one pass over each text, however large it is.
pub struct Lines(BTreeMap<(*const Source, u32), usize>);

fn key(place: &Place) -> (*const Source, u32) {
    (Rc::as_ptr(&place.source), place.span.start)
}

/// `None` for what was typed.
pub fn file_name(place: &Place) -> Option<String> {
    Some(place.source.path.as_deref()?.file_name()?.to_string_lossy().into_owned())
}

impl Lines {
    pub fn of<'a>(places: impl IntoIterator<Item = &'a Place>) -> Self {
        let mut earlier: Option<(&Place, usize)> = None;
        let line = |(key, place): (_, &'a Place)| {
            let (from, line) = match earlier.filter(|(earlier, _)| Rc::ptr_eq(&earlier.source, &place.source))
            {
                Some((earlier, line)) => (earlier.span.start, line),
                None => (0, place.source.first_line),
            };
            let passed = place.source.text.get(from as usize..place.span.start as usize).unwrap_or_default();
            (key, earlier.insert((place, line + passed.matches('\n').count())).1)
        };
        let in_order = BTreeMap::from_iter(places.into_iter().map(|place| (key(place), place)));
        Self(in_order.into_iter().map(line).collect())
    }

    /// `3, 12`
    pub fn numbers(&self, places: &[Place]) -> String {
        joined(indexmap::IndexSet::<_>::from_iter(places.iter().map(|place| self.0[&key(place)])), ", ")
    }

    /// `keygen.xml:94`, or `<stdin>:3`.
    pub fn position(&self, place: &Place) -> String {
        format!("{}:{}", file_name(place).as_ref().unwrap_or(&place.source.name), self.0[&key(place)])
    }

    /// The same for people, to whom what they typed has no name.
    pub fn place(&self, place: &Place) -> String {
        if place.source.path.is_some() {
            self.position(place)
        } else {
            format!("line {}", self.0[&key(place)])
        }
    }

    pub fn json(&self, place: &Place) -> Value {
        json!({ "text": place.text(), "place": self.position(place) })
    }
}
