// How far the surface moves when a vertex, the hub, is merged into one on the rim of its fan of triangles. Seen along a
// direction that they all face, the old and the new triangles are two heights over one polygon. Their difference is
// piecewise linear, so it is greatest at the hub, or where an old edge crosses a new one (after Bajaj and Schikore 1996).

/** A vertex with more neighbours stays until it has fewer, and none is given more. */
export const LARGEST_FAN = 24;
/** A new triangle's normal keeps at least this cosine with the direction of view. */
const STEEPEST = 0.2;

export class Fan {
  /** The hub's neighbours, anticlockwise. The first comes again after the last. */
  readonly rim = new Int32Array(LARGEST_FAN + 1);
  size = 0;
  /** From the hub to the rim: at first in the mesh's axes, and then across, up and along the direction of view. */
  private readonly x = new Float64Array(LARGEST_FAN + 1);
  private readonly y = new Float64Array(LARGEST_FAN + 1);
  private readonly z = new Float64Array(LARGEST_FAN + 1);
  private readonly bounds = new Float64Array(6);

  /** A triangle that is lower than `noise` over its base has no normal to speak of. */
  constructor(
    private readonly vertices: readonly number[],
    private readonly noise: number,
  ) {}

  /** Takes the view of the hub and the present rim. Returns false if some triangle faces away. */
  view(hub: number): boolean {
    const { x, y, z, size, rim, vertices, bounds } = this;
    let reachSquared = 0;
    for (let at = 0; at <= size; at++) {
      x[at] = vertices[3 * rim[at]] - vertices[3 * hub];
      y[at] = vertices[3 * rim[at] + 1] - vertices[3 * hub + 1];
      z[at] = vertices[3 * rim[at] + 2] - vertices[3 * hub + 2];
      reachSquared = Math.max(reachSquared, x[at] * x[at] + y[at] * y[at] + z[at] * z[at]);
    }
    // The middle of the box around the unit normals does not lean to the side of a crease that has more triangles.
    for (let axis = 0; axis < 3; axis++) {
      bounds[axis] = 1;
      bounds[3 + axis] = -1;
    }
    const least = this.noise * Math.sqrt(reachSquared);
    for (let at = 0; at < size; at++) {
      const alongX = y[at] * z[at + 1] - z[at] * y[at + 1];
      const alongY = z[at] * x[at + 1] - x[at] * z[at + 1];
      const alongZ = x[at] * y[at + 1] - y[at] * x[at + 1];
      const area = Math.sqrt(alongX * alongX + alongY * alongY + alongZ * alongZ);
      if (area <= least) continue;
      for (let axis = 0; axis < 3; axis++) {
        const part = (axis === 0 ? alongX : axis === 1 ? alongY : alongZ) / area;
        if (part < bounds[axis]) bounds[axis] = part;
        if (part > bounds[3 + axis]) bounds[3 + axis] = part;
      }
    }
    if (!this.turn()) return false;
    for (let at = 0; at < size; at++) if (x[at] * y[at + 1] - y[at] * x[at + 1] < -least) return false;
    return true;
  }

  squaredLength(spoke: number): number {
    const { x, y, z } = this;
    return x[spoke] * x[spoke] + y[spoke] * y[spoke] + z[spoke] * z[spoke];
  }

  /** The move if the hub goes to the end of this spoke, or Infinity if the surface would fold. */
  moveTo(spoke: number): number {
    const { x, y, z, size } = this;
    let move = 0;
    let hubMove = Infinity;
    for (let step = 1; step < size - 1; step++) {
      const one = spoke + step < size ? spoke + step : spoke + step - size;
      const oneX = x[one] - x[spoke];
      const oneY = y[one] - y[spoke];
      const oneZ = z[one] - z[spoke];
      const otherX = x[one + 1] - x[spoke];
      const otherY = y[one + 1] - y[spoke];
      const otherZ = z[one + 1] - z[spoke];
      const normalX = oneY * otherZ - oneZ * otherY;
      const normalY = oneZ * otherX - oneX * otherZ;
      const area = oneX * otherY - oneY * otherX;
      const longest = Math.max(oneX * oneX + oneY * oneY, otherX * otherX + otherY * otherY);
      if (!(area > 0) || area * area < this.noise * this.noise * longest) return Infinity;
      if (area * area < STEEPEST * STEEPEST * (area * area + normalX * normalX + normalY * normalY)) return Infinity;
      // The hub's shares of the two edges, times the area.
      const oneShare = y[spoke] * otherX - x[spoke] * otherY;
      const otherShare = x[spoke] * oneY - y[spoke] * oneX;
      const slack = this.noise * Math.sqrt(longest);
      if (oneShare >= -slack && otherShare >= -slack && oneShare + otherShare <= area + slack)
        hubMove = Math.min(hubMove, Math.abs(z[spoke] + (oneShare * oneZ + otherShare * otherZ) / area));
      for (let old = 0; step > 1 && old < size; old++) {
        const turn = oneX * y[old] - oneY * x[old];
        const alongNew = (y[spoke] * x[old] - x[spoke] * y[old]) / turn;
        if (!(alongNew > 0 && alongNew < 1)) continue;
        const alongOld = (y[spoke] * oneX - x[spoke] * oneY) / turn;
        if (alongOld > 0 && alongOld < 1)
          move = Math.max(move, Math.abs(z[spoke] + alongNew * oneZ - alongOld * z[old]));
      }
    }
    return Math.max(move, hubMove);
  }

  /** Turns the spokes so that z is the direction of view, by the basis of Duff et al. (2017). */
  private turn(): boolean {
    const { x, y, z, bounds } = this;
    const sumX = bounds[0] + bounds[3];
    const sumY = bounds[1] + bounds[4];
    const sumZ = bounds[2] + bounds[5];
    const length = Math.sqrt(sumX * sumX + sumY * sumY + sumZ * sumZ);
    if (!(length > 0)) return false;
    const viewX = sumX / length;
    const viewY = sumY / length;
    const viewZ = sumZ / length;
    const sign = viewZ < 0 ? -1 : 1;
    for (let at = 0; at <= this.size; at++) {
      const level = x[at] * viewX + y[at] * viewY;
      const lean = level / (sign + viewZ) + z[at];
      x[at] = x[at] - sign * viewX * lean;
      y[at] = sign * y[at] - viewY * lean;
      z[at] = level + z[at] * viewZ;
    }
    return true;
  }
}
