//! Writing a drawing in Graphviz's DOT language.

use super::{Body, Cell, Direction, Drawing, Line, Outline, SHADE, text};

pub fn write(drawing: &Drawing) -> String {
    let mut dot = "digraph {\n".to_owned();
    for kind in ["graph", "node", "edge"] {
        dot += &format!("  {kind} [fontname=monospace, fontsize=11];\n");
    }
    dot += "  node [width=0.4, height=0.4, margin=0.05];\n";
    if drawing.direction == Direction::Right {
        dot += "  rankdir=LR;\n";
    }
    if !drawing.caption.is_empty() {
        dot += &format!("  label={};\n", quoted(&drawing.caption));
    }
    for (id, node) in drawing.nodes.iter().enumerate() {
        let mut attributes = match &node.body {
            Body::Label(label, Outline::Box) => format!("shape=box, label={}", quoted(label)),
            Body::Label(label, Outline::Circle) => format!("label={}", quoted(label)),
            Body::Label(label, Outline::DoubleCircle) => {
                format!("peripheries=2, label={}", quoted(label))
            }
            Body::Grid(rows) => format!("shape=plain, label=<{}>", table(rows)),
            Body::Start => "shape=point, width=0, height=0, style=invis".to_owned(),
        };
        if node.emphasis {
            attributes += &format!(", style=filled, fillcolor=\"{SHADE}\"");
        }
        dot += &format!("  n{id} [{attributes}];\n");
    }
    for edge in &drawing.edges {
        let label = (!edge.label.is_empty()).then(|| format!("label={}", quoted(&edge.label)));
        let line = match edge.line {
            Line::Solid => None,
            Line::Dashed => Some("style=dashed"),
            Line::Plain => Some("dir=none"),
        };
        let attributes = label.as_deref().into_iter().chain(line).collect::<Vec<_>>().join(", ");
        let list = if attributes.is_empty() { attributes } else { format!(" [{attributes}]") };
        dot += &format!("  n{} -> n{}{list};\n", edge.from, edge.to);
    }
    if drawing.ordered {
        dot += "  ordering=out;\n";
        let roots: Vec<_> = drawing.roots().iter().map(|root| format!("n{root}")).collect();
        if roots.len() > 1 {
            dot += &format!("  {{ rank=same; {} [style=invis]; }}\n", roots.join(" -> "));
        }
    }
    dot + "}\n"
}

/// Graphviz reads entities and backslash escapes in every kind of label.
fn lines(label: &str, separator: &str) -> String {
    let lines =
        label.lines().flat_map(wrapped).map(|line| text::escape(line).replace('\\', "\\\\"));
    lines.collect::<Vec<_>>().join(separator)
}

/// Graphviz refuses a stretch of 16,384 bytes, and a node of 65,535 points.
fn wrapped(line: &str) -> impl Iterator<Item = &str> {
    const MOST_BYTES: usize = 1000;
    let mut rest = Some(line);
    std::iter::from_fn(move || {
        let (first, others) = rest?.split_at(rest?.floor_char_boundary(MOST_BYTES));
        rest = Some(others).filter(|others| !others.is_empty());
        Some(first)
    })
}

fn quoted(label: &str) -> String {
    format!("\"{}\"", lines(label, "\\n"))
}

fn table(rows: &[Vec<Cell>]) -> String {
    let mut table =
        r#"<table border="0" cellborder="1" cellspacing="0" cellpadding="4">"#.to_owned();
    for row in rows {
        table += "<tr>";
        for cell in row {
            let shade = if cell.emphasis { format!(" bgcolor=\"{SHADE}\"") } else { String::new() };
            table += &format!("<td{shade}>{}</td>", lines(&cell.label, "<br/>"));
        }
        table += "</tr>";
    }
    table + "</table>"
}
