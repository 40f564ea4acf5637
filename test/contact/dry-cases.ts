// The particles here are so dense that the fluid plays no part.

export const density = 1e16;
export const MODELS = ["soft-sphere", "constraint", "repulsion"];

export function dry(size, parts) {
  const output = { series: false, fields: false };
  return {
    domain: { size, cells: size.map((length) => 6 * length) },
    fluid: { viscosity: 1e-3 },
    output,
    checkpoint: false,
    ...parts,
  };
}
