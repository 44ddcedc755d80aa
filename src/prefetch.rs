//! Reading ahead, without the processor's prefetch instruction, which would need `unsafe`.

/// Reads `words` for the sake of the cache. The reads do not depend on each other, so their misses overlap,
/// where a loop that acted on each word would wait for them one by one.
#[inline]
pub fn touch(words: impl Iterator<Item = u32>) {
    std::hint::black_box(words.fold(0, |all, word| all ^ word));
}

/// `Vec::retain` for a test that misses the cache: a mispredicted branch would keep the misses from overlapping.
#[inline]
pub fn retain_without_branches<T: Copy>(items: &mut Vec<T>, is_kept: impl Fn(T) -> bool) {
    let mut kept = 0;
    for index in 0..items.len() {
        let item = items[index];
        items[kept] = item;
        kept += usize::from(is_kept(item));
    }
    items.truncate(kept);
}
