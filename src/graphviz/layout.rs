//! Node positions from the embedded `dot`.

use dot_writer::{Attributes, DotWriter};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    Rightward,
    Downward,
}

/// A graph as sizes alone, in points.
pub(crate) struct Sketch {
    pub nodes: Vec<(f64, f64)>,
    /// Source, target, and the size of the label.
    pub edges: Vec<(usize, usize, (f64, f64))>,
    pub direction: Direction,
    pub node_gap: f64,
    pub rank_gap: f64,
}

fn inches(points: f64) -> String {
    format!("{:.3}", points / 72.0)
}

fn source(sketch: &Sketch) -> String {
    DotWriter::write_string(|writer| {
        let mut graph = writer.digraph();
        graph
            .graph_attributes()
            .set("rankdir", if sketch.direction == Direction::Rightward { "LR" } else { "TB" }, false)
            .set("nodesep", &inches(sketch.node_gap), false)
            .set("ranksep", &inches(sketch.rank_gap), false)
            .set("splines", "none", false);
        graph.node_attributes().set("shape", "box", false).set("fixedsize", "true", false).set("label", "", true);
        for (index, &(width, height)) in sketch.nodes.iter().enumerate() {
            graph.node_named(format!("n{index}")).set("width", &inches(width), false).set(
                "height",
                &inches(height),
                false,
            );
        }
        for &(from, to, (width, height)) in &sketch.edges {
            let label = format!(
                r#"<<table border="0" fixedsize="true" width="{}" height="{}" cellpadding="0" cellspacing="0"><tr><td></td></tr></table>>"#,
                width.ceil().max(4.0),
                height.ceil().max(4.0),
            );
            graph.edge(format!("n{from}"), format!("n{to}")).attributes().set("label", &label, false);
        }
    })
}

/// The centre of each node in points, y up, or `None` if the layout fails.
pub(crate) fn centres(sketch: &Sketch) -> Option<Vec<(f64, f64)>> {
    let json = graphviz_pure::render_dot(&source(sketch), "dot", "json0").ok()?.into_output();
    let laid_out: serde_json::Value = serde_json::from_str(&json).ok()?;
    let centre = |node: &serde_json::Value| {
        let (x, y) = node["pos"].as_str()?.split_once(',')?;
        Some((x.parse().ok()?, y.parse().ok()?))
    };
    laid_out["objects"].as_array()?.iter().map(centre).collect()
}
