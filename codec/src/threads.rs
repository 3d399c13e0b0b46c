//! Long searches on all processors, with results that do not depend on their number.

use std::sync::atomic::{AtomicUsize, Ordering};

/// Returns the result of `work` for each part, in the order of the parts.
pub(crate) fn map<Part: Sync, Output: Send>(
    parts: &[Part],
    work: impl Fn(&Part) -> Output + Sync,
) -> Vec<Output> {
    let next = AtomicUsize::new(0);
    let worker = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        Vec::from_iter(indices.map_while(|index| Some((index, work(parts.get(index)?)))))
    };
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let mut outputs: Vec<(usize, Output)> = std::thread::scope(|scope| {
        let workers = Vec::from_iter((0..threads).map(|_| scope.spawn(worker)));
        workers.into_iter().flat_map(|worker| worker.join().expect("no work panics")).collect()
    });
    outputs.sort_by_key(|output| output.0);
    outputs.into_iter().map(|output| output.1).collect()
}
