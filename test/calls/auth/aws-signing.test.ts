import S3rver from "@20minutes/s3rver";
import { describe, expect, onTestFinished, test } from "vitest";
import { folder } from "../../support/folder.js";
import { service } from "../../support/service.js";
import { signedBy } from "./sigv4.js";
import { API, failure, fakeNetwork, run } from "./support.js";

const text = (text) => ({ kind: "text", text });
const FILES = { "pay.csv": "ada,100\n".repeat(100) };

describe("S3", () => {
  const auth = { type: "aws", region: "us-east-1", service: "s3", accessKey: "S3RVER", secretKey: "S3RVER" };

  async function bucket() {
    const configureBuckets = [{ name: "pay" }];
    const server = new S3rver({ address: "127.0.0.1", port: 0, silent: true, directory: folder(), configureBuckets });
    const { port } = await server.run();
    onTestFinished(() => {
      server.httpServer.closeAllConnections();
      return server.close();
    });
    return `http://127.0.0.1:${port}/pay`;
  }

  test.each([
    ["March%20report.csv", "March report.csv"],
    ["2030/Zo%C3%AB%20%E2%82%AC.csv", "2030/Zoë €.csv"],
    ["a+b=c,d@e$f;(g)!.csv", "a+b=c,d@e$f;(g)!.csv"],
    ["a%2Fb[1]%25%23.csv", "a/b[1]%#.csv"],
  ])("stores, reads and lists %s", async (path, key) => {
    const url = await bucket();
    const { send } = run();
    expect((await send(`${url}/${path}`, auth, { method: "PUT", body: text("Zoë,100") })).status).toBe(200);
    expect((await send(`${url}/${path}`, auth)).body.text()).toBe("Zoë,100");
    expect((await send(`${url}?max-keys=5&list-type=2`, auth)).body.text()).toContain(`<Key>${key}</Key>`);
  });

  test("takes a file unhashed", async () => {
    const url = `${await bucket()}/pay.csv`;
    const { send } = run({ folder: folder(FILES) });
    expect((await send(url, auth, { method: "PUT", body: { kind: "file", file: "pay.csv" } })).status).toBe(200);
    expect((await send(url, auth)).body.text()).toBe(FILES["pay.csv"]);
  });

  test("refuses a wrong key", async () => {
    const reply = await run().send(await bucket(), { ...auth, secretKey: "wrong" });
    expect([reply.status, reply.body.text()]).toEqual([403, expect.stringContaining("SignatureDoesNotMatch")]);
  });

  test("a stray percent sign is refused", async () => {
    expect(await run({ transport: fakeNetwork(() => ({})).transport }).send(`${API}/100%`, auth)).toEqual(
      failure("final", "the S3 path is not percent-encoded UTF-8. Write a percent sign as %25."),
    );
  });
});

describe("other services", () => {
  const auth = { type: "aws", region: "eu-west-1", service: "execute-api", accessKey: "AKID", secretKey: "s3cret" };
  const SIGNER = "AKID/20300102/eu-west-1/execute-api";
  const now = () => Date.parse("2030-01-02T03:04:05.678Z");

  test.each([
    ["no body", "/jobs", {}],
    ["an awkward URL", "/a%2Fb/c%20d/[e]|f?z=1&a=x+y&a=%2B*&flag&q=[%26]", {}],
    [
      "a repeated header",
      "/",
      {
        headers: [
          ["X-Tag", " a  b "],
          ["x-tag", "c"],
        ],
      },
    ],
    ["a text", "/", { method: "POST", headers: [["Content-Type", "application/json"]], body: text('"Zoë"') }],
    [
      "a text in another charset",
      "/",
      { method: "POST", headers: [["Content-Type", "text/plain; charset=iso-8859-1"]], body: text("Zoë") },
    ],
    ["a file", "/", { method: "PUT", body: { kind: "file", file: "pay.csv" } }],
    [
      "parts",
      "/",
      {
        method: "POST",
        body: {
          kind: "multipart",
          parts: [
            { name: "a", text: "b" },
            { name: "c", file: "pay.csv" },
          ],
        },
      },
    ],
  ])("a request with %s arrives as it was signed", async (_, path, rest) => {
    const api = await service(() => ({}));
    expect(await run({ now, folder: folder(FILES) }).send(api.url + path, auth, rest)).toMatchObject({ status: 200 });
    expect(signedBy(api.requests[0], "s3cret")).toBe(SIGNER);
    expect(api.requests[0].headers["x-amz-date"]).toBe("20300102T030405Z");
  });

  test("signing does not change what a URL means", async () => {
    const network = fakeNetwork(() => ({}));
    await run({ transport: network.transport }).send(`${API}/a%2Fb[1]?q=[%26]`, auth);
    expect(network.requests[0].url).toBe(`${API}/a%2Fb%5B1%5D?q=%5B%26%5D`);
  });

  test("each hop on the origin is signed, and the session token stays there", async () => {
    const other = await service(() => ({}));
    const api = await service(({ url }) => ({ status: 307, headers: { location: url === "/" ? "/next" : other.url } }));
    const { send, secrets } = run({ now });
    await send(api.url, { ...auth, sessionToken: "session" });
    expect(api.requests.map((request) => signedBy(request, "s3cret"))).toEqual([SIGNER, SIGNER]);
    expect(api.requests[1].headers["x-amz-security-token"]).toBe("session");
    expect(Object.keys(other.requests[0].headers).filter((name) => /^(x-amz|auth)/.test(name))).toEqual([]);
    expect(secrets).toEqual(new Set(["s3cret", "session"]));
  });

  test("a file that is missing fails the call", async () => {
    const api = await service(() => ({}));
    const reply = await run().send(api.url, auth, { method: "PUT", body: { kind: "file", file: "gone.csv" } });
    expect(reply).toEqual(failure("final", expect.stringMatching(/^cannot sign the body for AWS: .*gone\.csv/)));
    expect(api.requests).toEqual([]);
  });

  test.each([
    [{ secretKey: undefined }, "auth.secretKey is empty. Set both auth.accessKey and auth.secretKey, or neither."],
    [
      { accessKey: "", secretKey: "" },
      "auth.accessKey is empty. Set both auth.accessKey and auth.secretKey, or neither.",
    ],
    [{ secretKey: "s3cret\n" }, "auth.secretKey begins or ends with a space or a line break"],
    [{ region: "" }, "auth.region is empty"],
    [{ region: "eu west/1" }, '"eu west/1" is not the name of an AWS region'],
  ])("%j is refused", async (change, message) => {
    const { send } = run({ transport: fakeNetwork(() => ({})).transport });
    expect(await send(API, { ...auth, ...change })).toEqual(failure("final", message));
  });
});
