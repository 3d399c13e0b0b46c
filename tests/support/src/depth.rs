//! One test function for both `make test` and `make verify`.

/// How many of its cases a test runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// It runs a few telling ones, in `make test`.
    Quick,
    /// It runs all, in `make verify`.
    Full,
}

impl Depth {
    /// Returns the value for this depth.
    pub fn pick<T>(self, quick: T, full: T) -> T {
        if self == Self::Quick { quick } else { full }
    }

    /// Returns all cases, or in a quick test the first `count` of them.
    pub fn first<T>(
        self,
        count: usize,
        cases: impl IntoIterator<Item = T>,
    ) -> impl Iterator<Item = T> {
        cases.into_iter().take(self.pick(count, usize::MAX))
    }

    /// Returns all cases, or in a quick test one in every `step`, from the first on.
    pub fn one_in<T>(
        self,
        step: usize,
        cases: impl IntoIterator<Item = T>,
    ) -> impl Iterator<Item = T> {
        cases.into_iter().step_by(self.pick(step, 1))
    }
}

/// Makes two tests of each function that takes a [`Depth`]: a quick one, and a full one in the module
/// that names its part of `make verify`.
#[macro_export]
macro_rules! at_both_depths {
    ($part:ident: $($test:ident),+ $(,)?) => {
        mod quick {
            $(#[test]
            fn $test() {
                super::$test($crate::Depth::Quick);
            })+
        }

        mod $part {
            $(#[test]
            #[ignore = "long"]
            fn $test() {
                super::$test($crate::Depth::Full);
            })+
        }
    };
}
