const DAY_MS = 86_400_000;

/** What a clock in that zone shows, as a `datetime-local` field has it: 2030-01-31T23:59. */
export function toLocalTime(time: number, timeZone: string): string {
  return new Date(time).toLocaleString("sv-SE", { timeZone }).replace(" ", "T").slice(0, 16);
}

/** Undefined for a time that the zone's clocks never show. Of one that they show twice, the later. */
export function fromLocalTime(text: string, timeZone: string): number | undefined {
  const shown = /^\d{4}-\d\d-\d\dT\d\d:\d\d/.exec(text)?.[0];
  const asUtc = Date.parse(`${shown}Z`);
  if (Number.isNaN(asUtc)) return undefined;
  const offsetAt = (time: number): number => Date.parse(`${toLocalTime(time, timeZone)}Z`) - time;
  return [asUtc + DAY_MS, asUtc - DAY_MS]
    .map((near) => asUtc - offsetAt(near))
    .find((time) => !Number.isNaN(time) && toLocalTime(time, timeZone) === shown);
}
