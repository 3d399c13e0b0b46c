//! The transmitter and the receiver that a core gains with frames.

use super::Core;
use super::top::CoreTop;
use crate::port::ports_of;
use crate::{Architecture, Error, Pace, Port, Protocol, Reset, Shape, link, soft, stream};
use qrfec_codec::frame::FrameFormat;
use rust_hdl_core::block::Block;

/// A transmitter and a receiver of frames, both with AXI4-Stream ports.
///
/// ```
/// use qrfec_hdl::CoreOptions;
///
/// let core = "--soft-bits 4 --frame 8".parse::<CoreOptions>()?.core(&"golay24".parse()?)?;
/// let link = core.link().unwrap();
/// assert_eq!(link.format().length(), 64 + 8 * 24);
/// assert!(link.pace().cycles_per_symbol <= 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Link {
    format: FrameFormat,
    pace: Pace,
    pub(super) transmitter: CoreTop,
    pub(super) receiver: CoreTop,
}

impl Core {
    /// Adds a transmitter and a receiver of these frames, which must be of the core's code.
    pub fn with_frames(self, format: &FrameFormat) -> Result<Self, Error> {
        let Self { code, parallel, shape, reset, .. } = &self;
        let timing_alone = Shape {
            latency: shape.latency,
            has_fixed_latency: shape.has_fixed_latency,
            ..Shape::default()
        };
        if *shape != timing_alone {
            return Err(Error::Unsupported(
                "a transmitter and a receiver have ports of their own; with --frame, leave out \
                 --interface, --emit and the widths"
                    .into(),
            ));
        } else if format.code() != code {
            return Err(Error::Unsupported(
                "the frames are of another code; make them from the core's".into(),
            ));
        }
        let decoding = match &self.bit_true_model {
            Some(model) => {
                let (_, build_engine) = Architecture::for_soft_method(model.method())?;
                soft::decoding_stage(model, build_engine(model, *parallel, shape)?)
            }
            None => {
                stream::decoding_stage(
                    code,
                    self.architecture.decoding(code, *parallel)?,
                    shape,
                    0,
                )?
                .1
            }
        };
        let (receiver, pace) = link::receiver(format, self.bit_true_model.as_ref(), decoding);
        let [transmitter, receiver] = [link::transmitter(format), receiver]
            .map(|top| CoreTop::new(top, *reset, Protocol::Axis));
        Ok(Self {
            link: Some(Link { format: format.clone(), pace, transmitter, receiver }),
            ..self
        })
    }

    /// Returns the transmitter and the receiver, if it has [frames](Self::with_frames). Their tops are
    /// `<name>_transmitter` and `<name>_receiver`.
    pub fn link(&self) -> Option<&Link> {
        self.link.as_ref()
    }
}

impl Link {
    pub(super) fn with_reset(self, reset: Reset) -> Self {
        let [transmitter, receiver] =
            [self.transmitter, self.receiver].map(|top| top.with_reset(reset, Protocol::Axis));
        Self { transmitter, receiver, ..self }
    }

    /// Returns the format of its frames.
    pub fn format(&self) -> &FrameFormat {
        &self.format
    }

    /// Returns the symbol rate that the receiver keeps up with.
    pub fn pace(&self) -> Pace {
        self.pace
    }

    /// Returns the transmitter as a rust-hdl block, for `qrfec-sim`.
    pub fn transmitter(&self) -> &dyn Block {
        &self.transmitter.module
    }

    /// Returns the receiver as a rust-hdl block, for `qrfec-sim`.
    pub fn receiver(&self) -> &dyn Block {
        &self.receiver.module
    }

    /// Returns the transmitter's ports.
    pub fn transmitter_ports(&self) -> Vec<Port> {
        ports_of(&self.transmitter.module)
    }

    /// Returns the receiver's ports.
    pub fn receiver_ports(&self) -> Vec<Port> {
        ports_of(&self.receiver.module)
    }
}
