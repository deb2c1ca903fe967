// A password is checked outside the transaction, since that is slow. So the transaction looks whether it is still the
// user's password: a login that races a change of password cannot outlive it.
import { type Credentials, type PasswordChange, userNameSchema } from "../../protocol/index.js";
import {
  type Database,
  type UserRow,
  deleteLogins,
  findUser,
  insertLogin,
  recordEvent,
  userOfLogin,
} from "../../store/index.js";
import type { Principal } from "../principal.js";
import { Rejection } from "../rejection.js";
import type { Services } from "../services.js";
import type { Passwords } from "./passwords.js";
import { rulebookOf } from "./rulebook.js";
import { hashOf, newSecret } from "./secret.js";
import { Throttle } from "./throttle.js";
import { changeUser } from "./users.js";

export const LOGIN_LIFETIME = 12 * 3_600_000;

export interface Login {
  /** For the browser's cookie. */
  readonly secret: string;
  readonly principal: Principal;
}

export class Logins {
  readonly #services: Services;
  readonly #passwords: Passwords;
  readonly #throttle: Throttle;

  constructor(services: Services, passwords: Passwords) {
    this.#services = services;
    this.#passwords = passwords;
    this.#throttle = new Throttle(services.settings.limits.logins, services.clock, services.store);
  }

  async identify(secret: string): Promise<Principal | undefined> {
    const { store, clock } = this.#services;
    const user = await store.read((db) => userOfLogin(db, hashOf(secret), clock.now()));
    return user && { name: user.name, role: user.role };
  }

  async logIn({ name, password }: Credentials, address: string): Promise<Login> {
    const { store, clock } = this.#services;
    const checked = await this.#check(name, password, address);
    const login =
      checked &&
      (await store.write(async (tx) => {
        const user = await unchanged(tx, checked);
        return user && startLogin(tx, user, address, clock.now());
      }));
    if (!login) throw new Rejection("unauthenticated", "The name or the password is wrong.");
    return login;
  }

  async logOut(secret: string): Promise<void> {
    if (!(await this.identify(secret))) return;
    const { store, clock } = this.#services;
    await rulebookOf(store).change(async (tx) => {
      for (const { user } of await deleteLogins(tx, "hash", hashOf(secret))) {
        await recordEvent(tx, { at: clock.now(), type: "login.ended", subject: `user/${user}`, actor: user });
      }
    });
  }

  /** Ends all of the user's logins, and gives a new one. */
  async changePassword({ name }: Principal, change: PasswordChange, address: string): Promise<Login> {
    if (name.startsWith("token:")) throw new Rejection("forbidden", "A token has no password. Log in as a user.");
    const { store, clock } = this.#services;
    const wrong = new Rejection("forbidden", "The current password is wrong.");
    const checked = await this.#check(name, change.currentPassword, address);
    if (!checked) throw wrong;
    const hash = await this.#passwords.hash(change.password);
    return store.write(async (tx) => {
      if (!(await unchanged(tx, checked))) throw wrong;
      return startLogin(tx, await changeUser(tx, name, { hash }, name, clock.now()), address, clock.now());
    });
  }

  /** Does the same work for an unknown user as for a wrong password. */
  async #check(name: string, password: string, address: string): Promise<UserRow | undefined> {
    const { store, clock, log } = this.#services;
    const wanted = userNameSchema.safeParse(name.trim()).data?.toLowerCase() ?? "";
    let user: UserRow | undefined;
    const isRight = async (): Promise<boolean> => {
      user = await store.read((db) => findUser(db, wanted));
      return this.#passwords.matches(password, user?.password);
    };
    if (await this.#throttle.guess(address, isRight)) return user;
    // An unknown name is not kept: it may be a password, typed into the wrong field.
    const failure = { at: clock.now(), type: "login.failed", subject: `user/${user?.name ?? ""}`, data: { address } };
    log.warn({ user: user?.name, address }, "A login failed");
    await store.write((tx) => recordEvent(tx, failure));
    return undefined;
  }
}

export async function startLogin(tx: Database, { name, role }: UserRow, address: string, at: number): Promise<Login> {
  const secret = newSecret();
  await insertLogin(tx, { hash: hashOf(secret), user: name, expiresAt: at + LOGIN_LIFETIME }, at);
  await recordEvent(tx, { at, type: "login.started", subject: `user/${name}`, actor: name, data: { address } });
  return { secret, principal: { name, role } };
}

async function unchanged(tx: Database, { name, password }: UserRow): Promise<UserRow | undefined> {
  const user = await findUser(tx, name);
  return user?.password === password ? user : undefined;
}
