//! The grammar of each sentence.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::parse::Parser;
use syn::{Expr, Ident, Pat};

use super::words::{Words, is_group, is_punct, is_word};
use crate::machine::syntax::{Exit, Kind, Lifetime, Output, Pattern, Reaction, Sentences};
use crate::suggest;

const FIRST_WORDS: [&str; 6] = ["to", "passivate", "hold", "after", "from", "when"];

pub fn kind(tokens: &[TokenTree]) -> Kind {
    match FIRST_WORDS.into_iter().find(|word| is_word(tokens.first(), word)) {
        Some("after") => Kind::Output,
        Some("from") => Kind::Exit,
        Some("when") => Kind::Reaction,
        Some(_) => Kind::Lifetime,
        None => Kind::Unknown,
    }
}

/// Reads one sentence into `sentences`.
pub fn read(tokens: &[TokenTree], sentences: &mut Sentences) -> syn::Result<()> {
    let words = &mut Words::new(tokens);
    let position = sentences.exits.len() + sentences.reactions.len();
    match kind(tokens) {
        Kind::Lifetime => sentences.lifetimes.push(lifetime(words)?),
        Kind::Output => sentences.outputs.push(output(words)?),
        Kind::Exit => sentences.exits.push(exit(words, position)?),
        Kind::Reaction => sentences.reactions.push(reaction(words, position)?),
        Kind::Unknown => return Err(unknown(words)),
    }
    Ok(())
}

fn unknown(words: &Words) -> syn::Error {
    let word = words.peek().map(ToString::to_string).unwrap_or_default();
    words.error(match (word.as_str(), suggest::nearest(&word, &FIRST_WORDS)) {
        ("fn" | "pub", _) => "a machine holds only sentences; put methods in a plain `impl`".into(),
        ("start", _) => "no sentence begins with `start`; did you mean `to start`?".into(),
        (_, Some(meant)) if meant != "to" => {
            format!("no sentence begins with `{word}`; did you mean `{meant}`?")
        }
        _ => "expected a sentence, which begins with `to start`, `passivate in`, `hold in`, \
              `after`, `from` or `when in`"
            .to_owned(),
    })
}

fn lifetime(words: &mut Words) -> syn::Result<Lifetime> {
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
    if !is_timed && is_word(words.peek(), "for") {
        return Err(words.error(format!(
            "a passive phase lasts until input comes; to time it, write `hold in {phase} for ...`"
        )));
    }
    let duration = is_timed.then(|| duration(words)).transpose()?;
    semicolon(words)?;
    Ok(Lifetime { start, phase, duration })
}

fn duration(words: &mut Words) -> syn::Result<TokenStream> {
    words.expect("for")?;
    if let [first, TokenTree::Literal(_) | TokenTree::Ident(_), ..] = words.rest()
        && is_word(Some(first), "time")
        && !is_word(words.rest().get(1), "as")
    {
        return Err(words.error("leave out `time`: the duration follows `for` directly"));
    }
    let tokens = words.until(|_| false);
    expression(tokens, "a duration", words)
}

