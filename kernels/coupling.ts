// The exports for particles. src/grid/coupling-kernels.ts declares the same functions for their callers.
export { forceMarkers, spreadCarried } from "./markers/force";
export { interpolateMarkers, sumMarkers, sumShell } from "./markers/gather";
export { sumInterior } from "./markers/interior";
export { placeMarkers } from "./markers/place";
export { addSolidFraction } from "./markers/solid-fraction";
