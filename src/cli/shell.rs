//! `fringehop completions` and `fringehop man`

use std::io::{self, Write};

use clap::{Args, Command};
use clap_complete::Shell;
use clap_mangen::Man;
use fringehop::Result;

use super::console::Console;

#[derive(Args)]
#[command(after_help = "Example:\n  fringehop completions bash > fringehop.bash")]
pub(super) struct Completions {
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl Completions {
    pub(super) fn run(&self, mut program: Command, console: &Console) -> Result<()> {
        // The generator panics where it cannot write, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut program, "fringehop", &mut script);
        console.data(|out| out.write_all(&script))
    }
}

/// One page for all commands. The recipe options, which have headings, stand under `render` only.
pub(super) fn man(program: Command, console: &Console) -> Result<()> {
    let mut program = program.disable_help_subcommand(true);
    program.build();
    console.data(|out| {
        let page = Man::new(program.clone());
        page.render_title(out)?;
        page.render_name_section(out)?;
        page.render_synopsis_section(out)?;
        page.render_options_section(out)?;
        preformatted(&program, out)?;
        program.get_subcommands().try_for_each(|command| section(command, out))
    })
}

fn section(command: &Command, out: &mut dyn Write) -> io::Result<()> {
    let name = command.get_name();
    let shares_options =
        name != "render" && command.get_arguments().any(|arg| arg.get_help_heading().is_some());
    let shown = command.clone().disable_help_flag(true).mut_args(|arg| {
        let hidden = shares_options && arg.get_help_heading().is_some();
        arg.hide(hidden)
    });
    writeln!(
        out,
        ".SH \"FRINGEHOP {}\"\n{}.",
        name.to_uppercase(),
        command.get_about().unwrap_or_default()
    )?;
    if shares_options {
        writeln!(out, "It shares options with \\fBrender\\fR; \\fB\\-\\-help\\fR lists which.")?;
    }
    let mut options = Vec::new();
    Man::new(shown).render_options_section(&mut options)?;
    out.write_all(String::from_utf8_lossy(&options).replace(".SH ", ".SS ").as_bytes())?;
    preformatted(command, out)
}

fn preformatted(command: &Command, out: &mut dyn Write) -> io::Result<()> {
    let Some(examples) = command.get_after_help() else { return Ok(()) };
    writeln!(out, ".PP\n.nf\n{}\n.fi", examples.to_string().replace('-', "\\-"))
}
