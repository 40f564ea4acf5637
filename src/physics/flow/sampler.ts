import type { Formula } from "../../formula/formula.js";
import type { Box } from "../../grid/box.js";
import type { Domain } from "../../grid/domain.js";
import type { Field } from "../../grid/field.js";

/**
 * Prepares to evaluate a formula at the points of one velocity component over a field's box.
 * Ghost points beyond a boundary take the value on it.
 */
export function createSampler(
  domain: Domain,
  formula: Formula,
  component: number,
  field: Field,
): (time: number) => void {
  const { heap } = field;
  const { address, size, rowStride, planeStride } = field.window();
  const program = heap.storeNumbers(formula.program);
  const coordinates = heap.storeNumbers(
    [0, 1, 2].flatMap((axis) => coordinatesAlong(domain, field.box, axis, component)),
  );
  const { length } = formula.program;
  return (time) => {
    const stack = heap.scratch(8 * (size[0] + 1) * length);
    heap.kernels.evaluateFormula(...size, address, rowStride, planeStride, program, length, coordinates, time, stack);
  };
}

function coordinatesAlong(domain: Domain, box: Box, axis: number, component: number): number[] {
  return Array.from({ length: box.size[axis] }, (_, offset) => {
    if (axis >= domain.dimension) return 0;
    const cells = domain.cells[axis];
    const position = box.start[axis] + offset + (axis === component ? 1 : 0.5);
    const inside = domain.periodic[axis] ? position : Math.min(Math.max(position, 0), cells);
    return domain.origin[axis] + (inside / cells) * domain.size[axis];
  });
}
