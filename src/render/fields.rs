//! Fields that the JSON objects of several commands share.

use serde_json::{Value, json};

use crate::outcome::Verdict;

pub fn merged(mut object: Value, more: Value) -> Value {
    if let (Some(object), Value::Object(more)) = (object.as_object_mut(), more) {
        object.extend(more);
    }
    object
}

pub fn verdict(checked: &Verdict) -> Value {
    let Verdict { winner, effort, .. } = checked;
    let mut object =
        json!({ "verdict": winner.verdict(), "positions": effort.positions, "moves": effort.moves });
    if checked.asserted.is_some() {
        object["passed"] = (!checked.is_failed_assertion()).into();
    }
    object
}
