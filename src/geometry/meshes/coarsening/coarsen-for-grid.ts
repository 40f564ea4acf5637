// Removes the vertices of a mesh that a grid cannot tell from their neighbours. Each triangle carries a bound on its
// distance from the surface that it stands for, which is the sum of the moves that led to it.
import { cached } from "../../../cached.js";
import { areaOf, facetCount, SMALL_MESH } from "../../shapes/facets.js";
import { flatFacesOf } from "../../shapes/flat-faces.js";
import type { Mesh, Shape } from "../../shapes/shape.js";
import { EditableMesh } from "./editable-mesh.js";
import { Fan, LARGEST_FAN } from "./fan.js";

export const FINEST_TOLERANCE = 0.02;
/** How far the surface may move, in cells. Each later value is used only if the one before leaves too many triangles. */
const TOLERANCES = [FINEST_TOLERANCE, 0.05, 0.1, 0.25];
/** Too many are more than this for the area of a cell's face, and than this in all. Those of free bodies cost the most. */
const TOO_MANY = { perCell: 16, free: 2000, held: SMALL_MESH };
/** Flat faces of this width stay flat, in cells. */
const FLAT_WIDTH = 1;
/** The share of the tolerance that the first sweep may use, and its growth. So the smallest moves come first. */
const [FIRST_SHARE, GROWTH] = [1 / 256, 2];
/** Triangles lower than this share of the tolerance are round-off. */
const NOISE = 1e-4;
/** With the whole tolerance in use, sweeps end once one removes less than this share of the triangles. */
const WORTHWHILE = 0.02;

class Coarsener {
  readonly mesh: EditableMesh;
  private readonly fan: Fan;
  private readonly faces: Int32Array;
  private readonly errors: Float64Array;
  /** By vertex: the least error that its removal was found to leave, and the last sweep that changed its fan. */
  private readonly costs: Float64Array;
  private readonly changed: Int32Array;
  private readonly lengths = new Float64Array(LARGEST_FAN);
  private sweeps = 0;

  constructor(given: Mesh, spacing: number) {
    this.faces = flatFacesOf(given, FLAT_WIDTH * spacing);
    this.mesh = new EditableMesh(Int32Array.from(given.triangles), given.vertices.length / 3);
    this.fan = new Fan(given.vertices, NOISE * FINEST_TOLERANCE * spacing);
    this.errors = new Float64Array(facetCount(given));
    this.costs = new Float64Array(given.vertices.length / 3);
    this.changed = new Int32Array(this.costs.length);
  }

  /** Sweeps with a limit that grows from `first` to `last`. */
  coarsen(first: number, last: number): void {
    for (let limit = first; ; limit *= GROWTH) {
      const before = this.mesh.triangleCount;
      this.sweep(Math.min(limit, last));
      if (limit >= last && this.mesh.triangleCount > (1 - WORTHWHILE) * before) return;
    }
  }

  /** No two neighbours go in one sweep, so the triangles grow evenly. */
  private sweep(limit: number): void {
    const { costs, changed, mesh, fan } = this;
    this.sweeps++;
    for (let hub = 0; hub < costs.length; hub++) {
      if (costs[hub] > limit || changed[hub] === this.sweeps) continue;
      costs[hub] = Infinity;
      if (mesh.readFan(hub, fan) && fan.view(hub)) this.tryRemoving(hub, limit);
    }
  }

  /** Takes the shortest spoke that keeps within the limit. */
  private tryRemoving(hub: number, limit: number): void {
    const { mesh, fan, errors, costs, lengths } = this;
    let inherited = 0;
    for (let spoke = 0; spoke < fan.size; spoke++) {
      inherited = Math.max(inherited, errors[this.triangleAt(spoke)]);
      lengths[spoke] = fan.squaredLength(spoke);
    }
    for (let tried = 0; tried < fan.size; tried++) {
      let spoke = 0;
      for (let other = 1; other < fan.size; other++) if (lengths[other] < lengths[spoke]) spoke = other;
      lengths[spoke] = Infinity;
      if (!this.keepsFlat(spoke)) continue;
      const error = inherited + fan.moveTo(spoke);
      if (error > limit) costs[hub] = Math.min(costs[hub], error);
      if (error > limit || !mesh.mayMerge(fan, spoke)) continue;
      for (let at = 0; at < fan.size; at++) {
        errors[this.triangleAt(at)] = error;
        costs[fan.rim[at]] = 0;
        this.changed[fan.rim[at]] = this.sweeps;
      }
      for (let step = 0; step < fan.size; step++)
        mesh.moveCorner(mesh.fanCorners[(spoke + step) % fan.size], fan.rim[spoke]);
      return;
    }
  }

  /** Whether the spoke lies in every flat face that the hub does. */
  private keepsFlat(spoke: number): boolean {
    const { faces } = this;
    const { size } = this.fan;
    const left = faces[this.triangleAt(spoke)];
    const right = faces[this.triangleAt((spoke + size - 1) % size)];
    for (let at = 0; at < size; at++) {
      const face = faces[this.triangleAt(at)];
      if (face >= 0 && face !== left && face !== right) return false;
    }
    return true;
  }

  private triangleAt(spoke: number): number {
    return Math.floor(this.mesh.fanCorners[spoke] / 3);
  }
}

/** A mesh on some of the given vertices, with the same shells. Each surface is within `cells` of the other. */
export function coarsenedForGrid(given: Mesh, spacing: number, isFree = true): { outline: Mesh; cells: number } {
  const coarsener = new Coarsener(given, spacing);
  const { perCell, free, held } = TOO_MANY;
  const most = Math.max(isFree ? free : held, (perCell * areaOf(given)) / (spacing * spacing));
  let cells = 0;
  for (const tolerance of TOLERANCES) {
    coarsener.coarsen((GROWTH * cells || FIRST_SHARE * tolerance) * spacing, tolerance * spacing);
    cells = tolerance;
    if (coarsener.mesh.triangleCount <= most) break;
  }
  return { outline: coarsener.mesh.toMesh(given.vertices), cells };
}

/** The bodies as a run on this grid computes with them. Their mass properties stay those of the given meshes. */
export function withCoarseMeshes<Body extends { shape?: Shape; motion?: string }>(
  bodies: Body[],
  spacing: number,
): Body[] {
  const [meshes, shapes] = [new Map<Mesh, ReturnType<typeof coarsenedForGrid>>(), new Map<Shape, Shape>()];
  const free = new Set(bodies.filter(({ motion }) => motion === "free").map(({ shape }) => shape?.outline));
  return bodies.map((body) => {
    const { shape } = body;
    if (shape?.outline.kind !== "mesh" || facetCount(shape.outline) <= SMALL_MESH) return body;
    const given = shape.outline;
    const { outline, cells } = cached(meshes, given, () => coarsenedForGrid(given, spacing, free.has(given)));
    const coarsening = { givenTriangles: facetCount(given), cells };
    return { ...body, shape: cached(shapes, shape, () => ({ ...shape, outline, coarsening })) };
  });
}
