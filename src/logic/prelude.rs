//! The definitions that are there from the start. They are written in the language, and read when first needed.

use std::rc::Rc;

use super::definition::{Definitions, Provenance};
use super::scopes::built_in;

/// The paths that `<<a>>` stands for: if `a` is visible, if it may be silent, and if it is just `tau`.
const WEAK_STEPS: &str = "
    formula visible[a] = <tau* . a . tau*> true
    formula either[a] = <tau* | tau* . a . tau*> true
    formula silent[a] = <tau*> true";

thread_local! {
    static PRELUDE: Rc<Definitions> = Rc::new(built_in(include_str!("prelude.fhml"), &Provenance::Prelude));
    static WEAK: Rc<Definitions> = Rc::new(built_in(WEAK_STEPS, &Provenance::Prelude));
}

pub fn prelude() -> Rc<Definitions> {
    PRELUDE.with(Rc::clone)
}

pub(super) fn weak_steps() -> Rc<Definitions> {
    WEAK.with(Rc::clone)
}
