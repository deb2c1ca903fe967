import { describe, expect, test } from "vitest";
import { checkExpressions } from "../../../runtime/expressions/values/index.js";
import { refusalOf, resolve } from "./support.js";

const calendars = new Map([
  ["OFFICE", (date) => ![0, 6].includes(new Date(date).getUTCDay())],
  ["CLOSED", () => false],
]);

const context = {
  businessDate: "2024-02-29",
  isWorkingDay: (calendar, date) => calendars.get(calendar)?.(date),
  env: { REGION: "north", TRICK: "%%DAY" },
  variables: {
    JOBNAME: "payroll",
    $PREV: "20240228",
    Ledger_05: "fifth",
    Colours: "REDGREENBLUE",
    From: "9",
    Spaced: "a b c",
    "FTP-HOST": "files",
    Site: "local",
    "\\Site": "global",
    "\\\\Team": "folder",
    "\\Team": "everyone",
    "\\Realm": "world",
    "\\\\rates\\Tax": "19",
  },
};

function resolves(rows) {
  test.each(rows)("%s is %j", (text, expected) => expect(resolve(text, context)).toBe(expected));
}

describe("variables", () => {
  resolves([
    ["%%DATE %%$DATE %%YEAR %%$YEAR %%MONTH %%DAY", "250305 20250305 25 2025 03 05"],
    ["%%WDAY %%JULDAY %%MONNAM %%TIME %%CENT", "3 064 MAR 140609 20"],
    ["%%ODATE %%$ODATE %%OYEAR %%$OYEAR %%OMONTH %%ODAY", "240229 20240229 24 2024 02 29"],
    ["%%OWDAY %%OJULDAY %%OMONNAM", "4 060 FEB"],
    ["%%RDATE %%$RDATE %%RDAY %%RWDAY", "250305 20250305 05 3"],
    ["%%JOBNAME:%%$PREV", "payroll:20240228"],
    ["a%%BLANK3.b", "a   b"],
    ["%%FTP-HOST-2 %%DAY-1.txt", "files-2 05-1.txt"],
    ["%%@JOBNAME", "payroll"],
    [String.raw`%%Site %%\Site %%Team %%\Team %%Realm %%\\rates\Tax`, "local global folder everyone world 19"],
  ]);

  test("a name with a hyphen is no fault before the variables are known", () => {
    expect(checkExpressions("%%FTP-PORT %%PLUS 1")).toBeUndefined();
  });

  test("Sunday is day 0", () => expect(resolve("%%OWDAY", { businessDate: "2025-03-09" })).toBe("0"));

  test("the order date is by default today in the zone", () => {
    expect(resolve("%%$ODATE", { zone: "Asia/Tokyo" })).toBe("20250306");
  });

  test("a defined variable replaces a built-in one", () => {
    expect(resolve("%%RDATE", { variables: { RDATE: "250304" } })).toBe("250304");
  });
});

describe("joining and escaping", () => {
  resolves([
    ["%%ODAY/%%OMONTH", "29/02"],
    ["%%DAY-%%MONTH-%%YEAR", "05-03-25"],
    ["%%DAY.%%MONTH", "0503"],
    ["%%DAY..%%MONTH", "05.03"],
    ["pay.v1_%%$ODATE..txt", "pay.v1_20240229.txt"],
    ["%%Ledger_%%DAY", "fifth"],
    ["%%Ledger_%%DAY.s", "fifths"],
    ["%%Ledger_%%MONTH.s", "%%Ledger_%%MONTH.s"],
    ["%%#JOBNAME %%%#%JOBNAME", "%%JOBNAME %%JOBNAME"],
    ["echo %%unset. %%odate %%$DAY", "echo %%unset. %%odate %%$DAY"],
    ["%%%DAY%", "%05%"],
  ]);
});

describe("functions", () => {
  resolves([
    ["%%CALCDATE %%DATE -5", "250228"],
    ["%%$CALCDATE %%$ODATE +1", "20240301"],
    ["%%$CALCDATE 20240301 -1", "20240229"],
    ["%%$CALCDTE 20241231 1", "20250101"],
    ["%%$CALCDATE 991231 +1", "20000101"],
    ["%%$WCALC %%$ODATE +10 OFFICE", "20240314"],
    ["%%$WCALC 20250303 -1 OFFICE", "20250228"],
    ["%%$WCALC 20250301 > OFFICE", "20250303"],
    ["%%$WCALC 20250302 < OFFICE", "20250228"],
    ["%%$WCALC 20250302 0 OFFICE", "20250302"],
    ["%%SUBSTR %%Colours 4 5", "GREEN"],
    ["%%SUBSTR %%Colours %%From 40", "BLUE"],
    ["%%SUBSTR %%ODATE 3 4", "0229"],
    ["%%SUBSTR %%Spaced 2 3", " b "],
    ["%%SUBSTR a😀b 2 1", "😀"],
    ["%%SUBSTR %%$CALCDATE %%$ODATE +1 1 6", "202403"],
    ["load --day %%$CALCDATE %%$ODATE -1 --all", "load --day 20240228 --all"],
    ["%%ODAY %%MINUS 1", "28"],
    ["%%DAY %%PLUS %%MONTH %%MINUS 10", "-2"],
    ["-5 %%PLUS 7", "2"],
    ["n=-5 %%PLUS 7", "n=2"],
    ["part-5 %%PLUS 7", "part-12"],
    ["%%$YEAR-%%MONTH %%MINUS 1", "2025-2"],
    ["year 20%%OYEAR %%PLUS 1", "year 2025"],
    ["%%GETENV REGION", "north"],
    ["%%GETENV TRICK", "%%DAY"],
  ]);

  test.each([
    ["%%$WCALC %%$ODATE 0 SHOP", 'there is no calendar "SHOP". Define it, or correct the name.'],
    [
      "%%$WCALC %%$ODATE > CLOSED",
      'the calendar "CLOSED" has too few working days within ten years. Add days to the calendar, or count fewer.',
    ],
    ["%%GETENV toString", 'the environment variable "toString" is not set. Set it where Jobwright runs.'],
    ["%%JOBNAME %%PLUS 1", '"payroll" is not a whole number. Write up to 15 digits, as in 7 or -30.'],
    ["%%SUBSTR %%Colors 1 2", '"%%Colors" names no variable. Did you mean "Colours"?'],
  ])("%s is refused", (text, explanation) => {
    expect(refusalOf(() => resolve(text, context)).explanation).toBe(explanation);
  });
});
