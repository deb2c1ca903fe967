// Searches stored documents for the places that override or use some variables.
import { type Key, idOf, mentionsOfVariables } from "../../documents/index.js";
import type { VariablePlaces } from "../../protocol/index.js";
import type { Subject, Variable } from "../../scheduler/index.js";
import { type RevisionHead, documentsNamed, listDocuments } from "../../store/index.js";
import type { Rights } from "../access/rights.js";
import { factsOf, openRevisions } from "../catalog/index.js";
import { withMembers } from "../queues/variables.js";
import type { Services } from "../services.js";

const PAGE = 100;
const MOST_PLACES = 100;

interface Around {
  readonly account?: string;
  readonly queue?: string;
}

export interface Uses {
  readonly overriddenIn: VariablePlaces;
  readonly usedIn: VariablePlaces;
}

/** In the subject's documents, or with none in all. `around` is what holds for the subject. */
export async function findUses(
  services: Services,
  variables: readonly Variable[],
  subject: Subject | undefined,
  around: Around,
  rights: Rights,
): Promise<Map<string, Uses>> {
  const none = (): VariablePlaces => ({ count: 0, first: [] });
  const uses = new Map(variables.map(({ name }) => [name, { overriddenIn: none(), usedIn: none() }]));
  const byName = new Map(variables.map((variable) => [variable.name, variable]));
  for await (const heads of documentsOf(services, subject, around)) {
    for (const { kind, name, content } of await openRevisions(
      services,
      heads.filter((head) => rights.may(head.kind === "queue" ? "read-variables" : "read", head)).map(({ id }) => id),
    )) {
      for (const { variable, how, path } of mentionsOfVariables(kind, JSON.parse(content.json), (each) =>
        uses.has(each),
      )) {
        const isOwnSetting =
          how === "set" && !path.includes(".") && isSetBy(byName.get(variable) as Variable, { kind, name });
        const places = uses.get(variable)?.[how === "set" ? "overriddenIn" : "usedIn"];
        if (places && !isOwnSetting && ++places.count <= MOST_PLACES) places.first.push({ kind, name, path });
      }
    }
    // SQLite holds up the event loop while it works.
    await new Promise(setImmediate);
  }
  return uses;
}

function isSetBy(variable: Variable, { kind, name }: Key): boolean {
  return [variable, ...variable.overrides].some(
    ({ level: { origin } }) => origin.kind === kind && origin.name === name,
  );
}

async function* documentsOf(
  { store }: Services,
  subject: Subject | undefined,
  { account, queue }: Around,
): AsyncGenerator<RevisionHead[]> {
  const used = new Map<string, Key>();
  const note = (kind: string, name: string | undefined): void => {
    if (name !== undefined) used.set(idOf({ kind, name }), { kind, name });
  };
  const noted = (heads: RevisionHead[]): RevisionHead[] => {
    for (const facts of subject ? heads.map(factsOf) : []) {
      note("plugin", facts.plugin);
      note("account", facts.account);
    }
    return heads;
  };
  note("account", account);
  for (const name of await store.read((db) => withMembers(db, queue))) note("queue", name);
  if (subject) yield noted(await store.read((db) => documentsNamed(db, [subject])));
  const kinds =
    subject?.kind === "job" ? [] : ["variables", "folder", "job", ...(subject ? [] : ["queue", "account", "plugin"])];
  for (const kind of kinds) {
    for (let after: string | undefined = ""; after !== undefined;) {
      const page: Parameters<typeof listDocuments>[2] = { folder: subject?.name, after, limit: PAGE };
      const heads = await store.read((db) => listDocuments(db, kind, page));
      yield noted(heads);
      after = heads[PAGE - 1]?.name;
    }
  }
  for (const key of used.values()) yield await store.read((db) => documentsNamed(db, [key]));
}
