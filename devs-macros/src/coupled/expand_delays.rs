//! Writes what a model with delayed couplings has besides: a line for each, and the struct of a
//! part, which borrows the model's fields and does its routing.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Generics, Ident, parse_quote};

use super::ast::{Component, Shape};
use super::expand::Expansion;
use super::expand_impls::bound;
use super::links::Link;
use crate::gate;
use crate::tokens::{replace_self, text};

/// A field of a part, and what fills it when the model is whole and when it is cut.
struct Borrowed {
    name: Ident,
    ty: TokenStream,
    whole: TokenStream,
    /// Binds the variable `name` to a function from the number of a part to its value.
    cut: TokenStream,
}

impl Expansion<'_> {
    pub fn lines(&self) -> impl Iterator<Item = &Link<'_>> {
        self.links.iter().filter(|link| link.coupling.delay().is_some())
    }

    pub fn has_delays(&self) -> bool {
        self.lines().next().is_some()
    }

    /// The name of the field for the messages under way on `link`.
    pub fn line(&self, link: &Link) -> Ident {
        self.model.hidden_field(&format!("__line{}", link.number))
    }

    /// The struct of ports that `link` leads to. `spell` names the type of a component.
    fn ports(&self, link: &Link, spell: impl Fn(&Component) -> TokenStream) -> TokenStream {
        let (runtime, own) = (&self.model.runtime, self.owner.ty());
        let Some(component) = self.model.components.find(&link.target.owner) else {
            return quote!(<#own as #runtime::Model>::Output);
        };
        let ty = replace_self(spell(component), &own);
        quote!(<#ty as #runtime::Model>::Input)
    }

    pub fn line_fields(&self) -> TokenStream {
        let (private, runtime) = (&self.private, &self.model.runtime);
        let field = |link| {
            let name = self.line(link);
            let plain = self.ports(link, |component| component.model.to_token_stream());
            let checked = self.ports(link, |component| match self.is_gated(component) {
                true => gate::runner(runtime, &component.model),
                false => component.model.to_token_stream(),
            });
            quote! {
                #[cfg(doc)] #name: #private::Line<#plain>,
                #[cfg(not(doc))] #name: #private::Line<#checked>,
            }
        };
        self.lines().map(field).collect()
    }

    /// The lines in the struct's literal. `local` names the variable of a component.
    pub fn new_lines(&self, local: fn(usize) -> Ident) -> TokenStream {
        let private = &self.private;
        let value = |link: &Link| {
            let (name, target) = (self.line(link), self.position(link.target).map(local));
            let len = target.map_or(quote!(1), |target| quote!(#private::Slot::total(&#target)));
            quote!(#name: #private::Line::new(#len),)
        };
        self.lines().map(value).collect()
    }

    /// What `impl Coupled` says about the lines, for the model and for a part.
    pub fn arrivals(&self) -> Option<TokenStream> {
        let lines: Vec<_> = self.lines().map(|link| self.line(link)).collect();
        self.has_delays().then(|| {
            quote_spanned! {Span::mixed_site()=>
                const HAS_DELAYS: ::core::primitive::bool = true;

                #[inline]
                fn next_arrival(&self) -> ::core::primitive::f64 {
                    ::core::primitive::f64::INFINITY #(.min(self.#lines.next_time()))*
                }

                fn clear_lines(&mut self) {
                    #(self.#lines.clear();)*
                }
            }
        })
    }

    /// The type that implements the couplings, and its generics.
    pub fn router(&self) -> (TokenStream, Generics) {
        if !self.has_delays() {
            return (self.owner.ty(), self.model.generics.clone());
        }
        let generics = self.for_part(self.model.generics.clone());
        let (_, arguments, _) = generics.split_for_impl();
        (quote!(__Part #arguments), generics.clone())
    }

    fn for_part(&self, mut generics: Generics) -> Generics {
        generics.params.insert(0, parse_quote!('__part));
        generics
    }

    fn borrowed(&self) -> Vec<Borrowed> {
        let (private, runtime, own) = (&self.private, &self.model.runtime, self.owner.ty());
        let variable =
            |name: &Ident| format_ident!("__of_{}", text(name), span = Span::mixed_site());
        let in_pieces = |name: &Ident, ty: TokenStream, field: usize| {
            let variable = variable(name);
            let cut = quote_spanned! {Span::mixed_site()=>
                let mut #variable = __cuts.cut(#field, &mut self.#name);
                let mut #variable = #variable.each();
            };
            Borrowed {
                name: name.clone(),
                ty: quote!(&'__part mut #ty),
                whole: quote_spanned!(Span::mixed_site()=> &mut self.#name),
                cut,
            }
        };
        let shared = |name: Ident, ty: TokenStream| {
            let variable = variable(&name);
            let cut = quote_spanned!(Span::mixed_site()=> let #variable = &self.#name; let #variable = |_| #variable;);
            Borrowed {
                ty: quote!(&'__part #ty),
                whole: quote_spanned!(Span::mixed_site()=> &self.#name),
                cut,
                name,
            }
        };
        let known =
            self.components().iter().enumerate().filter(|(_, it)| it.shape != Shape::Unknown);
        let components = known.map(|(field, component)| {
            let (name, ty) = (&component.head.name, replace_self(self.type_of(component), &own));
            if component.shape == Shape::Array {
                return in_pieces(name, quote!(#runtime::Array<#ty>), field);
            }
            let variable = variable(name);
            Borrowed {
                name: name.clone(),
                ty: quote!(::core::option::Option<&'__part mut #runtime::Single<#ty>>),
                whole: quote_spanned!(Span::mixed_site()=> #private::Lone::lone_mut(&mut self.#name)),
                cut: quote_spanned!(Span::mixed_site()=> let mut #variable = __cuts.lone(#field, &mut self.#name);),
            }
        });
        let lines = self.lines().map(|link| {
            let ports = self.ports(link, |component| self.type_of(component));
            let field = self.position(link.target).unwrap_or(self.components().len());
            in_pieces(&self.line(link), quote!(#private::Line<#ports>), field)
        });
        let kept = self
            .kept_type()
            .map(|ty| shared(self.model.hidden_field("__parameters"), replace_self(ty, &own)));
        let wiring = shared(self.wiring.clone(), quote!(#private::Wiring));
        components.chain(lines).chain(kept).chain([wiring]).collect()
    }

    pub fn delays(&self) -> TokenStream {
        if !self.has_delays() {
            return TokenStream::new();
        }
        let (part, generics) = self.router();
        let lines = [(self.owner.ty(), self.model.generics.clone()), (part, generics)];
        let lines = lines.map(|(ty, generics)| self.visit_lines(&ty, generics));
        let (part, division) = (self.part(), self.division());
        quote!(#part #division #(#lines)*)
    }

    /// The struct of a part as a coupled model, and the model's routing through it.
    fn part(&self) -> TokenStream {
        let (Self { private, wiring, .. }, runtime) = (self, &self.model.runtime);
        let ((part, generics), own) = (self.router(), self.owner.ty());
        let (parameters, _, bounds) = generics.split_for_impl();
        let running = self.for_part(self.running());
        let (running, _, running_bounds) = running.split_for_impl();
        let (own_parameters, _, own_bounds) = self.model.generics.split_for_impl();
        let (fields, marker) = (self.borrowed(), self.model.hidden_field("__marker"));
        let (names, types, wholes): (Vec<_>, Vec<_>, Vec<_>) =
            fields.iter().map(|field| (&field.name, &field.ty, &field.whole)).collect();
        let known = self.components().iter().filter(|part| part.shape != Shape::Unknown);
        let (labels, places): (Vec<_>, Vec<_>) = known
            .map(|Component { head, name, shape, .. }| {
                let (field, star) = (&head.name, (*shape == Shape::Array).then(|| quote!(*)));
                (name, quote_spanned!(Span::mixed_site()=> #star self.#field))
            })
            .unzip();
        let arrivals = self.arrivals();
        let whole = quote!(&mut __Part { #(#names: #wholes,)* #marker: ::core::marker::PhantomData::<&fn() -> Self> });
        quote_spanned! {Span::mixed_site()=>
            struct __Part #parameters #bounds {
                #(#names: #types,)*
                #marker: ::core::marker::PhantomData<&'__part fn() -> #own>,
            }

            impl #parameters #runtime::Model for #part #bounds {
                type Input = <#own as #runtime::Model>::Input;
                type Output = <#own as #runtime::Model>::Output;
                type Phase = ();
            }

            impl #running #runtime::Simulate for #part #running_bounds {
                type Engine = #private::Coordinator;
            }

            impl #running #private::Coupled for #part #running_bounds {
                type Trays = ();
                const COUPLINGS: &'static [#private::Coupling<'static>] = __COUPLINGS;
                #arrivals

                fn wiring(&self) -> &#private::Wiring {
                    self.#wiring
                }

                #[inline]
                fn each<__Visitor: #private::SlotVisitor>(&mut self, __visitor: &mut __Visitor) -> #private::Outcome {
                    #(#private::SlotVisitor::visit(__visitor, #labels, &mut #places)?;)*
                    ::core::result::Result::Ok(())
                }

                fn inspect<'__model>(&'__model self, __each: &mut #private::Inspector<'_, '__model>) {
                    #(__each(#labels, &#places);)*
                }
            }

            #[automatically_derived]
            impl #own_parameters #private::Routes for #own #own_bounds {
                #[inline]
                fn route_outputs(&mut self, __output: &mut Self::Output, __step: &#private::Step) -> #private::Outcome {
                    #private::Routes::route_outputs(#whole, __output, __step)
                }

                #[inline]
                fn route_inputs(&mut self, __input: &mut Self::Input, __step: &#private::Step) -> #private::Outcome {
                    #private::Routes::route_inputs(#whole, __input, __step)
                }
            }
        }
    }

    fn division(&self) -> TokenStream {
        let (private, own, (part, _)) = (&self.private, self.owner.ty(), self.router());
        let mut generics = self.model.generics.clone();
        generics.params.push(parse_quote!(__Crew));
        let crew = bound(quote!(__Crew), quote!(for<'__part> #private::Crew<#part>));
        generics.make_where_clause().predicates.push(crew);
        let (parameters, _, bounds) = generics.split_for_impl();
        let (fields, marker) = (self.borrowed(), self.model.hidden_field("__marker"));
        let (names, cuts): (Vec<_>, Vec<_>) = fields.iter().map(|it| (&it.name, &it.cut)).unzip();
        let variables = names
            .iter()
            .map(|name| format_ident!("__of_{}", text(name), span = Span::mixed_site()));
        quote_spanned! {Span::mixed_site()=>
            #[automatically_derived]
            #[allow(private_bounds)]
            impl #parameters #private::Divide<__Crew> for #own #bounds {
                fn divide(&mut self, __cuts: &#private::Cuts, __crew: &mut __Crew) {
                    #(#cuts)*
                    let __parts = ::core::iter::Iterator::map(0..__cuts.parts(), |__part| __Part {
                        #(#names: #variables(__part),)*
                        #marker: ::core::marker::PhantomData::<&fn() -> Self>,
                    });
                    #private::Crew::work(__crew, ::core::iter::Iterator::collect(__parts));
                }
            }
        }
    }

    fn visit_lines(&self, ty: &TokenStream, mut generics: Generics) -> TokenStream {
        let private = &self.private;
        generics.params.push(parse_quote!(__Visitor));
        let visitors: Vec<_> = (self.lines())
            .map(|link| self.ports(link, |component| self.type_of(component)))
            .map(|ports| quote!(#private::LineVisitor<#ports>))
            .collect();
        let wanted = visitors.iter().map(|visitor| bound(quote!(__Visitor), visitor));
        generics.make_where_clause().predicates.extend(wanted);
        let (parameters, _, bounds) = generics.split_for_impl();
        let (numbers, lines): (Vec<_>, Vec<_>) =
            self.lines().map(|link| (link.number, self.line(link))).unzip();
        quote_spanned! {Span::mixed_site()=>
            #[automatically_derived]
            #[allow(private_bounds)]
            impl #parameters #private::Lines<__Visitor> for #ty #bounds {
                fn visit_lines(&self, __visitor: &mut __Visitor) {
                    #(<__Visitor as #visitors>::line(__visitor, #numbers, &self.#lines);)*
                }

                fn visit_lines_mut(&mut self, __visitor: &mut __Visitor) {
                    #(<__Visitor as #visitors>::line_mut(__visitor, #numbers, &mut self.#lines);)*
                }
            }
        }
    }
}
