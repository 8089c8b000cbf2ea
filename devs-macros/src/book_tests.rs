//! The book shows what the macros write for three models of its tutorial.
//!
//! To accept a change: `BOOK=overwrite cargo test -p devs-macros book`.

use std::path::Path;
use std::{env, fs};

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::Item;

/// Long paths, and what stands for them so that the code can be read.
const SHORTER: [(&str, &str); 6] = [
    (":: devs_runtime :: __private :: core ::", ":: core ::"),
    (":: devs_runtime :: __private ::", "rt ::"),
    (":: devs_runtime ::", ""),
    (":: core :: option :: Option ::", ""),
    (":: core :: default ::", ""),
    (":: core :: primitive ::", ""),
];

#[track_caller]
fn assert_shown(file: &Path, expansion: TokenStream) {
    let shorten = |code: String, (long, short)| code.replace(long, short);
    let code = SHORTER.into_iter().fold(expansion.to_string(), shorten);
    let code = prettyplease::unparse(&syn::parse_file(&code).unwrap());
    if env::var_os("BOOK").is_some_and(|mode| mode == "overwrite") {
        fs::write(file, &code).unwrap();
    }
    let shown = fs::read_to_string(file).unwrap();
    assert_eq!(shown, code, "{file:?} is stale; to accept the change, set BOOK=overwrite");
}

#[test]
fn the_book_shows_the_real_expansions() {
    let library = fs::read_to_string("../book/cafe/lib.rs").unwrap();
    let model = |anchor: &str| {
        let (_, rest) = library.split_once(&format!("// ANCHOR: {anchor}\n")).unwrap();
        syn::parse_file(rest.split("// ANCHOR_END").next().unwrap()).unwrap().items
    };
    let input_of_macro = |anchor| match model(anchor).pop() {
        Some(Item::Macro(item)) => item.mac.tokens,
        _ => panic!("`{anchor}` ends in no macro"),
    };
    let Item::Struct(mut tally) = model("tally").remove(0) else { panic!("`Tally` comes first") };
    let at = tally.attrs.iter().position(|attribute| attribute.path().is_ident("atomic")).unwrap();
    let options = tally.attrs.remove(at).parse_args().unwrap();

    let shown = |name| Path::new("../book/output").join(name);
    assert_shown(
        &shown("expanded-atomic.txt"),
        crate::atomic::expand(options, tally.into_token_stream()),
    );
    assert_shown(&shown("expanded-coupled.txt"), crate::coupled::expand(input_of_macro("counter")));
    assert_shown(&shown("expanded-machine.txt"), crate::machine::expand(input_of_macro("robot")));
}
