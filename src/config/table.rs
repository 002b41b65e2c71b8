//! The one table of settings. teclarc, inputrc, error messages and the manual all read it.

use Kind::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Switch,
    Number,
    /// One of these, or with none any text.
    Word(&'static [&'static str]),
    /// A count, where a negative one is no limit; or `program`, for as many as the program allows.
    Limit,
    /// Each `set` line adds one.
    Pattern,
}

pub struct Definition {
    pub name: &'static str,
    pub kind: Kind,
    /// Under each preset, as a teclarc would spell it.
    pub defaults: [&'static str; 3],
    /// readline's variable for it, or nothing.
    pub inputrc_name: &'static str,
    pub help: &'static str,
}

macro_rules! settings {
    ($($setting:ident $name:literal, $kind:expr, $defaults:expr, $inputrc_name:literal, $help:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Setting { $($setting),* }

        /// In the order of `Setting`.
        pub static SETTINGS: [Definition; [$($name),*].len()] =
            [$(Definition { name: $name, kind: $kind, defaults: $defaults, inputrc_name: $inputrc_name, help: $help }),*];
    };
}

const OFF: [&str; 3] = ["off"; 3];
const MODERN: [&str; 3] = ["off", "off", "on"];
const TEXT: Kind = Word(&[]);

settings! {
    BracketedPaste "bracketed-paste", Switch, MODERN, "enable-bracketed-paste", "Ask the terminal to mark pasted text, so that tabs and control characters in it are not taken for keys.";
    MultiRow "multi-row", Switch, ["off", "on", "on"], "", "Edit entries of several rows, which the program gets a line at a time. A row that is too long for it is marked, and not cut.";
    PasteEnters "paste-enters", Switch, ["on", "off", "off"], "", "Let each newline of a paste enter a line, as it must without multi-row.";
    Suggestions "suggestions", Switch, MODERN, "", "Show, dimmed, the rest of the newest history line that starts with yours. Right or End accepts it, and M-f one word.";
    PersistentHistory "persistent-history", Switch, MODERN, "", "Keep the history of a program that has no history file of its own, under $XDG_STATE_HOME/tecla.";
    HistorySize "history-size", Limit, ["program", "program", "100000"], "history-size", "How many entries you can reach, and that file keeps. The program still sees only what fits in its buffer; with program, so do you.";
    ShareHistory "share-history", Switch, MODERN, "", "With a history-size, also find what other running copies have entered.";
    IgnoreSpace "history-ignore-space", Switch, MODERN, "", "Write no entry that starts with exactly one space to any file.";
    HistoryIgnore "history-ignore", Pattern, [""; 3], "", "The same for an entry that matches, or has a row that does, as in ef_expand_file(3). It may be repeated.";
    SearchList "search-list", Switch, MODERN, "", "During reverse-search-history, list the best matches under the line.";
    SearchWords "search-words", Switch, MODERN, "", "After the entries that hold the text as typed, find those that hold its words in any order.";
    PreservePoint "history-preserve-point", Switch, OFF, "history-preserve-point", "Keep the cursor's place when going to the previous or next line.";
    SmartCase "smart-case", Switch, MODERN, "", "Let a search ignore case until a capital is typed.";
    CompletionMenu "completion-menu", Switch, MODERN, "", "Show completions under the line. Tab and Shift-Tab walk through them, and ^G cancels.";
    QuotedCompletion "quoted-completion", Switch, MODERN, "", "Complete file names inside quotes, and after =, ( and a comma.";
    HistoryCompletion "history-completion", Switch, MODERN, "", "Where there is no other completion, complete words from the history.";
    IgnoreCase "completion-ignore-case", Switch, OFF, "completion-ignore-case", "Complete file names in any case.";
    ShowAll "show-all-if-ambiguous", Switch, OFF, "show-all-if-ambiguous", "List the matches at the first Tab.";
    TextObjects "text-objects", Switch, MODERN, "", "After vi-delete-to, vi-change-to or vi-yank-to, take i or a and then one of w W \" ' ` ( [ { < b B.";
    CursorShape "cursor-shape", Switch, MODERN, "", "In vi mode, show a bar while inserting and a block for commands.";
    MatchBrackets "match-brackets", Switch, MODERN, "blink-matching-paren", "Mark the partner of the bracket at the cursor.";
    KeepOutput "keep-output", Switch, MODERN, "", "Start the prompt under output that ends without a newline, instead of over it.";
    ShowMode "show-mode-in-prompt", Switch, OFF, "show-mode-in-prompt", "Start the last row of the prompt with one of the next three.";
    EmacsModeString "emacs-mode-string", TEXT, ["@"; 3], "emacs-mode-string", "The mark of emacs mode.";
    ViInsertString "vi-ins-mode-string", TEXT, ["(ins)"; 3], "vi-ins-mode-string", "The mark of vi insert mode.";
    ViCommandString "vi-cmd-mode-string", TEXT, ["(cmd)"; 3], "vi-cmd-mode-string", "The mark of vi command mode.";
    CommentBegin "comment-begin", TEXT, ["#"; 3], "comment-begin", "What insert-comment starts the line with.";
    BellStyle "bell-style", Word(&["audible", "none", "visible"]), ["audible"; 3], "bell-style", "Only audible rings the bell.";
    KeyseqTimeout "keyseq-timeout", Number, ["0", "500", "500"], "keyseq-timeout", "The milliseconds after which a key that could start a longer binding stands by itself; 0 means never.";
}
