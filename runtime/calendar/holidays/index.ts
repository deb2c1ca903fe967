export { checkHolidays, isHolidayFile } from "./check.js";
export * from "./compile.js";
export * from "./files.js";
export { type HolidaysValue, holidaysField } from "./schema.js";
