import { describe, expect, test } from "vitest";
import { compileHolidays, decodeHolidayFile, formatDay, readDay, weekDayOf } from "../../runtime/calendar/index.js";
import { DEFAULT_LIMITS, Place, Source } from "../../runtime/definitions/index.js";
import { kindNamed, planApply, problemsIn, revisionsIn, treeOf } from "../../runtime/documents/index.js";
import { openAlmanac, tableOfCountry } from "../../runtime/runner/index.js";

const options = { limits: DEFAULT_LIMITS, checkSoap: async () => {}, tableOf: tableOfCountry };
const sources = (holidays, files) => [
  { name: "defs/bank.yaml", content: `kind: calendar\nname: bank\nholidays: ${holidays}\n`, files },
];
const stored = async (holidays, files) => revisionsIn(await planApply(sources(holidays, files), options, () => 0));

async function compiled(holidays, files, weekend = [5, 6]) {
  const [{ content }] = await stored(holidays, files);
  const [kind, place] = [kindNamed("calendar"), new Place(new Source("", ""), treeOf(JSON.parse(content.json)))];
  const definition = kind.files.attach(kind.read(place), place, content.files);
  return compileHolidays(definition.holidays, (day) => weekend.includes(weekDayOf(day)));
}

/** `names` adds each day's name. */
async function daysOf(holidays, { files, years = [2027], weekend, names } = {}) {
  const { on } = await compiled(holidays, files, weekend);
  const found = [];
  for (let day = readDay(`${years[0]}-01-01`); day <= readDay(`${years.at(-1)}-12-31`); day++)
    if (on(day)) found.push(formatDay(day).slice(years.length > 1 ? 0 : 5) + (names ? ` ${on(day)}` : ""));
  return found.join(names ? "; " : " ");
}

async function problemsOf(holidays, files, more) {
  const problems = await problemsIn(sources(holidays, files), { ...options, ...more });
  return problems
    .filter(({ severity, file }) => severity === "error" || !file.endsWith(".yaml"))
    .map(({ file, line, severity, message, fix }) => `${file}:${line} ${severity}: ${message}. ${fix ?? ""}`)
    .join("\n");
}

