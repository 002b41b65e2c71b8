//! The library's behaviour, through its C interface. `make test` runs this; `make compat` runs
//! the tests whose names hold `on_both` again on libtecla 1.6.3.

#[path = "../corners/mod.rs"]
mod corner_cases;
#[path = "../harness/mod.rs"]
mod harness;

mod actions;
mod broken_pastes;
mod c_programs;
mod completion;
mod completion_settings;
mod console;
mod corners;
mod display;
mod editing;
mod enhance;
mod enhance_input;
mod enhance_options;
mod enhance_screen;
mod examples;
mod extensions;
mod finding;
mod fuller_terminal;
mod help;
mod history_copies;
mod history_library;
mod history_model;
mod history_rules;
mod history_writing;
mod inputrc;
mod install;
mod job_control;
mod layout;
mod locales;
mod long_histories;
mod manual;
mod modern;
mod multiplexers;
mod own_keys;
mod persistence;
mod presets;
mod properties;
#[cfg(target_os = "linux")]
mod readline;
mod readline_completion;
mod readline_exports;
mod released;
mod restricted;
mod rows;
mod search;
mod signals;
mod tall_entries;
mod tall_screens;
mod teclarc;
mod terminals;
mod vim;
mod widths;
