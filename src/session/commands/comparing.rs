//! Deciding a comparison, and what the commands find out about one.

use std::cell::RefCell;
use std::rc::Rc;

use crate::compare::{Comparison, Contender, Scope, Tableau};
use crate::diagnostic::{Diagnostic, Result, Source};
use crate::explain::drawing::{Coverage, Options};
use crate::name::Name;
use crate::outcome::{Compared, Finding, NamedDifference, Outcome};
use crate::picture::Picture;
use crate::player::Player;
use crate::render::pictures::comparison::{self as pictures, Heading};
use crate::session::asked::{Asked, Decision, SolvedComparison};
use crate::session::run::Run;
use crate::session::workspace::Workspace;
use crate::syntax::{self, Drawing, Keyword, Query, StateTerm, Subject, Word, label, parse_formula};
use crate::words::{applied, count, joined, unused};

/// How many pairs `proof` and `strategy` show at a time, and among how many they look.
const PAIRS_SHOWN: usize = 12;
const PAIRS_SEARCHED: usize = 200;

impl Workspace {
    pub(super) fn contender(&self, subject: &Subject, run: &mut Run<'_>) -> Result<Contender> {
        if self.formulas.get(&subject.model.text).is_some() && !self.models.contains_key(&subject.model.text)
        {
            return Err(Diagnostic::new(format!(
                "`{}` is a formula, but only models can be compared",
                subject.model.text
            ))
            .at(subject.model.span)
            .help("to ask whether a model satisfies it, write `check MODEL |= FORMULA`"));
        }
        let model = self.subject_model(subject, &mut run.warnings)?.model;
        let state =
            subject.state.as_ref().map_or_else(|| Ok(model.initial()), |written| model.state(written))?;
        let hiding = |tags: &Vec<Word>| {
            format!(" hiding {{{}}}", joined(tags.iter().map(|it| label(&it.text)), ", ")).into()
        };
        let hiding = subject.hidden.as_ref().map(hiding);
        Ok(Contender { name: Rc::clone(&subject.model.text), hiding, model, state })
    }

    pub(super) fn relate(&self, written: &syntax::Comparison, run: &mut Run<'_>) -> Result<Asked> {
        let [left, right] = &written.subjects;
        let contenders = [self.contender(left, run)?, self.contender(right, run)?];
        refuse_whole_labels(&contenders[0], &contenders[1], left)?;
        refuse_whole_labels(&contenders[1], &contenders[0], right)?;
        let history =
            Vec::from_iter(left.history.iter().chain(&right.history).map(|word| Name::new(&word.text)));
        let reduces = self.settings.reductions;
        let comparison = Comparison::decide(contenders, written.relation, &history, reduces, &run.budget)?;
        run.warnings.extend(visible_i(&comparison, written).map(|warning| warning.during(run.place)));
        let subjects = [0, 1].map(|side| {
            subject(&written.subjects[side], &comparison.contenders[side], comparison.names.all())
        });
        let uses = comparison.contenders.iter().map(|it| Rc::clone(&it.name)).collect();
        let solved = SolvedComparison { comparison: Rc::new(RefCell::new(comparison)), subjects };
        Ok(Asked { uses, ..Asked::new(Decision::Comparison(solved), written.title(&run.place.source.text)) })
    }

    /// `fhml compare`
    pub fn compare_briefly(&mut self, query: &Query, run: &mut Run<'_>) -> Result<Outcome> {
        self.about(Some(query), run, |asked, run| {
            let Decision::Comparison(solved) = &asked.decision else {
                return Ok(Outcome::Checked(asked.verdict()));
            };
            let fails = asked.verdict().winner == Player::Attacker;
            let found =
                fails.then(|| solved.comparison.borrow_mut().disagreement(&run.budget)).transpose()?;
            Ok(solved.outcome(asked, Finding::Brief(found.map(Into::into))))
        })
    }

    pub(super) fn explain_comparison(&mut self, solved: &SolvedComparison, run: &Run<'_>) -> Result<Finding> {
        let comparison = &mut *solved.comparison.borrow_mut();
        if comparison.winner() == Player::Defender && comparison.relation.is_by_traces() {
            return Ok(Finding::SameTraces);
        } else if comparison.winner() == Player::Defender {
            return Ok(Finding::Agreement(comparison.agreement(&run.budget)?));
        }
        let found = comparison.disagreement(&run.budget)?;
        let named = found.formula.as_ref().map(|text| self.name_difference(text, solved)).transpose()?;
        Ok(Finding::Disagreement(found.into(), named))
    }

    /// Defines `text` as `difference`, or as `difference2` and so on if the user has a formula of that name.
    fn name_difference(&mut self, text: &str, solved: &SolvedComparison) -> Result<NamedDifference> {
        let is_own = |it: &Rc<_>| self.difference.as_ref().is_some_and(|own| Rc::ptr_eq(it, own));
        let is_users = |name: &str| self.formulas.get(name).is_some_and(|it| !is_own(it));
        let name: Rc<str> = unused("difference", 2, is_users).into();
        let source = Source::new(&format!("<{name}>"), text);
        self.difference = Some(self.formulas.define(&name, Vec::new(), parse_formula(&source)?, &source)?);
        self.note_definition(Keyword::Formula, &name);
        let queries = solved.subjects.each_ref().map(|subject| format!("{subject} |= {name}"));
        Ok(NamedDifference { queries, name })
    }
}

impl SolvedComparison {
    pub(super) fn outcome(&self, asked: &Asked, finding: Finding) -> Outcome {
        let comparison = self.comparison.borrow();
        let (relation, titles) = (comparison.relation, comparison.titles());
        Outcome::Compared(Box::new(Compared { verdict: asked.verdict(), relation, titles, finding }))
    }

