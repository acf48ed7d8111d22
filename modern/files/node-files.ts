import { attempt, readPath } from '../../support/open-file.js';
import { writeWhole } from '../../support/write-whole.js';
import { refusal } from '../core/call.js';
import { show } from '../core/show.js';
import type { FileSystem } from './file-access.js';

export const nodeFiles: FileSystem = {
  read: (path, use) => readPath(path, show(path), refusal, use),
  write: (path, parts) => attempt(`write ${show(path)}`, refusal, () => writeWhole(path, parts)),
};
