//! A model that the session has a name for.

use std::rc::Rc;

use crate::model::Model;

#[derive(Clone)]
pub struct NamedModel {
    pub model: Rc<dyn Model>,
}
