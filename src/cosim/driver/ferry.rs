//! Carries words between the lanes and the ports' planes: bit by bit if they are few, else by
//! transposing all lanes at once.

use crate::cosim::ports::Ports;
use qrfec_codec::Word;
use qrfec_sim::{LANES, Port, Simulator, Square};

pub(super) const GROUPS: usize = LANES / 64;

/// From this many lanes on, a transposition is quicker.
const MANY: usize = 6;

pub(super) struct Ferry {
    square: Box<Square<u32>>,
    /// Each lane and its word.
    pub passengers: Vec<(usize, Word)>,
}

fn slots(simulator: &Simulator, port: Port) -> &[[u64; GROUPS]] {
    simulator.planes(port).as_chunks().0
}

impl Ferry {
    pub fn new(simulator: &Simulator) -> Self {
        Self { square: Box::new(Square::new(simulator.isa())), passengers: Vec::new() }
    }

    /// Puts the passengers on a port. They are those of these `lanes`.
    #[inline]
    pub fn deliver(&mut self, simulator: &mut Simulator, port: Port, lanes: [u64; GROUPS]) {
        if self.passengers.len() < MANY {
            return self
                .passengers
                .iter()
                .for_each(|&(lane, word)| simulator.set(port, lane, word));
        }
        for low in (0..port.width()).step_by(32) {
            let elements = self.square.elements_mut();
            self.passengers.iter().for_each(|&(lane, word)| {
                elements[Square::<u32>::place_of(lane % LANES)] = (word >> low) as u32
            });
            self.square
                .blend_into(simulator.planes_mut(port.bits(low, 32)).as_chunks_mut().0, lanes);
        }
    }

    /// Gives each passenger its lane's `m_axis_tdata`, and `user` its `m_axis_tuser`.
    #[inline]
    pub fn fetch(&mut self, simulator: &Simulator, ports: &Ports, users: &mut [u8; LANES]) {
        if self.passengers.len() < MANY {
            for (lane, word) in &mut self.passengers {
                (*word, users[*lane]) = (
                    simulator.get(ports.data_out, *lane),
                    simulator.get(ports.user_out, *lane) as u8,
                );
            }
            return;
        }
        let (data, user_bits) = (slots(simulator, ports.data_out), ports.user_out.width());
        self.square.load(slots(simulator, ports.user_out), data);
        for (lane, word) in &mut self.passengers {
            let element = self.square.elements()[Square::<u32>::place_of(*lane % LANES)];
            (*word, users[*lane % LANES]) =
                ((element >> user_bits).into(), (element & ((1 << user_bits) - 1)) as u8);
        }
        for low in (32 - user_bits..data.len()).step_by(32) {
            self.square.load(&data[low..], &[]);
            for (lane, word) in &mut self.passengers {
                *word |= Word::from(self.square.elements()[Square::<u32>::place_of(*lane % LANES)])
                    << low;
            }
        }
    }
}