fn output(words: &mut Words) -> syn::Result<Output> {
    words.form = "after Phase output port(message);";
    words.expect("after")?;
    let phase = phase(words)?;
    words.expect("output")?;
    let port = words.name("an output port")?;
    let message = argument(words).map(|tokens| expression(tokens, "one message", words));
    let message = message.transpose()?;
    if is_word(words.peek(), "if") {
        return Err(words.error(
            "an output takes no guard; send it from a phase of its own, and guard the rule \
             that goes there",
        ));
    }
    semicolon(words)?;
    Ok(Output { phase, port, message })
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

fn reaction(words: &mut Words, position: usize) -> syn::Result<Reaction> {
    words.form = "when in Phase and receive [all] port[(pattern)] [if guard] go to Phase;";
    words.expect("when in")?;
    let from = phase(words)?;
    words.expect("and receive")?;
    // A port may itself be called `all`.
    let takes_all = matches!(words.rest(), [_, next @ TokenTree::Ident(_), ..]
        if !is_word(Some(next), "if") && !opens_move(&words.rest()[1..]))
        && words.eat("all");
    if opens_move(words.rest()) && !opens_move(&words.rest()[1..]) {
        return Err(words.expected("an input port"));
    }
    let port = words.name("an input port")?;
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
    Ok(Reaction {
        words: sentence,
        position,
        phase: from,
        takes_all,
        port,
        pattern,
        guard,
        target,
        block,
    })
}

fn phase(words: &mut Words) -> syn::Result<Ident> {
    let path: Vec<_> = (words.rest().iter())
        .enumerate()
        .take_while(|&(at, token)| match at % 3 {
            0 => matches!(token, TokenTree::Ident(_)),
            _ => is_punct(Some(token), ':'),
        })
        .map(|(_, token)| token.clone())
        .collect();
    if let [_, _, .., TokenTree::Ident(name)] = path.as_slice() {
        let message =
            format!("write `{name}` alone: a machine knows the phases of its own model only");
        return Err(syn::Error::new_spanned(TokenStream::from_iter(path), message));
    }
    words.name("a phase")
}

/// What stands in the parentheses after a port, if anything does.
fn argument(words: &mut Words) -> Option<TokenStream> {
    let mut tokens: Vec<_> = words.group(Delimiter::Parenthesis)?.stream().into_iter().collect();
    tokens.pop_if(|last| is_punct(Some(last), ','));
    (!tokens.is_empty()).then(|| tokens.into_iter().collect())
}

fn pattern(tokens: TokenStream) -> syn::Result<Pattern> {
    match Pat::parse_multi_with_leading_vert.parse2(tokens.clone()) {
        Ok(tree) => Ok(Pattern { tokens, tree }),
        Err(_) => Err(syn::Error::new_spanned(
            tokens,
            "expected one pattern for the message, such as `job`, `(x, y)` or `Some(n)`",
        )),
    }
}

fn guard(words: &mut Words) -> syn::Result<Option<TokenStream>> {
    if !words.eat("if") {
        return Ok(None);
    }
    let tokens = words.until(opens_move);
    if !tokens.is_empty() && !opens_move(words.rest()) {
        return Err(words.expected("`go to` to follow the guard"));
    }
    expression(tokens, "a condition", words).map(Some)
}

/// Whether `tokens` begin with `go to`, or with a `stay` that only the sentence's ending follows.
fn opens_move(tokens: &[TokenTree]) -> bool {
    let mut after = tokens.iter().skip(1).peekable();
    if is_word(tokens.first(), "go") {
        return is_word(after.next(), "to");
    }
    after.next_if(|token| is_group(Some(token), Delimiter::Brace));
    is_word(tokens.first(), "stay") && after.all(|token| is_punct(Some(token), ';'))
}

/// Makes sure that `tokens` are an expression, or they would spoil all the code around them.
fn expression(tokens: TokenStream, what: &str, words: &Words) -> syn::Result<TokenStream> {
    if tokens.is_empty() {
        return Err(words.expected(what));
    }
    if syn::parse2::<Expr>(tokens.clone()).is_err() {
        let message = format!("expected {what}, but this is not one whole Rust expression");
        return Err(syn::Error::new_spanned(tokens, message));
    }
    Ok(tokens)
}

fn semicolon(words: &Words) -> syn::Result<()> {
    if is_punct(words.peek(), ';') {
        Ok(())
    } else if is_group(words.peek(), Delimiter::Brace) {
        Err(words.error("only `from` and `when` rules take a block; end this sentence with `;`"))
    } else {
        Err(words.expected("`;`"))
    }
}

fn ending(words: &mut Words) -> syn::Result<Option<Group>> {
    let block = words.group(Delimiter::Brace);
    match words.peek() {
        None if block.is_some() => Ok(block.cloned()),
        next if is_punct(next, ';') => Ok(block.cloned()),
        next if is_word(next, "if") => Err(words.error("put the guard before `go to` or `stay`")),
        _ if block.is_some() => Err(words.error("the block ends the sentence; remove this")),
        _ => Err(words.expected("`;` or a block")),
    }
}
