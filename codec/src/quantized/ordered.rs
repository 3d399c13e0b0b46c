//! Ordered statistics on quantized values.

use super::received::Received;
use super::search::CodewordSearch;
use crate::ordered::{SearchPlan, Work, cheapest_error};
use crate::step::Observer;
use crate::{Code, Error, SoftOptions, Word};

pub(super) struct OrderedStatistics {
    plan: SearchPlan,
    effort: SoftOptions,
}

impl OrderedStatistics {
    pub fn new(code: &Code, options: &SoftOptions) -> Result<Self, Error> {
        let plan = SearchPlan::new(code, options)?;
        let usual = options.order.is_none().then_some(plan.candidates);
        let (order, candidates) = (options.order, options.candidates.or(usual));
        Ok(Self { plan, effort: SoftOptions { order, candidates, min_confidence: None } })
    }

    fn search(&self, code: &Code, received: &Received, observer: &mut Observer) -> (Word, Work) {
        let magnitudes = &mut [0; Word::BITS as usize][..code.n()];
        magnitudes.iter_mut().zip(received.magnitudes()).for_each(|(to, from)| *to = from);
        cheapest_error(code, &self.plan, received.hard, magnitudes, observer)
    }
}

impl CodewordSearch for OrderedStatistics {
    fn best(&self, code: &Code, received: &Received, observer: &mut Observer) -> Word {
        received.hard ^ self.search(code, received, observer).0
    }

    fn work(&self, code: &Code, received: &Received) -> Option<Work> {
        Some(self.search(code, received, &mut Observer::none()).1)
    }

    fn effort(&self) -> SoftOptions {
        self.effort
    }

    fn order(&self) -> usize {
        self.effort.order.unwrap_or(self.plan.order())
    }

    fn candidates(&self) -> usize {
        self.plan.candidates
    }
}