    /// `proof`: the winner's strategy, from pair number `at` on.
    pub(super) fn proof(&self, at: Option<usize>, pairs: Option<usize>, run: &Run<'_>) -> Result<Finding> {
        let first = at.unwrap_or(1);
        let end = first.saturating_sub(1).saturating_add(pairs.unwrap_or(PAIRS_SHOWN).max(1));
        let searched = end.saturating_add(PAIRS_SEARCHED);
        let tableau = self.comparison.borrow_mut().tableau(Scope::Strategy, searched, &run.budget)?;
        let total = tableau.entries.len();
        if !(1..=total).contains(&first) {
            return Err(Diagnostic::new(format!("there is no pair {first}")).help("`proof` starts at pair 1"));
        }
        self.narrated(tableau, (first - 1..end.min(total)).collect(), run)
    }

    /// `strategy`: the same, for the pairs in which either model is at a state.
    pub(super) fn strategy(&self, at: Option<&StateTerm>, run: &Run<'_>) -> Result<Finding> {
        let Some(at) = at else { return self.proof(None, None, run) };
        let tableau = self.comparison.borrow_mut().tableau(Scope::Strategy, PAIRS_SEARCHED, &run.budget)?;
        let models = self.comparison.borrow().contenders.each_ref().map(|it| Rc::clone(&it.model));
        let locations = models.map(|model| super::explaining::location(&*model, at));
        if let [Err(error), Err(_)] = &locations {
            return Err(error.clone());
        }
        let is_at = |&index: &usize| {
            (0..2).any(|side| {
                locations[side].as_ref().ok() == Some(&tableau.entries[index].states[side].location)
            })
        };
        let shown = Vec::from_iter((0..tableau.entries.len()).filter(is_at));
        if shown.is_empty() {
            let (pairs, first) =
                (count(tableau.entries.len(), "pair"), if tableau.is_whole { "" } else { "first " });
            return Err(Diagnostic::new(format!("`{at}` is not in the strategy's {first}{pairs}"))
                .at(at.location.span)
                .help("`strategy` lists them"));
        }
        self.narrated(tableau, shown, run)
    }

    fn narrated(&self, mut tableau: Tableau, shown: Vec<usize>, run: &Run<'_>) -> Result<Finding> {
        for &index in &shown {
            tableau.entries[index].narrate(&self.comparison.borrow(), &run.budget)?;
        }
        Ok(Finding::Strategy(tableau, shown))
    }

    pub(super) fn picture(
        &self,
        title: &str,
        what: &Drawing,
        options: Options,
        run: &Run<'_>,
    ) -> Result<(Picture, Coverage)> {
        let comparison = &mut *self.comparison.borrow_mut();
        let heading = Heading { query: title, titles: &comparison.titles() };
        if matches!(what, Drawing::Why) && comparison.winner() == Player::Attacker {
            return Ok(pictures::difference(&heading, &comparison.disagreement(&run.budget)?, options));
        }
        let scope = if matches!(what, Drawing::Game) { Scope::Game } else { Scope::Strategy };
        let tableau =
            comparison.tableau(scope, if options.all { usize::MAX } else { PAIRS_SHOWN }, &run.budget)?;
        Ok(pictures::tableau(&heading, &tableau, scope, options))
    }
}

/// CADP's silent step is `i`. Making it silent keeps a weak comparison that holds, and may mend one that fails.
fn visible_i(comparison: &Comparison, written: &syntax::Comparison) -> Option<Diagnostic> {
    let has_i = |side: &usize| {
        let alphabet = comparison.contenders[*side].model.alphabet();
        alphabet.find("i").is_some_and(|tag| alphabet.arities(tag).contains(&0))
    };
    let is_doubtful = written.relation.is_weak() && comparison.winner() == Player::Attacker;
    let model = &written.subjects[(0..2).find(has_i).filter(|_| is_doubtful)?].model;
    let warning = Diagnostic::new(format!("`{}` has steps `i`, which are not silent here", model.text));
    Some(warning.at(model.span).help("if they are CADP's silent steps, add `hiding {i}`, or `--hiding i`"))
}

/// A tag such as `"put(1)"` is one word in `own`, but a tag and a name in `other`'s file. The two steps differ,
/// and yet the modality `<"put(1)">` matches both, so no formula could say how.
fn refuse_whole_labels(own: &Contender, other: &Contender, written: &Subject) -> Result<()> {
    let (ours, theirs) = (own.model.alphabet(), other.model.alphabet());
    let mut tags = ours.tags().map(|tag| ours.text(tag)).filter(|_| !ours.has_data());
    let clash = tags.find_map(|text| {
        let whole = theirs.whole_label(text).filter(|whole| theirs.text(whole.tag) != text)?;
        Some((label(text), applied(label(theirs.text(whole.tag)), whole.constants(other.model.constants()))))
    });
    let Some((tag, parts)) = clash else { return Ok(()) };
    let [own, other] = [&own.name, &other.name];
    Err(Diagnostic::new(format!("{tag} is a mere tag in `{own}`, but `{other}` reads it as `{parts}`"))
        .at(written.model.span)
        .help(format!("write `{parts}` in `{own}`, and compare again")))
}

/// `m at q('a) history {'b}`
fn subject(written: &Subject, contender: &Contender, history: &[Name]) -> String {
    let (name, own) = (&contender.name, contender.own_names());
    let others = joined(history.iter().filter(|name| !own.contains(name)), ", ");
    let at = written.state.iter().map(|state| format!(" at {state}"));
    let at = joined(contender.hiding.iter().map(ToString::to_string).chain(at), "");
    if others.is_empty() { label(name) + &at } else { format!("{}{at} history {{{others}}}", label(name)) }
}
