import { randomUUID } from "node:crypto";

/** Prints text that came from the repository. The runner would execute a line such as `::error::`. */
export function printAsText(text) {
  if (text === "") return;
  const token = randomUUID();
  process.stdout.write(`::stop-commands::${token}\n${text.trimEnd()}\n::${token}::\n`);
}

/** Prints an annotation for the run's summary, and for `line` of `file` in a pull request. */
export function printAnnotation(level, message, position = {}) {
  const properties = Object.entries({ ...position, title: "Treescribe" }).map(
    ([name, value]) => `${name}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`,
  );
  const text = message.replace(/[%\r\n]/g, encodeURIComponent);
  process.stdout.write(`::${level} ${properties.join(",")}::${text}\n`);
}
