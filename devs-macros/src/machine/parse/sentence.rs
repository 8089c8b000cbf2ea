//! The grammar of each sentence.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::Ident;

use super::parts::{
    argument, ending, expression, guard, opens_move, output_guard, pattern, phase, semicolon,
};
use super::show::show;
use super::words::{Words, is_group, is_punct, is_word};
use crate::machine::syntax::{End, Exit, Hold, Kind, Output, Reaction, Sentences, Timing, same};
use crate::ports::Direction;
use crate::suggest;

const FIRST_WORDS: [&str; 8] = ["to", "passivate", "hold", "after", "from", "when", "on", "show"];

pub fn kind(tokens: &[TokenTree]) -> Kind {
    match FIRST_WORDS.into_iter().find(|word| is_word(tokens.first(), word)) {
        Some("after") => Kind::Output,
        Some("from") => Kind::Exit,
        Some("when") => Kind::Reaction,
        Some("on") => Kind::Tie,
        Some("show") => Kind::Show,
        Some("to") if is_word(tokens.get(1), "end") => Kind::End,
        Some(_) => Kind::Timing,
        None => Kind::Unknown,
    }
}

/// Reads one sentence into `sentences`. `position` is its place among them.
pub fn read(words: &mut Words, position: usize, sentences: &mut Sentences) -> syn::Result<()> {
    match kind(words.rest()) {
        Kind::Timing => sentences.timings.push(timing(words)?),
        Kind::Output => sentences.outputs.push(output(words)?),
        Kind::Exit => sentences.exits.push(exit(words, position)?),
        Kind::Reaction => sentences.reactions.extend(reaction(words, position)?),
        Kind::End => sentences.ends.push(end(words)?),
        Kind::Tie => sentences.ties.push(tie(words)?),
        Kind::Show => sentences.shown.push(show(words)?),
        Kind::Unknown => return Err(unknown(words)),
    }
    Ok(())
}

fn unknown(words: &Words) -> syn::Error {
    let word = words.peek().map(ToString::to_string).unwrap_or_default();
    words.error(match (word.as_str(), suggest::nearest(&word, &FIRST_WORDS)) {
        ("fn" | "pub", _) => "a machine holds only sentences; put methods in a plain `impl`".into(),
        ("start", _) => "no sentence begins with `start`; did you mean `to start`?".into(),
        (_, Some(meant)) if meant.len() > 2 => {
            format!("no sentence begins with `{word}`; did you mean `{meant}`?")
        }
        _ => "expected a sentence, which begins with `to start`, `passivate in`, `hold in`, \
              `after`, `from`, `when in`, `on a tie`, `show` or `to end`"
            .to_owned(),
    })
}

fn timing(words: &mut Words) -> syn::Result<Timing> {
    words.form = "to start passivate in Phase;` or `to start hold in Phase for duration;";
    let mut start = None;
    if words.eat("to") {
        words.expect("start")?;
        start = Some(words.read_so_far());
    }
    let is_timed = words.eat("hold");
    if !is_timed && !words.eat("passivate") {
        return Err(words.expected("`passivate in` or `hold in`"));
    }
    words.form = if is_timed { "hold in Phase for duration;" } else { "passivate in Phase;" };
    words.expect("in")?;
    let phase = phase(words)?;
    if !is_timed && (is_word(words.peek(), "for") || is_word(words.peek(), "until")) {
        return Err(words.error(format!(
            "a passive phase lasts until input comes; to time it, write `hold in {phase} for ...`"
        )));
    }
    let hold = is_timed.then(|| hold(words)).transpose()?;
    semicolon(words)?;
    Ok(Timing { start, phase, hold })
}

fn hold(words: &mut Words) -> syn::Result<Hold> {
    if words.eat("until") {
        words.form = "hold in Phase until time;";
        let time = words.until(|_, _| false);
        return Ok(Hold { is_until: true, time: expression(time, "a time", words)? });
    }
    if !words.eat("for") {
        return Err(words.expected("`for` or `until`"));
    }
    if let [first, TokenTree::Literal(_) | TokenTree::Ident(_), ..] = words.rest()
        && is_word(Some(first), "time")
        && !is_word(words.rest().get(1), "as")
    {
        return Err(words.error("leave out `time`: the duration follows `for` directly"));
    }
    let tokens = words.until(|_, _| false);
    Ok(Hold { is_until: false, time: expression(tokens, "a duration", words)? })
}

