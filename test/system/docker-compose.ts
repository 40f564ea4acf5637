import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parse } from "yaml";
import { packagePath } from "../../src/package-path.js";
import { until } from "../support/cli.js";
import { scratchFolder } from "../support/folders.js";
import { localiser, localPorts, NATS_TOKEN, startLocally } from "./deployment.js";

export const SECRETS = { SILT_NATS_TOKEN: NATS_TOKEN, SILT_GRPC_TOKEN: "for-control", GRAFANA_PASSWORD: "for-grafana" };

export function composeServices(variables = SECRETS) {
  const text = readFileSync(packagePath("deploy", "compose.yaml"), "utf8");
  const filled = text.replace(/\$\{(\w+):([-?])([^}]*)\}/g, (_, name, kind, rest) => {
    if (kind === "?" && !variables[name]) throw new Error(`${name}: ${rest}`);
    return variables[name] || rest;
  });
  return parse(filled, { merge: true, schema: "failsafe" }).services;
}

/** Starts the seed, the workers and the coordinator on a case. */
export async function startCompose(document) {
  const cases = scratchFolder();
  writeFileSync(join(cases, "case.yaml"), JSON.stringify(document));
  const { nats, worker, coordinator } = composeServices({ ...SECRETS, CASES: cases, CASE: "case.yaml" });

  const addresses = {};
  const start = async ({ entrypoint = ["nats-server"], command, environment, volumes }) => {
    const ports = await localPorts([4222, 6222, 8222, 9464, 50051]);
    // The first to start is the seed.
    for (const port of [4222, 6222]) addresses[`nats:${port}`] ??= `127.0.0.1:${ports[port]}`;
    const names = { ...addresses };
    const files = scratchFolder();
    for (const [from, to] of volumes.map((volume) => volume.split(":"))) {
      if (!from.startsWith("./")) names[to] = from.startsWith("/") ? from : scratchFolder();
      else {
        names[to] = join(files, basename(to));
        writeFileSync(names[to], localiser(ports, addresses)(readFileSync(packagePath("deploy", from), "utf8")));
      }
    }
    const localise = localiser(ports, names);
    const exec = (words) => startLocally(words, environment, localise, names["/data"]);
    return { ...exec([...entrypoint, ...command]), exec, localise, data: names["/data"] };
  };
  const seed = await start(nats);
  await until(() => seed.output.stderr.includes("Server is ready"), "nats-server");
  const workers = [];
  while (workers.length < Number(worker.deploy.replicas)) workers.push(await start(worker));
  return { seed, workers, coordinator: await start(coordinator) };
}
