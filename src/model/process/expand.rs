//! The steps of a state, by the early semantics.

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::canonical::Canonical;
use super::garbage::Collector;
use super::meter::Meter;
use super::offers::{Action, Offer, Offers, Seat};
use super::orbits::Orbits;
use super::program::{Program, Spelling};
use super::soup::{Soup, Thread, Value};
use crate::diagnostic::Diagnostic;
use crate::model::{Freshness, Orbit, Origin, Step, Tag};

/// The work of making and storing a step, beyond that on its target's names.
const STEP_WORK: usize = 16;

/// A tag that no step can have is left at its default.
#[derive(Clone, Copy)]
pub struct Tags {
    pub input: Tag,
    pub output: Tag,
    pub silent: Tag,
}

/// What a step's label leaves unsaid.
#[derive(Clone, Copy)]
pub enum Detail {
    Nothing,
    Communication { channel: Value, name: Value },
    Revealed(Value),
}

pub struct Expansion {
    /// Each step, without its rule, and the first way to make it.
    pub steps: IndexMap<Step, (u32, Detail), RandomState>,
    /// Those of the state's private names, then those of the names restricted within its threads.
    pub spellings: Vec<Spelling>,
}

/// Takes threads to the orbit of their parallel composition.
#[derive(Default)]
pub struct Normaliser {
    pub pending: Vec<Thread>,
    collector: Collector,
    canonical: Canonical,
}

impl Normaliser {
    /// The orbit of the pending threads, and the soup's register for each of its own. A private name
    /// that is `revealed` goes to the soup's last register.
    pub fn settle(
        &mut self,
        program: &Program,
        orbits: &Orbits,
        soup: &mut Soup,
        revealed: Option<Value>,
        meter: &mut Meter<'_>,
    ) -> Result<(Orbit, &[u32]), Diagnostic> {
        soup.threads.clear();
        soup.absorb(program, &mut self.pending, meter)?;
        if let Some(private) = revealed {
            soup.reveal(private, Value::Register(soup.registers - 1));
        }
        self.collector.collect(program, soup, meter)?;
        self.canonical.write(program, soup, meter)?;
        Ok((orbits.intern(&self.canonical.code), &self.canonical.registers))
    }
}

struct Expander<'a, 'm> {
    program: &'a Program,
    tags: Tags,
    orbits: &'a Orbits,
    meter: &'a mut Meter<'m>,
    /// It has one more register than the state, for a step's new name.
    soup: Soup,
    /// How many values and private names the offers need. Those of each target are dropped again.
    kept: (usize, usize),
    offers: Offers,
    normaliser: Normaliser,
    steps: IndexMap<Step, (u32, Detail), RandomState>,
}

pub fn expand(
    program: &Program,
    tags: Tags,
    orbits: &Orbits,
    mut soup: Soup,
    meter: &mut Meter<'_>,
) -> Result<Expansion, Diagnostic> {
    meter.spend(1 + soup.values.len())?;
    let mut offers = Offers::default();
    offers.reset(&soup.threads);
    // Copies of a thread are adjacent. The second matters only as a partner of the first, and no other does.
    let mut copy_numbers = Vec::new();
    for root in 0..soup.threads.len() {
        let is_same = |a: Thread, b: Thread| a.subterm == b.subterm && soup.names(a) == soup.names(b);
        let is_copy = root > 0 && is_same(soup.threads[root - 1], soup.threads[root]);
        copy_numbers.push(if is_copy { copy_numbers[root - 1] + 1 } else { 0 });
        if copy_numbers[root] < 2 {
            offers.open(program, &mut soup, root, meter, |_| false)?;
        }
    }
    soup.registers += 1;
    let list = std::mem::take(&mut offers.list);
    let kept = (soup.values.len(), soup.spellings.len());
    let mut expander = Expander {
        program,
        tags,
        orbits,
        meter,
        soup,
        kept,
        offers,
        normaliser: <_>::default(),
        steps: <_>::default(),
    };
    let originals = || list.iter().filter(|offer| copy_numbers[offer.root] == 0);
    originals().try_for_each(|offer| expander.alone(offer))?;

    let input =
        |offer: &Offer| if let Action::Input { channel } = offer.action { Some(channel) } else { None };
    let mut receivers: Vec<&Offer> = list.iter().filter(|offer| input(offer).is_some()).collect();
    receivers.sort_by_key(|offer| input(offer));
    for sender in originals() {
        let Action::Output { channel, name } = sender.action else { continue };
        let first = receivers.partition_point(|offer| input(offer) < Some(channel));
        for receiver in receivers[first..].iter().take_while(|offer| input(offer) == Some(channel)) {
            if expander.offers.concur([sender.seat, receiver.seat], expander.meter)?
                && (copy_numbers[receiver.root] == 0 || receiver.root == sender.root + 1)
            {
                expander.communicate(sender, receiver, channel, name)?;
            }
        }
    }
    Ok(Expansion { steps: expander.steps, spellings: expander.soup.spellings })
}

