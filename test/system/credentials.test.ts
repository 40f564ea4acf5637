import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { connectBroker } from "../support/brokers.js";
import { makeAccount, writeCertificates } from "../support/credentials.js";
import { freePort, startNats } from "../support/nats-server.js";
import { expectUndisturbed, openSite } from "../support/site.js";

const SECRET = "open-sesame";

function contentsOf(folder) {
  const paths = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  return paths.filter((path) => statSync(path).isFile()).map((path) => readFileSync(path, "latin1"));
}

/** Each gives the server's settings, the options of a worker and of a run, and what a client is refused with. */
const LOGINS = {
  "a token": ({ write }) => ({
    configuration: `authorization { token: "${SECRET}" }`,
    worker: () => ({ SILT_NATS_TOKEN: SECRET }),
    run: () => ({ SILT_NATS_TOKEN_FILE: write("token", `${SECRET}\n`) }),
    secret: SECRET,
    refused: [{}, { token: `${SECRET}-not` }],
  }),
  "a user and password": () => ({
    configuration: `authorization { user: "ali", password: "${SECRET}/@" }`,
    worker: () => ({ SILT_NATS_USER: "ali", SILT_NATS_PASSWORD: `${SECRET}/@` }),
    run: ({ port }) => ({ SILT_NATS: `nats://ali:${SECRET}%2F%40@127.0.0.1:${port}` }),
    secret: SECRET,
    refused: [{ user: "ali", password: SECRET }],
  }),
  "a credentials file": ({ write }) => {
    const { configuration, credentials, seed } = makeAccount();
    const options = () => ({ SILT_NATS_CREDS: write("user.creds", credentials) });
    const refused = [makeAccount().credentials, seed, credentials.replace(seed, `${seed}AAAA`)];
    return {
      configuration,
      worker: options,
      run: options,
      secret: seed,
      refused: refused.map((text) => ({ credentials: text })),
    };
  },
  "TLS with client certificates": ({ write }) => {
    const { ca, server, client } = writeCertificates(write);
    const options = () => ({ SILT_NATS_CA: ca, SILT_NATS_CERT: client.cert, SILT_NATS_KEY: client.key });
    const [authority, cert, key, rival] = [ca, client.cert, client.key, writeCertificates(write, "rival").ca].map(
      (path) => readFileSync(path, "utf8"),
    );
    return {
      configuration: `tls { cert_file: "${server.cert}", key_file: "${server.key}", ca_file: "${ca}", verify: true, timeout: 30 }`,
      worker: options,
      run: options,
      secret: key.split("\n")[2],
      refused: [
        {},
        { tls: { ca: authority } },
        { tls: { ca: rival, cert, key } },
        { tls: { ca: authority, cert: key, key } },
      ],
    };
  },
};

test.each(Object.keys(LOGINS))("a run logs in with %s, and no secret is written anywhere", async (name) => {
  const site = openSite(onTestFinished);
  const login = LOGINS[name](site);
  const nats = await startNats({ configuration: login.configuration });
  const worker = site.silt(["worker", "--threads", "1"], { env: { SILT_NATS: nats.url, ...login.worker() } });
  const run = site.run(["--set", "time.steps=2"], { env: { SILT_NATS: nats.url, ...login.run(nats) } });
  await worker.says(/is ready/);
  const written = [await expectUndisturbed(expect, run, { steps: 2 }), worker.output.log];
  for (const line of written.flatMap((log) => log.trim().split("\n")))
    expect(() => JSON.parse(line), line).not.toThrow();
  for (const options of login.refused) {
    const error = await connectBroker(nats.url, options).catch((reason) => reason);
    expect(error.message).toMatch(/^Cannot connect .*(Check the credentials|wrong client certificate)/);
    expect(error.exitStatus).toBe(4);
    written.push(error.message);
  }
  expect([...written, ...contentsOf(run.out)].filter((text) => text.includes(login.secret))).toEqual([]);
});

test("a broker's certificate must be for the address that was dialled", async () => {
  const { ca, server } = writeCertificates(openSite(onTestFinished).write);
  const configuration = `tls { cert_file: "${server.cert}", key_file: "${server.key}", timeout: 30 }`;
  const { url } = await startNats({ configuration, host: "127.0.0.2" });
  await expect(connectBroker(url, { tls: { ca: readFileSync(ca, "utf8") } })).rejects.toThrow(
    /127.0.0.2 is not in the cert's list/,
  );
});

test("a URL that cannot be used is not repeated", async () => {
  const port = await freePort();
  const address = `127.0.0.1:${port}`;
  // Each would be cut at the mark, and the user and the start of the password taken for a host and port.
  for (const url of [
    ...[",", "#", "?", "/"].map((mark) => `nats://localhost:${port}${mark}x@${address}`),
    `http://${address}`,
  ]) {
    const error = await connectBroker(url).catch((reason) => reason);
    expect(error).toMatchObject({ exitStatus: 2, message: expect.not.stringContaining("localhost") });
  }
  const error = await connectBroker(`nats://ali:${SECRET}@${address}`).catch((reason) => reason);
  expect(error.message).toMatch(new RegExp(`at ${address}: .*Check that it is running`));
  expect(error.message).not.toContain(SECRET);
});
