import type { RemoteSubject } from "../../store/index.js";

/** What runs with a need on a linked server wait for. */
export const linkTopics = {
  runsOf: ({ server, kind, name }: RemoteSubject): string => `linked ${JSON.stringify([server, kind, name])}`,
  /** It is lost, or found again. */
  standing: (server: string): string => `link ${server}`,
  /** Its next answer, also one with nothing in it. */
  news: (server: string): string => `news ${server}`,
};
