//! The one table of settings. teclarc, inputrc, error messages and the manual all read it.
//!
//! Each row gives a setting's key, its name in a teclarc, its type, its default under each preset, its name in an
//! inputrc, and its help. From a row the macro makes a field of `Values`, a typed key such as `Setting::MultiRow` that
//! reads the field, and a `Definition` through which a file sets it.

use super::value::{Bell, Kind, Limit, Patterns, Text, Threshold, Timeout, Value, Width};

/// The key of a setting whose value is a `T`. Most settings are switches.
pub struct Setting<T = bool> {
    /// The setting's place in `SETTINGS`.
    pub(super) index: usize,
    pub(super) field: fn(&Values) -> &T,
}

// Deriving these would ask that `T` be `Copy` too.
impl<T> Copy for Setting<T> {}

impl<T> Clone for Setting<T> {
    fn clone(&self) -> Self {
        *self
    }
}

pub struct Definition {
    pub name: &'static str,
    pub kind: Kind,
    /// Under each preset, in the normal form of `kind`.
    pub defaults: [&'static str; 3],
    /// readline's variable for the setting, or nothing.
    pub inputrc_name: &'static str,
    /// Gives the setting's field a word that is in normal form.
    pub(super) assign: fn(&mut Values, &[u8]),
}

macro_rules! settings {
    ($($key:ident $name:literal, $type:ty, $defaults:expr, $inputrc_name:literal, $help:literal;)*) => {
        /// Numbers the rows.
        enum Index { $($key),* }

        #[derive(Default)]
        #[allow(non_snake_case, reason = "a field has the name of its key")]
        pub(super) struct Values { $($key: $type),* }

        $(
            #[allow(non_upper_case_globals, reason = "keys are used like the variants of an enum")]
            impl Setting<$type> {
                pub const $key: Self = Self { index: Index::$key as usize, field: |values| &values.$key };
            }
        )*

        pub static SETTINGS: [Definition; [$($name),*].len()] = [$(
            Definition {
                name: $name,
                kind: <$type>::KIND,
                defaults: $defaults,
                inputrc_name: $inputrc_name,
                assign: |values, normal| values.$key.assign(normal),
            }
        ),*];

        /// The manual's text for each of `SETTINGS`. It is kept apart, so that the library is linked without it.
        pub static SETTING_HELP: [&str; SETTINGS.len()] = [$($help),*];
    };
}

const OFF: [&str; 3] = ["off"; 3];
const ON: [&str; 3] = ["on"; 3];
const MODERN: [&str; 3] = ["off", "off", "on"];

settings! {
    BracketedPaste "bracketed-paste", bool, ["off", "on", "on"], "enable-bracketed-paste", "Ask the terminal to mark pasted text, so that tabs and control characters in it are not taken for keys.";
    MultiRow "multi-row", bool, ["off", "on", "on"], "", "Edit entries of several rows, which the program gets a line at a time. A row that is too long for it is marked, and not cut.";
    AutoIndent "auto-indent", bool, MODERN, "", "Let insert-newline start a row with the indentation of the row above.";
    SplitEntries "split-entries", bool, MODERN, "", "Give a program that uses readline's interface an entry of several rows one row at a time. Otherwise it gets the whole entry as one line, as from GNU readline.";
    PasteEnters "paste-enters", bool, ["on", "off", "off"], "", "Let each newline of a paste enter a line at once. When multi-row is off, that happens whatever this setting is.";
    Suggestions "suggestions", bool, MODERN, "", "Show, dimmed, the rest of the newest history line that starts with yours. Right or End accepts it, and M-f one word.";
    PersistentHistory "persistent-history", bool, MODERN, "", "Keep a history file, under $XDG_STATE_HOME/tecla, for a libtecla program that has none of its own, and for any readline program.";
    HistorySize "history-size", Limit, ["program", "program", "100000"], "history-size", "How many entries you can reach, and how many the history file keeps. The program sees only those that fit in its own buffer. If the value is the word \"program\", you reach only those too.";
    ShareHistory "share-history", bool, MODERN, "", "Also find what other running copies of the program have entered. This needs a number for history-size.";
    IgnoreSpace "history-ignore-space", bool, MODERN, "", "Write no entry that starts with exactly one space to any file.";
    HistoryIgnore "history-ignore", Patterns, [""; 3], "", "Write no entry to any file if it, or one of its rows, matches this pattern, which is written as for ef_expand_file(3). Repeat the setting for more patterns.";
    SearchList "search-list", bool, MODERN, "", "During reverse-search-history, list the best matches under the line.";
    SearchWords "search-words", bool, MODERN, "", "Let a search that has run out of entries with the text as typed go on to those that hold its words in any order. If there are none of either kind, it finds entries that hold its letters in order.";
    PreservePoint "history-preserve-point", bool, OFF, "history-preserve-point", "Keep the cursor's place when going to the previous or next line.";
    SmartCase "smart-case", bool, MODERN, "", "Let a search ignore case until a capital is typed.";
    CompletionMenu "completion-menu", bool, MODERN, "", "Show completions under the line. Tab and Shift-Tab walk through them, and ^G cancels.";
    QuotedCompletion "quoted-completion", bool, MODERN, "", "Complete file names inside quotes, and after =, ( and a comma.";
    HistoryCompletion "history-completion", bool, MODERN, "", "Where no other completion starts with the word, complete words from the history.";
    CompletionWords "completion-words", Text, [""; 3], "", "A file of words that are completed beside file names, wherever the program has no words of its own.";
    IgnoreCase "completion-ignore-case", bool, OFF, "completion-ignore-case", "Complete file names in any case.";
    MapCase "completion-map-case", bool, OFF, "completion-map-case", "When completion-ignore-case is on, also take - and _ for each other.";
    LooseCompletion "loose-completion", bool, MODERN, "", "Where no file starts with the word, try it in any case, and then anywhere in the name.";
    VariableCompletion "variable-completion", bool, MODERN, "", "Complete the name of an environment variable after $.";
    TabIndents "tab-indents", bool, MODERN, "", "Let Tab after nothing but blanks indent, unless the program has its own completions.";
    MenuKeys "menu-keys", bool, MODERN, "", "Let the arrows move in the completion menu, and Escape put back what was typed.";
    MenuPrefix "menu-complete-display-prefix", bool, OFF, "menu-complete-display-prefix", "Let menu-complete start with what the matches have in common.";
    DisableCompletion "disable-completion", bool, OFF, "disable-completion", "Let the keys that complete insert themselves.";
    SkipCompleted "skip-completed-text", bool, OFF, "skip-completed-text", "Pass over text after the cursor that the completion would repeat.";
    SpaceMidLine "completion-space-mid-line", bool, ["on", "off", "on"], "", "Put the space after a completed word even if the line goes on.";
    MatchHidden "match-hidden-files", bool, ["off", "on", "off"], "match-hidden-files", "Offer names that start with a dot before the dot is typed.";
    MarkDirectories "mark-directories", bool, ON, "mark-directories", "Add a slash to a completed directory.";
    MarkLinks "mark-symlinked-directories", bool, ["on", "off", "on"], "mark-symlinked-directories", "Add a slash to a completed link to a directory at once, and not at a second Tab.";
    ExpandTilde "expand-tilde", bool, OFF, "expand-tilde", "Replace ~ by the home directory when completing.";
    ShowAll "show-all-if-ambiguous", bool, OFF, "show-all-if-ambiguous", "List the matches at the first Tab.";
    ShowUnmodified "show-all-if-unmodified", bool, OFF, "show-all-if-unmodified", "List the matches at the first Tab, if that Tab adds nothing to the word.";
    VisibleStats "visible-stats", bool, OFF, "visible-stats", "In lists, follow a file by a mark of its type, as ls -F does.";
    ColouredStats "colored-stats", bool, MODERN, "colored-stats", "Colour the files in a list of completions as LS_COLORS says.";
    ColouredPrefix "colored-completion-prefix", bool, OFF, "colored-completion-prefix", "In a list of completions, colour the start that they have in common.";
    PrefixLength "completion-prefix-display-length", Threshold, ["0"; 3], "completion-prefix-display-length", "In a list of completions, show dots in place of a common start that is longer than this; 0 means never.";
    Horizontal "print-completions-horizontally", bool, OFF, "print-completions-horizontally", "Fill a list of completions across, and not downwards.";
    ListWidth "completion-display-width", Width, ["-1"; 3], "completion-display-width", "The columns that a list of completions may use; a negative number means all.";
    PageLists "page-completions", bool, ON, "page-completions", "List a screenful of completions for each press of the key.";
    TextObjects "text-objects", bool, MODERN, "", "After vi-delete-to, vi-change-to or vi-yank-to, take i or a and then one of w W p \" ' ` ( [ { < b B.";
    Vim "vim-commands", bool, MODERN, "", "Let vi commands take the text, counts and cursor that they do in vim, where readline differs. ^R just after u is then redo.";
    ShiftWidth "shift-width", Threshold, ["0"; 3], "", "How many spaces vi-shift-right adds to a row, and vi-shift-left takes; 0 means a tab, as in vim.";
    CursorShape "cursor-shape", bool, MODERN, "", "In vi mode, show a bar while inserting and a block for commands.";
    MatchBrackets "match-brackets", bool, MODERN, "blink-matching-paren", "Mark the partner of the bracket at the cursor.";
    KeepOutput "keep-output", bool, MODERN, "", "Start the prompt under output that ends without a newline, instead of over it.";
    ShowMode "show-mode-in-prompt", bool, OFF, "show-mode-in-prompt", "Start the last row of the prompt with emacs-mode-string, vi-ins-mode-string or vi-cmd-mode-string, whichever fits the mode.";
    EmacsModeString "emacs-mode-string", Text, ["@"; 3], "emacs-mode-string", "What show-mode-in-prompt shows in emacs mode.";
    ViInsertString "vi-ins-mode-string", Text, ["(ins)"; 3], "vi-ins-mode-string", "What show-mode-in-prompt shows in vi insert mode.";
    ViCommandString "vi-cmd-mode-string", Text, ["(cmd)"; 3], "vi-cmd-mode-string", "What show-mode-in-prompt shows in vi command mode.";
    MarkModified "mark-modified-lines", bool, OFF, "mark-modified-lines", "Start the last row of the prompt with * while a recalled line has been changed.";
    ActiveRegion "enable-active-region", bool, ON, "enable-active-region", "Mark what a search has found in the line, and leave the cursor there after M-p and M-n.";
    SearchTerminators "isearch-terminators", Text, [""; 3], "isearch-terminators", "Keys that end reverse-search-history and do nothing else, beside Escape and ^J.";
    TerminalKeys "bind-tty-special-chars", bool, ON, "bind-tty-special-chars", "Bind the erase, word-erase, kill and literal-next keys of stty(1).";
    CommentBegin "comment-begin", Text, ["#"; 3], "comment-begin", "What insert-comment starts the line with.";
    EditorSuffix "editor-suffix", Text, [".txt"; 3], "", "How the name of edit-in-editor's file ends, from which an editor chooses its colours.";
    BellStyle "bell-style", Bell, ["audible"; 3], "bell-style", "Whether the editor rings the terminal's bell. It rings with the value audible, and is silent with the others; the screen never flashes.";
    KeyseqTimeout "keyseq-timeout", Timeout, ["0", "500", "500"], "keyseq-timeout", "The milliseconds after which a key that could start a longer binding stands by itself; 0 means never.";
}

/// Values of readline's variables that ask only for what the editor does anyway, as Debian's /etc/inputrc does.
#[rustfmt::skip]
pub static ALREADY_SO: &[(&str, &str)] = &[
    ("byte-oriented", "off"), ("convert-meta", "off"), ("input-meta", "on"), ("meta-flag", "on"), ("output-meta", "on"),
    ("horizontal-scroll-mode", "off"), ("revert-all-at-newline", "on"),
];

const BY_LOCALE: &str = "The locale decides what is text, and both kinds of Meta key always work";
const BY_TERMINAL: &str = "Styles come from the terminal's description";

/// readline's other variables, with their defaults there, and why they cannot apply. docs/compatibility.md has the same.
#[rustfmt::skip]
pub static INAPPLICABLE: &[(&str, &str, &str)] = &[
    ("byte-oriented", "off", BY_LOCALE), ("convert-meta", "off", BY_LOCALE), ("enable-meta-key", "on", BY_LOCALE),
    ("input-meta", "on", BY_LOCALE), ("meta-flag", "on", BY_LOCALE), ("output-meta", "on", BY_LOCALE),
    ("active-region-start-color", "", BY_TERMINAL), ("active-region-end-color", "", BY_TERMINAL),
    ("enable-keypad", "off", "The keys work in either mode of the keypad"),
    ("echo-control-characters", "on", "What a signal shows is the program's choice"),
    ("horizontal-scroll-mode", "off", "An entry has rows, and they wrap"),
    ("prefer-visible-bell", "on", "A flash would make the program wait"),
    ("revert-all-at-newline", "off", "Edits never change the history, which is the program's too"),
    ("completion-query-items", "100", "A long list comes a screenful for each key, with no question"),
];