impl Expander<'_, '_> {
    fn new_name(&self) -> Value {
        Value::Register(self.soup.registers - 1)
    }

    /// The steps that an offer makes with no partner.
    fn alone(&mut self, offer: &Offer) -> Result<(), Diagnostic> {
        let tags = self.tags;
        match offer.action {
            _ if offer.action.private_channel().is_some() => Ok(()),
            Action::Silent => {
                self.take(offer, None, Step { tag: tags.silent, ..Step::default() }, Detail::Nothing)
            }
            Action::Output { channel, name } => {
                let (name, new, detail) = match name {
                    Value::Private(_) => (self.new_name(), vec![Freshness::Global], Detail::Revealed(name)),
                    _ => (name, Vec::new(), Detail::Nothing),
                };
                let label = vec![self.origin(channel), self.origin(name)];
                self.take(offer, None, Step { tag: tags.output, label, new, ..Step::default() }, detail)
            }
            Action::Input { channel } => {
                let constants = (0..self.program.constants.len() as u32).map(Value::Constant);
                constants.chain((0..self.soup.registers).map(Value::Register)).try_for_each(|name| {
                    let label = vec![self.origin(channel), self.origin(name)];
                    let new = if name == self.new_name() { vec![Freshness::Local] } else { Vec::new() };
                    let step = Step { tag: tags.input, label, new, ..Step::default() };
                    self.take(offer, Some(name), step, Detail::Nothing)
                })
            }
        }
    }

    fn take(
        &mut self,
        offer: &Offer,
        received: Option<Value>,
        step: Step,
        detail: Detail,
    ) -> Result<(), Diagnostic> {
        self.pass(offer, received);
        self.finish([offer.seat; 2], step, offer.prefix.subterm, detail)
    }

    fn communicate(
        &mut self,
        sender: &Offer,
        receiver: &Offer,
        channel: Value,
        name: Value,
    ) -> Result<(), Diagnostic> {
        self.pass(sender, None);
        self.pass(receiver, Some(name));
        let step = Step { tag: self.tags.silent, ..Step::default() };
        self.finish(
            [sender.seat, receiver.seat],
            step,
            sender.prefix.subterm,
            Detail::Communication { channel, name },
        )
    }

    /// Goes past the prefix of an offer.
    fn pass(&mut self, offer: &Offer, received: Option<Value>) {
        let next = &self.program.subterm(offer.prefix.subterm).links[0];
        self.normaliser.pending.push(self.soup.follow(offer.prefix, next, received));
    }

    fn finish(
        &mut self,
        seats: [Seat; 2],
        mut step: Step,
        rule: u32,
        detail: Detail,
    ) -> Result<(), Diagnostic> {
        self.meter.spend(
            STEP_WORK + self.normaliser.pending.iter().map(|next| next.range().len()).sum::<usize>(),
        )?;
        self.offers.bystanders(seats, &mut self.normaliser.pending);
        let revealed = if let Detail::Revealed(private) = detail { Some(private) } else { None };
        let held = self.soup.registers - 1;
        let (target, registers) =
            self.normaliser.settle(self.program, self.orbits, &mut self.soup, revealed, self.meter)?;
        step.target = target;
        step.registers = registers.iter().map(|&register| register_origin(register, held)).collect();
        self.soup.values.truncate(self.kept.0);
        self.soup.spellings.truncate(self.kept.1);
        self.steps.entry(step).or_insert((rule, detail));
        Ok(())
    }

    fn origin(&self, name: Value) -> Origin {
        match name {
            Value::Constant(constant) => Origin::Constant(constant),
            Value::Register(register) => register_origin(register, self.soup.registers - 1),
            Value::Private(_) => unreachable!("a private name is revealed before it is on a label"),
        }
    }
}

fn register_origin(register: u32, held: u32) -> Origin {
    if register < held { Origin::Register(register) } else { Origin::New(0) }
}
