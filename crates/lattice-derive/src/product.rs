//! Reads a struct as a product of lattices, and wraps a trait's methods in its `impl`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Data, DeriveInput, Error, Member, Path, parse_quote};

/// Writes a trait's methods from the path of `spa-lattice`, the trait's path and the fields.
type Methods = fn(&Path, &Path, &[Member]) -> TokenStream;

pub(crate) fn derive(
    input: proc_macro::TokenStream,
    name: &str,
    methods: Methods,
) -> proc_macro::TokenStream {
    syn::parse(input)
        .and_then(|input| implement(input, name, methods))
        .unwrap_or_else(Error::into_compile_error)
        .into()
}

fn implement(mut input: DeriveInput, name: &str, methods: Methods) -> syn::Result<TokenStream> {
    let Data::Struct(data) = &input.data else {
        let message = format!(
            "`{name}` can be derived only for a struct; to order an enum's values flatly, use `AboveBelow`"
        );
        return Err(Error::new_spanned(&input.ident, message));
    };
    let root = crate_path(&input)?;
    let name = format_ident!("{name}");
    let name: Path = parse_quote!(#root::#name);
    let fields: Vec<Member> = data.fields.members().collect();

    // The bounds are on the fields, not on the parameters: the `K` of a `Map<K, V>` is no lattice.
    let ident = &input.ident;
    let arguments = input.generics.split_for_impl().1;
    let is_clone = parse_quote!(#ident #arguments: ::core::clone::Clone);
    let bounds = &mut input.generics.make_where_clause().predicates;
    bounds.push(is_clone);
    for field in &data.fields {
        let field_type = &field.ty;
        bounds.push(parse_quote!(#field_type: #name));
    }

    let (parameters, arguments, bounds) = input.generics.split_for_impl();
    let methods = methods(&root, &name, &fields);
    Ok(quote! {
        #[automatically_derived]
        impl #parameters #name for #ident #arguments #bounds { #methods }
    })
}

fn crate_path(input: &DeriveInput) -> syn::Result<Path> {
    let mut root = parse_quote!(::spa_lattice);
    for attribute in input.attrs.iter().filter(|attribute| attribute.path().is_ident("lattice")) {
        attribute.parse_nested_meta(|option| {
            if !option.path.is_ident("crate") {
                return Err(option.error("expected `crate = path`"));
            }
            root = option.value()?.parse()?;
            Ok(())
        })?;
    }
    Ok(root)
}
