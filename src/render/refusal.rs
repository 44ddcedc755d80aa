//! The error for a move that cannot be made.

use super::narration::open_label;
use super::run::impasse::near_miss;
use crate::diagnostic::Diagnostic;
use crate::model::Freshness;
use crate::play::{Lack, Refusal};
use crate::syntax::label;
use crate::words::{count, joined, listed};

const MOST_NEAR_MISSES: usize = 3;

pub fn refusal(Refusal { error, missing }: Refusal) -> Diagnostic {
    let Some(missing) = missing else { return error };
    let lack = match &missing.lack {
        Lack::Misspelt(meant) => format!("did you mean `{}`?", label(meant)),
        Lack::Arity(names) => format!("that step has {}", count(*names, "name")),
        Lack::OtherName(taken, given) => format!("it takes {taken} where you gave {given}"),
        Lack::NotFresh(Freshness::Global, name, standing) => {
            format!("it needs a name never seen, and {name} is {standing}")
        }
        Lack::NotFresh(Freshness::Local, name, standing) => {
            format!("it needs a name that is not held, and {name} is {standing}")
        }
        Lack::OnlyThese(labels) if labels.is_empty() => "it has no steps at all".to_owned(),
        Lack::OnlyThese(labels) => {
            format!("here you can take {}", listed(labels.iter().map(open_label), "or"))
        }
    };
    let missed =
        missing.impasse.near_misses.iter().take(MOST_NEAR_MISSES).map(|wait| match wait.agent.is_empty() {
            true => format!("the nearest is {}", near_miss(wait)),
            false => near_miss(wait).to_string(),
        });
    error.help(joined(missed.chain([lack]), "; "))
}
