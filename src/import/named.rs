//! A model, with where it came from.

use std::rc::Rc;

use crate::diagnostic::Source;
use crate::model::Model;

#[derive(Clone)]
pub struct NamedModel {
    pub model: Rc<dyn Model>,
    /// The other tool's file that it was read from.
    pub file: Option<Rc<Source>>,
}
