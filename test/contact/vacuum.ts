// Rigid bodies with no fluid, moved by the contact classes alone.
import { Bodies } from "../../src/bodies/bodies.js";
import { invertFrom } from "../../src/bodies/inertia.js";
import { turn } from "../../src/bodies/rotation.js";
import { Body } from "../../src/bodies/state.js";
import { Member } from "../../src/contact/assembly.js";
import { Contacts, Tally } from "../../src/contact/contacts.js";
import { Vector } from "../../src/contact/shapes/vector.js";
import { stagesOf } from "../../src/flow/stage.js";
import { buildCase } from "../../src/index.js";
import { primitiveShape } from "../../src/shapes/primitives.js";
import { rotationMatrix } from "../../src/shapes/shape.js";

export const SPACING = 1 / 6;

export const ball = (radius, dimension = 3) => primitiveShape({ kind: "ball", radius }, dimension);
export const ellipsoid = (a, b, c = 0) => primitiveShape({ kind: "ellipsoid", semiAxes: [a, b, c] }, c ? 3 : 2);
export const box = (a, b, c = 0) => primitiveShape({ kind: "box", size: [a, b, c] }, c ? 3 : 2);
export const cylinder = (radius, length) => primitiveShape({ kind: "cylinder", radius, length }, 3);

/** The mass properties are those of `like`. */
export function mesh(triangles, like) {
  const points = [...new Set(triangles.flat().map(String))];
  const vertices = points.flatMap((point) => point.split(",").map(Number));
  const indices = triangles.flat().map((point) => points.indexOf(String(point)));
  return { ...like, outline: { kind: "mesh", vertices, triangles: indices } };
}

export function polygon(corners, like) {
  return { ...like, outline: { kind: "polygon", vertices: corners.flat() } };
}

/** The quaternion of a rotation vector. */
export function turned(x, y, z) {
  const quaternion = Float64Array.of(1, 0, 0, 0);
  turn(quaternion, 0, x, y, z);
  return [...quaternion];
}

const padded = (vector = []) => [0, 1, 2].map((axis) => vector[axis] ?? 0);

/** Every body has density 1. `parts` are those of a case, whose box is `size`. */
export class Vacuum {
  time = 0;

  constructor(size, particles, { dt = 0.05, gravity, contact, leavesFixedSolids, isOneStage, ...parts } = {}) {
    const { domain, flow, ...definition } = buildCase({
      domain: { size, cells: size.map((length) => length / SPACING) },
      fluid: { viscosity: 0.01 },
      time: { steps: 1 },
      contact: { lubrication: false, ...contact },
      ...parts,
    }).case;
    Object.assign(this, { dt, isOneStage, gravity: new Vector(...padded(gravity)) });
    const complete = particles.map(({ position, velocity, spin, ...rest }) => ({
      diameter: 1,
      density: 2,
      motion: "free",
      position: padded(position),
      velocity: padded(velocity),
      angularVelocity: padded(spin),
      ...rest,
    }));
    this.bodies = new Bodies(complete, { domain, gravity: padded(gravity), fluidDensity: 1 });
    this.shapes = complete.map(({ shape, diameter }) => shape ?? ball(diameter / 2, domain.dimension));
    this.free = [...complete.keys()].filter((id) => complete[id].motion === "free");
    this.hydrodynamics = {
      masses: Float64Array.from(this.shapes, ({ volume }, id) => (this.free.includes(id) ? volume : Infinity)),
      mobilities: new Float64Array(36 * complete.length),
      accelerations: new Float64Array(6 * complete.length),
    };
    this.contacts = new Contacts(this.bodies, this.hydrodynamics, flow, definition.contact, leavesFixedSolids);
    this.contacts.pairs.update();
  }

  read = (id, offset) => new Vector().read(this.bodies.records, id * Body.length + offset);
  position = (id) => this.read(id, Body.position);
  velocity = (id) => this.read(id, Body.velocity);
  spin = (id) => this.read(id, Body.spin);
  rotation = (id) => rotationMatrix(new Float64Array(9), this.bodies.records, id * Body.length + Body.orientation);
  peakOverlap = () => this.contacts.tally[Tally.peakOverlap];

