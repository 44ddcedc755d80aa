//! Reading ahead, without the processor's prefetch instruction, which would need `unsafe`.

/// Reads `words` for the sake of the cache. The reads do not depend on each other, so their misses overlap,
/// where a loop that acted on each word would wait for them one by one.
#[inline]
pub fn touch(words: impl Iterator<Item = u32>) {
    std::hint::black_box(words.fold(0, |all, word| all ^ word));
}

/// `Vec::retain` for a test that misses the cache: a mispredicted branch would keep the misses from overlapping.
#[inline]
pub fn retain_without_branches<T: Copy>(items: &mut Vec<T>, mut is_kept: impl FnMut(T) -> bool) {
    let (mut kept, slice) = (0, &mut items[..]);
    for index in 0..slice.len() {
        let item = slice[index];
        slice[kept] = item;
        kept += usize::from(is_kept(item));
    }
    items.truncate(kept);
}

/// Adds the `items` that are wanted, by a test that is hard to predict.
#[inline]
pub fn extend_where<T: Copy + Default>(found: &mut Vec<T>, items: &[T], is_wanted: impl Fn(T) -> bool) {
    const BATCH: usize = 64;
    let mut wanted = [T::default(); BATCH];
    for batch in items.chunks(BATCH) {
        let mut count = 0;
        for &item in batch {
            wanted[count % BATCH] = item;
            count += usize::from(is_wanted(item));
        }
        found.extend_from_slice(&wanted[..count]);
    }
}

/// `Vec::push` under a condition that is hard to predict.
#[inline]
pub fn push_if<T>(is_wanted: bool, items: &mut Vec<T>, item: T) {
    let length = items.len() + usize::from(is_wanted);
    items.push(item);
    items.truncate(length);
}
