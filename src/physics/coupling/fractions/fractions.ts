import { cached } from "../../../cached.js";
import type { Block } from "../../../grid/block.js";
import type { Triple } from "../../../grid/domain.js";
import type { Field } from "../../../grid/field.js";
import { responds } from "../../bodies/kinds.js";
import type { HeldBodies } from "../held-bodies.js";
import type { HeldBody } from "../held-body.js";
import { Sums } from "../records.js";
import { isStill, Overlaps } from "./overlaps.js";
import { Patch } from "./patch.js";
import { bandOf, CORE, PROFILES, type Profile, paintByDistance, RAMP } from "./profile.js";

/** In place of the velocity's components. */
const CENTRES = [3];
const MOMENTS = 10;
/** Of a hollow container: the cells of full solid behind its profile. */
const SKIN = 1;

/** One pass over the bodies. They are aimed ahead by the time `travel` · h, and have grown until `time`. */
interface Painting {
  profile: Profile;
  travel: number;
  time: number;
  overlaps: Overlaps;
}

/** Whether it is a sphere or disc that overlaps nothing, whose fraction needs no patch. */
function isPlain(body: HeldBody, { overlaps }: Painting): boolean {
  return !body.kind.shape && (body.kind.motion === "free" || overlaps.of(body).length === 0);
}

/** A container that moves cannot fill the box's corners: the faces would stop its flow, and that would leak inwards. */
function depthOf({ kind }: HeldBody, profile: Profile, components: readonly number[]): number {
  const isHollow = kind.shape?.inverted && kind.motion !== "fixed" && components !== CENTRES;
  return isHollow ? Math.max(CORE.width, bandOf(profile)) + SKIN : Number.POSITIVE_INFINITY;
}

/** What the methods do with the solid fractions φ of all bodies on a block. A body keeps to one profile. */
export class Fractions {
  /** The bodies that were painted last. Those with a given motion come last, so they have the last word in a blend. */
  painted: { body: HeldBody; patch: Patch }[] = [];
  /** Within a step the method relies on the bodies as it has aimed and painted them. */
  isInStep = false;
  /** By profile, and by whether they are among all bodies. */
  private readonly overlaps = new Map<string, Overlaps>();

  constructor(
    private readonly block: Block,
    private readonly bodies: HeldBodies,
  ) {}

  /** Finds φ where the bodies will be after the time `ahead`, with their surfaces as they have grown by `time`. */
  paint(profile: Profile, ahead: number, time: number, chosen: readonly HeldBody[] = this.bodies.list): void {
    this.block.stopwatch.enter("coupling");
    const ordered = [...chosen.filter(({ kind }) => responds(kind)), ...chosen.filter(({ kind }) => !responds(kind))];
    const painting = this.prepare(profile, ahead, time, chosen);
    this.painted = ordered.map((body) => ({ body, patch: this.patchOf(body, painting) }));
  }

  /** Adds Σ φ (u − U − ω × r) to the sums, and the moments of φ if asked. */
  sum(withMoments: boolean): void {
    const { bodies } = this;
    this.block.stopwatch.enter("coupling");
    for (const { body, patch } of this.painted) {
      const moments = withMoments ? bodies.sumsOf(body, Sums.shell) : 0;
      this.block.kernels.sumPatch(body.address, patch.address, bodies.sumsOf(body, Sums.forcing), moments);
    }
  }

  /** Adds the impulse of the stresses over this time to the sums: Σ φ (−∇p + ν∇²u + the uniform acceleration). */
  sumStress(duration: number, kinematicViscosity: number, acceleration: Triple): void {
    const { kernels, domain, axes, stopwatch } = this.block;
    const gradient = duration / domain.spacing;
    const diffusion = (gradient * kinematicViscosity) / domain.spacing;
    stopwatch.enter("coupling");
    for (const { body, patch } of this.painted) {
      const sums = this.bodies.sumsOf(body, Sums.forcing);
      for (const axis of axes)
        kernels.sumStress(body.address, patch.address, axis, duration * acceleration[axis], diffusion, gradient, sums);
    }
  }

  /** u ← u + φ (U + ω × r − u). For a body that responds, the last u is that which `sum` saw. */
  blend(): void {
    this.block.stopwatch.enter("coupling");
    for (const { body, patch } of this.painted) this.block.kernels.blendPatch(body.address, patch.address);
  }

