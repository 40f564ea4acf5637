// Rigid bodies with no fluid, for tests that need contact alone.

import { rotationMatrix, turn } from "../../src/geometry/rotation.js";
import { facetedShape } from "../../src/geometry/shapes/facets.js";
import { primitiveShape } from "../../src/geometry/shapes/primitives.js";
import { equivalentDiameter } from "../../src/geometry/shapes/resize.js";
import { Vector } from "../../src/geometry/vector.js";
import { buildCase } from "../../src/index.js";
import { Bodies } from "../../src/physics/bodies/bodies.js";
import { inertiaOf, rowTimes } from "../../src/physics/bodies/inertia.js";
import { Body } from "../../src/physics/bodies/state.js";
import { Tally } from "../../src/physics/contact/contact-state.js";
import { Sums } from "../../src/physics/coupling/records.js";
import { Motion } from "../../src/physics/dynamics/motion.js";
import { stagesOf } from "../../src/physics/flow/stage.js";
import { wholeStep } from "../../src/physics/methods/method.js";
import { boxTriangles, icosphere } from "../support/stl.js";

const SPACING = 1 / 6;
const DENSITY = 1e16;

export const ball = (radius, dimension = 3) => primitiveShape({ kind: "ball", radius }, dimension);
export const ellipsoid = (a, b, c = 0) => primitiveShape({ kind: "ellipsoid", semiAxes: [a, b, c] }, c ? 3 : 2);
export const box = (a, b, c = 0) => primitiveShape({ kind: "box", size: [a, b, c] }, c ? 3 : 2);
export const cylinder = (radius, length) => primitiveShape({ kind: "cylinder", radius, length }, 3);
export const polygon = (corners) => facetedShape({ kind: "polygon", vertices: corners.flat() }).shape;

export function mesh(triangles) {
  const points = [...new Set(triangles.flat().map(String))];
  const vertices = points.flatMap((point) => point.split(",").map(Number));
  const indices = triangles.flat().map((point) => points.indexOf(String(point)));
  return facetedShape({ kind: "mesh", vertices, triangles: indices }).shape;
}

const ELL = [
  [0, 0],
  [1.3, 0],
  [1.3, 0.6],
  [0.6, 0.6],
  [0.6, 1.3],
  [0, 1.3],
];

/** A dent in each face of a cube makes a concave mesh. */
const DENTED = boxTriangles([1.2, 1.2, 1.2]).flatMap((corners) => {
  const middle = [0, 1, 2].map((axis) => 0.25 * (corners[0][axis] + corners[1][axis] + corners[2][axis]));
  return corners.map((corner, index) => [corner, corners[(index + 1) % 3], middle]);
});

/** One of each kind, by dimension. The first is a plain sphere. */
export const SHAPES = {
  2: [undefined, ellipsoid(0.9, 0.4), box(1.4, 0.8), polygon(ELL), { ...ball(0.5, 2), centre: [0.15, 0, 0] }],
  3: [undefined, ellipsoid(0.9, 0.5, 0.4), box(1.4, 1, 0.7), cylinder(0.5, 1.2), mesh(icosphere(0.7, 1)), mesh(DENTED)],
};

/** The quaternion of a rotation vector. */
export function turned(x, y, z) {
  const quaternion = Float64Array.of(1, 0, 0, 0);
  turn(quaternion, 0, x, y, z);
  return [...quaternion];
}

const padded = (vector = []) => [0, 1, 2].map((axis) => vector[axis] ?? 0);

/** Totals are per unit density. `parts` are those of a case, whose box is `size`. */
export class Vacuum {
  time = 0;

  constructor(size, particles, { dt = 0.05, gravity, contact, method, density = DENSITY, ...parts } = {}) {
    const { domain, flow, ...definition } = buildCase({
      domain: { size, cells: size.map((length) => length / SPACING) },
      fluid: { viscosity: 0.01 },
      time: { steps: 1 },
      contact: { lubrication: false, ...contact },
      ...parts,
    }).case;
    const complete = particles.map(({ position, velocity, spin, ...rest }) => ({
      diameter: rest.shape ? equivalentDiameter(rest.shape) : 1,
      density,
      motion: "free",
      position: padded(position),
      velocity: padded(velocity),
      angularVelocity: padded(spin),
      ...rest,
    }));
    this.dt = dt;
    this.method = { cadence: "stage", addedMass: { displaced: 0, markers: 0 }, assemble() {}, ...method };
    this.bodies = new Bodies(complete, { domain, gravity: padded(gravity), fluidDensity: 1 });
    this.motion = new Motion(this.bodies, flow, definition.contact, this.method);
    this.contacts = this.motion.contacts;
    this.contacts.pairs.update();
  }

  read = (id, offset) => new Vector().read(this.bodies.records, id * Body.length + offset);
  position = (id) => this.read(id, Body.position);
  velocity = (id) => this.read(id, Body.velocity);
  spin = (id) => this.read(id, Body.spin);
  force = (id) => this.read(id, Body.load);
  torque = (id) => this.read(id, Body.load + 3);
  rotation = (id) => rotationMatrix(new Float64Array(9), this.bodies.records, id * Body.length + Body.orientation);
  peakOverlap = () => this.contacts.tally[Tally.peakOverlap];

  totals() {
    const { records, particles, surroundings } = this.bodies;
    const [momentum, angular] = [new Vector(), new Vector()];
    let energy = 0;
    for (const [id, { shape, diameter, motion }] of particles.entries()) {
      if (motion !== "free") continue;
      const at = id * Body.length;
      const inertia = new Float64Array(36);
      inertiaOf(inertia, "mass", shape, diameter / 2, surroundings.domain.dimension, records, at + Body.orientation);
      const momenta = [0, 1, 2, 3, 4, 5].map((row) => rowTimes(inertia, 6 * row, records, at + Body.velocity));
      const [linear, own] = [Vector.of(momenta), Vector.of(momenta, 3)];
      momentum.add(linear);
      angular.add(own).add(new Vector().cross(this.position(id), linear));
      energy += (linear.dot(this.velocity(id)) + own.dot(this.spin(id))) / 2;
      energy -= inertia[0] * Vector.of(surroundings.gravity).dot(this.position(id));
    }
    return { momentum, angular, energy };
  }

  run(duration, afterStep = () => {}) {
    const { dt } = this;
    const sums = new Float64Array(Sums.length * this.bodies.count);
    for (let step = Math.round(duration / dt); step > 0; step--) {
      const stages = stagesOf(this.time, dt, this.time + dt, dt);
      for (const stage of this.method.cadence === "step" ? [wholeStep(stages[2])] : stages) {
        this.motion.prepare(stage, sums);
        this.contacts.resolve(stage).next();
        this.motion.finish(stage);
        this.contacts.pairs.update(stage.endTime);
      }
      this.time += dt;
      afterStep(this);
    }
    return this;
  }
}
