//! The steps of `product`, from states that are packed into a few words. A property test holds the two equal.

mod engine;
mod numbering;
mod packing;
#[cfg(test)]
mod tests;

pub use engine::PackedProduct;
