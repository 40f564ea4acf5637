import { formatNumber } from "../brief.js";
import { evaluate } from "../formula/evaluate.js";
import type { Formula } from "../formula/formula.js";
import { axesOf, type Domain, FACE_NAMES, type Triple } from "../grid/domain.js";
import { samplePoints } from "../grid/sample-points.js";
import { square, wholePower } from "../math/arithmetic.js";
import { power } from "../math/elementary.js";
import type { FlowSettings } from "../physics/flow/settings.js";
import type { TimeSettings } from "../physics/pace/settings.js";
import { boundaryKey } from "./domain.js";
import type { KeyPath, Origin } from "./origin.js";
import { finiteMagnitude, knownDuration, sampleTimes, staggeredShares } from "./sampling.js";
import type { CaseDocument } from "./schema/case-document.js";

/** The share of the gross flux by which a closed box may be out of balance. */
const FLUX_TOLERANCE = 1e-3;
/** A normal velocity this far below the fastest one in the case is round-off. */
const ROUND_OFF = 1e-12;
/** Quadrature points on a face. The finer rule, which can resolve a jump, confirms a fault before it is reported. */
const QUADRATURE_POINTS = [4096, 1_048_576];

interface Flux {
  /** ∫ u·n dA, inwards. */
  net: number;
  /** ∫ |u·n| dA */
  gross: number;
}

/** Refuses velocity formulas that are not finite, and a net flux into a box that has no outflow face. */
export function checkFlow(
  document: CaseDocument,
  { domain, flow, time }: { domain: Domain; flow: FlowSettings; time: TimeSettings },
  origin: Origin,
): void {
  const { dimension } = domain;
  const faces = Array.from({ length: 2 * dimension }, (_, face) => face);
  const pathOf = (face: number): KeyPath => ["boundaries", boundaryKey(document, face), "velocity"];
  const fastest = (velocity: Triple<Formula>, path: KeyPath, times: number[], face?: number): number =>
    Math.max(
      ...axesOf(domain).map((axis) => {
        const points = samplePoints(domain, face, (along) => staggeredShares(domain.cells[along], along === axis));
        return finiteMagnitude(velocity[axis], { points, times, dimension }, [...path, axis], origin);
      }),
    );
  const duration = knownDuration(time);
  const speed = Math.max(
    fastest(flow.initialVelocity, ["fluid", "initialVelocity"], [0]),
    ...faces.map((face) => fastest(flow.boundaries[face].velocity, pathOf(face), sampleTimes(duration ?? 0), face)),
  );
  if (flow.boundaries.some(({ type }) => type === "outflow")) return;

  // Adaptive steps last about this long, or longer if they are implicit. The run itself checks the times beyond.
  const step = Math.min((time.cfl * domain.spacing) / speed, square(domain.spacing) / (4 * flow.kinematicViscosity));
  const normals = faces.map((face) => flow.boundaries[face].velocity[face >> 1]);
  const times = sampleTimes(normals.some(({ usesTime }) => usesTime) ? (duration ?? (time.steps ?? 0) * step) : 0);
  const noise = ROUND_OFF * speed * Math.max(...faces.map((face) => faceArea(domain, face)));

  for (const moment of times) {
    let fluxes: Flux[] = [];
    const total = (part: keyof Flux): number => fluxes.reduce((sum, flux) => sum + flux[part], 0);
    const unbalanced = QUADRATURE_POINTS.every((points) => {
      fluxes = faces.map((face) => faceFlux(domain, face, normals[face], moment, points));
      return Math.abs(total("net")) > FLUX_TOLERANCE * total("gross") + noise;
    });
    if (!unbalanced) continue;
    const net = total("net");
    const worst = faces.reduce((best, face) => (fluxes[face].net / net > fluxes[best].net / net ? face : best));
    const when = times.length > 1 ? ` at t = ${formatNumber(moment)}` : "";
    throw origin.refusal(
      pathOf(worst),
      `the net inflow is ${formatNumber(net, 4)}${when}, mostly through ${FACE_NAMES[worst]}, and there is no outflow ` +
        "face. Make one face an outflow, or balance the normal velocities.",
    );
  }
}

function tangentAxes(domain: Domain, face: number): number[] {
  return axesOf(domain).filter((axis) => axis !== face >> 1);
}

function faceArea(domain: Domain, face: number): number {
  return tangentAxes(domain, face).reduce((area, axis) => area * domain.size[axis], 1);
}

/** The composite two-point Gauss rule, whose points all have the same weight. */
function faceFlux(domain: Domain, face: number, normal: Formula, time: number, points: number): Flux {
  const tangents = tangentAxes(domain, face);
  const perTangent = normal.usesSpace ? Math.round(power(points, 1 / tangents.length)) : 1;
  const count = wholePower(perTangent, tangents.length);
  const point: Triple = [...domain.origin];
  point[face >> 1] += (face & 1) * domain.size[face >> 1];
  const flux = { net: 0, gross: 0 };
  for (let sample = 0; sample < count; sample++) {
    for (let tangent = 0; tangent < tangents.length; tangent++) {
      const index = tangent === 0 ? sample % perTangent : Math.floor(sample / perTangent);
      const node = (index | 1) + (index & 1 ? 1 : -1) / Math.sqrt(3);
      const axis = tangents[tangent];
      point[axis] = domain.origin[axis] + (node / perTangent) * domain.size[axis];
    }
    const velocity = evaluate(normal, point[0], point[1], point[2], time);
    flux.net += face & 1 ? -velocity : velocity;
    flux.gross += Math.abs(velocity);
  }
  const weight = faceArea(domain, face) / count;
  return { net: flux.net * weight, gross: flux.gross * weight };
}
