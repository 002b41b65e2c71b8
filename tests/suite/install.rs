//! Installing, and building other people's programs against the result.

mod readline;

use crate::harness::{built, not_run, output_of, root};
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

const PROGRAM: &str = "#include <libtecla.h>\nint main(void)\n{\n    GetLine *gl = new_GetLine(100, 100);\n    \
    fputs(gl_get_line(gl, \"\", NULL, -1), stdout);\n    return del_GetLine(gl) != NULL;\n}\n";

/// With no cargo to be had, as under sudo.
fn make(arguments: &[&str]) {
    let target = std::env::var("CARGO_TARGET_DIR").unwrap_or("target".into());
    let places = [format!("BUILD={}", built("").display()), format!("CARGO_TARGET_DIR={target}")];
    output_of(
        Command::new("make")
            .current_dir(root())
            .env_remove("MAKEFLAGS")
            .arg("CARGO=false")
            .args(places)
            .args(arguments),
    );
}

struct Installed(TempDir);

impl Installed {
    fn new() -> Self {
        let directory = tempfile::tempdir().unwrap();
        make(&["install", &format!("PREFIX={}/prefix", directory.path().display())]);
        std::fs::write(directory.path().join("main.c"), PROGRAM).unwrap();
        Self(directory)
    }

    fn prefix(&self) -> PathBuf {
        self.0.path().join("prefix")
    }

    #[track_caller]
    fn shell(&self, script: &str) -> String {
        let mut command = Command::new("sh");
        command
            .current_dir(&self.0)
            .args(["-ec", script])
            .env("P", self.prefix())
            .env("PKG_CONFIG_PATH", self.prefix().join("lib/pkgconfig"));
        output_of(command.env("LD_LIBRARY_PATH", self.prefix().join("lib")).env_remove("MAKEFLAGS"))
    }

    /// Runs a script that builds `./program`, checks that it works, and says if it needs the shared library.
    #[track_caller]
    fn is_shared_after(&self, script: &str) -> bool {
        self.shell(&format!("rm -f program; {script}"));
        assert_eq!(self.shell("echo line | ./program 2>&1"), "line\n");
        let needed = self.shell("readelf -d program");
        needed.contains(if script.contains("-ltecla_r") { "[libtecla_r.so.1]" } else { "[libtecla.so.1]" })
    }

    /// Whether an optional tool works. If not, says so.
    fn has(&self, what: &str, probe: &str) -> bool {
        let works = self.shell(&format!("({probe}) >/dev/null 2>&1 && echo yes || true")) == "yes\n";
        if !works {
            not_run(&format!("as it is not installed: building with {what}"));
        }
        works
    }
}

fn files_under(directory: &Path) -> String {
    output_of(Command::new("find").arg(directory).args(["!", "-type", "d", "-printf", "%P\n"]))
}

#[test]
fn install_honours_its_variables_and_uninstall_undoes_it() {
    let stage = tempfile::tempdir().unwrap();
    let places = [&format!("DESTDIR={}", stage.path().display()), "PREFIX=/opt/t", "LIBDIR=/opt/t/lib64"];
    make(&[&["install"], &places[..]].concat());
    let files = files_under(&stage.path().join("opt/t"));
    for file in [
        "lib64/libtecla.so.1",
        "lib64/libtecla.so",
        "lib64/libtecla.a",
        "lib64/libtecla_r.a",
        "include/libtecla.h",
        "bin/enhance",
        "share/man/man5/teclarc.5",
        "share/man/man7/tecla.7",
    ] {
        assert!(files.lines().any(|line| line == file), "{file} is not among:\n{files}");
    }
    let reference = std::fs::read_to_string(stage.path().join("opt/t/share/man/man5/teclarc.5")).unwrap();
    assert!(reference.contains(".SH SETTINGS") && reference.contains(".SH ACTIONS"));
    assert!(
        std::fs::read_to_string(stage.path().join("opt/t/lib64/pkgconfig/libtecla.pc"))
            .unwrap()
            .contains("libdir=/opt/t/lib64\n")
    );
    make(&[&["uninstall"], &places[..]].concat());
    assert_eq!(files_under(stage.path()), "");
}

