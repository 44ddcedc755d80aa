//! What a formula must mean to be a right answer: verdicts on some cases, and perhaps the same as a solution.

use std::cell::RefCell;
use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Result};
use crate::game::{Game, Setup};
use crate::import::NamedModel;
use crate::limits::Budget;
use crate::logic::{Definition, Library, Nnf, negation_free};
use crate::model::{Configuration, Model};
use crate::player::Player;
use crate::search::{Found, Objective, Reach, Search, Searched, mutants};
use crate::syntax::label;
use crate::words::joined;

/// A search that gave fewer models a verdict than this before its work ran out has not tested the answer.
const FEWEST_MODELS: usize = 200;
/// More would bury a student's list of models.
const MOST_EXTRA_CASES: usize = 12;

#[derive(Default)]
pub struct Specification {
    pub cases: Vec<Rc<Case>>,
    pub solution: Option<Solution>,
    pub assumed: Vec<Assumption>,
}

#[derive(Clone)]
pub struct Case {
    /// The verdict that a right answer has here.
    pub wanted: Player,
    /// `m at q('a)`, as written.
    pub title: String,
    pub name: Rc<str>,
    /// The model as it stood when the exercise was defined.
    pub named: NamedModel,
    pub start: Configuration,
    /// The teacher's reason for the verdict.
    pub reason: Option<Rc<str>>,
    /// For an answer that has the other verdict.
    pub hint: Option<Rc<str>>,
    /// Whether the search found it, and the teacher did not write it.
    pub is_found: bool,
}

pub struct Solution {
    pub definition: Rc<Definition>,
    pub nnf: Rc<Nnf>,
    /// As the teacher wrote it.
    pub written: String,
    /// In negation-free form, which needs no definition.
    pub plain: String,
    /// That, with the values of its sorts.
    pub meaning: String,
    /// Where its sorts are declared.
    library: Library,
    /// The searches so far, by the answer's meaning. A class gives the same answer many times.
    searched: RefCell<foldhash::HashMap<String, Searched>>,
}

pub struct Assumption {
    pub text: String,
    pub nnf: Rc<Nnf>,
}

/// The values that `library` gives those of `names` that are its sorts.
pub(super) fn sorts_text(names: Vec<Rc<str>>, library: &Library) -> String {
    let sorts = names.iter().filter_map(|name| library.sorts().find(|(sort, _)| *sort == name));
    sorts.map(|(name, values)| format!("; {name} = {}", joined(values.iter(), ", "))).collect()
}

/// A sort of `definition` whose values depend on the model.
pub fn open_sort(definition: &Definition, library: &Library) -> Option<Rc<str>> {
    let is_open = |name: &Rc<str>| &**name != "Bool" && library.sorts().all(|(sort, _)| sort != name);
    Library::sorts_in(definition).into_iter().find(is_open)
}

/// Two formulas for which this is the same have the same verdicts.
fn meaning(definition: &Definition, library: &Library) -> Result<String> {
    Ok(negation_free(definition)?.to_string() + &sorts_text(Library::sorts_in(definition), library))
}

impl Solution {
    pub fn new(definition: Rc<Definition>, written: &str, library: &Library) -> Result<Self> {
        let (nnf, plain) = (Rc::new(Nnf::new(&definition, &[])?), negation_free(&definition)?.to_string());
        let help = "an answer is compared with a solution on models of all kinds; leave it out, and give cases with `holds on` and `fails on`";
        nnf.without_a_model().map_err(|error| error.help(help))?;
        let (meaning, written, library) =
            (meaning(&definition, library)?, written.to_owned(), library.clone());
        Ok(Self { definition, nnf, written, plain, meaning, library, searched: RefCell::default() })
    }
}

impl Case {
    /// `found` must be the outcome of a search whose first formula is the solution.
    pub fn found(Found { model, winner }: Found, name: Rc<str>) -> Self {
        Self {
            wanted: winner,
            title: label(&name),
            name,
            start: Configuration::new(&*model, model.initial(), [], &[]),
            named: NamedModel::new(model),
            reason: None,
            hint: None,
            is_found: true,
        }
    }

