//! States and definitions as text that reads back as the same process. Free names get their quote mark, so
//! nothing can capture them, and a binder is renamed only where it would hide a name that is used inside.

use std::fmt::Write;
use std::rc::Rc;

use super::program::{Kind, Link, Operand, Program, Spelling, Subterm};
use super::rules::{PiName, PiTerm};
use crate::limits::with_deep_stack;
use crate::name::Name;
use crate::ordered::OrderedMap;
use crate::syntax::label;
use crate::words::{applied, joined};

type Text = Rc<str>;

/// Gives each bound name its own spelling.
#[derive(Clone, Default)]
struct Namer {
    /// Each spelling in use, with the last number that was tried after it.
    taken: foldhash::HashMap<Text, u32>,
}

impl Namer {
    fn avoiding(names: &[Text]) -> Self {
        Self { taken: names.iter().map(|name| (Rc::clone(name), 1)).collect() }
    }

    fn name(&mut self, program: &Program, spelling: Spelling) -> Text {
        let wanted = &program.spellings[spelling as usize];
        let stem: Text = match &**wanted {
            "tau" | "new" | "initial" => format!("{wanted}_").into(),
            _ if wanted.bytes().all(|byte| byte.is_ascii_digit()) => format!("x{wanted}").into(),
            _ if !wanted.is_ascii() && label(wanted) != **wanted => "x".into(),
            _ => Text::from(&**wanted),
        };
        let mut name = Rc::clone(&stem);
        while &*name != "_" && self.taken.contains_key(&name) {
            let number = self.taken.entry(Rc::clone(&stem)).or_insert(1);
            *number += 1;
            name = format!("{stem}_{number}").into();
        }
        // Only another spelling could ask for a numbered name again, and a long run makes many.
        if name == stem || program.spellings.contains(&*name) {
            self.taken.insert(Rc::clone(&name), 1);
        }
        name
    }
}

/// What private names are called: `m`, `m_2` and so on, in the order in which they are met.
#[derive(Clone)]
pub struct Naming {
    namer: Namer,
    privates: OrderedMap<PiName, Text>,
}

impl Naming {
    /// For a state that holds these public names, which may be shown as variables.
    pub fn new(registers: &[Name]) -> Self {
        let registers = Vec::from_iter(registers.iter().map(|name| Text::from(name.to_string())));
        Self { namer: Namer::avoiding(&registers), privates: OrderedMap::default() }
    }

    pub fn learn<'a>(&mut self, program: &Program, terms: impl IntoIterator<Item = &'a PiTerm>) {
        for name in terms.into_iter().flat_map(|term| term.names.iter()) {
            if let PiName::Private { spelling, .. } = *name {
                self.privates.entry(name.clone()).or_insert_with(|| self.namer.name(program, spelling));
            }
        }
    }

    /// Forgets the names that `terms` do not hold. No later name is called as they were.
    pub fn keep_only(&mut self, terms: &[PiTerm]) {
        let held = foldhash::HashSet::from_iter(terms.iter().flat_map(|term| term.names.iter()));
        self.privates.retain(|name, _| held.contains(name));
    }

    pub fn privates(&self) -> impl Iterator<Item = &Text> {
        self.privates.values()
    }

    /// A private name must have been learnt.
    pub fn text(&self, name: &PiName) -> Text {
        match name {
            PiName::Public(name) => name.to_string().into(),
            PiName::Private { .. } => Rc::clone(&self.privates[name]),
        }
    }

    fn texts(&self, term: &PiTerm) -> Vec<Text> {
        term.names.iter().map(|name| self.text(name)).collect()
    }

    /// `a(x)`, `a<b>` or `tau`.
    pub fn prefix(&self, program: &Program, prefix: &PiTerm) -> String {
        Printer { program, text: String::new() }.head(program.subterm(prefix.subterm), &self.texts(prefix)).0
    }

    /// `P | Q`. A choice is in brackets if it is not alone, or `is_operand`.
    pub fn side_by_side(&self, program: &Program, terms: &[PiTerm], is_operand: bool) -> String {
        let mut printer = Printer { program, text: if terms.is_empty() { "0" } else { "" }.to_owned() };
        for (index, term) in terms.iter().enumerate() {
            printer.text += if index > 0 { " | " } else { "" };
            with_deep_stack(|| {
                printer.subterm(term.subterm, &self.texts(term), is_operand || terms.len() > 1)
            });
        }
        printer.text
    }

    /// `$m, n. (P | Q)`, for the terms that it has learnt.
    pub fn state(&self, program: &Program, terms: &[PiTerm]) -> String {
        let text = self.side_by_side(program, terms, !self.privates.is_empty());
        match terms {
            _ if self.privates.is_empty() => text,
            [_] => format!("${}. {text}", joined(self.privates(), ", ")),
            _ => format!("${}. ({text})", joined(self.privates(), ", ")),
        }
    }
}

