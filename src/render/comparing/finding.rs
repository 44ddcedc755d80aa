//! The screen and the JSON for each kind of finding.

use serde_json::{Value, json};

use super::{difference, relation, stats};
use crate::outcome::{Compared, Finding};
use crate::render::fields::{merged, verdict};
use crate::render::screen::Screen;
use crate::render::text::Text;

pub fn show(screen: &mut Screen, compared: &Compared) {
    match &compared.finding {
        Finding::Brief(found) => {
            screen.line(Text::verdict(compared.verdict.winner));
            found.iter().for_each(|found| difference::formula(screen, compared, found));
        }
        Finding::Agreement(agreement) => relation::agreement(screen, compared, agreement),
        Finding::SameTraces => relation::same_traces(screen, compared),
        Finding::Disagreement(found, named) => difference::show(screen, compared, found, named.as_ref()),
        Finding::Strategy(tableau, shown) => relation::strategy(screen, compared, tableau, shown),
        Finding::Stats(measures) => stats::show(screen, compared, measures),
    }
}

pub fn json(compared: &Compared, timing: bool) -> Value {
    let fields = match &compared.finding {
        Finding::Brief(found) => found.as_ref().map_or(Value::Null, |found| difference::json(found, None)),
        Finding::Agreement(agreement) => relation::agreement_json(agreement),
        Finding::SameTraces => Value::Null,
        Finding::Disagreement(found, named) => difference::json(found, named.as_ref()),
        Finding::Strategy(tableau, shown) => relation::strategy_json(tableau, shown),
        Finding::Stats(measures) => stats::json(compared, measures, timing),
    };
    let models = compared.titles.each_ref().map(|title| &*title.key);
    let mut asked = json!({ "relation": compared.relation.symbol(), "models": models });
    compared.relation.means().into_iter().for_each(|means| asked["by"] = means.into());
    merged(merged(verdict(&compared.verdict), asked), fields)
}
