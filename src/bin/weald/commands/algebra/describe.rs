//! `weald algebra`.

use std::path::PathBuf;

use weald::algebra::{
    Monoid, MonoidAutomaton, Relation, Representatives, Side, Sort, Transformations,
};
use weald::workbench::ForestAutomaton;
use weald::{Error, Format, Limit, Result, Tables};

use super::report::{Element, Part, Report};
use super::{sentence, so_far};
use crate::commands::picture;
use crate::context::Context;
use crate::inputs::Inputs;
use crate::output::{Outcome, is_stdout};

/// A monoid with more elements has a table of tens of megabytes.
const MOST_TABULATED: usize = 2000;

/// Build the syntactic forest algebra of a language
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    weald algebra examples/algebra/no-two-a.mso --elements --tables\n  \
    weald algebra examples/algebra/even-leaves.fa --draw egg-box -o boxes.svg")]
pub struct Algebra {
    #[command(flatten)]
    inputs: Inputs,
    /// Build the transition algebra of an automaton as it is written, without minimising it
    #[arg(long)]
    transition: bool,
    /// Build only the horizontal monoid H, and draw that in place of V
    #[arg(long)]
    horizontal: bool,
    /// List the elements, each as a smallest forest or context
    #[arg(long)]
    elements: bool,
    /// List the elements, with the multiplication tables and the table of the action
    #[arg(long)]
    tables: bool,
    /// List the elements, with the classes of Green's relations
    #[arg(long)]
    green: bool,
    /// What to draw
    #[arg(long, value_name = "PICTURE", default_value = "egg-box", requires = "output")]
    draw: Picture,
    /// Draw into this .svg or .dot file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Picture {
    /// The J-classes in their order, each cut into R-classes and L-classes
    EggBox,
    /// The right Cayley graph
    Cayley,
    /// The left Cayley graph
    LeftCayley,
    /// What the generators of V do to H
    Action,
}

impl Algebra {
    pub fn run(self, context: &Context) -> Result<Outcome> {
        let [input] = self.inputs.load(context)?;
        let budget = context.budget();
        // A formula and a compiled automaton have only their minimal automaton.
        let written = ![Format::Mso, Format::Mona, Format::Compiled].contains(&input.format);
        let tables = if self.transition && written {
            ForestAutomaton::parse(&input.source, input.format, budget)?.tables(budget)?
        } else {
            sentence(&input.language(context)?, context)?.tables(budget)?
        };
        let mut report = Report::new(self.transition, !self.horizontal);
        let work = self.build(&tables, &mut report, context);
        report.infer();
        let silent = context.settings.json || self.output.as_deref().is_some_and(is_stdout);
        let text = if silent { String::new() } else { report.text() };
        let json = if context.settings.json { report.json() } else { serde_json::json!({}) };
        so_far(context, text, json, work)
    }

    /// Fills the report from the cheapest answer up, so that a limit leaves as many as it can.
    fn build(&self, tables: &Tables, report: &mut Report, context: &Context) -> Result<()> {
        let (budget, options) = (context.budget(), &context.options);
        glance(&Transformations::horizontal(tables, budget)?, &mut report.horizontal, context)?;
        let automaton = MonoidAutomaton::from_tables(tables, budget)?;
        self.measure(automaton.states(), &mut report.horizontal, context)?;
        let mut names = automaton.representatives(options)?;
        self.list(&mut names, Sort::Horizontal, &mut report.horizontal, context)?;
        for element in report.horizontal.members.iter_mut().flatten() {
            element.accepting = Some(automaton.accepting()[element.number as usize]);
        }
        if self.horizontal || self.draw == Picture::Action {
            self.draw(&mut names, Sort::Horizontal, context)?;
        }
        drop(names);

        let Some(vertical) = &mut report.vertical else { return Ok(()) };
        glance(&automaton.vertical_generators(budget)?, vertical, context)?;
        let morphism = automaton.morphism(budget)?;
        self.measure(morphism.algebra().vertical(), vertical, context)?;
        let mut names = morphism.representatives(options)?;
        self.list(&mut names, Sort::Vertical, vertical, context)?;
        if self.tables {
            report.action = Some(morphism.algebra().action_table(budget)?);
        }
        if self.draw != Picture::Action {
            self.draw(&mut names, Sort::Vertical, context)?;
        }
        Ok(())
    }

    fn measure(&self, monoid: &Monoid, part: &mut Part, context: &Context) -> Result<()> {
        part.elements = Some(monoid.size());
        let green = monoid.green(context.budget())?;
        part.set(green.properties());
        part.class_counts = Some(Relation::ALL.map(|relation| green.count(relation)));
        part.classes = self.green.then(|| Relation::ALL.map(|relation| green.members(relation)));
        Ok(())
    }

    fn list(
        &self,
        names: &mut Representatives<'_>,
        sort: Sort,
        part: &mut Part,
        context: &Context,
    ) -> Result<()> {
        let monoid = names.monoid(sort)?;
        let mut element = |number: u32| {
            let specimen = match sort {
                Sort::Horizontal => names.forest(number)?,
                Sort::Vertical => names.context(number)?,
            };
            Ok(specimen.map(|specimen| Element::new(number, &specimen)))
        };
        let mut all = |numbers: Vec<u32>| -> Result<Vec<Element>> {
            numbers.into_iter().filter_map(|number| element(number).transpose()).collect()
        };
        part.generators = Some(all(monoid.generators().to_vec())?);
        if self.tables && monoid.size() > MOST_TABULATED {
            let help = format!("--tables is for monoids of up to {MOST_TABULATED} elements");
            return Err(Error::from(Limit::Size).during("printing a table").with_help(help));
        }
        if self.elements || self.tables || self.green {
            part.members = Some(all(monoid.elements().collect())?);
        }
        part.table = self.tables.then(|| monoid.table(context.budget())).transpose()?;
        Ok(())
    }

    fn draw(&self, names: &mut Representatives<'_>, sort: Sort, context: &Context) -> Result<()> {
        let Some(path) = &self.output else { return Ok(()) };
        let drawing = match self.draw {
            Picture::EggBox => names.draw_egg_boxes(sort),
            Picture::Cayley => names.draw_cayley_graph(sort, Side::Right),
            Picture::LeftCayley => names.draw_cayley_graph(sort, Side::Left),
            Picture::Action => names.draw_action(),
        };
        picture::write(context, path, &drawing?)
    }
}

/// The properties that show in the generators.
fn glance(generators: &Transformations, part: &mut Part, context: &Context) -> Result<()> {
    part.commutative = Some(generators.is_commutative(context.budget())?);
    part.j_trivial = Some(generators.is_j_trivial(context.budget())?);
    Ok(())
}
