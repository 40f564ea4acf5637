import { defineConfig } from "vitest/config";

const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    projects: [
      // These need only Node.js and npm. Their files share processes, which saves compiling the solver for each.
      { test: { name: "product", include: ["test/**/*.test.ts"], exclude: ["test/system/**"], ...timeouts } },
      // Long runs against known answers. They too need only Node.js and npm.
      { test: { name: "physics", include: ["test/system/physics/*.test.ts"], ...timeouts } },
      // These are slow, or need the Debian packages that .ci/run installs. Some need root.
      { test: { name: "system", include: ["test/system/*.test.ts"], ...timeouts } },
    ],
  },
});
