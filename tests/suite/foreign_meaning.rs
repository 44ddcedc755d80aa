//! The corners of mCRL2's and CADP's files: each means what it means there, or gets a warning or a refusal.

use crate::support::{Finished, assert_has, folder_with, run};

/// An Aldebaran file in which state 0 has one step with each label.
fn offering(labels: &[&str]) -> String {
    let lines = labels.iter().map(|label| format!("(0,\"{label}\",1)\n"));
    format!("des (0,{},2)\n{}", labels.len(), String::from_iter(lines))
}

fn check(labels: &[&str], formula: &str) -> Finished {
    run(
        folder_with(&[("m.aut", &offering(labels)), ("f.mcf", formula)]).path(),
        &["check", "m.aut", "f.mcf"],
        "",
    )
}

#[track_caller]
fn expect(labels: &[&str], formula: &str, code: i32, complaint: &str) {
    let output = check(labels, formula);
    assert_eq!(
        (output.code, output.stderr.is_empty()),
        (code, complaint.is_empty()),
        "{formula}\n{}",
        output.stderr
    );
    assert_has(&output.stderr, complaint);
}

fn compare(first: &str, second: &str, flags: &[&str]) -> Finished {
    let folder = folder_with(&[("a.aut", first), ("b.aut", second)]);
    run(folder.path(), &[&["compare", "a.aut", "b.aut"], flags].concat(), "")
}

#[test]
fn a_timed_file_is_refused() {
    for label in ["ring @ 7", "ring@7", "put(1)|b @ 1 / 2", "tau @ t0"] {
        expect(&[label], "true", 2, "this file is timed");
    }
    expect(&["ann@home", "mail(a@1)"], "true", 0, "");
}

#[test]
fn a_value_that_is_spelt_otherwise_gets_a_warning() {
    expect(&["VALVE !TRUE"], "forall b: Bool. [VALVE(b)] false", 0, "a label has 'TRUE where a `Bool`");
    expect(&["VALVE !TRUE"], "[exists b: Bool. VALVE(b)] false", 0, "a label has 'TRUE");
    expect(&["VALVE !TRUE"], "[VALVE(true)] false", 0, "did you mean `'TRUE`?");
    expect(&["SET !+4"], "forall i: Int. [SET(i)] false", 0, "not a value of `Int`");
    expect(&["SET !+4"], "[SET(4)] false", 0, "did you mean `'\"+4\"`?");
    expect(&["SHOW !RED"], "sort C = struct red; form forall c: C. [SHOW(c)] false;", 0, "a label has 'RED");
    expect(&["set(0)"], "forall p: Pos. [set(p)] false", 0, "");
}

#[test]
fn a_sort_has_the_values_of_its_constructors() {
    let all = "form forall l: L. <show(l)> true;";
    let some = ["show(none)", "show(some(true))", "show(some(false))"];
    for sort in [
        "sort L = struct none | some(Bool);",
        "sort L = struct none?is_none | some(it: B)?is_some; B = Bool;",
        "cons none: L; some: Bool -> L; sort K, L;",
    ] {
        expect(&some, &format!("{sort} {all}"), 0, "");
        expect(&some[..2], &format!("{sort} {all}"), 1, "");
    }
    expect(&["show(red)"], &format!("sort L; cons red, amber: L; eqn red == amber = false; {all}"), 1, "");
    let pairs = "sort D = struct a | b; L = struct p(D, Bool); form exists l: L. val(l == p(b, false));";
    expect(&["go"], pairs, 0, "");
    for sort in ["sort L = struct some(Nat);", "sort L; cons z: L; s: L -> L;", "cons red: L;"] {
        expect(&["show(red)"], &format!("{sort} {all}"), 2, "cannot be listed");
    }
    expect(&["show(red)"], &format!("sort L; cons red, rot: L; eqn rot = red; {all}"), 2, "equal to another");
}

#[test]
fn a_constant_has_the_value_of_its_equation() {
    let constants = "map M, N: Nat; B: Bool; eqn M = N; N = 2; B = true;";
    expect(&["put(2)"], &format!("{constants} form <put(M)> val(B) && val(1 < N);"), 0, "");
    expect(&["put(2)"], &format!("{constants} form <put(succ(N))> true;"), 2, "`succ` is a function");
    expect(&["put(2)"], "map M, N: Nat; eqn M = N; N = M; form <put(M)> true;", 2, "`M` is a function");
}

#[test]
fn a_variable_out_of_reach_is_an_error() {
    for (formula, complaint) in [
        ("[true* . exists b: B. lend(b) . lend(b)] false", "ends at the `.`"),
        ("[exists b: B. lend(b) + lend(b)] false", "ends at the `+`"),
        ("[exists b: B. lend(b)] <lend(b)> true", "ends at the `]`"),
        ("(forall b: B. [lend(b)] false) && <lend(b)> true", "ends at the `)`"),
        ("[lend(b)] forall b: B. <lend(b)> true", "comes later"),
        ("forall lit: Bool. lit || <lend(b1)> true", "`val(lit)`"),
        ("nu X(lit: Bool = true). !lit", "`val(lit)`"),
        ("[true*] forall d: D. val(d != b1) => <lend(d)> true", "mCRL2 202507 changed this"),
        ("([true] forall d: D. true => <lend(d)> true) && true", "`(forall d: D. true => <lend(d)> true)`"),
    ] {
        expect(&["lend(b1)"], formula, 2, complaint);
    }
    expect(&["lend(true)", "b"], "[exists b: Bool. lend(b) . b] false", 0, "");
}

