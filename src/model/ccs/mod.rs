//! Milner's CCS, by the rules of Aceto, Ingólfsdóttir, Larsen and Srba, *Reactive Systems*.
//!
//! A state is a term. Its *agents* are its sequential parts, in the order in which they are written. In
//! `(coin.CM | 'coin.CS) \ {coin}` there are two, and each offers one action. The bar adds a `tau` for the two
//! together, and the restriction takes the single ones away. So the only step is a `tau` to `(CM | CS) \ {coin}`.
//!
//! An input `a` is a step with the tag `a`. An output `'a` is the step with no tag and the constant `'a`.

mod cast;
mod definitions;
mod model;
mod print;
mod program;
mod rules;
mod terms;
#[cfg(test)]
mod tests;

pub use model::Ccs;
