use crate::errors::Errors;
use crate::machine::syntax::Sentences;
use crate::machine::testing::messages;

fn read(text: &str) -> (Sentences, Vec<String>) {
    let mut errors = Errors::default();
    let sentences = super::sentences(&super::split(text.parse().unwrap()), &mut errors);
    (sentences, messages(&errors))
}

fn accepted(text: &str) -> Sentences {
    let (sentences, errors) = read(text);
    assert!(errors.is_empty(), "{text}: {errors:?}");
    sentences
}

fn count(sentences: &Sentences) -> usize {
    let Sentences { timings, outputs, exits, reactions, ends, ties, .. } = sentences;
    let reactions = reactions.chunk_by(|a, b| a.position == b.position).count();
    timings.len() + outputs.len() + exits.len() + reactions + ends.len() + ties.len()
}

const SENTENCES: [&str; 14] = [
    "to start passivate in A ;",
    "to start hold in A for 1.0 ;",
    "hold in A for self . time ;",
    "after A output done (1) ;",
    "hold in A until self . time ;",
    "after A if self . ok output all done (xs) ;",
    "when in A | B and receive job stay ;",
    "on a tie receive first ;",
    "to end {}",
    "from A go to B ;",
    "from A if self . n > 0 go to B {}",
    "when in A and receive job go to B ;",
    "when in A and receive job (n) if * n > 0 stay {}",
    "when in A and receive all job (jobs) stay ;",
];

#[test]
fn each_part_of_a_reaction_is_found() {
    let read = accepted("when in A and receive all job([a, ..]) if a.ok() go to B { work(); }");
    let [rule] = read.reactions.as_slice() else { panic!("expected one rule") };
    assert!(rule.phase == "A" && rule.takes_all && rule.port == "job");
    assert_eq!(rule.pattern.as_ref().unwrap().tokens.to_string(), "[a , ..]");
    assert_eq!(rule.guard.as_ref().unwrap().to_string(), "a . ok ()");
    assert_eq!(rule.target.as_ref().unwrap(), "B");
    assert_eq!(rule.block.as_ref().unwrap().stream().to_string(), "work () ;");
}

#[test]
fn a_sentence_cut_short_anywhere_costs_one_error_and_spares_the_next() {
    for sentence in SENTENCES {
        let words: Vec<_> = sentence.split(' ').collect();
        for length in 1..words.len() {
            for next in SENTENCES {
                let text = format!("{} {next}", words[..length].join(" "));
                let is_prefix = words[0] == "to" && length <= 2;
                let goes_to_end = words[length - 1] == "go" && next.starts_with("to end");
                if is_prefix && next.starts_with("hold") || goes_to_end {
                    continue;
                }
                let (read, errors) = read(&text);
                assert_eq!((errors.len(), count(&read)), (1, 1), "{text}: {errors:?}");
            }
        }
    }
}

#[test]
fn braces_in_an_expression_do_not_end_the_sentence() {
    let read = accepted(
        "hold in A for if self.fast { 1.0 } else { 2.0 } * match x { _ => 1 } as f64;
         from A if match x { _ => true } go to A { } ;
         when in A and receive job if P { x: 1 } == { p } stay { }
         from A go to A { }",
    );
    assert_eq!(count(&read), 4);
}

#[test]
fn the_words_of_the_language_are_free_as_names() {
    for name in ["all", "from", "after", "hold", "when", "stay", "go", "to", "output", "time"] {
        let read = accepted(&format!(
            "when in A and receive {name} stay;
             when in A and receive {name} go to A;
             when in A and receive {name}({name}) if {name} stay {{}}
             when in A and receive {name} if self.{name} go to A;
             when in A and receive all {name} stay;
             after A output {name};
             hold in A for {name};"
        ));
        let ports: Vec<_> = read.reactions.iter().map(|r| (r.port == name, r.takes_all)).collect();
        assert_eq!(ports[..4], [(true, false); 4], "{name}");
        assert_eq!(ports[4], (true, true), "{name}");
    }
}

#[test]
fn the_words_of_outputs_and_endings_are_free_as_names() {
    let read = accepted(
        "after A output all(1);
         after A output all all(xs);
         after A if output output output;
         after A if self.output output all;
         after A if match x { _ => true } output x;
         from A go to end { }
         to end { }",
    );
    let outputs =
        read.outputs.iter().map(|it| (it.guard.is_some(), it.sends_all, it.port.to_string()));
    let expected = [
        (false, false, "all"),
        (false, true, "all"),
        (true, false, "output"),
        (true, false, "all"),
        (true, false, "x"),
    ];
    assert_eq!(outputs.collect::<Vec<_>>(), expected.map(|(a, b, port)| (a, b, port.to_owned())));
    assert_eq!((read.exits.len(), read.ends.len()), (1, 1));
}

#[test]
fn a_slip_is_met_with_its_mend() {
    for (text, mend) in [
        ("pasivate in A;", "did you mean `passivate`?"),
        ("start passivate in A;", "did you mean `to start`?"),
        ("hold in A for time 0.0;", "leave out `time`"),
        ("hold in A;", "expected `for`"),
        ("hold in A for 1.0 +;", "not one whole Rust expression"),
        ("passivate in A for 1.0;", "write `hold in A for ...`"),
        ("passivate in A {}", "only `from`, `when` and `to end` take a block"),
        ("after A output x(1, 2);", "expected one message"),
        ("after A output x if y;", "put the guard before `output`"),
        ("after A if y;", "and then `output`"),
        ("after A output all x;", "`all` needs the messages"),
        ("hold in A until;", "expected a time"),
        ("when in A, B and receive x stay;", "put `|` between"),
        ("when in A | A and receive x stay;", "listed twice"),
        ("on a tie receive last;", "expected `first`"),
        ("to end;", "expected a block"),
        ("show self.level;", "expected `=`"),
        ("show level = 1.0, rate 2.0;", "expected `slope`, `acceleration` or `at`"),
        ("show level = 1.0, slope 2.0;", "needs the time at which it had this value"),
        ("show level = 1.0, acceleration 2.0;", "needs the time at which it had this value"),
        ("show level = 1.0, at 2.0;", "give this one a `slope`"),
        ("show level = 1.0, slope 2.0, at 0.0, at 1.0;", "once each"),
        ("show level = 1.0, slope;", "expected a number"),
        ("from A stay;", "write `go to A`"),
        ("from A goto B;", "expected `go to`"),
        ("from A go to Other::B;", "write `B` alone"),
        ("from A go to B if x;", "put the guard before"),
        ("when in A and receive go to B;", "expected an input port"),
        ("when in A and receive x(a: u8) stay;", "expected one pattern"),
        ("when in A and receive x;", "expected `go to` or `stay`"),
        ("#[inline] passivate in A;", "only `#[cfg(...)]`"),
        ("fn helper(&self) {}", "plain `impl`"),
    ] {
        let (_, errors) = read(text);
        assert!(matches!(&errors[..], [only] if only.contains(mend)), "{text}: {errors:?}");
    }
}
