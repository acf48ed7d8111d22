import { arenaStorageFactory, makeDesign, TensorFactoryImplementation } from '../../modern/index.js';
import { designOf } from './modern.js';
import { byElementIn } from './modern-typed.js';
import type { Subject } from './subject.js';
import { untypedSubject } from './untyped.js';

const storageFactory = arenaStorageFactory();
const design = { ...designOf(makeDesign({ storageFactory })), usesScopes: true };

export const subject: Subject = untypedSubject(design);
export const byElement: Subject = byElementIn(design, {
  factory: new TensorFactoryImplementation(storageFactory),
});
