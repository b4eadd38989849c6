//! `weald completions` and `weald manual`, both generated from the definition of the command line.

use std::path::{Path, PathBuf};

use clap::CommandFactory;
use serde_json::json;
use weald::report::outcome::Outcome;
use weald::report::style::counted;
use weald::{Error, Result};

use crate::Cli;
use crate::context::Context;

/// Print a script that lets a shell complete weald's commands and flags
#[derive(clap::Args)]
#[command(after_help = "Example:
  weald completions bash > ~/.local/share/bash-completion/completions/weald")]
pub struct Completions {
    /// The shell that will read the script
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(self) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut <Cli>::command(), "weald", &mut script);
        let script = String::from_utf8_lossy(&script).into_owned();
        let json = json!({"shell": self.shell.to_string(), "script": script});
        Outcome::done(script, json)
    }
}

/// Print the man page of weald or of a command, or write them all to a folder
#[derive(clap::Args)]
#[command(after_help = "Examples:
  weald manual check | man -l -
  weald manual -o ~/.local/share/man/man1")]
pub struct Manual {
    /// The command, such as `check`
    command: Vec<String>,
    /// Write the page, and those of all the commands under it, to this folder
    #[arg(short, long, value_name = "FOLDER")]
    output: Option<PathBuf>,
}

impl Manual {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let mut root = <Cli>::command().disable_help_subcommand(true);
        root.build();
        let mut command = &root;
        for name in &self.command {
            command = command.find_subcommand(name).ok_or_else(|| {
                Error::input(format!("{} has no command `{name}`", command.get_name()))
                    .with_help("`weald --help` lists the commands")
            })?;
        }
        let Some(folder) = self.output.filter(|folder| !crate::output::is_stdout(folder)) else {
            let (_, page) = page(command)?;
            return Ok(Outcome::done(page.clone(), json!({"page": page})));
        };
        std::fs::create_dir_all(&folder).map_err(|cause| Error::io("create", &folder, &cause))?;
        let (mut pending, mut files) = (vec![command], Vec::new());
        while let Some(command) = pending.pop() {
            let (file, page) = page(command)?;
            context.write(&folder.join(&file), &page)?;
            files.push(file);
            pending.extend(command.get_subcommands().filter(|each| !each.is_hide_set()));
        }
        files.sort();
        let text = format!("wrote {} to {}\n", counted(files.len(), "page"), folder.display());
        Ok(Outcome::done(text, json!({"files": files})))
    }
}

/// The name of a command's man page, and its text.
fn page(command: &clap::Command) -> Result<(String, String)> {
    let source = concat!("weald ", env!("CARGO_PKG_VERSION"));
    let (man, mut page) = (clap_mangen::Man::new(command.clone()).source(source), Vec::new());
    let file = man.get_filename();
    man.render(&mut page).map_err(|cause| Error::io("write", Path::new(&file), &cause))?;
    Ok((file, String::from_utf8_lossy(&page).into_owned()))
}
