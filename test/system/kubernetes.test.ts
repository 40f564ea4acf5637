import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { packagePath } from "../../src/package-path.js";
import { packageVersion } from "../../src/version.js";
import { silt, until } from "../support/cli.js";
import { caseOnDisk, fingerprint, scratchFolder } from "../support/folders.js";
import { entrypoint, localiser, localPorts, NATS_TOKEN, readYaml, startLocally, tinyCase } from "./deployment.js";
import { validateStrictly } from "./kubernetes-schema.js";

const SECRETS = { "silt-tokens": { nats: NATS_TOKEN, grpc: "for-control" } };

function build(folder) {
  const text = execFileSync("kubectl", ["kustomize", packagePath(folder)], { encoding: "utf8", stdio: "pipe" });
  const all = parseAllDocuments(text).map((document) => document.toJS());
  const find = (kind, name) => all.find((resource) => resource.kind === kind && resource.metadata.name === name);
  const job = find("Job", "silt-coordinator");
  const caseMap = find("ConfigMap", podOf(job).volumes.find(({ name }) => name === "case").configMap.name);
  return { all, find, job, caseMap, nats: find("Deployment", "silt-nats"), workers: find("Deployment", "silt-worker") };
}

const podOf = (workload) => workload.spec.template.spec;
const containerOf = (workload) => podOf(workload).containers[0];
const portOf = (workload, name) => containerOf(workload).ports.find((port) => port.name === name).containerPort;

function selects({ matchLabels = {}, matchExpressions = [] }, workload) {
  const { labels } = workload.spec.template.metadata;
  return (
    Object.entries(matchLabels).every(([key, value]) => labels[key] === value) &&
    matchExpressions.every(({ key, operator, values }) => operator === "In" && values.includes(labels[key]))
  );
}

/** As the kubelet resolves it, in order. */
function environmentOf(workload) {
  const { env, resources } = containerOf(workload);
  const variables = {};
  for (const { name, value, valueFrom: { secretKeyRef: secret, resourceFieldRef: field } = {} } of env) {
    const [bound, resource] = field?.resource.split(".") ?? [];
    if (secret) variables[name] = SECRETS[secret.name][secret.key];
    else if (field) variables[name] = resources[bound][resource];
    else variables[name] = value.replace(/\$\((\w+)\)/g, (match, other) => variables[other] ?? match);
  }
  return variables;
}

/** Stands in for the kubelet and the Services. A claim is a folder that outlives its pods. */
function localCluster({ all, find }) {
  const addresses = {};
  const claims = {};
  for (const { kind, metadata } of all) if (kind === "PersistentVolumeClaim") claims[metadata.name] = scratchFolder();
  return async (workload) => {
    const container = containerOf(workload);
    const ports = await localPorts(container.ports.map(({ containerPort }) => containerPort));
    const addressOf = (name) => `127.0.0.1:${ports[portOf(workload, name)]}`;
    for (const { kind, metadata, spec } of all) {
      if (kind !== "Service" || !selects({ matchLabels: spec.selector }, workload)) continue;
      for (const { port, targetPort } of spec.ports) addresses[`${metadata.name}:${port}`] = addressOf(targetPort);
    }
    const names = { ...addresses };
    for (const { name, mountPath } of container.volumeMounts ?? []) {
      const { configMap, persistentVolumeClaim } = podOf(workload).volumes.find((volume) => volume.name === name);
      names[mountPath] = configMap ? scratchFolder() : claims[persistentVolumeClaim.claimName];
      for (const [file, text] of Object.entries(configMap ? find("ConfigMap", configMap.name).data : {}))
        writeFileSync(join(names[mountPath], file), localiser(ports, names)(text));
    }
    const localise = localiser(ports, names);
    const exec = (command, variables) =>
      startLocally(command, { ...environmentOf(workload), ...variables }, localise, scratchFolder());
    const probe = async (kind) => {
      const { path, port } = container[`${kind}Probe`].httpGet;
      return (await fetch(`http://${addressOf(port)}${path}`)).status;
    };
    const passes = (kind) => until(async () => (await probe(kind)) === 200, `${container.name}'s ${kind} probe`);
    return { ...exec([...(container.command ?? entrypoint()), ...container.args]), exec, probe, passes, localise };
  };
}

