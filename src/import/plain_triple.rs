//! Takes apart a line of an Aldebaran file as tools write it.
//!
//! A number is read from eight bytes at once. A loop over its digits would end at a moment that the processor
//! cannot predict, and that would cost more than all the rest.

use std::ops::Range;

/// A word with 1 in each byte.
const BYTES: u64 = u64::MAX / 0xff;

/// The source, the place of the label, and the target of `(source,label,target)` at `line`. Each number has up to
/// eight digits, and a space may stand before the target. `None` for anything else, and at the edges of the file.
#[inline]
pub fn plain_triple(file: &[u8], line: Range<usize>) -> Option<(u32, Range<usize>, u32)> {
    let (&[b'(', ref after @ ..], &[ref before @ .., b')']) =
        (file[line.start..].first_chunk::<9>()?, file[..line.end].last_chunk::<9>()?)
    else {
        return None;
    };
    let [after, before] = [after, before].map(|bytes| u64::from_le_bytes(*bytes) ^ (BYTES * u64::from(b'0')));
    let (source_digits, target_digits) =
        (non_digits(after).trailing_zeros() / 8, non_digits(before).leading_zeros() / 8);
    let source = value(after.checked_shl(64 - 8 * source_digits)?);
    let target = value(before & u64::MAX.checked_shl(64 - 8 * target_digits)?);
    let start = line.start + "(".len() + source_digits as usize;
    let between = file.get(start..line.end - ")".len() - target_digits as usize)?;
    let ([b',', label @ .., b','] | [b',', label @ .., b',', b' ']) = between else { return None };
    Some((source, start + 1..start + 1 + label.len(), target))
}

/// The top bit of each byte that is above 9.
#[inline]
fn non_digits(word: u64) -> u64 {
    (((word & (BYTES * 0x7f)) + BYTES * (0x7f - 9)) | word) & (BYTES * 0x80)
}

/// The number whose eight digits are the bytes of `word`, with the first in the lowest.
#[inline]
fn value(word: u64) -> u32 {
    let pairs = (word * 10 + (word >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    fours as u32 * 10_000 + (fours >> 32) as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    fn by_splitting(line: &str) -> Option<(u32, &str, u32)> {
        let (source, rest) = line.strip_prefix('(')?.strip_suffix(')')?.split_once(',')?;
        let (label, target) = rest.rsplit_once(',')?;
        let number = |digits: &str| digits.parse().ok().filter(|_| digits.len() <= 8);
        Some((number(source)?, label, number(target.strip_prefix(' ').unwrap_or(target))?))
    }

    #[test]
    fn it_agrees_with_splitting_at_the_commas() {
        let pieces = ["(", ")", ",", " ", "0", "7", "99", "1234", "/", ":", "a", "°", "\""];
        let (mut random, mut accepted) = (fastrand::Rng::with_seed(16), 0);
        for _ in 0..50_000 {
            let mut line = String::new();
            for usual in ["(", "1", "2083", "956", ",", "a", "a", ",", "", "4709", "385", "6", ")"] {
                line += if random.u8(..8) > 0 { usual } else { pieces[random.usize(..pieces.len())] };
            }
            let file = format!("(10,a,99)\n{line}\n(10,a,99)");
            let found = plain_triple(file.as_bytes(), 10..10 + line.len());
            let found = found.map(|(source, label, target)| (source, &file[label], target));
            assert_eq!(found, by_splitting(&line), "{line}");
            accepted += usize::from(found.is_some());
        }
        assert!((10_000..40_000).contains(&accepted), "{accepted}");
    }
}
