/** An undirected multigraph. Its searches take a mask of the edges that are on, and allocate nothing. */
export class Graph {
  readonly nodeCount: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** The edges at node i are `edges[start[i]]` up to `edges[start[i + 1]]`, leading to `neighbours`. */
  readonly start: Int32Array;
  readonly edges: Int32Array;
  readonly neighbours: Int32Array;
  private readonly stack: Int32Array;
  private readonly cursor: Int32Array;
  private readonly enteredBy: Int32Array;
  private readonly visitedAt: Int32Array;
  private readonly earliestReached: Int32Array;

  constructor(nodeCount: number, from: Int32Array, to: Int32Array) {
    this.nodeCount = nodeCount;
    this.from = from;
    this.to = to;
    const start = (this.start = new Int32Array(nodeCount + 1));
    for (let edge = 0; edge < from.length; edge++) {
      start[from[edge] + 1]++;
      start[to[edge] + 1]++;
    }
    for (let node = 0; node < nodeCount; node++) start[node + 1] += start[node];
    this.edges = new Int32Array(2 * from.length);
    this.neighbours = new Int32Array(2 * from.length);
    const cursor = (this.cursor = start.slice(0, nodeCount));
    for (let edge = 0; edge < from.length; edge++) {
      this.edges[cursor[from[edge]]] = edge;
      this.neighbours[cursor[from[edge]]++] = to[edge];
      this.edges[cursor[to[edge]]] = edge;
      this.neighbours[cursor[to[edge]]++] = from[edge];
    }
    this.stack = new Int32Array(nodeCount);
    this.enteredBy = new Int32Array(nodeCount);
    this.visitedAt = new Int32Array(nodeCount);
    this.earliestReached = new Int32Array(nodeCount);
  }

  /** Numbers each node's component in `labels`, in order of their first nodes, and returns their count. */
  components(on: Uint8Array, labels: Int32Array): number {
    const { start, edges, neighbours, stack } = this;
    labels.fill(-1);
    let count = 0;
    for (let root = 0; root < this.nodeCount; root++) {
      if (labels[root] >= 0) continue;
      labels[root] = count;
      stack[0] = root;
      for (let size = 1; size > 0;) {
        const node = stack[--size];
        for (let at = start[node]; at < start[node + 1]; at++) {
          if (!on[edges[at]] || labels[neighbours[at]] >= 0) continue;
          labels[neighbours[at]] = count;
          stack[size++] = neighbours[at];
        }
      }
      count++;
    }
    return count;
  }

  /** Writes the edges whose loss splits their component to `found`, and returns their count (Tarjan). */
  bridges(on: Uint8Array, found: Int32Array): number {
    const { start, edges, neighbours, stack, cursor, enteredBy, visitedAt, earliestReached } = this;
    visitedAt.fill(0);
    let count = 0;
    let clock = 0;
    for (let root = 0; root < this.nodeCount; root++) {
      if (visitedAt[root]) continue;
      stack[0] = root;
      enteredBy[root] = -1;
      for (let top = 0; top >= 0;) {
        const node = stack[top];
        if (!visitedAt[node]) {
          visitedAt[node] = earliestReached[node] = ++clock;
          cursor[node] = start[node];
        }
        if (cursor[node] < start[node + 1]) {
          const edge = edges[cursor[node]];
          const next = neighbours[cursor[node]++];
          if (!on[edge] || edge === enteredBy[node]) continue;
          if (visitedAt[next]) earliestReached[node] = Math.min(earliestReached[node], visitedAt[next]);
          else enteredBy[(stack[++top] = next)] = edge;
        } else if (--top >= 0) {
          const parent = stack[top];
          earliestReached[parent] = Math.min(earliestReached[parent], earliestReached[node]);
          if (earliestReached[node] > visitedAt[parent]) found[count++] = enteredBy[node];
        }
      }
    }
    return count;
  }
}