describe("dates and yearly rules", () => {
  test.each([
    ["[2027-01-01, { date: 2027-03-26 }, { from: 2027-12-30, to: 2028-01-02 }]", 2027, "01-01 03-26 12-30 12-31"],
    ["[{ month: nov, day: 4th thu }, { month: 11, day: fourth Thursday, offset: 1 }]", 2027, "11-25 11-26"],
    ["[{ month: 5, day: last mon }, { month: 2, day: last }, { month: 2, day: 5th mon }]", 2027, "02-28 05-31"],
    ["[{ month: 5, day: mon on or before 24 }, { month: 6, day: fri on or after 19 }]", 2027, "05-24 06-25"],
    ["[{ month: 2, day: 29 }]", 2027, ""],
    ["[{ easter: western, offset: -2 }, { easter: orthodox }]", 2027, "03-26 05-02"],
    ["[{ easter: western }]", 2049, "04-18"],
    ["[{ easter: western }, { easter: orthodox }]", 2076, "04-19 04-26"],
    ["[{ month: 6, day: 1, firstYear: 2028 }, { month: 7, day: 1, lastYear: 2027 }]", 2027, "07-01"],
    ["[{ month: 5, day: 1st mon, except: 2020-05-04 }, 2020-05-08]", 2020, "05-08"],
    [
      "[{ month: 7, day: 4, observed: nearest }, { month: 1, day: 1, observed: nearest }]",
      2027,
      "01-01 07-04 07-05 12-31",
    ],
    ["[{ month: 7, day: 4, observed: sunday }, { month: 12, day: 25, observed: sunday }]", 2027, "07-04 07-05 12-25"],
    ["[{ month: 7, day: 4, observed: previous }]", 2027, "07-02 07-04"],
  ])("%s in %s", async (holidays, year, expected) => {
    expect(await daysOf(holidays, { years: [year] })).toBe(expected);
  });

  test("Christmas and Boxing Day never take the same day off", async () => {
    const both = "[{ name: B, month: 12, day: 26, observed: next }, { name: C, month: 12, day: 25, observed: next }]";
    expect(await daysOf(both, { names: true })).toBe("12-25 C; 12-26 B; 12-27 C (observed); 12-28 B (observed)");
    expect(await daysOf(both, { names: true, years: [2022] })).toBe("12-25 C; 12-26 B; 12-27 C (observed)");
  });

  test("an observed day follows the calendar's own weekend", async () => {
    expect(await daysOf("{ month: 1, day: 8, observed: nearest }", { weekend: [4, 5] })).toBe("01-07 01-08");
  });

  test.each([
    ["[2027-01-01, 2028-01-01]", "2028-12-31"],
    ["[2027-01-01, 2027-12-24, 2028-01-01]", "2028-01-31"],
    ["[2026-12-31, 2027-12-24]", "2027-12-31"],
    ["[{ month: 1, day: 1 }, { date: 2025-01-09, name: Mourning }]", undefined],
    ["[{ month: 1, day: 1 }, { date: 2026-11-08, name: Diwali }, { date: 2027-10-29, name: Diwali }]", "2027-12-31"],
    ["[{ month: 1, day: 1 }, a.csv, b.csv]", "2029-12-31"],
  ])("%s is listed up to %s", async (holidays, last) => {
    const { listedUntil } = await compiled(holidays, { "a.csv": "2028-05-01", "b.csv": "2029-05-01" });
    expect(listedUntil && formatDay(listedUntil)).toBe(last);
  });

  test.each([
    ["[03/04/2027]", "can be read in two ways"],
    ["[12-25]", "has no year"],
    ["[{ month: 2, day: 30 }]", "month 2 never has a day 30"],
    ["[{ month: 13, day: 1 }]", '"13" is not a month'],
    ["[{ month: 1, day: 6th mon }]", "is not a day of a month"],
    ["[{ month: 1 }]", 'needs "day"'],
    ["[{ name: Party }]", "does not say when"],
    ["[{ date: 2027-01-01, observed: next }]", '"observed" does not go with "date"'],
    ["[{ from: 2027-02-01, to: 2027-01-01 }]", "ends before it begins"],
    ["[days.xlsx]", "Save the sheet as CSV"],
    ["[days.csv]", "did not come with this calendar"],
    ["[../days.csv]", "must lead down from the calendar's folder"],
  ])("%s is refused once", async (holidays, message) => {
    const problems = await problemsOf(holidays);
    expect(problems).toMatch(/^defs\/bank.yaml:3 error.*$/);
    expect(problems).toContain(message);
  });
});

