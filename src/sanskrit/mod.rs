//! What only Sanskrit needs: its sounds, sandhi, the generator of verb forms, and the signs of the WX scheme.
//! All words here are in SLP1, where a byte is a sound.

pub(crate) mod cuts;
pub(crate) mod generator;

pub(crate) mod junctions;
pub(crate) mod sandhi;
pub(crate) mod sounds;
pub(crate) mod wx_signs;
