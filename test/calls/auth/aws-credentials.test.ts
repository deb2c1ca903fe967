import { describe, expect, test } from "vitest";
import { folder } from "../../support/folder.js";
import { service } from "../../support/service.js";
import { signedBy } from "./sigv4.js";
import { API, OFFLINE, clock, failure, fakeNetwork, run } from "./support.js";

const ROLE = "arn:aws:iam::123456789012:role/payroll";
const ROLES = "/latest/meta-data/iam/security-credentials/";
const aws = (overrides = {}) => ({ type: "aws", region: "eu-west-1", service: "execute-api", ...overrides });
const GIVEN = { accessKey: "GIVEN", secretKey: "GIVEN-secret" };

/** In these tests the secret key is always the access key and `-secret`. */
function signerOf(request) {
  const [, accessKey] = /Credential=(\w+)/.exec(request.headers.authorization);
  return signedBy(request, `${accessKey}-secret`) && accessKey;
}

/** An API, STS, a metadata service and a container's agent on loopback. Keys last an hour. */
async function cloud() {
  const time = clock();
  const keys = (name) => ({
    AccessKeyId: name,
    SecretAccessKey: `${name}-secret`,
    Token: `${name}-session`,
    Expiration: new Date(time.now() + 3_600_000).toISOString(),
  });
  const sts = await service((request, count) => {
    const { Action } = Object.fromEntries(new URLSearchParams(request.body));
    if (Action === "AssumeRole" && !signerOf(request)) return { status: 403 };
    const { Token, ...rest } = keys(`STS${count}`);
    const elements = Object.entries({ ...rest, SessionToken: Token }).map(
      ([name, text]) => `<${name}>\n${text}\n</${name}>`,
    );
    const result = `<${Action}Result><Credentials>${elements.join("")}</Credentials></${Action}Result>`;
    return {
      body: `<${Action}Response xmlns="https://sts.amazonaws.com/doc/2011-06-15/">${result}</${Action}Response>`,
    };
  });
  const imds = await service(({ line, headers }, count) => {
    if (line === "PUT /latest/api/token" && headers["x-aws-ec2-metadata-token-ttl-seconds"])
      return { body: "imds-pass" };
    if (headers["x-aws-ec2-metadata-token"] !== "imds-pass") return { status: 401 };
    if (line === `GET ${ROLES}`) return { body: "worker\n" };
    return line === `GET ${ROLES}worker` ? { json: { Code: "Success", ...keys(`EC2N${count}`) } } : { status: 404 };
  });
  const agent = await service(({ headers }) =>
    headers.authorization === "pod-pass"
      ? { json: keys("POD") }
      : { status: 403, json: { code: "Denied", message: "who?" } },
  );
  const api = await service(() => ({}));
  const endpoints = { AWS_ENDPOINT_URL_STS: sts.url, AWS_EC2_METADATA_SERVICE_ENDPOINT: `${imds.url}/` };
  function start(env = {}, overrides = {}) {
    const started = run({ now: time.now, env: { ...endpoints, ...env }, ...overrides });
    /** The access key that signed the call, or the CallError. */
    const who = async (auth) => {
      const reply = await started.send(api.url, aws(auth));
      return reply.kind === "error" ? reply : signerOf(api.requests.at(-1));
    };
    return { ...started, who };
  }
  return { time, sts, imds, agent, api, start };
}

describe("an instance role", () => {
  test("is cached, concealed from every run, and renewed", async () => {
    const { start, time, api } = await cloud();
    const first = start();
    const second = start({}, { tokens: first.tokens });
    expect([await first.who({ role: "worker" }), await second.who({ role: "worker" })]).toEqual(["EC2N1", "EC2N1"]);
    expect(api.requests[1].headers["x-amz-security-token"]).toBe("EC2N1-session");
    expect(second.secrets).toEqual(new Set(["imds-pass", "EC2N1-secret", "EC2N1-session"]));
    time.advance(3_550_000);
    expect(await first.who({ role: "worker" })).toBe("EC2N2");
  });

  test("must be the machine's own", async () => {
    expect(await (await cloud()).start().who({ role: "admin" })).toEqual(
      failure("final", "cannot get credentials for the instance role admin: this machine has no role of that name"),
    );
  });

  test("is not asked for when that is switched off", async () => {
    const { start, imds } = await cloud();
    const cause = "AWS_EC2_METADATA_DISABLED switches the metadata service off";
    expect(await start({ AWS_EC2_METADATA_DISABLED: "TRUE" }).who({})).toEqual(
      failure("final", `found no AWS credentials in auth, the environment or an instance role: ${cause}`),
    );
    expect(imds.requests).toEqual([]);
  });

  test("is asked for briefly, and without the call's TLS settings", async () => {
    const network = fakeNetwork(() => failure("unknown", "timed out"));
    const env = { AWS_EC2_METADATA_SERVICE_ENDPOINT: "http://imds.test" };
    const { send } = run({ transport: network.transport, now: () => 0, env });
    expect((await send(API, aws(), { tls: { verify: false } })).delivery).toBe("unsent");
    expect(network.requests).toMatchObject([{ deadline: 2000, tls: undefined }]);
  });

  test("is never asked for through a proxy", async () => {
    const { start, imds, api } = await cloud();
    const proxy = await service(() => ({ status: 502 }));
    await start({ http_proxy: proxy.url }).send(api.url, aws());
    expect(imds.requests).toHaveLength(3);
    expect(proxy.requests.map(({ url }) => url)).toEqual([`${api.url}/`]);
  });
});

