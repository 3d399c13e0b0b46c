//! A block's words and their answers as planes, in sets of 64 words.

use crate::cosim::block::Block;
use qrfec_sim::{Isa, LANES, Square};

const SETS: usize = LANES / 64;
/// An answer is `m_axis_tuser`, and above it `m_axis_tdata`.
pub const USER_BITS: usize = 8;

type Batch = [u32; LANES];

/// For each batch of [`LANES`] words, a row for each bit and in it a plane for each set.
struct Planes {
    rows: Vec<[u64; SETS]>,
    width: usize,
}

impl Planes {
    /// Adds the next 32 bits of a batch, or as many as it has left, from the elements of `square`.
    #[inline(always)]
    fn push(&mut self, square: &mut Square<u32>) {
        let left = self.width - self.rows.len() % self.width;
        self.rows.extend_from_slice(&square.planes()[..left.min(32)]);
    }

    /// A set's planes are column `set % SETS` of these.
    #[inline(always)]
    fn around(&self, set: usize) -> &[[u64; SETS]] {
        &self.rows[set / SETS * self.width..][..self.width]
    }
}

#[inline(always)]
fn fill(square: &mut Square<u32>, value: impl Fn(usize) -> u32) {
    let elements = square.elements_mut();
    (0..LANES).for_each(|lane| elements[Square::<u32>::place_of(lane)] = value(lane));
}

pub struct Cargo {
    inputs: Planes,
    answers: Planes,
    square: Box<Square<u32>>,
    pub sets: usize,
}

impl Cargo {
    pub fn new(input_bits: usize, data_bits: usize, isa: Isa) -> Self {
        let [inputs, answers] =
            [input_bits, USER_BITS + data_bits].map(|width| Planes { rows: Vec::new(), width });
        Self { inputs, answers, square: Box::new(Square::new(isa)), sets: 0 }
    }

    pub fn clear(&mut self) {
        self.inputs.rows.clear();
        self.answers.rows.clear();
        self.sets = 0;
    }

    /// Adds a batch of at most 32 bits in each input and each answer, in the order of a [`Square`].
    #[inline(always)]
    pub fn load_narrow(&mut self, inputs: &Batch, answers: &Batch) {
        for (planes, elements) in [(&mut self.inputs, inputs), (&mut self.answers, answers)] {
            *self.square.elements_mut() = *elements;
            planes.push(&mut self.square);
        }
        self.sets += SETS;
    }

    /// Adds any batch. Returns false if for some word no answer would do, as the reference and the
    /// injected error disagree.
    pub fn load(&mut self, batch: &Block) -> bool {
        for low in (0..self.inputs.width).step_by(32) {
            fill(&mut self.square, |index| (batch.inputs[index] >> low) as u32);
            self.inputs.push(&mut self.square);
        }
        let answers: [_; LANES] = std::array::from_fn(|index| batch.expected(index));
        for low in (0..self.answers.width).step_by(32) {
            let piece = |index: usize| match (answers[index], low) {
                ((data, user), 0) => (data as u32) << USER_BITS | u32::from(user),
                ((data, _), _) => (data >> (low - USER_BITS)) as u32,
            };
            fill(&mut self.square, piece);
            self.answers.push(&mut self.square);
        }
        self.sets += SETS;
        answers.iter().enumerate().all(|(index, &answer)| batch.accepts(index, answer))
    }

    /// Offers a set to a group.
    #[inline(always)]
    pub fn offer(&self, set: usize, group: usize, port: &mut [u64]) {
        for (slot, row) in port.as_chunks_mut::<SETS>().0.iter_mut().zip(self.inputs.around(set)) {
            slot[group % SETS] = row[set % SETS];
        }
    }

    /// Whether a group's ports show the answers to a set.
    #[inline(always)]
    pub fn is_answered(&self, set: usize, group: usize, user: &[u64], data: &[u64]) -> bool {
        let (users, mut differences) = (self.answers.around(set).split_at(USER_BITS), 0);
        for (port, rows) in [(user, users.0), (data, users.1)] {
            for (slot, row) in port.as_chunks::<SETS>().0.iter().zip(rows) {
                differences |= slot[group % SETS] ^ row[set % SETS];
            }
        }
        differences == 0
    }
}
