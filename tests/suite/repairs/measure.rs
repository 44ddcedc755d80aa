//! Puts random slips into the models of `sessions/`, and counts how often `repair` undoes them.
//! `docs/repairing.md` has the method. With `--nocapture` each slip and the totals are printed.

use std::collections::BTreeSet;
use std::path::Path;

use fastrand::Rng;
use fhml::Session;

use super::slips::slip;
use crate::oracle::seeds;
use crate::support::json_in;

/// A slip can make a process infinite. One that has no verdict within these limits is drawn again.
const LIMITS: &str = "set max-positions 300000; set max-process-states 1000";
/// The quick form leaves out the models of more characters than this, which are slow without optimisation.
const SMALL: usize = 330;
const QUICK: u64 = 28;

/// A shipped model, with the assertions that some formula or comparison holds of it.
struct Specimen {
    name: String,
    /// All the definitions of its file.
    definitions: String,
    text: String,
    assertions: Vec<String>,
}

fn specimens() -> Vec<Specimen> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("sessions");
    let files = BTreeSet::from_iter(folder.read_dir().unwrap().map(|entry| entry.unwrap().path()));
    let mut found = Vec::new();
    for file in files.iter().filter(|file| file.extension() == Some("fhml".as_ref())) {
        let mut statements = Vec::<String>::new();
        for line in std::fs::read_to_string(file).unwrap().lines().filter(|line| !line.starts_with("//")) {
            match statements.last_mut() {
                Some(last) if line.starts_with([' ', '}']) => *last += &format!("\n{line}"),
                _ => statements.extend((!line.is_empty()).then(|| line.to_owned())),
            }
        }
        let word = |text: &str, index| text.split(' ').nth(index).unwrap_or_default().to_owned();
        let kinds = ["fra", "automaton", "system", "process", "ccs", "formula", "equations", "sort"];
        let definitions =
            Vec::from_iter(statements.iter().filter(|it| kinds.contains(&&*word(it, 0))).cloned());
        let is_claim =
            |it: &&String| word(it, 0) == "assert" && !["|/=", "!~", "!<"].iter().any(|no| it.contains(no));
        let claims = Vec::from_iter(statements.iter().filter(is_claim));
        for name in BTreeSet::from_iter(claims.iter().map(|it| word(it, 1))) {
            let defines = |it: &&String| {
                word(it, 1) == name && it.ends_with('}')
                    || it.starts_with("ccs") && it.lines().any(|line| word(line.trim(), 0) == name)
            };
            let text = definitions.iter().rfind(defines).unwrap().clone();
            let assertions =
                claims.iter().filter(|it| word(it, 1) == name).map(|it| it.to_string()).collect();
            found.push(Specimen { name, definitions: definitions.join("\n"), text, assertions });
        }
    }
    found
}

impl Specimen {
    /// A session that has the model as `text`, and has the original as `Original`.
    fn session(&self, text: &str) -> Option<Session> {
        let original = match self.text.starts_with("ccs") {
            true => format!("ccs {{ Original = {}; }}", self.name),
            false => self.text.replacen(&format!(" {} ", self.name), " Original ", 1),
        };
        let mut session = Session::new();
        session.run(&format!("{LIMITS}\n{}\n{original}", self.definitions)).unwrap();
        session.run(text).is_ok().then_some(session)
    }

    /// Whether `text` has the original's lines, or else is bisimilar to it.
    fn is_restored_by(&self, text: &str) -> (bool, bool) {
        let lines = |text: &str| {
            BTreeSet::from_iter(text.lines().map(|it| it.replace(' ', "")).filter(|it| !it.is_empty()))
        };
        let is_same = lines(text) == lines(&self.text);
        let compare = || self.session(text).unwrap().run(&format!("check {} ~ Original", self.name));
        (is_same, is_same || compare().is_ok_and(|replies| replies[0].holds() == Some(true)))
    }

    /// A slip that breaks an assertion, with a session that has tried them all, and those that passed and failed.
    fn broken(&self, rng: &mut Rng) -> Option<(&'static str, String, Session, [Vec<&String>; 2])> {
        let (kind, text) = slip(&self.text, rng)?;
        let (mut session, mut tried) = (self.session(&text)?, [Vec::new(), Vec::new()]);
        // A slip in a CCS block may have hit another of its processes.
        if text.starts_with("ccs") && self.is_restored_by(&text).1 {
            return None;
        }
        for assertion in &self.assertions {
            tried[usize::from(!session.run(assertion).ok()?[0].passed()?)].push(assertion);
        }
        (!tried[1].is_empty()).then_some((kind, text, session, tried))
    }
}

#[test]
fn a_random_slip_is_mostly_undone_by_one_of_the_first_three_offers() {
    let (seeds, mut specimens) = (Vec::from_iter(seeds(2701, QUICK)), specimens());
    specimens.retain(|it| seeds.len() as u64 > QUICK || it.text.len() <= SMALL);
    let (mut slips, mut offered, mut retyped, mut undone) = (0, 0, 0, 0);
    for (&seed, specimen) in seeds.iter().zip(specimens.iter().cycle()) {
        let rng = &mut Rng::with_seed(seed);
        let Some((kind, text, mut session, [passed, failed])) = (0..200).find_map(|_| specimen.broken(rng))
        else {
            continue;
        };
        session.run("set max-positions 20000000; set max-process-states 300000").unwrap();
        let found = json_in(&mut session, &failed[0].replacen("assert", "repair", 1));
        let offers = found["repairs"].as_array().unwrap().iter().filter(|it| it["of"] == "model");
        let offers = Vec::from_iter(offers.map(|it| it["definition"].as_str().unwrap()));
        for offer in &offers {
            let mut session = specimen.session(offer).unwrap();
            for assertion in passed.iter().chain([&failed[0]]) {
                session.run("set max-positions 20000000; set max-process-states 300000").unwrap();
                assert_eq!(session.run(assertion).unwrap()[0].passed(), Some(true), "{offer}\n{assertion}");
            }
        }
        let restored = Vec::from_iter(offers.iter().take(3).map(|offer| specimen.is_restored_by(offer)));
        let is_undone = restored.iter().any(|it| it.1);
        (slips, offered) = (slips + 1, offered + usize::from(!offers.is_empty()));
        (retyped, undone) =
            (retyped + usize::from(restored.iter().any(|it| it.0)), undone + usize::from(is_undone));
        let name = &specimen.name;
        println!(
            "{name}, {kind}: {} offers, undone {is_undone}, tried {}, untried {}",
            offers.len(),
            found["tried"],
            found["untried"]
        );
        if !is_undone {
            let slipped = text.lines().zip(specimen.text.lines()).filter(|(new, old)| new != old);
            slipped.for_each(|(new, old)| println!("    {old}\n  → {new}"));
        }
    }
    println!(
        "{} models, {slips} slips: {offered} with an offer, {undone} undone, {retyped} to the letter",
        specimens.len()
    );
    // In a small sample, one slip more or less is several percent.
    let [to_offer, to_undo] = if seeds.len() as u64 > QUICK { [95, 80] } else { [90, 70] };
    assert!(slips >= seeds.len() / 2 && 100 * offered >= to_offer * slips && 100 * undone >= to_undo * slips);
}
