//! A model that the session has a name for.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use crate::diagnostic::{Diagnostic, Result};
use crate::model::Model;
use crate::syntax::Word;

#[derive(Clone)]
pub struct NamedModel {
    pub model: Rc<dyn Model>,
    /// The models that `hiding` has made of it, which go by the same name.
    variants: Rc<RefCell<Vec<Weak<dyn Model>>>>,
}

impl NamedModel {
    pub fn new(model: Rc<dyn Model>) -> Self {
        Self { model, variants: Rc::default() }
    }

    /// An error that is about a rule points into the model's text.
    pub fn hiding(&self, tags: &[Word], warnings: &mut Vec<Diagnostic>) -> Result<Self> {
        let hidden = Rc::clone(&self.model).hiding(tags, warnings);
        let model =
            hidden.map_err(|error| self.model.source().into_iter().fold(error, Diagnostic::within))?;
        let mut variants = self.variants.borrow_mut();
        variants.retain(|variant| variant.strong_count() > 0);
        variants.push(Rc::downgrade(&model));
        Ok(Self::new(model))
    }

    /// Whether `model` is this one, perhaps with steps hidden.
    pub fn is(&self, model: &Rc<dyn Model>) -> bool {
        let is_variant = |variant: &Weak<dyn Model>| variant.ptr_eq(&Rc::downgrade(model));
        Rc::ptr_eq(&self.model, model) || self.variants.borrow().iter().any(is_variant)
    }
}
