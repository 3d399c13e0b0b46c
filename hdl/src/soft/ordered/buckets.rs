//! A bucket sort, with a linked list for each magnitude.

use qrfec_circuit::{Module, Wire, concat, mux, select};

/// The cycles from the last insertion to the first item, unless its bucket comes after empty ones.
pub(super) const START_CYCLES: usize = 4;

/// Builds the sorter. After `clear`, it `inserts` each `item` with its `magnitude`. Once that
/// `is_complete` it offers them by rising magnitude, and equal ones in the reverse of their order.
/// Each bucket costs one cycle more than its items.
pub(super) fn bucket_sorter(item_bits: usize, magnitude_bits: usize) -> Module {
    let about = "Sorts items by their magnitude. Each magnitude has a bucket, which is a linked list with the newest \
                 item at its head.";
    let mut m = Module::new("bucket_sorter", about);
    let [clear, inserts] = ["clear", "inserts"].map(|name| m.input(name, 1));
    let (item, magnitude) = (m.input("item", item_bits), m.input("magnitude", magnitude_bits));
    let [is_complete, takes] = ["is_complete", "takes"].map(|name| m.input(name, 1));
    let (always, never, buckets) = (Wire::flag(true), Wire::flag(false), 1 << magnitude_bits);
    let heads = m.instance(
        "heads",
        Module::ram("head_ram", "The newest item of each bucket.", item_bits, buckets),
    );
    let about = "For each item {whether one came before it in its bucket, which that is}.";
    let links = m.instance("links", Module::ram("link_ram", about, item_bits + 1, 1 << item_bits));

    let walks = m.stage("walks", &(is_complete & !&inserts), &always);
    let (valid, next_level) =
        (m.register("valid", 1), m.register("next_level", magnitude_bits + 1));
    let moves = m.wire("moves", &(!&walks | !&valid | takes));
    let [next_bucket, is_past] =
        m.fields("next", &next_level, [("bucket", magnitude_bits), ("is_past_all", 1)]);
    let bucket = m.wire("bucket", &mux(&walks, &next_bucket, &magnitude));
    let occupied = m.register("occupied", buckets);
    let filled = concat((0..buckets).map(|level| &inserts & magnitude.is(level)));
    let filled = m.wire("filled", &filled);
    m.update_always(&occupied, &(&occupied | filled).when(&!clear));
    let flags = (0..buckets).map(|level| (bucket.like(level), occupied.bit(level)));
    let has_head = m.stage("has_head", &select(&bucket, flags.collect()), &moves);

    m.note("A new item becomes the head, and links to the old one. The RAM does not show that yet if it has just come.");
    let inserted = m.stage("inserted", &inserts, &always);
    let (new_item, new_level) =
        (m.stage("new_item", &item, &always), m.stage("new_level", &magnitude, &always));
    let follows = m.stage("follows", &(&inserted & new_level.equals(&magnitude)), &always);
    let last_item = m.stage("last_item", &new_item, &always);
    let old_head = m.wire("old_head", &mux(&follows, &last_item, &heads.output("data")));

    m.note("The walk follows the links of one bucket, and then goes on to the head of the next.");
    let [from_head, is_exhausted] = ["from_head", "is_exhausted"].map(|name| m.register(name, 1));
    let [linked, has_link] =
        m.fields("link", &links.output("data"), [("item", item_bits), ("is_valid", 1)]);
    let is_found = m.wire("is_found", &((&from_head & &has_head) | (&valid & has_link)));
    let found = m.wire("found", &mux(&from_head, &heads.output("data"), &linked));
    let opens = m.wire("opens", &(!&is_found & !&is_past));
    for (flag, next) in
        [(&valid, &is_found), (&from_head, &opens), (&is_exhausted, &(!&is_found & is_past))]
    {
        m.update(flag, &[(&!&walks, &never), (&moves, next)]);
    }
    m.update(
        &next_level,
        &[(&!&walks, &next_level.like(0)), (&(&moves & &opens), &next_level.plus(1))],
    );
    let level = m.stage("level", &bucket, &(&moves & &opens));
    let offers = m.wire("offers", &(&moves & is_found));
    for (ram, address, written, data) in [
        (&heads, &bucket, &new_level, &new_item),
        (&links, &found, &new_item, &concat([old_head, has_head])),
    ] {
        let inputs = [
            ("write_enable", &inserted),
            ("write_address", written),
            ("write_data", data),
            ("enable", &moves),
            ("address", address),
        ];
        m.connect(ram, &inputs);
    }

    m.output("valid", &valid);
    for (name, value) in [("sorted_item", &found), ("sorted_magnitude", &level)] {
        let held = m.stage(name, value, &offers);
        m.output(name, &held);
    }
    m.output("is_exhausted", &is_exhausted);
    m.describe(&[
        ("clear", "empty the buckets"),
        ("is_complete", "no more items follow"),
        ("takes", "take the sorted item, if it is valid"),
        ("sorted_item", "the last one stays"),
        ("is_exhausted", "every item has been taken"),
        ("next_level", "the bucket after the present one"),
    ]);
    m.finish()
}
