import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { messageOf } from '../../support/message-of.js';
import { requirePackages } from '../../support/optional-packages.js';
import { describeAdapter } from '../runtime/executor.js';
import { dawnBesideSwiftShader } from './swiftshader.js';

interface Dawn {
  create(options: string[]): GPU;
  readonly globals: object;
}

/** Dawn shuts down when the object that `create` returned is collected. */
const instances: GPU[] = [];

async function request(dawn: Dawn, flags: string[], options: GPURequestAdapterOptions): Promise<GPUAdapter> {
  Object.assign(globalThis, dawn.globals);
  const gpu = dawn.create(flags);
  instances.push(gpu);
  const adapter = await gpu.requestAdapter(options);
  if (!adapter) throw new Error('none found');
  return adapter;
}

/** Dawn prints warnings when it looks for a driver in vain, so it is not asked where there can be none. */
function mayHaveHardware(): boolean {
  return (
    process.platform !== 'linux' ||
    readdirSync('/dev').some((name) => /^(dri|dxg|nvidia|mali|kgsl)/.test(name))
  );
}

/** What Dawn's binaries were built for. The loader's own error says only which symbol it missed. */
const DAWN_NEEDS: Partial<Record<NodeJS.Platform, string>> = {
  linux: 'glibc 2.34 and the libstdc++ of GCC 12',
  darwin: 'macOS 26',
};

async function loadDawn(load: () => Dawn | Promise<Dawn> = () => import('webgpu')): Promise<Dawn> {
  try {
    return await load();
  } catch (cause) {
    const needs = DAWN_NEEDS[process.platform];
    throw new Error(
      `Dawn cannot be loaded${needs ? ` (it needs ${needs}, or later)` : ''}: ${messageOf(cause)}`,
      { cause },
    );
  }
}

/** Whatever the system's own drivers offer, which may be software. */
async function system(): Promise<GPUAdapter> {
  return request(await loadDawn(), [], { powerPreference: 'high-performance' });
}

async function hardware(): Promise<GPUAdapter> {
  if (!mayHaveHardware()) throw new Error('this machine has no GPU device');
  const adapter = await system();
  const { software, description } = describeAdapter(adapter);
  if (software) throw new Error(`found only ${description}`);
  return adapter;
}

async function swiftshader(): Promise<GPUAdapter> {
  const path = dawnBesideSwiftShader();
  return request(await loadDawn(() => createRequire(import.meta.url)(path)), ['backend=vulkan'], {});
}

async function opengles(): Promise<GPUAdapter> {
  return request(await loadDawn(), ['backend=opengles'], { featureLevel: 'compatibility' });
}

const searches = new Map([
  ['auto', [hardware, swiftshader, system]],
  ['hardware', [hardware]],
  ['swiftshader', [swiftshader]],
  ['opengles', [opengles]],
  ['none', []],
]);

/** The first adapter that `choice`, the value of TENSORSHIFT_GPU, allows. The error says why each search failed. */
export async function findAdapter(choice: string): Promise<GPUAdapter> {
  const allowed = searches.get(choice);
  if (!allowed)
    throw new Error(`TENSORSHIFT_GPU is "${choice}", not one of ${[...searches.keys()].join(', ')}`);
  if (allowed.length > 0) requirePackages('Node', ['webgpu']);
  const reasons = [`TENSORSHIFT_GPU is ${choice}`];
  for (const search of allowed) {
    try {
      return await search();
    } catch (error) {
      reasons.push(`${search.name}: ${messageOf(error)}`);
    }
  }
  throw new Error(reasons.join('; '));
}
