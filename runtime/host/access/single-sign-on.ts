// Logins through an OpenID provider. A person is known by the provider's `sub`, never by name, so nobody there can become
// a user of this host by choosing a name. A login that has begun is kept only in the browser, sealed.
import { type LoginFault, ROLES, type Role, userNameSchema } from "../../protocol/index.js";
import {
  type Database,
  type UserRow,
  addMemberships,
  deleteLogins,
  findProvidedUser,
  findUser,
  groupsAfter,
  groupsOf,
  recordEvent,
  removeMemberships,
  saveProvidedUser,
  saveUser,
  writeFact,
} from "../../store/index.js";
import type { Services } from "../services.js";
import { type Login, startLogin } from "./logins.js";
import { nextVersion } from "./ownership.js";
import { type Challenge, type OidcSettings, type Person, Provider } from "./provider.js";
import { rulebookOf } from "./rulebook.js";
import { newSecret } from "./secret.js";
import { Throttle } from "./throttle.js";

export const SIGN_ON_LIFETIME = 10 * 60_000;
const PLACE = "sign-on";

interface Begun extends Challenge {
  /** The page to go on to. */
  readonly page: string;
  readonly expiresAt: number;
}

type Refused = { readonly fault: LoginFault };

export class SingleSignOn {
  readonly label: string;
  readonly #services: Services;
  readonly #provider: Provider;
  readonly #throttle: Throttle;

  constructor(services: Services, settings: OidcSettings) {
    this.label = settings.label;
    this.#services = services;
    this.#provider = new Provider(settings);
    this.#throttle = new Throttle(services.settings.limits.logins, services.clock, services.store);
  }

  /** `ticket` is for the browser to bring back. */
  async begin(redirectUrl: string, page: string): Promise<{ url: string; ticket: string } | Refused> {
    const { vault, clock } = this.#services;
    const [state, nonce, verifier] = [newSecret(), newSecret(), newSecret()];
    const begun: Begun = { state, nonce, verifier, redirectUrl, page, expiresAt: clock.now() + SIGN_ON_LIFETIME };
    const url = await this.#provider.begin(begun).catch((error: unknown) => this.#complain(error));
    return url ? { url, ticket: vault.seal(begun, PLACE).toString("base64url") } : { fault: "provider" };
  }

  async finish(ticket: string, query: string, address: string): Promise<(Login & { page: string }) | Refused> {
    const { store, clock } = this.#services;
    const [begun, answer] = [this.#open(ticket), new URLSearchParams(query)];
    if (!begun || begun.expiresAt <= clock.now() || answer.get("state") !== begun.state) return { fault: "expired" };
    let outcome: Login | Refused = { fault: answer.get("error") === "access_denied" ? "declined" : "provider" };
    await this.#throttle.guess(address, async () => {
      const person = await this.#provider.finish(begun, query).catch((error: unknown) => this.#complain(error));
      outcome = await rulebookOf(store).change(async (tx) => {
        const [at, user] = [clock.now(), person && (await this.#admit(tx, person))];
        if (typeof user === "object") return startLogin(tx, user, address, at);
        const { fault } = user ? { fault: user } : (outcome as Refused);
        const subject = `user/${userNameSchema.safeParse(person?.name).data?.toLowerCase() ?? ""}`;
        await recordEvent(tx, { at, type: "login.failed", subject, data: { address, fault } });
        return { fault };
      });
      return !("fault" in outcome);
    });
    return { ...outcome, page: begun.page };
  }

  async #admit(tx: Database, { issuer, subject, name: claimed, groups }: Person): Promise<UserRow | LoginFault> {
    if (subject.includes("\0")) return "provider";
    await nextVersion(tx);
    const known = await findProvidedUser(tx, issuer, subject);
    const role = groups && this.#roleFor(groups);
    if (known && !role) await deleteLogins(tx, "user", known.user);
    if (!role) return groups ? "no-role" : "groups";
    const name = known?.user ?? userNameSchema.safeParse(claimed).data?.toLowerCase();
    if (name === undefined) return "name";
    const before = await findUser(tx, name);
    if (before && !known) return "name-taken";

    const [at, member] = [this.#services.clock.now(), `user:${name}`];
    const user = { name, role, password: null, createdAt: before?.createdAt ?? at };
    const previousGroups = await groupsOf(tx, member);
    await saveUser(tx, user);
    await saveProvidedUser(tx, { user: name, issuer, subject, claims: JSON.stringify(groups) });
    await followGroups(tx, member, groups);
    if (role === "admin") await writeFact(tx, "setup", undefined);
    const data = { role, groups: await groupsOf(tx, member), issuer };
    const event = { at, subject: `user/${name}`, actor: name };
    if (!before) await recordEvent(tx, { ...event, type: "user.created", data });
    else if (before.role !== role || previousGroups.join() !== data.groups.join()) {
      const change = { ...data, previousRole: before.role, previousGroups, passwordChanged: false };
      await recordEvent(tx, { ...event, type: "user.changed", data: change });
    }
    return user;
  }

  #roleFor(groups: readonly string[]): Role | undefined {
    const { roles, defaultRole } = this.#provider.settings;
    const given = [defaultRole, ...roles.filter(([group]) => groups.includes(group)).map(([, role]) => role)];
    return ROLES.findLast((role) => given.includes(role));
  }

  #open(ticket: string): Begun | undefined {
    try {
      return this.#services.vault.open(Buffer.from(ticket, "base64url"), PLACE) as Begun;
    } catch {
      return undefined;
    }
  }

  /** Only words: the library's errors also hold replies, with their tokens. */
  #complain(thrown: unknown): undefined {
    const { message, error, cause } = thrown as Error & { error?: string; cause?: { code?: string; message?: string } };
    const words = [message, error, cause?.code ?? cause?.message].filter((each) => typeof each === "string");
    this.#services.log.warn({ cause: words.join(": ").slice(0, 500) }, "A login through the OpenID provider failed");
    return undefined;
  }
}

async function followGroups(tx: Database, member: string, claimed: readonly string[]): Promise<void> {
  const groups = (await groupsAfter(tx, "")).filter(({ claims }) =>
    (JSON.parse(claims) as string[]).some((value) => claimed.includes(value)),
  );
  await removeMemberships(tx, { member, source: "provider" });
  await addMemberships(
    tx,
    groups.map(({ name }) => ({ group: name, member, source: "provider" })),
  );
}
