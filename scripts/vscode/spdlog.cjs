// Replaces the native module @vscode/spdlog in the embedded VS Code, which is installed without a
// compiler. Without a logger, every output channel of an extension stays empty.
const fs = process.getBuiltinModule("node:fs");
const path = process.getBuiltinModule("node:path");

const LEVEL_NAMES = {
  trace: "trace",
  debug: "debug",
  info: "info",
  warn: "warning",
  error: "error",
};

exports.setFlushOn = () => {};

exports.createAsyncRotatingLogger = async (_name, file) => {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  let hasPrefix = true;
  const logger = {
    clearFormatters: () => (hasPrefix = false),
    setPattern() {},
    setLevel() {},
    flush() {},
    drop() {},
  };
  for (const [method, level] of Object.entries(LEVEL_NAMES)) {
    logger[method] = (message) => {
      const time = new Date().toISOString().replace("T", " ").slice(0, -1);
      fs.appendFileSync(file, hasPrefix ? `${time} [${level}] ${message}\n` : message);
    };
  }
  return logger;
};
