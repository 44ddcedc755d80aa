//! Definitions from text, made without a session, so that the unit tests need no code for one.

use std::rc::Rc;

use crate::diagnostic::{Place, Result, Source};
use crate::game::Setup;
use crate::logic::{Library, Nnf};
use crate::model::{Automaton, Configuration, Fra, Lts, Model, Process};
use crate::syntax::{AutomatonItem, Command, Reader};

/// One model, and formulas.
#[derive(Default)]
pub struct Script {
    model: Option<Rc<dyn Model>>,
    pub formulas: Library,
}

impl Script {
    pub fn new(text: &str) -> Self {
        let (source, mut script) = (Source::new("", text), Self::default());
        for statement in Reader::new(&source) {
            let defined = statement.and_then(|statement| script.define(statement.command, &source));
            defined.unwrap_or_else(|error| panic!("{text}\n{error}"));
        }
        script
    }

    fn define(&mut self, command: Command, source: &Rc<Source>) -> Result<()> {
        self.model = Some(match command {
            Command::Formula { name, parameters, body } => {
                return self.formulas.define(&name.text, parameters, body, source).map(drop);
            }
            Command::Automaton { name, items } if matches!(items[0], AutomatonItem::AldebaranLabels) => {
                Rc::new(Lts::new(&items, name.span)?)
            }
            Command::Automaton { name, items } => Rc::new(Automaton::new(items, name.span)?),
            Command::Fra { name, items } => Rc::new(Fra::new(&items, name.span)?),
            Command::Process { name, items } => {
                Rc::new(Process::new(&items, &Place::new(source, name.span))?)
            }
            _ => unreachable!("the random scripts have no other statement"),
        });
        Ok(())
    }

    /// The model at its initial state, with the formula called `formula`.
    pub fn setup(&self, formula: &str, reductions: bool) -> Setup {
        let model = self.model.clone().unwrap();
        let nnf = Rc::new(Nnf::new(self.formulas.get(formula).unwrap(), &[]).unwrap());
        let start = Configuration::new(&*model, model.initial(), [], &Vec::from_iter(nnf.names.clone()));
        Setup { model, nnf, start, reductions }
    }
}
