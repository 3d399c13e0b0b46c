//! The integer types that hold one lane's value.

/// One lane's value in a [`Square`](crate::Square).
pub trait Element: bytemuck::Pod {
    /// The number of bits.
    const BITS: usize = 8 * size_of::<Self>();

    /// Returns the low bits of `value`.
    fn truncated(value: u64) -> Self;
    /// Returns the bits as a number.
    fn value(self) -> u64;

    /// Returns the bits as an index.
    #[inline(always)]
    fn index(self) -> usize {
        self.value() as usize
    }
}

macro_rules! elements {
    ($($type:ty),*) => {$(
        impl Element for $type {
            #[inline(always)]
            fn truncated(value: u64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn value(self) -> u64 {
                self.into()
            }
        }
    )*};
}
elements!(u16, u32, u64);
