//! Maps and sets that keep the order of insertion, with a hasher that is quicker than the standard one.

use foldhash::fast::RandomState;

pub type OrderedMap<K, V> = indexmap::IndexMap<K, V, RandomState>;
pub type OrderedSet<T> = indexmap::IndexSet<T, RandomState>;
