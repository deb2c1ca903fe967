import { PERMISSIONS, type PermissionAnswer, type PermissionQuestion, type Setup } from "../../protocol/index.js";
import {
  type Database,
  findUser,
  hasAdministrator,
  readFact,
  readRun,
  workersUp,
  writeFact,
} from "../../store/index.js";
import { Rejection } from "../rejection.js";
import type { Services } from "../services.js";
import { Groups } from "./groups.js";
import { Lists } from "./lists.js";
import { type Login, Logins, startLogin } from "./logins.js";
import { type PasswordCost, Passwords } from "./passwords.js";
import type { Rights } from "./rights.js";
import { hashOf, newSecret } from "./secret.js";
import { SingleSignOn } from "./single-sign-on.js";
import { Tokens } from "./tokens.js";
import { Users, changeUser } from "./users.js";

/** Who may use the host. */
export class Access {
  readonly tokens: Tokens;
  readonly users: Users;
  readonly logins: Logins;
  readonly signOn: SingleSignOn | undefined;
  readonly groups: Groups;
  readonly lists: Lists;
  /** A browser sends its cookies to every port of a machine, so each installation needs a name of its own. */
  readonly cookieName: string;
  readonly #services: Services;
  readonly #passwords: Passwords;

  /** Throws a Refusal if the administrator's token in the settings is unfit. */
  constructor(services: Services, passwordCost?: PasswordCost) {
    this.#services = services;
    this.#passwords = new Passwords(passwordCost);
    this.tokens = new Tokens(services);
    this.users = new Users(services, this.#passwords);
    this.logins = new Logins(services, this.#passwords);
    this.signOn = services.settings.oidc && new SingleSignOn(services, services.settings.oidc);
    this.groups = new Groups(services);
    this.lists = new Lists(services);
    this.cookieName = `jobwright_login_${services.vault.sign("cookie").slice(0, 8)}`;
  }

  async answer({ documents = [], runs = [] }: PermissionQuestion, rights: Rights): Promise<PermissionAnswer> {
    const answer: PermissionAnswer = { documents: documents.map((place) => rights.allOn(place)), runs: [] };
    for (const id of runs) {
      const run = await this.#services.store.read((db) => readRun(db, id));
      const isShown = run && rights.mayOnRun("read", run);
      answer.runs.push(isShown ? PERMISSIONS.filter((permission) => rights.mayOnRun(permission, run)) : []);
    }
    return answer;
  }

  /** While there is no administrator user: a new one-time secret for the link URL/setup#SECRET, which replaces any earlier one but those of other hosts that are up. */
  async setupSecret(): Promise<string | undefined> {
    const { store } = this.#services;
    // Most starts need no write, and so work on a full disk.
    if (await store.read(hasAdministrator)) return undefined;
    const secret = newSecret();
    return store.write(async (tx) => {
      if (await hasAdministrator(tx)) return undefined;
      const own = store.cluster?.session;
      const others = new Set((await workersUp(tx)).flatMap(({ session }) => (own && session !== own ? session : [])));
      const kept = (await setupLinks(tx)).filter(([, session = ""]) => others.has(session));
      const links = [...kept, own ? [hashOf(secret), own] : [hashOf(secret)]];
      await writeFact(tx, "setup", links.map((link) => link.join(" ")).join("\n"));
      return secret;
    });
  }

  /** Makes the first administrator, which uses up the secret, and logs them in. */
  async setUp({ secret, name, password }: Setup, address: string): Promise<Login> {
    const { store, clock } = this.#services;
    // Before the slow hash, which no stranger may cause.
    await store.read((db) => checkSecret(db, secret));
    const [user, hash] = [name.toLowerCase(), await this.#passwords.hash(password)];
    return store.write(async (tx) => {
      await checkSecret(tx, secret);
      if (await findUser(tx, user)) throw new Rejection("conflict", `There is a user "${user}" already.`);
      return startLogin(
        tx,
        await changeUser(tx, user, { role: "admin", hash }, user, clock.now()),
        address,
        clock.now(),
      );
    });
  }
}

/** Each is the hash of its secret and, on a shared database, the session of the host that has made it. */
async function setupLinks(db: Database): Promise<string[][]> {
  return (await readFact(db, "setup"))?.split("\n").map((line) => line.split(" ")) ?? [];
}

async function checkSecret(db: Database, secret: string): Promise<void> {
  if ((await setupLinks(db)).some(([hash]) => hash === hashOf(secret))) return;
  throw new Rejection(
    "forbidden",
    "This set-up link is not valid. A link works once, and only until the host starts again.",
  );
}