  /** The inertia tensor, raised to a power, times a vector. */
  inertia(id, vector, power = 1) {
    const { volume, massMoments } = this.shapes[id];
    const [x, y, z] = massMoments.map((moment) => volume * moment);
    const rotation = this.rotation(id);
    const moments = new Vector((y + z) ** power, (x + z) ** power, (x + y) ** power);
    return vector.clone().transformBack(rotation).multiply(moments).transform(rotation);
  }

  totals() {
    const [momentum, angular] = [new Vector(), new Vector()];
    let energy = 0;
    for (const id of this.free) {
      const [mass, velocity, own] = [this.shapes[id].volume, this.velocity(id), this.inertia(id, this.spin(id))];
      momentum.add(velocity, mass);
      angular.add(own).add(new Vector().cross(this.position(id), velocity), mass);
      energy +=
        (mass * velocity.dot(velocity) + own.dot(this.spin(id))) / 2 - mass * this.gravity.dot(this.position(id));
    }
    return { momentum, angular, energy };
  }

  run(duration, afterStep = () => {}) {
    const { dt } = this;
    for (let step = Math.round(duration / dt); step > 0; step--) {
      const stages = stagesOf(this.time, dt, this.time + dt, dt);
      for (const stage of this.isOneStage ? [{ ...stages[0], isLast: true, duration: dt }] : stages)
        this.advance(stage);
      this.time += dt;
      afterStep(this);
    }
    return this;
  }

  advance(stage) {
    const { bodies, contacts } = this;
    const { records } = bodies;
    for (const id of this.free) this.prepare(id);
    contacts.resolve(stage);
    const { memberOf, assembly } = contacts.linker;
    for (let id = 0, at = 0; id < bodies.count; id++, at += Body.length) {
      if (memberOf[id] < 0 || !this.free.includes(id)) this.fly(id, stage.duration);
      else {
        const part = (offset, length) => assembly.members.subarray(memberOf[id] + offset).subarray(0, length);
        records.set(part(Member.position, 3), at + Body.position);
        records.set(part(Member.velocity, 6), at + Body.velocity);
        turn(records, at + Body.orientation, ...part(Member.rotation, 3));
      }
      bodies.wrap(id);
    }
    contacts.pairs.update(stage.endTime);
  }

  prepare(id) {
    const { mobilities, accelerations } = this.hydrodynamics;
    mobilities.fill(0, 36 * id, 36 * id + 36);
    for (let axis = 0; axis < 3; axis++) {
      mobilities[36 * id + 7 * axis] = this.shapes[id].volume;
      this.inertia(id, new Vector(...[0, 0, 0].with(axis, 1))).write(mobilities, 36 * id + 21 + 6 * axis);
    }
    invertFrom(mobilities, 36 * id, 0);
    this.gravity.write(accelerations, 6 * id);
    const gyroscopic = new Vector().cross(this.inertia(id, this.spin(id)), this.spin(id));
    this.inertia(id, gyroscopic, -1).write(accelerations, 6 * id + 3);
  }

  /** Free flight keeps the angular momentum. A held body keeps its velocity and spin. */
  fly(id, duration) {
    const { records } = this.bodies;
    const at = id * Body.length;
    const isFree = this.free.includes(id);
    const gain = new Vector().read(this.hydrodynamics.accelerations, 6 * id).scale(duration);
    this.velocity(id)
      .add(gain, 0.5)
      .addTo(records, at + Body.position, duration);
    gain.addTo(records, at + Body.velocity, 1);
    const momentum = this.inertia(id, this.spin(id));
    const { x, y, z } = this.spin(id).add(gain.read(this.hydrodynamics.accelerations, 6 * id + 3), duration / 2);
    turn(records, at + Body.orientation, duration * x, duration * y, duration * z);
    if (isFree) this.inertia(id, momentum, -1).write(records, at + Body.spin);
  }
}
