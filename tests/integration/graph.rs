//! G(k,n) and the paper's lemmas about it.

use std::collections::HashSet;

use fringehop::sequence::{Graph, Shape};

use crate::support::Sandbox;

type Matrix = Vec<Vec<i64>>;

/// A^0, A^1, … up to A^highest.
fn powers(graph: &Graph, highest: usize) -> Vec<Matrix> {
    let size = graph.vertex_count();
    let identity: Matrix =
        (0..size).map(|i| (0..size).map(|j| i64::from(i == j)).collect()).collect();
    let times_adjacency = |power: &Matrix| {
        let mut next = vec![vec![0; size]; size];
        for (from, to) in graph.edges() {
            (0..size).for_each(|row| next[row][to] += power[row][from]);
        }
        Some(next)
    };
    std::iter::successors(Some(identity), times_adjacency).take(highest + 1).collect()
}

#[test]
fn degrees_walks_and_eigenvalues_are_as_the_paper_proves() {
    for (k, n) in [(2, 2), (2, 5), (3, 2), (3, 3), (3, 5), (4, 2), (4, 4), (7, 3)] {
        let graph = Graph::new(Shape::new(k, n).unwrap()).unwrap();
        let size = graph.vertex_count();
        assert_eq!(size, k * (k - 1).pow(n as u32 - 2));
        assert_eq!(graph.edges().collect::<HashSet<_>>().len(), graph.edge_count());
        for vertex in 0..size {
            assert_eq!(graph.vertex(&graph.word(vertex).unwrap()), Some(vertex));
            assert_eq!(graph.edges().filter(|edge| edge.0 == vertex).count(), k - 1);
            assert_eq!(graph.edges().filter(|edge| edge.1 == vertex).count(), k - 1);
        }
        for (from, to) in graph.edges() {
            assert!(
                from != to && graph.word(from).unwrap()[1..] == graph.word(to).unwrap()[..n - 2]
            );
        }
        let powers = powers(&graph, 12);
        assert!(
            (0..size).all(|i| (0..size).all(|j| powers[n - 1][i][j] + powers[n - 2][i][j] == 1))
        );
        // The eigenvalues are k − 1 once, −1 another k − 1 times, and otherwise 0.
        let degree = k as i64 - 1;
        for (power, matrix) in (0..).zip(&powers).skip(1) {
            let trace: i64 = (0..size).map(|i| matrix[i][i]).sum();
            assert_eq!(
                trace,
                degree.pow(power) + degree * (-1_i64).pow(power),
                "G({k},{n})^{power}"
            );
        }
    }
}

#[test]
fn dot_numbers_the_edges_in_tour_order() {
    let dot = Sandbox::new().ok("graph -k 3 -n 3 --letters --sequence rbgbrbrgbgrg").stdout;
    assert!(dot.starts_with("digraph \"G(3,3)\" {") && dot.ends_with("}\n"));
    let tour = ["rb", "bg", "gb", "br", "rb", "br", "rg", "gb", "bg", "gr", "rg", "gr", "rb"];
    let edges = tour
        .windows(2)
        .enumerate()
        .map(|(step, pair)| format!("  \"{}\" -> \"{}\" [label=\"{step}\"];", pair[0], pair[1]));
    assert_eq!(
        dot.lines().filter(|line| line.contains("->")).collect::<Vec<_>>(),
        edges.collect::<Vec<_>>()
    );
}

#[test]
fn graphs_that_cannot_be_drawn_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.exits(2, "graph -k 7 -n 10", &["70543872 edges", "2000"]);
    sandbox.exits(2, "graph -n 1", &["no graph"]);
    sandbox.exits(2, "graph -k 3 --sequence rgb", &["no tour of G(3,3)"]);
}
