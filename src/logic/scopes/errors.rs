//! What can be wrong with the scopes and the calls of a formula.

use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::MAX_FORMULA_SIZE;
use crate::logic::call::Call;
use crate::logic::definition::Definition;
use crate::logic::usage::{Expected, Usage};
use crate::syntax::{Term, Word, label};
use crate::words::{applied, count, grouped, nearest};

pub fn if_repeated<'a>(mut parameters: impl Iterator<Item = &'a Word>) -> Result<()> {
    let mut distinct = foldhash::HashSet::default();
    parameters.find(|parameter| !distinct.insert(&parameter.text)).map_or(Ok(()), |repeated| {
        let message = format!("there are two parameters called `{}`", repeated.text);
        Err(Diagnostic::new(message).at(repeated.span).help("rename one of them"))
    })
}

/// Refuses a call that has the wrong number of paths or of arguments for a callee with these `usages`.
pub fn if_unfit(call: &Call<'_>, usages: &[Usage], definition: Option<&Definition>) -> Result<()> {
    let (text, (paths, round)) =
        (&call.callee.text, usages.split_at(definition.map_or(0, |it| it.paths.len())));
    let all = |stands| round.iter().all(|usage| usage.stands == stands);
    let noun = if all(Expected::Name) {
        "name"
    } else if all(Expected::Formula) {
        "formula"
    } else {
        "argument"
    };
    let message = if paths.len() != call.paths.len() {
        format!(
            "`{text}` takes {} in square brackets, but is given {}",
            count(paths.len(), "path"),
            call.paths.len()
        )
    } else if round.len() != call.arguments.len() {
        format!("`{text}` takes {}, but is given {}", count(round.len(), noun), call.arguments.len())
    } else {
        return Ok(());
    };
    let head = definition.filter(|_| noun != "name" || !paths.is_empty()).and_then(Definition::head);
    let example =
        head.unwrap_or_else(|| applied(text, (1..=round.len().min(9)).map(|index| format!("x{index}"))));
    Err(Diagnostic::new(message).at(call.span).help(format!("write it as `{example}`")))
}

pub fn too_large(span: Span) -> Diagnostic {
    let message = format!(
        "with its definitions expanded this formula has more than {} parts, which is the limit",
        grouped(MAX_FORMULA_SIZE)
    );
    let help = "each use of a named formula counts in full, and each side of `<=>` twice; check its parts one at a time";
    Diagnostic::limit(message).at(span).help(help)
}

pub fn unbound(variable: &Word, bound: &[&Word]) -> Diagnostic {
    let text = &variable.text;
    let bind = format!(
        "bind it with `forall {text}.`, `exists {text}.` or `fresh {text}.`, or write `'{text}` for a name"
    );
    let help = match nearest(text, bound.iter().map(|bound| &bound.text)) {
        Some(near) => format!("did you mean `{near}`? If not, {bind}"),
        None => bind,
    };
    Diagnostic::new(format!("the variable `{text}` is not bound here")).at(variable.span).help(help)
}

/// `error`, with a second guess at what was meant.
pub fn or_else(error: Diagnostic, advice: &str) -> Diagnostic {
    let help = format!("{}; {advice}", error.help.as_deref().unwrap_or_default());
    error.help(help)
}

pub fn unknown<'a>(callee: &Word, known: impl Iterator<Item = &'a Rc<str>>) -> Diagnostic {
    let text = &callee.text;
    let help = match nearest(text, known.map(|name| &**name).chain(["true", "false"])) {
        Some(near) => format!("did you mean `{near}`?"),
        None if text.len() == 1 && text.starts_with(char::is_uppercase) => {
            format!("bind it with `mu {text}.` or `nu {text}.`")
        }
        None => format!(
            "define it first with `formula {0} = ...`; a step is written `<{0}> true`, and recursion `mu X. ...` or `nu X. ...`",
            label(text)
        ),
    };
    Diagnostic::new(format!("there is no formula or recursion variable `{text}`")).at(callee.span).help(help)
}

pub fn name_as_formula(Word { text, span }: &Word) -> Diagnostic {
    Diagnostic::new(format!("`{text}` stands for a name, but a formula is needed here"))
        .at(*span)
        .help(format!("compare it, as in `{text} = y`, or test `#{text}`"))
}

