import { DEFAULT_LIMITS, type Limits, Refusal, parseSize, suggest } from "../../definitions/index.js";
import { checkLocale, checkZone, parseInstant } from "../../expressions/index.js";
import { type JobSettings, asInput, machineZone } from "../../runner/index.js";

export interface LimitOptions {
  readonly limit?: readonly string[];
}

export interface ExpressionOptions {
  readonly var?: readonly string[];
  readonly now?: string;
  readonly zone?: string;
  readonly locale?: string;
}

/** The uses of a flag that takes NAME=VALUE. A wrong one is not quoted: it may be a secret without its name. */
export function pairs(flag: string, uses: readonly string[] = []): [string, string][] {
  return asInput(() =>
    uses.map((use, index) => {
      const equals = use.indexOf("=");
      if (equals < 1)
        throw new Refusal(`${flag} takes NAME=VALUE, but its use number ${index + 1} has no name before an =`);
      return [use.slice(0, equals), use.slice(equals + 1)];
    }),
  );
}

export function limitsOf({ limit }: LimitOptions): Limits {
  const changes = pairs("--limit", limit).map(([name, text]) =>
    asInput(() => {
      const names = Object.keys(DEFAULT_LIMITS);
      if (!names.includes(name)) throw new Refusal(`there is no limit "${name}"`, { fix: suggest(name, names) });
      const size = parseSize(text);
      if (!size)
        throw new Refusal(`"${text}" is not a size`, { fix: "Write a number, with kB, MB or GB if you like." });
      return [name, size] as const;
    }),
  );
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(changes) };
}

export function expressionSettings(
  options: ExpressionOptions,
): Pick<JobSettings, "variables" | "now" | "zone" | "locale"> {
  const { now, zone, locale } = options;
  return asInput(() => {
    if (zone !== undefined) checkZone(zone);
    if (locale !== undefined) checkLocale(locale);
    return {
      variables: Object.fromEntries(pairs("--var", options.var)),
      now: now === undefined ? undefined : new Date(parseInstant(now, zone ?? machineZone())),
      zone,
      locale,
    };
  });
}
