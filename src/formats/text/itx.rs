//! `.itx` files: ITRANS among TeX commands, `%` comments and stretches of English between `##`.

/// Commands whose arguments are no part of the text.
const WITHOUT_TEXT: [&str; 16] = [
    "begin",
    "end",
    "documentstyle",
    "documentclass",
    "usepackage",
    "engtitle",
    "footnote",
    "label",
    "ref",
    "hspace",
    "vspace",
    "pagenumbering",
    "pagestyle",
    "setlength",
    "input",
    "kern",
];
/// Commands that fill their line.
const DEFINITIONS: [&str; 4] = ["def", "let", "newcommand", "renewcommand"];
const BEGIN: &str = "\\begin{document}";

/// Takes all that is not Sanskrit out of the lines of one file.
pub(super) struct Itx {
    is_in_preamble: bool,
    is_english: bool,
    /// So many braces of an argument that is left out are still open.
    open_braces: usize,
}

impl Itx {
    pub fn new<'a>(first_lines: impl Iterator<Item = &'a str>) -> Self {
        let (mut is_document, mut switches) = (false, false);
        for line in first_lines.filter(|line| !line.starts_with('%')) {
            is_document |= line.contains(BEGIN);
            switches |= line.contains("##") || switch(line) == Some(true);
        }
        // A whole document starts in English, as it does for the ITRANS program. A bare text does not.
        Self { is_in_preamble: is_document, is_english: is_document && switches, open_braces: 0 }
    }

    /// The Sanskrit of `line`, and whether a comment or English was left out of it.
    pub fn clean(&mut self, line: &str) -> (String, bool) {
        let (mut out, mut has_note, mut rest) = (String::new(), false, line);
        if self.is_in_preamble {
            self.is_in_preamble = !line.contains(BEGIN);
            return (out, true);
        }
        if line.strip_prefix('#').is_some_and(|name| name.starts_with(char::is_alphabetic)) {
            self.is_english = switch(line).map_or(self.is_english, |is_on| !is_on);
            return (out, false);
        }
        while let Some(first) = rest.chars().next() {
            let mut length = first.len_utf8();
            match first {
                '%' => return (out, true),
                '#' if rest.starts_with("##") => (self.is_english, length) = (!self.is_english, 2),
                '{' if self.open_braces > 0 => self.open_braces += 1,
                '}' if self.open_braces > 0 => self.open_braces -= 1,
                '\\' => {
                    has_note |= rest.starts_with("\\footnote{");
                    length = self.command(rest, &mut out);
                }
                _ if self.open_braces > 0 => {}
                _ if self.is_english => has_note |= first.is_alphabetic(),
                '{' if let Some(letter) = ["{}", "{\\m+}"].into_iter().find(|letter| rest.starts_with(letter)) => {
                    out += letter;
                    length = letter.len();
                }
                '{' if rest.starts_with("{\\rm") => self.open_braces = 1,
                '{' | '}' => {}
                _ => out.push(first),
            }
            rest = &rest[length..];
        }
        (out, has_note)
    }

    /// Reads the command with which `text` begins, and gives its length.
    fn command(&mut self, text: &str, out: &mut String) -> usize {
        let after = text[1..].trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let name = &text[1..text.len() - after.len()];
        if name.is_empty() {
            let length = text.ceil_char_boundary(2);
            *out += match &text[1..length] {
                _ if self.is_english || self.open_braces > 0 => "",
                "'" | "`" | "\"" | "_" => &text[..length],
                "\\" => " ",
                // An escaped dot is a full stop, and must not make a letter with what follows.
                "." if text[length..].starts_with(char::is_alphabetic) => ". ",
                sign => sign,
            };
            return length;
        }
        if DEFINITIONS.contains(&name) {
            return text.len();
        }
        let after = after.trim_start_matches('*');
        let after = after.strip_prefix('[').and_then(|options| options.split_once(']')).map_or(after, |(_, rest)| rest);
        let after = match after.strip_prefix('{') {
            Some(argument) if WITHOUT_TEXT.contains(&name) => {
                self.open_braces += 1;
                argument
            }
            // A length, as in `\parindent=0pt`.
            _ if after.starts_with('=') => after.trim_start_matches(|c: char| !c.is_whitespace()),
            _ => after,
        };
        text.len() - after.len()
    }
}

/// Whether `line` turns transliteration on or off.
fn switch(line: &str) -> Option<bool> {
    match line.trim() {
        "#indian" | "#sanskrit" => Some(true),
        "#endindian" | "#endsanskrit" => Some(false),
        _ => None,
    }
}
