//! This crate is empty. The `[patch]` in the workspace's manifest says why it exists.
