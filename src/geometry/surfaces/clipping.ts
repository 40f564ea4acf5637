// The part of a body that lies in the box, as convex polygons.
import { boxFaces, facePosition, inwardOf } from "../../grid/box-faces.js";
import { axesAcross, type Domain, perAxis, type Triple } from "../../grid/domain.js";
import { tripleAt } from "../meshes/triangles.js";
import { periodicImages } from "./body-surface.js";
import type { DrawnShape } from "./drawn-shapes.js";
import { fillOf, sectionOf } from "./sections.js";
import type { Tessellation } from "./tessellation.js";

export type ConvexFace = Triple[];

/** In cells. Cutting just inside the box settles which side a facet that is flush with a face is on. */
const INSET = 1e-6;

/** Keeps what is on the side of a plane that `inward` points to. */
function clipped(polygon: ConvexFace, axis: number, level: number, inward: number): ConvexFace {
  const depths = polygon.map((point) => inward * (point[axis] - level));
  if (depths.every((depth) => depth >= 0)) return polygon;
  return polygon.flatMap((point, corner) => {
    const next = (corner + 1) % polygon.length;
    const kept = depths[corner] >= 0 ? [point] : [];
    if (depths[corner] * depths[next] >= 0) return kept;
    const share = depths[corner] / (depths[corner] - depths[next]);
    return [...kept, perAxis((each) => point[each] + share * (polygon[next][each] - point[each]))];
  });
}

function fillAt(
  images: readonly Tessellation[],
  domain: Domain,
  normal: number,
  level: number,
  isInverted?: boolean,
): ConvexFace[] {
  const axes = axesAcross(normal);
  const edges = images.flatMap((image) => sectionOf(image, domain.dimension, normal, level));
  return fillOf(edges, domain, normal, isInverted).map((corners) =>
    corners.map((corner) => perAxis((axis) => corner[axes.indexOf(axis)] ?? level)),
  );
}

function trianglesOf({ points, facets }: Tessellation): ConvexFace[] {
  return Array.from({ length: facets.length / 3 }, (_, facet) =>
    tripleAt(facets, facet).map((point) => tripleAt(points, point)),
  );
}

/** With its periodic images. In 3D a solid is closed where a face cuts it, and a container is left open. In 2D it is the solid's area. */
export function polygonsInBox(surface: Tessellation, { spans, inverted }: DrawnShape, domain: Domain): ConvexFace[] {
  const images = periodicImages(surface, domain, spans);
  const faces = boxFaces(domain).map((face) => {
    const inward = inwardOf(face);
    return { axis: face >> 1, inward, level: facePosition(domain, face) + inward * INSET * domain.spacing };
  });
  const capOn = ({ axis, inward, level }: (typeof faces)[number]): ConvexFace[] =>
    // The axes across y are left-handed about it.
    fillAt(images, domain, axis, level).map((cap) => (inward > 0 === (axis === 1) ? cap : cap.reverse()));
  const whole =
    domain.dimension === 2
      ? fillAt(images, domain, 2, 0, inverted)
      : [...images.flatMap(trianglesOf), ...(inverted ? [] : faces.flatMap(capOn))];
  return whole
    .map((polygon) => faces.reduce((rest, { axis, level, inward }) => clipped(rest, axis, level, inward), polygon))
    .filter(({ length }) => length > 2);
}
