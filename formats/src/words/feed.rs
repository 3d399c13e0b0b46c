//! The iterators through which each layer of a reader draws on the layer below.

use crate::error::Result;
use std::sync::mpsc::sync_channel;
use std::time::Duration;

/// Items that come one at a time, or an error.
pub(super) type Feed<Item> = Box<dyn Iterator<Item = Result<Item>> + Send>;

/// Returns a feed that calls `next` until that gives `None`.
pub(super) fn feed<Item: 'static>(
    mut next: impl FnMut() -> Result<Option<Item>> + Send + 'static,
) -> Feed<Item> {
    Box::new(std::iter::from_fn(move || next().transpose()).fuse())
}

/// Items in batches of those that are at hand. A batch never waits for more input than its first
/// item needs.
pub(super) type Batches<Item> = Feed<Vec<Item>>;

/// The most words in a batch. So few stay in the processor's cache from input to output.
pub(super) const BATCH_WORDS: usize = 1024;

/// Returns the items of batches one at a time.
pub(super) fn unbatched<Item: Send + 'static>(mut batches: Batches<Item>) -> Feed<Item> {
    let mut batch = Vec::new().into_iter();
    feed(move || {
        while batch.len() == 0 {
            let Some(next) = batches.next().transpose()? else { return Ok(None) };
            batch = next.into_iter();
        }
        Ok(batch.next())
    })
}

/// A producer that has sent nothing for so long is taken to wait for its input.
const PATIENCE: Duration = Duration::from_millis(10);

/// Makes a feed of a parser that calls back for each item, by running it on a thread of its own.
/// The callback returns false once no more items are wanted.
pub(super) fn on_thread<Item: Send + 'static>(
    mut before_waiting: impl FnMut() + Send + 'static,
    parse: impl FnOnce(&dyn Fn(Item) -> bool) -> Result<()> + Send + 'static,
) -> Feed<Item> {
    let (sender, receiver) = sync_channel(BATCH_WORDS);
    let mut thread = Some(std::thread::spawn(move || parse(&|item| sender.send(item).is_ok())));
    feed(move || {
        let item = receiver.recv_timeout(PATIENCE).or_else(|_| {
            before_waiting();
            receiver.recv()
        });
        match thread.take_if(|_| item.is_err()) {
            Some(thread) => thread.join().expect("no parser panics").map(|()| None),
            None => Ok(item.ok()),
        }
    })
}

/// Passes each item and its index through `change`. If that fails, the items before it come first.
pub(super) fn convert<Item: Copy + Send + 'static>(
    mut batches: Batches<Item>,
    change: impl Fn(Item, u64) -> Result<Item> + Send + 'static,
) -> Batches<Item> {
    let (mut count, mut failure) = (0, None);
    feed(move || {
        failure.take().map_or(Ok(()), Err)?;
        let Some(mut batch) = batches.next().transpose()? else { return Ok(None) };
        for place in 0..batch.len() {
            match change(batch[place], count) {
                Ok(item) => (batch[place], count) = (item, count + 1),
                Err(error) => {
                    batch.truncate(place);
                    failure = Some(error);
                    break;
                }
            }
        }
        Ok(Some(batch))
    })
}
