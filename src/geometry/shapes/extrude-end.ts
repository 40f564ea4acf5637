// Extrudes a flat end of an outline. The mass properties stay those of the shape as it was given.
import { perAxis, type Triple } from "../../grid/domain.js";
import { extentAlong } from "./extent.js";
import type { Mesh, Polygon, Shape } from "./shape.js";

/**
 * `direction` is a unit vector in the body's axes, and an end counts as flat if it is square to that within `slack`,
 * a length. A shape with no such end is returned as it is.
 */
export function withEndExtruded(shape: Shape, direction: Triple, extra: number, slack: number): Shape {
  const { outline, centre, dimension } = shape;
  if (outline.kind === "ball" || outline.kind === "ellipsoid") return shape;
  if (outline.kind === "polygon" || outline.kind === "mesh") {
    const level = extentAlong({ ...shape, centre: [0, 0, 0] }, ...direction) - slack;
    const vertexAt = (index: number): number[] => outline.vertices.slice(dimension * index, dimension * (index + 1));
    const end: End = {
      holds: (index) => vertexAt(index).reduce((sum, part, axis) => sum + part * direction[axis], 0) >= level,
      moved: (index) => vertexAt(index).map((part, axis) => part + extra * direction[axis]),
    };
    const longer = outline.kind === "mesh" ? extrudedMesh(outline, end) : extrudedPolygon(outline, end);
    return longer.vertices.length === outline.vertices.length ? shape : { ...shape, outline: longer };
  }
  const size = outline.kind === "box" ? outline.size : [2 * outline.radius, 2 * outline.radius, outline.length];
  const tiltOf = (axis: number): number =>
    size.reduce((sum, length, other) => sum + (other === axis ? 0 : length * Math.abs(direction[other])), 0);
  const axes = outline.kind === "box" ? [0, 1, 2] : [2];
  const along = axes.find((axis) => Math.abs(direction[axis]) > 0.9 && tiltOf(axis) <= slack);
  if (along === undefined) return shape;
  const growth = perAxis((axis) => (axis === along ? extra : 0));
  return {
    ...shape,
    centre: perAxis((axis) => centre[axis] + (Math.sign(direction[axis]) * growth[axis]) / 2),
    outline:
      outline.kind === "box"
        ? { ...outline, size: perAxis((axis) => size[axis] + growth[axis]) }
        : { ...outline, length: outline.length + extra },
  };
}

/** Which vertices lie on the end, and where each goes. */
interface End {
  holds(vertex: number): boolean;
  moved(vertex: number): number[];
}

function extrudedPolygon({ vertices }: Polygon, end: End): Polygon {
  const count = vertices.length / 2;
  const corners = Array.from({ length: count }, (_, index) => {
    const own = vertices.slice(2 * index, 2 * index + 2);
    const [before, after] = [end.holds((index + count - 1) % count), end.holds((index + 1) % count)];
    if (!end.holds(index) || !(before || after)) return own;
    return [...(before ? [] : own), ...end.moved(index), ...(after ? [] : own)];
  });
  return { kind: "polygon", vertices: corners.flat() };
}

/** The end's triangles move, and a wall joins their rim to where it was. */
function extrudedMesh(mesh: Mesh, end: End): Mesh {
  const [vertices, triangles] = [[...mesh.vertices], [...mesh.triangles]];
  const count = vertices.length / 3;
  const onEnd = Array.from({ length: count }, (_, vertex) => end.holds(vertex));
  const copies: number[] = [];
  const rim = new Set<number>();
  for (let at = 0; at < triangles.length; at += 3) {
    const corners = triangles.slice(at, at + 3);
    if (!corners.every((vertex) => onEnd[vertex])) continue;
    corners.forEach((from, corner) => {
      const to = corners[(corner + 1) % 3];
      if (!rim.delete(to * count + from)) rim.add(from * count + to);
      copies[from] ??= vertices.push(...end.moved(from)) / 3 - 1;
      triangles[at + corner] = copies[from];
    });
  }
  for (const edge of rim) {
    const [from, to] = [Math.floor(edge / count), edge % count];
    triangles.push(from, to, copies[to], from, copies[to], copies[from]);
  }
  return { kind: "mesh", vertices, triangles };
}
