// Imports point down this list, types included, so no two folders can import each other either.
const layers = [
  "bench/",
  "viewer/",
  "src/cli/",
  "src/index[.]ts",
  "src/studies/",
  "services/",
  "src/planning/",
  "src/report/",
  "src/case/",
  "src/output/",
  "src/network/",
  "src/physics/measures/",
  "src/physics/pace/",
  "src/physics/packing/",
  "src/physics/models/",
  "src/physics/shards/",
  "src/physics/methods/",
  "src/physics/dynamics/",
  "src/physics/coupling/",
  "src/physics/contact/",
  "src/physics/bodies/",
  "src/physics/flow/",
  "src/physics/pressure/",
  "src/geometry/",
  "src/grid/",
  "src/formula/",
  "src/math/",
  "src/(brief|cached|errors|package-path|version)[.]ts",
].map((path) => `^${path}`);

const rules = [
  ...layers.slice(1).map((path, index) => ({
    name: "imports-point-down",
    from: { path },
    to: { path: layers.slice(0, index + 1) },
  })),
  { name: "every-file-has-a-layer", from: { path: "^src/", pathNot: layers }, to: {} },
  {
    name: "every-import-has-a-layer",
    from: { pathNot: "^kernels/" },
    to: { path: "^(src|test|kernels)/", pathNot: layers },
  },
  { name: "kernels-stand-alone", from: { path: "^kernels/.*ts$" }, to: { pathNot: "^kernels/" } },
  { name: "no-circles", from: {}, to: { circular: true } },
  { name: "nats-in-one-folder", from: { pathNot: "^src/network/messaging/nats/" }, to: { path: "node_modules/nats/" } },
  { name: "physics-does-no-io", from: { path: "^src/(physics|geometry)/" }, to: { dependencyTypes: ["core"] } },
  { name: "viewer-runs-in-a-browser", from: { path: "^viewer/.*ts$" }, to: { dependencyTypes: ["core"] } },
];

module.exports = {
  forbidden: rules.map((rule) => ({ ...rule, severity: "error" })),
  options: {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
  },
};
