//! The queries that are still on the screen, beside the last one.

use std::rc::Rc;

use super::asked::Asked;

#[derive(Clone, Default)]
pub struct Topics {
    /// The query that the spotlight is on, if it is on one.
    pub shown: Option<Asked>,
    /// That of the play that is going on.
    pub played: Option<Asked>,
    /// The statements that have gone on from the last query.
    pub sequels: rpds::Vector<String>,
    /// The workspace's revision after each name was last defined.
    pub defined: rpds::HashTrieMap<Rc<str>, u64>,
}