  /** The same, without a sum before it: each body in turn, against the velocity as it finds it. Its velocity yields to the pressure gradient for the time `give`. */
  impose(give = 0): void {
    this.block.stopwatch.enter("coupling");
    for (const { body, patch } of this.painted)
      this.block.kernels.imposePatch(body.address, patch.address, give / this.block.domain.spacing);
  }

  /** Fluid would stream through an obstacle that is open to a face of the box, so it is held, and that load summed. */
  holdObstacles(profile: Profile = CORE): void {
    if (this.bodies.obstacles.length === 0) return;
    this.paint(profile, 0, 0, this.bodies.obstacles);
    this.sum(false);
    this.impose();
    for (const body of this.bodies.obstacles)
      if (body.kind.motion === "prescribed" && !body.kind.shape?.inverted) this.sumHeldFluid(body);
  }

  /**
   * The same for bodies that overlap, whose insides may join into a pipe round a periodic box. It follows the placing
   * of their markers, which are aimed `ahead`.
   */
  holdJoined(ahead: number): void {
    const joined = this.bodies.list.filter(({ isJoined, kind }) => isJoined && !kind.obstacle);
    if (joined.length === 0) return;
    const painting = this.prepare(CORE, ahead, 0, this.bodies.list);
    this.painted = joined.map((body) => {
      const isKnown = this.isCurrent(body, body.core, painting);
      body.core ??= new Patch(this.block, body.kind, body.reach, bandOf(CORE), false);
      if (!isKnown) this.fillUnited(body, body.core, painting, this.block.axes);
      return { body, patch: body.core };
    });
    this.sum(false);
    this.impose();
  }

  /** Adds the momentum of the fluid inside each body, less that of its rigid motion, to the sums. */
  sumInteriors(): void {
    const { kernels, stopwatch } = this.block;
    stopwatch.enter("coupling");
    const painting = this.prepare(RAMP, 0, 0, this.bodies.list);
    for (const body of this.bodies.byPlace) {
      const sums = this.bodies.sumsOf(body, Sums.interior);
      if (isPlain(body, painting)) kernels.sumInterior(body.address, sums);
      else if (!body.kind.obstacle) kernels.sumPatch(body.address, this.patchOf(body, painting).address, sums, 0);
    }
  }

  /** For a method that paints no interiors: adds to the sums the part of each prescribed body that others take. */
  sumCovered(): void {
    const moving = this.bodies.list.filter(({ kind }) => kind.motion === "prescribed" && !kind.obstacle);
    if (moving.length === 0) return;
    this.block.stopwatch.enter("coupling");
    const painting = this.prepare(RAMP, 0, 0, this.bodies.list);
    for (const body of moving) if (painting.overlaps.areChanging(body)) this.patchOf(body, painting);
  }

  /** Overwrites a field, but for its ghosts, with the solid fraction at cell centres. It is the same for all methods. */
  draw(field: Field, time: number): void {
    const { block } = this;
    if (this.isInStep)
      throw new Error("the solid fraction can be drawn only between steps, or as the first stage begins");
    const painting = this.prepare(RAMP, 0, time, this.bodies.list);
    field.clear();
    for (const body of this.bodies.list) {
      if (isPlain(body, painting)) {
        block.kernels.addSolidFraction(body.address, field.address);
        continue;
      }
      const patch = new Patch(block, body.kind, body.reach, bandOf(RAMP), false);
      this.fillUnited(body, patch, painting, CENTRES);
      block.kernels.addPatch(body.address, patch.address, field.address);
      patch.release();
    }
  }

  /** An obstacle's D is 0, since only part of it is in the box. So that part is given as a negative C. */
  private sumHeldFluid(body: HeldBody): void {
    const painting = this.prepare(RAMP, 0, 0, this.bodies.list);
    const patch = new Patch(this.block, body.kind, body.reach, bandOf(RAMP), false);
    this.fillUnited(body, patch, painting, this.block.axes);
    this.block.heap.view(this.bodies.sumsOf(body, Sums.covered), MOMENTS).fill(0);
    this.addCovered(body, patch, -1);
    patch.release();
  }

