import { ContactBody } from "../contact-body.js";
import { Dashpot, Dashpots } from "./dashpots.js";
import { StiffFilms } from "./stiff.js";

function atLeast(values: Int32Array, length: number): Int32Array {
  return values.length >= length ? values : new Int32Array(2 * length);
}

/**
 * The stiff films of a sub-step. Each cluster of bodies that they join is solved on its own, so its answer does not
 * depend on any other, or on which shard solves it.
 */
export class StiffClusters extends Dashpots {
  /** The films of the clusters that `solve` has left, since they have a ghost. */
  readonly crossing = new Dashpots();
  private readonly cluster = new StiffFilms();
  /** By body: its parent in the cluster's tree, and at a root the cluster's first film. By film: the next one, or −1. */
  private parents: Int32Array = new Int32Array(0);
  private firsts: Int32Array = new Int32Array(0);
  private nexts: Int32Array = new Int32Array(0);

  /** Changes the bodies' velocities, and empties the list. `isGhost` takes the offset of a ContactBody. */
  solve(bodies: Float64Array, dt: number, isGhost?: (body: number) => boolean): void {
    this.crossing.clear();
    if (this.end === 0) return;
    this.join(bodies);
    const { values, firsts, nexts, cluster, crossing } = this;
    for (let first = 0; first < this.end; first += Dashpot.length) {
      if (firsts[this.clusterOf(bodies, first)] !== first) continue;
      let crosses = false;
      for (let at = first; at >= 0 && isGhost && !crosses; at = nexts[at / Dashpot.length])
        crosses = isGhost(values[at + Dashpot.firstBody]) || isGhost(values[at + Dashpot.secondBody]);
      for (let at = first; at >= 0; at = nexts[at / Dashpot.length])
        (crosses ? crossing : cluster).copy(
          values,
          at,
          values[at + Dashpot.firstBody],
          values[at + Dashpot.secondBody],
        );
      cluster.solve(bodies, dt);
    }
    this.clear();
  }

  /** Lists each cluster's films in their order. */
  private join(bodies: Float64Array): void {
    this.parents = atLeast(this.parents, bodies.length / ContactBody.length);
    this.firsts = atLeast(this.firsts, bodies.length / ContactBody.length);
    this.nexts = atLeast(this.nexts, this.end / Dashpot.length);
    const { values, end, parents, firsts, nexts } = this;
    for (let at = 0; at < end; at += Dashpot.length) {
      for (let side: number = Dashpot.firstBody; side <= Dashpot.secondBody; side++) {
        const body = values[at + side] / ContactBody.length;
        parents[body] = body;
        firsts[body] = -1;
      }
    }
    for (let at = 0; at < end; at += Dashpot.length) {
      const first = values[at + Dashpot.firstBody];
      const second = values[at + Dashpot.secondBody];
      if (bodies[first + ContactBody.isAnchor] + bodies[second + ContactBody.isAnchor] === 0)
        parents[this.rootOf(second)] = this.rootOf(first);
    }
    for (let at = end - Dashpot.length; at >= 0; at -= Dashpot.length) {
      const root = this.clusterOf(bodies, at);
      nexts[at / Dashpot.length] = firsts[root];
      firsts[root] = at;
    }
  }

  private clusterOf(bodies: Float64Array, film: number): number {
    const first = this.values[film + Dashpot.firstBody];
    return this.rootOf(bodies[first + ContactBody.isAnchor] ? this.values[film + Dashpot.secondBody] : first);
  }

  private rootOf(offset: number): number {
    const { parents } = this;
    let body = (offset / ContactBody.length) | 0;
    for (; parents[body] !== body; body = parents[body]) parents[body] = parents[parents[body]];
    return body;
  }
}