pub fn path_misplaced(Word { text, span }: &Word, needed: &str) -> Diagnostic {
    Diagnostic::new(format!("`{text}` stands for a path, but a {needed} is needed here"))
        .at(*span)
        .help(format!("use it in a modality, as in `<{text}> true`, or list it in the round brackets"))
}

pub fn name_wanted(Word { text, .. }: &Word, given: Span) -> Diagnostic {
    Diagnostic::new(format!("`{text}` takes a name here, but is given a formula")).at(given).help(
        "a parameter of a `formula` stands for a formula if the body uses it as one, and never as a name",
    )
}

pub fn formula_wanted(Word { text, .. }: &Word, given: &Word) -> Diagnostic {
    let name = Term::Name(given.clone());
    Diagnostic::new(format!("`{text}` takes a formula here, but is given the name {name}"))
        .at(given.span)
        .help(format!("that a step with this name is possible is written `<{name}> true`"))
}

/// `by` is the definition that the call is passed to, if that is what negates it.
pub fn negated(call: &Call<'_>, by: Option<&Word>) -> Diagnostic {
    let text = &call.callee.text;
    let also = by.map_or("the left side of `=>` counts as one".to_owned(), |Word { text, .. }| {
        format!("`{text}` puts its argument under one, as `show {}` shows", label(text))
    });
    Diagnostic::new(format!("`{text}` is under a negation, so its fixpoint has no meaning"))
        .at(call.span)
        .help(format!("between its binder and `{text}` there must be an even number of negations; {also}"))
}

pub fn used_both_ways(call: &Call<'_>, by: Option<&Word>) -> Diagnostic {
    let text = &call.callee.text;
    let (place, reason) = match by {
        Some(Word { text, .. }) => (
            format!("is passed to `{text}`, which also negates it"),
            format!("`show {}` shows where", label(text)),
        ),
        None => (
            "is inside a `<=>`".to_owned(),
            "each side of `<=>` is also a premise, which negates it".to_owned(),
        ),
    };
    Diagnostic::new(format!("`{text}` {place}, so its fixpoint has no meaning"))
        .at(call.span)
        .help(format!("{reason}; keep `{text}` outside"))
}

pub fn takes_no_fairness(call: &Call<'_>, is_built_in: bool) -> Diagnostic {
    let help = match is_built_in {
        true => {
            "put it straight after an `eventually(...)`, `AF(...)` or `inevitably[...]`, as in `always(eventually(...) fair {a})`"
        }
        false => {
            "fairness goes with the built-in `eventually(...)`, `AF(...)` and `inevitably[...]`, and not with a definition of your own"
        }
    };
    Diagnostic::new(format!("this `{}` cannot be followed by `fair`", call.callee.text))
        .at(call.span)
        .help(help)
}

pub fn not_one_step(span: Span, wanted_by: Option<&str>) -> Diagnostic {
    let (message, help) = match wanted_by {
        Some(text) => (
            format!("`{text}` takes a single step here, not a sequence or a repetition"),
            "a single step is a pattern such as `send(x)`, `a | b`, `!a` or `by p`",
        ),
        None => (
            "`!` applies to single steps, not to a sequence or a repetition".to_owned(),
            "to say that no such run exists, write `[path] false`",
        ),
    };
    Diagnostic::new(message).at(span).help(help)
}

pub fn weak_path(span: Span) -> Diagnostic {
    Diagnostic::new("double brackets take a single step, not a sequence or a repetition").at(span).help(
        "write `<<a>> <<b>> ...`, or spell out the silent steps, as in `<tau* . a . tau* . b . tau*> ...`",
    )
}

pub fn missing_first_values(variable: &Word, parameters: &[Word], given: usize) -> Diagnostic {
    let example =
        applied(&variable.text, parameters.iter().map(|parameter| format!("{} = ...", parameter.text)));
    let message = format!(
        "`{}` has {}, but is given {}",
        variable.text,
        count(parameters.len(), "parameter"),
        count(given, "name")
    );
    Diagnostic::new(message)
        .at(variable.span)
        .help(format!("give each parameter one first value: `{example}`"))
}
