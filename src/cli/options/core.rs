//! The options of a core as arguments of the command. They come from the table in `qrfec-hdl`.

use clap::{Arg, ArgAction, ArgMatches, Command};
use qrfec_hdl::{CoreOption, CoreOptions, Scope};

/// The options of a core up to a [`Scope`].
pub struct Arguments<const SCOPE: u8>(pub CoreOptions);

pub type StreamArguments = Arguments<{ Scope::Streams as u8 }>;
pub type CoreArguments = Arguments<{ Scope::Core as u8 }>;
pub type HardwareArguments = Arguments<{ Scope::Component as u8 }>;

impl<const SCOPE: u8> Arguments<SCOPE> {
    fn options() -> impl Iterator<Item = &'static CoreOption> {
        CoreOption::all().iter().filter(|option| option.scope as u8 <= SCOPE)
    }
}

fn argument(option: &'static CoreOption) -> Arg {
    let argument = Arg::new(option.name).long(option.name).help(option.help);
    let argument = option.requires.into_iter().fold(argument, Arg::requires);
    let checked =
        |text: &str| CoreOptions::default().set(option.name, text).map(|()| text.to_owned());
    match option.value_name {
        Some(value_name) => {
            argument.value_name(value_name).allow_negative_numbers(true).value_parser(checked)
        }
        None => argument.action(ArgAction::SetTrue),
    }
}

impl<const SCOPE: u8> clap::Args for Arguments<SCOPE> {
    fn augment_args(command: Command) -> Command {
        command.args(Self::options().map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const SCOPE: u8> clap::FromArgMatches for Arguments<SCOPE> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut arguments = Self(CoreOptions::default());
        arguments.update_from_arg_matches(matches)?;
        Ok(arguments)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for option in Self::options() {
            for text in matches.get_raw(option.name).into_iter().flatten() {
                let outcome = self.0.set(option.name, &text.to_string_lossy());
                outcome.map_err(|error| {
                    clap::Error::raw(clap::error::ErrorKind::InvalidValue, error)
                })?;
            }
        }
        Ok(())
    }
}
