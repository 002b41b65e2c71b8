//! Keys at the edges of what each editor does, with the results that libtecla 1.6.3, readline and vim give for them.
//!
//! `make test` holds us to these results, and `make compat` checks them against the real editors. After the keys a `|` is
//! typed, which shows where the cursor was.
#![allow(dead_code, reason = "the two test binaries use different tables")]

/// Lines of a teclarc or an inputrc, the keys, and the lines that the program gets.
pub type Case = (&'static str, &'static str, &'static str);

/// With lines of a teclarc.
pub const LIBTECLA_EMACS: &[Case] = &[
    // Motions and counts
    ("", "eM-d", "e|"),
    ("bind ^O backward-copy-to", "ab^Oa", "ab|"),
    ("bind ^O delete-to-column", "one two^BM-3^O", "on|o"),
    ("bind ^O forward-delete-to", "one two^AM-0^Ow", "|one two"),
    ("bind ^O forward-delete-find", "one two^AM-0^Ow", "|ne two"),
    ("bind ^O vi-forward-change-char", "one two^A^O^E^Y", "ne twoo|"),
    ("bind ^O forward-to-char", "foo.bar  x_1 -yM-0^Oa", "foo.bar  x_1 -y|"),
    ("bind ^O forward-to-char", "foo.bar  x_1 -yM-bM-0^Oa", "foo.bar  x_1 |-y"),
    // Case, joining, replacing and transposing
    ("", "Two^T", "Two|"),
    // Kills, registers and the mark
    ("", "ab^Y^W", "ab|"),
    ("", "one two^A^@^E^W^Yx^X^X", "|one twox"),
    // Typing, modes and repeating
    ("", "abc^AM-iM-2xM-i", "xx|c"),
    // History
    ("", "a^AM->", "|a"),
    ("", "^P^P^P\rM-p^N", "one more line\n|"),
    ("", "M-<\rM->^N", "alpha (one two) three\n|"),
    ("", "^P^P\r^P^N^N", "ls -l 'my file' /usr/lib\n|"),
    ("", "^P^P^P\rM-<^N", "one more line\none more line|"),
    ("", "M-<\n^N", "alpha (one two) three\none more line|"),
    // Bindings
    ("", "one^XU", "oneU|"),
    ("bind ^O digit-argument", "^O_", "|"),
];

/// With lines of a teclarc. The keys end in command mode.
pub const LIBTECLA_VI: &[Case] = &[
    // Motions and counts
    ("", "ab^[d^^", "|b"),
    ("", "ab^[~hd^^.", "A|B"),
    ("", "one two^[3d|p", "onoe t|w"),
    ("", "one two^[0l5d|p", "otne| wo"),
    // Operators
    ("", "ab^[d,u", "a|b"),
    ("", "ab^[dep", "a|b"),
    ("", "ab^[cw^[P", "|a"),
    ("", "a^[2c|^W^[p", "|a"),
    ("", "a^[IX(^[yy", "X|(a"),
    ("", "a^[sX^[c0^[p", "X|a"),
    ("", "a^[TaNyF ", "a line,| foo.bar"),
    // Typing, modes and repeating
    ("", "ab^[.", "a|b"),
    ("", "ab^[~h2.", "A|B"),
    ("", "a^[\ra^[", "a\n|a"),
    ("", "  one two  ^[I^[", "|  one two  "),
    // Bindings
    ("", "one two^[hh[D", "one| two"),
    ("bind M-z emacs-mode", "  one two  ^[z^[", "  one two |"),
    ("bind M-z vi-insert", "\"a b\" (c)^[zM-[D", "\"a b\" |(c)"),
];

/// With lines of an inputrc.
pub const READLINE_EMACS: &[Case] = &[
    // Motions and counts
    ("", "a^F", "a|"),
    ("", "abM--2^F", "|ab"),
    ("", "aM--M-^]a", "a|"),
    // Case, joining, replacing and transposing
    ("", "M-2M-#", "#\n|"),
    ("", "a M-0^T", "a |"),
    ("", "oM--^A^T", "|o"),
    ("", "  two  M--^T", "  two  |"),
    ("C-o: exchange-point-and-mark", "one Two ONEM--2^O M--^T", " |one Two ONE"),
    // Kills, registers and the mark
    ("", "l^Y^X^X", "|l"),
    ("", "lM-[3~^X^X", "|l"),
    ("", " b\" (c)M-d^X^X", " b\" (c)|"),
    ("", "one two^Wx^Yy^X^X", "one x|twoy"),
    // Undo
    ("", "aé^_", "a|"),
    ("", "aM-c^_", "|"),
    ("", "M-3xy^_", "|"),
    ("", "aM-3x^_", "a|"),
    ("", "x^B^DM-2^_", "|"),
    ("", " M-12M-. ^_", "|"),
    ("", "M-^Yo^_", "line,|"),
    ("", "two three^X^X(^_", "|two three"),
    ("C-o: vi-undo", "dir/xM-bM-l^O", "dir/x|"),
    ("", "one two three four five^_", "one two three four f|"),
    ("", "one twoM-b^E three four five six^_", "one two three four f|"),
    // History
    ("", "M-p\r", "|"),
    ("", "^RM-[B", "|"),
    ("", "^RM-nline\r", "|"),
    ("", "a^RzzM-.", "foo.bar|a"),
    ("", "^Rmore^GM-nline\r", "|"),
    ("", "M-.M-^Y", "foo.barline,|"),
    ("", "^P^X^X", "|a line, foo.bar"),
    ("", "M-nline\r^P", "a line, foo.bar|"),
    ("", "^Pone^P^P^Rone^G", "one more line|"),
    ("", "^Ron^EM-nline\r", "a |line, foo.bar"),
    ("", "M-<^Rmore^G", "alpha (one two) three|"),
    ("C-t: history-search-backward", "-^T", "-|"),
    ("", "^Pzz^P^N^N^Rzz^E", "a line, foo.barzz|"),
    ("", "aM-0M-^YM--2^Ro^R^R\n^X^X", "|a line, foo.bar"),
    ("C-o: fetch-history", "^O", "alpha (one two) three|"),
    ("C-o: history-search-backward", "^O", "a line, foo.bar|"),
    ("set history-preserve-point on", "^P", "a line, foo.bar|"),
    // Bindings
    ("", "lM-B", "|l"),
    ("", "aM--2x^B^D", "|"),
    ("\";\": accept-line", "a;b", "a\nb|"),
];

/// With lines of an inputrc. The keys end in command mode.
pub const READLINE_VI: &[Case] = &[
    // Motions and counts
    ("", "\"a b\" (c)^[hd0%", "|c)"),
    ("", "one two^[bcwX^[", "one |X"),
    ("", "one two ^[bcwX^[", "one |X"),
    ("", "f(a, [b]) c^[3T ", "f(a, |[b]) c"),
    ("", "\"a b\" (c)^[dw0%", "\"a b\" |(c"),
    ("", "a.b a.b a.b^[-cw^T^[", "| line, foo.bar"),
    ("", "one two three^[\r^[/l\rnN\r^[3kxc9w^H^HM-[D^[", "one two three\na line, foo.bar\n|"),
    // Operators
    ("", "ab^[cw(^U^H^[C^UX^[", "|X"),
    ("set keymap vi-command\nC-o: vi-change-to", "a^[^Ou", "|a"),
    ("set keymap vi-command\nC-o: vi-change-to", "\"a b\" (c)^[^Od`a", "\"a b\" (c|)"),
    // Case, joining, replacing and transposing
    ("", "a^[~", "|A"),
    ("", "ab^[3~", "a|B"),
    ("", "ab^[~p", "aB|b"),
    ("set keymap vi-command\nC-o: vi-change-char", "ls dir/sub/x.c^[cc^U^[^O p", "ls dir/sub/x.|c"),
    // Typing, modes and repeating
    ("", "ab^[d^[", "a|b"),
    ("", "ab^[_^U^[", "|"),
    ("", "f(a, [b]) c^[P.", "f(a, [b]) f(a, [b]) |cc"),
    // History
    ("", "a^[n", "|a"),
    ("", "a^[?l\r", "|a"),
    ("", "a^[/o\r", "|a line, foo.bar"),
    ("", "a^[^Rl^[", "a |line, foo.bar"),
    ("", "x^[G", "|alpha (one two) three"),
    ("set keymap vi-command\nC-o: vi-search", "a^[^OA^[", "|a"),
    // Bindings
    ("", "one two^[hh[C^[", "one| "),
    ("set keymap vi-command\nC-o: vi-char-search", "one Two ONE^[^O ", "one Two ON|E"),
];

/// A text, the commands that follow Escape at its end, and the text that they leave.
pub const VIM: &[(&str, &str, &str)] = &[
    // Counts, marks and rows
    ("one two\nx\nthree", "$kk", "one tw|o\nx\nthree"),
    ("one two\nx\nthree", "0llkfzk", "on|e two\nx\nthree"),
    ("one\ntwo", "yk", "on|e\ntwo"),
    ("a b c d e f g h", "02\"a3dw", "|g h"),
    ("a b", "0\"ayyw\"Aywu\"ap", "a b\n|a b\nb"),
    ("one\n  two", "iX^[0u^R", "one\n  tw|Xo"),
    ("one two three", "0wma0w2lma$`a", "one tw|o three"),
    ("one two three", "0wmawmb0`a", "one |two three"),
    // Motions and counts
    ("a", "c2|^[", "|a"),
    ("\n\na", "vgea\"d", "\n|"),
    ("  one two", "d^^", "  |o"),
    ("a (b) c", "F)%", "a |(b) c"),
    ("  one two", "0d^^", "|one two"),
    ("f(a, [b]) c", "T d;", "f(a, |c"),
    ("\"a b\" (c)", "fa,", "\"|a b\" (c)"),
    ("\"a b\" (c)", "2CX^[", "\"a b\" (|)"),
    ("one two three", "0cw^[", "| two three"),
    ("a <b> {c} `d`", "OX^[%", "|X\na <b> {c} `d`"),
    ("a \"b c\" d \"e\"", "0dge", "|a \"b c\" d \"e\""),
    // Text objects
    ("ab", "2diw", "a|b"),
    ("a", "diwciwX^[", "|X"),
    ("ab", "o ^[diw", "ab\n|"),
    ("\n\na", "kdiw", "\n|\na"),
    ("((a) b)", "0ldi(", "((|) b)"),
    ("\"a b\" (c)", "0d2i\"", "| (c)"),
    ("(a (b) c)", "0f(di(", "(a (|) c)"),
    ("a <b> {c} `d`", "da`", "a <b> {c|}"),
    ("if {\n  x\n}", "yi{", "if {\n|  x\n}"),
    ("f(a, [b]) c", "0d2i[", "|f(a, [b]) c"),
    ("x 'a\\'b' y", "OX^[d2aw", "|'a\\'b' y"),
    ("a <b> {c} `d`", "0di<", "a <|> {c} `d`"),
    // Operators
    ("ab", "g~~", "|AB"),
    ("ab", "gUU", "|AB"),
    ("a", "vi(dV0P", "|a"),
    ("one two", "0dU", "|one two"),
    ("one two", "0d~", "|one two"),
    ("a", "VfoofoDccX^[p", "X\n|a"),
    ("\n\na", "deSX^[P", "\n\n|\nX"),
    ("one two", "0vlgUw", "ONe |two"),
    ("ls dir/sub/x.c", "2O^[Vwi[P", "|"),
    ("f(a, [b]) c", "guu", "|f(a, [b]) c"),
    ("f(a, [b]) c", "vbrz", "f(a, [b|zzzz"),
    ("if {\n  x\n}", "2|k", "if {\n | x\n}"),
    ("  one\n  two", "kyj", "  on|e\n  two"),
    ("été à b", "Yvi\"p", "été à \n|été à b\n"),
    ("one\ntwo three", "yk", "on|e\ntwo three"),
    ("\"a b\" (c)", "sX^[\"-P", "\"a b\" (c|)X"),
    ("a <b> {c} `d`", "yyVhP", "|a <b> {c} `d`"),
    ("one two\nthree", "0yk", "|one two\nthree"),
    ("  one two  ", "vY2pguj", "  one two  \n  |one two  \n  one two  "),
    // Case, joining, replacing and transposing
    ("\n\na", "2kvJ", "|\na"),
    ("a\n\n", "0V9ba'J", "|a"),
    ("été à b", "~", "été à |B"),
    ("été à b", "2J", "été à |b"),
    ("été à b", "2rz", "été à |b"),
    ("one.\ntwo", "kJ", "one.|  two"),
    ("one. \ntwo", "kJ", "one. | two"),
    ("x 'a\\'b' y", "O ^[J", " |x 'a\\'b' y"),
    ("  one two  ", "oX^W^[~.", "  one two  \n\n|"),
    // Kills, registers and the mark
    ("one two", "0\"\"dw\"-P", "|two"),
    ("one two", "0\"\"dw\"0P", "one| two"),
    ("été à b", "viwCX^[\"-p", "|X"),
    ("été à b", "ccX^[Vi\"i\"D\"0P", "|"),
    ("f(a, (b)) [c]", "yevbSX^[\"0p", "X|]"),
    ("a \"b c\" d \"e\"", "vbobSX^[VjD\"1p", "\n|X"),
    // Typing, modes and repeating
    ("ab", "o^H^[.", "a|b"),
    ("a <b> {c} `d`", "v|P.", "|"),
    ("ab", "2OX^[diwR ^[", "X\n| \nab"),
    ("one two", "0RXY^[w.", "XYe X|Yo"),
    ("one two", "0RXY^H^[", "|Xne two"),
    ("  one two  ", "IX^[", "  |Xone two  "),
    ("if {\n  x\n}", "kRX^W^[", "if {\n|  x\n}"),
    // Selections
    ("ab", "vwiw~", "a|B"),
    ("x 'a\\'b' y", "V;J", "|x 'a\\'b' y"),
    ("f(a, [b]) c", "vwv", "f(a, [b]) |c"),
    ("\"a b\" (c)", "0vi(J", "\"a b\" (|c)"),
    ("\"a b\" (c)", "ViwiWu", "\"a b\" |(c)"),
    ("one two", "0\"ayw$vhP\"aP", "one toneone|  "),
    ("foo.bar  x_1 -y", "2OX^[vksX^[.", "|Xoo.bar  x_1 -y"),
    // Undo
    ("été à b", "0ceX^[ci(X^[u", "|X à b"),
    ("one\n  two", "Ox^[u^R", "one\n|x\n  two"),
    ("f(a, [b]) c", "O^H^[u^R", "|\nf(a, [b]) c"),
    ("one\n  two\n  three", "kddu^R", "one\n  |three"),
    ("one\n  two\n  six", "kJu", "one\n  tw|o\n  six"),
    ("f(a, (b)) [c]", "OX^[2ccX^[u", "X\n|f(a, (b)) [c]"),
    ("one\n  two\n  three", "kddku", "one\n  |two\n  three"),
];