describe("a role's ARN", () => {
  test("is assumed with the given keys, once an hour", async () => {
    const { start, sts, time } = await cloud();
    const { who, secrets } = start();
    const auth = { ...GIVEN, role: ROLE, externalId: "tenant 7", sessionName: "nightly" };
    expect([await who(auth), await who(auth)]).toEqual(["STS1", "STS1"]);
    expect(signedBy(sts.requests[0], "GIVEN-secret")).toBe("GIVEN/20300101/eu-west-1/sts");
    expect(Object.fromEntries(new URLSearchParams(sts.requests[0].body))).toEqual({
      Action: "AssumeRole",
      Version: "2011-06-15",
      RoleArn: ROLE,
      RoleSessionName: "nightly",
      ExternalId: "tenant 7",
    });
    expect(secrets).toEqual(new Set(["GIVEN-secret", "STS1-secret", "STS1-session"]));
    time.advance(3_600_000);
    expect(await who(auth)).toBe("STS2");
  });

  test("is assumed with the machine's keys", async () => {
    const { start, sts } = await cloud();
    expect(await start().who({ role: ROLE })).toBe("STS1");
    expect(signerOf(sts.requests[0])).toBe("EC2N1");
  });

  test("is not lent to a run with other keys in its environment", async () => {
    const { start } = await cloud();
    const envOf = (name) => ({ AWS_ACCESS_KEY_ID: name, AWS_SECRET_ACCESS_KEY: `${name}-secret` });
    const first = start(envOf("ONE"));
    const second = start(envOf("TWO"), { tokens: first.tokens });
    expect([await first.who({ role: ROLE }), await second.who({ role: ROLE })]).toEqual(["STS1", "STS2"]);
  });

  const error = (code) =>
    `<ErrorResponse><Error><Code>${code}</Code><Message>a &amp; b</Message></Error></ErrorResponse>`;
  test.each([
    [{ status: 403, body: error("AccessDenied") }, "final", "STS answered 403 AccessDenied (a & b)"],
    [{ status: 400, body: error("Throttling") }, "unsent", "STS answered 400 Throttling (a & b)"],
    [{ status: 503, body: "<html><p>down" }, "unsent", "STS answered 503"],
    [{ body: "" }, "final", "the reply holds no keys"],
  ])("fails on %j", async (reply, delivery, cause) => {
    const { send } = run({ transport: fakeNetwork(() => reply).transport });
    expect(await send(API, aws({ ...GIVEN, role: ROLE }))).toEqual(
      failure(delivery, `cannot assume the role ${ROLE}: ${cause}`),
    );
  });

  test.each([
    ["eu-west-1", {}, "https://sts.eu-west-1.amazonaws.com/"],
    ["cn-north-1", {}, "https://sts.cn-north-1.amazonaws.com.cn/"],
    ["eu-west-1", { AWS_ENDPOINT_URL: "https://all.test" }, "https://all.test/"],
  ])("in %s with %j is asked of %s, which is always verified", async (region, env, url) => {
    const network = fakeNetwork(() => ({ status: 403 }));
    const { send } = run({ transport: network.transport, env: { ...OFFLINE, ...env } });
    await send(API, aws({ ...GIVEN, region, role: ROLE }), { tls: { ca: "ca.pem", cert: "me.pem", verify: false } });
    expect(network.requests.map(({ url, tls }) => [url, tls])).toEqual([[url, { ca: "ca.pem", verify: true }]]);
  });
});

describe("with neither keys nor a role", () => {
  test("the sources are tried in order", async () => {
    const { start, agent, sts } = await cloud();
    const files = folder({ web: "web-jwt\n", pod: "pod-pass\n" });
    const container = {
      AWS_CONTAINER_CREDENTIALS_FULL_URI: agent.url,
      AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE: `${files}/pod`,
    };
    const web = { ...container, AWS_WEB_IDENTITY_TOKEN_FILE: `${files}/web`, AWS_ROLE_ARN: ROLE };
    const variables = { ...web, AWS_ACCESS_KEY_ID: "ENV", AWS_SECRET_ACCESS_KEY: "ENV-secret" };
    const runs = [variables, web, container, {}].map((env) => start(env));
    expect(await Promise.all(runs.map(({ who }) => who({})))).toEqual(["ENV", "STS1", "POD", "EC2N1"]);
    expect(runs.map(({ secrets }) => [...secrets][0])).toEqual(["ENV-secret", "web-jwt", "pod-pass", "imds-pass"]);
    expect(sts.requests[0].body).toMatch(/^Action=AssumeRoleWithWebIdentity&.*&WebIdentityToken=web-jwt&/);
  });

  test("a source that fails is not passed over", async () => {
    const { start, agent, imds } = await cloud();
    expect(await start({ AWS_CONTAINER_CREDENTIALS_FULL_URI: agent.url }).who({})).toEqual(
      failure("final", "cannot get the container's AWS credentials: its agent answered 403 Denied (who?)"),
    );
    expect(imds.requests).toEqual([]);
  });

  test.each([
    [{ AWS_ACCESS_KEY_ID: "ENV" }, "AWS_SECRET_ACCESS_KEY is empty"],
    [{ AWS_WEB_IDENTITY_TOKEN_FILE: "web" }, "AWS_ROLE_ARN is not"],
    [{ AWS_WEB_IDENTITY_TOKEN_FILE: "web", AWS_ROLE_ARN: ROLE }, "AWS_WEB_IDENTITY_TOKEN_FILE names: ENOENT"],
    [{ AWS_CONTAINER_CREDENTIALS_FULL_URI: "http://agent.test/" }, "must use https for the host agent.test"],
  ])("%j is refused", async (env, cause) => {
    const network = fakeNetwork(() => ({}));
    const { send } = run({ transport: network.transport, env: { ...OFFLINE, ...env } });
    expect(await send(API, aws())).toEqual(failure("final", expect.stringContaining(cause)));
    expect(network.requests).toEqual([]);
  });
});
