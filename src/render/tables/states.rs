//! `states`

use serde_json::{Value, json};

use super::formula::Spelling;
use super::layout::{by_state, left_out};
use super::wording::when;
use crate::explain::States;
use crate::explain::condition::StateCases;
use crate::player::Player;
use crate::render::screen::Screen;
use crate::render::text::Text;
use crate::words::{grouped, listed, shortened};

const STATES_SHOWN: usize = 40;
const CASES_SHOWN: usize = 12;
const LONGEST_STATE: usize = 400;

pub fn show(screen: &mut Screen, States { states, .. }: &States) {
    let always = |state: &StateCases<Player>, player| state.cases.iter().all(|case| case.result == player);
    let [holding, failing] =
        Player::BOTH.map(|player| states.iter().filter(|state| always(state, player)).count());
    screen.prose(summary(holding, failing, states.len()));
    let mut order = Vec::from_iter(states);
    if states.len() > STATES_SHOWN {
        // In a long list the rarer verdict is what the reader is looking for.
        order.sort_by_key(|state| always(state, Player::claiming(holding >= failing)));
    }
    let rows = order.iter().take(STATES_SHOWN).flat_map(|StateCases { state, cases }| {
        let shown = cases
            .iter()
            .take(CASES_SHOWN)
            .map(|case| vec![Text::verdict(case.result), when(&case.condition)]);
        let more = left_out(cases.len(), CASES_SHOWN, "case").map(|more| vec![more]);
        let mut name = Text::state(shortened(&state.name, LONGEST_STATE));
        shown.chain(more).map(move |cells| (std::mem::take(&mut name), cells))
    });
    by_state(screen, "  ", rows.collect());
    if let Some(more) = left_out(states.len(), STATES_SHOWN, "state") {
        screen.aside("  ", more);
    }
}

fn summary(holding: usize, failing: usize, total: usize) -> String {
    let kinds =
        [("holds", holding), ("fails", failing), ("depends on names or history", total - holding - failing)];
    match (kinds.iter().find(|(_, states)| *states == total), total) {
        (Some((verdict, _)), 1) => format!("It {verdict} at the only reachable state."),
        (Some((verdict, _)), 2) => format!("It {verdict} at both reachable states."),
        (Some((verdict, _)), _) => format!("It {verdict} at all {} reachable states.", grouped(total)),
        (None, _) => {
            let kinds = kinds.iter().filter(|(_, states)| *states > 0);
            let kinds = kinds.map(|(verdict, states)| format!("{verdict} at {}", grouped(*states)));
            format!("Of {} reachable states, it {}.", grouped(total), listed(kinds, "and"))
        }
    }
}

pub fn json(States { names, states }: &States) -> Value {
    let cases = states.iter().flat_map(|StateCases { state, cases }| {
        let spelling = Spelling::new(names, &[], state);
        cases.iter().map(move |case| {
            let mut object = spelling.case(&case.condition);
            object["verdict"] = case.result.verdict().into();
            object
        })
    });
    json!({ "states": Value::from_iter(cases) })
}
