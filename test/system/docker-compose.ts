import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parse } from "yaml";
import { packagePath } from "../../src/package-path.js";
import { until } from "../support/cli.js";
import { scratchFolder } from "../support/folders.js";
import { entrypoint, localiser, localPorts, NATS_TOKEN, startLocally } from "./deployment.js";

export const SECRETS = { SILT_NATS_TOKEN: NATS_TOKEN, SILT_GRPC_TOKEN: "for-control", GRAFANA_PASSWORD: "for-grafana" };

export function composeServices(variables = SECRETS) {
  const text = readFileSync(packagePath("deploy", "compose.yaml"), "utf8");
  const filled = text.replace(/\$\{(\w+):([-?])([^}]*)\}/g, (_, name, kind, rest) => {
    if (kind === "?" && !variables[name]) throw new Error(`${name}: ${rest}`);
    return variables[name] || rest;
  });
  return parse(filled, { merge: true, schema: "failsafe" }).services;
}

/** Starts the broker, the workers and the coordinator on a case. */
export async function startCompose(document) {
  const cases = scratchFolder();
  writeFileSync(join(cases, "case.yaml"), JSON.stringify(document));
  const { nats, worker, coordinator } = composeServices({ ...SECRETS, CASES: cases, CASE: "case.yaml" });

  const brokerPorts = await localPorts([4222, 8222]);
  const [source, target] = nats.volumes[0].split(":");
  const copy = join(scratchFolder(), basename(source));
  const forBroker = localiser(brokerPorts, { [target]: copy });
  writeFileSync(copy, forBroker(readFileSync(packagePath("deploy", source), "utf8")));
  const broker = startLocally(["nats-server", ...nats.command], nats.environment, forBroker);
  await until(() => broker.output.stderr.includes("Server is ready"), "nats-server");

  const start = async ({ command, environment, volumes = [] }) => {
    const ports = await localPorts([9464, 50051]);
    const names = { "nats:4222": `127.0.0.1:${brokerPorts[4222]}` };
    for (const [from, to] of volumes.map((volume) => volume.split(":")))
      names[to] = from.startsWith("/") ? from : scratchFolder();
    const localise = localiser(ports, names);
    const exec = (words) => startLocally(words, environment, localise, names["/data"]);
    return { ...exec([...entrypoint(), ...command]), exec, localise, data: names["/data"] };
  };
  const workers = [];
  while (workers.length < Number(worker.deploy.replicas)) workers.push(await start(worker));
  return { workers, coordinator: await start(coordinator) };
}
