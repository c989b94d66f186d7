import fs from "node:fs";
import { toTargetPlatform } from "../core/create/itemsToCreate";
import { toSystemPath } from "./location";

export const system = toTargetPlatform(process.platform);

export function createDirectory(absolutePath: string): Promise<void> {
  return fs.promises.mkdir(toSystemPath(absolutePath));
}

/** `wx` fails on any existing entry, even a dangling link, so nothing is overwritten. */
export function createFile(absolutePath: string): Promise<void> {
  return fs.promises.writeFile(toSystemPath(absolutePath), "", { flag: "wx" });
}
