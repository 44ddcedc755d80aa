//! The yardstick for building a game: its hash table's work and nothing else.

use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use crate::Result;
use crate::process::measure;

/// The first argument that makes this program run the loop.
pub const INTERN: &str = "intern";

/// Times the loop in a process of its own, where it pays for new memory as fhml does.
pub fn seconds(keys: u64, lookups: u64) -> Result<f64> {
    let mut command = Command::new(std::env::current_exe()?);
    command.arg(INTERN).args([keys, lookups].map(|count| count.to_string()));
    Ok(measure(&command)?.output.trim().parse()?)
}

/// Prints the time of so many look-ups. Evenly spread ones add a key; the rest find a random earlier one.
pub fn intern(arguments: &[String]) -> Result<()> {
    let [keys, lookups] = arguments else { return Err("expected counts of keys and look-ups".into()) };
    let keys: u64 = keys.parse()?;
    let lookups = keys.max(lookups.parse()?);
    let mut random = fastrand::Rng::with_seed(keys);

    let started = Instant::now();
    let mut table = hashbrown::HashMap::<u64, u32, _>::with_hasher(foldhash::fast::RandomState::default());
    for done in 0..lookups {
        let known = table.len() as u64;
        let key = if known * lookups <= done * keys { known } else { random.u64(..known) };
        black_box(*table.entry(key).or_insert(known as u32));
    }
    let seconds = started.elapsed().as_secs_f64();

    if table.len() as u64 != keys {
        return Err(format!("the loop interned {} keys of {keys}", table.len()).into());
    }
    println!("{seconds}");
    Ok(())
}
