//! Frames between gaps of noise, in random polarity.

use super::point::Point;
use qrfec_codec::frame::FrameReceiver;
use qrfec_cosim::channel::Channel;
use rand::{Rng, RngExt};

/// The most symbols of noise before a frame.
const MAX_GAP: usize = 128;

/// A receiver, and the fade that each of its frames suffers.
pub(super) struct FrameTrial {
    pub receiver: FrameReceiver,
    /// The symbols in a row that are noise alone. They lie anywhere in the frame.
    pub fade: usize,
}

impl FrameTrial {
    /// Sends so many frames as one stream. The point counts frames as its words.
    pub fn send(&self, channel: Channel, frames: usize, random: &mut impl Rng) -> Point {
        let (format, mut receiver) = (self.receiver.format(), self.receiver.clone());
        let (mut point, mut samples) =
            (Point { words: frames as u64, ..Point::default() }, Vec::new());
        for _ in 0..frames {
            let payload =
                Vec::from_iter((0..format.payload_bytes()).map(|_| random.random::<u8>()));
            let bits = format.encode(&payload).expect("the payload has the format's length");
            let fade_start = random.random_range(0..=bits.len() - self.fade);
            samples.clear();
            channel.add_noise(random.random_range(1..=MAX_GAP), random, &mut samples);
            channel.send_frame(
                &bits,
                random.random(),
                fade_start..fade_start + self.fade,
                random,
                &mut samples,
            );

            // A frame is reported with its last symbol, so no earlier one can come out here.
            let mut is_lost = true;
            for found in receiver.push(&samples) {
                match found.payload {
                    Some(received) if received.bytes == payload => is_lost = false,
                    Some(_) => point.undetected += 1,
                    None => point.flagged += 1,
                }
            }
            point.word_errors += u64::from(is_lost);
        }
        point
    }
}
