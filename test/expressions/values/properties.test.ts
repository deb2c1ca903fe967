import fc from "fast-check";
import { expect, test } from "vitest";
import { Refusal } from "../../../runtime/definitions/index.js";
import { checkExpressions, formatInstant, parseInstant } from "../../../runtime/expressions/values/index.js";
import { outcomeOf, resolve } from "./support.js";

const pieces = String.raw`@now( @DateAdd( @MakeDate( @EndOfQuarter( @NextDay( @FormatDate( ) ) , , " ' \ . - | % $ @ { }
  %%SUBSTR %%$CALCDATE %%$WCALC %%GETENV %%PLUS %%MINUS %%$ODATE %%BLANK %%a %%# @@DTa 1 0 31 9999 day friday "d" fff
  2024-02-29 >`.split(/\s+/);
const piece = fc.oneof(
  { weight: 8, arbitrary: fc.constantFrom(...pieces, "${a}", "${b}", "${now}") },
  { weight: 2, arbitrary: fc.constant(" ") },
  { weight: 1, arbitrary: fc.string({ unit: "binary", maxLength: 2 }) },
);
const texts = fc.array(piece, { maxLength: 10 }).map((chosen) => chosen.join(""));

const zone = fc.constantFrom("UTC", "America/Chicago", "America/Santiago", "America/Nuuk", "Australia/Lord_Howe");
const times = fc.record({ now: fc.integer({ min: Date.UTC(1975, 0), max: Date.UTC(2060, 0) }), zone });
const instantOf = (date, context) => Date.parse(resolve(`@FormatDate(${date},"o")`, context));

test("any text gives an answer, or a Refusal that points into it and says what to do", () => {
  const property = fc.property(texts, fc.record({ a: texts, b: texts, "@@DTa": texts }), (text, variables) => {
    const outcome = outcomeOf(() => resolve(text, { variables, isWorkingDay: () => true }));
    if (outcome instanceof Refusal) {
      expect(text).toContain(outcome.culprit);
      expect(outcome.fix).toMatch(/[.?]$/);
    } else {
      expect(outcome).toBeTypeOf("string");
      expect(checkExpressions(text)).toBeUndefined();
    }
  });
  fc.assert(property, { numRuns: 3000 });
});

test("any offset from any date gives a four-digit year or a Refusal", () => {
  const start = fc.constantFrom("0001-01-01", "2024-02-29 02:30", "9999-12-31 23:59:59");
  const count = fc.oneof(fc.integer({ min: -9999, max: 9999 }), fc.integer({ min: -1e14, max: 1e14 }));
  const unit = fc.constantFrom("year", "month", "week", "day", "hour", "minute", "second");
  const property = fc.property(start, count, unit, zone, (start, count, unit, zone) => {
    const outcome = outcomeOf(() => resolve(`@DateAdd(${start},${count},${unit})`, { zone }));
    expect(String(outcome)).toMatch(/^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$|outside the years 1 to 9999$/);
  });
  fc.assert(property, { numRuns: 300 });
});

test("the round-trip format reads back as the same instant", () => {
  fc.assert(fc.property(times, ({ now, zone }) => parseInstant(formatInstant(now, zone, "o"), zone) === now));
});

test("a period holds now, and the next starts a second after it ends", () => {
  const property = fc.property(times, fc.constantFrom("Day", "Month", "Quarter", "Year"), (context, period) => {
    const next = instantOf(`@EndOf${period}()`, context) + 1000;
    expect(instantOf(`@StartOf${period}()`, context)).toBeLessThanOrEqual(context.now);
    expect(next).toBeGreaterThan(context.now);
    expect(instantOf(`@StartOf${period}()`, { ...context, now: next })).toBe(next);
  });
  fc.assert(property);
});

test("the three ways to add days agree", () => {
  const property = fc.property(times, fc.integer({ min: -800, max: 800 }), (time, days) => {
    const context = { ...time, variables: { "@@DTa": `yyyyMMdd|${days}` } };
    const expected = resolve(`%%$CALCDATE %%$DATE ${days}`, context);
    expect(resolve(`@now("yyyyMMdd",${days},day) @@DTa`, context)).toBe(`${expected} ${expected}`);
  });
  fc.assert(property);
});
