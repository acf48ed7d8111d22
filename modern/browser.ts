// The entry point for a bundler: the same exports, and Load takes .npz archives.
import { setZipFormat } from './files/npz.js';
import { zipFormat } from './files/zip.js';

setZipFormat(zipFormat);

export * from './index.js';
