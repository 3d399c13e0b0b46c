//! The options of a core as arguments of the command. They come from the table in `qrfec-hdl`.

use crate::cli::report::note;
use clap::{Arg, ArgAction, ArgMatches, Command};
use qrfec_codec::Code;
use qrfec_codec::frame::FrameFormat;
use qrfec_hdl::{CoreOption, CoreOptions, Scope};

/// The options of a core from one [`Scope`] to another.
pub struct Arguments<const FROM: u8, const TO: u8>(pub CoreOptions);

pub type StreamArguments = Arguments<0, { Scope::Streams as u8 }>;
pub type CoreArguments = Arguments<0, { Scope::Core as u8 }>;
pub type HardwareArguments = Arguments<0, { Scope::Component as u8 }>;
pub type FrameArguments = Arguments<{ Scope::Frames as u8 }, { Scope::Frames as u8 }>;

impl<const FROM: u8, const TO: u8> Arguments<FROM, TO> {
    fn options() -> impl Iterator<Item = &'static CoreOption> {
        CoreOption::all().iter().filter(|option| (FROM..=TO).contains(&(option.scope as u8)))
    }
}

impl FrameArguments {
    /// Returns the format of the frames, if any are asked for, and tells the user of a poor sync word.
    pub fn format(&self, code: &Code) -> Result<Option<FrameFormat>, qrfec_codec::Error> {
        let format = self.0.frames.format(code)?;
        note(format.as_ref().and_then(|format| format.sync().hint()));
        Ok(format)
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

impl<const FROM: u8, const TO: u8> clap::Args for Arguments<FROM, TO> {
    fn augment_args(command: Command) -> Command {
        command.args(Self::options().map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const FROM: u8, const TO: u8> clap::FromArgMatches for Arguments<FROM, TO> {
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
