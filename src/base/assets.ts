/** Locates a file that the build puts beside this module: a kernel, the worker entry, the Spark driver. */
export function assetUrl(name: string): URL {
  return new URL(name, import.meta.url);
}
