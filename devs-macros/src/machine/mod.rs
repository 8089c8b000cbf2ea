//! `machine!`: an `impl Atomic` written from the sentences of a state machine.

mod check;
mod expand;
mod outline;
mod parse;
mod source;
mod syntax;
#[cfg(test)]
mod testing;

use proc_macro2::TokenStream;
use quote::quote;

use self::source::Source;
use self::syntax::Kind;
use crate::cfg::Conditions;
use crate::errors::Errors;

/// After a mistake, the sound sentences still make an `impl`: uses of the model raise nothing
/// more, and the compiler goes on to check the names and types in those sentences.
pub(crate) fn expand(input: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let (mut conditions, input) = Conditions::split(input);
    let Some((header, body)) = parse::header(input.clone(), &mut errors) else {
        return quote!(#errors);
    };
    let has_body = body.is_some();
    let body = body.unwrap_or_default();
    let mut drafts = parse::split(body.clone());
    drafts.retain_mut(|draft| conditions.enable(&mut draft.attributes));
    let runtime = &header.runtime;
    if let Some(question) = conditions.ask(|answers| quote!(#runtime::machine! { #answers #input }))
    {
        return question;
    }

    let mut sentences = parse::sentences(&drafts, &mut errors);
    sentences.source = Source::new(&body);
    if !has_body {
        sentences.unread.push(Kind::Unknown);
    }
    check::check(&header, &mut sentences, &mut errors);
    let behaviour = expand::behaviour(&header, &sentences);
    if crate::editor::is_asking() {
        let outline = outline::outline(&header, &sentences.mentions);
        return outline.before(quote!(#behaviour #errors), &input);
    }
    quote!(#errors #behaviour)
}

#[cfg(test)]
mod tests {
    use proc_macro2::TokenTree;
    use quote::quote;

    /// Output that does not parse would lose the `impl`, and every use of the model would fail.
    #[test]
    fn with_any_one_word_lost_or_doubled_the_model_keeps_its_behaviour() {
        let body = quote! {
            to start passivate in Idle;
            when in Idle and receive job(job) if *job > 0 go to Busy { self.job = *job; }
            when in Busy and receive all job(jobs) stay;
            hold in Busy for self.time * 2.0;
            after Busy output done(self.job);
            from Busy if self.again() go to Busy;
            from Busy go to Idle;
        };
        let words: Vec<TokenTree> = body.into_iter().collect();
        for at in 0..words.len() {
            for (end, start) in [(at, at + 1), (at + 1, at), (at, words.len())] {
                let (before, after) = (&words[..end], &words[start..]);
                let input = quote!(impl Server { #(#before)* #(#after)* });
                let output = super::expand(input.clone());
                assert!(output.to_string().contains("Atomic for Server"), "{input}");
                assert!(syn::parse2::<syn::File>(output).is_ok(), "{input}");
            }
        }
    }
}