describe.each([
  ["k8s", 64],
  ["k8s/overlays/thousands", 4096],
])("%s", (folder, particles) => {
  test("fits the schemas and holds no secret", async () => {
    const { all } = build(folder);
    for (const resource of all) await validateStrictly(resource);
    expect(new Set(all.map(({ kind }) => kind))).toEqual(
      new Set(["ConfigMap", "Deployment", "Job", "NetworkPolicy", "PersistentVolumeClaim", "Service"]),
    );
  });

  test("has a sound case, a block for each thread, and memory for one worker to hold them all", async () => {
    const { job, workers, caseMap } = build(folder);
    const { SILT_BLOCKS, SILT_WORKERS } = environmentOf(job);
    const threads = Number(environmentOf(workers).SILT_THREADS);
    const { path } = caseOnDisk(caseMap.data["case.yaml"]);
    const checked = await silt(["check", path, "--blocks", SILT_BLOCKS, "--threads", `${threads}`]);
    expect(checked).toMatchObject({ status: 0, stderr: "" });
    expect(checked.stdout.replaceAll(",", "")).toMatch(new RegExp(`Particles +${particles}\\b`));
    const product = (factors) => factors.reduce((all, factor) => all * factor, 1);
    expect(Number(SILT_WORKERS)).toBe(workers.spec.replicas);
    expect(product(SILT_BLOCKS.split("x"))).toBe(workers.spec.replicas * threads);
    const limit = 2 ** 30 * Number(containerOf(workers).resources.limits.memory.replace("Gi", ""));
    const [, amount, unit] = /Memory +about ([\d.]+) (MB|GB)/.exec(checked.stdout);
    // A quarter more, for messages on their way.
    expect(limit).toBeGreaterThan(1.25 * Number(amount) * { MB: 1e6, GB: 1e9 }[unit]);
  });

  test("confines its pods, and lets them reach the broker", () => {
    const { all, job, workers, nats } = build(folder);
    const policies = all.filter(({ kind }) => kind === "NetworkPolicy").map(({ spec }) => spec);
    const allows = (own, direction, side, peer, number) =>
      policies
        .flatMap((policy) => (selects(policy.podSelector, own) && policy[direction]) || [])
        .filter(({ ports }) => ports.some(({ port }) => port === number))
        .some((rule) => rule[side]?.some(({ podSelector }) => podSelector && selects(podSelector, peer)) ?? true);
    const reaches = (from, to, name) =>
      allows(from, "egress", "to", to, portOf(to, name)) && allows(to, "ingress", "from", from, portOf(to, name));
    for (const workload of [job, workers, nats]) {
      expect(podOf(workload).securityContext.runAsNonRoot).toBe(true);
      expect(containerOf(workload).securityContext.readOnlyRootFilesystem).toBe(true);
      expect(Object.keys(containerOf(workload).resources.limits)).toEqual(["cpu", "memory"]);
    }
    for (const workload of [job, workers]) {
      expect(containerOf(workload).image).toBe(`silt-dns:${packageVersion()}`);
      expect(reaches(workload, nats, "client")).toBe(true);
      expect(reaches(workload, nats, "monitor")).toBe(false);
    }
    expect(reaches(workers, job, "grpc")).toBe(false);
  });

  test("does not retry bad input or divergence", () => {
    const { job } = build(folder);
    expect(podOf(job).restartPolicy).toBe("Never");
    expect(job.spec.podFailurePolicy.rules[0]).toEqual({
      action: "FailJob",
      onExitCodes: { containerName: containerOf(job).name, operator: "In", values: [2, 3] },
    });
  });
});

