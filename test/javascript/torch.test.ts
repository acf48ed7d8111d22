import { afterAll } from 'vitest';
import * as torch from '../../torch/index.js';
import { needs } from '../needs.js';
import { amongJavaScript, dtypeNames } from './suite.js';

needs(torch.torchInfo);
afterAll(torch.closeTorch);

// PyTorch computes in no unsigned dtype.
amongJavaScript(
  torch,
  torch.Device.cpu,
  dtypeNames.filter((name) => !name.startsWith('Uint')),
);
