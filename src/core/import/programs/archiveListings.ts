import { hasLine, type ProgramFormat } from "./programFormat";

const TIMESTAMP = String.raw`\d{2,4}-\w{2,3}-\d{2,4} +\d\d:\d\d`;
const UNZIP_ROW = new RegExp(
  String.raw`^ *\d+ +(?:${TIMESTAMP} {3}|\S+ +\d+ +-?\d+% ${TIMESTAMP} [0-9a-f]{8} {2})(.+)$`,
);
const ZIPINFO_ROW = new RegExp(
  String.raw`^([-dl?])\S{6,9} +\d+\.\d \w{2,3} +\d+ [tbTB]\S +(?:\S+ )?\S{4} (?:${TIMESTAMP}|\d{8}\.\d{6}) (.+)$`,
);
const ARCHIVE = /^ *Archive: {2}\S/;
const HEADER =
  /^ *Length +(?:Method +Size +Cmpr +)?Date +Time +(?:CRC-32 +)?Name$|^Zip file size: /;
const RULE_OR_TOTAL = /^ *-{4}[- ]+$|^ *\d[\d %-]* files?(?:$|, \d+ bytes)/;

/** `unzip -l`, `unzip -v` and `zipinfo`. */
export const zipListingFormat: ProgramFormat = {
  name: "a zip file's listing",
  matches: (output) => hasLine(output, HEADER, UNZIP_ROW, ZIPINFO_ROW),
  parse({ lines }) {
    const [archive, header] = [ARCHIVE, HEADER].map((pattern) =>
      lines.findIndex(({ text }) => pattern.test(text)),
    );
    return lines.map(({ text }, index) => {
      // The archive's comment is printed between its name and the header.
      const isComment = archive >= 0 && index > archive && index < header;
      if (isComment || index === archive || index === header) return [];
      const [, type, path = UNZIP_ROW.exec(text)?.[1]] = ZIPINFO_ROW.exec(text) ?? [];
      if (!path) return RULE_OR_TOTAL.test(text) ? [] : undefined;
      // Archives from Windows' own tools have backslashes.
      return [{ path: path.replaceAll("\\", "/"), kind: type === "l" ? "link" : undefined }];
    });
  },
};

const NPM_FILE_ROW = /^npm\snotice\s\d[\d.]*\s?[kMG]?B\s+(\S.*)$/;
/** Other notices, the echo of a script, and the last line of `pack` or `publish`. */
const PACKAGE_INFO = /^npm\snotice\b|^> \S|^\S+\.tgz$|^\+ \S+@\d/;

export const npmPackFormat: ProgramFormat = {
  name: "npm pack",
  matches: (output) => hasLine(output, NPM_FILE_ROW),
  parse: ({ lines }) =>
    lines.map(({ text }) => {
      const path = NPM_FILE_ROW.exec(text)?.[1];
      if (path) return [{ path }];
      return PACKAGE_INFO.test(text) ? [] : undefined;
    }),
};
