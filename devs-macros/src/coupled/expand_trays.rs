//! Writes the trays of a simple model, on which an optimised build runs its steps.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

use super::expand::Expansion;
use crate::ports::Direction;
use crate::tokens::{replace_self, text};

impl Expansion<'_> {
    fn component_types(&self) -> Vec<TokenStream> {
        let own = self.owner.ty();
        self.components().iter().map(|part| replace_self(self.type_of(part), &own)).collect()
    }

    /// The type with a tray for each of the model's own components.
    pub fn own_trays(&self) -> TokenStream {
        let private = &self.private;
        let types = if self.is_simple() { self.component_types() } else { Vec::new() };
        quote!((#(#private::Tray<#types>,)*))
    }

    pub fn trays_type(&self) -> TokenStream {
        let (_, arguments, _) = self.model.generics.split_for_impl();
        if self.is_simple() { quote!(__Trays #arguments) } else { quote!(()) }
    }

    /// They are a struct, since a public impl may not name the private components of a model.
    pub fn trays(&self) -> TokenStream {
        if !self.is_simple() {
            return TokenStream::new();
        }
        let (private, runtime, vis) = (&self.private, &self.model.runtime, &self.owner.vis);
        let (model, ty, own) = (self.owner.ty(), self.trays_type(), self.own_trays());
        let generics = self.running();
        let (parameters, _, bounds) = generics.split_for_impl();
        let (parameters, bounds) = (replace_self(parameters, &model), replace_self(bounds, &model));
        let types = self.component_types();
        let fields: Vec<_> = self.components().iter().map(|part| &part.head.name).collect();
        let names = fields.iter().map(|field| text(field));
        let positions = (0..fields.len()).map(syn::Index::from);
        let leaves =
            (types.iter()).fold(quote!(0), |sum, ty| quote!(#private::add_leaves::<#ty>(#sum)));
        let default = quote!(::core::default::Default::default());
        let defaults = vec![&default; fields.len()];
        let [inputs, outputs] = [Direction::Input, Direction::Output].map(|it| self.routers(it));
        quote_spanned! {Span::mixed_site()=>
            #[doc(hidden)]
            #vis struct __Trays #parameters (
                #own,
                (#(#private::Inside<#types>,)*),
                ::core::marker::PhantomData<fn() -> #model>,
            ) #bounds;

            #[automatically_derived]
            impl #parameters ::core::default::Default for #ty #bounds {
                #[inline(always)]
                fn default() -> Self {
                    Self((#(#defaults,)*), (#(#defaults,)*), ::core::marker::PhantomData)
                }
            }

            #[automatically_derived]
            impl #parameters #private::Trays<#model> for #ty #bounds {
                const LEAVES: ::core::primitive::usize = #leaves;

                #[inline(always)]
                fn each<__Visitor: #private::TrayVisitor>(&mut self, __model: &mut #model, __visitor: &mut __Visitor) -> #private::Outcome {
                    #(#private::TrayVisitor::visit(__visitor, #names, &mut __model.#fields, &mut (self.0).#positions, &mut (self.1).#positions)?;)*
                    ::core::result::Result::Ok(())
                }

                #[inline(always)]
                fn route_outputs(&mut self, __model: &mut #model, __output: &mut <#model as #runtime::Model>::Output, __step: &#private::Step) -> #private::Outcome {
                    #(#outputs(__model, ::core::option::Option::Some(&mut self.0), __output, __step)?;)*
                    ::core::result::Result::Ok(())
                }

                #[inline(always)]
                fn route_inputs(&mut self, __model: &mut #model, __input: &mut <#model as #runtime::Model>::Input, __step: &#private::Step) -> #private::Outcome {
                    #(#inputs(__model, ::core::option::Option::Some(&mut self.0), __input, __step)?;)*
                    ::core::result::Result::Ok(())
                }
            }
        }
    }
}
