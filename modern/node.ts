// The entry point under Node: the same exports, and Save, Load, Tofile and Fromfile take paths.
import { setFileSystem } from './files/file-access.js';
import { nodeFiles } from './files/node-files.js';

setFileSystem(nodeFiles);

export * from './browser.js';
