//! Reading ahead, without the processor's prefetch instruction, which would need `unsafe`.

/// Reads `words` for the sake of the cache. The reads do not depend on each other, so their misses overlap,
/// where a loop that acted on each word would wait for them one by one.
#[inline]
pub fn touch(words: impl Iterator<Item = u32>) {
    std::hint::black_box(words.fold(0, |all, word| all ^ word));
}

/// [`touch`], for `places` that take some work to find. A processor looks only so many instructions ahead, so more
/// misses overlap if the places are found first, and read in a loop of their own.
#[inline]
pub fn find_and_touch<'a, T: 'a>(mut places: impl Iterator<Item = &'a T>, word: impl Fn(&T) -> u32) {
    const BATCH: usize = 256;
    while let Some(first) = places.next() {
        let mut found = [first; BATCH];
        let count = 1 + found[1..].iter_mut().zip(&mut places).map(|(entry, place)| *entry = place).count();
        touch(found[..count].iter().map(|place| word(place)));
    }
}
