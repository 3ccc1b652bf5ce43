//! x
use proc_macro::TokenStream;
/// x
#[proc_macro_derive(Atomic, attributes(devs))]
pub fn a(_: TokenStream) -> TokenStream {
    TokenStream::new()
}
/// x
#[proc_macro_derive(Ports, attributes(devs))]
pub fn b(_: TokenStream) -> TokenStream {
    TokenStream::new()
}
/// x
#[proc_macro]
pub fn coupled(_: TokenStream) -> TokenStream {
    TokenStream::new()
}
