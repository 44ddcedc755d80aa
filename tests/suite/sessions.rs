//! Every file in `sessions/` replays without differences.

use std::path::{Path, PathBuf};

use crate::support::{folder_with, run};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("sessions")
}

fn replays(name: &str) {
    let finished = run(folder_with(&[]).path(), &["replay", folder().join(name).to_str().unwrap()], "");
    assert_eq!(finished.code, 0, "{}{}", finished.stdout, finished.stderr);
}

macro_rules! sessions {
    ($($test:ident $file:literal)*) => {
        const LISTED: &[&str] = &[$($file),*];
        $(#[test] fn $test() { replays($file) })*
    };
}

sessions! {
    aba "aba.fhml"
    all "all.fhml"
    buffer "buffer.fhml"
    coffee "coffee.fhml"
    keystore "keystore.fhml"
    leak "leak.fhml"
    lecture "lecture.fhml"
    lesson_modalities "lessons/1-modalities.fhml"
    lesson_names "lessons/2-names.fhml"
    lesson_freshness "lessons/3-freshness.fhml"
    lesson_fresh_quantifier "lessons/4-fresh-quantifier.fhml"
    lesson_fixpoints "lessons/5-fixpoints.fhml"
    lesson_parameters "lessons/6-parameters.fhml"
    lesson_alternation "lessons/7-alternation.fhml"
    lesson_finite_game "lessons/8-finite-game.fhml"
    lesson_comparing "lessons/9-comparing.fhml"
    lesson_systems "lessons/10-systems.fhml"
    lesson_fairness "lessons/11-fairness.fhml"
    mixed_sheet "mixed-sheet.fhml"
    mutex "mutex.fhml"
    needham_schroeder "needham-schroeder.fhml"
    path "path.fhml"
    peterson_ccs "peterson-ccs.fhml"
    payment "payment.fhml"
    requests "requests.fhml"
    sheet "sheet.fhml"
    sut "sut.fhml"
    welcome "welcome.fhml"
}

#[test]
fn none_is_missing_from_the_list() {
    let mut pending = vec![folder()];
    while let Some(path) = pending.pop() {
        match path.read_dir() {
            Ok(entries) => pending.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) => assert!(LISTED.iter().any(|name| folder().join(name) == path), "{}", path.display()),
        }
    }
}
