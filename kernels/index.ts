// The module's exports. The build declares them for their callers.
export { setAxis, setBlock, setPrevious } from "./block";
export { combineBoxes, shrinkByMagnitude, sumBox } from "./box";
export * from "./coupling";
export { centreVelocity } from "./flow/centres";
export { addToPressure, correct } from "./flow/correct";
export { divergence } from "./flow/divergence";
export { measureFlow, measureSpeed } from "./flow/measure";
export { predict } from "./flow/momentum";
export { resistBackflow } from "./flow/outflow";
export { sumLayers } from "./flow/profile";
export { evaluateFormula } from "./formula";
export { decayRatios, sweepTables } from "./pressure/decay";
export { applyEnds, enterSlab, interfaceTables, leaveSlab } from "./pressure/interfaces";
export { addSurvivors, listSurvivors, packSurvivors, raiseRatios } from "./pressure/survivors";
export { eliminate, startSweep, substitute } from "./pressure/sweeps";
export { stockham } from "./transform/fourier";
export { transformColumns, transformRows } from "./transform/lines";
export { mixEdges } from "./viscosity/edges";
export { eliminateLines, substituteLines } from "./viscosity/sweeps";

export function heapBase(): usize {
  return __heap_base;
}
