// Only the head of a manifest is read, which a parser would reject, so these functions scan tokens.

const JSON_TOKEN = /"(?:[^"\\\n]|\\.)*"|[{}[\]:]/g;
const TOML_TABLE = /^[ \t]*\[+[ \t]*([\w.-]+)[ \t]*\]/m;
const PACKAGE_TABLES = ["package", "workspace.package", "project", "tool.poetry"];
const TOML_DESCRIPTION =
  /^[ \t]*description[ \t]*=[ \t]*(?:"""([^]*?)"""|"((?:[^"\\\n]|\\.)*)"|'''([^]*?)'''|'([^'\n]*)')/m;
const XML_TOKEN = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<(\/?)([\w:.-]+)[^<>]*>/g;

/** Returns the `description` of the top-level object. */
export function extractJsonDescription(head: string): string[] {
  let depth = 0;
  let [key, previous] = ["", ""];
  for (const [token] of head.matchAll(JSON_TOKEN)) {
    if (depth === 1 && key === '"description"' && previous === ":")
      return token.startsWith('"') ? [unescapeString(token.slice(1, -1))] : [];
    if ("{[".includes(token)) depth++;
    else if ("}]".includes(token)) depth--;
    [key, previous] = [previous, token];
  }
  return [];
}

export function extractTomlDescription(head: string): string[] {
  const parts = head.split(TOML_TABLE);
  for (let index = 1; index < parts.length; index += 2) {
    const match = PACKAGE_TABLES.includes(parts[index]) && TOML_DESCRIPTION.exec(parts[index + 1]);
    if (match) return [match[3] ?? match[4] ?? unescapeString(match[1] ?? match[2])];
  }
  return [];
}

/** Returns the project's `<description>`, ignoring those of plugins and profiles. */
export function extractMavenDescription(head: string): string[] {
  let depth = 0;
  for (const { 0: tag, 1: closing, 2: name, index } of head.matchAll(XML_TOKEN)) {
    if (name === undefined || tag.endsWith("/>")) continue;
    depth += closing ? -1 : 1;
    if (closing || depth !== 2 || name !== "description") continue;
    const end = head.indexOf("</description>", index);
    return end < 0 ? [] : [head.slice(index + tag.length, end).replace(/<!\[CDATA\[|\]\]>/g, "")];
  }
  return [];
}

/** Returns the description that a Gradle script, a gemspec or `setup.py` assigns. */
export function extractAssignedDescription(head: string): string[] {
  const match = /^(?:description ?=? ?| {4}description=| +\w+\.summary *= *)(["'])(.+)\1,?$/m.exec(
    head,
  );
  return match ? [match[2]] : [];
}

/** Decodes the escapes common to JSON and TOML. Escaped whitespace becomes a space. */
function unescapeString(text: string): string {
  return text.replace(/\\(?:u([\da-f]{4})|([nrt]|\s+)|(.))/gi, (_, code, space, other: string) =>
    code ? String.fromCharCode(parseInt(code as string, 16)) : space ? " " : other,
  );
}
