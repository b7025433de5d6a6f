//! What only Sanskrit needs: its sounds, and sandhi. All words here are in SLP1, where a byte is a sound.

pub(crate) mod cuts;
pub(crate) mod junctions;
pub(crate) mod sandhi;
pub(crate) mod sounds;
