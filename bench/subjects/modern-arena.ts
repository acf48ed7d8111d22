import { arenaStorageFactory, makeDesign } from '../../modern/index.js';
import { designOf } from './modern.js';
import type { Subject } from './subject.js';
import { untypedSubject } from './untyped.js';

const { exercise, jobs } = untypedSubject(designOf(makeDesign({ storageFactory: arenaStorageFactory() })));

export const subject: Subject = {
  exercise,
  jobs: { add: jobs.add, 'add-complex': jobs['add-complex'], 'add-int64': jobs['add-int64'] },
};