#[test]
fn every_link_line_works() {
    let installed = Installed::new();
    let cc = "cc -o program main.c -I$P/include -L$P/lib";
    for library in ["tecla", "tecla_r"] {
        assert!(installed.is_shared_after(&format!("{cc} -l{library}")));
        assert!(!installed.is_shared_after(&format!("{cc} -Wl,-Bstatic -l{library} -Wl,-Bdynamic")));
    }
    if installed.has("curses", &format!("{cc} -ltecla -lcurses")) {
        assert!(installed.is_shared_after(&format!("{cc} -ltecla -lcurses")));
    }
    if installed.has("pkg-config", "pkg-config --version") {
        assert_eq!(installed.shell("pkg-config --modversion libtecla"), "1.6.3\n");
        assert!(installed.is_shared_after("cc -o program main.c $(pkg-config --cflags --libs libtecla)"));
        assert!(
            !installed.is_shared_after("cc -static -o program main.c $(pkg-config --static --cflags --libs libtecla)")
        );
    }
    assert!(!installed.is_shared_after(&format!("rm $P/lib/*.so*; {cc} -ltecla")));
}

/// In a root of its own, where the loader can find the library through its cache alone.
#[test]
fn a_program_linked_to_upstreams_reentrant_library_starts_after_ldconfig() {
    let installed = Installed::new();
    let in_root = "$([ $(id -u) = 0 ] || echo unshare -r) env -u LD_LIBRARY_PATH PATH=$PATH:/usr/sbin:/sbin";
    if !installed.has("a root of its own", &format!("{in_root} chroot / ldconfig --version")) {
        return;
    }
    let script = format!(
        "echo 'void new_GetLine(){{}} void gl_get_line(){{}} void del_GetLine(){{}}' >upstream.c
        echo 'tecla_1.2 {{ global: *; }};' >upstream.map
        cc -shared -fPIC -o upstream.so upstream.c -Wl,-soname,libtecla_r.so.1,--version-script=upstream.map
        mkdir -p root/etc && cc -o root/program main.c -I$P/include upstream.so
        readelf -V root/program | grep -A1 'File: libtecla_r.so.1' | grep -q tecla_1.2
        cp -L --parents $(ldd $P/lib/libtecla.so | grep -o '/[^ ]*') root
        cp -a $P root/opt && echo /opt/lib >root/etc/ld.so.conf
        {in_root} ldconfig -r root
        echo line | {in_root} chroot root /program 2>&1"
    );
    assert_eq!(installed.shell(&script), "line\n");
    let exports = |name: &str| installed.shell(&format!("nm -D --defined-only $P/lib/{name}.so.1 | cut -d' ' -f2-"));
    assert_eq!(exports("libtecla_r"), exports("libtecla"));
}

#[test]
fn the_header_suits_old_c_new_c_and_cpp() {
    let installed = Installed::new();
    let strict = "-Wall -Wextra -pedantic -Werror -I$P/include -L$P/lib -o program";
    for compiler in
        ["cc -std=gnu89", "cc -std=gnu17", "cc -std=c17 -D_POSIX_C_SOURCE=200809L", "cc -std=c17", "c++ -x c++"]
    {
        if !compiler.starts_with("c++") || installed.has("C++", "c++ --version") {
            assert!(installed.is_shared_after(&format!("{compiler} {strict} main.c -ltecla")));
        }
    }
}

