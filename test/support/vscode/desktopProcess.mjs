// runTests gives no handle on the VS Code that it starts, so it runs in a process we can end.
import { runTests } from "@vscode/test-electron";

await runTests(JSON.parse(process.argv[2])).catch((error) => console.error(error.message));
process.exit();
