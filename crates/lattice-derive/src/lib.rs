#![doc = include_str!("../README.md")]

mod product;

use proc_macro::TokenStream;
use product::derive;
use quote::quote;

/// Joins and compares field by field.
#[proc_macro_derive(JoinSemilattice, attributes(lattice))]
pub fn join_semilattice(input: TokenStream) -> TokenStream {
    derive(input, "JoinSemilattice", |_, name, fields| {
        quote! {
            #[inline]
            fn join_assign(&mut self, other: &Self) -> bool {
                false #(| #name::join_assign(&mut self.#fields, &other.#fields))*
            }
            #[inline]
            fn leq(&self, other: &Self) -> bool {
                true #(&& #name::leq(&self.#fields, &other.#fields))*
            }
            #[inline]
            fn equivalent(&self, other: &Self) -> bool {
                true #(&& #name::equivalent(&self.#fields, &other.#fields))*
            }
        }
    })
}

/// Meets field by field.
#[proc_macro_derive(MeetSemilattice, attributes(lattice))]
pub fn meet_semilattice(input: TokenStream) -> TokenStream {
    derive(input, "MeetSemilattice", |_, name, fields| {
        quote! {
            #[inline]
            fn meet_assign(&mut self, other: &Self) -> bool {
                false #(| #name::meet_assign(&mut self.#fields, &other.#fields))*
            }
        }
    })
}

/// ⊥ in every field.
#[proc_macro_derive(Bottom, attributes(lattice))]
pub fn bottom(input: TokenStream) -> TokenStream {
    derive(input, "Bottom", |_, name, fields| {
        quote! { #[inline] fn bottom() -> Self { Self { #(#fields: #name::bottom()),* } } }
    })
}

/// ⊤ in every field.
#[proc_macro_derive(Top, attributes(lattice))]
pub fn top(input: TokenStream) -> TokenStream {
    derive(input, "Top", |_, name, fields| {
        quote! { #[inline] fn top() -> Self { Self { #(#fields: #name::top()),* } } }
    })
}

/// The sum of the fields' heights, with a chain that raises one field after another.
#[proc_macro_derive(FiniteHeight, attributes(lattice))]
pub fn finite_height(input: TokenStream) -> TokenStream {
    derive(input, "FiniteHeight", |root, name, fields| {
        quote! {
            fn height(&self) -> usize {
                0_usize #(.saturating_add(#name::height(&self.#fields)))*
            }
            fn least(&self) -> Self {
                Self { #(#fields: #name::least(&self.#fields)),* }
            }
            fn longest_chain(&self) -> #root::__derive::Vec<Self> {
                let mut chain = #root::__derive::Vec::from([#name::least(self)]);
                #(#root::__derive::climb(&mut chain, &self.#fields, |at, to| at.#fields = to);)*
                chain
            }
        }
    })
}

/// Widens field by field, with the same thresholds for each.
#[proc_macro_derive(Widen, attributes(lattice))]
pub fn widen(input: TokenStream) -> TokenStream {
    derive(input, "Widen", |root, name, fields| {
        quote! {
            fn widen_assign(&mut self, other: &Self, thresholds: &#root::Thresholds) -> bool {
                false #(| #name::widen_assign(&mut self.#fields, &other.#fields, thresholds))*
            }
        }
    })
}

/// Narrows field by field.
#[proc_macro_derive(Narrow, attributes(lattice))]
pub fn narrow(input: TokenStream) -> TokenStream {
    derive(input, "Narrow", |_, name, fields| {
        quote! {
            fn narrow_assign(&mut self, other: &Self) -> bool {
                false #(| #name::narrow_assign(&mut self.#fields, &other.#fields))*
            }
        }
    })
}
