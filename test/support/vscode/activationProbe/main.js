// An extension for UI tests. The page cannot observe when Treescribe has been activated, so this
// creates the file named by TREESCRIBE_ACTIVATION_FILE. It does not trigger the activation.
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { commands } from "vscode";

export function activate() {
  void reportActivation();
}

async function reportActivation() {
  while (!(await commands.getCommands(true)).includes("treescribe.copy")) await sleep(100);
  fs.writeFileSync(process.env.TREESCRIBE_ACTIVATION_FILE, "");
}
