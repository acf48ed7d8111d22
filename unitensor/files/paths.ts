import { show } from '../lists.js';

export function checkPath(call: string, path: string): void {
  if (typeof path !== 'string') throw new TypeError(`${call}: ${show(path)} is not a path.`);
  if (!globalThis.process?.getBuiltinModule) {
    throw new Error(`${call}: a path such as ${show(path)} needs Node. Use the file's bytes instead.`);
  }
}
