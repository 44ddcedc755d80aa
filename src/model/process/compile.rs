//! From the items of a `process` block to a [`Program`]: scopes, calls and constants.

use super::program::{Kind, Link, Operand, Program, Spelling, Subterm};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::{MAX_PROCESS_NAMES, with_deep_stack};
use crate::syntax::{Prefix, ProcessItem, ProcessKind, ProcessTerm, Term, Word};
use crate::words::{applied, count, grouped, nearest};

const RENAME: &str = "rename one; `[x = y]` tests whether two names are equal";

/// Checks the items of a model whose name or start is at `span`.
pub fn compile(items: &[ProcessItem], span: Span) -> Result<Program> {
    let mut compiler =
        Compiler { program: Program::default(), levels: Vec::new(), depth: 0, owner: 0, names: 0 };
    let (mut bodies, mut initial) = (Vec::new(), None);
    for item in items {
        match item {
            ProcessItem::Definition { name, parameters, body } => {
                compiler.declare(name, parameters)?;
                bodies.push(body);
            }
            ProcessItem::Initial(process) if initial.is_some() => {
                return Err(Diagnostic::new("this model already has an initial process")
                    .at(process.span)
                    .help("keep one, or put `|` between them to run both"));
            }
            ProcessItem::Initial(process) => initial = Some(process),
        }
    }
    let initial = initial.ok_or_else(|| {
        Diagnostic::new("this model has no initial process")
            .at(span)
            .help("add a line such as `initial P(a)`")
    })?;
    compiler.add_definition(Vec::new(), initial.span);
    with_deep_stack(|| bodies.into_iter().chain([initial]).try_for_each(|body| compiler.define(body)))?;
    Ok(compiler.program)
}

/// Until a subterm is closed, its slots are levels: the numbers of the binders around it, from the outermost.
struct Compiler {
    program: Program,
    /// For each spelling, the levels that bind it.
    levels: Vec<Vec<u32>>,
    depth: u32,
    owner: u32,
    /// The names of all the subterms so far.
    names: usize,
}

impl Compiler {
    fn declare(&mut self, name: &Word, parameters: &[Word]) -> Result<()> {
        if !self.program.definitions.insert((*name.text).into()) {
            return Err(Diagnostic::new(format!("`{}` is defined twice", name.text))
                .at(name.span)
                .help("rename one, or make them one definition with `+`"));
        }
        if let Some(repeated) = repeated(parameters) {
            return Err(Diagnostic::new(format!(
                "`{}` has two parameters called `{}`",
                name.text, repeated.text
            ))
            .at(repeated.span)
            .help(RENAME));
        }
        let parameters = parameters.iter().map(|parameter| self.spelling(parameter)).collect();
        self.add_definition(parameters, name.span);
        Ok(())
    }

    fn add_definition(&mut self, parameters: Vec<Spelling>, span: Span) {
        let owner = self.program.subterms.len() as u32;
        self.program.subterms.push(Subterm { kind: Kind::Definition, links: Vec::new(), owner, span });
        self.program.parameters.push(parameters);
    }

    /// Gives the next definition its body.
    fn define(&mut self, body: &ProcessTerm) -> Result<()> {
        let parameters = self.program.parameters[self.owner as usize].clone();
        let body = self.binding(&parameters, |compiler| compiler.process(body))?;
        self.program.subterms[self.owner as usize].links.push(body);
        self.owner += 1;
        Ok(())
    }

    fn spelling(&mut self, variable: &Word) -> Spelling {
        let (index, _) = self.program.spellings.insert_full((*variable.text).into());
        self.levels.resize(self.program.spellings.len(), Vec::new());
        index as Spelling
    }

    fn binding<T>(&mut self, variables: &[Spelling], inside: impl FnOnce(&mut Self) -> T) -> T {
        for &variable in variables {
            self.levels[variable as usize].push(self.depth);
            self.depth += 1;
        }
        let result = inside(self);
        for &variable in variables {
            self.levels[variable as usize].pop();
            self.depth -= 1;
        }
        result
    }

    fn operand(&mut self, term: &Term) -> Result<Operand> {
        if let Term::Variable(word) = term {
            if &*word.text == "_" {
                return Err(Diagnostic::new("`_` stands for a name that is never used")
                    .at(word.span)
                    .help("write a variable or a name here"));
            }
            let spelling = self.program.spellings.get_index_of(&*word.text);
            if let Some(&level) = spelling.and_then(|spelling| self.levels[spelling].last()) {
                return Ok(Operand::Slot(level));
            }
        }
        Ok(Operand::Constant(self.program.constants.insert_full((*term.word().text).into()).0 as u32))
    }

    fn process(&mut self, process: &ProcessTerm) -> Result<Link> {
        let mut span = process.span;
        let (kind, parts) = match &*process.kind {
            ProcessKind::Prefixed { prefix, span, next } => {
                return self.prefixed(prefix, *span, next.as_ref());
            }
            ProcessKind::Restrict { variables, body } => return self.restricted(variables, body, span),
            ProcessKind::Call { callee, arguments } => return self.call(callee, arguments, span),
            ProcessKind::Nil => (Kind::Parallel, &[][..]),
            ProcessKind::Sum(parts) => (Kind::Sum, parts.as_slice()),
            ProcessKind::Parallel(parts) => (Kind::Parallel, parts.as_slice()),
            ProcessKind::Match { left, equal, right, body } => {
                span = left.word().span.to(right.word().span);
                let (left, right) = (self.operand(left)?, self.operand(right)?);
                (Kind::Match { left, equal: *equal, right }, std::slice::from_ref(body))
            }
        };
        let links = parts.iter().map(|part| self.process(part)).collect::<Result<_, _>>()?;
        self.close(kind, links, span)
    }

