import { brief } from "../brief.js";
import type { Case } from "../case/case.js";
import { isZero } from "../formula/evaluate.js";
import { shapesToDraw } from "../geometry/surfaces/drawn-shapes.js";
import { AXIS_NAMES, axesOf } from "../grid/domain.js";
import { runsOf } from "../output/run-lengths.js";
import type { Setup } from "../output/setup.js";
import { describeBed } from "./bed.js";
import { describeNumbers } from "./case-numbers.js";

/** For all the meshes of a report. As text they take about 3 MB. */
const MOST_TRIANGLES = 60_000;

export function describeSetup(definition: Case): Setup {
  const { name, domain, flow, gravity, time, particles, contact } = definition;
  const { dimension, cells, size, spacing } = domain;
  const listed = (vector: number[], between: string): string =>
    axesOf(domain)
      .map((axis) => brief(vector[axis]))
      .join(between);
  const faceOf = (face: number): string => {
    const { type, velocity } = flow.boundaries[face];
    return type === "wall" && !velocity.every(isZero) ? "moving wall" : type;
  };
  const settings: Setup["settings"] = [
    ["Box", listed(size, " × ")],
    ["Cells", `${cells.slice(0, dimension).join(" × ")}, of side ${brief(spacing)}`],
    ...axesOf(domain).map((axis): [string, string] => [
      `Boundaries in ${AXIS_NAMES[axis]}`,
      [...new Set([faceOf(2 * axis), faceOf(2 * axis + 1)])].join(", "),
    ]),
    ["Fluid density", brief(flow.density)],
    ["Kinematic viscosity", brief(flow.kinematicViscosity)],
  ];
  if (gravity.some(Boolean)) settings.push(["Gravity", `(${listed(gravity, ", ")})`]);
  if (flow.bodyForce.some(Boolean)) settings.push(["Body force", `(${listed(flow.bodyForce, ", ")})`]);
  const held = axesOf(domain).flatMap((axis) => {
    const target = flow.meanVelocity[axis];
    return target === null ? [] : `${brief(target)} along ${AXIS_NAMES[axis]}`;
  });
  if (held.length > 0) settings.push(["Mean velocity held", held.join(", ")]);
  if (particles.length > 0) settings.push(["Coupling and contact", `${definition.coupling.method}, ${contact.model}`]);
  settings.push(["Time step", time.dt === undefined ? `adaptive, CFL ${brief(time.cfl)}` : brief(time.dt)]);
  const catalogue = shapesToDraw(particles, MOST_TRIANGLES, "shapes");
  const fixed = runsOf(particles.map(({ motion }) => motion === "fixed"));
  const [numbers, bed] = [describeNumbers(definition), describeBed(definition)];
  return { name, domain, gravity, settings, numbers, catalogue, fixed, bed };
}
