//! The spellings of formulas, and what each means.

use crate::support::{assert_has, json_in, text, text_in};

const SESSIONS: &str =
    "fra m { initial q0; state q1 {1}; q0 -- S, 1^ --> q1; q1 -- U, 1 --> q1; q1 -- T, 1 --> q0 }";

fn holds(formula: &str) -> bool {
    json_in(&mut fhml::Session::new(), &format!("{SESSIONS}\ncheck m |= {formula}"))["verdict"] == "holds"
}

fn shown(formula: &str) -> String {
    let mut session = fhml::Session::new();
    json_in(&mut session, &format!("formula f = {formula}"));
    text_in(&mut session, "show f").trim().trim_start_matches("formula f = ").to_owned()
}

#[test]
fn an_equivalence_holds_if_its_sides_agree() {
    let sides = [("<S> true", true), ("<U> true", false), ("nu X. <_> X", true), ("mu X. [_] X", false)];
    for (left, left_holds) in sides {
        for (right, right_holds) in sides {
            for sign in ["<=>", "⇔", "↔"] {
                assert_eq!(holds(&format!("({left}) {sign} {right}")), left_holds == right_holds);
                assert_eq!(holds(&format!("!(({left}) {sign} {right})")), left_holds != right_holds);
            }
        }
    }
}

#[test]
fn an_equivalence_binds_loosest() {
    assert_eq!(shown("false => true <=> true || false"), "(false => true) <=> (true || false)");
    assert_eq!(shown("true <=> forall x. #x <=> false"), "true <=> (forall x. (#x <=> false))");
}

#[test]
fn a_recursion_variable_cannot_cross_an_equivalence() {
    assert_has(&text("formula f = nu X. true <=> <a> X"), "`X` is inside a `<=>`");
}

#[test]
fn nested_equivalences_end_at_the_limit_on_size() {
    assert!(holds(&["<U> true"; 10].join(" <=> ")));
    assert_has(&text(&format!("formula f = {}", ["true"; 200].join(" <=> "))), "which is the limit");
}

#[test]
fn a_dot_may_follow_a_modality() {
    assert_eq!(
        shown("⋀s [S,s].μY.⟨U,s⟩.Y ∨ ⟨T,s⟩.⊤"),
        shown("forall s. [S(s)] mu Y. <U(s)> Y || <T(s)> true")
    );
    assert!(holds("[S . U*].<T>.true"));
}
