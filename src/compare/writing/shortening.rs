//! Takes out of a formula what it does not need. The model checker judges each try, and the result.

use std::rc::Rc;

use super::chain::Chain;
use super::printing::Printer;
use crate::compare::comparison::Comparison;
use crate::compare::confirm::rejected;
use crate::compare::difference::Difference;
use crate::compare::played::Side;
use crate::diagnostic::{Diagnostic, Fault, Source};
use crate::game::{Game, Setup};
use crate::limits::Budget;
use crate::logic::{Library, Nnf};
use crate::player::Player;
use crate::syntax::parse_formula;

/// The modalities of all the formulas that are tried, added up.
const EFFORT: usize = 400_000;
/// A name that is left open can make the checking explode, and then the variable stays.
const POSITIONS_FOR_A_WILDCARD: u64 = 20_000;

/// The text of `difference`, made as short as can be. `None` if it is too large to write, or to check.
pub fn written(
    comparison: &Comparison,
    difference: &Difference,
    budget: &Budget,
) -> Result<Option<String>, Diagnostic> {
    let Some(chain) = Chain::of(difference) else { return Ok(None) };
    let mut rules = comparison.rules().clone();
    // A weak relation is refuted by weak modalities, even if neither model has a silent step.
    rules.relation = comparison.relation;
    let printer = Printer { rules: &rules, names: &comparison.names };
    let mut shortener = Shortener { comparison, printer, budget, effort: EFFORT, chain };
    let positions = match shortener.positions_to_tell_apart(&shortener.chain, u64::MAX) {
        Ok(Some(positions)) => positions,
        Ok(None) => return Err(rejected("the model checker does not confirm the solver's formula")),
        Err(error) if error.fault == Fault::Limit => return Ok(None),
        Err(error) => return Err(error),
    };
    shortener.drop_parts()?;
    shortener.drop_variables(POSITIONS_FOR_A_WILDCARD + 2 * positions)?;
    shortener.drop_parts()?;
    Ok(Some(shortener.printer.formula(&shortener.chain)))
}

struct Shortener<'a> {
    comparison: &'a Comparison,
    printer: Printer<'a>,
    budget: &'a Budget,
    effort: usize,
    chain: Chain,
}

impl Shortener<'_> {
    /// How many positions it takes to find that `chain` holds on the left and fails on the right, if it does.
    fn positions_to_tell_apart(&self, chain: &Chain, most_positions: u64) -> Result<Option<u64>, Diagnostic> {
        let source = Source::new("<difference>", self.printer.formula(chain));
        let definition = Rc::new(Library::default().check(Vec::new(), parse_formula(&source)?, &source)?);
        let (nnf, mut positions) = (Rc::new(Nnf::new(&definition, &[])?), 0);
        for side in Side::BOTH {
            let Comparison { contenders, start, names, .. } = self.comparison;
            let (model, start) = (
                Rc::clone(&contenders[side as usize].model),
                self.comparison.configuration(side, start, names),
            );
            let mut budget = self.budget.renewed();
            budget.limits.max_positions = budget.limits.max_positions.min(most_positions);
            let game = Game::solve(Setup { model, nnf: Rc::clone(&nnf), start, reductions: true }, &budget)?;
            if game.winner() != Player::claiming(side == Side::Left) {
                return Ok(None);
            }
            positions += game.effort.positions as u64;
        }
        Ok(Some(positions))
    }

    /// Makes `change` if the formula still tells the two apart.
    fn attempt(&mut self, most_positions: u64, change: impl FnOnce(&mut Chain)) -> Result<bool, Diagnostic> {
        let Some(effort) = self.effort.checked_sub(self.chain.size()) else { return Ok(false) };
        let mut changed = self.chain.clone();
        change(&mut changed);
        self.budget.poll()?;
        let (is_kept, positions) = match self.positions_to_tell_apart(&changed, most_positions) {
            Err(error) if error.fault == Fault::Limit => (false, most_positions.min(EFFORT as u64)),
            found => found.map(|positions| (positions.is_some(), positions.unwrap_or(0)))?,
        };
        self.effort = effort.saturating_sub(positions as usize / 4);
        if is_kept {
            self.chain = changed;
        }
        Ok(is_kept)
    }

    fn drop_parts(&mut self) -> Result<(), Diagnostic> {
        'again: loop {
            for path in self.chain.paths() {
                let Some((&last, outer)) = path.split_last() else { continue };
                if self.attempt(u64::MAX, |chain| chain.at(outer).drop_part(last))? {
                    continue 'again;
                }
            }
            return Ok(());
        }
    }

    fn drop_variables(&mut self, most_positions: u64) -> Result<(), Diagnostic> {
        for path in self.chain.paths() {
            let lone = self.chain.at(&path).lone_variables();
            let open = |places: &[(usize, usize)], chain: &mut Chain| {
                places
                    .iter()
                    .for_each(|&(index, place)| chain.at(&path).modalities[index].atoms[place] = None)
            };
            if lone.len() < 2 || !self.attempt(most_positions, |chain| open(&lone, chain))? {
                for place in lone.chunks(1) {
                    self.attempt(most_positions, |chain| open(place, chain))?;
                }
            }
        }
        Ok(())
    }
}
