//! Trees as SVG. Each drawing is a whole `<svg>` element, and a [`Stack`] makes one picture of many.
//!
//! No font is at hand to measure, so text is set in a monospace font and other scripts get a wide estimate.

use std::fmt::Write as _;
use std::io::{self, Seek, Write};

use tempfile::SpooledTempFile;
use unicode_width::UnicodeWidthChar;

use crate::formats::trees::Document;
use crate::model::sentence::Sentence;
use crate::sorting::Sorting;

pub(crate) const MARGIN: usize = 16;
const LEVEL_HEIGHT: usize = 26;
const WORD_GAP: usize = 18;
/// An arc leaves its head this far from the middle, where the head's own arrow arrives.
const ARC_OFFSET: usize = 7;
const CAPTION_HEIGHT: usize = 22;
const LINE_COLOUR: &str = "#667085";

/// A size in pixels and a colour.
#[derive(Clone, Copy)]
pub(crate) struct Font(usize, &'static str);

impl Font {
    pub const WORD: Self = Self(16, "#101828");
    pub const LABEL: Self = Self(12, "#1849a9");
    pub const NOTE: Self = Self(11, LINE_COLOUR);

    /// At least the width of `text` in the usual fonts.
    pub fn width(self, text: &str) -> usize {
        let hundredths = |letter: char| match letter {
            '\0'..='\u{24f}' | '\u{1e00}'..='\u{1eff}' => 62,
            // Indic vowel signs take room, though terminals give some of them none.
            '\u{93e}'..='\u{940}' | '\u{949}'..='\u{94c}' | '\u{903}' => 35,
            '\u{900}'..='\u{97f}' => 80 * letter.width().unwrap_or(0),
            _ => 110 * letter.width().unwrap_or(1).min(1),
        };
        (text.chars().map(hundredths).sum::<usize>() * self.0).div_ceil(100)
    }
}

/// `text` as XML character data. Characters that XML forbids become U+FFFD.
pub(crate) fn escape(text: &str) -> String {
    let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// The elements of one drawing. Text is kept apart so that it lies over every line.
#[derive(Default)]
pub(crate) struct Canvas {
    lines: String,
    texts: String,
}

impl Canvas {
    /// Text with its middle at `x` and its baseline at `y`.
    pub fn text(&mut self, (x, y): (usize, usize), text: &str, Font(size, colour): Font) {
        if !text.is_empty() {
            let text = escape(text);
            let _ = writeln!(self.texts, r#"<text x="{x}" y="{y}" font-size="{size}" fill="{colour}">{text}</text>"#);
        }
    }

    /// Text that hides the lines under it.
    fn label(&mut self, (x, y): (usize, usize), text: &str) {
        if !text.is_empty() {
            let width = Font::LABEL.width(text) + 4;
            let (left, top) = (x.saturating_sub(width / 2), y - 8);
            let _ = writeln!(self.texts, r#"<rect x="{left}" y="{top}" width="{width}" height="16" fill="white"/>"#);
            self.text((x, y + 4), text, Font::LABEL);
        }
    }

    /// A line, given as SVG path data.
    pub fn path(&mut self, data: std::fmt::Arguments<'_>) {
        let _ = writeln!(self.lines, r#"<path d="{data}"/>"#);
    }

    /// The `<svg>` element, with `caption` in its top left corner.
    pub fn finish(mut self, (width, height): (usize, usize), caption: &str) -> String {
        let caption_width = Font::NOTE.width(caption);
        self.text((MARGIN + caption_width / 2, MARGIN), caption, Font::NOTE);
        let Self { lines, texts } = self;
        let header = header(width.max(caption_width + 2 * MARGIN), height);
        format!(
            "{header}<g fill=\"none\" stroke=\"{LINE_COLOUR}\">\n{lines}</g>\n<g text-anchor=\"middle\" \
             font-family=\"'DejaVu Sans Mono', Menlo, Consolas, 'Noto Sans Devanagari', monospace\">\n{texts}</g>\n</svg>\n"
        )
    }
}

fn header(width: usize, height: usize) -> String {
    format!(
        "<svg width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         xmlns=\"http://www.w3.org/2000/svg\">\n<rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n"
    )
}

/// An arc between the words `left` and `right`, counted from 0.
struct Arc {
    left: usize,
    right: usize,
    dependent: usize,
    level: usize,
}

/// The arcs, each on a higher level than every shorter one that it overlaps.
fn arcs(sentence: &Sentence) -> Vec<Arc> {
    let count = sentence.words.len();
    let arc = |(dependent, head): (usize, Option<usize>)| {
        let head = head?.checked_sub(1).filter(|&head| head < count && head != dependent)?;
        Some(Arc { left: head.min(dependent), right: head.max(dependent), dependent, level: 0 })
    };
    let mut arcs: Vec<Arc> = sentence.words.iter().map(|word| word.head).enumerate().filter_map(arc).collect();
    arcs.order_by_key(|arc| arc.right - arc.left);
    let mut heights = vec![0; count];
    for arc in &mut arcs {
        let under = &mut heights[arc.left..arc.right];
        arc.level = under.iter().max().map_or(1, |highest| highest + 1);
        under.fill(arc.level);
    }
    arcs
}

/// The words in a row, with labelled arcs above. Words move apart until each label fits its own arc.
pub(crate) fn dependencies(sentence: &Sentence) -> String {
    let (words, arcs) = (&sentence.words, arcs(sentence));
    let tag = |at: usize| super::note_under(&words[at]);
    let label_width = |at: usize| Font::LABEL.width(&words[at].relation) + 4;
    let (mut middles, mut edge) = (Vec::new(), MARGIN);
    for (at, word) in words.iter().enumerate() {
        let root_label = if word.head == Some(0) { label_width(at) } else { 0 };
        let half = Font::WORD.width(&word.form).max(Font::NOTE.width(&tag(at))).max(root_label).div_ceil(2);
        let room = |arc: &Arc| middles[arc.left] + label_width(arc.dependent) + 4 * ARC_OFFSET;
        let middle = arcs.iter().filter(|arc| arc.right == at).map(room).fold(edge + half, usize::max);
        middles.push(middle);
        edge = middle + half + WORD_GAP;
    }
    let top = MARGIN + CAPTION_HEIGHT;
    let base = top + LEVEL_HEIGHT * (arcs.iter().map(|arc| arc.level).max().unwrap_or(0) + 1);
    let mut canvas = Canvas::default();
    for arc in &arcs {
        let (to, y) = (middles[arc.dependent], base - arc.level * LEVEL_HEIGHT);
        let (from, bend) = if arc.dependent == arc.right {
            (middles[arc.left] + ARC_OFFSET, 6)
        } else {
            (middles[arc.right] - ARC_OFFSET, -6)
        };
        let (turn, end) = (y + 6, to.saturating_add_signed(-bend));
        canvas.path(format_args!("M{from} {base}V{turn}q0 -6 {bend} -6H{end}q{bend} 0 {bend} 6V{base}m-3 -6l3 6l3 -6"));
        canvas.label(((from + to) / 2, y), &words[arc.dependent].relation);
    }
    for (at, (word, &x)) in words.iter().zip(&middles).enumerate() {
        if word.head == Some(0) {
            canvas.path(format_args!("M{x} {top}V{base}m-3 -6l3 6l3 -6"));
            canvas.label((x, top), &word.relation);
        }
        canvas.text((x, base + 20), &word.form, Font::WORD);
        canvas.text((x, base + 40), &tag(at), Font::NOTE);
    }
    canvas.finish((edge + MARGIN, base + 40 + MARGIN), sentence.comment("sent_id").unwrap_or(""))
}

/// Drawings under each other in one picture. Its size comes first, so they wait in a temporary file.
pub(crate) struct Stack {
    body: SpooledTempFile,
    width: usize,
    height: usize,
}

impl Default for Stack {
    fn default() -> Self {
        Self { body: SpooledTempFile::new(1 << 20), width: 1, height: 0 }
    }
}

impl Document for Stack {
    fn add(&mut self, piece: &str, _: &mut dyn Write) -> io::Result<()> {
        let mut sizes = piece.split('"').skip(1).step_by(2).map(|size| size.parse().unwrap_or(0));
        self.body.write_all(format!("<g transform=\"translate(0 {})\">\n{piece}</g>\n", self.height).as_bytes())?;
        self.width = self.width.max(sizes.next().unwrap_or(0));
        self.height += sizes.next().unwrap_or(0);
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(header(self.width, self.height.max(1)).as_bytes())?;
        self.body.rewind()?;
        io::copy(&mut self.body, out)?;
        out.write_all(b"</svg>\n")
    }
}
