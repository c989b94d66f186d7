import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import type { OwnerNames } from "../core/render/formatter";

/** A row of `/etc/passwd` or `/etc/group`. */
const NAME_AND_ID = /^([^#:\n]+):[^:\n]*:(\d+):/gm;

/** Resolves user and group ids to names. An unknown id is formatted as a number. */
export function createOwnerLookup(): OwnerNames {
  return { getUserName: createNameLookup("passwd"), getGroupName: createNameLookup("group") };
}

function createNameLookup(database: "passwd" | "group"): (id: number) => string {
  let names: Map<number, string> | undefined;
  return (id) => {
    names ??= parseAccounts(readOrEmpty(() => readFileSync(`/etc/${database}`, "utf8")));
    let name = names.get(id);
    if (name === undefined)
      names.set(id, (name = queryDirectoryService(database, id) ?? String(id)));
    return name;
  };
}

function parseAccounts(table: string): Map<number, string> {
  const rows = [...table.matchAll(NAME_AND_ID)].reverse();
  return new Map(rows.map(([, name, id]) => [Number(id), name]));
}

/** Queries the system's directory service, whose accounts (all, on macOS) are not in `/etc`. */
function queryDirectoryService(database: "passwd" | "group", id: number): string | undefined {
  const runCommand = (command: string, ...args: string[]): string =>
    readOrEmpty(() =>
      execFileSync(command, args, { encoding: "utf8", stdio: "pipe", timeout: 2000 }),
    );
  if (process.platform !== "darwin")
    return parseAccounts(runCommand("getent", database, `${id}`)).get(id);
  const [kind, key] = database === "passwd" ? ["user", "uid"] : ["group", "gid"];
  return /^name: (.+)/m.exec(runCommand("dscacheutil", "-q", kind, "-a", key, `${id}`))?.[1];
}

function readOrEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return "";
  }
}
