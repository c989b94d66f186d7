const BUCKET_COUNT = 1 << 16;

/** Adds a character to a case-insensitive hash. */
const updateHash = (hash: number, code: number): number =>
  (hash * 131 + (code | 32)) & (BUCKET_COUNT - 1);

/**
 * The `*suffix` rules of a theme. The last matching rule wins. Keys are hashed backwards, so one
 * pass over a name tests all its suffixes. A `Map` of a million keys would take a second to fill.
 */
export class SuffixTable {
  /** Three parallel arrays, indexed by rule number. 0 means no rule. */
  private readonly keys = [""];
  private readonly codes: (string | undefined)[] = [undefined];
  private readonly previousInBucket = [0];
  private readonly lastInBucket = new Int32Array(BUCKET_COUNT);

  constructor(private readonly fold: (text: string) => string = (text) => text) {}

  /** Adds a rule and returns true, or returns false if `key` does not start with `*`. */
  define(key: string, code: string): boolean {
    if (key[0] !== "*") return false;
    let hash = 0;
    for (let index = key.length - 1; index > 0; index--)
      hash = updateHash(hash, key.charCodeAt(index));
    this.previousInBucket.push(this.lastInBucket[hash]);
    this.lastInBucket[hash] = this.keys.push(key) - 1;
    this.codes.push(code);
    return true;
  }

  findCode(name: string): string | undefined {
    const { keys, fold } = this;
    let best = 0;
    for (let start = name.length, hash = 0; start >= 0; start--) {
      for (let rule = this.lastInBucket[hash]; rule > best; rule = this.previousInBucket[rule]) {
        const hasSameLength = keys[rule].length - 1 === name.length - start;
        if (hasSameLength && fold(keys[rule].slice(1)) === fold(name.slice(start))) best = rule;
      }
      hash = updateHash(hash, name.charCodeAt(start - 1));
    }
    return this.codes[best];
  }
}
