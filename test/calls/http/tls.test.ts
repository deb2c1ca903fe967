import { X509Certificate, createPrivateKey } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folder } from "../../support/folder.js";
import { service } from "../../support/service.js";
import { authority, pkcs12, tlsService } from "../../support/tls.js";
import { callError, follow, hostOf, post, send } from "./wire.js";

const ca = authority();
const otherCa = authority("Another authority");
const server = ca.issue("127.0.0.1");
const client = ca.issue("payroll");
const lockedKey = createPrivateKey(client.key).export({
  type: "pkcs8",
  format: "pem",
  cipher: "aes-256-cbc",
  passphrase: "open",
});

const trusting = (settings) => ({ tls: { verify: true, ca: ca.cert, ...settings } });
const asksForCertificate = { ...server, ca: ca.cert, requestCert: true };

describe("the server's certificate", () => {
  test("must come from a trusted issuer", async () => {
    const api = await tlsService(server);
    const cause = "unable to verify the first certificate (UNABLE_TO_VERIFY_LEAF_SIGNATURE)";
    expect(await send(api.url)).toEqual(
      callError(
        "final",
        `the TLS handshake with ${hostOf(api.url)} failed: ${cause}. Name the certificate's issuer in tls.ca.`,
      ),
    );
    expect(api.requests).toEqual([]);
  });

  test.each([
    ["PEM text", ca.cert],
    ["a bundle", "bundle.pem"],
    ["a DER file", "ca.cer"],
  ])("is trusted through %s", async (_, setting) => {
    const pluginFolder = folder({ "bundle.pem": otherCa.cert + ca.cert, "ca.cer": new X509Certificate(ca.cert).raw });
    expect((await send((await tlsService(server)).url, trusting({ ca: setting }), { pluginFolder })).status).toBe(200);
  });

  test("is judged by the CA file as it is now", async () => {
    const api = await tlsService(server);
    const pluginFolder = folder({ "ca.pem": otherCa.cert });
    expect((await send(api.url, trusting({ ca: "ca.pem" }), { pluginFolder })).delivery).toBe("final");
    writeFileSync(join(pluginFolder, "ca.pem"), ca.cert);
    expect((await send(api.url, trusting({ ca: "ca.pem" }), { pluginFolder })).status).toBe(200);
  });

  test("must not have expired", async () => {
    const api = await tlsService(ca.issue("127.0.0.1", { expired: true }));
    expect(await send(api.url, trusting())).toEqual(callError("final", expect.stringContaining("has expired")));
  });

  test("must name the host, or else serverName", async () => {
    const api = await tlsService(ca.issue("localhost"));
    expect(await send(api.url, trusting())).toEqual(callError("final", expect.stringContaining("ALTNAME_INVALID")));
    expect((await send(api.url, trusting({ serverName: "localhost" }))).status).toBe(200);
    expect(api.requests[0].socket.servername).toBe("localhost");
  });

  test("can go unchecked, on a connection that no other call inherits", async () => {
    const api = await tlsService(server);
    expect((await send(api.url, { tls: { verify: false } })).status).toBe(200);
    expect((await send(api.url)).delivery).toBe("final");
  });
});

describe("a client certificate", () => {
  const files = {
    "c.pem": client.cert,
    "k.pem": lockedKey,
    "both.pem": client.key + client.cert,
    "c.p12": pkcs12(client, "open"),
  };

  test.each([
    ["PEM text", client],
    ["files with a passphrase", { cert: "c.pem", key: "k.pem", passphrase: "open" }],
    ["one PEM file", { cert: "both.pem" }],
    ["PKCS#12", { cert: "c.p12", passphrase: "open" }],
  ])("can be %s", async (_, settings) => {
    const api = await tlsService(asksForCertificate);
    expect((await send(api.url, trusting(settings), { pluginFolder: folder(files) })).body.text()).toBe("payroll");
  });

  test.each([
    [{ cert: "c.pem", key: "k.pem", passphrase: "shut" }, /tls.passphrase is missing or wrong$/],
    [{ cert: "c.pem", key: "k.pem" }, /tls.passphrase is missing or wrong$/],
    [{ cert: "c.p12", passphrase: "shut" }, /tls.passphrase is missing or wrong$/],
    [{ cert: "c.pem", key: server.key }, /^cannot use the client certificate: key values mismatch/],
    [{ cert: "c.pem" }, /^tls.cert needs tls.key$/],
    [{ key: "k.pem" }, /^tls.key needs tls.cert$/],
    [{ cert: "absent.pem" }, /^cannot read tls.cert from .*absent.pem: there is no such file/],
    [{ cert: "c.pem", key: client.key.slice(28) }, /^cannot read tls.key: [a-z ]+ \(\w+\)$/],
    [{ ca: "k.pem" }, /^tls.ca holds no certificate$/],
  ])("with bad settings is refused: %#", async (settings, message) => {
    const api = await tlsService(asksForCertificate);
    const outcome = await send(api.url, trusting(settings), { pluginFolder: folder(files) });
    expect(outcome).toEqual(callError("final", expect.stringMatching(message)));
  });

  test.each(["TLSv1.2", "TLSv1.3"])("that is missing is final under %s", async (maxVersion) => {
    const api = await tlsService({ ...asksForCertificate, maxVersion });
    expect(await send(api.url, { ...post("x"), ...trusting() })).toEqual(
      callError("final", expect.stringContaining("alert")),
    );
  });

  test("is not lent to another call through the pool", async () => {
    const api = await tlsService({ ...asksForCertificate, rejectUnauthorized: false });
    const context = { pluginFolder: folder() };
    const names = [];
    for (const settings of [client, {}, client])
      names.push((await send(api.url, trusting(settings), context)).body.text());
    expect(names).toEqual(["payroll", "anonymous", "payroll"]);
    expect(new Set(api.requests.map(({ socket }) => socket)).size).toBe(2);
  });

  test("is shown neither to another origin nor to the source of an upload", async () => {
    const other = await tlsService({ ...asksForCertificate, rejectUnauthorized: false });
    const moved = await tlsService(asksForCertificate, (_, reply) =>
      reply.writeHead(302, { location: other.url }).end(),
    );
    const echo = await tlsService(asksForCertificate, (request, reply) => request.pipe(reply));
    const upload = { method: "PUT", body: { kind: "file", file: other.url } };
    expect((await follow(moved.url, trusting(client))).body.text()).toBe("anonymous");
    expect((await send(echo.url, { ...upload, ...trusting(client) })).body.text()).toBe("anonymous");
  });
});

test("a server that speaks plain HTTP is named as such", async () => {
  const host = hostOf((await service(() => ({}))).url);
  expect(await send(`https://${host}`)).toEqual(callError("final", expect.stringContaining("it does not speak TLS")));
});
