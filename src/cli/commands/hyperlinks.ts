import { hostname } from "node:os";
import path from "node:path";
import type { Entry } from "../../core/base/entry";
import { join } from "../../core/base/paths";
import { encodeUrlPath } from "../../core/render/escape";
import type { Appearance, RenderContext } from "../../core/render/formatter";
import { toLocation } from "../../node/location";

const SERVER_AND_PATH = /^\/\/([^/]+)(\/[^]*)$/;

/** Returns an appearance that wraps names in OSC 8 links. `operands` are the paths of `roots`. */
export function withHyperlinks(
  { options, appearance }: RenderContext,
  roots: readonly Entry[],
  operands: readonly string[],
): Appearance {
  const scheme = options.scheme.includes(":") ? options.scheme : `${options.scheme}://`;
  // A budget copies the roots, but each copy shares the original's `stats` object.
  const findRootIndex = ({ stats }: Entry): number =>
    roots.findIndex((root) => root.stats === stats);
  const localHost = hostname();
  let directory = "";
  return {
    ...appearance,
    colorize(text, row, part) {
      if (row.depth === 0)
        directory = toLocation(path.resolve(operands[findRootIndex(row.entry)] ?? "."));
      const { host, pathname } = splitHostAndPath(join(directory, row.path), localHost);
      const authority = options.authority === "." ? "" : options.authority || host;
      const url = encodeUrlPath(scheme + authority, /[!-~]/) + encodeUrlPath(pathname, /[\w.~/:-]/);
      return `\x1b]8;;${url}\x1b\\${appearance?.colorize?.(text, row, part) ?? text}\x1b]8;;\x1b\\`;
    },
  };
}

/** Returns the parts of a file URL. A drive path gets no host, which Windows would read as UNC. */
export function splitHostAndPath(
  absolutePath: string,
  localHost: string,
): { host: string; pathname: string } {
  const [, server, sharePath] = SERVER_AND_PATH.exec(absolutePath) ?? [];
  if (server !== undefined) return { host: server, pathname: sharePath };
  if (absolutePath.startsWith("/")) return { host: localHost, pathname: absolutePath };
  return { host: "", pathname: `/${absolutePath[0].toUpperCase()}${absolutePath.slice(1)}` };
}
