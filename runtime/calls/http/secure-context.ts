// Turns a call's `tls` settings into what OpenSSL needs.
import { X509Certificate, createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { createSecureContext, rootCertificates, type SecureContext, type SecureContextOptions } from "node:tls";
import { Refusal } from "../../definitions/index.js";
import type { Tls } from "../../pipeline/index.js";
import { type FileAccess, readJobFile } from "../job-file.js";
import { causeOf, codeOf } from "./failure.js";

const PEM = "-----BEGIN ";
const MOST_CONTEXTS = 32;

/** By a digest of their content, so that a renewed file takes effect. Making one parses every root certificate. */
const contexts = new Map<string, SecureContext>();

export interface TlsFiles extends FileAccess {
  /** Where the files that `tls` names are. */
  readonly folder: string;
}

export async function secureContextFor(tls: Tls | undefined, files: TlsFiles): Promise<SecureContext> {
  const [ca, cert, key] = await Promise.all(
    (["ca", "cert", "key"] as const).map((name) => readSetting(name, tls?.[name], files)),
  );
  const content = JSON.stringify([ca?.toString("hex"), cert?.toString("hex"), key?.toString("hex"), tls?.passphrase]);
  const digest = createHash("sha256").update(content).digest("hex");
  const context = contexts.get(digest) ?? create({ ...(await trust(ca)), ...identity(cert, key) }, tls?.passphrase);
  contexts.delete(digest);
  contexts.set(digest, context);
  const [leastUsed = ""] = contexts.keys();
  if (contexts.size > MOST_CONTEXTS) contexts.delete(leastUsed);
  return context;
}

async function readSetting(name: string, value: string | undefined, files: TlsFiles): Promise<Buffer | undefined> {
  if (value === undefined) return undefined;
  if (value.includes(PEM)) return Buffer.from(value);
  try {
    return await readJobFile(resolve(files.folder, value), files);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    // What looks like no path may be a key that has lost its first line.
    const path = /^.{1,200}$/.test(value) ? ` from ${resolve(files.folder, value)}` : "";
    throw new Refusal(`cannot read tls.${name}${path}: ${causeOf(error)}`);
  }
}

async function trust(ca: Buffer | undefined): Promise<SecureContextOptions> {
  if (!ca) return {};
  // OpenSSL would skip a CA that it cannot read, and leave the user with "unknown issuer".
  const first = asPem(ca);
  if (first === undefined) throw new Refusal("tls.ca holds no certificate");
  // Node's `ca` replaces the default trust, with what this process was told to add to it.
  const extraFile = process.env.NODE_EXTRA_CA_CERTS;
  const extra = extraFile ? await readFile(extraFile).catch(() => "") : "";
  return { ca: [...rootCertificates, extra, ca.includes(PEM) ? ca : first] };
}

function identity(cert: Buffer | undefined, key: Buffer | undefined): SecureContextOptions {
  if (!cert) {
    if (key) throw new Refusal("tls.key needs tls.cert");
    return {};
  }
  const pem = cert.includes(PEM) ? cert : asPem(cert);
  if (pem === undefined) return { pfx: cert };
  if (!key && !cert.includes("PRIVATE KEY-----")) throw new Refusal("tls.cert needs tls.key");
  return { cert: pem, key: key ?? cert };
}

function asPem(certificate: Buffer): string | undefined {
  try {
    return new X509Certificate(certificate).toString();
  } catch {
    return undefined;
  }
}

function create(options: SecureContextOptions, passphrase: string | undefined): SecureContext {
  try {
    return createSecureContext({ ...options, passphrase });
  } catch (error) {
    // One wrong passphrase in 256 gives valid padding, and then a key that cannot be parsed.
    const garbled =
      codeOf(error) === "ERR_OSSL_UNSUPPORTED" && Buffer.from((options.key ?? "") as string).includes("ENCRYPTED");
    const locked = garbled || /BAD_DECRYPT|BAD_PASSWORD|mac verify/.test(codeOf(error) + (error as Error).message);
    const cause = locked ? "tls.passphrase is missing or wrong" : causeOf(error);
    throw new Refusal(`cannot use the client certificate: ${cause}`);
  }
}
