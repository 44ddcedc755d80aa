//! A whole RALib file as an automaton.

use super::declarations::{Declarations, VariableLink};
use super::{direction, transition};
use crate::diagnostic::{Diagnostic, Result};
use crate::import::fra::Listed;
use crate::import::scan::expected;
use crate::import::xml::Element;
use crate::model::Automaton;
use crate::syntax::{AutomatonItem, StateTerm};

/// The model, and warnings.
pub fn read(root: Element<'_>) -> Result<(Automaton, Vec<Diagnostic>)> {
    root.refuse_misspellings(&["alphabet", "constants", "globals", "locations", "transitions"])?;
    let mut declared = Declarations::default();
    declared.read_alphabet(root.required("alphabet")?)?;
    let first_values = declared.read_values(root)?;

    let mut items = vec![AutomatonItem::Constants(declared.constants.values().cloned().collect())];
    let (mut locations, mut initial) = (Listed::default(), None);
    let list = root.required("locations")?;
    for location in list.list("location")? {
        let name = location.attribute("name")?.word()?;
        let index = locations.add(&name);
        if is_initial(location)? && initial.replace((index, name.clone())).is_some() {
            return Err(location.error("this is a second initial location".to_owned()).help("keep one"));
        }
        items.push(AutomatonItem::State(declared.holding_globals(name)?));
    }
    let (start, location) = initial.ok_or_else(|| {
        list.error("no location is initial".to_owned()).help("mark one with `initial=\"true\"`")
    })?;
    items.push(AutomatonItem::Initial(StateTerm::new(location, first_values)));

    let links = root.required("transitions")?.list("transition")?;
    let links: Vec<VariableLink> =
        links.map(|element| declared.link(element, &locations)).collect::<Result<_, _>>()?;
    let directions = direction::of_each(&links, start)?;
    // One rule at a time, so that they are not all held twice.
    let mut failure = None;
    let rules = links.into_iter().zip(directions).map_while(|(link, direction)| {
        transition::rule(&declared, link, direction).map_err(|error| failure = Some(error)).ok()
    });
    let automaton = Automaton::new(items.into_iter().chain(rules.map(AutomatonItem::Rule)), root.span());
    failure.map_or(Ok(()), Err)?;
    Ok((automaton?, declared.names.into_warnings()))
}

fn is_initial(location: Element<'_>) -> Result<bool> {
    let Some(attribute) = location.optional_attribute("initial")? else { return Ok(false) };
    match attribute.value()?.to_ascii_lowercase().as_str() {
        "true" | "1" => Ok(true),
        "false" | "0" | "" => Ok(false),
        _ => Err(expected("`true` or `false`", attribute.value()?, attribute.value_span())),
    }
}
