//! Takes out of a formula what it does not need. The model checker judges each try, and the result.

use std::rc::Rc;

use super::chain::Chain;
use super::spelling::Speller;
use crate::compare::comparison::Comparison;
use crate::compare::confirm::rejected;
use crate::compare::difference::Difference;
use crate::compare::played::Side;
use crate::diagnostic::{Fault, Result, Source};
use crate::game::{Game, Setup};
use crate::limits::Budget;
use crate::logic::{Library, Nnf};
use crate::player::Player;
use crate::syntax::Notation;

/// A formula of up to so many modalities is shortened whatever that costs.
const READABLE: usize = 100;
/// For a longer one, the modalities and the moves of all the formulas that are tried, added up.
const EFFORT: usize = 200_000;
/// A name that is left open can make the checking explode, and then the variable stays.
const POSITIONS_FOR_A_WILDCARD: u64 = 20_000;

/// The text of `difference`, made as short as can be. `None` if it is too large to write.
pub fn written(comparison: &Comparison, difference: &Difference, budget: &Budget) -> Result<Option<String>> {
    let rules = comparison.rules();
    let mut notations = comparison.contenders.iter().map(|it| it.model.notation());
    let notation = notations.find(|&it| it != Notation::Usual).unwrap_or(Notation::Usual);
    // A weak relation is refuted by weak modalities, even if neither model has a silent step.
    let speller =
        Speller { rules, names: &comparison.names, is_weak: comparison.relation.is_weak(), notation };
    let Some(chain) = Chain::of(difference, rules).filter(|it| speller.formula(it).is_ok()) else {
        return Ok(None);
    };
    let most_positions = match chain.size() {
        ..=READABLE => u64::MAX,
        _ => (EFFORT / 4 + 8 * comparison.effort.positions) as u64,
    };
    let mut shortener = Shortener { comparison, speller, budget, spent: 0, positions: 0, chain };
    match shortener.tells_apart(&shortener.chain.clone(), most_positions) {
        Ok(true) => shortener.shorten(most_positions)?,
        Ok(false) => return Err(rejected("the model checker does not confirm the solver's formula")),
        Err(error) if error.fault == Fault::Limit => comparison.confirm(difference, budget)?,
        Err(error) => return Err(error),
    }
    Ok(Some(shortener.speller.formula(&shortener.chain)?.written_in(notation).to_string()))
}

struct Shortener<'a> {
    comparison: &'a Comparison,
    speller: Speller<'a>,
    budget: &'a Budget,
    spent: usize,
    /// Those of all the games so far.
    positions: u64,
    chain: Chain,
}

impl Shortener<'_> {
    fn shorten(&mut self, most_positions: u64) -> Result<()> {
        let for_a_wildcard = POSITIONS_FOR_A_WILDCARD + 2 * self.positions;
        // Each change can make another possible.
        while self.drop_a_part(most_positions)? || self.drop_variables(for_a_wildcard)? {}
        Ok(())
    }

    /// Whether `chain` holds on the left and fails on the right.
    fn tells_apart(&mut self, chain: &Chain, most_positions: u64) -> Result<bool> {
        let (formula, source) = (self.speller.formula(chain)?, Source::new("<difference>", ""));
        let definition = Rc::new(Library::default().check(Vec::new(), formula, &source)?);
        let nnf = Rc::new(Nnf::new(&definition, &[])?);
        self.spent += 4 * chain.size();
        for side in Side::BOTH {
            let Comparison { contenders, start, names, .. } = self.comparison;
            let model = Rc::clone(&contenders[side as usize].model);
            let start = self.comparison.configuration(side, start, names);
            let mut budget = self.budget.renewed();
            budget.limits.max_positions = budget.limits.max_positions.min(most_positions);
            let game = Game::solve(Setup { model, nnf: Rc::clone(&nnf), start, reductions: true }, &budget)?;
            self.positions += game.effort.positions as u64;
            self.spent += game.effort.moves;
            if game.winner() != Player::claiming(side == Side::Left) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Makes `change` if the formula still tells the two apart.
    fn attempt(&mut self, most_positions: u64, change: impl FnOnce(&mut Chain)) -> Result<bool> {
        if self.is_exhausted() {
            return Ok(false);
        }
        let mut changed = self.chain.clone();
        change(&mut changed);
        self.budget.poll()?;
        let is_kept = match self.tells_apart(&changed, most_positions) {
            Err(error) if error.fault == Fault::Limit => {
                self.spent += most_positions.min(EFFORT as u64) as usize;
                false
            }
            found => found?,
        };
        if is_kept {
            self.chain = changed;
        }
        Ok(is_kept)
    }

    fn is_exhausted(&self) -> bool {
        self.spent > EFFORT && self.chain.size() > READABLE
    }

    /// Drops an operand, all that follows a modality, or a modality, and says whether it could.
    fn drop_a_part(&mut self, most: u64) -> Result<bool> {
        for path in self.chain.paths() {
            if self.is_exhausted() {
                break;
            }
            let (links, parts) = (self.chain.at(&path).links.len(), self.chain.at(&path).parts.len());
            for index in 0..parts {
                if self.attempt(most, |chain| chain.at(&path).drop_part(index))? {
                    return Ok(true);
                }
            }
            for index in 0..links {
                let has_rest = index + 1 < links || parts > 0;
                if has_rest && self.attempt(most, |chain| chain.at(&path).cut(index + 1))?
                    || self.attempt(most, |chain| _ = chain.at(&path).links.remove(index))?
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Puts `_` for the variables that are used once, and says whether it could for any.
    fn drop_variables(&mut self, most: u64) -> Result<bool> {
        let mut has_dropped = false;
        for path in self.chain.paths() {
            let lone = self.chain.lone_variables(&path, self.comparison.start.history);
            let open = |places: &[(usize, usize)], chain: &mut Chain| {
                places.iter().for_each(|&(index, place)| chain.at(&path).links[index].atoms[place] = None)
            };
            if lone.len() > 1 && self.attempt(most, |chain| open(&lone, chain))? {
                has_dropped = true;
                continue;
            }
            for place in lone.chunks(1) {
                has_dropped |= self.attempt(most, |chain| open(place, chain))?;
            }
        }
        Ok(has_dropped)
    }
}
