//! Lays text out in lines. A line breaks between terms, and inside one only if it fills a line by
//! itself.

const COLUMNS: usize = 100;
const INDENT: usize = 4;

/// The text of an expression, with the places at which its line may break.
#[derive(Clone)]
pub(super) enum Phrase {
    Word(String),
    List { open: String, items: Vec<Self>, separator: String, close: String, is_column: bool },
}

impl<Text: Into<String>> From<Text> for Phrase {
    fn from(text: Text) -> Self {
        Self::Word(text.into())
    }
}

impl Phrase {
    /// Returns a list whose terms fill each line before they go on to the next.
    pub fn list(items: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        let (items, separator) = (items.into_iter().collect(), separator.into());
        Self::List { open: String::new(), items, separator, close: String::new(), is_column: false }
    }

    /// Returns a list whose terms each get a line, unless all fit one.
    pub fn column(items: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        let (items, separator) = (items.into_iter().collect(), separator.into());
        Self::List { open: String::new(), items, separator, close: String::new(), is_column: true }
    }

    pub fn between(self, before: &str, after: &str) -> Self {
        match self {
            Self::Word(word) => Self::Word(format!("{before}{word}{after}")),
            Self::List { open, items, separator, close, is_column } => Self::List {
                open: format!("{before}{open}"),
                items,
                separator,
                close: close + after,
                is_column,
            },
        }
    }

    pub fn flat(&self) -> String {
        match self {
            Self::Word(word) => word.clone(),
            Self::List { open, items, separator, close, .. } => {
                format!(
                    "{open}{}{close}",
                    items.iter().map(Self::flat).collect::<Vec<_>>().join(separator)
                )
            }
        }
    }
}

pub(super) struct Page {
    pub text: String,
    /// The characters that start a comment.
    marker: &'static str,
    indent: usize,
}

impl Page {
    pub fn new(marker: &'static str) -> Self {
        Self { text: String::new(), marker, indent: 0 }
    }

    pub fn indent(&mut self) {
        self.indent += INDENT;
    }

    pub fn outdent(&mut self) {
        self.indent -= INDENT;
    }

    /// Ends a paragraph, unless none has begun.
    pub fn gap(&mut self) {
        let last = self.text.lines().next_back().unwrap_or("").trim();
        let opens = last.is_empty()
            || last.ends_with("begin")
            || last.ends_with(" is")
            || last.ends_with('(')
            || last.ends_with(" then")
            || last.ends_with("----");
        if !opens {
            self.text.push('\n');
        }
    }

    pub fn fits(&self, text: &str) -> bool {
        self.indent + text.len() <= COLUMNS
    }

    pub fn line(&mut self, phrase: impl Into<Phrase>) {
        self.text.extend(std::iter::repeat_n(' ', self.indent));
        self.write(&phrase.into(), self.indent + INDENT, 0);
        self.text.push('\n');
    }

    /// Writes lines with their comments in one column. A comment that would not fit goes above its
    /// line.
    pub fn table(&mut self, rows: &[(String, &str)]) {
        let widest = rows
            .iter()
            .filter(|(_, comment)| !comment.is_empty())
            .map(|(code, _)| code.len())
            .max();
        rows.iter().for_each(|(code, comment)| self.remarked(code, widest.unwrap_or(0), comment));
    }

    pub fn remarked(&mut self, code: &str, width: usize, comment: &str) {
        let both = format!("{code:width$}  {} {comment}", self.marker);
        if comment.is_empty() {
            self.line(code);
        } else if self.fits(&both) {
            self.line(both);
        } else {
            self.comment(comment);
            self.line(code);
        }
    }

    /// Writes what a file is, and where it is from. The lines of `origin` stay whole, so that a
    /// command in them can be pasted.
    pub fn header(&mut self, about: &str, origin: &str) {
        self.comment(&format!("{about}\n"));
        origin.lines().for_each(|line| self.line(format!("{} {line}", self.marker)));
    }

    pub fn comment(&mut self, text: &str) {
        for paragraph in text.split('\n') {
            let mut line = self.marker.to_owned();
            for word in paragraph.split(' ').filter(|_| !paragraph.is_empty()) {
                if line != self.marker && !self.fits(&format!("{line} {word}")) {
                    self.line(std::mem::replace(&mut line, self.marker.to_owned()));
                }
                line = format!("{line} {word}");
            }
            self.line(line);
        }
    }

    fn column(&self) -> usize {
        self.text.len() - self.text.rfind('\n').map_or(0, |end| end + 1)
    }

    /// Writes a phrase. Its further lines start at `indent`, and `after` more characters will
    /// follow on the last.
    fn write(&mut self, phrase: &Phrase, indent: usize, after: usize) {
        let flat = phrase.flat();
        let Phrase::List { open, items, separator, close, is_column } = phrase else {
            return self.text += &flat;
        };
        if self.column() + flat.len() + after <= COLUMNS {
            return self.text += &flat;
        }
        self.text += open;
        for (index, item) in items.iter().enumerate() {
            let is_last = index + 1 == items.len();
            let (length, after) = (
                item.flat().len(),
                if is_last { close.len() + after } else { separator.trim_end().len() },
            );
            let (fits_here, fits_below) =
                (self.column() + length + after <= COLUMNS, indent + length + after <= COLUMNS);
            // A long list starts on a line of its own, so that its terms line up.
            let starts_below = index == 0 && (*is_column || items.len() > 3) && !open.is_empty();
            let is_cramped = self.column() > COLUMNS * 3 / 4;
            let moves = starts_below
                || index > 0 && *is_column
                || !fits_here && (fits_below || index > 0 && (items.len() > 2 || is_cramped));
            if moves && self.column() > indent {
                self.text.truncate(self.text.trim_end().len());
                self.text.extend(['\n'].into_iter().chain(std::iter::repeat_n(' ', indent)));
            }
            self.write(item, if moves { indent + INDENT } else { indent }, after);
            self.text += if is_last { close } else { separator };
        }
    }
}

#[test]
fn a_line_breaks_between_terms() {
    let term = |i: usize| {
        Phrase::list([format!("value_{i}").into(), "20'h12345".into()], " & ").between("^(", ")")
    };
    let mut page = Page::new("//");
    page.line(Phrase::list((0..9).map(term), ", ").between("assign x = {", "};"));
    let lines: Vec<&str> = page.text.lines().collect();
    assert!(lines.len() == 4 && lines.iter().all(|line| line.len() <= COLUMNS), "{}", page.text);
    assert!(lines.iter().all(|line| line.matches('(').count() == line.matches(')').count()));
}