  private prepare(profile: Profile, ahead: number, time: number, chosen: readonly HeldBody[]): Painting {
    const key = `${profile.name} ${profile.width} ${bandOf(profile)} ${chosen === this.bodies.list}`;
    const overlaps = cached(this.overlaps, key, () => new Overlaps(this.block, profile));
    overlaps.update(chosen, ahead > 0, time);
    return { profile, travel: ahead / this.block.domain.spacing, time, overlaps };
  }

  /** Whether a patch is as it would be painted now. If not, it must be painted. */
  private isCurrent(body: HeldBody, patch: Patch | undefined, { overlaps }: Painting): boolean {
    const wasVisited = overlaps.visited.delete(body);
    if (overlaps.areChanging(body)) overlaps.visited.add(body);
    return patch !== undefined && isStill(body) && !wasVisited && !overlaps.areChanging(body);
  }

  private fillUnited(body: HeldBody, patch: Patch, painting: Painting, components: readonly number[]): void {
    this.fill(body, patch, painting, components);
    this.unite(body, patch, painting, components);
  }

  private patchOf(body: HeldBody, painting: Painting): Patch {
    const { block } = this;
    const { kind } = body;
    if (this.isCurrent(body, body.patch, painting) && body.patch) return body.patch;
    body.patch ??= new Patch(block, kind, body.reach, bandOf(painting.profile), responds(kind));
    this.fill(body, body.patch, painting, block.axes);
    // Only the fluid in a body that accelerates has inertia to share out.
    const sharesInertia = painting.overlaps.areChanging(body) && kind.motion !== "fixed" && !kind.obstacle;
    if (sharesInertia) this.addCovered(body, body.patch, 1);
    this.unite(body, body.patch, painting, block.axes);
    if (sharesInertia) this.addCovered(body, body.patch, -1);
    return body.patch;
  }

  private addCovered(body: HeldBody, patch: Patch, sign: number): void {
    const { heap, kernels } = this.block;
    const room = heap.scratch(8 * (6 + MOMENTS));
    const moments = heap
      .view(room, 6 + MOMENTS)
      .fill(0)
      .subarray(6);
    kernels.sumPatch(body.address, patch.address, room, room + 8 * 6);
    const covered = heap.view(this.bodies.sumsOf(body, Sums.covered), MOMENTS);
    for (const [index, moment] of moments.entries()) covered[index] += sign * moment;
  }

  /** Leaves a body its part of the union with those that it meets. */
  private unite(body: HeldBody, { address }: Patch, painting: Painting, components: readonly number[]): void {
    const { heap, kernels } = this.block;
    const { profile, overlaps, travel, time } = painting;
    const met = overlaps.of(body);
    if (met.length === 0) return;
    // Markers may still need the others as they are aimed.
    const aims = met.map(({ other }) => other.aim.slice());
    // The Solid records of kernels/fractions/unite.ts.
    const solids = [{ other: body, shift: [0, 0, 0] }, ...met].flatMap(({ other, shift }) => {
      kernels.aimBody(other.address, travel);
      const winsTies = other === body ? (shift.find(Boolean) ?? 0) < 0 : other.id < body.id;
      const deepest = depthOf(other, profile, components);
      return [other.address, ...shift, overlaps.grownBy(other, time), deepest, Number(winsTies), 0];
    });
    const room = heap.scratch(8 * solids.length);
    heap.numbers.set(solids, room / 8);
    const name = PROFILES.indexOf(profile.name);
    for (const component of components)
      kernels.unitePatch(address, component, name, profile.width, bandOf(profile), room, 1 + met.length);
    for (const [index, { other }] of met.entries()) other.aim.set(aims[index]);
  }

  private fill(body: HeldBody, { address }: Patch, painting: Painting, components: readonly number[]): void {
    const { block, bodies } = this;
    const { profile, overlaps, travel, time } = painting;
    const { paint = paintByDistance } = profile;
    const grown = overlaps.grownBy(body, time);
    const deepest = depthOf(body, profile, components);
    block.kernels.aimBody(body.address, travel);
    block.kernels.framePatch(body.address, address, bandOf(profile) + grown);
    for (const component of components)
      paint({ block, bodies, body, patch: address, component, grown, deepest }, profile);
  }
}
