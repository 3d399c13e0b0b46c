//! Enums whose values a command line names, such as the formats.

/// A value of an option, with the name and the help that a command line gives it.
///
/// ```
/// use qrfec_formats::words::{Format, OptionValue};
///
/// assert_eq!(Format::from_name("hex-bytes"), Some(Format::HexBytes));
/// assert_eq!(Format::Dec.help(), "Decimal");
/// ```
pub trait OptionValue: Copy + Send + Sync + 'static {
    /// All values, in the order in which a help text lists them.
    const ALL: &'static [Self];

    /// Returns the name that selects this value, such as `bits-lsb`.
    fn name(self) -> &'static str;

    /// Returns a description of one line.
    fn help(self) -> &'static str;

    /// Returns the value that has this name.
    fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|value| value.name() == name)
    }
}

/// Defines an enum and its [`OptionValue`] from a table of variants, names and help.
macro_rules! option_values {
    ($(#[$doc:meta])* pub enum $enum:ident { $($variant:ident, $name:literal, $help:literal;)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $enum {
            $(#[doc = $help] $variant,)*
        }

        impl $crate::words::option_value::OptionValue for $enum {
            const ALL: &'static [Self] = &[$(Self::$variant),*];

            fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            fn help(self) -> &'static str {
                match self {
                    $(Self::$variant => $help,)*
                }
            }
        }
    };
}

pub(super) use option_values;
