//! Vector operations for tests whose outcome is hard to predict. A wrong guess costs time, and keeps cache misses
//! from overlapping, so these write each item and then keep it or not.

/// `Vec::retain`.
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

/// Adds the `items` that are wanted.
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

/// `Vec::push`, under a condition.
#[inline]
pub fn push_if<T>(is_wanted: bool, items: &mut Vec<T>, item: T) {
    let length = items.len() + usize::from(is_wanted);
    items.push(item);
    items.truncate(length);
}
