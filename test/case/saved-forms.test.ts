import { expect, test } from "vitest";
import { loadCase } from "../../src/case/load.js";
import { CUBE, writeFiles } from "./support.js";

test("a JSON case may have // comments, and // in a string is text", async () => {
  const json = JSON.stringify({ name: 'a "b" // c', ...CUBE }, null, 2);
  const commented = `// The "first" try\n${json.replace('"time": {', '"time": { // in s: short')}`;
  expect(await loadCase(writeFiles({ "case.json": commented }))).toEqual(
    await loadCase(writeFiles({ "case.json": json })),
  );
});

test("a code page draws a warning only where it could garble the name", async () => {
  const saved = (name, encoding) =>
    loadCase(writeFiles({ "case.yaml": Buffer.from(`# 20 °C\n${JSON.stringify({ name, ...CUBE })}`, encoding) }));
  expect((await saved("café", "latin1")).warnings).toEqual([expect.stringMatching(/line 2: name: .*1252: "café"/)]);
  expect((await saved("cafe", "latin1")).warnings).toEqual([]);
  expect((await saved("café", "utf16le")).warnings).toEqual([]);
});
