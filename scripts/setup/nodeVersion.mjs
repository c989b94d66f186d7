/**
 * Exits with an error that names `supportedMajor` if this Node.js is older than `minimumMajor`. The
 * build copies this function to the top of the command, so it must be self-contained.
 */
export function requireNodeVersion(supportedMajor, minimumMajor = supportedMajor) {
  const version = process.versions.node;
  if (parseInt(version) >= minimumMajor) return;
  console.error(
    `treescribe: Node.js ${supportedMajor} or later is needed, and this is ${version}.`,
  );
  process.exit(1);
}
