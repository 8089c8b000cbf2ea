//! Writes the functions that carry messages: one runtime call for each link.

use std::collections::BTreeSet;

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{Expr, Ident, Pat};

use super::ast::{Coupling, End, Function, Members, Role, Shape, Stage, StageKind};
use super::expand::Expansion;
use super::links::Link;
use crate::ports::{Complaint, Direction, PortUse, Rules};
use crate::tokens::{generated_at, replace_self, text};

/// The most links in one function. rustc takes more than linear time over a long one.
const LINKS_IN_A_PART: usize = 16;

impl Expansion<'_> {
    /// The links that start at `self` (for `Input`) or at a component, in parts.
    fn parts(&self, from: Direction) -> Vec<Vec<&Link<'_>>> {
        let starts_there =
            |link: &&Link| link.coupling.source.is_own() == (from == Direction::Input);
        let links: Vec<_> = self.links.iter().filter(starts_there).collect();
        links.chunks(LINKS_IN_A_PART).map(<[_]>::to_vec).collect()
    }

    /// Whether the runtime may compile a whole step of the model as one piece of code.
    pub fn is_simple(&self) -> bool {
        self.components().len().max(self.links.len()) <= LINKS_IN_A_PART
            && self.components().iter().all(|component| component.shape == Shape::Single)
            && self.model.select.is_none()
            && !self.has_delays()
    }

    /// The attribute for a function on the way of a step.
    pub fn inline(&self) -> TokenStream {
        match self.is_simple() {
            true => quote!(#[cfg_attr(not(debug_assertions), inline(always))]),
            false => quote!(#[inline]),
        }
    }

    pub fn routes(&self, rules: &mut Rules) -> TokenStream {
        let (private, (ty, generics)) = (&self.private, self.router());
        let (parameters, _, bounds) = generics.split_for_impl();
        let openings = self.lines().map(|link| self.line(link));
        let descriptions = self.links.iter().map(|link| link.description(private));
        let (mut impls, inline, trays) = (TokenStream::new(), self.inline(), self.own_trays());
        for from in [Direction::Input, Direction::Output] {
            let (name, own, binding) = match from {
                Direction::Input => (
                    quote!(RouteInputs),
                    quote!(&mut Self::Input),
                    quote_spanned!(Span::mixed_site()=> mut __from_self = #private::Own(__own)),
                ),
                Direction::Output => (
                    quote!(RouteOutputs),
                    quote!(&mut Self::Output),
                    quote_spanned!(Span::mixed_site()=> mut __to_self = #private::Own(__own)),
                ),
            };
            for (part, links) in self.parts(from).iter().enumerate() {
                let body = self.route(links, rules);
                impls.extend(quote_spanned! {Span::mixed_site()=>
                    #[automatically_derived]
                    impl #parameters #private::#name<#part, #trays> for #ty #bounds {
                        #inline
                        fn route(&mut self, __trays: ::core::option::Option<&mut #trays>, __own: #own, __step: &#private::Step) -> #private::Outcome {
                            let #binding;
                            #body
                        }
                    }
                });
            }
        }
        let [inputs, outputs] =
            [Direction::Input, Direction::Output].map(|from| self.routers(from));
        impls.extend(quote_spanned! {Span::mixed_site()=>
            #[automatically_derived]
            impl #parameters #private::Routes for #ty #bounds {
                #inline
                fn route_outputs(
                    &mut self,
                    __output: &mut Self::Output,
                    __step: &#private::Step,
                ) -> #private::Outcome {
                    #(self.#openings.open(__step);)*
                    #(#outputs(self, ::core::option::Option::None, __output, __step)?;)*
                    ::core::result::Result::Ok(())
                }

                #inline
                fn route_inputs(
                    &mut self,
                    __input: &mut Self::Input,
                    __step: &#private::Step,
                ) -> #private::Outcome {
                    #(#inputs(self, ::core::option::Option::None, __input, __step)?;)*
                    ::core::result::Result::Ok(())
                }
            }
        });
        quote! {
            #impls
            const __COUPLINGS: &[#private::Coupling<'static>] = &[#(#descriptions),*];
        }
    }

    /// The paths of the functions that run the [`parts`](Self::parts).
    pub fn routers(&self, from: Direction) -> Vec<TokenStream> {
        let (private, (ty, _), trays) = (&self.private, self.router(), self.own_trays());
        let name = match from {
            Direction::Input => quote!(RouteInputs),
            Direction::Output => quote!(RouteOutputs),
        };
        let route =
            if self.model.generics.params.is_empty() { quote!(route) } else { quote!(POINTER) };
        let router = |part| quote!(<#ty as #private::#name<#part, #trays>>::#route);
        (0..self.parts(from).len()).map(router).collect()
    }

    fn route(&self, links: &[&Link], rules: &mut Rules) -> TokenStream {
        let ends = links.iter().flat_map(|link| [&link.coupling.source, link.target]);
        let used: BTreeSet<_> = ends.filter_map(|end| self.position(end)).collect();
        let splits = self.splits(&used);
        let lines = links.chunk_by(|a, b| std::ptr::eq(a.coupling, b.coupling)).map(|line| {
            if line[0].coupling.delay().is_some() {
                return line.iter().map(|link| self.delayed(link, rules)).collect();
            }
            let flow = self.flow(line[0].coupling, rules);
            let deliveries = line.iter().map(|link| self.delivery(link, rules));
            quote_spanned!(Span::mixed_site()=> {
                let mut __flow = #flow;
                let __sent = __flow.message_type();
                #(#deliveries)*
            })
        });
        let context = self.context();
        quote!(#context #splits #(#lines)* ::core::result::Result::Ok(()))
    }

    /// Binds both ends of each component at the `used` positions, and whether messages may move.
    fn splits(&self, used: &BTreeSet<usize>) -> TokenStream {
        let private = &self.private;
        let ends = used.iter().map(|&position| {
            let (from, to) = (local("from", Some(position)), local("to", Some(position)));
            quote!((mut #from, mut #to))
        });
        let fields = used.iter().map(|&position| &self.components()[position].head.name);
        if !self.is_simple() {
            return quote_spanned! {Span::mixed_site()=>
                let __moves = __step.moves;
                #(let #ends = #private::Split::split(&mut self.#fields);)*
            };
        }
        let trays = used.iter().map(|&position| syn::Index::from(position));
        quote_spanned! {Span::mixed_site()=>
            let (__moves, #(#ends),*) = match __trays {
                ::core::option::Option::None => (__step.moves, #(#private::Split::split(&mut self.#fields)),*),
                ::core::option::Option::Some(__trays) => (true, #(#private::Split::split(&mut __trays.#trays)),*),
            };
        }
    }

    pub fn position(&self, end: &End) -> Option<usize> {
        self.model.components.position(&end.owner)
    }

    fn flow(&self, coupling: &Coupling, rules: &mut Rules) -> TokenStream {
        let Coupling { source, stages, .. } = coupling;
        let from = local("from", self.position(source));
        let from = match coupling.delay() {
            None => quote!(&mut #from),
            Some(_) => quote_spanned!(Span::mixed_site()=> __sender),
        };
        let (private, port) = (&self.private, self.port(source, Role::Source, rules));
        let mut is_late = false;
        let stages = stages.iter().map(|Stage { kind, keyword, function, .. }| {
            if *kind == StageKind::Delay {
                is_late = true;
                return TokenStream::new();
            }
            let (method, arguments) = self.taking(keyword, function, is_late);
            quote_spanned!(keyword.span()=> .#method(#arguments))
        });
        quote_spanned!(Span::mixed_site()=> #private::flow(#from, |__ports| &mut #port) #(#stages)*)
    }

    /// The form of the runtime's `method` that takes `function`, and its last arguments.
    fn taking(&self, method: &Ident, function: &Function, is_late: bool) -> (Ident, TokenStream) {
        let expr = &function.expr;
        let step = Ident::new(if is_late { "__arrival" } else { "__step" }, Span::mixed_site());
        let (method, arguments) = match function.takes_at() {
            false => (method.clone(), self.function(function)),
            true => (format_ident!("{method}_at"), quote!(#step, #expr)),
        };
        let ty = self.owner.ty();
        // Where a part routes, `Self` must still mean the model.
        (
            method,
            if self.has_delays() { replace_self(arguments, &quote!(<#ty>)) } else { arguments },
        )
    }

    /// Hands over what arrives now, and posts what is sent.
    fn delayed(&self, link: &Link, rules: &mut Rules) -> TokenStream {
        let (Self { private, wiring, .. }, line) = (self, self.line(link));
        let Link { coupling, target, number, table, .. } = link;
        let span = generated_at(target.port.span());
        let (from, to) =
            (local("from", self.position(&coupling.source)), local("to", self.position(target)));
        let (flow, bag) = (self.flow(coupling, rules), self.port(target, Role::Target, rules));
        let port = self.matching_port(link, rules);
        let picks = |address| {
            let (index, address) = self.taking(&Ident::new("index", span), address, true);
            quote_spanned!(span=> __flow.#index(#address))
        };
        let post = match (target.members(), &target.unpack) {
            (Some(Members::Addressed(address)), None) => {
                let picks = picks(address);
                quote_spanned!(span=> __flow.post_addressed(__post, |__ports| #port, #picks);)
            }
            (Some(Members::Addressed(address)), Some(unpack)) => {
                let (method, function) =
                    self.taking(&Ident::new("unpack", span), &unpack.function, true);
                let picks = picks(address);
                quote_spanned! {span=>
                    let __unpack = #private::#method(__sent, #function);
                    __flow.post_unpacked(__post, #picks, __unpack.to(&#to, |__ports| #port));
                }
            }
            _ => quote_spanned!(span=> __flow.post(__post, |__ports| #port);),
        };
        quote_spanned! {Span::mixed_site()=>
            self.#line.deliver(__step, &mut #to, |__ports| &mut #bag);
            let __links = self.#wiring.table(#table);
            self.#line.send(&mut #from, __links, &__COUPLINGS[#number], __step, |__sender, __arrival, __post| {
                let mut __flow = #flow;
                let __sent = __flow.message_type();
                #post
            })?;
        }
    }

    /// One of the user's functions, as a closure that leaves the type of its argument open. If the
    /// function wants another, that is one mismatch, and not an unmet bound in each later call.
    fn function(&self, Function { expr: function, captures }: &Function) -> TokenStream {
        let is_typed = match function {
            Expr::Closure(closure) => matches!(closure.inputs.first(), Some(Pat::Type(_))),
            other => matches!(other, Expr::Path(_)),
        };
        // One that captures is no function pointer.
        if !is_typed || *captures {
            return quote!(#function);
        }
        let private = &self.private;
        quote_spanned! {Span::mixed_site()=>
            |__message| #private::Call { message: __message, function: #function }.run()
        }
    }

    fn delivery(&self, link: &Link, rules: &mut Rules) -> TokenStream {
        let Self { private, wiring, .. } = self;
        let Link { coupling, target, number, table, .. } = link;
        let span = generated_at(target.port.span());
        let fan = match (table, coupling.source.members()) {
            (None, _) => quote!(#private::Always),
            (Some(table), Some(Members::All)) => {
                quote_spanned!(span=> #private::FromAll(self.#wiring.table(#table)))
            }
            (Some(table), _) => quote_spanned!(span=> self.#wiring.table(#table)),
        };
        let is_last = match link.is_last_reader {
            true => quote_spanned!(span=> __moves),
            false => quote!(false),
        };
        let to = local("to", self.position(target));
        let Some(Members::Addressed(address)) = target.members() else {
            let port = self.matching_port(link, rules);
            let method = if let Some(Members::All) = target.members() { "to_all" } else { "to" };
            let method = Ident::new(method, span);
            return quote_spanned!(span=> __flow.#method(#fan, #is_last, &mut #to, |__ports| #port););
        };
        let (index, address) = self.taking(&Ident::new("index", span), address, false);
        let picks = quote_spanned!(span=> __flow.#index(#address));
        let Some(unpack) = &target.unpack else {
            let port = self.matching_port(link, rules);
            return quote_spanned! {span=>
                __flow.to_addressed(#fan, #is_last, &mut #to, |__ports| #port, #picks, (&__COUPLINGS[#number], __step))?;
            };
        };
        let (method, function) = self.taking(&Ident::new("unpack", span), &unpack.function, false);
        let port = self.matching_port(link, rules);
        quote_spanned! {span=>
            let __unpack = #private::#method(__sent, #function);
            let __send = __unpack.to(&#to, |__ports| #port);
            __flow.address(#fan, #is_last, &mut #to, #picks, __send, (&__COUPLINGS[#number], __step))?;
        }
    }

    /// The bag of `end` among `__ports`.
    fn port(&self, end: &End, role: Role, rules: &mut Rules) -> TokenStream {
        let (owner, direction) = (text(&end.owner), role.direction(end.is_own()));
        let (noun, rule) = match role {
            Role::Source => ("source", "starts at an output of a component, or at an input"),
            Role::Target => ("target", "ends at an input of a component, or at an output"),
        };
        let reversed = format!(
            "`{owner}.{}` is an {}, so it cannot be a {noun}\na coupling {rule} of `self`",
            text(&end.port),
            direction.opposite().noun()
        );
        let model = self.concrete_port_owner(self.model.components.find(&end.owner));
        let usage = PortUse { owner, model, port: &end.port, direction, reversed };
        rules.port(&Ident::new("__ports", Span::mixed_site()), &usage)
    }

    /// The target's bag, if it takes what is sent.
    fn matching_port(&self, link: &Link, rules: &mut Rules) -> TokenStream {
        let Link { coupling, target, .. } = link;
        let (from, to) = (escaped(&coupling.source.text()), escaped(&target.text()));
        let (verb, note) = if link.is_mapped() {
            ("is mapped to", "make the last `.map` return `{Self}`".to_owned())
        } else {
            let mended = format!("{from}.map(|message| ...) -> {to}");
            ("sends", format!("to turn each `{{Sent}}` into `{{Self}}`, write `{mended}`"))
        };
        let complaint = Complaint {
            message: format!("`{from}` {verb} `{{Sent}}`, but `{to}` takes `{{Self}}`"),
            label: "this port takes `{Self}`".to_owned(),
            note,
        };
        let (span, bag) = (target.port.span(), self.port(target, Role::Target, rules));
        let claim = format!("{}_{}_takes", text(&target.owner), text(&target.port));
        let sent = match target.unpack {
            Some(_) => quote_spanned!(generated_at(span)=> __unpack.message_type()),
            None => quote_spanned!(generated_at(span)=> __sent),
        };
        rules.matching(claim, (&sent, &bag), span, &complaint)
    }
}

/// The variable for one side of a component, or of `self`.
fn local(side: &str, position: Option<usize>) -> Ident {
    let owner = position.map_or("self".to_owned(), |position| position.to_string());
    format_ident!("__{side}_{owner}", span = Span::mixed_site())
}

/// Text for a complaint, in which braces would name types.
fn escaped(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}
