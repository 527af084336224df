import type { Graph } from './graph.ts';

/** The order of elimination and the pattern of the factors, fill included. */
export interface Elimination {
  /** The node that is eliminated at each step. */
  order: Int32Array;
  /** The step of each node. */
  step: Int32Array;
  /** The later steps that step k touches are `later[start[k]]` up to `later[start[k + 1]]`, ascending. */
  start: Int32Array;
  later: Int32Array;
}

/** Nodes in doubly linked lists by degree, so that the least is found in constant time. */
class DegreeQueue {
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private least = 0;

  constructor(size: number) {
    this.head = new Int32Array(size + 1).fill(-1);
    this.next = new Int32Array(size);
    this.previous = new Int32Array(size);
  }

  add(node: number, degree: number): void {
    const first = this.head[degree];
    this.next[node] = first;
    this.previous[node] = -1;
    if (first >= 0) this.previous[first] = node;
    this.head[degree] = node;
    if (degree < this.least) this.least = degree;
  }

  remove(node: number, degree: number): void {
    const next = this.next[node];
    const previous = this.previous[node];
    if (previous >= 0) this.next[previous] = next;
    else this.head[degree] = next;
    if (next >= 0) this.previous[next] = previous;
  }

  takeLeast(): number {
    while (this.head[this.least] < 0) this.least++;
    const node = this.head[this.least];
    this.remove(node, this.least);
    return node;
  }
}

/** The graph as elimination changes it. All neighbour lists share one pool, and a list that outgrows its room moves to the end. */
class EliminationGraph {
  pool: Int32Array;
  readonly first: Int32Array;
  readonly degree: Int32Array;
  private readonly room: Int32Array;
  private readonly mark: Int32Array;
  private used: number;
  private stamp = 0;

  constructor({ nodeCount, start, neighbours }: Graph) {
    this.pool = new Int32Array(3 * neighbours.length);
    this.used = neighbours.length;
    this.first = start.slice(0, nodeCount);
    this.degree = new Int32Array(nodeCount);
    this.room = new Int32Array(nodeCount);
    this.mark = new Int32Array(nodeCount);
    for (let node = 0; node < nodeCount; node++) {
      this.room[node] = start[node + 1] - start[node];
      this.mark[node] = ++this.stamp;
      this.addUnmarked(node, neighbours, start[node], start[node + 1]);
    }
  }

  /** Replaces `pivot` among the neighbours of `node` by the pivot's own neighbours. */
  bypass(node: number, pivot: number): void {
    const { first, degree, mark } = this;
    if (degree[node] + degree[pivot] - 2 > this.room[node])
      this.move(node, 2 * (degree[node] + degree[pivot]));
    const { pool } = this;
    const stamp = (mark[node] = ++this.stamp);
    const last = first[node] + --degree[node];
    for (let at = first[node]; at < last; at++) {
      if (pool[at] === pivot) pool[at] = pool[last];
      mark[pool[at]] = stamp;
    }
    this.addUnmarked(node, pool, first[pivot], first[pivot] + degree[pivot]);
  }

  private addUnmarked(node: number, source: Int32Array, begin: number, end: number): void {
    const { pool, mark, stamp } = this;
    let free = this.first[node] + this.degree[node];
    for (let at = begin; at < end; at++) {
      if (mark[source[at]] === stamp) continue;
      mark[source[at]] = stamp;
      pool[free++] = source[at];
    }
    this.degree[node] = free - this.first[node];
  }

  private move(node: number, room: number): void {
    if (this.used + room > this.pool.length) {
      const larger = new Int32Array(2 * (this.used + room));
      larger.set(this.pool);
      this.pool = larger;
    }
    this.pool.copyWithin(this.used, this.first[node], this.first[node] + this.degree[node]);
    this.first[node] = this.used;
    this.room[node] = room;
    this.used += room;
  }
}

/** Minimum degree (Tinney's scheme 2). A node's neighbours when it is eliminated are its row of the factors. */
export function minimumDegree(graph: Graph): Elimination {
  const size = graph.nodeCount;
  const remaining = new EliminationGraph(graph);
  const { first, degree } = remaining;
  const queue = new DegreeQueue(size);
  for (let node = size - 1; node >= 0; node--) queue.add(node, degree[node]);
  const order = new Int32Array(size);
  const step = new Int32Array(size);
  const start = new Int32Array(size + 1);
  for (let k = 0; k < size; k++) {
    const pivot = (order[k] = queue.takeLeast());
    step[pivot] = k;
    start[k + 1] = start[k] + degree[pivot];
    for (let at = 0; at < degree[pivot]; at++) {
      const node = remaining.pool[first[pivot] + at];
      queue.remove(node, degree[node]);
      remaining.bypass(node, pivot);
      queue.add(node, degree[node]);
    }
  }
  const later = new Int32Array(start[size]);
  for (let k = 0; k < size; k++) {
    // Rows are short, so insertion is the fastest sort.
    for (let end = start[k]; end < start[k + 1]; end++) {
      const value = step[remaining.pool[first[order[k]] + end - start[k]]];
      let at = end;
      for (; at > start[k] && later[at - 1] > value; at--) later[at] = later[at - 1];
      later[at] = value;
    }
  }
  return { order, step, start, later };
}
