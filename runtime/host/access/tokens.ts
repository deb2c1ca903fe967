// A token that was found once is remembered, so that requests cost no query. Revoking replaces the whole memory, and a
// look-up that was under way then fills only the old one.
import { Refusal, parseDuration } from "../../definitions/index.js";
import { type NewToken, type Page, type Token, type TokenRequest, toPage } from "../../protocol/index.js";
import { type TokenRow, deleteToken, findToken, insertToken, recordEvent, tokensAfter } from "../../store/index.js";
import type { Principal } from "../principal.js";
import { Rejection, badValue } from "../rejection.js";
import type { Services } from "../services.js";
import { ADMIN_TOKEN, forgetTrustee } from "./ownership.js";
import { rulebookOf } from "./rulebook.js";
import { hashOf, newSecret } from "./secret.js";

const PREFIX = "jobwright_";
const ADMINISTRATOR: Principal = { name: `token:${ADMIN_TOKEN}`, role: "admin" };
const SHORTEST_ADMIN_TOKEN = 16;

export class Tokens {
  readonly #services: Services;
  readonly #adminHash: string | undefined;
  #known = new Map<string, TokenRow>();

  constructor(services: Services) {
    this.#services = services;
    services.store.onNews("access", () => void (this.#known = new Map()));
    const { adminToken } = services.settings;
    this.#adminHash = adminToken === undefined ? undefined : hashOf(usable(adminToken.trim()));
  }

  async identify(token: string): Promise<Principal | undefined> {
    const hash = hashOf(token);
    if (hash === this.#adminHash) return ADMINISTRATOR;
    if (!token.startsWith(PREFIX)) return undefined;
    const known = this.#known;
    const row = known.get(hash) ?? (await this.#services.store.read((db) => findToken(db, "hash", hash)));
    if (!row) return undefined;
    known.set(hash, row);
    const expired = row.expiresAt !== null && row.expiresAt <= this.#services.clock.now();
    return expired ? undefined : { name: `token:${row.name}`, role: row.role };
  }

  async create({ name, role, expiresIn }: TokenRequest, by: Principal): Promise<NewToken> {
    if (name === ADMIN_TOKEN) throw badValue("name", "this name is kept for the token in the host's environment");
    const at = this.#services.clock.now();
    const token = PREFIX + newSecret();
    const expiresAt = expiresIn === undefined ? null : at + lifetimeOf(expiresIn);
    const row: TokenRow = { name, hash: hashOf(token), role, createdAt: at, createdBy: by.name, expiresAt };
    const shown = show(row);
    await this.#services.store.write(async (tx) => {
      if (await findToken(tx, "name", name)) {
        throw new Rejection("conflict", `There is a token "${name}" already. Revoke it, or take another name.`);
      }
      await insertToken(tx, row);
      const data = { role, expiresAt: shown.expiresAt };
      await recordEvent(tx, { at, type: "token.created", subject: `token/${name}`, actor: by.name, data });
    });
    return { token, ...shown };
  }

  async list({ after = "", limit }: { after?: string; limit: number }): Promise<Page<Token>> {
    const rows = await this.#services.store.read((db) => tokensAfter(db, after, limit + 1));
    return toPage(rows.map(show), limit, ({ name }) => name);
  }

  async revoke(name: string, by: Principal): Promise<void> {
    const at = this.#services.clock.now();
    await rulebookOf(this.#services.store).change(async (tx) => {
      if (!(await deleteToken(tx, name))) throw new Rejection("missing", `There is no stored token "${name}".`);
      const data = await forgetTrustee(tx, `token:${name}`, { at, actor: by.name });
      await recordEvent(tx, { at, type: "token.revoked", subject: `token/${name}`, actor: by.name, data });
    });
  }
}

function usable(adminToken: string): string {
  const fix = "Make one with: openssl rand -hex 32";
  if (adminToken.length < SHORTEST_ADMIN_TOKEN) {
    throw new Refusal(`${ADMIN_TOKEN} needs at least ${SHORTEST_ADMIN_TOKEN} characters`, { fix });
  }
  if (/^[ -~]+$/.test(adminToken)) return adminToken;
  throw new Refusal(`${ADMIN_TOKEN} travels in a header, so it can hold only printable ASCII characters`, { fix });
}

function lifetimeOf(expiresIn: string): number {
  const lifetime = parseDuration(expiresIn);
  if (!lifetime) throw badValue("expiresIn", "must be a duration above zero, such as 12h or 90d");
  return lifetime;
}

function show({ name, role, createdBy, createdAt, expiresAt }: TokenRow): Token {
  const expiry = expiresAt === null ? null : new Date(expiresAt).toISOString();
  return { name, role, createdBy, createdAt: new Date(createdAt).toISOString(), expiresAt: expiry };
}
