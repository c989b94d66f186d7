import type { Entry, Link } from "../../base/entry";
import { getBasename } from "../../base/paths";
import { foldAsciiCase } from "../../git/wildmatch";
import { CATEGORY_STYLES, getFileCategory } from "../fileCategories";
import { unescapeDircolors } from "../files/definitions";
import { createCodeWrapper, getModeKeys, isOrphan, KIND_KEYS, MODE_KEYS } from "../theme";
import { splitDefinitions, type ColorDefinition, type Theme } from "../theme";
import { SuffixTable } from "./suffixTable";

const BUILTIN_KINDS = `di=01;34 ln=36 or=09;31 mi=31 pi=33 so=01;35 bd=01;33 cd=01;33 ex=01;32 su=01;04;31
  sg=01;04;33 tw=01;04;34 ow=01;04;34 st=01;34`;

/** The codes that GNU `ls` uses for undefined keys. */
const LS_DEFAULTS = `di=01;34 ln=01;36 pi=33 so=01;35 bd=01;33 cd=01;33 ex=01;32 su=37;41 sg=30;43
  st=37;44 ow=34;42 tw=30;42`;
const DISABLED = /^0{0,2}$/;

/** Returns a theme that selects colors as GNU `ls` 9.1 does. It decodes escapes. */
export function createLsTheme(definitions: readonly ColorDefinition[]): Theme {
  const codes = new Map(splitDefinitions(LS_DEFAULTS).map(([key, code]) => [key, code]));
  const suffixes = new SuffixTable(foldAsciiCase);
  for (const [escapedKey, escapedCode] of definitions) {
    const [key, code] = [unescapeDircolors(escapedKey), unescapeDircolors(escapedCode)];
    if (!suffixes.define(key, code)) codes.set(key, code);
  }
  const asTarget = codes.get("ln") === "target";
  if (asTarget) codes.set("ln", "01;36");
  // A disabled key falls through to the next.
  const isEnabled = (key: string): boolean => !DISABLED.test(codes.get(key) ?? "");

  const chooseCode = (name: string, { kind, stats }: Entry | Link): string | undefined => {
    const modeKey = getModeKeys(kind, stats).find(isEnabled);
    if (modeKey !== undefined) return codes.get(modeKey);
    if (kind !== "file") return codes.get(KIND_KEYS[kind ?? "unknown"] ?? "no");
    if ((stats?.hardLinks ?? 1) > 1 && isEnabled("mh")) return codes.get("mh");
    return suffixes.findCode(name) ?? codes.get("fi");
  };
  const getCode: Theme["getCode"] = (entry, part) => {
    const { link, name } = entry;
    if (link === undefined) return chooseCode(name, entry);
    if (!isOrphan(entry)) {
      if (part === "target") return chooseCode(link.target ?? "", link);
      return chooseCode(name, asTarget ? link : entry);
    }
    if (part === "target") return codes.get(isEnabled("mi") ? "mi" : "or");
    return codes.get(asTarget || isEnabled("or") ? "or" : "ln");
  };
  const normal = isEnabled("no") ? codes.get("no") : undefined;
  return {
    getCode: (entry, part) => getCode(entry, part) ?? normal,
    wrap: createCodeWrapper(codes),
    needsStats: [...MODE_KEYS, "mh"].some(isEnabled),
  };
}

/** Assigns `code` to each of the space-separated `extensions`. */
export function defineExtensions(code: string, extensions: string): ColorDefinition[] {
  return extensions.split(/\s+/).map((extension) => [`*.${extension}`, code]);
}

/** Returns the default output of `dircolors` from coreutils 9.1 for a color terminal. */
export function getDircolorsDefaults(): ColorDefinition[] {
  const kinds = `rs=0 di=01;34 ln=01;36 mh=00 pi=40;33 so=01;35 do=01;35 bd=40;33;01 cd=40;33;01
    or=40;31;01 mi=00 su=37;41 sg=30;43 ca=00 tw=30;42 ow=34;42 st=37;44 ex=01;32`;
  const archives = `tar tgz arc arj taz lha lz4 lzh lzma tlz txz tzo t7z zip z dz gz lrz lz lzo xz
    zst tzst bz2 bz tbz tbz2 tz deb rpm jar war ear sar rar alz ace zoo cpio 7z rz cab wim swm dwm esd`;
  const images = `avif jpg jpeg mjpg mjpeg gif bmp pbm pgm ppm tga xbm xpm tif tiff png svg svgz
    mng pcx mov mpg mpeg m2v mkv webm webp ogm mp4 m4v mp4v vob qt nuv wmv asf rm rmvb flc avi fli
    flv gl dl xcf xwd yuv cgm emf ogv ogx`;
  const audio = "aac au flac m4a mid midi mka mp3 mpc ogg ra wav oga opus spx xspf";
  const backups = `bak old orig part rej swp tmp dpkg-dist dpkg-old ucf-dist ucf-new ucf-old rpmnew
    rpmorig rpmsave`;
  return [
    ...splitDefinitions(kinds),
    ...defineExtensions("01;31", archives),
    ...defineExtensions("01;35", images),
    ...defineExtensions("00;36", audio),
    ...splitDefinitions("*~=00;90 *#=00;90"),
    ...defineExtensions("00;90", backups),
  ];
}

/** Returns the built-in theme: kinds as in `ls`, and regular files by category. */
export function createBuiltinTheme(): Theme {
  const kinds = createLsTheme(splitDefinitions(BUILTIN_KINDS));
  return {
    ...kinds,
    getCode(entry, part) {
      const code = kinds.getCode(entry, part);
      if (code !== undefined) return code;
      const path = part === "name" ? entry.name : (entry.link?.target ?? "");
      const category = getFileCategory(getBasename(path));
      return category && CATEGORY_STYLES[category].color;
    },
  };
}
