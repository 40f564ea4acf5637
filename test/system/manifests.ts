import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseAllDocuments } from "yaml";
import { packagePath } from "../../src/package-path.js";
import { until } from "../support/cli.js";
import { scratchFolder } from "../support/folders.js";
import { entrypoint, localiser, localPorts, NATS_TOKEN, startLocally } from "./deployment.js";

const SECRETS = { "silt-tokens": { nats: NATS_TOKEN, grpc: "for-control" } };

export function build(folder) {
  const text = execFileSync("kubectl", ["kustomize", resolve(packagePath(), folder)], {
    encoding: "utf8",
    stdio: "pipe",
  });
  const all = parseAllDocuments(text).map((document) => document.toJS());
  const find = (kind, name) => all.find((resource) => resource.kind === kind && resource.metadata.name === name);
  const job = find("Job", "silt-coordinator");
  const caseMap = find("ConfigMap", podOf(job).volumes.find(({ name }) => name === "case").configMap.name);
  return { all, find, job, caseMap, nats: find("Deployment", "silt-nats"), workers: find("Deployment", "silt-worker") };
}

export const podOf = (workload) => workload.spec.template.spec;
export const containerOf = (workload) => podOf(workload).containers[0];
const portsOf = (workload) =>
  [...(podOf(workload).initContainers ?? []), ...podOf(workload).containers].flatMap(({ ports }) => ports);
export const sidecarOf = (workload) => podOf(workload).initContainers?.[0];
export const portOf = (workload, name) => portsOf(workload).find((port) => port.name === name).containerPort;

export function selects({ matchLabels = {}, matchExpressions = [] }, workload) {
  const { labels } = workload.spec.template.metadata;
  return (
    Object.entries(matchLabels).every(([key, value]) => labels[key] === value) &&
    matchExpressions.every(({ key, operator, values }) => operator === "In" && values.includes(labels[key]))
  );
}

/** As the kubelet resolves it, in order. */
export function environmentOf(workload, { env, resources } = containerOf(workload)) {
  const variables = {};
  for (const { name, value, valueFrom: { secretKeyRef: secret, resourceFieldRef: field } = {} } of env) {
    const [bound, resource] = field?.resource.split(".") ?? [];
    if (secret) variables[name] = SECRETS[secret.name][secret.key];
    else if (field) variables[name] = resources[bound][resource].replace(/(\d+)Mi/, (_, count) => count * 2 ** 20);
    else variables[name] = value.replace(/\$\((\w+)\)/g, (match, other) => variables[other] ?? match);
  }
  return variables;
}

/** Stands in for the kubelet and the Services. A claim is a folder that outlives its pods, and may be given filled. */
export function localCluster({ all, find }, claims = {}) {
  const addresses = {};
  for (const { kind, metadata } of all) if (kind === "PersistentVolumeClaim") claims[metadata.name] ??= scratchFolder();
  return async (workload) => {
    const ports = await localPorts(portsOf(workload).map(({ containerPort }) => containerPort));
    const addressOf = (name) => `127.0.0.1:${ports[portOf(workload, name)]}`;
    for (const { kind, metadata, spec } of all) {
      if (kind !== "Service" || !selects({ matchLabels: spec.selector }, workload)) continue;
      for (const { port, targetPort } of spec.ports) addresses[`${metadata.name}:${port}`] = addressOf(targetPort);
    }
    const startContainer = (container) => {
      const names = { ...addresses };
      for (const { name, mountPath } of container.volumeMounts ?? []) {
        const { configMap, persistentVolumeClaim } = podOf(workload).volumes.find((volume) => volume.name === name);
        names[mountPath] = configMap ? scratchFolder() : claims[persistentVolumeClaim.claimName];
        for (const [file, text] of Object.entries(configMap ? find("ConfigMap", configMap.name).data : {}))
          writeFileSync(join(names[mountPath], file), localiser(ports, names)(text));
      }
      const localise = localiser(ports, names);
      const exec = (command, variables) =>
        startLocally(command, { ...environmentOf(workload, container), ...variables }, localise, scratchFolder());
      const probe = async (kind) => {
        const { path, port } = container[`${kind}Probe`].httpGet;
        return (await fetch(`http://${addressOf(port)}${path}`)).status;
      };
      const passes = (kind) => until(async () => (await probe(kind)) === 200, `${container.name}'s ${kind} probe`);
      const start = (variables) => exec([...(container.command ?? entrypoint()), ...container.args], variables);
      return { ...start(), startAgain: start, exec, probe, passes, localise };
    };
    // A sidecar is up before the container starts, and is stopped after it has ended.
    const sidecar = sidecarOf(workload) && startContainer(sidecarOf(workload));
    await sidecar?.passes("startup");
    const container = startContainer(containerOf(workload));
    void container.ended.then(() => sidecar?.child.kill("SIGTERM"));
    return { ...container, sidecar, monitor: addressOf("monitor") };
  };
}