test("the pod for copying results fits its schema and mounts the claim", async () => {
  const pod = readYaml("k8s", "results.yaml");
  await validateStrictly(pod);
  expect(pod.spec.volumes[0]).toEqual(podOf(build("k8s").job).volumes.find(({ name }) => name === "runs"));
});

test("the scrape configuration names each headless Service and its metrics port", () => {
  const services = build("k8s").all.filter(({ spec }) => spec?.clusterIP === "None");
  expect(readYaml("k8s", "prometheus.yml").scrape_configs).toMatchObject(
    services.map(({ metadata: { name }, spec: { ports } }) => ({
      job_name: name,
      dns_sd_configs: [
        { names: [`${name}.silt.svc.cluster.local`], port: ports.find((port) => port.name === "metrics").port },
      ],
    })),
  );
});

test.each([
  ["a misspelt field", (job) => Object.assign(containerOf(job).livenessProbe, { timeout: 1 }), /unknown.*\.timeout$/],
  ["a wrong type", (job) => Object.assign(job.spec, { backoffLimit: "ten" }), /backoffLimit must be integer/],
  ["a missing field", (job) => Object.assign(containerOf(job), { name: undefined }), /required property name/],
  ["a wrong group", (job) => Object.assign(job, { apiVersion: "apps/v1" }), /has no Job/],
])("the schema check refuses %s", async (_, spoil, message) => {
  const { job } = build("k8s");
  spoil(job);
  await expect(validateStrictly(job)).rejects.toThrow(message);
});

test("the manifests' commands finish a run, though the coordinator is killed", async () => {
  const manifests = build("k8s");
  manifests.caseMap.data["case.yaml"] = JSON.stringify(tinyCase);
  const start = localCluster(manifests);
  const nats = await start(manifests.nats);
  for (const kind of ["liveness", "readiness"]) await nats.passes(kind);

  const first = await start(manifests.job);
  for (const kind of ["startup", "liveness"]) await first.passes(kind);
  expect(await first.probe("readiness")).toBe(503);
  const workers = [];
  while (workers.length < manifests.workers.spec.replicas) workers.push(await start(manifests.workers));
  for (const worker of workers) for (const kind of ["liveness", "readiness"]) await worker.passes(kind);
  await first.passes("readiness");

  const paused = await first.exec(["silt", "pause"]).ended;
  expect(paused.status, paused.stderr).toBe(0);
  const saved = await first.exec(["silt", "checkpoint", "--json"]).ended;
  const { checkpointStep } = JSON.parse(saved.stdout);
  expect(checkpointStep).toBeGreaterThan(0);
  expect(checkpointStep).toBeLessThan(tinyCase.time.steps);
  expect((await first.exec(["silt", "status"], { SILT_GRPC_TOKEN: "" }).ended).stderr).toMatch(/token/);
  const stranger = await workers[0].exec(["silt", "worker", "--metrics", "0"], { SILT_NATS_TOKEN: "" }).ended;
  expect(stranger.status).not.toBe(0);
  expect(stranger.stderr).toMatch(/authori[sz]|credentials|token/i);
  first.child.kill("SIGKILL");
  await first.ended;

  const second = await start(manifests.job);
  const { status, stdout, stderr } = await second.ended;
  expect(status, stderr).toBe(0);
  expect(stdout + stderr).toMatch(new RegExp(`Resum.*step ${checkpointStep}\\b`));
  const { SILT_OUT, SILT_BLOCKS } = environmentOf(manifests.job);
  const out = second.localise(SILT_OUT);
  expect(JSON.parse(readFileSync(join(out, "summary.json"), "utf8")).status).toBe("finished");
  const embedded = caseOnDisk(tinyCase);
  await silt(["run", embedded.path, "--out", embedded.out, "--blocks", SILT_BLOCKS, "--threads", "1"]);
  expect(fingerprint(out)).toEqual(fingerprint(embedded.out));

  for (const { child } of workers) child.kill("SIGTERM");
  for (const { ended } of workers) expect((await ended).status).toBe(143);
});
