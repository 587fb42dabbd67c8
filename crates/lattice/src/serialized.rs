//! The stored forms of the collections. Reading one checks all that its type promises.
//!
//! Maps are lists of pairs, so that keys of any type, and their order, survive in JSON.

use crate::{BitSet, DenseMap, FiniteMap, Map, Set};
use alloc::vec::Vec;
use core::hash::Hash;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

impl<K: Serialize, V: Serialize> Serialize for Map<K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de, K: Deserialize<'de> + Hash + Eq, V: Deserialize<'de>> Deserialize<'de> for Map<K, V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut map = Self::new();
        for (position, (key, value)) in Vec::deserialize(deserializer)?.into_iter().enumerate() {
            if map.insert(key, value).is_some() {
                return Err(D::Error::custom(format_args!(
                    "entry {position} repeats a key of the map"
                )));
            }
        }
        Ok(map)
    }
}

impl<K: Serialize + Hash + Eq, V: Serialize> Serialize for FiniteMap<K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de, K: Deserialize<'de> + Hash + Eq, V: Deserialize<'de>> Deserialize<'de>
    for FiniteMap<K, V>
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Map::deserialize(deserializer).map(Self::from)
    }
}

impl<T: Serialize + Hash + Eq> Serialize for Set<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de, T: Deserialize<'de> + Hash + Eq> Deserialize<'de> for Set<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::from_iter)
    }
}

impl<V: Serialize> Serialize for DenseMap<V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de, V: Deserialize<'de> + Clone> Deserialize<'de> for DenseMap<V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::from_iter)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "BitSet")]
struct StoredBitSet {
    universe: u32,
    members: Vec<usize>,
}

impl Serialize for BitSet {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        StoredBitSet { universe: self.universe() as u32, members: self.iter().collect() }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for BitSet {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let StoredBitSet { universe, members } = StoredBitSet::deserialize(deserializer)?;
        let mut set = Self::empty(universe as usize);
        if let Some(member) = members.iter().find(|&&member| member >= set.universe()) {
            return Err(D::Error::custom(format_args!(
                "{member} is outside the universe 0..{universe}"
            )));
        }
        set.extend(members);
        Ok(set)
    }
}