pub fn script(program: &Program, name: &str) -> String {
    let mut printer = Printer { program, text: format!("process {} {{", label(name)) };
    for (definition, parameters) in (0..).zip(&program.parameters) {
        let mut namer = Namer::default();
        let names: Vec<Text> = parameters.iter().map(|&parameter| namer.name(program, parameter)).collect();
        if definition == program.initial() {
            printer.text += "\n  initial ";
        } else {
            _ = write!(printer.text, "\n  {} = ", call(program, definition, &names));
        }
        with_deep_stack(|| printer.link(&program.subterm(definition).links[0], &names, &[], false));
    }
    printer.text + "\n}"
}

fn constant(program: &Program, index: u32) -> Text {
    Name::new(&program.constants[index as usize]).to_string().into()
}

fn call(program: &Program, definition: u32, names: &[Text]) -> String {
    match &*program.definitions[definition as usize] {
        reserved @ ("tau" | "new") => applied(format!("\"{reserved}\""), names),
        name => applied(label(name), names),
    }
}

struct Printer<'a> {
    program: &'a Program,
    text: String,
}

impl Printer<'_> {
    fn operand(&self, operand: Operand, names: &[Text], bound: &[Text]) -> Text {
        match operand {
            Operand::Slot(slot) => Rc::clone(&names[slot as usize]),
            Operand::Bound(index) => Rc::clone(&bound[index as usize]),
            Operand::Constant(index) => constant(self.program, index),
        }
    }

    fn link(&mut self, link: &Link, names: &[Text], bound: &[Text], is_operand: bool) {
        let names: Vec<Text> =
            link.arguments.iter().map(|&argument| self.operand(argument, names, bound)).collect();
        self.subterm(link.subterm, &names, is_operand);
    }

    /// Spellings for `variables` that hide none of the names that are used through `link`.
    fn binders(&self, variables: &[Spelling], link: &Link, names: &[Text]) -> Vec<Text> {
        let used = |&argument: &Operand| {
            matches!(argument, Operand::Slot(_)).then(|| self.operand(argument, names, &[]))
        };
        let mut namer = Namer::avoiding(&Vec::from_iter(link.arguments.iter().filter_map(used)));
        variables.iter().map(|&variable| namer.name(self.program, variable)).collect()
    }

    /// A prefix, a match or a restriction without what follows it, and the variables that it binds.
    fn head(&self, subterm: &Subterm, names: &[Text]) -> (String, Vec<Text>) {
        let name = |operand: &Operand| self.operand(*operand, names, &[]);
        let bound = match &subterm.kind {
            Kind::Input { variables, .. } => self.binders(variables, &subterm.links[0], names),
            Kind::Restrict(variable) => self.binders(&[*variable], &subterm.links[0], names),
            _ => Vec::new(),
        };
        let head = match &subterm.kind {
            Kind::Input { channel, .. } => format!("{}({})", name(channel), bound.join(", ")),
            Kind::Output { channel, names } => {
                format!("{}<{}>", name(channel), joined(names.iter().map(name), ", "))
            }
            Kind::Match { left, equal, right } => {
                format!("[{} {} {}]", name(left), if *equal { "=" } else { "!=" }, name(right))
            }
            Kind::Restrict(_) => format!("${}", bound[0]),
            _ => "tau".to_owned(),
        };
        (head, bound)
    }

    /// An operand is in brackets if it is a `+` or a `|`.
    fn subterm(&mut self, index: u32, names: &[Text], is_operand: bool) {
        let subterm = self.program.subterm(index);
        match subterm.kind {
            Kind::Definition => self.text += &call(self.program, index, names),
            Kind::Parallel if subterm.links.is_empty() => self.text += "0",
            Kind::Parallel => self.list(&subterm.links, " | ", names, is_operand),
            Kind::Sum => self.list(&subterm.links, " + ", names, is_operand),
            _ => {
                let (head, bound) = self.head(subterm, names);
                self.text += &head;
                self.text += if matches!(subterm.kind, Kind::Match { .. }) { " " } else { ". " };
                self.link(&subterm.links[0], names, &bound, true);
            }
        }
    }

    fn list(&mut self, links: &[Link], operator: &str, names: &[Text], is_operand: bool) {
        self.text += if is_operand { "(" } else { "" };
        for (index, link) in links.iter().enumerate() {
            self.text += if index > 0 { operator } else { "" };
            self.link(link, names, &[], true);
        }
        self.text += if is_operand { ")" } else { "" };
    }
}
