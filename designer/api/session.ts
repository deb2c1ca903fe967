import type { Identity, Role } from "../../runtime/protocol/index.js";
import { includesRole } from "../../runtime/protocol/index.js";
import { Store, useStore } from "../ui/store.js";

export type Session =
  | { readonly kind: "unknown" | "out" }
  /** When a login has expired, the page stays as it is, and requests wait for the next one. */
  | { readonly kind: "in" | "expired"; readonly user: Identity };

export const session = new Store<Session>({ kind: "unknown" });

/** Whether the last request reached the host. */
export const reachable = new Store(true);

/** Asks for the password again. False if nobody was logged in. */
export async function renewLogin(): Promise<boolean> {
  if (!("user" in session.state)) return false;
  session.set({ kind: "expired", user: session.state.user });
  await new Promise<void>((resolve) => {
    const stop = session.subscribe(() => {
      if (session.state.kind !== "in") return;
      stop();
      resolve();
    });
  });
  return true;
}

export function useUser(): Identity {
  const state = useStore(session);
  if (!("user" in state)) throw new Error("Nobody is logged in.");
  return state.user;
}

export function useMay(role: Role): boolean {
  return includesRole(useUser().role, role);
}
