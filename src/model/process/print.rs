//! States and definitions as text that reads back as the same process. Free names get their quote mark, so
//! nothing can capture them, and a binder is renamed only where it would hide a name that is used inside.

use std::fmt::Write;
use std::rc::Rc;

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::names::{Sort, Value};
use super::program::{Kind, Link, Operand, Program, Spelling};
use super::threads::{Thread, Threads};
use crate::limits::with_deep_stack;
use crate::name::Name;
use crate::syntax::label;
use crate::words::{applied, joined};

type Text = Rc<str>;

/// Gives each bound name its own spelling.
#[derive(Default)]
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
        self.taken.insert(Rc::clone(&name), 1);
        name
    }
}

/// What the names of one state are called.
pub struct Naming<'a> {
    program: &'a Program,
    registers: Vec<Text>,
    privates: IndexMap<Value, Text, RandomState>,
}

impl<'a> Naming<'a> {
    pub fn new(
        program: &'a Program,
        registers: impl IntoIterator<Item = impl ToString>,
        privates: &[Value],
    ) -> Self {
        let registers: Vec<Text> = registers.into_iter().map(|name| name.to_string().into()).collect();
        let mut namer = Namer::avoiding(&registers);
        Self {
            program,
            registers,
            privates: privates
                .iter()
                .map(|&private| (private, namer.name(program, private.spelling)))
                .collect(),
        }
    }

    pub fn name(&self, value: Value) -> Text {
        match value.atom.sort() {
            Sort::Constant => constant(self.program, value.atom.number()),
            Sort::Unique | Sort::Private => Rc::clone(&self.privates[&value]),
            Sort::Register => Rc::clone(&self.registers[value.atom.number() as usize]),
        }
    }

    pub fn state(&self, threads: &Threads, parts: &[Thread]) -> String {
        let mut printer = Printer { program: self.program, text: String::new() };
        let (is_restricted, is_parallel) = (!self.privates.is_empty(), parts.len() > 1);
        for (index, &thread) in parts.iter().enumerate() {
            printer.text += if index > 0 { " | " } else { "" };
            let names: Vec<Text> = threads.names(thread).iter().map(|&value| self.name(value)).collect();
            with_deep_stack(|| printer.subterm(thread.subterm, &names, is_restricted || is_parallel));
        }
        match (is_restricted, is_parallel) {
            _ if parts.is_empty() => "0".to_owned(),
            (true, true) => format!("${}. ({})", joined(self.privates.values(), ", "), printer.text),
            (true, false) => format!("${}. {}", joined(self.privates.values(), ", "), printer.text),
            (false, _) => printer.text,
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
        with_deep_stack(|| printer.link(&program.subterm(definition).links[0], &names, None, false));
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
    fn operand(&self, operand: Operand, names: &[Text], bound: Option<&Text>) -> Text {
        match operand {
            Operand::Slot(slot) => Rc::clone(&names[slot as usize]),
            Operand::Bound => bound.cloned().unwrap_or_default(),
            Operand::Constant(index) => constant(self.program, index),
        }
    }

    fn link(&mut self, link: &Link, names: &[Text], bound: Option<&Text>, is_operand: bool) {
        let names: Vec<Text> =
            link.arguments.iter().map(|&argument| self.operand(argument, names, bound)).collect();
        self.subterm(link.subterm, &names, is_operand);
    }

    /// A spelling for a binder that hides none of the names that are used through `link`.
    fn binder(&self, variable: Spelling, link: &Link, names: &[Text]) -> Text {
        let used = |&argument: &Operand| {
            matches!(argument, Operand::Slot(_)).then(|| self.operand(argument, names, None))
        };
        Namer::avoiding(&link.arguments.iter().filter_map(used).collect::<Vec<_>>())
            .name(self.program, variable)
    }

    /// An operand is in brackets if it is a `+` or a `|`.
    fn subterm(&mut self, index: u32, names: &[Text], is_operand: bool) {
        let subterm = self.program.subterm(index);
        let name = |operand| self.operand(operand, names, None);
        let (head, bound) = match subterm.kind {
            Kind::Definition => return self.text += &call(self.program, index, names),
            Kind::Parallel if subterm.links.is_empty() => return self.text += "0",
            Kind::Parallel => return self.list(&subterm.links, " | ", names, is_operand),
            Kind::Sum => return self.list(&subterm.links, " + ", names, is_operand),
            Kind::Silent => ("tau.".to_owned(), None),
            Kind::Output { channel, name: sent } => (format!("{}<{}>.", name(channel), name(sent)), None),
            Kind::Match { left, equal, right } => {
                (format!("[{} {} {}]", name(left), if equal { "=" } else { "!=" }, name(right)), None)
            }
            Kind::Input { channel, variable } => {
                let variable = self.binder(variable, &subterm.links[0], names);
                (format!("{}({variable}).", name(channel)), Some(variable))
            }
            Kind::Restrict(variable) => {
                let variable = self.binder(variable, &subterm.links[0], names);
                (format!("${variable}."), Some(variable))
            }
        };
        _ = write!(self.text, "{head} ");
        self.link(&subterm.links[0], names, bound.as_ref(), true);
    }

    fn list(&mut self, links: &[Link], operator: &str, names: &[Text], is_operand: bool) {
        self.text += if is_operand { "(" } else { "" };
        for (index, link) in links.iter().enumerate() {
            self.text += if index > 0 { operator } else { "" };
            self.link(link, names, None, true);
        }
        self.text += if is_operand { ")" } else { "" };
    }
}
