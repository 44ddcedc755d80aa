//! What the two sides of a comparison are called.

use std::rc::Rc;

use super::comparison::Comparison;
use super::played::Side;

/// A longer state would crowd every line that names its side.
const LONGEST_STATE: usize = 24;

#[derive(Clone)]
pub struct SideTitle {
    /// In JSON and in saved moves: the model's name, or `left` or `right` if the two have the same.
    pub key: Rc<str>,
    /// The side with its first state, if the screen calls it by that, as in `m at P ~ m at Q`.
    pub state: Option<(Side, Rc<str>)>,
    pub hiding: Option<Rc<str>>,
}

impl SideTitle {
    pub fn shown(&self) -> &str {
        self.state.as_ref().map_or(&self.key, |(_, state)| state)
    }
}

impl Comparison {
    pub fn titles(&self) -> [SideTitle; 2] {
        let [left, right] = &self.contenders;
        if left.name != right.name {
            return [left, right].map(|it| SideTitle {
                key: Rc::clone(&it.name),
                state: None,
                hiding: it.hiding.clone(),
            });
        }
        let (keys, states) = (["left", "right"], [left, right].map(|it| it.model.describe(&it.state)));
        let is_clear = |state: &String| {
            state.len() <= LONGEST_STATE && !state.contains(['.', '|']) && !keys.contains(&&**state)
        };
        let are_clear = states[0] != states[1] && states.iter().all(is_clear);
        Side::BOTH.map(|side| SideTitle {
            key: keys[side as usize].into(),
            state: are_clear.then(|| (side, states[side as usize].as_str().into())),
            hiding: self.contenders[side as usize].hiding.clone(),
        })
    }
}