    fn prefixed(&mut self, prefix: &Prefix, span: Span, next: Option<&ProcessTerm>) -> Result<Link> {
        let (kind, bound) = match prefix {
            Prefix::Silent => (Kind::Silent, Vec::new()),
            Prefix::Input { channel, variables } => {
                if let Some(repeated) = repeated(variables) {
                    return Err(Diagnostic::new(format!(
                        "this input has two variables called `{}`",
                        repeated.text
                    ))
                    .at(repeated.span)
                    .help(RENAME));
                }
                let channel = self.operand(channel)?;
                let variables = Vec::from_iter(variables.iter().map(|variable| self.spelling(variable)));
                self.program.most_names = self.program.most_names.max(variables.len() as u32);
                (Kind::Input { channel, variables: variables.clone().into() }, variables)
            }
            Prefix::Output { channel, names } => {
                let channel = self.operand(channel)?;
                self.program.most_names = self.program.most_names.max(names.len() as u32);
                let names = names.iter().map(|name| self.operand(name)).collect::<Result<_, _>>()?;
                (Kind::Output { channel, names }, Vec::new())
            }
        };
        let next = self.binding(bound.as_slice(), |compiler| match next {
            Some(next) => compiler.process(next),
            None => compiler.close(Kind::Parallel, Vec::new(), span),
        })?;
        self.close(kind, vec![next], span)
    }

    fn restricted(&mut self, variables: &[Word], body: &ProcessTerm, span: Span) -> Result<Link> {
        let Some((first, others)) = variables.split_first() else { return self.process(body) };
        let variable = self.spelling(first);
        let inner = self.binding(&[variable], |compiler| compiler.restricted(others, body, span))?;
        self.close(Kind::Restrict(variable), vec![inner], span)
    }

    fn call(&mut self, callee: &Word, arguments: &[Term], span: Span) -> Result<Link> {
        let Some(definition) = self.program.definitions.get_index_of(&*callee.text) else {
            let error = unknown_definition(&self.program, callee);
            let is_misspelt =
                callee.text.len() > 1 && nearest(&callee.text, &self.program.definitions).is_some();
            let is_channel = !is_misspelt && callee.text.starts_with(char::is_lowercase);
            let binds = !arguments.is_empty() && arguments.iter().all(|it| matches!(it, Term::Variable(_)));
            let help =
                format!("an input needs a process after it: `{}. 0`", applied(&callee.text, arguments));
            return Err(if is_channel && binds { error.help(help) } else { error });
        };
        let parameters = &self.program.parameters[definition];
        if parameters.len() != arguments.len() {
            let parameters = parameters.iter().map(|&parameter| &self.program.spellings[parameter as usize]);
            let (wanted, given) = (count(parameters.len(), "name"), arguments.len());
            return Err(Diagnostic::new(format!("`{}` takes {wanted}, not {given}", callee.text))
                .at(span)
                .help(format!("it is defined as `{}`", applied(&callee.text, parameters))));
        }
        let arguments = arguments.iter().map(|argument| self.operand(argument)).collect::<Result<_, _>>()?;
        Ok(Link { subterm: definition as u32, arguments, span })
    }

    /// Adds a subterm whose names are the levels that it uses, and links to it.
    fn close(&mut self, kind: Kind, links: Vec<Link>, span: Span) -> Result<Link> {
        let mut subterm = Subterm { kind, links, owner: self.owner, span };
        let level = |operand: &mut Operand| match *operand {
            Operand::Slot(level) if level < self.depth => Some(level),
            _ => None,
        };
        let mut free: Vec<u32> = subterm.operands().filter_map(level).collect();
        free.sort_unstable();
        free.dedup();
        for operand in subterm.operands() {
            if let Operand::Slot(level) = *operand {
                *operand = match free.binary_search(&level) {
                    Ok(slot) => Operand::Slot(slot as u32),
                    Err(_) => Operand::Bound(level - self.depth),
                };
            }
        }
        self.names += free.len();
        if self.names > MAX_PROCESS_NAMES {
            let most = grouped(MAX_PROCESS_NAMES);
            let message = format!(
                "the parts of this process use more than {most} names between them, which is the limit"
            );
            return Err(Diagnostic::limit(message).at(span));
        }
        self.program.subterms.push(subterm);
        let subterm = self.program.subterms.len() as u32 - 1;
        Ok(Link { subterm, arguments: free.into_iter().map(Operand::Slot).collect(), span })
    }
}

fn repeated(variables: &[Word]) -> Option<&Word> {
    let mut seen = foldhash::HashSet::default();
    variables.iter().find(|word| &*word.text != "_" && !seen.insert(&word.text))
}

pub fn unknown_definition(program: &Program, written: &Word) -> Diagnostic {
    Diagnostic::new(format!("there is no definition of `{}`", written.text))
        .at(written.span)
        .help(format!("add one, such as `{} = 0`", written.text))
        .suggest(&written.text, &program.definitions, "definitions")
}
