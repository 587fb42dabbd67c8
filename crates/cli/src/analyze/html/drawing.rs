//! Lays a graph out. The library gives the geometry only, and the page draws it.

use crate::analyze::solved::Solved;
use crate::graph::{heading, label_text};
use crate::terminal::shortened;
use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

/// A larger drawing takes long to lay out, and is no help to read.
const MOST_BLOCKS: usize = 200;
const MOST_ROWS: usize = 8;
/// The size of a character in the drawing, as `page.css` sets it.
const CELL: Point = Point { x: 7.3, y: 16.0 };

#[derive(Default)]
struct Geometry {
    edges: Vec<Value>,
    labels: Vec<Value>,
}

impl RenderBackend for Geometry {
    fn draw_text(&mut self, at: Point, text: &str, _: &StyleAttr) {
        self.labels.extend(
            (!text.is_empty()).then(|| json!({"x": at.x.round(), "y": at.y.round(), "text": text})),
        );
    }

    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        heads: (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        let segments = path.iter().enumerate().map(|(index, (a, b))| {
            let (first, second) = [("M", " C"), ("", ""), ("S", "")][index.min(2)];
            format!("{first} {:.0} {:.0}{second} {:.0} {:.0} ", a.x, a.y, b.x, b.y)
        });
        self.edges.push(json!({"path": segments.collect::<String>(), "isReversed": heads.0}));
    }

    fn draw_rect(
        &mut self,
        _: Point,
        _: Point,
        _: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
    }

    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}

pub(super) fn draw(solved: &dyn Solved) -> Option<Value> {
    let cfg = Some(solved.cfg()).filter(|cfg| cfg.blocks().len() <= MOST_BLOCKS)?;
    let mut graph = VisualGraph::new(Orientation::TopToBottom);
    let mut nodes = Vec::new();
    for block in cfg.blocks() {
        let statements = cfg.statements(block);
        let mut rows = vec![heading(cfg, block)];
        rows.extend(
            statements
                .iter()
                .take(MOST_ROWS)
                .map(|stmt| shortened(&format!("{stmt:#}"), 32).into_owned()),
        );
        rows.extend(
            (statements.len() > MOST_ROWS)
                .then(|| format!("… {} more", statements.len() - MOST_ROWS)),
        );
        let columns = rows.iter().map(|row| row.width()).max().unwrap_or(0);
        let size = Point::new((columns + 3) as f64 * CELL.x, (rows.len() as f64 + 0.6) * CELL.y);
        nodes.push((
            graph.add_node(Element::create(
                ShapeKind::new_box(""),
                StyleAttr::simple(),
                Orientation::LeftToRight,
                size,
            )),
            rows,
        ));
    }
    // The library turns round each edge that closes a cycle, so those that go back must come last.
    let mut edges: Vec<_> = cfg
        .blocks()
        .flat_map(|block| cfg.successors(block).iter().map(move |edge| (block, edge)))
        .collect();
    edges.sort_by_key(|(block, edge)| edge.target <= *block);
    for (block, edge) in edges {
        graph.add_edge(
            Arrow::simple(label_text(edge.label)),
            nodes[block.index()].0,
            nodes[edge.target.index()].0,
        );
    }
    let mut geometry = Geometry::default();
    graph.do_it(false, false, false, &mut geometry);
    let blocks = cfg.blocks().zip(nodes).map(|(block, (handle, rows))| {
        let (corner, opposite) = graph.pos(handle).bbox(false);
        let [x, y, width, height] =
            [corner.x, corner.y, opposite.x - corner.x, opposite.y - corner.y].map(f64::round);
        json!({
            "x": x,
            "y": y,
            "width": width,
            "height": height,
            "rows": rows,
            "isReachable": solved.is_reachable(block),
        })
    });
    let blocks = Value::from_iter(blocks);
    Some(json!({"blocks": blocks, "edges": geometry.edges, "labels": geometry.labels}))
}
