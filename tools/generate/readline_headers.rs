//! include/tecla/readline/*.h. Each is a template in `readline/`, with its share of what cbindgen finds in crates/readline.

use crate::header::compact_comments;
use std::error::Error;
use std::path::Path;

/// Each header, and its guard. The guards are GNU's, since programs test for them.
const HEADERS: [(&str, &str); 8] = [
    ("chardefs", "_CHARDEFS_H_"),
    ("history", "_HISTORY_H_"),
    ("keymaps", "_KEYMAPS_H_"),
    ("readline", "_READLINE_H_"),
    ("rlconf", "_RLCONF_H_"),
    ("rlstdc", "_RL_STDC_H_"),
    ("rltypedefs", "_RL_TYPEDEFS_H_"),
    ("tilde", "_TILDE_H_"),
];

/// Exports that GNU's headers leave out too. The programs that use one declare it themselves, each in its own way.
const UNDECLARED: &[&str] = &[
    "completion_matches",
    "filename_completion_function",
    "rl_arg_sign",
    "rl_complete_with_tilde_expansion",
    "rl_line_buffer_len",
    "rl_linefunc",
    "rl_visible_stats",
    "sh_get_env_value",
    "sh_get_home_dir",
    "username_completion_function",
    "xmalloc",
    "xrealloc",
    "xfree",
];

/// The header that declares a name, if any does.
fn header_of(name: &str) -> Option<&'static str> {
    let has = |part: &str| name.to_lowercase().contains(part);
    if name.starts_with("_rl_") || name.starts_with("tecla_") || UNDECLARED.contains(&name) {
        None
    } else if name.starts_with("tilde_") {
        Some("tilde")
    } else if name.starts_with("rl_") && name.ends_with("func_t") {
        Some("rltypedefs")
    } else if (has("hist") && !has("rl_")) || name.starts_with("HS_") {
        Some("history")
    } else if has("keymap") || ["ISFUNC", "ISKMAP", "ISMACR", "ANYOTHERKEY"].contains(&name) {
        Some("keymaps")
    } else {
        Some("readline")
    }
}

/// Each header's path in the repository, and its contents.
pub fn headers(root: &Path) -> Result<Vec<(String, String)>, Box<dyn Error>> {
    let (templates, source) = (root.join("tools/generate/readline"), root.join("crates/readline/src/ffi"));
    let config = cbindgen::Config::from_file(templates.join("cbindgen.toml"))?;
    let mut bindings = cbindgen::Builder::new().with_config(config).with_src(source.join("mod.rs")).generate()?;
    // A plain name could be a macro of the program's, as `lines` and `columns` are after <term.h>.
    for parameter in bindings.functions.iter_mut().flat_map(|function| &mut function.args) {
        parameter.name = parameter.name.as_ref().map(|name| format!("_{}", name.trim_start_matches('_')));
    }
    let (constants, items) = (bindings.constants.clone(), bindings.items.clone());
    let (globals, functions) = (bindings.globals.clone(), bindings.functions.clone());
    let types = items.iter().map(|item| item.deref().path().name());
    let function_types = Vec::from_iter(types.filter(|name| name.ends_with("func_t")));
    let commands = commands(&std::fs::read_to_string(source.join("editor/commands.rs"))?)?;

    let mut files = Vec::new();
    for (header, guard) in HEADERS {
        let is_here = |name: &str| header_of(name) == Some(header);
        bindings.constants = constants.iter().filter(|constant| is_here(constant.path.name())).cloned().collect();
        bindings.items = items.iter().filter(|item| is_here(item.deref().path().name())).cloned().collect();
        bindings.globals = globals.iter().filter(|variable| is_here(variable.path.name())).cloned().collect();
        bindings.functions = functions.iter().filter(|function| is_here(function.path.name())).cloned().collect();
        let mut written = Vec::new();
        bindings.write(&mut written);
        let declarations = with_function_types(&compact_comments(&String::from_utf8(written)?), &function_types);

        let body = std::fs::read_to_string(templates.join(format!("{header}.h.in")))?
            .replace("@DECLARATIONS@", declarations.trim())
            .replace("@COMMANDS@", commands.trim())
            .replace("@BEGIN_C@", "#ifdef __cplusplus\nextern \"C\" {\n#endif")
            .replace("@END_C@", "#ifdef __cplusplus\n}\n#endif");
        let contents = format!(
            "/*\n * Part of tecla's libraries with the interface of GNU readline. MIT licence.\n *\n \
             * Generated from crates/readline and tools/generate/readline by `make generate`; do not edit.\n */\n\n\
             #ifndef {guard}\n#define {guard}\n\n{body}\n#endif\n"
        );
        files.push((format!("include/tecla/readline/{header}.h"), contents));
    }
    Ok(files)
}

/// Rust can name only a pointer to a function, but in C these names are for the function itself. So the star moves from
/// each one's typedef to its uses.
fn with_function_types(declarations: &str, names: &[&str]) -> String {
    let mut result = String::new();
    for line in declarations.lines() {
        let mut line = line.to_string();
        if !line.trim_start().starts_with(['/', '*']) {
            for name in names {
                line = line.replace(&format!("{name} "), &format!("{name} *")).replace(&format!("(*{name})"), name);
            }
        }
        result += &line;
        result.push('\n');
    }
    result
}

/// The prototypes of the functions that the table in commands.rs defines, as cbindgen expands no macro.
fn commands(source: &str) -> Result<String, Box<dyn Error>> {
    let table = source.split_once("\ncommands! {\n").and_then(|(_, rest)| rest.split_once("\n}"));
    let mut prototypes = String::new();
    for row in table.ok_or("commands.rs has no table")?.0.lines().map(str::trim) {
        if row.is_empty() || row.starts_with("//") {
            continue;
        }
        let (function, name) = row.split_once(" c\"").ok_or_else(|| format!("not a row of commands: {row}"))?;
        prototypes += &format!("int {function}(int _count, int _key); /* {} */\n", name.trim_end_matches("\";"));
    }
    Ok(prototypes)
}
