//! What the meaning of a formula takes from its model: the values of sorts, and how labels are spelt.

use std::rc::Rc;

use indexmap::IndexSet;

use crate::diagnostic::Result;
use crate::name::Name;
use crate::syntax::Word;

/// Where a variable stands on a label: in `put(_, x)`, at index 1 of the 2 names of `put`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ArgumentPlace {
    /// `None` for any.
    pub tag: Option<Rc<str>>,
    pub arity: usize,
    pub index: usize,
}

/// A model and the configuration that a question starts from, as a formula sees them.
pub trait Signature {
    fn constants(&self) -> &[Name];

    /// The names that the model holds or has seen at the start. `None` if it can come by others.
    fn all_names(&self) -> Option<Vec<Name>>;

    /// The tag and the names of the label that the model's file spells `text`.
    fn whole_label(&self, text: &str) -> Option<(Rc<str>, Vec<Name>)>;

    /// The further tags that steps with `tag` have, where the file spells one label in several ways.
    fn respellings(&self, tag: &str) -> Vec<Rc<str>>;

    /// The numbers of an agent and of its state, which is said to hold `arity` names.
    fn agent_state(&self, agent: Option<&Word>, state: &Word, arity: Option<usize>)
    -> Result<(usize, usize)>;

    fn shared_variable(&self, variable: &Word) -> Result<usize>;

    /// The tags, in all their spellings, of the steps that `agent` takes part in.
    fn tags_by(&self, agent: &Word) -> Result<Vec<Rc<str>>>;

    /// Whether [`Self::values`] can answer without exploring the model.
    fn lists_its_labels(&self) -> bool;

    /// The names that labels have at these places. `None` if that can be a name that is not a constant.
    fn values(&self, places: &IndexSet<ArgumentPlace>) -> Result<Option<Vec<Name>>>;
}
