//! The steps of `product`, from states that are packed into a few words. A property test holds the two equal.

mod engine;
mod numbering;
mod packing;

pub use engine::PackedProduct;
