//! Checks that readline and vim agree with us on the keys of tests/corners. libtecla's are tests `on_both`.

use crate::corner_cases::{READLINE_EMACS, READLINE_VI, VIM};
use crate::{readline_scripts, vim_scripts};

#[test]
fn readline_agrees() {
    for (mode, cases, ending) in [("emacs", READLINE_EMACS, ""), ("vi", READLINE_VI, "i")] {
        for (inputrc, keys, _) in cases {
            let pieces = [format!("\nset editing-mode {mode}\n{inputrc}"), format!("{keys}{ending}")];
            assert_eq!(readline_scripts::difference(&pieces, &|launch| launch), None, "{keys:?}");
        }
    }
}

#[test]
fn vim_agrees() {
    for (text, keys, _) in VIM {
        assert_eq!(vim_scripts::difference(text, &[keys.to_string()]), None, "{keys:?}");
    }
}
