//! The screens for the paper's examples, at 80 columns.

use fhml::Session;

use crate::support::transcript;

const ALL: &str = "
    why second |= all
    proof
    strategy
    states
    play attacker
    hint
    1
    auto 2
    position
    eval <_> true
    undo
    redo
    auto 20
    log
    why first |= all
    proof
    proof at 4 2
    strategy
    states third |= all
";

const PATH: &str = "
    why second |= path
    proof
    strategy
    play
    why third at q1('a) |= !path
    simulate second
    move 'k
    1
    move 'a
    eval path
    undo
    log
    stop
";

const SUT: &str = "
    why sessions |= sut
    proof
    strategy
    states
    play defender
    1
    log
    undo
    hint
    auto
    why sessions at q1('a) |= sut
    why sessions |= [_*] forall s. [S(s) . U(s)*] (#s => false)
    why sessions |= [S . S] false
    why sessions |= [_*] forall s. (<U(s)> true => #s)
    why sessions |= [_*] ([S . S] false && [T . T] <_> true)
";

fn screens(commands: &str) -> [String; 2] {
    ["off", "on"].map(|ascii| {
        let mut session = Session::new();
        session.run(include_str!("../cases/paper.fhml")).unwrap();
        session.run(&format!("set ascii {ascii}")).unwrap();
        transcript(&mut session, commands)
    })
}

#[test]
fn the_papers_examples() {
    for (name, commands) in [("all", ALL), ("path", PATH), ("sut", SUT)] {
        let [unicode, ascii] = screens(commands);
        assert!(ascii.is_ascii(), "{ascii}");
        insta::assert_snapshot!(name, unicode);
        insta::assert_snapshot!(format!("{name}_in_ascii"), ascii);
    }
}
