//! Other tools' files: what they mean, however they are saved, and what is refused.

use serde_json::Value;
use unicode_normalization::UnicodeNormalization;

use crate::support;

const RAM_C: &str = include_str!("../samples/door.xml");
const BRACES: &str = include_str!("../samples/door.braces");
const RALIB: &str = include_str!("../samples/ticket.xml");
const ALDEBARAN: &str = include_str!("../samples/post.aut");
const FORMULA: &str = include_str!("../samples/once.fla");
const PI: &str = include_str!("../samples/relay.pi");

const DOOR_FACTS: &str = r#"
    assert m |= forall x. (<open(x)> true => #x) && (#x => <open(x)> true)
    assert m |/= exists x. <open(x) . "mu" . open(x)> true
    assert m |= exists x. <open(x) . café . café(x)> true
    assert m |/= exists x. <open(x) . café(x)> true
    assert m at busy('a) |= <"mu"('a)> true && ["mu"('b)] false
"#;

const TICKET_FACTS: &str = r#"
    // A fresh value that is output twice is one name, and assignments read the values from before.
    assert m |= [Ask] forall a, b, c. [Ticket(a, b, c)] (a = c && b = 0)
    assert m |= fresh t. <Ask . Ticket(t, 0, t) . Show(t) . Entrée . Ask . Ticket(_, t, _)> true
    assert m |= [Ask] forall t. <Ticket(t, _, _)> true => #t
    // `&&` binds tighter than `||`, and 007 is 7.
    assert m at sold('t, 'u) |= forall x. (<Show(x)> true => x = 't || x = 7) && <Show(7)> <Entrée> true
    assert m at sold('t, 't) |= [Show('t)] false
    // An output's guard comes before its assignments.
    assert m at asked(7, 0) |= [_] false
    // The same symbol is an input, whose parameter hides a variable, and then an output.
    assert m |= forall x. <Echo(x)> (<Echo(x)> true && [!Echo(x)] false)
    assert m |= !#8 && !#'minus_1 && #9
    assert m at "initial"(1, 2) |= [Echo . Echo] <Ask> true
"#;

const POST_FACTS: &str = r#"
    assert m |= nu X. <café() . tau* . "send(1, 2)" . "mu"> X
    assert m |/= <tau> true
    assert m at 2 |= nu X. <tau> X
    assert m at 3 |= [_] false
"#;

const RELAY_FACTS: &str = "
    assert m |= <in('a, 'c) . tau . out('b, 'c)> true
    assert m |/= <in('a, 'a) . tau> true
";

const MODELS: [(&str, &str); 5] = [
    (RAM_C, DOOR_FACTS),
    (BRACES, DOOR_FACTS),
    (RALIB, TICKET_FACTS),
    (ALDEBARAN, POST_FACTS),
    (PI, RELAY_FACTS),
];

/// Runs fhml in a folder that holds just `files`, and gives its exit code and all that it printed.
fn run(files: &[(&str, &[u8])], arguments: &[&str]) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    let output = support::run(folder.path(), arguments, "");
    (output.code, output.stdout + &output.stderr)
}

#[track_caller]
fn confirm(file: impl AsRef<[u8]>, facts: &str) {
    let (code, output) = run(&[("file", file.as_ref())], &["-e", &format!("load \"file\" as m\n{facts}")]);
    assert_eq!(code, 0, "{output}");
}

#[track_caller]
fn refusal(file: impl AsRef<[u8]>, code: i32) -> Value {
    let (found, output) = run(&[("file", file.as_ref())], &["--json", "-e", "load \"file\" as m"]);
    assert_eq!(found, code, "{output}");
    serde_json::from_str::<Value>(&output).unwrap()["error"].take()
}

#[track_caller]
fn refuse(file: impl AsRef<[u8]>, line: usize, cause: &str) {
    let error = refusal(file, 2);
    assert!(error["message"].as_str().unwrap().contains(cause), "{error}");
    assert_eq!(error["line"], line, "{error}");
}

#[track_caller]
fn exceed(file: impl AsRef<[u8]>, cause: &str) {
    let error = refusal(file, 3);
    assert!(error["message"].as_str().unwrap().contains(cause), "{error}");
}

#[track_caller]
fn edited(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "no {old}");
    text.replacen(old, new, 1)
}

fn latin_1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

fn saved_in_every_way(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let wide = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let texts = [
        text.to_owned(),
        marked.clone(),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.trim_end().to_owned(),
        format!("\n{}", text.replace('\n', " \t\n\n\u{a0}\t")),
        text.nfd().collect(),
    ];
    let wides = [text, &marked]
        .into_iter()
        .flat_map(|text| [wide(text, u16::to_le_bytes), wide(text, u16::to_be_bytes)]);
    texts.into_iter().map(String::into_bytes).chain(wides).collect()
}

#[test]
fn each_format_means_the_same_however_it_is_saved() {
    for (model, facts) in MODELS {
        saved_in_every_way(model).iter().for_each(|file| confirm(file, facts));
    }
}

#[test]
fn formulas_and_scripts_mean_the_same_however_they_are_saved() {
    let script = format!("load \"model\" as m\n{DOOR_FACTS}");
    for (formula, script) in saved_in_every_way(FORMULA).iter().zip(saved_in_every_way(&script)) {
        let files = [("model", BRACES.as_bytes()), ("formula", formula), ("script", &script)];
        let (code, output) = run(&files, &["script", "-e", "load \"formula\" as f; assert m |= f"]);
        assert_eq!(code, 0, "{output}");
    }
}

#[test]
fn a_shown_model_loads_back_with_the_same_verdicts() {
    for (model, facts) in MODELS {
        let (_, output) = run(&[("file", model.as_bytes())], &["-e", "load \"file\" as m; show m"]);
        let start =
            ["fra m {", "automaton m {", "process m {"].iter().find_map(|start| output.find(start)).unwrap();
        let shown = &output[start..=start + output[start..].find("\n}").unwrap() + 1];
        let (code, output) = run(&[], &["-e", &format!("{shown}\n{facts}")]);
        assert_eq!(code, 0, "{output}");
    }
}

#[test]
fn letter_case_spaces_and_pasted_quotes_do_not_matter() {
    confirm(edited(&edited(RAM_C, "GFresh", "\n gfresh\u{a0}"), ">Read", ">STORED"), DOOR_FACTS);
    confirm(RAM_C.replace("op>", "OP>").replace(">open<", "> op<!-- é -->e<![CDATA[n]]> <"), DOOR_FACTS);
    confirm(RAM_C.replace("<from", "<r:from xmlns:r='urn:r'").replace("</from", "</r:from"), DOOR_FACTS);
    confirm(
        RAM_C.replace("register-automaton", "dra").replace("?>", "?><!DOCTYPE dra SYSTEM \"absent.dtd\">"),
        DOOR_FACTS,
    );
    confirm(RAM_C.split_once('\n').unwrap().1.replace('é', "&#233;"), DOOR_FACTS);
    confirm(BRACES.replace(",K,", " , k , ").replace(",G,", ",g,"), DOOR_FACTS);
    confirm(
        RALIB.replace("initial=\"true\"", "initial = ' TRUE '").replace("__fresh__", "__FRESH__"),
        TICKET_FACTS,
    );
    confirm(RALIB.replace(" symbol=\"Ask\"", "\u{a0}symbol=“Ask”"), TICKET_FACTS);
    confirm(ALDEBARAN.replace("des ", "DES").replace("\"mu\"", "“mu”"), POST_FACTS);
}

#[test]
fn an_encoding_is_followed_but_never_guessed() {
    let declared = edited(RAM_C, "UTF-8", "ISO-8859-1");
    confirm(latin_1(&declared), DOOR_FACTS);
    confirm(edited(RAM_C, "UTF-8", "UTF-16"), DOOR_FACTS);
    confirm(latin_1(&edited(RAM_C, "café", "caf&#xe9;<!-- é -->")), DOOR_FACTS);
    refuse(declared, 13, "looks like UTF-8");
    refuse(latin_1(RAM_C), 13, "not UTF-8");
    refuse(latin_1(&edited(RAM_C, "UTF-8", "runic")), 13, "`runic`");
    refuse(latin_1(ALDEBARAN), 3, "not UTF-8");
    refuse(latin_1("// é\n<café> true"), 2, "not UTF-8");
}

#[test]
fn a_file_that_cannot_be_read_says_why() {
    let says = |path: &str, wanted: &str| {
        let files = [("door.xml", RAM_C.as_bytes()), ("zipped", b"\x1f\x8b\x08\0\0\0\0\0\0\x03")];
        let (code, output) = run(&files, &["-e", &format!("load \"{path}\" as m")]);
        assert!(code == 2 && output.contains(wanted), "{output}");
    };
    says("dor.xml", "did you mean `door.xml`?");
    says("door", "did you mean `door.xml`?");
    says("models/door.xml", "no folder `models`");
    says(".", "is a folder");
    says("zipped", "binary");
    refuse("\n", 1, "is empty");
    refuse("Dear reader of this file", 1, "no format");
    refuse("<svg></svg>", 1, "`<svg>`");
}

#[test]
fn a_path_is_found_however_its_accents_are_composed() {
    let (code, output) = run(&[("cafe\u{301}", BRACES.as_bytes())], &["-e", "load \"café\" as m"]);
    assert_eq!(code, 0, "{output}");
}

#[test]
fn a_formula_is_known_by_its_content() {
    refuse("nu X.\n  <a> X &&\n  ) true", 2, "expected a formula after `&&`");
    let files = [("model", BRACES.as_bytes()), ("formula", b"check && <open> true")];
    let commands = "formula check = true; load \"model\" as m; load \"formula\" as f; assert m |= f";
    assert_eq!(run(&files, &["-e", commands]).0, 0);
    let (_, output) = run(&[("script", b"chekc m |= true")], &["-e", "load \"script\""]);
    assert!(output.contains("did you mean `check`?"), "{output}");
}

#[test]
fn faulty_xml_is_refused_at_its_line() {
    refuse(edited(RAM_C, "</states>", "</state>"), 9, "expected `</states>`");
    refuse(edited(RAM_C, "</register-automaton>", ""), 2, "never closed");
    refuse(format!("{RAM_C}<dra/>"), 17, "the end of the file");
    refuse(edited(RALIB, "&amp;&amp;", "&&"), 28, "`&amp;`");
    refuse(edited(RALIB, "name=\"Ask\"", "name=Ask"), 5, "an attribute");
    let with_entity = edited(RAM_C, "?>", "?><!DOCTYPE r [<!ENTITY tag SYSTEM \"file\">]>");
    refuse(edited(&with_entity, ">open<", ">&tag;<"), 12, "`&tag;`");
}

#[test]
fn a_faulty_register_automaton_is_refused_at_its_line() {
    refuse(edited(RAM_C, "GFresh", "Fresh"), 12, "found `Fresh`");
    refuse(edited(RAM_C, "GFresh", "Known"), 12, "not available in `idle`");
    refuse(edited(RAM_C, "<to>idle", "<to>idel"), 14, "`idel` is not among the states");
    refuse(edited(RAM_C, "<op>Read</op>", ""), 14, "has no `<op>`");
    refuse(edited(RAM_C, "<op>Read</op>", "<op>Read</op><op>LFresh</op>"), 14, "already has");
    refuse(edited(RAM_C, "<input>mu</input>", "<inptu>mu</inptu>"), 14, "`inptu` does not belong");
    refuse(edited(RAM_C, "<register>1</register></av", "1</av"), 7, "`<register>`");
    refuse(edited(BRACES, "0,L", "0,X"), 4, "found `X`");
    refuse(edited(BRACES, "0,L", "L"), 4, "five parts");
    refuse(edited(BRACES, "0,L,busy)", "0,L,busy"), 4, "never closed");
    refuse(edited(BRACES, "open,0", "open,1"), 3, "leaves it empty");
    refuse(edited(BRACES, "}{idle}", "}{idle,busy}"), 1, "one state");
}

#[test]
fn what_is_outside_the_logic_is_refused_by_name() {
    refuse(
        edited(RALIB, "p == 007", "p &lt;= 7"),
        28,
        "`p == fresh && !(p == old) || p <= 7` orders numbers",
    );
    refuse(edited(RALIB, "!= staff", "!= staff + 1"), 24, "`fresh != staff + 1` does arithmetic");
    refuse(edited(RALIB, ">old</assign>", ">old-1</assign>"), 32, "`old-1` does arithmetic");
    refuse(edited(RALIB, "fresh, old, fresh", "old, old, old"), 25, "`fresh` gets a fresh value");
    refuse(edited(RALIB, ">old</assign>", ">__fresh__</assign>"), 32, "`fresh` gets a fresh value");
    refuse(edited(ALDEBARAN, "café, 2", "café, 2 1/2 3"), 3, "probabilistic");
    refuse(edited(ALDEBARAN, "(1, 4", "(1 1/3 0, 4"), 1, "probabilistic");
}

#[test]
fn a_faulty_ralib_model_is_refused_at_its_line() {
    refuse(edited(RALIB, "!= staff", "!= stuff"), 24, "`stuff` is not a variable");
    refuse(edited(RALIB, "!= staff", "!= staff)"), 24, "needs `&&` or `||`");
    refuse(edited(RALIB, "symbol=\"Ask\"", "symbol=\"Beg\""), 22, "not in the alphabet");
    refuse(edited(RALIB, "fresh, old, fresh", "fresh"), 23, "has 3 parameters");
    refuse(edited(RALIB, "to=\"old\"", "to=\"fresh\""), 25, "twice");
    refuse(edited(RALIB, " initial=\"true\"", ""), 17, "no location is initial");
    refuse(edited(RALIB, "to=\"asked\"", "to=\"initial\""), 31, "an input or an output");
}

#[test]
fn a_faulty_aldebaran_file_is_refused_at_its_line() {
    refuse(edited(ALDEBARAN, "(2, \"tau\", 2)", ""), 1, "promises 4 transitions, but the file has 3");
    refuse(edited(ALDEBARAN, "café, 2", "café, 4"), 3, "no state 4");
    refuse(edited(ALDEBARAN, "café, 2", "café"), 3, "a transition such as");
    refuse(edited(ALDEBARAN, "\"mu\"", "\"mu"), 4, "quote mark");
}

#[test]
fn states_that_are_only_claimed_take_no_room() {
    let file = "des (4000000000, 2, 90000000000)\n(4000000000, a, 17)\n(17, b, 4000000000)";
    confirm(file, "assert m |= nu X. <a . b> X; assert m at 17 |= <b> true && [a] false");
}

#[test]
fn input_past_a_limit_is_refused() {
    exceed(format!("<dra>{}{}</dra>", "<a>".repeat(100_000), "</a>".repeat(100_000)), "levels deep");
    exceed(edited(RALIB, "fresh != staff", &format!("{}old == 0", "!(".repeat(100_000))), "levels deep");
    exceed("des (5000000000, 0, 6000000000)", "the limit");
    #[cfg(unix)]
    assert_eq!(run(&[], &["-e", "load \"/dev/zero\" as m"]).0, 3);
}

#[test]
fn a_long_chain_is_ordinary_input() {
    const LENGTH: usize = 20_000;
    let each = |item: fn(usize, usize) -> String| {
        (0..LENGTH).map(|i| item(i, (i + 1).min(LENGTH - 1))).collect::<String>()
    };
    let chains = [
        format!("des (0,{LENGTH},{LENGTH})\n{}", each(|i, j| format!("({i},a,{j})\n"))),
        format!(
            "{{{}}}{{0}}{{}}{{{}}}{{}}",
            each(|i, _| format!("{i},")),
            each(|i, j| format!("({i},a,1,L,{j})"))
        ),
        format!(
            "<dra><states>{}</states><initial-state>0</initial-state><transitions>{}</transitions></dra>",
            each(|i, _| format!("<state><id>{i}</id></state>")),
            each(|i, j| format!(
                "<transition><from>{i}</from><op>LFresh</op><register>1</register><to>{j}</to></transition>"
            )),
        ),
        format!(
            "<dra><alphabet><inputs><symbol name='a'/></inputs></alphabet><locations>{}</locations><transitions>{}</transitions></dra>",
            each(|i, _| format!("<location name='{i}' initial='{}'/>", i == 0)),
            each(|i, j| format!("<transition from='{i}' to='{j}' symbol='a'/>")),
        ),
    ];
    chains.iter().for_each(|chain| confirm(chain, "assert m |= [_*] <_> true"));
}
