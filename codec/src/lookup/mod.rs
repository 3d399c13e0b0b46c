//! Decoding by table. `table` and `ltd` follow Chien, "Developing Efficient Algorithms of
//! Decoding the Systematic Quadratic Residue Code with Lookup Tables".

pub(crate) mod answers;
pub(crate) mod coset;
pub(crate) mod ltd;
pub(crate) mod sorted;
pub(crate) mod table;
