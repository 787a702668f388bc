//! Uniformly random sequences.

use super::de_bruijn::de_bruijn;
use super::exits::Exits;
use super::graph::Graph;
use super::hierholzer::hierholzer;
use super::rng::Rng;
use super::shape::Shape;
use crate::error::Result;

/// A graph whose Eulerian tours are sequences. Vertex v is left by the edges from v times the degree on.
trait Tours {
    fn vertex_count(&self) -> usize;
    fn degree(&self) -> usize;
    /// The vertex that an edge enters.
    fn target(&self, edge: usize) -> usize;
    fn first_code(&self, vertex: usize) -> u8;
}

impl Tours for Graph {
    fn vertex_count(&self) -> usize {
        self.vertex_count()
    }

    fn degree(&self) -> usize {
        self.degree()
    }

    fn target(&self, edge: usize) -> usize {
        self.target(edge)
    }

    fn first_code(&self, vertex: usize) -> u8 {
        self.first_code(vertex)
    }
}

/// The graph of B(k,n). Its vertices are all words of n−1 codes, read as numbers in base k.
struct DeBruijnGraph {
    codes: usize,
    vertex_count: usize,
}

impl Tours for DeBruijnGraph {
    fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    fn degree(&self) -> usize {
        self.codes
    }

    fn target(&self, edge: usize) -> usize {
        edge % self.vertex_count
    }

    fn first_code(&self, vertex: usize) -> u8 {
        (vertex / (self.vertex_count / self.codes)) as u8
    }
}

/// One of all H(k,n), each equally likely. A seed gives the same codes on every platform.
///
/// By the BEST theorem a tour is a tree of last exits, directed at the start, together with an
/// order of each vertex's other exits. Both are drawn uniformly.
///
/// # Errors
/// As [`Shape::length`].
pub fn random(shape: Shape, seed: u64) -> Result<Vec<u8>> {
    let mut rng = Rng::new(seed);
    if shape.order() == 1 {
        let mut codes = hierholzer(shape)?;
        rng.shuffle(&mut codes);
        return Ok(codes);
    }
    let graph = Graph::new(shape)?;
    Ok(random_tour(&graph, graph.rank(&graph.start()), &mut rng))
}

/// One of all B(k,n), each equally likely.
pub(crate) fn random_de_bruijn(codes: usize, order: usize, seed: u64) -> Vec<u8> {
    let mut rng = Rng::new(seed);
    if order == 1 || codes == 1 {
        let mut codes = de_bruijn(codes, order);
        rng.shuffle(&mut codes);
        return codes;
    }
    random_tour(&DeBruijnGraph { codes, vertex_count: codes.pow(order as u32 - 1) }, 0, &mut rng)
}

fn random_tour(graph: &impl Tours, root: usize, rng: &mut Rng) -> Vec<u8> {
    let last_exits = spanning_arborescence(graph, root, rng);
    let edge_count = graph.vertex_count() * graph.degree();

    let mut exits = Exits::new(graph.vertex_count(), graph.degree());
    let mut free = Vec::with_capacity(graph.degree());
    let mut codes = Vec::with_capacity(edge_count);
    let mut vertex = root;
    for _ in 0..edge_count {
        codes.push(graph.first_code(vertex));
        let last = usize::from(last_exits[vertex]);
        let held_back = (vertex != root).then_some(last);
        free.clear();
        free.extend(
            exits
                .of(vertex)
                .filter_map(|(exit, taken)| (!taken && Some(exit) != held_back).then_some(exit)),
        );
        // Drawing each exit as it is needed shuffles them without storing their order.
        let exit = if free.is_empty() { last } else { free[rng.below(free.len())] };
        exits.take(vertex, exit);
        vertex = graph.target(vertex * graph.degree() + exit);
    }
    codes
}

/// Wilson's algorithm: each vertex's exit in a uniform spanning tree directed at `root`.
fn spanning_arborescence(graph: &impl Tours, root: usize, rng: &mut Rng) -> Vec<u8> {
    let mut exits = vec![0; graph.vertex_count()];
    let mut in_tree = vec![false; graph.vertex_count()];
    in_tree[root] = true;
    let step = |vertex: usize, exit: u8| graph.target(vertex * graph.degree() + usize::from(exit));
    for start in 0..graph.vertex_count() {
        // Overwriting the exit of a revisited vertex erases the loop.
        let mut vertex = start;
        while !in_tree[vertex] {
            exits[vertex] = rng.below(graph.degree()) as u8;
            vertex = step(vertex, exits[vertex]);
        }
        vertex = start;
        while !in_tree[vertex] {
            in_tree[vertex] = true;
            vertex = step(vertex, exits[vertex]);
        }
    }
    exits
}
