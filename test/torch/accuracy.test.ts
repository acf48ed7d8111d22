import { afterAll, describe } from 'vitest';
import { closeTorch, torchFactory, torchInfo } from '../../torch/index.js';
import { accuracyCases } from '../modern/accuracy-cases.js';
import { needs } from '../needs.js';

needs(torchInfo);
afterAll(closeTorch);

describe('in PyTorch', () => accuracyCases({ factory: torchFactory }));
