//! An allocation that fails ends the program, so work that needs much memory asks the system first.

/// Whether the system would grant so many `bytes` now, and a little more. They are never touched, so asking is cheap.
#[cold]
pub fn has_room_for(bytes: u64) -> bool {
    /// Large enough that the allocator passes the request on to the system.
    const SPARE_BYTES: u64 = 1 << 25;
    let mut trial = Vec::<u8>::new();
    let granted =
        trial.try_reserve_exact(usize::try_from(bytes + bytes / 8 + SPARE_BYTES).unwrap_or(usize::MAX));
    std::hint::black_box(&mut trial);
    granted.is_ok()
}
