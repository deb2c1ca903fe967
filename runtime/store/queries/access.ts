import type { Role } from "../../protocol/index.js";
import type { Database } from "../tables.js";

export interface AccessTables {
  users: UserRow;
  tokens: TokenRow;
  logins: LoginRow;
}

export interface UserRow {
  name: string;
  role: Role;
  /** Its hash, with the salt and the cost. Null if no password logs this user in. */
  password: string | null;
  createdAt: number;
}

export interface TokenRow {
  name: string;
  hash: string;
  role: Role;
  createdAt: number;
  createdBy: string;
  expiresAt: number | null;
}

export interface LoginRow {
  /** Of the browser's cookie. */
  hash: string;
  user: string;
  expiresAt: number;
}

export function findUser(db: Database, name: string): Promise<UserRow | undefined> {
  return db.selectFrom("users").selectAll().where("name", "=", name).executeTakeFirst();
}

export function usersAfter(db: Database, after: string, limit: number): Promise<UserRow[]> {
  return db.selectFrom("users").selectAll().where("name", ">", after).orderBy("name").limit(limit).execute();
}

export async function hasAdministrator(db: Database, besides = ""): Promise<boolean> {
  const others = db.selectFrom("users").select("name").where("role", "=", "admin").where("name", "!=", besides);
  return (await others.limit(1).executeTakeFirst()) !== undefined;
}

export async function saveUser(tx: Database, user: UserRow): Promise<void> {
  await tx
    .insertInto("users")
    .values(user)
    .onConflict((conflict) => conflict.column("name").doUpdateSet({ role: user.role, password: user.password }))
    .execute();
}

/** The user's logins go too. */
export async function deleteUser(tx: Database, name: string): Promise<void> {
  await tx.deleteFrom("users").where("name", "=", name).execute();
}

export function findToken(db: Database, by: "name" | "hash", value: string): Promise<TokenRow | undefined> {
  return db.selectFrom("tokens").selectAll().where(by, "=", value).executeTakeFirst();
}

export function tokensAfter(db: Database, after: string, limit: number): Promise<TokenRow[]> {
  return db.selectFrom("tokens").selectAll().where("name", ">", after).orderBy("name").limit(limit).execute();
}

export async function insertToken(tx: Database, token: TokenRow): Promise<void> {
  await tx.insertInto("tokens").values(token).execute();
}

export function deleteToken(tx: Database, name: string): Promise<TokenRow | undefined> {
  return tx.deleteFrom("tokens").where("name", "=", name).returningAll().executeTakeFirst();
}

export function userOfLogin(db: Database, hash: string, now: number): Promise<UserRow | undefined> {
  return db
    .selectFrom("logins")
    .innerJoin("users", "users.name", "logins.user")
    .selectAll("users")
    .where("hash", "=", hash)
    .where("expiresAt", ">", now)
    .executeTakeFirst();
}

/** Clears away those that have expired, so nothing else has to. */
export async function insertLogin(tx: Database, login: LoginRow, now: number): Promise<void> {
  await tx.deleteFrom("logins").where("expiresAt", "<=", now).execute();
  await tx.insertInto("logins").values(login).execute();
}

export function deleteLogins(tx: Database, by: "user" | "hash", value: string): Promise<LoginRow[]> {
  return tx.deleteFrom("logins").where(by, "=", value).returningAll().execute();
}
