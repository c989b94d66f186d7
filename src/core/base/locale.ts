/** Locale settings. `collation` and `time` are BCP 47 tags; undefined means the C locale. */
export interface Locale {
  utf8: boolean;
  collation?: string;
  time?: string;
}

/** A locale that gives the same output on every machine. */
export const neutralLocale: Locale = { utf8: true };
