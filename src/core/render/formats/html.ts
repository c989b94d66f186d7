import { isDirectory, type Entry } from "../../base/entry";
import { join } from "../../base/paths";
import { C1_CONTROLS } from "../../base/text";
import { encodeUrlPath, escapeHtml, escapeNonAscii, escapeUnprintable } from "../escape";
import type { FormatterFactory } from "../formatter";
import { BranchRenderer, getCharset, getTreeGlyphs, UTF8_NAME } from "../glyphs";
import { formatCountSuffix, LabelFormatter } from "../labels";
import type { Row } from "../rows";

const URL_SAFE = /[\w.~/!$&'()*+,;=@:-]/;

/** The output of `tree -H`, with correctly encoded links. */
export const createHtmlFormatter: FormatterFactory = (writer, context) => {
  const { options } = context;
  const [branch, last, bar] = getTreeGlyphs(context);
  const branches = new BranchRenderer([branch, last, bar, "&nbsp;&nbsp;&nbsp; "], 1, "\t");
  const labels = new LabelFormatter(context);
  const charset = getCharset(context);
  // HTML has no reference for a C1 control: it reads those numbers as Windows-1252.
  const escape = UTF8_NAME.test(charset)
    ? escapeHtml
    : (text: string): string =>
        escapeNonAscii(escapeHtml(text).replace(C1_CONTROLS, escapeUnprintable));

  // In newer versions of `tree`, a leading dash omits the root's name from links, as is always done here.
  const htmlBase = options.htmlBase.replace(/^-$/, "/").replace(/^-/, "");
  const getUrl = ({ entry, path }: Row): string => {
    const base = htmlBase.replace(/[^!-~]+/g, (run) => encodeUrlPath(run)) || ".";
    const url = join(base, encodeUrlPath(path, URL_SAFE));
    if (!isDirectory(entry)) return url;
    const subpage = entry.isCollapsed && entry.kind === "directory" ? context.htmlSubpage : "";
    return (url.endsWith("/") ? url : `${url}/`) + (subpage ?? "");
  };

  return {
    start: () =>
      writer.write(context.htmlIntro ?? formatIntro(options.htmlTitle, charset || "iso-8859-1")),
    writeRow(row) {
      const { entry, depth } = row;
      const rawName = labels.getRawName(row);
      if (labels.isHiddenRoot(row)) return;
      const bracketed = labels.columns.formatAll(entry);
      const metadata = bracketed && escape(`${bracketed}  `).replaceAll(" ", "&nbsp;");
      const branchPrefix = options.noIndent ? "" : branches.getPrefix(row);
      let attributes = context.appearance?.htmlColors ? ` class="${getClassName(entry)}"` : "";
      if (entry.comment !== undefined) attributes += ` title="${escape(entry.comment)}"`;
      if (options.htmlLinks && entry.kind !== "elision")
        attributes += ` href="${escapeHtml(getUrl(row))}"`;
      const icon = escape(context.appearance?.getIcon?.(row) ?? "");
      writer.write(
        `${options.columnsFirst ? metadata + branchPrefix : branchPrefix + metadata}${icon}<a${attributes}>`,
      );
      const showsBase = depth === 0 && options.root === true && !options.rootByName;
      writer.writeName(escape(showsBase ? htmlBase : rawName), row);
      const error = entry.error ? `  [${escape(entry.error.text)}]` : "";
      writer.write(`</a>${formatCountSuffix(entry)}${error}<br>\n`);
    },
    end(report) {
      if (report) writer.write(`<br><br><p>\n\n${report}\n\n</p>\n`);
      writer.write(context.htmlOutro ?? OUTRO);
    },
  };
};

function getClassName(entry: Entry): string {
  const { kind, stats } = entry.link ?? entry;
  if (kind === "directory") return "DIR";
  if ((stats?.mode ?? 0) & 0o111) return "EXEC";
  return kind === "pipe" ? "FIFO" : kind === "socket" ? "SOCK" : "NORM";
}

/** The class names and their colors are those of `tree -H`, so that style sheets carry over. */
function formatIntro(title: string, charset: string): string {
  return `<!DOCTYPE html>
<html>
<head>
 <meta http-equiv="Content-Type" content="text/html; charset=${escapeHtml(charset)}">
 <meta name="Author" content="Made by 'tree'">
 <meta name="GENERATOR" content="Treescribe">
 <title>${escapeHtml(title)}</title>
 <style type="text/css">
  BODY { font-family : monospace, sans-serif;  color: black;}
  P { font-family : monospace, sans-serif; color: black; margin:0px; padding: 0px;}
  A:visited { text-decoration : none; margin : 0px; padding : 0px;}
  A:link    { text-decoration : none; margin : 0px; padding : 0px;}
  A:hover   { text-decoration: underline; background-color : yellow; margin : 0px; padding : 0px;}
  A:active  { margin : 0px; padding : 0px;}
  .VERSION { font-size: small; font-family : arial, sans-serif; }
  .NORM  { color: black;  }
  .FIFO  { color: purple; }
  .CHAR  { color: yellow; }
  .DIR   { color: blue;   }
  .BLOCK { color: yellow; }
  .LINK  { color: aqua;   }
  .SOCK  { color: fuchsia;}
  .EXEC  { color: green;  }
 </style>
</head>
<body>
\t<h1>${escapeHtml(title)}</h1><p>
`;
}

const OUTRO = `\t<hr>
\t<p class="VERSION">
\t\t Treescribe
\t</p>
</body>
</html>
`;
