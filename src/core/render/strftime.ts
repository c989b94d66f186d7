const MS_PER_DAY = 86_400_000;
const MONTHS = `January February March April May June July August September October November
  December`.split(/\s+/);
const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");

const COMPOSITES: Record<string, string> = {
  c: "%a %b %e %H:%M:%S %Y",
  D: "%m/%d/%y",
  F: "%Y-%m-%d",
  r: "%I:%M:%S %p",
  R: "%H:%M",
  T: "%H:%M:%S",
  x: "%m/%d/%y",
  X: "%H:%M:%S",
};

/** The closest Intl equivalents of a locale's %c, %x and %X. */
const LOCAL_DATE = { year: "numeric", month: "2-digit", day: "2-digit" } as const;
const LOCAL_TIME = { hour: "2-digit", minute: "2-digit", second: "2-digit" } as const;
const LOCALIZED: Record<string, Intl.DateTimeFormatOptions> = {
  a: { weekday: "short" },
  A: { weekday: "long" },
  b: { month: "short" },
  h: { month: "short" },
  B: { month: "long" },
  c: { ...LOCAL_DATE, ...LOCAL_TIME, weekday: "short", month: "short" },
  x: LOCAL_DATE,
  X: LOCAL_TIME,
};
const FLAGS_AND_WIDTH = /^%([-_0^#]*)(\d*)/;
const LAST_PADDING_FLAG = /[-_0]?(?=[\^#]*$)/;

/** January 1 is day 0. */
const getDayOfYear = (date: Date): number =>
  (Date.UTC(date.getFullYear(), date.getMonth(), date.getDate()) - Date.UTC(date.getFullYear())) /
  MS_PER_DAY;
/** Monday is day 0. */
const getIsoDay = (date: Date): number => (date.getDay() + 6) % 7;
const getHour12 = (date: Date): number => date.getHours() % 12 || 12;
/** An ISO week belongs to the year of its Thursday. */
const getThursday = (date: Date): Date =>
  new Date(date.getFullYear(), date.getMonth(), date.getDate() + 3 - getIsoDay(date));

/** Numeric conversions: the getter, the default width and the padding character. */
const NUMBERS: Record<string, [(date: Date) => number, number, string?]> = {
  C: [(date) => Math.floor(date.getFullYear() / 100), 2],
  d: [(date) => date.getDate(), 2],
  e: [(date) => date.getDate(), 2, " "],
  g: [(date) => getThursday(date).getFullYear() % 100, 2],
  G: [(date) => getThursday(date).getFullYear(), 1],
  H: [(date) => date.getHours(), 2],
  I: [getHour12, 2],
  j: [(date) => getDayOfYear(date) + 1, 3],
  k: [(date) => date.getHours(), 2, " "],
  l: [getHour12, 2, " "],
  m: [(date) => date.getMonth() + 1, 2],
  M: [(date) => date.getMinutes(), 2],
  s: [(date) => Math.floor(date.getTime() / 1000), 1, " "],
  S: [(date) => date.getSeconds(), 2],
  u: [(date) => getIsoDay(date) + 1, 1],
  U: [(date) => Math.floor((getDayOfYear(date) + 7 - date.getDay()) / 7), 2],
  V: [(date) => Math.floor(getDayOfYear(getThursday(date)) / 7) + 1, 2],
  w: [(date) => date.getDay(), 1],
  W: [(date) => Math.floor((getDayOfYear(date) + 7 - getIsoDay(date)) / 7), 2],
  y: [(date) => date.getFullYear() % 100, 2],
  Y: [(date) => date.getFullYear(), 1],
};

const TEXTS: Record<string, (date: Date) => string> = {
  a: (date) => WEEKDAYS[date.getDay()].slice(0, 3),
  A: (date) => WEEKDAYS[date.getDay()],
  b: (date) => MONTHS[date.getMonth()].slice(0, 3),
  h: (date) => MONTHS[date.getMonth()].slice(0, 3),
  B: (date) => MONTHS[date.getMonth()],
  n: () => "\n",
  p: (date) => (date.getHours() < 12 ? "AM" : "PM"),
  P: (date) => (date.getHours() < 12 ? "am" : "pm"),
  t: () => "\t",
  z: formatZoneOffset,
  Z: formatZoneName,
  "%": () => "%",
};

const CONVERSION = /(%[-_0^#]*\d{0,3}[EO]?[a-zA-Z%])/;

export type DateFormat = (date: Date) => string;

/** Compiles a strftime(3) `format` with glibc's flags and widths, for the local time zone. */
export function compileDateFormat(format: string, language?: string): DateFormat {
  const parts = format
    .split(CONVERSION)
    .map((part, index) => (index % 2 === 1 ? compileConversion(part, language) : () => part));
  return (date) => parts.map((part) => part(date)).join("");
}

function compileConversion(specifier: string, language: string | undefined): DateFormat {
  const [, flags, digits] = FLAGS_AND_WIDTH.exec(specifier) ?? [];
  const [width, letter] = [Number(digits), specifier.slice(-1)];
  const padFlag = LAST_PADDING_FLAG.exec(flags ?? "")?.[0];
  if (letter in NUMBERS) {
    const [getValue, defaultWidth, defaultFiller = "0"] = NUMBERS[letter];
    const minWidth = Math.max(width, padFlag === "-" ? 0 : defaultWidth);
    const filler = padFlag === "0" ? "0" : padFlag ? " " : defaultFiller;
    return (date) => `${getValue(date)}`.padStart(minWidth, filler);
  }
  const formatText = getTextFormat(letter, language);
  if (formatText === undefined) return () => specifier;
  const isLower = specifier.includes("#") && "pZ".includes(letter);
  const isUpper = /[\^#]/.test(specifier);
  return (date) => {
    const text = formatText(date);
    const cased = isLower ? text.toLowerCase() : isUpper ? text.toUpperCase() : text;
    return cased.padStart(width, padFlag === "0" ? "0" : " ");
  };
}

function getTextFormat(letter: string, language: string | undefined): DateFormat | undefined {
  if (language !== undefined && letter in LOCALIZED)
    return getIntlFormatter(language, LOCALIZED[letter]).format;
  return letter in COMPOSITES ? compileDateFormat(COMPOSITES[letter], language) : TEXTS[letter];
}

function formatZoneOffset(date: Date): string {
  const minutes = Math.abs(date.getTimezoneOffset());
  const digits = String(Math.floor(minutes / 60) * 100 + Math.floor(minutes % 60));
  return (date.getTimezoneOffset() > 0 ? "-" : "+") + digits.padStart(4, "0");
}

/** A locale has abbreviations only for the time zones of its own region, so several are tried. */
function formatZoneName(date: Date): string {
  for (const language of ["en-US", "en-GB", "en-AU", "en-IN", "ja-JP", "en-ZA"]) {
    const parts = getIntlFormatter(language, { timeZoneName: "short" }).formatToParts(date);
    const name = parts.find((part) => part.type === "timeZoneName")?.value ?? "";
    if (/^[A-Z]+$/.test(name)) return name;
  }
  return formatZoneOffset(date).replace(/00$/, "");
}

const formatters = new Map<string, Intl.DateTimeFormat>();

function getIntlFormatter(
  language: string,
  options: Intl.DateTimeFormatOptions,
): Intl.DateTimeFormat {
  const key = language + JSON.stringify(options);
  const cached = formatters.get(key) ?? new Intl.DateTimeFormat(language, options);
  formatters.set(key, cached);
  return cached;
}
