import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel, type Point } from '@dagrejs/dagre';

interface Size {
  readonly width: number;
  readonly height: number;
}

/** `x` and `y` are of its middle. */
export type Box = Size & Point;

/** The sizes of the nodes, and of each edge's label. */
export interface Shape {
  readonly nodes: readonly Size[];
  readonly edges: ReadonlyArray<Size & { readonly from: number; readonly to: number }>;
}

export interface Drawing extends Size {
  readonly left: number;
  readonly top: number;
  readonly nodes: readonly Box[];
  readonly edges: ReadonlyArray<{ readonly label: Box; readonly points: readonly Point[] }>;
}

const MARGIN = 4;

/** From left to right, or from top to bottom. Nodes go by number: dagre keeps ids as keys of plain objects. */
export function layOut(shape: Shape, direction: 'LR' | 'TB'): Drawing {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ rankdir: direction, nodesep: 20, edgesep: 16, ranksep: 44 });
  shape.nodes.forEach((size, index) => graph.setNode(`n${index}`, { ...size }));
  shape.edges.forEach(({ from, to, ...size }, index) => {
    const name = `e${index}`;
    if (from === to) {
      // Dagre's own loops miss their node. So the label is a node, with a line to it and one back.
      graph.setNode(name, size);
      graph.setEdge(`n${from}`, name, {}).setEdge(name, `n${to}`, {});
    } else {
      graph.setEdge(`n${from}`, `n${to}`, { ...size, labelpos: 'c' }, name);
    }
  });
  layout(graph);

  const place = ({ width, height }: Size, { x = 0, y = 0 }: Partial<Point>): Box => ({ width, height, x, y });
  const nodes = shape.nodes.map((size, index) => place(size, graph.node(`n${index}`)));
  const edges = shape.edges.map((edge, index) => {
    const [from, to, name] = [`n${edge.from}`, `n${edge.to}`, `e${index}`];
    const label = place(edge, from === to ? graph.node(name) : graph.edge(from, to, name));
    const line = ({ points = [] }: EdgeLabel): Point[] => points;
    return {
      label,
      points:
        from === to
          ? [...line(graph.edge(from, name)), label, label, ...line(graph.edge(name, to))]
          : line(graph.edge(from, to, name)),
    };
  });
  // Dagre's own size leaves out lines that bend around the outermost boxes.
  const corners = [...nodes, ...edges.map(({ label }) => label)]
    .flatMap(({ x, y, width, height }) => [-0.5, 0.5].map((side) => ({ x: x + side * width, y: y + side * height })))
    .concat(edges.flatMap(({ points }) => points));
  const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
  const [left, top] = [Math.min(...xs) - MARGIN, Math.min(...ys) - MARGIN];
  return { nodes, edges, left, top, width: Math.max(...xs) + MARGIN - left, height: Math.max(...ys) + MARGIN - top };
}

/** A line that rounds its corners. */
export function pathThrough(points: readonly Point[]): string {
  const steps = points.map(({ x, y }, index) => {
    const next = points[index + 1];
    if (index === 0 || !next) {
      return `${index === 0 ? 'M' : 'L'}${x} ${y}`;
    }
    return `Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}`;
  });
  return steps.join('');
}
