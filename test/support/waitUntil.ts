/** Repeats a check until it passes. The last failure is the test's. */
export async function waitUntil<T>(check: () => T | PromiseLike<T>, seconds = 20): Promise<T> {
  for (const end = Date.now() + seconds * 1000; ;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > end) throw error;
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
  }
}
