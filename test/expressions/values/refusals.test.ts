import { describe, expect, test } from "vitest";
import { checkExpressions } from "../../../runtime/expressions/values/index.js";
import { refusalOf, resolve } from "./support.js";

const NOW = "Write @now([format], [offset], [unit]).";
const YEAR_FIRST = "Write all four digits of the year first, as in 2025-07-18 or 2025-07-18 14:30:00.";
const DIGITS = "Write up to 15 digits, as in 7 or -30.";
const YEARS = "the date falls outside the years 1 to 9999. Use a nearer date or a smaller offset.";

describe("faults that show in the text alone", () => {
  // prettier-ignore
  test.each([
    ['a @now("yy"', '@now("yy"', `expected "," or ")" in @now, but found the end of the text. ${NOW}`],
    ['@now("yy"x)', '@now("yy"', `expected "," or ")" in @now, but found "x". ${NOW}`],
    ['@now("yy)', '"yy)', 'a quoted argument is not closed. End it with ".'],
    ['@now("yy",1,day,2)', '@now("yy",1,day,2)', `the function @now takes at most 3 arguments, not 4. ${NOW}`],
    ["@DateAdd(,1)", "@DateAdd(,1)", "the function @DateAdd is missing its unit. Write @DateAdd([date], offset, unit, [format])."],
    ['@FormatDate(,"d")', '@FormatDate(,"d")', "the function @FormatDate is missing its date. Write @FormatDate(date, format)."],
    ["@EndOfDay(@DateAd(,1,day))", "@DateAd", '"@DateAd" is not a function. Did you mean "@DateAdd"?'],
    ['@DateAdd(${x},1,"fortnight")', "fortnight", 'the unit cannot be "fortnight". Use year, month, week, day, hour, minute or second.'],
    ["@DateAdd(,1,days)", "days", 'the unit cannot be "days". Did you mean "day"?'],
    ["@NextDay(,fridya)", "fridya", 'the weekday cannot be "fridya". Did you mean "friday"?'],
    ["@QuarterNumber(,apirl)", "apirl", 'the first month cannot be "apirl". Did you mean "april"?'],
    ["@DateAdd(,1.5,day)", "1.5", `"1.5" is not a whole number. ${DIGITS}`],
    ["@MakeDate(2025,13)", "13", "the month cannot be 13. Use a number from 1 to 12."],
    ["@MakeDate(2025,2,29)", "@MakeDate(2025,2,29)", "there is no day 29 in month 2. February 2025 has 28 days."],
    ["@AdjustDate(,,4,31)", "@AdjustDate(,,4,31)", "there is no day 31 in month 4. April has at most 30 days."],
    ['@EndOfDay("2025-02-30")', "2025-02-30", '"2025-02-30" does not exist. February 2025 has 28 days.'],
    ['@EndOfDay("2025-02-01 24:00")', "2025-02-01 24:00", '"2025-02-01 24:00" does not exist. A day runs from 00:00:00 to 23:59:59.'],
    ['@EndOfDay("3/4/2025")', "3/4/2025", `"3/4/2025" can be read as more than one date. ${YEAR_FIRST}`],
    ['@EndOfDay("yyyy-MM-dd")', "yyyy-MM-dd", `"yyyy-MM-dd" is not a date. ${YEAR_FIRST}`],
    ["@now('yyMM')", "'yyMM'", 'the format has no double quotes around it. Write "yyMM".'],
    ['@now("${x}")', "${x}", 'the variable in "${x}" is not read between quotes. Remove the quotes.'],
    ['@now("H")', "H", '"H" is not a standard date format. Write %H for that field alone.'],
    ['@now("q")', "q", '"q" is not a standard date format. Use one of d D f F g G M o R s t T u U Y, or a pattern such as yyyy-MM-dd.'],
    [`@now("h o'clock")`, "h o'clock", `the date format "h o'clock" has a ' that is not closed. Write \\' for the character itself.`],
    ['@now("dd%")', "dd%", 'the date format "dd%" has a % with no letter after it. Write \\% for the character itself.'],
    ['@now("ffffffff")', "ffffffff", 'the date format "ffffffff" asks for 8 digits of a second. Use at most 7.'],
    ["%%SUBSTR abc 1\n2", "%%SUBSTR abc 1", "the function %%SUBSTR is missing its length. Write %%SUBSTR text start length."],
    ["%%SUBSTR abc 0 1", "0", "the start cannot be 0. Use 1 or more."],
    ["%%$CALCDATE 20251301 +1", "20251301", '"20251301" does not exist. Months run from 1 to 12.'],
    ["one %%PLUS 1", "%%PLUS", "the function %%PLUS needs a number on each side. Write number %%PLUS number."],
    ["1.5 %%PLUS 1", "1.5", `"1.5" is not a whole number. ${DIGITS}`],
  ])("%s", (text, culprit, explanation) => {
    expect(checkExpressions(text)).toMatchObject({ culprit, explanation });
    expect(refusalOf(() => resolve(text))).toMatchObject({ culprit, explanation });
  });
});

describe("faults that depend on the variables or the time", () => {
  const variables = { empty: "", outer: "${inner}", inner: "@NextDay(,3)", "@@DTa": "dd|-3O", "@@DTb": "dd\\" };
  // prettier-ignore
  test.each([
    ["@now(${unknown})", "${unknown}", '"${unknown}" names no variable. Define it, or write the value in its place.'],
    ["@EndOfDay(${empty})", "${empty}", `"" is not a date. ${YEAR_FIRST}`],
    ["@EndOfDay(%%ODATE)", "%%ODATE", `"250305" can be read as more than one date. ${YEAR_FIRST}`],
    ["@MakeDate(,2,29)", "@MakeDate(,2,29)", "there is no day 29 in month 2. February 2025 has 28 days."],
    ["@DateAdd(,8000,year)", "@DateAdd(,8000,year)", YEARS],
    ["@now(,-999999999999999,hour)", "@now(,-999999999999999,hour)", YEARS],
    ["%%CALCDATE %%DATE 999999999", "%%CALCDATE %%DATE 999999999", YEARS],
    ["a ${outer}", "${outer}", 'in the variable "inner", the weekday cannot be "3". Use monday, tuesday, wednesday, thursday, friday, saturday or sunday.'],
    ["@@DTa", "@@DTa", `in the variable "@@DTa", "-3O" is not a whole number. ${DIGITS}`],
    ["@@DTb", "@@DTb", 'in the variable "@@DTb", the date format "dd\\" ends in a backslash. Write \\\\ for the character itself.'],
  ])("%s", (text, culprit, explanation) => {
    expect(checkExpressions(text)).toBeUndefined();
    expect(refusalOf(() => resolve(text, { variables }))).toMatchObject({ culprit, explanation });
  });
});
