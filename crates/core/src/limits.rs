//! Bounds on what users and files can ask of us. docs/reliability.md lists them.

/// Bytes in one teclarc file.
pub const CONFIG_BYTES: usize = 1 << 20;
/// Problems reported for one teclarc file; the rest are counted.
pub const CONFIG_PROBLEMS: usize = 20;
/// Bytes in one escape sequence, typed or bound.
pub const SEQUENCE_BYTES: usize = 4096;
/// Bytes in one bracketed paste.
pub const PASTE_BYTES: usize = 16 << 20;
/// Bytes of text that the history is searched for.
pub const SEARCH_BYTES: usize = 16 << 10;
/// The newest entries that a search for letters in order looks at, and their bytes in all. No digest can spare it any of them.
pub const LOOSE_SEARCH_ENTRIES: usize = 100_000;
pub const LOOSE_SEARCH_BYTES: usize = 8 << 20;
/// Results of one expansion or completion.
pub const MATCHES: usize = 1_000_000;
/// Directories read for one expansion.
pub const EXPANSION_DIRECTORIES: usize = 100_000;
/// Bytes in a file name or pattern, after `~` and `$NAME` are replaced.
pub const PATH_BYTES: usize = 64 << 10;
/// Bytes in one line of a history file.
pub const HISTORY_LINE_BYTES: usize = 16 << 20;
/// Bytes of a longer line that are passed over to reach the lines after it.
pub const HISTORY_SKIPPED_BYTES: u64 = 1 << 30;
/// Bytes of a history file that is a pipe or a device, or is in UTF-16.
pub const HISTORY_STREAM_BYTES: usize = 128 << 20;
/// Bytes that are read of the file that `persistent-history` keeps.
pub const JOURNAL_BYTES: u64 = 512 << 20;
/// Entries that that file keeps, unless `history-size` gives a number.
pub const JOURNAL_ENTRIES: usize = 100_000;
/// Bytes that the undo log may hold.
pub const UNDO_BYTES: usize = 16 << 20;
/// Queued output at which we stop reading keys.
pub const OUTPUT_BACKLOG: usize = 64 << 10;
/// Queued output at which the program's own text is refused.
pub const OUTPUT_BYTES: usize = 1 << 20;
/// Columns or rows of a terminal, which the kernel keeps in 16 bits.
pub const SCREEN_EXTENT: usize = u16::MAX as usize;
/// Bytes that macros may type for one key of the user's, and that one may record.
pub const MACRO_BYTES: usize = 64 << 10;
/// Files that one reading of an inputrc may open, with its includes.
pub const INPUTRC_FILES: usize = 32;
/// The newest history lines that completion takes words from.
pub const COMPLETION_LINES: usize = 10_000;
/// Bytes in a file of words to complete.
pub const WORD_FILE_BYTES: usize = 64 << 20;
/// The skipped lines of teclarc and inputrc files that help lists.
pub const SKIPPED_LINES: usize = 1000;
/// With more matches than this, colouring does not look which files are programs.
pub const COLOURED_FILES: usize = 5000;
/// How long an interrupt may be kept from the program while the rest of a paste is dropped.
pub const PASTE_DROPPING_TIME: std::time::Duration = std::time::Duration::from_secs(1);
/// Bytes that a restricted user may have in one paste, beyond one line in an entry, and in the undo log.
pub const RESTRICTED_BYTES: usize = 256 << 10;
/// Bytes that macros may type for one key of a restricted user's, while a server's other clients wait.
pub const RESTRICTED_MACRO_BYTES: usize = 1024;
