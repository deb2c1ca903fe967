import { generateKeyPairSync, randomBytes } from "node:crypto";
import { createServer } from "node:https";
import { isIP } from "node:net";
import forge from "node-forge";
import { listen } from "./service.js";

const { pki } = forge;
const DAY = 86_400_000;

/** A private certificate authority. `cert` and `key` are PEM text, here and in what `issue` gives. */
export function authority(name = "Test authority") {
  const root = certificate(name, [{ name: "basicConstraints", cA: true }]);
  return {
    cert: root.cert,
    /** A certificate for a server or a client of this name, which may be an IP address. */
    issue(subject, { expired = false } = {}) {
      const altNames = [isIP(subject) ? { type: 7, ip: subject } : { type: 2, value: subject }];
      const { cert, key } = certificate(subject, [{ name: "subjectAltName", altNames }], { name, ...root }, expired);
      return { cert, key };
    },
  };
}

/** The bytes of a PKCS#12 file. */
export function pkcs12({ cert, key }, passphrase) {
  const file = forge.pkcs12.toPkcs12Asn1(pki.privateKeyFromPem(key), pki.certificateFromPem(cert), passphrase, {
    algorithm: "aes256",
  });
  return Buffer.from(forge.asn1.toDer(file).getBytes(), "binary");
}

/** An HTTPS service. By default it answers with the name on the client's certificate, or "anonymous". */
export async function tlsService(options, handle = greetClient) {
  const requests = [];
  const server = createServer(options, (request, response) => {
    requests.push(request);
    handle(request, response);
  });
  const port = await listen(server);
  return { url: `https://127.0.0.1:${port}`, port, requests };
}

function greetClient(request, response) {
  response.end(request.socket.getPeerCertificate().subject?.CN ?? "anonymous");
}

function certificate(name, extensions, issuer, expired) {
  const { publicKey, privateKey: key } = generateKeyPairSync("rsa", {
    modulusLength: 2048,
    publicKeyEncoding: { type: "spki", format: "pem" },
    privateKeyEncoding: { type: "pkcs8", format: "pem" },
  });
  const made = pki.createCertificate();
  made.publicKey = pki.publicKeyFromPem(publicKey);
  made.serialNumber = `01${randomBytes(8).toString("hex")}`;
  made.validity.notBefore = new Date(Date.now() - 2 * DAY);
  made.validity.notAfter = new Date(Date.now() + (expired ? -DAY : DAY));
  made.setSubject([{ name: "commonName", value: name }]);
  made.setIssuer([{ name: "commonName", value: issuer?.name ?? name }]);
  made.setExtensions(extensions);
  made.sign(pki.privateKeyFromPem(issuer?.key ?? key), forge.md.sha256.create());
  return { cert: pki.certificateToPem(made), key };
}
