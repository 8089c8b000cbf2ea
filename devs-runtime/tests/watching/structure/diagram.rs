use devs_runtime::prelude::*;
use devs_runtime::structure::{Detail, Structure};

use crate::models::{Chain, Chains, Farm, Stage};

fn arrows(mermaid: &str) -> Vec<&str> {
    mermaid.lines().filter(|line| line.contains("->")).map(str::trim).collect()
}

#[test]
fn a_small_array_shows_each_member_and_each_coupling() {
    // Node 0 is the farm, 1 its gate, and 2 and 3 its team.
    let diagram = Structure::of(&Farm::new(2, 1)).diagram();
    assert_eq!(
        arrows(&diagram.mermaid()),
        [
            r#"n0i0 -->|"job"| n1"#,
            r#"n1 -.->|"done → job"| n2"#,
            r#"n1 -.->|"done → job"| n3"#,
            r#"n2 -->|"done<br>map"| n0o0"#,
            r#"n3 -->|"done<br>map"| n0o0"#,
        ]
    );
    assert_eq!(
        arrows(&diagram.dot())[..2],
        ["n0i0 -> n1:i0:w", "n1:o0:e -> n2:i0:w [style=dashed]"]
    );
}

#[test]
fn an_array_is_folded_past_the_limit() {
    let mermaid = |len| Structure::of(&Chain::new(len)).diagram().mermaid();
    assert_eq!(arrows(&mermaid(6)).len(), 5);
    assert_eq!(arrows(&mermaid(7)), [r#"n1 -->|"done → job<br>6 couplings"| n1"#]);
}

#[test]
fn what_lies_too_deep_is_a_closed_box() {
    let mermaid = Structure::of(&Farm::new(1, 1000)).diagram().mermaid();
    assert_eq!(mermaid.matches("subgraph").count(), 6);
    assert_eq!(mermaid.matches("overflow<br>Farm<br>3 components inside").count(), 1);
}

#[test]
fn what_finds_no_room_is_closed_or_shares_a_box() {
    let draw = |structure: Structure<'_>, boxes| {
        structure.diagram_with(Detail::new().max_boxes(boxes)).mermaid()
    };
    // Three chains take 3 boxes, and the inside of each takes 4.
    let mermaid = draw(Structure::of(&Chains::new(3, 4)), 11);
    assert_eq!((mermaid.matches("Stage").count(), mermaid.matches("inside").count()), (8, 1));
    let mermaid = draw(Structure::of(&Farm::new(4, 2)), 3);
    assert!(mermaid.contains("gate") && mermaid.contains("5 more components"), "{mermaid}");
}

#[atomic(inputs(coin: u32), outputs(cup: ()), phases(Idle, Pouring))]
struct Dispenser(f64);

machine! {
    impl Dispenser {
        to start passivate in Idle;
        when in Idle and receive coin(cents) if *cents > 9 go to Pouring;
        hold in Pouring for self.0;
        after Pouring output cup;
        from Pouring go to Idle;
        when in Pouring and receive coin stay;
    }
}

#[test]
fn a_machine_shows_its_phases_and_rules() {
    let dot = Structure::of(&Dispenser(2.0)).state_diagram().unwrap().dot();
    assert_eq!(
        arrows(&dot),
        [
            "n2 -> n0",
            "n0 -> n1 [label=<?coin(cents)<br/>[*cents &gt; 9]>]",
            "n1 -> n0 [label=<!cup>] [style=dashed]",
            "n1 -> n1 [label=<?coin<br/>stay>]",
        ]
    );
    assert!(
        dot.contains("<b>Pouring</b><br/>for self.0") && dot.contains("<b>Idle</b><br/>passive")
    );
    assert!(Structure::of(&Stage).state_diagram().is_none());
}

#[atomic(inputs(off: ()), outputs(cup: u8, last: ()), phases(Pouring, Off))]
struct Urn(u8);

machine! {
    impl Urn {
        on a tie receive first;
        to start hold in Pouring until 9.0;
        after Pouring output all cup(0..self.0);
        after Pouring if self.0 == 1 output last;
        from Pouring go to Off;
        when in _ and receive off go to Off;
        passivate in Off;
    }
}

#[test]
fn a_machine_shows_its_deadlines_guarded_outputs_and_shared_rules() {
    let dot = Structure::of(&Urn(2)).state_diagram().unwrap().dot();
    assert_eq!(
        arrows(&dot),
        [
            "n2 -> n0 [label=<on a tie receive first>]",
            "n0 -> n1 [label=<!all cup<br/>!last if self.0 == 1>] [style=dashed]",
            "n0 -> n1 [label=<?off>]",
            "n1 -> n1 [label=<?off>]",
        ]
    );
    assert!(dot.contains("<b>Pouring</b><br/>until 9.0"));
}

#[atomic(inputs(word: String), phases(Listening))]
struct Censor;

machine! {
    impl Censor {
        to start passivate in Listening;
        when in Listening and receive word(w) if w == "<b>&\n$$ _i_ direction TB;" stay;
    }
}

#[test]
fn what_a_renderer_would_obey_stays_text() {
    let diagram = Structure::of(&Censor).state_diagram().unwrap();
    let (dot, mermaid) = (diagram.dot(), diagram.mermaid());
    assert!(dot.contains(r#"[w == "&lt;b&gt;&amp;\\n$$ _i_ direction TB;"]"#), "{dot}");
    let coded = "#34;#60;b#62;#38;#92;#8288;n#36;#8288;#36; #95;i_ direction#32;TB#59;#34;";
    assert!(mermaid.contains(coded), "{mermaid}");
}
