//! What a front end is told while a statement is typed: what Tab offers, and whether Enter ends it.

use fhml::Session;

fn offers(text: &str) -> String {
    let script = r#"
        automaton door { initial shut; shut -- open --> ajar; ajar -- "slam it" --> shut }
        automaton lamp { initial dark; dark -- on --> lit }
        formula lively = <_> true
        simulate lamp"#;
    let mut session = Session::new();
    session.run(script).unwrap();
    let (start, offers) = session.complete(text);
    format!("{}{}", &text[..start], offers.join(","))
}

#[test]
fn each_place_offers_its_own_words() {
    for (text, completed) in [
        ("st", "stages,states,stats,stop,strategy"),
        ("list; sim", "list; simulate"),
        ("list\nsim", "list\nsimulate"),
        ("check ", "check door,lamp"),
        ("play attacker l", "play attacker lamp"),
        ("show l", "show lamp,lively"),
        ("check door at ", "check door at ajar,shut"),
        ("check door |= l", "check door |= lively"),
        ("check door |=\n  [_* . o", "check door |=\n  [_* . open"),
        ("check door |= <s", "check door |= <\"slam it\""),
        ("check door |= <\"sl", "check door |= <\"slam it\""),
        ("check door |= <open> f", "check door |= <open> false,forall,forever,fresh"),
        ("check door |= always(@a", "check door |= always(@ajar"),
        ("check door |= inevitably[open] fai", "check door |= inevitably[open] fair"),
        ("check door |= AF(@ajar) strongly fair {o", "check door |= AF(@ajar) strongly fair {open"),
        ("formula f = <o", "formula f = <on,open"),
        ("check door ~ lamp b", "check door ~ lamp by"),
        ("check door ~ lamp by ", "check door ~ lamp by simulation,traces"),
        ("minimise ", "minimise door,lamp,weakly"),
        ("minimise weakly door a", "minimise weakly door as,at"),
        ("move o", "move on"),
        ("eval <o", "eval <on"),
        ("set max-pr", "set max-process-states"),
        ("set ascii ", "set ascii off,on"),
        ("help mod", "help modalities"),
        ("check door |= \\mu", "check door |= μ"),
        ("check door |= \\ex", "check door |= ∃"),
        ("eval \\bi", "eval \\bigvee,\\bigwedge"),
        ("load \"Cargo.t", "load \"Cargo.toml\""),
        ("load \"src/she", "load \"src/shell/"),
        ("// ch", "// "),
    ] {
        assert_eq!(offers(text).trim_end(), completed.trim_end());
    }
}

#[test]
fn a_whole_word_gets_a_space_and_a_folder_or_a_symbol_does_not() {
    assert_eq!(["che", "load \"sr", "eval \\mu"].map(offers), ["check ", "load \"src/", "eval μ"]);
}

#[test]
fn enter_goes_on_only_with_a_statement_that_could_still_be_completed() {
    for text in ["check m |=", "list; check m |= <a>", "fra m {", "fra m {\n  initial q\n\n", "check m"] {
        assert!(Session::wants_more(text), "{text}");
    }
    for text in ["", "list", "// {", "check m |= )", "chekc", "check m |=\n", "fra m {\n\n\n", "fra m { }"] {
        assert!(!Session::wants_more(text), "{text}");
    }
}
