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
}

macro_rules! settings {
    ($($setting:ident $name:literal, $kind:expr, $defaults:expr, $inputrc_name:literal, $help:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Setting { $($setting),* }

        /// In the order of `Setting`.
        pub static SETTINGS: [Definition; [$($name),*].len()] =
            [$(Definition { name: $name, kind: $kind, defaults: $defaults, inputrc_name: $inputrc_name }),*];

        /// For the manual. Apart from the rest, so that the library is linked without them.
        pub static SETTING_HELP: [&str; SETTINGS.len()] = [$($help),*];
    };
}

const OFF: [&str; 3] = ["off"; 3];
const ON: [&str; 3] = ["on"; 3];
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
    MapCase "completion-map-case", Switch, OFF, "completion-map-case", "With that, also take - and _ for each other.";
    LooseCompletion "loose-completion", Switch, MODERN, "", "Where no file starts with the word, try it in any case, and then anywhere in the name.";
    VariableCompletion "variable-completion", Switch, MODERN, "", "Complete the name of an environment variable after $.";
    TabIndents "tab-indents", Switch, MODERN, "", "Let Tab after nothing but blanks indent, unless the program has its own completions.";
    MenuKeys "menu-keys", Switch, MODERN, "", "Let the arrows move in the menu, and Escape put back what was typed.";
    MenuPrefix "menu-complete-display-prefix", Switch, OFF, "menu-complete-display-prefix", "Let menu-complete start with what the matches have in common.";
    DisableCompletion "disable-completion", Switch, OFF, "disable-completion", "Let the keys that complete insert themselves.";
    SkipCompleted "skip-completed-text", Switch, OFF, "skip-completed-text", "Pass over text after the cursor that the completion would repeat.";
    SpaceMidLine "completion-space-mid-line", Switch, ["on", "off", "on"], "", "Put the space after a completed word even if the line goes on.";
    MatchHidden "match-hidden-files", Switch, ["off", "on", "off"], "match-hidden-files", "Offer names that start with a dot before the dot is typed.";
    MarkDirectories "mark-directories", Switch, ON, "mark-directories", "Add a slash to a completed directory.";
    MarkLinks "mark-symlinked-directories", Switch, ["on", "off", "on"], "mark-symlinked-directories", "The same for a link to one, which otherwise takes a second Tab.";
    ExpandTilde "expand-tilde", Switch, OFF, "expand-tilde", "Replace ~ by the home directory when completing.";
    ShowAll "show-all-if-ambiguous", Switch, OFF, "show-all-if-ambiguous", "List the matches at the first Tab.";
    ShowUnmodified "show-all-if-unmodified", Switch, OFF, "show-all-if-unmodified", "The same, if that Tab adds nothing.";
    VisibleStats "visible-stats", Switch, OFF, "visible-stats", "In lists, follow a file by a mark of its type, as ls -F does.";
    ColouredStats "colored-stats", Switch, MODERN, "colored-stats", "Colour files as LS_COLORS says.";
    ColouredPrefix "colored-completion-prefix", Switch, OFF, "colored-completion-prefix", "Colour what the matches have in common.";
    PrefixLength "completion-prefix-display-length", Number, ["0"; 3], "completion-prefix-display-length", "Show dots in place of a common start that is longer than this; 0 means never.";
    Horizontal "print-completions-horizontally", Switch, OFF, "print-completions-horizontally", "Fill lists across, and not downwards.";
    ListWidth "completion-display-width", Number, ["-1"; 3], "completion-display-width", "The columns that a list may use; a negative number means all.";
    PageLists "page-completions", Switch, ON, "page-completions", "List a screenful for each press of the key.";
    TextObjects "text-objects", Switch, MODERN, "", "After vi-delete-to, vi-change-to or vi-yank-to, take i or a and then one of w W \" ' ` ( [ { < b B.";
    Vim "vim-commands", Switch, MODERN, "", "Let vi commands take the text, counts and cursor that they do in vim, where readline differs. ^R just after u is then redo.";
    CursorShape "cursor-shape", Switch, MODERN, "", "In vi mode, show a bar while inserting and a block for commands.";
    MatchBrackets "match-brackets", Switch, MODERN, "blink-matching-paren", "Mark the partner of the bracket at the cursor.";
    KeepOutput "keep-output", Switch, MODERN, "", "Start the prompt under output that ends without a newline, instead of over it.";
    ShowMode "show-mode-in-prompt", Switch, OFF, "show-mode-in-prompt", "Start the last row of the prompt with one of the next three.";
    EmacsModeString "emacs-mode-string", TEXT, ["@"; 3], "emacs-mode-string", "The mark of emacs mode.";
    ViInsertString "vi-ins-mode-string", TEXT, ["(ins)"; 3], "vi-ins-mode-string", "The mark of vi insert mode.";
    ViCommandString "vi-cmd-mode-string", TEXT, ["(cmd)"; 3], "vi-cmd-mode-string", "The mark of vi command mode.";
    MarkModified "mark-modified-lines", Switch, OFF, "mark-modified-lines", "Start it with * while a recalled line has been changed.";
    ActiveRegion "enable-active-region", Switch, ON, "enable-active-region", "Mark what a search has found in the line, and leave the cursor there after M-p and M-n.";
    SearchTerminators "isearch-terminators", TEXT, [""; 3], "isearch-terminators", "Keys that end reverse-search-history and do nothing else, beside Escape and ^J.";
    TerminalKeys "bind-tty-special-chars", Switch, ON, "bind-tty-special-chars", "Bind the erase, word-erase, kill and literal-next keys of stty(1).";
    CommentBegin "comment-begin", TEXT, ["#"; 3], "comment-begin", "What insert-comment starts the line with.";
    BellStyle "bell-style", Word(&["audible", "none", "visible"]), ["audible"; 3], "bell-style", "Only audible rings the bell.";
    KeyseqTimeout "keyseq-timeout", Number, ["0", "500", "500"], "keyseq-timeout", "The milliseconds after which a key that could start a longer binding stands by itself; 0 means never.";
}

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