    pub fn setup(&self, nnf: &Rc<Nnf>, reductions: bool) -> Setup {
        let names = Vec::from_iter(nnf.names.iter().cloned());
        let start = self.start.extended(self.start.state.clone(), [], &names);
        Setup { model: Rc::clone(&self.named.model), nnf: Rc::clone(nnf), start, reductions }
    }

    pub fn winner(&self, nnf: &Rc<Nnf>, budget: &Budget) -> Result<Player> {
        Ok(Game::solve(self.setup(nnf, true), budget)?.winner())
    }
}

impl Specification {
    /// The solution, unless no search can use it. Only a saved session can have such a one.
    fn searched_solution(&self) -> Option<&Solution> {
        self.solution.as_ref().filter(|it| open_sort(&it.definition, &it.library).is_none())
    }

    fn search(&self, solution: &Solution, other: &Rc<Nnf>) -> Search {
        let assumed = self.assumed.iter().map(|assumption| Rc::clone(&assumption.nnf)).collect();
        let goal = Objective { formula: Rc::clone(&solution.nnf), other: Some(Rc::clone(other)), assumed };
        let at_hand = |case: &Rc<Case>| -> (Rc<dyn Model>, _) {
            (Rc::clone(&case.named.model), case.start.state.clone())
        };
        Search { at_hand: self.cases.iter().map(at_hand).collect(), ..Search::new(goal) }
    }

    /// Whether some model is known to meet all the assumptions. Without one, the solution is never used.
    pub fn can_be_met(&self, budget: &Budget) -> Result<bool> {
        let mut assumed = Vec::from_iter(self.assumed.iter().map(|assumption| Rc::clone(&assumption.nnf)));
        for case in &self.cases {
            if assumed.iter().all(|nnf| matches!(case.winner(nnf, budget), Ok(Player::Defender))) {
                return Ok(true);
            }
        }
        let Some(formula) = assumed.pop() else { return Ok(true) };
        Ok(Search::new(Objective { formula, other: None, assumed }).run(budget)?.found.is_some())
    }

    /// Looks for a model that meets the assumptions, and on which `answer` and the solution differ.
    /// `None` if there is no solution, or the two are spelt alike.
    pub fn separate(
        &self,
        answer: &Rc<Definition>,
        library: &Library,
        budget: &Budget,
    ) -> Result<Option<Searched>> {
        let Some(solution) = self.searched_solution() else { return Ok(None) };
        let meaning = meaning(answer, library)?;
        if meaning == solution.meaning {
            return Ok(None);
        }
        let known = solution.searched.borrow().get(&meaning).cloned();
        let searched = match known {
            Some(searched) => searched,
            None => self.search(solution, &Rc::new(Nnf::new(answer, &[])?)).examine(budget)?,
        };
        solution.searched.borrow_mut().insert(meaning, searched.clone());
        let Reach { is_cut_short, is_outgrown, models, .. } = searched.reach;
        if searched.found.is_none() && (is_outgrown || is_cut_short && models < FEWEST_MODELS) {
            return Err(Diagnostic::limit("this answer is too large to be compared with the solution")
                .help("it is neither right nor wrong; say the same with fewer variables or parts"));
        }
        Ok(Some(searched))
    }

    /// Cases that refute the mutants of the solution which the written ones let through. `name` names each.
    pub fn extra_cases(&self, mut name: impl FnMut() -> Rc<str>, budget: &Budget) -> Result<Vec<Case>> {
        let Some(solution) = self.searched_solution() else { return Ok(Vec::new()) };
        let mut extra: Vec<Case> = Vec::new();
        for mutant in mutants(&solution.definition, &solution.library)? {
            let mutant = Rc::new(Nnf::new(&mutant, &[])?);
            let mut is_refuted = extra.len() == MOST_EXTRA_CASES;
            for case in self.cases.iter().map(Rc::as_ref).chain(&extra) {
                is_refuted = is_refuted || case.winner(&mutant, budget)? != case.wanted;
            }
            if !is_refuted && let Some(found) = self.search(solution, &mutant).run(budget)?.found {
                extra.push(Case::found(found, name()));
            }
        }
        Ok(extra)
    }
}
