//! The bits that a text such as `{a,~b[3:0]}` or `good|lost` selects among a design's signals.

use qrfec_sim::Slice;

/// Concatenations and inversions may be nested so deep.
const MAX_NESTING: usize = 32;
/// A message lists so many signals at most.
const MAX_LISTED: usize = 40;

/// A port of a design, or a signal of a trace.
#[derive(Clone, Copy, Debug)]
pub struct Declared<'a> {
    /// Its name, with no range.
    pub name: &'a str,
    /// The indices of its highest and of its lowest bit.
    pub indices: [i64; 2],
}

impl Declared<'_> {
    /// Returns the number of its bits.
    pub fn width(self) -> usize {
        self.indices[0].abs_diff(self.indices[1]) as usize + 1
    }

    /// Returns the place of the bit with this index, counted from the lowest.
    fn place_of(self, index: &str) -> Result<usize, String> {
        let (name, [highest, lowest]) = (self.name, self.indices);
        let range = highest.min(lowest)..=highest.max(lowest);
        let found = index.trim().parse().ok().filter(|index| range.contains(index));
        let place = found.map(|index| lowest.abs_diff(index) as usize);
        place.ok_or_else(|| format!("{name}[{highest}:{lowest}] has no bit '{index}'"))
    }

    /// Spells one of its bits, counted from the lowest.
    pub(super) fn spell_bit(self, place: usize) -> String {
        let [highest, lowest] = self.indices;
        match self.width() {
            1 => self.name.into(),
            _ => format!("{}[{}]", self.name, lowest + (highest - lowest).signum() * place as i64),
        }
    }
}

/// Some bits of a design's signals.
#[derive(Clone, Debug)]
pub struct Selection {
    /// How the user has spelled it, or the name of a whole signal.
    pub text: String,
    /// The value is the OR of these. Each has its slices from the lowest bit up.
    pub alternatives: Vec<Vec<Slice>>,
    /// The number of its bits.
    pub width: usize,
    /// Whether it is all of one signal, as that stands.
    pub is_whole: bool,
}

impl Selection {
    pub(super) fn whole(signals: &[Declared], port: usize) -> Self {
        let (text, width) = (signals[port].name.into(), signals[port].width());
        let alternatives = vec![vec![Slice { port, bits: 0..width, is_inverted: false }]];
        Self { text, alternatives, width, is_whole: true }
    }

    /// Reads a text. The error says what is wrong with it.
    pub(super) fn parse(text: &str, signals: &[Declared]) -> Result<Self, String> {
        if let Some(port) = find(text.trim(), signals) {
            return Ok(Self::whole(signals, port));
        }
        let alternatives = text.split('|').map(|term| slices(term, signals, MAX_NESTING));
        let alternatives = alternatives.collect::<Result<Vec<_>, _>>()?;
        let width =
            |slices: &Vec<Slice>| slices.iter().map(|slice| slice.bits.len()).sum::<usize>();
        if alternatives.len() > 1 && alternatives.iter().any(|slices| width(slices) > 1) {
            return Err("each side of | must be one bit".into());
        }
        Ok(Self {
            text: text.into(),
            width: width(&alternatives[0]),
            alternatives,
            is_whole: false,
        })
    }

    pub(crate) fn slices(&self) -> impl Iterator<Item = &Slice> {
        self.alternatives.iter().flatten()
    }

    /// Returns whether it has any bit of a signal.
    pub fn touches(&self, port: usize) -> bool {
        self.slices().any(|slice| slice.port == port)
    }
}

pub(super) fn listed(signals: &[Declared]) -> String {
    Vec::from_iter(signals.iter().take(MAX_LISTED).map(|signal| signal.name)).join(", ")
}

/// VHDL's names have no case, and GHDL writes them in lower case.
fn find(name: &str, signals: &[Declared]) -> Option<usize> {
    let exact = signals.iter().position(|signal| signal.name == name);
    exact.or_else(|| signals.iter().position(|signal| signal.name.eq_ignore_ascii_case(name)))
}

/// Returns the slices of a name, a part of one, an inverse or a concatenation, the lowest first.
fn slices(term: &str, signals: &[Declared], nesting: usize) -> Result<Vec<Slice>, String> {
    let (term, deeper) = (term.trim(), nesting.checked_sub(1).ok_or("it is nested too deeply")?);
    if let Some(inverted) = term.strip_prefix(['~', '!']) {
        let invert = |slice: Slice| Slice { is_inverted: !slice.is_inverted, ..slice };
        return Ok(slices(inverted, signals, deeper)?.into_iter().map(invert).collect());
    } else if let Some(inner) = term.strip_prefix('{') {
        let (inner, mut depth) = (inner.strip_suffix('}').ok_or("a { has no } at its end")?, 0);
        let is_between_terms = |character| {
            depth += i32::from(character == '{') - i32::from(character == '}');
            character == ',' && depth == 0
        };
        let terms = inner.split(is_between_terms).map(|term| slices(term, signals, deeper));
        return Ok(terms.collect::<Result<Vec<_>, _>>()?.into_iter().rev().flatten().collect());
    } else if let Some(port) = find(term, signals) {
        return Ok(Selection::whole(signals, port).alternatives.concat());
    }
    let (name, range) =
        term.strip_suffix(']').and_then(|rest| rest.rsplit_once('[')).unwrap_or((term, ""));
    let missing = || format!("there is no port '{name}'; there are {}", listed(signals));
    let port = find(name.trim_end(), signals).ok_or_else(missing)?;
    let (left, right) = range.split_once(':').unwrap_or((range, range));
    let (high, low) = (signals[port].place_of(left)?, signals[port].place_of(right)?);
    let slice = |bits| Slice { port, bits, is_inverted: false };
    // A range that runs against the declared one gives the bits in reverse.
    Ok(match high >= low {
        true => vec![slice(low..high + 1)],
        false => (high..=low).rev().map(|bit| slice(bit..bit + 1)).collect(),
    })
}
