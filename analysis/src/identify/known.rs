//! The presets and the lengths: as they are, reversed, and under a mask.

use super::evidence::{census, varied, weigh};
use super::fit::Fit;
use super::views::View;
use crate::Error;
use qrfec_codec::bits::mask;
use qrfec_codec::{Code, Decoded, Decoder, Word};
use qrfec_formats::words::{hex, reversed};
use std::cell::OnceCell;

/// Above this, decoding noise is too slow to do at every offset of a stream.
pub(super) const LONGEST_QUICK: usize = 48;
/// This many words of a view are tried first, to rule out a layout quickly.
const PROBES: usize = 48;

// These are the costs of choosing a layout, in bits. They rank a likely layout above a rare one.
/// Each preset costs this much more than the one before it, so that the first name of a code wins.
const PRESET_COST: f64 = 1.0 / 64.0;
const UNNAMED_COST: f64 = 0.5;
const INVERSION_COST: f64 = 1.0;
const REVERSAL_COST: f64 = 1.5;
const SHORTENING_COST: f64 = 2.0;

struct Layout {
    code: Code,
    preset: Option<&'static str>,
    cost: f64,
    decoder: OnceCell<Decoder>,
}

pub(super) struct KnownLayouts(Vec<Layout>);

impl KnownLayouts {
    pub fn new() -> Result<Self, Error> {
        let mut layouts = Vec::new();
        for (index, name) in Code::presets().enumerate() {
            layouts.push(Layout::new(name.parse()?, Some(name), index as f64 * PRESET_COST));
        }
        for plain in Code::lengths().map(Code::new) {
            let plain = plain?;
            for generator in plain.generators() {
                let code = plain.clone().with_generator(generator)?;
                let unnamed = [code.clone(), code.extended()]
                    .into_iter()
                    .filter(|code| layouts.iter().all(|known| known.code != *code));
                layouts.extend(
                    unnamed.map(|code| Layout::new(code, None, UNNAMED_COST)).collect::<Vec<_>>(),
                );
            }
        }
        Ok(Self(layouts))
    }

    pub fn widths(&self) -> Vec<usize> {
        census(self.0.iter().map(|layout| layout.code.n()))
            .into_iter()
            .map(|(width, _)| width)
            .collect()
    }

    /// Returns the options that select a code, with a preset's name where there is one.
    pub fn options(&self, code: &Code) -> String {
        let same_rows = self
            .0
            .iter()
            .filter(|layout| layout.code.n() == code.n() && layout.code.matrix() == code.matrix());
        let named =
            same_rows.filter_map(|layout| Some((layout.code.mask() ^ code.mask(), layout.preset?)));
        match named.min_by_key(|&(mask, _)| mask != 0) {
            None => code.options(),
            Some((0, name)) => format!("--code {name}"),
            Some((mask, name)) => format!("--code {name} --mask {}", hex(mask, code.n())),
        }
    }

    pub fn fits(&self, view: &View) -> Vec<Fit> {
        let longer = self.0.iter().filter(|layout| {
            view.has_natural_width
                && layout.code.n() > view.width
                && layout.code.shortening() == 0
                && !layout.code.has_layout()
        });
        let shortened = longer
            .filter_map(|layout| layout.code.clone().shortened(layout.code.n() - view.width).ok());
        let shortened: Vec<Layout> =
            shortened.map(|code| Layout::new(code, None, SHORTENING_COST)).collect();
        let layouts =
            self.0.iter().filter(|layout| layout.code.n() == view.width).chain(&shortened);
        let probes = OnceCell::new();
        let mut fits = Vec::new();
        // Narrow values are no words of a long code, which would be slow to tell by decoding.
        let used = view.words.iter().fold(0, |all, word| all | word).count_ones() as usize;
        for layout in layouts.filter(|layout| 4 * used > 3 * (layout.code.n() - layout.code.k())) {
            let probes = probes.get_or_init(|| varied(&view.words, PROBES));
            fits.extend(
                [false, true]
                    .into_iter()
                    .flat_map(|is_reversed| layout.fits(view, probes, is_reversed)),
            );
        }
        fits
    }
}

impl Layout {
    fn new(code: Code, preset: Option<&'static str>, cost: f64) -> Self {
        Self { code, preset, cost, decoder: OnceCell::new() }
    }

    /// Tries the layout with no mask, and with the mask that the commonest syndrome points to.
    fn fits(&self, view: &View, probes: &[Word], is_reversed: bool) -> Vec<Fit> {
        let (code, n) = (&self.code, view.width);
        let turned = |word: Word| if is_reversed { reversed(word, n) } else { word };
        let syndrome = |word: Word| word ^ code.encode(code.message_of(word));
        let syndromes =
            census(census(probes.iter().copied()).iter().map(|&(word, _)| syndrome(turned(word))));
        let has_clean = syndromes.iter().any(|&(syndrome, _)| syndrome == 0);
        let unmasked = (has_clean || n <= LONGEST_QUICK || !view.is_stream).then_some((0, 0.0));
        let masked = syndromes
            .first()
            .filter(|&&(commonest, count)| commonest != 0 && count > 1)
            .map(|&(commonest, _)| {
                let is_inversion = commonest == syndrome(code.mask() ^ mask(n));
                // A fitted mask makes one word clean for nothing, and with it that word's inverse.
                if is_inversion {
                    (mask(n), INVERSION_COST)
                } else {
                    (commonest, 2.0 * (n - code.k()) as f64)
                }
            });
        let fit = |(pattern, cost): (Word, f64)| {
            let decoder = self.decoder.get_or_init(|| Decoder::fastest(code));
            let ours = |&word: &Word| turned(word) ^ pattern;
            let few = probes.iter().step_by(probes.len().div_ceil(8)).map(ours);
            let is_telling = |word: &Word| {
                let Decoded { message, errors } = decoder.decode(*word);
                errors.is_some() && code.encode(message) != 0
            };
            few.into_iter().find(is_telling)?;
            let cost =
                view.cost + self.cost + cost + REVERSAL_COST * f64::from(u8::from(is_reversed));
            let evidence = weigh(code, decoder, view.words.iter().map(ours), cost)?;
            let rows: Vec<Word> = code.matrix().into_iter().map(turned).collect();
            let found =
                Code::from_matrix(n, &rows).ok()?.with_mask(turned(code.mask() ^ pattern)).ok()?;
            Some(Fit::new(found, self.description(is_reversed, pattern), view, evidence, cost))
        };
        unmasked.into_iter().chain(masked).filter_map(fit).collect()
    }

    fn description(&self, is_reversed: bool, pattern: Word) -> String {
        let code = &self.code;
        let name =
            self.preset.map_or_else(|| format!("generator {:#x}", code.generator()), String::from);
        let order = if is_reversed { ", lowest bit first" } else { "" };
        let inversion = if pattern == mask(code.n()) {
            ", inverted"
        } else if pattern != 0 {
            ", masked"
        } else {
            ""
        };
        format!("{code} {name}{order}{inversion}")
    }
}
