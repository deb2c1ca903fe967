import { randomBytes } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { systemCause } from "../calls/index.js";
import { Refusal, decodeFile } from "../definitions/index.js";
import { type Store, readFact, writeFact, writeNewFile } from "../store/index.js";
import { Vault } from "./vault.js";

export const KEY_FILE = "secret.key";
const SHORTEST_KEY = 16;

export interface KeySource {
  /** The data folder. */
  readonly folder: string;
  /** JOBWRIGHT_SECRET_KEY. */
  readonly secretKey?: string;
  readonly role?: "host" | "worker";
}

/** The vault of an installation. The first start fixes its key. Throws a Refusal for any other. */
export async function openVault(store: Store, source: KeySource): Promise<Vault> {
  const fact = await store.read((db) => readFact(db, "key"));
  if (fact !== undefined) return vaultFor(fact, source);
  if (source.role === "worker" && readKey(source) === undefined) {
    throw new Refusal("no host has used this database yet, and the worker has no secret key", {
      fix: "Check the database's URL, and set JOBWRIGHT_SECRET_KEY to the key of its hosts.",
    });
  }
  const salt = randomBytes(16).toString("base64url");
  const vault = new Vault(readKey(source) ?? (await writeKeyFile(source.folder)), salt);
  // Another process may be starting too.
  const first = await store.write(async (tx) => {
    const stored = await readFact(tx, "key");
    if (stored === undefined) await writeFact(tx, "key", `${salt}.${vault.sign("key")}`);
    return stored;
  });
  return first === undefined ? vault : vaultFor(first, source);
}

/** `fact` is the stored salt, with a proof of the key. */
export function vaultFor(fact: string, source: KeySource): Vault {
  const [salt = "", proof] = fact.split(".");
  const file = join(source.folder, KEY_FILE);
  const key = readKey(source);
  const fix = `Set JOBWRIGHT_SECRET_KEY to the key of the first start; or leave it unset, with the original ${file}. Nothing was changed.`;
  if (key === undefined) throw new Refusal("the secret key of this data is missing", { fix });
  const vault = new Vault(key, salt);
  if (vault.sign("key") === proof) return vault;
  const given = source.secretKey === undefined ? file : "JOBWRIGHT_SECRET_KEY";
  throw new Refusal(`the secret key in ${given} is not the one that this data is encrypted with`, { fix });
}

function readKey({ folder, secretKey }: KeySource): string | undefined {
  const key = (secretKey ?? readKeyFile(join(folder, KEY_FILE)))?.trim();
  if (key === undefined || key.length >= SHORTEST_KEY) return key;
  throw new Refusal(`the secret key needs at least ${SHORTEST_KEY} characters`);
}

function readKeyFile(file: string): string | undefined {
  try {
    return existsSync(file) ? decodeFile(readFileSync(file)) : undefined;
  } catch (error) {
    throw new Refusal(`cannot use the key file ${file}: ${systemCause(error)}`);
  }
}

/** It is on disk, whole, before anything is encrypted with it. Gives the key. */
export async function writeKeyFile(folder: string, key = randomBytes(32).toString("base64url")): Promise<string> {
  await writeNewFile(join(folder, KEY_FILE), (handle) => handle.writeFile(`${key}\n`));
  return key;
}