fn output(words: &mut Words) -> syn::Result<Output> {
    words.form = "after Phase [if guard] output [all] port(message);";
    words.expect("after")?;
    let phase = phase(words)?;
    let guard = words.eat("if").then(|| output_guard(words)).transpose()?;
    words.expect("output")?;
    // A port may itself be called `all`.
    let sends_all =
        matches!(words.rest(), [_, TokenTree::Ident(next), ..] if next != "if") && words.eat("all");
    let port = words.name(Some(Direction::Output))?;
    let what = if sends_all { "one iterator" } else { "one message" };
    let message = argument(words).map(|tokens| expression(tokens, what, words)).transpose()?;
    if sends_all && message.is_none() {
        let mend = format!("write `output all {port}(iterator)`");
        return Err(syn::Error::new(
            port.span(),
            format!("`all` needs the messages to send; {mend}"),
        ));
    }
    if is_word(words.peek(), "if") {
        return Err(
            words.error(format!("put the guard before `output`: `after {phase} if ... output`"))
        );
    }
    semicolon(words)?;
    Ok(Output { phase, guard, sends_all, port, message })
}

fn end(words: &mut Words) -> syn::Result<End> {
    words.form = "to end { ... }";
    words.expect("to end")?;
    let sentence = words.read_so_far();
    if !is_group(words.peek(), Delimiter::Brace) {
        return Err(words.expected("a block"));
    }
    Ok(End { words: sentence, block: ending(words)? })
}

fn tie(words: &mut Words) -> syn::Result<TokenStream> {
    words.form = "on a tie receive first;";
    words.expect("on a tie receive first")?;
    let sentence = words.read_so_far();
    semicolon(words).map(|()| sentence)
}

fn exit(words: &mut Words, position: usize) -> syn::Result<Exit> {
    words.form = "from Phase [if guard] go to Phase;";
    words.expect("from")?;
    let from = phase(words)?;
    let guard = guard(words)?;
    if is_word(words.peek(), "stay") {
        return Err(words.error(format!(
            "`stay` keeps the deadline, but a `from` rule runs when the deadline has come\n\
             write `go to {from}` to start the phase again"
        )));
    }
    words.expect("go to")?;
    let target = phase(words)?;
    let sentence = words.read_so_far();
    Ok(Exit { words: sentence, position, phase: from, guard, target, block: ending(words)? })
}

fn reaction(words: &mut Words, position: usize) -> syn::Result<Vec<Reaction>> {
    words.form = "when in Phase and receive [all] port[(pattern)] [if guard] go to Phase;";
    words.expect("when in")?;
    let phases = phases(words)?;
    words.expect("and receive")?;
    // A port may itself be called `all`.
    let takes_all = matches!(words.rest(), [_, next @ TokenTree::Ident(_), ..]
        if !is_word(Some(next), "if") && !opens_move(&words.rest()[1..]))
        && words.eat("all");
    if opens_move(words.rest()) && !opens_move(&words.rest()[1..]) {
        return Err(words.lacks_name(Some(Direction::Input)));
    }
    let port = words.name(Some(Direction::Input))?;
    let pattern = argument(words).map(pattern).transpose()?;
    let guard = guard(words)?;
    let target = if words.eat("stay") {
        None
    } else if words.eat("go") {
        words.expect("to")?;
        Some(phase(words)?)
    } else {
        return Err(words.expected("`go to` or `stay`"));
    };
    let sentence = words.read_so_far();
    let block = ending(words)?;
    let phase = phases[0].clone();
    let rule = Reaction {
        words: sentence,
        position,
        phase,
        takes_all,
        port,
        pattern,
        guard,
        target,
        block,
    };
    Ok(phases.into_iter().map(|phase| Reaction { phase, ..rule.clone() }).collect())
}

/// `A | B`, or else `_` alone.
fn phases(words: &mut Words) -> syn::Result<Vec<Ident>> {
    if let Some(TokenTree::Ident(any)) = words.peek()
        && words.eat("_")
    {
        return Ok(vec![any.clone()]);
    }
    let mut phases = vec![phase(words)?];
    while words.eat_punct('|') {
        let phase = phase(words)?;
        if phases.iter().any(|earlier| same(earlier, &phase)) {
            return Err(syn::Error::new(
                phase.span(),
                format!("`{phase}` is listed twice; remove one"),
            ));
        }
        phases.push(phase);
    }
    if is_punct(words.peek(), ',') || is_word(words.peek(), "or") {
        return Err(
            words.error("put `|` between the phases of a rule, as in `when in Idle | Busy`")
        );
    }
    Ok(phases)
}
