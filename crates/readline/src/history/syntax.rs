//! The characters that have a meaning in expansion, as the program has set them.

use tecla_core::text::Scheme;

#[derive(Clone, Copy)]
pub struct Syntax<'a> {
    /// Starts a reference to an entry. `None` switches expansion off.
    pub expansion: Option<u8>,
    /// At the start of a line, starts a substitution in the previous entry.
    pub substitution: Option<u8>,
    pub comment: Option<u8>,
    pub word_delimiters: &'a [u8],
    /// These end the text that is sought at the start of an entry, as blanks do.
    pub search_delimiters: &'a [u8],
    /// The expansion character is plain text before one of these.
    pub never_expanded: &'a [u8],
    /// Nothing is expanded between single quotes.
    pub quotes_protect: bool,
    /// The quote that is open when the line starts.
    pub open_quote: Option<u8>,
    pub scheme: Scheme,
}

#[cfg(test)]
impl Syntax<'_> {
    pub const USUAL: Self = Self {
        expansion: Some(b'!'),
        substitution: Some(b'^'),
        comment: None,
        word_delimiters: b" \t\n;&()|<>",
        search_delimiters: b"",
        never_expanded: b" \t\n\r=",
        quotes_protect: false,
        open_quote: None,
        scheme: Scheme::Transparent,
    };
}