describe(".csv files", () => {
  const bytesOf = (text, encoding) => Buffer.from(text, encoding);
  test.each([
    ["no headings", "2027-03-04,Fête\n2027-12-25,Noël"],
    [
      "a title, semicolons and CRLF",
      "Jours fériés 2027;\r\n;\r\nName;Date\r\nFête;04.03.2027\r\nNoël;25.12.2027\r\n;\r\n",
    ],
    ["a proven American order", 'sep=|\nDay|Date|Holiday\nThursday|3/4/2027|"Fête"\nSaturday|12/25/2027 0:00|Noël'],
    ["month names", '# ours\n"Thursday, March 4th, 2027",Fête\n25-Dec-27,Noël'],
    ["foreign month names", "4. März 2027\tFête\n25 décembre 2027\tNoël"],
    ["Excel's Unicode text", bytesOf("\ufeffDate\tName\r\n20270304\tFête\r\n2027/12/25\tNoël\r\n", "utf16le")],
    ["Windows-1252", bytesOf("2027-03-04;Fête\r\n2027-12-25;Noël\r\n", "latin1")],
    [
      "Outlook's export",
      "Subject,Start Date,Start Time,End Date,End Time,All day event,Reminder Date\nFête,3/4/2027,12:00:00 AM,3/5/2027,12:00:00 AM,True,3/3/2027\n" +
        "Lunch,5/5/2027,1:00:00 PM,5/5/2027,2:00:00 PM,False,5/5/2027\nNoël,12/25/2027,12:00:00 AM,12/26/2027,12:00:00 AM,True,12/24/2027",
    ],
  ])("with %s", async (_, content) => {
    const files = { "h.csv": typeof content === "string" ? content : decodeHolidayFile("h.csv", content) };
    expect(await daysOf("./h.csv", { files, names: true })).toBe("03-04 Fête; 12-25 Noël");
  });

  test.each([
    ["{ file: h.csv, order: dmy }", "03/04/2027", "04-03"],
    ["{ file: h.csv, order: mdy }", "03/04/27", "03-04"],
    ["h.csv", "Updated:,2027-01-05\nHoliday,Date\n2027\nA,2027-03-04\nHoliday,Date\nPrinted on,2027-01-06", "03-04"],
    ["h.csv", "01/01/2027\n05/05/2027", "01-01 05-05"],
    ["h.csv", "March 4, 2027\nMay 5, 2027", "03-04 05-05"],
    ["h.csv", "from,to\n2027-03-04,2027-03-05\n2027-05-05,", "03-04 03-05 05-05"],
    ["{ file: h.csv, column: observed }", "Date,Observed\n2027-07-04,2027-07-05", "07-05"],
    [
      "{ file: h.csv, except: [b, 2027-03-03] }",
      "2027-01-01,A\n2027-02-02,B\n2027-02-03,B (observed)\n2027-03-03,C",
      "01-01",
    ],
  ])("%s reads %j", async (holidays, text, expected) => {
    expect(await daysOf(holidays, { files: { "h.csv": text } })).toBe(expected);
  });

  test.each([
    ["date\n01/01/2027\n03/04/2027", 'defs/h.csv:3 error: "03/04/2027" can be 2027-04-03 or 2027-03-04'],
    ["25/12/27\n26/12/27", 'h.csv:1 error: "25/12/27" can be 2027-12-25 or 2025-12-27'],
    [
      "25/12/2027\n12/31/2027",
      'h.csv:2 error: "12/31/2027" has its day and month in another order than "25/12/2027" on line 1',
    ],
    ["2027-02-30,A\n2027-03-01,B", 'h.csv:1 error: there is no day "2027-02-30"'],
    ["1 Jan,A\n2027-03-01,B", 'h.csv:1 error: "1 Jan" is not a date'],
    ["2027-01-01,A\nTBD,B", 'h.csv:2 error: "TBD" is not a date'],
    ["date,name\n46388,A", 'h.csv:2 error: "46388" is a spreadsheet\'s number'],
    ["date\n2026-12-31T23:00:00Z", "h.csv:2 error"],
    ['2027-01-01,"A\n2027-02-02,"B"', "h.csv:1 error: this quote is not closed"],
    ["2027-07-04,2027-07-05", 'Choose one with "column"'],
    ["date,name\n", "there is no holiday in this file"],
    ["2027-01-01,A\n\nKept by the treasury", "h.csv:3 warning: this row is passed over"],
  ])("%j is reported", async (text, message) => {
    expect(await problemsOf("h.csv", { "h.csv": text })).toContain(message);
  });
});

