//! Reading ahead, without the processor's prefetch instruction, which would need `unsafe`.

/// Reads `words` for the sake of the cache. The reads do not depend on each other, so their misses overlap,
/// where a loop that acted on each word would wait for them one by one.
#[inline]
pub fn touch(words: impl Iterator<Item = u32>) {
    std::hint::black_box(words.fold(0, |all, word| all ^ word));
}