#[test]
fn a_keyword_is_a_name_where_the_grammar_has_no_use_for_it() {
    for word in
        "delay yaled inf sup sum form sort map act mu nu in div mod whr lambda struct List exists".split(' ')
    {
        let formula = format!("<status({word})> true && <{word}> true && [{word} . {word}] false");
        expect(&[&format!("status({word})"), word], &formula, 0, "");
        expect(&["a(true)"], &format!("exists {word}: Bool. val({word}) && <a({word})> true"), 0, "");
    }
    expect(
        &["s(tau)", "s(val)"],
        "sort S = struct tau | val | delay | form; form exists x: S. <s(x)> <s(tau)> true;",
        1,
        "",
    );
    expect(&["a"], "<a> delay", 2, "is about time");
}

#[test]
fn a_variable_is_ordered_against_a_number_as_the_numbers_are() {
    let labels = ["at(-3)", "at(-1)", "at(0)", "at(1)", "at(2)", "at(5)"];
    type Order = fn(&i64, &i64) -> bool;
    let orders: [(&str, Order); 4] = [("<", i64::lt), ("<=", i64::le), (">", i64::gt), (">=", i64::ge)];
    let mut script = String::from("load \"m.aut\"\n");
    for (sort, values) in [("Pos", &[1, 2, 5][..]), ("Nat", &[0, 1, 2, 5]), ("Int", &[-3, -1, 0, 1, 2, 5])] {
        for ((sign, order), bound) in
            orders.iter().flat_map(|order| [-2, -1, 0, 1, 2].map(|bound| (order, bound)))
        {
            for value in values {
                let mut assert = |formula: String, holds| {
                    script += &format!("assert m {} mcf \"{formula}\"\n", if holds { "|=" } else { "|/=" });
                };
                assert(
                    format!("exists n: {sort}. val(n == {value} && n {sign} {bound})"),
                    order(value, &bound),
                );
                assert(
                    format!("<exists n: {sort}. val({bound} {sign} n) && at(n) && at({value})> true"),
                    order(&bound, value),
                );
            }
        }
    }
    let output = run(folder_with(&[("m.aut", &offering(&labels)), ("s", &script)]).path(), &["s"], "");
    assert_eq!(output.code, 0, "{}", output.stderr);
    expect(&["call(0)", "call(1)"], "forall f: Nat. val(f < 2) => <call(f)> true", 0, "");
    expect(&["call(0)", "call(1)"], "forall f: Nat. val(f <= 2) => <call(f)> true", 1, "");
    expect(&["call(0)", "call(1)"], "forall f: Int. val(f < 2) => <call(f)> true", 1, "");
    expect(&["call(0)"], "exists f, g: Nat. val(f > 900 && g > 900 && f != g)", 0, "");
    expect(&["call(0)"], "forall f: Floor. val(f < 2)", 2, "sort Floor = Nat");
    expect(&["call(0)"], "forall f: Nat. val(f < 99999999999)", 2, "up to 1,000");
}

#[test]
fn any_label_is_split_and_sorted_at_its_bars() {
    let code = |first, second, flags| compare(&offering(&[first]), &offering(&[second]), flags).code;
    assert_eq!(code("beep!|coin?", "coin?|beep!", &[]), 0);
    assert_eq!(code("a b|put(1)|x-y(2|3)", "x-y(2|3)|a b|put(1)", &[]), 0);
    assert_eq!(code("beep!|coin?", "beep!", &[]), 1);
    assert_eq!(code("beep!|coin?(1)", "beep!", &["--hiding", "coin?"]), 0);
}

#[test]
fn the_command_line_hides_tags_in_each_model() {
    let (slow, quick) = ("des (0,2,3)\n(0,i,1)\n(1,RING,2)", &offering(&["RING"]));
    let output = compare(slow, quick, &["--weak"]);
    assert_eq!(output.code, 1);
    assert_has(&output.stderr, "--hiding i");
    for (first, second) in [(slow, &**quick), (quick, slow)] {
        let output = compare(first, second, &["--weak", "--hiding", "i"]);
        assert_eq!((output.code, &*output.stderr), (0, ""));
    }
    assert_eq!(compare(slow, quick, &["--hiding", "i,j"]).stderr.matches("hides nothing").count(), 1);
    let folder = folder_with(&[("m.aut", slow)]);
    assert_eq!(run(folder.path(), &["check", "m.aut", "<tau . tau> true", "--hiding=i,RING"], "").code, 0);
    assert_has(&run(folder.path(), &["check", "m.aut", "<tau* . RING> true"], "").stderr, "--hiding i");
}

#[test]
fn a_label_has_at_most_two_thousand_names() {
    let label = |names| format!("a({})", vec!["x"; names].join(","));
    expect(&[&label(2000)], "true", 0, "");
    expect(&[&label(2001)], "true", 3, "more than 2,000 names");
}
