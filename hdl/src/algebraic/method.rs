//! The two algebraic decoders.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Method {
    Euclid,
    Gao,
}
