//! Fetches real WebAssembly modules, for the benchmarks only.

use anyhow::{Context, Result};
use std::path::PathBuf;
use xshell::{Shell, cmd};

/// An npm package, its version, and the module in it.
const MODULES: [(&str, &str, &str); 4] = [
    ("sql.js", "1.17.0", "dist/sql-wasm.wasm"),
    ("wasmoon", "1.16.0", "dist/glue.wasm"),
    ("esbuild-wasm", "0.28.2", "esbuild.wasm"),
    ("lightningcss-wasm", "1.33.0", "lightningcss_node.wasm"),
];

/// The paths of the modules. Those that are there already are not fetched again.
pub(crate) fn fetch(shell: &Shell) -> Result<Vec<PathBuf>> {
    let folder = shell.create_dir(crate::target(shell).join("corpus"))?;
    let fetch_one = |(package, version, module): (&str, &str, &str)| {
        let path = folder.join(format!("{package}-{version}.wasm"));
        if !path.exists() {
            let scratch = shell.create_temp_dir()?;
            let _inside = shell.push_dir(scratch.path());
            cmd!(shell, "npm pack --silent {package}@{version}")
                .ignore_stdout()
                .run()
                .context("the corpus is fetched with npm")?;
            cmd!(shell, "tar -xzf {package}-{version}.tgz package/{module}").run()?;
            shell.copy_file(format!("package/{module}"), &path)?;
        }
        Ok(path)
    };
    MODULES.into_iter().map(fetch_one).collect()
}
