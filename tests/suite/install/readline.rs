//! Installing libreadline and libhistory, and building programs against them.

use super::{Installed, files_under, make};
use crate::harness::has_readline;

/// Like many programs that use readline, it has an xmalloc of its own.
const PROGRAM: &str = r#"#include <stdio.h>
#include <stdlib.h>
#include <readline/readline.h>
#include <readline/history.h>
void *xmalloc(size_t size)
{
    return malloc(size);
}
int main(void)
{
    rl_outstream = stderr;
    add_history(readline(""));
    return puts(history_get(history_base)->line) < 0;
}
"#;

fn installed() -> Option<Installed> {
    if !has_readline() {
        return None;
    }
    let installed = Installed::new();
    std::fs::write(installed.0.path().join("main.c"), PROGRAM).unwrap();
    Some(installed)
}

/// Runs a script that builds `./program`, checks that it works, and gives the shared libraries of the two that it loads.
#[track_caller]
fn loaded_after(installed: &Installed, script: &str) -> String {
    installed.shell(&format!("rm -f program; {script}"));
    assert_eq!(installed.shell("echo line | ./program 2>/dev/null"), "line\n");
    installed.shell(r#"ldd program 2>&1 | awk '/libreadline|libhistory/ { print $3 }' | sed "s|^$P/||""#)
}

const OURS: &str = "lib/tecla/libreadline.so.8\n";

#[test]
fn nothing_is_where_the_loader_or_the_compiler_would_find_it_and_all_can_be_left_out() {
    let Some(installed) = installed() else { return };
    let stage = tempfile::tempdir().unwrap();
    make(&["install", "WITH_READLINE=no", &format!("PREFIX={}", stage.path().display())]);
    let (all, without) = (files_under(&installed.prefix()), files_under(stage.path()));
    let mut added = Vec::from_iter(all.lines().filter(|file| !without.lines().any(|other| other == *file)));
    added.sort();
    let headers = ["chardefs", "history", "keymaps", "readline", "rlconf", "rlstdc", "rltypedefs", "tilde"];
    let mut expected = Vec::from_iter(headers.map(|name| format!("include/tecla/readline/{name}.h")));
    expected.extend(["lib/cmake/tecla/tecla-readline.cmake", "lib/pkgconfig/tecla-readline.pc"].map(String::from));
    for name in ["history", "readline"] {
        expected.extend(["a", "so", "so.8"].map(|ending| format!("lib/tecla/lib{name}.{ending}")));
    }
    assert_eq!(added, expected);
}

#[test]
fn every_link_line_works() {
    let Some(installed) = installed() else { return };
    let cc = "cc -o program main.c -I$P/include/tecla -L$P/lib/tecla";
    for libraries in ["-lreadline", "-lreadline -lhistory", "-lhistory -lreadline", "-lreadline $P/lib/libtecla.a"] {
        let script = format!("{cc} -Wl,-u,new_GetLine -Wl,-Bstatic {libraries} -Wl,-Bdynamic -lpthread -ldl");
        assert_eq!(loaded_after(&installed, &script), "");
    }
    assert_eq!(
        loaded_after(&installed, &format!("{cc} -Wl,--no-as-needed,-rpath,$P/lib/tecla -lhistory -lreadline")),
        format!("lib/tecla/libhistory.so.8\n{OURS}")
    );
    if installed.has("pkg-config", "pkg-config --version") {
        assert_eq!(installed.shell("pkg-config --modversion tecla-readline"), "8.2\n");
        let flags = "--cflags --libs tecla-readline";
        assert_eq!(loaded_after(&installed, &format!("cc -o program main.c $(pkg-config {flags})")), OURS);
        assert_eq!(
            loaded_after(&installed, &format!("cc -static -o program main.c $(pkg-config --static {flags})")),
            ""
        );
    }
}

#[test]
fn a_program_that_cmake_has_installed_runs_on_ours() {
    let Some(installed) = installed() else { return };
    if !installed.has("CMake", "cmake --version") {
        return;
    }
    let project = "cmake_minimum_required(VERSION 3.15)
        project(p C)
        find_package(tecla REQUIRED COMPONENTS readline)
        foreach(name readline readline_static)
          add_executable(${name} main.c)
          target_link_libraries(${name} tecla::${name})
          install(TARGETS ${name} DESTINATION .)
        endforeach()";
    std::fs::write(installed.0.path().join("CMakeLists.txt"), project).unwrap();
    installed.shell("cmake -B c -DCMAKE_PREFIX_PATH=$P; cmake --build c; cmake --install c --prefix out");
    assert_eq!(loaded_after(&installed, "cp out/readline program"), OURS);
    assert_eq!(loaded_after(&installed, "cp out/readline_static program"), "");
    let refusal = installed.shell("rm $P/lib/cmake/tecla/tecla-readline.cmake; ! cmake -B c 2>&1");
    assert!(refusal.contains("readline is not installed"), "{refusal}");
}

#[test]
fn the_static_libraries_offer_the_names_of_the_shared_ones_and_no_others() {
    let Some(installed) = installed() else { return };
    let names = |what: &str| installed.shell(&format!("nm --defined-only {what} | awk 'NF == 3 {{ print $3 }}'"));
    for library in ["$P/lib/tecla/libreadline", "$P/lib/tecla/libhistory"] {
        assert_eq!(names(&format!("-g {library}.a")), names(&format!("-D {library}.so")));
    }
}

#[test]
fn each_header_stands_alone_in_old_c_new_c_and_cpp() {
    let Some(installed) = installed() else { return };
    for compiler in ["cc -x c -std=c89", "cc -x c -std=c11", "c++ -x c++"] {
        if !compiler.starts_with("c++") || installed.has("C++", "c++ --version") {
            // The macro is one of those that <term.h> defines.
            installed.shell(&format!(
                r#"for header in $(ls $P/include/tecla/readline); do
                    printf '#include <readline/%s>\n#include <readline/%s>\nextern int not_empty;\n' $header $header >$header.c
                done
                {compiler} -Wall -Wextra -pedantic -Werror -Dlines=24 -I$P/include/tecla -fsyntax-only *.c"#
            ));
        }
    }
    if installed.has("C++", "c++ --version") {
        let script =
            "c++ -o program -x c++ main.c -I$P/include/tecla -L$P/lib/tecla -Wl,-rpath,$P/lib/tecla -lreadline";
        assert_eq!(loaded_after(&installed, script), OURS);
    }
}