#[test]
fn only_the_c_interface_is_exported_and_all_of_it_has_a_manual_page() {
    let installed = Installed::new();
    let names = |script: &str| installed.shell(&format!("{script} | sed 's/@.*//' | sort"));
    let declared = names("sed -n 's/^[a-zA-Z].*[ *]\\([a-z][A-Za-z_]*\\)(.*/\\1/p' $P/include/libtecla.h");
    assert_eq!(names("nm -D --defined-only $P/lib/libtecla.so | awk '$2 != \"A\" { print $3 }'"), declared);
    assert_eq!(names("nm -g --defined-only $P/lib/libtecla.a | awk 'NF == 3 { print $3 }'"), declared);
    for name in declared.lines() {
        let read = |page: &str| std::fs::read_to_string(installed.prefix().join("share/man").join(page)).unwrap();
        let page = read(&format!("man3/{name}.3"));
        assert!(
            page.strip_prefix(".so ")
                .map_or(page.clone(), |target| read(target.trim()))
                .contains(&format!(".SS {name}()\n")),
            "{name}"
        );
    }
    let size: usize = installed.shell("strip -o stripped $P/lib/libtecla.so; wc -c <stripped").trim().parse().unwrap();
    assert!(size < 1536 * 1024, "the stripped library has {size} bytes");
}

#[test]
fn the_static_library_links_beside_another_from_rust() {
    let installed = Installed::new();
    let other =
        "#[unsafe(no_mangle)] pub extern \"C\" fn other() -> bool { std::panic::catch_unwind(|| vec![1]).is_ok() }";
    std::fs::write(installed.0.path().join("other.rs"), other).unwrap();
    installed.shell("rustc --edition 2024 --crate-type staticlib other.rs");
    for order in ["$P/lib/libtecla.a libother.a", "libother.a $P/lib/libtecla.a"] {
        assert!(
            !installed
                .is_shared_after(&format!("cc -o program main.c -I$P/include -Wl,-u,other {order} -lpthread -ldl -lm"))
        );
    }
}

#[test]
fn cmake_meson_and_autoconf_find_it() {
    let installed = Installed::new();
    let write = |name: &str, text: &str| std::fs::write(installed.0.path().join(name), text).unwrap();
    if installed.has("CMake", "cmake --version") {
        let project = "cmake_minimum_required(VERSION 3.10)\nproject(p C)\nfind_package(tecla 1.6 REQUIRED)\nadd_executable(program main.c)\n";
        write("CMakeLists.txt", &format!("{project}target_link_libraries(program ${{WHICH}})\n"));
        for (target, is_shared) in [("tecla::tecla", true), ("tecla::tecla_static", false)] {
            assert_eq!(
                installed.is_shared_after(&format!(
                    "cmake -B c -DCMAKE_PREFIX_PATH=$P -DWHICH={target}; cmake --build c; cp c/program ."
                )),
                is_shared
            );
        }
    }
    if installed.has("Meson", "meson --version") {
        write(
            "meson.build",
            "project('p', 'c')\nexecutable('program', 'main.c', dependencies: dependency('libtecla'))\n",
        );
        assert!(installed.is_shared_after("meson setup m; meson compile -C m; cp m/program ."));
    }
    if installed.has("autoconf", "autoconf --version") {
        write(
            "configure.ac",
            "AC_INIT([p], [1])\nAC_PROG_CC\nAC_CHECK_LIB(tecla, new_GetLine)\nAC_CONFIG_FILES([build.sh])\nAC_OUTPUT\n",
        );
        write("build.sh.in", "@CC@ -o program main.c @CPPFLAGS@ @LDFLAGS@ @LIBS@\n");
        assert!(installed.is_shared_after("autoconf; ./configure CPPFLAGS=-I$P/include LDFLAGS=-L$P/lib; sh build.sh"));
    }
}

#[test]
fn no_installed_page_links_to_one_that_is_not() {
    let installed = Installed::new();
    let script = r#"cd $P/share
        for link in $(cat doc/libtecla/*.md | grep -o '](\([^)#]*\)' | cut -c3-); do test -e doc/libtecla/$link && echo found || echo $link; done
        sed 's/\\f[BIR]//g; s/ (/(/' man/man*/* | grep -oE '\b((gl|cpl|cfc|ef|pca|ppc|new|del)_[A-Za-z_]*|(lib)?tecla(rc)?|enhance)\([0-9]\)' | sort -u | tr '()' '  ' |
            while read -r name section; do test -e man/man$section/$name.$section && echo found || echo $name; done"#;
    let links = installed.shell(script);
    assert!(links.lines().count() > 20 && links.lines().all(|link| link == "found"), "{links}");
}
