import { isPrimitive } from "../src/geometry/shapes/primitives.js";
import { bodySurface, periodicImages } from "../src/geometry/surfaces/body-surface.js";
import { type DrawnShape, outlineSize } from "../src/geometry/surfaces/drawn-shapes.js";
import { fillOf, sectionOf } from "../src/geometry/surfaces/sections.js";
import type { Domain } from "../src/grid/domain.js";
import type { FrameParticle } from "../src/output/frames/frame-format.js";

export interface Cut {
  domain: Domain;
  normal: number;
  level: number;
  time: number;
  segments: number;
}

/** Spares the triangles of the many bodies that are far from the plane. */
function mayReach({ outline, centre, spans }: DrawnShape, { position }: FrameParticle, cut: Cut): boolean {
  const { domain, normal, level } = cut;
  if (domain.dimension === 2 || spans || centre || !isPrimitive(outline)) return true;
  const depth = Math.abs(position[normal] - level);
  const nearest = domain.periodic[normal] ? Math.min(depth, domain.size[normal] - depth) : depth;
  return 2 * nearest < Math.hypot(...outlineSize(outline, 3));
}

/** Paints the solid where a plane cuts a shape. The context's axes are those of the plane, in the case's units. */
export function paintCut(
  context: CanvasRenderingContext2D,
  shape: DrawnShape,
  particle: FrameParticle,
  cut: Cut,
): void {
  if (!particle.shaped || !mayReach(shape, particle, cut)) return;
  const { domain, normal, level, time, segments } = cut;
  const pose = { position: particle.position, orientation: particle.shaped.orientation };
  const images = periodicImages(bodySurface(shape, pose, time, domain, segments), domain, shape.spans);
  const edges = images.flatMap((image) => sectionOf(image, domain.dimension, normal, level));
  const trace = (lines: number[][][]): void => {
    context.beginPath();
    for (const [[startX, startY], ...rest] of lines) {
      context.moveTo(startX, startY);
      for (const [x, y] of rest) context.lineTo(x, y);
    }
  };
  trace(fillOf(edges, domain, normal, shape.inverted));
  context.fill();
  trace(edges);
  context.stroke();
}
