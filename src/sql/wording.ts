export const LOCALES = ["en", "de"] as const;
export type Locale = (typeof LOCALES)[number];

/** One sentence in every language. Always plain text, which may quote what a user typed. */
export type Wording = Readonly<Record<Locale, string>>;
