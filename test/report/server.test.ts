import { renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { serveReport } from "../../src/report/server.js";
import { simulate } from "../support/simulate.js";
import { tinyVortex } from "./support.js";

async function served() {
  const { out } = await simulate(tinyVortex);
  const { server } = await serveReport(out, 0);
  onTestFinished(() => void server.close());
  const { address: host, port } = server.address();
  const get = (path, options) =>
    new Promise((resolve, reject) => {
      const onResponse = async (response) => resolve({ status: response.statusCode, body: await text(response) });
      request({ host, port, path, agent: false, ...options }, onResponse)
        .on("error", reject)
        .end();
    });
  return { out, host, port, get };
}

test("the server is on loopback, answers only to its own name, and can only be read", async () => {
  const { out, host, port, get } = await served();
  expect(host).toBe("127.0.0.1");
  expect((await get("/", { headers: { host: `localhost:${port}` } })).status).toBe(200);
  expect((await get("/", { headers: { host: "localhost.example" } })).status).toBe(403);
  expect((await get("/", { method: "POST" })).status).toBe(405);
  await expect(serveReport(out, port)).rejects.toThrow("Choose another with --port");
});

test("nothing outside the run folder is served, by path or by link", async () => {
  const { out, get } = await served();
  const outside = join(out, "..", "outside.txt");
  writeFileSync(outside, "private words");
  for (const path of ["/../outside.txt", "/%2e%2e/outside.txt", "/frames/../../outside.txt", outside]) {
    expect((await get(path)).status, path).toBe(404);
  }
  expect((await get("/frames/0")).status).toBe(200);
  renameSync(join(out, "frames"), `${out}-frames`);
  symlinkSync(`${out}-frames`, join(out, "frames"));
  rmSync(join(out, "case.yaml"));
  symlinkSync(outside, join(out, "case.yaml"));
  expect((await get("/frames/0")).status).toBe(404);
  const { body } = await get("/data");
  expect(JSON.parse(body).film.frames).toEqual([]);
  expect(body).not.toContain("private words");
});

test("the data is sent again only when the run has changed", async () => {
  const { out, get } = await served();
  const { revision } = JSON.parse((await get("/data")).body);
  expect((await get(`/data?${revision}`)).status).toBe(204);
  await simulate(tinyVortex, { out, mode: "overwrite", set: ["time.steps=3"] });
  expect(JSON.parse((await get(`/data?${revision}`)).body).film.frames).toHaveLength(4);
});
