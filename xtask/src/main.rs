//! The project's own commands. Run them as `cargo xtask COMMAND`.

mod bench;
mod ci;
mod corpus;
mod standalone;

use anyhow::Result;
use flags::XtaskCmd;
use std::path::{Path, PathBuf};
use xshell::Shell;

/// Each comes after those that it depends on.
const LIBRARIES: [&str; 6] =
    ["spa-lattice-derive", "spa-lattice", "spa-lang", "spa-analysis", "spa-domains", "spa-wasm"];

#[allow(unreachable_pub, reason = "the macro makes its types public")]
mod flags {
    xflags::xflags! {
        cmd xtask {
            /// Formatting, lints, feature sets, tests and documentation.
            cmd ci {}
            /// The tests.
            cmd test {
                /// Optimised, with a fresh seed and a hundred times the cases.
                optional --long
            }
            /// The criterion benchmarks.
            cmd bench {
                /// Instead, our solver beside SPARTA. Needs npm, for the corpus.
                optional --peers
                /// Instead, what ten times the program costs.
                optional --scaling
            }
            /// The API documentation.
            cmd doc {
                /// Open it in a browser.
                optional --open
            }
            /// Fetch the WebAssembly modules of the benchmarks. Needs npm and tar.
            cmd corpus {}
            /// Use the committed crates from outside the workspace. Needs git.
            cmd standalone {}
        }
    }
}

fn main() -> Result<()> {
    let command = flags::Xtask::from_env_or_exit().subcommand;
    let shell = Shell::new()?;
    // Cargo sets this when it runs us. The path at compile time is wrong once a checkout has moved.
    let manifest = std::env::var("CARGO_MANIFEST_DIR")
        .unwrap_or_else(|_| env!("CARGO_MANIFEST_DIR").to_owned());
    shell.change_dir(Path::new(&manifest).parent().unwrap_or(Path::new(".")));
    match command {
        XtaskCmd::Ci(_) => ci::all(&shell),
        XtaskCmd::Test(flags) if flags.long => ci::long_test(&shell),
        XtaskCmd::Test(_) => ci::test(&shell),
        XtaskCmd::Bench(flags) if flags.peers => bench::peers(&shell),
        XtaskCmd::Bench(flags) if flags.scaling => bench::scaling(&shell),
        XtaskCmd::Bench(_) => bench::parts(&shell),
        XtaskCmd::Doc(flags) => ci::doc(&shell, flags.open),
        XtaskCmd::Corpus(_) => corpus::fetch(&shell)
            .map(|modules| modules.iter().for_each(|path| println!("{}", path.display()))),
        XtaskCmd::Standalone(_) => standalone::check(&shell),
    }
}

/// Where Cargo builds.
fn target(shell: &Shell) -> PathBuf {
    shell.current_dir().join(shell.var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into()))
}
