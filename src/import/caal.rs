//! CAAL's programs and projects. Each becomes the script that a user would type for it, and that is run.

use std::rc::Rc;

use indexmap::IndexMap;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use petgraph::visit::Dfs;
use serde_json::Value;

use super::decode::with_plain_line_ends;
use super::format::ending;
use crate::diagnostic::{Diagnostic, Result, Source, Span};
use crate::name::Name;
use crate::syntax::ccs::lexer::{CcsToken, tokens};
use crate::syntax::ccs::{CcsItem, parse_program};
use crate::syntax::{Reader, label, parse_formula};
use crate::words::joined;

pub struct Project {
    pub script: Rc<Source>,
    /// Why some properties are not in the script.
    pub left_out: Option<Diagnostic>,
}

/// Whether `source` is one of CAAL's, by its name or, for a project, by what is in it.
pub fn is_file(source: &Rc<Source>) -> bool {
    let text = source.text.trim_start();
    let is_project = text.starts_with('{') && text.contains("\"ccs\"") && text.contains("\"properties\"");
    is_project || ["ccs", "caal"].contains(&&*ending(source)) && Reader::new(source).any(|it| it.is_err())
}

pub fn read(source: &Rc<Source>) -> Result<Project> {
    let project = if source.text.trim_start().starts_with('{') { Some(project(source)?) } else { None };
    let program = match &project {
        Some(project) => Source::new(&source.name, with_plain_line_ends(field(project, "ccs").to_owned())),
        None => Rc::clone(source),
    };
    let items = parse_program(&program.text).map_err(|error| error.within(&program))?;
    let is_defined = |wanted: &str| {
        items.iter().any(|it| matches!(it, CcsItem::Process { name, .. } if *name.text == *wanted))
    };
    let (mut text, mut faults) = (format!("ccs {{\n{}\n}}\n", program.text.trim_end()), Vec::new());
    for (number, property) in (1..).zip(project.iter().filter_map(|it| it["properties"].as_array()).flatten())
    {
        let comment = field(&property["options"], "comment");
        match statements(property, &is_defined) {
            Ok(statements) => {
                text.extend(comment.lines().map(|line| format!("// {line}\n")).chain([statements]))
            }
            Err(fault) => faults.push(format!("property {number}: {fault}")),
        }
    }
    let left_out = (!faults.is_empty()).then(|| {
        let message = format!("{} of the properties of `{}` cannot be checked", faults.len(), source.name);
        Diagnostic::new(message).help(format!("the rest is loaded; {}", joined(faults, "; ")))
    });
    // The program keeps the numbers of its lines.
    let script = Source { name: source.name.clone(), text, path: None, first_line: 0 };
    Ok(Project { script: Rc::new(script), left_out })
}

fn field<'v>(object: &'v Value, name: &str) -> &'v str {
    object[name].as_str().unwrap_or_default()
}

fn project(source: &Rc<Source>) -> Result<Value> {
    let refused = |message: &str, line: usize, help: &str| {
        let start = source.text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
        Diagnostic::new(message).at(Span::new(start, start)).within(source).help(help)
    };
    let again = "save it again from CAAL, or paste its program into a `ccs` block";
    let project: Value = serde_json::from_str(&source.text).map_err(|error| {
        refused(&format!("this project of CAAL is damaged: {error}"), error.line(), again)
    })?;
    if field(&project, "inputMode").eq_ignore_ascii_case("TCCS") {
        let instead = "the logic has no clocks; leave the delays out, or write a `tick` for each";
        return Err(refused("this is timed CCS, which cannot be read", 1, instead));
    }
    match project["ccs"].is_string() {
        true => Ok(project),
        false => Err(refused("this project of CAAL has no program", 1, again)),
    }
}

/// The statements that check `property`, or what is wrong with it.
fn statements(property: &Value, is_defined: &dyn Fn(&str) -> bool) -> Result<String, String> {
    let options = &property["options"];
    let process = |key| match field(options, key) {
        name if is_defined(name) => Ok(label(name)),
        name => Err(format!("there is no process `{name}`")),
    };
    let (symbol, by) = match field(property, "className") {
        "HML" => {
            let (equations, formula) = formulas(field(options, "definitions"), field(options, "topFormula"))?;
            return Ok(format!("{equations}check {} |= {formula}\n", process("process")?));
        }
        "Bisimulation" => ("~", ""),
        "Simulation" => ("<~", ""),
        "SimulationEquivalence" => ("~", " by simulation"),
        "TraceInclusion" => ("<~", " by traces"),
        "TraceEquivalence" => ("~", " by traces"),
        other => return Err(format!("the kind `{other}` is not known")),
    };
    let weak = match field(options, "type") {
        "strong" => "",
        "weak" => "~",
        other => return Err(format!("it is `{other}`, and neither strong nor weak")),
    };
    Ok(format!("check {} {symbol}{weak} {}{by}\n", process("firstProcess")?, process("secondProcess")?))
}

