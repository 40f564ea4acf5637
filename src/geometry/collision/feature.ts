// A surface is a set of features: corners, edges, faces and smooth pieces, each in the body's axes.
import { square } from "../../math/arithmetic.js";
import { Vector } from "../vector.js";

/** A point may pass convex and concave borders by these shares of the pair's smaller half-width. */
export const CONVEX_MARGIN = 5e-4;
export const CONCAVE_MARGIN = 0.05;
/** Features that seem to overlap by more than this share of it are on the far sides of the bodies. */
export const DEEPEST = 0.25;

/** A feature ends where direction · point passes the offset. */
export interface Border {
  direction: Vector;
  offset: number;
  /** Beyond a concave border a face goes on inside the solid. */
  isConcave: boolean;
}

/**
 * A `smooth` feature is a whole ball or ellipsoid. A cylinder has a `side` and two exact circles, each a `rim`, on
 * which it rolls. Each rim is also a polygon of `facet`s, of which some corners are the `foot`s that it stands on.
 */
export type Role = "plain" | "smooth" | "side" | "rim" | "facet" | "foot";

/** An ellipsoid, which may have shrunk to a circle or a point, swept along nothing, a line or a plane. */
export interface Feature {
  form: "point" | "line" | "plane";
  role: Role;
  centre: Vector;
  /** Along a line, or the outward normal of a plane. */
  direction: Vector;
  /** The ellipsoid's semi-axes, squared. Absent for a corner, an edge or a face. */
  squares: Vector | undefined;
  /** The solid is outside the ellipsoid. */
  isHollow: boolean;
  /** The feature's outward normals have no part along any of these. The first, if any, points into the solid. */
  limits: Vector[];
  borders: Border[];
  /** Of a face that is not endless: anticlockwise as seen from the fluid, or in 2D its two ends. */
  corners: Vector[];
  /** The feature lies within this distance of its centre. */
  radius: number;
}

export function createFeature(form: Feature["form"], centre: Vector, parts: Partial<Feature>): Feature {
  const { role = "plain", direction = new Vector(), squares, isHollow = false, limits = [], borders = [] } = parts;
  const { corners = [], radius = 0 } = parts;
  return { form, role, centre, direction, squares, isHollow, limits, borders, corners, radius };
}

export function borderAt(point: Vector, direction: Vector, isConcave = false): Border {
  return { direction, offset: direction.dot(point), isConcave };
}

/** A line between two points. */
export function createLine(start: Vector, end: Vector, parts: Partial<Feature>): Feature {
  const direction = towards(start, end);
  const borders = [borderAt(end, direction), borderAt(start, direction.clone().scale(-1))];
  const radius = start.distanceTo(end) / 2;
  return createFeature("line", start.clone().add(end).scale(0.5), { direction, borders, radius, ...parts });
}

export function towards(start: Vector, end: Vector): Vector {
  return end.clone().add(start, -1).normalise();
}

/** It has no borders yet. */
export function createFace(corners: Vector[], normal: Vector): Feature {
  const centre = corners.reduce((sum, corner) => sum.add(corner, 1 / corners.length), new Vector());
  const radius = Math.max(...corners.map((corner) => corner.distanceTo(centre)));
  return createFeature("plane", centre, { direction: normal, corners, radius });
}

/** The face of a half-space. */
export function createPlane(point: Vector, normal: Vector): Feature {
  return createFeature("plane", point, { direction: normal, radius: Number.POSITIVE_INFINITY });
}

export function isFacet({ role }: Feature): boolean {
  return role === "facet" || role === "foot";
}

/** Whether two features can touch other than where their neighbours do. */
export function canMeet(own: Feature, other: Feature): boolean {
  if (own.form === "plane" || own.isHollow) return other.form === "point" && !other.isHollow;
  if (own.role === "rim") return other.form === "plane" || other.isHollow || other.role === "side";
  // A circle's lowest point never leaves an endless feature, so the polygon need not stand in for it there.
  return !isFacet(own) || Number.isFinite(other.radius) || (own.role === "foot" && !other.isHollow);
}

/** Nearly flat faces touch at all their corners, so a normal may pass a feature's limits by this angle. */
export const TILT = 0.1;
/** Faces that meet at less than this angle are one plane. */
export const FLAT = 1e-4;
/** A rim that is tilted from a plane by less than this has no lowest point to speak of. */
const LEVEL = 0.02;
/** A circle meets a cylinder's side only while the normal's cosine from its own axis is below this. */
const SIDEWAYS = 0.35;

/** Whether a foot has the cylinder's end nearly flat on a plane, given its outward normal. */
export function stands(own: Feature, other: Feature, normal: Vector): boolean {
  return own.role === "foot" && other.form === "plane" && Math.abs(normal.z) > 1 - square(TILT) / 2;
}

/** Whether a feature that meets another has this outward normal. */
export function hasNormal(own: Feature, other: Feature, normal: Vector): boolean {
  const axial = Math.abs(normal.z);
  // A smooth body has one nearest point. But a rim's polygon has no side faces, so it stands in for the ends of those.
  let tolerance = other.role === "smooth" && !isFacet(own) ? FLAT : TILT;
  if (own.role === "rim" && axial > (other.role === "side" && !other.isHollow ? SIDEWAYS : 1 - square(LEVEL) / 2))
    return false;
  if (isFacet(own) && other.form === "plane" && !stands(own, other, normal)) {
    if (axial > 1 - square(TILT) / 2) return false;
    tolerance = LEVEL;
  }
  for (const limit of own.limits) if (limit.dot(normal) > tolerance) return false;
  return true;
}
