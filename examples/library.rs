//! Builds a formula in code, compares it with one given as text, and runs its automaton.
//!
//! `cargo run --example library`

use std::time::Duration;

use weald::{Budget, Builder, Forest, Language, Options};

fn main() -> weald::Result<()> {
    let options = Options::new().with_budget(Budget::new().with_timeout(Duration::from_secs(10)));

    // Every section has a title as its first child.
    let logic = Builder::new();
    let (x, y) = (logic.node("x"), logic.node("y"));
    let titled = y.exists(y.child_of(x) & y.is_first() & y.has_label("title"));
    let strict = logic.language(x.forall(x.has_label("section").implies(titled)))?;

    // Every section has a title somewhere below it.
    let loose: Language = "forall x: L_section(x) -> exists y: C+(y, x) & L_title(y)".parse()?;

    println!("strict implies loose: {}", strict.example_not_in(&loose, &options)?.is_none());
    if let Some(forest) =
        loose.example_not_in(&strict, &options)?.as_ref().and_then(|model| model.forest())
    {
        println!("only the loose rule allows {forest}");
    }

    let automaton = strict.compile(&options)?;
    let document: Forest = "section(title + para + section(title))".parse()?;
    println!("{} horizontal states", automaton.horizontal_state_count());
    println!("accepts {document}: {}", automaton.accepts(&document, &[])?);
    Ok(())
}
