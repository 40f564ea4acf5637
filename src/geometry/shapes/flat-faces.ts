// Finds the flat faces of a mesh, each of which may be any number of triangles.

import { boundsOf, widthsOf } from "../bounds.js";
import { nextCorner, twinsOf } from "../meshes/sides.js";
import { setNormal } from "../meshes/triangles.js";
import { lengthOf } from "../vector.js";
import { facetCount } from "./facets.js";
import type { Mesh } from "./shape.js";

/** Corners this close to a plane lie in it, as a share of the mesh's size. Files hold 32-bit numbers or 7 digits. */
const ROUND_OFF = 2e-6;

/** For each triangle the number of its flat face, or −1 if that is not about `width` wide in every direction. */
export function flatFacesOf(mesh: Mesh, width: number): Int32Array {
  const { vertices } = mesh;
  const from = Int32Array.from(mesh.triangles);
  const to = from.map((_, corner) => from[nextCorner(corner)]);
  const twins = twinsOf(from, to, vertices.length / 3);
  const slack = ROUND_OFF * lengthOf(widthsOf(boundsOf(vertices)));
  const count = facetCount(mesh);
  const [faces, members, isTaken] = [new Int32Array(count).fill(-1), new Int32Array(count), new Uint8Array(count)];
  // `sum` is twice the face's area along its normal. It gets surer as the face grows, where a sliver's own is noise.
  const [normal, sum] = [new Float64Array(3), new Float64Array(3)];

  for (let seed = 0; seed < count; seed++) {
    if (isTaken[seed]) continue;
    const origin = 3 * from[3 * seed];
    let size = 1;
    let doubleArea = 0;
    let furthestSquared = 0;
    members[0] = seed;
    isTaken[seed] = 1;
    sum.fill(0);
    for (let member = 0; member < size; member++) {
      const first = 3 * members[member];
      setNormal(normal, vertices, from[first], from[first + 1], from[first + 2]);
      for (let axis = 0; axis < 3; axis++) sum[axis] += normal[axis];
      doubleArea = Math.sqrt(sum[0] * sum[0] + sum[1] * sum[1] + sum[2] * sum[2]);
      for (let side = first; side < first + 3; side++) {
        const beyond = Math.floor(twins[side] / 3);
        if (beyond < 0 || isTaken[beyond]) continue;
        const apex = 3 * to[nextCorner(twins[side])];
        const x = vertices[apex] - vertices[origin];
        const y = vertices[apex + 1] - vertices[origin + 1];
        const z = vertices[apex + 2] - vertices[origin + 2];
        if (!(Math.abs(x * sum[0] + y * sum[1] + z * sum[2]) < slack * doubleArea)) continue;
        furthestSquared = Math.max(furthestSquared, x * x + y * y + z * z);
        isTaken[beyond] = 1;
        members[size++] = beyond;
      }
    }
    if (doubleArea < 2 * width * Math.max(width, Math.sqrt(furthestSquared) / 2)) continue;
    for (let member = 0; member < size; member++) faces[members[member]] = seed;
  }
  return faces;
}
