//! Sums of products as a list of steps, so that each sum is reduced only once.

/// Value 0 is one. Each further value is a sum of earlier ones, each times a factor.
#[derive(Default)]
pub(crate) struct Products {
    terms: Vec<Term>,
    /// The terms in a sum, and how many such sums follow each other. Long runs are the quickest.
    runs: Vec<(usize, usize)>,
    sums: usize,
}

pub(super) struct Term {
    /// Factor 0 is one, and factor i + 1 is input i.
    pub factor: u8,
    pub value: u32,
}

impl Products {
    pub const ONE: u32 = 0;

    /// Returns the sum of up to eight values, each times an input or by itself.
    pub fn sum(&mut self, terms: &[(Option<usize>, u32)]) -> u32 {
        self.terms.extend(terms.iter().map(|&(input, value)| Term {
            factor: input.map_or(0, |input| input as u8 + 1),
            value,
        }));
        match self.runs.last_mut() {
            Some((length, count)) if *length == terms.len() => *count += 1,
            _ => self.runs.push((terms.len(), 1)),
        }
        self.sums += 1;
        self.sums as u32
    }

    /// Returns all values. `sum` gets the terms of the next one, and those so far.
    #[inline(always)]
    pub(super) fn run(&self, sum: impl Fn(&[Term], &[u64]) -> u64) -> Vec<u64> {
        let (mut values, mut rest, mut next) = (vec![1; 1 + self.sums], &self.terms[..], 1);
        for &(length, count) in &self.runs {
            let run = rest.split_off(..length * count).expect("each run has its terms");
            // With its length known, a sum needs no loop.
            macro_rules! each_of {
                ($($length:literal)*) => {
                    match length {
                        $($length => for terms in run.as_chunks::<$length>().0 {
                            (values[next], next) = (sum(terms, &values), next + 1);
                        })*
                        _ => unreachable!("no matrix has more columns"),
                    }
                };
            }
            each_of!(1 2 3 4 5 6 7 8);
        }
        values
    }
}
