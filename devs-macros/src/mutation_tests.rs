//! Whatever is typed into a macro, it answers with Rust that parses, and never panics.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use quote::quote;

const OPTIONS: &str = r#"
    crate = a::b, inputs(#[doc = "a"] job: Vec<(T, u8)>, pub r#in: &'a str),
    outputs(done: [T::Item; N], #[cfg(x)] twin: Box<Self>), phases(Idle, #[cfg(x)] Busy)"#;

const STRUCT: &str = "
    #[allow(dead_code)] pub struct P<'a, T: Iterator, const N: usize = 2> where T: 'a { t: &'a T }";

const COUPLED: &str = r#"
    crate = a::b;
    #[expect(unused)] pub struct Farm<S: Model<Input = I, Output = O>>(n: usize, s: S) where S: Send {
        inputs { job: Job, #[cfg(x)] stop: () }
        outputs { done: u32 }
        components { s: S = s, xs: [P<u8>] = (0..n).map(|_| P), more: Option<Self> = None }
        couplings {
            self.job -> s.job, more.job;
            s.done.filter(|j| matches!(j, J(n) if n > 0)) -> xs[|j| j.to].job.map(|j| j.job);
            for i in 1..xs.len() {
                let k = i - 1;
                if let Some(k) = f(k) { xs[k].done -> xs[i].job; } else if n > 2 { continue; }
            }
            xs[..].done.map(|j| format!("{j:>w$}", w = 2)) -> self.done;
        }
        select { xs, s }
    }
    struct Other { ports_of Farm<u8>; select(|due| due.len() - 1) }"#;

const MACHINE: &str = "
    crate = a::b;
    impl<T: Clone> P<T> {
        to start passivate in Idle;
        when in Idle and receive job(job) if *job > 0 go to Busy { self.job = *job; }
        #[cfg(x)] when in Busy and receive all job(jobs) stay;
        hold in Busy for self.time * 2.0;
        after Busy output done(self.job);
        from Busy if self.again go to Busy;
        from Busy go to Idle;
    }";

/// Tokens that a mutation may put in.
const SPARE: &str = r#"
    self Self crate for if else let in struct pub _ r#fn x xs map inputs select go to 0 1.5 "{" 'a
    . , ; : = < > - # ! | & @ $ ? () [] {} [..] (x) { x }"#;

/// What a repeated invocation starts with, so that the stages after `#[cfg]` are reached.
const ANSWERS: &str = "@[true false true false true false]";

#[derive(Clone, Debug)]
enum Change {
    Delete,
    Repeat,
    Swap,
    CutOff,
    Insert(Index),
    Replace(Index),
    Wrap(Delimiter),
    Unwrap,
}

fn changes() -> impl Strategy<Value = Vec<(Index, Change)>> {
    let delimiters = &[Delimiter::Parenthesis, Delimiter::Bracket, Delimiter::Brace];
    let change = prop_oneof![
        select(&[Change::Delete, Change::Repeat, Change::Swap, Change::CutOff, Change::Unwrap]),
        any::<Index>().prop_map(Change::Insert),
        any::<Index>().prop_map(Change::Replace),
        select(delimiters).prop_map(Change::Wrap),
    ];
    prop::collection::vec((any::<Index>(), change), 1..4)
}

fn lex(text: &str) -> TokenStream {
    text.parse().unwrap()
}

fn count(tokens: TokenStream) -> usize {
    let weight = |token| match token {
        TokenTree::Group(group) => 1 + count(group.stream()),
        _ => 1,
    };
    tokens.into_iter().map(weight).sum()
}

/// Applies `change` to the token at `place`, counted in reading order through all groups.
fn apply(tokens: TokenStream, mut place: usize, change: &Change) -> TokenStream {
    let mut tokens: Vec<_> = tokens.into_iter().collect();
    let spare = |pick: &Index| pick.get(&Vec::from_iter(lex(SPARE))).clone();
    for at in 0..tokens.len() {
        let token = tokens[at].clone();
        let size = count(token.clone().into());
        match (place, &token, change) {
            _ if place >= size => {
                place -= size;
                continue;
            }
            (1.., TokenTree::Group(group), _) => {
                let inside = apply(group.stream(), place - 1, change);
                tokens[at] = Group::new(group.delimiter(), inside).into();
            }
            (_, TokenTree::Group(group), Change::Unwrap) => {
                drop(tokens.splice(at..=at, group.stream()))
            }
            (.., Change::Delete | Change::Unwrap) => drop(tokens.remove(at)),
            (.., Change::Repeat) => tokens.insert(at, token),
            (.., Change::Swap) => tokens.swap(at, at.saturating_sub(1)),
            (.., Change::CutOff) => tokens.truncate(at),
            (.., Change::Insert(pick)) => tokens.insert(at, spare(pick)),
            (.., Change::Replace(pick)) => tokens[at] = spare(pick),
            (.., Change::Wrap(delimiter)) => {
                tokens[at] = Group::new(*delimiter, token.into()).into()
            }
        }
        break;
    }
    tokens.into_iter().collect()
}

fn mutate(text: &str, changes: &[(Index, Change)]) -> TokenStream {
    changes.iter().fold(lex(text), |tokens, (place, change)| {
        let place = place.index(count(tokens.clone()).max(1));
        apply(tokens, place, change)
    })
}

fn answered(tokens: &TokenStream) -> TokenStream {
    let answers = lex(ANSWERS);
    quote!(#answers #tokens)
}

fn parses(input: &TokenStream, output: TokenStream) -> Result<(), TestCaseError> {
    let parsed = syn::parse2::<syn::File>(output);
    parsed.map(drop).map_err(|error| TestCaseError::fail(format!("{error}, from: {input}")))
}

#[test]
fn the_originals_are_correct() {
    let outputs = [
        crate::atomic::expand(answered(&lex(OPTIONS)), lex(STRUCT)),
        crate::coupled::expand(answered(&lex(COUPLED))),
        crate::machine::expand(answered(&lex(MACHINE))),
    ];
    for output in outputs.map(|output| output.to_string()) {
        assert!(output.contains("impl") && !output.contains("compile_error"), "{output}");
    }
}

proptest! {
    #![proptest_config(Config {
        cases: 128,
        rng_seed: RngSeed::Fixed(1976),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn atomic_survives_any_options(changes in changes()) {
        let options = mutate(OPTIONS, &changes);
        parses(&options, crate::atomic::expand(answered(&options), lex(STRUCT)))?;
    }

    #[test]
    fn atomic_survives_any_item(changes in changes()) {
        let item = mutate(STRUCT, &changes);
        let output = crate::atomic::expand(answered(&lex(OPTIONS)), item.clone());
        // rustc passes on only an item that parses.
        if syn::parse2::<syn::Item>(item.clone()).is_ok() {
            parses(&item, output)?;
        }
    }

    #[test]
    fn coupled_survives(changes in changes()) {
        let input = mutate(COUPLED, &changes);
        parses(&input, crate::coupled::expand(answered(&input)))?;
    }

    #[test]
    fn machine_survives(changes in changes()) {
        // The blocks of a machine pass through unread, so its output need not parse.
        let output = crate::machine::expand(answered(&mutate(MACHINE, &changes)));
        prop_assert!(!output.is_empty());
    }
}