/// A formula in our spelling, and the variables in it.
struct Respelt<'s> {
    text: String,
    variables: Vec<&'s str>,
}

/// The `equations` that `top` needs, and `top` itself.
fn formulas(definitions: &str, top: &str) -> Result<(String, String), String> {
    use CcsToken::*;
    let [definitions, top] =
        [definitions, top].map(|text| Vec::from_iter(tokens(text, 0).map(|(token, _)| token)));
    let top = respell(top.strip_suffix(&[Symbol(';')]).unwrap_or(&top))?;
    let mut equations = IndexMap::new();
    for equation in definitions.split(|&token| token == Symbol(';')).filter(|it| !it.is_empty()) {
        let (name, sign, body) = match equation {
            [Name(name), Label(sign) | Name(sign), Symbol('='), body @ ..] => {
                (*name, sign.to_lowercase(), body)
            }
            _ => ("", String::new(), equation),
        };
        if sign != "min" && sign != "max" {
            return Err("an equation looks like `X max= <a>X;`".to_owned());
        }
        equations.entry(name).or_insert((sign, respell(body)?));
    }
    let mut uses = DiGraph::<(), ()>::new();
    let nodes = Vec::from_iter((0..=equations.len()).map(|_| uses.add_node(())));
    for (&user, formula) in nodes.iter().zip(equations.values().map(|(_, body)| body).chain([&top])) {
        for variable in &formula.variables {
            let used =
                equations.get_index_of(variable).ok_or_else(|| format!("`{variable}` has no equation"))?;
            uses.add_edge(user, nodes[used], ());
        }
    }
    let mut needed = Dfs::new(&uses, nodes[equations.len()]);
    while needed.next(&uses).is_some() {}
    for circle in kosaraju_scc(&uses).iter().filter(|it| needed.discovered[it[0].index()]) {
        if circle.windows(2).any(|pair| equations[pair[0].index()].0 != equations[pair[1].index()].0) {
            return Err(
                "its `min=` and `max=` equations use each other, which has no meaning in CAAL".to_owned()
            );
        }
    }
    let kept = equations.iter().enumerate().filter(|(index, _)| needed.discovered[*index]);
    let kept =
        joined(kept.map(|(_, (name, (sign, body)))| format!("{} {sign}= {}", label(name), body.text)), "; ");
    Ok((if kept.is_empty() { kept } else { format!("equations {{ {kept} }}\n") }, top.text))
}

fn respell<'s>(formula: &[CcsToken<'s>]) -> Result<Respelt<'s>, String> {
    use CcsToken::{Label, Symbol};
    let (mut text, mut variables, mut is_in_modality) = (String::new(), Vec::new(), false);
    for (index, &token) in formula.iter().enumerate() {
        text += &match token {
            Symbol(bracket @ ('<' | '[' | '>' | ']')) => {
                is_in_modality = matches!(bracket, '<' | '[');
                bracket.to_string()
            }
            Symbol('\'') if is_in_modality => continue,
            Symbol(',') if is_in_modality => " | ".to_owned(),
            Symbol(symbol @ ('(' | ')' | '-')) => symbol.to_string(),
            Label(word) if is_in_modality && formula[index - 1] == Symbol('\'') => {
                Name::new(word).to_string()
            }
            Label(word) if is_in_modality => label(word),
            Label(word) | CcsToken::Name(word) if !is_in_modality => match &*word.to_lowercase() {
                "tt" | "t" => "tt".to_owned(),
                "ff" | "f" => "ff".to_owned(),
                junction @ ("and" | "or") => format!(" {junction} "),
                _ => {
                    variables.push(word);
                    label(word)
                }
            },
            CcsToken::Number(_) => return Err("its formula has a delay, as in timed CCS".to_owned()),
            _ => return Err("its formula cannot be read".to_owned()),
        };
    }
    parse_formula(&Source::new("", &*text)).map_err(|error| format!("in `{text}`, {}", error.message))?;
    Ok(Respelt { text, variables })
}
