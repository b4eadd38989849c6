//! Atoms about one or two nodes of a forest or a binary tree.
//!
//! They share one summary of where the marks are. Each atom says when it sees its relation hold,
//! and minimisation throws away whatever part of the summary it did not need.

use crate::automata::symbolic::{Machine, ROOT, Script};
use crate::kernel::budget::Meter;
use crate::kernel::error::Limit;
use crate::kernel::signature::Shape;
use crate::logic::Atom;

/// Marks are the letter's bits for node variables.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Summary {
    anywhere: u32,
    /// On any root; for the two children of a binary node, on the left one.
    roots: u32,
    /// On the last root.
    last: u32,
    non_empty: bool,
    holds: bool,
}

pub(crate) fn build(
    shape: Shape,
    atom: Atom,
    meter: &mut Meter,
) -> Result<(Machine, &'static [usize]), Limit> {
    const X: u32 = 1;
    const Y: u32 = 2;
    let (tracks, marks, strict): (u32, u32, &[usize]) = match atom {
        Atom::NonEmpty => (0, 0, &[]),
        Atom::Bool => (1, 0, &[]),
        Atom::Single | Atom::Root | Atom::Leaf | Atom::First | Atom::Last => (1, X, &[0]),
        Atom::In => (2, X, &[0]),
        Atom::Label(_) => (2, Y, &[0]),
        _ => (2, X | Y, &[0, 1]),
    };
    let at_node = |target, below: Summary, letter: u32| {
        let (x, y) = (letter & X != 0, letter & Y != 0);
        match atom {
            Atom::Single | Atom::NonEmpty => true,
            Atom::Bool => x && target == ROOT,
            Atom::In | Atom::Equal | Atom::Label(_) => x && y,
            Atom::Child => y && below.roots & X != 0,
            Atom::Descendant => y && below.anywhere & X != 0,
            Atom::Before => x && below.anywhere & Y != 0,
            Atom::Leaf => x && !below.non_empty,
            Atom::Last => below.last & X != 0,
            Atom::Successor(right) => x && if right { below.last } else { below.roots } & Y != 0,
            _ => false,
        }
    };
    let between = |left: Summary, tree: Summary| match atom {
        Atom::Next => left.last & X != 0 && tree.roots & Y != 0,
        Atom::Later => left.roots & X != 0 && tree.roots & Y != 0,
        Atom::Before => left.anywhere & X != 0 && tree.anywhere & Y != 0,
        Atom::First => !left.non_empty && tree.roots & X != 0,
        _ => false,
    };
    let at_top = |whole: Summary| match atom {
        Atom::Root => whole.roots & X != 0,
        Atom::Last => whole.last & X != 0,
        _ => false,
    };
    let read = &|target, below: Option<Summary>, letter: u32| {
        let here = letter & marks;
        let below = below.filter(|below| below.anywhere & here == 0)?;
        let holds = below.holds || at_node(target, below, letter);
        Some(Summary {
            anywhere: below.anywhere | here,
            roots: here,
            last: here,
            non_empty: true,
            holds,
        })
    };
    let combine = &|left: Option<Summary>, tree: Option<Summary>| {
        let (left, tree) =
            left.zip(tree).filter(|(left, tree)| left.anywhere & tree.anywhere == 0)?;
        Some(Summary {
            anywhere: left.anywhere | tree.anywhere,
            roots: left.roots | if shape == Shape::Forest { tree.roots } else { 0 },
            last: tree.roots,
            non_empty: true,
            holds: left.holds || tree.holds || between(left, tree),
        })
    };
    let accepts = &|whole: Option<Summary>| {
        whole.is_some_and(|whole| whole.anywhere == marks && (whole.holds || at_top(whole)))
    };
    let machine = Script { shape, tracks, start: Some(Summary::default()), read, combine, accepts }
        .build(meter)?;
    Ok((machine, strict))
}