describe(".ics files", () => {
  const ics = (...events) => ({
    "h.ics": [
      "BEGIN:VCALENDAR",
      ...events.flatMap((each) => ["BEGIN:VEVENT", ...each.split(" "), "END:VEVENT"]),
      "END:VCALENDAR",
      "",
    ].join("\r\n"),
  });
  const on = (date) => `DTSTART;VALUE=DATE:${date}`;

  test.each([
    [
      [`${on(20270304)} DTEND;VALUE=DATE:20270306`, `${on(20270501)} DTEND:20270501`],
      "2027-03-04 2027-03-05 2027-05-01",
    ],
    [[`${on(20270304)} DURATION:P2D BEGIN:VALARM DURATION:P9D END:VALARM`], "2027-03-04 2027-03-05"],
    [['DTSTART;TZID="(UTC+01:00)":20270304T000000 DTEND:20270305T000000'], "2027-03-04"],
    [["DTSTART:20270303T230000Z DTEND:20270304T230000Z X-MICROSOFT-CDO-ALLDAYEVENT:TRUE"], "2027-03-04"],
    [
      [
        on(20270304),
        `${on(20270305)} STATUS:CANCELLED`,
        "DTSTART:20270306T090000",
        `${on(20270214)} DESCRIPTION:Observance`,
      ],
      "2027-03-04",
    ],
    [[`UID:a ${on(20270301)}`, `UID:a SEQUENCE:1 ${on(20270304)}`], "2027-03-04"],
    [[`${on(20001225)} RRULE:FREQ=YEARLY EXDATE;VALUE=DATE:20271225,20011225`], "2028-12-25"],
    [[`${on(20201126)} RRULE:FREQ=YEARLY;BYMONTH=11;BYDAY=4TH;COUNT=8`], "2027-11-25"],
    [[`${on(20200525)} RRULE:FREQ=MONTHLY;INTERVAL=12;BYDAY=MO;BYSETPOS=-1`], "2027-05-31 2028-05-29"],
    [[`${on(20201103)} RRULE:FREQ=YEARLY;INTERVAL=4;BYMONTH=11;BYDAY=TU;BYMONTHDAY=2,3,4,5,6,7,8`], "2028-11-07"],
    [[`${on(20200704)} RRULE:FREQ=YEARLY;UNTIL=20280704T035959Z RDATE:20280101`], "2027-07-04 2028-01-01"],
    [[`${on(20271230)} RRULE:FREQ=DAILY;COUNT=3`], "2027-12-30 2027-12-31 2028-01-01"],
    [
      [`UID:a ${on(20200704)} RRULE:FREQ=YEARLY`, `UID:a RECURRENCE-ID:20270704 ${on(20270705)}`],
      "2027-07-05 2028-07-04",
    ],
  ])("%j", async (events, expected) => {
    expect(await daysOf("h.ics", { files: ics(...events), years: [2027, 2028] })).toBe(expected);
  });

  test("a line can be folded anywhere, even within a character", async () => {
    const whole = Buffer.from(ics(`${on(20270304)} SUMMARY;LANGUAGE=fr:Noël\\,€`)["h.ics"]);
    for (let at = whole.indexOf("SUMMARY") + 1; at < whole.indexOf("\r\nEND:VEVENT"); at++) {
      const folded = Buffer.concat([whole.subarray(0, at), Buffer.from("\r\n "), whole.subarray(at)]);
      const files = { "h.ics": decodeHolidayFile("h.ics", folded) };
      expect(await daysOf("h.ics", { files, names: true })).toBe("03-04 Noël,€");
    }
  });

  test.each([
    [ics(on(20270230)), 'defs/h.ics:3 error: "20270230" is not a date'],
    [ics("SUMMARY:A"), "h.ics:2 error: this event has no DTSTART"],
    [ics(`${on(20270101)} RRULE:FREQ=YEARLY;BYWEEKNO=1`), "h.ics:4 error: a rule with BYWEEKNO=1 cannot be used"],
    [ics(on(20270101), "DTSTART:20270306T090000"), "h.ics:5 warning: this event is no holiday"],
    [{ "h.ics": `BEGIN:VCALENDAR\nBEGIN:VEVENT\n${on(20270101)}` }, "h.ics:2 error: this has no END:VEVENT"],
    [{ "h.ics": "<html>" }, "not an iCalendar file"],
  ])("%j is reported", async (files, message) => {
    expect(await problemsOf("h.ics", files)).toContain(message);
  });
});

describe("countries", () => {
  const year = "firstYear: 2027, lastYear: 2027";

  test("a region has its own days, and its substitute days go with a holiday that is left out", async () => {
    const england = await daysOf(`{ country: gb, region: ENG, ${year}, except: Boxing Day }`);
    expect(england).toBe("01-01 03-26 03-29 05-03 05-31 08-30 12-25 12-27");
  });

  test("a holiday of several days that begins at dusk leaves its eve a working day", async () => {
    expect(await daysOf(`{ country: AE, ${year} }`)).toMatch(/02-08 03-09 03-10 03-11 05/);
  });

  test("years that end before the default first one still have their days", async () => {
    expect(await daysOf("{ country: US, lastYear: 2010 }", { years: [2010] })).toContain("07-05");
  });

  test("a stored calendar has its days without the package, also on another host", async () => {
    const [revision] = await stored(`{ country: US, ${year} }`);
    const calendar = (await openAlmanac([revision])).calendar("bank");
    expect(["2027-07-05", "2027-07-06"].map((day) => calendar.isWorkingDay(readDay(day)))).toEqual([false, true]);
    expect(await problemsOf(`{ country: US, ${year} }`, revision.content.files, { tableOf: undefined })).toBe("");
  });

  test.each([
    ["{ country: US }", { tableOf: async () => undefined }, "npm install date-holidays@3"],
    ["{ country: UK }", {}, '"GB"'],
    ["{ country: GB, region: EN }", {}, 'no region "EN" in GB'],
    [`{ country: US, ${year}, except: Colombus Day }`, {}, 'Did you mean "Columbus Day"?'],
  ])("%s is refused", async (holidays, more, message) => {
    expect(await problemsOf(holidays, undefined, more)).toContain(message);
  });
});
