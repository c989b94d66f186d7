import { join, getRelativePath } from "../../base/paths";

/** Names that a language or a tool requires in many directories. */
const BOILERPLATE_NAME =
  /^(?:\.|(?:index|__init__|__main__|main|mod|lib|readme|page|layout|route|types|utils|package|tsconfig|cargo|pom|makefile|dockerfile|src|tests?)(?:\.|$))/i;

/** A rename or a move of a file or a directory. Both paths are absolute. */
export interface Move {
  from: string;
  to: string;
}

/** A rename or, without `to`, a deletion that the editor recorded. */
export type RecordedChange = Pick<Move, "from"> & Partial<Move>;

export function isMove(change: RecordedChange): change is Move {
  return change.to !== undefined;
}

/** Returns the path after `moves`, or undefined if neither the entry nor an ancestor moves. */
export function getMoveDestination(
  moves: readonly Move[],
  absolutePath: string,
): string | undefined {
  let nearest: Move | undefined;
  for (const move of moves) {
    const isNearer = move.from.length > (nearest?.from.length ?? -1);
    if (isNearer && getRelativePath(move.from, absolutePath) !== undefined) nearest = move;
  }
  return nearest && join(nearest.to, getRelativePath(nearest.from, absolutePath) ?? "");
}

/** Whether `name` is so common that two entries with it are not likely to be the same one. */
export function isBoilerplateName(name: string): boolean {
  return BOILERPLATE_NAME.test(name);
}
